//! Results as rows, for a CSV file, a terminal or a data frame.

use std::fmt::{self, Display, Formatter};
use std::io::{self, Write};

use serde::Serialize;
use sslcarma_advice::words::{csv_cell, tame};

use crate::filter::Stamp;

/// Named columns of text and numbers. It prints aligned, and serialises as `columns` and `rows`.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
pub struct Table {
    pub(crate) columns: Vec<String>,
    pub(crate) rows: Vec<Vec<Cell>>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Cell {
    Empty,
    Count(usize),
    Number(f64),
    Text(String),
}

impl From<Option<f64>> for Cell {
    fn from(number: Option<f64>) -> Self {
        number.map_or(Self::Empty, Self::Number)
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<&Stamp> for Cell {
    fn from(stamp: &Stamp) -> Self {
        match *stamp {
            Stamp::Date(ref date) => Self::Text(date.clone()),
            Stamp::Number(time) if time as usize as f64 == time => Self::Count(time as usize),
            Stamp::Number(time) => Self::Number(time),
        }
    }
}

impl Table {
    /// Writes it as CSV. Each number reads back exactly, and no text can act as a formula in a spreadsheet.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_csv(&self, mut out: impl Write) -> io::Result<()> {
        writeln!(out, "{}", self.columns.iter().map(|name| csv_cell(name)).collect::<Vec<_>>().join(","))?;
        let text = |cell: &Cell| match cell {
            Cell::Empty => String::new(),
            Cell::Count(count) => count.to_string(),
            Cell::Number(number) => format!("{number:?}"),
            Cell::Text(text) => csv_cell(text),
        };
        self.rows
            .iter()
            .try_for_each(|row| writeln!(out, "{}", row.iter().map(text).collect::<Vec<_>>().join(",")))
    }
}

impl Display for Table {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let text = |cell: &Cell| match *cell {
            Cell::Empty => String::new(),
            Cell::Count(count) => count.to_string(),
            Cell::Number(x) if x == 0.0 || (0.01..1e10).contains(&x.abs()) => format!("{x:.4}"),
            Cell::Number(x) => format!("{x:.4e}"),
            Cell::Text(ref text) if text.contains(char::is_control) => tame(text),
            Cell::Text(ref text) => text.clone(),
        };
        let mut lines: Vec<Vec<String>> = vec![self.columns.iter().map(tame).collect()];
        lines.extend(self.rows.iter().map(|row| row.iter().map(text).collect()));
        let layout = |column: usize| {
            let width = lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0);
            (width.min(u16::MAX.into()), self.rows.iter().any(|row| matches!(row[column], Cell::Text(_))))
        };
        let layouts: Vec<(usize, bool)> = (0..self.columns.len()).map(layout).collect();
        let padded = |(cell, &(width, is_text)): (&String, &(usize, bool))| {
            if is_text { format!("{cell:<width$}") } else { format!("{cell:>width$}") }
        };
        let line =
            |cells: &Vec<String>| cells.iter().zip(&layouts).map(padded).collect::<Vec<_>>().join("  ");
        lines.iter().try_for_each(|cells| writeln!(f, "{}", line(cells).trim_end()))
    }
}
