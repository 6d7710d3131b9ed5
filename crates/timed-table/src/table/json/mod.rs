//! JSON and JSON Lines. The rows are copied once to a temporary table, since the last record may still add a column.

mod shapes;

use std::cell::Cell;
use std::collections::HashMap;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, Write};

use serde::Deserialize;
use serde::de::{DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::Value;
use tempfile::SpooledTempFile;

use super::text::{self, Splitter};
use super::unpack::damaged;
use super::{Delimiter, OwnedRow, Row, Visit};
use crate::error::{Error, Result};
use crate::source::no_scratch;
use crate::{cell, limits};

/// The temporary table stays in memory up to this size.
const MEMORY_BYTES: usize = 8 << 20;

/// The notes that are kept from around the rows.
const MOST_NOTES: usize = 50;

/// Text is cut to this many characters, which no name or number reaches.
const LONGEST_CELL: usize = 256;

pub(super) struct Json {
    /// Each row starts with the label of its table, and has tabs between its cells.
    rows: BufWriter<SpooledTempFile>,
    /// The place of each named column. Rows that are lists have no names.
    names: HashMap<String, usize>,
    /// Plain values from around the rows, such as their zone.
    notes: Vec<String>,
    /// The first label, and whether the labels are symbols: because they differ, or because the file says so.
    label: Option<String>,
    has_symbols: bool,
}

impl Json {
    pub(super) fn read(text: impl Read) -> Result<Self> {
        let rows = BufWriter::new(SpooledTempFile::new(MEMORY_BYTES));
        let mut json =
            Self { rows, names: HashMap::new(), notes: Vec::new(), label: None, has_symbols: false };
        let (held, mut failure) = (Cell::new(0), None);
        let mut text = BufReader::new(Lenient { text, held: &held, place: Place::Outside });
        // Values may follow one another, as in JSON Lines.
        while skip_blanks(&mut text)? {
            let mut take = |value: Value| {
                held.set(0);
                shapes::add(&value, &mut json).map_err(|error| failure = Some(error))
            };
            let outcome =
                Elements(&mut take).deserialize(&mut serde_json::Deserializer::from_reader(&mut text));
            match (outcome, failure.take()) {
                (_, Some(failure)) => return Err(failure),
                (Err(error), _) if error.is_io() => return Err(io::Error::from(error).into()),
                (Err(error), _) if error.to_string().starts_with("recursion limit") => {
                    return Err(Error::limit("the JSON is nested more than 128 deep, which no table is"));
                }
                (Err(error), _) => return Err(damaged(format_args!("bad JSON: {error}"))),
                (Ok(()), None) => {}
            }
        }
        json.rows.flush().map_err(no_scratch)?;
        match (&json.label, json.notes.first()) {
            (None, note) => Err(Error::data(format!(
                "the JSON holds no rows{}",
                note.map_or(String::new(), |x| format!(" ({x})"))
            ))),
            _ => Ok(json),
        }
    }

    /// Gives the notes as comments, the names as a header, and then the rows.
    pub(super) fn scan(&mut self, visit: Visit<'_>) -> Result<()> {
        let mut names = vec!["symbol"; self.names.len() + 1];
        self.names.iter().for_each(|(name, &place)| names[place + 1] = name);
        let skipped = usize::from(!self.has_symbols);
        let notes = self.notes.iter().map(|note| vec![note.as_str()]);
        let mut top = OwnedRow::default();
        for cells in notes.chain((names.len() > 1).then(|| names[skipped..].to_vec())) {
            top.start(top.line + 1);
            cells.iter().for_each(|cell| top.push(|text| text.extend(cell.bytes())));
            if visit(top.view())?.is_break() {
                return Ok(());
            }
        }
        self.rows.get_mut().rewind()?;
        text::scan(self.rows.get_mut(), Splitter::new(Delimiter::Tab), |row| {
            visit(Row { line: top.line + row.line, cells: &row.cells[skipped..], ..row })
        })
    }

    fn note(&mut self, key: &str, value: &Value) {
        if let (true, Some(text)) = (self.notes.len() < MOST_NOTES, value.as_str()) {
            self.notes.push(format!(
                "# {}: {}",
                sslcarma_advice::words::tame(key),
                sslcarma_advice::words::tame(text)
            ));
        }
    }

    /// Adds a row of a table with this `label`. Cells without a name keep their places.
    fn push<'a>(
        &mut self,
        label: &str,
        cells: impl IntoIterator<Item = (Option<String>, &'a Value)>,
    ) -> Result<()> {
        self.has_symbols |= self.label.get_or_insert_with(|| label.to_owned()) != label;
        let mut placed = vec![&Value::Null; self.names.len()];
        for (position, (name, value)) in cells.into_iter().enumerate() {
            let next = self.names.len();
            let place = name.map_or(position, |name| *self.names.entry(name).or_insert(next));
            if place >= limits::COLUMNS {
                return Err(Error::limit(format!("the JSON has more than {} columns", limits::COLUMNS)));
            }
            placed.resize(placed.len().max(place + 1), &Value::Null);
            placed[place] = value;
        }
        let mut line = Vec::new();
        write_text(label, &mut line);
        for value in placed {
            line.push(b'\t');
            match value {
                Value::String(text) => write_text(text, &mut line),
                Value::Number(number) if number.is_f64() => {
                    cell::write_number(number.as_f64().unwrap_or(0.0), &mut line)?
                }
                Value::Number(_) | Value::Bool(_) => write!(line, "{value}")?,
                _ => {}
            }
        }
        line.push(b'\n');
        Ok(self.rows.write_all(&line).map_err(no_scratch)?)
    }
}

fn write_text(text: &str, line: &mut Vec<u8>) {
    let plain = text.chars().take(LONGEST_CELL).map(|letter| if letter.is_control() { ' ' } else { letter });
    let plain: String = plain.collect();
    line.extend(
        if plain.contains('"') { format!("\"{}\"", plain.replace('"', "\"\"")) } else { plain }.bytes(),
    );
}

/// Passes over what may stand between two values, and says whether one follows.
fn skip_blanks(text: &mut impl BufRead) -> Result<bool> {
    loop {
        match text.fill_buf()?.first() {
            Some(byte) if byte.is_ascii_whitespace() || b",\x1e\x1a".contains(byte) => text.consume(1),
            next => return Ok(next.is_some()),
        }
    }
}

/// Hands over a value whole, unless it is a list of lists or records. Those go one by one.
struct Elements<'a>(&'a mut dyn FnMut(Value) -> Result<(), ()>);

