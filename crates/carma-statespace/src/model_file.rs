//! The JSON form of a model.

use semilevy_process::{CompoundPoisson, DriverKind, Jumps, Partition, PeriodicPoisson};
use serde::{Deserialize, Serialize};

use crate::Error;
use crate::harmonics::Harmonics;

/// The latest format. A model that needs none of its keys is written as format 1.
const FORMAT: u64 = 2;

/// What the times of a model mean. This crate only stores it; the series reader of `rv-data` reads it.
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
        let is_plain = self.driver.kind.is_none()
            && self.mean_counts.is_none()
            && self.harmonics.is_none()
            && self.regressors.is_empty()
            && self.clock.is_none();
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
    pub fn new(kind: DriverKind, driver: &CompoundPoisson) -> Self {
        let is_poisson = kind == DriverKind::Poisson;
        let arrivals = driver.arrivals();
        let beta = semilevy_process::JumpLaw::second_moment(driver.law());
        Self {
            kind: (!is_poisson).then_some(kind),
            lengths: arrivals.partition().lengths().to_vec(),
            rates: is_poisson.then(|| arrivals.rates().to_vec()),
            variances: (!is_poisson).then(|| arrivals.rates().iter().map(|rate| beta * rate).collect()),
            drift: driver.drift(),
            jumps: is_poisson.then_some(*driver.law()),
        }
    }

    /// The family, and the compound Poisson process with the driver's mean and variance.
    pub fn read(self) -> Result<(DriverKind, CompoundPoisson), Error> {
        let kind = self.kind.unwrap_or_default();
        let (rates, law) = match (kind, self.rates, self.jumps, self.variances) {
            (DriverKind::Poisson, Some(rates), Some(jumps), None) => (rates, jumps),
            (DriverKind::Brownian, None, None, Some(variances)) => (variances, Jumps::standard_normal()),
            (DriverKind::Brownian, ..) => {
                return Err(Error::File(
                    "a Brownian driver needs `variances`, and no `rates` or `jumps`".into(),
                ));
            }
            _ => return Err(Error::File("the driver needs `rates` and `jumps`, and no `variances`".into())),
        };
        let arrivals = PeriodicPoisson::new(Partition::new(&self.lengths)?, &rates)?;
        Ok((kind, CompoundPoisson::new(arrivals, law).with_drift(self.drift)?))
    }
}
