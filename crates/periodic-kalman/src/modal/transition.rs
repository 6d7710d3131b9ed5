//! F = exp(Λ × gap), which scales each real mode and turns each pair.

use pulp::{Arch, Simd, WithSimd};
use sslcarma_linalg::Matrix;

use super::elementary::{exp, sin_cos};
use super::modes::Mode;

/// The values that are prepared at once. They fill the vector lanes, and stay in the fastest cache.
pub(super) const BLOCK: usize = 64;

/// Row i has two entries at most: `own` in column i, and `partner` in column i ^ 1.
#[derive(Clone, Copy)]
pub(super) struct Transition<const P: usize> {
    own: [f64; P],
    partner: [f64; P],
}

impl<const P: usize> Transition<P> {
    /// F × `matrix`.
    #[inline(always)]
    pub fn times<const C: usize>(&self, matrix: &Matrix<P, C>) -> Matrix<P, C> {
        Matrix::from_fn(|i, j| {
            let own = self.own[i] * matrix.0[i][j];
            if i ^ 1 < P { own + self.partner[i] * matrix.0[i ^ 1][j] } else { own }
        })
    }

    /// F × `middle` × F'. Every entry is computed, which is quicker than to mirror half of them.
    #[inline(always)]
    pub fn sandwich(&self, middle: &Matrix<P>) -> Matrix<P> {
        let half = self.times(middle).0;
        Matrix::from_fn(|i, j| {
            let own = half[i][j] * self.own[j];
            if j ^ 1 < P { own + half[i][j ^ 1] * self.partner[j] } else { own }
        })
    }

    #[inline(always)]
    pub fn transpose(&self) -> Self {
        let mut transposed = *self;
        transposed.partner.iter_mut().for_each(|entry| *entry = -*entry);
        transposed
    }
}

/// The transitions over a block of gaps, laid out for the vector lanes.
pub(super) struct Transitions<const P: usize> {
    own: [[f64; BLOCK]; P],
    partner: [[f64; BLOCK]; P],
}

impl<const P: usize> Transitions<P> {
    pub const ZERO: Self = Self { own: [[0.0; BLOCK]; P], partner: [[0.0; BLOCK]; P] };

    pub fn set(&mut self, modes: &[Mode], gaps: &[f64; BLOCK]) {
        Arch::new().dispatch(InLanes(self, modes, gaps));
    }

    #[inline(always)]
    fn fill(&mut self, modes: &[Mode], gaps: &[f64; BLOCK]) {
        for mode in modes {
            let (i, root) = (mode.index, mode.root);
            for (decay, gap) in self.own[i].iter_mut().zip(gaps) {
                *decay = exp(root.re * gap);
            }
            if mode.is_pair() {
                for ((own, partner), gap) in self.own[i].iter_mut().zip(&mut self.partner[i]).zip(gaps) {
                    let (sine, cosine) = sin_cos(root.im * gap);
                    (*own, *partner) = (*own * cosine, -*own * sine);
                }
                (self.own[i + 1], self.partner[i + 1]) = (self.own[i], self.partner[i]);
                self.partner[i + 1].iter_mut().for_each(|entry| *entry = -*entry);
            }
        }
    }

    #[inline(always)]
    pub fn at(&self, k: usize) -> Transition<P> {
        let mut transition = Transition { own: [0.0; P], partner: [0.0; P] };
        for i in 0..P {
            (transition.own[i], transition.partner[i]) = (self.own[i][k], self.partner[i][k]);
        }
        transition
    }
}

/// [`Transitions::fill`], compiled once for each instruction set.
struct InLanes<'a, const P: usize>(&'a mut Transitions<P>, &'a [Mode], &'a [f64; BLOCK]);

impl<const P: usize> WithSimd for InLanes<'_, P> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        self.0.fill(self.1, self.2);
    }
}
