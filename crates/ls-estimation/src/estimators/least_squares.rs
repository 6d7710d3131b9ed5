//! The estimator of arXiv 1912.10083: least squares about the sample periodic mean.

use super::assemble::Estimates;
use super::fit::Fit;
use super::settings::Estimator;
use crate::error::{Error, require};
use crate::job::Job;
use crate::objective::{SumOfSquares, likelihood};
use crate::parameters::{Mean, ParameterId};
use crate::sample::Sample;
use crate::search::Search;
use crate::warning::Warning;

pub(super) fn fit(settings: &Estimator, sample: &Sample<'_>, job: &Job<'_>) -> Result<Fit, Error> {
    require!(
        settings.mean_source() == Mean::Sample,
        "least squares uses the sample mean; use qml for the model's"
    );
    let family = settings.family(sample)?;
    require!(
        settings.fixed_value(&ParameterId::NoiseVariance).is_none_or(|variance| variance == 0.0),
        "least squares cannot see the size of a variance, so use qml to hold noise_variance fixed"
    );
    let mut optimum = Search { objective: &SumOfSquares::new(&family), job }.run(settings.start.as_ref())?;

    // Scaling the shocks and the noise changes no prediction, but makes their variances right on average.
    let layout = family.form.layout;
    let sums = likelihood(&family, &optimum.theta)?;
    let factor = sums.standardized_sse / sums.observations as f64;
    optimum.theta[layout.scale()] *= factor.sqrt();
    optimum.theta[layout.noise()] *= factor;

    let mut estimates = Estimates::new(settings, &family, optimum);
    if family.form.sees_only_ratios() && layout.pieces > 1 {
        estimates.warnings.push(Warning::OnlyRatios { total: settings.assumed_total_rate() });
    }
    estimates.into_fit()
}
