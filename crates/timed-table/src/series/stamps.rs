//! The stamps of a series file, which may be as coarse as a year and centuries old.
//!
//! A time here is an `i64` of microseconds since 1970, since nanoseconds do not reach back before 1678.

use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::Offset;

use crate::cell::{self, DateOrder};
use crate::stamp::{OrderEvidence, Written, coarse};
use crate::time;

pub(super) const SECOND: i64 = 1_000_000;
pub(super) const MINUTE: i64 = 60 * SECOND;
pub(super) const HOUR: i64 = 60 * MINUTE;
pub(super) const DAY: i64 = 24 * HOUR;

/// A stamp on its own, such as an origin. Without an `order`, the date must show it.
pub(super) fn parse(text: &str, order: Option<DateOrder>) -> Option<Written> {
    let text = text.trim().as_bytes();
    let full = || {
        let ((fields, used), mut evidence) = (cell::date_fields(text)?, OrderEvidence::default());
        evidence.add(fields);
        Written::on(fields.day(order.or(evidence.decide().ok())?)?, cell::clock(&text[used..])?)
    };
    full().or_else(|| Written::on(coarse(text)?, cell::clock(b"")?))
}

/// The start of a day in the years 1 to 9998. The last year of the calendar is kept free for offsets.
pub(super) fn midnight(year: i64, month: i64, day: i64) -> Option<i64> {
    time::day_number(year, month, day).filter(|_| (1..9999).contains(&year)).map(|day| day * DAY)
}

/// The instant, or the nearest that the calendar has.
pub(super) fn timestamp(time: i64) -> Timestamp {
    let range = (Timestamp::MIN.as_second() * SECOND, Timestamp::MAX.as_second() * SECOND);
    Timestamp::from_microsecond(time.clamp(range.0, range.1)).unwrap_or_default()
}

/// The date and time that a wall clock shows.
pub(super) fn civil(wall: i64) -> DateTime {
    Offset::UTC.to_datetime(timestamp(wall))
}
