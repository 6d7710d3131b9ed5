//! The forecasts that a backtest made.

use jiff::civil::Date;
use rv_data::RealizedSeries;
use serde::{Deserialize, Serialize};

use crate::days::COMPLETE;
use crate::stats::{present, share, typical};
use crate::tails::{Tail, USUAL_LEVELS};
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
    /// Whether a path forecasts the total of the next `ahead` values, as for whole days, and not the last of them.
    #[serde(default)]
    pub totals: bool,
    /// Whether the losses are those of a short position.
    #[serde(default)]
    pub short: bool,
    /// Each day's variance however few its slots, with the share of them that it has.
    #[serde(default)]
    pub(super) measured: Vec<[f64; 2]>,
}

/// One model's forecasts at one horizon.
///
/// The first origin is the end of training, so entry `i` is the forecast of `actual[i + ahead - 1]`, or for
/// [totals](Paths::totals) of the sum from `actual[i]` to there.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Path {
    /// The model's name.
    pub model: String,
    /// The horizon, in slots or days.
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
    /// The same at each level that is tested, with the expected shortfall.
    #[serde(default)]
    pub levels: Vec<LossPath>,
}

/// A path's losses at one level, as positive log returns.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LossPath {
    /// The level, such as 0.99.
    pub level: f64,
    /// The value at risk of each entry.
    pub value_at_risk: Vec<f64>,
    /// The expected shortfall of each. Forecasts that were made elsewhere have none.
    pub expected_shortfall: Vec<f64>,
}

impl Paths {
    pub(super) fn of_slots(tested: &RealizedSeries) -> Self {
        let actual = present(tested.values().iter().copied());
        Self {
            slots: tested.slots(),
            totals: false,
            ..Self::of_days(tested.dates().to_vec(), actual, Vec::new())
        }
    }

    pub(crate) fn of_days(dates: Vec<Date>, actual: Vec<Option<f64>>, returns: Vec<Option<f64>>) -> Self {
        Self {
            dates,
            slots: 1,
            actual,
            models: Vec::new(),
            returns,
            qlike_offset: 0.0,
            totals: true,
            short: false,
            measured: Vec::new(),
        }
    }

    /// Takes the forecasts, and sets the offset if zeros are common or a forecast of zero was wrong.
    pub(crate) fn with_models(self, models: Vec<Path>) -> Self {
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

    /// The date, the slot counted from 1, and the actual value that each entry of `path` forecasts. A total has
    /// the date of its first day, and no value if its days together lack over a tenth of their slots.
    pub fn targets(&self, path: &Path) -> impl Iterator<Item = (Date, usize, Option<f64>)> {
        let target =
            |(index, actual): (usize, _)| (self.dates[index / self.slots], index % self.slots + 1, actual);
        let days = path.ahead;
        self.summed(&self.actual, path)
            .enumerate()
            .map(move |(first, whole)| (first, whole.or_else(|| self.nearly_whole(first, days))))
            .skip(if self.totals { 0 } else { path.ahead.saturating_sub(1) })
            .map(target)
    }

    /// If whole days are forecast, the log return over the span of each entry of `path`.
    pub fn span_returns(&self, path: &Path) -> impl Iterator<Item = Option<f64>> {
        self.summed(&self.returns, path)
    }

    /// The total of a span of which some days are too short to be scored alone.
    pub(super) fn nearly_whole(&self, first: usize, days: usize) -> Option<f64> {
        let span = self.measured.get(first..first + days).filter(|_| days > 1)?;
        let [variance, covered] = [0, 1].map(|part| span.iter().map(|day| day[part]).sum::<f64>());
        (covered >= COMPLETE * days as f64).then_some(variance)
    }

    fn summed<'a>(
        &self,
        values: &'a [Option<f64>],
        path: &Path,
    ) -> impl Iterator<Item = Option<f64>> + use<'a> {
        values.windows(if self.totals { path.ahead.max(1) } else { 1 }).map(|span| span.iter().copied().sum())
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
    pub(crate) fn new(model: &str, ahead: usize, floor: Option<f64>) -> Self {
        let (forecast, low, high, value_at_risk, levels) = Default::default();
        Self { model: model.to_owned(), ahead, floor, forecast, low, high, value_at_risk, levels }
    }

    pub(crate) fn push(&mut self, raw: f64, estimate: Estimate) {
        self.forecast.push(if self.floor.is_some() { raw } else { estimate.forecast });
        self.low.push(estimate.low);
        self.high.push(estimate.high);
    }

    /// Adds the losses of the last forecast, given those of a variance of 1 at any level.
    pub(crate) fn push_losses(&mut self, levels: &[f64], tail: impl Fn(f64) -> Tail) {
        let root = self.forecast.last().map_or(f64::NAN, |variance| variance.sqrt());
        self.value_at_risk.push(Losses::new(USUAL_LEVELS.map(|level| root * tail(level)[0])));
        let blank =
            |&level: &f64| LossPath { level, value_at_risk: Vec::new(), expected_shortfall: Vec::new() };
        self.levels.extend(levels.iter().skip(self.levels.len()).map(blank));
        for losses in &mut self.levels {
            let [at_risk, shortfall] = tail(losses.level);
            losses.value_at_risk.push(root * at_risk);
            losses.expected_shortfall.push(root * shortfall);
        }
    }

    pub(super) fn append(&mut self, next: Self) {
        self.forecast.extend(next.forecast);
        self.low.extend(next.low);
        self.high.extend(next.high);
        self.value_at_risk.extend(next.value_at_risk);
        for (losses, next) in self.levels.iter_mut().zip(next.levels) {
            losses.value_at_risk.extend(next.value_at_risk);
            losses.expected_shortfall.extend(next.expected_shortfall);
        }
    }
}
