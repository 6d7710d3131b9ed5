//! What markets do that a grid of fixed hours gets wrong: halts, thin trading, closing auctions and changed hours.

use jiff::civil::Date;
use sslcarma_advice::words::list;
use sslcarma_advice::{Message, WarningCode as Code, message};
use timed_table::time::clock_text;

use crate::options::RvOptions;
use crate::span::Span;
use crate::summary::Summary;
use crate::trading::{Session, SlotTime};

/// Trading is thin if more than this share of the slots with trades are missing, and at least so many.
const THIN: (f64, usize) = (0.05, 5);

/// The return interval that is then suggested holds a price this often.
const WELL_HELD: f64 = 0.9;

/// An auction matters if it outweighs the last slot on this share of the days.
const AUCTION_DAYS: f64 = 0.3;

/// Hours have changed if each side of a date has at least this many days, and most of the nearest [`ERA`] agree.
const LEAST_DAYS: usize = 3;
const ERA: usize = 20;
const AGREEMENT: f64 = 0.7;

/// Opens and closes are compared to five minutes, and a change is at least a quarter of an hour.
const GRAIN: i32 = 300;
const LEAST_CHANGE: i32 = 900;

/// What one day showed.
#[derive(Default)]
pub(super) struct Traits {
    /// When its first bar starts and its last one ends, in seconds from its midnight, within the hours or not.
    pub(super) hours: (i32, i32),
    /// In the slots that have any price: the return intervals that hold one, and all of them.
    pub(super) held: (i64, i64),
    /// The slots that have a price, but too few.
    pub(super) thin_slots: usize,
    pub(super) has_auction: bool,
    /// The slot within which all prices end, if that is in this day.
    pub(super) unfinished: Option<SlotTime>,
}

#[derive(Default)]
pub(super) struct Signs {
    /// Each day's date, and its open and close.
    days: Vec<(Date, [i32; 2])>,
    /// The same for every day with a price, even outside the hours, and whether it lacks a slot.
    all_days: Vec<(Date, [i32; 2], bool)>,
    unfinished: Option<(Date, SlotTime)>,
    held: (i64, i64),
    slots: usize,
    thin_slots: usize,
    auctions: usize,
    /// The slots that follow missing ones, with the log return across those.
    pub(super) halts: Vec<(Date, SlotTime, f64)>,
    /// The sum of all squared returns.
    pub(super) variance: f64,
}

impl Signs {
    /// Adds a day with this many `slots` that are not missing.
    pub(super) fn add(&mut self, date: Date, day: &Traits, slots: usize, lacks_some: bool) {
        self.held = (self.held.0 + day.held.0, self.held.1 + day.held.1);
        self.slots += slots + day.thin_slots;
        self.thin_slots += day.thin_slots;
        self.auctions += usize::from(day.has_auction);
        self.unfinished = day.unfinished.map(|slot| (date, slot));
        let (open, close) = day.hours;
        let edges = [open - open.rem_euclid(GRAIN), close + (-close).rem_euclid(GRAIN)];
        self.days.extend((slots > 0).then_some((date, edges)));
        self.all_days.extend((open < close).then_some((date, edges, lacks_some)));
    }

    /// The mean variance of a day.
    pub(super) fn daily_variance(&self) -> f64 {
        self.variance / self.days.len() as f64
    }

    pub(super) fn report(&self, options: &RvOptions, summary: &mut Summary) {
        let thin = self.thin_trading(options);
        let halt = self.halt().filter(|_| thin.is_none());
        for (code, message) in [
            (Code::ThinTrading, thin),
            (Code::Halt, halt),
            (Code::ClosingAuction, self.auction()),
            (Code::UnfinishedSlot, self.unfinished_slot(options)),
        ] {
            message.into_iter().for_each(|message| summary.warn(code, message));
        }
    }

    fn thin_trading(&self, options: &RvOptions) -> Option<Message> {
        let (every, window) = (options.every, options.window);
        if self.thin_slots < THIN.1 || self.thin_slots as f64 <= THIN.0 * self.slots as f64 {
            return None;
        }
        let empty = 1.0 - self.held.0 as f64 / self.held.1 as f64;
        let share = 100 * self.thin_slots / self.slots;
        let thin = message!(
            "trading is thin: {share}% of the slots with trades are missing, since most of their intervals of \
            {every} have none, so sums over a day are too low; "
        );
        if options.tick_measure().is_some() {
            return Some(thin.then(message!("use a longer " {window})));
        }
        let multiples = (2..window.0 / every.0).filter(|times| window.0 % (times * every.0) == 0);
        let times = multiples.into_iter().find(|&times| 1.0 - empty.powi(times) >= WELL_HELD);
        Some(thin.then(message!("pass " {every = times.map_or(window, |times| Span(times * every.0))})))
    }

    /// A move across missing slots counts if it is more than a whole day's.
    fn halt(&self) -> Option<Message> {
        let mut large = self.halts.iter().filter(|halt| halt.2.powi(2) > self.daily_variance());
        let (number, (date, slot, gap)) = (large.clone().count(), large.next()?);
        let (times, change, resumed) =
            (sslcarma_advice::words::times(number), 100.0 * gap.exp_m1(), slot.start());
        Some(
            message!("trading halts or the data break off {times} while the price moves far, first by {change:+.1}% before \
            {date} {resumed}; no rv holds that move, so see it in the return column of " {returns} ", or leave out such days \
            with " {complete_days}),
        )
    }

