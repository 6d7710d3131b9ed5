//! What to fit, and how.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use carma_statespace::{Model, NoiseLaw, Sampling, Transform, ZeroSlots};
use semilevy_process::{Constant, DriverKind, Exponential, JumpLaw, Jumps};
use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::parameters::{ComponentKind, Mean, ParameterId, Term};
use crate::sample::Sample;

/// An estimator. It prints and parses as `ls`, `qml`, `pathwise` or `ml`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Method {
    /// The paper's: minimises the squared one-step errors about the sample periodic mean.
    ///
    /// It sees only the ratios of the rates, and gives no intervals.
    #[serde(rename = "ls")]
    LeastSquares,
    /// Maximises the Gaussian likelihood of the one-step errors, with intervals that allow for the jumps.
    #[default]
    #[serde(rename = "qml")]
    QuasiLikelihood,
    /// Reads the roots off the steps without a jump. It needs noise-free values and non-negative jumps.
    #[serde(rename = "pathwise")]
    Pathwise,
    /// Maximises a likelihood that knows that the shocks are jumps, and always estimates the noise.
    ///
    /// It is far sharper than quasi-likelihood when many steps have no jump, and it relies on the jump law.
    #[serde(rename = "ml")]
    FullLikelihood,
}

impl Method {
    /// The methods of a default study, the paper's first. [`Method::FullLikelihood`] is for noisy values, and runs on request.
    pub const ALL: &[Self] = &[Self::LeastSquares, Self::QuasiLikelihood, Self::Pathwise];

    /// The short name.
    pub fn name(self) -> &'static str {
        self.names().0
    }

    /// The name for a heading.
    pub fn title(self) -> &'static str {
        self.names().1
    }

    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::LeastSquares => ("ls", "Least squares"),
            Self::QuasiLikelihood => ("qml", "Quasi-likelihood"),
            Self::Pathwise => ("pathwise", "Pathwise"),
            Self::FullLikelihood => ("ml", "Full likelihood"),
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let method = Self::ALL
            .iter()
            .copied()
            .chain([Self::FullLikelihood])
            .find(|method| method.name() == name.trim());
        method.ok_or_else(|| {
            Error::Settings(format!("there is no method {name:?}; use ls, qml, pathwise or ml"))
        })
    }
}

/// The settings of a fit. They are checked when it runs.
///
/// By default it fits a stationary CARMA(2,1) at step 1, with exponential jumps, no drift and no noise.
///
/// The search covers stable models whose b(z) also has its roots on the left. Its bounds come from the step h and
/// the span L of the series alone: decay rates lie between 0.1/L and 50/h, and frequencies are under π/h.
/// Irregular times allow higher frequencies. The smaller models that a model nests are searched first, and it never ends
/// below them, even if that takes a faster root.
///
/// ```
/// use ls_estimation::{Estimator, Method};
///
/// let values = ls_estimation::carma_statespace::Model::paper().simulate(200, 1)?;
/// let fit = Estimator::new(Method::LeastSquares).lengths(&[10.0, 2.0, 1.0]).total_rate(28.0).fit(&values)?;
/// assert!((fit.model.matched_driver().arrivals().total_rate() - 28.0).abs() < 1e-9);
/// # Ok::<(), ls_estimation::Error>(())
/// ```
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Estimator {
    pub(crate) method: Method,
    pub(crate) lengths: Option<Vec<f64>>,
    pub(crate) order: (usize, usize),
    pub(crate) step: f64,
    pub(crate) mean: Option<Mean>,
    pub(crate) noise: bool,
    pub(crate) drift: bool,
    pub(crate) jumps: Jumps,
    pub(crate) total_rate: Option<f64>,
    pub(crate) fixed: Vec<(String, f64)>,
    pub(crate) start: Option<Model>,
    pub(crate) intervals: bool,
    #[serde(default)]
    pub(crate) driver: DriverKind,
    #[serde(default)]
    pub(crate) harmonics: Option<usize>,
    #[serde(default)]
    pub(crate) sampling: Sampling,
    #[serde(default)]
    pub(crate) noise_law: NoiseLaw,
    #[serde(default)]
    pub(crate) jump_shape: bool,
    #[serde(default = "yes")]
    pub(crate) corrects_bias: bool,
    /// With a list, even an empty one, the likelihood is the restricted one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) components: Option<Vec<Term>>,
    #[serde(default)]
    pub(crate) transform: Transform,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) zero_slots: Option<ZeroSlots>,
    /// The delay of each band, if delays are estimated. The list is empty until they are.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) delays: Option<Vec<f64>>,
    /// Whether the nested models are searched first.
    #[serde(skip, default = "yes")]
    pub(crate) nests: bool,
    /// What the search for the `start` left, if this one resumes it.
    #[serde(skip)]
    pub(crate) curvature: Option<Vec<f64>>,
    #[serde(skip)]
    pub(crate) interrupt: Option<Arc<AtomicBool>>,
}

