//! The JSON form of a model.

use semilevy_process::{CompoundPoisson, Jumps, Partition, PeriodicPoisson};
use serde::{Deserialize, Serialize};

use crate::{Carma, Error, Model};

const FORMAT: u64 = 1;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with format, ar, ma, step and driver")]
pub(crate) struct ModelFile {
    format: u64,
    ar: Vec<f64>,
    #[serde(default)]
    ma: Vec<f64>,
    step: f64,
    driver: DriverFile,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    noise_variance: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    periodic_mean: Option<Vec<f64>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with lengths, rates and jumps")]
struct DriverFile {
    lengths: Vec<f64>,
    rates: Vec<f64>,
    #[serde(default)]
    drift: f64,
    jumps: Jumps,
}

impl Model {
    /// Reads a model file.
    ///
    /// ```json
    /// {"format": 1, "ar": [3, 0.5], "ma": [2], "step": 1,
    ///  "driver": {"lengths": [10, 2, 1], "rates": [10, 15, 3], "drift": 0,
    ///             "jumps": {"law": "exponential", "rate": 0.25}}}
    /// ```
    ///
    /// `ma` and `drift` may be left out, and `noise_variance` and `periodic_mean` may be added. [`Jumps`] lists
    /// the laws.
    ///
    /// # Errors
    /// On an unknown key, a later format, or a model that [`Model::new`] refuses.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        #[derive(Deserialize)]
        struct Header {
            format: u64,
        }
        let text = text.trim_start_matches('\u{feff}');
        // A later format may have other keys, and should not be blamed for those.
        if let Ok(Header { format }) = serde_json::from_str(text) {
            check_format(format)?;
        }
        serde_json::from_str::<ModelFile>(text).map_err(|error| Error::File(error.to_string()))?.try_into()
    }

    /// Writes the model file, which reads back to exactly this model.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("a model holds only numbers")
    }
}

fn check_format(format: u64) -> Result<(), Error> {
    if format == FORMAT {
        return Ok(());
    }
    Err(Error::File(format!("it has format {format}, and this version reads format {FORMAT}")))
}

impl TryFrom<ModelFile> for Model {
    type Error = Error;

    fn try_from(file: ModelFile) -> Result<Self, Error> {
        check_format(file.format)?;
        let arrivals = PeriodicPoisson::new(Partition::new(&file.driver.lengths)?, &file.driver.rates)?;
        let driver = CompoundPoisson::new(arrivals, file.driver.jumps).with_drift(file.driver.drift)?;
        let model = Self::new(Carma::new(&file.ar, &file.ma)?, driver, file.step)?
            .with_noise_variance(file.noise_variance.unwrap_or(0.0))?;
        match file.periodic_mean {
            Some(means) => model.with_periodic_mean(&means),
            None => Ok(model),
        }
    }
}

impl From<Model> for ModelFile {
    fn from(model: Model) -> Self {
        Self {
            format: FORMAT,
            ar: model.carma().ar().to_vec(),
            ma: model.carma().ma().to_vec(),
            step: model.step(),
            driver: DriverFile {
                lengths: model.partition().lengths().to_vec(),
                rates: model.driver().arrivals().rates().to_vec(),
                drift: model.driver().drift(),
                jumps: *model.driver().law(),
            },
            noise_variance: Some(model.noise_variance()).filter(|&variance| variance > 0.0),
            periodic_mean: model.stated_mean,
        }
    }
}
