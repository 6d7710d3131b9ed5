//! One pass over the sorted bars that gathers the evidence for inference.

use std::collections::HashMap;

use timed_table::time::{DAY, DAY_SECONDS, MINUTE, SECOND};
use timed_table::zone::WallClock;
use timed_table::{Error, Result, Zone, limits};

use super::Bar;
use super::spool::Spool;

/// A gap longer than this is a pause in trading.
const PAUSE: i64 = 20 * MINUTE;
/// Opens keep to one side if, in a stretch of so many bars, nearly all lie beyond the closes before and after them. With a
/// bounce between bid and ask, a quarter do.
const STRETCH: u64 = 36;
const ONE_SIDED: i32 = 30;
/// They must be off by this share too. An index's opens can lean by less, from the way that it is sampled.
const LEAST_ADJUSTMENT: f64 = 0.001;
/// Two closes at one stamp that differ by this share are hardly of one instrument.
const FAR_APART: f64 = 0.01;
const MOST_GAPS: usize = 1 << 16;
const MOST_PAUSES: usize = 50_000;
pub(super) const MINUTES: usize = 1440;

/// The bars stamped in one second of the day.
#[derive(Clone, Copy, Default)]
pub(super) struct Second {
    pub(super) bars: u32,
    /// The sum of |close / open - 1|.
    pub(super) bodies: f32,
}

/// The bars stamped in one minute of the day.
#[derive(Clone, Copy, Default)]
pub(super) struct Minute {
    /// The days that have one.
    pub(super) days: u32,
    /// The sum of the relative changes of the close, pauses aside.
    pub(super) movement: f64,
}

#[derive(Clone, Copy, Default)]
pub(super) struct GapCount {
    pub(super) count: u64,
    /// The most such gaps in succession, and the stamp at which they end.
    pub(super) streak: (u64, i64),
}

#[derive(Default)]
pub(super) struct Survey {
    pub(super) bars: u64,
    pub(super) with_open: u64,
    pub(super) first: i64,
    pub(super) last: i64,
    /// Rows that a later one replaced, and how many of them had another close.
    pub(super) repeated: u64,
    pub(super) contradicted: u64,
    /// How many had a close that no revision or later trade would explain.
    pub(super) far_apart: u64,
    pub(super) first_repeats: Vec<i64>,
    pub(super) gaps: HashMap<i64, GapCount>,
    /// The stamps on either side of each pause, and whether the open after it equals the close before.
    pub(super) pauses: Vec<(i64, i64, bool)>,
    pub(super) seconds: Vec<Second>,
    pub(super) minutes: Vec<Minute>,
    /// Whether some close leaps from the one before.
    pub(super) has_leap: bool,
    /// The end of the first stretch of bars whose opens keep to one side of the closes around them.
    pub(super) lopsided: Option<i64>,
    /// Outside pauses, the sums of the distances from each close to the next open, and to the next close.
    pub(super) strides: [f64; 2],
    /// How many relative changes of the close have each binary exponent.
    sizes: Vec<u64>,
    longest_gap: (i64, i64),
    streak: (i64, u64),
    /// In the present stretch, the opens above both closes less those below both.
    lean: i32,
    /// The bars that have been in a stretch.
    leaning: u64,
    close: f64,
    /// The wall times at which the day and the minute of the last bar began.
    midnight: i64,
    minute: i64,
}

impl Survey {
    pub(super) fn take(spool: &mut Spool, zone: &Zone) -> Result<Self> {
        let mut survey = Self {
            seconds: vec![Second::default(); DAY_SECONDS as usize],
            minutes: vec![Minute::default(); MINUTES],
            sizes: vec![0; 2048],
            close: f64::NAN,
            minute: i64::MIN,
            ..Self::default()
        };
        let mut clock = WallClock::new(zone.clone());
        let (mut repeated, mut contradicted, mut far_apart, mut first_repeats) = (0, 0, 0, Vec::new());
        let count_repeat = |earlier: &Bar, later: &Bar| {
            repeated += 1;
            contradicted += u64::from(earlier.close != later.close);
            far_apart += u64::from(super::distance(earlier.close, later.close) > FAR_APART);
            if first_repeats.len() < 3 && first_repeats.last() != Some(&later.time) {
                first_repeats.push(later.time);
            }
        };
        spool.replay(
            count_repeat,
            #[inline(always)]
            |bar| survey.add(bar, clock.show(bar.time)),
        )?;
        survey.end_streak();
        let (before, after) = survey.longest_gap;
        if after.saturating_sub(before) > limits::GAP_YEARS * 366 * DAY {
            let (before, after, years) = (clock.text(before), clock.text(after), limits::GAP_YEARS);
            return Err(Error::limit(format!(
                "no row lies between {before} and {after}, more than {years} years apart; correct or remove the stray stamp"
            )));
        }
        Ok(Self { repeated, contradicted, far_apart, first_repeats, ..survey })
    }

