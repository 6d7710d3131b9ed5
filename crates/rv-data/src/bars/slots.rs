//! Sampling bars on the grid of each trading day.
//!
//! Slot edges are wall times, and return intervals are elapsed time. When the clock is put forward, the slots
//! that it skips are missing. When it is put back, the slot in which that happens is an hour longer.

use timed_table::Zone;
use timed_table::time::{DAY, MINUTE, SECOND};
use timed_table::zone::WallClock;

use super::Bar;
use super::collect::{Collector, Day, Sampled, rough_variance};
use super::signs::Traits;
use super::ticks::Ticks;
use crate::options::RvOptions;
use crate::trading::{Session, SlotTime};

/// A closing auction prints within this time after the close. Hong Kong's, the slowest, takes up to 10 minutes.
const AUCTION: i64 = 15 * MINUTE;

/// The last slot is unfinished if its prices stop at least its length over this before its end.
const UNFINISHED: i64 = 6;

/// Noise is checked in every slot until this many ticks are, and then in one slot of so many, which is a prime so that all
/// times of day take turns. No slot gives more than that many ticks either. So the check costs next to nothing.
const CHECKED_TICKS: usize = 50_000;
const CHECKED_SLOTS: usize = 47;

/// The slot being filled.
struct Filling {
    sampled: Sampled,
    start: i64,
    end: i64,
    /// The number and the end of the return interval that holds the last price, and how many intervals hold one.
    interval: i64,
    interval_end: i64,
    held: i64,
    /// The highest and lowest price of that interval.
    high: f64,
    low: f64,
    /// The ticks that it may still keep.
    room: usize,
}

impl Filling {
    /// Adds the interval's range to the slot's, and starts the next interval at this `price`.
    fn end_range(&mut self, price: f64) {
        let (high, low) = (std::mem::replace(&mut self.high, price), std::mem::replace(&mut self.low, price));
        let sampled = &mut self.sampled;
        (sampled.high, sampled.low, sampled.last_range) =
            (sampled.high.max(high), sampled.low.min(low), (high / low).ln());
        sampled.squared_ranges += sampled.last_range.powi(2);
    }
}

pub(super) struct Sampler {
    collector: Collector,
    clock: WallClock,
    /// Each slot, with whether it starts at an open.
    slots: Vec<(SlotTime, bool)>,
    /// The second at which one day gives way to the next: midway between a close and the next open.
    turn: i32,
    every: i64,
    /// What is added to a stamp to get the end of its bar.
    shift: i64,
    /// The length of a bar, which is 0 for ticks.
    length: i64,
    with_ranges: bool,
    with_auction: bool,
    /// The end of the last slot that was not missing, until a new price follows it outside the hours.
    auction_after: Option<i64>,
    day: Day,
    day_end: i64,
    /// The first slot of the day that has not ended.
    next: usize,
    filling: Option<Filling>,
    /// The time and the close of the previous bar.
    previous: (i64, f64),
    outside: u64,
    keeps_all: bool,
    /// The slots that have begun, and the ticks that are checked for noise.
    begun: usize,
    checked: usize,
    /// For each slot, whether its prices stopped well before its end when it last had any.
    stopped_short: Vec<Option<bool>>,
}

impl Sampler {
    pub(super) fn new(options: &RvOptions, session: &Session, zone: &Zone, shift: i64, length: i64) -> Self {
        let slots: Vec<_> = session.slots(options.window).collect();
        Self {
            collector: Collector::new(options, &slots, length),
            clock: WallClock::new(zone.clone()),
            stopped_short: vec![None; slots.len()],
            slots,
            turn: (session.close() - 86_400).midpoint(session.open()),
            every: options.every.nanos(),
            shift,
            length,
            with_ranges: options.returns,
            with_auction: options.closing_auction,
            auction_after: None,
            day: Day::default(),
            day_end: i64::MIN,
            next: 0,
            filling: None,
            previous: (i64::MIN, f64::NAN),
            outside: 0,
            keeps_all: Ticks::needs_all(options),
            begun: 0,
            checked: 0,
        }
    }

