//! Realized series, which Python holds as arrays.

use std::path::PathBuf;

use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};
use rv_data::{Events, ExchangeCalendar, RealizedSeries, SlotTime, Source, TableFormat};
use timed_table::SeriesReader;

use crate::convert::{Object, Settings, Values, With, plain, restore};
use crate::error::{Error, Result, as_keyword};
use crate::job;

/// One symbol's rows of a larger table.
#[pyclass(frozen, module = "sslcarma._native")]
pub(crate) struct Part(pub(crate) Source);

/// A table in memory, or a file.
#[derive(FromPyObject)]
pub(crate) enum Table<'py> {
    Text(Bound<'py, PyBytes>),
    File(PathBuf),
    Part(Bound<'py, Part>),
}

impl From<Table<'_>> for Source {
    fn from(table: Table<'_>) -> Self {
        match table {
            Table::Text(bytes) => Self::from_bytes("the frame", bytes.as_bytes()),
            Table::File(path) => path.into(),
            Table::Part(part) => part.get().0.clone(),
        }
    }
}

pub(crate) fn to_parts<'py>(py: Python<'py>, series: &RealizedSeries) -> Result<Bound<'py, PyDict>> {
    let parts = PyDict::new(py);
    parts.set_item("dates", series.dates().iter().map(ToString::to_string).collect::<Vec<_>>())?;
    parts.set_item("slots", series.slots())?;
    let times = series.slot_times().map(|times| times.iter().map(|time| time.seconds()).collect::<Vec<_>>());
    parts.set_item("times", times)?;
    parts.set_item("calendar", plain(py, &series.calendar())?)?;
    parts.set_item("rv", PyArray1::from_slice(py, series.values()))?;
    for &name in RealizedSeries::COLUMNS {
        parts.set_item(name, series.column(name).map(|column| PyArray1::from_slice(py, column)))?;
    }
    Ok(parts)
}

pub(crate) fn from_parts(parts: &Settings<'_>) -> Result<RealizedSeries> {
    let values = parts.require::<Values<'_>>("rv")?.as_slice()?.to_vec();
    let mut series = RealizedSeries::new(dates(parts, "dates")?, parts.require("slots")?, values)?;
    if let Some(times) = parts.get::<Vec<(i32, i32)>>("times")? {
        let times = times.into_iter().map(|(start, end)| SlotTime::from_seconds(start, end));
        series = series.with_slot_times(times.collect::<Result<_, _>>()?)?;
    }
    for &name in RealizedSeries::COLUMNS {
        if let Some(column) = parts.get::<Values<'_>>(name)? {
            series = series.with_column(name, column.as_slice()?.to_vec())?;
        }
    }
    let calendar = parts.get::<Object<'_>>("calendar")?.as_ref().map(restore).transpose()?;
    Ok(series.with_calendar(calendar.unwrap_or_default()))
}

pub(crate) fn calendar(settings: &Settings<'_>) -> Result<Option<ExchangeCalendar>> {
    Ok(ExchangeCalendar::of(settings.parse("market")?, settings.get::<Table<'_>>("calendar")?)?)
}

pub(crate) fn events(settings: &Settings<'_>) -> Result<Option<Events>> {
    let zone = settings.parse("tz")?.or(settings.parse("market")?.map(rv_data::Market::zone));
    Ok(settings.get::<Table<'_>>("events")?.map(|table| Events::read_in(table, zone.as_ref())).transpose()?)
}

/// The series within the calendar of the settings, and the warnings that gives.
#[pyfunction]
pub(crate) fn series_within<'py>(
    py: Python<'py>,
    parts: Settings<'py>,
    settings: Settings<'py>,
) -> Result<(Bound<'py, PyDict>, Vec<String>)> {
    let (series, account) = from_parts(&parts)?.within(&calendar(&settings)?.unwrap_or_default());
    let warnings =
        account.iter().filter(|entry| !entry.code.is_note()).map(|entry| entry.message.spelled(as_keyword));
    Ok((to_parts(py, &series)?, warnings.collect()))
}

pub(crate) fn dates(settings: &Settings<'_>, name: &str) -> Result<Vec<jiff::civil::Date>> {
    let parse =
        |text: &String| text.parse().map_err(|_| Error::value(format!("{name}: {text} is not a date")));
    settings.get::<Vec<String>>(name)?.unwrap_or_default().iter().map(parse).collect()
}

pub(crate) fn table_format(settings: &Settings<'_>) -> Result<TableFormat> {
    Ok(TableFormat::new()
        .delimiter(settings.parse::<rv_data::Delimiter>("delimiter")?)
        .decimal(settings.parse::<rv_data::Decimal>("decimal")?)
        .encoding(settings.parse::<rv_data::Encoding>("encoding")?)
        .sheet(settings.parse::<String>("sheet")?)
        .skip_rows(settings.get::<usize>("skip_rows")?)
        .header_rows(settings.get::<usize>("header_rows")?))
}

pub(crate) fn reader(base: SeriesReader, settings: &Settings<'_>) -> Result<SeriesReader> {
    Ok(base
        .table(table_format(settings)?)
        .date_order(settings.parse::<rv_data::DateOrder>("date_order")?)
        .with(settings.get::<Vec<String>>("missing")?.as_deref(), SeriesReader::missing)
        .with(settings.parse::<String>("column")?, SeriesReader::column)
        .with(settings.get("period")?, SeriesReader::period))
}

#[pyfunction]
pub(crate) fn read_realized<'py>(
    py: Python<'py>,
    table: Table<'py>,
    settings: Settings<'py>,
) -> Result<(Bound<'py, PyDict>, Vec<String>)> {
    let reader = rv_data::SeriesReader::from(reader(SeriesReader::new(), &settings)?);
    let source = Source::from(table);
    let (series, warnings) =
        job::owning(py, Some(1), move |_| Ok(reader.read_realized_with_warnings(source)?))?;
    Ok((to_parts(py, &series)?, warnings.iter().map(|warning| warning.message.spelled(as_keyword)).collect()))
}

/// The values from slot 1, how many of them come before the first row, the period, and warnings.
type Placed<'py> = (Bound<'py, PyArray1<f64>>, usize, Option<usize>, Vec<String>);

#[pyfunction]
pub(crate) fn read_values<'py>(
    py: Python<'py>,
    table: Table<'py>,
    settings: Settings<'py>,
) -> Result<Placed<'py>> {
    let (reader, source) = (reader(SeriesReader::new(), &settings)?, Source::from(table));
    let series = job::owning(py, Some(1), move |_| Ok(reader.read(source)?))?;
    let warnings = series.typed_warnings.iter().map(|warning| warning.message.spelled(as_keyword)).collect();
    Ok((series.values.into_pyarray(py), series.leading, series.period, warnings))
}

#[pyfunction]
pub(crate) fn series_csv(py: Python<'_>, parts: Settings<'_>) -> Result<Vec<u8>> {
    let (series, mut text) = (from_parts(&parts)?, Vec::new());
    py.detach(|| series.write_csv(&mut text))?;
    Ok(text)
}
