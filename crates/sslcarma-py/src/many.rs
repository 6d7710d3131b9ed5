//! Evaluating forecasts, and fitting or evaluating many series.

use std::fmt::Display;

use dated_fit::{ByKey, Evaluation, FitSummary, Outcome, Row, SeriesSet};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};
use serde::Serialize;
use serde::de::DeserializeOwned;
use timed_table::{Piece, SeriesReader, Source};

use crate::convert::{Object, Settings, Values, plain, restore, shown};
use crate::error::{Result, as_keyword, worded};
use crate::fit::{request, tables};
use crate::observations::{Columns, Given, observation_reader, placement};
use crate::{job, series};

/// A key, and its rows as bytes that any process can read.
type Packed = (String, Vec<u8>);

/// What came of one series, as [`gather_keys`] takes it.
#[pyfunction]
pub(crate) fn evaluate<'py>(
    py: Python<'py>,
    values: Given<'py>,
    times: Option<Values<'py>>,
    settings: Settings<'py>,
) -> Result<Object<'py>> {
    let columns = Columns::new(values, times, &settings)?;
    let (request, series) = (request(&settings, columns.placement)?, columns.series()?);
    let scored = job::borrowing(py, settings.get("threads")?, |stop| {
        Ok(stop.job(|job| series.evaluate(&request, job))?)
    })?;
    plain(py, &ByKey::single(scored, columns.doubts()).outcomes)
}

/// The name of the keys, and each key's rows.
#[pyfunction]
pub(crate) fn split_keys(
    py: Python<'_>,
    tables: Vec<series::Table<'_>>,
    by: String,
    reading: Settings<'_>,
) -> Result<(String, Vec<Packed>)> {
    let reader = observation_reader(SeriesReader::new(), &reading)?;
    let sources: Vec<Source> = tables.into_iter().map(Into::into).collect();
    job::owning(py, Some(1), move |_| {
        let (by, pieces) = reader.split(sources, &by)?;
        Ok((by, pieces.into_iter().map(|(key, piece)| (key, piece.packed())).collect()))
    })
}

/// A whole table as the rows of one key.
#[pyfunction]
pub(crate) fn pack_key(table: series::Table<'_>) -> Vec<u8> {
    Piece::from(Source::from(table)).packed()
}

/// What came of each of these keys.
#[pyfunction]
pub(crate) fn run_keys<'py>(
    py: Python<'py>,
    pieces: Vec<(String, Bound<'py, PyBytes>)>,
    reading: Settings<'py>,
    settings: Settings<'py>,
    evaluates: bool,
) -> Result<Object<'py>> {
    let request = request(&settings, placement(&reading, false)?)?;
    let unpacked = |(key, bytes): (String, Bound<'_, PyBytes>)| Ok((key, Piece::unpacked(bytes.as_bytes())?));
    let pieces = pieces.into_iter().map(unpacked).collect::<Result<Vec<_>>>()?;
    let set = SeriesSet::of_pieces(observation_reader(SeriesReader::new(), &reading)?, "", pieces)
        .spelling(as_keyword);
    let threads = settings.get("threads")?;
    match evaluates {
        true => plain(
            py,
            &job::owning(py, threads, move |stop| Ok(stop.job(|job| set.evaluate(&request, job))?))?.outcomes,
        ),
        false => plain(
            py,
            &job::owning(py, threads, move |stop| Ok(stop.job(|job| set.fit(&request, job))?))?.outcomes,
        ),
    }
}

/// The `outcomes` as one result: its summary, its tables, their CSV and what is to be said of the keys.
#[pyfunction]
pub(crate) fn gather_keys<'py>(
    by: Option<String>,
    outcomes: &Object<'py>,
    evaluates: bool,
) -> Result<Bound<'py, PyDict>> {
    fn gathered<'py, T: Row + DeserializeOwned>(
        by: Option<String>,
        outcomes: &Object<'py>,
    ) -> Result<(ByKey<T>, Bound<'py, PyDict>)>
    where
        ByKey<T>: Serialize + Display,
    {
        let (py, all) = (outcomes.py(), ByKey::new(by, restore::<Vec<Outcome<T>>>(outcomes)?));
        all.check()?;
        let parts = tables(py, &all)?;
        parts.set_item("shown", shown(py, &all)?)?;
        parts.set_item("notes", all.notes())?;
        parts.set_item("problems", all.problems())?;
        Ok((all, parts))
    }
    if !evaluates {
        return Ok(gathered::<FitSummary>(by, outcomes)?.1);
    }
    let (all, parts) = gathered::<Evaluation>(by, outcomes)?;
    if let Some((_, only)) = all.results().next().filter(|_| all.by.is_none()) {
        parts.set_item("shown", shown(outcomes.py(), only)?)?;
        parts.set_item("notes", worded(only.notes()))?;
    }
    Ok(parts)
}
