//! The forecast for a span of days.

use std::collections::BTreeMap;
use std::fmt;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use crate::Estimate;
use crate::table::{self, percent, row, scientific};
use crate::tails::{Tails, key};

/// The forecast for the total of several whole days. What needs returns is absent or empty without them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SpanForecast {
    /// The number of trading days.
    pub days: usize,
    /// The first of them.
    pub date: Date,
    /// The last of them.
    pub last_date: Date,
    /// The realized variance of their trading hours.
    pub variance: Estimate,
    /// The realized variance from the close before the first to the close of the last.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub close_to_close: Option<Estimate>,
    /// The volatility of a year of such days: from close to close if that is known, and else of the trading hours.
    pub volatility: Estimate,
    /// The losses over the whole span, as positive log returns.
    #[serde(flatten)]
    pub losses: LevelLosses,
}

/// Losses under their levels in per cent, such as `"97.5"`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LevelLosses {
    /// The loss that is exceeded with a chance of 1 - level.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub value_at_risk: BTreeMap<String, f64>,
    /// The mean loss when it is.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub expected_shortfall: BTreeMap<String, f64>,
}

impl LevelLosses {
    fn new(tails: &Tails, levels: &[f64], variance: f64) -> Self {
        let of = |k: usize| levels.iter().map(|&x| (key(x), variance.sqrt() * tails.at(x)[k])).collect();
        Self { value_at_risk: of(0), expected_shortfall: of(1) }
    }

    pub(crate) fn map(&self, f: impl Fn(f64) -> f64) -> Self {
        let of = |losses: &BTreeMap<String, f64>| losses.iter().map(|(k, &x)| (k.clone(), f(x))).collect();
        Self { value_at_risk: of(&self.value_at_risk), expected_shortfall: of(&self.expected_shortfall) }
    }

    /// Each loss with its name, such as `VaR 97.5%` or `ES 99%`.
    pub fn named(&self) -> impl Iterator<Item = (String, f64)> {
        let both = [("VaR", &self.value_at_risk), ("ES", &self.expected_shortfall)].into_iter();
        both.flat_map(|(name, losses)| losses.iter().map(move |(k, &loss)| (format!("{name} {k}%"), loss)))
    }
}

/// The share of its value that a position loses on an adverse log return of this size.
///
/// ```
/// assert!((rv_forecast::share_lost(0.199, false) - 0.1805).abs() < 1e-4);
/// assert!((rv_forecast::share_lost(0.199, true) - 0.2202).abs() < 1e-4);
/// ```
pub fn share_lost(log_loss: f64, short: bool) -> f64 {
    if short { log_loss.exp_m1() } else { -(-log_loss).exp_m1() }
}

impl SpanForecast {
    /// `tails` are there if the series has returns.
    pub(crate) fn new(
        days: usize,
        [date, last_date]: [Date; 2],
        [hours, total]: [Estimate; 2],
        tails: Option<(&Tails, &[f64])>,
        days_per_year: f64,
    ) -> Self {
        let close_to_close = tails.map(|_| total);
        let annualised = |variance: f64| (variance * days_per_year / days as f64).sqrt();
        Self {
            days,
            date,
            last_date,
            variance: hours,
            close_to_close,
            volatility: close_to_close.unwrap_or(hours).map(annualised),
            losses: tails
                .map(|(law, levels)| LevelLosses::new(law, levels, total.forecast))
                .unwrap_or_default(),
        }
    }

    /// The variance from close to close, or without returns that of the trading hours.
    pub fn total(&self) -> Estimate {
        self.close_to_close.unwrap_or(self.variance)
    }

    /// The head of a table of spans.
    pub(crate) fn header(&self) -> Vec<String> {
        let names = self.losses.named().map(|(name, _)| name);
        row!["days", "until", "variance", "volatility", "low", "high"].into_iter().chain(names).collect()
    }

    /// Its row there, with these shares `lost`.
    pub(crate) fn row(&self, lost: &LevelLosses) -> Vec<String> {
        let mut row = row![self.days, self.last_date, scientific(self.total().forecast)];
        row.extend([self.volatility.forecast, self.volatility.low, self.volatility.high].map(percent));
        row.extend(lost.named().map(|(_, loss)| format!("{:.2}%", 100.0 * loss)));
        row
    }

    /// Writes the spans of one position, if there are any.
    pub(crate) fn write_all(spans: &[Self], short: bool, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(first) = spans.first() else { return Ok(()) };
        writeln!(f, "\nTotals from {}{}", first.date, if short { ", for a short position" } else { "" })?;
        let rows = spans.iter().map(|span| span.row(&span.losses.map(|loss| share_lost(loss, short))));
        table::write(f, &std::iter::once(first.header()).chain(rows).collect::<Vec<_>>(), 0)
    }
}
