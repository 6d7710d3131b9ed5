//! What to forecast, and the answer.

use std::fmt;

use jiff::civil::{Date, DateTime, Time};
use rv_data::{Event, ExchangeCalendar};
use serde::{Deserialize, Serialize};

use crate::error::{check_ahead, check_level};
use crate::table::{self, percent, row, scientific};
use crate::{
    Error, Estimate, LevelLosses, Losses, Result, SpanForecast, WarningCode, share_lost, spans, tails,
};

/// The options of [`Forecaster::forecast`](crate::Forecaster::forecast).
#[derive(Clone, Debug)]
pub struct ForecastOptions {
    pub(crate) ahead: Option<usize>,
    pub(crate) level: f64,
    pub(crate) days_per_year: Option<f64>,
    pub(crate) holidays: Vec<Date>,
    pub(crate) calendar: Option<ExchangeCalendar>,
    pub(crate) days: Vec<usize>,
    pub(crate) levels: Vec<f64>,
    pub(crate) short: bool,
}

impl Default for ForecastOptions {
    fn default() -> Self {
        Self {
            ahead: None,
            level: 0.9,
            days_per_year: None,
            holidays: Vec::new(),
            calendar: None,
            days: Vec::new(),
            levels: tails::USUAL_LEVELS.to_vec(),
            short: false,
        }
    }
}

impl ForecastOptions {
    /// The slots up to the next close, with 90% intervals.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of slots to forecast, from 1 to [`MAX_AHEAD`](crate::MAX_AHEAD).
    pub fn ahead(self, slots: usize) -> Self {
        Self { ahead: Some(slots), ..self }
    }

    /// The share of outcomes that an interval should hold, from 0.1 to 0.999.
    pub fn level(self, level: f64) -> Self {
        Self { level, ..self }
    }

    /// The trading days in a year. By default 252 for a five-day week, 365 for seven, and otherwise 52 weeks.
    pub fn days_per_year(self, days: f64) -> Self {
        Self { days_per_year: Some(days), ..self }
    }

    /// Coming dates on which the market is closed. Otherwise it trades on the weekdays that the series does.
    pub fn holidays(self, dates: impl IntoIterator<Item = Date>) -> Self {
        Self { holidays: dates.into_iter().collect(), ..self }
    }

    /// The market's holidays and early closes, whose slots are passed over.
    pub fn calendar(self, calendar: impl Into<Option<ExchangeCalendar>>) -> Self {
        Self { calendar: calendar.into(), ..self }
    }

    /// Adds the [totals](Forecast::horizons) over these numbers of trading days, each from 1 to
    /// [`MAX_DAYS`](crate::MAX_DAYS).
    pub fn days(self, spans: impl IntoIterator<Item = usize>) -> Self {
        Self { days: spans::ordered(spans), ..self }
    }

    /// The levels of those totals' losses, from 0.5 to 0.9999. The default is 0.95 and 0.99. Without
    /// [`days`](Self::days), it adds the total of one day.
    pub fn levels(self, levels: impl IntoIterator<Item = f64>) -> Self {
        Self { levels: tails::ordered(levels), ..self }.with_a_span(true)
    }

    /// Makes every loss that of a short position, and likewise adds the total of one day.
    pub fn short(self, short: bool) -> Self {
        Self { short, ..self }.with_a_span(short)
    }

    fn with_a_span(self, is_needed: bool) -> Self {
        if is_needed && self.days.is_empty() { self.days([1]) } else { self }
    }

    /// Checks the options, which a forecast does too.
    ///
    /// # Errors
    ///
    /// If one is out of range.
    pub fn check(&self) -> Result<()> {
        self.ahead.map_or(Ok(()), check_ahead)?;
        spans::check_lengths(&self.days)?;
        tails::check_levels(&self.levels)?;
        if let Some(days) = self.days_per_year.filter(|days| !(1.0..=366.0).contains(days)) {
            return Err(Error::Settings(format!("a year has 1 to 366 trading days, not {days}")));
        }
        check_level("interval level", self.level)
    }
}

