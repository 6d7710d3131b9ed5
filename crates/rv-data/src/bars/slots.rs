//! Sampling bars on the grid of each trading day.
//!
//! Slot edges are wall times, and return intervals are elapsed time. When the clock is put forward, the slots
//! that it skips are missing. When it is put back, the slot in which that happens is an hour longer.

use super::Bar;
use super::collect::{Collector, Day, Sampled};
use crate::time::{DAY, SECOND};
use crate::trading::WallClock;
use crate::{RvOptions, Session, SlotTime, Zone};

/// The slot being filled.
struct Filling {
    sampled: Sampled,
    start: i64,
    end: i64,
    /// The number and the end of the return interval that holds the last price, and how many intervals hold one.
    interval: i64,
    interval_end: i64,
    held: i64,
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
    with_ranges: bool,
    day: Day,
    day_end: i64,
    /// The first slot of the day that has not ended.
    next: usize,
    filling: Option<Filling>,
    /// The time and the close of the previous bar.
    previous: (i64, f64),
    outside: u64,
}

impl Sampler {
    pub(super) fn new(options: &RvOptions, session: &Session, zone: &Zone, shift: i64) -> Self {
        let slots: Vec<_> = session.slots(options.window).collect();
        Self {
            collector: Collector::new(options, slots.iter().map(|slot| slot.0).collect()),
            clock: WallClock::new(zone.clone()),
            slots,
            turn: (session.close() - 86_400).midpoint(session.open()),
            every: options.every.nanos(),
            shift,
            with_ranges: options.returns,
            day: Day::default(),
            day_end: i64::MIN,
            next: 0,
            filling: None,
            previous: (i64::MIN, f64::NAN),
            outside: 0,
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
                filling.interval_end = filling.start + interval * self.every;
                filling.interval = interval;
                filling.held += 1;
            }
            if self.with_ranges {
                // A comparison with an absent price is false.
                let sampled = &mut filling.sampled;
                for price in [bar.close, bar.open, bar.high, bar.low] {
                    sampled.high = if price > sampled.high { price } else { sampled.high };
                    sampled.low = if price < sampled.low { price } else { sampled.low };
                }
            }
        }
        self.previous = (time, bar.close);
    }

    /// The collected days, and the number of bars outside the hours.
    pub(super) fn finish(mut self) -> (Collector, u64) {
        self.end_slot();
        self.collector.add(&self.day);
        (self.collector, self.outside)
    }

    /// The instant of a second of a trading day.
    fn instant(&mut self, day: i64, second: i32) -> i64 {
        self.clock.reaches(day * DAY + i64::from(second) * SECOND)
    }

    fn begin_day(&mut self, time: i64) {
        self.collector.add(&self.day);
        let mut number = self.clock.show(time).div_euclid(DAY) - 2;
        while time > self.instant(number + 1, self.turn) {
            number += 1;
        }
        (self.day_end, self.next) = (self.instant(number + 1, self.turn), 0);
        (self.day.number, self.day.early, self.day.late) = (number, false, false);
        self.day.present.clear();
        self.day.grid.clear();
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
            let price = match self.previous {
                (_, close) if follows => close,
                _ if !bar.open.is_nan() => bar.open,
                (at, close) if at == start => close,
                _ => bar.close,
            };
            let first = self.day.grid.len();
            self.day.grid.push(price);
            let sampled = Sampled { slot: self.next, prices: first..first, high: price, low: price };
            self.filling = Some(Filling { sampled, start, end, interval: 0, interval_end: start, held: 0 });
            return;
        }
        self.outside += 1;
        self.day.early |= self.next == 0;
        self.day.late |= self.next == self.slots.len();
    }

    #[inline(never)]
    fn end_slot(&mut self) {
        let Some(Filling { mut sampled, start, end, held, .. }) = self.filling.take() else { return };
        let intervals = (end - start - 1) / self.every + 1;
        if 2 * held < intervals {
            return self.day.grid.truncate(sampled.prices.start);
        }
        sampled.prices.end += intervals as usize + 1;
        self.day.grid.resize(sampled.prices.end, self.previous.1);
        self.day.present.push(sampled);
    }
}
