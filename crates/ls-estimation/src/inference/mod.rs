//! Standard errors and 95% intervals, for any objective.
//!
//! A well-determined parameter gets a Wald interval from the `sandwich` covariance, on the log scale if it is
//! positive. For the others a quadratic is a poor picture of the likelihood, so `profile` follows the
//! likelihood itself, and leaves an end open if it never falls far enough.

mod profile;
mod sandwich;

use rayon::prelude::*;

use crate::error::Error;
use crate::parameters::{Interval, Parameter};
use crate::search::{Optimum, Search};
use profile::Profile;
use sandwich::Uncertainty;
pub(crate) use sandwich::{Sandwich, long_run_product};

/// The largest relative standard error at which a Wald interval is trusted.
const WELL_DETERMINED: f64 = 0.2;

/// Fills in the uncertainty of every estimated parameter. `parameters` has one for each entry of θ.
pub(crate) fn add_intervals(
    search: Search<'_>,
    optimum: &Optimum,
    parameters: &mut [Parameter],
) -> Result<(), Error> {
    let family = search.objective.family();
    let layout = family.form.layout;
    let mut fixed = family.form.fixed.clone();
    if family.form.sees_only_ratios() {
        fixed[layout.scale()] = Some(optimum.theta[layout.scale()]);
    }
    let free: Vec<usize> = (0..fixed.len()).filter(|&index| fixed[index].is_none()).collect();
    if free.is_empty() {
        return Ok(());
    }
    let uncertainties = Sandwich::new(search.objective, &optimum.theta, &free)?.uncertainties();

    let interval = |(&index, uncertainty): (&usize, &Uncertainty)| {
        let estimate = optimum.theta[index];
        let reach = uncertainty.quantile * uncertainty.standard_error;
        let is_drift = index == layout.drift();
        let size =
            if is_drift { family.typical(&optimum.theta)[index].max(estimate.abs()) } else { estimate };
        if uncertainty.standard_error > WELL_DETERMINED * size || optimum.at_bound.contains(&index) {
            Profile { search, optimum, fixed: &fixed, index, uncertainty }.interval()
        } else if is_drift {
            Interval { low: Some(estimate - reach), high: Some(estimate + reach) }
        } else {
            let factor = (reach / estimate).exp();
            Interval { low: Some(estimate / factor), high: Some(estimate * factor) }
        }
    };
    let intervals: Vec<Interval> = free.par_iter().zip(&uncertainties).map(interval).collect();
    search.job.advance(0)?;
    for ((&index, uncertainty), interval) in free.iter().zip(uncertainties).zip(intervals) {
        parameters[index].standard_error =
            Some(uncertainty.standard_error).filter(|x| x.is_finite() && !interval.is_open());
        parameters[index].interval = Some(interval);
    }
    Ok(())
}
