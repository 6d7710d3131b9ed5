//! The order of the natural parameters in a vector θ.

use std::ops::Range;

use super::id::ParameterId;

/// θ = (a_1..a_p, b_0..b_(q-1), λ_1..λ_r, the scale of the jumps, the drift, the noise variance).
#[derive(Debug, Clone, Copy)]
pub(crate) struct Layout {
    pub p: usize,
    pub q: usize,
    pub pieces: usize,
}

impl Layout {
    pub fn ar(self) -> Range<usize> {
        0..self.p
    }

    pub fn ma(self) -> Range<usize> {
        self.p..self.p + self.q
    }

    /// The coefficients of both polynomials.
    pub fn shape(self) -> Range<usize> {
        0..self.p + self.q
    }

    pub fn rates(self) -> Range<usize> {
        self.p + self.q..self.scale()
    }

    pub fn scale(self) -> usize {
        self.p + self.q + self.pieces
    }

    pub fn drift(self) -> usize {
        self.scale() + 1
    }

    pub fn noise(self) -> usize {
        self.scale() + 2
    }

    pub fn len(self) -> usize {
        self.scale() + 3
    }

    pub fn ids(self) -> Vec<ParameterId> {
        let shape = (1..=self.p).map(ParameterId::Ar).chain((0..self.q).map(ParameterId::Ma));
        let rest = [ParameterId::MeanJump, ParameterId::Drift, ParameterId::NoiseVariance];
        shape.chain((1..=self.pieces).map(ParameterId::Rate)).chain(rest).collect()
    }
}
