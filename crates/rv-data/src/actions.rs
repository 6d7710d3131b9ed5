//! Splits and dividends.

use std::collections::BTreeSet;

use jiff::civil::Date;
use sslcarma_advice::message;
use sslcarma_advice::words::{list, quoted, tame};
use timed_table::{Error, Result, Source, cell, list as dated};

#[derive(Clone, Debug, PartialEq)]
struct Action {
    date: Date,
    /// In upper case. It is empty for an action of whichever instrument is read.
    symbol: String,
    split: f64,
    dividend: f64,
}

/// Splits and dividends, each dated with the first day on which a share trades without the right.
///
/// The last price P before that day is restated as (P - dividend)/split, so the action leaves the overnight return.
///
/// ```
/// use rv_data::jiff::civil::date;
/// use rv_data::{Actions, Source};
///
/// let actions = Actions::read(Source::from_bytes("actions.csv", "date,split,dividend\n2024-06-10,4,2"))?;
/// assert_eq!(actions.adjusted(102.0, date(2024, 6, 7), date(2024, 6, 10)), 25.0);
/// # Ok::<(), rv_data::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Actions(
    /// In order of date.
    Vec<Action>,
);

impl Actions {
    /// Reads a table with the columns `date,split,dividend`, and `symbol` if it covers several instruments.
    ///
    /// A split is the new shares for each old one, as `1.5` or `3:2`. An empty one, or 0, is none. A dividend is the cash for
    /// each old share, in the unit of the prices.
    ///
    /// # Errors
    ///
    /// If a cell cannot be read, a row has neither a split nor a dividend, or a split is listed twice.
    pub fn read(source: impl Into<Source>) -> Result<Self> {
        let source = source.into();
        let names = ["split", "splits", "stock splits", "dividend", "dividends", "symbol", "ticker"];
        let (mut actions, mut splits) = (Vec::new(), BTreeSet::new());
        for entry in dated::read(&source, "time", &names, None)? {
            let filled =
                |columns: std::ops::Range<usize>| entry.cells[columns].iter().find(|cell| !cell.is_empty());
            let refusal =
                |why: String| Error::data(why).at(format!("{}, line {}", source.name(), entry.line));
            let [split, dividend] =
                [0..3, 3..5].map(|columns| filled(columns).filter(|cell| !cell::is_missing(cell)));
            if split.or(dividend).is_none() {
                return Err(refusal(
                    "the row has no split and no dividend; name the columns date,split,dividend".into(),
                ));
            }
            let number = |text: Option<&Vec<u8>>, what: &str| {
                let Some(text) = text else { return Ok(0.0) };
                let found = ratio(text).filter(|number| *number >= 0.0 && number.is_finite());
                found.ok_or_else(|| {
                    refusal(format!("{} is not a {what}; write a positive number, such as 1.5", quoted(text)))
                })
            };
            let (split, dividend) = (number(split, "split")?, number(dividend, "dividend")?);
            let symbol = filled(5..7).map(|cell| tame(cell).to_uppercase()).unwrap_or_default();
            let split = if split == 0.0 { 1.0 } else { split };
            if split != 1.0 && !splits.insert((entry.date, symbol.clone())) {
                return Err(refusal(format!("a split on {} is listed before; keep one row", entry.date)));
            }
            actions.push(Action { date: entry.date, symbol, split, dividend });
        }
        // A dividend is for an old share, so it comes before a split of its day.
        actions.sort_by_key(|action| (action.date, action.split != 1.0));
        Ok(Self(actions))
    }

    /// The actions of one instrument, with those that name none. Case does not matter.
    pub fn of_symbol(&self, symbol: &str) -> Self {
        let symbol = symbol.to_uppercase();
        let own = self.0.iter().filter(|action| action.symbol.is_empty() || action.symbol == symbol);
        Self(own.map(|action| Action { symbol: String::new(), ..action.clone() }).collect())
    }

    /// A `price` of the date `from`, as a price of a share on the later date `to`.
    pub fn adjusted(&self, price: f64, from: Date, to: Date) -> f64 {
        self.between(from, to).iter().fold(price, |price, action| (price - action.dividend) / action.split)
    }

    /// Whether any is dated after `from`, up to `to`.
    pub(crate) fn has_any(&self, from: Date, to: Date) -> bool {
        !self.between(from, to).is_empty()
    }

    /// Those for prices that name this symbol, or none.
    pub(crate) fn for_prices(&self, symbol: Option<&str>) -> Result<Self> {
        let named: BTreeSet<&str> =
            self.0.iter().map(|action| &*action.symbol).filter(|x| !x.is_empty()).collect();
        if symbol.is_none() && named.len() > 1 {
            let named = list(named, "and");
            return Err(Error::ambiguous(
                message!("" {actions} " covers {named}, but the prices name no symbol; keep the rows of one"),
            ));
        }
        Ok(self.of_symbol(symbol.or(named.first().copied()).unwrap_or_default()))
    }

    fn between(&self, from: Date, to: Date) -> &[Action] {
        let later = &self.0[self.0.partition_point(|action| action.date <= from)..];
        &later[..later.partition_point(|action| action.date <= to)]
    }
}

/// A number with either decimal mark, or one over another as in `3:2` or `3/2`.
fn ratio(text: &[u8]) -> Option<f64> {
    let number = |text: &[u8]| {
        let text = text.trim_ascii();
        let comma = text.iter().rfind(|byte| b".,".contains(byte)) == Some(&b',');
        cell::number(text, if comma { timed_table::Decimal::Comma } else { timed_table::Decimal::Point })
    };
    match text.iter().position(|byte| b":/".contains(byte)) {
        Some(at) => Some(number(&text[..at])? / number(&text[at + 1..])?),
        None => number(text),
    }
}
