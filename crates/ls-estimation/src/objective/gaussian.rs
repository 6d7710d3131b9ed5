//! The Kalman filter at θ: its sums, their gradient and its scores.

use std::f64::consts::SQRT_2;

use carma_statespace::Sampled;
use faer::Mat;
use periodic_kalman::{Filtered, Likelihood, Loss, System};

use super::Scores;
use crate::error::Error;
use crate::parameters::{Family, Mean};

/// The relative step of central differences. It is near the cube root of rounding, where their error is least.
const STEP: f64 = 1e-5;

/// A parameter near 0 is stepped as if it had this share of its typical size.
const LEAST_SIZE: f64 = 0.01;

fn system(family: &Family<'_>, theta: &[f64]) -> Result<(Sampled, System), Error> {
    let sampled = family.sampled(theta)?;
    let means =
        if family.form.mean == Mean::Model { sampled.means() } else { &family.centred.scheduled_mean };
    let system = System::from_sampled(&sampled, means, theta[family.form.layout.noise()])?;
    Ok((sampled, system))
}

pub(super) fn filter(family: &Family<'_>, theta: &[f64]) -> Result<Filtered, Error> {
    Ok(system(family, theta)?.1.filter(family.values)?)
}

pub(crate) fn likelihood(family: &Family<'_>, theta: &[f64]) -> Result<Likelihood, Error> {
    Ok(system(family, theta)?.1.likelihood(family.values)?)
}

/// The filter's sums, and the gradient in θ of one of its losses.
pub(super) fn gradient(
    family: &Family<'_>,
    theta: &[f64],
    loss: Loss,
) -> Result<(Likelihood, Vec<f64>), Error> {
    let (sampled, system) = system(family, theta)?;
    let mut in_system = system.gradient(family.values, loss)?;
    if family.form.mean == Mean::Sample {
        in_system.means.fill(0.0);
    }
    let mut gradient = family.form.pull_back(theta, &sampled.pull_back((&in_system).into())?);
    gradient[family.form.layout.noise()] = in_system.noise_variances.iter().sum();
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
    let errors = centre.standardized_innovations(family.values);
    let typical = family.typical(theta);

    // Each value has two rows: dŶ/√Δ, which meets e, and dΔ/(Δ√2), which meets (e² - 1)/√2.
    let mut jacobian = Mat::<f64>::zeros(2 * errors.len(), free.len());
    let mut per_value = Mat::zeros(errors.len(), free.len());
    for (column, &index) in free.iter().enumerate() {
        let step = STEP * theta[index].abs().max(LEAST_SIZE * typical[index]);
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
