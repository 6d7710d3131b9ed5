//! F = exp(Λ × gap), which scales each real mode and turns each pair.

use pulp::{Arch, Simd, WithSimd};

use super::elementary::{exp, sin_cos};
use super::modes::Mode;
use crate::lanes::{Arithmetic, Lanes};

/// The values that are prepared at once. They fill the vector lanes, and stay in the fastest cache.
pub(super) const BLOCK: usize = 64;

/// Row i has two entries at most: `own` in column i, and `partner` in column i ^ 1.
#[derive(Clone, Copy)]
pub(super) struct Transition<const W: usize> {
    own: Lanes<W>,
    partner: Lanes<W>,
}

impl<const W: usize> Transition<W> {
    /// Fx.
    #[inline(always)]
    pub fn times(&self, simd: impl Simd, x: Lanes<W>) -> Lanes<W> {
        simd.plus(simd.times(self.own, x), simd.times(self.partner, simd.swapped(x)))
    }

    /// X ← FXF', given the rows of X. Every entry is computed, which is quicker than to mirror half of them.
    #[inline(always)]
    pub fn sandwich<const P: usize>(&self, simd: impl Simd, rows: &mut [Lanes<W>; P]) {
        for i in (0..P).step_by(2) {
            let (first, own) = (self.times(simd, rows[i]), &self.own.0);
            rows[i] = simd.scaled(first, own[i]);
            if i + 1 < P {
                let (second, partner) = (self.times(simd, rows[i + 1]), &self.partner.0);
                rows[i] = simd.plus(rows[i], simd.scaled(second, partner[i]));
                rows[i + 1] = simd.plus(simd.scaled(second, own[i + 1]), simd.scaled(first, partner[i + 1]));
            }
        }
    }

    #[inline(always)]
    pub fn transpose(&self, simd: impl Simd) -> Self {
        Self { own: self.own, partner: simd.swapped(self.partner) }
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
    pub fn at<const W: usize>(&self, k: usize) -> Transition<W> {
        let mut transition = Transition { own: Lanes::ZERO, partner: Lanes::ZERO };
        for i in 0..P {
            (transition.own.0[i], transition.partner.0[i]) = (self.own[i][k], self.partner[i][k]);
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
