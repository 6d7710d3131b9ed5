//! Where rows enter: prices are checked, and stamps become instants.

use sslcarma_advice::{Warning, message};
use timed_table::time::{self, DAY, HOUR, SECOND};
use timed_table::zone::{Reading, WallClock};
use timed_table::{Error, Result, Zone, limits};

use super::Bar;
use super::spool::Spool;
use crate::options::{RvOptions, Stamp};
use crate::summary::{Flaw, InputSummary, Tally};

/// A stamp, in nanoseconds since 1970.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Moment {
    Utc(i64),
    /// A wall time, with its offset in seconds.
    Offset(i64, i32),
    /// A wall time in the input's zone.
    Naive(i64),
}

/// What a file's layout says about its stamps.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum StampHint {
    /// The header says so.
    Named(Stamp),
    /// This vendor, whose layout the file has, marks this end.
    Vendor(&'static str, Stamp),
}

/// Collects the rows of every input.
pub(crate) struct Intake {
    pub(super) spool: Spool,
    pub(crate) tally: Tally,
    pub(crate) inputs: Vec<InputSummary>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) hint: Option<StampHint>,
    /// The zone that the stamps themselves name, if they do.
    pub(crate) named_zone: Option<Zone>,
    /// Instants with the offset that was written there: one a day, and at each change.
    pub(super) offsets: Vec<(i64, i32)>,
    /// Whether some stamps were instants, and whether some were wall times in no known zone.
    pub(super) has_instants: bool,
    pub(super) has_zoneless: bool,
    /// The zone in which wall times were last read.
    pub(super) wall_zone: Option<Zone>,
    /// The instants at which one futures contract takes over from another, in order.
    pub(crate) rolls: Vec<i64>,
    /// The number of negative prices, and the instant of the earliest.
    pub(super) negatives: Option<(u64, i64)>,
    clock: Option<WallClock>,
    order: Order,
}

/// The way the wall times of an input have gone so far, which tells apart the two passes of a repeated hour.
#[derive(Default)]
struct Order {
    previous: Option<i64>,
    /// Steps forward less steps back, and the size of the last step.
    drift: i64,
    step: i64,
    second_pass: bool,
}

impl Intake {
    pub(crate) fn new(options: &RvOptions) -> Self {
        Self {
            spool: Spool::new(options.returns),
            tally: Tally::default(),
            inputs: Vec::new(),
            warnings: Vec::new(),
            hint: None,
            named_zone: None,
            offsets: Vec::new(),
            has_instants: false,
            has_zoneless: false,
            wall_zone: None,
            rolls: Vec::new(),
            negatives: None,
            clock: None,
            order: Order::default(),
        }
    }

    pub(crate) fn begin_input(&mut self, zone: Option<Zone>, newest_first: Option<bool>) {
        self.spool.begin_input(newest_first);
        self.order = Order::default();
        self.set_zone(zone);
    }

    /// Sets the zone of the wall times that follow.
    pub(crate) fn set_zone(&mut self, zone: Option<Zone>) {
        self.clock = zone.map(WallClock::new);
    }

    pub(crate) fn end_input(&mut self, summary: InputSummary) -> Result<()> {
        let newest_first = self.spool.end_input()?;
        if self.order.previous.is_some() {
            self.wall_zone = self.clock.as_ref().map(|clock| clock.zone().clone());
        }
        self.inputs.push(InputSummary { newest_first, ..summary });
        Ok(())
    }

    /// Takes one row, whose prices are the open, high, low and close. NaN stands for an absent price, and
    /// `has_open` says whether there should be an open. It gives the row's instant if the row is kept.
    #[inline]
    pub(crate) fn push(
        &mut self,
        moment: Moment,
        [open, high, low, close]: [f64; 4],
        has_open: bool,
        place: impl Fn() -> String,
    ) -> Result<Option<i64>> {
        let time = self.instant(moment)?;
        let usable = |price: f64| if (1e-100..1e100).contains(&price) { price } else { f64::NAN };
        let flaw = match time {
            _ if close.is_nan() => Flaw::NoPrice,
            _ if usable(close).is_nan() => Flaw::NotPositive,
            None => Flaw::NoSuchTime,
            Some(time) => {
                if has_open && usable(open).is_nan() {
                    self.tally.add(Flaw::NoOpen, 1, || Some(place()));
                }
                return self
                    .spool
                    .push(Bar { time, open: usable(open), high: usable(high), low: usable(low), close })
                    .map(|()| Some(time));
            }
        };
        if let Some(time) = time.filter(|_| close < 0.0) {
            let (count, first) = self.negatives.get_or_insert((0, time));
            (*count, *first) = (*count + 1, time.min(*first));
        }
        self.tally.add(flaw, 1, || Some(place()));
        Ok(None)
    }

