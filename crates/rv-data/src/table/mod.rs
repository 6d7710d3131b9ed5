//! Any supported file as rows of text cells. Nothing here knows what a price is.

mod dialect;
mod format;
mod head;
#[cfg(feature = "parquet")]
mod parquet;
mod stops;
mod text;
mod unpack;
mod xlsx;

use std::io::Read;
use std::ops::{ControlFlow, Range};

pub use format::{Delimiter, Encoding, TableFormat};
pub(crate) use head::{Head, OwnedRow};

use crate::source::Input;
use crate::{Error, Result, Source, limits};
use dialect::Dialect;
use unpack::Packing;

/// One row of a table.
#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    /// The line of a text file, or the row of a sheet, counted from 1.
    pub(crate) line: u64,
    text: &'a [u8],
    cells: &'a [Range<usize>],
}

impl<'a> Row<'a> {
    pub(crate) fn len(self) -> usize {
        self.cells.len()
    }

    /// A cell without the space around it; empty past the end of the row.
    #[inline(always)]
    pub(crate) fn cell(self, column: usize) -> &'a [u8] {
        let Some(range) = self.cells.get(column) else { return &[] };
        match &self.text[range.clone()] {
            cell @ [b'!'..=b'~', .., b'!'..=b'~'] => cell,
            cell => trim(cell),
        }
    }

    /// A cell as it stands, for a parser that refuses any space.
    #[inline(always)]
    pub(crate) fn untrimmed(self, column: usize) -> Option<&'a [u8]> {
        self.text.get(self.cells.get(column)?.clone())
    }

    pub(crate) fn cells(self) -> impl Iterator<Item = &'a [u8]> {
        (0..self.len()).map(move |column| self.cell(column))
    }

    /// The number of cells up to the last that is not empty.
    pub(crate) fn width(self) -> usize {
        (0..self.len()).rfind(|&column| !self.cell(column).is_empty()).map_or(0, |last| last + 1)
    }

    /// The first cells with spaces between them, for a message.
    pub(crate) fn joined(self) -> Vec<u8> {
        self.cells().take(self.width().min(20)).collect::<Vec<_>>().join(&b' ')
    }

    pub(crate) fn has_quotes(self) -> bool {
        self.text.contains(&b'"')
    }

    pub(crate) fn is_comment(self) -> bool {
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
pub(crate) type Visit<'v> = &'v mut dyn FnMut(Row<'_>) -> Result<ControlFlow<()>>;

enum Kind {
    Text(Packing, Dialect),
    Sheet(String),
    #[cfg(feature = "parquet")]
    Parquet,
}

/// An open table, whose rows can be gone through repeatedly.
pub(crate) struct Table {
    name: String,
    input: Input,
    kind: Kind,
}

impl Table {
    pub(crate) fn open(source: &Source, format: &TableFormat) -> Result<Self> {
        let name = source.name();
        let mut input = source.open().map_err(|error| error.at(&name))?;
        let kind = identify(&mut input, format).map_err(|error| error.at(&name))?;
        Ok(Self { name, input, kind })
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// What kind of file this is, in words.
    pub(crate) fn describe(&self) -> String {
        match &self.kind {
            Kind::Text(packing, dialect) => format!("{}{dialect}", packing.prefix()),
            Kind::Sheet(sheet) => format!("xlsx, sheet {}", crate::words::quoted(sheet)),
            #[cfg(feature = "parquet")]
            Kind::Parquet => "Parquet".to_owned(),
        }
    }

    /// The delimiter, if this is a text file.
    pub(crate) fn delimiter(&self) -> Option<Delimiter> {
        if let Kind::Text(_, dialect) = &self.kind { Some(dialect.delimiter) } else { None }
    }

    /// Goes through the rows from the first, blank ones included.
    pub(crate) fn scan(&mut self, visit: Visit<'_>) -> Result<()> {
        let (name, input) = (&self.name, &mut self.input);
        let mut guard = Guard { name, visit, idle: 0 };

        match &self.kind {
            Kind::Text(packing, dialect) => packing.unpack(input, |bytes| {
                text::scan(
                    dialect.decode(bytes),
                    text::Splitter::new(dialect.delimiter),
                    #[inline(always)]
                    |row| guard.pass(row),
                )
            }),
            Kind::Sheet(sheet) => xlsx::scan(input, sheet, &mut |row| guard.pass(row)),
            #[cfg(feature = "parquet")]
            Kind::Parquet => parquet::scan(input, &mut |row| guard.pass(row)),
        }
        .map_err(|error| error.at(name))
    }

    /// [`scan`](Self::scan), for the last time.
    pub(crate) fn finish(&mut self, visit: Visit<'_>) -> Result<()> {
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
            Some(member) => Packing::Zip(member),
            None => return Ok(Kind::Sheet(xlsx::choose_sheet(input, format.sheet.as_deref())?)),
        },
        #[cfg(feature = "parquet")]
        [b'P', b'A', b'R', b'1', ..] => return Ok(Kind::Parquet),
        #[cfg(not(feature = "parquet"))]
        [b'P', b'A', b'R', b'1', ..] => return unsupported("Parquet", "build with the `parquet` feature"),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            return unsupported("an old or encrypted Excel workbook", "save it as xlsx or CSV");
        }
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0xfd, b'7', b'z', b'X', ..] | [b'B', b'Z', b'h', _, b'1', ..] => {
            return unsupported("compressed, but not by gzip or zip", "unpack it into a pipe and pass -");
        }
        [b'7', b'z', 0xbc, 0xaf, ..] | [b'R', b'a', b'r', b'!', ..] => {
            return unsupported("a 7z or RAR archive", "unpack it first");
        }
        _ => Packing::None,
    };
    let dialect = packing.unpack(input, |bytes| Dialect::detect(bytes, format))?;
    Ok(Kind::Text(packing, dialect))
}
