//! Losses of a variance forecast.

use serde::{Deserialize, Serialize};

use crate::Error;

/// A way to score a forecast f of a realized variance RV.
///
/// RV is a noisy measure of the true variance. QLIKE and MSE rank forecasts as the true variance would, and MAE does
/// not: Patton (2011), "Volatility forecast comparison using imperfect volatility proxies".
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, strum::Display, strum::EnumString,
)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "UPPERCASE", ascii_case_insensitive, parse_err_ty = Error, parse_err_fn = unknown)]
#[non_exhaustive]
pub enum Loss {
    /// RV/f - ln(RV/f) - 1. It has no unit, and is least when f is the mean. It cannot score a zero, so
    /// where those are common a backtest adds an [offset](crate::Paths::qlike_offset) to both RV and f.
    #[default]
    Qlike,
    /// (RV - f)². It is least when f is the mean, but a few spikes decide it.
    Mse,
    /// |RV - f|. It is least when f is the median, so it favours forecasts that are too low.
    Mae,
}

impl Loss {
    /// The loss of a positive forecast, or `None` if `actual` is not scored.
    ///
    /// ```
    /// use rv_forecast::Loss;
    ///
    /// assert_eq!(Loss::Qlike.of(2.0, 1.0), Some(2.0 - 2f64.ln() - 1.0));
    /// assert_eq!((Loss::Qlike.of(0.0, 3.0), Loss::Mse.of(0.0, 3.0)), (None, Some(9.0)));
    /// assert_eq!((Loss::Mae.of(1.0, 3.0), Loss::Mae.of(f64::NAN, 3.0)), (Some(2.0), None));
    /// ```
    pub fn of(self, actual: f64, forecast: f64) -> Option<f64> {
        match self {
            _ if actual.is_nan() => None,
            Self::Qlike => (actual > 0.0).then(|| actual / forecast - (actual / forecast).ln() - 1.0),
            Self::Mse => Some((actual - forecast).powi(2)),
            Self::Mae => Some((actual - forecast).abs()),
        }
    }
}

fn unknown(name: &str) -> Error {
    Error::unknown("loss", name, &["qlike", "mse", "mae"])
}
