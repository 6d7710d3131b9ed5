//! Settings from Python, and results for it.

use std::fmt::Display;
use std::str::FromStr;

use numpy::{PyArray1, PyArrayMethods, PyReadonlyArray1, PyUntypedArray};
use pyo3::conversion::FromPyObjectOwned;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat, PyInt, PyList, PyTuple};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::{Error, Result};

pub(crate) type Object<'py> = Bound<'py, PyAny>;

/// A NumPy array, borrowed in place.
#[derive(FromPyObject)]
pub(crate) struct Values<'py>(#[pyo3(from_py_with = aligned)] PyReadonlyArray1<'py, f64>);

/// An array that was unpickled from a network buffer may be misaligned. Only such a one is copied.
fn aligned<'py>(object: &Object<'py>) -> PyResult<PyReadonlyArray1<'py, f64>> {
    let array: PyReadonlyArray1<'py, f64> = object.extract()?;
    if array.as_slice().is_ok() { Ok(array) } else { Ok(object.call_method0("copy")?.extract()?) }
}

impl Values<'_> {
    pub(crate) fn as_slice(&self) -> Result<&[f64]> {
        Ok(self.0.as_slice()?)
    }
}

/// The array, if it is no subclass and holds contiguous doubles in one dimension.
pub(crate) fn plain_array<'py>(object: &Object<'py>) -> Option<PyReadonlyArray1<'py, f64>> {
    object.cast_exact::<PyUntypedArray>().ok()?;
    object.cast::<PyArray1<f64>>().ok()?.try_readonly().ok().filter(|array| array.as_slice().is_ok())
}

/// The numbers of such an array, or of a list or tuple of floats and ints.
pub(crate) fn plain_numbers(object: &Object<'_>) -> Option<Vec<f64>> {
    let number = |item: Object<'_>| {
        (item.is_instance_of::<PyFloat>() || item.is_exact_instance_of::<PyInt>())
            .then(|| item.extract().ok())?
    };
    match (object.cast_exact::<PyList>(), object.cast_exact::<PyTuple>()) {
        (Ok(list), _) => list.iter().map(number).collect(),
        (_, Ok(tuple)) => tuple.iter().map(number).collect(),
        _ => Some(plain_array(object)?.as_slice().ok()?.to_vec()),
    }
}

/// A result as plain data, and as the command line prints it.
pub(crate) type Shown<'py> = (Object<'py>, String);

pub(crate) fn plain<'py>(py: Python<'py>, value: &impl Serialize) -> Result<Object<'py>> {
    Ok(pythonize::pythonize(py, value)?)
}

pub(crate) fn shown<'py>(py: Python<'py>, value: &(impl Serialize + Display)) -> Result<Shown<'py>> {
    Ok((plain(py, value)?, value.to_string()))
}

/// The inverse of [`plain`].
pub(crate) fn restore<T: DeserializeOwned>(data: &Object<'_>) -> Result<T> {
    pythonize::depythonize(data).map_err(Error::value)
}

pub(crate) fn slice<'a>(array: Option<&'a Values<'_>>) -> Result<Option<&'a [f64]>> {
    array.map(Values::as_slice).transpose()
}

/// Arguments by name, so that an error can say which one is wrong. `None` is the same as absent.
#[derive(FromPyObject)]
pub(crate) struct Settings<'py>(Bound<'py, PyDict>);

impl<'py> Settings<'py> {
    pub(crate) fn get<T: FromPyObjectOwned<'py>>(&self, name: &str) -> Result<Option<T>> {
        let Some(value) = self.object(name)? else { return Ok(None) };
        value.extract().map(Some).map_err(|error| {
            let (py, error): (_, PyErr) = (value.py(), Into::into(error));
            let message = format!("{name} cannot be {value:?}: {}", error.value(py));
            if error.is_instance_of::<PyTypeError>(py) {
                PyTypeError::new_err(message).into()
            } else {
                Error::value(message)
            }
        })
    }

    pub(crate) fn require<T: FromPyObjectOwned<'py>>(&self, name: &str) -> Result<T> {
        self.get(name)?.ok_or_else(|| PyTypeError::new_err(format!("{name} cannot be None")).into())
    }

    pub(crate) fn flag(&self, name: &str) -> Result<bool> {
        Ok(self.get(name)?.unwrap_or(false))
    }

    /// Reads `str(value)` as the command line would read it.
    pub(crate) fn parse<T: FromStr<Err: Display>>(&self, name: &str) -> Result<Option<T>> {
        let Some(value) = self.object(name)? else { return Ok(None) };
        value.str()?.to_cow()?.parse().map(Some).map_err(|error| Error::value(format!("{name}: {error}")))
    }

    fn object(&self, name: &str) -> Result<Option<Object<'py>>> {
        Ok(self.0.get_item(name)?.filter(|value| !value.is_none()))
    }
}

/// Calls a builder's setter if there is something to set.
pub(crate) trait With: Sized {
    fn with<T>(self, value: Option<T>, set: impl FnOnce(Self, T) -> Self) -> Self {
        match value {
            Some(value) => set(self, value),
            None => self,
        }
    }
}

impl<B> With for B {}
