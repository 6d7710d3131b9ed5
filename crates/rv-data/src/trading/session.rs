//! Trading hours.

use std::fmt;
use std::str::FromStr;

use sslcarma_advice::words::quoted;
use timed_table::cell::{self, Suffix};
use timed_table::time::{DAY_SECONDS, SECOND};
use timed_table::{Error, Result};

use crate::span::Span;
use crate::trading::SlotTime;

/// The intervals (open, close] in which a market trades, on its wall clock.
///
/// Written as `09:30-16:00`, `09:30-11:30,13:00-15:00` or `00:00-24:00`, in the order of the trading day.
/// Hours that cross midnight, such as `18:00-17:00`, belong to the date on which they close.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Session {
    /// Seconds from the midnight that begins the trading date, increasing. Never empty.
    intervals: Vec<(i32, i32)>,
}

impl Session {
    /// Hours from seconds of the day, in the order of trading, if they fit in one day.
    pub(crate) fn new(times: impl IntoIterator<Item = (i32, i32)>) -> Option<Self> {
        let mut intervals: Vec<(i32, i32)> = Vec::new();
        for (open, close) in times {
            let earliest = intervals.last().map_or(0, |last| last.1);
            let start = earliest + (open - earliest).rem_euclid(DAY_SECONDS);
            intervals.push((start, start + (close - open - 1).rem_euclid(DAY_SECONDS) + 1));
            if intervals[intervals.len() - 1].1 - intervals[0].0 > DAY_SECONDS {
                return None;
            }
        }
        let shift = if intervals.last()?.1 > DAY_SECONDS { DAY_SECONDS } else { 0 };
        intervals.iter_mut().for_each(|(open, close)| (*open, *close) = (*open - shift, *close - shift));
        Some(Self { intervals })
    }

    pub(crate) fn whole_day() -> Self {
        Self { intervals: vec![(0, DAY_SECONDS)] }
    }

    pub(crate) fn intervals(&self) -> &[(i32, i32)] {
        &self.intervals
    }

    pub(crate) fn open(&self) -> i32 {
        self.intervals[0].0
    }

    pub(crate) fn close(&self) -> i32 {
        self.intervals[self.intervals.len() - 1].1
    }

    pub(crate) fn is_round_the_clock(&self) -> bool {
        self.intervals.len() == 1 && self.close() - self.open() == DAY_SECONDS
    }

    /// Whether a slot of this length divides every interval.
    pub(crate) fn is_divided_by(&self, window: Span) -> bool {
        self.intervals.iter().all(|(open, close)| (close - open) % window.0 == 0)
    }

    /// The whole slots of each interval, each with whether it starts at an open.
    pub(crate) fn slots(&self, window: Span) -> impl Iterator<Item = (SlotTime, bool)> {
        self.intervals.iter().flat_map(move |&(open, close)| {
            let starts = (0..(close - open) / window.0).map(move |slot| open + slot * window.0);
            starts.map(move |start| (SlotTime::new(start, start + window.0), start == open))
        })
    }

    /// The hours with each close put off to the end of a whole bar, unless they would then overlap.
    pub(crate) fn widened_to(&self, bar: Span) -> Option<Self> {
        Self::new(
            self.intervals.iter().map(|&(open, close)| (open, close + (open - close).rem_euclid(bar.0))),
        )
    }

    /// The hours with another first open and last close, if an interval is left at each end.
    pub(crate) fn between(&self, open: i32, close: i32) -> Option<Self> {
        let mut intervals = self.intervals.clone();
        (intervals.first_mut()?.0, intervals.last_mut()?.1) = (open, close);
        intervals.iter().all(|(open, close)| open < close).then(|| Self::new(intervals))?
    }

    /// The hours cut back to whole slots, if any are left.
    pub(crate) fn trimmed_to(&self, window: Span) -> Option<Self> {
        let whole = self.intervals.iter().map(|&(open, close)| (open, close - (close - open) % window.0));
        Self::new(whole.filter(|(open, close)| open < close))
    }
}

impl FromStr for Session {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let second = |time: &str| {
            let time = Some(time.trim()).filter(|time| !time.is_empty())?;
            let clock = cell::clock(time.as_bytes())?;
            (clock.suffix == Suffix::None && clock.nanos % SECOND == 0)
                .then_some((clock.nanos / SECOND) as i32)
        };
        let interval = |part: &str| {
            let (open, close) = part.split_once(['-', '–'])?;
            Some((second(open)?, second(close)?))
        };
        let times = text.split(',').map(interval).collect::<Option<Vec<_>>>().ok_or_else(|| {
            let forms = "09:30-16:00, 09:30-11:30,13:00-15:00 or 00:00-24:00";
            Error::options(format!("{} is not a session; write it as {forms}", quoted(text)))
        })?;
        let overlap =
            || format!("the hours {} overlap; list them in the order of one trading day", quoted(text));
        Self::new(times).ok_or_else(|| Error::options(overlap()))
    }
}

impl fmt::Display for Session {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let times = self.intervals.iter().map(|&(open, close)| SlotTime::new(open, close));
        f.pad(&times.map(|time| format!("{}-{}", time.start(), time.end())).collect::<Vec<_>>().join(","))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hours_belong_to_the_date_on_which_they_close() {
        let hours = |text: &str| {
            let session: Session = text.parse().unwrap();
            assert_eq!(session.to_string(), text);
            session.intervals.iter().map(|(open, close)| (open / 3600, close / 3600)).collect::<Vec<_>>()
        };
        assert_eq!(hours("09:00-12:00,13:00-16:00"), [(9, 12), (13, 16)]);
        assert_eq!(hours("00:00-24:00"), [(0, 24)]);
        assert_eq!(hours("17:00-17:00"), [(-7, 17)]);
        assert_eq!(hours("21:00-01:00,09:00-15:00"), [(-3, 1), (9, 15)]);
    }

    #[test]
    fn refuses_malformed_and_overlapping_hours() {
        for text in ["", "09:30", "09:30-", "9-16", "09:30-25:00", "09:00-12:00,11:00-16:00"] {
            assert!(text.parse::<Session>().is_err(), "{text}");
        }
    }
}
