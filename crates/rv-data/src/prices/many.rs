//! Finding how a table holds the prices of many symbols: by rows, or by columns.

use std::collections::BTreeMap;

use timed_table::cell::{self, Name, Role};
use timed_table::table::{Group, Head};

use super::format::PriceFormat;
use super::instruments::Instruments;
use super::vendors::Vendor;
use super::{name_of, price_columns, time_columns};

/// A table of bars has no more columns of numbers than this.
const BAR_COLUMNS: usize = 8;
/// A name in capitals that is no longer than this may be a ticker, whatever else it means: C, LOW, MS.
const TICKER_LETTERS: usize = 3;

/// The columns of a table's stamps.
pub(crate) fn stamp_columns(head: &Head, format: &PriceFormat) -> Vec<usize> {
    let mut columns = time_columns::find(head, format).map(|plan| plan.all_columns()).unwrap_or_default();
    columns.sort_unstable();
    columns.dedup();
    columns
}

/// The columns that name the symbol of each row, if any do.
pub(crate) fn symbol_columns(head: &Head, format: &PriceFormat) -> Vec<usize> {
    let taken = stamp_columns(head, format);
    let find = || {
        let prices = price_columns::find(head, format, &taken, &Vendor::of(head, *taken.first()?)).ok()?;
        Instruments::find(head, format, &taken, &prices).ok()
    };
    find().map(|found| found.symbol).unwrap_or_default()
}

/// The columns of each symbol, if the table is wide: either a close under each symbol's name, or bars that are
/// labelled with their symbols.
pub(crate) fn groups(head: &Head, stamps: &[usize]) -> Option<Vec<Group>> {
    let named =
        (0..head.columns()).filter(|column| !stamps.contains(column) && !head.name(*column).is_empty());
    // A symbol that is listed late has nothing in the first rows.
    let (columns, texts): (Vec<usize>, Vec<usize>) = named
        .partition(|&column| head.cells(column).next().is_none() || head.mostly(column, cell::is_number));
    let role = |column: usize| name_of(head, column).map(|name| name.role);

    let mut labelled: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    for &column in &columns {
        price_columns::label(head, column)
            .into_iter()
            .for_each(|label| labelled.entry(label).or_default().push(column));
    }
    labelled.retain(|_, columns| columns.iter().any(|&column| role(column) == Some(Role::Close)));
    if labelled.len() > 1 && 2 * labelled.values().map(Vec::len).sum::<usize>() > columns.len() {
        return Some(
            labelled.into_iter().map(|(key, columns)| Group { key, columns, renamed: None }).collect(),
        );
    }

    let may_be_ticker = |name: &str| name.len() <= TICKER_LETTERS && !name.contains(char::is_lowercase);
    let known = |column: &usize| Name::of(head.name(*column)).filter(|_| !may_be_ticker(head.name(*column)));
    let known: Vec<Role> = columns.iter().filter_map(known).map(|name| name.role).collect();
    let has = |wanted: Role| columns.iter().any(|&column| role(column) == Some(wanted));
    let is_bars = columns.len() <= BAR_COLUMNS
        && (known.contains(&Role::Close)
            || [Role::Open, Role::High, Role::Low, Role::Close].into_iter().all(has));
    let has_symbols = texts.iter().any(|&column| role(column) == Some(Role::Symbol));
    let close = |&column: &usize| Group {
        key: head.name(column).to_owned(),
        columns: vec![column],
        renamed: Some("close"),
    };
    let is_wide = columns.len() > 1 && 2 * known.len() < columns.len() && !is_bars && !has_symbols;
    (is_wide && !stamps.is_empty()).then(|| columns.iter().map(close).collect())
}
