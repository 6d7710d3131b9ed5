//! Gaussian quasi-maximum likelihood, with intervals that allow for the jumps.

use carma_statespace::Model;

use super::assemble::Estimates;
use super::fit::Fit;
use super::ladder::Ladder;
use super::settings::Estimator;
use crate::error::Error;
use crate::inference::add_intervals;
use crate::job::Job;
use crate::objective::{Objective, QuasiLikelihood};
use crate::parameters::Family;
use crate::sample::Sample;
use crate::search::Search;

pub(super) fn fit(settings: &Estimator, sample: &Sample<'_>, job: &Job<'_>) -> Result<Fit, Error> {
    let family = settings.family(sample)?;
    let mut estimates = estimate(settings, &family, job)?;
    if family.form.sees_only_ratios() {
        estimates.add_piece_variances();
    }
    estimates.into_fit()
}

pub(super) fn estimate<'a>(
    settings: &'a Estimator,
    family: &'a Family<'a>,
    job: &Job<'_>,
) -> Result<Estimates<'a>, Error> {
    let search = Search { objective: &QuasiLikelihood(family), job };
    let mut estimates =
        Estimates::new(settings, family, Ladder::new(settings, family.sample, job, objective).climb(family)?);
    if settings.intervals {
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
    let mut ladder = Ladder::new(settings, sample, job, objective);
    orders.iter().filter_map(|&order| ladder.model((order, settings.noise))).collect()
}

fn objective<'a>(family: &'a Family<'a>) -> Box<dyn Objective + 'a> {
    Box::new(QuasiLikelihood(family))
}
