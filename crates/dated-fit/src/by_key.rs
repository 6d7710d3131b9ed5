//! One result for each key, and the tables that hold them all.

use std::collections::HashMap;

use ls_estimation::{Error, Marginal};
use serde::{Deserialize, Serialize};
use sslcarma_advice::words::{count, tame};

use crate::table::{Cell, Table};

/// The results of many series. It prints as a table, and serialises as the JSON of `--by`.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct ByKey<T> {
    /// What the keys are called. Without it there is one series, and the tables have no column of keys.
    pub by: Option<String>,
    /// What came of each key.
    pub outcomes: Vec<Outcome<T>>,
}

/// What came of one key.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outcome<T> {
    /// The key.
    pub key: String,
    /// The result, or why there is none.
    pub result: Result<T, String>,
    /// What may be wrong with its rows.
    pub warnings: Vec<String>,
    /// What was inferred.
    pub notes: Vec<String>,
}

/// Cells, each with the name of its column.
pub(crate) type Cells = Vec<(String, Cell)>;

/// A result that makes a row of a table.
pub trait Row {
    /// The columns of the forecasts.
    const FORECAST_COLUMNS: &'static [&'static str];
    /// How its searches ended.
    fn status(&self) -> &'static str;
    /// Its own warnings.
    fn warnings(&self) -> Vec<&str>;
    /// The cells that a terminal shows, and then those that only a file has.
    fn cells(&self) -> [Cells; 2];
    /// The rows of its forecasts.
    fn forecast_rows(&self) -> Vec<Vec<Cell>>;
    /// The posterior of each parameter, and the draws of each chain.
    fn posterior(&self) -> (&[Marginal], usize) {
        (&[], 0)
    }
}

impl<T> ByKey<T> {
    /// The result of one series, with the `warnings` on its rows, for the same tables.
    pub fn single(result: T, warnings: Vec<String>) -> Self {
        Self::new(None, vec![Outcome { key: String::new(), result: Ok(result), warnings, notes: Vec::new() }])
    }

    /// Outcomes that were found apart, as on several machines.
    pub fn new(by: Option<String>, outcomes: Vec<Outcome<T>>) -> Self {
        Self { by, outcomes }
    }

    /// Each key that has a result.
    pub fn results(&self) -> impl Iterator<Item = (&str, &T)> + Clone {
        self.outcomes.iter().filter_map(|outcome| Some((&*outcome.key, outcome.result.as_ref().ok()?)))
    }

    /// Each key that has none, with the cause.
    pub fn failures(&self) -> impl Iterator<Item = (&str, &str)> + Clone {
        self.outcomes.iter().filter_map(|outcome| Some((&*outcome.key, &**outcome.result.as_ref().err()?)))
    }

    /// Checks that some key has a result.
    ///
    /// # Errors
    /// With the first cause, if none has.
    pub fn check(&self) -> Result<(), Error> {
        match (self.results().next(), self.failures().next()) {
            (Some(_), _) => Ok(()),
            (_, Some((key, cause))) => {
                Err(Error::Settings(format!("every series failed; {}: {cause}", tame(key))))
            }
            _ => Err(Error::Settings("there is no series".into())),
        }
    }

    /// What was inferred, with one line for all the keys of which the same was said.
    pub fn notes(&self) -> Vec<String> {
        self.grouped(|outcome| outcome.notes.iter().map(|note| ("", &**note)).collect())
    }

    /// The failures, and what may be wrong with the rows, grouped in the same way.
    pub fn problems(&self) -> Vec<String> {
        self.grouped(|outcome| {
            let failure = outcome.result.as_ref().err().map(|cause| (" failed", &**cause));
            failure.into_iter().chain(outcome.warnings.iter().map(|warning| ("", &**warning))).collect()
        })
    }

