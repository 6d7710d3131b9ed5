//! Averages over the day, and over stretches of days.

use ls_estimation::stats::{mean, quantile};
use rv_data::RealizedSeries;
use serde::Serialize;

/// The values that one slot of the day takes. Each is NaN if the slot is always missing.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct SlotProfile {
    /// Counted from 1.
    pub(crate) slot: usize,
    pub(crate) mean: f64,
    pub(crate) lower_quartile: f64,
    pub(crate) median: f64,
    pub(crate) upper_quartile: f64,
}

impl SlotProfile {
    pub(super) fn of_each_slot(series: &RealizedSeries) -> Vec<Self> {
        let of_slot = |index: usize| {
            let column: Vec<f64> = series.values()[index..].iter().step_by(series.slots()).copied().collect();
            let [lower_quartile, median, upper_quartile] =
                [0.25, 0.5, 0.75].map(|share| quantile(column.clone(), share));
            Self { slot: index + 1, mean: mean(column), lower_quartile, median, upper_quartile }
        };
        (0..series.slots()).map(of_slot).collect()
    }
}

/// The [`mean`] of each block of `length` values, at the block's middle in days of `slots` values.
pub(crate) fn block_means(values: &[f64], length: usize, slots: usize) -> Vec<(f64, f64)> {
    let point = |(k, block): (usize, &[f64])| {
        let middle = (k * length) as f64 + block.len() as f64 / 2.0;
        (middle / slots as f64, mean(block.iter().copied()))
    };
    values.chunks(length).enumerate().map(point).collect()
}

#[cfg(test)]
mod tests {
    use jiff::{ToSpan, civil::date};

    use super::*;

    #[test]
    fn missing_values_are_left_out() {
        let gap = f64::NAN;
        let values = vec![1.0, gap, 9.0, gap, gap, gap, 2.0, gap, 4.0, gap];
        let blocks = block_means(&values, 4, 2);
        assert_eq!(blocks, [(1.0, 5.0), (3.0, 2.0), (4.5, 4.0)]);

        let dates = date(2024, 1, 1).series(1.day()).take(5).collect();
        let profile = SlotProfile::of_each_slot(&RealizedSeries::new(dates, 2, values).unwrap());
        let SlotProfile { mean, lower_quartile, median, upper_quartile, .. } = profile[0];
        assert_eq!([mean, lower_quartile, median, upper_quartile], [4.0, 1.75, 3.0, 5.25]);
        assert!(profile[1].mean.is_nan() && profile[1].median.is_nan());
    }
}
