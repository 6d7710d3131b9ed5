//! The forecasts that a backtest made.

use jiff::civil::Date;
use rv_data::RealizedSeries;
use serde::{Deserialize, Serialize};

use crate::stats::{present, share, typical};
use crate::{Estimate, Loss, Losses};

/// Leaving out a share p of zeros gains a model about p²/2 of QLIKE. Below this share that is next to nothing.
const RARE_ZEROS: f64 = 0.01;
/// QLIKE's offset, as a share of the median positive value.
const OFFSET: f64 = 0.1;

/// The test days, and every model's forecasts for them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Paths {
    /// The test days.
    pub dates: Vec<Date>,
    /// The number of slots in a day, which is 1 if whole days are forecast.
    pub slots: usize,
    /// The test slots' values, day after day.
    pub actual: Vec<Option<f64>>,
    /// One for each model and horizon, by model.
    pub models: Vec<Path>,
    /// If whole days are forecast, their log returns from close to close.
    #[serde(default)]
    pub returns: Vec<Option<f64>>,
    /// What QLIKE adds to both the value and the forecast, so that it can score zeros. It is 0 if they are rare.
    #[serde(default)]
    pub qlike_offset: f64,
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
    /// The lower ends of their intervals. Forecasts that were made elsewhere have none.
    pub low: Vec<f64>,
    /// The upper ends.
    pub high: Vec<f64>,
    /// If whole days with returns are forecast, the value at risk of each.
    #[serde(default)]
    pub value_at_risk: Vec<Losses>,
}

impl Paths {
    pub(super) fn of_slots(tested: &RealizedSeries) -> Self {
        let actual = present(tested.values().iter().copied());
        let (models, returns, qlike_offset) = Default::default();
        Self { dates: tested.dates().to_vec(), slots: tested.slots(), actual, models, returns, qlike_offset }
    }

    /// Takes the forecasts, and sets the offset if zeros are common or a forecast of zero was wrong.
    pub(super) fn with_models(self, models: Vec<Path>) -> Self {
        let values: Vec<f64> = self.actual.iter().flatten().copied().collect();
        let is_unbounded = |path: &Path| {
            let mut pairs = self.targets(path).zip(&path.forecast);
            path.floor.is_none()
                && pairs.any(|((.., actual), &forecast)| forecast == 0.0 && actual > Some(0.0))
        };
        let needs_offset =
            share(values.iter().map(|&value| value == 0.0)) >= RARE_ZEROS || models.iter().any(is_unbounded);
        Self { qlike_offset: if needs_offset { OFFSET * typical(&values) } else { 0.0 }, models, ..self }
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
        let offset = if loss == Loss::Qlike { self.qlike_offset } else { 0.0 };
        self.targets(path)
            .zip(scored)
            .map(move |((.., actual), forecast)| loss.of(actual? + offset, forecast + offset))
    }
}

impl Path {
    pub(super) fn new(model: &str, ahead: usize, floor: Option<f64>) -> Self {
        let (forecast, low, high, value_at_risk) = Default::default();
        Self { model: model.to_owned(), ahead, floor, forecast, low, high, value_at_risk }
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
        self.value_at_risk.extend(next.value_at_risk);
    }
}
