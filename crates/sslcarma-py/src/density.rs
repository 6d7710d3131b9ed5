//! The log-likelihood of a fit, for Python's optimisers and samplers.

use ls_estimation::Fit;
use numpy::{PyArray1, PyArray2};
use pyo3::prelude::*;

use crate::convert::{Object, Settings, Values, plain, restore};
use crate::error::{Error, Result};
use crate::job;
use crate::observations::{Columns, Given};

#[pyclass(frozen, module = "sslcarma._native")]
pub(crate) struct LogDensity(ls_estimation::LogDensity<'static>);

#[pymethods]
impl LogDensity {
    /// From the `parts` that `fit` gave.
    #[new]
    fn new<'py>(py: Python<'py>, values: Values<'py>, parts: Settings<'py>) -> Result<Self> {
        let fit: Fit = restore(&parts.require("fit")?)?;
        let columns = Columns::new(Given::Array(values), parts.get("times")?, &parts)?;
        let sample = columns
            .sample(columns.array().ok_or_else(|| Error::value("the values are not an array"))?)?
            .into_owned();
        job::borrowing(py, Some(1), |_| Ok(Self(fit.log_density(sample)?)))
    }

    fn start(&self) -> Vec<f64> {
        self.0.start().to_vec()
    }

    fn bounds(&self) -> Vec<(f64, f64)> {
        self.0.bounds()
    }

    fn value_and_gradient<'py>(
        &self,
        py: Python<'py>,
        point: Vec<f64>,
    ) -> Result<(f64, Bound<'py, PyArray1<f64>>)> {
        let mut gradient = vec![0.0; point.len()];
        let value = job::briefly(py, || self.0.value_and_gradient(&point, &mut gradient))??;
        Ok((value, PyArray1::from_vec(py, gradient)))
    }

    fn scores<'py>(&self, py: Python<'py>, point: Vec<f64>) -> Result<Bound<'py, PyArray2<f64>>> {
        PyArray2::from_vec2(py, &job::briefly(py, || self.0.scores(&point))??)
            .map_err(|error| Error::value(error.to_string()))
    }

    fn parameters(&self, point: Vec<f64>) -> Result<Vec<(String, f64)>> {
        Ok(self
            .0
            .parameters(&point)?
            .into_iter()
            .map(|parameter| (parameter.name, parameter.estimate))
            .collect())
    }

    fn model<'py>(&self, py: Python<'py>, point: Vec<f64>) -> Result<Object<'py>> {
        plain(py, &self.0.model(&point)?)
    }
}
