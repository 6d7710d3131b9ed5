//! The map between a file's stamps and a model's times.

use std::fmt;

use sslcarma_advice::words::quoted;

use super::stamps::{self, DAY, HOUR, MINUTE, SECOND, civil, midnight};
use super::zones::{Keeping, offset_text};
use crate::error::{Error, Result};
use crate::zone::Zone;

/// What the times of [`Observations`](crate::Observations) count: their origin, their unit and their zone.
///
/// On a dated clock the origin has time 1. On a numeric clock it has time 0.
///
/// ```
/// let clock = timed_table::Clock::from_parts("2024-03-09T00:00:00", Some("1h"), Some("America/New_York"))?;
/// assert_eq!(clock.stamp(33.0), "2024-03-10T08:00:00-04:00");
/// assert_eq!(clock.natural_periods(), [24.0, 168.0, 8766.0]);
/// # Ok::<(), timed_table::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Clock(pub(super) Kind);

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    /// With the number that is time 0.
    Numeric(f64),
    Dated(Dated),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Dated {
    /// The wall-clock time that is time 1.
    pub(super) origin: i64,
    pub(super) unit: Unit,
    pub(super) zone: Keeping,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Unit {
    /// Microseconds.
    Fixed(i64),
    /// Calendar months. From an origin on the last day of a month, they run from month end to month end.
    Months(i64),
}

const SIZES: [(&str, i64); 6] =
    [("d", DAY), ("h", HOUR), ("m", MINUTE), ("s", SECOND), ("ms", 1000), ("us", 1)];

impl Unit {
    fn parse(text: &str) -> Option<Self> {
        let (count, name) = text.split_at(text.find(|letter: char| !letter.is_ascii_digit())?);
        let count = count.parse::<i64>().ok().filter(|&count| count > 0)?;
        let unit = match name {
            "mo" => Self::Months(count),
            "y" => Self::Months(count.checked_mul(12)?),
            _ => Self::Fixed(count.checked_mul(SIZES.iter().find(|size| size.0 == name)?.1)?),
        };
        (unit.days() < 10_000.0 * 365.25).then_some(unit)
    }

    pub(super) fn days(self) -> f64 {
        match self {
            Self::Fixed(length) => length as f64 / DAY as f64,
            Self::Months(months) => months as f64 * 365.25 / 12.0,
        }
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Months(months) if months % 12 == 0 => write!(f, "{}y", months / 12),
            Self::Months(months) => write!(f, "{months}mo"),
            Self::Fixed(length) => {
                let (name, size) = SIZES.into_iter().find(|size| length % size.1 == 0).unwrap_or(SIZES[5]);
                write!(f, "{}{name}", length / size)
            }
        }
    }
}

/// The number of months from the year 0 to a wall-clock time.
pub(super) fn month_of(wall: i64) -> i64 {
    let date = civil(wall);
    12 * i64::from(date.year()) + i64::from(date.month()) - 1
}

impl Dated {
    /// The origin's day and time of day, in another month.
    fn in_month(&self, month: i64) -> Option<i64> {
        let first = midnight(month.div_euclid(12), month.rem_euclid(12) + 1, 1)?;
        let (origin, last) = (civil(self.origin), civil(first).days_in_month());
        let day = if origin.day() == origin.days_in_month() { last } else { origin.day().min(last) };
        Some(first + i64::from(day - 1) * DAY + self.origin.rem_euclid(DAY))
    }

    /// The time of a wall-clock time. With `whole_months`, a calendar unit disregards the day of the month.
    pub(super) fn time(&self, wall: i64, whole_months: bool) -> f64 {
        let months = match self.unit {
            Unit::Fixed(unit) => {
                let since = wall - self.origin + unit;
                return since.div_euclid(unit) as f64 + since.rem_euclid(unit) as f64 / unit as f64;
            }
            Unit::Months(months) => months,
        };
        let mut month = month_of(wall);
        let mut fraction = 0.0;
        if !whole_months {
            month -= i64::from(self.in_month(month).is_some_and(|start| start > wall));
            if let Some((start, end)) = self.in_month(month).zip(self.in_month(month + 1)) {
                fraction = (wall - start) as f64 / (end - start) as f64;
            }
        }
        1.0 + ((month - month_of(self.origin)) as f64 + fraction) / months as f64
    }

    fn wall(&self, time: f64) -> Option<i64> {
        let steps = Some(time - 1.0).filter(|steps| (steps * self.unit.days()).abs() < 4e6)?;
        // Rounding to a millisecond hides the error of a fraction of a long unit.
        let part = |fraction: f64, length: i64| {
            let grain = if length >= HOUR { 1000 } else { 1 };
            (fraction * (length / grain) as f64).round() as i64 * grain
        };
        let wall = match self.unit {
            Unit::Fixed(unit) => {
                self.origin + steps.floor() as i64 * unit + part(steps - steps.floor(), unit)
            }
            Unit::Months(months) => {
                let months = steps * months as f64;
                let month = month_of(self.origin) + months.floor() as i64;
                let start = self.in_month(month)?;
                start + part(months - months.floor(), self.in_month(month + 1)? - start)
            }
        };
        (midnight(1, 1, 1)?..midnight(9998, 12, 31)?).contains(&wall).then_some(wall)
    }

