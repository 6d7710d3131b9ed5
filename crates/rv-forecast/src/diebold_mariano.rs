//! The test that two forecasts are equally good.

use serde::{Deserialize, Serialize};
use statrs::distribution::{ContinuousCDF, StudentsT};

/// The result of [`diebold_mariano`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DieboldMariano {
    /// Negative when the first forecast has the lower loss.
    pub statistic: f64,
    /// Two-sided, from Student's t with n - 1 degrees of freedom.
    pub p_value: f64,
    /// The lags in the long-run variance.
    pub lags: usize,
}

/// Tests whether two series of losses, of forecasts `ahead` steps ahead, have the same mean.
///
/// With d the n differences and γ their autocovariances, the statistic has Bartlett weights and the
/// small-sample correction of Harvey, Leybourne and Newbold:
///
/// ```text
/// √((n + 1 - 2h + h(h - 1)/n) / n) · mean(d) / √((γ_0 + 2 Σ_{k ≤ lags} (1 - k/(lags + 1)) γ_k) / n)
/// ```
///
/// It is `None` where there is no test: the lengths differ, n is not above both 2h and `lags`, a loss is not
/// finite, or the differences do not vary.
///
/// ```
/// let first = [1.0, 2.0, 1.5, 0.5, 1.0, 2.5];
/// let second = [2.0, 2.5, 3.0, 1.0, 2.5, 2.5];
/// let test = rv_forecast::diebold_mariano(&first, &second, 1, 0).unwrap();
/// assert!(test.statistic < 0.0 && test.p_value < 0.05);
/// ```
///
/// The test compares two forecasts that were named in advance. To choose among several, use
/// [`confidence_set`](crate::confidence_set()).
///
/// # References
///
/// - Diebold and Mariano (1995), "Comparing predictive accuracy".
/// - Harvey, Leybourne and Newbold (1997), "Testing the equality of prediction mean squared errors".
pub fn diebold_mariano(first: &[f64], second: &[f64], ahead: usize, lags: usize) -> Option<DieboldMariano> {
    if first.len() != second.len() || ahead == 0 || first.len() <= lags.max(ahead.saturating_mul(2)) {
        return None;
    }
    let (n, h) = (first.len() as f64, ahead as f64);
    let differences = || first.iter().zip(second).map(|(a, b)| a - b);
    let size = differences().fold(0.0, |size: f64, d| size.max(d.abs()));
    let mean = ls_estimation::stats::mean(differences().map(|d| d / size));
    let centred: Vec<f64> = differences().map(|d| d / size - mean).collect();

    // The Bartlett sum equals the mean square of moving sums of lags + 1 terms, which takes one pass.
    let at = |index: Option<usize>| index.and_then(|index| centred.get(index)).copied().unwrap_or(0.0);
    let (mut window, mut squares) = (0.0, 0.0);
    for index in 0..centred.len() + lags {
        window += at(Some(index)) - at(index.checked_sub(lags + 1));
        squares += window * window;
    }
    let variance = squares / (n * (lags + 1) as f64);

    let correction = ((n + 1.0 - 2.0 * h + h * (h - 1.0) / n) / n).sqrt();
    let statistic = Some(correction * mean / (variance / n).sqrt()).filter(|s| s.is_finite())?;
    let p_value = 2.0 * StudentsT::new(0.0, 1.0, n - 1.0).ok()?.sf(statistic.abs());
    Some(DieboldMariano { statistic, p_value, lags })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expected values are from statsmodels: a HAC regression on a constant, times the correction.
    #[test]
    fn matches_an_independent_computation() {
        let first: Vec<f64> = (0..60).map(|i| (0.3 * f64::from(i)).sin().powi(2)).collect();
        let second: Vec<f64> = (0..60).map(|i| 0.6 + 0.2 * (0.11 * f64::from(i)).cos()).collect();
        let test = diebold_mariano(&first, &second, 3, 5).unwrap();
        assert!((test.statistic + 1.305229032132).abs() < 1e-10, "{test:?}");
        assert!((test.p_value - 0.196882273272).abs() < 1e-10, "{test:?}");
    }

    #[test]
    fn has_no_answer_without_variation_or_data() {
        let losses = [1.0, 4.0, 2.0, 3.0];
        assert_eq!(diebold_mariano(&losses, &losses, 1, 0), None);
        assert_eq!(diebold_mariano(&losses, &losses.map(|loss| loss + 1.0), 1, 0), None);
        assert_eq!(diebold_mariano(&losses, &[0.0; 4], 2, 0), None);
        assert_eq!(diebold_mariano(&losses, &[0.0, 1.0, f64::NAN, 0.0], 1, 0), None);
    }
}
