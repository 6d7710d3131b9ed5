//! Putting the rows of a series file in their places.

use jiff::civil::Date;
use sslcarma_advice::WarningCode;

use super::Series;
use super::columns::Rows;
use crate::time::{self, DAY, DAY_SECONDS};
use crate::{Error, RealizedSeries, Result, SlotTime, limits};

/// The index of each row's value in a table of periods by slots.
struct Placing {
    indices: Vec<usize>,
    slots: usize,
    periods: usize,
    dates: Vec<Date>,
}

impl Placing {
    fn new(rows: &Rows, slots: &[usize], period: Option<usize>) -> Result<Self> {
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
        let mut days: Vec<i64> = rows.stamps.iter().flatten().map(|stamp| stamp.div_euclid(DAY)).collect();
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

    fn spread(&self, column: &[f64]) -> Vec<f64> {
        let mut table = vec![f64::NAN; self.periods * self.slots];
        self.indices.iter().zip(column).for_each(|(&index, &value)| table[index] = value);
        table
    }
}

/// The index in [`Series::values`] of each row of a file with a `slot` column.
pub(super) fn indices(rows: &Rows, period: Option<usize>) -> Result<Vec<usize>> {
    Ok(Placing::new(rows, rows.slots.as_deref().unwrap_or_default(), period)?.indices)
}

pub(super) fn series(mut rows: Rows, period: Option<usize>) -> Result<Series> {
    if let Some(slots) = &rows.slots {
        let placing = Placing::new(&rows, slots, period)?;
        let mut values = placing.spread(&rows.values);
        values.truncate(placing.indices.iter().max().map_or(0, |last| last + 1));
        let leading = placing.indices.iter().copied().min().unwrap_or(0);
        let skipped = values.len() - leading - slots.len();
        if skipped > 0 {
            let message = format!("slots without a row are taken as missing: {skipped}");
            rows.warnings.push(WarningCode::TakenAsMissing.says(message));
        }
        let period = period.or((placing.periods > 1).then_some(placing.slots));
        let typed_warnings = rows.warnings;
        return Ok(Series {
            values,
            leading,
            period,
            times: None,
            warnings: texts(&typed_warnings),
            typed_warnings,
        });
    }
    if let Some(times) = &rows.times
        && let Some(row) =
            (0..times.len()).find(|&row| times[row].is_nan() || (row > 0 && times[row] <= times[row - 1]))
    {
        let line = rows.lines[row];
        return Err(Error::data(format!(
            "the time on line {line} is absent or does not increase; sort the rows by time"
        )));
    }
    if let Some(stamps) = rows.stamps.as_ref().filter(|stamps| stamps.len() == rows.values.len()) {
        let mut sorted = stamps.clone();
        sorted.sort_unstable();
        let gaps = || sorted.windows(2).map(|pair| pair[1].saturating_sub(pair[0]));
        // Months and changes of the clock make gaps differ by less than half.
        if gaps().min().zip(gaps().max()).is_some_and(|(least, most)| most - least > least / 2) {
            rows.warnings.push(WarningCode::UnevenDates.says(
                "the dates are unevenly spaced, but the rows are taken as consecutive steps; if some are absent, add \
                 them with empty values, or add a `slot` column",
            ));
        }
    }
    if let Some(stamps) =
        rows.stamps.filter(|stamps| !stamps.is_sorted() && stamps.len() == rows.values.len())
    {
        let mut order: Vec<usize> = (0..stamps.len()).collect();
        if stamps.first() > stamps.last() {
            order.reverse();
        }
        order.sort_by_key(|&row| stamps[row]);
        rows.values = order.into_iter().map(|row| rows.values[row]).collect();
        rows.warnings.push(WarningCode::RowsSorted.says("the rows were sorted by their dates"));
    }
    let times = rows.times.filter(|times| times.len() == rows.values.len());
    let typed_warnings = rows.warnings;
    Ok(Series {
        values: rows.values,
        leading: 0,
        period,
        times,
        warnings: texts(&typed_warnings),
        typed_warnings,
    })
}

/// The rows, if they have slots or need none because each has a day of its own.
pub(super) fn with_slots(mut rows: Rows) -> Option<Rows> {
    if rows.slots.is_none() {
        let days: std::collections::HashSet<i64> =
            rows.stamps.as_ref()?.iter().map(|stamp| stamp.div_euclid(DAY)).collect();
        rows.slots = Some((days.len() == rows.values.len()).then(|| vec![1; days.len()])?);
    }
    Some(rows)
}

pub(super) fn realized(rows: &Rows, period: Option<usize>) -> Result<RealizedSeries> {
    let placing = Placing::new(rows, rows.slots.as_deref().unwrap_or_default(), period)?;
    let mut series = RealizedSeries::new(placing.dates.clone(), placing.slots, placing.spread(&rows.values))?;
    if let Some(times) = slot_times(rows).filter(|times| times.len() == placing.slots) {
        series = series.with_slot_times(times)?;
    }
    for (name, column) in RealizedSeries::COLUMNS.iter().zip(&rows.extras) {
        if let Some(column) = column {
            series = series.with_column(name, placing.spread(column))?;
        }
    }
    Ok(series)
}

/// The slots' times, counted back from the last, which ends on the trading date.
fn slot_times(rows: &Rows) -> Option<Vec<SlotTime>> {
    let mut latest = DAY_SECONDS;
    let back = rows.edges.values().rev().map(|&(start, end)| {
        let length = (end - start - 1).rem_euclid(DAY_SECONDS) + 1;
        let end = latest - (latest - end).rem_euclid(DAY_SECONDS);
        latest = end - length;
        SlotTime::from_seconds(latest, end).ok()
    });
    let mut times = back.collect::<Option<Vec<_>>>()?;
    times.reverse();
    Some(times)
}

fn texts(warnings: &[sslcarma_advice::Warning]) -> Vec<String> {
    warnings.iter().map(|warning| warning.message.to_string()).collect()
}
