//! The result of a fit.

use carma_statespace::Model;
use serde::{Deserialize, Serialize};

use crate::{Estimator, Method};

/// A fitted model, with what is known about its parameters. It prints as a summary table.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fit {
    /// The fitted model. It carries the sample periodic mean if the fit used one.
    pub model: Model,
    /// The estimates: a_k, b_k and λ_j, then whichever others the fit has.
    pub parameters: Vec<Parameter>,
    /// The sum of squared one-step errors.
    pub sse: f64,
    /// The Gaussian log-likelihood of the one-step errors.
    pub log_likelihood: f64,
    /// The number of values that were present.
    pub observations: usize,
    /// The number of quantities estimated, sample means included.
    pub estimated: usize,
    /// Whether the search ended at an optimum.
    pub status: Status,
    /// What the data could not settle, in sentences.
    pub warnings: Vec<String>,
    pub(crate) estimator: Estimator,
    pub(crate) irregular: bool,
}

/// How a search ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// At an optimum, which may lie on a bound: see [`Parameter::at_bound`].
    Converged,
    /// With the loss still falling. The result is the best point found.
    NotConverged,
}

impl Status {
    /// `converged` or `not_converged`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Converged => "converged",
            Self::NotConverged => "not_converged",
        }
    }
}

impl std::fmt::Display for Status {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(self.name())
    }
}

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
    pub(crate) fn new(name: impl Into<String>, estimate: f64) -> Self {
        Self {
            name: name.into(),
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

impl Fit {
    /// The method that made this fit.
    pub fn method(&self) -> Method {
        self.estimator.method
    }

    /// The parameter with this name.
    pub fn parameter(&self, name: &str) -> Option<&Parameter> {
        self.parameters.iter().find(|parameter| parameter.name == name)
    }

    /// The names of the parameters at a bound.
    pub fn at_bound(&self) -> Vec<&str> {
        self.parameters
            .iter()
            .filter(|parameter| parameter.at_bound)
            .map(|parameter| &*parameter.name)
            .collect()
    }

    /// Akaike's criterion, from the Gaussian likelihood.
    pub fn aic(&self) -> f64 {
        2.0 * (self.estimated as f64 - self.log_likelihood)
    }

    /// Schwarz's criterion, from the Gaussian likelihood.
    pub fn bic(&self) -> f64 {
        self.estimated as f64 * (self.observations as f64).ln() - 2.0 * self.log_likelihood
    }
}
