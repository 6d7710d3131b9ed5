//! A covariance matrix with its symbols.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

/// The covariances of the symbols' log returns over one day, from close to close.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Covariance {
    /// The day.
    pub date: Date,
    /// The symbols, in order.
    pub symbols: Vec<String>,
    /// The whole matrix, row by row.
    pub values: Vec<f64>,
}

impl Covariance {
    pub(super) fn new(date: Date, symbols: Vec<String>, variances: &[f64], mut values: Vec<f64>) -> Self {
        let roots: Vec<f64> = variances.iter().map(|variance| variance.sqrt()).collect();
        for (i, row) in values.chunks_mut(roots.len().max(1)).enumerate() {
            row.iter_mut().zip(&roots).for_each(|(value, root)| *value *= roots[i] * root);
            row[i] = variances[i];
        }
        Self { date, symbols, values }
    }

    /// The covariance of two symbols, given by their places.
    ///
    /// # Panics
    ///
    /// If there is no such place.
    pub fn get(&self, first: usize, second: usize) -> f64 {
        self.values[first * self.symbols.len()..][..self.symbols.len()][second]
    }

    /// Their correlation, which is NaN if one has no variance.
    ///
    /// # Panics
    ///
    /// If there is no such place.
    pub fn correlation(&self, first: usize, second: usize) -> f64 {
        self.get(first, second) / (self.get(first, first).sqrt() * self.get(second, second).sqrt())
    }
}
