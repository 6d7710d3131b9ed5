//! The sampled process as a weak ARMA(p, p - 1) process.

use sslcarma_linalg::dense::{apply, dot, transpose};

use crate::Model;

/// The autoregression φ(B) and the moments of W_n = φ(B)Y_n (Theorem 3.4 of arXiv 1912.10083).
///
/// W_n depends only on the driver during the last p steps, so it is uncorrelated beyond lag p - 1. Y is taken
/// without measurement noise. Means over a step reach one step further back, and so have one more lag.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct WeakArma {
    /// φ_1..φ_p in φ(B) = 1 - φ_1 B - ... - φ_p B^p.
    pub ar: Vec<f64>,
    /// E W_n for each slot.
    pub means: Vec<f64>,
    /// Cov(W_n, W_(n-k)) for each slot n, at the lags k = 0..p-1.
    pub autocovariances: Vec<Vec<f64>>,
}

impl Model {
    /// The weak ARMA form of the sampled process.
    pub fn weak_arma(&self) -> WeakArma {
        let (sampled, slots) = (self.sampled(), self.slots());
        let (ar, loading) = (self.carma().sampled_ar(self.step()), sampled.loading());
        let (p, transposed) = (loading.len(), transpose(sampled.transition(0)));
        let earlier = |slot: usize, lag: usize| (slot + lag * (slots - 1)) % slots;

        // W_n = Σ_k c_k'U_(n-k), with c_0 = b and c_k = F'c_(k-1) - φ_k b
        let mut weights = vec![loading.clone()];
        for k in 1..p {
            let carried = apply(&transposed, &weights[k - 1]);
            weights.push(carried.zip(&loading).map(|(carried, b)| carried - ar[k - 1] * b).collect());
        }
        let covariance = |slot: usize, lag: usize| -> f64 {
            let shock = |k: usize| sampled.shock_covariance(earlier(slot, k));
            (lag..p).map(|k| dot(&weights[k], &apply(shock(k), &weights[k - lag]).collect::<Vec<_>>())).sum()
        };
        let mean = |slot: usize| {
            let level = |lag: usize| self.periodic_mean()[earlier(slot, lag)];
            level(0) - (1..=ar.len()).map(|lag| ar[lag - 1] * level(lag)).sum::<f64>()
        };
        WeakArma {
            means: (0..slots).map(mean).collect(),
            autocovariances: (0..slots)
                .map(|slot| (0..p).map(|lag| covariance(slot, lag)).collect())
                .collect(),
            ar,
        }
    }
}
