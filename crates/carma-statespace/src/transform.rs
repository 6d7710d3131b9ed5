//! The scale on which a model describes its values.

use std::fmt;
use std::str::FromStr;

use serde::de::IntoDeserializer;
use serde::{Deserialize, Serialize};

use crate::Error;

/// The function z of a value y that a model describes. It prints and parses as `none`, `log` or `log1p`.
///
/// ```
/// use carma_statespace::Transform;
///
/// // A log-normal law's mean lies above its median.
/// assert_eq!(Transform::Log.moments(0.0, 2.0).0, 1.0_f64.exp());
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Transform {
    /// z = y.
    #[default]
    None,
    /// z = ln y, for positive values.
    Log,
    /// z = ln(1 + y), for counts, which may be 0.
    Log1p,
}

impl Transform {
    /// Whether a value is one that this transform takes.
    pub fn admits(self, value: f64) -> bool {
        match self {
            Self::None => true,
            Self::Log => value > 0.0,
            Self::Log1p => value >= 0.0,
        }
    }

    /// z(y).
    pub fn apply(self, value: f64) -> f64 {
        match self {
            Self::None => value,
            Self::Log => value.ln(),
            Self::Log1p => value.ln_1p(),
        }
    }

    /// dz/dy.
    pub fn derivative(self, value: f64) -> f64 {
        match self {
            Self::None => 1.0,
            Self::Log => value.recip(),
            Self::Log1p => (1.0 + value).recip(),
        }
    }

    /// y(z). A count is never negative, so `log1p` gives 0 for a negative z.
    pub fn invert(self, transformed: f64) -> f64 {
        match self {
            Self::None => transformed,
            Self::Log => transformed.exp(),
            Self::Log1p => transformed.clamp(0.0, f64::INFINITY).exp_m1(),
        }
    }

    /// The mean and the variance of y, for a normal z with this mean and variance.
    pub fn moments(self, mean: f64, variance: f64) -> (f64, f64) {
        match self {
            Self::None => (mean, variance),
            _ => (self.invert(mean + variance / 2.0), variance.exp_m1() * (2.0 * mean + variance).exp()),
        }
    }
}

crate::observation::named_as_stored!(Transform);
