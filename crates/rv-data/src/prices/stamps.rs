//! Reading the stamp of a row.

use std::ops::Range;

use super::format::Style;
use crate::cell::{self, Clock, DateFields, Suffix, plain_number};
use crate::table::{Head, OwnedRow, Row};
use crate::time::{self, DAY, HOUR, MINUTE, SECOND};
use crate::{DateOrder, Decimal};

/// Enough stamps to show their grid.
const SAMPLED: usize = 200;

/// Where a row's stamp is, and how it is written.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct StampPlan {
    pub(crate) date: DatePart,
    pub(crate) time: TimePart,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum DatePart {
    /// Neighbouring cells, read as one.
    Cells(Range<usize>, Style),
    /// Year, month and day.
    Fields([usize; 3]),
    /// In no column: every row has this day since 1970.
    Given(i64),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum TimePart {
    WithDate,
    Cells(Range<usize>),
    /// An integer with this many digits once its leading zeros are restored: `HHMM`, `HHMMSS` or `HHMMSSmmm`.
    Digits(usize, usize),
    DayFraction(usize),
    /// A count since midnight, with the nanoseconds in its unit.
    Since(usize, i64),
    /// Hour, minute, second and millisecond.
    Fields([Option<usize>; 4]),
}

impl StampPlan {
    /// The columns of the date, and those of a separate time.
    pub(super) fn columns(&self) -> (Vec<usize>, Vec<usize>) {
        let date = match &self.date {
            DatePart::Cells(cells, _) => cells.clone().collect(),
            DatePart::Fields(fields) => fields.to_vec(),
            DatePart::Given(_) => Vec::new(),
        };
        let time = match &self.time {
            TimePart::WithDate => Vec::new(),
            TimePart::Cells(cells) => cells.clone().collect(),
            TimePart::Digits(column, _) | TimePart::DayFraction(column) | TimePart::Since(column, _) => {
                vec![*column]
            }
            TimePart::Fields(fields) => fields.iter().flatten().copied().collect(),
        };
        (date, time)
    }

    pub(crate) fn all_columns(&self) -> Vec<usize> {
        let (date, time) = self.columns();
        [date, time].concat()
    }

    /// The text of a row's stamp.
    pub(super) fn text(&self, row: Row<'_>) -> Vec<u8> {
        self.all_columns().iter().map(|&column| row.cell(column)).collect::<Vec<_>>().join(&b' ')
    }

    /// The numbers of a row's date, if it is written as a date.
    pub(crate) fn date_fields(&self, row: Row<'_>) -> Option<DateFields> {
        match &self.date {
            DatePart::Cells(cells, Style::Text) => {
                Some(cell::date_fields(joined(row, cells, &mut Vec::new()))?.0)
            }
            DatePart::Cells(cells, Style::Compact) => Some(compact(row.cell(cells.start))?.0),
            _ => None,
        }
    }
}

/// Why a stamp could not be read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fault {
    Unreadable,
    /// It is a date only with its fields in another order.
    OtherOrder,
    /// It is too far from the present to be held.
    Astray,
}

/// Reads stamps by a plan. Rows come day by day, so it remembers the last date.
pub(crate) struct StampReader {
    plan: StampPlan,
    order: DateOrder,
    /// The column of the stamp, if it is text in one cell.
    lone_column: Option<usize>,
    last_date: (Vec<u8>, i64),
    scratch: [Vec<u8>; 2],
}

impl StampReader {
    pub(crate) fn new(plan: StampPlan, order: DateOrder) -> Self {
        let lone_column = match (&plan.date, &plan.time) {
            (DatePart::Cells(cells, Style::Text), TimePart::WithDate) if cells.len() == 1 => {
                Some(cells.start)
            }
            _ => None,
        };
        Self { plan, order, lone_column, last_date: (Vec::new(), 0), scratch: Default::default() }
    }

    /// The most common stamp: one cell, with the ten bytes of the last date and then a plain time.
    #[inline(always)]
    pub(super) fn on_the_same_day(&self, row: Row<'_>) -> Option<i64> {
        let (date, time) = row.untrimmed(self.lone_column?)?.split_first_chunk::<10>()?;
        let (known, midnight) = &self.last_date;
        if known[..] == date[..] { midnight.checked_add(cell::plain_clock(time)?) } else { None }
    }

