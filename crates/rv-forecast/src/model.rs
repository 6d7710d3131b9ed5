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
}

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
}

impl Observation {
    pub(crate) fn missing(date: Date) -> Self {
        Self { date, value: f64::NAN, log_return: f64::NAN, overnight: f64::NAN }
    }

    /// The slots of `series`, in order.
    pub fn all(series: &RealizedSeries) -> impl ExactSizeIterator<Item = Self> + '_ {
        let at = |column: Option<&[f64]>, index: usize| column.map_or(f64::NAN, |column| column[index]);
        series.values().iter().enumerate().map(move |(index, &value)| Self {
            date: series.dates()[index / series.slots()],
            value,
            log_return: at(series.returns(), index),
            overnight: at(series.overnight(), index),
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
