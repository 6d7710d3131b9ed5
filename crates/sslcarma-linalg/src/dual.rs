//! Dual numbers, for forward-mode differentiation: one formula gives both a loss and its gradient.
//!
//! The vector duals of `num-dual` would bring in nalgebra, so the few operations that are needed stand here.
//!
//! ```
//! use sslcarma_linalg::dual::Dual;
//!
//! let [x, y] = Dual::variables(&[2.0, 3.0]);
//! assert_eq!((x * y + x).gradient(), &[4.0, 2.0]);
//! ```

use std::array;
use std::ops::{Add, Div, Mul, Sub};

/// A value with its derivatives by `N` parameters. With `N` = 0 it is a plain number.
#[derive(Clone, Copy, Debug)]
pub struct Dual<const N: usize> {
    /// The number itself.
    pub value: f64,
    /// Its gradient.
    #[deprecated(note = "use `Dual::new`, `gradient` and `gradient_mut`")]
    pub slopes: [f64; N],
}

#[expect(deprecated, reason = "the field keeps its released name")]
impl<const N: usize> Dual<N> {
    /// A value with this gradient.
    #[inline(always)]
    pub fn new(value: f64, gradient: [f64; N]) -> Self {
        Self { value, slopes: gradient }
    }

    /// Its derivative by each parameter.
    #[inline(always)]
    pub fn gradient(&self) -> &[f64; N] {
        &self.slopes
    }

    /// The same, to be changed.
    #[inline(always)]
    pub fn gradient_mut(&mut self) -> &mut [f64; N] {
        &mut self.slopes
    }

    /// Applies a function, given its value and derivative here.
    #[inline]
    pub fn chain(self, value: f64, derivative: f64) -> Self {
        Self::new(value, self.gradient().map(|partial| partial * derivative))
    }

    /// The parameters themselves.
    pub fn variables(point: &[f64]) -> [Self; N] {
        array::from_fn(|i| Self::new(point[i], array::from_fn(|j| f64::from(i == j))))
    }

    /// e^x.
    #[inline]
    pub fn exp(self) -> Self {
        let value = self.value.exp();
        self.chain(value, value)
    }

    /// The natural logarithm.
    #[inline]
    pub fn ln(self) -> Self {
        self.chain(self.value.ln(), self.value.recip())
    }

    /// 1/x.
    #[inline]
    pub fn recip(self) -> Self {
        let value = self.value.recip();
        self.chain(value, -value * value)
    }

    /// The square root.
    #[inline]
    pub fn sqrt(self) -> Self {
        let value = self.value.sqrt();
        self.chain(value, 0.5 / value)
    }

    /// The sine and the cosine.
    pub fn sin_cos(self) -> (Self, Self) {
        let (sine, cosine) = self.value.sin_cos();
        (self.chain(sine, cosine), self.chain(cosine, -sine))
    }

    /// 1 / (1 + e^-x).
    pub fn logistic(self) -> Self {
        ((self * -1.0).exp() + 1.0).recip()
    }

    /// The nearest number from `low` to `high`. Outside that range its gradient is 0.
    #[inline]
    pub fn clamp(self, low: f64, high: f64) -> Self {
        if (low..=high).contains(&self.value) { self } else { self.value.clamp(low, high).into() }
    }
}

/// The numbers without their gradients.
pub fn values<const N: usize>(list: &[Dual<N>]) -> Vec<f64> {
    list.iter().map(|x| x.value).collect()
}

impl<const N: usize> From<f64> for Dual<N> {
    #[inline]
    fn from(value: f64) -> Self {
        Self::new(value, [0.0; N])
    }
}

impl<const N: usize> Add for Dual<N> {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self::new(self.value + other.value, array::from_fn(|i| self.gradient()[i] + other.gradient()[i]))
    }
}

impl<const N: usize> Sub for Dual<N> {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::new(self.value - other.value, array::from_fn(|i| self.gradient()[i] - other.gradient()[i]))
    }
}

impl<const N: usize> Mul for Dual<N> {
    type Output = Self;
    #[inline]
    #[expect(clippy::suspicious_arithmetic_impl, reason = "the product rule adds")]
    fn mul(self, other: Self) -> Self {
        let gradient =
            array::from_fn(|i| self.gradient()[i] * other.value + other.gradient()[i] * self.value);
        Self::new(self.value * other.value, gradient)
    }
}

impl<const N: usize> Div for Dual<N> {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        self.mul(other.recip())
    }
}

impl<const N: usize> Add<f64> for Dual<N> {
    type Output = Self;
    #[inline]
    fn add(self, constant: f64) -> Self {
        Self { value: self.value + constant, ..self }
    }
}

impl<const N: usize> Mul<f64> for Dual<N> {
    type Output = Self;
    #[inline]
    fn mul(self, constant: f64) -> Self {
        self.chain(self.value * constant, constant)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gradients_match_central_differences() {
        let function = |point: [f64; 2]| {
            let [x, y] = Dual::<2>::variables(&point);
            ((x * y + 2.0).ln() - x.exp() / y * 3.0 + y.logistic()).clamp(-9.0, 9.0)
                + x.clamp(1.0, 2.0)
                + y.sqrt().sin_cos().0 * x.sin_cos().1
        };
        let (x, y, h) = (0.3, 1.7, 1e-6);
        let by_x = (function([x + h, y]).value - function([x - h, y]).value) / (2.0 * h);
        let by_y = (function([x, y + h]).value - function([x, y - h]).value) / (2.0 * h);
        let found = *function([x, y]).gradient();
        assert!((found[0] - by_x).abs() < 1e-8 && (found[1] - by_y).abs() < 1e-8, "{found:?}");
    }
}
