//! The JSON form of a model.

use semilevy_process::Jumps;
use serde::{Deserialize, Serialize};

use crate::Error;

pub(crate) const FORMAT: u64 = 1;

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
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with lengths, rates and jumps")]
pub(crate) struct DriverFile {
    pub lengths: Vec<f64>,
    pub rates: Vec<f64>,
    #[serde(default)]
    pub drift: f64,
    pub jumps: Jumps,
}

/// Reads the keys of a model file, without checking their values.
pub(crate) fn parse(text: &str) -> Result<ModelFile, Error> {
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

pub(crate) fn check_format(format: u64) -> Result<(), Error> {
    if format == FORMAT {
        return Ok(());
    }
    Err(Error::File(format!("it has format {format}, and this version reads format {FORMAT}")))
}
