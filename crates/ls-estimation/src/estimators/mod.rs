//! The estimators. Each puts an objective, the search and inference together.
//!
//! A new one gets a file here, a variant of [`Method`] in `settings`, and a line in [`Estimator::run`].

mod assemble;
mod checks;
mod component_blocks;
mod cycles;
mod delays;
mod density;
mod fit;
mod full_likelihood;
mod least_squares;
mod mode;
mod nested_fits;
mod pathwise;
mod quasi_likelihood;
mod restricted;
mod settings;

use std::sync::atomic::Ordering;

use crate::error::Error;
use crate::job::{Job, while_true};
use crate::sample::Sample;
pub use density::LogDensity;
pub use fit::{Fit, Rival, Status};
pub(crate) use mode::Mode;
pub(crate) use quasi_likelihood::best_models;
pub use settings::{Estimator, Method};

impl Estimator {
    /// Takes up the search of an `earlier` fit, for values that have changed little since.
    ///
    /// As with [`Estimator::start`], it finds only the nearest optimum. Least squares and quasi-likelihood stop within
    /// about 0.01 of its log-likelihood, and in a chain of such fits they need only a few passes over the values.
    ///
    /// ```
    /// use ls_estimation::{Estimator, Method};
    ///
    /// let values = carma_statespace::Model::paper().simulate(200, 1)?;
    /// let estimator = Estimator::new(Method::QuasiLikelihood).lengths(&[10.0, 2.0, 1.0]).intervals(false);
    /// let mut fit = estimator.fit(&values[..2400])?;
    /// for end in [2500, 2600] {
    ///     fit = estimator.clone().resume(&fit).fit(&values[..end])?;
    /// }
    /// assert!((fit.log_likelihood - estimator.fit(&values)?.log_likelihood).abs() < 0.02);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn resume(self, earlier: &Fit) -> Self {
        Self { curvature: Some(earlier.curvature.clone()), ..self.start(&earlier.model) }
    }

    /// Fits the values seen at h, 2h, .... NaN marks a missing one.
    ///
    /// # Errors
    /// If the settings conflict; if the series is constant, too short, all missing or has an infinite value; or
    /// if the pathwise estimator finds no steps without a jump.
    pub fn fit(&self, values: &[f64]) -> Result<Fit, Error> {
        self.interruptible(|job| self.run(&Sample::new(values), job))
    }

    /// Fits values seen at any `times`, in order, where time 0 starts the first piece.
    ///
    /// The step only sets the slots of the fitted model and of a sample periodic mean.
    ///
    /// # Errors
    /// As [`Estimator::fit`]. The pathwise estimator needs a grid.
    pub fn fit_at(&self, times: &[f64], values: &[f64]) -> Result<Fit, Error> {
        self.interruptible(|job| self.run(&Sample::new(values).with_times(times), job))
    }

    /// Fits a sample, as part of a `job` that can be watched and stopped.
    ///
    /// # Errors
    /// As [`Estimator::fit_at`], or if the job is stopped.
    pub fn run(&self, sample: &Sample<'_>, job: &Job<'_>) -> Result<Fit, Error> {
        sample.check()?;
        match self.method {
            Method::LeastSquares => least_squares::fit(self, sample, job),
            Method::QuasiLikelihood if self.is_restricted(sample) => restricted::fit(self, sample, job),
            Method::QuasiLikelihood => quasi_likelihood::fit(self, sample, job),
            Method::Pathwise => pathwise::fit(self, sample, job),
            Method::FullLikelihood => full_likelihood::fit(self, sample, job),
        }
    }

    /// Does `work` as a job that heeds the flag given to [`Estimator::interrupt`].
    pub(crate) fn interruptible<T>(&self, work: impl FnOnce(&Job<'_>) -> T) -> T {
        match &self.interrupt {
            Some(flag) => work(&Job::new(0, &while_true(|| !flag.load(Ordering::Relaxed)))),
            None => work(&Job::default()),
        }
    }
}
