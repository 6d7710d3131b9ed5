//! The forecasts that a backtest made.

use jiff::civil::Date;
use rv_data::RealizedSeries;
use serde::{Deserialize, Serialize};

use crate::stats::present;
use crate::{Estimate, Loss};

/// The test days, and every model's forecasts for them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Paths {
    /// The test days.
    pub dates: Vec<Date>,
    /// The number of slots in a day.
    pub slots: usize,
    /// The test slots' values, day after day.
    pub actual: Vec<Option<f64>>,
    /// One for each model and horizon, by model.
    pub models: Vec<Path>,
}

/// One model's forecasts at one horizon.
///
/// The first origin is the end of training, so entry `i` is the forecast of `actual[i + ahead - 1]`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Path {
    /// The model's name.
    pub model: String,
    /// The horizon, in slots.
    pub ahead: usize,
    /// For a model whose forecasts can be negative, the least that is scored.
    pub floor: Option<f64>,
    /// The forecasts, before any floor.
    pub forecast: Vec<f64>,
    /// The lower ends of their intervals.
    pub low: Vec<f64>,
    /// The upper ends.
    pub high: Vec<f64>,
}

impl Paths {
    pub(super) fn new(tested: &RealizedSeries, models: Vec<Path>) -> Self {
        let actual = present(tested.values().iter().copied());
        Self { dates: tested.dates().to_vec(), slots: tested.slots(), actual, models }
    }

    /// The path of a model at a horizon.
    pub fn get(&self, model: &str, ahead: usize) -> Option<&Path> {
        self.models.iter().find(|path| path.model == model && path.ahead == ahead)
    }

    /// The date, the slot counted from 1, and the actual value that each entry of `path` forecasts.
    pub fn targets(&self, path: &Path) -> impl Iterator<Item = (Date, usize, Option<f64>)> {
        let target =
            |(index, &actual): (usize, _)| (self.dates[index / self.slots], index % self.slots + 1, actual);
        self.actual.iter().enumerate().skip(path.ahead.saturating_sub(1)).map(target)
    }

    /// The loss of each entry of `path`, after its floor, or `None` where the slot is not scored.
    pub fn losses(&self, path: &Path, loss: Loss) -> impl Iterator<Item = Option<f64>> {
        let scored =
            path.forecast.iter().map(|&forecast| path.floor.map_or(forecast, |floor| forecast.max(floor)));
        self.targets(path).zip(scored).map(move |((.., actual), forecast)| loss.of(actual?, forecast))
    }
}

impl Path {
    pub(super) fn new(model: &str, ahead: usize, floor: Option<f64>) -> Self {
        let (forecast, low, high) = Default::default();
        Self { model: model.to_owned(), ahead, floor, forecast, low, high }
    }

    pub(super) fn push(&mut self, raw: f64, estimate: Estimate) {
        self.forecast.push(if self.floor.is_some() { raw } else { estimate.forecast });
        self.low.push(estimate.low);
        self.high.push(estimate.high);
    }

    pub(super) fn append(&mut self, next: Self) {
        self.forecast.extend(next.forecast);
        self.low.extend(next.low);
        self.high.extend(next.high);
    }
}
