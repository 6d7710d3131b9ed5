//! A realized measure, day by day and slot by slot.

use std::fmt;
use std::io::{self, Write};
use std::ops::{Bound, Range, RangeBounds};
use std::sync::Arc;

use jiff::civil::Date;
use sslcarma_advice::Warning;
use timed_table::{Error, Result};

use crate::trading::{ExchangeCalendar, Sieve, SlotTime, TradingDay};

// The places of the optional columns.
pub(crate) const RETURNS: usize = 0;
pub(crate) const OVERNIGHT: usize = 1;
pub(crate) const RANGES: usize = 2;
pub(crate) const REALIZED_RANGES: usize = 3;
pub(crate) const LAST_RANGES: usize = 4;
pub(crate) const BREAKS: usize = 5;
pub(crate) const NIGHT_INCLUDED: usize = 6;
pub(crate) const POWER: usize = 7;
pub(crate) const LAST_PRICES: usize = 8;
pub(crate) const EXTRAS: usize = 9;

/// A table of days by slots, stored day after day, with NaN for a missing slot.
///
/// Index `n` of [`values`](Self::values) is slot `n % slots + 1` of day `n / slots`. Clones and
/// [`slice`](Self::slice)s share their storage.
///
/// ```
/// use rv_data::{RealizedSeries, jiff::civil::date};
///
/// let dates = vec![date(2024, 3, 4), date(2024, 3, 5)];
/// let series = RealizedSeries::new(dates, 2, vec![4e-6, 1e-6, 5e-6, f64::NAN])?;
/// assert_eq!(series.slice(..1).values(), [4e-6, 1e-6]);
/// assert_eq!(series.complete_days().days(), 1);
/// # Ok::<(), rv_data::Error>(())
/// ```
#[derive(Clone)]
pub struct RealizedSeries {
    dates: Arc<[Date]>,
    slots: usize,
    values: Arc<[f64]>,
    times: Option<Arc<[SlotTime]>>,
    extras: [Option<Arc<[f64]>>; EXTRAS],
    calendar: Option<Arc<ExchangeCalendar>>,
    /// The days of the shared storage that this series shows.
    shown: Range<usize>,
}

impl RealizedSeries {
    /// The names of the columns that a series may have beside its values.
    ///
    /// | Name | Meaning |
    /// |---|---|
    /// | `return`, `overnight`, `range` | See [`returns`](Self::returns), [`overnight`](Self::overnight) and [`ranges`](Self::ranges) |
    /// | `realized_range` | Σ ln²(high/low)/(4 ln 2) over the slot's return intervals (Christensen and Podolskij, 2007) |
    /// | `last_range` | ln(high/low) of its last return interval |
    /// | `break` | The log return across a break in the hours, in the slot after it |
    /// | `night_included` | 1 if the values already hold the nights and breaks, as on the [sequence grid](crate::Grid::Sequence) |
    /// | `variance_power` | For values that are no variances, the power of one that they are: 0.5 for volatility, 2 for quarticity |
    /// | `last_price` | The slot's last price, as quoted |
    pub const COLUMNS: &[&str] = &[
        "return",
        "overnight",
        "range",
        "realized_range",
        "last_range",
        "break",
        "night_included",
        "variance_power",
        "last_price",
    ];

    /// A series of `slots` values for each of `dates`.
    ///
    /// # Errors
    ///
    /// If the dates do not increase, `slots` is zero, the sizes disagree or a value is infinite.
    pub fn new(dates: Vec<Date>, slots: usize, values: Vec<f64>) -> Result<Self> {
        if slots == 0 {
            return Err(Error::data("a day needs at least one slot"));
        }
        if let Some(pair) = dates.windows(2).find(|pair| pair[0] >= pair[1]) {
            return Err(Error::data(format!("dates must increase, but {} follows {}", pair[1], pair[0])));
        }
        let values = checked("values", values, dates.len(), slots)?;
        let shown = 0..dates.len();
        Ok(Self {
            dates: dates.into(),
            slots,
            values,
            times: None,
            extras: Default::default(),
            calendar: None,
            shown,
        })
    }

    /// Adds the [`slot_times`](Self::slot_times).
    ///
    /// # Errors
    ///
    /// Unless there is one for each slot of a day.
    pub fn with_slot_times(mut self, times: Vec<SlotTime>) -> Result<Self> {
        if times.len() != self.slots {
            return Err(Error::data(format!("got {} slot times for {} slots", times.len(), self.slots)));
        }
        self.times = Some(times.into());
        Ok(self)
    }

    /// Adds the [`returns`](Self::returns).
    ///
    /// # Errors
    ///
    /// Unless there is one, finite or NaN, for each value.
    pub fn with_returns(self, returns: Vec<f64>) -> Result<Self> {
        self.with_extra(RETURNS, "returns", returns)
    }

    /// Adds the [`overnight`](Self::overnight) returns.
    ///
    /// # Errors
    ///
    /// Unless there is one, finite or NaN, for each value.
    pub fn with_overnight(self, overnight: Vec<f64>) -> Result<Self> {
        self.with_extra(OVERNIGHT, "overnight returns", overnight)
    }

