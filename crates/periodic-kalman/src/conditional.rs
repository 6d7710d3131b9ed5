//! Paths drawn given the data.

use sslcarma_linalg::dense::{add_scaled, apply, dot, root};

use crate::{Error, System};

impl System {
    /// Draws the signal μ + H'X_n at each time, given all the `values`. NaN marks a gap, or a time to come.
    ///
    /// `normal` must return independent standard normal numbers. The path is Gaussian, with the smoother's mean and the
    /// covariance of the smoother's errors. That is the exact conditional law if the shocks are Gaussian.
    ///
    /// ```
    /// # use periodic_kalman::{Slot, System};
    /// let ar1 = Slot { transition: &[0.5], shock_covariance: &[1.0], loading: &[1.0], mean: 0.0, noise_variance: 0.0 };
    /// let path = System::stationary(&[ar1])?.simulate_given(&[1.0, f64::NAN, 4.0], || 0.3)?;
    /// assert!((path[2] - 4.0).abs() < 1e-14); // Without noise, a path passes through the data.
    /// # Ok::<(), periodic_kalman::Error>(())
    /// ```
    ///
    /// Durbin and Koopman (2002), *A simple and efficient simulation smoother for state space time series analysis*,
    /// Biometrika 89, 603-615.
    ///
    /// # Errors
    /// As [`System::smooth`].
    pub fn simulate_given(&self, values: &[f64], mut normal: impl FnMut() -> f64) -> Result<Vec<f64>, Error> {
        self.check_reach(values.len())?;
        let shock_roots: Vec<Vec<f64>> =
            (0..self.slots().min(values.len())).map(|n| root(self.slot(n).shock_covariance)).collect();
        let mut state = vec![0.0; self.dimension];
        let mut shake = |state: &mut [f64], root: &[f64]| {
            root.chunks_exact(self.dimension).for_each(|column| add_scaled(state, normal(), column));
            normal()
        };
        shake(&mut state, &root(&self.initial_covariance));

        // Draw a path S⁺ and values Y⁺ with mean 0, and keep Y - Y⁺.
        let mut path = Vec::with_capacity(values.len());
        let mut differences = Vec::with_capacity(values.len());
        for (n, (value, root)) in values.iter().zip(shock_roots.iter().cycle()).enumerate() {
            let slot = self.slot(n);
            state = apply(slot.transition, &state).collect();
            let noise = shake(&mut state, root) * slot.noise_variance.sqrt();
            path.push(dot(slot.loading, &state));
            differences.push(value - path[n] - noise);
        }
        // S = S⁺ + smooth(Y - Y⁺)
        add_scaled(&mut path, 1.0, &self.smooth(&differences)?.values);
        Ok(path)
    }
}
