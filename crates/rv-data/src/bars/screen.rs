//! Finding suspect prints and stale runs, and removing them on request.

use std::collections::VecDeque;
use std::hint::select_unpredictable;

use timed_table::Zone;
use timed_table::time::MINUTE;
use timed_table::zone::WallClock;

use super::rolls::Rolls;
use super::slots::Sampler;
use super::survey::Survey;
use super::{Bar, LEAP, distance};
use crate::options::RvOptions;
use crate::summary::{Flaw, Tally};

/// A suspect print lies this many typical moves from the price before it, far beyond the tails of ordinary trading.
const SUSPECT_MOVES: f64 = 15.0;
/// Within this many bars the price is back. A real jump stays.
const SUSPECT_BARS: usize = 3;
/// The price is back once it lies within the distance divided by this.
const BACK_WITHIN: f64 = 5.0;
/// A suspect high or low lies this many daily moves from the rest of its bar, and this many times as far as the bar moves.
/// News can lash a price further than a suspect close, but then it leaves a trace.
const WICK_DAYS: f64 = 2.0;
const WICK_BODIES: f64 = 5.0;
/// The most leaps that are kept for a warning.
const MOST_LEAPS: usize = 100_000;
/// A price that stands still for this long empties a slot of the default length.
const STALE_TIME: i64 = 30 * MINUTE;
/// A run of this many unchanged ticks is stale however short a time it takes.
const STALE_ROWS: usize = 100_000;

/// What the screen saw, beyond the counts of flaws.
#[derive(Default)]
pub(super) struct Seen {
    /// Among the bars that were passed on, the time and the close before and after each leap.
    pub(super) leaps: Vec<[(i64, f64); 2]>,
    /// Whether some close lies as far outside its bar's range as a suspect print would.
    pub(super) has_far_close: bool,
}

/// Passes bars on in order, holding back those whose fate depends on what follows.
pub(super) struct Screen<'a> {
    options: &'a RvOptions,
    tally: &'a mut Tally,
    rolls: &'a mut Rolls,
    clock: WallClock,
    bar: Option<i64>,
    /// The median move of the whole series, and a running mean of recent moves that is never below it.
    usual_move: f64,
    recent_move: f64,
    daily_move: f64,
    seen: Seen,
    /// The last close that was not suspect, and the bars since that lie far from it.
    anchor: f64,
    far: VecDeque<Bar>,
    /// The last close passed on with its time, the bars since that only repeat it, and whether those are already stale.
    standing: (i64, f64),
    unmoved: Vec<Bar>,
    is_stale: bool,
}

impl<'a> Screen<'a> {
    pub(super) fn new(
        options: &'a RvOptions,
        tally: &'a mut Tally,
        rolls: &'a mut Rolls,
        zone: &Zone,
        bar: Option<i64>,
        survey: &Survey,
    ) -> Self {
        let usual_move = survey.typical_move();
        Self {
            options,
            tally,
            rolls,
            clock: WallClock::new(zone.clone()),
            bar,
            usual_move,
            recent_move: usual_move,
            daily_move: survey.daily_move(),
            seen: Seen::default(),
            anchor: f64::NAN,
            far: VecDeque::new(),
            standing: (0, f64::NAN),
            unmoved: Vec::new(),
            is_stale: false,
        }
    }

    #[inline(always)]
    pub(super) fn push(&mut self, bar: &Bar, out: &mut Sampler) {
        if self.far.is_empty() && !self.is_far(bar.close) {
            return self.accept(*bar, out);
        }
        self.far.push_back(*bar);
        self.judge(false, out);
    }

    pub(super) fn finish(mut self, out: &mut Sampler) -> Seen {
        self.judge(true, out);
        self.unmoved.iter().for_each(|bar| out.push(bar));
        self.seen
    }

    #[inline]
    fn is_far(&self, price: f64) -> bool {
        (price - self.anchor).abs()
            > SUSPECT_MOVES * self.recent_move * if price < self.anchor { price } else { self.anchor }
    }

    #[cold]
    fn judge(&mut self, ended: bool, out: &mut Sampler) {
        while let Some(&first) = self.far.front() {
            if self.is_far(first.close) {
                let away = distance(self.anchor, first.close);
                let is_back = |bar: &Bar| distance(self.anchor, bar.close) < away.min(1.0) / BACK_WITHIN;
                let stays_away = |bar: &Bar| distance(self.anchor, bar.close) > 0.8 * away;
                match self.far.iter().position(is_back) {
                    // A price that drifts back is the market's doing; a bad print snaps back.
                    Some(back) if self.far.range(..back).all(stays_away) => {
                        for _ in 0..back {
                            let Some(bar) = self.far.pop_front() else { break };
                            self.report_print(bar.time, bar.close);
                            if !self.options.drop_suspect {
                                self.pass(bar, out);
                            }
                        }
                        continue;
                    }
                    None if self.far.len() <= SUSPECT_BARS && !ended => return,
                    _ => {}
                }
            }
            self.far.pop_front();
            self.accept(first, out);
        }
    }

