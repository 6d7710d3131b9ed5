//! One day of a forecaster's input, and how two versions of it compare.

use jiff::civil::Date;
use rv_data::RealizedSeries;
use serde::{Deserialize, Serialize};

use crate::Observation;

/// A slot's value, the six other numbers of its [`Observation`], and its last price.
pub(crate) type Row = [Option<f64>; 8];

pub(crate) const VALUE: usize = 0;
pub(crate) const RETURN: usize = 1;
const OVERNIGHT: usize = 2;
pub(crate) const PRICE: usize = 7;

/// A file that was rounded to six digits moves a number by up to this share, which is no revision.
const ROUNDING: f64 = 1e-5;
/// A night that is worked out from prices has the rounding error of their logarithms.
const LOG_ROUNDING: f64 = 1e-12;
/// Variances that differ by more than this share are not two readings of the same prices.
const UNLIKE: f64 = 0.05;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Day {
    pub(crate) date: Date,
    /// Its slots, which only in the latest day may stop short of the close.
    pub(crate) rows: Vec<Row>,
}

impl Day {
    /// The days of the first `count` slots of a series.
    pub(crate) fn all(series: &RealizedSeries, count: usize) -> Vec<Self> {
        let prices = series.column("last_price");
        let row = |(index, seen): (usize, Observation)| -> Row {
            let price = prices.map(|prices| prices[index]).filter(|&price| price > 0.0).unwrap_or(f64::NAN);
            let Observation { value, log_return, overnight, break_return, range, .. } = seen;
            [value, log_return, overnight, break_return, range, seen.realized_range, seen.last_range, price]
                .map(|number| Some(number).filter(|number| !number.is_nan()))
        };
        let rows: Vec<Row> = Observation::all(series).take(count).enumerate().map(row).collect();
        let days = series.dates().iter().zip(rows.chunks(series.slots()));
        days.map(|(&date, rows)| Self { date, rows: rows.to_vec() }).collect()
    }

    /// Its slots, counted from 1.
    pub(crate) fn observations(&self) -> impl Iterator<Item = (usize, Observation)> {
        (1..).zip(&self.rows).map(|(slot, row)| {
            let [value, columns @ .., _] = row.map(|number| number.unwrap_or(f64::NAN));
            (slot, Observation::of(self.date, value, columns))
        })
    }

    pub(crate) fn column(&self, column: usize) -> impl DoubleEndedIterator<Item = f64> {
        self.rows.iter().filter_map(move |row| row[column])
    }

    /// The place of its first slot with a value.
    pub(crate) fn start(&self) -> Option<usize> {
        self.rows.iter().position(|row| row[VALUE].is_some())
    }

    pub(crate) fn night(&self) -> Option<f64> {
        self.column(OVERNIGHT).next()
    }

    pub(crate) fn set_night(&mut self, night: f64) {
        if self.night() != Some(night)
            && let Some(start) = self.start()
        {
            self.rows.iter_mut().for_each(|row| row[OVERNIGHT] = None);
            self.rows[start][OVERNIGHT] = Some(night);
        }
    }

    /// The logarithm of its first price.
    pub(crate) fn log_open(&self) -> Option<f64> {
        let first = self.rows[self.start()?];
        Some(first[PRICE]?.ln() - first[RETURN]?)
    }

    /// The logarithm of its last price.
    pub(crate) fn log_close(&self) -> Option<f64> {
        Some(self.rows.iter().rfind(|row| row[VALUE].is_some())?[PRICE]?.ln())
    }

    /// The first slot, from 0, in which a `later` version says something else. Prices count only through the returns.
    pub(crate) fn first_change(&self, later: &Self) -> Option<usize> {
        let agree = |column: usize, old: &Row, new: &Row| match (old[column], new[column]) {
            (Some(x), Some(y)) => {
                !differ(x, y, ROUNDING) || (column == OVERNIGHT && (x - y).abs() < LOG_ROUNDING)
            }
            (x, y) => x == y,
        };
        self.rows
            .iter()
            .zip(&later.rows)
            .position(|(old, new)| !(0..PRICE).all(|column| agree(column, old, new)))
    }

    /// The pairs of numbers in a column, where both versions have one.
    pub(crate) fn shared(&self, other: &Self, column: usize) -> impl Iterator<Item = (f64, f64)> {
        self.rows.iter().zip(&other.rows).filter_map(move |(own, other)| own[column].zip(other[column]))
    }

    /// Whether most of the values that two versions share are far apart.
    pub(crate) fn is_unlike(&self, other: &Self) -> bool {
        2 * self.shared(other, VALUE).filter(|&(x, y)| differ(x, y, UNLIKE)).count()
            > self.shared(other, VALUE).count()
    }

    /// What is kept of it once it is too old to revise.
    pub(crate) fn total(&self) -> Total {
        Total(self.column(VALUE).sum())
    }
}

/// The summed variance of a day.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Total(f64);

impl Total {
    pub(crate) fn is_revised_by(self, other: Self) -> bool {
        differ(self.0, other.0, ROUNDING)
    }

    pub(crate) fn is_unlike(self, other: Self) -> bool {
        differ(self.0, other.0, UNLIKE)
    }
}

fn differ(x: f64, y: f64, share: f64) -> bool {
    (x - y).abs() > share * x.abs().max(y.abs())
}
