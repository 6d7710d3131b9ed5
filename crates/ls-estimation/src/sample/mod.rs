//! The data, and what can be said of them without a model.

mod centred;
mod moments;
mod period;

use std::borrow::Cow;

pub(crate) use centred::Centred;
pub use moments::{autocorrelation, periodic_autocorrelation, periodic_mean};
pub(crate) use moments::{count_present, standardize};
pub use period::suggest_period;

/// A series, with what is known of when its values were seen. It borrows or owns its numbers.
///
/// ```
/// let sample = ls_estimation::Sample::new(&[3.1, f64::NAN, 2.7]).with_times(&[0.5, 1.25, 4.0]);
/// assert_eq!(sample.times.as_deref(), Some(&[0.5, 1.25, 4.0][..]));
/// ```
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Sample<'a> {
    /// The values. NaN marks a missing one.
    pub values: Cow<'a, [f64]>,
    /// The increasing time of each value, where time 0 starts the first piece. Without times, the values are
    /// consecutive steps from the first slot.
    pub times: Option<Cow<'a, [f64]>>,
    /// The number of slots in a period, if the data state it.
    pub period: Option<usize>,
}

impl<'a> Sample<'a> {
    /// Values at consecutive steps.
    pub fn new(values: impl Into<Cow<'a, [f64]>>) -> Self {
        Self { values: values.into(), times: None, period: None }
    }

    /// The same values, seen at these times.
    pub fn with_times(self, times: impl Into<Cow<'a, [f64]>>) -> Self {
        Self { times: Some(times.into()), ..self }
    }
}
