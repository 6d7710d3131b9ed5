//! The periodic mean and covariance of the modes, in closed form.
//!
//! Within a piece the driver's rates are constant, so each moment relaxes to the value that it would have if they
//! stayed so. At the age τ of a piece, with F = exp(Λτ):
//!
//! ```text
//! E Y       = gain × mean rate + u'F m
//! Cov(x, Y) = variance rate × c + F D F'u
//! ```
//!
//! m and D are what the mean and covariance of the state exceed those values by at the start of the piece.

use carma_statespace::Complex64;
use carma_statespace::semilevy_process::Partition;

use super::modes::{Mode, state};
use crate::lanes::Lanes;

/// The driver's mean and variance per unit of time in each piece, and what a constant mean rate of 1 gives Y.
pub(super) struct Rates<'a> {
    pub partition: &'a Partition,
    pub means: Vec<f64>,
    pub variances: Vec<f64>,
    pub gain: f64,
}

pub(super) struct Piece<const P: usize, const W: usize> {
    /// gain × mean rate, and m.
    pub level: f64,
    pub mean_excess: Lanes<W>,
    /// The variance rate, and D.
    pub rate: f64,
    pub excess: [Lanes<W>; P],
}

impl Rates<'_> {
    /// The piece that holds a time, and how long it has run.
    #[inline(always)]
    pub fn locate(&self, time: f64) -> (usize, f64) {
        let (period, edges) = (self.partition.period(), self.partition.edges());
        // The moments are continuous, so a time that rounding moves across an edge does no harm.
        let phase = (time - period * (time / period).floor()).max(0.0);
        let piece = edges[1..edges.len() - 1].partition_point(|&edge| edge <= phase);
        (piece, phase - edges[piece])
    }

    pub fn pieces<const P: usize, const W: usize>(&self, modes: &[Mode]) -> Vec<Piece<P, W>> {
        let means: Vec<_> = modes.iter().map(|mode| self.excess(&self.means, mode.root)).collect();
        let piece = |k: usize| {
            let mean = |mode: &Mode| {
                mode.residue() * means[modes.partition_point(|other| other.index < mode.index)][k]
            };
            Piece {
                level: self.gain * self.means[k],
                mean_excess: state(modes, mean),
                rate: self.variances[k],
                excess: [Lanes::ZERO; P],
            }
        };
        let mut pieces: Vec<Piece<P, W>> = (0..self.means.len()).map(piece).collect();
        let stored = |mode: &Mode| mode.residue() * mode.turn();
        for (z, other) in modes.iter().flat_map(|mode| modes.iter().map(move |other| (mode, other))) {
            // For modes z and z', E zz' and E zz̄' give the covariances of their real and imaginary parts.
            let [plain, conjugate] = [(other.root, stored(other)), (other.root.conj(), stored(other).conj())]
                .map(|(root, residue)| {
                    self.excess(&self.variances, z.root + root)
                        .into_iter()
                        .map(move |x| x * stored(z) * residue / 2.0)
                });
            for (piece, (a, b)) in pieces.iter_mut().zip(plain.zip(conjugate)) {
                let block = [[(a + b).re, (a - b).im], [(a + b).im, (b - a).re]];
                for (i, row) in block.iter().enumerate().take(1 + usize::from(z.is_pair())) {
                    let width = 1 + usize::from(other.is_pair());
                    piece.excess[z.index + i].0[other.index..][..width].copy_from_slice(&row[..width]);
                }
            }
        }
        pieces
    }

    /// What ∫ rate(s) exp(λ(t - s)) ds exceeds rate/(-λ) by, at the start of each piece.
    fn excess(&self, rates: &[f64], lambda: Complex64) -> Vec<Complex64> {
        // d_(k+1) = d_k exp(λ length_k) + (rate_(k+1) - rate_k)/λ, and a whole period brings d_0 back.
        let step = |d: Complex64, k: usize| {
            d * (lambda * self.partition.lengths()[k]).exp()
                + (rates[(k + 1) % rates.len()] - rates[k]) / lambda
        };
        let first =
            (0..rates.len()).fold(Complex64::ZERO, step) / (1.0 - (lambda * self.partition.period()).exp());
        (0..rates.len()).scan(first, |d, k| Some(std::mem::replace(d, step(*d, k)))).collect()
    }
}
