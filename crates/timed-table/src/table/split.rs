//! Cutting tables of many series into one table for each, in one pass and in bounded memory.
//!
//! A part keeps the header and the rows' line numbers, so every reader takes it as it would the series' own file.

use std::collections::{BTreeMap, HashMap};
use std::fs::File;
use std::io::{Seek, SeekFrom, Write};
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, PoisonError};

use super::head::Head;
use super::{Row, Table, Visit};
use crate::error::{Error, Result};
use crate::part::Part;
use crate::source::{Source, no_scratch};
use crate::{cell, limits};

/// Past this many bytes, the rows go to a temporary file.
const MEMORY_BYTES: usize = 128 << 20;

/// Some columns of a wide table, which hold one series.
pub struct Group {
    pub key: String,
    pub columns: Vec<usize>,
    /// What to call the columns, if their names are the key.
    pub renamed: Option<&'static str>,
}

pub struct Splitter {
    parts: Vec<(String, Part)>,
    held: usize,
    budget: usize,
    file: Option<Arc<Mutex<File>>>,
}

impl Default for Splitter {
    fn default() -> Self {
        Self { parts: Vec::new(), held: 0, budget: MEMORY_BYTES, file: None }
    }
}

impl Splitter {
    /// Cuts a long table by the cells of these `columns`, joined with dots. Rows without any get the empty key.
    pub fn by_rows(&mut self, table: &mut Table, head: &Head, columns: &[usize]) -> Result<()> {
        let mut blank = blank(table, 0..head.columns());
        let (mut places, mut key, mut last) = (HashMap::new(), Vec::new(), None);
        table.finish(&mut |row| {
            if row.line <= head.ends_at {
                encode(row.line, row.cells(), &mut blank.held);
                return Ok(ControlFlow::Continue(()));
            }
            let has_number = || row.cells().any(|cell| cell.iter().any(u8::is_ascii_digit));
            let is_header = row.cell(columns[0]) == head.name(columns[0]).as_bytes();
            if row.is_comment() || ((is_header || row.cell(columns[0]).is_empty()) && !has_number()) {
                return Ok(ControlFlow::Continue(()));
            }
            key.clear();
            // NA is a ticker too, so only a suffix can be missing.
            let cells = columns.iter().map(|&column| row.cell(column)).enumerate();
            for (_, cell) in cells.filter(|&(at, cell)| at == 0 || !cell::is_missing(cell)) {
                key.extend(&b"."[..usize::from(!key.is_empty())]);
                key.extend(cell);
            }
            let is_same = |&place: &usize| self.parts[place].0.as_bytes() == key;
            let place = match last.filter(is_same).or_else(|| places.get(&key).copied()) {
                Some(place) => place,
                None => {
                    places.insert(key.clone(), self.parts.len());
                    self.begin(String::from_utf8_lossy(&key).into_owned(), blank.clone())?
                }
            };
            last = Some(place);
            self.push(place, row.line, row.cells()).map(ControlFlow::Continue)
        })
    }

    /// Cuts a wide table into `groups` of columns, each after the `shared` ones. A group leaves out its empty rows.
    pub fn by_columns(
        &mut self,
        table: &mut Table,
        head: &Head,
        shared: &[usize],
        groups: &[Group],
    ) -> Result<()> {
        let first = self.parts.len();
        for group in groups {
            self.begin(group.key.clone(), blank(table, shared.iter().chain(&group.columns).copied()))?;
        }
        table.finish(&mut |row| {
            let is_data = row.line > head.ends_at;
            for (place, group) in (first..).zip(groups) {
                let own = group.columns.iter().map(|&column| match group.renamed {
                    Some(name) if row.cell(column) == group.key.as_bytes() && !is_data => name.as_bytes(),
                    _ => row.cell(column),
                });
                if !is_data || !own.clone().all(cell::is_missing) {
                    self.push(place, row.line, shared.iter().map(|&column| row.cell(column)).chain(own))?;
                }
            }
            Ok(ControlFlow::Continue(()))
        })
    }

    /// Keeps a table that cannot be opened again as one part.
    pub fn whole(&mut self, table: &mut Table, head: &Head, key: String) -> Result<()> {
        let place = self.begin(key, blank(table, 0..head.columns()))?;
        table.finish(&mut |row| self.push(place, row.line, row.cells()).map(ControlFlow::Continue))
    }

    /// Each key's parts, one from each table that has it.
    pub fn finish(self) -> BTreeMap<String, Vec<Source>> {
        let mut sources: BTreeMap<String, Vec<Source>> = BTreeMap::new();
        self.parts
            .into_iter()
            .for_each(|(key, part)| sources.entry(key).or_default().push(Source::of_part(part)));
        sources
    }

