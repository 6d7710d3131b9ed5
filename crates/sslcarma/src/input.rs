//! Reading model files and saved forecasters. `-` is standard input.

use std::path::Path;

use anyhow::{Context, Result};
use rv_forecast::Forecaster;
pub(crate) use sslcarma_shell::input::{model, read};

/// A saved forecaster takes about 2 kB for each slot of a day.
const MAX_FORECASTER_BYTES: u64 = 256 << 20;

pub(crate) fn forecaster(path: &Path) -> Result<Forecaster> {
    let forecaster = read(path, MAX_FORECASTER_BYTES).and_then(|text| Ok(Forecaster::from_json(&text)?));
    forecaster.with_context(|| format!("cannot load {}", path.display()))
}