/// Forecasts from one origin. `Display` gives a table, without the warnings.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Forecast {
    /// The model's name.
    pub model: String,
    /// The share of outcomes that each interval should hold.
    pub level: f64,
    /// The trading days in a year, for annualising.
    pub days_per_year: f64,
    /// The last slot that the model has seen.
    pub origin: SlotLabel,
    /// The coming slots, in order.
    pub slots: Vec<SlotForecast>,
    /// The total from the next slot to its day's close: a whole day if the origin is a close.
    pub rest_of_day: DayTotal,
    /// Each day that has not begun and that the slots reach into, and at least the next one.
    #[serde(default)]
    pub days: Vec<DayForecast>,
    /// The totals over the spans of [days](ForecastOptions::days), shortest first. Each starts with the first whole day.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub horizons: Vec<SpanForecast>,
    /// Whether the losses are those of a short position.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub short: bool,
    /// The events up to the end of those days and spans.
    #[serde(default)]
    pub events: Vec<ComingEvent>,
    /// The holidays and early closes, likewise.
    #[serde(default)]
    pub closures: Vec<Closure>,
    /// Reasons for caution.
    pub warnings: Vec<String>,
    /// The code of each warning.
    #[serde(default)]
    pub warning_codes: Vec<WarningCode>,
}

/// A slot of a trading day.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SlotLabel {
    /// The trading date.
    pub date: Date,
    /// The slot, counted from 1.
    pub slot: usize,
    /// Its start on the market's clock, if the series has slot times.
    pub start: Option<DateTime>,
    /// Its end, likewise.
    pub end: Option<DateTime>,
}

/// The forecast for one slot.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SlotForecast {
    /// The number of slots from the origin.
    pub ahead: usize,
    /// The slot forecast.
    #[serde(flatten)]
    pub target: SlotLabel,
    /// Its realized variance.
    pub variance: Estimate,
    /// The volatility of a year of such slots, √(variance × slots a day × days a year). 0.2 is 20%.
    pub volatility: Estimate,
}

/// The forecast for the sum of a day's remaining slots.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DayTotal {
    /// The trading date.
    pub date: Date,
    /// The first slot of the sum, counted from 1.
    pub first_slot: usize,
    /// The day's last slot.
    pub last_slot: usize,
    /// The summed realized variance.
    pub variance: Estimate,
    /// The volatility of a year at this pace. It leaves out the hours when the market is closed.
    pub volatility: Estimate,
}

/// The forecast for a whole day. What needs returns is there if the series has the columns `return` and `overnight`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DayForecast {
    /// The trading date.
    pub date: Date,
    /// The realized variance of its trading hours.
    pub variance: Estimate,
    /// The realized variance from the previous close, with the night and any break.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub close_to_close: Option<Estimate>,
    /// The volatility of a year of such days: from close to close if that is known, and else of the trading hours.
    pub volatility: Estimate,
    /// The losses that 5% and 1% of such days should exceed, as log returns. [`share_lost`] turns one into a share.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub value_at_risk: Option<Losses>,
    /// The mean losses on those days.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub expected_shortfall: Option<Losses>,
}

impl DayForecast {
    /// The day as a span of one.
    pub(crate) fn as_span(&self) -> SpanForecast {
        let Self { date, variance, close_to_close, volatility, .. } = *self;
        let keyed = |losses: Option<Losses>| {
            tails::USUAL_LEVELS
                .map(tails::key)
                .into_iter()
                .zip(losses.into_iter().flat_map(Losses::both))
                .collect()
        };
        let losses = LevelLosses {
            value_at_risk: keyed(self.value_at_risk),
            expected_shortfall: keyed(self.expected_shortfall),
        };
        SpanForecast { days: 1, date, last_date: date, variance, close_to_close, volatility, losses }
    }
}

/// A scheduled event within a forecast.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ComingEvent {
    /// The event as it was listed.
    #[serde(flatten)]
    pub event: Event,
    /// The first slot that ends after it.
    pub target: SlotLabel,
    /// What it multiplies that slot's variance by, unless its kind is new.
    pub factor: Option<f64>,
}

/// A holiday or an early close.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Closure {
    /// The date.
    pub date: Date,
    /// The time of an early close, or `None` for a holiday.
    pub close: Option<Time>,
}

