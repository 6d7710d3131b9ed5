//! How a backtest splits and refits.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::{Error, Result};

/// The days that come before the first forecast. Parses from `0.5` or `250`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Train {
    /// The first floor(share × days) days.
    Share(f64),
    /// The first so many days.
    Days(usize),
}

/// How often the parameters are estimated again. Parses from `never` or a number of days.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Refit {
    /// One fit, on the training days.
    Never,
    /// A new fit after every so many days.
    Every(usize),
}

/// The days that each fit sees. Parses from `expanding`, `rolling` or a number of days.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Window {
    /// All earlier days.
    Expanding,
    /// The latest days, as many as were used for training.
    Rolling,
    /// The latest so many days, or all while there are fewer.
    Days(usize),
}

/// What a backtest forecasts. Parses from `slot` or `day`.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, strum::Display, strum::EnumString,
)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase", parse_err_ty = Error, parse_err_fn = unknown_target)]
#[non_exhaustive]
pub enum Target {
    /// Each slot's realized variance.
    #[default]
    Slot,
    /// Each day's, from the close before it. With returns it includes the night, and the value at risk is tested too.
    Day,
}

fn unknown_target(name: &str) -> Error {
    Error::unknown("target", name, &["slot", "day"])
}

impl Train {
    pub(crate) fn days(self, days: usize) -> usize {
        match self {
            // 0.29 × 100 is just under 29 in binary.
            Self::Share(share) => (share * days as f64 * (1.0 + 4.0 * f64::EPSILON)) as usize,
            Self::Days(days) => days,
        }
    }
}

fn days(text: &str) -> Option<usize> {
    text.strip_suffix('d').unwrap_or(text).parse().ok()
}

impl FromStr for Train {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        days(text).map(Self::Days).or_else(|| text.parse().ok().map(Self::Share)).ok_or_else(|| {
            Error::Settings(format!(
                "cannot train on {text:?}; give a share such as 0.5, or days such as 250"
            ))
        })
    }
}

impl FromStr for Refit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let refit = if text == "never" { Some(Self::Never) } else { days(text).map(Self::Every) };
        refit.ok_or_else(|| Error::Settings(format!("cannot refit {text:?}; give never, or days such as 20")))
    }
}

impl FromStr for Window {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text {
            "expanding" => Ok(Self::Expanding),
            "rolling" => Ok(Self::Rolling),
            _ => days(text).map(Self::Days).ok_or_else(|| {
                Error::Settings(format!(
                    "there is no window {text:?}; give expanding, rolling, or days such as 250"
                ))
            }),
        }
    }
}

impl fmt::Display for Window {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Expanding => f.write_str("an expanding window"),
            Self::Rolling => f.write_str("a rolling window"),
            Self::Days(days) => write!(f, "a rolling window of {days} days"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_share_is_rounded_down_as_written() {
        let days = |text: &str, days| text.parse::<Train>().unwrap().days(days);
        assert_eq!(
            [days("0.29", 100), days("0.5", 127), days("40", 127), days("40d", 127)],
            [29, 63, 40, 40]
        );
    }
}
