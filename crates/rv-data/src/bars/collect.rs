//! From the grid prices of each day to the columns of the series.

use std::ops::Range;

use jiff::civil::Date;

use crate::limits::VALUES;
use crate::message::message;
use crate::{Error, Grid, RealizedSeries, Result, RvOptions, SlotTime, Summary, time};

/// The prices of a slot that is not missing.
pub(super) struct Sampled {
    pub(super) slot: usize,
    /// Where its starting price, and then the price at the end of each return interval, are in the day's grid.
    pub(super) prices: Range<usize>,
    pub(super) high: f64,
    pub(super) low: f64,
}

/// One trading day.
#[derive(Default)]
pub(super) struct Day {
    /// Days since 1970.
    pub(super) number: i64,
    pub(super) present: Vec<Sampled>,
    pub(super) grid: Vec<f64>,
    /// Whether it has bars before its first slot, and after its last.
    pub(super) early: bool,
    pub(super) late: bool,
}

#[derive(Default)]
pub(super) struct Collector {
    options: RvOptions,
    times: Vec<SlotTime>,
    dates: Vec<Date>,
    values: Vec<f64>,
    /// The returns, overnight returns and ranges, if they were asked for.
    extras: Option<[Vec<f64>; 3]>,
    incomplete: Vec<(Date, usize)>,
    /// The last price of the previous trading day, kept or not.
    last_price: f64,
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
    pub(super) fn new(options: &RvOptions, times: Vec<SlotTime>) -> Self {
        let extras = options.returns.then(Default::default);
        Self { options: options.clone(), times, extras, last_price: f64::NAN, ..Self::default() }
    }

    pub(super) fn add(&mut self, day: &Day) {
        let (Some(first), Some(last)) = (day.present.first(), day.present.last()) else { return };
        let (date, slots, options) = (time::date_of(day.number), self.times.len(), &self.options);
        let before = std::mem::replace(&mut self.last_price, day.grid[last.prices.end - 1]);
        self.trading_days += 1;
        self.span.get_or_insert((date, date)).1 = date;
        let (opens, closes) = (first.slot == 0, last.slot + 1 == slots);
        if (!opens && closes && day.late && !day.early) || (opens && !closes && day.early && !day.late) {
            self.shifted.get_or_insert((0, date)).0 += 1;
        }
        if options.from.is_some_and(|from| date < from) || options.to.is_some_and(|to| date > to) {
            return;
        }
        if day.present.len() < slots {
            self.incomplete.push((date, slots - day.present.len()));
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
        let columns = self.extras.iter_mut().flatten().chain([&mut self.values]);
        columns.for_each(|column| column.resize(base + slots, f64::NAN));
        for sampled in &day.present {
            let (index, prices) = (base + sampled.slot, &day.grid[sampled.prices.clone()]);
            match self.options.grid {
                Grid::Clock => self.measure(index, prices),
                Grid::Sequence => {
                    self.end_waiting(Some(prices[1]));
                    self.waiting = Some((index, prices[1..].to_vec()));
                }
            }
            if let Some([_, _, ranges]) = &mut self.extras {
                ranges[index] = (sampled.high / sampled.low).ln();
            }
        }
        if let Some([_, overnight, _]) = &mut self.extras {
            overnight[base + first.slot] = (day.grid[first.prices.start] / before).ln();
        }
    }

    fn end_waiting(&mut self, next_price: Option<f64>) {
        if let Some((index, mut prices)) = self.waiting.take() {
            prices.extend(next_price);
            self.measure(index, &prices);
        }
    }

    fn measure(&mut self, index: usize, prices: &[f64]) {
        self.returns.clear();
        self.returns.extend(prices.windows(2).map(|pair| (pair[1] / pair[0]).ln()));
        self.values[index] = self.options.measure.of(&self.returns);
        if let Some([returns, _, _]) = &mut self.extras {
            returns[index] = (prices[prices.len() - 1] / prices[0]).ln();
        }
    }

    /// The series, whose shape goes into `summary`.
    pub(super) fn finish(mut self, summary: &mut Summary) -> Result<RealizedSeries> {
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
        summary.days = self.dates.len();
        summary.slots = self.times.len();
        summary.missing_slots = self.values.iter().filter(|value| value.is_nan()).count();
        summary.zero_slots = self.values.iter().filter(|&&value| value == 0.0).count();
        summary.incomplete_days = self.incomplete;
        let series =
            RealizedSeries::new(self.dates, self.times.len(), self.values)?.with_slot_times(self.times)?;
        match self.extras {
            Some([returns, overnight, ranges]) => {
                series.with_returns(returns)?.with_overnight(overnight)?.with_ranges(ranges)
            }
            None => Ok(series),
        }
    }
}
