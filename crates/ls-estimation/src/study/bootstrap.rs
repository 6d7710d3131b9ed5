//! The parametric bootstrap.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::replication::{Replication, in_parallel};
use crate::error::{Error, require};
use crate::estimators::Fit;
use crate::job::{Job, while_true};
use crate::parameters::{Interval, Parameter};
use crate::paths::path_like;
use crate::sample::{Sample, count_present};
use crate::stats::{quantile, std_dev};
use crate::warning::Warning;

/// The fewest successful refits that give an interval.
const MIN_DRAWS: usize = 20;

/// Refits paths simulated from a fitted model, with the settings of the fit and the gaps of its series.
///
/// ```
/// use ls_estimation::{Bootstrap, Estimator, Method};
///
/// let values = ls_estimation::carma_statespace::Model::paper().simulate(100, 1)?;
/// let fit = Estimator::new(Method::QuasiLikelihood).lengths(&[10.0, 2.0, 1.0]).fit(&values)?;
/// let bootstrap = Bootstrap::new(&fit, &values, 7)?;
/// println!("{}", bootstrap.summarize(&bootstrap.run(0..40, || true)?)?);
/// # Ok::<(), ls_estimation::Error>(())
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Bootstrap<'a> {
    fit: &'a Fit,
    values: &'a [f64],
    seed: u64,
}

/// The result of [`Bootstrap::summarize`]. It prints as a table.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BootstrapSummary {
    /// The number of paths.
    pub replications: usize,
    /// The fit's estimates, with the standard deviations and 95% percentile intervals of the refits.
    ///
    /// An end of a coefficient's interval is open if the refit at that percentile had a root at its bound.
    pub parameters: Vec<Parameter>,
    /// What to keep in mind, in sentences.
    pub warnings: Vec<String>,
    /// The same warnings, for programs to act on.
    #[serde(default)]
    pub typed_warnings: Vec<Warning>,
    /// The seed of the paths.
    #[serde(default)]
    pub seed: u64,
}

impl<'a> Bootstrap<'a> {
    /// The bootstrap of a `fit` to these `values`.
    ///
    /// # Errors
    /// If the fit had irregular times, error bars or regressors, or was to other values.
    pub fn new(fit: &'a Fit, values: &'a [f64], seed: u64) -> Result<Self, Error> {
        Self::check_grid(!fit.irregular && fit.model.regressors().is_empty())?;
        require!(
            count_present(values)? == fit.observations,
            "the bootstrap needs the values that were fitted"
        );
        Ok(Self { fit, values, seed })
    }

    /// Refuses, before any fit, so many refits of a `sample` that is placed as the fit will see it.
    pub(crate) fn check(count: usize, sample: &Sample<'_>) -> Result<(), Error> {
        require!(count >= MIN_DRAWS, "the bootstrap needs {MIN_DRAWS} refits, and has {count}");
        Self::check_grid(sample.own_times(1.0).is_none() && sample.regressors.is_empty())
    }

    fn check_grid(is_plain: bool) -> Result<(), Error> {
        require!(
            is_plain,
            "the bootstrap simulates on a grid, so it cannot follow a fit with irregular times, error bars or regressors"
        );
        Ok(())
    }

    /// Simulates and refits the paths with these `indices`, as [`Study::run`](crate::Study::run) does.
    ///
    /// # Errors
    /// If the model cannot be simulated, or `proceed` ends the run.
    pub fn run(
        &self,
        indices: Range<usize>,
        proceed: impl Fn() -> bool + Sync,
    ) -> Result<Vec<Replication>, Error> {
        self.refit(indices, &Job::new(0, &while_true(proceed)))
    }

    /// Runs and summarises `count` refits.
    pub(crate) fn complete(&self, count: usize, job: &Job<'_>) -> Result<BootstrapSummary, Error> {
        job.expect(count)?;
        self.summarize(&self.refit(0..count, job)?)
    }

    fn refit(&self, indices: Range<usize>, job: &Job<'_>) -> Result<Vec<Replication>, Error> {
        let estimator = self.fit.estimator.clone().intervals(false);
        in_parallel(indices, job, |index| {
            let path = path_like(&self.fit.model, self.values, self.seed, index as u64)?;
            Ok(Replication::new(estimator.method, index, estimator.fit(&path)))
        })
    }

    /// Standard errors and intervals from the refits.
    ///
    /// # Errors
    /// If fewer than 20 gave an estimate.
    pub fn summarize(&self, replications: &[Replication]) -> Result<BootstrapSummary, Error> {
        let fitted: Vec<&Replication> = replications.iter().filter(|x| x.failure.is_none()).collect();
        require!(
            fitted.len() >= MIN_DRAWS,
            "the bootstrap needs {MIN_DRAWS} refits, and has {}",
            fitted.len()
        );
        let (p, q) = self.fit.model.carma().order();
        let summarize = |(position, parameter): (usize, &Parameter)| {
            let stopped =
                |x: &Replication| position < p + q && x.parameters.iter().take(p + q).any(|x| x.at_bound);
            let draw = |x: &&Replication| Some((x.parameter(&parameter.name)?.estimate, stopped(x)));
            let mut draws: Vec<(f64, bool)> = fitted.iter().filter_map(draw).collect();
            if parameter.fixed || draws.len() < MIN_DRAWS {
                return parameter.clone();
            }
            draws.sort_by(|x, y| x.0.total_cmp(&y.0).then(x.1.cmp(&y.1)));
            let (sorted, stopped): (Vec<f64>, Vec<bool>) = draws.into_iter().unzip();
            let end = |level: f64| {
                (!stopped[(level * sorted.len() as f64) as usize]).then(|| quantile(sorted.clone(), level))
            };
            let interval = Interval { low: end(0.025), high: end(0.975) };
            Parameter {
                standard_error: (!interval.is_open()).then(|| std_dev(&sorted)),
                interval: Some(interval),
                ..parameter.clone()
            }
        };
        let parameters: Vec<Parameter> = self.fit.parameters.iter().enumerate().map(summarize).collect();

        let weak = parameters.iter().filter_map(|x| Warning::of_interval(x.id()?, x.interval?));
        let mut warnings: Vec<Warning> = weak.collect();
        let is_outside = |x: &&Parameter| x.interval.is_some_and(|interval| !interval.contains(x.estimate));
        let outside: Vec<_> = parameters.iter().filter(is_outside).filter_map(Parameter::id).collect();
        if !outside.is_empty() {
            warnings.push(Warning::RefitsMiss { parameters: outside });
        }
        if let Some(reason) = replications.iter().find_map(|x| x.failure.clone()) {
            warnings.push(Warning::RefitsFailed { count: replications.len() - fitted.len(), reason });
        }
        if self.fit.model.has_stated_mean()
            && self.fit.model.driver_kind() != semilevy_process::DriverKind::Brownian
        {
            warnings.push(Warning::AssumedTotalRate {
                total: self.fit.model.matched_driver().arrivals().total_rate() as f32,
            });
        }
        Ok(BootstrapSummary {
            replications: replications.len(),
            parameters,
            warnings: warnings.iter().map(Warning::to_string).collect(),
            typed_warnings: warnings,
            seed: self.seed,
        })
    }
}
