//! The means of slots that were not all observed over the same stretch of a series.

use sslcarma_linalg::stats::group_means;

/// A slot with fewer values than this is thin by chance, and keeps its plain mean.
const LEAST_VALUES: usize = 8;

/// The mean of each of `count` slots, where `of` names the slot of each value and is read in a circle.
///
/// A slot is thin if it has under half the values of the fullest, as the quarter hours are in a series that was hourly at first.
/// Its plain mean would carry the level that the series had when it was observed. So it gets the regression estimate
///
/// ```text
/// m = ȳ - β d̄,
/// ```
///
/// where d is the deviation of the last value in a full slot, and β the slope of y on d within the thin slots.
pub(super) fn slot_means(column: &[f64], of: &[usize], count: usize) -> Vec<f64> {
    let rows = || column.iter().copied().zip(of.iter().copied().cycle());
    let means = group_means(rows(), count);
    let mut counts = vec![0_usize; count];
    rows().filter(|row| !row.0.is_nan()).for_each(|(_, slot)| counts[slot] += 1);
    let fullest = counts.iter().copied().max().unwrap_or(0);
    let is_thin = |slot: usize| counts[slot] >= LEAST_VALUES && 2 * counts[slot] < fullest;
    if !(0..count).any(is_thin) {
        return means;
    }

    // Each value of a thin slot gives y - ȳ and d.
    let (mut last, mut thin) = (0.0, Vec::new());
    for (value, slot) in rows().filter(|row| !row.0.is_nan()) {
        if is_thin(slot) { thin.push((value - means[slot], last, slot)) } else { last = value - means[slot] }
    }
    let levels = group_means(thin.iter().map(|&(_, level, slot)| (level, slot)), count);
    let products =
        thin.iter().map(|&(y, level, slot)| (y * (level - levels[slot]), (level - levels[slot]).powi(2)));
    let (covariance, variance) =
        products.fold((0.0, 0.0), |sums, terms| (sums.0 + terms.0, sums.1 + terms.1));
    let slope = if variance > 0.0 { (covariance / variance).clamp(0.0, 1.0) } else { 0.0 };
    (0..count)
        .map(|slot| if is_thin(slot) { means[slot] - slope * levels[slot] } else { means[slot] })
        .collect()
}
