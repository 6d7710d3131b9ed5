//! The scores of the M4 competition (Makridakis, Spiliotis and Assimakopoulos, 2020).

use std::collections::HashMap;

use ls_estimation::stats::mean;
use serde::{Deserialize, Serialize};

use crate::forecast::Forecast;

/// How held-out values met their forecasts. The scale is the training values' mean absolute change over a season.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Scores {
    /// The mean absolute error of the median, over the scale.
    pub mase: f64,
    /// The mean interval score, over the scale: the width, plus 2 / (1 - level) times any miss.
    pub msis: f64,
    /// The share of the values that lay within their interval.
    pub coverage: f64,
    /// The `mase` of the seasonal naive forecast, which repeats the last season.
    pub naive_mase: f64,
}

impl Scores {
    /// The scores of one `value`, given its `naive` forecast.
    pub(crate) fn of(value: f64, forecast: &Forecast, naive: f64, scale: f64, level: f64) -> Self {
        let Forecast { median, low, high, .. } = *forecast;
        let miss = (low - value).max(value - high).max(0.0);
        Self {
            mase: (value - median).abs() / scale,
            msis: (high - low + 2.0 / (1.0 - level) * miss) / scale,
            coverage: f64::from(miss == 0.0),
            naive_mase: (value - naive).abs() / scale,
        }
    }

    pub(crate) fn mean(all: impl Iterator<Item = Self> + Clone) -> Self {
        let of = |score: fn(Self) -> f64| mean(all.clone().map(score));
        Self {
            mase: of(|x| x.mase),
            msis: of(|x| x.msis),
            coverage: of(|x| x.coverage),
            naive_mase: of(|x| x.naive_mase),
        }
    }

    pub(crate) fn named(self) -> [(&'static str, f64); 4] {
        [
            ("mase", self.mase),
            ("msis", self.msis),
            ("coverage", self.coverage),
            ("naive_mase", self.naive_mase),
        ]
    }
}

/// The seasonal naive forecast from training values.
pub(crate) struct Naive {
    season: i64,
    /// The latest value at each step of the season, and of all.
    latest: HashMap<i64, f64>,
    last: f64,
    /// The mean of |y_n - y_(n - season)|, over the pairs that are present; NaN if there is none.
    pub scale: f64,
}

impl Naive {
    /// `steps` holds the step of each value, in order.
    pub fn new(steps: &[i64], values: &[f64], season: i64) -> Self {
        let present: Vec<(i64, f64)> =
            steps.iter().copied().zip(values.iter().copied()).filter(|(_, value)| !value.is_nan()).collect();
        let change = |&(step, value): &(i64, f64)| {
            let earlier = present[..present.partition_point(|other| other.0 <= step - season)].last()?;
            (earlier.0 == step - season).then(|| (value - earlier.1).abs())
        };
        Self {
            season,
            latest: present.iter().map(|&(step, value)| (step.rem_euclid(season), value)).collect(),
            last: present.last().map_or(f64::NAN, |last| last.1),
            scale: mean(present.iter().filter_map(change)),
        }
    }

    /// A step of the season that never had a value gets the last value.
    pub fn at(&self, step: i64) -> f64 {
        self.latest.get(&step.rem_euclid(self.season)).copied().unwrap_or(self.last)
    }
}
