//! Splitting text into rows and cells.
//!
//! The `csv` crate is not used because it cannot split on runs of spaces, skips the blank lines that mark
//! missing values, and lets one stray quotation mark swallow the rest of a file.

use std::io::{self, Read};
use std::ops::{ControlFlow, Range};

use super::stops::{BLOCK, Stops};
use super::{Delimiter, OwnedRow, Row};
use crate::error::{Error, Result};
use crate::limits;

/// The most line breaks inside one quoted cell.
const BREAKS_IN_A_CELL: u64 = 8;

/// Splits lines into cells.
pub(super) struct Splitter {
    delimiter: Delimiter,
    /// The byte between cells, unless blanks part them.
    mark: Option<u8>,
    cells: Vec<Range<usize>>,
    /// Whether a quoted cell of the last row has a doubled quotation mark.
    has_doubled_quotes: bool,
}

impl Splitter {
    pub(super) fn new(delimiter: Delimiter) -> Self {
        let mark = match delimiter {
            Delimiter::Comma => Some(b','),
            Delimiter::Semicolon => Some(b';'),
            Delimiter::Tab => Some(b'\t'),
            Delimiter::Pipe => Some(b'|'),
            Delimiter::Space | Delimiter::Aligned => None,
        };
        Self { delimiter, mark, cells: Vec::new(), has_doubled_quotes: false }
    }

    /// The cells of one line.
    pub(super) fn row<'a>(&'a mut self, text: &'a [u8]) -> Row<'a> {
        self.split(text, true);
        Row { line: 0, text, cells: &self.cells }
    }

    /// Fills `cells`, and says whether every quoted cell was closed.
    fn split(&mut self, text: &[u8], has_quotes: bool) -> bool {
        self.cells.clear();
        let Some(mark) = self.mark else {
            return self.split_at_blanks(text, if self.delimiter == Delimiter::Aligned { 2 } else { 1 });
        };
        if has_quotes {
            return self.split_quoted(text, mark);
        }
        let mut start = 0;
        for end in memchr::memchr_iter(mark, text).chain([text.len()]) {
            self.cells.push(std::mem::replace(&mut start, end + 1)..end);
        }
        true
    }

    /// Finds the cells and the end of the line that starts `at` a place in the chunk. Gives up at a quotation mark,
    /// and near the end of the chunk.
    #[inline(always)]
    fn split_plain_line(&mut self, text: &[u8], stops: &Stops, at: usize) -> Option<usize> {
        self.cells.clear();
        let (mut start, mut block) = (0, 0);
        loop {
            let [marks, ends] = stops.from(at + block)?;
            // Every stop up to the first end, and that one too
            let mut cuts = (marks | ends) & (ends ^ ends.wrapping_sub(1));
            while cuts != 0 {
                let end = block + cuts.trailing_zeros() as usize;
                self.cells.push(std::mem::replace(&mut start, end + 1)..end);
                cuts &= cuts - 1;
            }
            if ends != 0 {
                return Some(block + ends.trailing_zeros() as usize).filter(|&end| text[end] != b'"');
            }
            block += BLOCK;
        }
    }

    #[inline(never)]
    fn split_quoted(&mut self, text: &[u8], mark: u8) -> bool {
        let mut start = 0;
        loop {
            // Spreadsheets write ="..." to keep a cell as text.
            let lead = text[start..].iter().take_while(|&&byte| byte == b' ' || byte == b'=').count();
            let mut quoted = None;
            if text.get(start + lead) == Some(&b'"') {
                let Some(close) = closing_quote(text, start + lead) else {
                    self.cells.push(start..text.len());
                    return false;
                };
                self.has_doubled_quotes |= text[start + lead + 1..close].contains(&b'"');
                quoted = Some(start + lead + 1..close);
            }
            let from = quoted.as_ref().map_or(start, |inside| inside.end + 1);
            let end = memchr::memchr(mark, &text[from..]).map_or(text.len(), |offset| from + offset);
            self.cells.push(quoted.filter(|_| text[from..end].trim_ascii().is_empty()).unwrap_or(start..end));
            if end == text.len() {
                return true;
            }
            start = end + 1;
        }
    }

