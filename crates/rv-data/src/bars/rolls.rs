//! Finding the gaps where one futures contract gives way to the next, and removing them.

use sslcarma_advice::words::{count, times};
use sslcarma_advice::{WarningCode, message};
use timed_table::Zone;
use timed_table::time::{DAY, SECOND};
use timed_table::zone::WallClock;

use super::survey::Survey;
use super::{Bar, distance};
use crate::summary::Summary;
use crate::trading::Session;

/// An open lies suspiciously far from the close just before it at this many times their usual distance, but within these
/// numbers of typical moves.
const USUAL_GAPS: f64 = 40.0;
const MOVES: [f64; 2] = [8.0, 15.0];

/// It must also be this many daily moves, which is about 0.4 of a day's standard deviation.
const OF_A_DAY: f64 = 0.6;

/// The bar itself then moves by under this share of the gap. One that goes on moving has news behind it.
const CALM: f64 = 1.0 / 3.0;

pub(super) struct Rolls {
    /// The instants at which a contract is known to start, the next one last.
    known: Vec<i64>,
    adjusts: bool,
    /// The length of a bar, and the gap in typical moves that marks a roll. With known rolls none is looked for.
    length: i64,
    least_moves: f64,
    least_gap: f64,
    /// A gap outside the hours is in no slot.
    hours: (Session, WallClock),
    /// The last bar's stamp, and the factor on the prices since the first contract.
    last: i64,
    factor: f64,
    /// The stamp and the factor of each roll.
    found: Vec<(i64, f64)>,
}

impl Rolls {
    pub(super) fn new(
        known: &[i64],
        adjusts: bool,
        bar: Option<i64>,
        survey: &Survey,
        hours: (&Session, &Zone),
    ) -> Self {
        Self {
            known: known.iter().rev().copied().collect(),
            adjusts: adjusts || !known.is_empty(),
            length: bar.filter(|_| known.is_empty()).unwrap_or(0),
            least_moves: MOVES[1].min(USUAL_GAPS * survey.strides[0] / survey.strides[1]).max(MOVES[0]),
            least_gap: OF_A_DAY * survey.daily_move(),
            hours: (hours.0.clone(), WallClock::new(hours.1.clone())),
            last: i64::MIN,
            factor: 1.0,
            found: Vec::new(),
        }
    }

    /// Looks for a roll between the last sound `close` and this bar. A typical move is this share of the price.
    #[inline(always)]
    pub(super) fn check(&mut self, bar: &Bar, close: f64, typical_move: f64) {
        let gapes = (bar.open - close).abs() > self.least_moves * typical_move * close;
        if gapes || self.known.last().is_some_and(|&next| bar.time >= next) {
            self.judge(bar, close);
        }
    }

    /// The bar on the scale of the first contract.
    #[inline(always)]
    pub(super) fn scaled(&mut self, Bar { time, open, high, low, close }: Bar) -> Bar {
        let factor = self.factor;
        self.last = time;
        Bar { time, open: open * factor, high: high * factor, low: low * factor, close: close * factor }
    }

    #[cold]
    fn judge(&mut self, bar: &Bar, close: f64) {
        let (gap, (session, clock)) = (distance(bar.open, close), &mut self.hours);
        let second = (clock.show(bar.time).rem_euclid(DAY) / SECOND) as i32;
        let is_within =
            |&(open, close): &(i32, i32)| (1..close - open).contains(&(second - open).rem_euclid(86_400));
        let looks_like_one = gap > self.least_gap
            && distance(bar.open, bar.close) < CALM * gap
            && bar.time.saturating_sub(self.last) <= self.length
            && (session.is_round_the_clock() || session.intervals().iter().any(is_within));
        if (self.known.pop_if(|next| bar.time >= *next).is_some() || looks_like_one) && !close.is_nan() {
            let ratio = if bar.open.is_nan() { bar.close } else { bar.open } / close;
            self.found.push((bar.time, ratio));
            self.factor /= if self.adjusts { ratio } else { 1.0 };
        }
    }

    pub(super) fn report(mut self, summary: &mut Summary) {
        let (Some(&(time, ratio)), clock) = (self.found.first(), &mut self.hours.1) else { return };
        let (first, number) =
            (format!("{:+.2}% at {}", 100.0 * (ratio - 1.0), clock.text(time)), self.found.len());
        if self.adjusts {
            let gaps = count(number as u64, "gap");
            return summary.warn(
                WarningCode::RollsAdjusted,
                format!("removed {gaps} between contracts, the first of {first}"),
            );
        }
        let times = times(number);
        let message = message!("the price gaps from one bar's close to the next one's open {times}, first by {first}; if a \
            future is rolled there, pass " {adjust_rolls});
        summary.warn(WarningCode::PossibleRoll, message);
    }
}