    /// The time as written, in nanoseconds since 1970, and what it says of its zone.
    pub(crate) fn read<'a>(&'a mut self, row: Row<'a>) -> Result<Clock<'a>, Fault> {
        let [date_scratch, time_scratch] = &mut self.scratch;
        let naive = |nanos| Clock { nanos, suffix: Suffix::None };
        let (midnight, within) = match &self.plan.date {
            DatePart::Cells(cells, Style::Text) => {
                let text = joined(row, cells, date_scratch);
                let (known, midnight) = &mut self.last_date;
                let is_same = !known.is_empty()
                    && text.starts_with(known)
                    && !text.get(known.len()).is_some_and(u8::is_ascii_digit);
                if !is_same {
                    let (fields, used) = cell::date_fields(text).ok_or(Fault::Unreadable)?;
                    *midnight = midnight_of(fields, self.order)?;
                    text[..used].clone_into(known);
                }
                (*midnight, cell::clock(&text[known.len()..]).ok_or(Fault::Unreadable)?)
            }
            DatePart::Cells(cells, Style::Compact) => {
                let (fields, nanos) = compact(row.cell(cells.start)).ok_or(Fault::Unreadable)?;
                (midnight_of(fields, self.order)?, naive(nanos))
            }
            DatePart::Cells(cells, Style::Epoch(unit)) => {
                let nanos = epoch(row.cell(cells.start), *unit)?;
                let within = nanos.rem_euclid(DAY);
                (nanos.saturating_sub(within), Clock { nanos: within, suffix: Suffix::Offset(0) })
            }
            DatePart::Cells(cells, Style::Serial(origin)) => {
                let days = plain_number(row.cell(cells.start)).ok_or(Fault::Unreadable)?;
                let midnight =
                    (days.floor() as i64).saturating_sub(*origin).checked_mul(DAY).ok_or(Fault::Astray)?;
                (midnight, naive(day_fraction(days - days.floor(), row.cell(cells.start))))
            }
            DatePart::Cells(_, Style::Pattern(pattern)) => return by_pattern(pattern, &self.plan.text(row)),
            DatePart::Given(day) => (day.checked_mul(DAY).ok_or(Fault::Astray)?, naive(0)),
            DatePart::Fields(columns) => {
                let [year, month, day] =
                    columns.map(|column| whole(row.cell(column)).ok_or(Fault::Unreadable));
                (midnight_of(DateFields::Known(year?, month?, day?), self.order)?, naive(0))
            }
        };
        let clock = match &self.plan.time {
            TimePart::WithDate => Some(within),
            TimePart::Cells(cells) => time_of_day(joined(row, cells, time_scratch)),
            TimePart::Digits(column, width) => digits_of_day(row.cell(*column), *width).map(naive),
            TimePart::DayFraction(column) => {
                let fraction =
                    plain_number(row.cell(*column)).filter(|fraction| (0.0..=1.0).contains(fraction));
                fraction.map(|fraction| naive(day_fraction(fraction, row.cell(*column))))
            }
            TimePart::Since(column, unit) => {
                let nanos =
                    plain_number(row.cell(*column)).map(|count| (count * *unit as f64).round() as i64);
                nanos.filter(|nanos| (0..=DAY).contains(nanos)).map(naive)
            }
            TimePart::Fields(columns) => fields_of_day(row, columns).map(naive),
        };
        let clock = clock.ok_or(Fault::Unreadable)?;
        Ok(Clock { nanos: midnight.checked_add(clock.nanos).ok_or(Fault::Astray)?, ..clock })
    }
}

/// The times of a table's first rows as they are written, under whichever order of dates reads them.
pub(super) fn sampled(head: &Head, plan: &StampPlan) -> Vec<i64> {
    let mut readers = DateOrder::ALL.map(|order| StampReader::new(plan.clone(), order));
    let time =
        |row: &OwnedRow| readers.iter_mut().find_map(|reader| Some(reader.read(row.view()).ok()?.nanos));
    head.sample.iter().take(SAMPLED).filter_map(time).collect()
}

/// The text of neighbouring cells, with spaces between them.
#[inline]
pub(crate) fn joined<'a>(row: Row<'a>, cells: &Range<usize>, scratch: &'a mut Vec<u8>) -> &'a [u8] {
    if cells.len() == 1 {
        return row.cell(cells.start);
    }
    scratch.clear();
    for column in cells.clone() {
        scratch.extend(row.cell(column));
        scratch.push(b' ');
    }
    scratch.trim_ascii_end()
}

fn midnight_of(fields: DateFields, order: DateOrder) -> Result<i64, Fault> {
    let fault = || if fields.is_possible() { Fault::OtherOrder } else { Fault::Unreadable };
    let (year, month, day) = fields.resolve(order).ok_or_else(fault)?;
    time::day_number(year, month, day).and_then(|day| day.checked_mul(DAY)).ok_or(Fault::Astray)
}

/// The time in a cell of its own, which a spreadsheet may have given a dummy date.
fn time_of_day(text: &[u8]) -> Option<Clock<'_>> {
    let after_date = || cell::clock(&text[cell::date_fields(text)?.1..]);
    if text.len() > 15 && text[4] == b'-' {
        after_date()
    } else {
        cell::clock(text).filter(|_| !text.is_empty()).or_else(after_date)
    }
}

