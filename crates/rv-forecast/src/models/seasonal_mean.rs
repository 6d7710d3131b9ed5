//! The seasonal mean: each slot's average over the training days.

use jiff::civil::Date;
use rv_data::RealizedSeries;
use serde::{Deserialize, Serialize};

use crate::stats::{mean, slot_means};
use crate::{Observation, Predictor, Result};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct SeasonalMean {
    means: Vec<f64>,
    slot: usize,
}

impl SeasonalMean {
    pub(crate) fn fit(history: &RealizedSeries) -> Self {
        Self { means: positive_slot_means(history.values(), history.slots()), slot: 0 }
    }
}

/// The mean of each slot. One that has only zeros, or no value, takes the mean of the others.
pub(super) fn positive_slot_means(values: &[f64], slots: usize) -> Vec<f64> {
    let means: Vec<_> = slot_means(values, slots).into_iter().map(|m| m.filter(|&m| m > 0.0)).collect();
    let others = mean(means.iter().flatten().copied()).unwrap_or(1.0);
    means.iter().map(|mean| mean.unwrap_or(others)).collect()
}

/// Each slot's share of a mean day.
pub(super) fn day_shares(history: &RealizedSeries) -> Vec<f64> {
    let means = positive_slot_means(history.values(), history.slots());
    let day: f64 = means.iter().sum();
    means.iter().map(|mean| mean / day).collect()
}

impl Predictor for SeasonalMean {
    fn update(&mut self, _: &Observation) -> Result<()> {
        self.slot = (self.slot + 1) % self.means.len();
        Ok(())
    }

    fn predict(&self, dates: &[Date]) -> Vec<f64> {
        self.means.iter().copied().cycle().skip(self.slot).take(dates.len()).collect()
    }
}
