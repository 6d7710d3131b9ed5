//! What a fit says of one parameter.

use serde::{Deserialize, Serialize};

use super::id::ParameterId;

/// One estimate.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Parameter {
    /// `a1`, `b0`, `lambda1`, `beta_lambda1`, `mean_jump`, `drift`, `noise_variance` and so on.
    pub name: String,
    /// Its value.
    pub estimate: f64,
    /// Its standard error, where the method has one and the interval is closed.
    pub standard_error: Option<f64>,
    /// Its 95% interval, where the method has one.
    pub interval: Option<Interval>,
    /// Whether the search stopped at a bound on it, or on the root that governs it.
    pub at_bound: bool,
    /// Whether it was held at a given value.
    pub fixed: bool,
}

impl Parameter {
    /// The typed form of its name. Every parameter that this crate reports has one.
    pub fn id(&self) -> Option<ParameterId> {
        self.name.parse().ok()
    }

    /// Moves the estimate to `new`, and its uncertainty with it, times `widening`. A positive one moves on the log scale.
    pub(crate) fn move_to(&mut self, new: f64, widening: f64, is_positive: bool) {
        let old = std::mem::replace(&mut self.estimate, new);
        let moved = |end: f64| {
            if is_positive { new * (end / old).powf(widening) } else { new + (end - old) * widening }
        };
        self.standard_error = self.standard_error.map(|error| error * widening);
        self.interval = self.interval.map(|interval| interval.map(moved));
    }

    pub(crate) fn new(id: ParameterId, estimate: f64) -> Self {
        Self {
            name: id.into(),
            estimate,
            standard_error: None,
            interval: None,
            at_bound: false,
            fixed: false,
        }
    }
}

/// A confidence interval. An end is `None` when the data set no limit there. It serialises as `[low, high]`.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(from = "[Option<f64>; 2]", into = "[Option<f64>; 2]")]
pub struct Interval {
    /// The lower end.
    pub low: Option<f64>,
    /// The upper end.
    pub high: Option<f64>,
}

impl Interval {
    /// Whether `value` lies inside.
    pub fn contains(&self, value: f64) -> bool {
        self.low.is_none_or(|low| low <= value) && self.high.is_none_or(|high| value <= high)
    }

    /// Whether either end is open.
    pub fn is_open(&self) -> bool {
        self.low.is_none() || self.high.is_none()
    }

    /// The image under an increasing function.
    pub(crate) fn map(self, function: impl Fn(f64) -> f64) -> Self {
        Self { low: self.low.map(&function), high: self.high.map(&function) }
    }
}

impl From<[Option<f64>; 2]> for Interval {
    fn from([low, high]: [Option<f64>; 2]) -> Self {
        Self { low, high }
    }
}

impl From<Interval> for [Option<f64>; 2] {
    fn from(interval: Interval) -> Self {
        [interval.low, interval.high]
    }
}
