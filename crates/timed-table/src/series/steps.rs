//! Values that are one to a step: consecutive rows, or days by slots.

use std::collections::HashSet;

use jiff::civil::Date;
use sslcarma_advice::{Warning, WarningCode};

use super::SeriesReader;
use super::layout::{self, Layout, titled};
use super::place::Placing;
use super::rows::Rows;
use super::stamps::{DAY, SECOND};
use super::timeline::pick;
use crate::cell::{self, Role};
use crate::error::{Error, Result};
use crate::names::{called, is_unnamed_index, role};
use crate::source::Source;
use crate::stamp::{Candidate, Rank, Times};
use crate::table::{Head, Table};

/// The values of a series file, one to a step, with NaN for a missing value.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Series {
    /// The values. With a `slot` column the first is in slot 1, and slots that the file skips are NaN.
    pub values: Vec<f64>,
    /// How many NaN were put before the file's first row to reach back to slot 1.
    pub leading: usize,
    /// The number of slots in a period, if it was given, or the file has a `slot` column that comes round again.
    pub period: Option<usize>,
    /// The increasing numbers of a `time` column, one to a value, if the file has one and no `slot` column.
    pub times: Option<Vec<f64>>,
    /// What the user should know about how the file was read.
    pub warnings: Vec<String>,
    /// The same warnings, with their codes.
    pub typed_warnings: Vec<Warning>,
}

/// A table of days by slots, stored day after day.
pub struct Days {
    pub dates: Vec<Date>,
    pub slots: usize,
    pub values: Vec<f64>,
    /// Those of the further columns that the file has.
    pub columns: Vec<(&'static str, Vec<f64>)>,
    /// The second of the day at which a slot starts and ends, for the slots that state them.
    pub edges: Vec<(i32, i32)>,
    /// What the user should know about how the file was read.
    pub warnings: Vec<Warning>,
}

/// The values, with their slots or times. A series that `needs_dates` cannot do without them.
fn plain_layout(head: &Head, reader: &SeriesReader, needs_dates: bool) -> Result<Layout> {
    let slot = called(head, "slot").first().copied();
    let is_spare = |&column: &usize| {
        Some(column) != slot
            && role(head, column) != Some(Role::Time)
            && !is_unnamed_index(head, column)
            && head.mostly(column, cell::is_number)
    };
    let (titled, spare): (_, Vec<usize>) = (titled(head), (0..head.columns()).filter(is_spare).collect());
    // A daily file's one column of numbers may well be prices.
    let is_price = |column: usize| needs_dates && slot.is_none() && role(head, column) == Some(Role::Close);
    let value = match (&reader.column, titled.as_deref().unwrap_or(&spare)) {
        (Some(wanted), _) => head.select(wanted)?,
        (None, &[only]) if titled.is_some() || !is_price(only) => only,
        (None, _) => return Err(layout::no_value(head, spare.first().copied())),
    };
    let numbers = called(head, "time")
        .into_iter()
        .find(|&column| slot.is_none() && head.mostly(column, cell::is_number));
    let numbers = numbers.map(|column| Candidate::new(Times::Numbers(column), Rank::Time));
    let time = numbers.or_else(|| layout::dates(head, value, slot.is_some()));
    Ok(Layout { value, slot, time, can_lose_times: !needs_dates && slot.is_none(), ..Layout::default() })
}

pub(super) fn series(source: &Source, reader: &SeriesReader) -> Result<Series> {
    let mut table = Table::open(source, &reader.table)?;
    let head = Head::read(&mut table, &reader.table)?;
    let mut rows = Rows::read(&mut table, &head, &plain_layout(&head, reader, false)?, reader)?;
    let (mut leading, mut period) = (0, reader.period);
    if !rows.slots.is_empty() {
        let placing = Placing::new(&rows, period)?;
        (leading, period) = (placing.leading(), period.or(placing.period()));
        rows.values = placing.spread(&rows.values, f64::NAN, placing.end());
        rows.warnings.extend(placing.note_gaps());
    } else if let Some(row) = rows.numbers.windows(2).position(|pair| pair[1] <= pair[0]) {
        let line = rows.lines[row + 1];
        return Err(Error::data(format!(
            "the time on line {line} is absent or does not increase; sort the rows by time"
        )));
    } else if !rows.stamps.is_empty() {
        sort_by_stamps(&mut rows);
    }
    let times = Some(rows.numbers).filter(|times| !times.is_empty());
    let warnings = rows.warnings.iter().map(|warning| warning.message.to_string()).collect();
    Ok(Series { values: rows.values, leading, period, times, warnings, typed_warnings: rows.warnings })
}

fn sort_by_stamps(rows: &mut Rows) {
    let instants: Vec<i64> =
        rows.stamps.iter().map(|stamp| stamp.wall - i64::from(stamp.offset.unwrap_or(0)) * SECOND).collect();
    let mut order: Vec<usize> = (0..instants.len()).collect();
    if instants.first() > instants.last() {
        order.reverse();
    }
    order.sort_by_key(|&row| instants[row]);
    let gaps = || order.windows(2).map(|pair| instants[pair[1]] - instants[pair[0]]);
    // Months and changes of the clock make gaps differ by less than half.
    if gaps().min().zip(gaps().max()).is_some_and(|(least, most)| most - least > least / 2) {
        rows.warnings.push(WarningCode::UnevenDates.says(
            "the dates are unevenly spaced, but the rows are taken as consecutive steps; if some are absent, add \
            them with empty values, or add a `slot` column",
        ));
    }
    if !instants.is_sorted() {
        rows.values = pick(&rows.values, &order);
        rows.warnings.push(WarningCode::RowsSorted.says("the rows were sorted by their dates"));
    }
}

pub(super) fn days(source: &Source, reader: &SeriesReader, further: &[&'static str]) -> Result<Option<Days>> {
    let mut table = Table::open(source, &reader.table)?;
    let head = Head::read(&mut table, &reader.table)?;
    let named = |name: &str| called(&head, &cell::normalise(name)).first().copied();
    let (names, regressors): (Vec<&str>, _) =
        further.iter().filter_map(|&name| Some((name, named(name)?))).unzip();
    let layout =
        Layout { regressors, edges: named("start").zip(named("end")), ..plain_layout(&head, reader, true)? };
    let mut rows = Rows::read(&mut table, &head, &layout, reader)?;
    let count_days =
        || rows.stamps.iter().map(|stamp| stamp.wall.div_euclid(DAY)).collect::<HashSet<_>>().len();
    if rows.stamps.is_empty() || (rows.slots.is_empty() && count_days() < rows.values.len()) {
        return Ok(None);
    }
    rows.slots.resize(rows.values.len(), 1);
    let placing = Placing::new(&rows, reader.period)?;
    let spread = |column: &Vec<f64>| placing.spread(column, f64::NAN, placing.periods * placing.slots);
    let (values, columns) =
        (spread(&rows.values), names.into_iter().zip(rows.regressors.iter().map(spread)).collect());
    let edges = rows.edges.into_values().collect();
    Ok(Some(Days {
        dates: placing.dates,
        slots: placing.slots,
        values,
        columns,
        edges,
        warnings: rows.warnings,
    }))
}
