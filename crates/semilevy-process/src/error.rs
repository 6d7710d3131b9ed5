//! What can go wrong.

/// A parameter or a request that the process cannot take.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum Error {
    #[error("a partition needs at least one length")]
    NoPieces,
    #[error("{name} is {value:?}, but it must be {requirement}")]
    Parameter { name: String, value: f64, requirement: &'static str },
    #[error("there are {pieces} lengths but {rates} rates; give one rate for each piece")]
    RateCount { pieces: usize, rates: usize },
    #[error("({from:?}, {to:?}] is not an interval of finite times within 1e12 periods of 0")]
    Interval { from: f64, to: f64 },
    #[error(
        "about {} jumps are expected, past the limit of {limit:.0}; shorten the interval",
        if *expected < 1e16 { format!("{expected:.0}") } else { format!("{expected:.1e}") }
    )]
    TooManyJumps { expected: f64, limit: f64 },
    #[error(
        "{text:?} is not a jump law; use exponential, gamma:SHAPE, lognormal:SIGMA, normal:STD_DEV or constant"
    )]
    UnknownLaw { text: String },
    #[error("{text:?} is not a driver; use one of {known}")]
    UnknownDriver { text: String, known: String },
}

/// Passes a finite `value` for which the requirement `holds`.
pub(crate) fn require(
    name: impl std::fmt::Display,
    value: f64,
    holds: bool,
    requirement: &'static str,
) -> Result<f64, Error> {
    if holds && value.is_finite() {
        Ok(value)
    } else {
        Err(Error::Parameter { name: name.to_string(), value, requirement })
    }
}

pub(crate) fn positive(name: impl std::fmt::Display, value: f64) -> Result<f64, Error> {
    require(name, value, value > 0.0, "positive and finite")
}

pub(crate) fn finite(name: &str, value: f64) -> Result<f64, Error> {
    require(name, value, true, "finite")
}