    /// Adds the [`ranges`](Self::ranges).
    ///
    /// # Errors
    ///
    /// Unless there is one, finite or NaN, for each value.
    pub fn with_ranges(self, ranges: Vec<f64>) -> Result<Self> {
        self.with_extra(RANGES, "ranges", ranges)
    }

    /// Adds one of the [`COLUMNS`](Self::COLUMNS).
    ///
    /// # Errors
    ///
    /// If there is no such column, or unless it has an entry, finite or NaN, for each value.
    pub fn with_column(self, name: &str, column: Vec<f64>) -> Result<Self> {
        let index = Self::COLUMNS.iter().position(|&known| known == name);
        self.with_extra(
            index.ok_or_else(|| Error::options(format!("a series has no column {name:?}")))?,
            name,
            column,
        )
    }

    /// One of the [`COLUMNS`](Self::COLUMNS), if the series has it. Laid out as the values are.
    pub fn column(&self, name: &str) -> Option<&[f64]> {
        let index = Self::COLUMNS.iter().position(|&known| known == name)?;
        self.extras[index].as_deref().map(|column| self.visible(column))
    }

    /// Says that the series keeps to a calendar, which [`within`](Self::within) also does. No day is left out.
    pub fn with_calendar(self, calendar: ExchangeCalendar) -> Self {
        Self { calendar: (!calendar.is_empty()).then(|| calendar.into()), ..self }
    }

    /// The holidays and early closes that it keeps to. A series file does not hold them.
    pub fn calendar(&self) -> Option<&ExchangeCalendar> {
        self.calendar.as_deref()
    }

    /// The number of days.
    pub fn days(&self) -> usize {
        self.shown.len()
    }

    /// The number of slots in a day.
    pub fn slots(&self) -> usize {
        self.slots
    }

    /// The trading dates, increasing.
    pub fn dates(&self) -> &[Date] {
        &self.dates[self.shown.clone()]
    }

    /// All values, day after day.
    pub fn values(&self) -> &[f64] {
        self.visible(&self.values)
    }

    /// When each slot of a day starts and ends.
    pub fn slot_times(&self) -> Option<&[SlotTime]> {
        self.times.as_deref()
    }

    /// Each slot's log return, from its first grid price to its last. Laid out as the values are.
    ///
    /// After missing slots it runs from the last price before them, so that no move of the day is lost.
    pub fn returns(&self) -> Option<&[f64]> {
        self.extras[RETURNS].as_deref().map(|column| self.visible(column))
    }

    /// The log return from the last price of the previous trading day to the first of this one.
    ///
    /// Laid out as the values are. It stands in the day's first present slot, at whose start it is known, and
    /// is NaN elsewhere.
    pub fn overnight(&self) -> Option<&[f64]> {
        self.extras[OVERNIGHT].as_deref().map(|column| self.visible(column))
    }

    /// Each slot's log(highest price / lowest price). Laid out as the values are.
    pub fn ranges(&self) -> Option<&[f64]> {
        self.extras[RANGES].as_deref().map(|column| self.visible(column))
    }

    /// The given days, counted from 0, without copying. Days past the end are ignored.
    pub fn slice(&self, days: impl RangeBounds<usize>) -> Self {
        let end = match days.end_bound() {
            Bound::Included(last) => last.saturating_add(1),
            Bound::Excluded(&end) => end,
            Bound::Unbounded => usize::MAX,
        }
        .min(self.days());
        let start = match days.start_bound() {
            Bound::Included(&first) => first,
            Bound::Excluded(before) => before.saturating_add(1),
            Bound::Unbounded => 0,
        }
        .min(end);
        Self { shown: self.shown.start + start..self.shown.start + end, ..self.clone() }
    }

    /// The days that have no missing slot.
    pub fn complete_days(&self) -> Self {
        self.retain(|_, day| !day.iter().any(|value| value.is_nan()))
    }

    /// The series without a calendar's holidays and the slots after its early closes, and an account of that.
    ///
    /// A built-in holiday stays if it traded like any other day. The returns that are taken out join the next overnight one.
    pub fn within(&self, calendar: &ExchangeCalendar) -> (Self, Vec<Warning>) {
        if calendar.is_empty() {
            return (self.clone(), Vec::new());
        }
        let (mut sieve, slots) = (Sieve::new(calendar.clone()), self.slots);
        let mut values = self.values().to_vec();
        let mut extras =
            self.extras.each_ref().map(|column| column.as_deref().map(|x| self.visible(x).to_vec()));
        let mut carried = 0.0;
        for (day, &date) in self.dates().iter().enumerate() {
            let start = day * slots;
            let shut =
                start + sieve.keep(date, &values[start..start + slots], self.slot_times())..start + slots;
            let night = extras[OVERNIGHT]
                .as_mut()
                .and_then(|x| x[start..start + slots].iter_mut().find(|x| !x.is_nan()));
            night.into_iter().for_each(|night| *night += std::mem::take(&mut carried));
            let moves = [RETURNS, OVERNIGHT, BREAKS].into_iter().flat_map(|index| &extras[index]);
            carried += moves.flat_map(|column| &column[shut.clone()]).filter(|x| !x.is_nan()).sum::<f64>();
            extras
                .iter_mut()
                .flatten()
                .chain([&mut values])
                .for_each(|column| column[shut.clone()].fill(f64::NAN));
        }
        let (dates, extras) = (self.dates().into(), extras.map(|column| column.map(Into::into)));
        let sieved = Self { dates, values: values.into(), extras, shown: 0..self.days(), ..self.clone() };
        // Empty days at the end show that the data go on after their last value.
        let last =
            self.values().iter().rposition(|value| !value.is_nan()).map(|last| self.dates()[last / slots]);
        let is_kept = |date, day: &[f64]| {
            day.iter().any(|value| !value.is_nan())
                || (Some(date) > last && calendar.day(date) != TradingDay::Holiday)
        };
        (sieved.retain(is_kept).with_calendar(calendar.clone()), sieve.account())
    }