    /// Sentences are the same if they differ only in their numbers. Each is given as it was first said, after a verb.
    fn grouped(&self, said: impl Fn(&Outcome<T>) -> Vec<(&'static str, &str)>) -> Vec<String> {
        const MOST_LINES: usize = 20;
        let (mut places, mut groups) = (HashMap::new(), Vec::new());
        for (index, outcome) in self.outcomes.iter().enumerate() {
            for (verb, text) in said(outcome) {
                let shape: String = text.chars().filter(|letter| letter.is_alphabetic()).collect();
                let place = *places.entry(shape).or_insert(groups.len());
                if place == groups.len() {
                    groups.push((&outcome.key, verb, text, 0, index));
                }
                groups[place].3 += u64::from(std::mem::replace(&mut groups[place].4, index) != index);
            }
        }
        let line = |&(key, verb, text, others, _): &(&String, &str, &str, u64, usize)| match others {
            0 => format!("{}{verb}: {text}", tame(key)),
            _ => format!("{}{verb}, like {}: {text}", tame(key), count(others, "other key")),
        };
        let rest = (groups.len() > MOST_LINES).then(|| format!("and {} more", groups.len() - MOST_LINES));
        groups.iter().take(MOST_LINES).map(line).chain(rest).collect()
    }
}

impl<T: Row> ByKey<T> {
    /// A row for each key. One that failed has the `status` `failed`, and its cause in `warnings`.
    pub fn table(&self) -> Table {
        self.rows(true)
    }

    /// A row for each forecast.
    pub fn forecasts(&self) -> Table {
        let columns = self.by.iter().cloned().chain(T::FORECAST_COLUMNS.iter().map(|&name| name.to_owned()));
        let rows = self.results().flat_map(|(key, result)| {
            let keyed = move |cells| self.by.iter().map(|_| key.into()).chain(cells).collect();
            result.forecast_rows().into_iter().map(keyed)
        });
        Table { columns: columns.collect(), rows: rows.collect() }
    }

    /// A row for each draw of the posteriors: `chain`, `draw` and each parameter. Both count from 0, as in ArviZ.
    pub fn draws(&self) -> Table {
        let mut names: Vec<&str> = Vec::new();
        for Marginal { name, .. } in self.results().flat_map(|(_, result)| result.posterior().0) {
            names.extend((!names.contains(&name.as_str())).then_some(name.as_str()));
        }
        let mut rows = Vec::new();
        for (key, (marginals, length)) in self.results().map(|(key, result)| (key, result.posterior())) {
            let own: Vec<_> = names.iter().map(|name| marginals.iter().find(|x| x.name == *name)).collect();
            for n in 0..marginals.first().map_or(0, |first| first.draws.len()) {
                let place =
                    self.by.iter().map(|_| key.into()).chain([n / length, n % length].map(Cell::Count));
                rows.push(place.chain(own.iter().map(|x| x.map(|x| x.draws[n]).into())).collect());
            }
        }
        let columns = self.by.as_deref().into_iter().chain(["chain", "draw"]).chain(names);
        Table { columns: columns.map(str::to_owned).collect(), rows }
    }

    /// For a terminal, it is not `whole`: it counts the warnings, and has only the main columns.
    pub(crate) fn rows(&self, whole: bool) -> Table {
        let cells: Vec<_> = self
            .outcomes
            .iter()
            .map(|outcome| outcome.result.as_ref().map(T::cells).unwrap_or_default())
            .collect();
        let mut columns: Vec<String> =
            self.by.iter().cloned().chain(["status".into(), "warnings".into()]).collect();
        // Keys may have different parameters, so the columns are all that any has.
        let (mut places, parts) = (HashMap::new(), 1 + usize::from(whole));
        for (name, _) in (0..parts).flat_map(|part| cells.iter().flat_map(move |cells| &cells[part])) {
            if !places.contains_key(name) {
                places.insert(name.clone(), columns.len());
                columns.push(name.clone());
            }
        }
        let row = |(outcome, cells): (&Outcome<T>, [Cells; 2])| {
            let (status, mut warnings) = match &outcome.result {
                Ok(result) => (result.status(), result.warnings()),
                Err(cause) => ("failed", vec![&**cause]),
            };
            warnings.extend(outcome.warnings.iter().map(|warning| &**warning));
            let warnings = if whole { Cell::Text(warnings.join(" | ")) } else { Cell::Count(warnings.len()) };
            let mut row: Vec<Cell> = self.by.iter().map(|_| Cell::from(&*outcome.key)).collect();
            row.extend([status.into(), warnings]);
            row.resize(columns.len(), Cell::Empty);
            cells.into_iter().take(parts).flatten().for_each(|(name, cell)| row[places[&name]] = cell);
            row
        };
        let rows = self.outcomes.iter().zip(cells).map(row).collect();
        Table { columns, rows }
    }
}
