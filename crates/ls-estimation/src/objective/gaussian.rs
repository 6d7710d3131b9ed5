//! The Kalman filter for a problem: its sums, their gradient and its scores.

use std::f64::consts::SQRT_2;

use carma_statespace::Sampled;
use faer::Mat;
use periodic_kalman::{Filtered, Likelihood, Loss, System};

use super::Scores;
use crate::error::Error;
use crate::parameters::{Mean, ParameterId, Problem, ProcessGradient};

/// The relative step of central differences. It is near the cube root of rounding, where their error is least.
const STEP: f64 = 1e-5;

/// The relative width of a spectral peak under which that step shrinks in proportion.
const SHARP_WIDTH: f64 = 0.05;

/// A parameter near 0 is stepped as if it had this share of its typical size.
const LEAST_SIZE: f64 = 0.01;

fn system(problem: &Problem<'_>, natural: &[f64]) -> Result<(Sampled, System), Error> {
    let sampled = problem.spec.sampled(natural, &problem.schedule)?;
    let means =
        if problem.spec.mean == Mean::Model { sampled.means() } else { &problem.centred.seasonal.scheduled };
    let mut system = System::from_sampled_with(
        &sampled,
        means,
        problem.spec.read(natural).noise,
        problem.spec.blocks.noise.law,
    )?;
    if let Some(errors) = &problem.sample.errors {
        system = system.with_errors(errors)?;
    }
    Ok((sampled, system))
}

/// The predictions of the values themselves, regressors included, at the search vector θ.
pub(super) fn filter(problem: &Problem<'_>, theta: &[f64]) -> Result<Filtered, Error> {
    let natural = problem.natural(theta);
    let residuals = problem.residuals(&natural);
    let mut filtered = system(problem, &natural)?.1.filter(&residuals)?;
    for ((prediction, value), residual) in
        filtered.predictions.iter_mut().zip(problem.sample.values.iter()).zip(residuals.iter())
    {
        *prediction += value - residual;
    }
    Ok(filtered)
}

pub(crate) fn likelihood(problem: &Problem<'_>, natural: &[f64]) -> Result<Likelihood, Error> {
    Ok(system(problem, natural)?.1.likelihood(&problem.residuals(natural))?)
}

/// The filter's sums, and the gradient in the `natural` parameters of one of its losses.
pub(super) fn gradient(
    problem: &Problem<'_>,
    natural: &[f64],
    loss: Loss,
) -> Result<(Likelihood, Vec<f64>), Error> {
    let (sampled, system) = system(problem, natural)?;
    let residuals = problem.residuals(natural);
    let mut in_system = system.gradient(&residuals, loss)?;
    if problem.spec.mean == Mean::Sample {
        in_system.means.fill(0.0);
    }
    let outer = sampled.pull_back((&in_system).into())?;
    let (ar, ma, mean_rates, variance_rates) =
        (&outer.ar, &outer.ma, &outer.mean_rates, &outer.variance_rates);
    let mut gradient =
        problem.spec.pull_back(natural, &ProcessGradient { ar, ma, mean_rates, variance_rates });
    let inner = problem.spec.write(&mut gradient);
    *inner.noise = in_system.noise_variances.iter().sum();

    // The loss is quadratic in a regressor's coefficient, so a central difference of any width is exact.
    for (entry, column) in inner.coefficients.iter_mut().zip(&problem.centred.regressors) {
        let moved = |by: f64| {
            let residuals: Vec<f64> =
                residuals.iter().zip(&column.deviations).map(|(y, x)| y - by * x).collect();
            system.likelihood(&residuals).map(|sums| loss.of(&sums))
        };
        *entry = (moved(column.typical)? - moved(-column.typical)?) / (2.0 * column.typical);
    }
    Ok((in_system.likelihood, gradient))
}

/// The scores of Gaussian errors whose means Ŷ and variances Δ come from `predict`, by central differences.
pub(super) fn scores(
    problem: &Problem<'_>,
    theta: &[f64],
    free: &[usize],
    predict: impl Fn(&[f64]) -> Result<Filtered, Error>,
) -> Result<Scores, Error> {
    let centre = predict(theta)?;
    let errors = centre.standardized_innovations(&problem.sample.values);
    let typical = problem.typical(theta);
    // A sharp oscillation loses its phase under far smaller changes of a(z).
    let sharpness = problem.sharpest_peak(theta).map_or(1.0, |width| f64::min(1.0, width / SHARP_WIDTH));

    // Each value has two rows: dŶ/√Δ, which meets e, and dΔ/(Δ√2), which meets (e² - 1)/√2.
    let mut jacobian = Mat::<f64>::zeros(2 * errors.len(), free.len());
    let mut per_value = Mat::zeros(errors.len(), free.len());
    for (column, &index) in free.iter().enumerate() {
        let step = STEP
            * theta[index]
                .abs()
                .max(if problem.is_signed(index) { 1.0 } else { LEAST_SIZE } * typical[index]);
        let step = if matches!(problem.spec.entries[index].id, ParameterId::Ar(_)) {
            sharpness * step
        } else {
            step
        };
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