    #[inline(always)]
    pub(super) fn push(&mut self, bar: &Bar) {
        let time = bar.time + self.shift;
        if self.filling.as_ref().is_none_or(|filling| time > filling.end) {
            self.end_slot();
            self.begin_slot(time, bar);
        }
        if let Some(filling) = &mut self.filling {
            if time > filling.interval_end {
                // Every interval before this bar's ends at the price that stood until now.
                let is_next = time - filling.interval_end <= self.every;
                let interval =
                    if is_next { filling.interval + 1 } else { (time - filling.start - 1) / self.every + 1 };
                let first = filling.sampled.prices.start;
                let standing = if filling.held == 0 { self.day.grid[first] } else { self.previous.1 };
                self.day.grid.resize(first + interval as usize, standing);
                if self.with_ranges && filling.held > 0 {
                    filling.end_range(standing);
                }
                filling.interval_end = filling.start + interval * self.every;
                filling.interval = interval;
                filling.held += 1;
            }
            if filling.room > 0 {
                filling.room -= 1;
                self.day.times.push(time);
                self.day.ticks.push(bar.close);
            }
            if self.with_ranges {
                // A comparison with an absent price is false.
                for price in [bar.close, bar.open, bar.high, bar.low] {
                    filling.high = if price > filling.high { price } else { filling.high };
                    filling.low = if price < filling.low { price } else { filling.low };
                }
            }
        }
        self.previous = (time, bar.close);
    }

    /// The collected days, the number of bars outside the hours, and the last price.
    pub(super) fn finish(mut self) -> (Collector, u64, f64) {
        if let Some(filling) = self.filling.as_ref().filter(|filling| self.is_unfinished(filling)) {
            self.day.traits.unfinished = Some(self.slots[filling.sampled.slot].0);
            // A forecaster would take part of a slot for a calm whole one.
            self.filling.take_if(|_| self.with_ranges);
        }
        self.end_slot();
        self.end_day();
        (self.collector, self.outside, self.previous.1)
    }

    fn stops_short(&self, filling: &Filling) -> bool {
        UNFINISHED * (filling.end - self.previous.0) >= filling.end - filling.start
    }

    /// Whether the prices end within a slot that would count, and that is neither thin nor one that always stops short.
    fn is_unfinished(&self, filling: &Filling) -> bool {
        let slot = filling.sampled.slot;
        let lacks_the_closing_bar =
            slot + 1 == self.slots.len() && filling.end - self.previous.0 <= self.length;
        let (held, intervals) = self.day.traits.held;
        self.stops_short(filling)
            && !self.stopped_short[slot].unwrap_or(lacks_the_closing_bar)
            && 2 * filling.held * self.every >= filling.end - filling.start
            && 10 * (held + filling.held) >= 9 * (intervals + filling.interval)
    }

    /// The instant of a second of a trading day.
    fn instant(&mut self, day: i64, second: i32) -> i64 {
        self.clock.reaches(day * DAY + i64::from(second) * SECOND)
    }

    /// The wall time of an instant, in seconds from the midnight that begins the trading date.
    fn second(&mut self, time: i64) -> i32 {
        ((self.clock.show(time) - self.day.number * DAY) / SECOND) as i32
    }

    fn end_day(&mut self) {
        if self.day_end > i64::MIN {
            self.day.traits.hours.1 = self.second(self.previous.0);
        }
        self.collector.add(&self.day);
    }

    fn begin_day(&mut self, time: i64) {
        self.end_day();
        let mut number = self.clock.show(time).div_euclid(DAY) - 2;
        while time > self.instant(number + 1, self.turn) {
            number += 1;
        }
        (self.day_end, self.next) = (self.instant(number + 1, self.turn), 0);
        (self.day.number, self.day.early, self.day.late) = (number, false, false);
        self.day.traits = Traits { hours: (self.second(time - self.length), 0), ..Traits::default() };
        self.auction_after = None;
        self.day.present.clear();
        self.day.grid.clear();
        self.day.times.clear();
        self.day.ticks.clear();
    }

