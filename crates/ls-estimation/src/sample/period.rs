//! Finds the period of a bare series.

use std::f64::consts::TAU;

use rayon::prelude::*;
use statrs::distribution::{ContinuousCDF, Normal};

use super::moments::standardize;
use super::periodogram::Periodogram;
use super::waves::Waves;
use crate::error::Error;
use crate::regression::prewhiten;

/// The longest period tried: a week of minutes.
const MAX_PERIOD: usize = 10_080;

/// Only this many values are read.
const MAX_VALUES: usize = 100_000;

/// The fewest times that a period must fit into the series: to be folded, to be found as a wave, and to be tested as a
/// natural period.
const MIN_FOLDS: usize = 6;
const MIN_WAVES: f64 = 4.0;
const MIN_NATURAL: f64 = 1.5;

/// The shortest wave that is looked for. Folding finds shorter ones.
const SHORTEST_WAVE: f64 = 8.0;

/// The peaks of the periodogram that are tried as waves.
const PEAKS: usize = 5;

/// A wave's peak must be this many times the power around it. Long memory alone rarely gives that.
const PROMINENT: f64 = 10.0;

/// Folding can miss a smooth season's period by this share, since the autoregression takes out most of such a season.
const NEAR: f64 = 0.05;

/// The chance of suggesting a period for a series that has none.
const FALSE_ALARM: f64 = 1e-3;

/// The number of slots in the period of the series, or `None` if it shows no period.
///
/// Two searches complete each other. The first folds the ranks of an autoregression's errors at each length that fits six
/// times, and takes the length at which the slots differ most significantly in level and spread. It sees sharp patterns
/// and periodic variances, whatever the outliers. The second tests the peaks of the periodogram as sine waves, and sees a
/// smooth season that fits four times.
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
    Ok(find_period(values, &[])?.map(|period| period as usize))
}

/// A period and the evidence for it, as a normal deviate.
#[derive(Clone, Copy)]
struct Evidence {
    period: f64,
    deviate: f64,
}

/// The most significant of the `natural` periods, and failing that the whole number of [`suggest_period`].
pub(crate) fn find_period(values: &[f64], natural: &[f64]) -> Result<Option<f64>, Error> {
    search(values, natural, true)
}

/// The most significant of the `natural` periods, if any is.
pub(crate) fn find_natural_period(values: &[f64], natural: &[f64]) -> Option<f64> {
    let fits = natural.iter().any(|period| MIN_NATURAL * period <= values.len() as f64);
    fits.then(|| search(values, natural, false).ok()).flatten().flatten()
}

fn search(values: &[f64], natural: &[f64], tries_any: bool) -> Result<Option<f64>, Error> {
    let mut scaled = standardize(values, 1)?;
    scaled.truncate(MAX_VALUES);
    let count = scaled.len() as f64;
    let times: Vec<f64> = (0..scaled.len()).map(|n| n as f64).collect();
    let (ranks, waves) = (Ranks::new(&scaled), Waves::new(&times, &scaled));
    let longest = (ranks.present / MIN_FOLDS).min(MAX_PERIOD);
    let as_wave = |period: f64| Evidence { period, deviate: deviate(waves.deviance(period, 1), 2.0) };
    let folded = |slots: usize| Evidence { period: slots as f64, deviate: ranks.significance(slots) };

    let natural = natural.iter().copied().filter(|period| MIN_NATURAL * period <= count);
    let whole = natural.clone().filter(|period| period.fract() == 0.0 && *period <= longest as f64);
    let tests: Vec<Evidence> =
        natural.filter(|&x| x > 2.0).map(as_wave).chain(whole.map(|x| folded(x as usize))).collect();
    let found = significant(&tests, tests.len());
    if found.is_some() || !tries_any {
        return Ok(found.map(|found| found.period));
    }

    let fold = significant(&(2..=longest).into_par_iter().map(folded).collect::<Vec<_>>(), longest);
    let candidates: Vec<f64> = match fold {
        Some(Evidence { period, .. }) if NEAR * period < 1.0 => Vec::new(),
        _ => {
            let periodogram = Periodogram::new(&times, &scaled, TAU / SHORTEST_WAVE);
            let peaks = periodogram.peaks((MIN_WAVES - 0.5) * periodogram.resolution()..TAU, PEAKS);
            let periods = peaks
                .into_iter()
                .filter(|&peak| periodogram.prominence(peak) > PROMINENT)
                .map(|peak| TAU / peak);
            periods
                .filter(|period| fold.is_none_or(|fold| (fold.period / period - 1.0).abs() < 2.0 * NEAR))
                .collect()
        }
    };
    // The periodogram's grid is coarse, so each peak climbs to the best whole number.
    let climb = |period: f64| {
        let mut best = as_wave(period.round());
        for direction in [-1.0, 1.0] {
            while let Some(next) =
                Some(as_wave(best.period + direction)).filter(|next| next.deviate > best.deviate)
            {
                best = next;
            }
        }
        best
    };
    let wave = significant(&candidates.into_iter().map(climb).collect::<Vec<_>>(), scaled.len());
    Ok(significant(&Vec::from_iter(fold.into_iter().chain(wave)), 1).map(|found| found.period))
}

