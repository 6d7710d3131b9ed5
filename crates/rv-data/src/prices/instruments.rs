//! Finding the columns that tell one instrument from another.

use timed_table::cell::{self, Role};
use timed_table::table::{Head, Row};
use timed_table::{Result, keys};

use super::price_columns::{Price, PriceColumns};
use super::{PriceFormat, chosen, name_of};

/// Prices are of different instruments if they step this many times as far between a column's keys as within one.
const APART: f64 = 5.0;

/// The least share by which prices hop between instruments, which is beyond the bounce between most bids and asks.
const LEAST_HOP: f64 = 0.002;

/// The columns that are searched for such values.
const MOST_SEARCHED: usize = 100;

/// Each list of columns spells one name, with dots between its cells.
#[derive(Clone, Default)]
pub(super) struct Instruments {
    /// The symbol, and any suffixes.
    pub(super) symbol: Vec<usize>,
    pub(super) contract: Vec<usize>,
}

impl Instruments {
    /// `taken` are the columns of the stamp.
    pub(super) fn find(
        head: &Head,
        format: &PriceFormat,
        taken: &[usize],
        prices: &PriceColumns,
    ) -> Result<Self> {
        let used: Vec<usize> = prices.assignments().iter().map(|entry| entry.1).collect();
        let free = || (0..head.columns()).filter(|column| !taken.contains(column) && !used.contains(column));
        let role = |column: usize| name_of(head, column).map(|name| name.role);
        let named = |wanted: Role| free().filter(move |&column| role(column) == Some(wanted));
        let filled = named(Role::Symbol).filter(|&column| head.cells(column).next().is_some());
        let is_ticker = |cell: &[u8]| !cell::is_value(cell) && cell.iter().any(u8::is_ascii_alphabetic);
        let leading =
            || free().filter(|column| head.headers.is_empty() && used.iter().all(|price| column < price));
        let guessed = filled
            .min_by_key(|&column| name_of(head, column).map(|name| name.rank))
            .or_else(|| leading().find(|&column| head.mostly(column, is_ticker)));

        let (symbol, contract) = (chosen(head, format, "symbol")?, chosen(head, format, "contract")?);
        let mut found = Self {
            symbol: symbol
                .map_or_else(|| guessed.into_iter().chain(named(Role::Suffix)).collect(), Vec::from_iter),
            contract: contract.map_or_else(|| named(Role::Contract).collect(), Vec::from_iter),
        };
        found.contract.retain(|column| !found.symbol.contains(column) && symbol != Some(None));
        if symbol.is_none() {
            let (Price::Close(price) | Price::Mid(price, _)) = prices.price;
            let mut unknown = free().filter(|&column| role(column).is_none()).take(MOST_SEARCHED);
            let known = [&found.symbol[..], &found.contract].concat();
            let parts_prices = |&column: &usize| {
                let rows = head.sample.iter().map(|row| row.view()).filter_map(|row| {
                    let price = cell::plain_number(row.cell(price)).filter(|&price| price > 0.0)?;
                    Some((
                        known.iter().map(|&column| row.cell(column)).collect::<Vec<_>>(),
                        row.cell(column),
                        price.ln(),
                    ))
                });
                keys::hop(rows, APART).is_some_and(|hop| hop > LEAST_HOP)
            };
            let parting = unknown.find(parts_prices);
            found.symbol.extend(parting);
        }
        Ok(found)
    }

    /// The first column of each, under its key in [`Columns`](crate::Columns).
    pub(super) fn assignments(&self) -> impl Iterator<Item = (&'static str, usize)> {
        [("symbol", &self.symbol), ("contract", &self.contract)]
            .into_iter()
            .filter_map(|(key, list)| Some((key, *list.first()?)))
    }
}

/// Fills `name` with the cells of these `columns` that are not empty, with dots between them.
pub(super) fn spell(row: Row<'_>, columns: &[usize], name: &mut Vec<u8>) {
    name.clear();
    for (position, &column) in columns.iter().enumerate() {
        let cell = row.cell(column);
        // NA is a ticker too, so only a suffix can be missing.
        if position == 0 || !cell::is_missing(cell) {
            name.extend(&b"."[..usize::from(!name.is_empty())]);
            name.extend(cell);
        }
    }
}
