//! The trait that every forecasting model stands behind.

use jiff::civil::Date;
use rv_data::RealizedSeries;

use crate::stats::positive_quantile;
use crate::{Error, Result};

/// The fewest days with a positive value that any model is fitted on. One day shows no change from day to day.
const MIN_DAYS: usize = 2;

/// A way of forecasting realized variance.
///
/// [`ModelSpec`](crate::ModelSpec) implements it for the built-in models. Implement it yourself to enter
/// another in [`Backtest::run_models`](crate::Backtest::run_models).
pub trait Model: Sync {
    /// The name shown in results.
    fn name(&self) -> &str;

    /// Estimates the parameters on `history`, and returns a predictor that stands before its first slot.
    ///
    /// # Errors
    ///
    /// If the model cannot be fitted to this series.
    fn fit(&self, history: &RealizedSeries) -> Result<Box<dyn Predictor>>;

    /// A function that fits as [`fit`](Self::fit) does, but takes up each search where its last call left it.
    ///
    /// A backtest calls one on histories that overlap, from the earliest on. Without one, each fit stands alone.
    fn refitter(&self) -> Option<Refitter<'_>> {
        None
    }
}

/// See [`Model::refitter`].
pub type Refitter<'a> = Box<dyn FnMut(&RealizedSeries) -> Result<Box<dyn Predictor>> + 'a>;

/// A fitted model that follows a series, slot by slot.
///
/// It is shown every slot in order, missing ones included, and never a slot after the forecast's origin.
pub trait Predictor {
    /// Takes in the next slot. The parameters stay as they are.
    ///
    /// # Errors
    ///
    /// If the model's recursion breaks down.
    fn update(&mut self, observation: &Observation) -> Result<()>;

    /// Forecasts the mean of each of the next `dates.len()` slots, given the trading date of each.
    fn predict(&self, dates: &[Date]) -> Vec<f64>;

    /// How the forecasts were formed, which decides how they are corrected before use.
    fn form(&self) -> Form {
        Form::Positive
    }

    /// Whether it forecasts the variance given that the price moves. If so, each forecast is multiplied by the
    /// chance of that.
    fn skips_zeros(&self) -> bool {
        false
    }

    /// Whether its forecasts of a day add up to the variance from close to close, as those of a model of daily
    /// returns do. Otherwise the night is added.
    fn includes_night(&self) -> bool {
        false
    }

    /// At a close: the total variance of the next so many `days` over that of the next one, if the model has its own
    /// way to that. Otherwise the next day's forecast is drawn towards the recent and the usual level.
    fn days_over_next(&self, _days: usize) -> Option<f64> {
        None
    }
}

impl Predictor for Box<dyn Predictor> {
    fn update(&mut self, observation: &Observation) -> Result<()> {
        (**self).update(observation)
    }

    fn predict(&self, dates: &[Date]) -> Vec<f64> {
        (**self).predict(dates)
    }

    fn form(&self) -> Form {
        (**self).form()
    }

    fn skips_zeros(&self) -> bool {
        (**self).skips_zeros()
    }

    fn includes_night(&self) -> bool {
        (**self).includes_night()
    }

    fn days_over_next(&self, days: usize) -> Option<f64> {
        (**self).days_over_next(days)
    }
}

/// What a [`Predictor`]'s forecasts need before they are used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// Nothing: they are positive, and are means at every horizon.
    Positive,
    /// They can be zero or negative, so they are raised to a floor, the 5% quantile of the positive
    /// training values.
    Linear,
    /// They iterate a recursion in logarithms, which understates the mean beyond one step. Each horizon gets
    /// a factor that is measured on the training days.
    Logarithmic,
}

/// One slot of a series.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Observation {
    /// The trading date.
    pub date: Date,
    /// The realized variance, or NaN if it is missing.
    pub value: f64,
    /// The slot's own log return, or NaN.
    pub log_return: f64,
    /// The overnight log return that led into this slot, or NaN.
    pub overnight: f64,
    /// The log return across a break in the hours just before this slot, or NaN.
    pub break_return: f64,
    /// ln(high / low) of the slot, or NaN.
    pub range: f64,
    /// The variance that the ranges of its return intervals imply, or NaN.
    pub realized_range: f64,
    /// ln(high / low) of its last return interval, or NaN.
    pub last_range: f64,
}

impl Observation {
    pub(crate) fn missing(date: Date) -> Self {
        Self::of(date, f64::NAN, [f64::NAN; _])
    }

    pub(crate) fn of(date: Date, value: f64, columns: [f64; 6]) -> Self {
        let [log_return, overnight, break_return, range, realized_range, last_range] = columns;
        Self { date, value, log_return, overnight, break_return, range, realized_range, last_range }
    }

    /// The slot as it would be with its variance divided by `factor`.
    pub(crate) fn over(&self, factor: f64) -> Self {
        let [value, realized_range] = [self.value, self.realized_range].map(|variance| variance / factor);
        let [log_return, range, last_range] =
            [self.log_return, self.range, self.last_range].map(|x| x / factor.sqrt());
        Self { value, log_return, range, realized_range, last_range, ..*self }
    }

    /// The slots of `series`, in order.
    pub fn all(series: &RealizedSeries) -> impl ExactSizeIterator<Item = Self> + '_ {
        let columns = ["return", "overnight", "break", "range", "realized_range", "last_range"]
            .map(|name| series.column(name));
        series.values().iter().enumerate().map(move |(index, &value)| {
            let at = |column: Option<&[f64]>| column.map_or(f64::NAN, |column| column[index]);
            Self::of(series.dates()[index / series.slots()], value, columns.map(at))
        })
    }
}

/// The trading date of every slot.
pub(crate) fn slot_dates(series: &RealizedSeries) -> Vec<Date> {
    series.dates().iter().flat_map(|&date| std::iter::repeat_n(date, series.slots())).collect()
}

/// The floor of [`Form::Linear`] forecasts.
pub(crate) fn floor(history: &RealizedSeries) -> f64 {
    positive_quantile(history.values(), 0.05)
}

/// Refuses what cannot be a variance, or would overflow when squared.
pub(crate) fn check_values(series: &RealizedSeries) -> Result<()> {
    if let Some(power) =
        series.column("variance_power").into_iter().flatten().find(|&&power| power > 0.0 && power != 1.0)
    {
        let what = if *power < 1.0 { "volatilities" } else { "quarticities" };
        return Err(Error::Data(format!(
            "the values are {what}, but forecasts are of variances; measure the prices again with the measure rv"
        )));
    }
    let usable = |value: f64| value.is_nan() || value == 0.0 || (1e-100..=1e100).contains(&value);
    let Some(index) = series.values().iter().position(|&value| !usable(value)) else { return Ok(()) };
    Err(Error::Data(format!(
        "slot {} of {} holds {:e}, but a realized variance is 0 or from 1e-100 to 1e100; correct it or leave \
         it empty",
        index % series.slots() + 1,
        series.dates()[index / series.slots()],
        series.values()[index],
    )))
}

pub(crate) fn check_history(history: &RealizedSeries) -> Result<()> {
    check_values(history)?;
    let days = history.values().chunks(history.slots()).filter(|day| day.iter().any(|&v| v > 0.0)).count();
    if days >= MIN_DAYS {
        return Ok(());
    }
    let span = match history.dates() {
        [] => "the training part has".to_owned(),
        [date] => format!("the one training day, {date}, gives"),
        [first, .., last] => format!("the training days, {first} to {last}, have"),
    };
    Err(Error::Data(format!(
        "a fit needs at least {MIN_DAYS} days with a positive realized variance, but {span} {days}; use more days"
    )))
}
