//! Any supported file as rows of text cells.

#[cfg(feature = "arrow")]
mod batches;
#[cfg(feature = "arrow")]
mod columnar;
mod dialect;
mod format;
mod head;
#[cfg(feature = "arrow")]
mod ipc;
mod json;
#[cfg(feature = "parquet")]
mod parquet;
#[cfg(feature = "arrow")]
mod periods;
mod split;
mod stops;
mod text;
mod unfold;
mod unpack;
#[cfg(feature = "xlsx")]
mod xlsx;

use std::io::Read;
use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use sslcarma_advice::{Warning, WarningCode, message};

use crate::error::{Error, Result};
use crate::limits;
use crate::part::Part;
use crate::source::{Input, Source};
use crate::zone::Zone;
use dialect::Dialect;
use unpack::Packing;

pub use format::{Delimiter, Encoding, TableFormat};
pub use head::{Head, OwnedRow, SERIAL_ORIGINS};
pub use split::{Group, Splitter};
pub use unfold::Unfolding;

/// One row of a table.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    /// The line of a text file, or the row of a sheet, counted from 1.
    pub line: u64,
    text: &'a [u8],
    cells: &'a [Range<usize>],
}

impl<'a> Row<'a> {
    #[inline]
    #[expect(clippy::len_without_is_empty, reason = "a blank row has a width of 0")]
    pub fn len(self) -> usize {
        self.cells.len()
    }

    /// A cell without the space around it; empty past the end of the row.
    #[inline(always)]
    pub fn cell(self, column: usize) -> &'a [u8] {
        let Some(range) = self.cells.get(column) else { return &[] };
        match &self.text[range.clone()] {
            cell @ [b'!'..=b'~', .., b'!'..=b'~'] => cell,
            cell => trim(cell),
        }
    }

    /// A cell as it stands, for a parser that refuses any space.
    #[inline(always)]
    pub fn untrimmed(self, column: usize) -> Option<&'a [u8]> {
        self.text.get(self.cells.get(column)?.clone())
    }

    pub fn cells(self) -> impl Iterator<Item = &'a [u8]> {
        (0..self.len()).map(move |column| self.cell(column))
    }

    /// The number of cells up to the last that is not empty.
    pub fn width(self) -> usize {
        (0..self.len()).rfind(|&column| !self.cell(column).is_empty()).map_or(0, |last| last + 1)
    }

    /// The first cells with spaces between them, for a message.
    pub fn joined(self) -> Vec<u8> {
        self.cells().take(self.width().min(20)).collect::<Vec<_>>().join(&b' ')
    }

    pub fn has_quotes(self) -> bool {
        self.text.contains(&b'"')
    }

    pub fn is_comment(self) -> bool {
        let first = self.cell(0);
        let error_value = first.ends_with(b"!") || crate::cell::is_missing(first);
        (first.starts_with(b"#") && !error_value) || first.starts_with(b"//") || first.starts_with(b"```")
    }
}

#[inline(never)]
fn trim(mut cell: &[u8]) -> &[u8] {
    const NO_BREAK_SPACE: &[u8] = "\u{a0}".as_bytes();
    const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
    let plain = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_graphic);
    while !(plain(cell.first()) && plain(cell.last())) {
        cell = match cell {
            [first, rest @ ..] if *first <= b' ' => rest,
            [rest @ .., last] if *last <= b' ' => rest,
            _ if cell.starts_with(NO_BREAK_SPACE) => &cell[2..],
            _ if cell.ends_with(NO_BREAK_SPACE) => &cell[..cell.len() - 2],
            // Joining files leaves their marks inside.
            _ if cell.starts_with(BYTE_ORDER_MARK) => &cell[3..],
            _ => break,
        };
    }
    cell
}

