//! How much a few harmonics explain, beyond what the last values do.

use carma_statespace::Harmonics;

use crate::regression::regress;
use crate::stats::mean;

/// The lags stand in for the series' own correlation, so that a slow or ringing process is not taken for a season.
const LAGS: usize = 8;

/// The most values that are read.
const MAX_VALUES: usize = 100_000;

/// The most harmonics that are chosen.
const MAX_CHOSEN: usize = 6;

/// Regressions of a series on its last values and on harmonics.
pub(crate) struct Waves {
    /// The time and the value, less the mean, of each value that is present.
    points: Vec<(f64, f64)>,
    /// The sum of squares without harmonics.
    plain: f64,
}

impl Waves {
    pub fn new(times: &[f64], values: &[f64]) -> Self {
        let centre = mean(values.iter().copied());
        let points =
            times.iter().zip(values).filter(|x| !x.1.is_nan()).map(|(&time, value)| (time, value - centre));
        let waves = Self { points: points.take(MAX_VALUES).collect(), plain: 0.0 };
        Self { plain: waves.sum_of_squares(1.0, 0), ..waves }
    }

    /// Twice the log-likelihood ratio for `count` harmonics. Without a season it is χ² with 2 × `count` degrees of freedom.
    pub fn deviance(&self, period: f64, count: usize) -> f64 {
        let freedom = self.points.len().saturating_sub(2 * (LAGS + count) + 1) as f64;
        (freedom * (self.plain / self.sum_of_squares(period, count)).ln()).max(0.0)
    }

    /// The number of harmonics with the best BIC, from 1 up to `most`.
    pub fn best_count(&self, period: f64, most: usize) -> usize {
        let penalty = 2.0 * (self.points.len() as f64).ln();
        let scores = (1..=most.min(MAX_CHOSEN))
            .map(|count| (self.deviance(period, count) - penalty * count as f64, count));
        scores.max_by(|x, y| x.0.total_cmp(&y.0)).map_or(1, |(_, count)| count)
    }

    /// NaN if the regression fails.
    fn sum_of_squares(&self, period: f64, count: usize) -> f64 {
        let row = |window: &[(f64, f64)]| -> Vec<f64> {
            let values = window.iter().rev().map(|point| point.1);
            values.chain([1.0]).chain(Harmonics::waves(window[LAGS].0 / period, count)).collect()
        };
        let rows: Vec<Vec<f64>> = self.points.windows(LAGS + 1).map(row).collect();
        let Some(fitted) = regress(rows.len(), LAGS + 1 + 2 * count, |n, k| rows[n][k]) else {
            return f64::NAN;
        };
        rows.iter().map(|row| (row[0] - sslcarma_linalg::dot(&row[1..], &fitted)).powi(2)).sum()
    }
}