impl<'de> DeserializeSeed<'de> for Elements<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, source: D) -> Result<(), D::Error> {
        source.deserialize_any(self)
    }
}

impl Elements<'_> {
    fn give<E: serde::de::Error>(&mut self, value: Value) -> Result<(), E> {
        self.0(value).map_err(|()| E::custom("stopped"))
    }
}

impl<'de> Visitor<'de> for Elements<'_> {
    type Value = ();

    fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("a list or an object")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut list: A) -> Result<(), A::Error> {
        let mut row = Vec::new();
        while let Some(value) = list.next_element::<Value>()? {
            if row.is_empty() && (value.is_array() || value.is_object()) {
                self.give(value)?
            } else {
                row.push(value)
            }
        }
        if row.iter().all(Value::is_null) { Ok(()) } else { self.give(row.into()) }
    }

    fn visit_map<A: MapAccess<'de>>(mut self, map: A) -> Result<(), A::Error> {
        self.give(Value::deserialize(serde::de::value::MapAccessDeserializer::new(map))?)
    }
}

#[derive(Clone, Copy)]
enum Place {
    Outside,
    InText,
    Escaped,
    /// In a word that JSON lacks, with the bytes that replace the rest of it.
    InWord(&'static [u8]),
}

/// Limits the bytes that are `held` as one value, and turns the `NaN` and `Infinity` that Python writes into text.
struct Lenient<'a, R> {
    text: R,
    held: &'a Cell<u64>,
    place: Place,
}

impl<R: Read> Read for Lenient<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // A minus is judged with the byte after it, so room is left for that one.
        let room = buffer.len() - usize::from(buffer.len() > 1);
        let mut read = self.text.read(&mut buffer[..room])?;
        if buffer[..read].ends_with(b"-") && read < buffer.len() {
            read += self.text.read(&mut buffer[read..=read])?;
        }
        self.held.set(self.held.get() + read as u64);
        if self.held.get() > limits::JSON_BYTES {
            let size = limits::JSON_BYTES >> 20;
            let message = format!(
                "one JSON value is over {size} MiB; save a list of records, or a record on each line"
            );
            return Err(io::Error::other(Error::limit(message)));
        }
        for at in 0..read {
            let word = |text: &'static [u8]| {
                (if text.len() > 1 { Place::InWord(&text[1..]) } else { Place::Outside }, text[0])
            };
            (self.place, buffer[at]) = match (self.place, buffer[at]) {
                (Place::InWord(rest), _) => word(rest),
                (Place::Outside, b'N') if buffer[at + 1..read].first().is_none_or(|&next| next == b'a') => {
                    word(b"\"\" ")
                }
                (Place::Outside, b'I') if buffer[at + 1..read].first().is_none_or(|&next| next == b'n') => {
                    word(b"\"inf\"   ")
                }
                (Place::Outside, b'-') if buffer[at + 1..read].starts_with(b"I") => word(b"\"-inf\"   "),
                (Place::Outside, b'"') | (Place::Escaped, _) => (Place::InText, buffer[at]),
                (Place::InText, b'"') => (Place::Outside, b'"'),
                (Place::InText, b'\\') => (Place::Escaped, b'\\'),
                same => same,
            };
        }
        Ok(read)
    }
}