    fn begin(&mut self, key: String, part: Part) -> Result<usize> {
        if self.parts.len() >= limits::STATIONS {
            let most = limits::STATIONS;
            return Err(Error::limit(format!(
                "there are over {most} series; check the column that tells them apart"
            )));
        }
        self.held += part.held.len();
        self.parts.push((key, part));
        Ok(self.parts.len() - 1)
    }

    fn push<'a>(&mut self, place: usize, line: u64, cells: impl Iterator<Item = &'a [u8]>) -> Result<()> {
        let held = &mut self.parts[place].1.held;
        let before = held.len();
        encode(line, cells, held);
        self.held += held.len() - before;
        if self.held > self.budget { self.spill() } else { Ok(()) }
    }

    #[cold]
    fn spill(&mut self) -> Result<()> {
        let shared = match &self.file {
            Some(file) => file,
            None => self.file.insert(Arc::new(Mutex::new(tempfile::tempfile().map_err(no_scratch)?))),
        };
        let mut file = shared.lock().unwrap_or_else(PoisonError::into_inner);
        let mut offset = file.seek(SeekFrom::End(0))?;
        for (_, part) in self.parts.iter_mut().filter(|(_, part)| !part.held.is_empty()) {
            let bytes = std::mem::take(&mut part.held);
            file.write_all(&bytes).map_err(no_scratch)?;
            part.spilled.push((shared.clone(), offset, bytes.len()));
            offset += bytes.len() as u64;
        }
        self.held = 0;
        Ok(())
    }
}

/// A part with these `columns` of a table, and no rows yet.
fn blank(table: &Table, columns: impl Iterator<Item = usize>) -> Part {
    Part {
        name: table.name().to_owned(),
        description: table.describe(),
        delimiter: table.delimiter().map(|delimiter| delimiter.to_string()),
        starts_in_1904: table.starts_in_1904(),
        zones: columns.map(|column| table.zone(column).map(|zone| zone.to_string())).collect(),
        ..Part::default()
    }
}

/// A row is its line, each cell after its length plus 1, and a 0. Numbers take seven bits a byte.
fn encode<'a>(line: u64, cells: impl Iterator<Item = &'a [u8]>, out: &mut Vec<u8>) {
    let put = |mut number: u64, out: &mut Vec<u8>| {
        while number >= 0x80 {
            out.push(number as u8 | 0x80);
            number >>= 7;
        }
        out.push(number as u8);
    };
    put(line, out);
    for cell in cells {
        put(cell.len() as u64 + 1, out);
        out.extend_from_slice(cell);
    }
    out.push(0);
}

/// Goes through the rows that [`encode`] wrote.
pub(super) fn scan(mut bytes: &[u8], visit: Visit<'_>) -> Result<()> {
    let mut cells = Vec::new();
    while !bytes.is_empty() {
        let mut at = 0;
        let take = |at: &mut usize| {
            let length = 1 + bytes[*at..].iter().take_while(|&&byte| byte >= 0x80).count();
            *at += length;
            bytes[*at - length..*at].iter().rfold(0, |number, &byte| number << 7 | u64::from(byte & 0x7f))
        };
        let line = take(&mut at);
        cells.clear();
        while let Some(length) = (take(&mut at) as usize).checked_sub(1) {
            cells.push(at..at + length);
            at += length;
        }
        let (text, rest) = bytes.split_at(at);
        if visit(Row { line, text, cells: &cells })?.is_break() {
            break;
        }
        bytes = rest;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::TableFormat;

    #[test]
    fn parts_keep_their_header_and_lines_in_memory_and_on_disk() {
        let long = "x".repeat(300);
        let rows = (0..400).map(|row| format!("{},{row},{long}\n", ["a", "NA", "b"][row % 3]));
        let source = Source::from_bytes("t.csv", format!("key,value,note\n{}", rows.collect::<String>()));
        for budget in [MEMORY_BYTES, 1000] {
            let (mut splitter, format) = (Splitter { budget, ..Splitter::default() }, TableFormat::new());
            let mut table = Table::open(&source, &format).unwrap();
            let head = Head::read(&mut table, &format).unwrap();
            splitter.by_rows(&mut table, &head, &[0]).unwrap();
            assert_eq!(splitter.file.is_some(), budget == 1000);

            let mut found = Vec::new();
            let mut visit = |row: Row<'_>| {
                found.push((row.line, String::from_utf8(row.joined()).unwrap()));
                Ok(ControlFlow::Continue(()))
            };
            Table::open(&splitter.finish()["NA"][0], &format).unwrap().scan(&mut visit).unwrap();
            let expected = (1..400).step_by(3).map(|row| (row + 2, format!("NA {row} {long}")));
            assert!(found.into_iter().eq([(1, "key value note".to_owned())].into_iter().chain(expected)));
        }
    }
}