fn yes() -> bool {
    true
}

impl Estimator {
    /// The default settings for a method.
    pub fn new(method: Method) -> Self {
        Self {
            method,
            lengths: None,
            order: (2, 1),
            step: 1.0,
            mean: None,
            noise: false,
            drift: false,
            jumps: Jumps::Exponential(Exponential::new(1.0).expect("1 is a valid rate")),
            total_rate: None,
            fixed: Vec::new(),
            start: None,
            intervals: true,
            driver: DriverKind::Poisson,
            harmonics: None,
            sampling: Sampling::Point,
            noise_law: NoiseLaw::Normal,
            jump_shape: false,
            corrects_bias: true,
            components: None,
            transform: Transform::None,
            zero_slots: None,
            delays: None,
            nests: true,
            curvature: None,
            interrupt: None,
        }
    }

    /// Whether to fit the smaller models that this one nests first, so that it never ends below them. It is on by
    /// default, and takes several times as long.
    pub fn nested_starts(self, nests: bool) -> Self {
        Self { nests, ..self }
    }

    /// The lengths of the pieces, at most 300 of them. One piece gives a stationary CARMA process.
    pub fn lengths(self, lengths: &[f64]) -> Self {
        Self { lengths: Some(lengths.to_vec()), ..self }
    }

    /// The order (p, q).
    pub fn order(self, p: usize, q: usize) -> Self {
        Self { order: (p, q), ..self }
    }

    /// The time between values, in the unit of the lengths.
    pub fn step(self, step: f64) -> Self {
        Self { step, ..self }
    }

    /// Where the periodic mean comes from. Least squares always takes the sample's, and pathwise the model's,
    /// which is also the default for quasi-likelihood. Harmonics and a Brownian driver take the sample's, and so do
    /// regressors unless there is a drift.
    pub fn mean(self, mean: Mean) -> Self {
        Self { mean: Some(mean), ..self }
    }

    /// Whether to estimate measurement noise.
    pub fn noise(self, noise: bool) -> Self {
        Self { noise, ..self }
    }

    /// Whether to estimate a drift, which needs the model's mean.
    pub fn drift(self, drift: bool) -> Self {
        Self { drift, ..self }
    }

    /// The family of the driver. A Brownian one gives a Gaussian process about the sample mean.
    ///
    /// A gamma or inverse Gaussian one takes no jump law. An NIG one is symmetric, unless normal [`jumps`](Self::jumps) give it
    /// their ratio of mean to spread. For all three the λ_j are activities, and `mean_jump` is the mean of a unit of activity.
    pub fn driver(self, driver: DriverKind) -> Self {
        Self { driver, ..self }
    }

    /// What a value measures. A mean is over the step before the value's time.
    pub fn sampling(self, sampling: Sampling) -> Self {
        Self { sampling, ..self }
    }

