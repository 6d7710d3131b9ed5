//! The restricted likelihood of any model about the sample's mean, for intervals and for the posterior.

use std::sync::Arc;

use carma_statespace::Sampling;
use periodic_kalman::internal::{IntegratedMean, modal_restricted};
use sslcarma_linalg::dense::add_scaled;

use super::restricted::RestrictedLikelihood;
use super::route::restricted;
use super::{Effort, LOSS_SCALE, Objective, Scores};
use crate::error::Error;
use crate::parameters::{Problem, ProcessGradient};

/// The relative error that the modal gradient may have. The likelihood itself keeps far more digits.
const TOLERANCE: f64 = 0.01;

pub(crate) struct Integrated<'a> {
    /// The problem whose coordinates a search uses.
    problem: Arc<Problem<'a>>,
    /// The likelihood of its restricted twin, which has the same θ.
    exact: RestrictedLikelihood<'a>,
    /// The times, if the modal filter suits the model.
    times: Option<Vec<f64>>,
    /// The entries of θ whose regressors the twin holds at 0, though they are to move.
    moving: Vec<usize>,
}

/// The restricted likelihood at one θ.
pub(crate) struct Evaluation {
    pub log_likelihood: f64,
    /// The gradient of minus that.
    pub gradient: Vec<f64>,
    /// The terms of the seasonal mean, about the mean of the values, and then the integrated regressors.
    pub mean: IntegratedMean,
}

impl<'a> Integrated<'a> {
    pub fn new(problem: &Arc<Problem<'a>>, twin: &Arc<Problem<'a>>, moving: Vec<usize>) -> Self {
        let Problem { spec, sample, .. } = &**twin;
        let is_modal = spec.blocks.components.is_empty()
            && sample.bands.is_none()
            && spec.fine_partition().pieces() == 1
            && spec.sampling == Sampling::Point;
        let times = is_modal.then(|| sample.times_or_steps(spec.step).into_owned());
        Self { problem: problem.clone(), exact: restricted(twin), times, moving }
    }

    /// Whether it takes the modal filter, which is some thirty times as quick as the general route.
    pub fn is_quick(&self) -> bool {
        self.times.is_some()
    }

    /// The place among the estimates of the mean of this entry of θ, if it is integrated out.
    pub fn place(&self, index: usize) -> Option<usize> {
        let Problem { spec, columns, .. } = &*self.exact.problem;
        let from_here = spec.entries[index..].iter().filter(|entry| entry.is_integrated).count();
        spec.entries[index].is_integrated.then(|| columns.len() - 1 - from_here)
    }

    pub fn evaluate(&self, theta: &[f64]) -> Result<Evaluation, Error> {
        let twin @ Problem { spec, sample, centred, .. } = &*self.exact.problem;
        if self.moving.is_empty() {
            return self.of_columns(theta, &twin.columns);
        }
        let indices: Vec<usize> = (0..theta.len()).collect();
        let regressors =
            spec.read(&indices).coefficients.iter().zip(&sample.regressors).zip(&centred.regressors);
        let moving = regressors.filter(|((index, _), _)| self.moving.contains(index));
        let mut columns = twin.columns.clone();
        moving.clone().for_each(|((&index, (_, x)), _)| add_scaled(&mut columns[0], -theta[index], x));
        let mut found = self.of_columns(theta, &columns)?;
        // The loss is quadratic in a coefficient, so a central difference of any width is exact.
        for ((&index, (_, x)), column) in moving {
            let moved = |by: f64| {
                let mut columns = columns.clone();
                add_scaled(&mut columns[0], -by, x);
                self.of_columns(theta, &columns).map(|moved| moved.log_likelihood)
            };
            found.gradient[index] =
                (moved(-column.typical)? - moved(column.typical)?) / (2.0 * column.typical);
        }
        Ok(found)
    }

    fn of_columns(&self, theta: &[f64], columns: &[Vec<f64>]) -> Result<Evaluation, Error> {
        if let Some(found) = self.by_modes(theta, columns) {
            return Ok(found);
        }
        let (found, gradient) = self.exact.evaluate_columns(theta, columns)?;
        let mean = IntegratedMean { coefficients: found.coefficients, covariance: found.covariance };
        Ok(Evaluation { log_likelihood: found.log_likelihood, gradient, mean })
    }

