//! Stamps that are coarser than a day.

use jiff::civil::{ISOWeekDate, Weekday};

use crate::cell::{self, whole};
use crate::time;

/// The first day, since 1970, of a year, quarter, month or week, such as `2024`, `2024Q1`, `2024-03`, `202403`, `Mar 2024` or
/// `2024-W10`.
pub fn coarse(text: &[u8]) -> Option<i64> {
    let is_mark = |byte: &u8| b" -/._:".contains(byte);
    let runs = text.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit() && is_mark(a) == is_mark(b));
    let parts: Vec<&[u8]> = runs.filter(|run| !is_mark(&run[0])).take(4).collect();
    let year = |part: &[u8]| whole(part).filter(|_| part.len() == 4);
    let month = |part: &[u8]| whole(part).filter(|_| part.len() <= 2).or_else(|| cell::month_number(part));
    let (year, month) = match parts[..] {
        _ if text.first().is_none_or(is_mark) => return None,
        [first, b"W" | b"w", week] => {
            return monday(year(first)?, whole(week)?);
        }
        [digits] if digits.len() == 6 => (year(&digits[..4])?, month(&digits[4..])?),
        [digits] => (year(digits)?, 1),
        [first, b"Q" | b"q", quarter] if first.len() == 4 => (year(first)?, first_month_of(quarter)?),
        [b"Q" | b"q", quarter, last] | [quarter, b"Q" | b"q", last] => {
            (year(last)?, first_month_of(quarter)?)
        }
        [first, b"M" | b"m", last] | [first, last] if year(first).is_some() => (year(first)?, month(last)?),
        [first, last] if last.len() == 2 => (cell::widen(whole(last)?), cell::month_number(first)?),
        [first, last] => (year(last)?, month(first)?),
        _ => return None,
    };
    time::day_number(year, month, 1)
}

/// The first month of a quarter that is written `3` or `Q3`.
pub(super) fn first_month_of(quarter: &[u8]) -> Option<i64> {
    match quarter {
        [digit @ b'1'..=b'4'] | [b'Q' | b'q', digit @ b'1'..=b'4'] => Some(3 * i64::from(digit - b'1') + 1),
        _ => None,
    }
}

fn monday(year: i64, week: i64) -> Option<i64> {
    let week = ISOWeekDate::new(year.try_into().ok()?, week.try_into().ok()?, Weekday::Monday).ok()?;
    Some(time::number_of(week.date()))
}

/// What follows the year in a number such as 202403, 202352, 20241, 2024065 or 2024.208.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    Month,
    Week,
    Quarter,
    Day,
    /// A month, as the fraction of the year at its start or its middle.
    Fraction,
}

impl Code {
    /// The year and the part of it, counted from 1, if the number has this shape.
    pub(super) fn parts(self, number: f64) -> Option<(i64, i64)> {
        /// How far from the start or the middle of a month two decimals, and months of unequal length, put a fraction.
        const SLACK: f64 = 0.15;
        let (scale, parts) = match self {
            Self::Month => (100.0, 1.0..=12.0),
            // Calendars other than ISO's have a week 0, and are refused when it is read.
            Self::Week => (100.0, 0.0..=53.0),
            Self::Quarter => (10.0, 1.0..=4.0),
            Self::Day => (1000.0, 1.0..=366.0),
            Self::Fraction => {
                let halves = (24.0 * number).round();
                let is_near =
                    (12.0 * number - halves / 2.0).abs() < SLACK && (1000.0..3000.0).contains(&number);
                return is_near.then_some((halves as i64 / 24, halves as i64 % 24 / 2 + 1));
            }
        };
        let (year, part) = ((number / scale).floor(), number % scale);
        ((1500.0..2200.0).contains(&year) && parts.contains(&part) && part.fract() == 0.0)
            .then_some((year as i64, part as i64))
    }

    /// The first day, since 1970, of the time that a cell names.
    pub(super) fn read(self, text: &[u8]) -> Option<i64> {
        let (year, part) = self.parts(cell::plain_number(text)?)?;
        match self {
            Self::Month | Self::Fraction => time::day_number(year, part, 1),
            Self::Week => monday(year, part),
            Self::Quarter => time::day_number(year, 3 * part - 2, 1),
            Self::Day => Some(time::day_number(year, 1, 1)? + part - 1)
                .filter(|&day| Some(day) <= time::day_number(year, 12, 31)),
        }
    }
}
