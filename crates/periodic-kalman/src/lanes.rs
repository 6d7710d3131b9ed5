//! Arithmetic on several numbers at once: independent copies of a computation, or the entries of a row.

use pulp::Simd;
use sslcarma_linalg::{Matrix, Vector};

/// From this size on, a step of the covariance recursion repays the choice of vector instructions.
pub(super) const WIDE: usize = 8;

/// One number in each of L lanes.
#[derive(Clone, Copy)]
pub(super) struct Lanes<const L: usize>(pub [f64; L]);

impl<const L: usize> Lanes<L> {
    pub const ZERO: Self = Self([0.0; L]);

    #[inline(always)]
    pub fn splat(value: f64) -> Self {
        Self([value; L])
    }

    /// The sum of the lanes. Each fold in half is one vector addition.
    #[cfg(feature = "carma")]
    #[inline(always)]
    pub fn sum(self) -> f64 {
        let (mut x, mut width) = (self.0, L);
        while width % 2 == 0 {
            width /= 2;
            for k in 0..width {
                x[k] += x[k + width];
            }
        }
        x[1..width].iter().fold(x[0], |sum, entry| sum + entry)
    }
}

macro_rules! lane_by_lane {
    ($name:ident, $instruction:ident, $operator:tt) => {
        #[inline(always)]
        fn $name<const L: usize>(self, mut left: Lanes<L>, right: Lanes<L>) -> Lanes<L> {
            let ((vectors, rest), (others, other_rest)) = (Self::as_mut_simd_f64s(&mut left.0), Self::as_simd_f64s(&right.0));
            for k in 0..vectors.len() {
                vectors[k] = self.$instruction(vectors[k], others[k]);
            }
            for k in 0..rest.len() {
                rest[k] $operator other_rest[k];
            }
            left
        }
    };
}

/// Operations on [`Lanes`] in the vector instructions of `Self`. Left to itself, the compiler pairs up the wrong
/// numbers and spends its time shuffling them.
pub(super) trait Arithmetic: Simd {
    lane_by_lane!(plus, add_f64s, +=);
    lane_by_lane!(minus, sub_f64s, -=);
    lane_by_lane!(times, mul_f64s, *=);

    #[inline(always)]
    fn scaled<const L: usize>(self, lanes: Lanes<L>, factor: f64) -> Lanes<L> {
        self.times(lanes, Lanes::splat(factor))
    }

    /// `sum` ← `sum` + `left` × `right`.
    #[inline(always)]
    fn add_product<const L: usize>(self, sum: &mut Lanes<L>, left: Lanes<L>, right: Lanes<L>) {
        *sum = self.plus(*sum, self.times(left, right));
    }

    /// `start` + Σ weights_i × vector_i.
    #[inline(always)]
    fn combine<const P: usize, const L: usize>(
        self,
        mut start: Lanes<L>,
        weights: &[f64],
        vector: &[Lanes<L>; P],
    ) -> Lanes<L> {
        for i in 0..P {
            self.add_product(&mut start, vector[i], Lanes::splat(weights[i]));
        }
        start
    }

    /// The lanes with each even one exchanged for the next. L must be even.
    #[cfg(feature = "carma")]
    #[inline(always)]
    fn swapped<const L: usize>(self, mut lanes: Lanes<L>) -> Lanes<L> {
        let (vectors, rest) = Self::as_mut_simd_c64s(pulp::bytemuck::cast_slice_mut(&mut lanes.0));
        for vector in vectors {
            *vector = self.swap_re_im_c64s(*vector);
        }
        for pair in rest {
            std::mem::swap(&mut pair.re, &mut pair.im);
        }
        lanes
    }

    /// The sum of the `rows`, in pairs, so that few additions wait for another.
    #[cfg(feature = "carma")]
    #[inline(always)]
    fn total<const P: usize, const L: usize>(self, rows: [Lanes<L>; P]) -> Lanes<L> {
        let (mut even, mut odd) = (rows[0], rows[1]);
        for (i, &row) in rows[2..].iter().enumerate() {
            if i % 2 == 0 { even = self.plus(even, row) } else { odd = self.plus(odd, row) }
        }
        self.plus(even, odd)
    }

    /// X'w, as the sum of the rows of X with the `weights` w.
    #[inline(always)]
    fn mix<const P: usize>(self, weights: &[f64], matrix: &Matrix<P>) -> Vector<P> {
        let mut sum = self.scaled(Lanes(matrix.0[0]), weights[0]);
        #[expect(clippy::needless_range_loop, reason = "with iterators, a step takes a third longer")]
        for k in 1..P {
            self.add_product(&mut sum, Lanes(matrix.0[k]), Lanes::splat(weights[k]));
        }
        Vector::from_fn(|i, _| sum.0[i])
    }

    /// XY, with a row of Y in the lanes.
    #[inline(always)]
    fn product<const P: usize>(self, left: &Matrix<P>, right: &Matrix<P>) -> Matrix<P> {
        let mut product = Matrix::ZERO;
        for (row, weights) in product.0.iter_mut().zip(&left.0) {
            row.copy_from_slice(&self.mix(weights, right));
        }
        product
    }

    /// The same for a product that is symmetric, which it then is exactly.
    #[inline(always)]
    fn symmetric_product<const P: usize>(self, left: &Matrix<P>, right: &Matrix<P>) -> Matrix<P> {
        let mut product = self.product(left, right);
        for i in 0..P {
            for j in 0..i {
                product.0[j][i] = product.0[i][j];
            }
        }
        product
    }
}

impl<S: Simd> Arithmetic for S {}
