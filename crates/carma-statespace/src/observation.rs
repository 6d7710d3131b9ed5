//! How a value arises from the path: where it is taken, and how noise enters.

use std::fmt;
use std::str::FromStr;

use serde::de::IntoDeserializer;
use serde::{Deserialize, Serialize};

use crate::Error;

/// What a value measures. It prints and parses as `point` or `mean`.
///
/// A mean adds one component to the state, which gathers ∫ Y dt/h over the step and then starts again from 0.
///
/// ```
/// use carma_statespace::{Model, Sampling};
///
/// let (points, means) = (Model::paper(), Model::paper().with_sampling(Sampling::Mean)?);
/// let variance = |model: &Model| model.sampled().autocovariances(5).next();
/// assert!(variance(&means) != variance(&points));
/// # Ok::<(), carma_statespace::Error>(())
/// ```
///
/// Harvey (1989), *Forecasting, Structural Time Series Models and the Kalman Filter*, section 9.3, calls these flows.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Sampling {
    /// Y(t) at the value's time t.
    #[default]
    Point,
    /// The mean of Y over (t - h, t], as a realized variance, a daily flow or an hourly price is.
    Mean,
}

/// How measurement noise with the variance R enters a value. It prints and parses as `normal` or `gamma`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum NoiseLaw {
    /// A normal error is added.
    #[default]
    Normal,
    /// The signal is multiplied by a gamma variable with mean 1, so R has no unit. A realized variance from n normal returns
    /// has R = 2/n.
    Gamma,
}

impl NoiseLaw {
    /// The variance of the error, for the `noise_variance` R and a signal with this mean and variance.
    pub fn error_variance(self, noise_variance: f64, mean: f64, variance: f64) -> f64 {
        match self {
            Self::Normal => noise_variance,
            Self::Gamma => noise_variance * (mean * mean + variance),
        }
    }
}

macro_rules! named_as_stored {
    ($($name:ty),*) => {$(
        impl FromStr for $name {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self, Error> {
                Self::deserialize(text.into_deserializer())
                    .map_err(|error: serde::de::value::Error| Error::Name(error.to_string()))
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.serialize(f)
            }
        }
    )*};
}

named_as_stored!(Sampling, NoiseLaw);
pub(crate) use named_as_stored;
