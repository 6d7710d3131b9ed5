//! The exact gradient of a loss in every part of a system.

use crate::error::{Error, check_size};
use crate::{Likelihood, System, fast};

/// The most numbers on the tape of one gradient, at the worst.
const MAX_TAPE: usize = 2_000_000_000;

/// What a fit minimises.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Loss {
    /// Σ e_n².
    SumOfSquares,
    /// ½ Σ (ln 2πΔ_n + e_n²/Δ_n).
    NegativeLogLikelihood,
}

impl Loss {
    /// The value of this loss.
    pub fn of(self, sums: &Likelihood) -> f64 {
        match self {
            Self::SumOfSquares => sums.sse,
            Self::NegativeLogLikelihood => -sums.log_likelihood,
        }
    }
}

/// The result of [`System::gradient`]. In each list, the slots follow one another.
///
/// The start counts as a part of its own, even if it came from [`System::stationary`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Gradient {
    /// The sums at this system.
    pub likelihood: Likelihood,
    /// The gradient in each F.
    pub transitions: Vec<f64>,
    /// The symmetric gradient in each Q.
    pub shock_covariances: Vec<f64>,
    /// The gradient in each H.
    pub loadings: Vec<f64>,
    /// The gradient in each μ.
    pub means: Vec<f64>,
    /// The gradient in each R.
    pub noise_variances: Vec<f64>,
    /// The gradient in the mean of X_0.
    pub initial_mean: Vec<f64>,
    /// The symmetric gradient in the covariance of X_0.
    pub initial_covariance: Vec<f64>,
}

impl System {
    /// The gradient of `loss`, by running the filter forwards and then its adjoint backwards.
    ///
    /// It costs a few likelihoods, however many parameters lie behind the system. Memory is linear in the values.
    ///
    /// # Errors
    /// As [`System::likelihood`], or if the state has more than 12 components or the tape would pass 16 GB.
    pub fn gradient(&self, values: &[f64], loss: Loss) -> Result<Gradient, Error> {
        self.check_reach(values.len())?;
        check_size("state components in a gradient", self.dimension, fast::MAX_DIMENSION)?;
        check_size("values in a gradient", values.len(), MAX_TAPE / (5 * (self.dimension + 1).pow(2)))?;
        fast::gradient(self, values, loss)
    }
}
