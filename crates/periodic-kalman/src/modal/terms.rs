//! Integrates a mean Xβ out of the likelihood, by filtering X's columns with the gains that the values left on the tape.
//!
//! The columns are made orthonormal under K⁻¹, and taken out of the values. The restricted likelihood then has the gradient
//! of ½ [ln det K + Σ z'K⁻¹z], summed over the values and those columns, with each z held.

use std::f64::consts::TAU;

use pulp::{Simd, WithSimd};
use sslcarma_linalg::dense::{add_outer, add_scaled};

use super::filter::Step;
use crate::lanes::{Arithmetic, Lanes};
use crate::likelihood::Likelihood;

/// A column's predicted f and its error e at each step.
pub(super) type Track<const W: usize> = Vec<(Lanes<W>, f64)>;

/// The generalised least-squares estimate of a mean.
#[derive(Debug, Clone, Default)]
pub struct IntegratedMean {
    /// β̂.
    pub coefficients: Vec<f64>,
    /// Its covariance, row by row.
    pub covariance: Vec<f64>,
}

/// Turns a tape and its likelihood into the restricted ones. It gives nothing if the terms are collinear.
pub(super) struct Integrate<'a, const P: usize, const W: usize>(
    pub &'a mut [Step<P, W>],
    pub &'a [Vec<f64>],
    pub &'a mut Likelihood,
);

impl<const P: usize, const W: usize> WithSimd for Integrate<'_, P, W> {
    type Output = Option<(Vec<Track<W>>, IntegratedMean)>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let Self(tape, terms, likelihood) = self;
        let size = terms.len();
        let mut found = IntegratedMean { coefficients: vec![0.0; size], covariance: vec![0.0; size * size] };
        // Each track, and its weights on the terms
        let (mut tracks, mut mixes): (Vec<Track<W>>, Vec<Vec<f64>>) = Default::default();
        for (k, term) in terms.iter().enumerate() {
            let (mut track, mut updated) = (vec![(Lanes::<W>::ZERO, 0.0); tape.len()], Lanes::ZERO);
            for (entry, Step { index, transition, stand, .. }) in track.iter_mut().zip(tape.iter()) {
                let mean = transition.times(simd, updated);
                *entry = (mean, term[*index] - mean.sum());
                updated = simd.plus(mean, simd.scaled(simd.scaled(stand.cross, stand.precision), entry.1));
            }

            let mut mix: Vec<f64> = (0..size).map(|j| f64::from(j == k)).collect();
            for (earlier, weights) in tracks.iter().zip(&mixes) {
                let products = tape.iter().zip(&track).zip(earlier);
                let share: f64 = products.map(|((step, x), y)| x.1 * y.1 * step.stand.precision).sum();
                for (x, y) in track.iter_mut().zip(earlier) {
                    *x = (simd.minus(x.0, simd.scaled(y.0, share)), x.1 - share * y.1);
                }
                add_scaled(&mut mix, -share, weights);
            }
            let (mut square, mut product) = (0.0, 0.0);
            for (Step { stand, .. }, (_, error)) in tape.iter().zip(&track) {
                square += error * error * stand.precision;
                product += error * stand.error * stand.precision;
            }
            if !(square > 0.0 && square.is_finite()) {
                return None;
            }
            let scale = square.sqrt().recip();
            let share = product * scale;
            for (Step { stand, .. }, x) in tape.iter_mut().zip(&mut track) {
                *x = (simd.scaled(x.0, scale), x.1 * scale);
                stand.mean = simd.minus(stand.mean, simd.scaled(x.0, share));
                stand.error -= share * x.1;
            }

            mix.iter_mut().for_each(|weight| *weight *= scale);
            add_scaled(&mut found.coefficients, share, &mix);
            add_outer(&mut found.covariance, 1.0, &mix);
            likelihood.log_likelihood += (TAU.ln() - square.ln() + share * share) / 2.0;
            likelihood.standardized_sse -= share * share;
            tracks.push(track);
            mixes.push(mix);
        }
        Some((tracks, found))
    }
}
