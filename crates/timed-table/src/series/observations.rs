//! Values with their times, error bars and regressors.

use std::collections::HashSet;

use sslcarma_advice::{Warning, WarningCode, message};

use super::clock::Clock;
use super::column_names::ColumnNames;
use super::layout::Layout;
use super::place::Placing;
use super::rows::Rows;
use super::stamps::DAY;
use super::timeline::{Arranger, Timeline, pick};
use super::{SeriesReader, across, repairs, sentinels};
use crate::error::{Error, Result};
use crate::names;
use crate::source::Source;
use crate::stamp::{Candidate, Rank};
use crate::table::{Head, Table, TableFormat};
use crate::zone::Zone;

/// The rows of a series file in time order. Every list has the length of `values`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Observations {
    /// The name of the column of values, or `value` if it has none.
    pub name: String,
    /// What [`SeriesReader::like`] needs to read a later file in the same way.
    pub names: ColumnNames,
    /// The values, with NaN for a missing one. Rows with an empty value are kept, as they may carry regressors.
    pub values: Vec<f64>,
    /// Each value's standard deviation. It is finite and not negative wherever the value is present.
    pub errors: Option<Vec<f64>>,
    /// Each regressor's name and numbers, with NaN for an empty cell.
    pub regressors: Vec<(String, Vec<f64>)>,
    /// The band of each row, if [`SeriesReader::bands`] names their column.
    pub bands: Option<Vec<String>>,
    /// The times, which never decrease and may repeat. Without them, the rows are consecutive steps.
    ///
    /// Stamps are counted on their wall clock. After it is put back, the time stands still until it has caught up.
    pub times: Option<Vec<f64>>,
    /// The true elapsed times, if the unit is less than a day and the clock changes within the file. They never
    /// decrease, and equal `times` at the first row.
    pub elapsed: Option<Vec<f64>>,
    /// What the times count, unless they are the file's own numbers.
    pub clock: Option<Clock>,
    /// The file's line of each row, counted from 1, or 0 for a slot that has no row.
    pub lines: Vec<u64>,
    /// How many NaN were put before the file's first row to reach back to slot 1.
    pub leading: usize,
    /// The number of slots in a period, if it was given, or the file has a `slot` column that comes round again.
    pub period: Option<usize>,
    /// What was inferred, and what may be wrong.
    pub warnings: Vec<Warning>,
}

/// A number for each row's time, which is the same for the same time.
fn moments(rows: &Rows) -> Option<Vec<f64>> {
    let moment = |(row, stamp): (usize, &crate::stamp::Written)| match rows.slots.get(row) {
        Some(&slot) => (stamp.wall / DAY * (1 << 20) + slot as i64) as f64,
        None => stamp.wall as f64,
    };
    let stamps = rows.stamps.iter().enumerate().map(moment);
    (!rows.time_columns.is_empty()).then(|| stamps.chain(rows.numbers.iter().copied()).collect())
}

pub(super) fn read(source: &Source, reader: &SeriesReader) -> Result<Observations> {
    let mut table = Table::open(source, &reader.table)?;
    let mut head = Head::read(&mut table, &reader.table)?;
    names::settle(&mut head);
    if let Some(unfolding) =
        across::find(&head).filter(|_| reader.column.is_none() && reader.regressors.is_empty())
    {
        table.unfold(unfolding);
        head = Head::read(&mut table, &TableFormat::new())?;
    }
    let reader = &reader.like.iter().fold(reader.clone(), |reader, names| names.fill(&head, reader));
    let layout = Layout::find(&head, reader)?;
    let names = ColumnNames::of(&head, &layout, reader);
    let mut rows = Rows::read(&mut table, &head, &layout, reader)?;
    // UTC is where instants are kept, and says nothing of the place.
    let zone =
        layout.stamp().and_then(|plan| table.zone(plan.all_columns()[0])).filter(|zone| *zone != Zone::utc());
    let reader = &SeriesReader {
        tz: reader.tz.clone().or(zone.filter(|_| layout.is_placed_by_times)),
        ..reader.clone()
    };
    let mut warnings = [layout.warnings.clone(), std::mem::take(&mut rows.warnings)].concat();

    warnings.extend(reader.like.iter().flat_map(|names| names.check(&head, &layout, reader)));
    if let Some(plan) = layout.stamp().filter(|_| layout.is_placed_by_times && !rows.time_columns.is_empty())
    {
        let zone = reader.tz.as_ref().or(reader.clock.as_ref().and_then(Clock::zone));
        warnings.extend(repairs::apply(&head, plan, &mut rows, zone));
    }
    let moments = moments(&rows);
    for keys in &rows.keys {
        warnings.extend(keys.check(&head, &rows.values, moments.as_deref())?);
    }
    let numbers =
        [(&layout.value, &rows.values)].into_iter().chain(layout.regressors.iter().zip(&rows.regressors));
    warnings.extend(
        numbers
            .filter_map(|(&column, numbers)| sentinels::check(&head.describe(column), numbers, &rows.lines)),
    );
    if let Some((time, moments)) = layout.time.as_ref().zip(moments)
        && is_one_field(time, &moments, reader)
    {
        rows.time_columns.clear();
        let (columns, selector) = (time.describe(&head), names::selector(&head, time.columns()[0]));
        warnings.push(WarningCode::ColumnUnused.says(message!(
            "{columns} repeats too often to be the time, so the rows are taken as consecutive steps; if it is the \
             time, pass " {time_column = selector}
        )));
    }
    let timeline = arrange(&head, &layout, &rows, reader, &mut warnings)?;

    let name = |column: usize, unnamed: String| {
        Some(head.name(column).to_owned()).filter(|name| !name.is_empty()).unwrap_or(unnamed)
    };
    let order = &timeline.order;
    let regressor = |(&column, numbers): (&usize, &Vec<f64>)| {
        (name(column, (column + 1).to_string()), pick(numbers, order))
    };
    let found = Observations {
        name: name(layout.value, "value".to_owned()),
        names,
        values: pick(&rows.values, order),
        errors: layout.errors.map(|_| pick(&rows.errors, order)),
        regressors: layout.regressors.iter().zip(&rows.regressors).map(regressor).collect(),
        bands: layout.bands.map(|_| order.iter().map(|&row| rows.bands[row].clone()).collect()),
        lines: pick(&rows.lines, order),
        times: timeline.times,
        elapsed: timeline.elapsed,
        clock: timeline.clock,
        leading: 0,
        period: reader.period,
        warnings,
    };
    if layout.slot.is_some() { in_slots(found, &rows) } else { Ok(found) }
}

