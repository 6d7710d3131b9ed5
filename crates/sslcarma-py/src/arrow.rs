//! Tables that speak the Arrow PyCapsule interface, such as those of polars, PyArrow and DuckDB.

use arrow_array::RecordBatchReader;
use arrow_array::ffi_stream::RecordBatchStreamReader;
use arrow_ipc::writer::StreamWriter;
use pyo3::prelude::*;
use pyo3::types::{PyCapsule, PyCapsuleMethods};

use crate::error::{Error, Result};

/// The table that a stream's capsule holds, as an Arrow IPC stream, which every reader of files takes.
#[pyfunction]
pub(crate) fn arrow_bytes(capsule: &Bound<'_, PyCapsule>) -> Result<Vec<u8>> {
    let pointer = capsule.pointer_checked(Some(c"arrow_array_stream"))?;
    #[expect(unsafe_code, reason = "the interface hands over a C pointer")]
    // SAFETY: a capsule of this name holds a valid, aligned `ArrowArrayStream`. It is moved out and marked as released, as the
    // interface asks, so the capsule's destructor leaves it alone.
    let reader = unsafe { RecordBatchStreamReader::from_raw(pointer.as_ptr().cast()) };
    let copied = reader.and_then(|mut reader| {
        let mut writer = StreamWriter::try_new(Vec::new(), &reader.schema())?;
        reader.try_for_each(|batch| writer.write(&batch?))?;
        writer.into_inner()
    });
    copied.map_err(|error| Error::value(format!("cannot read the Arrow table: {error}")))
}
