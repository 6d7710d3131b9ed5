//! The score-driven periodic CARMA: three CARMA modes in log RV, moved by a damped forecast error.
//!
//! ```text
//! ln f_n = μ_slot + c + Σ_r x_r
//!    x_r ← ρ_r x_r + k_r u_n        u_n = ((RV_n / f_n + 0.01)^π - 1) / π + d, or 0 if RV_n is missing
//! ```
//!
//! μ holds the slot means of log RV, and the rest is fitted on QLIKE. A last factor for each slot, the training
//! mean of RV / f to the power 0.7, corrects the level.

use std::array;

use jiff::civil::Date;
use ls_estimation::dual::Dual;
use rv_data::RealizedSeries;
use serde::{Deserialize, Serialize};

use super::seasonal_mean::positive_slot_means;
use crate::search::Searches;
use crate::stats::{log_or_missing, mean, slot_means, typical};
use crate::{Form, Observation, Predictor, Result};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Score {
    unit: f64,
    log_means: Vec<f64>,
    factors: Vec<f64>,
    /// The logits of ρ, the logs of k, then c, π and d.
    parameters: [f64; 9],
    /// The training mean of each mode, to which it decays in slots yet to come.
    mean_modes: [f64; 3],
    modes: [f64; 3],
    slot: usize,
}

struct Recursion<const N: usize> {
    decays: [Dual<N>; 3],
    gains: [Dual<N>; 3],
    constant: Dual<N>,
    power: Dual<N>,
    drift: Dual<N>,
    modes: [Dual<N>; 3],
}

impl<const N: usize> Recursion<N> {
    fn new(parameters: [Dual<N>; 9], modes: [f64; 3]) -> Self {
        Self {
            decays: array::from_fn(|r| parameters[r].logistic()),
            gains: array::from_fn(|r| parameters[3 + r].exp()),
            constant: parameters[6],
            power: parameters[7],
            drift: parameters[8],
            modes: modes.map(Dual::from),
        }
    }

    /// ln f - μ.
    fn level(&self) -> Dual<N> {
        self.constant + self.modes[0] + self.modes[1] + self.modes[2]
    }

    /// Takes in RV / e^μ, and returns RV / f.
    fn update(&mut self, value: f64) -> Dual<N> {
        if value.is_nan() {
            self.advance(0.0.into());
            return value.into();
        }
        let ratio = (self.level() * -1.0).exp() * value;
        // Without the limit, one spike can multiply the next forecast by thousands.
        let log = (ratio.clamp(0.0, 40.0) + 0.01).ln();
        let score = ((log * self.power).exp() + -1.0) / self.power + self.drift;
        self.advance(score);
        ratio
    }

    #[inline(always)]
    fn advance(&mut self, score: Dual<N>) {
        self.modes =
            array::from_fn(|r| (self.decays[r] * self.modes[r] + self.gains[r] * score).clamp(-20.0, 20.0));
    }
}

impl Score {
    pub(crate) fn fit(history: &RealizedSeries, searches: &mut Searches) -> Result<Self> {
        let (slots, unit) = (history.slots(), typical(history.values()));
        let logs: Vec<f64> = history.values().iter().map(|&value| log_or_missing(value, unit)).collect();
        let log_means: Vec<f64> = slot_means(&logs, slots).iter().map(|mean| mean.unwrap_or(0.0)).collect();
        let relative = |(value, log_mean): (&f64, &f64)| value / unit / log_mean.exp();
        let values: Vec<f64> = history.values().iter().zip(log_means.iter().cycle()).map(relative).collect();

        let day = (slots.max(4) as f64).ln();
        let start = [0.0, day, day + 3.0, -2.0, -2.3, -0.5 * day - 2.0, 0.3, 0.5, 0.2];
        let (decay, gain) = ((-3.0, 10.0), (-8.0, -0.7));
        let bounds = [decay, decay, decay, gain, gain, gain, (-3.0, 3.0), (0.05, 1.0), (-0.5, 1.5)];
        let parameters = searches
            .minimize_exactly(start, bounds, 10.0 / values.len() as f64, |point| loss(point, &values))?;

        let mut recursion = Recursion::<0>::new(parameters.map(Dual::from), [0.0; 3]);
        let step = |&value: &f64| (recursion.update(value).value, recursion.modes.map(|mode| mode.value));
        let (ratios, modes): (Vec<f64>, Vec<[f64; 3]>) = values.iter().map(step).unzip();
        Ok(Self {
            unit,
            log_means,
            factors: positive_slot_means(&ratios, slots).iter().map(|mean| mean.powf(0.7)).collect(),
            parameters,
            mean_modes: array::from_fn(|r| mean(modes.iter().map(|modes| modes[r])).unwrap_or(0.0)),
            modes: [0.0; 3],
            slot: 0,
        })
    }

    fn recursion(&self) -> Recursion<0> {
        Recursion::new(self.parameters.map(Dual::from), self.modes)
    }
}

/// QLIKE, less the terms that the parameters do not change.
fn loss(parameters: [Dual<9>; 9], values: &[f64]) -> Dual<9> {
    let mut recursion = Recursion::new(parameters, [0.0; 3]);
    let mut loss = Dual::from(0.0);
    for &value in values {
        let level = recursion.level();
        let ratio = recursion.update(value);
        if value > 0.0 {
            loss = loss + ratio + level;
        }
    }
    loss
}

impl Predictor for Score {
    fn update(&mut self, observation: &Observation) -> Result<()> {
        let mut recursion = self.recursion();
        recursion.update(observation.value / self.unit / self.log_means[self.slot].exp());
        self.modes = recursion.modes.map(|mode| mode.value);
        self.slot = (self.slot + 1) % self.log_means.len();
        Ok(())
    }

    fn predict(&self, dates: &[Date]) -> Vec<f64> {
        let mut recursion = self.recursion();
        let step = |ahead: usize| {
            let slot = (self.slot + ahead) % self.log_means.len();
            let log = self.log_means[slot] + recursion.level().value;
            for ((mode, decay), mean) in recursion.modes.iter_mut().zip(recursion.decays).zip(self.mean_modes)
            {
                *mode = decay * (*mode + -mean) + mean;
            }
            self.unit * self.factors[slot] * log.exp()
        };
        (0..dates.len()).map(step).collect()
    }

    fn form(&self) -> Form {
        Form::Logarithmic
    }
}
