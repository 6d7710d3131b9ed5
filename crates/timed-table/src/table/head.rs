//! The top of a table: titles, header rows and a sample of the data.

use std::ops::{ControlFlow, Range, RangeInclusive};

use sslcarma_advice::message;
use sslcarma_advice::words::{list, quoted, tame};

use super::{Row, Table, TableFormat};
use crate::cell::{self, Name};
use crate::error::{Error, Result};
use crate::limits;
use crate::zone::Zone;

const SAMPLE_BYTES: usize = 4 << 20;
/// Yahoo writes three header rows, which is the most of any known vendor.
const MOST_HEADER_ROWS: usize = 4;
/// Enough titles and comments to recognise a file by.
const MOST_COMMENTS: usize = 5;

/// The serial number of 1 January 1970, when days count from 1900 and from 1904.
pub const SERIAL_ORIGINS: [i64; 2] = [25_569, 24_107];

/// A row that outlives the reading of it.
#[derive(Default)]
pub struct OwnedRow {
    pub line: u64,
    text: Vec<u8>,
    cells: Vec<Range<usize>>,
}

impl OwnedRow {
    pub fn view(&self) -> Row<'_> {
        Row { line: self.line, text: &self.text, cells: &self.cells }
    }

    /// Empties the row for reuse.
    pub(super) fn start(&mut self, line: u64) {
        self.line = line;
        self.text.clear();
        self.cells.clear();
    }

    /// Appends a cell, whose text `write` supplies.
    pub(super) fn push(&mut self, write: impl FnOnce(&mut Vec<u8>)) {
        let start = self.text.len();
        write(&mut self.text);
        self.cells.push(start..self.text.len());
    }
}

impl From<Row<'_>> for OwnedRow {
    fn from(row: Row<'_>) -> Self {
        Self { line: row.line, text: row.text.to_vec(), cells: row.cells.to_vec() }
    }
}

pub struct Head {
    /// The header rows, the one with the column names first.
    pub headers: Vec<Vec<String>>,
    /// The first few titles and comments above the data.
    pub comments: Vec<String>,
    /// The first rows of data.
    pub sample: Vec<OwnedRow>,
    /// Data stand on the lines after this one.
    pub ends_at: u64,
    /// The usual number of cells in a row of data.
    pub width: usize,
    /// The serial number of 1 January 1970.
    pub serial_origin: i64,
    /// The zone that a title or a comment gives the times.
    pub zone: Option<Zone>,
}

impl Head {
    pub fn read(table: &mut Table, format: &TableFormat) -> Result<Self> {
        let mut top = Top::default();
        let skip = format.skip_rows.unwrap_or(0) as u64;
        table.scan(&mut |row| Ok(if row.line > skip { top.take(row) } else { ControlFlow::Continue(()) }))?;
        let head = Self::find(top.rows, format).map_err(|error| error.at(table.name()))?;
        let is_late = table.starts_in_1904() == Some(true);
        Ok(Self { serial_origin: if is_late { SERIAL_ORIGINS[1] } else { head.serial_origin }, ..head })
    }

