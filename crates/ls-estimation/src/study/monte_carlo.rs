//! A Monte Carlo study of the estimators.

use std::ops::Range;

use carma_statespace::{Model, NoiseLaw};
use semilevy_process::{DriverKind, JumpLaw};
use serde::{Deserialize, Serialize};

use super::replication::{Replication, in_parallel};
use crate::error::{Error, check_size, require};
use crate::estimators::{Estimator, Method};
use crate::job::{Job, while_true};
use crate::parameters::{Autoregression, Block, Intensity, Mean, MovingAverage, ParameterId};
use crate::paths::path;
use crate::request::{FitRequest, Order};
use crate::sample::Sample;

/// The most values in one path of a study.
const MAX_VALUES: usize = 20_000_000;

/// Simulates paths of a model and fits each with several methods.
///
/// The estimators are told the form of the model: its order, pieces and step, the shape of its jump law, and
/// whether it has drift or noise. They get no true value but Σλ_j, and only where the rates need it as a scale.
///
/// ```
/// use ls_estimation::{Method, Study};
///
/// let study = Study::new(ls_estimation::carma_statespace::Model::paper()).methods(&[Method::Pathwise]);
/// let summary = study.summarize(&study.run(0..4, || true)?);
/// assert!(summary.methods[0].parameters[0].bias.abs() < 1e-9); // a1
/// # Ok::<(), ls_estimation::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Study {
    pub(super) model: Model,
    pub(super) periods: usize,
    pub(super) seed: u64,
    pub(super) methods: Vec<Method>,
}

impl Study {
    /// A study of [`Method::ALL`] on paths of 200 periods, from seed 1.
    pub fn new(model: Model) -> Self {
        Self { model, periods: 200, seed: 1, methods: Method::ALL.to_vec() }
    }

    /// The periods in each path.
    pub fn periods(self, periods: usize) -> Self {
        Self { periods, ..self }
    }

    /// The seed of the whole study.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Puts Gaussian noise with this standard deviation on the values, in place of the model's own.
    ///
    /// # Errors
    /// If it is negative or not finite.
    pub fn noise(self, std_dev: f64) -> Result<Self, Error> {
        require!(std_dev >= 0.0, "the noise is {std_dev}, but a standard deviation is 0 or more");
        Ok(Self { model: self.model.with_noise_variance(std_dev * std_dev)?, ..self })
    }

    /// The methods to compare. They all see the same paths.
    pub fn methods(self, methods: &[Method]) -> Self {
        let first_uses = (0..methods.len()).filter(|&k| !methods[..k].contains(&methods[k]));
        Self { methods: first_uses.map(|k| methods[k]).collect(), ..self }
    }

    /// The values of path number `index`.
    ///
    /// # Errors
    /// If a path would have more than 20 million values.
    pub fn path(&self, index: usize) -> Result<Vec<f64>, Error> {
        let length = self.model.values_in(self.periods);
        check_size("values in one path", length, MAX_VALUES)?;
        path(&self.model, length, self.seed, index as u64)
    }

    /// Fits the paths with these `indices` by every method, in parallel. No fit is dropped: one that fails is
    /// kept with its reason.
    ///
    /// `proceed` is called after each path, to show progress; returning false ends the run. Runs over separate
    /// ranges can be joined and given to [`Study::summarize`].
    ///
    /// # Errors
    /// If there is no method, the paths are too short or long to fit, or the run is ended.
    pub fn run(
        &self,
        indices: Range<usize>,
        proceed: impl Fn() -> bool + Sync,
    ) -> Result<Vec<Replication>, Error> {
        require!(!self.methods.is_empty(), "a study needs at least one method");
        require!(
            self.model.is_plain(),
            "a study needs a model without components, a transform or slots of zeros"
        );
        require!(self.periods > 0, "a study needs at least one period in each path");
        let estimators: Vec<Estimator> = self.methods.iter().map(|&method| self.estimator(method)).collect();
        if let Err(error @ (Error::TooShort { .. } | Error::TooLarge { .. })) =
            estimators[0].problem(Sample::new(self.path(0)?))
        {
            return Err(error);
        }
        let replicate = |index: usize| {
            let values = self.path(index)?;
            Ok(estimators
                .iter()
                .map(|estimator| Replication::new(estimator.method, index, estimator.fit(&values)))
                .collect())
        };
        Ok(in_parallel::<Vec<_>>(indices, &Job::new(0, &while_true(proceed)), replicate)?
            .into_iter()
            .flatten()
            .collect())
    }

    /// The names and true values of the a_k, b_k and λ_j.
    pub(super) fn truth(&self) -> Vec<(ParameterId, f64)> {
        let (carma, rates) = (self.model.carma(), self.model.stated_driver().arrivals().rates());
        let ((p, q), partition) = (carma.order(), self.model.stated_driver().arrivals().partition().clone());
        let blocks: [&dyn Block; 3] = [
            &Autoregression { p },
            &MovingAverage { q },
            &Intensity { partition, driver: self.model.driver_kind() },
        ];
        let ids = blocks.into_iter().flat_map(Block::entries).map(|entry| entry.id);
        ids.zip([carma.ar(), carma.ma(), rates].concat()).collect()
    }

    fn estimator(&self, method: Method) -> Estimator {
        let model = &self.model;
        let driver = model.stated_driver();
        let (p, q) = model.carma().order();
        let mean_tells_rates =
            method != Method::LeastSquares && !model.has_stated_mean() && driver.law().mean() > 0.0;
        let request = FitRequest {
            method,
            lengths: Some(driver.arrivals().partition().lengths().to_vec()),
            order: Some(Order::Given(p, q)),
            jumps: Some(*driver.law()),
            noise: model.noise_variance() > 0.0,
            drift: mean_tells_rates && driver.drift() != 0.0,
            mean: Some(if mean_tells_rates { Mean::Model } else { Mean::Sample }),
            driver: model.driver_kind(),
            sampling: model.sampling(),
            noise_law: if method == Method::FullLikelihood { model.noise_law() } else { NoiseLaw::Normal },
            total_rate: (!mean_tells_rates
                && method != Method::FullLikelihood
                && model.driver_kind() != DriverKind::Brownian)
                .then(|| driver.arrivals().total_rate()),
            ..FitRequest::default()
        };
        let harmonics = model.harmonics().map(|harmonics| harmonics.log_intensity.len() / 2);
        Estimator { harmonics, ..request.estimator(model.step()) }
    }
}
