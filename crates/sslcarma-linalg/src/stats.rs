//! Basic statistics, shared by the crates that build on this one.
//!
//! ```
//! use sslcarma_linalg::stats::{mean, quantile, std_dev};
//!
//! assert_eq!(mean([1.0, f64::NAN, 3.0]), 2.0);
//! assert_eq!(std_dev(&[1.0, 2.0, 3.0]), 1.0);
//! assert_eq!(quantile(vec![4.0, 1.0, 2.0], 0.75), 3.0);
//! ```

/// The mean of the values that are not NaN. It is NaN if there are none.
pub fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let present = values.into_iter().filter(|x| !x.is_nan());
    let (sum, count) = present.fold((0.0, 0.0), |(sum, count), x| (sum + x, count + 1.0));
    sum / count
}

/// The standard deviation, with the divisor n - 1. It is NaN for a single value, or if any value is NaN.
pub fn std_dev(values: &[f64]) -> f64 {
    let centre = mean(values.iter().copied());
    (values.iter().map(|x| (x - centre).powi(2)).sum::<f64>() / (values.len() as f64 - 1.0)).sqrt()
}

/// The quantile by linear interpolation between order statistics, which is the default of R and NumPy
/// (definition 7 of Hyndman and Fan, 1996).
///
/// The values may be in any order. NaN is left out, and the result is NaN if nothing is left.
pub fn quantile(mut values: Vec<f64>, probability: f64) -> f64 {
    values.retain(|x| !x.is_nan());
    let Some(last) = values.len().checked_sub(1) else { return f64::NAN };
    let position = probability.clamp(0.0, 1.0) * last as f64;
    let (_, &mut below, rest) = values.select_nth_unstable_by(position as usize, f64::total_cmp);
    below + position.fract() * (rest.iter().copied().reduce(f64::min).unwrap_or(below) - below)
}

/// The mean of the present values in each group, or of all of them for a group with none.
pub fn group_means(values: impl Iterator<Item = (f64, usize)>, groups: usize) -> Vec<f64> {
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

/// The value, or 0 for NaN.
#[inline]
pub fn zero_if_missing(value: f64) -> f64 {
    if value.is_nan() { 0.0 } else { value }
}
