//! Losses of a variance forecast.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::{Error, Result};

/// A way to score a forecast f of a realized variance RV.
///
/// RV is a noisy measure of the true variance. QLIKE and MSE rank forecasts as the true variance would, and MAE does
/// not: Patton (2011), "Volatility forecast comparison using imperfect volatility proxies".
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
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

impl FromStr for Loss {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let known = [Self::Qlike, Self::Mse, Self::Mae];
        let found = known.into_iter().find(|loss| loss.to_string().eq_ignore_ascii_case(name));
        found.ok_or_else(|| Error::Settings(format!("there is no loss {name:?}; choose qlike, mse or mae")))
    }
}

impl fmt::Display for Loss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Qlike => "QLIKE",
            Self::Mse => "MSE",
            Self::Mae => "MAE",
        })
    }
}
