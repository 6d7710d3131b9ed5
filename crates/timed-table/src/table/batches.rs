//! How the readers of Parquet and Arrow hand over their rows.

use std::ops::ControlFlow;

use arrow_array::RecordBatch;

use crate::error::Result;

/// About how many cells are decoded at a time.
pub(super) const BATCH_CELLS: usize = 32_768;

/// Receives batches until it breaks off.
pub(super) type Take<'a> = &'a mut dyn FnMut(&RecordBatch) -> Result<ControlFlow<()>>;
