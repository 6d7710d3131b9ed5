//! Gaussian quasi-maximum likelihood, with intervals that allow for the jumps.

use super::assemble::Estimates;
use super::fit::Fit;
use super::settings::Estimator;
use crate::error::Error;
use crate::inference::add_intervals;
use crate::job::Job;
use crate::objective::QuasiLikelihood;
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
    let mut estimates = Estimates::new(settings, family, search.run(settings.start.as_ref())?);
    if settings.intervals {
        add_intervals(search, &estimates.optimum, &mut estimates.parameters)?;
    }
    Ok(estimates)
}