    /// How the noise enters. Only the full likelihood can fit gamma noise, and it needs positive values.
    pub fn noise_law(self, noise_law: NoiseLaw) -> Self {
        Self { noise_law, ..self }
    }

    /// Whether the full likelihood estimates the [shape](Jumps::shape) of the jump law too, starting from the one given.
    pub fn jump_shape(self, jump_shape: bool) -> Self {
        Self { jump_shape, ..self }
    }

    /// Whether the full likelihood measures and removes the bias of its approximation. The default is to do so.
    ///
    /// A forecaster is better without that, since it runs the same approximate filter.
    pub fn correct_bias(self, corrects_bias: bool) -> Self {
        Self { corrects_bias, ..self }
    }

    /// Gives the mean and the log intensity this many harmonics, in place of slot means and pieces.
    ///
    /// The period is the one length, which need not be a whole number of steps. The mean is fitted by least squares.
    pub fn harmonics(self, count: usize) -> Self {
        Self { harmonics: Some(count), ..self }
    }

    /// Adds levels, trends, seasons and cycles to the process. They need quasi-likelihood.
    ///
    /// The fit then maximises the restricted likelihood times weak priors, and its forecasts allow for the error of the mean and
    /// the regressors. A kind that is given twice gets a lasting component and a brief one.
    ///
    /// ```
    /// use ls_estimation::{ComponentKind, Estimator, Method};
    ///
    /// let values: Vec<f64> = (0..120).map(|n| f64::from(n + 9 * (n % 12)) + f64::from(n * n).sin()).collect();
    /// let components = [ComponentKind::Trend, ComponentKind::Season(12.0)];
    /// let fit = Estimator::new(Method::QuasiLikelihood).order(1, 0).components(&components).fit(&values)?;
    /// assert_eq!(fit.period(), Some(12.0));
    /// # Ok::<(), ls_estimation::Error>(())
    /// ```
    pub fn components(self, kinds: &[ComponentKind]) -> Self {
        self.with_terms(&Term::list(kinds))
    }

    /// Whether to estimate the delay of each band behind the first, for a sample [with bands](Sample::with_bands).
    pub fn delays(self, delays: bool) -> Self {
        Self { delays: delays.then(Vec::new), ..self }
    }

    pub(crate) fn terms(&self) -> &[Term] {
        self.components.as_deref().unwrap_or_default()
    }

    pub(crate) fn with_terms(&self, terms: &[Term]) -> Self {
        Self { components: Some(terms.to_vec()), ..self.clone() }
    }

    /// These settings with a stationary Gaussian CARMA(1,0) process, and with only the regressors held.
    pub(crate) fn stationary(&self) -> Self {
        let is_regressor = |(name, _): &&(String, f64)| matches!(name.parse(), Ok(ParameterId::Regressor(_)));
        Self {
            order: (1, 0),
            lengths: None,
            harmonics: None,
            total_rate: None,
            driver: DriverKind::Brownian,
            noise: self.noise
                || self.fixed_value(&ParameterId::NoiseVariance).is_some_and(|variance| variance > 0.0),
            fixed: self.fixed.iter().filter(is_regressor).cloned().collect(),
            start: None,
            ..self.clone()
        }
    }

    /// Whether the likelihood is the restricted one.
    pub(crate) fn is_restricted(&self, sample: &Sample<'_>) -> bool {
        self.components.is_some() || sample.bands.is_some()
    }

    /// Fits the transformed values, about their sample mean unless told otherwise. The log-likelihood includes the Jacobian.
    pub fn transform(self, transform: Transform) -> Self {
        Self { transform, ..self }
    }

    /// The shape of the jump law. Only β/κ² is taken from it; its scale is estimated.
    pub fn jumps(self, jumps: Jumps) -> Self {
        Self { jumps, ..self }
    }

