//! The losses, and their gradient in every part of a system.

use crate::Likelihood;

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

/// The result of [`System::gradient`](crate::System::gradient). In each list, the slots follow one another.
///
/// The start counts as a part of its own, even if it came from [`System::stationary`](crate::System::stationary).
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

#[cfg(feature = "carma")]
impl Gradient {
    /// Zeros for each part of the `system`, and empty sums.
    pub(crate) fn zero(system: &crate::System) -> Self {
        let (slots, d) = (system.slots(), system.dimension());
        Self {
            likelihood: Likelihood { log_likelihood: 0.0, sse: 0.0, standardized_sse: 0.0, observations: 0 },
            transitions: vec![0.0; slots * d * d],
            shock_covariances: vec![0.0; slots * d * d],
            loadings: vec![0.0; slots * d],
            means: vec![0.0; slots],
            noise_variances: vec![0.0; slots],
            initial_mean: vec![0.0; d],
            initial_covariance: vec![0.0; d * d],
        }
    }
}