    fn unfinished_slot(&self, options: &RvOptions) -> Option<Message> {
        let (date, slot) = self.unfinished?;
        let (start, end) = (slot.start(), slot.end());
        Some(message!("the prices end within the slot {start}-{end} of {date}, ").then(if options.returns {
            message!("so it is left out, and a forecast starts with it")
        } else {
            message!("so its value is too low; " {returns} " leaves it out, as a forecast needs")
        }))
    }

    /// The days that lack slots because they open and close late, or early, by one amount.
    pub(super) fn shifted_days(&self) -> Option<Message> {
        let shift_of = |(index, &(date, edges, lacks_some)): (usize, &(Date, [i32; 2], bool))| {
            let around =
                &self.all_days[index.saturating_sub(ERA / 2)..self.all_days.len().min(index + ERA / 2 + 1)];
            let shift = |side: usize| {
                let (edge, days) = usual(around.iter().map(|day| day.1[side]));
                (2 * days > around.len()).then_some(edges[side] - edge)
            };
            let (open, close) = lacks_some.then(|| shift(0).zip(shift(1)))??;
            (open.abs().min(close.abs()) >= 2 * LEAST_CHANGE && (open - close).abs() <= GRAIN)
                .then_some((date, open))
        };
        let shifted: Vec<(Date, i32)> = self.all_days.iter().enumerate().filter_map(shift_of).collect();
        let &(_, shift) = shifted.first()?;
        let (dates, way) =
            (list(shifted.iter().map(|day| day.0), "and"), if shift > 0 { "late" } else { "early" });
        let by = Span(shift.abs());
        Some(
            message!("the stamps of {dates} are shifted against the days around, the first {by} {way}, so returns fall in the \
            wrong slots; correct the stamps, or leave out such days with " {complete_days}),
        )
    }

    fn auction(&self) -> Option<Message> {
        let (found, days) = (self.auctions, self.days.len());
        (found > 1 && found as f64 >= AUCTION_DAYS * days as f64).then(|| {
            message!("on {found} of {days} days a price just after the close moves more than the whole last slot, as a closing \
                auction does, and is left out; pass " {closing_auction} " to include it")
        })
    }

    /// The latest lasting change of the open or the close, if it empties part of the `session`, or falls outside an inferred one.
    pub(super) fn changed_hours(&self, session: &Session, is_given: bool) -> Option<Message> {
        let (side, split) = [1, 0].into_iter().find_map(|side| Some((side, self.change_of(side)?)))?;
        let era = |days: &[(Date, [i32; 2])]| [0, 1].map(|side| usual(days.iter().map(|day| day.1[side])).0);
        let (old, new) = (
            era(&self.days[split.saturating_sub(ERA)..split]),
            era(&self.days[split..self.days.len().min(split + ERA)]),
        );
        // Hours that move as a whole are on the wrong clock.
        let is_shift = new[0] - old[0] == new[1] - old[1];
        let empties = old[0].max(new[0]) > session.open() || old[1].min(new[1]) < session.close();
        let change = (old[side] - new[side]).abs();
        if is_shift || session.is_round_the_clock() || change < LEAST_CHANGE || (is_given && !empties) {
            return None;
        }
        let hours = |edge: i32| {
            if side == 0 {
                session.between(edge, session.close())
            } else {
                session.between(session.open(), edge)
            }
        };
        let (last, first, verb) = (self.days[split - 1].0, self.days[split].0, ["opens", "closes"][side]);
        let [was, is] = [old, new].map(|edges| clock_text(edges[side].rem_euclid(86_400)));
        Some(
            message!("the hours change on {first}: the market {verb} at {is} from then on, and at {was} before; measure the parts \
            apart, with " {to = last} " " {session = hours(old[side])?} " and with " {from = first} " " {session = hours(new[side])?}),
        )
    }

    /// The index of the day from which the open (0) or the close (1) has its last value.
    fn change_of(&self, side: usize) -> Option<usize> {
        let edges: Vec<i32> = self.days.iter().map(|day| day.1[side]).collect();
        let (last, _) = usual(edges.iter().rev().take(LEAST_DAYS + 2).copied());
        let votes = edges.iter().rev().scan(0, |sum, &edge| {
            *sum += if edge == last { 1 } else { -1 };
            Some(*sum)
        });
        let (back, _) = votes.enumerate().max_by_key(|&(back, sum)| (sum, std::cmp::Reverse(back)))?;
        let split = edges.len() - 1 - back;
        let sides = [&edges[split.saturating_sub(ERA)..split], &edges[split..]];
        let is_steady = |days: &&[i32]| {
            days.len() >= LEAST_DAYS && usual(days.iter().copied()).1 as f64 >= AGREEMENT * days.len() as f64
        };
        sides.iter().all(is_steady).then_some(split)
    }
}

/// The most common value, and how often it comes.
fn usual(values: impl Iterator<Item = i32>) -> (i32, usize) {
    let mut values: Vec<i32> = values.collect();
    values.sort_unstable();
    values.chunk_by(|a, b| a == b).map(|run| (run[0], run.len())).max_by_key(|run| run.1).unwrap_or_default()
}
