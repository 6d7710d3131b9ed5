//! The periodic sample autocovariances, and the settled sum of squares that follows from them.

use std::array::from_fn;

use super::arma::{Arma, LAGS};
use crate::dual::Dual;

/// The pairs (i, j) of the terms φ_i φ_j in a product of two w, where φ_0 = -1.
const PAIRS: [(usize, usize); 6] = [(0, 0), (0, 1), (0, 2), (1, 1), (1, 2), (2, 2)];

pub(super) struct Products {
    /// For each slot and each lag k, the coefficients of [`PAIRS`] in Σ w_n w_(n-k), doubled for k > 0.
    table: Vec<[[f64; 6]; LAGS + 1]>,
    /// Σ y².
    pub total: f64,
}

impl Products {
    /// The series counts as 0 beyond its ends.
    pub fn new(values: &[f64], slots: usize) -> Self {
        // sums[slot][LAGS + 2 - k] = Σ y_n y_(n-k)
        let padded = [&[0.0; LAGS + 2], values].concat();
        let mut sums = vec![[0.0; LAGS + 3]; slots];
        for (window, slot) in padded.array_windows::<{ LAGS + 3 }>().zip((0..slots).cycle()) {
            let value = window[LAGS + 2];
            sums[slot].iter_mut().zip(window).for_each(|(sum, earlier)| *sum += value * earlier);
        }
        let mut table = vec![[[0.0; 6]; LAGS + 1]; slots];
        for (slot, row) in table.iter_mut().enumerate() {
            let back = [0, 1, 2].map(|steps| &sums[(slot + 2 * slots - steps) % slots]);
            // Σ y_(n-i) y_(n-j)
            let sum = |i: usize, j: usize| back[i.min(j)][LAGS + 2 - i.abs_diff(j)];
            for (lag, entry) in row.iter_mut().enumerate() {
                for (cell, (i, j)) in entry.iter_mut().zip(PAIRS) {
                    let both = sum(i, lag + j) + if i == j { 0.0 } else { sum(j, lag + i) };
                    *cell = if lag == 0 { both } else { 2.0 * both };
                }
            }
        }
        Self { table, total: sums.iter().map(|sums| sums[LAGS + 2]).sum() }
    }

    /// Σ e² = Σ_slots α (W_0 - θ_n (2W_1 - θ_(n-1) (2W_2 - ...))), where W_k = Σ w_n w_(n-k) and α is `carried`.
    ///
    /// This loop is the long one, so it runs on plain numbers and runs its own adjoint.
    pub fn settled_sse<const N: usize>(&self, arma: &Arma<N>, carried: &[Dual<N>]) -> Dual<N> {
        let (slots, lags) = (arma.cycle.len(), arma.memory + 1);
        let phi = [Dual::from(-1.0), arma.phi[0], arma.phi[1]];
        let terms = PAIRS.map(|(i, j)| phi[i] * phi[j]);
        let factors = terms.map(|term| term.value);
        // θ from the last slot backwards, each with the derivative of the sum in it.
        let backwards = || arma.cycle.iter().rev().cycle().take(slots + lags);
        let mut thetas: Vec<_> = backwards().map(|theta| (theta.value, 0.0)).collect();
        let (mut sse, mut in_terms, mut inner) = (Dual::from(0.0), [0.0; 6], [0.0; LAGS + 1]);

        for (offset, (row, &carried)) in self.table.iter().zip(carried).rev().enumerate() {
            let (row, thetas) = (&row[..lags], &mut thetas[offset..][..lags]);
            let mut sum = 0.0;
            for ((entry, (theta, _)), inner) in row.iter().zip(&*thetas).zip(&mut inner[..lags]).rev() {
                let halves: [f64; 2] = from_fn(|k| {
                    entry[k] * factors[k] + entry[k + 2] * factors[k + 2] + entry[k + 4] * factors[k + 4]
                });
                (*inner, sum) = (sum, halves[0] + halves[1] - theta * sum);
            }
            let mut weight = carried.value;
            for ((entry, (theta, derivative)), inner) in row.iter().zip(thetas).zip(&inner) {
                in_terms = from_fn(|k| in_terms[k] + weight * entry[k]);
                *derivative -= weight * inner;
                weight *= -*theta;
            }
            sse = sse + carried * sum;
        }
        let through_thetas = backwards().zip(thetas).map(|(&theta, (_, derivative))| (theta, derivative));
        through_thetas
            .chain(terms.into_iter().zip(in_terms))
            .fold(sse, |sse, (x, derivative)| sse + x.chain(0.0, derivative))
    }
}