    #[inline(never)]
    fn begin_slot(&mut self, time: i64, bar: &Bar) {
        if time > self.day_end {
            self.begin_day(time);
        }
        while let Some(&(times, at_open)) = self.slots.get(self.next) {
            let end = self.instant(self.day.number, times.seconds().1);
            if time > end {
                self.next += 1;
                continue;
            }
            let start = self.instant(self.day.number, times.seconds().0);
            if time <= start {
                break;
            }
            let follows = !at_open && self.day.present.last().is_some_and(|last| last.slot + 1 == self.next);
            let before = match self.previous {
                previous if follows => Some(previous),
                _ if !bar.open.is_nan() => Some(((time - self.length).max(start), bar.open)),
                previous => Some(previous).filter(|&(at, _)| at == start),
            };
            let price = before.map_or(bar.close, |(_, price)| price);
            let (first, first_tick) = (self.day.grid.len(), self.day.ticks.len());
            self.day.grid.push(price);
            self.begun += 1;
            let is_checked = self.checked < CHECKED_TICKS || self.begun.is_multiple_of(CHECKED_SLOTS);
            let checked = if is_checked { CHECKED_TICKS } else { 0 };
            let room = if self.keeps_all { usize::MAX } else { checked };
            if let Some((at, price)) = before.filter(|_| room > 0) {
                self.day.times.push(at);
                self.day.ticks.push(price);
            }
            let sampled = Sampled {
                slot: self.next,
                prices: first..first,
                start,
                ticks: first_tick..first_tick,
                checked,
                high: price,
                low: price,
                squared_ranges: 0.0,
                last_range: 0.0,
            };
            self.filling = Some(Filling {
                sampled,
                start,
                end,
                interval: 0,
                interval_end: start,
                held: 0,
                high: price,
                low: price,
                room,
            });
            return;
        }
        let is_auction =
            |close: &mut i64| time <= *close + AUCTION && self.day.grid.last() != Some(&bar.close);
        if self.auction_after.take_if(is_auction).is_some() && self.take_auction(bar.close) {
            return;
        }
        self.outside += 1;
        self.day.early |= self.next == 0;
        self.day.late |= self.next == self.slots.len();
    }

    /// Weighs an auction's price against the slot before it, and says whether it now ends that slot.
    fn take_auction(&mut self, price: f64) -> bool {
        let Some(last) = self.day.present.last_mut() else { return false };
        let prices = &mut self.day.grid[last.prices.clone()];
        let end = prices.len() - 1;
        if self.with_auction {
            (prices[end], last.high, last.low) = (price, last.high.max(price), last.low.min(price));
            // It takes the place of the last tick, as it does on the grid.
            self.day.ticks[last.ticks.clone()].last_mut().into_iter().for_each(|tick| *tick = price);
        } else {
            self.day.traits.has_auction |= rough_variance(&[prices[end], price]) > rough_variance(prices);
        }
        self.with_auction
    }

    #[inline(never)]
    fn end_slot(&mut self) {
        let Some(mut filling) = self.filling.take() else { return };
        let intervals = (filling.end - filling.start - 1) / self.every + 1;
        self.stopped_short[filling.sampled.slot] = Some(self.stops_short(&filling));
        let traits = &mut self.day.traits;
        traits.held = (traits.held.0 + filling.held, traits.held.1 + intervals);
        if 2 * filling.held < intervals {
            traits.thin_slots += 1;
            return self.day.grid.truncate(filling.sampled.prices.start);
        }
        if self.with_ranges {
            filling.end_range(self.previous.1);
        }
        let mut sampled = filling.sampled;
        if filling.interval < intervals {
            sampled.last_range = 0.0;
        }
        sampled.ticks.end = self.day.ticks.len();
        sampled.checked = sampled.checked.min(sampled.ticks.len());
        self.checked += sampled.checked;
        sampled.prices.end += intervals as usize + 1;
        self.day.grid.resize(sampled.prices.end, self.previous.1);
        self.day.present.push(sampled);
        self.auction_after = Some(filling.end);
    }
}
