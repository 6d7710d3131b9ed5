//! The result of a fit.

use std::f64::consts::TAU;

use carma_statespace::Model;
use serde::{Deserialize, Serialize};

use super::settings::{Estimator, Method};
use crate::parameters::Parameter;
use crate::stats::std_dev;
use crate::warning::Warning;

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
    /// The Gaussian log-likelihood of the one-step errors, or the full one for that method.
    pub log_likelihood: f64,
    /// The number of values that were present.
    pub observations: usize,
    /// The number of quantities estimated, sample means included.
    pub estimated: usize,
    /// Whether the search ended at an optimum.
    pub status: Status,
    /// What the data could not settle, in sentences.
    pub warnings: Vec<String>,
    /// The same warnings, for programs to act on.
    #[serde(default)]
    pub typed_warnings: Vec<Warning>,
    /// The other optima of the period of a cycle, the best first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rivals: Vec<Rival>,
    pub(crate) estimator: Estimator,
    pub(crate) irregular: bool,
    #[serde(skip)]
    pub(crate) curvature: Vec<f64>,
}

/// Another optimum of a cycle's period.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Rival {
    /// The period, in the model's unit of time.
    pub period: f64,
    /// The fit's log-likelihood, less what the restricted likelihood loses at this period.
    pub log_likelihood: f64,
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

    /// The period of the strongest season or oscillation, in the model's unit of time.
    pub fn period(&self) -> Option<f64> {
        let (model, means) = (&self.model, self.model.periodic_mean());
        let seasons = model
            .components()
            .iter()
            .filter_map(|component| Some((component.covariance(0.0), component.period()?)));
        let slots = (means.len() > 1).then(|| (std_dev(means).powi(2), model.period()));
        // A peak of the spectrum holds about its height times its width.
        let peaks = model.carma().roots().into_iter().filter(|root| root.im > -root.re);
        let peaks = peaks.map(|root| (-root.re * model.spectral_density(root.im / TAU), TAU / root.im));
        seasons.chain(slots).chain(peaks).max_by(|x, y| x.0.total_cmp(&y.0)).map(|(_, period)| period)
    }

    /// Whether quasi-likelihood left a coefficient vague, though by its rates many steps have no jump.
    pub(crate) fn full_likelihood_may_help(&self) -> bool {
        /// One step in twenty is quiet at this many jumps to a step.
        const FEW_JUMPS: f64 = 3.0;
        let is_vague = |warning: &Warning| matches!(warning, Warning::WeaklyIdentified { parameter, .. } if parameter.is_coefficient());
        self.method() == Method::QuasiLikelihood
            && self.model.driver_kind() == semilevy_process::DriverKind::Poisson
            && !self.model.has_stated_mean()
            && self.model.matched_driver().arrivals().total_rate() < FEW_JUMPS * self.model.slots() as f64
            && self.typed_warnings.iter().any(is_vague)
    }

    /// Akaike's criterion 2k - 2ℓ, for k quantities estimated and the log-likelihood ℓ.
    pub fn aic(&self) -> f64 {
        2.0 * (self.estimated as f64 - self.log_likelihood)
    }

    /// Schwarz's criterion k ln N - 2ℓ, for N values.
    pub fn bic(&self) -> f64 {
        self.estimated as f64 * (self.observations as f64).ln() - 2.0 * self.log_likelihood
    }
}
