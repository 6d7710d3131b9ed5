//! Parquet files.

use std::io::Write;

use jiff::Timestamp;
use jiff::tz::Offset;
use parquet::basic::{ConvertedType, LogicalType, TimeUnit};
use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::DataType;
use parquet::errors::ParquetError;
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::schema::types::ColumnDescriptor;

use super::unpack::{check_expansion, contain, damaged};
use super::{OwnedRow, Visit};
use crate::source::Input;
use crate::{Error, Result, cell, limits};

/// About how many cells are decoded at a time.
const BATCH_CELLS: usize = 32_768;

/// Gives the column names as header rows, and then the data.
pub(super) fn scan(input: &mut Input, visit: Visit<'_>) -> Result<()> {
    let file = input.file()?;
    let size = file.metadata()?.len();
    contain(|| {
        let reader = SerializedFileReader::new(file).map_err(unreadable)?;
        let schema = reader.metadata().file_metadata().schema_descr();
        let flat: Vec<usize> =
            (0..schema.num_columns()).filter(|&i| schema.column(i).max_rep_level() == 0).collect();
        if flat.is_empty() || flat.len() > limits::COLUMNS {
            let most = limits::COLUMNS;
            return Err(Error::limit(format!("a table needs 1 to {most} columns of plain values")));
        }
        let names: Vec<Vec<String>> =
            flat.iter().map(|&column| levels(schema.column(column).name())).collect();
        let mut row = OwnedRow::default();
        for level in 0..names.iter().map(Vec::len).max().unwrap_or(0) {
            row.start(row.line + 1);
            for name in &names {
                row.push(|text| text.extend(name.get(level).map_or(&[][..], String::as_bytes)));
            }
            if visit(row.view())?.is_break() {
                return Ok(());
            }
        }
        let mut unpacked = 0_u64;
        let mut batch: Vec<OwnedRow> = flat.iter().map(|_| OwnedRow::default()).collect();
        for group in 0..reader.num_row_groups() {
            let group = reader.get_row_group(group).map_err(unreadable)?;
            let declared =
                group.metadata().columns().iter().map(|column| column.uncompressed_size().unsigned_abs());
            // Run-length coding can promise any number of rows in a few bytes.
            let rows = group.metadata().num_rows().unsigned_abs().saturating_mul(8);
            unpacked = unpacked.saturating_add(declared.fold(0, u64::saturating_add).max(rows));
            check_expansion(size, unpacked)?;
            let readers = flat.iter().map(|&column| group.get_column_reader(column));
            let mut readers = readers.collect::<Result<Vec<_>, _>>().map_err(unreadable)?;
            let mut left = group.metadata().num_rows().unsigned_abs() as usize;
            while left > 0 {
                let rows = left.min(BATCH_CELLS / flat.len());
                for ((reader, cells), &column) in readers.iter_mut().zip(&mut batch).zip(&flat) {
                    read_column(reader, &schema.column(column), rows, cells)?;
                }
                for index in 0..rows {
                    row.start(row.line + 1);
                    batch.iter().for_each(|cells| row.push(|text| text.extend(cells.view().cell(index))));
                    if visit(row.view())?.is_break() {
                        return Ok(());
                    }
                }
                left -= rows;
            }
        }
        Ok(())
    })
}

fn unreadable(error: ParquetError) -> Error {
    if error.to_string().contains("Disabled feature") {
        return Error::data(
            "its Parquet compression is not supported; save it with snappy, gzip, lz4 or zstd",
        );
    }
    damaged(error)
}

/// The levels of a column name, which pandas writes as `('Close', 'AAPL')`.
fn levels(name: &str) -> Vec<String> {
    match name.strip_prefix("('").and_then(|inside| inside.strip_suffix("')")) {
        Some(inside) => inside.split("', '").take(4).map(str::to_owned).collect(),
        None => vec![name.to_owned()],
    }
}

