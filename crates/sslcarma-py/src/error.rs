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
        Self(PyValueError::new_err(reword(&cause.to_string())))
    }
}

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        error.0
    }
}

impl From<rv_data::Error> for Error {
    fn from(error: rv_data::Error) -> Self {
        match error.kind() {
            rv_data::ErrorKind::Io(kind) => io::Error::new(kind, error.to_string()).into(),
            _ => Self::value(error),
        }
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
    ls_estimation::Error,
    periodic_kalman::Error,
    rv_forecast::Error,
    sslcarma_report::Error
);

/// Words after a flag that go on with the sentence, and so are not its value.
const PROSE: [&str; 12] =
    ["and", "or", "is", "if", "in", "to", "for", "with", "whose", "makes", "removes", "takes"];

/// Spells the flags in a message as keyword arguments: `--date-order dmy` becomes `date_order="dmy"`.
#[pyfunction]
pub(crate) fn reword(message: &str) -> String {
    let (mut words, mut reworded) = (message.split(' ').peekable(), Vec::new());
    while let Some(word) = words.next() {
        let bare = word.trim_start_matches('(');
        let Some(flag) = bare.strip_prefix("--").filter(|flag| flag.starts_with(char::is_lowercase)) else {
            reworded.push(word.to_owned());
            continue;
        };
        let (name, ending) = without_punctuation(flag);
        let name = if name == "from" { "from_".to_owned() } else { name.replace('-', "_") };
        let is_value = |next: &&str| {
            ending.is_empty()
                && !next.starts_with(['(', '-'])
                && !PROSE.contains(&without_punctuation(next).0)
        };
        let rest = match words.next_if(is_value).map(without_punctuation) {
            Some((value, ending)) if value.parse::<u64>().is_ok() => format!("={value}{ending}"),
            Some((value, ending)) => format!("=\"{value}\"{ending}"),
            None => format!("={ending}"),
        };
        reworded.push(format!("{}{name}{rest}", &word[..word.len() - bare.len()]));
    }
    reworded.join(" ")
}

fn without_punctuation(word: &str) -> (&str, &str) {
    word.split_at(word.find('\n').unwrap_or(word.trim_end_matches([',', ';', '.', ':', ')']).len()))
}
