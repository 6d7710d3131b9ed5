//! Series files: values that are already on a grid.

mod columns;
mod place;

use columns::Rows;

use crate::{DateOrder, Error, RealizedSeries, Result, Source, TableFormat, Warning};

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

/// Reads series files: tables with a `value` or `rv` column, or a lone column of numbers.
///
/// It takes the same containers, encodings, delimiters and decimal marks as the price reader. An empty cell, a
/// word such as `NA`, and a blank line between the values of a one-column file are missing values.
///
/// ```
/// use rv_data::{SeriesReader, Source};
///
/// let file = Source::from_bytes("example", "slot;rv\n2;1,5\n3;2,5\n2;4\n");
/// let series = SeriesReader::new().read(file)?;
/// assert_eq!((series.period, series.leading), (Some(3), 1));
/// assert_eq!(format!("{:?}", series.values), "[NaN, 1.5, 2.5, NaN, 4.0]");
/// # Ok::<(), rv_data::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct SeriesReader {
    table: TableFormat,
    column: Option<String>,
    period: Option<usize>,
    date_order: Option<DateOrder>,
}

impl SeriesReader {
    /// A reader that works out the layout from the file.
    pub fn new() -> Self {
        Self::default()
    }

    /// The delimiter, decimal mark, encoding, sheet and header.
    pub fn table(self, table: TableFormat) -> Self {
        Self { table, ..self }
    }

    /// Takes the values from the column with this name, or this number counted from 1.
    pub fn column(self, column: impl Into<String>) -> Self {
        Self { column: Some(column.into()), ..self }
    }

    /// The number of slots in a period, where the caller knows it. By default it is the highest `slot`.
    pub fn period(self, slots: usize) -> Self {
        Self { period: Some(slots), ..self }
    }

    /// The order of day, month and year in dates that do not show it.
    pub fn date_order(self, order: impl Into<Option<DateOrder>>) -> Self {
        Self { date_order: order.into(), ..self }
    }

    /// Reads a series for filtering or fitting. Rows with dates are put in time order.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, has no column of values, or holds a value that is not a finite number; if a
    /// `slot` is repeated or lies beyond the period; if a `time` does not increase.
    pub fn read(&self, source: impl Into<Source>) -> Result<Series> {
        let source = source.into();
        Rows::read(&source, self, false)
            .and_then(|rows| place::series(rows, self.period))
            .map_err(|error| error.at(source.name()))
    }

    /// Reads a file with the columns `date,slot,rv`, and `start,end,return,overnight,range` if it has them. Its
    /// rows may come in any order, and a slot that has no row is missing.
    ///
    /// # Errors
    ///
    /// As [`read`](Self::read), and if there is no column of dates or of slots.
    pub fn read_realized(&self, source: impl Into<Source>) -> Result<RealizedSeries> {
        let source = source.into();
        let placed = |rows: Rows| match rows.slots.is_some() && rows.stamps.is_some() {
            true => place::realized(&rows, self.period),
            false => Err(Error::data(
                "expected the columns date, slot and rv; `sslcarma rv` makes such a file from prices",
            )),
        };
        Rows::read(&source, self, true).and_then(placed).map_err(|error| error.at(source.name()))
    }
}
