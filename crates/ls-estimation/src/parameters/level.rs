//! The level of the model's mean, as a parameter of its own.
//!
//! The level is the gain b(0)/a(0) times γ + κλ/T. Far from 0, the data pin it down so tightly that the loss is a narrow
//! ridge in all those parameters, which neither a search nor a profile can follow. So the search vector holds the level in
//! the place of the drift γ, or else of κ, and that parameter follows from the others.

use super::form::{Form, Mean};
use crate::sample::Centred;

/// A mean further from 0 than this many standard deviations is a high level.
pub(crate) const HIGH_LEVEL: f64 = 10.0;

#[derive(Clone, Copy)]
pub(crate) struct Level {
    /// The entry of θ that holds the level, less the sample mean.
    pub index: usize,
    sample_mean: f64,
}

impl Level {
    /// The level's place, if it is high and the ridge is there.
    pub fn new(form: &Form, centred: &Centred) -> Option<Self> {
        let Form { layout, fixed, .. } = form;
        let is_high = form.mean == Mean::Model && centred.mean.abs() > HIGH_LEVEL * centred.spread;
        let gain_is_free =
            fixed[layout.p - 1].is_none() && fixed[layout.ma()].first().is_none_or(Option::is_none);
        let index = match (fixed[layout.drift()], fixed[layout.scale()]) {
            (None, _) => layout.drift(),
            (Some(0.0), None) => layout.scale(),
            _ => return None,
        };
        (is_high && gain_is_free).then_some(Self { index, sample_mean: centred.mean })
    }

    /// Puts the level in its place among natural parameters.
    pub fn absorb(self, form: &Form, theta: &mut [f64]) {
        let mean_rate = theta[form.layout.drift()] + theta[form.layout.scale()] * form.mean_intensity(theta);
        theta[self.index] = form.gain(theta) * mean_rate - self.sample_mean;
    }

    /// The inverse of [`Level::absorb`].
    pub fn release(self, form: &Form, theta: &mut [f64]) {
        let mean_rate = (self.sample_mean + theta[self.index]) / form.gain(theta);
        theta[self.index] = if self.index == form.layout.drift() {
            mean_rate - theta[form.layout.scale()] * form.mean_intensity(theta)
        } else {
            mean_rate / form.mean_intensity(theta)
        };
    }

    /// Turns a gradient in the `natural` parameters into the gradient in the search vector.
    pub fn pull_back(self, form: &Form, natural: &[f64], gradient: &mut [f64]) {
        let layout = form.layout;
        let (kappa, intensity) = (natural[layout.scale()], form.mean_intensity(natural));
        let is_drift = self.index == layout.drift();
        // The gradient in the mean rate γ + κλ/T, which is the level over the gain
        let in_mean_rate = if is_drift { gradient[self.index] } else { gradient[self.index] / intensity };
        form.pull_back_log_gain(
            natural,
            -in_mean_rate * (natural[layout.drift()] + kappa * intensity),
            gradient,
        );
        layout.rates().for_each(|index| gradient[index] -= in_mean_rate * kappa / form.partition.period());
        if is_drift {
            gradient[layout.scale()] -= in_mean_rate * intensity;
        }
        gradient[self.index] = in_mean_rate / form.gain(natural);
    }
}
