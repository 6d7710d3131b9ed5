//! Numbers that carry their derivatives, so that one recursion serves both to filter and to fit.

use std::array;
use std::ops::{Add, Div, Mul, Sub};

use crate::{Result, search};

/// A value with its derivatives by `N` parameters. With `N` = 0 it is a plain number.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Dual<const N: usize> {
    pub(crate) value: f64,
    slopes: [f64; N],
}

impl<const N: usize> Dual<N> {
    /// Applies a function, given its value and derivative here.
    #[inline]
    fn chain(self, value: f64, derivative: f64) -> Self {
        Self { value, slopes: self.slopes.map(|slope| slope * derivative) }
    }

    /// The parameters themselves.
    pub(crate) fn variables(point: &[f64]) -> [Self; N] {
        array::from_fn(|i| Self { value: point[i], slopes: array::from_fn(|j| f64::from(i == j)) })
    }

    #[inline]
    pub(crate) fn exp(self) -> Self {
        let value = self.value.exp();
        self.chain(value, value)
    }

    #[inline]
    pub(crate) fn ln(self) -> Self {
        self.chain(self.value.ln(), self.value.recip())
    }

    #[inline]
    pub(crate) fn recip(self) -> Self {
        let value = self.value.recip();
        self.chain(value, -value * value)
    }

    /// 1 / (1 + e^-x).
    pub(crate) fn logistic(self) -> Self {
        ((self * -1.0).exp() + 1.0).recip()
    }

    #[inline]
    pub(crate) fn clamp(self, low: f64, high: f64) -> Self {
        if (low..=high).contains(&self.value) { self } else { self.value.clamp(low, high).into() }
    }
}

impl<const N: usize> From<f64> for Dual<N> {
    #[inline]
    fn from(value: f64) -> Self {
        Self { value, slopes: [0.0; N] }
    }
}

impl<const N: usize> Add for Dual<N> {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self { value: self.value + other.value, slopes: array::from_fn(|i| self.slopes[i] + other.slopes[i]) }
    }
}

impl<const N: usize> Sub for Dual<N> {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self { value: self.value - other.value, slopes: array::from_fn(|i| self.slopes[i] - other.slopes[i]) }
    }
}

impl<const N: usize> Mul for Dual<N> {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        self.chain(self.value * other.value, other.value) + other.chain(0.0, self.value)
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

/// Minimises `loss` within `bounds`, by its exact gradient.
pub(crate) fn minimize<const N: usize>(
    start: [f64; N],
    bounds: [(f64, f64); N],
    loss: impl Fn([Dual<N>; N]) -> Dual<N>,
) -> Result<[f64; N]> {
    let point = search::minimize(&start, &bounds, |point, gradient| {
        let loss = loss(Dual::variables(point));
        gradient.copy_from_slice(&loss.slopes);
        loss.value
    })?;
    Ok(array::from_fn(|i| point[i]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slopes_match_central_differences() {
        let function = |point: [f64; 2]| {
            let [x, y] = Dual::<2>::variables(&point);
            ((x * y + 2.0).ln() - x.exp() / y * 3.0 + y.logistic()).clamp(-9.0, 9.0) + x.clamp(1.0, 2.0)
        };
        let (x, y, h) = (0.3, 1.7, 1e-6);
        let by_x = (function([x + h, y]).value - function([x - h, y]).value) / (2.0 * h);
        let by_y = (function([x, y + h]).value - function([x, y - h]).value) / (2.0 * h);
        let slopes = function([x, y]).slopes;
        assert!((slopes[0] - by_x).abs() < 1e-8 && (slopes[1] - by_y).abs() < 1e-8, "{slopes:?}");
    }
}