    fn is_bare_date(&self, wall: i64) -> bool {
        let has_whole_days = !matches!(self.unit, Unit::Fixed(unit) if unit % DAY != 0);
        has_whole_days && self.origin % DAY == 0 && wall % DAY == 0
    }

    pub(super) fn text(&self, wall: i64) -> String {
        if self.is_bare_date(wall) { civil(wall).date().to_string() } else { civil(wall).to_string() }
    }
}

impl Clock {
    /// The clock that has these [`parts`](Self::parts).
    ///
    /// # Errors
    ///
    /// If a part is malformed, or a numeric clock has a zone.
    pub fn from_parts(origin: &str, unit: Option<&str>, zone: Option<&str>) -> Result<Self> {
        let malformed = |text: &str, what: &str| Error::options(format!("{} is not {what}", quoted(text)));
        let Some(unit) = unit else {
            let number =
                origin.trim().parse::<f64>().ok().filter(|number| number.is_finite() && zone.is_none());
            let what = "the origin of a clock without a unit, which is a number and has no zone";
            return number.map(|number| Self(Kind::Numeric(number))).ok_or_else(|| malformed(origin, what));
        };
        let unit =
            Unit::parse(unit.trim()).ok_or_else(|| malformed(unit, "a unit such as 15m, 1h, 7d or 1mo"))?;
        let zone = zone.map_or(Ok(Keeping::Unknown), Keeping::parse)?;
        let written = stamps::parse(origin, None)
            .ok_or_else(|| malformed(origin, "a stamp such as 2024-03-05T14:00"))?;
        Ok(Self(Kind::Dated(Dated { origin: zone.wall(written), unit, zone })))
    }

    /// The origin, the unit and the zone, as a model file stores them.
    ///
    /// A numeric clock has no unit. Any other has one such as `15m`, `1h`, `7d`, `1mo` or `1y`. The zone is the name
    /// of a [`Zone`](crate::Zone), or the offsets that the stamps showed, as in `local -05:00`.
    pub fn parts(&self) -> (String, Option<String>, Option<String>) {
        match &self.0 {
            Kind::Numeric(origin) => (origin.to_string(), None, None),
            Kind::Dated(dated) => (dated.text(dated.origin), Some(dated.unit.to_string()), dated.zone.text()),
        }
    }

    /// Whether the times stand for dates, and not for a file's own numbers.
    pub fn is_dated(&self) -> bool {
        matches!(self.0, Kind::Dated(_))
    }

    /// The length of a step in days, with 365.25 to a year, if the clock is dated.
    pub fn step_days(&self) -> Option<f64> {
        if let Kind::Dated(dated) = &self.0 { Some(dated.unit.days()) } else { None }
    }

    pub(super) fn zone(&self) -> Option<&Zone> {
        if let Kind::Dated(Dated { zone: Keeping::Zone(zone), .. }) = &self.0 { Some(zone) } else { None }
    }

    /// A time as ISO 8601 text, or on a numeric clock as the file's number.
    ///
    /// A clock of dates gives a bare date, unless the time falls within a day. A time of day has its offset if the
    /// zone is known: where the clock changes, the offset before the change. A time outside the years 1 to 9998 is
    /// given as the number itself.
    pub fn stamp(&self, time: f64) -> String {
        let dated = match &self.0 {
            Kind::Numeric(origin) => return shortest_sum(*origin, time).to_string(),
            Kind::Dated(dated) => dated,
        };
        let Some(wall) = dated.wall(time) else { return time.to_string() };
        let offset = dated.zone.offset(wall).filter(|_| !dated.is_bare_date(wall));
        dated.text(wall) + &offset.map(offset_text).unwrap_or_default()
    }

    /// A day, a week and a year of 365.25 days in units, as far as they are at least 2. A numeric clock has none.
    pub fn natural_periods(&self) -> Vec<f64> {
        let periods = match self.0 {
            Kind::Numeric(_) => Vec::new(),
            Kind::Dated(Dated { unit: Unit::Months(months), .. }) => vec![12.0 / months as f64],
            Kind::Dated(Dated { unit: Unit::Fixed(unit), .. }) => {
                [1.0, 7.0, 365.25].map(|days| days * DAY as f64 / unit as f64).to_vec()
            }
        };
        periods.into_iter().filter(|&period| period >= 2.0).collect()
    }
}

/// The sum, in 15 digits if they give `time` back when the origin is subtracted.
fn shortest_sum(origin: f64, time: f64) -> f64 {
    let short = format!("{:.14e}", origin + time).parse::<f64>();
    short.ok().filter(|short| short - origin == time).unwrap_or(origin + time)
}