    /// The Σλ_j to scale the rates to when a fit about the sample mean sees only their ratios. The default is
    /// 1, which gives shares.
    pub fn total_rate(self, total: f64) -> Self {
        Self { total_rate: Some(total), ..self }
    }

    /// Holds a parameter at a value. The names are `a1`, ..., `b0`, ..., `lambda1`, ..., and so on: see
    /// [`ParameterId`].
    pub fn fix(mut self, name: &str, value: f64) -> Self {
        self.fixed.retain(|(other, _)| other != name);
        self.fixed.push((name.to_owned(), value));
        self
    }

    /// [`Estimator::fix`] with a typed name.
    pub fn hold(self, parameter: ParameterId, value: f64) -> Self {
        self.fix(&parameter.to_string(), value)
    }

    /// Searches from this model alone, instead of from several starts taken from the data.
    ///
    /// That is faster for a refit, but finds only the nearest optimum. The order must match.
    pub fn start(self, model: &Model) -> Self {
        Self { start: Some(model.clone()), curvature: None, ..self }
    }

    /// Whether to compute standard errors and intervals, where the method has them. The default is to do so.
    pub fn intervals(self, intervals: bool) -> Self {
        Self { intervals, ..self }
    }

    /// Makes a fit end promptly with [`Error::Interrupted`] once another thread sets `flag`.
    ///
    /// [`Estimator::run`] takes a [`Job`](crate::Job) instead, which also reports progress.
    pub fn interrupt(self, flag: Arc<AtomicBool>) -> Self {
        Self { interrupt: Some(flag), ..self }
    }

    pub(crate) fn mean_source(&self, sample: &Sample<'_>) -> Mean {
        let suits_sample = self.method == Method::LeastSquares
            || self.needs_sample_mean()
            || sample.bands.is_some()
            || !((sample.regressors.is_empty() && self.transform == Transform::None) || self.drift);
        self.mean.unwrap_or(if suits_sample { Mean::Sample } else { Mean::Model })
    }

    pub(super) fn needs_sample_mean(&self) -> bool {
        (self.driver != DriverKind::Poisson && self.law().mean() <= 0.0)
            || self.harmonics.is_some()
            || self.components.is_some()
    }

    /// The jumps, or for another driver the law with the moments of a unit of its activity, up to their scale.
    pub(crate) fn law(&self) -> Jumps {
        match (self.driver, self.jumps) {
            (DriverKind::Poisson, jumps) | (DriverKind::Nig, jumps @ Jumps::Normal(_)) => jumps,
            (DriverKind::Gamma | DriverKind::InverseGaussian, _) => {
                Jumps::Constant(Constant::new(1.0).expect("1 is a valid size"))
            }
            _ => Jumps::standard_normal(),
        }
    }

    /// The nearest settings that quasi-likelihood can fit.
    pub(crate) fn by_second_moments(&self) -> Self {
        let method = Method::QuasiLikelihood;
        let quasi = Self { method, noise_law: NoiseLaw::Normal, jump_shape: false, ..self.clone() };
        let quasi = quasi.release(&ParameterId::JumpShape);
        if self.noise_law == NoiseLaw::Normal {
            quasi
        } else {
            quasi.release(&ParameterId::NoiseVariance).noise(true)
        }
    }

    /// These settings, with a parameter no longer held.
    pub(crate) fn release(mut self, id: &ParameterId) -> Self {
        self.fixed.retain(|(name, _)| *name != id.to_string());
        self
    }

    pub(crate) fn fixed_value(&self, id: &ParameterId) -> Option<f64> {
        self.fixed.iter().find(|(name, _)| *name == id.to_string()).map(|&(_, value)| value)
    }

    pub(super) fn assumed_total_rate(&self) -> f64 {
        self.total_rate.unwrap_or(1.0)
    }

    /// The settings that a fit keeps, to fit other values in the same way.
    pub(super) fn for_refits(&self) -> Self {
        Self { interrupt: None, start: None, curvature: None, nests: true, ..self.clone() }
    }
}
