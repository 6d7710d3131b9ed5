//! The covariance matrix K of a stationary series, which is symmetric and Toeplitz.
//!
//! ```
//! use sslcarma_linalg::toeplitz::Toeplitz;
//!
//! let matrix = Toeplitz::new(&[2.0, 1.0]).unwrap();
//! assert!((matrix.log_determinant() - 3.0_f64.ln()).abs() < 1e-15);
//! assert!((matrix.solve(&[3.0, 0.0])[1] + 1.0).abs() < 1e-15);
//! ```
//!
//! The factorisation takes O(n log² n) steps: Ammar and Gragg (1988), *Superfast solution of real positive definite Toeplitz
//! systems*. It gives the autoregression a = (1, a_1, ..., a_(n-1)) that predicts the last value, with the error variance v.
//! The formula of Gohberg and Semencul then gives the inverse:
//!
//! K⁻¹ = (L(a)L(a)' - L(b)L(b)')/v, with b = (0, a_(n-1), ..., a_1),
//!
//! where L(x) is the lower triangular Toeplitz matrix whose first column is x. A product with L(x) is a convolution.

use crate::fourier::{Fourier, Spectrum};

/// Up to this many steps, Schur's recursion in vector lanes is quicker than halving it.
const DIRECT: usize = 640;

/// A factorised matrix.
pub struct Toeplitz {
    fourier: Fourier,
    /// a/√v and b/√v, and their spectra.
    factors: [(Vec<f64>, Spectrum); 2],
    log_determinant: f64,
}

impl Toeplitz {
    /// The matrix whose first column holds the `autocovariances`, if it is positive definite.
    pub fn new(autocovariances: &[f64]) -> Option<Self> {
        let (&first, steps) = (autocovariances.first()?, autocovariances.len() - 1);
        let correlations: Vec<f64> = autocovariances.iter().map(|x| x / first).collect();
        let mut variances = vec![1.0];
        let [upper, lower] = schur(&correlations[1..], &correlations[..steps], &mut variances);
        if !variances.iter().chain([&first]).all(|&variance| variance > 0.0 && variance.is_finite()) {
            return None;
        }
        // a(z) = A(z) + zB(z), where zB(z) is C(z) reversed
        let size = (first * variances[steps]).sqrt();
        let a: Vec<f64> = (0..=steps)
            .map(|k| (upper[k] + if k == 0 { 0.0 } else { lower[steps + 1 - k] }) / size)
            .collect();
        let b = std::iter::once(0.0).chain(a[1..].iter().rev().copied()).collect();
        let fourier = Fourier::new(2 * a.len());
        let factors = [a, b].map(|factor: Vec<f64>| {
            let spectrum = fourier.forward(&factor);
            (factor, spectrum)
        });
        Some(Self {
            fourier,
            factors,
            log_determinant: variances.iter().map(|variance| (first * variance).ln()).sum(),
        })
    }

    /// ln det K.
    pub fn log_determinant(&self) -> f64 {
        self.log_determinant
    }

    /// K⁻¹y.
    pub fn solve(&self, values: &[f64]) -> Vec<f64> {
        let (fourier, spectrum) = (&self.fourier, self.fourier.forward(values));
        let [(_, a), (_, b)] = &self.factors;
        let transposed =
            |x: &Spectrum| fourier.forward(&fourier.inverse(|k| x[k].conj() * spectrum[k])[..values.len()]);
        let (by_a, by_b) = (transposed(a), transposed(b));
        fourier.inverse(|k| a[k] * by_a[k] - b[k] * by_b[k])[..values.len()].to_vec()
    }

    /// For each lag τ, the sum of the entries (i, i + τ) of K⁻¹ - Σ ww', over the `vectors` w.
    ///
    /// That is the form of a Gaussian likelihood's gradient in the autocovariances.
    pub fn diagonal_sums(&self, vectors: &[Vec<f64>]) -> Vec<f64> {
        let (fourier, size) = (&self.fourier, self.factors[0].0.len());
        // The sum for L(x)L(x)' is Σ_k x_k (n - k - τ) x_(k+τ).
        let tapered = |x: &[f64]| {
            fourier.forward(&x.iter().enumerate().map(|(k, x)| (size - k) as f64 * x).collect::<Vec<_>>())
        };
        let [(a, of_a), (b, of_b)] = &self.factors;
        let (tapered_a, tapered_b) = (tapered(a), tapered(b));
        let mut powers = vec![0.0; of_a.len()];
        for vector in vectors {
            powers.iter_mut().zip(fourier.forward(vector)).for_each(|(power, x)| *power += x.norm_sqr());
        }
        fourier.inverse(|k| of_a[k].conj() * tapered_a[k] - of_b[k].conj() * tapered_b[k] - powers[k])[..size]
            .to_vec()
    }
}

