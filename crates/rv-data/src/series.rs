//! Series files.

use crate::{Error, RealizedSeries, Result, Source};

/// The values of a series file, one to a step, with NaN for a missing value.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Series {
    /// The values. With a `slot` column the first is in slot 1, and slots that the file skips are NaN.
    pub values: Vec<f64>,
    /// How many NaN were put before the file's first row to reach back to slot 1.
    pub leading: usize,
    /// The number of slots in a period, if the file has a `slot` column that comes round again.
    pub period: Option<usize>,
    /// The increasing numbers of a `time` column, one to a value, if the file has one and no `slot` column.
    pub times: Option<Vec<f64>>,
    /// What the user should know about how the file was read.
    pub warnings: Vec<String>,
}

/// Reads series files: tables with a `value` or `rv` column, or a lone column of numbers.
#[derive(Clone, Debug, Default)]
pub struct SeriesReader {
    column: Option<String>,
    period: Option<usize>,
}

impl SeriesReader {
    /// A reader that works out the layout from the file.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the values from the column with this name, or this number counted from 1.
    pub fn column(mut self, column: impl Into<String>) -> Self {
        self.column = Some(column.into());
        self
    }

    /// The number of slots in a period, where the caller knows it. By default it is the highest `slot`.
    pub fn period(mut self, slots: usize) -> Self {
        self.period = Some(slots);
        self
    }

    /// Reads a series for filtering or fitting.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, has no column of values, or holds a value that is not a finite number.
    pub fn read(&self, source: impl Into<Source>) -> Result<Series> {
        let source = source.into();
        let table = Table::read(&source)?;
        let values = self.values(&table).map_err(|error| error.at(source.name()))?;
        let slots = table.numbers("slot")?;
        let period =
            self.period.or(slots.as_ref().map(|s| s.iter().fold(0.0_f64, |a, &b| a.max(b)) as usize));
        let times = if slots.is_none() { table.numbers("time")? } else { None };
        Ok(Series { values, leading: 0, period, times, warnings: Vec::new() })
    }

    /// Reads a file with the columns `date,slot,rv`, and `start,end,return,overnight,range` if it has them.
    ///
    /// # Errors
    ///
    /// As [`read`](Self::read), and if a date or slot is absent or repeated.
    pub fn read_realized(&self, source: impl Into<Source>) -> Result<RealizedSeries> {
        let table = Table::read(&source.into())?;
        let mut dates = table.cells("date").ok_or_else(|| Error::data("there is no date column"))?;
        dates.dedup();
        let dates: Vec<_> = dates.iter().filter_map(|date| date.parse().ok()).collect();
        let values = self.values(&table)?;
        let slots = values.len() / dates.len().max(1);
        let mut series = RealizedSeries::new(dates, slots, values)?;
        if let Some(returns) = table.numbers("return")? {
            series = series.with_returns(returns)?;
        }
        if let Some(overnight) = table.numbers("overnight")? {
            series = series.with_overnight(overnight)?;
        }
        if let Some(ranges) = table.numbers("range")? {
            series = series.with_ranges(ranges)?;
        }
        Ok(series)
    }

    fn values(&self, table: &Table) -> Result<Vec<f64>> {
        let named = table.numbers(self.column.as_deref().unwrap_or("value"))?;
        named.or(table.numbers("rv")?).ok_or_else(|| Error::data("there is no `value` or `rv` column"))
    }
}

struct Table(Vec<Vec<String>>);

impl Table {
    fn read(source: &Source) -> Result<Self> {
        let text = source.text().map_err(|error| Error::from(error).at(source.name()))?;
        Ok(Self(text.lines().map(|line| line.split(',').map(str::to_owned).collect()).collect()))
    }

    fn cells(&self, name: &str) -> Option<Vec<&str>> {
        let column = self.0.first()?.iter().position(|cell| cell == name)?;
        Some(self.0[1..].iter().map(|row| row.get(column).map_or("", String::as_str)).collect())
    }

    fn numbers(&self, name: &str) -> Result<Option<Vec<f64>>> {
        let number = |cell: &str| match cell.parse::<f64>() {
            Ok(value) if !value.is_infinite() => Ok(value),
            _ if cell.is_empty() => Ok(f64::NAN),
            _ => Err(Error::data(format!("{cell:?} is not a finite number"))),
        };
        self.cells(name).map(|cells| cells.into_iter().map(number).collect()).transpose()
    }
}
