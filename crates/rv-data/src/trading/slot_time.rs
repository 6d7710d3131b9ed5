//! When a slot starts and ends.

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime, Time};
use serde::{Deserialize, Serialize};
use timed_table::time::{DAY_SECONDS as DAY, clock_text};
use timed_table::{Error, Result};

/// The start and end of a slot on the market's wall clock.
///
/// Hours that cross midnight belong to the date on which they close, so their early slots fall on the
/// evening before the trading date.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SlotTime {
    start_second: i32,
    end_second: i32,
}

impl SlotTime {
    /// A slot between two times, in seconds from the midnight that begins the trading date.
    ///
    /// # Errors
    ///
    /// Unless -86400 < `start` < `end` ≤ 86400.
    pub fn from_seconds(start: i32, end: i32) -> Result<Self> {
        if -DAY < start && start < end && end <= DAY {
            Ok(Self::new(start, end))
        } else {
            Err(Error::data(format!("a slot cannot run from second {start} to second {end} of a day")))
        }
    }

    pub(crate) fn new(start_second: i32, end_second: i32) -> Self {
        Self { start_second, end_second }
    }

    /// The start and end in seconds from the midnight that begins the trading date.
    pub fn seconds(self) -> (i32, i32) {
        (self.start_second, self.end_second)
    }

    /// The start as `HH:MM`, or `HH:MM:SS` where seconds are needed.
    pub fn start(self) -> String {
        clock_text(self.start_second.rem_euclid(DAY))
    }

    /// The end, written as the start is. Midnight is `24:00`.
    pub fn end(self) -> String {
        clock_text(self.end_second.saturating_sub(1).rem_euclid(DAY) + 1)
    }

    /// The start and end on the trading day `date`.
    pub fn on(self, date: Date) -> (DateTime, DateTime) {
        let midnight = date.to_datetime(Time::midnight());
        let at = |second: i32| midnight.saturating_add(SignedDuration::from_secs(second.into()));
        (at(self.start_second), at(self.end_second))
    }
}
