//! The JSON form of a model.

use semilevy_process::{
    CompoundPoisson, Constant, DriverKind, JumpLaw, Jumps, Normal, Partition, PeriodicPoisson,
};
use serde::{Deserialize, Serialize};

use crate::harmonics::Harmonics;
use crate::{Band, Component, Error, NoiseLaw, Sampling, Transform, ZeroSlots};

/// The latest format. A model is written in the earliest one that has its keys.
const FORMAT: u64 = 3;

/// What the times of a model mean. This crate only stores it; the series reader of `timed-table` reads it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct StoredClock {
    /// The stamp of the first slot, or the number that is time 0.
    pub origin: String,
    /// The length of a step, such as `1h`, if the times are stamps.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unit: Option<String>,
    /// The zone whose wall clock counts, if it is known.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub zone: Option<String>,
}

impl StoredClock {
    /// A clock from its parts.
    pub fn new(origin: String, unit: Option<String>, zone: Option<String>) -> Self {
        Self { origin, unit, zone }
    }
}

/// The columns that a model was fitted to, where a reader would not take them unasked. This crate only stores them.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct StoredColumns {
    /// The column of values.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<String>,
    /// The column of times.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time: Option<String>,
    /// The column of error bars, or `none`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub errors: Option<String>,
    /// The column of bands.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bands: Option<String>,
    /// The marks of a missing value.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub missing: Vec<String>,
}

/// A column that enters the mean linearly.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Regressor {
    /// The name of the column.
    pub name: String,
    /// What a unit of it adds to the value.
    pub coefficient: f64,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with format, ar, ma, step and driver")]
pub(crate) struct ModelFile {
    pub format: u64,
    pub ar: Vec<f64>,
    #[serde(default)]
    pub ma: Vec<f64>,
    pub step: f64,
    pub driver: DriverFile,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub noise_variance: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub periodic_mean: Option<Vec<f64>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mean_counts: Option<Vec<usize>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub harmonics: Option<Harmonics>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub regressors: Vec<Regressor>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub clock: Option<StoredClock>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub columns: StoredColumns,
    #[serde(default, skip_serializing_if = "is_default")]
    pub sampling: Sampling,
    #[serde(default, skip_serializing_if = "is_default")]
    pub noise_law: NoiseLaw,
    #[serde(default, skip_serializing_if = "is_default")]
    pub transform: Transform,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub components: Vec<Component>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub zero_slots: Option<ZeroSlots>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub bands: Vec<Band>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub mean_covariance: Vec<Vec<f64>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with lengths, rates and jumps")]
pub(crate) struct DriverFile {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub kind: Option<DriverKind>,
    pub lengths: Vec<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rates: Option<Vec<f64>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub variances: Option<Vec<f64>>,
    #[serde(default)]
    pub drift: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub jumps: Option<Jumps>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub scale: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub skew: Option<f64>,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl ModelFile {
    /// Reads the keys of a model file, without checking their values.
    pub fn parse(text: &str) -> Result<Self, Error> {
        #[derive(Deserialize)]
        struct Header {
            format: u64,
        }
        let text = text.trim_start_matches('\u{feff}');
        // A later format may have other keys, and should not be blamed for those.
        if let Ok(Header { format }) = serde_json::from_str(text) {
            check_format(format)?;
        }
        serde_json::from_str(text).map_err(|error| Error::File(error.to_string()))
    }

    /// The earliest format that has every key in use.
    pub fn least_format(&self) -> u64 {
        if !(self.components.is_empty() && self.mean_covariance.is_empty() && is_default(&self.transform))
            || self.zero_slots.is_some()
            || !self.bands.is_empty()
            || self.columns != StoredColumns::default()
        {
            return 3;
        }
        let is_plain = self.driver.kind.is_none()
            && self.mean_counts.is_none()
            && self.harmonics.is_none()
            && self.regressors.is_empty()
            && self.clock.is_none()
            && is_default(&self.sampling)
            && is_default(&self.noise_law)
            && !matches!(self.driver.jumps, Some(Jumps::Constant(_)));
        if is_plain { 1 } else { 2 }
    }
}

pub(crate) fn check_format(format: u64) -> Result<(), Error> {
    if (1..=FORMAT).contains(&format) {
        return Ok(());
    }
    Err(Error::File(format!("it has format {format}, and this version reads formats 1 to {FORMAT}")))
}

impl DriverFile {
    /// The driver of this `kind` with the mean and variance of `driver`.
    pub fn new(kind: DriverKind, driver: &CompoundPoisson) -> Self {
        let (arrivals, law) = (driver.arrivals(), *driver.law());
        let (kappa, beta) = (law.mean(), law.second_moment());
        let rates = |factor: f64| Some(arrivals.rates().iter().map(|rate| factor * rate).collect());
        let bare = Self {
            kind: Some(kind),
            lengths: arrivals.partition().lengths().to_vec(),
            rates: rates(1.0),
            variances: None,
            drift: driver.drift(),
            jumps: None,
            scale: None,
            skew: None,
        };
        match (kind, law) {
            (DriverKind::Poisson, _) => Self { kind: None, jumps: Some(law), ..bare },
            (DriverKind::Brownian, _) => Self { rates: None, variances: rates(beta), ..bare },
            (DriverKind::Nig, Jumps::Normal(law)) => {
                Self { scale: Some(law.std_dev()), skew: Some(kappa), ..bare }
            }
            (DriverKind::Nig, _) => {
                Self { scale: Some((beta - kappa * kappa).sqrt()), skew: Some(kappa), ..bare }
            }
            (_, Jumps::Constant(_)) => Self { scale: Some(kappa), ..bare },
            _ => Self { rates: rates(kappa * kappa / beta), scale: Some(beta / kappa), ..bare },
        }
    }

    /// The family, and the compound Poisson process with the driver's mean and variance.
    pub fn read(self) -> Result<(DriverKind, CompoundPoisson), Error> {
        use DriverKind::{Brownian, Gamma, InverseGaussian, Nig, Poisson};
        let kind = self.kind.unwrap_or_default();
        let needs = |keys: &str| Err(Error::File(keys.to_owned()));
        let (rates, law) = match (kind, self.rates, self.jumps, self.variances, self.scale, self.skew) {
            (Poisson, Some(rates), Some(jumps), None, None, None) => (rates, jumps),
            (Brownian, None, None, Some(variances), None, None) => (variances, Jumps::standard_normal()),
            (Gamma | InverseGaussian, Some(rates), None, None, Some(scale), None) => {
                (rates, Jumps::Constant(Constant::new(positive_scale(scale)?)?))
            }
            (Nig, Some(rates), None, None, Some(scale), skew) => {
                (rates, Jumps::Normal(Normal::new(skew.unwrap_or(0.0), positive_scale(scale)?)?))
            }
            (Poisson, ..) => {
                return needs("the driver needs `rates` and `jumps`, and no `variances`, `scale` or `skew`");
            }
            (Brownian, ..) => return needs("a Brownian driver needs `variances`, and no `rates` or `jumps`"),
            _ => {
                return needs(
                    "this driver needs `rates` and `scale`, and no `jumps` or `variances`; only nig takes `skew`",
                );
            }
        };
        let arrivals = PeriodicPoisson::new(Partition::new(&self.lengths)?, &rates)?;
        Ok((kind, CompoundPoisson::new(arrivals, law).with_drift(self.drift)?))
    }
}

fn positive_scale(scale: f64) -> Result<f64, Error> {
    crate::error::require("the driver's scale", scale, scale > 0.0, "positive and finite")
}
