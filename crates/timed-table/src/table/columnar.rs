//! Tables of Arrow columns, from Parquet or Arrow IPC: as rows of text, or as the numbers themselves.

use std::fs::File;
use std::io::{self, Write};
use std::ops::ControlFlow;

use arrow_array::cast::AsArray;
use arrow_array::types::{self, ArrowPrimitiveType, Float32Type, Float64Type};
use arrow_array::{Array, ArrayRef, RecordBatch, downcast_integer_array, downcast_temporal_array};
use arrow_buffer::NullBuffer;
use arrow_schema::{DataType, Field, SchemaRef, TimeUnit};
use jiff::Timestamp;
use jiff::tz::Offset;

use super::batches::{BATCH_CELLS, Take};
use super::periods::Periods;
use super::unpack::contain;
use super::{Numbers, OwnedRow, Visit, ipc};
use crate::error::{Error, Result};
use crate::source::Input;
use crate::time::{self, DAY, SECOND};
use crate::zone::Zone;
use crate::{cell, limits};

/// Text is cut to this many bytes, which no name or number reaches.
const LONGEST_CELL: usize = 256;

type Reader = fn(File, &[usize], Take<'_>) -> Result<()>;

pub(super) struct Columnar {
    pub(super) name: &'static str,
    read: Reader,
    schema: SchemaRef,
    /// The columns of plain values. A struct stands for its fields, and a list for nothing.
    columns: Vec<Column>,
    /// Whether stamps that name no zone are UTC by the writer's custom.
    is_utc_by_custom: bool,
}

struct Column {
    name: String,
    kind: DataType,
    /// What its numbers count, if they are pandas' periods.
    periods: Option<Periods>,
    /// The index of its field in the schema, and then in each struct on the way to it.
    path: Vec<usize>,
}

impl Columnar {
    pub(super) fn ipc(input: &mut Input) -> Result<Self> {
        Self::new("Arrow IPC", ipc::read, contain(|| Ok((ipc::schema(input.file()?)?, false)))?)
    }

    #[cfg(feature = "parquet")]
    pub(super) fn parquet(input: &mut Input) -> Result<Self> {
        Self::new("Parquet", super::parquet::read, contain(|| super::parquet::schema(input.file()?))?)
    }

    fn new(name: &'static str, read: Reader, (schema, is_utc_by_custom): (SchemaRef, bool)) -> Result<Self> {
        let mut columns = Vec::new();
        for (index, field) in schema.fields().iter().enumerate() {
            flatten(field, field.name().clone(), vec![index], &mut columns);
        }
        if columns.is_empty() || columns.len() > limits::COLUMNS {
            return Err(Error::limit(format!(
                "a table needs 1 to {} columns of plain values",
                limits::COLUMNS
            )));
        }
        Ok(Self { name, read, schema, columns, is_utc_by_custom })
    }

    /// The zone that the file gives a column of stamps.
    pub(super) fn zone(&self, column: usize) -> Option<Zone> {
        match &self.columns.get(column)?.kind {
            DataType::Timestamp(_, Some(zone)) => Zone::of_column(zone).ok(),
            DataType::Timestamp(..) => self.is_utc_by_custom.then(Zone::utc),
            _ => None,
        }
    }

    /// Gives the column names as header rows, and then the data.
    pub(super) fn scan(&self, input: &mut Input, visit: Visit<'_>) -> Result<()> {
        let names: Vec<Vec<&str>> = self.columns.iter().map(|column| levels(&column.name)).collect();
        let mut row = OwnedRow::default();
        for level in 0..names.iter().map(Vec::len).max().unwrap_or(0) {
            row.start(row.line + 1);
            names
                .iter()
                .for_each(|name| row.push(|text| text.extend(name.get(level).unwrap_or(&"").bytes())));
            if visit(row.view())?.is_break() {
                return Ok(());
            }
        }
        let mut texts: Vec<OwnedRow> = self.columns.iter().map(|_| OwnedRow::default()).collect();
        let (all, most): (Vec<usize>, _) =
            ((0..self.schema.fields().len()).collect(), BATCH_CELLS / texts.len());
        let mut take = |batch: &RecordBatch| {
            for first in (0..batch.num_rows()).step_by(most) {
                let count = most.min(batch.num_rows() - first);
                for (column, cells) in self.columns.iter().zip(&mut texts) {
                    let mut array = batch.column(column.path[0]).slice(first, count);
                    // A null struct makes its fields null, whatever they hold.
                    let mut absent = None;
                    for &field in &column.path[1..] {
                        absent = NullBuffer::union(absent.as_ref(), array.nulls());
                        array = array.as_struct().column(field).clone();
                    }
                    cells.start(0);
                    write_column(&array, column.periods, absent.as_ref(), cells);
                }
                for index in 0..count {
                    row.start(row.line + 1);
                    texts.iter().for_each(|cells| row.push(|text| text.extend(cells.view().cell(index))));
                    if visit(row.view())?.is_break() {
                        return Ok(ControlFlow::Break(()));
                    }
                }
            }
            Ok(ControlFlow::Continue(()))
        };
        contain(|| (self.read)(input.file()?, &all, &mut take))
    }

    /// Gives a column of stamps and columns of floats to `visit`, unless they have other types.
    pub(super) fn numbers(
        &self,
        input: &mut Input,
        (time, values): (usize, [Option<usize>; 4]),
        visit: &mut dyn FnMut(Numbers<'_>) -> Result<()>,
    ) -> Option<Result<()>> {
        let DataType::Timestamp(unit, zone) = &self.columns.get(time)?.kind else { return None };
        let is_float =
            |&column: &usize| matches!(self.columns[column].kind, DataType::Float32 | DataType::Float64);
        let field =
            |column: usize| <[usize; 1]>::try_from(&self.columns[column].path[..]).ok().map(|[only]| only);
        let mut fields: Vec<usize> =
            values.iter().flatten().chain([&time]).map(|&column| field(column)).collect::<Option<_>>()?;
        fields.sort_unstable();
        fields.dedup();
        let header_rows = self.columns.iter().map(|column| levels(&column.name).len()).max()?;
        let (mut line, mut times, mut floats) =
            (header_rows as u64 + 1, Vec::new(), [const { Vec::new() }; 4]);
        let mut take = |batch: &RecordBatch| {
            let array = |column: usize| {
                batch.column(fields.partition_point(|&other| other < self.columns[column].path[0]))
            };
            let stamps = array(time).to_data();
            times.clear();
            times.extend(
                stamps.buffer::<i64>(0)[..stamps.len()].iter().map(|x| x.saturating_mul(nanos(unit))),
            );
            blank_nulls(array(time), &mut times, i64::MIN);
            for (column, list) in values.iter().zip(&mut floats) {
                list.clear();
                let Some(array) = column.map(array) else { continue };
                match array.as_primitive_opt::<Float64Type>() {
                    Some(doubles) => list.extend_from_slice(doubles.values()),
                    None => list
                        .extend(array.as_primitive::<Float32Type>().values().iter().map(|&x| f64::from(x))),
                }
                blank_nulls(array, list, f64::NAN);
            }
            let columns = std::array::from_fn(|k| values[k].map(|_| &floats[k][..]));
            visit(Numbers { line, times: &times, is_utc: zone.is_some(), values: columns })?;
            line += times.len() as u64;
            Ok(ControlFlow::Continue(()))
        };
        values
            .iter()
            .flatten()
            .all(is_float)
            .then(|| contain(|| (self.read)(input.file()?, &fields, &mut take)))
    }
}

fn blank_nulls<T: Copy>(array: &dyn Array, list: &mut [T], blank: T) {
    if let Some(nulls) = array.nulls().filter(|nulls| nulls.null_count() > 0) {
        list.iter_mut().zip(nulls).filter(|(_, is_valid)| !is_valid).for_each(|(entry, _)| *entry = blank);
    }
}

fn flatten(field: &Field, name: String, path: Vec<usize>, columns: &mut Vec<Column>) {
    match field.data_type() {
        DataType::Struct(fields) => {
            for (index, inner) in fields.iter().enumerate() {
                flatten(inner, format!("{name}.{}", inner.name()), [&path[..], &[index]].concat(), columns);
            }
        }
        kind if kind.is_nested() => {}
        kind => columns.push(Column { name, kind: kind.clone(), periods: Periods::of(field), path }),
    }
}

/// The levels of a column name, which pandas writes as `('Close', 'AAPL')`.
fn levels(name: &str) -> Vec<&str> {
    let inside = name.strip_prefix("('").and_then(|inside| inside.strip_suffix("')"));
    inside.map_or(vec![name], |inside| inside.split("', '").take(4).collect())
}

fn nanos(unit: &TimeUnit) -> i64 {
    match unit {
        TimeUnit::Second => SECOND,
        TimeUnit::Millisecond => 1_000_000,
        TimeUnit::Microsecond => 1_000,
        TimeUnit::Nanosecond => 1,
    }
}

/// Appends the text of each value to `cells`. A null, or a value of an unknown type, is an empty cell.
fn write_column(
    array: &dyn Array,
    periods: Option<Periods>,
    absent: Option<&NullBuffer>,
    cells: &mut OwnedRow,
) {
    let is_valid = |row| array.is_valid(row) && absent.is_none_or(|absent| absent.is_valid(row));
    type Write<'a> = &'a dyn Fn(usize, &mut Vec<u8>) -> io::Result<()>;
    let mut each = |write: Write<'_>| {
        // Writing to a vector cannot fail.
        (0..array.len()).for_each(|row| cells.push(|out| drop(is_valid(row).then(|| write(row, out)))));
    };
    let text = |bytes: &[u8], out: &mut Vec<u8>| out.write_all(&bytes[..bytes.len().min(LONGEST_CELL)]);
    fn scaled<T: ArrowPrimitiveType>(
        array: &dyn Array,
        places: i8,
    ) -> impl Fn(usize, &mut Vec<u8>) -> io::Result<()> {
        move |row, out| write!(out, "{:?}e{}", array.as_primitive::<T>().value(row), -i64::from(places))
    }
    let one_of = |values: &ArrayRef, index: usize, out: &mut Vec<u8>| {
        let mut word = OwnedRow::default();
        write_column(&values.slice(index, 1), None, None, &mut word);
        out.write_all(word.view().cell(0))
    };
    fn runs<R: types::RunEndIndexType>(array: &dyn Array) -> Option<(&ArrayRef, Vec<usize>)> {
        let runs = array.as_run_opt::<R>()?;
        Some((runs.values(), (0..runs.len()).map(|row| runs.get_physical_index(row)).collect()))
    }
    if let Some((values, indices)) = runs::<types::Int32Type>(array)
        .or_else(|| runs::<types::Int64Type>(array))
        .or_else(|| runs::<types::Int16Type>(array))
    {
        return each(&|row, out| one_of(values, indices[row], out));
    }
    if let Some((periods, numbers)) = periods.zip(array.as_primitive_opt::<types::Int64Type>()) {
        return each(&|row, out| {
            periods.start(numbers.value(row)).map_or(Ok(()), |start| write!(out, "{start}"))
        });
    }
    match array.data_type() {
        DataType::Float16 => each(&|row, out| {
            cell::write_number(array.as_primitive::<types::Float16Type>().value(row).to_f64(), out)
        }),
        DataType::Boolean => each(&|row, out| write!(out, "{}", array.as_boolean().value(row))),
        DataType::Float32 => {
            each(&|row, out| cell::write_number(array.as_primitive::<Float32Type>().value(row).into(), out))
        }
        DataType::Float64 => {
            each(&|row, out| cell::write_number(array.as_primitive::<Float64Type>().value(row), out))
        }
        DataType::Utf8 => each(&|row, out| text(array.as_string::<i32>().value(row).as_bytes(), out)),
        DataType::LargeUtf8 => each(&|row, out| text(array.as_string::<i64>().value(row).as_bytes(), out)),
        DataType::Utf8View => each(&|row, out| text(array.as_string_view().value(row).as_bytes(), out)),
        DataType::Binary => each(&|row, out| text(array.as_binary::<i32>().value(row), out)),
        DataType::LargeBinary => each(&|row, out| text(array.as_binary::<i64>().value(row), out)),
        DataType::BinaryView => each(&|row, out| text(array.as_binary_view().value(row), out)),
        DataType::FixedSizeBinary(_) => each(&|row, out| text(array.as_fixed_size_binary().value(row), out)),
        &DataType::Decimal32(_, places) => each(&scaled::<types::Decimal32Type>(array, places)),
        &DataType::Decimal64(_, places) => each(&scaled::<types::Decimal64Type>(array, places)),
        &DataType::Decimal128(_, places) => each(&scaled::<types::Decimal128Type>(array, places)),
        &DataType::Decimal256(_, places) => each(&scaled::<types::Decimal256Type>(array, places)),
        DataType::Dictionary(..) if !array.as_any_dictionary().values().is_empty() => {
            let (keys, values) =
                (array.as_any_dictionary().normalized_keys(), array.as_any_dictionary().values());
            each(&|row, out| one_of(values, keys[row], out));
        }
        DataType::Duration(unit) => {
            let data = array.to_data();
            each(&|row, out| {
                let length = i128::from(data.buffer::<i64>(0)[row]) * i128::from(nanos(unit));
                write!(
                    out,
                    "{} days {}",
                    length.div_euclid(DAY.into()),
                    time::civil(length.rem_euclid(DAY.into()) as i64).time()
                )
            });
        }
        kind => downcast_integer_array!(
            array => each(&|row, out| write!(out, "{}", array.value(row))),
            _ => downcast_temporal_array!(
                array => each(&|row, out| write_time(kind, i128::from(array.value(row)) as i64, out)),
                _ => each(&|_, _| Ok(()))
            )
        ),
    }
}

/// A date, a time of day or a stamp, or else the bare number if that lies outside the calendar.
fn write_time(kind: &DataType, number: i64, out: &mut Vec<u8>) -> io::Result<()> {
    let unit = match kind {
        DataType::Timestamp(unit, _) | DataType::Time32(unit) | DataType::Time64(unit) => nanos(unit),
        DataType::Date32 => DAY,
        _ => nanos(&TimeUnit::Millisecond),
    };
    let since = i128::from(number) * i128::from(unit);
    let second = i64::try_from(since.div_euclid(SECOND.into())).ok();
    let instant =
        second.and_then(|second| Timestamp::new(second, since.rem_euclid(SECOND.into()) as i32).ok());
    match (instant.map(|instant| Offset::UTC.to_datetime(instant)), kind) {
        (Some(at), DataType::Timestamp(_, zone)) => {
            write!(out, "{at}{}", if zone.is_some() { "Z" } else { "" })
        }
        (Some(at), DataType::Date32 | DataType::Date64) => write!(out, "{}", at.date()),
        (Some(at), _) if (0..DAY.into()).contains(&since) => write!(out, "{}", at.time()),
        _ => write!(out, "{number}"),
    }
}
