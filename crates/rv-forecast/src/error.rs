//! What can go wrong.

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a fit, forecast or backtest failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting is out of range or names nothing.
    #[error("{0}")]
    Settings(String),
    /// The series is too short, holds a negative value, or does not continue the one that was fitted.
    #[error("{0}")]
    Data(String),
    /// A model could not be fitted, or gave a forecast that cannot be used.
    #[error("{0}")]
    Model(String),
    /// A saved forecaster is damaged or has another format.
    #[error("{0}")]
    Saved(String),
    /// The progress callback asked to stop.
    #[error("interrupted")]
    Interrupted,
}

impl Error {
    pub(crate) fn model(cause: impl std::fmt::Display) -> Self {
        Self::Model(cause.to_string())
    }

    pub(crate) fn unknown(what: &str, name: &str, known: &[&str]) -> Self {
        Self::Settings(format!("there is no {what} {name:?}; choose from {}", known.join(", ")))
    }
}

/// Checks a coverage or confidence level.
pub(crate) fn check_level(name: &str, level: f64) -> Result<()> {
    if (0.1..=0.999).contains(&level) {
        return Ok(());
    }
    Err(Error::Settings(format!("the {name} is {level}; give a share from 0.1 to 0.999, such as 0.9")))
}

/// The furthest that a forecast may look, in slots.
pub const MAX_AHEAD: usize = 10_000;

pub(crate) fn check_ahead(ahead: usize) -> Result<()> {
    if (1..=MAX_AHEAD).contains(&ahead) {
        return Ok(());
    }
    Err(Error::Settings(format!("cannot forecast {ahead} slots ahead; ask for 1 to {MAX_AHEAD}")))
}
