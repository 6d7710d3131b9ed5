//! From the grid prices of each day to the columns of the series.

use std::f64::consts::LN_2;
use std::ops::Range;

use jiff::civil::Date;
use sslcarma_advice::message;
use timed_table::limits::VALUES;
use timed_table::{Error, Result, time};

use super::nights::Nights;
use super::signs::{Signs, Traits};
use super::ticks::{SlotTicks, Ticks};
use crate::jumps::Jumps;
use crate::measure::Measure;
use crate::options::{Grid, RvOptions};
use crate::realized::{
    BREAKS, LAST_PRICES, LAST_RANGES, NIGHT_INCLUDED, OVERNIGHT, POWER, RANGES, REALIZED_RANGES, RETURNS,
    RealizedSeries,
};
use crate::summary::Summary;
use crate::trading::{Sieve, SlotTime};

/// The prices of a slot that is not missing.
pub(super) struct Sampled {
    pub(super) slot: usize,
    /// Where its starting price, and then the price at the end of each return interval, are in the day's grid.
    pub(super) prices: Range<usize>,
    /// The instant at which it starts.
    pub(super) start: i64,
    /// Where all its prices are among the day's ticks, if it keeps them, and how many of them are checked for noise.
    pub(super) ticks: Range<usize>,
    pub(super) checked: usize,
    pub(super) high: f64,
    pub(super) low: f64,
    /// The sum of the squares of ln(high/low) over the return intervals, and that of the last.
    pub(super) squared_ranges: f64,
    pub(super) last_range: f64,
}

/// One trading day.
#[derive(Default)]
pub(super) struct Day {
    /// Days since 1970.
    pub(super) number: i64,
    pub(super) present: Vec<Sampled>,
    pub(super) grid: Vec<f64>,
    /// The time and the price of each tick that is kept.
    pub(super) times: Vec<i64>,
    pub(super) ticks: Vec<f64>,
    /// Whether it has bars before its first slot, and after its last.
    pub(super) early: bool,
    pub(super) late: bool,
    pub(super) traits: Traits,
}

/// The sum of the squared simple returns, which is near enough to weigh one stretch against another.
pub(super) fn rough_variance(prices: &[f64]) -> f64 {
    prices.windows(2).map(|pair| (pair[1] / pair[0] - 1.0).powi(2)).sum()
}

#[derive(Default)]
pub(super) struct Collector {
    options: RvOptions,
    times: Vec<SlotTime>,
    /// Whether each slot starts at an open.
    at_open: Vec<bool>,
    sieve: Option<Sieve>,
    pub(super) signs: Signs,
    pub(super) nights: Nights,
    ticks: Ticks,
    dates: Vec<Date>,
    values: Vec<f64>,
    /// The further columns, if they were asked for.
    extras: Option<[Vec<f64>; NIGHT_INCLUDED]>,
    last_prices: Option<Vec<f64>>,
    incomplete: Vec<(Date, usize)>,
    /// The date and the last price of the previous trading day, kept or not.
    pub(super) last_price: Option<(Date, f64)>,
    /// On the sequence grid: the index and the prices of the slot that waits for the next one's first price.
    waiting: Option<(usize, Vec<f64>)>,
    returns: Vec<f64>,
    is_too_long: bool,
    /// The days that have a slot, whether or not they are kept, and the first and last of them.
    pub(super) trading_days: usize,
    span: Option<(Date, Date)>,
    /// The days that lack their first slot but trade after the close, or the reverse, and the first of them.
    pub(super) shifted: Option<(usize, Date)>,
}

impl Collector {
    /// `slots` says of each whether it starts at an open. The length of a `bar` is 0 for ticks.
    pub(super) fn new(options: &RvOptions, slots: &[(SlotTime, bool)], bar: i64) -> Self {
        let (times, at_open): (_, Vec<bool>) = slots.iter().copied().unzip();
        let extras = options.returns.then(Default::default);
        let sieve = options.given_calendar().filter(|calendar| !calendar.is_empty()).map(Sieve::new);
        Self {
            options: options.clone(),
            ticks: Ticks::new(options, &at_open, bar),
            times,
            at_open,
            sieve,
            extras,
            last_prices: (options.returns && options.grid == Grid::Clock).then(Vec::new),
            ..Self::default()
        }
    }

