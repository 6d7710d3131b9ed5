//! Means and quantiles that the models share.

use ls_estimation::stats;
use serde::{Deserialize, Serialize};

/// The mean of the values that are not NaN, if there are any.
pub(crate) fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    Some(stats::mean(values)).filter(|mean| !mean.is_nan())
}

/// The share of `cases` that hold, which is 0 of none.
pub(crate) fn share(cases: impl IntoIterator<Item = bool>) -> f64 {
    mean(cases.into_iter().map(f64::from)).unwrap_or(0.0)
}

/// The values, with `None` for NaN.
pub(crate) fn present(values: impl IntoIterator<Item = f64>) -> Vec<Option<f64>> {
    values.into_iter().map(|value| (!value.is_nan()).then_some(value)).collect()
}

/// The mean of each slot, leaving out NaN.
pub(crate) fn slot_means(values: &[f64], slots: usize) -> Vec<Option<f64>> {
    (0..slots).map(|slot| mean(values.iter().copied().skip(slot).step_by(slots))).collect()
}

/// A quantile of the positive values.
pub(crate) fn positive_quantile(values: &[f64], probability: f64) -> f64 {
    stats::quantile(values.iter().copied().filter(|&value| value > 0.0).collect(), probability)
}

/// The median of the positive values. Models divide by it, so that they work with numbers near 1.
pub(crate) fn typical(values: &[f64]) -> f64 {
    positive_quantile(values, 0.5)
}

/// ln(value / unit), or NaN where the value is zero or missing.
pub(crate) fn log_or_missing(value: f64, unit: f64) -> f64 {
    if value > 0.0 { (value / unit).ln().clamp(-50.0, 50.0) } else { f64::NAN }
}

/// The value at a fractional index, held constant past either end.
pub(crate) fn interpolate(values: &[f64], position: f64) -> f64 {
    let position = position.clamp(0.0, (values.len() - 1) as f64);
    let (below, above) = (values[position as usize], values[position.ceil() as usize]);
    below + position.fract() * (above - below)
}

/// A running mean whose weights halve every so many values.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[serde(from = "[f64; 2]", into = "[f64; 2]")]
pub(crate) struct Average {
    /// Zero before the first value.
    pub(crate) mean: f64,
    /// The effective number of values.
    pub(crate) weight: f64,
}

impl Average {
    /// Adds a value, unless it is NaN.
    #[inline(always)]
    pub(crate) fn add(&mut self, value: f64, half_life: f64) {
        if !value.is_nan() {
            self.weight = self.weight * (-1.0 / half_life).exp2() + 1.0;
            self.mean += (value - self.mean) / self.weight;
        }
    }

    /// The mean as if `count` more values had equalled `prior`.
    pub(crate) fn shrunk(self, prior: f64, count: f64) -> f64 {
        (self.sum() + count * prior) / (self.weight + count)
    }

    pub(crate) fn sum(self) -> f64 {
        self.weight * self.mean
    }
}

impl From<[f64; 2]> for Average {
    fn from([mean, weight]: [f64; 2]) -> Self {
        Self { mean, weight }
    }
}

impl From<Average> for [f64; 2] {
    fn from(average: Average) -> Self {
        [average.mean, average.weight]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantiles_interpolate() {
        assert_eq!(positive_quantile(&[4.0, 0.0, 1.0, 2.0], 0.75), 3.0);
        assert_eq!(typical(&[0.0, 5.0, f64::NAN, 1.0]), 3.0);
        assert_eq!(interpolate(&[1.0, 2.0], 7.0), 2.0);
    }

    #[test]
    fn an_average_halves_its_weights() {
        let mut average = Average::default();
        for value in [8.0, f64::NAN, 2.0] {
            average.add(value, 1.0);
        }
        assert_eq!((average.mean, average.weight), (4.0, 1.5));
        assert_eq!(average.shrunk(0.0, 1.5), 2.0);
    }
}