/// The strongest evidence, if it is more than the best of so many `trials` would be by chance.
fn significant(evidence: &[Evidence], trials: usize) -> Option<Evidence> {
    let best = evidence.iter().copied().max_by(|x, y| x.deviate.total_cmp(&y.deviate));
    best.filter(|best| Normal::standard().sf(best.deviate) * (trials as f64) < FALSE_ALARM)
}

/// A χ² statistic as a normal deviate: the signed root of its large-deviation rate.
fn deviate(statistic: f64, freedom: f64) -> f64 {
    if freedom <= 0.0 || statistic <= freedom {
        return 0.0;
    }
    (statistic - freedom - freedom * (statistic / freedom).ln()).max(0.0).sqrt()
}

/// The ranks of an autoregression's errors.
struct Ranks {
    /// The first two Legendre polynomials of each rank, which are uncorrelated with variance 1, and a 1 to count by.
    scores: Vec<[f64; 3]>,
    present: usize,
}

impl Ranks {
    fn new(values: &[f64]) -> Self {
        let errors = prewhiten(values, 3);
        let mut order: Vec<usize> = (0..errors.len()).filter(|&n| !errors[n].is_nan()).collect();
        order.sort_by(|&m, &n| errors[m].total_cmp(&errors[n]));
        let mut scores = vec![[0.0; 3]; errors.len()];
        let mut below = 0;
        for tied in order.chunk_by(|&m, &n| errors[m] == errors[n]) {
            let rank = (2 * below + tied.len()) as f64 / order.len() as f64 - 1.0;
            let score = [3.0_f64.sqrt() * rank, 5.0_f64.sqrt() * (1.5 * rank * rank - 0.5), 1.0];
            tied.iter().for_each(|&n| scores[n] = score);
            below += tied.len();
        }
        // Ties leave the second polynomial with a mean other than 0.
        let offset = scores.iter().map(|score| score[1]).sum::<f64>() / order.len() as f64;
        scores.iter_mut().for_each(|score| score[1] -= offset * score[2]);
        Self { scores, present: order.len() }
    }

    /// How much the slots differ. A multiple of the period explains no more with more slots, so it scores less.
    fn significance(&self, slots: usize) -> f64 {
        let mut sums = vec![[0.0; 3]; slots];
        for period in self.scores.chunks(slots) {
            sums.as_flattened_mut()
                .iter_mut()
                .zip(period.as_flattened())
                .for_each(|(sum, score)| *sum += score);
        }
        let filled = || sums.iter().filter(|sum| sum[2] > 0.0);
        let statistic =
            filled().map(|[level, spread, count]| (level * level + spread * spread) / count).sum();
        deviate(statistic, 2.0 * (filled().count() as f64 - 1.0))
    }
}
