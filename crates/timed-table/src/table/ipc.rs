//! Arrow IPC files and streams. Feather 2 is the file form.
//!
//! The library's own readers reserve whatever a message claims to need, so the messages are framed and checked here.

use std::collections::HashMap;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::ops::ControlFlow;
use std::sync::Arc;

use arrow_buffer::Buffer;
use arrow_ipc::convert::try_fb_to_schema;
use arrow_ipc::reader::{read_dictionary, read_footer_length, read_record_batch};
use arrow_schema::SchemaRef;

use super::batches::Take;
use super::unpack::{check_expansion, damaged};
use crate::error::Result;

/// The bytes after a file's footer: its length, and the file's magic again.
const TRAILER: i64 = 10;

pub(super) fn schema(mut file: File) -> Result<SchemaRef> {
    Ok(open(&mut file)?.0)
}

/// Gives the batches of these `fields` to `take` until it breaks off.
pub(super) fn read(mut file: File, fields: &[usize], take: Take<'_>) -> Result<()> {
    let (schema, offsets) = open(&mut file)?;
    let (mut offsets, size) = (offsets.map(Vec::into_iter), file.metadata()?.len());
    let (mut dictionaries, mut unpacked) = (HashMap::new(), 0_u64);
    loop {
        match offsets.as_mut().map(Iterator::next) {
            Some(None) => return Ok(()),
            Some(Some(offset)) => drop(file.seek(SeekFrom::Start(offset))?),
            None => {}
        }
        let Some(header) = next_header(&mut file)? else { return Ok(()) };
        let message = arrow_ipc::root_as_message(&header).map_err(damaged)?;
        let body = Buffer::from(exactly(&mut file, message.bodyLength().unsigned_abs())?);
        let dictionary = message.header_as_dictionary_batch();
        let batch = dictionary.map_or(message.header_as_record_batch(), |dictionary| dictionary.data());
        let batch = batch.ok_or_else(|| damaged("a message holds no rows"))?;
        unpacked = unpacked.saturating_add(claimed_size(batch, &body));
        check_expansion(size, unpacked)?;

        if let Some(dictionary) = dictionary {
            read_dictionary(&body, dictionary, &schema, &mut dictionaries, &message.version())
                .map_err(damaged)?;
            continue;
        }
        let columns =
            read_record_batch(&body, batch, schema.clone(), &dictionaries, Some(fields), &message.version());
        if take(&columns.map_err(damaged)?)? == ControlFlow::Break(()) {
            return Ok(());
        }
    }
}

/// The schema, and for the file form where its messages start. A stream is left at its second message.
fn open(file: &mut File) -> Result<(SchemaRef, Option<Vec<u64>>)> {
    let convert = |schema: Option<arrow_ipc::Schema<'_>>| {
        try_fb_to_schema(schema.ok_or_else(|| damaged("it has no schema"))?).map(Arc::new).map_err(damaged)
    };
    if exactly(file, 6)? != b"ARROW1" {
        file.rewind()?;
        let header = next_header(file)?.unwrap_or_default();
        return Ok((
            convert(arrow_ipc::root_as_message(&header).map_err(damaged)?.header_as_schema())?,
            None,
        ));
    }
    let mut trailer = [0; TRAILER as usize];
    file.seek(SeekFrom::End(-TRAILER)).and_then(|_| file.read_exact(&mut trailer)).map_err(damaged)?;
    let length = read_footer_length(trailer).map_err(damaged)?;
    file.seek(SeekFrom::End(-TRAILER - length as i64)).map_err(damaged)?;
    let footer = exactly(file, length as u64)?;
    let footer = arrow_ipc::root_as_footer(&footer).map_err(damaged)?;
    let blocks = footer.dictionaries().into_iter().chain(footer.recordBatches()).flatten();
    Ok((convert(footer.schema())?, Some(blocks.map(|block| block.offset().unsigned_abs()).collect())))
}

/// The header of the next message, unless the stream has ended.
fn next_header(file: &mut File) -> Result<Option<Vec<u8>>> {
    if file.stream_position()? == file.metadata()?.len() {
        return Ok(None);
    }
    let mut word =
        || exactly(file, 4).map(|bytes| u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]));
    let length = match word()? {
        u32::MAX => word()?,
        length => length,
    };
    (length > 0).then(|| exactly(file, length.into())).transpose()
}

fn exactly(file: &mut File, length: u64) -> Result<Vec<u8>> {
    if length > file.metadata()?.len().saturating_sub(file.stream_position()?) {
        return Err(damaged("a message runs past its end"));
    }
    let mut bytes = vec![0; length as usize];
    file.read_exact(&mut bytes)?;
    Ok(bytes)
}

/// The bytes that a batch will take, by its own account. A compressed buffer starts with its full length.
fn claimed_size(batch: arrow_ipc::RecordBatch<'_>, body: &[u8]) -> u64 {
    let full = |buffer: &arrow_ipc::Buffer| {
        let start = body.get(buffer.offset() as usize..).and_then(<[u8]>::first_chunk);
        let stated = start.filter(|_| batch.compression().is_some() && buffer.length() > 0);
        stated.map_or(buffer.length(), |bytes| i64::from_le_bytes(*bytes)).unsigned_abs()
    };
    let buffers = batch.buffers().into_iter().flatten().map(full).fold(0, u64::saturating_add);
    let rows = batch.nodes().into_iter().flatten().map(|node| node.length()).fold(batch.length(), i64::max);
    buffers.max(rows.unsigned_abs().saturating_mul(8))
}
