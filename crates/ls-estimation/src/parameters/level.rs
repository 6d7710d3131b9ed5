//! The level of the model's mean, as a parameter of its own.
//!
//! The level is the gain b(0)/a(0) times γ + κλ/T. Far from 0, the data pin it down so tightly that the loss is a narrow
//! ridge in all those parameters, which neither a search nor a profile can follow. So the search vector holds the level in
//! the place of the drift γ, or else of κ, and that parameter follows from the others.

use super::blocks::Mean;
use super::id::ParameterId;
use super::spec::{ModelSpec, Named};
use crate::sample::Centred;

/// A mean further from 0 than this many standard deviations is a high level.
pub(crate) const HIGH_LEVEL: f64 = 10.0;

#[derive(Clone, Copy)]
pub(crate) struct Level {
    /// The entry of θ that holds the level, less the sample mean.
    pub index: usize,
    pub replaces_drift: bool,
    sample_mean: f64,
}

impl Level {
    /// The level's place, if it is high and the ridge is there.
    pub fn new(spec: &ModelSpec, centred: &Centred) -> Option<Self> {
        Self::at_any_height(spec, centred).filter(|_| centred.mean.abs() > HIGH_LEVEL * centred.spread)
    }

    /// The level's place, if the ridge is there.
    pub fn at_any_height(spec: &ModelSpec, centred: &Centred) -> Option<Self> {
        let Named { ar, ma, drift, scale, .. } = spec.held();
        let gain_is_free = ar[ar.len() - 1].is_none() && ma.first().is_none_or(Option::is_none);
        let index = match (drift, scale) {
            (None, _) => spec.index(&ParameterId::Drift)?,
            (Some(0.0), None) => spec.index(&ParameterId::MeanJump)?,
            _ => return None,
        };
        (spec.mean == Mean::Model && gain_is_free).then_some(Self {
            index,
            replaces_drift: drift.is_none(),
            sample_mean: centred.mean,
        })
    }

    /// Puts the level in its place among natural parameters.
    pub fn absorb(self, spec: &ModelSpec, theta: &mut [f64]) {
        let Named { drift, scale, .. } = spec.read(theta);
        theta[self.index] =
            spec.gain(theta) * (drift + scale * spec.mean_intensity(theta)) - self.sample_mean;
    }

    /// The inverse of [`Level::absorb`].
    pub fn release(self, spec: &ModelSpec, theta: &mut [f64]) {
        let mean_rate = (self.sample_mean + theta[self.index]) / spec.gain(theta);
        theta[self.index] = match self.replaces_drift {
            true => mean_rate - spec.read(theta).scale * spec.mean_intensity(theta),
            false => mean_rate / spec.mean_intensity(theta),
        };
    }

    /// Turns a gradient in the `natural` parameters into the gradient in the search vector.
    pub fn pull_back(self, spec: &ModelSpec, natural: &[f64], gradient: &mut [f64]) {
        let (Named { scale: kappa, drift, .. }, intensity) =
            (spec.read(natural), spec.mean_intensity(natural));
        // The gradient in the mean rate γ + κλ/T, which is the level over the gain
        let in_mean_rate = gradient[self.index] / if self.replaces_drift { 1.0 } else { intensity };
        spec.pull_back_log_gain(natural, -in_mean_rate * (drift + kappa * intensity), gradient);
        let inner = spec.write(gradient);
        inner
            .rates
            .iter_mut()
            .for_each(|in_rate| *in_rate -= in_mean_rate * kappa / spec.partition().period());
        *inner.scale -= in_mean_rate * intensity;
        gradient[self.index] = in_mean_rate / spec.gain(natural);
    }
}
