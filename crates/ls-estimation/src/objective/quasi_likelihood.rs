//! Minus the Gaussian log-likelihood of the one-step errors.

use periodic_kalman::{Likelihood, Loss};

use super::{Effort, LOSS_SCALE, Objective, Scores, gaussian};
use crate::error::Error;
use crate::parameters::Family;

pub(crate) struct QuasiLikelihood<'a>(pub &'a Family<'a>);

impl QuasiLikelihood<'_> {
    /// The values are measured in their spread, so that the loss does not depend on their unit.
    fn loss_of(&self, sums: &Likelihood) -> f64 {
        LOSS_SCALE * (-sums.log_likelihood / sums.observations as f64 - self.0.centred.spread.ln())
    }
}

impl Objective for QuasiLikelihood<'_> {
    fn family(&self) -> &Family<'_> {
        self.0
    }

    fn loss(&self, theta: &[f64]) -> Result<f64, Error> {
        // At irregular times the gradient has the fast path.
        if self.0.times.is_some() {
            return Ok(self.gradient(theta, Effort::Rough)?.0);
        }
        Ok(self.loss_of(&gaussian::likelihood(self.0, &self.0.natural(theta))?))
    }

    fn gradient(&self, theta: &[f64], effort: Effort) -> Result<(f64, Vec<f64>), Error> {
        let (sums, mut gradient) = gaussian::gradient(self.0, theta, Loss::NegativeLogLikelihood, effort)?;
        gradient.iter_mut().for_each(|entry| *entry *= LOSS_SCALE / sums.observations as f64);
        Ok((self.loss_of(&sums), gradient))
    }

    fn scores(&self, theta: &[f64], free: &[usize]) -> Result<Scores, Error> {
        gaussian::scores(self.0, theta, free, |theta| gaussian::filter(self.0, theta))
    }
}