/// Receives rows until it breaks off.
pub type Visit<'v> = &'v mut dyn FnMut(Row<'_>) -> Result<ControlFlow<()>>;

/// Rows of a table that stores its stamps and values as numbers. A null is `i64::MIN` or NaN.
pub struct Numbers<'a> {
    /// The line of the first.
    pub line: u64,
    /// Nanoseconds since 1970.
    pub times: &'a [i64],
    pub is_utc: bool,
    pub values: [Option<&'a [f64]>; 4],
}

enum Kind {
    Text(Packing, Dialect),
    Json(Packing, json::Json),
    /// One series of a larger table.
    Part(Arc<Part>),
    /// The sheet's name, and whether the workbook counts its days from 1904.
    #[cfg(feature = "xlsx")]
    Sheet(String, bool),
    #[cfg(feature = "arrow")]
    Columns(columnar::Columnar),
}

/// An open table, whose rows can be gone through repeatedly.
pub struct Table {
    name: String,
    input: Input,
    kind: Kind,
    unfolding: Option<Unfolding>,
}

impl Table {
    pub fn open(source: &Source, format: &TableFormat) -> Result<Self> {
        let name = source.name();
        let mut input = source.open().map_err(|error| error.at(&name))?;
        let kind = match source.part() {
            Some(part) => Kind::Part(part.clone()),
            None => identify(&mut input, format).map_err(|error| error.at(&name))?,
        };
        Ok(Self { name, input, kind, unfolding: None })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// What kind of file this is, in words.
    pub fn describe(&self) -> String {
        match &self.kind {
            Kind::Text(packing, dialect) => format!("{}{dialect}", packing.prefix()),
            Kind::Json(packing, _) => format!("{}JSON", packing.prefix()),
            Kind::Part(part) => part.description.clone(),
            #[cfg(feature = "xlsx")]
            Kind::Sheet(sheet, _) => format!("xlsx, sheet {}", sslcarma_advice::words::quoted(sheet)),
            #[cfg(feature = "arrow")]
            Kind::Columns(columns) => columns.name.to_owned(),
        }
    }

    /// A warning for each option of the `format` that suits none of the `tables`.
    pub fn unused_options(format: &TableFormat, tables: &[&Self]) -> Vec<Warning> {
        let has_sheets = tables.iter().any(|table| table.starts_in_1904().is_some());
        let has_text = tables.iter().any(|table| table.delimiter().is_some());
        let sheet = format.sheet.is_some() && !has_sheets;
        let delimiter = format.delimiter.is_some() && !has_text;
        let messages = [
            sheet.then(|| message!("" {sheet} " has no effect, as only a workbook has sheets")),
            delimiter.then(|| message!("" {delimiter} " has no effect, as the table is not delimited text")),
        ];
        messages.into_iter().flatten().map(|message| WarningCode::OptionUnused.says(message)).collect()
    }

    /// The name of the table inside an archive, and then that of the file without its folders.
    pub fn file_names(&self) -> impl Iterator<Item = &str> {
        let member = match &self.kind {
            Kind::Text(Packing::Zip(_, name), _) | Kind::Json(Packing::Zip(_, name), _) => Some(name),
            _ => None,
        };
        member.into_iter().chain([&self.name]).filter_map(|path| path.rsplit(['/', '\\']).next())
    }

    /// For a workbook, whether it counts its days from 1904.
    pub fn starts_in_1904(&self) -> Option<bool> {
        match self.kind {
            #[cfg(feature = "xlsx")]
            Kind::Sheet(_, from_1904) => Some(from_1904),
            Kind::Part(ref part) => part.starts_in_1904,
            _ => None,
        }
    }

    /// Whether every row is one of data, even if all its cells are empty.
    pub fn has_no_blank_lines(&self) -> bool {
        match self.kind {
            #[cfg(feature = "arrow")]
            Kind::Columns(_) => true,
            _ => false,
        }
    }

    /// The zone that the file's metadata give a column.
    pub fn zone(&self, column: usize) -> Option<Zone> {
        match &self.kind {
            #[cfg(feature = "arrow")]
            Kind::Columns(columns) => columns.zone(column),
            Kind::Part(part) => part.zones.get(column)?.as_ref()?.parse().ok(),
            _ => None,
        }
    }

    /// Goes through a column of stamps and four of values without making text of them, if the table stores them as numbers.
    #[cfg_attr(not(feature = "arrow"), expect(unused_variables))]
    pub fn numbers(
        &mut self,
        columns: (usize, [Option<usize>; 4]),
        visit: &mut dyn FnMut(Numbers<'_>) -> Result<()>,
    ) -> Option<Result<()>> {
        match &self.kind {
            #[cfg(feature = "arrow")]
            Kind::Columns(table) => {
                Some(table.numbers(&mut self.input, columns, visit)?.map_err(|error| error.at(&self.name)))
            }
            _ => None,
        }
    }

    /// The delimiter, if this is a text file.
    pub fn delimiter(&self) -> Option<Delimiter> {
        match &self.kind {
            Kind::Text(_, dialect) => Some(dialect.delimiter),
            Kind::Part(part) => part.delimiter.as_ref()?.parse().ok(),
            _ => None,
        }
    }

    /// From now on, gives the rows of the long table that this wide one stands for.
    pub fn unfold(&mut self, unfolding: Unfolding) {
        self.unfolding = Some(unfolding);
    }

    /// Goes through the rows from the first, blank ones included.
    pub fn scan(&mut self, visit: Visit<'_>) -> Result<()> {
        match self.unfolding.clone() {
            Some(unfolding) => self.scan_as_stored(&mut |row| unfolding.pass(row, visit)),
            None => self.scan_as_stored(visit),
        }
    }

    fn scan_as_stored(&mut self, visit: Visit<'_>) -> Result<()> {
        let (name, input) = (&self.name, &mut self.input);
        let mut guard = Guard { name, visit, idle: 0 };

        match &mut self.kind {
            Kind::Text(packing, dialect) => packing.unpack(input, |bytes| {
                text::scan(
                    dialect.decode(bytes),
                    text::Splitter::new(dialect.delimiter),
                    #[inline(always)]
                    |row| guard.pass(row),
                )
            }),
            Kind::Json(_, json) => json.scan(&mut |row| guard.pass(row)),
            Kind::Part(_) => split::scan(input.in_memory(), &mut |row| guard.pass(row)),
            #[cfg(feature = "xlsx")]
            Kind::Sheet(sheet, _) => xlsx::scan(input, sheet, &mut |row| guard.pass(row)),
            #[cfg(feature = "arrow")]
            Kind::Columns(columns) => columns.scan(input, &mut |row| guard.pass(row)),
        }
        .map_err(|error| error.at(name))
    }

    /// [`scan`](Self::scan), for the last time.
    pub fn finish(&mut self, visit: Visit<'_>) -> Result<()> {
        self.input.last_reading();
        self.scan(visit)
    }
}

/// Stands before a [`Visit`]: it ends a long run of rows without data, and gives each error its place.
struct Guard<'a, 'v> {
    name: &'a str,
    visit: Visit<'v>,
    idle: u64,
}

impl Guard<'_, '_> {
    #[inline(always)]
    fn pass(&mut self, row: Row<'_>) -> Result<ControlFlow<()>> {
        let line = row.line;
        self.idle = if row.text.iter().any(u8::is_ascii_digit) { 0 } else { self.idle + 1 };
        let outcome = if self.idle > limits::IDLE_ROWS {
            Err(Error::limit(format!("more than {} rows in succession hold no data", limits::IDLE_ROWS)))
        } else {
            (self.visit)(row)
        };
        outcome.map_err(|error| error.at(format_args!("{}, line {line}", self.name)))
    }
}

fn identify(input: &mut Input, format: &TableFormat) -> Result<Kind> {
    let mut magic = Vec::new();
    input.bytes()?.take(8).read_to_end(&mut magic)?;
    let unsupported = |what: &str, remedy: &str| Err(Error::data(format!("this is {what}; {remedy}")));
    let packing = match magic[..] {
        [0x1f, 0x8b, ..] => Packing::Gzip,
        [b'P', b'K', 3, 4, ..] => match unpack::look_into_zip(input)? {
            Some(member) => member,
            #[cfg(feature = "xlsx")]
            None => {
                return Ok(Kind::Sheet(
                    xlsx::choose_sheet(input, format.sheet.as_deref())?,
                    xlsx::starts_in_1904(input)?,
                ));
            }
            #[cfg(not(feature = "xlsx"))]
            None => return unsupported("a workbook", "build with the `xlsx` feature"),
        },
        #[cfg(feature = "parquet")]
        [b'P', b'A', b'R', b'1', ..] => return columnar::Columnar::parquet(input).map(Kind::Columns),
        #[cfg(not(feature = "parquet"))]
        [b'P', b'A', b'R', b'1', ..] => return unsupported("Parquet", "build with the `parquet` feature"),
        #[cfg(feature = "arrow")]
        [b'A', b'R', b'R', b'O', b'W', b'1', ..] | [0xff, 0xff, 0xff, 0xff, ..] => {
            return columnar::Columnar::ipc(input).map(Kind::Columns);
        }
        #[cfg(feature = "arrow")]
        [0x28, 0xb5, 0x2f, 0xfd, ..] => Packing::Zstd,
        #[cfg(not(feature = "arrow"))]
        [b'A', b'R', b'R', b'O', b'W', b'1', ..]
        | [0xff, 0xff, 0xff, 0xff, ..]
        | [0x28, 0xb5, 0x2f, 0xfd, ..] => {
            return unsupported("Arrow or Zstandard", "build with the `arrow` feature");
        }
        [b'F', b'E', b'A', b'1', ..] => return unsupported("Feather 1", "save it as Feather 2 or Parquet"),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            return unsupported("an old or encrypted Excel workbook", "save it as xlsx or CSV");
        }
        [0xfd, b'7', b'z', b'X', ..] | [b'B', b'Z', b'h', _, b'1', ..] => {
            return unsupported("compressed by xz or bzip2", "unpack it into a pipe and pass -");
        }
        [b'7', b'z', 0xbc, 0xaf, ..] | [b'R', b'a', b'r', b'!', ..] => {
            return unsupported("a 7z or RAR archive", "unpack it first");
        }
        _ => Packing::None,
    };
    let dialect = packing.unpack(input, |bytes| Dialect::detect(bytes, format))?;
    if dialect.is_json {
        input.last_reading();
        let json = packing.unpack(input, |bytes| json::Json::read(dialect.decode(bytes)))?;
        return Ok(Kind::Json(packing, json));
    }
    Ok(Kind::Text(packing, dialect))
}