    #[inline(never)]
    fn split_at_blanks(&mut self, text: &[u8], run: usize) -> bool {
        let is_gap = |at: usize| {
            text[at] == b'\t'
                || (text[at] == b' ' && (run == 1 || text.get(at + 1).is_none_or(|&b| b <= b' ')))
        };
        let mut at = 0;
        while at < text.len() {
            if text[at] == b' ' || text[at] == b'\t' {
                at += 1;
            } else if let Some(close) = (text[at] == b'"').then(|| closing_quote(text, at)).flatten() {
                self.cells.push(at + 1..close);
                at = close + 1;
            } else {
                let end = (at..text.len()).find(|&end| is_gap(end)).unwrap_or(text.len());
                self.cells.push(at..end);
                at = end;
            }
        }
        true
    }
}

/// The quotation mark that closes the one at `open`, past any doubled ones.
fn closing_quote(text: &[u8], open: usize) -> Option<usize> {
    let mut at = open + 1;
    loop {
        at += memchr::memchr(b'"', &text[at..])?;
        if text.get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        at += 2;
    }
}

/// Copies a row, with one quotation mark for each two in its quoted cells.
#[cold]
fn halve_quotes(row: Row<'_>, copy: &mut OwnedRow) {
    copy.start(row.line);
    for cell in row.cells {
        let (is_quoted, mut is_second) = (row.text[..cell.start].ends_with(b"\""), true);
        let is_kept = |&&byte: &&u8| {
            is_second ^= byte == b'"';
            !(is_quoted && byte == b'"' && is_second)
        };
        copy.push(|text| text.extend(row.text[cell.clone()].iter().filter(is_kept)));
    }
}

