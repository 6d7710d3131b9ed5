//! Where the rows are in a JSON value: in a list, under keys that are times, or spread over one list for each column.

use std::collections::HashMap;

use serde_json::{Map, Value};

use super::Json;
use crate::cell::{self, Name, Role};
use crate::error::{Error, Result};

/// The keys under which a file names the columns of rows that are lists.
const NAME_LISTS: [&str; 6] = ["columns", "fields", "column_names", "headers", "header", "cols"];

/// A list, or an object whose keys are times or row numbers.
struct Sequence<'a> {
    key: &'a str,
    /// The symbol that an enclosing object names.
    symbol: Option<&'a str>,
    /// The object that holds it.
    parent: Option<&'a Map<String, Value>>,
    entries: Vec<(Option<&'a str>, &'a Value)>,
}

impl Sequence<'_> {
    fn holds_rows(&self) -> bool {
        self.entries.iter().any(|entry| is_nested(entry.1))
    }

    /// What the rows of one kind of table share: their keys, or their length.
    fn kind(&self) -> (Vec<&String>, usize) {
        let first = self.entries.iter().map(|entry| entry.1).find(|value| is_nested(value));
        let mut keys: Vec<_> = first.and_then(Value::as_object).into_iter().flat_map(Map::keys).collect();
        keys.retain(|key| Name::of(key).is_some_and(|name| name.role != Role::Other));
        (keys, first.and_then(Value::as_array).map_or(0, Vec::len))
    }
}

fn is_nested(value: &Value) -> bool {
    value.is_array() || value.is_object()
}

fn role(key: &str) -> Option<Role> {
    Name::of(key).map(|name| name.role)
}

/// Adds the rows in a value, or the value itself if it is one row.
pub(super) fn add(value: &Value, json: &mut Json) -> Result<()> {
    let mut found = Vec::new();
    if !is_row(value) {
        search(value, ("", None, None), &mut found, json);
    }
    found.retain(|sequence| !NAME_LISTS.contains(&sequence.key));
    let Some(longest) = found.iter().max_by_key(|sequence| (sequence.entries.len(), sequence.holds_rows()))
    else {
        let has_number = |cell: &(Option<String>, &Value)| {
            cell.1.is_number() || cell.1.as_str().is_some_and(|x| cell::is_value(x.as_bytes()))
        };
        let cells = cells_of(value);
        // A first list of names is a header like any other.
        return if value.is_array() || cells.iter().any(has_number) { json.push("", cells) } else { Ok(()) };
    };
    json.has_symbols |= longest.symbol.is_some();
    if !longest.holds_rows() {
        return add_columns(&found, longest, json);
    }
    // Like tables beside each other belong to different instruments, and their keys tell them apart.
    found
        .iter()
        .filter(|table| table.holds_rows() && table.kind() == longest.kind())
        .try_for_each(|table| add_rows(table, json))
}

/// A row has only plain values, or has a price of its own.
fn is_row(value: &Value) -> bool {
    match value {
        Value::Object(map) => {
            let has = |wanted: &[Role]| {
                map.iter()
                    .any(|(key, x)| !is_nested(x) && role(key).is_some_and(|role| wanted.contains(&role)))
            };
            map.values().any(is_nested)
                && has(&[Role::Time, Role::StartTime, Role::EndTime])
                && has(&[Role::Close, Role::Bid])
        }
        _ => value.as_array().is_none_or(|list| !list.first().is_some_and(is_nested)),
    }
}

type Context<'a> = (&'a str, Option<&'a str>, Option<&'a Map<String, Value>>);

fn search<'a>(
    value: &'a Value,
    (key, symbol, parent): Context<'a>,
    found: &mut Vec<Sequence<'a>>,
    json: &mut Json,
) {
    let entries: Vec<_> = match value {
        Value::Array(list) => list.iter().map(|entry| (None, entry)).collect(),
        Value::Object(map)
            if map.keys().all(|key| cell::is_value(key.as_bytes())) && !map.values().any(is_table) =>
        {
            map.iter().map(|(key, entry)| (Some(key.as_str()), entry)).collect()
        }
        Value::Object(map) => {
            let named = map.iter().find(|(key, entry)| entry.is_string() && role(key) == Some(Role::Symbol));
            let symbol = named.and_then(|(_, entry)| entry.as_str()).or(symbol);
            return map.iter().for_each(|(key, entry)| search(entry, (key, symbol, Some(map)), found, json));
        }
        _ => return json.note(key, value),
    };
    let is_wrapper =
        |entry: &Value| entry.as_object().is_some_and(|map| !is_row(entry) && map.values().any(holds_list));
    if entries.first().is_some_and(|entry| is_wrapper(entry.1)) {
        entries.iter().for_each(|entry| search(entry.1, (key, symbol, parent), found, json));
    } else if !entries.is_empty() {
        found.push(Sequence { key, symbol, parent, entries });
    }
}

