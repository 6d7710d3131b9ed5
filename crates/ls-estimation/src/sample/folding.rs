//! The periods at which a series folds best, as far up in frequency as its times allow.
//!
//! Irregular times have no Nyquist frequency: a star that is seen every few nights can show a period of hours. So the limit is
//! the lattice that the times lie on, if there is one, and otherwise the work.

use std::f64::consts::{PI, TAU};

use carma_statespace::Harmonics;
use sslcarma_linalg::dot;

use super::centred::Centred;
use super::periodogram::Periodogram;
use crate::regression::regress;
use crate::stats::mean;

/// The most cycles in the span: fifteen a day over nine years.
const MAX_CYCLES: f64 = 5e4;

/// The most cycles times values. The periodogram then takes about 30 ms.
const MAX_WORK: f64 = 2.5e7;

/// The peaks of the periodogram that are folded.
const PEAKS: usize = 25;

/// The harmonics of a fold. One sine wave prefers an alias to the true period of a saw-tooth.
const HARMONICS: usize = 4;

/// Each value's error counts as at least this share of the variance, so that a few exact values do not decide.
const LEAST_ERROR: f64 = 0.02;

/// The best `count` periods, the best first. The `values` have mean 0, and `errors` may give each a standard deviation.
pub(crate) fn likely_periods(
    times: &[f64],
    values: &[f64],
    errors: Option<&[f64]>,
    centred: &Centred,
    count: usize,
) -> Vec<f64> {
    let rows: Vec<usize> = (0..values.len()).filter(|&n| !values[n].is_nan()).collect();
    let least = LEAST_ERROR * mean(values.iter().map(|x| x * x));
    let weights: Vec<f64> =
        (0..values.len()).map(|n| least / (least + errors.map_or(0.0, |errors| errors[n].powi(2)))).collect();
    let affordable = TAU * MAX_CYCLES.min(MAX_WORK / rows.len() as f64) / centred.span;
    let highest = affordable.max(PI / centred.gap).min(PI / centred.lattice);
    let weighted: Vec<f64> = values.iter().zip(&weights).map(|(value, weight)| value * weight).collect();
    let periodogram = Periodogram::within(times, &weighted, highest, 1.01 * MAX_WORK);

    // The weighted squares that the harmonics of a frequency leave. Each harmonic needs a few values.
    let squares = |frequency: f64| {
        let harmonics = HARMONICS.min(rows.len() / 8).min((PI / centred.lattice / frequency) as usize).max(1);
        let row = |&n: &usize| {
            let waves = Harmonics::waves((times[n] - times[0]) * frequency / TAU, harmonics);
            [values[n], 1.0].into_iter().chain(waves).map(|x| x * weights[n].sqrt()).collect::<Vec<_>>()
        };
        let table: Vec<Vec<f64>> = rows.iter().map(row).collect();
        let fitted = regress(table.len(), 2 * harmonics + 1, |n, k| table[n][k]);
        fitted.map_or(f64::INFINITY, |fitted| {
            table.iter().map(|row| (row[0] - dot(&row[1..], &fitted)).powi(2)).sum()
        })
    };
    // The top harmonic's peak is narrower than the periodogram's grid, and more so if that read only a stretch of the series.
    let refined = |peak: f64| {
        let (mut best, mut spacing) = ((f64::INFINITY, peak), periodogram.resolution() / 4.0);
        while spacing > TAU / centred.span / 8.0 {
            spacing /= 4.0;
            let around = (-3..=3)
                .map(|k| best.1 + f64::from(k) * spacing)
                .map(|frequency| (squares(frequency), frequency));
            best = around.min_by(|x, y| x.0.total_cmp(&y.0)).unwrap_or(best);
        }
        best
    };
    let mut folds: Vec<(f64, f64)> =
        periodogram.peaks(TAU / centred.span..f64::INFINITY, PEAKS).into_iter().map(refined).collect();
    folds.sort_by(|x, y| x.0.total_cmp(&y.0));
    folds.iter().take(count).map(|(_, frequency)| TAU / frequency).collect()
}
