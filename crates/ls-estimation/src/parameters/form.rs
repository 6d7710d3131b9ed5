//! What all the models of one fit share.

use std::borrow::Cow;
use std::str::FromStr;

use carma_statespace::{Carma, Cycle, NoiseLaw, Sampling, Schedule};
use semilevy_process::{DriverKind, JumpLaw, Jumps, Partition};
use serde::{Deserialize, Serialize};

use super::id::ParameterId;
use super::layout::Layout;
use crate::error::Error;

/// Where the mean of each slot comes from. It parses as `model` or `sample`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Mean {
    /// The model's own. The means identify κλ_j and the variances βλ_j, and together they give each λ_j.
    Model,
    /// The sample periodic mean, or its least-squares fit by harmonics. Then only the products βλ_j are identified.
    Sample,
}

impl FromStr for Mean {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name {
            "model" => Ok(Self::Model),
            "sample" => Ok(Self::Sample),
            _ => Err(Error::Settings(format!("there is no mean {name:?}; use model or sample"))),
        }
    }
}

pub(crate) struct Form {
    pub layout: Layout,
    /// The name of each entry of θ.
    pub ids: Vec<ParameterId>,
    /// The pieces that have a rate of their own. With harmonics there is one.
    pub partition: Partition,
    /// With harmonics, the pieces that the rate is spread over.
    pub cycle: Option<Cycle>,
    pub step: f64,
    pub mean: Mean,
    pub driver: DriverKind,
    pub sampling: Sampling,
    pub noise_law: NoiseLaw,
    /// Whether the objective sees the jumps themselves, and not only their first two moments.
    pub sees_jumps: bool,
    /// The jumps at a scale of 1. With the model's mean they have mean 1, so that the scale is κ.
    pub law: Jumps,
    /// The value of each entry of θ that is not searched over.
    pub fixed: Vec<Option<f64>>,
}

/// A gradient in the polynomials, and in the driver's mean and variance per unit of time in each fine piece.
pub(crate) struct ProcessGradient<'a> {
    pub ar: &'a [f64],
    pub ma: &'a [f64],
    pub mean_rates: &'a [f64],
    pub variance_rates: &'a [f64],
}

impl Form {
    pub fn free_count(&self) -> usize {
        self.free().len()
    }

    /// The entries of θ that are searched over.
    pub fn free(&self) -> Vec<usize> {
        (0..self.fixed.len()).filter(|&index| self.fixed[index].is_none()).collect()
    }

    /// Whether a common factor on the rates can be undone by the scale of the jumps.
    pub fn sees_only_ratios(&self) -> bool {
        !self.sees_jumps && self.mean == Mean::Sample && self.can_trade_rates_for_scale()
    }

    /// Whether a drift can undo what that trade does to the mean, so that the three are not identified.
    pub fn drift_hides_rate(&self) -> bool {
        !self.sees_jumps
            && self.layout.pieces == 1
            && self.fixed[self.layout.drift()].is_none()
            && self.can_trade_rates_for_scale()
    }

    /// Whether neither the scale of the jumps nor any rate is held.
    pub fn can_trade_rates_for_scale(&self) -> bool {
        self.fixed[self.layout.scale()].is_none()
            && self.fixed[self.layout.rates()].iter().flatten().all(|&x| x == 0.0)
    }

    /// The pieces within which the intensity is constant.
    pub fn fine_partition(&self) -> &Partition {
        self.cycle.as_ref().map_or(&self.partition, Cycle::partition)
    }

    /// One period of the model's own grid.
    pub fn grid(&self) -> Result<Schedule, Error> {
        Ok(Schedule::regular(self.fine_partition(), self.step)?.with_sampling(self.sampling, self.step)?)
    }

    /// The jumps at a scale of 1, with the shape that θ gives them.
    pub fn law_at(&self, theta: &[f64]) -> Jumps {
        self.layout.jump_shape().and_then(|index| self.law.with_shape(theta[index]).ok()).unwrap_or(self.law)
    }

