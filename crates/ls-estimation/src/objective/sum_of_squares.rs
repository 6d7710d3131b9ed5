//! The logarithm of the sum of squared one-step errors.
//!
//! That is minus the Gaussian log-likelihood of errors that all have the same, fitted variance.

use std::sync::Arc;

use periodic_kalman::Loss;

use super::shortcut::Shortcut;
use super::{Effort, LOSS_SCALE, Objective, Optimizer, Scores, gaussian};
use crate::error::Error;
use crate::parameters::Problem;

pub(super) struct SumOfSquares<'a> {
    pub problem: Arc<Problem<'a>>,
    pub shortcut: Option<Shortcut>,
}

impl SumOfSquares<'_> {
    fn by_shortcut(&self, theta: &[f64], effort: Effort) -> Option<(f64, Vec<f64>)> {
        self.shortcut.as_ref()?.sse(&self.problem.spec, theta, effort)
    }

    fn loss_of(&self, sse: f64) -> f64 {
        let centred = &self.problem.centred;
        LOSS_SCALE / 2.0 * (sse / (centred.present as f64 * centred.spread.powi(2))).ln()
    }
}

impl Objective for SumOfSquares<'_> {
    fn problem(&self) -> &Problem<'_> {
        &self.problem
    }

    fn loss(&self, theta: &[f64]) -> Result<f64, Error> {
        Ok(self.loss_of(match self.by_shortcut(theta, Effort::Rough) {
            Some((sse, _)) => sse,
            None => gaussian::likelihood(&self.problem, theta)?.sse,
        }))
    }

    fn gradient(&self, theta: &[f64], effort: Effort) -> Result<(f64, Vec<f64>), Error> {
        let by_filter =
            || gaussian::gradient(&self.problem, theta, Loss::SumOfSquares).map(|(x, y)| (x.sse, y));
        let (sse, mut gradient) = self.by_shortcut(theta, effort).map_or_else(by_filter, Ok)?;
        gradient.iter_mut().for_each(|entry| *entry *= LOSS_SCALE / 2.0 / sse);
        Ok((self.loss_of(sse), gradient))
    }

    fn scores(&self, theta: &[f64], free: &[usize]) -> Result<Scores, Error> {
        let variance = gaussian::likelihood(&self.problem, theta)?.sse / self.problem.centred.present as f64;
        gaussian::scores(&self.problem, theta, free, |theta| {
            let mut filtered = gaussian::filter(&self.problem, theta)?;
            filtered.variances.fill(variance);
            Ok(filtered)
        })
    }

    fn optimizer(&self) -> Optimizer {
        if self.shortcut.is_some() { Optimizer::Bfgs } else { Optimizer::Slsqp }
    }
}
