//! Finding the columns that tell one instrument from another.

use std::collections::HashMap;

use super::price_columns::{Price, PriceColumns};
use super::{PriceFormat, chosen, name_of};
use crate::Result;
use crate::cell::{self, Role};
use crate::table::{Head, Row};

/// Prices are of different instruments if they step this many times as far between a column's values as within one, and by
/// at least this share, which is beyond the bounce between most bids and asks.
const APART: f64 = 5.0;
const LEAST_STEP: f64 = 0.002;

/// That takes at least this many steps of each kind.
const LEAST_STEPS: usize = 8;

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
            let parting = unknown.find(|&column| found.parts_the_prices(head, column, price));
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

    /// Whether the rows of one instrument, as the other columns tell, hop between price levels with this column's few values.
    fn parts_the_prices(&self, head: &Head, column: usize, price: usize) -> bool {
        let (mut last_of, mut previous) = (HashMap::new(), HashMap::new());
        let (mut within, mut between) = (Vec::new(), Vec::new());
        for row in head.sample.iter().map(|row| row.view()) {
            let Some(price) = cell::plain_number(row.cell(price)).filter(|&price| price > 0.0) else {
                continue;
            };
            let known: Vec<&[u8]> =
                self.symbol.iter().chain(&self.contract).map(|&column| row.cell(column)).collect();
            let step = |other: f64| (price / other).ln().abs();
            within.extend(last_of.insert((known.clone(), row.cell(column)), price).map(step));
            let before = previous.insert(known, (row.cell(column), price));
            between.extend(before.filter(|before| before.0 != row.cell(column)).map(|before| step(before.1)));
        }
        let mean = |steps: &[f64]| steps.iter().sum::<f64>() / steps.len() as f64;
        // A column that follows the price itself, as a rounded copy does, has no steps within its values.
        let moves = within.iter().filter(|&&step| step > 0.0).count();
        between.len().min(moves) >= LEAST_STEPS && mean(&between) > LEAST_STEP.max(APART * mean(&within))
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
