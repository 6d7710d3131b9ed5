//! The laws that a user can give as a prior.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::{Error, require};

const LAWS: &str = "normal:MEAN,SD, lognormal:MU,SIGMA, uniform:LOW,HIGH, loguniform:LOW,HIGH, gamma:SHAPE,RATE, \
                    halfnormal:SD or exponential:RATE";

/// A prior for one parameter, in that parameter's own unit. It is cut off at 0 if the parameter cannot be negative.
///
/// It prints, parses and serialises as `normal:0,1`. It also parses as `normal(0,1)`. `exponential:RATE` is short for a gamma law
/// of shape 1.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
#[non_exhaustive]
pub enum Law {
    /// The mean and the standard deviation.
    Normal(f64, f64),
    /// A normal law of mean 0 and this standard deviation, on the positive side.
    HalfNormal(f64),
    /// The mean and the standard deviation of the natural logarithm.
    LogNormal(f64, f64),
    /// Even between two bounds.
    Uniform(f64, f64),
    /// Even in the logarithm between two positive bounds.
    LogUniform(f64, f64),
    /// The shape and the rate.
    Gamma(f64, f64),
}

impl Law {
    /// Refuses numbers that give no law.
    pub(crate) fn check(self) -> Result<Self, Error> {
        let (is_valid, rule) = match self {
            Self::Normal(_, spread) | Self::LogNormal(_, spread) | Self::HalfNormal(spread) => {
                (spread > 0.0, "a positive standard deviation")
            }
            Self::Uniform(low, high) => (low < high, "a lower bound under its upper one"),
            Self::LogUniform(low, high) => (0.0 < low && low < high, "positive bounds, the lower one first"),
            Self::Gamma(shape, rate) => (shape > 0.0 && rate > 0.0, "a positive shape and rate"),
        };
        require!(self.parts().1.iter().all(|x| x.is_finite()), "the prior {self} needs finite numbers");
        require!(is_valid, "the prior {self} needs {rule}");
        Ok(self)
    }

    fn parts(self) -> (&'static str, Vec<f64>) {
        match self {
            Self::Normal(x, y) => ("normal", vec![x, y]),
            Self::HalfNormal(x) => ("halfnormal", vec![x]),
            Self::LogNormal(x, y) => ("lognormal", vec![x, y]),
            Self::Uniform(x, y) => ("uniform", vec![x, y]),
            Self::LogUniform(x, y) => ("loguniform", vec![x, y]),
            Self::Gamma(x, y) => ("gamma", vec![x, y]),
        }
    }
}

impl fmt::Display for Law {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, numbers) = self.parts();
        write!(f, "{name}:{}", numbers.iter().map(f64::to_string).collect::<Vec<_>>().join(","))
    }
}

impl FromStr for Law {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (name, numbers) = text.trim().trim_end_matches(')').split_once([':', '(']).unwrap_or((text, ""));
        let numbers: Result<Vec<f64>, _> = numbers.split([',', ':']).map(|x| x.trim().parse()).collect();
        let name = name.trim().to_lowercase().replace(['-', '_'], "");
        match (name.as_str(), &numbers.unwrap_or_default()[..]) {
            ("normal", &[x, y]) => Self::Normal(x, y),
            ("halfnormal", &[x]) => Self::HalfNormal(x),
            ("lognormal", &[x, y]) => Self::LogNormal(x, y),
            ("uniform", &[x, y]) => Self::Uniform(x, y),
            ("loguniform", &[x, y]) => Self::LogUniform(x, y),
            ("gamma", &[x, y]) => Self::Gamma(x, y),
            ("exponential" | "exp", &[rate]) => Self::Gamma(1.0, rate),
            _ => return Err(Error::Settings(format!("there is no prior {text:?}; use {LAWS}"))),
        }
        .check()
    }
}

impl TryFrom<String> for Law {
    type Error = Error;

    fn try_from(text: String) -> Result<Self, Error> {
        text.parse()
    }
}

impl From<Law> for String {
    fn from(law: Law) -> Self {
        law.to_string()
    }
}
