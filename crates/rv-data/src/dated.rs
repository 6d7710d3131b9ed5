//! Short lists of dates that users write: calendars, events and forecasts.

use std::ops::ControlFlow;

use jiff::civil::{Date, Time};
use sslcarma_advice::words::quoted;

use crate::cell::{self, DateFields, Suffix};
use crate::prices::OrderEvidence;
use crate::table::{Head, Row, Table};
use crate::{Error, ExchangeCalendar, Market, Result, Source, TableFormat, TradingDay, limits, time};

/// One row of such a list.
pub(crate) struct Entry {
    pub(crate) line: u64,
    pub(crate) date: Date,
    pub(crate) time: Option<Time>,
    pub(crate) name: String,
    /// The cells of the further columns that were asked for, empty where there is no such column.
    pub(crate) cells: Vec<Vec<u8>>,
}

/// Reads a table of dates. A time may follow each date, or stand in the column with the name `time_column`.
pub(crate) fn read(source: &Source, time_column: &str, further: &[&str]) -> Result<Vec<Entry>> {
    let mut table = Table::open(source, &TableFormat::new())?;
    let head = Head::read(&mut table, &TableFormat::new())?;
    let columns = || 0..head.columns();
    let Some(dates) = columns().find(|&column| head.mostly(column, cell::is_date)) else {
        return Err(Error::data(format!("found no column of dates; {}", head.inventory())).at(table.name()));
    };
    let named = |names: &[&str]| {
        names.iter().find_map(|name| head.select(name).ok()).filter(|&column| column != dates)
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
            let (fields, time) = stamp(row, dates, times)?;
            evidence.add(fields);
            let name = names.map(|column| String::from_utf8_lossy(row.cell(column)).into_owned());
            let cells =
                further.iter().map(|column| column.map_or(&[][..], |column| row.cell(column)).to_vec());
            rows.push((row.line, fields, time, name.unwrap_or_default(), cells.collect()));
        }
        Ok(ControlFlow::Continue(()))
    })?;
    let order = evidence.decide().map_err(|_| {
        Error::ambiguous("the order of day and month is open in every date; write the dates as YYYY-MM-DD")
            .at(table.name())
    })?;
    let entry = |(line, fields, time, name, cells): (u64, DateFields, _, _, _)| {
        let day = fields.resolve(order).and_then(|(year, month, day)| time::day_number(year, month, day));
        let place = || format!("{}, line {line}", table.name());
        let day = day.ok_or_else(|| Error::data("there is no such date; correct it").at(place()))?;
        Ok(Entry { line, date: time::date_of(day), time, name, cells })
    };
    rows.into_iter().map(entry).collect()
}

fn stamp(row: Row<'_>, dates: usize, times: Option<usize>) -> Result<(DateFields, Option<Time>)> {
    let text = row.cell(dates);
    let (fields, used) = cell::date_fields(text)
        .ok_or_else(|| Error::data(format!("{} is not a date; write it as YYYY-MM-DD", quoted(text))))?;
    let clock = times.map_or(&text[used..], |column| row.cell(column));
    if cell::is_missing(clock) {
        return Ok((fields, None));
    }
    let found = cell::clock(clock).filter(|clock| clock.suffix == Suffix::None).ok_or_else(|| {
        Error::data(format!("{} is not a time on the market's clock; write it as HH:MM", quoted(clock)))
    })?;
    // A spreadsheet gives a bare date the time 00:00.
    let time = time::civil(found.nanos.min(time::DAY - 1)).time();
    Ok((fields, Some(time).filter(|_| times.is_some() || found.nanos != 0)))
}

impl ExchangeCalendar {
    /// Reads a table with the columns `date,close`. The close is a time such as `13:00`, or empty for a holiday.
    ///
    /// # Errors
    ///
    /// If a date or a time cannot be read, or a date is listed in two ways.
    pub fn read(source: impl Into<Source>) -> Result<Self> {
        let (source, mut calendar) = (source.into(), Self::default());
        for Entry { line, date, time, .. } in read(&source, "close", &[])? {
            let day = time.map_or(TradingDay::Holiday, TradingDay::ClosesAt);
            if ![TradingDay::Usual, day].contains(&calendar.day(date)) {
                let place = format!("{}, line {line}", source.name());
                return Err(Error::data(format!("{date} is listed before with another close; keep one row"))
                    .at(place));
            }
            calendar = calendar.with_day(date, day);
        }
        Ok(calendar)
    }

    /// The calendar of a `market`, with the dates of a `file` over it. With neither there is none.
    ///
    /// # Errors
    ///
    /// As [`read`](Self::read).
    pub fn of(market: Option<Market>, file: Option<impl Into<Source>>) -> Result<Option<Self>> {
        let listed = file.map(Self::read).transpose()?;
        Ok(listed.or(market.map(Market::calendar)).map(|calendar| calendar.over(market)))
    }
}
