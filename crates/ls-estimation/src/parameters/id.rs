//! The names of parameters.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::Error;

/// A parameter of a model. It prints, parses and serialises as its name.
///
/// ```
/// use ls_estimation::ParameterId;
///
/// assert_eq!("lambda2".parse(), Ok(ParameterId::Rate(2)));
/// assert_eq!(ParameterId::Ma(0).to_string(), "b0");
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
#[non_exhaustive]
pub enum ParameterId {
    /// `a1`, ...: the coefficient a_k, counted from 1.
    Ar(usize),
    /// `b0`, ...: the coefficient b_k, counted from 0.
    Ma(usize),
    /// `lambda1`, ...: the expected number λ_j of jumps in piece j, counted from 1.
    Rate(usize),
    /// `beta_lambda1`, ...: the variance βλ_j that the driver gains during piece j.
    PieceVariance(usize),
    /// `mean_jump`: κ.
    MeanJump,
    /// `drift`: what the driver gains per unit of time, apart from its jumps.
    Drift,
    /// `noise_variance`: the variance of the measurement noise.
    NoiseVariance,
    /// `variance1`, ...: the variance that a Brownian driver gains during piece j.
    Variance(usize),
    /// `intensity_cos1`, ...: the cosine's coefficient in harmonic k of the log intensity.
    IntensityCos(usize),
    /// `intensity_sin1`, ...: the sine's.
    IntensitySin(usize),
    /// `coef_NAME`: the coefficient of the regressor with this name.
    Regressor(String),
    /// `jump_shape`: see [`Jumps::shape`](semilevy_process::Jumps::shape).
    JumpShape,
    /// `level_variance`, `trend_timescale`, `season2_decay`, `cycle_period`, ...: a component's name, and what of it is meant.
    Component(String),
    /// `offset_NAME`, `gain_NAME`, `noise_variance_NAME` or `delay_NAME`, of the band with this name.
    Band(String),
    /// `mean`: the constant mean of a model with components.
    Mean,
}

impl ParameterId {
    /// Whether it is a coefficient of a(z) or b(z).
    pub fn is_coefficient(&self) -> bool {
        matches!(self, Self::Ar(_) | Self::Ma(_))
    }

    /// The names, with commas between them.
    pub(crate) fn list(ids: &[Self]) -> String {
        ids.iter().map(Self::to_string).collect::<Vec<_>>().join(", ")
    }
}

impl fmt::Display for ParameterId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ar(k) => write!(f, "a{k}"),
            Self::Ma(k) => write!(f, "b{k}"),
            Self::Rate(j) => write!(f, "lambda{j}"),
            Self::PieceVariance(j) => write!(f, "beta_lambda{j}"),
            Self::MeanJump => f.write_str("mean_jump"),
            Self::JumpShape => f.write_str("jump_shape"),
            Self::Component(name) | Self::Band(name) => f.write_str(name),
            Self::Mean => f.write_str("mean"),
            Self::Drift => f.write_str("drift"),
            Self::NoiseVariance => f.write_str("noise_variance"),
            Self::Variance(j) => write!(f, "variance{j}"),
            Self::IntensityCos(k) => write!(f, "intensity_cos{k}"),
            Self::IntensitySin(k) => write!(f, "intensity_sin{k}"),
            Self::Regressor(name) => write!(f, "coef_{name}"),
        }
    }
}

impl FromStr for ParameterId {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        if let Some(regressor) = name.strip_prefix("coef_") {
            return Ok(Self::Regressor(regressor.to_owned()));
        }
        if ["offset_", "gain_", "noise_variance_", "delay_"].iter().any(|part| name.starts_with(part)) {
            return Ok(Self::Band(name.to_owned()));
        }
        let kind = name
            .split_once('_')
            .map(|(component, _)| component.trim_end_matches(|c: char| c.is_ascii_digit()));
        if matches!(kind, Some("level" | "trend" | "season" | "cycle")) {
            return Ok(Self::Component(name.to_owned()));
        }
        let number = name.trim_start_matches(|c: char| !c.is_ascii_digit()).parse().unwrap_or(0);
        let numbered = [
            Self::Ar,
            Self::Ma,
            Self::Rate,
            Self::PieceVariance,
            Self::Variance,
            Self::IntensityCos,
            Self::IntensitySin,
        ]
        .map(|id| id(number));
        let mut all = numbered.into_iter().chain([
            Self::MeanJump,
            Self::JumpShape,
            Self::Drift,
            Self::NoiseVariance,
            Self::Mean,
        ]);
        all.find(|id| id.to_string() == name)
            .ok_or_else(|| Error::Settings(format!("there is no parameter {name:?}")))
    }
}

impl TryFrom<String> for ParameterId {
    type Error = Error;

    fn try_from(name: String) -> Result<Self, Error> {
        name.parse()
    }
}

impl From<ParameterId> for String {
    fn from(id: ParameterId) -> Self {
        id.to_string()
    }
}
