//! Standard errors and 95% intervals for quasi-likelihood.
//!
//! A well-determined parameter gets a Wald interval from the `sandwich` covariance, on the log scale if it is
//! positive. For the others a quadratic is a poor picture of the likelihood, so `profile` follows the
//! likelihood itself, and leaves an end open if it never falls far enough.

mod profile;
mod quiet_share;
mod sandwich;

use rayon::prelude::*;

use crate::search::{Optimum, Problem};
use crate::{Error, Interval, Parameter};
use profile::Profile;
pub(crate) use quiet_share::sharpen;
use sandwich::{Sandwich, Uncertainty};

/// The largest relative standard error at which a Wald interval is trusted.
const WELL_DETERMINED: f64 = 0.2;

/// A positive parameter whose interval spans more than this factor is weakly identified.
const WEAK: f64 = 10.0;

/// Fills in the uncertainty of every estimated parameter. `parameters` has one for each entry of θ.
pub(crate) fn add_intervals(
    problem: &Problem<'_>,
    optimum: &Optimum,
    parameters: &mut [Parameter],
) -> Result<(), Error> {
    let mut fixed = problem.fixed.clone();
    if problem.sees_only_ratios() {
        fixed[problem.layout.scale()] = Some(optimum.theta[problem.layout.scale()]);
    }
    let free: Vec<usize> = (0..fixed.len()).filter(|&index| fixed[index].is_none()).collect();
    if free.is_empty() {
        return Ok(());
    }
    let uncertainties = Sandwich::new(problem, &optimum.theta, &free)?.uncertainties();

    let interval = |(&index, uncertainty): (&usize, &Uncertainty)| {
        let (estimate, reach) = (optimum.theta[index], uncertainty.quantile * uncertainty.standard_error);
        let is_drift = index == problem.layout.drift();
        let size =
            if is_drift { problem.typical(&optimum.theta)[index].max(estimate.abs()) } else { estimate };
        if uncertainty.standard_error > WELL_DETERMINED * size || optimum.at_bound.contains(&index) {
            Profile { problem, optimum, fixed: &fixed, index, uncertainty }.interval()
        } else if is_drift {
            Interval { low: Some(estimate - reach), high: Some(estimate + reach) }
        } else {
            let factor = (reach / estimate).exp();
            Interval { low: Some(estimate / factor), high: Some(estimate * factor) }
        }
    };
    let intervals: Vec<Interval> = free.par_iter().zip(&uncertainties).map(interval).collect();
    problem.settings.check_interrupt()?;
    for ((&index, uncertainty), interval) in free.iter().zip(uncertainties).zip(intervals) {
        parameters[index].standard_error =
            Some(uncertainty.standard_error).filter(|x| x.is_finite() && !interval.is_open());
        parameters[index].interval = Some(interval);
    }
    Ok(())
}

/// A warning for each parameter that the data do not settle.
pub(crate) fn weak_identification(parameters: &[Parameter]) -> impl Iterator<Item = String> {
    parameters.iter().filter_map(|parameter| {
        let reason = match parameter.interval.map(|x| [x.low, x.high])? {
            [None, None] => "the data set no limit on it",
            [_, None] => "the data set no upper limit on it",
            [None, _] => "the data set no lower limit on it",
            [Some(low), Some(high)] if low > 0.0 && high > WEAK * low => {
                "its interval spans more than a factor of 10"
            }
            _ => return None,
        };
        Some(format!("{} is weakly identified: {reason}.", parameter.name))
    })
}
