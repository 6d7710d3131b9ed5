//! Short lists of dates that users write: calendars, events and forecasts.

use std::ops::ControlFlow;

use jiff::civil::{Date, Time};
use sslcarma_advice::words::quoted;

use crate::cell::{self, Suffix};
use crate::error::{Error, Result};
use crate::source::Source;
use crate::stamp::{OrderEvidence, Search, StampPlan, StampReader};
use crate::table::{Head, OwnedRow, Row, Table, TableFormat};
use crate::{limits, time};

/// One row of such a list.
pub struct Entry {
    pub line: u64,
    pub date: Date,
    pub time: Option<Time>,
    pub name: String,
    /// The cells of the further columns that were asked for, empty where there is no such column.
    pub cells: Vec<Vec<u8>>,
}

/// Reads a table of dates. A time may follow each date, or stand in the column with the name `time_column`.
pub fn read(source: &Source, time_column: &str, further: &[&str]) -> Result<Vec<Entry>> {
    let mut table = Table::open(source, &TableFormat::new())?;
    let head = Head::read(&mut table, &TableFormat::new())?;
    let columns = || 0..head.columns();
    let Some(dates) = Search::dates(&head).map(|plan| StampPlan::from(plan.date)) else {
        return Err(Error::data(format!("found no column of dates; {}", head.inventory())).at(table.name()));
    };
    let named = |names: &[&str]| {
        names
            .iter()
            .find_map(|name| head.select(name).ok())
            .filter(|column| !dates.all_columns().contains(column))
    };
    let times =
        named(&[time_column]).or_else(|| columns().rfind(|&column| head.mostly(column, cell::is_time)));
    let is_text =
        |&column: &usize| Some(column) != times && head.mostly(column, |cell| !cell::is_value(cell));
    let names = named(&["name", "event", "kind", "model"])
        .or_else(|| columns().find(is_text).filter(|_| further.is_empty()));
    let further: Vec<Option<usize>> = further.iter().map(|name| named(&[name])).collect();

    let (mut rows, mut evidence) = (Vec::new(), OrderEvidence::default());
    table.finish(&mut |row| {
        if row.line > head.ends_at
            && !row.is_comment()
            && row.cells().any(|cell| cell.iter().any(u8::is_ascii_digit))
        {
            if rows.len() >= limits::DATES {
                return Err(Error::limit(format!("a list of dates may have {} rows at most", limits::DATES)));
            }
            dates.date_fields(row).into_iter().for_each(|fields| evidence.add(fields));
            rows.push(OwnedRow::from(row));
        }
        Ok(ControlFlow::Continue(()))
    })?;
    let order = evidence.decide().map_err(|_| {
        Error::ambiguous("the order of day and month is open in every date; write the dates as YYYY-MM-DD")
            .at(table.name())
    })?;
    let mut reader = StampReader::new(dates.clone(), order);
    let mut entry = |row: Row<'_>| {
        let (day, clock) =
            reader.day_and_time(row).ok().filter(|found| found.0.abs() < 1 << 21).ok_or_else(|| {
                Error::data(format!(
                    "there is no such date as {}; write it as YYYY-MM-DD",
                    quoted(dates.text(row))
                ))
            })?;
        let cell = |column: &Option<usize>| column.map_or(&[][..], |column| row.cell(column));
        let (name, cells) =
            (String::from_utf8_lossy(cell(&names)), further.iter().map(|column| cell(column).to_vec()));
        let time = time_of(row, clock, times)?;
        Ok(Entry {
            line: row.line,
            date: time::date_of(day),
            time,
            name: name.into_owned(),
            cells: cells.collect(),
        })
    };
    let place = |row: &OwnedRow| format!("{}, line {}", table.name(), row.line);
    rows.iter().map(|row| entry(row.view()).map_err(|error: Error| error.at(place(row)))).collect()
}

/// The time in the column `times`, or else the one `with_date`.
fn time_of(row: Row<'_>, with_date: cell::Clock<'_>, times: Option<usize>) -> Result<Option<Time>> {
    let text = times.map(|column| row.cell(column));
    // A spreadsheet gives a bare date the time 00:00.
    if text.map_or(with_date.nanos == 0 && with_date.suffix == Suffix::None, cell::is_missing) {
        return Ok(None);
    }
    let found = text
        .map_or(Some(with_date), cell::clock)
        .filter(|clock| clock.suffix == Suffix::None)
        .ok_or_else(|| {
            let text = quoted(text.map_or_else(|| row.joined(), <[u8]>::to_vec));
            Error::data(format!("{text} is not a time on the local clock; write it as HH:MM"))
        })?;
    Ok(Some(time::civil(found.nanos.min(time::DAY - 1)).time()))
}
