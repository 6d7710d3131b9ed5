//! Finds the period of a bare series.

use rayon::prelude::*;
use statrs::distribution::{ContinuousCDF, Normal};

use super::moments::standardize;
use crate::error::Error;
use crate::regression::prewhiten;

/// The longest period tried: a week of minutes.
const MAX_PERIOD: usize = 10_080;

/// Only this many values are read.
const MAX_VALUES: usize = 100_000;

/// The fewest times that a period must fit into the series.
const MIN_PERIODS: usize = 6;

/// The chance of suggesting a period for a series that has none.
const FALSE_ALARM: f64 = 1e-3;

/// The number of slots in the period of the series, or `None` if it shows no period.
///
/// The errors of an autoregression are replaced by their ranks, so that outliers do not matter, and folded at
/// each length that fits six times. The answer is the length at which the slots differ most significantly in
/// level and spread. A multiple of the period explains no more with more slots, so it loses.
///
/// ```
/// let values = ls_estimation::carma_statespace::Model::paper().simulate(100, 1)?;
/// assert_eq!(ls_estimation::suggest_period(&values)?, Some(13));
/// # Ok::<(), ls_estimation::Error>(())
/// ```
///
/// # Errors
/// If the series is constant, all missing or has an infinite value.
pub fn suggest_period(values: &[f64]) -> Result<Option<usize>, Error> {
    let scaled = standardize(values, 1)?;
    let errors = prewhiten(&scaled[..scaled.len().min(MAX_VALUES)], 3);
    let mut order: Vec<usize> = (0..errors.len()).filter(|&n| !errors[n].is_nan()).collect();
    order.sort_by(|&m, &n| errors[m].total_cmp(&errors[n]));

    // The first two Legendre polynomials of the rank are uncorrelated, with variance 1. The third entry counts.
    let (mut scores, mut below) = (vec![[0.0; 3]; errors.len()], 0);
    for tied in order.chunk_by(|&m, &n| errors[m] == errors[n]) {
        let rank = (2 * below + tied.len()) as f64 / order.len() as f64 - 1.0;
        let score = [3.0_f64.sqrt() * rank, 5.0_f64.sqrt() * (1.5 * rank * rank - 0.5), 1.0];
        tied.iter().for_each(|&n| scores[n] = score);
        below += tied.len();
    }
    // Ties leave the second polynomial with a mean other than 0.
    let offset = scores.iter().map(|score| score[1]).sum::<f64>() / order.len() as f64;
    scores.iter_mut().for_each(|score| score[1] -= offset * score[2]);

    let longest = (order.len() / MIN_PERIODS).min(MAX_PERIOD);
    let evidence: Vec<(f64, usize)> =
        (2..=longest).into_par_iter().map(|slots| (significance(&scores, slots), slots)).collect();
    let best = evidence.into_iter().max_by(|x, y| x.0.total_cmp(&y.0));
    Ok(best
        .filter(|&(z, _)| Normal::standard().sf(z) * (longest as f64) < FALSE_ALARM)
        .map(|(_, slots)| slots))
}

/// The χ² statistic of equal slots, as a normal deviate: the signed root of its large-deviation rate.
fn significance(scores: &[[f64; 3]], slots: usize) -> f64 {
    let mut sums = vec![[0.0; 3]; slots];
    for period in scores.chunks(slots) {
        sums.as_flattened_mut().iter_mut().zip(period.as_flattened()).for_each(|(sum, score)| *sum += score);
    }
    let filled = || sums.iter().filter(|sum| sum[2] > 0.0);
    let statistic: f64 =
        filled().map(|[level, spread, count]| (level * level + spread * spread) / count).sum();
    let freedom = 2.0 * (filled().count() as f64 - 1.0);
    if freedom <= 0.0 || statistic <= freedom {
        return 0.0;
    }
    (statistic - freedom - freedom * (statistic / freedom).ln()).max(0.0).sqrt()
}
