//! Small matrices on the stack. A model of order p lives in the top-left corner of the next size up, and the
//! rest is zero.

use std::array::from_fn;
use std::ops::{Add, AddAssign, Mul};

/// Evaluates `$body` with the constant `$size` set to the smallest compiled size that holds `$order`.
macro_rules! with_size {
    ($order:expr, $size:ident => $body:expr) => {
        with_size!(@arms $order, $size, $body, 1 => 1, 2 => 2, 3 => 3, 4..=5 => 5, _ => crate::MAX_ORDER)
    };
    (@arms $order:expr, $size:ident, $body:expr, $($orders:pat => $value:expr),*) => {
        match $order {
            $($orders => {
                const $size: usize = $value;
                $body
            })*
        }
    };
}
pub(crate) use with_size;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Vector<const P: usize>(pub [f64; P]);

#[derive(Debug, Clone, Copy)]
pub(crate) struct Matrix<const P: usize>(pub [[f64; P]; P]);

impl<const P: usize> Vector<P> {
    pub const ZERO: Self = Self([0.0; P]);

    pub fn load(values: &[f64]) -> Self {
        Self(from_fn(|i| values.get(i).copied().unwrap_or(0.0)))
    }

    pub fn dot(self, other: Self) -> f64 {
        (1..P).fold(self.0[0] * other.0[0], |sum, i| sum + self.0[i] * other.0[i])
    }

    pub fn outer(self, other: Self) -> Matrix<P> {
        Matrix(from_fn(|i| (other * self.0[i]).0))
    }
}

impl<const P: usize> Matrix<P> {
    pub const ZERO: Self = Self([[0.0; P]; P]);

    pub fn identity(order: usize) -> Self {
        Self(from_fn(|i| from_fn(|j| f64::from(i == j && i < order))))
    }

    /// Reads matrix number `index` from a run of `order` × `order` matrices.
    #[inline]
    pub fn load(values: &[f64], order: usize, index: usize) -> Self {
        let values = &values[index * order * order..][..order * order];
        Self(from_fn(|i| from_fn(|j| if i < order && j < order { values[i * order + j] } else { 0.0 })))
    }

    /// Appends the `order` × `order` corner to `values`.
    #[inline]
    pub fn store(&self, values: &mut Vec<f64>, order: usize) {
        if order == P {
            values.extend_from_slice(self.0.as_flattened());
        } else {
            self.0[..order].iter().for_each(|row| values.extend_from_slice(&row[..order]));
        }
    }

    pub fn transpose(self) -> Self {
        Self(from_fn(|i| from_fn(|j| self.0[j][i])))
    }

    /// X + X'.
    pub fn plus_transpose(self) -> Self {
        self + self.transpose()
    }

    /// F X F' for this F and a symmetric X, made exactly symmetric.
    pub fn sandwich(self, middle: Self) -> Self {
        (self * middle * self.transpose()).plus_transpose() * 0.5
    }

    /// The sum of the products of matching entries.
    pub fn dot(self, other: Self) -> f64 {
        (0..P).map(|i| Vector(self.0[i]).dot(Vector(other.0[i]))).sum()
    }
}

impl<const P: usize> Add for Vector<P> {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(from_fn(|i| self.0[i] + other.0[i]))
    }
}

impl<const P: usize> Add for Matrix<P> {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(from_fn(|i| from_fn(|j| self.0[i][j] + other.0[i][j])))
    }
}

impl<const P: usize> AddAssign for Vector<P> {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<const P: usize> AddAssign for Matrix<P> {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<const P: usize> Mul<f64> for Vector<P> {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self(from_fn(|i| self.0[i] * factor))
    }
}

impl<const P: usize> Mul<f64> for Matrix<P> {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self(from_fn(|i| from_fn(|j| self.0[i][j] * factor)))
    }
}

impl<const P: usize> Mul<Vector<P>> for Matrix<P> {
    type Output = Vector<P>;
    fn mul(self, vector: Vector<P>) -> Vector<P> {
        Vector(from_fn(|i| Vector(self.0[i]).dot(vector)))
    }
}

impl<const P: usize> Mul for Matrix<P> {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let term = |i: usize, k: usize| Vector(other.0[k]) * self.0[i][k];
        Self(from_fn(|i| (1..P).fold(term(i, 0), |row, k| row + term(i, k)).0))
    }
}