fn is_table(value: &Value) -> bool {
    value.as_array().and_then(|list| list.first()).is_some_and(is_nested)
}

/// Whether a value is or holds a list of more than words.
fn holds_list(value: &Value) -> bool {
    let is_data = |list: &Vec<Value>| list.iter().any(|entry| !entry.is_string());
    value.as_array().is_some_and(is_data) || value.as_object().is_some_and(|map| map.values().any(holds_list))
}

/// The plain values of a row. Those of an inner object are named as `mid.c`.
fn cells_of(row: &Value) -> Vec<(Option<String>, &Value)> {
    let Value::Object(map) = row else {
        return row.as_array().into_iter().flatten().map(|cell| (None, cell)).collect();
    };
    let of_entry = |(key, value): (&String, _)| match value {
        &Value::Object(_) => cells_of(value)
            .into_iter()
            .map(|(name, cell)| (name.map(|name| format!("{key}.{name}")), cell))
            .collect(),
        _ => vec![(Some(key.clone()), value)],
    };
    map.iter().flat_map(of_entry).collect()
}

fn add_rows(table: &Sequence<'_>, json: &mut Json) -> Result<()> {
    let beside = |key: &str| table.parent?.get(key)?.as_array();
    let names = NAME_LISTS.into_iter().find_map(beside).filter(|names| names.len() == table.kind().1);
    let index = beside("index").filter(|index| index.len() == table.entries.len());
    for (position, &(key, row)) in table.entries.iter().enumerate() {
        let mut cells = cells_of(row);
        for (cell, name) in cells.iter_mut().zip(names.into_iter().flatten()) {
            let name = name.get("name").unwrap_or(name);
            cell.0 = Some(name.as_str().map_or_else(|| name.to_string(), str::to_owned));
        }
        let key = key.map(Value::from);
        let is_named = cells.first().is_some_and(|cell| cell.0.is_some());
        let label = key
            .as_ref()
            .or(index.map(|index| &index[position]))
            .map(|label| (is_named.then(String::new), label));
        json.push(table.symbol.unwrap_or(table.key), label.into_iter().chain(cells))?;
    }
    Ok(())
}

fn add_columns(found: &[Sequence<'_>], longest: &Sequence<'_>, json: &mut Json) -> Result<()> {
    let is_keyed = |column: &Sequence<'_>| column.entries[0].0.is_some();
    let is_column = |x: &&Sequence<'_>| {
        !x.holds_rows()
            && is_keyed(x) == is_keyed(longest)
            && (is_keyed(x) || x.entries.len() == longest.entries.len())
    };
    let columns: Vec<&Sequence<'_>> = found.iter().filter(is_column).collect();
    let mut seen = std::collections::HashSet::new();
    if let Some(twice) = columns.iter().find(|column| !seen.insert(column.key)) {
        let name = sslcarma_advice::words::quoted(twice.key);
        return Err(Error::ambiguous(format!(
            "the JSON has several columns named {name}; save one instrument to a file"
        )));
    }
    let by_key: Vec<HashMap<_, _>> =
        columns.iter().map(|x| x.entries.iter().filter(|x| x.0.is_some()).copied().collect()).collect();
    for (position, &(key, _)) in longest.entries.iter().enumerate() {
        let cells = columns.iter().zip(&by_key).map(|(column, by_key)| {
            let value = if key.is_some() {
                by_key.get(&key).copied().unwrap_or(&Value::Null)
            } else {
                column.entries[position].1
            };
            (Some(if column.key.is_empty() { "price" } else { column.key }.to_owned()), value)
        });
        let key = key.map(Value::from);
        json.push(
            longest.symbol.unwrap_or(""),
            key.iter().map(|key| (Some(String::new()), key)).chain(cells),
        )?;
    }
    Ok(())
}
