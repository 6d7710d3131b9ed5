//! A whole process: polynomials, driver and sampling step.

use semilevy_process::{CompoundPoisson, JumpLaw, Partition, PeriodicPoisson};
use serde::{Deserialize, Serialize};

use crate::error::{Error, check_length, require};
use crate::model_file::{self, DriverFile, FORMAT, ModelFile, check_format};
use crate::{Carma, Sampled, Schedule};

/// A stable CARMA process with a periodic compound Poisson driver, observed at h, 2h, ....
///
/// Time 0 starts the first piece. Observation n = 1, 2, ... is Y(nh) plus optional Gaussian measurement noise.
/// It serialises as the model file that [`Model::from_json`] describes.
///
/// ```
/// use carma_statespace::semilevy_process::{CompoundPoisson, Exponential, Jumps, Partition, PeriodicPoisson};
/// use carma_statespace::{Carma, Model};
///
/// // An Ornstein-Uhlenbeck process with one jump of mean 4 in each unit of time.
/// let arrivals = PeriodicPoisson::new(Partition::new(&[1.0])?, &[1.0])?;
/// let driver = CompoundPoisson::new(arrivals, Jumps::Exponential(Exponential::new(0.25)?));
/// let model = Model::new(Carma::new(&[0.5], &[])?, driver, 1.0)?;
/// assert!((model.periodic_mean()[0] - 8.0).abs() < 1e-12);
/// # Ok::<(), carma_statespace::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "ModelFile", into = "ModelFile")]
pub struct Model {
    driver: CompoundPoisson,
    step: f64,
    noise_variance: f64,
    stated_mean: Option<Vec<f64>>,
    sampled: Sampled,
}

impl Model {
    /// The process seen every `step`, without measurement noise.
    ///
    /// # Errors
    /// If it is unstable, or the step does not divide the period.
    pub fn new(carma: Carma, driver: CompoundPoisson, step: f64) -> Result<Self, Error> {
        let sampled = sample(&carma, &driver, &Schedule::regular(driver.arrivals().partition(), step)?)?;
        Ok(Self { driver, step, noise_variance: 0.0, stated_mean: None, sampled })
    }

    /// The model of the paper's simulation study: a = (3, 0.5), b_0 = 2, lengths (10, 2, 1), λ = (10, 15, 3),
    /// exponential jumps with mean 4, and h = 1.
    pub fn paper() -> Self {
        let text = r#"{"format": 1, "ar": [3, 0.5], "ma": [2], "step": 1, "driver":
            {"lengths": [10, 2, 1], "rates": [10, 15, 3], "jumps": {"law": "exponential", "rate": 0.25}}}"#;
        Self::from_json(text).expect("the paper's model is valid")
    }

    /// Reads a model file.
    ///
    /// ```json
    /// {"format": 1, "ar": [3, 0.5], "ma": [2], "step": 1,
    ///  "driver": {"lengths": [10, 2, 1], "rates": [10, 15, 3], "drift": 0,
    ///             "jumps": {"law": "exponential", "rate": 0.25}}}
    /// ```
    ///
    /// `ma` and `drift` may be left out, and `noise_variance` and `periodic_mean` may be added. [`Jumps`](semilevy_process::Jumps) lists
    /// the laws.
    ///
    /// # Errors
    /// On an unknown key, a later format, or a model that [`Model::new`] refuses.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        model_file::parse(text)?.try_into()
    }

    /// Writes the model file, which reads back to exactly this model.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("a model holds only numbers")
    }

    /// Adds measurement noise with this non-negative variance.
    pub fn with_noise_variance(self, variance: f64) -> Result<Self, Error> {
        let noise_variance =
            require("the noise variance", variance, variance >= 0.0, "non-negative and finite")?;
        Ok(Self { noise_variance, ..self })
    }

    /// Replaces the mean that the driver implies with one finite value for each slot, such as a sample mean.
    pub fn with_periodic_mean(self, means: &[f64]) -> Result<Self, Error> {
        check_length("the periodic mean", means, self.slots())?;
        for (slot, &mean) in (1..).zip(means) {
            require(format_args!("the mean of slot {slot}"), mean, true, "finite")?;
        }
        Ok(Self { stated_mean: Some(means.to_vec()), ..self })
    }

    /// The same process seen at another step.
    ///
    /// # Errors
    /// As [`Model::new`], or if a periodic mean was given for another number of slots.
    pub fn with_step(&self, step: f64) -> Result<Self, Error> {
        let model = Self::new(self.carma().clone(), self.driver.clone(), step)?;
        let model = Self { noise_variance: self.noise_variance, ..model };
        match &self.stated_mean {
            Some(means) => model.with_periodic_mean(means),
            None => Ok(model),
        }
    }

    /// The polynomials.
    pub fn carma(&self) -> &Carma {
        self.sampled.carma()
    }

    /// The driver S.
    pub fn driver(&self) -> &CompoundPoisson {
        &self.driver
    }

    /// The driver's pieces.
    pub fn partition(&self) -> &Partition {
        self.driver.arrivals().partition()
    }

    /// The sampling step h.
    pub fn step(&self) -> f64 {
        self.step
    }

    /// The number of observations in a period, M = T/h.
    pub fn slots(&self) -> usize {
        self.sampled.schedule().slots()
    }

    /// The variance of the measurement noise.
    pub fn noise_variance(&self) -> f64 {
        self.noise_variance
    }

    /// The mean of each slot: the one given to [`Model::with_periodic_mean`], or else the driver's.
    pub fn periodic_mean(&self) -> &[f64] {
        self.stated_mean.as_deref().unwrap_or(self.sampled.means())
    }

    /// Whether the periodic mean was given, and so is not the one that the driver implies.
    pub fn has_stated_mean(&self) -> bool {
        self.stated_mean.is_some()
    }

    /// The state-space system at the model's step, before measurement noise and any stated mean.
    pub fn sampled(&self) -> &Sampled {
        &self.sampled
    }

    /// The state-space system at irregular `times`.
    ///
    /// # Errors
    /// As [`Schedule::at_times`].
    pub fn sampled_at(&self, times: &[f64]) -> Result<Sampled, Error> {
        sample(self.carma(), &self.driver, &Schedule::at_times(self.partition(), times)?)
    }
}

fn sample(carma: &Carma, driver: &CompoundPoisson, schedule: &Schedule) -> Result<Sampled, Error> {
    let (law, intensities) = (driver.law(), || driver.arrivals().intensities());
    let mean_rates: Vec<f64> =
        intensities().map(|intensity| driver.drift() + law.mean() * intensity).collect();
    let variance_rates: Vec<f64> = intensities().map(|intensity| law.second_moment() * intensity).collect();
    Sampled::new(carma, schedule, &mean_rates, &variance_rates)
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
