//! The Gaussian likelihood of the innovations.

use std::f64::consts::TAU;

use crate::Error;

/// Sums over the innovations e_n = Y_n - Ŷ_n of the values that are present.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Likelihood {
    /// -½ Σ (ln 2πΔ_n + e_n²/Δ_n).
    pub log_likelihood: f64,
    /// Σ e_n².
    pub sse: f64,
    /// Σ e_n²/Δ_n.
    pub standardized_sse: f64,
    /// The number of terms.
    pub observations: usize,
}

/// The running sums behind a [`Likelihood`].
pub(crate) struct Tally {
    pub squares: f64,
    pub standardized: f64,
    pub log_variances: f64,
    pub count: usize,
    /// The product of the variances whose logarithm is still to be taken. One logarithm serves many steps.
    pending: f64,
}

impl Default for Tally {
    fn default() -> Self {
        Self { squares: 0.0, standardized: 0.0, log_variances: 0.0, count: 0, pending: 1.0 }
    }
}

impl Tally {
    /// `precision` is 1/`variance`.
    #[inline]
    pub fn add(&mut self, error: f64, variance: f64, precision: f64) {
        self.squares += error * error;
        self.standardized += error * error * precision;
        self.count += 1;
        let product = self.pending * variance;
        if product.is_normal() {
            self.pending = product;
        } else {
            self.log_variances += std::mem::replace(&mut self.pending, variance).ln();
        }
    }

    /// Adds many terms, in independent chains that the processor runs side by side.
    #[cfg(feature = "carma")]
    pub fn add_all(&mut self, errors: &[f64], variances: &[f64]) {
        const CHAINS: usize = 4;
        let ((errors, last_errors), (variances, last_variances)) =
            (errors.as_chunks::<CHAINS>(), variances.as_chunks::<CHAINS>());
        // Over the first, a block's variances multiply to a number near 1, whatever their unit.
        let unit = variances.first().map_or(1.0, |first| first[0]);
        let [mut squares, mut standardized, mut products] = [0.0, 0.0, 1.0].map(|start| [start; CHAINS]);
        for (errors, variances) in errors.iter().zip(variances) {
            for k in 0..CHAINS {
                squares[k] += errors[k] * errors[k];
                standardized[k] += errors[k] * errors[k] / variances[k];
                products[k] *= variances[k] * unit.recip();
            }
        }
        let (count, product) = (CHAINS * errors.len(), products.iter().product::<f64>());
        self.count += count;
        self.squares += squares.iter().sum::<f64>();
        self.standardized += standardized.iter().sum::<f64>();
        self.log_variances += match product.is_normal() {
            true => product.ln() + count as f64 * unit.ln(),
            false => variances.as_flattened().iter().map(|variance| variance.ln()).sum(),
        };
        last_errors
            .iter()
            .zip(last_variances)
            .for_each(|(&error, &variance)| self.add(error, variance, variance.recip()));
    }

    pub fn finish(self) -> Result<Likelihood, Error> {
        let deviance =
            self.count as f64 * TAU.ln() + self.log_variances + self.pending.ln() + self.standardized;
        if !(deviance.is_finite() && self.squares.is_finite()) {
            return Err(Error::Overflow);
        }
        let (sse, standardized_sse) = (self.squares, self.standardized);
        Ok(Likelihood {
            log_likelihood: 0.0 - deviance / 2.0,
            sse,
            standardized_sse,
            observations: self.count,
        })
    }
}
