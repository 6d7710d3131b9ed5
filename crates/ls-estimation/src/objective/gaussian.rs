//! The Kalman filter for a family: its sums, their gradient and its scores.

use std::f64::consts::SQRT_2;

use carma_statespace::Sampled;
use faer::Mat;
use periodic_kalman::{Filtered, Likelihood, Loss, System};

use super::{Effort, Scores, modal};
use crate::error::Error;
use crate::parameters::{Family, Mean, ProcessGradient};

/// The relative step of central differences. It is near the cube root of rounding, where their error is least.
const STEP: f64 = 1e-5;

/// The relative width of a spectral peak under which that step shrinks in proportion.
const SHARP_WIDTH: f64 = 0.05;

/// A parameter near 0 is stepped as if it had this share of its typical size.
const LEAST_SIZE: f64 = 0.01;

fn system(family: &Family<'_>, natural: &[f64]) -> Result<(Sampled, System), Error> {
    let sampled = family.sampled(natural)?;
    let means =
        if family.form.mean == Mean::Model { sampled.means() } else { &family.centred.seasonal.scheduled };
    let mut system = System::from_sampled_with(
        &sampled,
        means,
        natural[family.form.layout.noise()],
        family.form.noise_law,
    )?;
    if let Some(errors) = &family.sample.errors {
        system = system.with_errors(errors)?;
    }
    Ok((sampled, system))
}

/// The predictions of the values themselves, regressors included, at the search vector θ.
pub(super) fn filter(family: &Family<'_>, theta: &[f64]) -> Result<Filtered, Error> {
    let natural = family.natural(theta);
    let residuals = family.residuals(&natural);
    let mut filtered = system(family, &natural)?.1.filter(&residuals)?;
    for ((prediction, value), residual) in
        filtered.predictions.iter_mut().zip(family.sample.values.iter()).zip(residuals.iter())
    {
        *prediction += value - residual;
    }
    Ok(filtered)
}

pub(crate) fn likelihood(family: &Family<'_>, natural: &[f64]) -> Result<Likelihood, Error> {
    Ok(system(family, natural)?.1.likelihood(&family.residuals(natural))?)
}

/// The filter's sums, and the gradient in the search vector θ of one of its losses.
pub(super) fn gradient(
    family: &Family<'_>,
    theta: &[f64],
    loss: Loss,
    effort: Effort,
) -> Result<(Likelihood, Vec<f64>), Error> {
    let natural = family.natural(theta);
    let fast =
        if loss == Loss::NegativeLogLikelihood { modal::gradient(family, &natural, effort)? } else { None };
    let (sums, mut gradient) = fast.map_or_else(|| by_system(family, &natural, loss), Ok)?;
    family.level.inspect(|level| level.pull_back(&family.form, &natural, &mut gradient));
    Ok((sums, gradient))
}

fn by_system(family: &Family<'_>, natural: &[f64], loss: Loss) -> Result<(Likelihood, Vec<f64>), Error> {
    let layout = family.form.layout;
    let (sampled, system) = system(family, natural)?;
    let residuals = family.residuals(natural);
    let mut in_system = system.gradient(&residuals, loss)?;
    if family.form.mean == Mean::Sample {
        in_system.means.fill(0.0);
    }
    let outer = sampled.pull_back((&in_system).into())?;
    let (ar, ma, mean_rates, variance_rates) =
        (&outer.ar, &outer.ma, &outer.mean_rates, &outer.variance_rates);
    let mut gradient =
        family.form.pull_back(natural, &ProcessGradient { ar, ma, mean_rates, variance_rates });
    gradient[layout.noise()] = in_system.noise_variances.iter().sum();

    // The loss is quadratic in a regressor's coefficient, so a central difference of any width is exact.
    for (index, column) in layout.coefficients().zip(&family.centred.regressors) {
        let moved = |by: f64| {
            let residuals: Vec<f64> =
                residuals.iter().zip(&column.deviations).map(|(y, x)| y - by * x).collect();
            system.likelihood(&residuals).map(|sums| loss.of(&sums))
        };
        gradient[index] = (moved(column.typical)? - moved(-column.typical)?) / (2.0 * column.typical);
    }
    Ok((in_system.likelihood, gradient))
}

/// The scores of Gaussian errors whose means Ŷ and variances Δ come from `predict`, by central differences.
pub(super) fn scores(
    family: &Family<'_>,
    theta: &[f64],
    free: &[usize],
    predict: impl Fn(&[f64]) -> Result<Filtered, Error>,
) -> Result<Scores, Error> {
    let centre = predict(theta)?;
    let errors = centre.standardized_innovations(&family.sample.values);
    let typical = family.typical(theta);
    // A sharp oscillation loses its phase under far smaller changes of a(z).
    let sharpness = family
        .sharp_peaks(theta)
        .into_iter()
        .flatten()
        .fold(1.0, |least, width| f64::min(least, width / SHARP_WIDTH));

    // Each value has two rows: dŶ/√Δ, which meets e, and dΔ/(Δ√2), which meets (e² - 1)/√2.
    let mut jacobian = Mat::<f64>::zeros(2 * errors.len(), free.len());
    let mut per_value = Mat::zeros(errors.len(), free.len());
    for (column, &index) in free.iter().enumerate() {
        let step = STEP
            * theta[index].abs().max(if family.is_signed(index) { 1.0 } else { LEAST_SIZE } * typical[index]);
        let step = if family.form.layout.ar().contains(&index) { sharpness * step } else { step };
        // At the edge of the parameter space the difference is one-sided.
        let moved = |by: f64| {
            let mut theta = theta.to_vec();
            theta[index] += by;
            predict(&theta).map_or_else(|_| (0.0, centre.clone()), |filtered| (by, filtered))
        };
        let ((above, up), (below, down)) = (moved(step), moved(-step));
        let width = (above - below).max(step);
        for (n, error) in errors.iter().enumerate().filter(|(_, error)| !error.is_nan()) {
            let in_mean = (up.predictions[n] - down.predictions[n]) / width / centre.variances[n].sqrt();
            let in_variance = (up.variances[n] - down.variances[n]) / width / centre.variances[n];
            jacobian[(2 * n, column)] = in_mean;
            jacobian[(2 * n + 1, column)] = in_variance / SQRT_2;
            per_value[(n, column)] = in_mean * error + in_variance * (error * error - 1.0) / 2.0;
        }
    }
    Ok(Scores { per_value, information: jacobian.transpose() * &jacobian })
}
