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
            let (year, week) = (year(first)?.try_into().ok()?, whole(week)?.try_into().ok()?);
            let monday = ISOWeekDate::new(year, week, Weekday::Monday).ok()?.date();
            return Some(time::number_of(monday));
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
