//! Cutting long tables, folders and lists of files into one series for each key.

use std::collections::BTreeMap;
use std::io::Read;

use serde::{Deserialize, Serialize};
use sslcarma_advice::message;
use sslcarma_advice::words::list;

use super::layout::Layout;
use super::{Observations, SeriesReader};
use crate::error::{Error, ErrorKind, Result};
use crate::names;
use crate::source::Source;
use crate::stamp::OrderEvidence;
use crate::table::{Head, Splitter, Table};

/// So many keys, spread over a table, vote on its column of values.
const VOTERS: usize = 5;

/// The rows of one key, not yet read.
#[derive(Clone, Debug)]
pub struct Piece {
    source: Result<Source, String>,
    shared: Shared,
}

/// What holds for every key of a table, though one key's rows might not show it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct Shared {
    key_columns: Vec<usize>,
    value_column: Option<usize>,
    date_order: Option<String>,
}

/// What the bytes of a packed piece are.
#[derive(Serialize, Deserialize)]
enum Contents {
    Part,
    File(String),
    Failure(String),
}

impl From<Source> for Piece {
    fn from(source: Source) -> Self {
        Self { source: Ok(source), shared: Shared::default() }
    }
}

impl Piece {
    fn failed(cause: String) -> Self {
        Self { source: Err(cause), shared: Shared::default() }
    }

    /// Reads it as a file of its own.
    pub fn read(&self, reader: &SeriesReader) -> Result<Observations> {
        self.shared.added_to(reader).read_observations(self.source.clone().map_err(Error::data)?)
    }

    /// A line of JSON and then the rows, for a process that may not see the same files.
    pub fn packed(&self) -> Vec<u8> {
        let contents = |source: &Source| {
            if source.part().is_some() {
                return Ok((Contents::Part, source.packed()?));
            }
            let mut bytes = Vec::new();
            source.open()?.bytes()?.read_to_end(&mut bytes)?;
            Ok((Contents::File(source.name()), bytes))
        };
        let read =
            |source: Source| contents(&source).map_err(|error: Error| error.at(source.name()).to_string());
        let (contents, bytes) =
            self.source.clone().and_then(read).unwrap_or_else(|cause| (Contents::Failure(cause), Vec::new()));
        [serde_json::json!((contents, &self.shared)).to_string().into_bytes(), bytes].join(&b'\n')
    }

    /// The inverse of [`packed`](Self::packed).
    pub fn unpacked(packed: &[u8]) -> Result<Self> {
        let mut lines = packed.splitn(2, |&byte| byte == b'\n');
        let facts = lines.next().and_then(|line| serde_json::from_slice(line).ok());
        let ((contents, shared), bytes) =
            facts.zip(lines.next()).ok_or_else(|| Error::data("this is no packed series"))?;
        let source = match contents {
            Contents::Part => Ok(Source::unpacked(bytes)?),
            Contents::File(name) => Ok(Source::from_bytes(name, bytes)),
            Contents::Failure(cause) => Err(cause),
        };
        Ok(Self { source, shared })
    }
}

impl Shared {
    fn added_to(&self, reader: &SeriesReader) -> SeriesReader {
        SeriesReader {
            key_columns: self.key_columns.clone(),
            column: reader.column.clone().or(self.value_column.map(|column| (column + 1).to_string())),
            date_order: reader.date_order.or(self.date_order.as_ref().and_then(|order| order.parse().ok())),
            ..reader.clone()
        }
    }

