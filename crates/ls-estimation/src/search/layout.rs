//! The order of the natural parameters in a vector θ.

use std::ops::Range;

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

    pub fn names(self) -> Vec<String> {
        let ar = (1..=self.p).map(|k| format!("a{k}"));
        let ma = (0..self.q).map(|k| format!("b{k}"));
        let rates = (1..=self.pieces).map(|j| format!("lambda{j}"));
        ar.chain(ma).chain(rates).chain(["mean_jump", "drift", "noise_variance"].map(String::from)).collect()
    }
}
