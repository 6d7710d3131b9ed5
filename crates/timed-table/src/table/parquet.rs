//! Parquet files, as batches of Arrow columns.

use std::fs::File;
use std::sync::Arc;

use arrow_ipc::convert::try_schema_from_ipc_buffer;
use arrow_schema::{DataType, FieldRef, Schema, SchemaRef};
use base64::prelude::{BASE64_STANDARD, Engine};
use parquet::arrow::ProjectionMask;
use parquet::arrow::arrow_reader::ParquetRecordBatchReaderBuilder as Builder;
use parquet::basic::Type;

use super::batches::{BATCH_CELLS, Take};
use super::unpack::{check_expansion, damaged};
use crate::error::Result;

/// The schema, and whether it has INT96 stamps of which the file says nothing. Spark and Hive write those in UTC.
pub(super) fn schema(file: File) -> Result<(SchemaRef, bool)> {
    let builder = Builder::try_new(file).map_err(damaged)?;
    let mut keys = builder.metadata().file_metadata().key_value_metadata().into_iter().flatten();
    let has_int96 =
        builder.parquet_schema().columns().iter().any(|column| column.physical_type() == Type::INT96);
    let Some(stored) = keys.find(|entry| entry.key == "ARROW:schema") else {
        return Ok((builder.schema().clone(), has_int96));
    };
    // Parquet stores seconds as milliseconds, and the library then passes over the writer's own type, with its zone.
    let stored = stored
        .value
        .as_ref()
        .and_then(|text| try_schema_from_ipc_buffer(&BASE64_STANDARD.decode(text).ok()?).ok());
    let with_zone = |(index, field): (usize, &FieldRef)| match (
        field.data_type(),
        stored.as_ref().and_then(|stored| stored.fields().get(index)).map(|own| own.data_type()),
    ) {
        (DataType::Timestamp(unit, Some(_)), Some(DataType::Timestamp(_, zone @ Some(_)))) => {
            field.as_ref().clone().with_data_type(DataType::Timestamp(*unit, zone.clone()))
        }
        _ => field.as_ref().clone(),
    };
    Ok((
        Arc::new(Schema::new(
            builder.schema().fields().iter().enumerate().map(with_zone).collect::<Vec<_>>(),
        )),
        false,
    ))
}

/// Gives the batches of these `fields`, whose indices increase, to `take` until it breaks off.
pub(super) fn read(file: File, fields: &[usize], take: Take<'_>) -> Result<()> {
    let size = file.metadata()?.len();
    let builder = Builder::try_new(file).map_err(damaged)?;
    let unpacked = builder.metadata().row_groups().iter().map(|group| {
        let declared = group.columns().iter().map(|column| column.uncompressed_size().unsigned_abs());
        // Run-length coding can promise any number of rows in a few bytes.
        declared.fold(0, u64::saturating_add).max(group.num_rows().unsigned_abs().saturating_mul(8))
    });
    check_expansion(size, unpacked.fold(0, u64::saturating_add))?;
    let mask = ProjectionMask::roots(builder.parquet_schema(), fields.iter().copied());
    let rows = (BATCH_CELLS / fields.len().max(1)).max(1);
    for batch in builder.with_projection(mask).with_batch_size(rows).build().map_err(damaged)? {
        if take(&batch.map_err(damaged)?)?.is_break() {
            break;
        }
    }
    Ok(())
}
