//! Putting the rows of a series file in their slots.

use jiff::civil::Date;
use sslcarma_advice::{Warning, WarningCode};

use super::rows::Rows;
use super::stamps::DAY;
use crate::error::{Error, Result};
use crate::{limits, time};

/// The index of each row's value in a table of periods by slots.
pub(super) struct Placing {
    indices: Vec<usize>,
    pub(super) slots: usize,
    pub(super) periods: usize,
    pub(super) dates: Vec<Date>,
}

impl Placing {
    pub(super) fn new(rows: &Rows, period: Option<usize>) -> Result<Self> {
        let slots = &rows.slots;
        let size = period.unwrap_or(slots.iter().copied().max().unwrap_or(1));
        if let Some(row) = slots.iter().position(|&slot| slot > size) {
            let (line, slot) = (rows.lines[row], slots[row]);
            return Err(Error::data(format!(
                "line {line} is in slot {slot}, but the period has {size} slots; make the two agree"
            )));
        }
        // A mistyped slot would set the length of every period.
        let mut highest = (0..slots.len()).filter(|&row| slots[row] + 1 >= size);
        let rest = slots.iter().copied().filter(|&slot| slot < size).max().unwrap_or(size);
        if let (None, Some(row), None) = (period, highest.next(), highest.next())
            && slots.len() > 2 * rest + 1
        {
            return Err(Error::data(format!(
                "line {} is in slot {size}, but no other row is past slot {rest}; correct it",
                rows.lines[row]
            )));
        }
        let mut days: Vec<i64> = rows.stamps.iter().map(|stamp| stamp.wall.div_euclid(DAY)).collect();
        if let Some(row) = days.iter().position(|day| !time::in_range(day.saturating_mul(time::DAY))) {
            let (line, date) = (rows.lines[row], time::date_of(days[row]));
            return Err(Error::data(format!(
                "{date} on line {line} is not a date like the others; correct it"
            )));
        }
        let of_row = days.clone();
        days.sort_unstable();
        days.dedup();
        // Without dates, a new period begins wherever the slot does not rise.
        let mut turns = 0;
        let mut period_of = |row: usize| match of_row.get(row) {
            Some(day) => days.partition_point(|other| other < day),
            None => {
                turns += usize::from(row > 0 && slots[row] <= slots[row - 1]);
                turns
            }
        };
        let periods: Vec<usize> = (0..slots.len()).map(&mut period_of).collect();
        let count = periods.iter().max().map_or(0, |last| last + 1);
        if count.saturating_mul(size) > limits::VALUES.min(slots.len().saturating_mul(1000).max(1 << 20)) {
            return Err(Error::limit(format!(
                "{count} periods of {size} slots are too many for {} rows; check the slots",
                slots.len()
            )));
        }
        let indices: Vec<usize> =
            periods.iter().zip(slots).map(|(period, slot)| period * size + slot - 1).collect();
        let mut is_taken = vec![false; count * size];
        if let Some(row) = indices.iter().position(|&index| std::mem::replace(&mut is_taken[index], true)) {
            let (line, slot, date) = (rows.lines[row], slots[row], time::date_of(of_row[row]));
            return Err(Error::data(format!(
                "line {line} repeats slot {slot} of {date}; keep one of the two rows"
            )));
        }
        let dates = days.into_iter().map(time::date_of).collect();
        Ok(Self { indices, slots: size, periods: count, dates })
    }

    /// The first `length` places of the table, with `absent` where there is no row.
    pub(super) fn spread<T: Copy>(&self, column: &[T], absent: T, length: usize) -> Vec<T> {
        let mut table = vec![absent; length];
        self.indices.iter().zip(column).for_each(|(&index, &value)| table[index] = value);
        table
    }

    /// The places before the first row.
    pub(super) fn leading(&self) -> usize {
        self.indices.iter().copied().min().unwrap_or(0)
    }

    /// The places up to the last row.
    pub(super) fn end(&self) -> usize {
        self.indices.iter().max().map_or(0, |last| last + 1)
    }

    /// The number of slots, if they come round again.
    pub(super) fn period(&self) -> Option<usize> {
        (self.periods > 1).then_some(self.slots)
    }

    pub(super) fn note_gaps(&self) -> Option<Warning> {
        let skipped = self.end() - self.leading() - self.indices.len();
        (skipped > 0).then(|| {
            WarningCode::TakenAsMissing.says(format!("slots without a row are taken as missing: {skipped}"))
        })
    }
}
