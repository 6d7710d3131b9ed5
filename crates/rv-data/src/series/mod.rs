//! Series files: values that are already measured.

mod clock;
mod columns;
mod error_bars;
mod layout;
mod names;
mod observations;
mod place;
mod sentinels;
mod spacing;
mod stamps;
mod stations;
mod time_columns;
mod timeline;
mod zones;

pub use clock::Clock;
use sslcarma_advice::Warning;

use crate::{DateOrder, Error, RealizedSeries, Result, Source, TableFormat, Zone};
use columns::Rows;
pub use observations::Observations;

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
/// [`read_observations`](Self::read_observations) also places the values by their dates, and reads error bars and
/// regressors. The options from [`time_column`](Self::time_column) on apply to it alone.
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
    time_column: Option<String>,
    tz: Option<Zone>,
    origin: Option<String>,
    errors: Option<String>,
    regressors: Vec<String>,
    station: Option<String>,
    clock: Option<Clock>,
    ignore_times: bool,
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

    /// Takes the times from the column with this name, or this number counted from 1.
    pub fn time_column(self, name_or_number: impl Into<String>) -> Self {
        Self { time_column: Some(name_or_number.into()), ..self }
    }

    /// The zone on whose wall clock the values are placed. Stamps without an offset are taken as this zone's.
    pub fn tz(self, zone: Zone) -> Self {
        Self { tz: Some(zone), ..self }
    }

    /// The stamp that has time 1, or the number that is subtracted from numeric times.
    pub fn origin(self, stamp_or_number: impl Into<String>) -> Self {
        Self { origin: Some(stamp_or_number.into()), ..self }
    }

    /// Takes each value's standard deviation from the column with this name or number, or from `none`.
    pub fn errors(self, name_or_none: impl Into<String>) -> Self {
        Self { errors: Some(name_or_none.into()), ..self }
    }

    /// Also reads the columns with these names or numbers.
    pub fn regressors(self, names: &[String]) -> Self {
        Self { regressors: names.to_vec(), ..self }
    }

    /// Keeps the rows of one station: `JFK`, or `origin=JFK` to name the column, or `site=7,depth=10` for several
    /// columns. Case does not matter. `all` keeps every row.
    pub fn station(self, value: impl Into<String>) -> Self {
        Self { station: Some(value.into()), ..self }
    }

    /// Places the values on a fitted model's clock, with its origin, unit and zone.
    pub fn clock(self, clock: Clock) -> Self {
        Self { clock: Some(clock), ..self }
    }

    /// Takes the rows as consecutive steps. They are still sorted by their times, if those can be read.
    pub fn ignore_times(self, yes: bool) -> Self {
        Self { ignore_times: yes, ..self }
    }

    /// Reads values with their times, error bars and regressors.
    ///
    /// ```
    /// use rv_data::{SeriesReader, Source};
    ///
    /// let file = Source::from_bytes("flow.csv", "date,flow\n2024-02-27,3.5\n2024-02-28,3.1\n2024-03-01,2.9\n");
    /// let found = SeriesReader::new().read_observations(file)?;
    /// assert_eq!(found.times.unwrap(), [1.0, 2.0, 4.0]);
    /// assert_eq!(found.clock.unwrap().stamp(5.0), "2024-03-02");
    /// # Ok::<(), rv_data::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the file cannot be read; if it leaves open the column of values, the station or the order of day and
    /// month; if a value, time or error bar is malformed; if its times do not suit the origin or the clock.
    pub fn read_observations(&self, source: impl Into<Source>) -> Result<Observations> {
        let source = source.into();
        observations::read(&source, self).map_err(|error| error.at(source.name()))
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

    /// Reads a file with the columns `date,slot,rv`, and `start,end` and the
    /// [further columns](RealizedSeries::COLUMNS) if it has them. Its
    /// rows may come in any order, and a slot that has no row is missing. A file with one row for each date needs
    /// no `slot`.
    ///
    /// # Errors
    ///
    /// As [`read`](Self::read), and if there is no column of dates, or a date has several rows and no slots.
    pub fn read_realized(&self, source: impl Into<Source>) -> Result<RealizedSeries> {
        let source = source.into();
        let placed = |rows: Rows| match place::with_slots(rows).filter(|rows| rows.stamps.is_some()) {
            Some(rows) => place::realized(&rows, self.period),
            None => Err(Error::data(
                "expected the columns date, slot and rv, or date and rv with one row a day; `sslcarma rv` makes such a file from prices",
            )),
        };
        Rows::read(&source, self, true).and_then(placed).map_err(|error| error.at(source.name()))
    }
}