/// Goes through the rows of UTF-8 text, whose lines may end in LF, CRLF or CR.
pub(super) fn scan(
    mut text: impl Read,
    mut splitter: Splitter,
    mut visit: impl FnMut(Row<'_>) -> Result<ControlFlow<()>>,
) -> Result<()> {
    const CHUNK: usize = 128 << 10;
    let mut buffer = Vec::with_capacity(2 * CHUNK);
    let (mut line, mut stops, mut unquoted) = (1, Stops::default(), OwnedRow::default());
    loop {
        let ended = read_chunk(&mut text, &mut buffer, CHUNK)?;
        splitter.mark.inspect(|&mark| stops.find(&buffer, mark));
        let mut rest = &buffer[..];
        while let Some(found) = next_row(rest, ended, &mut splitter, (&stops, buffer.len() - rest.len())) {
            check_size(found.end, splitter.cells.len(), line)?;
            let mut row = Row { line, text: &rest[..found.end], cells: &splitter.cells };
            if std::mem::take(&mut splitter.has_doubled_quotes) {
                halve_quotes(row, &mut unquoted);
                row = unquoted.view();
            }
            if visit(row)?.is_break() {
                return Ok(());
            }
            line += found.lines;
            rest = &rest[found.next..];
        }
        if ended {
            return Ok(());
        }
        check_size(rest.len(), 0, line)?;
        buffer.drain(..buffer.len() - rest.len());
    }
}

/// Appends `size` bytes, and says whether the input ended first.
pub(super) fn read_chunk(input: &mut impl Read, buffer: &mut Vec<u8>, size: usize) -> io::Result<bool> {
    let mut filled = buffer.len();
    buffer.resize(filled + size, 0);
    while filled < buffer.len() {
        match input.read(&mut buffer[filled..]) {
            Ok(0) => {
                buffer.truncate(filled);
                return Ok(true);
            }
            Ok(read) => filled += read,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(false)
}

#[inline]
fn check_size(bytes: usize, cells: usize, line: u64) -> Result<()> {
    if bytes <= limits::LINE_BYTES && cells <= limits::COLUMNS {
        return Ok(());
    }
    let (size, most) = (limits::LINE_BYTES >> 20, limits::COLUMNS);
    Err(Error::limit(format!(
        "line {line} is longer than {size} MiB or has more than {most} cells; a table has one row to a line"
    )))
}

struct Found {
    /// Where the row's text ends, and where the next row starts.
    end: usize,
    next: usize,
    lines: u64,
}

/// Splits the first row of `text`, unless more text is needed to see where it ends.
#[inline(always)]
fn next_row(
    text: &[u8],
    ended: bool,
    splitter: &mut Splitter,
    (stops, at): (&Stops, usize),
) -> Option<Found> {
    match splitter.split_plain_line(text, stops, at) {
        Some(end) if text[end] == b'\n' => Some(Found { end, next: end + 1, lines: 1 }),
        Some(end) => line_from(text, end, ended),
        None => any_row(text, ended, splitter),
    }
}

/// [`next_row`] for any delimiter, and for quoted cells, which may span lines.
#[inline(never)]
fn any_row(text: &[u8], ended: bool, splitter: &mut Splitter) -> Option<Found> {
    if text.is_empty() {
        return None;
    }
    let stop = memchr::memchr3(b'\n', b'\r', b'"', text).unwrap_or(text.len());
    let has_quotes = text.get(stop) == Some(&b'"');
    let first = line_from(text, stop, ended)?;
    if splitter.split(&text[..first.end], has_quotes) {
        return Some(first);
    }
    let mut next = first.next;
    for lines in 2..=BREAKS_IN_A_CELL + 1 {
        let longer = line_from(text, next, ended)?;
        // A quotation mark that opens a cell in a later row does not close this one.
        let closes = |quote: usize| text.get(quote + 1).is_none_or(|byte| b",;\t| \r\n\"".contains(byte));
        if memchr::memchr(b'"', &text[next..longer.end]).is_some_and(|quote| !closes(next + quote)) {
            break;
        }
        if splitter.split(&text[..longer.end], true) {
            return Some(Found { lines, ..longer });
        }
        next = longer.next;
    }
    splitter.split(&text[..first.end], false);
    Some(first)
}

/// The first line end at or after `from`.
#[inline(always)]
fn line_from(text: &[u8], from: usize, ended: bool) -> Option<Found> {
    let end = match text.get(from) {
        Some(b'\n' | b'\r') => from,
        _ => memchr::memchr2(b'\n', b'\r', &text[from..]).map_or(text.len(), |offset| from + offset),
    };
    let length = match text[end..] {
        [] | [b'\r'] | [b'\r', b'\r'] if !ended => return None,
        [] => 0,
        // What CRLF becomes when it is written to a file opened as text on Windows.
        [b'\r', b'\r', b'\n', ..] => 3,
        [b'\r', b'\n', ..] => 2,
        _ => 1,
    };
    Some(Found { end, next: end + length, lines: 1 })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows(text: &str, delimiter: Delimiter) -> Vec<String> {
        let mut rows = Vec::new();
        let mut collect = |row: Row<'_>| {
            let cells: Vec<_> = row.cells().map(String::from_utf8_lossy).collect();
            rows.push(format!("{}:{}", row.line, cells.join("|")));
            Ok(ControlFlow::Continue(()))
        };
        scan(text.as_bytes(), Splitter::new(delimiter), &mut collect).unwrap();
        rows
    }

    #[test]
    fn takes_any_line_end() {
        assert_eq!(rows("a,b\r\n\nc\rd,\r\r\ne", Delimiter::Comma), ["1:a|b", "2:", "3:c", "4:d|", "5:e"]);
    }

    #[test]
    fn quotes_protect_marks_and_line_breaks() {
        assert_eq!(rows("\"1,5\", \"a\nb\",=\"c\"\nd", Delimiter::Comma), ["1:1,5|a\nb|c", "3:d"]);
    }

    #[test]
    fn a_stray_quote_swallows_nothing() {
        assert_eq!(rows("1,\"a\n2,b\n3,\"c\"", Delimiter::Comma), ["1:1|\"a", "2:2|b", "3:3|c"]);
    }

    #[test]
    fn aligned_cells_may_hold_single_spaces() {
        assert_eq!(rows(" a b   c ", Delimiter::Aligned), ["1:a b|c"]);
        assert_eq!(rows(" a b   \"c d\"", Delimiter::Space), ["1:a|b|c d"]);
    }

    #[test]
    fn marks_and_line_ends_are_found_anywhere_in_a_block() {
        for (width, end) in (0..3 * BLOCK).flat_map(|width| ["\n", "\r\n", "\r"].map(|end| (width, end))) {
            let cell = "x".repeat(width);
            let found = rows(&format!("{cell},,é{end}").repeat(30), Delimiter::Comma);
            assert_eq!(found, (1..=30).map(|line| format!("{line}:{cell}||é")).collect::<Vec<_>>());
        }
    }

    #[test]
    fn rows_survive_the_edges_of_chunks() {
        let found = rows(&"12345,\"x\",678\r\n".repeat(40_000), Delimiter::Comma);
        assert_eq!(found.len(), 40_000);
        assert!(found.iter().enumerate().all(|(n, row)| *row == format!("{}:12345|x|678", n + 1)));
    }
}