    /// A key whose values are all missing must not take another column for them, so the keys agree on one.
    fn settle(mut self, reader: &SeriesReader, head: &Head, parts: &[&Source]) -> Result<Self> {
        let reader = self.added_to(reader);
        let layout_of = |part: &&Source| {
            let mut head = Head::read(&mut Table::open(part, &reader.table)?, &reader.table)?;
            names::settle(&mut head);
            Layout::find(&head, &reader)
        };
        let (mut layouts, mut refusals) = (Vec::new(), Vec::new());
        for vote in parts.iter().step_by(parts.len().div_ceil(VOTERS).max(1)).map(layout_of) {
            match vote {
                Ok(layout) => layouts.push(layout),
                Err(error) if error.kind() == ErrorKind::Data => {}
                Err(error) => refusals.push(error),
            }
        }
        if refusals.len() > layouts.len() {
            return Err(refusals.swap_remove(0));
        }
        let votes = |layout: &&Layout| layouts.iter().filter(|other| other.value == layout.value).count();
        let Some(layout) = layouts.iter().max_by_key(votes) else { return Ok(self) };
        self.value_column = Some(layout.value);

        let mut dates = OrderEvidence::default();
        let fields = head.sample.iter().filter_map(|row| layout.stamp()?.date_fields(row.view()));
        fields.for_each(|fields| dates.add(fields));
        self.date_order =
            dates.decide().ok().filter(|_| dates.matters() && !dates.is_open()).map(|x| x.to_string());
        Ok(self)
    }
}

impl SeriesReader {
    /// The name of the keys, and each key's rows. `by` is `file`, or names columns. A folder stands for its files.
    #[doc(hidden)]
    pub fn split(&self, sources: Vec<Source>, by: &str) -> Result<(String, BTreeMap<String, Piece>)> {
        let sources = sources.into_iter().map(Source::files).collect::<Result<Vec<_>>>()?.concat();
        if by == "file" {
            return Ok((by.to_owned(), by_file(sources)));
        }
        let (mut name, mut found) = (by.to_owned(), BTreeMap::<String, Vec<(Source, Shared)>>::new());
        for source in &sources {
            let at_source = |error: Error| error.at(source.name());
            let mut table = Table::open(source, &self.table)?;
            let mut head = Head::read(&mut table, &self.table)?;
            names::settle(&mut head);
            let key_columns = key_columns(&head, by).map_err(at_source)?;
            let label =
                |&column: &usize| Some(head.name(column)).filter(|name| !name.is_empty()).unwrap_or("key");
            name = key_columns.iter().map(label).collect::<Vec<_>>().join(".");

            let mut splitter = Splitter::default();
            splitter.by_rows(&mut table, &head, &key_columns).map_err(at_source)?;
            let parts = splitter.finish();
            let shared = Shared { key_columns, ..Shared::default() }
                .settle(self, &head, &Vec::from_iter(parts.values().flatten()))
                .map_err(at_source)?;
            for (key, parts) in parts {
                found.entry(key).or_default().extend(parts.into_iter().map(|part| (part, shared.clone())));
            }
        }
        let entry = |(key, mut parts): (String, Vec<(Source, Shared)>)| {
            let files = || list(parts.iter().map(|part| part.0.name()), "and");
            match (&*key, parts.len()) {
                ("", _) => {
                    ("(blank)".to_owned(), Piece::failed(format!("some rows of {} have no key", files())))
                }
                (_, 2..) => (key, Piece::failed(format!("it is in {}; join those files", files()))),
                _ => {
                    let (source, shared) = parts.swap_remove(0);
                    (key, Piece { source: Ok(source), shared })
                }
            }
        };
        Ok((name, found.into_iter().map(entry).collect()))
    }
}

fn key_columns(head: &Head, by: &str) -> Result<Vec<usize>> {
    let each = || by.split(',').map(|name| head.select(name)).collect::<Result<Vec<_>>>();
    head.select(by).map(|only| vec![only]).or_else(|error| each().or(Err(error))).map_err(|error| {
        Error::options(error.message().then(message!("; to take each file as a key, pass " {by = "file"})))
    })
}

/// A file goes by its stem, or by its whole path if another has the same stem.
fn by_file(sources: Vec<Source>) -> BTreeMap<String, Piece> {
    let mut counts = BTreeMap::<String, usize>::new();
    sources.iter().for_each(|source| *counts.entry(names::stem(&source.name())).or_default() += 1);
    let key = |name: String| Some(names::stem(&name)).filter(|stem| counts[stem] == 1).unwrap_or(name);
    sources.into_iter().map(|source| (key(source.name()), source.into())).collect()
}
