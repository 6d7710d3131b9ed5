//! From θ to the polynomials and the driver's moments, and a gradient in those back to θ.

use std::borrow::Cow;

use carma_statespace::{Carma, Component, Cycle, Sampled, Schedule};
use semilevy_process::Partition;

use super::spec::{ModelSpec, Named};
use crate::error::Error;

/// A gradient in the polynomials, and in the driver's mean and variance per unit of time in each fine piece.
pub(crate) struct ProcessGradient<'a> {
    pub ar: &'a [f64],
    pub ma: &'a [f64],
    pub mean_rates: &'a [f64],
    pub variance_rates: &'a [f64],
}

impl ModelSpec {
    /// The pieces that have a rate of their own.
    pub fn partition(&self) -> &Partition {
        &self.blocks.intensity.partition
    }

    /// The pieces within which the intensity is constant.
    pub fn fine_partition(&self) -> &Partition {
        self.blocks.waves.cycle.as_ref().map_or(self.partition(), Cycle::partition)
    }

    /// Whether a season has the driver's period. It then takes the place of slot means, or of the mean's harmonics.
    pub fn has_season_of_driver(&self) -> bool {
        /// A period in steps and the sum of the lengths differ by rounding.
        const SAME: f64 = 1e-9;
        let is_same = |period: f64| (period * self.step / self.partition().period() - 1.0).abs() < SAME;
        self.blocks.components.iter().filter_map(|block| block.term.period).any(is_same)
    }

    /// One period of the model's own grid.
    pub fn grid(&self) -> Result<Schedule, Error> {
        Ok(Schedule::regular(self.fine_partition(), self.step)?.with_sampling(self.sampling, self.step)?)
    }

    fn fine_rates<'a>(&self, theta: &'a [f64]) -> Cow<'a, [f64]> {
        let Named { rates, waves, .. } = self.read(theta);
        self.blocks.waves.cycle.as_ref().map_or(rates.into(), |cycle| cycle.rates(rates[0], waves).into())
    }

    pub fn carma(&self, theta: &[f64]) -> Result<Carma, Error> {
        let Named { ar, ma, .. } = self.read(theta);
        Ok(Carma::new(ar, ma)?)
    }

    pub fn components(&self, theta: &[f64]) -> Vec<Component> {
        self.of_components(theta).map(|(block, own)| block.component(own)).collect()
    }

    /// The process, seen on this schedule.
    pub fn sampled(&self, theta: &[f64], schedule: &Schedule) -> Result<Sampled, Error> {
        let (mean_rates, variance_rates) = self.driver_moments(theta);
        Ok(Sampled::new(&self.carma(theta)?, schedule, &mean_rates, &variance_rates)?)
    }

    /// b(0)/a(0): the level at which a unit drift holds Y.
    pub fn gain(&self, theta: &[f64]) -> f64 {
        let Named { ar, ma, .. } = self.read(theta);
        ma.first().unwrap_or(&1.0) / ar[ar.len() - 1]
    }

    /// Adds to `gradient` what a gradient in the logarithm of the gain gives.
    pub fn pull_back_log_gain(&self, theta: &[f64], in_log_gain: f64, gradient: &mut [f64]) {
        let (Named { ar, ma, .. }, gradient) = (self.read(theta), self.write(gradient));
        gradient.ar[ar.len() - 1] -= in_log_gain / ar[ar.len() - 1];
        gradient.ma.iter_mut().zip(ma).take(1).for_each(|(in_b0, b0)| *in_b0 += in_log_gain / b0);
    }

    /// The expected jumps per unit of time, over a whole period.
    pub fn mean_intensity(&self, theta: &[f64]) -> f64 {
        self.blocks.intensity.mean(self.read(theta).rates)
    }

    /// κ and β.
    pub fn jump_moments(&self, theta: &[f64]) -> (f64, f64) {
        let Named { scale, jump_shape, .. } = self.read(theta);
        self.blocks.jumps.moments(scale, jump_shape)
    }

    /// The driver's mean γ + κλ_j/|B_j| and variance βλ_j/|B_j| per unit of time, in each fine piece.
    pub fn driver_moments(&self, theta: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let ((kappa, beta), drift) = (self.jump_moments(theta), self.read(theta).drift);
        let rates = self.fine_rates(theta);
        let intensities =
            rates.iter().zip(self.fine_partition().lengths()).map(|(rate, length)| rate / length);
        intensities.map(|intensity| (drift + kappa * intensity, beta * intensity)).unzip()
    }

    /// Turns a gradient in the process into the gradient in θ.
    pub fn pull_back(&self, theta: &[f64], outer: &ProcessGradient<'_>) -> Vec<f64> {
        let (named, (kappa, beta), rates) =
            (self.read(theta), self.jump_moments(theta), self.fine_rates(theta));
        let mut gradient = vec![0.0; theta.len()];
        let inner = self.write(&mut gradient);
        inner.ar.copy_from_slice(outer.ar);
        inner.ma.copy_from_slice(outer.ma);
        *inner.drift = outer.mean_rates.iter().sum();
        let mut in_rates = Vec::with_capacity(rates.len());
        for (j, length) in self.fine_partition().lengths().iter().enumerate() {
            // κ is in proportion to the scale, and β to its square.
            let through_mean = kappa * outer.mean_rates[j];
            let through_variance = beta * outer.variance_rates[j];
            in_rates.push((through_mean + through_variance) / length);
            *inner.scale += (through_mean + 2.0 * through_variance) * rates[j] / length / named.scale;
        }
        if let Some(cycle) = &self.blocks.waves.cycle {
            let in_logs: Vec<f64> =
                in_rates.iter().zip(rates.iter()).map(|(in_rate, rate)| in_rate * rate).collect();
            in_rates = vec![in_logs.iter().sum::<f64>() / named.rates[0]];
            inner.waves.copy_from_slice(&cycle.pull_back(&rates, &in_logs));
        }
        inner.rates.copy_from_slice(&in_rates);
        gradient
    }
}
