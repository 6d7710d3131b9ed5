//! Keeping apart the stations that share a file.

use std::collections::{HashMap, HashSet};
use std::ops::ControlFlow;

use sslcarma_advice::words::{list, quoted, tame};
use sslcarma_advice::{Warning, WarningCode, message};

use crate::error::{Error, Result};
use crate::keys::{self, is_named};
use crate::limits;
use crate::names::selector;
use crate::table::{Head, Row, Table};

/// Each column that is watched takes four bytes a row.
const MOST_COLUMNS: usize = 16;

/// The fewest rows that make a series of their own, where nothing else shows it.
const LEAST_ROWS: usize = 20;

/// The different cells of one column, and which of them each row has.
pub(super) struct Keys {
    column: usize,
    numbers: HashMap<Vec<u8>, u32>,
    of_row: Vec<u32>,
}

impl Keys {
    /// Watches `columns`, those that are named as stations first.
    pub(super) fn watch(head: &Head, columns: &[usize]) -> Vec<Self> {
        let mut columns = columns.to_vec();
        columns.sort_by_key(|&column| (!is_named(head, column), !keys::is_key(head, column)));
        let keys = |column| Self { column, numbers: HashMap::new(), of_row: Vec::new() };
        columns.into_iter().take(MOST_COLUMNS).map(keys).collect()
    }

    fn number(&mut self, row: Row<'_>) -> u32 {
        let (key, next) = (row.cell(self.column), self.numbers.len() as u32);
        match self.numbers.get(key) {
            Some(&number) => number,
            None if self.numbers.len() > limits::STATIONS => next,
            None => *self.numbers.entry(key.to_vec()).or_insert(next),
        }
    }

    pub(super) fn push(&mut self, row: Row<'_>) {
        let number = self.number(row);
        self.of_row.push(number);
    }

    /// The keys that are not empty, in the file's order.
    fn names(&self) -> Vec<String> {
        let mut keys: Vec<_> = self.numbers.iter().filter(|(key, _)| !key.is_empty()).collect();
        keys.sort_by_key(|&(_, number)| number);
        keys.into_iter().map(|(key, _)| tame(key)).collect()
    }

    /// The number of stretches of rows with one key.
    pub(super) fn runs(&self) -> usize {
        self.of_row.chunk_by(|a, b| a == b).count()
    }

    /// Refuses a mixture of stations, and warns of a likely one. `times` has a number for each row's time, if the rows have times.
    pub(super) fn check(
        &self,
        head: &Head,
        values: &[f64],
        times: Option<&[f64]>,
    ) -> Result<Option<Warning>> {
        let (rows, keys, column) = (self.of_row.len(), self.numbers.len(), head.describe(self.column));
        let is_named = is_named(head, self.column);
        let counted = || self.of_row.iter().filter(|&&key| (key as usize) < limits::STATIONS).count();
        if keys > limits::STATIONS && (is_named || counted() >= 2 * limits::STATIONS) {
            let most = limits::STATIONS;
            return Err(Error::limit(message!(
                "{column} tells more than {most} stations apart; split the file, or if they make one series pass " {station = "all"}
            )));
        }
        // A key to each row is a remark or a serial number.
        if keys > limits::STATIONS || (2 * keys > rows && !is_named) || self.names().len() < 2 {
            return Ok(None);
        }
        let (count, names) = (self.names().len(), self.names());
        let (listed, example) =
            (list(&names, "and"), format!("{}={}", selector(head, self.column), names[0]));
        let choice = message!("{column} tells {count} stations apart: {listed}; pass " {station = example} " or the like");
        let name = selector(head, self.column);
        let or_bands = message!(", or " {bands = name} " if they are views of one process");
        let shares_times = times.is_some_and(|times| self.share_times(times));
        let overlaps = times.is_none_or(|times| self.overlap(times));
        if (shares_times && keys::is_key(head, self.column)) || (is_named && overlaps) {
            return Err(Error::ambiguous(choice.then(or_bands)));
        }
        if is_named {
            return Ok(Some(WarningCode::ColumnUnused.says(choice.then(", unless they make one series"))));
        }
        // Series that are listed one after another start afresh in time, or have no times and a name each.
        let is_stacked = self.runs() == keys
            && times.map_or(keys::is_key(head, self.column) && rows >= LEAST_ROWS * keys, |_| overlaps);
        let splits = shares_times
            || is_stacked
            || (overlaps && keys::are_interleaved(&self.in_time_order(values, times)));
        Ok((splits && !keys::is_calendar(head, self.column)).then(|| {
            WarningCode::ColumnUnused.says(message!(
                "{column} splits the values into {count} groups, which are taken as one series: {listed}; to take one of them, pass "
                {station = example} " or the like"
            ).then(or_bands))
        }))
    }