    fn by_modes(&self, theta: &[f64], columns: &[Vec<f64>]) -> Option<Evaluation> {
        let (Problem { spec, sample, .. }, times) = (&*self.exact.problem, self.times.as_deref()?);
        let (common, errors) = (spec.read(theta).noise, sample.errors.as_deref());
        let noise = |n: usize| common + errors.map_or(0.0, |x| x[n] * x[n]);
        let (carma, rate) = (spec.carma(theta).ok()?, spec.driver_moments(theta).1[0]);
        let (modal, mean) =
            modal_restricted(&carma, rate, times, (&columns[0], &columns[1..]), noise, TOLERANCE)?;
        let (mean_rates, variance_rates) = (&[0.0], &[modal.variance_rate]);
        let mut gradient = spec
            .pull_back(theta, &ProcessGradient { ar: &modal.ar, ma: &modal.ma, mean_rates, variance_rates });
        *spec.write(&mut gradient).noise = modal.noise_variance;
        Some(Evaluation { log_likelihood: modal.likelihood.log_likelihood, gradient, mean })
    }
}

impl Objective for Integrated<'_> {
    fn problem(&self) -> &Problem<'_> {
        &self.problem
    }

    fn loss(&self, theta: &[f64]) -> Result<f64, Error> {
        Ok(self.gradient(theta, Effort::Full)?.0)
    }

    fn gradient(&self, theta: &[f64], _: Effort) -> Result<(f64, Vec<f64>), Error> {
        let (Evaluation { log_likelihood, mut gradient, mean }, centred) =
            (self.evaluate(theta)?, &self.problem.centred);
        let (present, freedom) = (centred.present as f64, (centred.present - mean.coefficients.len()) as f64);
        gradient.iter_mut().for_each(|entry| *entry *= LOSS_SCALE / present);
        Ok((LOSS_SCALE * (-log_likelihood - freedom * centred.spread.ln()) / present, gradient))
    }

    fn scores(&self, theta: &[f64], free: &[usize]) -> Result<Scores, Error> {
        self.exact.scores(theta, free)
    }
}

#[cfg(test)]
mod tests {
    use carma_statespace::Model;

    use super::*;
    use crate::{Estimator, Method, Sample};

    #[test]
    fn the_modal_route_matches_the_general_one() {
        let mut values = Model::paper().simulate(6, 1).unwrap();
        values[7] = f64::NAN;
        let list = |entry: fn(f64) -> f64| (1..=values.len()).map(|n| entry(n as f64)).collect::<Vec<_>>();
        let sample =
            Sample::new(&values).with_times(list(|n| n + 0.4 * n.sin())).with_errors(list(|n| 1.5 + n.cos()));
        let sample = sample.with_regressor("t", list(|n| n)).with_regressor("x", list(|n| (n * n).sin()));
        for (ar, ma) in [(&[0.2][..], &[][..]), (&[3.0, 0.5], &[2.0]), (&[1.3, 2.3, 2.0], &[0.5])] {
            let settings = Estimator::new(Method::QuasiLikelihood).order(ar.len(), ma.len()).noise(true);
            let twin = settings.components(&[]).problem(sample.borrowed()).unwrap();
            let theta = [ar, ma, &[40.0, 1.0, 0.0, 3.0, 0.0, 0.0]].concat();
            let quick = Integrated::new(&twin, &twin, Vec::new()).by_modes(&theta, &twin.columns).unwrap();
            let (exact, gradient) = restricted(&twin).evaluate(&theta).unwrap();
            let own =
                [vec![quick.log_likelihood], quick.gradient, quick.mean.coefficients, quick.mean.covariance];
            let general = [vec![exact.log_likelihood], gradient, exact.coefficients, exact.covariance];
            for (x, y) in own.concat().into_iter().zip(general.concat()) {
                assert!((x - y).abs() <= 1e-7 * y.abs(), "{x} is not {y} for {ar:?}");
            }
        }
    }
}
