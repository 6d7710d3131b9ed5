//! A model, its paths and its filter.

use std::borrow::Cow;

use numpy::{IntoPyArray, PyArray1};
use periodic_kalman::{System, driver_increments};
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::convert::{Object, Settings, Values, plain, restore, slice};
use crate::error::{Error, Result};
use crate::job;

/// The most values in a simulated array: 4 GB.
const MAX_SIMULATED: usize = 500_000_000;

/// The values drawn between two looks for Ctrl-C.
const BLOCK: usize = 1 << 10;

const MAX_AHEAD: usize = 10_000_000;

#[pyclass(frozen, module = "sslcarma._native")]
pub(crate) struct Model {
    pub(crate) model: carma_statespace::Model,
    system: System,
}

impl From<carma_statespace::Model> for Model {
    fn from(model: carma_statespace::Model) -> Self {
        Self { system: System::from_model(&model), model }
    }
}

#[pymethods]
impl Model {
    #[new]
    fn new(file: &Object<'_>) -> Result<Self> {
        Ok(restore::<carma_statespace::Model>(file)?.into())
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

    fn roots(&self) -> Vec<(f64, f64)> {
        self.model.carma().roots().into_iter().map(|root| (root.re, root.im)).collect()
    }

    fn simulate<'py>(&self, py: Python<'py>, settings: Settings<'py>) -> Result<Bound<'py, PyArray1<f64>>> {
        let (periods, seed): (usize, u64) = (settings.require("periods")?, settings.require("seed")?);
        let length = periods.saturating_mul(self.model.slots());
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
    fn log_likelihood(&self, py: Python<'_>, values: Values<'_>, times: Option<Values<'_>>) -> Result<f64> {
        let (values, times) = (values.as_slice()?, slice(times.as_ref())?);
        py.detach(|| Ok(self.system_at(times, values.len(), 0)?.likelihood(values)?.log_likelihood))
    }

    fn filter<'py>(
        &self,
        py: Python<'py>,
        values: Values<'py>,
        times: Option<Values<'py>>,
        settings: Settings<'py>,
    ) -> Result<Bound<'py, PyDict>> {
        let (values, times) = (values.as_slice()?, slice(times.as_ref())?);
        let (smooth, increments) = (settings.flag("smooth")?, settings.flag("increments")?);
        let ahead: usize = settings.require("ahead")?;
        if ahead > MAX_AHEAD {
            return Err(Error::value(format!("ahead is {ahead}; ask for at most {MAX_AHEAD} steps")));
        }
        if increments && times.is_some() {
            return Err(Error::value(
                "increments need consecutive steps; leave out times, and mark gaps with NaN",
            ));
        }
        let (sse, log_likelihood, columns) = py.detach(|| -> Result<_> {
            let system = self.system_at(times, values.len(), ahead)?;
            let filtered = system.filter(values)?;
            let forecasts = system.forecast(&filtered.state, ahead)?;
            let mut columns = vec![
                ("predictions", filtered.predictions),
                ("variances", filtered.variances),
                ("forecasts", forecasts.iter().map(|forecast| forecast.mean).collect()),
                ("forecast_variances", forecasts.iter().map(|forecast| forecast.variance).collect()),
            ];
            if smooth {
                let smoothed = system.smooth(values)?;
                columns.extend([("smoothed", smoothed.values), ("smoothed_variances", smoothed.variances)]);
            }
            if increments {
                let added = driver_increments(&self.model, values)?;
                columns.extend([("increments", added.estimates), ("increment_variances", added.variances)]);
            }
            Ok((filtered.sse, filtered.log_likelihood, columns))
        })?;
        let result = PyDict::new(py);
        result.set_item("sse", sse)?;
        result.set_item("log_likelihood", log_likelihood)?;
        for (name, column) in columns {
            result.set_item(name, column.into_pyarray(py))?;
        }
        Ok(result)
    }
}

impl Model {
    /// The system for `count` values at `times` or on the grid, which reaches `ahead` steps further.
    fn system_at(&self, times: Option<&[f64]>, count: usize, ahead: usize) -> Result<Cow<'_, System>> {
        let Some(times) = times else { return Ok(Cow::Borrowed(&self.system)) };
        if times.len() != count {
            return Err(Error::value(format!("there are {} times but {count} values", times.len())));
        }
        let last = times.last().copied().unwrap_or(0.0);
        let later = (1..=ahead).map(|k| last + k as f64 * self.model.step());
        let times: Vec<f64> = times.iter().copied().chain(later).collect();
        Ok(Cow::Owned(System::from_model_at(&self.model, &times)?))
    }
}
