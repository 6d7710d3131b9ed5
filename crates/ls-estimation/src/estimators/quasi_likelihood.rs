//! Gaussian quasi-maximum likelihood, with intervals that allow for the jumps.

use std::sync::Arc;

use carma_statespace::Model;

use super::assemble::Estimates;
use super::fit::Fit;
use super::nested_fits::NestedFits;
use super::settings::Estimator;
use crate::error::Error;
use crate::inference::{add_intervals, add_restricted_intervals, is_short};
use crate::job::Job;
use crate::objective::{Integrated, objective, quasi_likelihood};
use crate::parameters::{Criterion, Mean, ParameterId, Problem};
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
        allow_for_the_mean(settings, problem, &mut estimates, job)?;
        let search = Search { objective: &*objective(problem)?, job };
        add_intervals(search, &estimates.optimum, &mut estimates.parameters)?;
    }
    Ok(estimates)
}

/// Gives a short series the intervals of the restricted likelihood, if its mean is estimated freely.
///
/// The model's own mean is as free as the sample's if it is one constant. The rate and the jumps then keep their usual intervals.
fn allow_for_the_mean(
    settings: &Estimator,
    problem: &Arc<Problem<'_>>,
    estimates: &mut Estimates<'_>,
    job: &Job<'_>,
) -> Result<(), Error> {
    let (spec, mut theta) = (&problem.spec, problem.natural(&estimates.optimum.theta));
    let is_own = spec.mean == Mean::Model;
    let is_free = !is_own || (spec.partition().pieces() == 1 && spec.can_trade_rates_for_scale());
    if spec.criterion != Criterion::Moments || !is_free || !is_short(problem, &theta) {
        return Ok(());
    }
    let mut centred = Estimator { mean: Some(Mean::Sample), ..settings.clone() };
    if is_own {
        centred = Estimator { drift: false, lengths: None, ..centred }.release(&ParameterId::Drift);
        let (_, beta) = spec.jump_moments(&theta);
        let named = spec.write(&mut theta);
        named.rates[0] *= spec.step / spec.partition().period();
        (*named.scale, *named.drift) = (beta.sqrt(), 0.0);
    }
    let of = |settings: &Estimator| settings.problem(problem.given.borrowed());
    let (Ok(plain), Ok(twin)) = (of(&centred), of(&centred.with_terms(&[]))) else { return Ok(()) };
    let wanted = |id: &ParameterId| !(is_own && matches!(id, ParameterId::Rate(_) | ParameterId::MeanJump));
    let objectives = (&*quasi_likelihood(&plain), &Integrated::new(&plain, &twin, Vec::new()));
    add_restricted_intervals(objectives, &theta, wanted, &mut estimates.parameters, job)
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
