//! The symbols' past days side by side, and what a book of them would have done on each.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use jiff::civil::Date;
use rv_data::SlotTime;

use super::Covariance;
use super::correlation::{Correlations, direction, dot, kernel};
use super::options::Weights;
use crate::days::MEMORY;
use crate::past::{Expected, Pair, PastDay};
use crate::spans::SpanErrors;
use crate::stats::Average;
use crate::tails::{Tails, standardised};

/// RiskMetrics' daily decay.
const RISKMETRICS: f64 = 0.94;
/// The share of a realized variance that is no noise has this half-life in days. It starts from 1, which counts as so many.
const SIGNAL_HALF_LIFE: f64 = 120.0;
const SIGNAL_PRIOR: f64 = 5.0;

/// When each of a symbol's slots ends, in seconds. Without times, the slots share a day evenly.
pub(super) fn slot_ends(slots: usize, times: Option<&[SlotTime]>) -> Vec<i32> {
    let evenly = || (1..=slots).map(|slot| (86_400 * slot / slots) as i32).collect();
    times.map_or_else(evenly, |times| times.iter().map(|time| time.seconds().1).collect())
}

/// One symbol's past.
#[derive(Default)]
pub(super) struct Column<'a> {
    pub(super) ends: Vec<i32>,
    pub(super) days: Vec<&'a PastDay>,
}

pub(super) struct Ledger<'a> {
    columns: Vec<Column<'a>>,
    /// The ends of the slots that most symbols have. Another symbol's slot counts with the one in which it ends.
    ends: Vec<i32>,
}

/// What the symbols did on one date.
pub(super) struct Day<'a> {
    date: Date,
    entries: Vec<Option<&'a PastDay>>,
    /// Each symbol's [`kernel`] sums, which are empty if it did not trade.
    sums: Vec<Vec<f64>>,
}

impl<'a> Ledger<'a> {
    pub(super) fn new(columns: Vec<Column<'a>>) -> Self {
        let mut counts = BTreeMap::new();
        for column in columns.iter().filter(|column| !column.days.is_empty()) {
            *counts.entry(&column.ends).or_insert(0) += 1;
        }
        let ends =
            counts.into_iter().max_by_key(|&(_, count)| count).map_or(vec![0], |(ends, _)| ends.clone());
        Self { columns, ends }
    }

    /// The symbols whose slots are not the usual ones.
    pub(super) fn out_of_step(&self) -> impl Iterator<Item = usize> {
        let differs = |column: &Column| !column.days.is_empty() && column.ends != self.ends;
        (0..self.columns.len()).filter(move |&symbol| differs(&self.columns[symbol]))
    }

    /// The dates on which some symbol traded.
    pub(super) fn dates(&self) -> BTreeSet<Date> {
        self.columns.iter().flat_map(|column| &column.days).map(|day| day.date).collect()
    }

    pub(super) fn day(&self, date: Date) -> Day<'a> {
        let entry = |column: &Column<'a>| {
            column.days.binary_search_by_key(&date, |day| day.date).ok().map(|at| column.days[at])
        };
        let entries: Vec<_> = self.columns.iter().map(entry).collect();
        let aligned = |(column, entry): (&Column, &Option<&PastDay>)| {
            let (&night, slots) = entry.as_ref()?.moves.split_first()?;
            let mut returns = vec![0.0; 1 + self.ends.len()];
            returns[0] = night;
            for (end, r) in column.ends.iter().zip(slots) {
                returns[1 + self.ends.partition_point(|usual| usual < end).min(self.ends.len() - 1)] += r;
            }
            Some(kernel(&returns))
        };
        Day {
            date,
            sums: self.columns.iter().zip(&entries).map(aligned).map(Option::unwrap_or_default).collect(),
            entries,
        }
    }
}

impl Day<'_> {
    /// The realized covariances of the symbols that traded.
    pub(super) fn covariance(&self, names: &[&str]) -> Covariance {
        let traded = || names.iter().zip(&self.sums).filter(|(_, sums)| !sums.is_empty());
        let values = traded().flat_map(|(_, a)| traded().map(move |(_, b)| dot(a, b))).collect();
        Covariance { date: self.date, symbols: traded().map(|(&name, _)| name.to_owned()).collect(), values }
    }

    /// What these `positions` brought, beside the `forecast` of its variance. One that did not trade brought nothing.
    pub(super) fn of_book(&self, positions: &[(usize, f64)], forecast: Option<f64>) -> PastDay {
        let returns =
            positions.iter().filter_map(|&(at, weight)| Some(weight * self.entries[at]?.log_return?));
        let (log_return, mut sums) = (returns.reduce(|a, b| a + b), Vec::new());
        for &(symbol, weight) in positions {
            sums.resize(sums.len().max(self.sums[symbol].len()), 0.0);
            sums.iter_mut().zip(&self.sums[symbol]).for_each(|(sum, own)| *sum += weight * own);
        }
        let expected = forecast.map(|variance| Expected { forecast: [variance; 2], plain: [variance; 2] });
        let actual = [log_return.map(|_| dot(&sums, &sums)); 2];
        PastDay { date: self.date, expected, actual, log_return, moves: Vec::new() }
    }
}

/// Positions with the correlations between them.
pub(super) struct Holding {
    pub(super) positions: Vec<(usize, f64)>,
    correlations: Vec<f64>,
    /// What turns each symbol's realized variance into the variance of its return.
    signals: Vec<f64>,
}

impl Holding {
    /// Each position's covariance with the book's return, given each symbol's realized `variance`. They add up to the
    /// variance of that return.
    pub(super) fn parts(&self, variance: impl Fn(usize) -> f64) -> Vec<f64> {
        self.terms(|symbol| self.signals[symbol] * variance(symbol))
    }

