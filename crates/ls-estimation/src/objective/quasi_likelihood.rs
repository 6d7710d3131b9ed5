//! Minus the Gaussian log-likelihood of the one-step errors.

use std::sync::Arc;

use periodic_kalman::{Likelihood, Loss};

use super::{Effort, LOSS_SCALE, Objective, Scores, gaussian, modal};
use crate::error::Error;
use crate::parameters::Problem;

pub(super) struct QuasiLikelihood<'a> {
    pub problem: Arc<Problem<'a>>,
    pub is_modal: bool,
}

impl QuasiLikelihood<'_> {
    /// The values are measured in their spread, so that the loss does not depend on their unit.
    fn loss_of(&self, sums: &Likelihood) -> f64 {
        LOSS_SCALE * (-sums.log_likelihood / sums.observations as f64 - self.problem.centred.spread.ln())
    }
}

impl Objective for QuasiLikelihood<'_> {
    fn problem(&self) -> &Problem<'_> {
        &self.problem
    }

    fn loss(&self, theta: &[f64]) -> Result<f64, Error> {
        // The modal gradient is far quicker than the Kalman filter's likelihood alone.
        if self.is_modal {
            return Ok(self.gradient(theta, Effort::Rough)?.0);
        }
        Ok(self.loss_of(&gaussian::likelihood(&self.problem, &self.problem.natural(theta))?))
    }

    fn gradient(&self, theta: &[f64], effort: Effort) -> Result<(f64, Vec<f64>), Error> {
        let (problem, natural) = (&*self.problem, self.problem.natural(theta));
        let fast = if self.is_modal { modal::gradient(problem, &natural, effort)? } else { None };
        let (sums, mut gradient) =
            fast.map_or_else(|| gaussian::gradient(problem, &natural, Loss::NegativeLogLikelihood), Ok)?;
        problem.level.inspect(|level| level.pull_back(&problem.spec, &natural, &mut gradient));
        gradient.iter_mut().for_each(|entry| *entry *= LOSS_SCALE / sums.observations as f64);
        Ok((self.loss_of(&sums), gradient))
    }

    fn scores(&self, theta: &[f64], free: &[usize]) -> Result<Scores, Error> {
        gaussian::scores(&self.problem, theta, free, |theta| gaussian::filter(&self.problem, theta))
    }
}