    #[inline(always)]
    fn add(&mut self, bar: &Bar, wall: i64) {
        if !(self.midnight..self.midnight + DAY).contains(&wall) {
            self.midnight = wall - wall.rem_euclid(DAY);
        }
        let second = ((wall - self.midnight) as u64 / SECOND as u64) as usize;
        self.seconds[second].bars += 1;
        if !bar.open.is_nan() {
            self.with_open += 1;
            let body = (bar.close / bar.open - 1.0).abs();
            self.seconds[second].bodies += if body < 0.1 { body as f32 } else { 0.1 };
        }
        let minute = self.midnight + (second / 60) as i64 * MINUTE;
        self.minutes[second / 60].days += u32::from(std::mem::replace(&mut self.minute, minute) != minute);
        if self.bars == 0 {
            self.first = bar.time;
        } else {
            self.add_step(bar, second / 60);
        }
        (self.bars, self.last, self.close) = (self.bars + 1, bar.time, bar.close);
    }

    #[inline(always)]
    fn add_step(&mut self, bar: &Bar, minute: usize) {
        let gap = bar.time.saturating_sub(self.last);
        if gap != self.streak.0 {
            self.end_streak();
            self.streak = (gap, 0);
        }
        self.streak.1 += 1;
        let change = super::distance(self.close, bar.close);
        self.sizes[(change.to_bits() >> 52) as usize & 2047] += 1;
        self.has_leap |= change >= super::LEAP;
        if gap <= PAUSE {
            self.minutes[minute].movement += if change < 0.02 { change } else { 0.02 };
            let (to_open, to_close) = (bar.open - self.close, bar.close - self.close);
            self.strides = [self.strides[0] + to_open.abs().max(0.0), self.strides[1] + to_close.abs()];
            let least = LEAST_ADJUSTMENT * self.close;
            self.lean += i32::from(to_open > least && bar.open > bar.close)
                - i32::from(to_open < -least && bar.open < bar.close);
            self.leaning += 1;
            if self.leaning.is_multiple_of(STRETCH) && std::mem::take(&mut self.lean).abs() >= ONE_SIDED {
                self.lopsided.get_or_insert(bar.time);
            }
            return;
        }
        if self.pauses.len() < MOST_PAUSES {
            self.pauses.push((self.last, bar.time, bar.open == self.close));
        }
        if gap > self.longest_gap.1.saturating_sub(self.longest_gap.0) {
            self.longest_gap = (self.last, bar.time);
        }
    }

    #[cold]
    fn end_streak(&mut self) {
        let (gap, length) = self.streak;
        // Ticks can have as many different gaps as rows; bars show theirs early.
        let has_room = self.gaps.len() < MOST_GAPS || gap % SECOND == 0 && gap <= DAY;
        if length > 0 && has_room {
            let entry = self.gaps.entry(gap).or_default();
            entry.count += length;
            entry.streak = entry.streak.max((length, self.last));
        }
    }

    /// The most common gap between stamps; the shortest among equals.
    pub(super) fn common_gap(&self) -> Option<i64> {
        self.gaps.iter().max_by_key(|(gap, entry)| (entry.count, -**gap)).map(|(gap, _)| *gap)
    }

    /// The median of the relative changes that are not zero, to within a factor of 1.5.
    pub(super) fn typical_move(&self) -> f64 {
        let mut left = self.sizes[1..].iter().sum::<u64>().div_ceil(2);
        let exponent = (1..2047).find(|&exponent| {
            left = left.saturating_sub(self.sizes[exponent]);
            left == 0
        });
        1.5 * f64::from_bits((exponent.unwrap_or(1) as u64) << 52)
    }

    /// How far the price moves in a day: the typical move times the root of a day's bars. It is about 0.7 standard deviations.
    pub(super) fn daily_move(&self) -> f64 {
        let days = self.minutes.iter().map(|minute| minute.days).fold(1, u32::max);
        self.typical_move() * (self.bars as f64 / f64::from(days)).sqrt()
    }

    /// The bars stamped at a second of the day, which may be given past either midnight.
    pub(super) fn at(&self, second: i32) -> Second {
        self.seconds[second.rem_euclid(DAY_SECONDS) as usize]
    }
}