impl fmt::Display for ComingEvent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Event { date, time, name, .. } = &self.event;
        write!(
            f,
            "{date}{}: {name}",
            time.map(|time| time.strftime(" %H:%M").to_string()).unwrap_or_default()
        )?;
        let slot = self.target.slot;
        self.factor.map_or(Ok(()), |factor| {
            write!(f, ", which multiplies the variance of slot {slot} by {factor:.1}")
        })
    }
}

impl fmt::Display for Closure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.close {
            Some(time) => write!(f, "{}: the market closes at {}", self.date, time.strftime("%H:%M")),
            None => write!(f, "{}: the market is closed", self.date),
        }
    }
}

impl SlotLabel {
    /// Such as `09:30-10:00`, if the times are known.
    pub fn hours(&self) -> Option<String> {
        let clock =
            |time: Time| time.strftime(if time.second() == 0 { "%H:%M" } else { "%H:%M:%S" }).to_string();
        let (start, end) = (self.start?.time(), self.end?.time());
        let end = if end == Time::midnight() { "24:00".to_owned() } else { clock(end) };
        Some(format!("{}-{end}", clock(start)))
    }
}

impl fmt::Display for SlotLabel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, slot {}", self.date, self.slot)?;
        self.hours().map_or(Ok(()), |hours| write!(f, " ({hours})"))
    }
}

impl fmt::Display for Forecast {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let level = table::level(self.level);
        writeln!(f, "Forecast by {} from the end of {}, with {level} intervals\n", self.model, self.origin)?;
        let mut rows =
            vec![row!["date", "slot", "time", "variance", "low", "high", "volatility", "low", "high"]];
        for SlotForecast { target, variance, volatility, .. } in &self.slots {
            let mut row = row![target.date, target.slot, target.hours().unwrap_or_default()];
            row.extend([variance.forecast, variance.low, variance.high].map(scientific));
            row.extend([volatility.forecast, volatility.low, volatility.high].map(percent));
            rows.push(row);
        }
        if self.origin.start.is_none() {
            rows.iter_mut().for_each(|row| drop(row.remove(2)));
        }
        table::write(f, &rows, 1)?;

        let DayTotal { date, first_slot, last_slot, variance, volatility } = &self.rest_of_day;
        match first_slot {
            1 => writeln!(f, "\nAll of {date}")?,
            _ => writeln!(f, "\nRest of {date}, slots {first_slot} to {last_slot}")?,
        }
        for (name, estimate, show) in
            [("variance", variance, scientific as fn(f64) -> String), ("volatility", volatility, percent)]
        {
            let [forecast, low, high] = [estimate.forecast, estimate.low, estimate.high].map(show);
            writeln!(f, "  {name:<10}  {forecast} ({low} to {high})")?;
        }
        let days = self.days_per_year;
        writeln!(f, "\nVolatility is annualised over {days} days, and covers trading hours only.")?;
        self.write_days(f)?;
        SpanForecast::write_all(&self.horizons, self.short, f)?;
        let marks =
            self.events.iter().map(ToString::to_string).chain(self.closures.iter().map(ToString::to_string));
        marks
            .enumerate()
            .try_for_each(|(index, mark)| writeln!(f, "{}{mark}", if index == 0 { "\n" } else { "" }))
    }
}

impl Forecast {
    /// Writes the whole days, unless they would only repeat the total above them.
    fn write_days(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let has_risk = self.days.iter().any(|day| day.value_at_risk.is_some());
        if !has_risk && self.days.len() < 2 {
            return Ok(());
        }
        writeln!(f, "\n{}", if has_risk { "From close to close, the night included" } else { "Whole days" })?;
        let mut rows = vec![row!["date", "variance", "volatility", "low", "high"]];
        rows[0].extend(row!["VaR 95%", "VaR 99%", "ES 95%", "ES 99%"].into_iter().filter(|_| has_risk));
        for day in &self.days {
            let mut row = row![day.date, scientific(day.close_to_close.unwrap_or(day.variance).forecast)];
            row.extend([day.volatility.forecast, day.volatility.low, day.volatility.high].map(percent));
            let losses = day.value_at_risk.into_iter().chain(day.expected_shortfall).flat_map(Losses::both);
            row.extend(losses.map(|loss| format!("{:.2}%", 100.0 * share_lost(loss, self.short))));
            rows.push(row);
        }
        table::write(f, &rows, 1)
    }
}
