//! One result for each of many symbols.

use std::collections::BTreeMap;

use rayon::prelude::*;
use serde::ser::{Serialize, SerializeMap, Serializer};
use sslcarma_advice::Message;
use sslcarma_advice::words::tame;
use timed_table::{Error, Result};

/// One result for each symbol, and the cause for each that has none.
///
/// As JSON it is `{"format": 1, "symbols": {...}, "failures": {...}}`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BySymbol<T> {
    /// The results.
    pub symbols: BTreeMap<String, T>,
    /// The causes.
    pub failures: BTreeMap<String, Message>,
}

impl<T> Default for BySymbol<T> {
    fn default() -> Self {
        Self { symbols: BTreeMap::new(), failures: BTreeMap::new() }
    }
}

impl<T> FromIterator<(String, Result<T, Message>)> for BySymbol<T> {
    fn from_iter<I: IntoIterator<Item = (String, Result<T, Message>)>>(outcomes: I) -> Self {
        let mut all = Self::default();
        for (symbol, outcome) in outcomes {
            match outcome {
                Ok(result) => drop(all.symbols.insert(symbol, result)),
                Err(cause) => drop(all.failures.insert(symbol, cause)),
            }
        }
        all
    }
}

impl<T> BySymbol<T> {
    /// The same, with the results borrowed.
    pub fn as_ref(&self) -> BySymbol<&T> {
        let symbols = self.symbols.iter().map(|(symbol, result)| (symbol.clone(), result)).collect();
        BySymbol { symbols, failures: self.failures.clone() }
    }

    /// Changes each result, in order.
    pub fn map<U>(self, mut change: impl FnMut(&str, T) -> U) -> BySymbol<U> {
        let entry = |(symbol, result): (String, T)| {
            let changed = change(&symbol, result);
            (symbol, changed)
        };
        BySymbol { symbols: self.symbols.into_iter().map(entry).collect(), failures: self.failures }
    }

    /// Takes each symbol a step further, in parallel on the current rayon pool. One that fails joins the failures.
    pub fn try_map<U: Send>(self, step: impl Fn(&str, T) -> Result<U, Message> + Sync) -> BySymbol<U>
    where
        T: Send,
    {
        let entry = |(symbol, result): (String, T)| {
            let outcome = step(&symbol, result);
            (symbol, outcome)
        };
        let outcomes: Vec<_> =
            Vec::from_iter(self.symbols).into_par_iter().with_max_len(1).map(entry).collect();
        self.failures.into_iter().map(|(symbol, cause)| (symbol, Err(cause))).chain(outcomes).collect()
    }

    /// Itself, if some symbol has a result.
    ///
    /// # Errors
    ///
    /// With the first cause, if none has.
    pub fn not_empty(self) -> Result<Self> {
        if !self.symbols.is_empty() {
            return Ok(self);
        }
        let Some((symbol, cause)) = self.failures.first_key_value() else {
            return Err(Error::data("there is no symbol"));
        };
        let all = match self.failures.len() {
            1 => String::new(),
            count => format!("all {count} symbols failed, the first being "),
        };
        Err(Error::data(Message::from(format!("{all}{}: ", tame(symbol))).then(cause.clone())))
    }
}

impl<T: Serialize> Serialize for BySymbol<T> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let failures = self.failures.iter().map(|(symbol, cause)| (symbol, cause.to_string()));
        let mut map = out.serialize_map(Some(3))?;
        map.serialize_entry("format", &1)?;
        map.serialize_entry("symbols", &self.symbols)?;
        map.serialize_entry("failures", &BTreeMap::from_iter(failures))?;
        map.end()
    }
}