    /// The key and the value of each row that has a value.
    fn in_time_order(&self, values: &[f64], times: Option<&[f64]>) -> Vec<(u32, f64)> {
        let mut rows: Vec<usize> = (0..values.len()).filter(|&row| !values[row].is_nan()).collect();
        times.inspect(|times| rows.sort_by(|&a, &b| times[a].total_cmp(&times[b])));
        rows.into_iter().map(|row| (self.of_row[row], values[row])).collect()
    }

    /// Whether half of the rows outside the largest station have a time that another station has.
    fn share_times(&self, times: &[f64]) -> bool {
        let pairs: HashSet<(u64, u32)> =
            times.iter().map(|time| time.to_bits()).zip(self.of_row.iter().copied()).collect();
        let distinct: HashSet<u64> = pairs.iter().map(|pair| pair.0).collect();
        let mut sizes = vec![0; self.numbers.len()];
        pairs.iter().for_each(|pair| sizes[pair.1 as usize] += 1);
        let outside = pairs.len() - sizes.into_iter().max().unwrap_or(0);
        let shared = pairs.len() - distinct.len();
        shared >= 2 && 2 * shared >= outside
    }

    /// Whether one station starts before another has ended.
    fn overlap(&self, times: &[f64]) -> bool {
        let mut spans = vec![(f64::INFINITY, f64::NEG_INFINITY); self.numbers.len()];
        for (&key, &time) in self.of_row.iter().zip(times) {
            let span = &mut spans[key as usize];
            *span = (span.0.min(time), span.1.max(time));
        }
        spans.sort_by(|a, b| a.0.total_cmp(&b.0));
        spans.windows(2).any(|pair| pair[1].0 <= pair[0].1)
    }
}

/// The cells that the rows of the chosen station have.
pub(super) struct Selection(Vec<(usize, HashSet<Vec<u8>>)>);

impl Selection {
    /// The columns that `wanted` names, each with its key. Empty for a bare key.
    pub(super) fn named<'a>(head: &Head, wanted: &'a str) -> Result<Vec<(usize, &'a str)>> {
        let are_pairs = wanted.split(',').all(|part| part.contains('='));
        let parts = wanted.split(|letter| letter == ',' && are_pairs).filter_map(|part| part.split_once('='));
        parts.map(|(column, key)| Ok((head.select(column)?, key))).collect()
    }

    /// Finds the station `wanted`. A bare key is looked for in `columns`.
    pub(super) fn find(
        table: &mut Table,
        head: &Head,
        columns: &[usize],
        wanted: Option<&str>,
    ) -> Result<Self> {
        let Some(wanted) = wanted else { return Ok(Self(Vec::new())) };
        let named = Self::named(head, wanted)?;
        let mut searches: Vec<(Vec<Keys>, &str)> =
            named.into_iter().map(|(column, key)| (Keys::watch(head, &[column]), key)).collect();
        if searches.is_empty() {
            searches.push((Keys::watch(head, columns), wanted));
        }
        table.scan(&mut |row| {
            if row.line > head.ends_at && !row.is_comment() {
                searches.iter_mut().flat_map(|search| &mut search.0).for_each(|keys| _ = keys.number(row));
            }
            Ok(ControlFlow::Continue(()))
        })?;
        let settle = |(watched, key): &(Vec<Keys>, &str)| {
            let lower = key.trim().to_lowercase();
            let spellings = |keys: &Keys| {
                let matches =
                    keys.numbers.keys().filter(|key| String::from_utf8_lossy(key).to_lowercase() == lower);
                Some((keys.column, matches.cloned().collect::<HashSet<_>>()))
                    .filter(|found| !found.1.is_empty())
            };
            watched.iter().find_map(spellings).ok_or_else(|| {
                let known = match watched.first() {
                    Some(keys) => format!("{} has {}", head.describe(keys.column), list(keys.names(), "and")),
                    None => head.inventory(),
                };
                let key = quoted(key);
                Error::options(message!("there is no station {key}; {known}; check " {station}))
            })
        };
        searches.iter().map(settle).collect::<Result<_>>().map(Self)
    }

    pub(super) fn admits(&self, row: Row<'_>) -> bool {
        self.0.iter().all(|(column, keys)| keys.contains(row.cell(*column)))
    }
}
