//! Gaussian quasi-maximum likelihood, with intervals that allow for the jumps.

use std::sync::Arc;

use carma_statespace::Model;

use super::assemble::Estimates;
use super::fit::Fit;
use super::nested_fits::NestedFits;
use super::settings::Estimator;
use crate::error::Error;
use crate::inference::add_intervals;
use crate::job::Job;
use crate::objective::objective;
use crate::parameters::Problem;
use crate::sample::Sample;
use crate::search::Search;

pub(super) fn fit(settings: &Estimator, sample: &Sample<'_>, job: &Job<'_>) -> Result<Fit, Error> {
    estimate(settings, &settings.problem(sample.borrowed())?, job)?.into_fit()
}

pub(super) fn estimate<'a>(
    settings: &'a Estimator,
    problem: &'a Arc<Problem<'a>>,
    job: &Job<'_>,
) -> Result<Estimates<'a>, Error> {
    let mut estimates =
        Estimates::new(settings, problem, NestedFits::new(settings, &problem.sample, job).optimum(problem)?);
    if settings.intervals {
        let search = Search { objective: &*objective(problem)?, job };
        add_intervals(search, &estimates.optimum, &mut estimates.parameters)?;
    }
    Ok(estimates)
}

/// The best model of each order that can be fitted. They share their searches.
pub(crate) fn best_models(
    settings: &Estimator,
    sample: &Sample<'_>,
    job: &Job<'_>,
    orders: &[(usize, usize)],
) -> Vec<Model> {
    let mut fits = NestedFits::new(settings, sample, job);
    orders.iter().filter_map(|&order| fits.model((order, settings.noise))).collect()
}