    /// The series without its returns and ranges.
    pub fn without_returns(&self) -> Self {
        let mut series = self.clone();
        series.extras[..POWER].fill(None);
        series.extras[LAST_PRICES] = None;
        series
    }

    /// Writes a series file at full precision: `date,slot,start,end,rv` and the [`COLUMNS`](Self::COLUMNS), less
    /// those that this series lacks. A missing value is an empty cell.
    ///
    /// # Errors
    ///
    /// If `out` fails.
    pub fn write_csv(&self, out: impl Write) -> io::Result<()> {
        let mut out = io::BufWriter::with_capacity(1 << 16, out);
        let columns: Vec<_> = self.columns().collect();
        out.write_all(if self.times.is_some() { b"date,slot,start,end" } else { b"date,slot" })?;
        columns.iter().try_for_each(|(name, _)| write!(out, ",{name}"))?;
        let labels: Vec<String> = (0..self.slots)
            .map(|slot| match &self.times {
                Some(times) => format!(",{},{},{}", slot + 1, times[slot].start(), times[slot].end()),
                None => format!(",{}", slot + 1),
            })
            .collect();
        for (day, date) in self.dates().iter().enumerate() {
            let date = format!("\n{date}");
            for (slot, label) in labels.iter().enumerate() {
                out.write_all(date.as_bytes())?;
                out.write_all(label.as_bytes())?;
                for (_, column) in &columns {
                    match column[day * self.slots + slot] {
                        value if value.is_nan() => out.write_all(b",")?,
                        value => write!(out, ",{value:e}")?,
                    }
                }
            }
        }
        writeln!(out)?;
        out.flush()
    }

    /// The numeric columns that are present, under their names in a series file.
    fn columns(&self) -> impl Iterator<Item = (&'static str, &[f64])> {
        let extras = Self::COLUMNS.iter().filter_map(|&name| Some((name, self.column(name)?)));
        [("rv", self.values())].into_iter().chain(extras)
    }

    fn visible<'a>(&self, column: &'a [f64]) -> &'a [f64] {
        &column[self.shown.start * self.slots..self.shown.end * self.slots]
    }

    fn with_extra(self, index: usize, name: &str, column: Vec<f64>) -> Result<Self> {
        // The new column covers the days shown, so the storage must hold those alone.
        let mut series = if self.days() == self.dates.len() { self } else { self.retain(|_, _| true) };
        series.extras[index] = Some(checked(name, column, series.days(), series.slots)?);
        Ok(series)
    }

    fn retain(&self, keep: impl Fn(Date, &[f64]) -> bool) -> Self {
        let of_day = |day: usize| day * self.slots..(day + 1) * self.slots;
        let kept: Vec<usize> =
            self.shown.clone().filter(|&day| keep(self.dates[day], &self.values[of_day(day)])).collect();
        let pick = |column: &[f64]| kept.iter().flat_map(|&day| &column[of_day(day)]).copied().collect();
        Self {
            dates: kept.iter().map(|&day| self.dates[day]).collect(),
            slots: self.slots,
            values: pick(&self.values),
            times: self.times.clone(),
            extras: self.extras.each_ref().map(|column| column.as_deref().map(pick)),
            calendar: self.calendar.clone(),
            shown: 0..kept.len(),
        }
    }
}

impl fmt::Debug for RealizedSeries {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("RealizedSeries");
        fields.field("dates", &self.dates()).field("slots", &self.slots).field("times", &self.times);
        for (name, column) in self.columns() {
            fields.field(name, &column);
        }
        fields.finish()
    }
}

fn checked(name: &str, column: Vec<f64>, days: usize, slots: usize) -> Result<Arc<[f64]>> {
    if days.checked_mul(slots) != Some(column.len()) {
        return Err(Error::data(format!("got {} {name} for {days} days of {slots} slots", column.len())));
    }
    match column.iter().position(|value| value.is_infinite()) {
        Some(index) => Err(Error::data(format!("entry {} of the {name} is infinite", index + 1))),
        None => Ok(column.into()),
    }
}