/// Replaces `cells` by the text of a column's next `rows` values.
fn read_column(
    reader: &mut ColumnReader,
    column: &ColumnDescriptor,
    rows: usize,
    cells: &mut OwnedRow,
) -> Result<()> {
    let meaning = Meaning::of(column);
    let batch = Batch { rows, present: column.max_def_level(), cells };
    let bytes = |bytes: &[u8], out: &mut Vec<u8>| match meaning {
        Meaning::Scaled(_) if bytes.len() <= 16 => {
            let sign = if bytes.first().is_some_and(|&first| first >= 0x80) { -1 } else { 0 };
            meaning.write(bytes.iter().fold(sign, |number: i128, &byte| number << 8 | i128::from(byte)), out)
        }
        _ => out.write_all(&bytes[..bytes.len().min(256)]),
    };
    match reader {
        ColumnReader::BoolColumnReader(reader) => batch.fill(reader, |truth, out| write!(out, "{truth}")),
        ColumnReader::Int32ColumnReader(reader) => batch.fill(reader, |&n, out| meaning.write(n.into(), out)),
        ColumnReader::Int64ColumnReader(reader) => batch.fill(reader, |&n, out| meaning.write(n.into(), out)),
        ColumnReader::Int96ColumnReader(reader) => batch.fill(reader, |time, out| {
            Meaning::Instant { nanos: 1, utc: true }.write(time.to_nanos().into(), out)
        }),
        ColumnReader::FloatColumnReader(reader) => {
            batch.fill(reader, |&x, out| cell::write_number(x.into(), out))
        }
        ColumnReader::DoubleColumnReader(reader) => batch.fill(reader, |&x, out| cell::write_number(x, out)),
        ColumnReader::ByteArrayColumnReader(reader) => {
            batch.fill(reader, |text, out| bytes(text.data(), out))
        }
        ColumnReader::FixedLenByteArrayColumnReader(reader) => {
            batch.fill(reader, |text, out| bytes(text.data(), out))
        }
    }
}

struct Batch<'a> {
    rows: usize,
    /// The definition level of a value that is not null.
    present: i16,
    cells: &'a mut OwnedRow,
}

impl Batch<'_> {
    fn fill<T: DataType>(
        self,
        reader: &mut ColumnReaderImpl<T>,
        write: impl Fn(&T::T, &mut Vec<u8>) -> std::io::Result<()>,
    ) -> Result<()> {
        let (mut levels, mut values) = (Vec::new(), Vec::new());
        let (read, ..) =
            reader.read_records(self.rows, Some(&mut levels), None, &mut values).map_err(unreadable)?;
        if read != self.rows {
            return Err(damaged("a column is too short"));
        }
        let mut values = values.iter();
        self.cells.start(0);
        for row in 0..self.rows {
            let value =
                levels.get(row).is_none_or(|&level| level == self.present).then(|| values.next()).flatten();
            // Writing to a vector cannot fail.
            self.cells.push(|out| drop(value.map(|value| write(value, out))));
        }
        Ok(())
    }
}

/// What a column's integers stand for.
#[derive(Clone, Copy)]
enum Meaning {
    Plain,
    /// A decimal with this many places.
    Scaled(i32),
    Day,
    /// Time since midnight, in units of this many nanoseconds.
    Clock(i128),
    Instant {
        nanos: i128,
        utc: bool,
    },
}

impl Meaning {
    fn of(column: &ColumnDescriptor) -> Self {
        let nanos = |unit: &TimeUnit| match unit {
            TimeUnit::MILLIS => 1_000_000,
            TimeUnit::MICROS => 1_000,
            TimeUnit::NANOS => 1,
        };
        match (column.logical_type_ref(), column.converted_type()) {
            (Some(LogicalType::Timestamp(kind)), _) => {
                Self::Instant { nanos: nanos(&kind.unit), utc: kind.is_adjusted_to_u_t_c }
            }
            (Some(LogicalType::Time(kind)), _) => Self::Clock(nanos(&kind.unit)),
            (Some(LogicalType::Date), _) | (_, ConvertedType::DATE) => Self::Day,
            (Some(LogicalType::Decimal(_)), _) | (_, ConvertedType::DECIMAL) => {
                Self::Scaled(column.type_scale())
            }
            (_, ConvertedType::TIMESTAMP_MILLIS) => Self::Instant { nanos: 1_000_000, utc: true },
            (_, ConvertedType::TIMESTAMP_MICROS) => Self::Instant { nanos: 1_000, utc: true },
            _ => Self::Plain,
        }
    }

    fn write(self, number: i128, out: &mut Vec<u8>) -> std::io::Result<()> {
        let civil = |unit: i128| {
            let nanos = number.saturating_mul(unit);
            let second = i64::try_from(nanos.div_euclid(1_000_000_000)).ok()?;
            let time = Timestamp::new(second, nanos.rem_euclid(1_000_000_000) as i32).ok()?;
            Some(Offset::UTC.to_datetime(time))
        };
        let written = match self {
            Self::Plain => None,
            Self::Scaled(places) => Some(write!(out, "{number}e{}", -i64::from(places))),
            Self::Day => civil(86_400_000_000_000).map(|at| write!(out, "{}", at.date())),
            Self::Clock(unit) => civil(unit).map(|at| write!(out, "{}", at.time())),
            Self::Instant { nanos, utc } => {
                civil(nanos).map(|at| write!(out, "{at}{}", if utc { "Z" } else { "" }))
            }
        };
        written.unwrap_or_else(|| write!(out, "{number}"))
    }
}
