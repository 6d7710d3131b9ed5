//! What can go wrong.

pub(crate) use periodic_kalman::require;

use crate::remedy::Remedy;

/// Data or settings that cannot be fitted. Messages count values from 1.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum Error {
    #[error("the series has no values: it is empty, or all are missing")]
    NoValues,
    #[error("value {position} is infinite; mark it as missing or correct it")]
    Infinite { position: usize },
    #[error("the series is constant, or repeats exactly each period, so it has no variation to model")]
    Constant,
    #[error("the series is too short: {present} values are present, and this needs at least {needed}")]
    TooShort { present: usize, needed: usize },
    #[error(
        "the values are of size {size:.1e}, too extreme to square; rescale them to between 1e-100 and 1e100"
    )]
    Scale { size: f64 },
    #[error(
        "the mean of the series is not positive, which positive jumps without drift cannot give; \
         use the sample mean, or estimate a drift"
    )]
    MeanNotPositive,
    #[error(
        "the times are uneven and {gap:.0} apart on average, but the step is {step}; use them if they are in the \
         model's unit of time, or take the rows as consecutive steps"
    )]
    UnitOfTime { gap: f64, step: f64 },
    #[error(
        "value {position} has the same time as an earlier one, which only measurement noise or error bars can explain"
    )]
    RepeatedTime { position: usize },
    #[error(
        "the regressor {name} is collinear: it is constant, or the seasonal mean and the regressors before it explain it \
         fully; leave it out"
    )]
    Collinear { name: String },
    #[error("the pathwise estimator cannot be used: {0}; use the method qml")]
    Pathwise(String),
    #[error("{0}")]
    Settings(String),
    #[error("{size} {what} are past the limit of {limit}")]
    TooLarge { what: &'static str, size: usize, limit: usize },
    #[error("interrupted")]
    Interrupted,
    #[error(transparent)]
    Model(#[from] carma_statespace::Error),
    #[error(transparent)]
    Filter(periodic_kalman::Error),
}

impl Error {
    /// The options that answer this error.
    pub fn remedies(&self) -> Vec<Remedy> {
        match self {
            Self::MeanNotPositive => vec![Remedy::new("mean", "sample"), Remedy::new("drift", "true")],
            Self::UnitOfTime { .. } => vec![Remedy::new("irregular", "true"), Remedy::new("regular", "true")],
            Self::RepeatedTime { .. } => vec![Remedy::new("errors", None)],
            _ => Vec::new(),
        }
    }
}

impl From<periodic_kalman::Error> for Error {
    fn from(error: periodic_kalman::Error) -> Self {
        match error {
            periodic_kalman::Error::RepeatedTime { position } => Self::RepeatedTime { position },
            periodic_kalman::Error::Settings(message) => Self::Settings(message),
            periodic_kalman::Error::TooLarge { what, size, limit } => Self::TooLarge { what, size, limit },
            periodic_kalman::Error::Interrupted => Self::Interrupted,
            other => Self::Filter(other),
        }
    }
}

impl From<semilevy_process::Error> for Error {
    fn from(error: semilevy_process::Error) -> Self {
        Self::Model(error.into())
    }
}

pub(crate) fn check_size(what: &'static str, size: usize, limit: usize) -> Result<(), Error> {
    if size <= limit { Ok(()) } else { Err(Error::TooLarge { what, size, limit }) }
}
