//! Series files, and among them those that hold a realized measure.

use sslcarma_advice::Warning;
use timed_table::time::DAY_SECONDS;
use timed_table::{Clock, DateOrder, Error, Observations, Result, Series, Source, TableFormat, Zone};

use crate::realized::RealizedSeries;
use crate::trading::SlotTime;

/// A [`timed_table::SeriesReader`] that also reads a [`RealizedSeries`].
#[derive(Clone, Debug, Default)]
pub struct SeriesReader(pub(crate) timed_table::SeriesReader);

impl From<timed_table::SeriesReader> for SeriesReader {
    fn from(reader: timed_table::SeriesReader) -> Self {
        Self(reader)
    }
}

macro_rules! options {
    ($($name:ident: $type:ty,)+) => {$(
        #[doc = concat!("See [`timed_table::SeriesReader::", stringify!($name), "`].")]
        pub fn $name(self, value: $type) -> Self {
            Self(self.0.$name(value))
        }
    )+};
}

impl SeriesReader {
    /// A reader that works out the layout from the file.
    pub fn new() -> Self {
        Self::default()
    }

    options! {
        table: TableFormat,
        column: impl Into<String>,
        period: usize,
        date_order: impl Into<Option<DateOrder>>,
        missing: &[String],
        time_column: impl Into<String>,
        tz: Zone,
        origin: impl Into<String>,
        errors: impl Into<String>,
        regressors: &[String],
        station: impl Into<String>,
        clock: Clock,
        ignore_times: bool,
    }

    /// See [`timed_table::SeriesReader::read_observations`].
    pub fn read_observations(&self, source: impl Into<Source>) -> Result<Observations> {
        self.0.read_observations(source)
    }

    /// See [`timed_table::SeriesReader::read`].
    pub fn read(&self, source: impl Into<Source>) -> Result<Series> {
        self.0.read(source)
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
        Ok(self.read_realized_with_warnings(source)?.0)
    }

    /// [`read_realized`](Self::read_realized), with what the user should know about how the file was read.
    ///
    /// # Errors
    ///
    /// As `read_realized`.
    pub fn read_realized_with_warnings(
        &self,
        source: impl Into<Source>,
    ) -> Result<(RealizedSeries, Vec<Warning>)> {
        let source = source.into();
        self.realized(&source).map_err(|error| error.at(source.name()))
    }

    fn realized(&self, source: &Source) -> Result<(RealizedSeries, Vec<Warning>)> {
        let days = self.0.read_days(source, RealizedSeries::COLUMNS)?.ok_or_else(|| Error::data(
            "expected the columns date, slot and rv, or date and rv with one row a day; `sslcarma rv` makes such a file from prices",
        ))?;
        let mut series = RealizedSeries::new(days.dates, days.slots, days.values)?;
        if let Some(times) = slot_times(&days.edges).filter(|times| times.len() == days.slots) {
            series = series.with_slot_times(times)?;
        }
        for (name, column) in days.columns {
            series = series.with_column(name, column)?;
        }
        Ok((series, days.warnings))
    }
}

/// The slots' times, counted back from the last, which ends on the trading date.
fn slot_times(edges: &[(i32, i32)]) -> Option<Vec<SlotTime>> {
    let mut latest = DAY_SECONDS;
    let back = edges.iter().rev().map(|&(start, end)| {
        let length = (end - start - 1).rem_euclid(DAY_SECONDS) + 1;
        let end = latest - (latest - end).rem_euclid(DAY_SECONDS);
        latest = end - length;
        SlotTime::from_seconds(latest, end).ok()
    });
    let mut times = back.collect::<Option<Vec<_>>>()?;
    times.reverse();
    Some(times)
}
