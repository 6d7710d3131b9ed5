//! Fixed-size vectors and matrices.

use std::array::from_fn;
use std::ops::Add;

pub(super) type Vector<const P: usize> = [f64; P];

#[derive(Clone, Copy)]
pub(super) struct Matrix<const P: usize>(pub [Vector<P>; P]);

#[inline(always)]
pub(super) fn load_vector<const P: usize>(values: &[f64]) -> Vector<P> {
    values.try_into().unwrap_or_else(|_| from_fn(|i| values.get(i).copied().unwrap_or(0.0)))
}

#[inline(always)]
pub(super) fn dot<const P: usize>(left: &Vector<P>, right: &Vector<P>) -> f64 {
    (1..P).fold(left[0] * right[0], |sum, i| sum + left[i] * right[i])
}

impl<const P: usize> Matrix<P> {
    pub const ZERO: Self = Self([[0.0; P]; P]);

    #[inline(always)]
    pub fn from_fn(entry: impl Fn(usize, usize) -> f64) -> Self {
        let mut matrix = Self::ZERO;
        for (i, row) in matrix.0.iter_mut().enumerate() {
            for (j, cell) in row.iter_mut().enumerate() {
                *cell = entry(i, j);
            }
        }
        matrix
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

    /// The entries of all the `matrices` without their padding, row by row.
    pub fn unpad<'a>(matrices: impl ExactSizeIterator<Item = &'a Self>, size: usize) -> Vec<f64> {
        let mut entries = Vec::with_capacity(matrices.len() * size * size);
        for matrix in matrices {
            if size == P {
                entries.extend_from_slice(matrix.0.as_flattened());
            } else {
                matrix.0[..size].iter().for_each(|row| entries.extend_from_slice(&row[..size]));
            }
        }
        entries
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
        let mut product = Self::ZERO;
        for (row, weights) in product.0.iter_mut().zip(&self.0) {
            for (j, entry) in row.iter_mut().enumerate() {
                *entry = (1..P).fold(weights[0] * other.0[0][j], |sum, k| sum + weights[k] * other.0[k][j]);
            }
        }
        product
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
