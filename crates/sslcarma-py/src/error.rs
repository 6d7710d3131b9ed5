//! Rust's errors as Python's exceptions.

use std::fmt::Display;
use std::io;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// An exception, which any thread can make without the GIL.
pub(crate) struct Error(PyErr);

impl Error {
    pub(crate) fn value(cause: impl Display) -> Self {
        Self(PyValueError::new_err(cause.to_string()))
    }
}

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        error.0
    }
}

impl From<rv_data::Error> for Error {
    fn from(error: rv_data::Error) -> Self {
        let message = error.message().spelled(as_keyword);
        match error.kind() {
            rv_data::ErrorKind::Io(kind) => io::Error::new(kind, message).into(),
            _ => Self::value(message),
        }
    }
}

impl From<ls_estimation::Error> for Error {
    fn from(error: ls_estimation::Error) -> Self {
        Self::value(ls_estimation::Remedy::after(&error, &error.remedies(), as_keyword))
    }
}

macro_rules! convert {
    ($make:expr, $($source:ty),*) => {$(
        impl From<$source> for Error {
            fn from(error: $source) -> Self {
                $make(error)
            }
        }
    )*};
}

convert!(|error| Self(PyErr::from(error)), io::Error, numpy::AsSliceError, pythonize::PythonizeError);
convert!(Self, PyErr);
convert!(
    Self::value,
    carma_statespace::Error,
    periodic_kalman::Error,
    rv_forecast::Error,
    sslcarma_report::Error
);

/// Notes with their remedies spelled as keyword arguments.
pub(crate) fn worded(notes: &[ls_estimation::Warning]) -> Vec<String> {
    notes.iter().map(|note| ls_estimation::Remedy::after(note, &note.remedies(), as_keyword)).collect()
}

/// Spells an option as a keyword argument, such as `date_order="dmy"`, `skip_rows=3` or `symbol=`.
pub(crate) fn as_keyword(option: &str, value: Option<&str>) -> String {
    if option == "ignore_times" {
        return as_keyword("regular", Some("true"));
    }
    // `from` is reserved in Python.
    let name = if option == "from" { "from_".to_owned() } else { option.replace('-', "_") };
    match value {
        Some("true") => format!("{name}=True"),
        Some(text) if text.parse::<u64>().is_err() => format!("{name}={text:?}"),
        number => format!("{name}={}", number.unwrap_or_default()),
    }
}