    /// The slots of a day that the calendar leaves.
    fn open_slots<'a>(&mut self, day: &'a Day) -> &'a [Sampled] {
        let Some(sieve) = self.sieve.as_mut().filter(|_| !day.present.is_empty()) else {
            return &day.present;
        };
        let mut variances = vec![f64::NAN; self.times.len()];
        day.present.iter().for_each(|x| variances[x.slot] = rough_variance(&day.grid[x.prices.clone()]));
        let open = sieve.keep(time::date_of(day.number), &variances, Some(&self.times));
        &day.present[..day.present.partition_point(|sampled| sampled.slot < open)]
    }

    pub(super) fn add(&mut self, day: &Day) {
        let date = time::date_of(day.number);
        let is_asked_for =
            self.options.from.is_none_or(|from| from <= date) && self.options.to.is_none_or(|to| date <= to);
        if is_asked_for {
            self.signs.add(date, &day.traits, day.present.len(), day.present.len() < self.times.len());
        }
        let present = self.open_slots(day);
        let (Some(first), Some(last)) = (present.first(), present.last()) else { return };
        let (slots, options) = (self.times.len(), &self.options);
        let eve = self.last_price.replace((date, day.grid[last.prices.end - 1]));
        self.trading_days += 1;
        self.span.get_or_insert((date, date)).1 = date;
        let (opens, closes) = (first.slot == 0, day.present[day.present.len() - 1].slot + 1 == slots);
        if (!opens && closes && day.late && !day.early) || (opens && !closes && day.early && !day.late) {
            self.shifted.get_or_insert((0, date)).0 += 1;
        }
        if !is_asked_for {
            return;
        }
        if present.len() < slots {
            self.incomplete.push((date, slots - present.len()));
            if options.complete_days {
                return;
            }
        }
        let base = self.values.len();
        self.is_too_long |= base + slots > VALUES;
        if self.is_too_long {
            return;
        }
        self.dates.push(date);
        let open = day.grid[first.prices.start];
        let before = self.nights.add(date, open, eve, options.actions.as_ref());
        if let (Some((_, prices)), Some(actions), &[.., from, to]) =
            (&mut self.waiting, &options.actions, &self.dates[..])
        {
            // The slot that waits for this day's first price is put on the scale of its shares.
            let close = prices[prices.len() - 1];
            let factor = actions.adjusted(close, from, to) / close;
            prices.iter_mut().for_each(|price| *price *= factor);
        }
        let columns = self.extras.iter_mut().flatten().chain(&mut self.last_prices).chain([&mut self.values]);
        columns.for_each(|column| column.resize(base + slots, f64::NAN));
        for sampled in present {
            let (index, prices) = (base + sampled.slot, &day.grid[sampled.prices.clone()]);
            match self.options.grid {
                Grid::Clock => {
                    let variance = self.measure(index, prices);
                    self.nights.add_variance(variance);
                }
                Grid::Sequence => {
                    self.nights.add_variance(rough_variance(prices));
                    self.end_waiting(Some(prices[1]));
                    self.waiting = Some((index, prices[1..].to_vec()));
                }
            }
            if let Some(extras) = &mut self.extras {
                extras[RANGES][index] = (sampled.high / sampled.low).ln();
                extras[REALIZED_RANGES][index] = sampled.squared_ranges / (4.0 * LN_2);
                extras[LAST_RANGES][index] = sampled.last_range;
            }
        }
        self.add_ticks(date, day, present, base);
        if let Some(extras) = &mut self.extras {
            extras[OVERNIGHT][base + first.slot] = (open / before).ln();
        }
        if self.options.grid == Grid::Clock {
            present.windows(2).for_each(|pair| self.bridge(day, base, &pair[0], &pair[1]));
        }
    }

    /// Hands on the ticks that were kept, and fills in the slots if their measure is one of ticks.
    fn add_ticks(&mut self, date: Date, day: &Day, present: &[Sampled], base: usize) {
        let ticks_of = |&Sampled { slot, start, ref ticks, checked, .. }: &Sampled| {
            (
                SlotTicks {
                    slot,
                    start,
                    times: &day.times[ticks.clone()],
                    prices: &day.ticks[ticks.clone()],
                },
                checked,
            )
        };
        let slots: Vec<_> =
            present.iter().filter(|sampled| !sampled.ticks.is_empty()).map(ticks_of).collect();
        for (value, (ticks, _)) in self.ticks.add(date, &slots).into_iter().flatten().zip(&slots) {
            self.values[base + ticks.slot] = value;
        }
    }

    /// Keeps the move between two slots that do not join: across a break in the hours, or across missing slots.
    fn bridge(&mut self, day: &Day, base: usize, before: &Sampled, after: &Sampled) {
        let is_next = after.slot == before.slot + 1;
        if is_next && !self.at_open[after.slot] {
            return;
        }
        let (gap, index) =
            ((day.grid[after.prices.start] / day.grid[before.prices.end - 1]).ln(), base + after.slot);
        if !is_next {
            self.signs.halts.push((time::date_of(day.number), self.times[after.slot], gap));
        }
        match &mut self.extras {
            Some(extras) if is_next => extras[BREAKS][index] = gap,
            Some(extras) => extras[RETURNS][index] += gap,
            None => {}
        }
    }

    /// Whether most of the days that were asked for have all their slots.
    pub(super) fn is_mostly_complete(&self) -> bool {
        2 * self.incomplete.len() < self.dates.len()
    }

    fn end_waiting(&mut self, next_price: Option<f64>) {
        if let Some((index, mut prices)) = self.waiting.take() {
            prices.extend(next_price);
            self.measure(index, &prices);
        }
    }

    /// Fills in a slot, and returns the sum of its squared returns.
    fn measure(&mut self, index: usize, prices: &[f64]) -> f64 {
        self.returns.clear();
        self.returns.extend(prices.windows(2).map(|pair| (pair[1] / pair[0]).ln()));
        if self.options.tick_measure().is_none() {
            self.values[index] = self.options.measure.of(&self.returns);
        }
        let variance = Measure::Variance.of(&self.returns).max(0.0);
        self.signs.variance += variance;
        if let Some(last_prices) = &mut self.last_prices {
            last_prices[index] = prices[prices.len() - 1];
        }
        if let Some(extras) = &mut self.extras {
            extras[RETURNS][index] = (prices[prices.len() - 1] / prices[0]).ln();
        }
        variance
    }

    /// The date of the last day that was kept.
    pub(super) fn last_date(&self) -> Option<Date> {
        self.dates.last().copied()
    }

    /// The series, whose shape goes into `summary`, and its jumps if they were asked for.
    pub(super) fn finish(mut self, summary: &mut Summary) -> Result<(RealizedSeries, Option<Jumps>)> {
        let ticks = std::mem::take(&mut self.ticks);
        let series = self.into_series(summary)?;
        let jumps = ticks.finish(&series, summary)?;
        Ok((series, jumps))
    }

    fn into_series(mut self, summary: &mut Summary) -> Result<RealizedSeries> {
        self.end_waiting(None);
        if self.is_too_long {
            return Err(Error::limit(
                message!("the series would have more than {VALUES} values; use a longer " {window}),
            ));
        }
        if let (true, Some((first, last))) = (self.dates.is_empty(), self.span) {
            return Err(Error::options(match self.incomplete.first() {
                Some(_) => {
                    message!("every day has a missing slot; leave out " {complete_days} ", or narrow " {session})
                }
                None => {
                    message!("no day lies between " {from} " and " {to} "; the data run from {first} to {last}")
                }
            }));
        }
        self.sieve
            .into_iter()
            .flat_map(Sieve::account)
            .for_each(|note| summary.warn(note.code, note.message));
        summary.days = self.dates.len();
        summary.slots = self.times.len();
        summary.missing_slots = self.values.iter().filter(|value| value.is_nan()).count();
        summary.zero_slots = self.values.iter().filter(|&&value| value == 0.0).count();
        summary.incomplete_days = self.incomplete;
        let series =
            RealizedSeries::new(self.dates, self.times.len(), self.values)?.with_slot_times(self.times)?;
        let series = series.with_calendar(self.options.given_calendar().unwrap_or_default());
        let has_breaks = self.at_open[1..].contains(&true);
        let columns = RealizedSeries::COLUMNS.iter().zip(self.extras.into_iter().flatten());
        let power = Some((POWER, self.options.measure.power())).filter(|&(_, power)| power != 1.0);
        let night =
            (self.options.returns && self.options.grid == Grid::Sequence).then_some((NIGHT_INCLUDED, 1.0));
        let count = series.values().len();
        let marks = night
            .into_iter()
            .chain(power)
            .map(|(index, mark)| (&RealizedSeries::COLUMNS[index], vec![mark; count]));
        columns
            .take(BREAKS + usize::from(has_breaks))
            .chain(marks)
            .chain(self.last_prices.map(|prices| (&RealizedSeries::COLUMNS[LAST_PRICES], prices)))
            .try_fold(series, |series, (name, x)| series.with_column(name, x))
    }
}
