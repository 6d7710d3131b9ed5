//! Minimising a forecast loss, no further than matters.

use ls_estimation::dual::Dual;
use ls_estimation::{Estimator, Fit, Minimizer, Minimum};

use crate::{Error, Result};

/// A gradient this small ends the search. The objectives have curvatures near 1.
const FLAT: f64 = 1e-6;
/// This bounds the time on wild data, where the loss has corners and never gets flat.
const MAX_EVALUATIONS: usize = 300;
/// A resumed search ends when QLIKE summed over all slots has this much left to fall. An estimate that is one standard
/// error off loses fifty times as much.
const LEAST_GAIN: f64 = 0.01;

/// Where the searches of a model's last fit ended. The next fit resumes them in the same order.
#[derive(Default)]
pub(crate) struct Searches {
    minima: Vec<Minimum>,
    /// How many of them the current fit has made.
    made: usize,
    fit: Option<Fit>,
}

impl Searches {
    /// Begins another fit of the same model.
    pub(crate) fn again(&mut self) -> &mut Self {
        self.made = 0;
        self
    }

    /// The best point found. `objective` returns summed QLIKE times `weight`, and fills in the gradient.
    pub(crate) fn minimize(
        &mut self,
        start: &[f64],
        bounds: &[(f64, f64)],
        weight: f64,
        objective: impl Fn(&[f64], &mut [f64]) -> f64,
    ) -> Result<Vec<f64>> {
        let minimizer = Minimizer::new().max_evaluations(MAX_EVALUATIONS).gradient_tolerance(FLAT);
        if let Some(last) = self.minima.get_mut(self.made) {
            *last = minimizer.resume(last, LEAST_GAIN * weight, bounds, objective).map_err(Error::model)?;
        } else {
            self.minima.push(minimizer.minimize(start, bounds, objective).map_err(Error::model)?);
        }
        self.made += 1;
        Ok(self.minima[self.made - 1].point.clone())
    }

    /// The same for a `loss` that carries its own gradient. The `weight` on it should bring its curvature near 1.
    pub(crate) fn minimize_exactly<const N: usize>(
        &mut self,
        start: [f64; N],
        bounds: [(f64, f64); N],
        weight: f64,
        loss: impl Fn([Dual<N>; N]) -> Dual<N>,
    ) -> Result<[f64; N]> {
        let point = self.minimize(&start, &bounds, weight, |point, gradient| {
            let loss = loss(Dual::variables(point)) * weight;
            gradient.copy_from_slice(loss.gradient());
            loss.value
        })?;
        Ok(std::array::from_fn(|i| point[i]))
    }

    /// Fits a CARMA model.
    pub(crate) fn estimate(&mut self, estimator: Estimator, values: &[f64]) -> Result<Fit> {
        let estimator = self.fit.iter().fold(estimator, Estimator::resume);
        Ok(self.fit.insert(estimator.fit(values).map_err(Error::model)?).clone())
    }
}
