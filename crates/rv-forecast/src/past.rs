//! The record of a series' whole days: what was forecast at the close before each, and what came.

use std::collections::VecDeque;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use crate::Observation;
use crate::days::{MEMORY, Outcome};

/// The variance of the trading hours, and that from close to close. Without returns the two are the same.
pub(crate) type Pair = [f64; 2];

/// The forecast of a whole day.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(from = "[Pair; 2]", into = "[Pair; 2]")]
pub(crate) struct Expected {
    pub(crate) forecast: Pair,
    /// What it would be without events or an early close.
    pub(crate) plain: Pair,
}

impl Expected {
    /// What the day's events and early close multiply its variance by.
    pub(crate) fn factor(self) -> Pair {
        [0, 1].map(|k| if self.plain[k] > 0.0 { self.forecast[k] / self.plain[k] } else { 1.0 })
    }
}

impl From<[Pair; 2]> for Expected {
    fn from([forecast, plain]: [Pair; 2]) -> Self {
        Self { forecast, plain }
    }
}

impl From<Expected> for [Pair; 2] {
    fn from(expected: Expected) -> Self {
        [expected.forecast, expected.plain]
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct PastDay {
    pub(crate) date: Date,
    /// The first days have no forecast.
    pub(crate) expected: Option<Expected>,
    /// The realized [`Pair`], where the day shows it.
    pub(crate) actual: [Option<f64>; 2],
    #[serde(rename = "return")]
    pub(crate) log_return: Option<f64>,
    /// In a book: the night's return, and then each slot's with that of any break before it. A missing one is 0.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) moves: Vec<f64>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Past {
    keeps_moves: bool,
    pub(crate) days: VecDeque<PastDay>,
    /// The day under way, with its number of open slots.
    today: Option<(PastDay, usize, Outcome)>,
}

impl Past {
    pub(crate) fn new(keeps_moves: bool) -> Self {
        Self { keeps_moves, ..Self::default() }
    }

    /// Begins a day that has so many `open` slots.
    pub(crate) fn open(&mut self, date: Date, expected: Option<Expected>, open: usize) {
        let moves = vec![0.0; usize::from(self.keeps_moves)];
        let day = PastDay { date, expected, actual: [None; 2], log_return: None, moves };
        self.today = Some((day, open, Outcome::default()));
    }

    /// Takes in a slot of the day that was begun, and files that day at its close.
    pub(crate) fn observe(&mut self, seen: &Observation, is_last: bool) {
        let Some((day, _, outcome)) = &mut self.today else { return };
        outcome.add(seen);
        if self.keeps_moves {
            let known = |x: f64| if x.is_nan() { 0.0 } else { x };
            day.moves[0] += known(seen.overnight);
            day.moves.push(known(seen.break_return) + known(seen.log_return));
        }
        if let Some((day, open, outcome)) = self.today.take_if(|_| is_last) {
            let actual = [outcome.is_complete(open).then_some(outcome.hours), outcome.close_to_close(open)];
            self.days.push_back(PastDay { actual, log_return: outcome.log_return(), ..day });
            self.days.drain(..self.days.len().saturating_sub(MEMORY));
        }
    }
}