    /// Parts the top rows of a table into header and data.
    pub(super) fn find(mut rows: Vec<OwnedRow>, format: &TableFormat) -> Result<Self> {
        if rows.is_empty() {
            return Err(Error::data("the file is empty"));
        }
        if format.header_rows.is_none() && rows.len() > 1 && numbers_its_columns(rows[0].view()) {
            let line = rows.remove(0).line as usize;
            return Self::find(rows, &format.clone().skip_rows(line));
        }
        let filled = value_columns(&rows);
        let is_data = |row: &OwnedRow| {
            let row = row.view();
            let values = filled.iter().filter(|&&column| cell::is_value(row.cell(column))).count();
            2 * values > filled.len() && cell::is_value(row.cell(filled[0])) && !row.is_comment()
        };
        let Some(first_data) = rows.iter().position(is_data) else {
            let first = quoted(rows[0].view().joined());
            return Err(Error::data(
                message!("found no rows of data (the first row is {first}); if there are some, pass "
                {skip_rows} " or " {delimiter}),
            ));
        };
        let has_name = |row: &&OwnedRow| {
            row.view().cells().any(|cell| Name::of(&String::from_utf8_lossy(cell)).is_some())
        };
        let last_names = rows[..first_data].iter().rfind(has_name).map(|row| row.line);
        let is_below_names = |line: u64| last_names.is_some_and(|names| line > names);
        // Rows whose values are absent or bad may stand between the header and the first full row.
        let is_sparse = |row: &OwnedRow| {
            let row = row.view();
            let is_text = |cell: &[u8]| !cell::is_missing(cell) && !cell::is_value(cell);
            let starts_with_value =
                filled.len() > 1 && cell::is_value(row.cell(filled[0])) && is_below_names(row.line);
            (starts_with_value || !filled.iter().any(|&column| is_text(row.cell(column))))
                && !row.is_comment()
        };
        let start = match format.header_rows {
            Some(count) => count.min(rows.len()),
            None => rows[..first_data].iter().rposition(|row| !is_sparse(row)).map_or(0, |last| last + 1),
        };
        // Whatever follows a lone column's known name is data, however bad.
        let is_name = |row: &OwnedRow| {
            filled.len() == 1 && Name::of(&String::from_utf8_lossy(row.view().cell(filled[0]))).is_some()
        };
        let named = rows[..start].iter().rposition(is_name).filter(|_| format.header_rows.is_none());
        let mut sample = rows.split_off(named.map_or(start, |at| at + 1));
        let ends_at = rows.last().map_or(format.skip_rows.unwrap_or(0) as u64, |row| row.line);
        sample.retain(|row| !row.view().is_comment() && (is_data(row) || is_sparse(row)));
        let mut widths: Vec<usize> = sample.iter().map(|row| row.view().len()).collect();
        widths.sort_unstable();
        let usual = widths.chunk_by(|a, b| a == b).max_by_key(|run| run.len());
        let width =
            usual.ok_or_else(|| Error::data(message!("no data follow the header; check " {header_rows})))?[0];
        let headers = header_rows(&rows, filled.len());
        let is_header = |row: &Row<'_>| {
            headers.iter().any(|names| row.cells().take(row.width()).eq(names.iter().map(String::as_bytes)))
        };
        let others = rows.iter().map(OwnedRow::view).filter(|row| !is_header(row));
        let zone = others.clone().find_map(|row| stated_zone(&String::from_utf8_lossy(&row.joined())));
        let comments = others.take(MOST_COMMENTS).map(|row| tame(row.joined())).collect();
        Ok(Self { headers, comments, sample, ends_at, width, serial_origin: SERIAL_ORIGINS[0], zone })
    }

    /// The name of a column; empty if it has none.
    pub fn name(&self, column: usize) -> &str {
        self.headers.first().and_then(|names| names.get(column)).map_or("", String::as_str)
    }

    /// What every header row says of a column.
    pub fn labels(&self, column: usize) -> impl Iterator<Item = &str> {
        let cells = self.headers.iter().filter_map(move |row| row.get(column));
        cells.map(String::as_str).filter(|label| !label.is_empty())
    }

    /// A column as messages name it.
    pub fn describe(&self, column: usize) -> String {
        match self.name(column) {
            "" => format!("column {}", column + 1),
            name => format!("column {} {}", column + 1, quoted(name)),
        }
    }

    /// The number of columns that have a name or data.
    pub fn columns(&self) -> usize {
        self.headers.iter().map(Vec::len).fold(self.width, usize::max)
    }

    /// The cells of the sample in one column that are not missing.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &[u8]> {
        self.sample.iter().map(move |row| row.view().cell(column)).filter(|cell| !cell::is_missing(cell))
    }

    /// Whether a column has cells, and most of them pass `test`.
    pub fn mostly(&self, column: usize, mut test: impl FnMut(&[u8]) -> bool) -> bool {
        let votes = self.cells(column).take(200).map(|cell| if test(cell) { 1 } else { -1 });
        votes.sum::<i32>() > 0
    }

    /// The numbers among those cells.
    pub fn numbers(&self, column: usize) -> Vec<f64> {
        self.cells(column).filter_map(cell::plain_number).collect()
    }

    /// Whether a column has numbers, and all are whole and within `range`.
    pub fn is_whole(&self, column: usize, range: RangeInclusive<i64>) -> bool {
        let mut numbers = self.cells(column).filter(|text| cell::is_number(text)).peekable();
        numbers.peek().is_some() && numbers.all(|text| cell::whole(text).is_some_and(|n| range.contains(&n)))
    }

    /// The column that the user means by a name, or by a number from 1.
    pub fn select(&self, wanted: &str) -> Result<usize> {
        let lower = wanted.trim().to_lowercase();
        let named = |column: &usize| self.labels(*column).any(|label| label.to_lowercase() == lower);
        let numbered = lower.parse::<usize>().ok().filter(|number| (1..=self.columns()).contains(number));
        numbered.map(|number| number - 1).or_else(|| (0..self.columns()).find(named)).ok_or_else(|| {
            Error::options(format!("there is no column {}; {}", quoted(wanted), self.inventory()))
        })
    }

    /// The columns, for a message.
    pub fn inventory(&self) -> String {
        let entry = |column: usize| {
            let first = self.cells(column).next().map(quoted).unwrap_or_else(|| "empty".to_owned());
            format!("{} {} ({first})", column + 1, tame(self.name(column))).replace("  ", " ")
        };
        format!("the columns are {}", list((0..self.columns()).map(entry), "and"))
    }
}

