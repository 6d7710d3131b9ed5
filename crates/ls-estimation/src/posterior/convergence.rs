//! R-hat and the effective sample size of split chains, from the normal scores of their ranks.
//!
//! Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021), *Rank-normalization, folding, and localization*, Bayesian Analysis 16.

use sslcarma_linalg::dot;
use statrs::distribution::{ContinuousCDF, Normal};

use super::chains::CHAINS;
use crate::stats::{mean, quantile, std_dev};

/// Autocorrelations are summed up to this lag. A chain that remembers more has long earned its warning.
const MAX_LAG: usize = 1000;

/// R-hat and the bulk's effective size, for the `draws` of each chain in turn. A constant has no error at all.
pub(super) fn r_hat_and_ess(draws: &[f64]) -> (f64, f64) {
    if draws.iter().all(|&x| x == draws[0]) {
        return (1.0, draws.len() as f64);
    }
    let (length, median) = (draws.len() / CHAINS, quantile(draws.to_vec(), 0.5));
    let halves = draws.chunks(length).flat_map(|chain| [&chain[..length / 2], &chain[length - length / 2..]]);
    let split: Vec<f64> = halves.flatten().copied().collect();
    let folded: Vec<f64> = split.iter().map(|x| (x - median).abs()).collect();
    let [bulk, tails] = [split, folded].map(|list| Halves::new(normal_scores(&list)));
    (bulk.r_hat().max(tails.r_hat()), bulk.effective_size())
}

/// Ties share their mean rank.
fn normal_scores(values: &[f64]) -> Vec<f64> {
    let mut order: Vec<(f64, usize)> = values.iter().copied().zip(0..).collect();
    order.sort_unstable_by(|x, y| x.0.total_cmp(&y.0));
    let (mut scores, mut below) = (vec![0.0; values.len()], 0.0);
    for ties in order.chunk_by(|x, y| x.0 == y.0) {
        let rank = below + (ties.len() as f64 + 1.0) / 2.0;
        let score = Normal::standard().inverse_cdf((rank - 0.375) / (values.len() as f64 + 0.25));
        ties.iter().for_each(|&(_, index)| scores[index] = score);
        below += ties.len() as f64;
    }
    scores
}

struct Halves {
    /// Each half of each chain, less its own mean.
    deviations: Vec<f64>,
    length: usize,
    /// The mean variance within a half, and the variance of all together.
    within: f64,
    pooled: f64,
}

impl Halves {
    fn new(mut deviations: Vec<f64>) -> Self {
        let length = deviations.len() / (2 * CHAINS);
        let means: Vec<f64> = deviations.chunks(length).map(|half| mean(half.iter().copied())).collect();
        deviations.iter_mut().enumerate().for_each(|(n, x)| *x -= means[n / length]);
        let square = dot(&deviations, &deviations) / deviations.len() as f64;
        let within = square * length as f64 / (length - 1) as f64;
        Self { deviations, length, within, pooled: square + std_dev(&means).powi(2) }
    }

    fn r_hat(&self) -> f64 {
        (self.pooled / self.within).sqrt().min(f64::MAX)
    }

    /// Pairs of autocorrelations are summed while they are positive, and made to fall (Geyer, 1992).
    fn effective_size(&self) -> f64 {
        let count = self.deviations.len() as f64;
        let correlation = |lag: usize| {
            let products =
                self.deviations.chunks(self.length).map(|half| dot(&half[lag..], &half[..half.len() - lag]));
            if lag == 0 { 1.0 } else { 1.0 - (self.within - products.sum::<f64>() / count) / self.pooled }
        };
        let pairs = (0..self.length.min(MAX_LAG) / 2).map(|k| correlation(2 * k) + correlation(2 * k + 1));
        let falling = pairs.take_while(|&pair| pair > 0.0).scan(f64::INFINITY, |least, pair| {
            *least = pair.min(*least);
            Some(*least)
        });
        count / (2.0 * falling.sum::<f64>() - 1.0).max(count.log10().recip())
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    #[test]
    fn autoregressions_have_their_known_size_and_a_stray_chain_is_seen() {
        let mut rng = periodic_kalman::internal::generator(1, 0);
        let next = |x: &mut f64, _| {
            *x = 0.6 * *x + rng.sample::<f64, _>(rand_distr::StandardNormal);
            Some(*x)
        };
        let draws: Vec<f64> = (0..400_000).scan(0.0, next).collect();
        // n (1 - φ)/(1 + φ)
        let (r_hat, ess) = r_hat_and_ess(&draws);
        assert!(r_hat < 1.002 && (ess / 100_000.0 - 1.0).abs() < 0.05, "{r_hat}, {ess}");
        for stray in [|x: f64| x + 1.0, |x: f64| x * 3.0] {
            let moved: Vec<f64> =
                draws.iter().enumerate().map(|(n, &x)| if n < 100_000 { stray(x) } else { x }).collect();
            assert!(r_hat_and_ess(&moved).0 > 1.05);
        }
    }
}
