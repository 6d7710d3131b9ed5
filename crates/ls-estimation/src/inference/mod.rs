//! Standard errors and 95% intervals, for any objective.
//!
//! A well-determined parameter gets a Wald interval from the `sandwich` covariance, on the log scale if it is
//! positive. For the others a quadratic is a poor picture of the likelihood, so `profile` follows the
//! likelihood itself, and leaves an end open if it never falls far enough. A model with components takes
//! `laplace`'s approximation instead.

mod laplace;
mod profile;
mod sandwich;

use rayon::prelude::*;

use crate::error::Error;
use crate::parameters::{Interval, Parameter, ParameterId, Problem, Support};
use crate::search::{Optimum, Search};
pub(crate) use laplace::add_laplace_intervals;
use profile::Profile;
pub(crate) use sandwich::{Sandwich, invert, long_run_product};

/// The largest relative standard error at which a Wald interval is trusted.
const WELL_DETERMINED: f64 = 0.2;

/// A profile of a vague parameter that ends within this share of the estimate has only lost its ridge, and sets no limit.
const LOST: f64 = 0.05;

/// Past this p, the profiles of coefficients that are less than their standard errors take minutes, and seldom end.
const MAX_PROFILED: usize = 5;

const OPEN: Interval = Interval { low: None, high: None };

/// Fills in the uncertainty of every estimated parameter. `parameters` has one for each entry of θ.
pub(crate) fn add_intervals(
    search: Search<'_>,
    optimum: &Optimum,
    parameters: &mut [Parameter],
) -> Result<(), Error> {
    let problem @ Problem { spec, .. } = search.objective.problem();
    let mut fixed = spec.fixed.clone();
    let is_hidden = spec.drift_hides_rate();
    if spec.sees_only_ratios() || is_hidden {
        *spec.write(&mut fixed).scale = Some(spec.read(&optimum.theta).scale);
    }
    let free: Vec<usize> = (0..fixed.len()).filter(|&index| fixed[index].is_none()).collect();
    if free.is_empty() {
        return Ok(());
    }
    let sandwich = Sandwich::new(search.objective, &optimum.theta, &free)?;
    let natural = problem.natural(&optimum.theta);
    let typical = problem.typical(&natural);

    let uncertain = |&index: &usize| {
        // A parameter that follows from the level gets its variance by the delta method, and has no profile.
        let mut gradient: Vec<f64> = (0..natural.len()).map(|k| f64::from(k == index)).collect();
        let level = problem.level.filter(|level| level.index == index);
        level.inspect(|level| level.pull_back(spec, &natural, &mut gradient));
        let uncertainty = sandwich.uncertainty(&free.iter().map(|&k| gradient[k]).collect::<Vec<_>>());

        let (estimate, error) = (natural[index], uncertainty.standard_error);
        let reach = uncertainty.quantile * error;
        let entry = &spec.entries[index];
        let is_signed = entry.support == Support::Real;
        let size = if is_signed { typical[index].max(estimate.abs()) } else { estimate };
        let is_vague = error > WELL_DETERMINED * size || optimum.at_bound.contains(&index);
        let leans_on_vague =
            || free.iter().any(|&k| k != index && gradient[k] != 0.0 && optimum.at_bound.contains(&k));
        let interval = match level {
            _ if is_hidden && matches!(entry.id, ParameterId::Rate(_) | ParameterId::Drift) => OPEN,
            _ if !entry.needs_profile && optimum.at_bound.contains(&index) => OPEN,
            Some(_) if error > size || leans_on_vague() => OPEN,
            None if spec.blocks.ar.p > MAX_PROFILED && entry.id.is_coefficient() && error > size => OPEN,
            None if is_vague && entry.needs_profile => {
                let interval =
                    Profile { search, optimum, fixed: &fixed, index, uncertainty: &uncertainty }.interval();
                let is_lost =
                    |end: &f64| error > WELL_DETERMINED * size && (end - estimate).abs() < LOST * size;
                Interval {
                    low: interval.low.filter(|end| !is_lost(end)),
                    high: interval.high.filter(|end| !is_lost(end)),
                }
            }
            _ if is_signed => Interval { low: Some(estimate - reach), high: Some(estimate + reach) },
            _ => {
                Interval { low: Some(-reach), high: Some(reach) }.map(|end| estimate * (end / estimate).exp())
            }
        };
        (Some(error).filter(|x| x.is_finite() && !interval.is_open()), interval)
    };
    let found: Vec<(Option<f64>, Interval)> = free.par_iter().map(uncertain).collect();
    search.job.advance(0)?;
    for (&index, (error, interval)) in free.iter().zip(found) {
        parameters[index].standard_error = error;
        parameters[index].interval = Some(interval);
    }
    if is_hidden {
        spec.write(parameters).scale.interval = Some(OPEN);
    }
    Ok(())
}