    /// Takes columns of nanoseconds since 1970, with `i64::MIN` for a missing one, and of opens, highs, lows and closes.
    pub(crate) fn push_columns(
        &mut self,
        times: &[i64],
        is_utc: bool,
        prices: [Option<&[f64]>; 4],
        place: impl Fn(usize) -> String,
    ) -> Result<()> {
        for (index, &time) in times.iter().enumerate() {
            let place = || place(index);
            if time == i64::MIN {
                self.tally.add(Flaw::Unreadable, 1, || Some(place()));
                continue;
            }
            let moment = if is_utc { Moment::Utc(time) } else { Moment::Naive(time) };
            let row = prices.map(|column| column.map_or(f64::NAN, |column| column[index]));
            self.push(moment, row, prices[0].is_some(), place).map_err(|error| error.at(place()))?;
        }
        Ok(())
    }

    /// [`Self::push`] for a wall time, and prices that are known to be usable or absent.
    #[inline(always)]
    pub(crate) fn push_usable(
        &mut self,
        wall: i64,
        [open, high, low, close]: [f64; 4],
        place: impl Fn() -> String,
    ) -> Result<()> {
        match self.instant(Moment::Naive(wall))? {
            Some(time) => self.spool.push(Bar { time, open, high, low, close }),
            None => {
                self.tally.add(Flaw::NoSuchTime, 1, || Some(place()));
                Ok(())
            }
        }
    }

    #[inline(always)]
    fn instant(&mut self, moment: Moment) -> Result<Option<i64>> {
        let (Moment::Utc(written) | Moment::Offset(written, _) | Moment::Naive(written)) = moment;
        if !time::in_range(written) {
            return Err(astray());
        }
        Ok(match (moment, &mut self.clock) {
            (Moment::Naive(wall), Some(clock)) => {
                self.has_instants = true;
                self.order.choose(wall, clock.find(wall))
            }
            (Moment::Naive(wall), None) => {
                self.has_zoneless = true;
                Some(wall)
            }
            (Moment::Utc(utc), _) => {
                self.has_instants = true;
                Some(utc)
            }
            (Moment::Offset(wall, offset), _) => {
                self.has_instants = true;
                let utc = wall - i64::from(offset) * SECOND;
                let is_news = |&(at, seen): &(i64, i32)| seen != offset || at.abs_diff(utc) >= DAY as u64;
                if self.offsets.last().is_none_or(is_news) && self.offsets.len() < 20_000 {
                    self.offsets.push((utc, offset));
                }
                Some(utc)
            }
        })
    }
}

impl Order {
    #[inline]
    fn choose(&mut self, wall: i64, reading: Reading) -> Option<i64> {
        let step = self.previous.replace(wall).map_or(0, |previous| wall.saturating_sub(previous));
        let last_step = std::mem::replace(&mut self.step, step).saturating_abs();
        match reading {
            Reading::Once(utc) => {
                self.drift += step.signum();
                self.second_pass = false;
                Some(utc)
            }
            Reading::Twice(earlier, later) => {
                let forward = self.drift >= 0;
                // Hourly bars show the change as one stamp written twice.
                let turned = if step == 0 { last_step >= HOUR } else { (step < 0) == forward };
                self.second_pass = step.saturating_abs() < DAY && (self.second_pass || turned);
                Some(if self.second_pass == forward { later } else { earlier })
            }
            Reading::Never(_) => None,
        }
    }
}

/// The error for a stamp in an impossible year.
pub(crate) fn astray() -> Error {
    let (first, last) = limits::YEARS.into_inner();
    Error::limit(
        message!("the stamp lies outside the years {first} to {last}; correct or remove the row, or pass "
        {time_format}),
    )
}
