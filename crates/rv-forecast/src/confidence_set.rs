//! The model confidence set.

use ls_estimation::stats::mean;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::{Error, Result};

/// Enough to give a p-value near 0.1 a standard error of 0.007.
const RESAMPLES: usize = 2000;

/// The p-values of the model confidence set of Hansen, Lunde and Nason, one for each series of losses.
///
/// The set at confidence 1 - α holds the models whose p-value is at least α, and holds the best model with
/// about that probability. Models leave one at a time by the range statistic, the largest standardised
/// difference between two mean losses. Its law comes from 2000 circular bootstrap resamples in blocks of
/// `block` losses. Choose a block at least as long as the stretch over which losses depend on each other.
///
/// ```text
/// T = max over i, j of (mean loss of i - mean loss of j) / its bootstrap standard error
/// ```
///
/// ```
/// let good: Vec<f64> = (0..200).map(|n| 1.0 + f64::from(n).sin()).collect();
/// let poor: Vec<f64> = (0..200).map(|n| 2.0 + f64::from(n).cos()).collect();
/// let p_values = rv_forecast::confidence_set(&[good, poor], 5, 0)?;
/// assert!(p_values[0] == 1.0 && p_values[1] < 0.1); // The 90% set holds only the first.
/// # Ok::<(), rv_forecast::Error>(())
/// ```
///
/// The reference is Hansen, Lunde and Nason (2011), "The model confidence set".
///
/// # Errors
///
/// Unless the series have one length, every loss is finite, and `block` is from 1 to half that length.
pub fn confidence_set(losses: &[impl AsRef<[f64]>], block: usize, seed: u64) -> Result<Vec<f64>> {
    let losses: Vec<&[f64]> = losses.iter().map(AsRef::as_ref).collect();
    let n = losses.first().map_or(0, |first| first.len());
    if losses.iter().any(|series| series.len() != n || series.iter().any(|loss| !loss.is_finite())) {
        return Err(Error::Data("every model needs the same number of losses, all finite".to_owned()));
    }
    if !(1..=n / 2).contains(&block) {
        return Err(Error::Settings(format!("a block of {block} does not fit twice in {n} losses")));
    }
    let (means, deviations) = resample(&losses, block, seed);
    let spread = |i: usize, j: usize| {
        let size = deviations.iter().fold(0.0, |size: f64, d| size.max((d[i] - d[j]).abs()));
        let squares: f64 = deviations.iter().map(|d| ((d[i] - d[j]) / size).powi(2)).sum();
        if size > 0.0 { size * (squares / RESAMPLES as f64).sqrt() } else { 0.0 }
    };
    let spreads: Vec<Vec<f64>> =
        (0..means.len()).map(|i| (0..means.len()).map(|j| spread(i, j)).collect()).collect();
    // The largest standardised excess of one model over another, and the model that has it.
    let worst = |members: &[usize], values: &[f64]| {
        let pairs = members.iter().flat_map(|&i| members.iter().map(move |&j| (i, j)));
        let excesses = pairs.map(|(i, j)| ((values[i] - values[j]) / spreads[i][j], i));
        excesses.fold((0.0, members[0]), |worst, next| if next.0 > worst.0 { next } else { worst })
    };

    let mut members: Vec<usize> = (0..means.len()).collect();
    let (mut p_values, mut highest) = (vec![1.0; means.len()], 0.0_f64);
    while members.len() > 1 {
        let (statistic, model) = worst(&members, &means);
        let as_large = deviations.iter().filter(|d| worst(&members, d).0 >= statistic).count();
        highest = highest.max(as_large as f64 / RESAMPLES as f64);
        p_values[model] = highest;
        members.retain(|&member| member != model);
    }
    Ok(p_values)
}

/// The mean losses, and each resample's means less those.
fn resample(losses: &[&[f64]], block: usize, seed: u64) -> (Vec<f64>, Vec<Vec<f64>>) {
    let (n, models) = (losses[0].len(), losses.len());
    let means: Vec<f64> = losses.iter().map(|series| mean(series.iter().copied())).collect();
    // Running sums of the centred losses, carried once round the circle, a row of models for each index.
    let mut sums = vec![0.0; (n + block + 1) * models];
    for index in 0..(n + block) * models {
        let model = index % models;
        sums[index + models] = sums[index] + losses[model][index / models % n] - means[model];
    }
    let mut random = Pcg64::seed_from_u64(seed);
    let draw = |_| {
        let mut deviation = vec![0.0; models];
        for filled in (0..n).step_by(block) {
            let start = random.random_range(0..n as u64) as usize;
            let (from, to) = (&sums[start * models..], &sums[(start + block.min(n - filled)) * models..]);
            deviation.iter_mut().zip(to.iter().zip(from)).for_each(|(sum, (to, from))| *sum += to - from);
        }
        deviation.into_iter().map(|sum| sum / n as f64).collect()
    };
    let deviations = (0..RESAMPLES).map(draw).collect();
    (means, deviations)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diebold_mariano;

    fn noise(seed: u64, count: usize, shift: f64) -> Vec<f64> {
        let mut random = Pcg64::seed_from_u64(seed);
        (0..count).map(|_| shift + random.random::<f64>()).collect()
    }

    #[test]
    fn drops_a_worse_model_and_keeps_a_twin() {
        let losses = [noise(1, 500, 0.0), noise(2, 500, 0.2), noise(1, 500, 0.0)];
        assert_eq!(confidence_set(&losses, 5, 0).unwrap(), [1.0, 0.0, 1.0]);
        assert!(confidence_set(&losses, 251, 0).is_err());
    }

    /// The bootstrap's standard error is at most 0.011, so 0.04 is a false alarm less than once in 1000.
    #[test]
    fn agrees_with_the_pairwise_test_for_two_models() {
        let losses = [noise(3, 2000, 0.0), noise(4, 2000, 0.01)];
        let pairwise = diebold_mariano(&losses[0], &losses[1], 1, 3).unwrap().p_value;
        let lowest = confidence_set(&losses, 4, 0).unwrap().into_iter().fold(1.0, f64::min);
        assert!((0.01..0.9).contains(&pairwise) && (lowest - pairwise).abs() < 0.04, "{lowest} {pairwise}");
    }

    /// Of 100 sets at 80%, 20 should lose a model. A count outside 8 to 34 is a false alarm once in 1000.
    #[test]
    fn keeps_equal_models_as_often_as_it_says() {
        let loses_one = |&trial: &u64| {
            let losses = [0, 1, 2].map(|model| noise(10 + 3 * trial + model, 120, 0.0));
            confidence_set(&losses, 2, trial).unwrap().iter().any(|&p| p < 0.2)
        };
        let count = (0..100).filter(loses_one).count();
        assert!((8..=34).contains(&count), "{count}");
    }
}
