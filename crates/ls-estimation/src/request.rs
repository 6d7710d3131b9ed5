//! Everything that a user can ask of a fit.

use std::str::FromStr;

use carma_statespace::{NoiseLaw, Sampling, Transform};
use semilevy_process::{DriverKind, Jumps};
use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::estimators::{Estimator, Method};
use crate::parameters::{ComponentKind, Mean};
use crate::placement::Placement;
use crate::posterior::PosteriorRequest;

/// A whole fit, as the command line and Python ask for it. What is left out is chosen from the data.
///
/// [`FitRequest::run`] places the values, chooses the model, fits it, checks it and bootstraps it. To fit one stated
/// model and nothing more, use an [`Estimator`].
///
/// ```
/// use ls_estimation::{FitRequest, Job, Sample};
///
/// let values = ls_estimation::carma_statespace::Model::paper().simulate(200, 1)?;
/// let mut request = FitRequest::default();
/// request.lengths = Some(vec![10.0, 2.0, 1.0]);
/// let report = request.run(Sample::new(&values), &Job::default())?;
/// assert!(report.fit.parameter("lambda2").unwrap().interval.unwrap().contains(15.0));
/// # Ok::<(), ls_estimation::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct FitRequest {
    /// The estimator. The default is quasi-likelihood.
    pub method: Method,
    /// The lengths of the pieces of one period.
    pub lengths: Option<Vec<f64>>,
    /// The order. The default is (2,1) if the lengths are given, and otherwise [`Order::Auto`].
    pub order: Option<Order>,
    /// The time between values. The default is the spacing of evenly spaced times, or 1.
    pub step: Option<f64>,
    /// The steps in a period, when the lengths are to be chosen. If it is not a whole number, the model gets harmonics.
    pub period: Option<f64>,
    /// See [`Estimator::harmonics`].
    pub harmonics: Option<usize>,
    /// See [`Estimator::driver`].
    pub driver: DriverKind,
    /// What to do with the sample's times.
    pub placement: Placement,
    /// See [`Estimator::mean`]. By default quasi-likelihood takes the model's only if it suits the level and sign of the data.
    pub mean: Option<Mean>,
    /// Whether to estimate measurement noise.
    pub noise: bool,
    /// Whether to estimate a drift.
    pub drift: bool,
    /// See [`Estimator::jumps`]. The default is exponential.
    pub jumps: Option<Jumps>,
    /// See [`Estimator::total_rate`].
    pub total_rate: Option<f64>,
    /// Parameters to hold, by name: see [`Estimator::fix`].
    pub fix: Vec<(String, f64)>,
    /// The replications of a parametric bootstrap, if one is wanted.
    pub bootstrap: Option<usize>,
    /// The posterior, if one is wanted. Without a seed of its own it takes this request's.
    pub posterior: Option<PosteriorRequest>,
    /// The seed of the bootstrap. The default is 1.
    pub seed: Option<u64>,
    /// See [`Estimator::sampling`].
    pub sampling: Sampling,
    /// See [`Estimator::noise_law`]. With gamma noise, zeros are taken as missing.
    pub noise_law: NoiseLaw,
    /// See [`Estimator::jump_shape`].
    pub jump_shape: bool,
    /// The components. By default they are chosen from the data, unless another option fixes the model: the lengths, the order,
    /// the harmonics, the mean, the method, a held parameter, a bootstrap, or anything about the jumps or the sampling.
    pub components: Option<Components>,
    /// The transform. Its default follows the same rule.
    pub transform: Option<TransformChoice>,
    /// See [`Estimator::delays`].
    pub delays: bool,
    /// Whether to compute intervals, and to check the fit for what it leaves out. The default is to do so.
    pub intervals: Option<bool>,
}

/// The components of a requested fit. It parses as `auto`, `none` or a list such as `level,season:24`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Components {
    /// Those that the values support, which may be none.
    Auto,
    /// The process alone.
    None,
    /// These: see [`Estimator::components`].
    List(Vec<ComponentKind>),
}

impl FromStr for Components {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.trim() {
            "auto" => Ok(Self::Auto),
            "none" => Ok(Self::None),
            list => list.split(',').map(str::parse).collect::<Result<_, _>>().map(Self::List),
        }
    }
}

/// The transform of a requested fit. It parses as `auto`, `none`, `log` or `log1p`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum TransformChoice {
    /// Logarithms if the likelihood prefers them: `log` for positive values, and `log1p` for counts with zeros.
    Auto,
    /// This one.
    #[serde(untagged)]
    Given(Transform),
}

impl FromStr for TransformChoice {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let choice = text.parse().ok().map(Self::Given).or((text == "auto").then_some(Self::Auto));
        choice.ok_or_else(|| {
            Error::Settings(format!("there is no transform {text:?}; use auto, none, log or log1p"))
        })
    }
}

/// The order of a requested fit. It parses as `auto` or as `p,q`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Order {
    /// Chosen from the data.
    Auto,
    /// (p, q).
    #[serde(untagged)]
    Given(usize, usize),
}

impl FromStr for Order {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let pair = text.split_once(',').and_then(|(p, q)| p.trim().parse().ok().zip(q.trim().parse().ok()));
        let order = pair.map(|(p, q)| Self::Given(p, q)).or((text == "auto").then_some(Self::Auto));
        order.ok_or_else(|| Error::Settings("give two whole numbers, such as 2,1, or auto".into()))
    }
}

impl FitRequest {
    /// The components and the transform, with their defaults.
    pub(crate) fn structure(&self) -> (Components, TransformChoice) {
        let of_jumps = self.drift
            || self.total_rate.is_some()
            || !matches!(self.driver, DriverKind::Poisson | DriverKind::Brownian)
            || self.jumps.is_some_and(|jumps| !matches!(jumps, Jumps::Exponential(_)));
        let is_fixed = of_jumps
            || self.method != Method::QuasiLikelihood
            || (self.lengths.is_some()
                || self.order.is_some()
                || self.harmonics.is_some()
                || self.mean.is_some())
            || (self.sampling != Sampling::Point || self.bootstrap.is_some() || !self.fix.is_empty());
        let (components, transform) = match is_fixed {
            true => (Components::None, TransformChoice::Given(Transform::None)),
            false => (Components::Auto, TransformChoice::Auto),
        };
        (self.components.clone().unwrap_or(components), self.transform.unwrap_or(transform))
    }

    /// The estimator for this request, with its own defaults for whatever is still to be chosen.
    pub(crate) fn estimator(&self, step: f64) -> Estimator {
        let Self { method, mean, noise, drift, total_rate, driver, sampling, noise_law, jump_shape, .. } =
            *self;
        let plain = Estimator::new(method);
        let order = if let Some(Order::Given(p, q)) = self.order { (p, q) } else { plain.order };
        let jumps = self.jumps.unwrap_or(plain.jumps);
        let lengths = self.lengths.clone();
        let estimator = Estimator {
            lengths,
            order,
            step,
            mean,
            noise,
            drift,
            jumps,
            total_rate,
            driver,
            sampling,
            noise_law,
            jump_shape,
            delays: self.delays.then(Vec::new),
            intervals: self.intervals.unwrap_or(true),
            ..plain
        };
        self.fix.iter().fold(estimator, |estimator, (name, value)| estimator.fix(name, *value))
    }
}
