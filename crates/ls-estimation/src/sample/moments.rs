//! Sample moments of a series with missing values.

use crate::error::{Error, check_size, require};
use crate::stats::{group_means, mean, zero_if_missing};

/// The most products of pairs of values in one call.
const MAX_PRODUCTS: usize = 20_000_000_000;

/// The most correlations in one result, which keeps it under a gigabyte.
const MAX_CORRELATIONS: usize = 100_000_000;

/// A spread under this share of the largest value is rounding.
const ROUNDING: f64 = 1e-14;

/// The mean of each of the `slots` over its present values (Remark 3.2 of arXiv 1912.10083, corrected).
///
/// A last period that is incomplete counts too. A slot with no value gets the mean of the whole series.
///
/// ```
/// assert_eq!(ls_estimation::periodic_mean(&[1.0, 10.0, 3.0, f64::NAN, 5.0], 2)?, [3.0, 10.0]);
/// # Ok::<(), ls_estimation::Error>(())
/// ```
///
/// # Errors
/// If a value is infinite, all are missing, or `slots` is 0 or more than the number of values.
pub fn periodic_mean(values: &[f64], slots: usize) -> Result<Vec<f64>, Error> {
    let present = count_present(values)?;
    require!(slots > 0, "a period needs at least one slot");
    if slots > values.len() {
        return Err(Error::TooShort { present, needed: slots });
    }
    Ok(group_means(values.iter().copied().zip((0..slots).cycle()), slots))
}

/// The sample autocorrelations at lags 0..=`lags`, about the mean of the whole series.
///
/// # Errors
/// If the series is constant or no longer than `lags`, or as [`periodic_mean`].
pub fn autocorrelation(values: &[f64], lags: usize) -> Result<Vec<f64>, Error> {
    Ok(periodic_autocorrelation(values, 1, lags)?.swap_remove(0))
}

/// For each slot, the sample correlations of its values with those 0..=`lags` steps earlier.
///
/// Values are centred on their slots' means. A pair with a missing value adds nothing, so that every result
/// lies in [-1, 1]. A slot that never varies has correlations of 0.
///
/// # Errors
/// As [`autocorrelation`].
pub fn periodic_autocorrelation(values: &[f64], slots: usize, lags: usize) -> Result<Vec<Vec<f64>>, Error> {
    let deviations = standardize(values, slots)?;
    if lags >= values.len() {
        return Err(Error::TooShort { present: count_present(values)?, needed: lags.saturating_add(1) });
    }
    check_size("lags", lags, (MAX_PRODUCTS / values.len()).min(MAX_CORRELATIONS / slots))?;
    let mut sums = vec![vec![0.0; lags + 1]; slots];
    for (lag, (later, earlier)) in (0..=lags).map(|lag| (lag, (&deviations[lag..], &deviations))) {
        for (slot, (x, y)) in (0..slots).cycle().skip(lag % slots).zip(later.iter().zip(earlier)) {
            sums[slot][lag] += zero_if_missing(x * y);
        }
    }
    let norms: Vec<f64> = sums.iter().map(|row| row[0].sqrt()).collect();
    for (slot, row) in sums.iter_mut().enumerate() {
        for (lag, sum) in row.iter_mut().enumerate() {
            *sum = zero_if_missing(*sum / (norms[slot] * norms[(slot + slots - lag % slots) % slots]));
        }
    }
    Ok(sums)
}

/// The deviations from the periodic mean, scaled to a mean square of 1.
pub(crate) fn standardize(values: &[f64], slots: usize) -> Result<Vec<f64>, Error> {
    let means = periodic_mean(values, slots)?;
    let mut deviations: Vec<f64> =
        values.iter().zip(means.iter().cycle()).map(|(x, mean)| x - mean).collect();
    let spread = spread(values, &deviations)?;
    deviations.iter_mut().for_each(|x| *x /= spread);
    Ok(deviations)
}

/// The root mean square of the `deviations` of `values` from their means, if it is more than rounding.
pub(crate) fn spread(values: &[f64], deviations: &[f64]) -> Result<f64, Error> {
    let size = values.iter().fold(0.0_f64, |largest, x| largest.max(x.abs()));
    if size != 0.0 && !(1e-100..=1e100).contains(&size) {
        return Err(Error::Scale { size });
    }
    let spread = mean(deviations.iter().map(|x| x * x)).sqrt();
    if spread > ROUNDING * size { Ok(spread) } else { Err(Error::Constant) }
}

/// The number of values that are not missing, which must be at least one, and all finite.
pub(crate) fn count_present(values: &[f64]) -> Result<usize, Error> {
    if let Some(index) = values.iter().position(|x| x.is_infinite()) {
        return Err(Error::Infinite { position: index + 1 });
    }
    Some(values.iter().filter(|x| !x.is_nan()).count()).filter(|&count| count > 0).ok_or(Error::NoValues)
}