/// A whole number, even if a spreadsheet has written it as `93000.0` or `93,000`.
#[inline]
pub(crate) fn whole(text: &[u8]) -> Option<i64> {
    if (1..=19).contains(&text.len()) && text.iter().all(u8::is_ascii_digit) {
        let number = text.iter().fold(0_u64, |number, digit| 10 * number + u64::from(digit - b'0'));
        return number.try_into().ok();
    }
    let readings = [Decimal::Point, Decimal::Comma].into_iter().filter_map(|mark| cell::number(text, mark));
    readings.filter(|number| number.fract() == 0.0 && number.abs() < 9e18).map(|number| number as i64).max()
}

/// A date, perhaps with a time, in digits alone.
pub(super) fn compact(text: &[u8]) -> Option<(DateFields, i64)> {
    match whole(text)? {
        short @ 10_101..=999_999 => {
            Some((DateFields::Open([short / 10_000, short / 100 % 100, short % 100], false), 0))
        }
        long => cell::compact(text).or_else(|| cell::compact(format!("{long:08}").as_bytes())),
    }
}

/// Nanoseconds since 1970. Without a unit, the one is taken that puts the number before the year 5138.
#[inline]
pub(super) fn epoch(text: &[u8], unit: Option<i64>) -> Result<i64, Fault> {
    let unit_of = |number: i64| match number.unsigned_abs() {
        0..100_000_000_000 => SECOND,
        100_000_000_000..100_000_000_000_000 => 1_000_000,
        100_000_000_000_000..100_000_000_000_000_000 => 1_000,
        _ => 1,
    };
    if let Some(number) = whole(text) {
        return number.checked_mul(unit.unwrap_or_else(|| unit_of(number))).ok_or(Fault::Astray);
    }
    // A float holds the present time to about a microsecond.
    let number = plain_number(text).ok_or(Fault::Unreadable)?;
    let micros = (number * unit.unwrap_or_else(|| unit_of(number as i64)) as f64 / 1e3).round();
    (micros as i64).checked_mul(1000).ok_or(Fault::Astray)
}

/// A fraction of a day in nanoseconds: the roundest time that the digits in `text` allow.
fn day_fraction(fraction: f64, text: &[u8]) -> i64 {
    let places = text.iter().rev().take_while(|byte| byte.is_ascii_digit()).count().clamp(5, 8);
    let (nanos, slack) = (fraction * DAY as f64, 0.51 * DAY as f64 / 10_f64.powi(places as i32));
    let rounded = [MINUTE, SECOND, 1_000_000].map(|unit| (nanos / unit as f64).round() as i64 * unit);
    rounded.into_iter().find(|&round| (round as f64 - nanos).abs() <= slack).unwrap_or(rounded[2])
}

#[inline]
pub(super) fn digits_of_day(text: &[u8], width: usize) -> Option<i64> {
    let number = whole(text).filter(|&number| number >= 0)?.checked_mul(10_i64.pow(9 - width as u32))?;
    let (hour, minute, milli) = (number / 10_000_000, number / 100_000 % 100, number % 100_000);
    let nanos = hour.min(25) * HOUR + minute * MINUTE + milli * 1_000_000;
    (minute < 60 && milli < 60_000 && nanos <= DAY).then_some(nanos)
}

fn fields_of_day(row: Row<'_>, columns: &[Option<usize>; 4]) -> Option<i64> {
    let units = [(HOUR, 24.0), (MINUTE, 59.0), (SECOND, 60.0), (1_000_000, 1000.0)];
    let part = |(column, (unit, most)): (&Option<usize>, (i64, f64))| {
        let number = column.map_or(Some(0.0), |column| plain_number(row.cell(column)))?;
        (0.0..=most).contains(&number).then(|| (number * unit as f64).round() as i64)
    };
    columns.iter().zip(units).map(part).sum()
}

fn by_pattern(pattern: &str, text: &[u8]) -> Result<Clock<'static>, Fault> {
    let parsed = jiff::fmt::strtime::parse(pattern, text).map_err(|_| Fault::Unreadable)?;
    let (since, suffix) = match (parsed.to_datetime(), parsed.to_timestamp()) {
        (Ok(wall), _) => (
            wall.duration_since(time::civil(0)),
            parsed.offset().map_or(Suffix::None, |offset| Suffix::Offset(offset.seconds())),
        ),
        (_, Ok(instant)) => (instant.as_duration(), Suffix::Offset(0)),
        _ => return Err(Fault::Unreadable),
    };
    Ok(Clock { nanos: since.as_nanos().try_into().map_err(|_| Fault::Astray)?, suffix })
}