    fn terms(&self, variance: impl Fn(usize) -> f64) -> Vec<f64> {
        let exposures: Vec<f64> =
            self.positions.iter().map(|&(at, weight)| weight * variance(at).sqrt()).collect();
        let rows = self.correlations.chunks(exposures.len().max(1));
        rows.zip(&exposures).map(|(row, exposure)| exposure * dot(row, &exposures)).collect()
    }

    /// The book's realized variance, given each symbol's.
    pub(super) fn realized(&self, variance: impl Fn(usize) -> f64) -> f64 {
        self.terms(variance).iter().sum()
    }
}

/// What a book has learned from the days so far.
pub(super) struct Experience<'a> {
    weights: &'a Weights,
    correlations: Correlations,
    /// Each symbol's kernel variance over its realized variance. The bounce between bid and ask swells the second.
    signals: Vec<Average>,
    returns: VecDeque<f64>,
    /// For each length of span.
    pub(super) errors: Vec<SpanErrors>,
    /// RiskMetrics' weighted sum of the book's squared returns, and the sum of the weights.
    smoothed: (f64, f64),
}

impl<'a> Experience<'a> {
    pub(super) fn new(ledger: &Ledger, weights: &'a Weights, lengths: &[usize]) -> Self {
        Self {
            weights,
            correlations: Correlations::new(ledger.columns.len(), 1 + ledger.ends.len()),
            signals: vec![Average::default(); ledger.columns.len()],
            returns: VecDeque::new(),
            errors: lengths.iter().map(|&length| SpanErrors::after(length, [])).collect(),
            smoothed: (0.0, 0.0),
        }
    }

    /// The positions among the `listed` symbols, with the forecast of their correlations.
    pub(super) fn holding(&self, listed: impl IntoIterator<Item = usize>) -> Holding {
        let positions = self.weights.among(listed);
        let symbols: Vec<usize> = positions.iter().map(|&(symbol, _)| symbol).collect();
        let signals = (0..self.signals.len()).map(|symbol| self.signal(symbol)).collect();
        Holding { correlations: self.correlations.matrix(&symbols), positions, signals }
    }

    fn signal(&self, symbol: usize) -> f64 {
        self.signals[symbol].shrunk(1.0, SIGNAL_PRIOR)
    }

    /// The forecast for a `date` among the symbols that have a realized variance.
    pub(super) fn covariance(&self, date: Date, names: &[&str], variances: &[Option<f64>]) -> Covariance {
        let listed = variances
            .iter()
            .enumerate()
            .filter_map(|(symbol, variance)| Some((symbol, self.signal(symbol) * (*variance)?)));
        let (symbols, variances): (Vec<usize>, Vec<f64>) = listed.unzip();
        let names = symbols.iter().map(|&symbol| names[symbol].to_owned()).collect();
        Covariance::new(date, names, &variances, self.correlations.matrix(&symbols))
    }

    pub(super) fn tails(&self) -> Tails {
        Tails::new(self.returns.iter().copied(), false)
    }

    /// RiskMetrics' variance of the next day, once the book has moved. With steady weights it is w' Σ w for the
    /// smoothed products of the symbols' returns.
    pub(super) fn riskmetrics(&self) -> Option<f64> {
        (self.smoothed.0 > 0.0).then(|| self.smoothed.0 / self.smoothed.1)
    }

    /// Sets a day against what would have been forecast for the positions that traded on it, and then takes it in.
    pub(super) fn learn(&mut self, day: &Day) {
        let symbols = || 0..day.entries.len();
        let has_return = |&symbol: &usize| day.entries[symbol].is_some_and(|day| day.log_return.is_some());
        let forecast = |symbol: usize| {
            let expected = day.entries[symbol].and_then(|day| day.expected);
            expected.map_or([0.0; 2], |expected| expected.forecast)
        };
        let holding = self.holding(symbols().filter(has_return).filter(|&symbol| forecast(symbol)[0] > 0.0));
        let total = |symbol: usize| forecast(symbol)[1];
        let (realized, of_return) = (holding.realized(total), holding.parts(total).iter().sum());
        let book = day.of_book(&holding.positions, Some(of_return));
        if let Some(log_return) = book.log_return.filter(|_| realized > 0.0) {
            self.returns.push_back(standardised(log_return, realized));
            self.returns.drain(..self.returns.len().saturating_sub(MEMORY));
            self.errors.iter_mut().for_each(|errors| errors.add(&book));
        }
        self.correlations.add(&day.sums.iter().map(|sums| direction(sums)).collect::<Vec<_>>());
        for ((signal, entry), sums) in self.signals.iter_mut().zip(&day.entries).zip(&day.sums) {
            let realized = entry.and_then(|day| day.actual[1]).filter(|&variance| variance > 0.0);
            signal.add(realized.map_or(f64::NAN, |variance| dot(sums, sums) / variance), SIGNAL_HALF_LIFE);
        }
        let positions =
            self.weights.among(symbols().filter(has_return).filter(|&at| self.correlations.knows(at)));
        if let Some(log_return) = day.of_book(&positions, None).log_return {
            let (squares, weight) = self.smoothed;
            self.smoothed = (RISKMETRICS * squares + log_return.powi(2), RISKMETRICS * weight + 1.0);
        }
    }
}

/// The variances that stand in for those of a symbol that is too new to be fitted: the highest of the `others`.
pub(super) fn stand_in<'a>(others: impl Iterator<Item = &'a Vec<Pair>>) -> Option<Vec<Pair>> {
    others.max_by(|a, b| a[0][1].total_cmp(&b[0][1])).cloned()
}
