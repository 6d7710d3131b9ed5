//! Standard errors and 95% intervals, for any objective.
//!
//! A well-determined parameter gets a Wald interval from the `sandwich` covariance, on the log scale if it is
//! positive. For the others a quadratic is a poor picture of the likelihood, so `profile` follows the
//! likelihood itself, and leaves an end open if it never falls far enough. A `short` series takes both from
//! the restricted likelihood. A model with components takes `laplace`'s approximation instead.

mod laplace;
mod profile;
mod sandwich;
mod short;

use rayon::prelude::*;

use crate::error::Error;
use crate::parameters::{Interval, ModelSpec, Parameter, ParameterId, Problem, Support};
use crate::search::{Optimum, Search};
pub(crate) use laplace::add_laplace_intervals;
use profile::Profile;
pub(crate) use sandwich::{Sandwich, invert, long_run_product};
pub(crate) use short::{add_restricted_intervals, is_short};

/// The largest relative standard error at which a Wald interval is trusted.
const WELL_DETERMINED: f64 = 0.2;

/// A profile of a vague parameter that ends within this share of the estimate has only lost its ridge, and sets no limit.
const LOST: f64 = 0.05;

/// Past this p, the profiles of coefficients that are less than their standard errors take minutes, and seldom end.
const MAX_PROFILED: usize = 5;

/// The most that a Wald interval may reach, as a share of the correlation over one gap.
const CORRELATION_REACH: f64 = 0.5;

const OPEN: Interval = Interval { low: None, high: None };

/// Fills in the uncertainty of every estimated parameter that has none yet. `parameters` has one for each entry of θ.
pub(crate) fn add_intervals(
    search: Search<'_>,
    optimum: &Optimum,
    parameters: &mut [Parameter],
) -> Result<(), Error> {
    let spec = &search.objective.problem().spec;
    let (fixed, free) = identified(spec, &optimum.theta);
    let wanted: Vec<usize> =
        free.iter().copied().filter(|&index| parameters[index].interval.is_none()).collect();
    if wanted.is_empty() {
        return Ok(());
    }
    let sandwich = Sandwich::new(search.objective, &optimum.theta, &free)?;
    let around = Around { search, optimum, fixed: &fixed, free: &free, sandwich: &sandwich, is_short: false };
    let found: Vec<(Option<f64>, Interval)> =
        wanted.par_iter().map(|&index| around.interval(index)).collect();
    search.job.advance(0)?;
    for (index, (error, interval)) in wanted.into_iter().zip(found) {
        (parameters[index].standard_error, parameters[index].interval) = (error, Some(interval));
    }
    if spec.drift_hides_rate() {
        spec.write(parameters).scale.interval = Some(OPEN);
    }
    Ok(())
}

/// The values to hold so that the others are identified, and those other entries of θ.
fn identified(spec: &ModelSpec, theta: &[f64]) -> (Vec<Option<f64>>, Vec<usize>) {
    let mut fixed = spec.fixed.clone();
    if spec.sees_only_ratios() || spec.drift_hides_rate() {
        *spec.write(&mut fixed).scale = Some(spec.read(theta).scale);
    }
    let free = (0..fixed.len()).filter(|&index| fixed[index].is_none()).collect();
    (fixed, free)
}

/// An optimum, with all that its intervals need.
struct Around<'a> {
    search: Search<'a>,
    optimum: &'a Optimum,
    /// What a profile holds.
    fixed: &'a [Option<f64>],
    /// The entries of θ that the sandwich covers.
    free: &'a [usize],
    sandwich: &'a Sandwich,
    /// Whether the scale of a decay's Wald interval matters.
    is_short: bool,
}

impl Around<'_> {
    /// The standard error and the interval of an entry of θ.
    fn interval(&self, index: usize) -> (Option<f64>, Interval) {
        let Self { search, optimum, fixed, free, sandwich, is_short } = *self;
        let problem @ Problem { spec, centred, .. } = search.objective.problem();
        let natural = problem.natural(&optimum.theta);
        // A parameter that follows from the level gets its variance by the delta method, and has no profile.
        let mut gradient: Vec<f64> = (0..natural.len()).map(|k| f64::from(k == index)).collect();
        let level = problem.level.filter(|level| level.index == index);
        level.inspect(|level| level.pull_back(spec, &natural, &mut gradient));
        let uncertainty = sandwich.uncertainty(&free.iter().map(|&k| gradient[k]).collect::<Vec<_>>());

        let (estimate, error) = (natural[index], uncertainty.standard_error);
        let reach = uncertainty.quantile * error;
        let entry = &spec.entries[index];
        let is_signed = entry.support == Support::Real;
        let is_decay = is_short && spec.blocks.ar.p == 1 && entry.id == ParameterId::Ar(1);
        let size = if is_signed { problem.typical(&natural)[index].max(estimate.abs()) } else { estimate };
        let is_vague = error > WELL_DETERMINED * size
            || optimum.at_bound.contains(&index)
            || (is_decay && reach * centred.gap > CORRELATION_REACH);
        let leans_on_vague =
            || free.iter().any(|&k| k != index && gradient[k] != 0.0 && optimum.at_bound.contains(&k));
        let either_way = Interval { low: Some(-reach), high: Some(reach) };
        let interval = match level {
            _ if spec.drift_hides_rate() && matches!(entry.id, ParameterId::Rate(_) | ParameterId::Drift) => {
                OPEN
            }
            _ if !entry.needs_profile && optimum.at_bound.contains(&index) => OPEN,
            Some(_) if error > size || leans_on_vague() => OPEN,
            None if spec.blocks.ar.p > MAX_PROFILED && entry.id.is_coefficient() && error > size => OPEN,
            None if is_vague && entry.needs_profile => {
                let interval =
                    Profile { search, optimum, fixed, index, uncertainty: &uncertainty }.interval();
                let is_lost =
                    |end: &f64| error > WELL_DETERMINED * size && (end - estimate).abs() < LOST * size;
                Interval {
                    low: interval.low.filter(|end| !is_lost(end)),
                    high: interval.high.filter(|end| !is_lost(end)),
                }
            }
            _ if is_signed => either_way.map(|end| estimate + end),
            // What is nearly normal is the correlation exp(-a1 × gap), and not ln a1.
            _ if is_decay => {
                either_way.map(|end| (estimate - (-end * centred.gap).ln_1p() / centred.gap).max(0.0))
            }
            _ => either_way.map(|end| estimate * (end / estimate).exp()),
        };
        (Some(error).filter(|x| x.is_finite() && !interval.is_open()), interval)
    }
}
