//! One-step predictions of a whole series.

use crate::likelihood::Tally;
use crate::{Error, Prediction, State, System, fast};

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
        let (tally, state) = if self.dimension <= fast::MAX_DIMENSION {
            fast::filter(self, values, record)?
        } else {
            self.filter_plainly(values, record)?
        };
        let sums = tally.finish()?;
        Ok(Filtered { predictions, variances, sse: sums.sse, log_likelihood: sums.log_likelihood, state })
    }

    pub(crate) fn filter_plainly(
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
