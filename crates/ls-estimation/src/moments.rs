//! Sample moments of a series with missing values.

use crate::error::{Error, check_size, require};

/// The most products of pairs of values in one call.
const MAX_PRODUCTS: usize = 20_000_000_000;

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
    check_size("lags", lags, (MAX_PRODUCTS / values.len()).min(100_000_000 / slots))?;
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
    if spread > 1e-14 * size { Ok(spread) } else { Err(Error::Constant) }
}

/// The number of values that are not missing, which must be at least one, and all finite.
pub(crate) fn count_present(values: &[f64]) -> Result<usize, Error> {
    if let Some(index) = values.iter().position(|x| x.is_infinite()) {
        return Err(Error::Infinite { position: index + 1 });
    }
    Some(values.iter().filter(|x| !x.is_nan()).count()).filter(|&count| count > 0).ok_or(Error::NoValues)
}

/// The mean of the present values in each group, or of all of them for a group with none.
pub(crate) fn group_means(values: impl Iterator<Item = (f64, usize)>, groups: usize) -> Vec<f64> {
    // Sums are taken about each group's first value, so a constant group gives exactly that value.
    let mut sums = vec![(0.0, 0.0, 0.0); groups];
    for (value, group) in values.filter(|(value, _)| !value.is_nan()) {
        let (origin, sum, count) = &mut sums[group];
        *origin = if *count == 0.0 { value } else { *origin };
        *sum += value - *origin;
        *count += 1.0;
    }
    let total = |part: fn(&(f64, f64, f64)) -> f64| sums.iter().map(part).sum::<f64>();
    let overall = total(|(origin, sum, count)| origin * count + sum) / total(|group| group.2);
    sums.iter()
        .map(|&(origin, sum, count)| if count > 0.0 { origin + sum / count } else { overall })
        .collect()
}

/// The mean of the present values.
pub(crate) fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let present = values.into_iter().filter(|x| !x.is_nan());
    let (sum, count) = present.fold((0.0, 0.0), |(sum, count), x| (sum + x, count + 1.0));
    sum / count
}

/// The standard deviation of at least two values, with the divisor n - 1.
pub(crate) fn std_dev(values: &[f64]) -> f64 {
    let centre = mean(values.iter().copied());
    (values.iter().map(|x| (x - centre).powi(2)).sum::<f64>() / (values.len() as f64 - 1.0)).sqrt()
}

/// A quantile of at least one value, by linear interpolation.
pub(crate) fn quantile(mut values: Vec<f64>, probability: f64) -> f64 {
    let position = probability * (values.len() - 1) as f64;
    let (_, &mut below, rest) = values.select_nth_unstable_by(position as usize, f64::total_cmp);
    below + position.fract() * (rest.iter().copied().reduce(f64::min).unwrap_or(below) - below)
}

pub(crate) fn zero_if_missing(value: f64) -> f64 {
    if value.is_nan() { 0.0 } else { value }
}
