//! Instants and lengths of time.
//!
//! Inside the crate a time is an `i64` of nanoseconds since 1970, on UTC or on a wall clock.

use jiff::civil::{Date, DateTime};
use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp};

use crate::limits;

pub const SECOND: i64 = 1_000_000_000;
pub const MINUTE: i64 = 60 * SECOND;
pub const HOUR: i64 = 60 * MINUTE;
pub const DAY: i64 = 24 * HOUR;
pub const DAY_SECONDS: i32 = 86_400;

const EPOCH: Date = Date::constant(1970, 1, 1);

/// Days since 1970, if the numbers make a date.
pub fn day_number(year: i64, month: i64, day: i64) -> Option<i64> {
    let date = Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?).ok()?;
    Some(number_of(date))
}

/// Days since 1970.
pub fn number_of(date: Date) -> i64 {
    date.duration_since(EPOCH).as_hours() / 24
}

pub fn date_of(day: i64) -> Date {
    EPOCH.saturating_add(SignedDuration::from_hours(24 * day))
}

/// Whether a time lies within the years that stamps may have.
#[inline]
pub fn in_range(nanos: i64) -> bool {
    const fn new_year(year: i64) -> i64 {
        let before = year - 1;
        (365 * before + before / 4 - before / 100 + before / 400 - 719_162) * DAY
    }
    const RANGE: std::ops::Range<i64> = new_year(*limits::YEARS.start())..new_year(*limits::YEARS.end() + 1);
    RANGE.contains(&nanos)
}

pub fn timestamp(nanos: i64) -> Timestamp {
    Timestamp::from_nanosecond(nanos.into()).expect("an i64 of nanoseconds spans only a few centuries")
}

/// The date and time that a wall clock shows.
pub fn civil(wall: i64) -> DateTime {
    Offset::UTC.to_datetime(timestamp(wall))
}

/// A wall-clock time for a message.
pub fn wall_text(wall: i64) -> String {
    let second = (wall.rem_euclid(DAY) / SECOND) as i32;
    format!("{} {}", civil(wall).date(), clock_text(second))
}

/// A second of the day as `HH:MM[:SS]`.
pub fn clock_text(second: i32) -> String {
    match (second / 3600, second / 60 % 60, second % 60) {
        (hour, minute, 0) => format!("{hour:02}:{minute:02}"),
        (hour, minute, second) => format!("{hour:02}:{minute:02}:{second:02}"),
    }
}