/// Whether a column such as `year` or `hour` is only one field of the time, as its repeats show.
fn is_one_field(time: &Candidate, moments: &[f64], reader: &SeriesReader) -> bool {
    let distinct = || moments.iter().map(|moment| moment.to_bits()).collect::<HashSet<_>>().len();
    time.rank == Rank::Count && reader.time_column.is_none() && 3 * distinct() <= 2 * moments.len()
}

fn arrange(
    head: &Head,
    layout: &Layout,
    rows: &Rows,
    reader: &SeriesReader,
    warnings: &mut Vec<Warning>,
) -> Result<Timeline> {
    let Some(time) =
        layout.time.as_ref().filter(|_| layout.is_placed_by_times && !rows.time_columns.is_empty())
    else {
        warnings.extend(without_times(layout, reader)?);
        return Ok(Timeline { order: (0..rows.values.len()).collect(), ..Timeline::default() });
    };
    let columns = time.describe(head);
    let is_evident = time.rank == Rank::Time || reader.ignore_times;
    if time.plan().is_none() && !is_evident {
        let message = message!(
            "took {columns} as the times; to take the rows as consecutive steps, pass " {ignore_times}
        );
        warnings.push(WarningCode::TimesInferred.says(message));
    }
    let arranger = Arranger { reader, columns, rows, warnings };
    if time.plan().is_some() { arranger.by_stamps() } else { arranger.by_numbers() }
}

/// What becomes of the options on time when the rows have none.
fn without_times(layout: &Layout, reader: &SeriesReader) -> Result<Option<Warning>> {
    let placing = match layout.slot {
        Some(_) => "the `slot` column places the rows",
        None => "the file has no times, so its rows are taken as consecutive from slot 1",
    };
    let message = match reader {
        SeriesReader { ignore_times: true, .. } if layout.is_placed_by_times => {
            message!("the times cannot all be read in one way, so the rows keep the file's order; check " {date_order})
        }
        SeriesReader { ignore_times: true, .. } => return Ok(None),
        SeriesReader { origin: Some(_), .. } => {
            return Err(Error::options(
                message!("" {origin} " needs times, but {placing}; name them with " {time_column}),
            ));
        }
        SeriesReader { clock: Some(_), .. } => {
            message!(
                "the model has a clock, but {placing}; the phase may be wrong unless you name times with " {time_column}
            )
        }
        SeriesReader { tz: Some(_), .. } => message!("{placing}, and " {tz} " has no effect"),
        _ => return Ok(None),
    };
    Ok(Some(WarningCode::ClockUnused.says(message)))
}

/// Spreads rows that are in the file's order over their slots.
fn in_slots(mut found: Observations, rows: &Rows) -> Result<Observations> {
    let placing = Placing::new(rows, found.period)?;
    let regressors = found.regressors.iter_mut().map(|regressor| &mut regressor.1);
    for column in regressors.chain(&mut found.errors).chain([&mut found.values]) {
        *column = placing.spread(column, f64::NAN, placing.end());
    }
    found.warnings.extend(placing.note_gaps());
    let (lines, period) = (placing.spread(&found.lines, 0, placing.end()), found.period.or(placing.period()));
    Ok(Observations { lines, leading: placing.leading(), period, ..found })
}