/// Gathers the first rows of a table that are not blank.
#[derive(Default)]
pub(super) struct Top {
    pub(super) rows: Vec<OwnedRow>,
    bytes: usize,
}

impl Top {
    pub(super) fn take(&mut self, row: Row<'_>) -> ControlFlow<()> {
        if row.width() > 0 {
            self.bytes += row.text.len() + size_of_val(row.cells);
            self.rows.push(row.into());
        }
        let full = self.rows.len() >= limits::HEAD_ROWS || self.bytes >= SAMPLE_BYTES;
        if full { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

/// Whether a row is the header 0, 1, 2, ... that pandas writes for columns without names.
fn numbers_its_columns(row: Row<'_>) -> bool {
    let names = || row.cells().skip(usize::from(row.cell(0).is_empty()));
    let is_long = row.len() >= if row.cell(0).is_empty() { 3 } else { 4 };
    is_long && names().zip(0_usize..).all(|(cell, number)| cell == number.to_string().as_bytes())
}

/// The zone in a comment such as `Timestamps are UTC` or `Time Zone: US/Eastern`.
fn stated_zone(comment: &str) -> Option<Zone> {
    let plain = cell::normalise(comment);
    let is_about_zone =
        ["timezone", "timestamps", "timesare", "timesin", "alltimes"].iter().any(|x| plain.contains(x));
    Zone::named_in(comment).filter(|_| is_about_zone)
}

/// The columns that hold a number or a time in most rows of the table's body.
fn value_columns(rows: &[OwnedRow]) -> Vec<usize> {
    let views = rows.iter().map(OwnedRow::view);
    let data: Vec<Row<'_>> =
        views.filter(|row| !row.is_comment() && row.cells().any(cell::is_value)).collect();
    let body = &data[data.len() / 2..data.len().min(data.len() / 2 + 100)];
    let columns = body.iter().map(|row| row.len()).max().unwrap_or(0);
    let values = |column: usize| body.iter().filter(|row| cell::is_value(row.cell(column))).count();
    (0..columns).filter(|&column| 2 * values(column) > body.len()).collect()
}

/// The rows above the data that label its columns, the one with the most known names first.
fn header_rows(above: &[OwnedRow], least_width: usize) -> Vec<Vec<String>> {
    let texts = |row: &OwnedRow| -> Vec<String> {
        let row = row.view();
        row.cells().take(row.width()).map(|cell| String::from_utf8_lossy(cell).into_owned()).collect()
    };
    let known = |row: &OwnedRow| texts(row).iter().filter(|text| Name::of(text).is_some()).count();
    let is_wide = |row: &OwnedRow| 2 * row.view().width() > least_width;
    // Among equals the lowest row wins, and a comment must earn its place with a known name.
    let candidates = (0..above.len()).rev().take(50).rev().filter(|&at| is_wide(&above[at]));
    let named =
        candidates.filter(|&at| !above[at].view().is_comment() || known(&above[at]) >= least_width.min(2));
    let Some(best) = named.max_by_key(|&at| known(&above[at])) else { return Vec::new() };
    let is_part = |at: &usize| {
        let row = above[*at].view();
        (!row.is_comment() || above[best].view().is_comment())
            && row.len() == above[best].view().len()
            && row.len() > 1
    };
    let below = (best + 1..above.len()).filter(is_part);
    let over = best.checked_sub(1).filter(|at| is_part(at) && above[*at].view().width() > 2);
    [best].into_iter().chain(below).chain(over).take(MOST_HEADER_ROWS).map(|at| texts(&above[at])).collect()
}
