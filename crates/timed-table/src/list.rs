//! Short lists of dates that users write: calendars, events and forecasts.

use std::ops::ControlFlow;

use jiff::civil::{Date, Time};
use sslcarma_advice::words::quoted;

use crate::cell::{self, Suffix};
use crate::error::{Error, Result};
use crate::source::Source;
use crate::stamp::{OrderEvidence, Search, StampPlan, StampReader};
use crate::table::{Head, OwnedRow, Row, Table, TableFormat};
use crate::zone::Zone;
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
///
/// Stamps with an offset are put on the clock of `zone`. Without one they keep their own clock, unless that is UTC.
pub fn read(source: &Source, time_column: &str, further: &[&str], zone: Option<&Zone>) -> Result<Vec<Entry>> {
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
    let own = table.zone(dates.all_columns()[0]).filter(|zone| *zone != Zone::utc());
    let mut reader = StampReader::new(dates.clone(), order);
    let mut entry = |row: Row<'_>| {
        let (day, clock) =
            reader.day_and_time(row).ok().filter(|found| found.0.abs() < 1 << 21).ok_or_else(|| {
                Error::data(format!(
                    "there is no such date as {}; write it as YYYY-MM-DD",
                    quoted(dates.text(row))
                ))
            })?;
        let (day, clock) = on_clock(day, clock, own.as_ref(), zone);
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

/// A day and a time on the clock of `zone`, or else on their own. The zone `own` is that of a column that is stored in UTC.
fn on_clock<'a>(
    day: i64,
    clock: cell::Clock<'a>,
    own: Option<&Zone>,
    zone: Option<&Zone>,
) -> (i64, cell::Clock<'a>) {
    let Suffix::Offset(offset) = clock.suffix else { return (day, clock) };
    let instant =
        day.saturating_mul(time::DAY).saturating_add(clock.nanos - i64::from(offset) * time::SECOND);
    let shift_to = |zone: &Zone| zone.offset_at(instant) - offset;
    let own_shift = own.map_or(0, shift_to);
    // Midnight is how a bare date is stored, and no zone moves a date.
    let is_date = (clock.nanos + i64::from(own_shift) * time::SECOND) % time::DAY == 0;
    let shift = match zone {
        _ if is_date => own_shift,
        Some(zone) => shift_to(zone),
        None if offset == 0 && own.is_none() => return (day, clock),
        None => own_shift,
    };
    let nanos = clock.nanos + i64::from(shift) * time::SECOND;
    (
        day + nanos.div_euclid(time::DAY),
        cell::Clock { nanos: nanos.rem_euclid(time::DAY), suffix: Suffix::None },
    )
}

/// The time in the column `times`, or else the one `with_date`.
fn time_of(row: Row<'_>, with_date: cell::Clock<'_>, times: Option<usize>) -> Result<Option<Time>> {
    let text = times.map(|column| row.cell(column));
    // A spreadsheet gives a bare date the time 00:00.
    if text.map_or(with_date.nanos == 0 && with_date.suffix == Suffix::None, cell::is_missing) {
        return Ok(None);
    }
    // A spreadsheet's time is a fraction of a day.
    if let Some(fraction) =
        text.and_then(cell::plain_number).filter(|fraction| (0.0..1.0).contains(fraction) && *fraction != 0.0)
    {
        return Ok(Some(time::civil((fraction * 1440.0).round().min(1439.0) as i64 * time::MINUTE).time()));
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
