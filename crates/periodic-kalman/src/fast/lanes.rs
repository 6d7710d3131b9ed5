//! Arithmetic on several independent copies of a computation at once.

use pulp::Simd;

/// One number for each of L copies.
#[derive(Clone, Copy)]
pub(super) struct Lanes<const L: usize>(pub [f64; L]);

impl<const L: usize> Lanes<L> {
    pub const ZERO: Self = Self([0.0; L]);

    #[inline(always)]
    pub fn splat(value: f64) -> Self {
        Self([value; L])
    }

    pub fn sum(self) -> f64 {
        self.0.iter().sum()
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
}

impl<S: Simd> Arithmetic for S {}