    fn fine_rates<'a>(&self, theta: &'a [f64]) -> Cow<'a, [f64]> {
        let rates = &theta[self.layout.rates()];
        self.cycle
            .as_ref()
            .map_or(rates.into(), |cycle| cycle.rates(rates[0], &theta[self.layout.waves()]).into())
    }

    pub fn carma(&self, theta: &[f64]) -> Result<Carma, Error> {
        Ok(Carma::new(&theta[self.layout.ar()], &theta[self.layout.ma()])?)
    }

    /// b(0)/a(0): the level at which a unit drift holds Y.
    pub fn gain(&self, theta: &[f64]) -> f64 {
        theta[self.layout.ma()].first().unwrap_or(&1.0) / theta[self.layout.p - 1]
    }

    /// Adds to `gradient` what a gradient in the logarithm of the gain gives.
    pub fn pull_back_log_gain(&self, theta: &[f64], in_log_gain: f64, gradient: &mut [f64]) {
        let last = self.layout.p - 1;
        gradient[last] -= in_log_gain / theta[last];
        self.layout.ma().take(1).for_each(|b0| gradient[b0] += in_log_gain / theta[b0]);
    }

    /// The expected jumps per unit of time, over a whole period.
    pub fn mean_intensity(&self, theta: &[f64]) -> f64 {
        theta[self.layout.rates()].iter().sum::<f64>() / self.partition.period()
    }

    /// κ and β.
    pub fn jump_moments(&self, theta: &[f64]) -> (f64, f64) {
        let (scale, law) = (theta[self.layout.scale()], self.law_at(theta));
        (scale * law.mean(), scale * scale * law.second_moment())
    }

    /// The driver's mean γ + κλ_j/|B_j| and variance βλ_j/|B_j| per unit of time, in each fine piece.
    pub fn driver_moments(&self, theta: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let (kappa, beta) = self.jump_moments(theta);
        let rates = self.fine_rates(theta);
        let intensities =
            rates.iter().zip(self.fine_partition().lengths()).map(|(rate, length)| rate / length);
        intensities
            .map(|intensity| (theta[self.layout.drift()] + kappa * intensity, beta * intensity))
            .unzip()
    }

    /// Turns a gradient in the process into the gradient in θ.
    pub fn pull_back(&self, theta: &[f64], outer: &ProcessGradient<'_>) -> Vec<f64> {
        let layout = self.layout;
        let (kappa, beta) = self.jump_moments(theta);
        let rates = self.fine_rates(theta);
        let mut gradient = vec![0.0; layout.len()];
        gradient[layout.ar()].copy_from_slice(outer.ar);
        gradient[layout.ma()].copy_from_slice(outer.ma);
        gradient[layout.drift()] = outer.mean_rates.iter().sum();
        let mut in_rates = Vec::with_capacity(rates.len());
        for (j, length) in self.fine_partition().lengths().iter().enumerate() {
            // κ is in proportion to the scale, and β to its square.
            let through_mean = kappa * outer.mean_rates[j];
            let through_variance = beta * outer.variance_rates[j];
            in_rates.push((through_mean + through_variance) / length);
            gradient[layout.scale()] +=
                (through_mean + 2.0 * through_variance) * rates[j] / length / theta[layout.scale()];
        }
        let Some(cycle) = &self.cycle else {
            gradient[layout.rates()].copy_from_slice(&in_rates);
            return gradient;
        };
        let in_logs: Vec<f64> =
            in_rates.iter().zip(rates.iter()).map(|(in_rate, rate)| in_rate * rate).collect();
        gradient[layout.rates().start] = in_logs.iter().sum::<f64>() / theta[layout.rates().start];
        gradient[layout.waves()].copy_from_slice(&cycle.pull_back(&rates, &in_logs));
        gradient
    }
}
