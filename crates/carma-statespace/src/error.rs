//! What can go wrong.

use num_complex::Complex64;

/// A model or a request that cannot be carried out.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum Error {
    #[error("the order ({p},{q}) is not supported: it needs q < p <= {}", crate::polynomial::MAX_ORDER)]
    Order { p: usize, q: usize },
    #[error("{name} is {value:?}, but it must be {requirement}")]
    Parameter { name: String, value: f64, requirement: &'static str },
    #[error("{name} has {found} entries, but it needs {expected}")]
    Length { name: &'static str, found: usize, expected: usize },
    #[error("the model is unstable: a(z) has the root {root:.4}; every root needs a negative real part")]
    Unstable { root: Complex64 },
    #[error("a(z) has a repeated root near {root:.4}, so there is no modal decomposition")]
    RepeatedRoot { root: Complex64 },
    #[error("the step {step:?} does not divide the period {period:?}, the sum of the lengths")]
    Step { step: f64, period: f64 },
    #[error("time {position} is {time:?}, but times must be finite and must not decrease")]
    Times { position: usize, time: f64 },
    #[error("{} {what} are past the limit of {}", plain(*size), plain(*limit))]
    TooLarge { what: &'static str, size: f64, limit: f64 },
    #[error(
        "the model's moments are beyond double precision; rescale time or the jumps, or move a root away from 0"
    )]
    Overflow,
    #[error("{0}")]
    Conflict(&'static str),
    #[error("not a valid model: {0}")]
    File(String),
    #[error(transparent)]
    Driver(#[from] semilevy_process::Error),
    #[error("{0}")]
    Name(String),
    #[error(
        "time {position} is only {gap:?} after the one before, so their means over a step of {step:?} would overlap; give a \
         shorter step"
    )]
    Overlap { position: usize, gap: f64, step: f64 },
}

/// Passes a finite `value` for which the requirement `holds`.
pub(crate) fn require(
    name: impl std::fmt::Display,
    value: f64,
    holds: bool,
    requirement: &'static str,
) -> Result<f64, Error> {
    let failure = || Error::Parameter { name: name.to_string(), value, requirement };
    (holds && value.is_finite()).then_some(value).ok_or_else(failure)
}

pub(crate) fn check_length(name: &'static str, values: &[impl Sized], expected: usize) -> Result<(), Error> {
    if values.len() == expected { Ok(()) } else { Err(Error::Length { name, found: values.len(), expected }) }
}

pub(crate) fn check_size(what: &'static str, size: f64, limit: f64) -> Result<(), Error> {
    if size <= limit { Ok(()) } else { Err(Error::TooLarge { what, size, limit }) }
}

/// A count in full, unless it has more digits than a double.
fn plain(count: f64) -> String {
    if count < 1e16 { format!("{:.0}", count.ceil()) } else { format!("{count:.1e}") }
}
