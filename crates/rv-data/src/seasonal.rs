//! Removing the intraday pattern, and putting it back.

use serde::Serialize;
use timed_table::{Error, Result};

/// The deseasonalising filter of Brodin and Klüppelberg, which is equation (4.2) of "Certain Semi-Lévy
/// Driven CARMA Processes: Estimation and Forecasting" (arXiv 1912.10083).
///
/// With μ the mean of all values and ν_m the median of the absolute values in slot m,
///
/// ```text
/// rv_n = (RV_n - μ) / ν_m        RV_n = ν_m rv_n + μ
/// ```
///
/// Missing values (NaN) are left out of μ and ν, and stay missing. The result is negative wherever a value is
/// below μ, so it is no variance itself.
///
/// ```
/// let values = [4.0, 1.0, 6.0, 1.0, 5.0, 1.0];
/// let pattern = rv_data::Seasonality::estimate(&values, 2)?;
/// assert_eq!((pattern.mean(), pattern.scales()), (3.0, &[5.0, 1.0][..]));
/// assert_eq!(pattern.restore(&pattern.remove(&values)), values);
/// # Ok::<(), rv_data::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Seasonality {
    mean: f64,
    scales: Vec<f64>,
}

impl Seasonality {
    /// Estimates μ and ν from `values`, whose first is in slot 1 of a period of `slots`.
    ///
    /// # Errors
    ///
    /// If `slots` is zero, a value is infinite, or a slot has no value or a median of zero.
    pub fn estimate(values: &[f64], slots: usize) -> Result<Self> {
        if slots == 0 {
            return Err(Error::data("a period needs at least one slot"));
        }
        if let Some(index) = values.iter().position(|value| value.is_infinite()) {
            return Err(Error::data(format!("value {} is infinite; leave it empty instead", index + 1)));
        }
        let scales = (0..slots).map(|slot| slot_scale(values, slot, slots)).collect::<Result<_>>()?;
        let present = || values.iter().filter(|value| !value.is_nan());
        Ok(Self { mean: present().sum::<f64>() / present().count() as f64, scales })
    }

    /// The mean μ.
    pub fn mean(&self) -> f64 {
        self.mean
    }

    /// The coefficients ν, one to a slot. All are positive.
    pub fn scales(&self) -> &[f64] {
        &self.scales
    }

    /// Deseasonalises `values`, whose first is in slot 1.
    pub fn remove(&self, values: &[f64]) -> Vec<f64> {
        values.iter().enumerate().map(|(index, &value)| self.remove_at(index, value)).collect()
    }

    /// The inverse of [`remove`](Self::remove).
    pub fn restore(&self, values: &[f64]) -> Vec<f64> {
        values.iter().enumerate().map(|(index, &value)| self.restore_at(index, value)).collect()
    }

    /// Deseasonalises the value at `index`, counted from 0 at a slot 1.
    pub fn remove_at(&self, index: usize, value: f64) -> f64 {
        (value - self.mean) / self.scales[index % self.scales.len()]
    }

    /// The inverse of [`remove_at`](Self::remove_at).
    pub fn restore_at(&self, index: usize, value: f64) -> f64 {
        self.scales[index % self.scales.len()] * value + self.mean
    }
}

fn slot_scale(values: &[f64], slot: usize, slots: usize) -> Result<f64> {
    let mut sizes: Vec<f64> =
        values.iter().skip(slot).step_by(slots).filter(|value| !value.is_nan()).map(|v| v.abs()).collect();
    sizes.sort_unstable_by(f64::total_cmp);
    let refuse = |why| Err(Error::data(format!("cannot deseasonalise: slot {} {why}", slot + 1)));
    let Some(last) = sizes.len().checked_sub(1) else {
        return refuse("has no value; use more days, or hours that the data cover");
    };
    let median = sizes[last / 2].midpoint(sizes[sizes.len() / 2]);
    if median > 0.0 { Ok(median) } else { refuse("has a median of zero; use longer slots") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn uses_absolute_medians_and_skips_missing_values() {
        let values = [-4.0, 1.0, 2.0, f64::NAN, 9.0, 2.0, 5.0];
        let pattern = Seasonality::estimate(&values, 2).unwrap();
        assert_eq!((pattern.mean(), pattern.scales()), (2.5, &[4.5, 1.5][..]));
        let removed = pattern.remove(&values);
        assert_eq!(removed[1], -1.0);
        assert!(removed[3].is_nan());
        assert_eq!(pattern.restore_at(3, -1.0), 1.0);
    }

    #[test]
    fn refuses_a_slot_that_cannot_be_scaled() {
        let message = |values: &[f64]| Seasonality::estimate(values, 2).unwrap_err().to_string();
        assert!(message(&[1.0, 0.0]).contains("slot 2 has a median of zero"));
        assert!(message(&[f64::NAN, 1.0]).contains("slot 1 has no value"));
        assert!(message(&[1.0, f64::INFINITY]).contains("value 2 is infinite"));
    }
}