/// Takes a step of Schur's recursion for each coefficient of u(z) and v(z), and adds each step's error variance to the list.
///
/// One step is k = -u_0/v_0, and (zu, zv) ← (u + kv, kzu + zv). After m steps, (zᵐu, zᵐv) ← (Au + Bv, Cu + Dv), where B and D are
/// C and A reversed. The result is A and C, with m + 1 coefficients each.
fn schur(u: &[f64], v: &[f64], variances: &mut Vec<f64>) -> [Vec<f64>; 2] {
    let steps = u.len();
    if steps <= DIRECT {
        return in_lanes(
            #[inline(always)]
            || step_by_step(u.to_vec(), v.to_vec(), variances),
        );
    }
    let (half, fourier) = (steps / 2, Fourier::new(steps + 1));
    let spectra = |[a, c]: [Vec<f64>; 2]| {
        let reversed = |x: &[f64]| x.iter().rev().copied().collect::<Vec<_>>();
        [reversed(&c), reversed(&a), a, c].map(|x| fourier.forward(&x))
    };
    // The first half of the steps reads only the first half of u and v. What wraps around falls outside the second half.
    let [b, d, a, c] = spectra(schur(&u[..half], &v[..half], variances));
    let (u, v) = (fourier.forward(u), fourier.forward(v));
    let [u, v] = [(&a, &b), (&c, &d)].map(|(x, y)| fourier.inverse(|k| x[k] * u[k] + y[k] * v[k]));
    let [b2, d2, a2, c2] = spectra(schur(&u[half..steps], &v[half..steps], variances));
    [(a2, b2), (c2, d2)].map(|(x, y)| fourier.inverse(|k| x[k] * a[k] + y[k] * c[k])[..=steps].to_vec())
}

/// Runs `work` with the widest vector instructions that the processor has. Mark the closure `#[inline(always)]`.
#[doc(hidden)]
pub fn in_lanes<T>(work: impl FnOnce() -> T) -> T {
    pulp::Arch::new().dispatch(work)
}

#[inline(always)]
fn step_by_step(mut u: Vec<f64>, mut v: Vec<f64>, variances: &mut Vec<f64>) -> [Vec<f64>; 2] {
    // C stands at the end of its list, so that multiplying it by z only moves its start.
    let (steps, mut a, mut c) = (u.len(), vec![0.0; u.len() + 1], vec![0.0; u.len() + 1]);
    a[0] = 1.0;
    for step in 0..steps {
        let reflection = -u[step] / v[0];
        mix(&mut u[step..], &mut v, reflection);
        if step == 0 {
            c[steps] = reflection;
        } else {
            mix(&mut a, &mut c[steps - step..], reflection);
        }
        variances.push(v[0]);
    }
    [a, c]
}

/// (x, y) ← (x + ky, y + kx).
#[inline(always)]
fn mix(left: &mut [f64], right: &mut [f64], factor: f64) {
    for (x, y) in left.iter_mut().zip(right) {
        (*x, *y) = (*x + factor * *y, *y + factor * *x);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_autoregression_has_its_closed_forms_at_any_size() {
        // The inverse is tridiagonal: 1 + φ² inside, 1 at the ends, and -φ beside, over the variance of the shocks.
        let (phi, shocks) = (0.95_f64, 3e-7);
        for size in [2, 7, 641, 642, 3001] {
            let column: Vec<f64> = (0..size).map(|lag| phi.powi(lag) * shocks / (1.0 - phi * phi)).collect();
            let matrix = Toeplitz::new(&column).unwrap();
            let expected = size as f64 * shocks.ln() - (1.0 - phi * phi).ln();
            assert!((matrix.log_determinant() / expected - 1.0).abs() < 1e-12);
            let sums = matrix.diagonal_sums(&[]);
            assert!((sums[0] * shocks / (size as f64 + (size - 2) as f64 * phi * phi) - 1.0).abs() < 1e-11);
            assert!((sums[1] * shocks / (size - 1) as f64 + phi).abs() < 1e-11);
        }
    }

    #[test]
    fn it_solves_a_long_system_with_a_season_and_noise() {
        let entry = |lag: usize| {
            (-(lag as f64) / 900.0).exp() * (50.0 + 9.0 * (lag as f64 / 3.0).cos()) + f64::from(lag == 0)
        };
        let column: Vec<f64> = (0..2777).map(entry).collect();
        let values: Vec<f64> = (0..column.len()).map(|n| ((n * n) as f64).sin()).collect();
        let solution = Toeplitz::new(&column).unwrap().solve(&values);
        for (i, value) in values.iter().enumerate() {
            let product: f64 = solution.iter().enumerate().map(|(j, x)| column[i.abs_diff(j)] * x).sum();
            assert!((product - value).abs() < 1e-8, "{i}: {product} against {value}");
        }
        assert!(Toeplitz::new(&[1.0, 0.9, 0.0]).is_none() && Toeplitz::new(&[]).is_none());
    }
}
