//! Estimates from the whole series, past and future.

use sslcarma_linalg::dense::{add_outer, add_scaled, apply, diagonal, dot, quadratic, sandwich, transpose};

use crate::System;
use crate::error::{Error, check_size};

/// The most numbers that the smoother keeps from the forward pass: 8 GB.
const MAX_KEPT: usize = 1_000_000_000;

/// The result of [`System::smooth`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Smoothed {
    /// The estimate of each μ + H'X_n. It fills gaps and takes out measurement noise.
    pub values: Vec<f64>,
    /// The variance of its error.
    pub variances: Vec<f64>,
    /// The estimate of each state X_n, one after another.
    pub states: Vec<f64>,
    /// The variance of the error in each of those components.
    pub state_variances: Vec<f64>,
}

impl System {
    /// Estimates the signal and the state at each time from all the `values`. NaN marks a missing value.
    ///
    /// The backward recursion inverts no matrix, so singular covariances are fine.
    ///
    /// ```
    /// # use periodic_kalman::{Slot, System};
    /// let ar1 = Slot { transition: &[0.5], shock_covariance: &[1.0], loading: &[1.0], mean: 0.0, noise_variance: 0.0 };
    /// let smoothed = System::stationary(&[ar1])?.smooth(&[1.0, f64::NAN, 4.0])?;
    /// assert!((smoothed.values[1] - 2.0).abs() < 1e-14); // φ(1 + 4)/(1 + φ²)
    /// # Ok::<(), periodic_kalman::Error>(())
    /// ```
    ///
    /// De Jong (1989), *Smoothing and interpolation with the state-space model*, Journal of the American
    /// Statistical Association 84, 1085-1088.
    ///
    /// # Errors
    /// As [`System::update`], or if the forward pass would take more than 8 GB.
    pub fn smooth(&self, values: &[f64]) -> Result<Smoothed, Error> {
        let (count, d) = (values.len(), self.dimension);
        self.check_reach(count)?;
        check_size("values to smooth", count, MAX_KEPT / (d + 2).pow(2))?;
        let mut smoothed = Smoothed {
            values: Vec::with_capacity(count),
            variances: Vec::with_capacity(count),
            states: Vec::with_capacity(count * d),
            state_variances: Vec::with_capacity(count * d),
        };

        // The forward pass leaves the predictions, which the backward pass corrects in place.
        let (mut state, mut covariances) = (self.start(), Vec::with_capacity(count * d * d));
        for (n, &value) in values.iter().enumerate() {
            let prediction = state.predict(self.slot(n));
            smoothed.values.push(prediction.mean);
            smoothed.variances.push(prediction.variance);
            smoothed.states.extend_from_slice(state.mean());
            smoothed.state_variances.extend(diagonal(state.covariance()));
            covariances.extend_from_slice(state.covariance());
            state.correct(self, prediction, value)?;
        }

        // r and N are the gradient and curvature, in the predicted state, of the log-likelihood from here on.
        let (mut gradient, mut curvature, mut scratch) = (vec![0.0; d], vec![0.0; d * d], vec![0.0; d * d]);
        for (n, covariance) in covariances.chunks_exact(d * d).enumerate().rev() {
            let (slot, variance) = (self.slot(n), smoothed.variances[n]);
            let (loading, cross) = (slot.loading, apply(covariance, slot.loading).collect::<Vec<_>>());
            if !values[n].is_nan() {
                // With K = ΩH/Δ and J = I - HK': r ← He/Δ + Jr, N ← HH'/Δ + JNJ'
                let surprise = (values[n] - smoothed.values[n] - dot(&cross, &gradient)) / variance;
                add_scaled(&mut gradient, surprise, loading);
                let pairs = || (0..d).flat_map(|i| (0..d).map(move |j| (i, j)));
                let keep: Vec<f64> =
                    pairs().map(|(i, j)| f64::from(i == j) - loading[i] * cross[j] / variance).collect();
                sandwich(&keep, &mut curvature, &mut scratch);
                add_outer(&mut curvature, variance.recip(), loading);
            }
            // x ← x + Ωr, with error covariance Ω - ΩNΩ
            smoothed.values[n] += dot(&cross, &gradient);
            smoothed.variances[n] = (variance - slot.noise_variance - quadratic(&curvature, &cross)).max(0.0);
            for (index, row) in (n * d..).zip(covariance.chunks_exact(d)) {
                smoothed.states[index] += dot(row, &gradient);
                smoothed.state_variances[index] =
                    (smoothed.state_variances[index] - quadratic(&curvature, row)).max(0.0);
            }
            // r ← F'r, N ← F'NF
            let back = transpose(slot.transition);
            gradient = apply(&back, &gradient).collect();
            sandwich(&back, &mut curvature, &mut scratch);
        }
        if smoothed.values.iter().all(|value| value.is_finite()) {
            Ok(smoothed)
        } else {
            Err(Error::Overflow)
        }
    }
}
