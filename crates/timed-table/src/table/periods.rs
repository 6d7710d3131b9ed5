//! The periods of pandas, which Arrow stores as a count from 1970.

use arrow_schema::Field;
use jiff::civil::{DateTime, date};
use jiff::{Span, Unit};

/// Period number n starts `size` × n + `shift` units after 1970 began.
#[derive(Clone, Copy)]
pub(super) struct Periods {
    unit: Unit,
    size: i64,
    shift: i64,
    skips_weekends: bool,
}

impl Periods {
    pub(super) fn of(field: &Field) -> Option<Self> {
        field.metadata().get("ARROW:extension:name").filter(|name| *name == "pandas.period")?;
        let details: serde_json::Value =
            serde_json::from_str(field.metadata().get("ARROW:extension:metadata")?).ok()?;
        // A multiple such as `15min` still counts single minutes. An anchor such as `Q-MAR` names the end of a year or week.
        let frequency = details["freq"].as_str()?.trim_start_matches(|letter: char| letter.is_ascii_digit());
        let (name, anchor) = frequency.split_once('-').unwrap_or((frequency, ""));
        let place = |names: &str| names.split(' ').position(|name| name == anchor).unwrap_or(0) as i64;
        let months_early = place("DEC NOV OCT SEP AUG JUL JUN MAY APR MAR FEB JAN");
        let (unit, size, shift) = match name {
            "Y" | "A" | "YE" => (Unit::Month, 12, -months_early),
            "Q" | "QE" => (Unit::Month, 3, -months_early),
            "M" | "ME" => (Unit::Month, 1, 0),
            "W" => (Unit::Day, 7, place("SUN MON TUE WED THU FRI SAT") - 10),
            "D" | "B" => (Unit::Day, 1, 0),
            "h" | "H" => (Unit::Second, 3600, 0),
            "min" | "T" => (Unit::Second, 60, 0),
            "s" | "S" => (Unit::Second, 1, 0),
            "ms" | "L" => (Unit::Microsecond, 1000, 0),
            "us" | "U" => (Unit::Microsecond, 1, 0),
            _ => return None,
        };
        Some(Self { unit, size, shift, skips_weekends: name == "B" })
    }

    pub(super) fn start(self, number: i64) -> Option<DateTime> {
        let count = number.checked_mul(self.size)?.checked_add(self.shift)?;
        // 1970 began on a Thursday.
        let weekends = if self.skips_weekends { count.checked_add(3)?.div_euclid(5) } else { 0 };
        let span = match self.unit {
            Unit::Month => Span::new().try_months(count),
            Unit::Day => Span::new().try_days(count.checked_add(2 * weekends)?),
            Unit::Second => Span::new().try_seconds(count),
            _ => Span::new().try_microseconds(count),
        };
        date(1970, 1, 1).at(0, 0, 0, 0).checked_add(span.ok()?).ok()
    }
}