    #[inline(always)]
    fn accept(&mut self, mut bar: Bar, out: &mut Sampler) {
        let moved = distance(self.anchor, bar.close);
        if self.is_far(bar.open) && moved < distance(self.anchor, bar.open).min(1.0) / BACK_WITHIN {
            self.report_print(bar.time, bar.open);
            if self.options.drop_suspect {
                (bar.open, bar.high, bar.low) = (f64::NAN, f64::NAN, f64::NAN);
            }
        }
        // A comparison with an absent price is false.
        let reach = SUSPECT_MOVES * self.recent_move * bar.close;
        if (bar.high - bar.low > reach) | (bar.close > bar.high) | (bar.close < bar.low) {
            self.check_range(&mut bar);
        }
        self.rolls.check(&bar, self.anchor, self.recent_move);
        let capped = if moved < 5.0 * self.recent_move { moved } else { 5.0 * self.recent_move };
        let mean = 0.95 * self.recent_move + 0.05 * capped;
        let mean = if mean > self.usual_move { mean } else { self.usual_move };
        self.recent_move = select_unpredictable(moved > 0.0, mean, self.recent_move);
        self.anchor = bar.close;
        self.pass(bar, out);
    }

    /// A close lies within its bar's range, and that range within reach of the open and the close.
    #[cold]
    fn check_range(&mut self, bar: &mut Bar) {
        let Bar { time, open, high, low, close } = *bar;
        // Prices that were rounded apart may differ by less than a move.
        let outside = (close - high).max(low - close) / close;
        if outside > self.usual_move / 2.0 {
            let example = || Some(format!("{}: {close} beside {low} to {high}", self.clock.text(time)));
            self.tally.add(Flaw::OutsideRange, 1, example);
            self.seen.has_far_close |= outside > SUSPECT_MOVES * self.recent_move;
            return;
        }
        let (top, bottom) = (close.max(open), close.min(open));
        let least = (SUSPECT_MOVES * self.recent_move)
            .max(WICK_DAYS * self.daily_move * self.recent_move / self.usual_move)
            .max(WICK_BODIES * distance(top.max(self.anchor), bottom.min(self.anchor)));
        for (end, wick) in [(&mut bar.high, high / top - 1.0), (&mut bar.low, bottom / low - 1.0)] {
            if wick > least {
                self.report_print(time, *end);
                if self.options.drop_suspect {
                    *end = f64::NAN;
                }
            }
        }
    }

    #[cold]
    fn report_print(&mut self, time: i64, price: f64) {
        let example = || Some(format!("{}: {price} after {}", self.clock.text(time), self.anchor));
        self.tally.add(Flaw::Suspect, 1, example);
    }

    /// The second stage, which looks for stale runs.
    #[inline(always)]
    fn pass(&mut self, bar: Bar, out: &mut Sampler) {
        let bar = self.rolls.scaled(bar);
        let before = std::mem::replace(&mut self.standing, (bar.time, bar.close));
        if (bar.close == before.1) & ((bar.open == bar.close) | bar.open.is_nan()) {
            return self.hold(bar, out);
        }
        if !self.unmoved.is_empty() {
            self.unmoved.drain(..).for_each(|bar| out.push(&bar));
        }
        if (bar.close - before.1).abs() >= LEAP * bar.close.min(before.1)
            && self.seen.leaps.len() < MOST_LEAPS
        {
            self.seen.leaps.push([before, self.standing]);
        }
        self.is_stale = false;
        out.push(&bar);
    }

    #[inline(never)]
    fn hold(&mut self, bar: Bar, out: &mut Sampler) {
        self.unmoved.push(bar);
        let (rows, since) = (self.unmoved.len(), self.unmoved[0].time);
        let is_long = match self.bar {
            Some(length) => rows > 1 && length.saturating_mul(rows as i64) >= STALE_TIME,
            None => rows >= 30 && bar.time - since >= STALE_TIME,
        };
        if self.is_stale || is_long || rows >= STALE_ROWS {
            let is_new = !std::mem::replace(&mut self.is_stale, true);
            let example = || is_new.then(|| format!("from {}: {}", self.clock.text(since), bar.close));
            self.tally.add(Flaw::Stale, rows as u64, example);
            self.unmoved.drain(..).filter(|_| !self.options.drop_stale).for_each(|bar| out.push(&bar));
        }
    }
}
