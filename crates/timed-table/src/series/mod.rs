//! Series files: values that are already measured.

mod across;
mod clock;
mod column_names;
mod error_bars;
mod layout;
mod many;
mod marks;
mod observations;
mod place;
mod repairs;
mod rows;
mod sentinels;
mod spacing;
mod stamps;
mod stations;
mod steps;
mod timeline;
mod zones;

pub use clock::Clock;
pub use column_names::ColumnNames;
pub use many::Piece;
pub use observations::Observations;
pub use steps::Series;

use crate::cell::DateOrder;
use crate::error::Result;
use crate::source::Source;
use crate::table::TableFormat;
use crate::zone::Zone;

/// Reads series files: tables with a `value` or `rv` column, or a lone column of numbers.
///
/// It works out the container, encoding, delimiter and decimal mark. An empty cell, a
/// word such as `NA`, and a blank line between the values of a one-column file are missing values.
///
/// [`read_observations`](Self::read_observations) also places the values by their dates, and reads error bars and
/// regressors. The options from [`time_column`](Self::time_column) on apply to it alone.
///
/// ```
/// use timed_table::{SeriesReader, Source};
///
/// let file = Source::from_bytes("example", "slot;rv\n2;1,5\n3;2,5\n2;4\n");
/// let series = SeriesReader::new().read(file)?;
/// assert_eq!((series.period, series.leading), (Some(3), 1));
/// assert_eq!(format!("{:?}", series.values), "[NaN, 1.5, 2.5, NaN, 4.0]");
/// # Ok::<(), timed_table::Error>(())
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
    /// The columns by which the rows were cut from a longer table.
    key_columns: Vec<usize>,
    missing: Vec<String>,
    keeps_numbers: bool,
    bands: Option<String>,
    like: Option<ColumnNames>,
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

    /// Further marks of a missing value, such as `-99999` or `M`. A number matches however it is written.
    pub fn missing(self, marks: &[String]) -> Self {
        Self { missing: marks.to_vec(), ..self }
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

    /// Keeps the rows of every key of this column in one series, and gives each row's key in [`Observations::bands`].
    pub fn bands(self, name_or_number: impl Into<String>) -> Self {
        Self { bands: Some(name_or_number.into()), ..self }
    }

    /// Places the values on a fitted model's clock, with its origin, unit and zone.
    pub fn clock(self, clock: Clock) -> Self {
        Self { clock: Some(clock), ..self }
    }

    /// Reads the columns that an earlier file's [`names`](Observations::names) give, unless an option says otherwise, and warns
    /// of those that are absent.
    pub fn like(self, names: ColumnNames) -> Self {
        Self { like: Some(names), ..self }
    }

    /// Takes times such as 202352 and 2024.208 as the numbers that they are, and not as weeks or months.
    pub fn keep_numbers(self) -> Self {
        Self { keeps_numbers: true, ..self }
    }

    /// Takes the rows as consecutive steps. They are still sorted by their times, if those can be read.
    pub fn ignore_times(self, yes: bool) -> Self {
        Self { ignore_times: yes, ..self }
    }

    /// Reads values with their times, error bars and regressors.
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
        steps::series(&source, self).map_err(|error| error.at(source.name()))
    }

    #[doc(hidden)]
    pub fn table_format(&self) -> &TableFormat {
        &self.table
    }

    /// Reads a table of days by slots with these `further` columns, unless the rows lack dates, or slots that they need.
    #[doc(hidden)]
    pub fn read_days(&self, source: &Source, further: &[&'static str]) -> Result<Option<steps::Days>> {
        steps::days(source, self, further)
    }
}
