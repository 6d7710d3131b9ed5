//! One process, seen through several filters or sensors.

use serde::{Deserialize, Serialize};

use crate::error::{Error, check_size, require};

/// The most bands of a model.
pub const MAX_BANDS: usize = 50;

/// How one band sees the model's signal S: its value at time t is offset + gain × S(t - delay), plus noise of its own.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Band {
    /// The label of its rows.
    pub name: String,
    /// What is added to its values.
    pub offset: f64,
    /// The factor on the signal. It is not 0.
    pub gain: f64,
    /// The variance of its noise, beside any error bars.
    #[serde(default)]
    pub noise_variance: f64,
    /// The time by which it lags the signal.
    #[serde(default)]
    pub delay: f64,
}

impl Band {
    /// A band without noise or delay.
    pub fn new(name: &str, offset: f64, gain: f64) -> Self {
        Self { name: name.to_owned(), offset, gain, noise_variance: 0.0, delay: 0.0 }
    }

    pub(crate) fn check(bands: &[Self]) -> Result<(), Error> {
        check_size("bands", bands.len() as f64, MAX_BANDS as f64)?;
        for (k, Self { name, offset, gain, noise_variance, delay }) in bands.iter().enumerate() {
            for (part, value, holds, requirement) in [
                ("offset", offset, true, "finite"),
                ("gain", gain, gain.is_normal(), "finite and not 0"),
                ("noise variance", noise_variance, *noise_variance >= 0.0, "non-negative and finite"),
                ("delay", delay, true, "finite"),
            ] {
                require(format_args!("the {part} of the band {name}"), *value, holds, requirement)?;
            }
            if bands[..k].iter().any(|other| other.name == *name) {
                return Err(Error::Conflict("two bands have the same name"));
            }
        }
        Ok(())
    }
}
