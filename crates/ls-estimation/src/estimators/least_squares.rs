//! The estimator of arXiv 1912.10083: least squares about the sample periodic mean.

use super::assemble::Estimates;
use super::fit::Fit;
use super::nested_fits::NestedFits;
use super::settings::Estimator;
use crate::error::{Error, require};
use crate::job::Job;
use crate::objective::likelihood;
use crate::parameters::{Mean, ParameterId, Problem};
use crate::sample::Sample;
use crate::stats::mean;
use crate::warning::Warning;

/// The factor by which the model's standard deviation may miss the data's, before it is matched to them.
const MISMATCH: f64 = 1.25;

pub(super) fn fit(settings: &Estimator, sample: &Sample<'_>, job: &Job<'_>) -> Result<Fit, Error> {
    require!(
        settings.mean_source(sample) == Mean::Sample,
        "least squares uses the sample mean; use qml for the model's"
    );
    require!(
        sample.errors.is_none() && settings.driver != semilevy_process::DriverKind::Brownian,
        "least squares cannot see the size of a variance, so error bars and a Brownian driver need qml"
    );
    let problem = settings.problem(sample.borrowed())?;
    require!(
        settings.fixed_value(&ParameterId::NoiseVariance).is_none_or(|variance| variance == 0.0),
        "least squares cannot see the size of a variance, so use qml to hold noise_variance fixed"
    );
    let mut optimum = NestedFits::new(settings, sample, job).optimum(&problem)?;
    let factor = variance_factor(&problem, &optimum.theta)?;
    let own = problem.spec.write(&mut optimum.theta);
    *own.scale *= factor.sqrt();
    *own.noise *= factor;

    let mut estimates = Estimates::new(settings, &problem, optimum);
    if problem.spec.sees_only_ratios() && problem.spec.partition().pieces() > 1 {
        estimates.warnings.push(Warning::OnlyRatios { total: settings.assumed_total_rate() });
    }
    estimates.into_fit()
}

/// The factor on the variances of the shocks and the noise, which changes no prediction.
///
/// It makes the variances of the predictions right on average. But least squares often gives a piece far too low a rate,
/// and that piece's errors would then inflate the whole model. In that case it matches the spread of the data instead.
fn variance_factor(problem: &Problem<'_>, theta: &[f64]) -> Result<f64, Error> {
    let sums = likelihood(problem, theta)?;
    let by_errors = sums.standardized_sse / sums.observations as f64;
    let sampled = problem.spec.sampled(theta, &problem.schedule)?;
    let signal = mean((0..problem.schedule.slots()).flat_map(|slot| sampled.autocovariances(slot).next()));
    let by_spread = problem.centred.spread.powi(2) / (signal + problem.spec.read(theta).noise);
    let is_inflated = problem.spec.fine_partition().pieces() > 1 && by_errors > MISMATCH.powi(2) * by_spread;
    Ok(if is_inflated { by_spread } else { by_errors })
}
