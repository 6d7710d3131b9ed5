//! The filter over a whole series: its predictions, its likelihood and the gradient.

use sslcarma_linalg::{MAX_SIZE, with_size};

use crate::error::{Error, check_size};
use crate::likelihood::Tally;
use crate::{Gradient, Likelihood, Loss, Prediction, State, System, fast};

/// The most numbers on the tape of one gradient, at the worst: 16 GB.
const MAX_TAPE: usize = 2_000_000_000;

/// The result of [`System::filter`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Filtered {
    /// Ŷ_n, the prediction of each value from those before it.
    pub predictions: Vec<f64>,
    /// Δ_n, the variance of its error.
    pub variances: Vec<f64>,
    /// Σ (Y_n - Ŷ_n)² over the values that are present.
    pub sse: f64,
    /// Their Gaussian log-likelihood.
    pub log_likelihood: f64,
    /// The state after the last value, for [`System::forecast`] and [`System::update`].
    pub state: State,
}

impl Filtered {
    /// (Y_n - Ŷ_n)/√Δ_n for the `values` that were filtered; NaN where one is missing.
    pub fn standardized_innovations(&self, values: &[f64]) -> Vec<f64> {
        let moments = self.predictions.iter().zip(&self.variances);
        values.iter().zip(moments).map(|(value, (mean, variance))| (value - mean) / variance.sqrt()).collect()
    }
}

impl System {
    /// Predicts each of the `values` from those before it. NaN marks a missing value.
    ///
    /// # Errors
    /// As [`System::likelihood`].
    pub fn filter(&self, values: &[f64]) -> Result<Filtered, Error> {
        self.check_reach(values.len())?;
        let (mut predictions, mut variances) =
            (Vec::with_capacity(values.len()), Vec::with_capacity(values.len()));
        let record = |prediction: Prediction| {
            predictions.push(prediction.mean);
            variances.push(prediction.variance);
        };
        let (tally, state) = if self.dimension <= MAX_SIZE {
            with_size!(self.dimension, P => fast::filter::<P>(self, values, record))?
        } else {
            self.filter_plainly(values, record)?
        };
        let sums = tally.finish()?;
        Ok(Filtered { predictions, variances, sse: sums.sse, log_likelihood: sums.log_likelihood, state })
    }

    /// The likelihood and sum of squares of `values`, with NaN for missing ones.
    ///
    /// Time is linear in the values and the slots. Memory does not depend on the number of values.
    ///
    /// # Errors
    /// If a value is infinite or has no variance, or the sums overflow.
    pub fn likelihood(&self, values: &[f64]) -> Result<Likelihood, Error> {
        self.check_reach(values.len())?;
        if self.dimension <= MAX_SIZE {
            with_size!(self.dimension, P => fast::likelihood::<P>(self, values))
        } else {
            self.filter_plainly(values, |_| ())?.0.finish()
        }
    }

    /// The gradient of `loss`, by running the filter forwards and then its adjoint backwards.
    ///
    /// It costs a few likelihoods, however many parameters lie behind the system. Memory is linear in the values.
    ///
    /// ```
    /// # use periodic_kalman::{Loss, Slot, System};
    /// let ar1 = Slot { transition: &[0.5], shock_covariance: &[1.0], loading: &[1.0], mean: 0.0, noise_variance: 0.0 };
    /// // From X_0 = 2, the loss of the one value 3 is (3 - 2F)², whose derivative at F = 0.5 is -8.
    /// let gradient = System::new(&[ar1], &[2.0], &[0.0])?.gradient(&[3.0], Loss::SumOfSquares)?;
    /// assert_eq!(gradient.transitions, [-8.0]);
    /// # Ok::<(), periodic_kalman::Error>(())
    /// ```
    ///
    /// This is reverse-mode differentiation: Griewank and Walther (2008), *Evaluating Derivatives*, 2nd edition.
    ///
    /// # Errors
    /// As [`System::likelihood`], or if the state has more than 12 components or the tape would pass 16 GB.
    pub fn gradient(&self, values: &[f64], loss: Loss) -> Result<Gradient, Error> {
        self.check_reach(values.len())?;
        check_size("state components in a gradient", self.dimension, MAX_SIZE)?;
        check_size("values in a gradient", values.len(), MAX_TAPE / (5 * (self.dimension + 1).pow(2)))?;
        with_size!(self.dimension, P => fast::gradient::<P>(self, values, loss))
    }

    fn filter_plainly(
        &self,
        values: &[f64],
        mut record: impl FnMut(Prediction),
    ) -> Result<(Tally, State), Error> {
        let (mut tally, mut state) = (Tally::default(), self.start());
        for &value in values {
            let prediction = self.update(&mut state, value)?;
            record(prediction);
            if !value.is_nan() {
                tally.add(value - prediction.mean, prediction.variance, prediction.variance.recip());
            }
        }
        Ok((tally, state))
    }
}
