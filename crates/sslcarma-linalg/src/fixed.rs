//! Matrices on the stack. A smaller matrix lives in the top-left corner of the next compiled size, and the rest
//! is zero.

use std::ops::{Add, AddAssign, Deref, Mul};

/// The largest size that [`with_size!`](crate::with_size) compiles.
pub const MAX_SIZE: usize = 12;

/// Evaluates an expression with a constant set to the smallest compiled size that holds a run-time size.
///
/// The compiled sizes are 1, 2, 3, 5, 8 and [`MAX_SIZE`]. The caller must refuse anything larger.
///
/// ```
/// assert_eq!(sslcarma_linalg::with_size!(4, P => [0.0; P].len()), 5);
/// ```
#[macro_export]
macro_rules! with_size {
    ($needed:expr, $size:ident => $body:expr) => {
        $crate::with_size!($needed, $size, $body, 1 => 1, 2 => 2, 3 => 3, 4..=5 => 5, 6..=8 => 8, _ => $crate::MAX_SIZE)
    };
    ($needed:expr, $size:ident, $body:expr, $($sizes:pat => $value:expr),*) => {
        match $needed {
            $($sizes => {
                const $size: usize = $value;
                $body
            })*
        }
    };
}

/// A matrix of R rows and C columns, square by default. It dereferences to its entries, row by row.
///
/// ```
/// use sslcarma_linalg::{Matrix, Vector};
///
/// let product = Matrix([[1.0, 2.0], [3.0, 4.0]]) * Vector::padded(&[10.0]);
/// assert_eq!(*product, [10.0, 30.0]);
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Matrix<const R: usize, const C: usize = R>(pub [[f64; C]; R]);

/// A column of P numbers.
pub type Vector<const P: usize> = Matrix<P, 1>;

impl<const R: usize, const C: usize> Matrix<R, C> {
    /// All zeros.
    pub const ZERO: Self = Self([[0.0; C]; R]);

    /// The matrix with `entry(i, j)` in row i and column j.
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

    /// X'.
    #[inline(always)]
    pub fn transpose(&self) -> Matrix<C, R> {
        Matrix::from_fn(|i, j| self.0[j][i])
    }

    /// XY. Unlike `*`, it borrows both sides, which spares large matrices a copy.
    #[inline]
    pub fn product<const K: usize>(&self, other: &Matrix<C, K>) -> Matrix<R, K> {
        let term = |i: usize, k: usize, j: usize| self.0[i][k] * other.0[k][j];
        Matrix::from_fn(|i, j| (1..C).fold(term(i, 0, j), |sum, k| sum + term(i, k, j)))
    }
}

impl<const P: usize> Vector<P> {
    /// The `values`, followed by zeros.
    #[inline(always)]
    pub fn padded(values: &[f64]) -> Self {
        Self::from_fn(|i, _| values.get(i).copied().unwrap_or(0.0))
    }

    /// xy'.
    #[inline(always)]
    pub fn outer(self, other: Self) -> Matrix<P> {
        Matrix::from_fn(|i, j| self[i] * other[j])
    }
}

impl<const P: usize> Matrix<P> {
    /// The `size` × `size` identity, padded with zeros.
    pub fn identity(size: usize) -> Self {
        Self::from_fn(|i, j| f64::from(i == j && i < size))
    }

    /// The `size` × `size` matrix at the front of `values`, padded with zeros.
    #[inline(always)]
    pub fn load(values: &[f64], size: usize) -> Self {
        if size == P {
            let values = &values[..P * P];
            return Self::from_fn(|i, j| values[i * P + j]);
        }
        Self::from_fn(|i, j| if i < size && j < size { values[i * size + j] } else { 0.0 })
    }

    /// Appends the `size` × `size` corner to `values`, row by row.
    #[inline(always)]
    pub fn store(&self, values: &mut Vec<f64>, size: usize) {
        if size == P {
            values.extend_from_slice(self);
        } else {
            self.0[..size].iter().for_each(|row| values.extend_from_slice(&row[..size]));
        }
    }

    /// X + X'.
    pub fn plus_transpose(self) -> Self {
        self + self.transpose()
    }

    /// FXF' for this F and a symmetric X. The result is exactly symmetric.
    #[inline]
    pub fn sandwich(&self, middle: &Self) -> Self {
        let full = self.product(middle).product(&self.transpose());
        Self::from_fn(|i, j| full.0[i.max(j)][i.min(j)])
    }
}

impl<const R: usize, const C: usize> Deref for Matrix<R, C> {
    type Target = [f64];

    #[inline(always)]
    fn deref(&self) -> &[f64] {
        self.0.as_flattened()
    }
}

impl<const R: usize, const C: usize> Add for Matrix<R, C> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::from_fn(|i, j| self.0[i][j] + other.0[i][j])
    }
}

impl<const R: usize, const C: usize> AddAssign for Matrix<R, C> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<const R: usize, const C: usize> Mul<f64> for Matrix<R, C> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        Self::from_fn(|i, j| self.0[i][j] * factor)
    }
}

impl<const R: usize, const C: usize, const K: usize> Mul<Matrix<C, K>> for Matrix<R, C> {
    type Output = Matrix<R, K>;
    fn mul(self, other: Matrix<C, K>) -> Matrix<R, K> {
        self.product(&other)
    }
}
