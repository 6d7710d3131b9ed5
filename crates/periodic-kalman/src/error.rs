//! What can go wrong.

/// A system or a series that cannot be filtered. Messages count slots and values from 1.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum Error {
    #[error("a system needs at least one slot and one state component")]
    Empty,
    #[error("{part} must be {requirement}")]
    Invalid { part: String, requirement: String },
    #[error("the system is unstable, so it has no stationary start; give it one with `System::new`")]
    Unstable,
    #[error("value {position} is infinite; mark it as missing or correct it")]
    Infinite { position: usize },
    #[error(
        "the model predicts value {position} with a variance of 0, or one lost to rounding; \
         give it measurement noise, or shocks in every slot"
    )]
    Degenerate { position: usize },
    #[error("the likelihood overflows double precision; rescale the values and the model")]
    Overflow,
    #[error("the system covers {times} times, so it has nothing for value {position}; add that time")]
    PastEnd { times: usize, position: usize },
    #[error("the filter has not reached a steady state in {steps} steps")]
    NoSteadyState { steps: usize },
    #[error("{size} {what} are past the limit of {limit}")]
    TooLarge { what: &'static str, size: usize, limit: usize },
    #[error(
        "value {position} has the same time as an earlier one, which only measurement noise or error bars can explain"
    )]
    RepeatedTime { position: usize },
    #[error("{0}")]
    Settings(String),
    #[error("interrupted")]
    Interrupted,
    #[cfg(feature = "carma")]
    #[error(transparent)]
    Model(#[from] carma_statespace::Error),
}

#[cfg(feature = "carma")]
impl From<carma_statespace::semilevy_process::Error> for Error {
    fn from(error: carma_statespace::semilevy_process::Error) -> Self {
        Self::Model(error.into())
    }
}

impl Error {
    pub(crate) fn invalid(part: impl ToString, requirement: impl ToString) -> Self {
        Self::Invalid { part: part.to_string(), requirement: requirement.to_string() }
    }
}

pub(crate) fn check_size(what: &'static str, size: usize, limit: usize) -> Result<(), Error> {
    if size <= limit { Ok(()) } else { Err(Error::TooLarge { what, size, limit }) }
}

/// Returns the error `Settings` with this message unless the condition holds.
#[doc(hidden)]
#[macro_export]
macro_rules! require {
    ($condition:expr, $($message:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::Error::Settings(format!($($message)*)).into());
        }
    };
}
