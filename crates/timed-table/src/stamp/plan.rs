//! Where a row's stamp is, and how it is written.

use std::ops::Range;

use super::coarse::Code;
use crate::cell::{self, DateFields, whole};
use crate::table::Row;

#[derive(Clone, Debug, PartialEq)]
pub struct StampPlan {
    pub date: DatePart,
    pub time: TimePart,
}

#[derive(Clone, Debug, PartialEq)]
pub enum DatePart {
    /// Neighbouring cells, read as one.
    Cells(Range<usize>, Style),
    /// Without a month or a quarter, the day is that of the year.
    Fields { year: usize, quarter: Option<usize>, month: Option<usize>, day: Option<usize> },
    /// In no column: every row has this day since 1970.
    Given(i64),
}

#[derive(Clone, Debug, PartialEq)]
pub enum TimePart {
    WithDate,
    Cells(Range<usize>),
    /// An integer with this many digits once its leading zeros are restored: `HHMM`, or `HHMMSS` and 0, 3, 6 or 9 decimals.
    Digits(usize, usize),
    DayFraction(usize),
    /// A count since midnight, with the nanoseconds in its unit.
    Since(usize, i64),
    /// The number of a period of the day, from 0 or 1. Number `base` is midnight, and a usual day ends with `last`.
    Period {
        column: usize,
        nanos: i64,
        base: i64,
        last: i64,
    },
    /// Hour, minute, second and millisecond.
    Fields([Option<usize>; 4]),
}

impl From<DatePart> for StampPlan {
    fn from(date: DatePart) -> Self {
        Self { date, time: TimePart::WithDate }
    }
}

impl StampPlan {
    /// The columns of the date, and those of a separate time.
    pub fn columns(&self) -> (Vec<usize>, Vec<usize>) {
        let date = match &self.date {
            DatePart::Cells(cells, _) => cells.clone().collect(),
            &DatePart::Fields { year, quarter, month, day } => {
                [Some(year), quarter, month, day].into_iter().flatten().collect()
            }
            DatePart::Given(_) => Vec::new(),
        };
        let time = match &self.time {
            TimePart::WithDate => Vec::new(),
            TimePart::Cells(cells) => cells.clone().collect(),
            TimePart::Digits(column, _)
            | TimePart::DayFraction(column)
            | TimePart::Since(column, _)
            | TimePart::Period { column, .. } => {
                vec![*column]
            }
            TimePart::Fields(fields) => fields.iter().flatten().copied().collect(),
        };
        (date, time)
    }

    pub fn all_columns(&self) -> Vec<usize> {
        let (date, time) = self.columns();
        [date, time].concat()
    }

    /// The text of a row's stamp.
    pub fn text(&self, row: Row<'_>) -> Vec<u8> {
        self.all_columns().iter().map(|&column| row.cell(column)).collect::<Vec<_>>().join(&b' ')
    }

    /// The numbers of a row's date, if it is written as a date.
    pub fn date_fields(&self, row: Row<'_>) -> Option<DateFields> {
        match &self.date {
            DatePart::Cells(cells, Style::Text) => {
                Some(cell::date_fields(joined(row, cells, &mut Vec::new()))?.0)
            }
            DatePart::Cells(cells, Style::Compact) => Some(compact(row.cell(cells.start))?.0),
            _ => None,
        }
    }
}

/// How the cell that holds the date is read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Style {
    Text,
    Compact,
    /// A week, a month, a quarter or a year.
    Coarse,
    /// A year and a part of it, as one number.
    Coded(Code),
    /// A length of time, counted from 1970.
    Duration,
    /// With the nanoseconds in a unit, or with the unit told from each number's size.
    Epoch(Option<i64>),
    /// With the serial number of 1 January 1970.
    Serial(i64),
    Pattern(String),
}

/// The text of neighbouring cells, with spaces between them.
#[inline]
pub fn joined<'a>(row: Row<'a>, cells: &Range<usize>, scratch: &'a mut Vec<u8>) -> &'a [u8] {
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

/// A date, perhaps with a time, in digits alone.
pub fn compact(text: &[u8]) -> Option<(DateFields, i64)> {
    match whole(text)? {
        short @ 10_101..=999_999 => {
            Some((DateFields::Open([short / 10_000, short / 100 % 100, short % 100], false), 0))
        }
        long => cell::compact(text).or_else(|| cell::compact(format!("{long:08}").as_bytes())),
    }
}
