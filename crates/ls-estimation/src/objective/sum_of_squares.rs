//! The logarithm of the sum of squared one-step errors.
//!
//! That is minus the Gaussian log-likelihood of errors that all have the same, fitted variance.

use periodic_kalman::Loss;

use super::shortcut::Shortcut;
use super::{Effort, LOSS_SCALE, Objective, Scores, gaussian};
use crate::error::Error;
use crate::parameters::{Family, RateScale};

pub(crate) struct SumOfSquares<'a> {
    family: &'a Family<'a>,
    shortcut: Option<Shortcut>,
}

impl<'a> SumOfSquares<'a> {
    pub fn new(family: &'a Family<'a>) -> Self {
        Self { family, shortcut: Shortcut::new(family) }
    }

    fn by_shortcut(&self, theta: &[f64], effort: Effort) -> Option<(f64, Vec<f64>)> {
        self.shortcut.as_ref()?.sse(theta, effort)
    }

    fn loss_of(&self, sse: f64) -> f64 {
        let centred = &self.family.centred;
        LOSS_SCALE / 2.0 * (sse / (centred.present as f64 * centred.spread.powi(2))).ln()
    }
}

impl Objective for SumOfSquares<'_> {
    fn family(&self) -> &Family<'_> {
        self.family
    }

    fn loss(&self, theta: &[f64]) -> Result<f64, Error> {
        Ok(self.loss_of(match self.by_shortcut(theta, Effort::Rough) {
            Some((sse, _)) => sse,
            None => gaussian::likelihood(self.family, theta)?.sse,
        }))
    }

    fn gradient(&self, theta: &[f64], effort: Effort) -> Result<(f64, Vec<f64>), Error> {
        let by_filter =
            || gaussian::gradient(self.family, theta, Loss::SumOfSquares, effort).map(|(x, y)| (x.sse, y));
        let (sse, mut gradient) = self.by_shortcut(theta, effort).map_or_else(by_filter, Ok)?;
        gradient.iter_mut().for_each(|entry| *entry *= LOSS_SCALE / 2.0 / sse);
        Ok((self.loss_of(sse), gradient))
    }

    fn scores(&self, theta: &[f64], free: &[usize]) -> Result<Scores, Error> {
        let variance = gaussian::likelihood(self.family, theta)?.sse / self.family.centred.present as f64;
        gaussian::scores(self.family, theta, free, |theta| {
            let mut filtered = gaussian::filter(self.family, theta)?;
            filtered.variances.fill(variance);
            Ok(filtered)
        })
    }

    fn rate_scale(&self) -> RateScale {
        RateScale::Gains
    }

    fn is_cheap(&self) -> bool {
        self.shortcut.is_some()
    }
}
