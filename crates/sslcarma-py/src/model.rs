//! A model, its paths and its filter.

use carma_statespace::Carma;
use carma_statespace::semilevy_process::{CompoundPoisson, Jumps, Partition, PeriodicPoisson};
use ls_estimation::{FilterRequest, Method};
use numpy::{IntoPyArray, PyArray1};
use periodic_kalman::model_likelihood;
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::convert::{Object, Settings, Shown, Values, plain, plain_array, plain_numbers, restore, shown};
use crate::error::{Error, Result, worded};
use crate::job;
use crate::observations::{Columns, Given};

/// The most values in a simulated array: 4 GB.
const MAX_SIMULATED: usize = 500_000_000;

/// The values drawn between two looks for Ctrl-C.
const BLOCK: usize = 1 << 10;

#[pyclass(frozen, module = "sslcarma._native")]
pub(crate) struct Model {
    pub(crate) model: carma_statespace::Model,
}

impl From<carma_statespace::Model> for Model {
    fn from(model: carma_statespace::Model) -> Self {
        Self { model }
    }
}

#[pymethods]
impl Model {
    #[new]
    fn new(file: &Object<'_>) -> Result<Self> {
        Ok(restore::<carma_statespace::Model>(file)?.into())
    }

    /// A shortcut for a loop over models. It gives none for anything unusual or invalid, which `new` then judges.
    #[staticmethod]
    fn of_plain(
        lists: [Object<'_>; 4],
        jumps: &Object<'_>,
        step: f64,
        drift: f64,
        noise_variance: f64,
    ) -> Option<Self> {
        let [ar, ma, lengths, rates] = lists.each_ref().map(plain_numbers);
        let law = restore(jumps.cast_exact::<PyDict>().ok()?)
            .ok()
            .filter(|law| !matches!(law, Jumps::Constant(_)))?;
        let arrivals = PeriodicPoisson::new(Partition::new(&lengths?).ok()?, &rates?).ok()?;
        let driver = CompoundPoisson::new(arrivals, law).with_drift(drift).ok()?;
        let model = carma_statespace::Model::new(Carma::new(&ar?, &ma?).ok()?, driver, step).ok()?;
        model.with_noise_variance(noise_variance).ok().map(Self::from)
    }

    #[staticmethod]
    fn from_json(text: &str) -> Result<Self> {
        Ok(carma_statespace::Model::from_json(text)?.into())
    }

    #[staticmethod]
    fn paper() -> Self {
        carma_statespace::Model::paper().into()
    }

    fn with_step(&self, step: f64) -> Result<Self> {
        Ok(self.model.with_step(step)?.into())
    }

    fn to_json(&self) -> String {
        self.model.to_json()
    }

    fn file<'py>(&self, py: Python<'py>) -> Result<Object<'py>> {
        plain(py, &self.model)
    }

    fn periodic_mean<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        PyArray1::from_slice(py, self.model.periodic_mean())
    }

    fn slots(&self) -> usize {
        self.model.slots()
    }

    fn regressors(&self) -> Vec<String> {
        self.model.regressors().iter().map(|regressor| regressor.name.clone()).collect()
    }

    fn has_clock(&self) -> bool {
        self.model.clock().is_some()
    }

    fn describe<'py>(&self, py: Python<'py>) -> Result<Shown<'py>> {
        shown(py, &self.model.describe())
    }

    fn roots(&self) -> Vec<(f64, f64)> {
        self.model.carma().roots().into_iter().map(|root| (root.re, root.im)).collect()
    }

    fn simulate<'py>(&self, py: Python<'py>, settings: Settings<'py>) -> Result<Bound<'py, PyArray1<f64>>> {
        let (periods, seed): (usize, u64) = (settings.require("periods")?, settings.require("seed")?);
        let length = self.model.values_in(periods);
        if !(1..=MAX_SIMULATED).contains(&length) {
            return Err(Error::value(format!(
                "{periods} periods are {length} values; ask for 1 to {MAX_SIMULATED} values"
            )));
        }
        let values = job::borrowing(py, Some(1), |stop| {
            let (mut path, mut values) = (self.model.simulation(periods, seed)?, Vec::new());
            values.try_reserve_exact(length).map_err(|error| PyMemoryError::new_err(error.to_string()))?;
            while values.len() < length && stop.proceed() {
                values.extend(path.by_ref().take(BLOCK));
            }
            Ok(values)
        })?;
        Ok(values.into_pyarray(py))
    }

    /// One pass over the array, in place and on the calling thread.
    /// None if the model has regressors, or an argument is not a plain array.
    fn log_likelihood(
        &self,
        values: &Object<'_>,
        times: Option<&Object<'_>>,
        errors: Option<&Object<'_>>,
    ) -> Result<Option<f64>> {
        let (py, arrays) = (values.py(), [Some(values), times, errors].map(|given| given.map(plain_array)));
        let [values, times, errors] =
            arrays.each_ref().map(|array| array.as_ref()?.as_ref()?.as_slice().ok());
        let is_plain = self.model.regressors().is_empty() && arrays.iter().flatten().all(Option::is_some);
        let Some(values) = values.filter(|_| is_plain) else { return Ok(None) };
        if let Some(times) = times.filter(|times| times.len() != values.len()) {
            return Err(Error::value(format!("there are {} times but {} values", times.len(), values.len())));
        }
        py.detach(|| Ok(Some(model_likelihood(&self.model, values, times, errors)?.log_likelihood)))
    }

    fn filter<'py>(
        &self,
        py: Python<'py>,
        values: Given<'py>,
        times: Option<Values<'py>>,
        settings: Settings<'py>,
    ) -> Result<Bound<'py, PyDict>> {
        let columns = Columns::new(values, times, &settings)?;
        let mut request = FilterRequest::default();
        request.placement = columns.placement;
        request.method = settings.parse("method")?.unwrap_or_default();
        request.smooth = settings.flag("smooth")?;
        request.ahead = settings.require("ahead")?;
        request.increments = settings.flag("increments")?;
        request.paths = settings.get("paths")?.unwrap_or(0);
        request.seed = settings.get("seed")?;
        let series = columns.series()?;
        let filtered =
            job::borrowing(py, None, |stop| Ok(stop.job(|job| series.filter(&self.model, &request, job))?))?;

        let report = filtered.report;
        let result = PyDict::new(py);
        result.set_item("sse", report.sse)?;
        result.set_item("log_likelihood", report.log_likelihood)?;
        result.set_item("notes", worded(&report.notes))?;
        result.set_item("forecast_times", plain(py, &filtered.forecast_times)?)?;
        result.set_item(
            "paths",
            report.paths.into_iter().map(|path| path.into_pyarray(py)).collect::<Vec<_>>(),
        )?;
        let components = report.components.into_iter();
        let components =
            components.map(|part| (part.name, part.values.into_pyarray(py), part.variances.into_pyarray(py)));
        result.set_item("components", components.collect::<Vec<_>>())?;
        result.set_item("quantile_levels", report.quantile_levels)?;
        result.set_item("forecast_quantiles", report.forecast_quantiles)?;
        for (name, column, is_asked) in [
            ("jump_probabilities", report.jump_probabilities, request.method == Method::FullLikelihood),
            ("predictions", report.predictions, true),
            ("variances", report.variances, true),
            ("forecasts", report.forecasts, true),
            ("forecast_variances", report.forecast_variances, true),
            ("smoothed", report.smoothed, request.smooth),
            ("smoothed_variances", report.smoothed_variances, request.smooth),
            ("increments", report.increments, request.increments),
            ("increment_variances", report.increment_variances, request.increments),
        ] {
            result.set_item(name, is_asked.then(|| column.into_pyarray(py)))?;
        }
        Ok(result)
    }
}
