//! The stamps of a series file, which may be as coarse as a year and centuries old.
//!
//! A time here is an `i64` of microseconds since 1970, since nanoseconds do not reach back before 1678.

use jiff::Timestamp;
use jiff::civil::{DateTime, ISOWeekDate, Weekday};
use jiff::tz::Offset;

use crate::cell::{self, DateFields, Suffix};
use crate::prices::{OrderEvidence, StampPlan, StampReader, whole};
use crate::table::Row;
use crate::{DateOrder, time};

pub(super) const SECOND: i64 = 1_000_000;
pub(super) const MINUTE: i64 = 60 * SECOND;
pub(super) const HOUR: i64 = 60 * MINUTE;
pub(super) const DAY: i64 = 24 * HOUR;

/// A time as it is written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Written {
    pub(super) wall: i64,
    /// Seconds east of UTC.
    pub(super) offset: Option<i32>,
}

/// Where a row's stamp is, and how it is written.
#[derive(Clone, Debug)]
pub(super) enum Form {
    /// Any stamp that a price file may have.
    Full(StampPlan),
    /// A week, a month, a quarter or a year in one cell.
    Coarse(usize),
    Fields(Fields),
}

/// A stamp in several columns. Without a month or a quarter, the day is that of the year.
#[derive(Clone, Debug, Default)]
pub(super) struct Fields {
    pub(super) year: usize,
    pub(super) quarter: Option<usize>,
    pub(super) month: Option<usize>,
    pub(super) day: Option<usize>,
    /// Hour, minute and second. The hour may be a whole time of day.
    pub(super) time: [Option<usize>; 3],
}

impl Form {
    pub(super) fn columns(&self) -> Vec<usize> {
        match self {
            Self::Full(plan) => plan.all_columns(),
            Self::Coarse(column) => vec![*column],
            Self::Fields(Fields { year, quarter, month, day, time }) => {
                [Some(*year), *quarter, *month, *day].iter().chain(time).flatten().copied().collect()
            }
        }
    }
}

impl Fields {
    fn read(&self, row: Row<'_>) -> Option<i64> {
        let year = whole(row.cell(self.year))?;
        let year = if row.cell(self.year).len() <= 2 { cell::widen(year) } else { year };
        let month = match (self.month.map(|column| row.cell(column)), self.quarter) {
            (Some(text), _) => Some(whole(text).or_else(|| cell::month_number(text))?),
            (None, Some(column)) => Some(first_month_of(row.cell(column))?),
            (None, None) => None,
        };
        let day = self.day.map_or(Some(1), |column| whole(row.cell(column)))?;
        let date = match month {
            Some(month) => midnight(year, month, day)?,
            None => {
                let date = midnight(year, 1, 1)? + (day.clamp(0, 367) - 1) * DAY;
                Some(date).filter(|&date| i64::from(civil(date).year()) == year)?
            }
        };
        let part = |(column, (unit, most)): (&Option<usize>, (i64, f64))| {
            let Some(text) = column.map(|column| row.cell(column)) else { return Some(0) };
            if cell::is_time(text) {
                return Some(cell::clock(text)?.nanos / 1000);
            }
            let number = cell::plain_number(text).filter(|number| (0.0..=most).contains(number))?;
            Some((number * unit as f64).round() as i64)
        };
        let units = [(HOUR, 24.0), (MINUTE, 59.0), (SECOND, 60.0)];
        Some(date + self.time.iter().zip(units).map(part).sum::<Option<i64>>()?)
    }
}

/// Reads the stamps of one file.
pub(super) struct Reader {
    form: Form,
    full: Option<StampReader>,
    order: DateOrder,
    /// The names and abbreviations of zones that follow the stamps.
    pub(super) zone_names: Vec<String>,
}

impl Reader {
    pub(super) fn new(form: Form, order: DateOrder) -> Self {
        let full =
            if let Form::Full(plan) = &form { Some(StampReader::new(plan.clone(), order)) } else { None };
        Self { form, full, order, zone_names: Vec::new() }
    }

    pub(super) fn read(&mut self, row: Row<'_>) -> Option<Written> {
        /// Two make a zone's year, so a few more are enough to show that zones are mixed.
        const MOST_NAMES: usize = 8;
        let naive = |wall| Written { wall, offset: None };
        let plan = match &self.form {
            Form::Coarse(column) => return coarse(row.cell(*column)).map(naive),
            Form::Fields(fields) => return fields.read(row).map(naive),
            Form::Full(plan) => plan,
        };
        let Ok(clock) = self.full.as_mut()?.read(row) else {
            // The date may be too old for nanoseconds.
            let cells: Vec<&[u8]> = plan.all_columns().into_iter().map(|column| row.cell(column)).collect();
            return full(&cells.join(&b' '), Some(self.order));
        };
        if let Suffix::Name(name) = clock.suffix
            && self.zone_names.len() < MOST_NAMES
            && !self.zone_names.iter().any(|known| known.as_bytes() == name)
        {
            self.zone_names.push(String::from_utf8_lossy(name).into_owned());
        }
        Some(Written { wall: clock.nanos.div_euclid(1000), offset: offset_of(clock.suffix) })
    }
}

/// A stamp on its own, such as an origin. Without an `order`, the date must show it.
pub(super) fn parse(text: &str, order: Option<DateOrder>) -> Option<Written> {
    let text = text.trim().as_bytes();
    full(text, order).or_else(|| Some(Written { wall: coarse(text)?, offset: None }))
}

fn full(text: &[u8], order: Option<DateOrder>) -> Option<Written> {
    let (fields, used) = cell::date_fields(text)?;
    let shown = |fields: DateFields| {
        let mut evidence = OrderEvidence::default();
        evidence.add(fields);
        evidence.decide().ok()
    };
    let (year, month, day) = fields.resolve(order.or_else(|| shown(fields))?)?;
    let clock = cell::clock(&text[used..])?;
    Some(Written { wall: midnight(year, month, day)? + clock.nanos / 1000, offset: offset_of(clock.suffix) })
}

fn offset_of(suffix: Suffix<'_>) -> Option<i32> {
    if let Suffix::Offset(offset) = suffix { Some(offset) } else { None }
}

/// The start of a year, quarter, month or week, such as `2024`, `2024Q1`, `2024-03`, `202403`, `Mar 2024` or
/// `2024-W10`.
pub(super) fn coarse(text: &[u8]) -> Option<i64> {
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
            return midnight(monday.year().into(), monday.month().into(), monday.day().into());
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
    midnight(year, month, 1)
}

/// The first month of a quarter that is written `3` or `Q3`.
fn first_month_of(quarter: &[u8]) -> Option<i64> {
    match quarter {
        [digit @ b'1'..=b'4'] | [b'Q' | b'q', digit @ b'1'..=b'4'] => Some(3 * i64::from(digit - b'1') + 1),
        _ => None,
    }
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
