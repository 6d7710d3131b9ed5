//! Lengths of time.

use std::fmt;
use std::str::FromStr;

use sslcarma_advice::words::quoted;
use timed_table::time::{DAY, DAY_SECONDS, HOUR, MINUTE, SECOND};
use timed_table::{Error, Result};

/// A whole number of seconds, from one second to one day, written as `30s`, `5m`, `1h30m` or `1d`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span(pub(crate) i32);

impl Span {
    /// A span of this many seconds.
    ///
    /// # Errors
    ///
    /// Unless it is from 1 to 86400.
    pub fn from_seconds(seconds: u64) -> Result<Self> {
        match i32::try_from(seconds) {
            Ok(seconds @ 1..=DAY_SECONDS) => Ok(Self(seconds)),
            _ => Err(Error::options("a length of time must be from 1s to 1d")),
        }
    }

    /// The length in seconds.
    pub fn seconds(self) -> u64 {
        self.0.unsigned_abs().into()
    }

    pub(crate) fn nanos(self) -> i64 {
        i64::from(self.0) * SECOND
    }
}

impl FromStr for Span {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let malformed =
            || Error::options(format!("{} is not a length of time; write it as 30s, 5m or 1h", quoted(text)));
        let lower = text.trim().to_ascii_lowercase();
        let (mut rest, mut seconds) = (lower.as_str(), 0.0);
        while !rest.is_empty() {
            let (number, after) = rest.split_at(rest.find(char::is_alphabetic).ok_or_else(malformed)?);
            let (unit, after) =
                after.split_at(after.find(|c: char| !c.is_alphabetic()).unwrap_or(after.len()));
            let unit = match unit {
                "s" | "sec" | "secs" | "second" | "seconds" => 1.0,
                "m" | "min" | "mins" | "minute" | "minutes" => 60.0,
                "h" | "hr" | "hour" | "hours" => 3600.0,
                "d" | "day" => 86_400.0,
                _ => return Err(malformed()),
            };
            seconds +=
                unit * number.trim().parse::<f64>().ok().filter(|n| *n >= 0.0).ok_or_else(malformed)?;
            rest = after;
        }
        if (seconds - f64::round(seconds)).abs() > 1e-6 {
            return Err(Error::options(format!("{} is not a whole number of seconds", quoted(text))));
        }
        Self::from_seconds(seconds.round() as u64)
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&length_text(self.nanos()))
    }
}

/// Nanoseconds in the largest unit that divides them.
pub(crate) fn length_text(nanos: i64) -> String {
    let units = [(DAY, "d"), (HOUR, "h"), (MINUTE, "m"), (SECOND, "s"), (1_000_000, "ms")];
    let (size, unit) = units.into_iter().find(|(size, _)| nanos % size == 0).unwrap_or((1, "ns"));
    format!("{}{unit}", nanos / size)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parses_and_prints() {
        for (text, shown) in
            [("300s", "5m"), ("5 min", "5m"), ("1h30m", "90m"), ("6.5h", "390m"), ("24H", "1d")]
        {
            assert_eq!(text.parse::<Span>().unwrap().to_string(), shown);
        }
        for text in ["", "5", "0m", "-5m", "2d", "0.5s", "5x", "m", "1e9s"] {
            assert!(text.parse::<Span>().is_err(), "{text}");
        }
    }
}
