//! Python's tables as Arrow IPC streams, which every reader of files takes.

use std::sync::Arc;

use arrow_array::ffi_stream::RecordBatchStreamReader;
use arrow_array::{
    Array, ArrayRef, Float64Array, Int64Array, LargeStringArray, RecordBatch, RecordBatchIterator,
    RecordBatchReader, make_array,
};
use arrow_ipc::writer::StreamWriter;
use arrow_schema::{ArrowError, DataType};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use pyo3::types::{PyCapsule, PyCapsuleMethods};

use crate::convert::Values;
use crate::error::{Error, Result};

/// A column of a pandas frame. Pandas can export Arrow itself only if PyArrow is installed.
#[derive(FromPyObject)]
pub(crate) enum Column<'py> {
    /// With the name of the Arrow type that they stand for, such as `Timestamp(ns, "UTC")`. The least is a null.
    Integers(PyReadonlyArray1<'py, i64>, String),
    Floats(Values<'py>),
    Texts(Vec<Option<String>>),
}

impl Column<'_> {
    fn array(self) -> Result<ArrayRef> {
        Ok(match self {
            Self::Integers(numbers, kind) => {
                let numbers: Int64Array =
                    numbers.as_array().iter().map(|&x| (x != i64::MIN).then_some(x)).collect();
                make_array(numbers.to_data().into_builder().data_type(kind.parse::<DataType>()?).build()?)
            }
            Self::Floats(numbers) => Arc::new(
                numbers.as_slice()?.iter().map(|&x| (!x.is_nan()).then_some(x)).collect::<Float64Array>(),
            ),
            Self::Texts(texts) => Arc::new(LargeStringArray::from(texts)),
        })
    }
}

/// The table of these named columns.
#[pyfunction]
pub(crate) fn frame_bytes(columns: Vec<(String, Column<'_>)>) -> Result<Vec<u8>> {
    let arrays = columns.into_iter().map(|(name, column)| Ok((name, column.array()?)));
    let batch = RecordBatch::try_from_iter(arrays.collect::<Result<Vec<_>>>()?)?;
    stream(RecordBatchIterator::new([Ok(batch.clone())], batch.schema()))
}

/// The table that a stream's capsule holds, as polars, PyArrow and DuckDB give it.
#[pyfunction]
pub(crate) fn arrow_bytes(capsule: &Bound<'_, PyCapsule>) -> Result<Vec<u8>> {
    let pointer = capsule.pointer_checked(Some(c"arrow_array_stream"))?;
    #[expect(unsafe_code, reason = "the interface hands over a C pointer")]
    // SAFETY: a capsule of this name holds a valid, aligned `ArrowArrayStream`. It is moved out and marked as released, as the
    // interface asks, so the capsule's destructor leaves it alone.
    let reader = unsafe { RecordBatchStreamReader::from_raw(pointer.as_ptr().cast()) };
    stream(reader?)
}

fn stream(mut batches: impl RecordBatchReader) -> Result<Vec<u8>> {
    let mut writer = StreamWriter::try_new(Vec::new(), &batches.schema())?;
    batches.try_for_each(|batch| writer.write(&batch?))?;
    Ok(writer.into_inner()?)
}

impl From<ArrowError> for Error {
    fn from(error: ArrowError) -> Self {
        Self::value(format!("cannot read the table: {error}"))
    }
}

/// The name by which options know the zone of a typed column.
#[pyfunction]
pub(crate) fn column_zone(name: &str) -> Result<String> {
    Ok(rv_data::Zone::of_column(name)?.to_string())
}
