//! What is fitted or filtered: arrays in place, or a table that the series reader has read.

use dated_fit::Series;
use ls_estimation::{Placement, Sample};
use numpy::PyArray1;
use pyo3::prelude::*;
use timed_table::SeriesReader;

use crate::convert::{Object, Settings, Values, With, restore, slice};
use crate::error::{Result, as_keyword};
use crate::job;
use crate::series::{Table, reader};

#[pyclass(frozen, module = "sslcarma._native")]
pub(crate) struct Observations(rv_data::Observations);

#[pymethods]
impl Observations {
    /// With the contents of a model file, the rows are placed on its clock.
    #[new]
    fn new(
        py: Python<'_>,
        table: Table<'_>,
        settings: Settings<'_>,
        model: Option<Object<'_>>,
    ) -> Result<Self> {
        let model = model.as_ref().map(restore).transpose()?;
        let base = model.as_ref().map_or(Ok(SeriesReader::new()), Series::reader_for)?;
        let reader = observation_reader(base, &settings)?;
        let source = rv_data::Source::from(table);
        Ok(Self(job::owning(py, Some(1), move |_| Ok(reader.read_observations(source)?))?))
    }

    /// The line of each row from the first, or 0 for a slot that has no row.
    fn lines<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<u64>> {
        PyArray1::from_slice(py, &self.0.lines[self.0.leading..])
    }

    /// Each message, and whether it only says what was inferred.
    fn messages(&self) -> Vec<(String, bool)> {
        self.0
            .warnings
            .iter()
            .map(|warning| (warning.message.spelled(as_keyword), warning.code.is_note()))
            .collect()
    }
}

/// The `base`, with the options that say how to read a series.
pub(crate) fn observation_reader(base: SeriesReader, settings: &Settings<'_>) -> Result<SeriesReader> {
    Ok(reader(base, settings)?
        .ignore_times(settings.flag("regular")?)
        .with(settings.flag("irregular")?.then_some(()), |reader, ()| reader.keep_numbers())
        .with(settings.parse::<String>("bands")?, SeriesReader::bands)
        .with(settings.parse::<String>("time_column")?, SeriesReader::time_column)
        .with(settings.parse("tz")?, SeriesReader::tz)
        .with(settings.parse::<String>("origin")?, SeriesReader::origin)
        .with(settings.parse::<String>("errors")?, SeriesReader::errors)
        .with(settings.get::<Vec<String>>("regressors")?.as_deref(), SeriesReader::regressors)
        .with(settings.parse::<String>("station")?, SeriesReader::station))
}

pub(crate) fn placement(settings: &Settings<'_>, has_times: bool) -> Result<Placement> {
    Ok(match (settings.flag("regular")?, settings.flag("irregular")? || has_times) {
        (true, _) => Placement::Regular,
        (_, true) => Placement::Irregular,
        _ => Placement::Auto,
    })
}

#[derive(FromPyObject)]
pub(crate) enum Given<'py> {
    Read(Bound<'py, Observations>),
    Array(Values<'py>),
}

/// The values, and the arrays that go with an array of them.
pub(crate) struct Columns<'py> {
    given: Given<'py>,
    times: Option<Values<'py>>,
    errors: Option<Values<'py>>,
    regressors: Vec<(String, Values<'py>)>,
    period: Option<usize>,
    pub(crate) placement: Placement,
}

impl<'py> Columns<'py> {
    pub(crate) fn new(
        given: Given<'py>,
        times: Option<Values<'py>>,
        settings: &Settings<'py>,
    ) -> Result<Self> {
        let placement = placement(settings, times.is_some())?;
        let regressors = settings.get("regressor_arrays")?.unwrap_or_default();
        Ok(Self {
            given,
            times,
            errors: settings.get("error_array")?,
            regressors,
            period: settings.get("stated_period")?,
            placement,
        })
    }

    pub(crate) fn series(&self) -> Result<Series<'_>> {
        Ok(match &self.given {
            Given::Read(read) => read.get().0.clone().into(),
            Given::Array(values) => self.sample(values)?.into(),
        })
    }

    /// What the reader said may be wrong with the rows.
    pub(crate) fn doubts(&self) -> Vec<String> {
        let Given::Read(read) = &self.given else { return Vec::new() };
        read.get().messages().into_iter().filter_map(|(text, is_note)| (!is_note).then_some(text)).collect()
    }

    pub(crate) fn sample<'a>(&'a self, values: &'a Values<'_>) -> Result<Sample<'a>> {
        let mut sample = Sample::new(values.as_slice()?);
        sample.times = slice(self.times.as_ref())?.map(Into::into);
        sample.errors = slice(self.errors.as_ref())?.map(Into::into);
        sample.period = self.period;
        self.regressors
            .iter()
            .try_fold(sample, |sample, (name, column)| Ok(sample.with_regressor(name, column.as_slice()?)))
    }

    pub(crate) fn array(&self) -> Option<&Values<'py>> {
        if let Given::Array(values) = &self.given { Some(values) } else { None }
    }
}
