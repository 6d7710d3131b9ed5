//! Fixed-size vectors and matrices, and lanes of numbers that the compiler maps onto vector registers.

use std::array::from_fn;
use std::ops::{Add, AddAssign, Mul, Sub};

pub(super) type Vector<const P: usize> = [f64; P];

#[derive(Clone, Copy)]
pub(super) struct Matrix<const P: usize>(pub [Vector<P>; P]);

/// One number for each of L independent copies of a computation.
#[derive(Clone, Copy)]
pub(super) struct Lanes<const L: usize>(pub [f64; L]);

#[inline(always)]
pub(super) fn load_vector<const P: usize>(values: &[f64]) -> Vector<P> {
    values.try_into().unwrap_or_else(|_| from_fn(|i| values.get(i).copied().unwrap_or(0.0)))
}

#[inline(always)]
pub(super) fn dot<const P: usize>(left: &Vector<P>, right: &Vector<P>) -> f64 {
    (1..P).fold(left[0] * right[0], |sum, i| sum + left[i] * right[i])
}

/// `start` + Σ weights_i × vector_i, in each lane.
#[inline(always)]
pub(super) fn combine<const P: usize, const L: usize>(
    start: Lanes<L>,
    weights: &Vector<P>,
    vector: &[Lanes<L>; P],
) -> Lanes<L> {
    let mut sum = start;
    for i in 0..P {
        sum += vector[i] * weights[i];
    }
    sum
}

impl<const P: usize> Matrix<P> {
    pub const ZERO: Self = Self([[0.0; P]; P]);

    #[inline(always)]
    pub fn from_fn(entry: impl Fn(usize, usize) -> f64) -> Self {
        Self(from_fn(|i| from_fn(|j| entry(i, j))))
    }

    /// Pads a `size` × `size` matrix with zeros.
    #[inline(always)]
    pub fn load(values: &[f64], size: usize) -> Self {
        if size == P {
            let values = &values[..P * P];
            return Self::from_fn(|i, j| values[i * P + j]);
        }
        Self::from_fn(|i, j| if i < size && j < size { values[i * size + j] } else { 0.0 })
    }

    /// The entries without the padding, row by row.
    pub fn corner(&self, size: usize) -> impl Iterator<Item = f64> {
        self.0[..size].iter().flat_map(move |row| &row[..size]).copied()
    }

    #[inline(always)]
    pub fn transpose(&self) -> Self {
        Self::from_fn(|i, j| self.0[j][i])
    }

    #[inline(always)]
    pub fn apply(&self, vector: &Vector<P>) -> Vector<P> {
        from_fn(|i| dot(&self.0[i], vector))
    }

    #[inline]
    pub fn product(&self, other: &Self) -> Self {
        let term = |i: usize, k: usize| Lanes(other.0[k]) * self.0[i][k];
        Self(from_fn(|i| (1..P).fold(term(i, 0), |row, k| row + term(i, k)).0))
    }

    /// F X F' for this F and a symmetric X, made exactly symmetric.
    #[inline]
    pub fn sandwich(&self, middle: &Self) -> Self {
        let full = self.product(middle).product(&self.transpose());
        Self::from_fn(|i, j| full.0[i.max(j)][i.min(j)])
    }
}

impl<const P: usize> Add for Matrix<P> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::from_fn(|i, j| self.0[i][j] + other.0[i][j])
    }
}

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
    ($($name:ident::$method:ident as $operator:tt),*) => {$(
        impl<const L: usize> $name for Lanes<L> {
            type Output = Self;
            #[inline(always)]
            fn $method(mut self, other: Self) -> Self {
                for lane in 0..L {
                    self.0[lane] $operator other.0[lane];
                }
                self
            }
        }

        impl<const L: usize> $name<f64> for Lanes<L> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                self.$method(Self::splat(other))
            }
        }
    )*};
}
lane_by_lane!(Add::add as +=, Sub::sub as -=, Mul::mul as *=);

impl<const L: usize> AddAssign for Lanes<L> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}
