//! Keeping one instrument apart from the others.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;

use sslcarma_advice::message;
use sslcarma_advice::words::{list, quoted, tame};
use timed_table::{Error, Result};

const MOST_LISTED: usize = 10_000;

/// Accepts the rows of one symbol, and remembers the others for the error that lists them.
pub(super) struct Symbols {
    asked_for: Option<String>,
    /// The symbol being read, once one has been met.
    current: Option<Vec<u8>>,
    others: BTreeSet<Vec<u8>>,
    /// The first and the last instant of each contract that was read.
    contracts: BTreeMap<Vec<u8>, (i64, i64)>,
}

impl Symbols {
    pub(super) fn new(asked_for: Option<&str>) -> Self {
        Self {
            asked_for: asked_for.map(str::to_owned),
            current: None,
            others: BTreeSet::new(),
            contracts: BTreeMap::new(),
        }
    }

    pub(super) fn asked_for(&self) -> Option<&[u8]> {
        self.asked_for.as_deref().map(str::as_bytes)
    }

    /// Notes that a `contract` has a price at this instant.
    pub(super) fn traded(&mut self, contract: &[u8], time: i64) {
        if let Some((first, last)) = self.contracts.get_mut(contract) {
            (*first, *last) = (time.min(*first), time.max(*last));
        } else if !contract.is_empty() && self.contracts.len() < MOST_LISTED {
            self.contracts.insert(contract.to_vec(), (time, time));
        }
    }

    /// The instants at which one contract takes over from another. Contracts that trade side by side are refused.
    pub(super) fn rolls(&self) -> Result<Vec<i64>> {
        let mut spans: Vec<(i64, i64)> = self.contracts.values().copied().collect();
        spans.sort_unstable();
        if spans.len() == MOST_LISTED || spans.windows(2).any(|pair| pair[0].1 >= pair[1].0) {
            return Err(choice_needed(None, self.contracts.keys().map(tame)));
        }
        Ok(spans.iter().skip(1).map(|span| span.0).collect())
    }

    /// Whether a row with this symbol belongs to the series.
    #[inline]
    pub(super) fn accepts(&mut self, symbol: &[u8]) -> bool {
        match (&self.current, &self.asked_for) {
            (Some(current), _) if current.eq_ignore_ascii_case(symbol) => return true,
            (_, None) if symbol.is_empty() => return true,
            (None, asked)
                if asked.as_ref().is_none_or(|asked| asked.as_bytes().eq_ignore_ascii_case(symbol)) =>
            {
                self.current = Some(symbol.to_vec());
                return true;
            }
            _ => {}
        }
        if self.others.len() < MOST_LISTED && !self.others.contains(&symbol[..symbol.len().min(64)]) {
            self.others.insert(symbol[..symbol.len().min(64)].to_vec());
        }
        false
    }

    pub(super) fn current(&self) -> Option<String> {
        self.current.as_ref().map(tame)
    }

    /// Refuses several symbols with none chosen, and a chosen one that never came.
    pub(super) fn check(&self) -> Result<()> {
        let all = || self.current.iter().chain(&self.others).map(tame).collect::<BTreeSet<_>>();
        match (&self.asked_for, &self.current) {
            (Some(_), None) if self.others.is_empty() => Err(Error::options(
                message!("no column names symbols; leave out " {symbol} ", or pass " {columns = "symbol=N"}),
            )),
            (Some(asked), None) => Err(choice_needed(Some(asked), all())),
            (None, _) if !self.others.is_empty() => {
                Err(Error::ambiguous(choice_needed(None, all()).message().then(
                    message!(", take each with " {by} ", or pass " {adjust_rolls} " if they are contracts that follow one another"),
                )))
            }
            _ => Ok(()),
        }
    }
}

pub(super) fn choice_needed(
    asked_for: Option<&str>,
    symbols: impl IntoIterator<Item = impl Display>,
) -> Error {
    let symbols = list(symbols, "and");
    match asked_for.map(quoted) {
        Some(asked) => {
            Error::options(message!("there is no symbol {asked}; pass " {symbol} " with one of {symbols}"))
        }
        None => Error::ambiguous(message!("there are several symbols: {symbols}; choose one with " {symbol})),
    }
}
