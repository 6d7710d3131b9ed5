//! A whole process: polynomials, driver and sampling step.

use semilevy_process::{CompoundPoisson, DriverKind, JumpLaw, Jumps, Partition, PeriodicPoisson};
use serde::{Deserialize, Serialize};

use crate::error::{Error, check_length, require};
use crate::harmonics::{Cycle, Harmonics};
use crate::model_file::{DriverFile, ModelFile, Regressor, StoredClock, StoredColumns, check_format};
use crate::{Band, Carma, Component, NoiseLaw, Sampled, Sampling, Schedule, Transform, ZeroSlots};

/// A stable CARMA process with a periodic driver, observed at h, 2h, ....
///
/// Time 0 starts the first piece. Observation n = 1, 2, ... is Y(nh), or Y's mean over the step, with optional noise.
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
    noise_law: NoiseLaw,
    stated_mean: Option<Vec<f64>>,
    sampled: Sampled,
    kind: DriverKind,
    /// The harmonics, and the driver of one piece that they spread over a cycle.
    harmonics: Option<(Harmonics, CompoundPoisson)>,
    mean_counts: Option<Vec<usize>>,
    regressors: Vec<Regressor>,
    clock: Option<StoredClock>,
    columns: StoredColumns,
    pub(crate) additions: Additions,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Additions {
    pub components: Vec<Component>,
    pub bands: Vec<Band>,
    pub transform: Transform,
    pub zero_slots: Option<ZeroSlots>,
    pub mean_covariance: Vec<f64>,
}

impl Model {
    /// The process seen every `step`, without measurement noise.
    ///
    /// # Errors
    /// If it is unstable, or the step does not divide the period.
    pub fn new(carma: Carma, driver: CompoundPoisson, step: f64) -> Result<Self, Error> {
        let sampled = sample(&carma, &driver, &Schedule::regular(driver.arrivals().partition(), step)?)?;
        Ok(Self {
            driver,
            step,
            noise_variance: 0.0,
            noise_law: NoiseLaw::Normal,
            stated_mean: None,
            sampled,
            kind: DriverKind::Poisson,
            harmonics: None,
            mean_counts: None,
            regressors: Vec::new(),
            clock: None,
            additions: Additions::default(),
            columns: StoredColumns::default(),
        })
    }

    /// A process whose mean and intensity follow `harmonics`. The step need not divide the period.
    ///
    /// The `driver` has one piece, which gives the period and the expected jumps in it. The model's own
    /// [`matched_driver`](Self::matched_driver) and [`slots`](Self::slots) cover a whole [`Cycle`], which may be several periods.
    ///
    /// ```
    /// use carma_statespace::semilevy_process::{CompoundPoisson, Partition, PeriodicPoisson};
    /// use carma_statespace::{Carma, Harmonics, Model};
    ///
    /// // Daily values, with 50 jumps a year that crowd into the winter.
    /// let arrivals = PeriodicPoisson::new(Partition::new(&[365.25])?, &[50.0])?;
    /// let driver = CompoundPoisson::new(arrivals, "exponential".parse()?);
    /// let seasons = Harmonics::new(&[10.0, 4.0, 0.0], &[1.0, 0.0]);
    /// let model = Model::harmonic(Carma::new(&[0.2], &[])?, driver, 1.0, seasons)?;
    /// assert_eq!(model.simulate(8, 1)?.len(), 2922);
    /// # Ok::<(), carma_statespace::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it is unstable, the driver has several pieces, a list of coefficients is incomplete, or as [`Cycle::new`].
    pub fn harmonic(
        carma: Carma,
        driver: CompoundPoisson,
        step: f64,
        harmonics: Harmonics,
    ) -> Result<Self, Error> {
        let arrivals = driver.arrivals();
        check_length("the list of lengths of a model with harmonics", arrivals.rates(), 1)?;
        harmonics.check()?;
        let period = arrivals.partition().period();
        let cycle = Cycle::new(period, step, harmonics.log_intensity.len() / 2)?;
        let rates = cycle.rates(arrivals.total_rate(), &harmonics.log_intensity);
        let spread =
            CompoundPoisson::new(PeriodicPoisson::new(cycle.partition().clone(), &rates)?, *driver.law());
        let model = Self::new(carma, spread.with_drift(driver.drift())?, step)?;
        let means: Vec<f64> =
            (1..=model.slots()).map(|n| harmonics.mean_at(n as f64 * step / period)).collect();
        Ok(Self { harmonics: Some((harmonics, driver)), ..model.with_periodic_mean(&means)? })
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
    /// `ma` and `drift` may be left out, and `noise_variance` and `periodic_mean` may be added.
    /// [`Jumps`](semilevy_process::Jumps) lists the laws. Format 2 adds `harmonics`, `regressors`, `mean_counts`, `clock`,
    /// `sampling`, `noise_law`, and drivers such as `{"kind": "brownian", "lengths": [1], "variances": [0.5]}` or
    /// `{"kind": "gamma", "lengths": [1], "rates": [2], "scale": 0.5}`. Format 3 adds `components`, `transform`, `zero_slots`, `bands` and
    /// `mean_covariance`.
    ///
    /// # Errors
    /// On an unknown key, a later format, or a model that [`Model::new`] refuses.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        ModelFile::parse(text)?.try_into()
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

    /// Says how the noise enters. The default is to add a normal error.
    pub fn with_noise_law(self, noise_law: NoiseLaw) -> Self {
        Self { noise_law, ..self }
    }

    /// Says what a value measures. The default is Y at the value's time.
    ///
    /// # Errors
    /// As [`Model::new`].
    pub fn with_sampling(self, sampling: Sampling) -> Result<Self, Error> {
        if sampling == self.sampling() {
            return Ok(self);
        }
        let schedule = self.sampled.schedule().clone().with_sampling(sampling, self.step)?;
        Ok(Self { sampled: sample(self.carma(), &self.driver, &schedule)?, ..self })
    }

    /// Replaces the mean that the driver implies with one finite value for each slot, such as a sample mean.
    pub fn with_periodic_mean(self, means: &[f64]) -> Result<Self, Error> {
        if self.harmonics.is_some() {
            return Err(Error::Conflict(
                "the harmonics give the mean, so the model cannot have a periodic mean too",
            ));
        }
        check_length("the periodic mean", means, self.slots())?;
        for (slot, &mean) in (1..).zip(means) {
            require(format_args!("the mean of slot {slot}"), mean, true, "finite")?;
        }
        Ok(Self { stated_mean: Some(means.to_vec()), mean_counts: None, ..self })
    }

    /// Makes the driver one of this family, with the same mean and variance.
    ///
    /// # Errors
    /// If the driver is to be Brownian, and the jumps' mean is not 0. If it is to only rise, and their mean is not positive.
    pub fn with_driver_kind(self, kind: DriverKind) -> Result<Self, Error> {
        if kind == DriverKind::Brownian && self.driver.law().mean() != 0.0 {
            return Err(Error::Conflict("a Brownian driver can only stand for jumps with a mean of 0"));
        }
        match (kind, self.driver.law()) {
            (DriverKind::Poisson, _)
            | (DriverKind::Gamma | DriverKind::InverseGaussian, Jumps::Constant(_))
            | (DriverKind::Nig, Jumps::Normal(_)) => Ok(Self { kind, ..self }),
            (DriverKind::Brownian, law) if *law == Jumps::standard_normal() => Ok(Self { kind, ..self }),
            _ => ModelFile::from(Self { kind, ..self }).try_into(),
        }
    }

    /// Records how many values each slot's stated mean was estimated from: see [`Model::forecast_inflation`].
    ///
    /// # Errors
    /// Unless the model has a periodic mean, there is a count for each slot, and some count is above 1.
    pub fn with_mean_counts(self, counts: &[usize]) -> Result<Self, Error> {
        check_length("the list of mean counts", counts, self.slots())?;
        if self.stated_mean.is_none() || self.harmonics.is_some() || counts.iter().all(|&count| count < 2) {
            return Err(Error::Conflict(
                "mean counts need a periodic mean, and a slot with two values or more",
            ));
        }
        Ok(Self { mean_counts: Some(counts.to_vec()), ..self })
    }

    /// Adds a column that enters the mean linearly.
    ///
    /// The model only stores it. Its means, paths and systems are those of the values less the regressors' terms.
    ///
    /// # Errors
    /// If the coefficient is not finite, or the name is taken.
    pub fn with_regressor(mut self, name: &str, coefficient: f64) -> Result<Self, Error> {
        require(format_args!("the coefficient of {name}"), coefficient, true, "finite")?;
        if self.regressors.iter().any(|other| other.name == name) {
            return Err(Error::Conflict("two regressors have the same name"));
        }
        self.additions.mean_covariance.clear();
        self.regressors.push(Regressor { name: name.to_owned(), coefficient });
        Ok(self)
    }

    /// Records the columns that the model was fitted to.
    pub fn with_columns(self, columns: StoredColumns) -> Self {
        Self { columns, ..self }
    }

    /// The columns that the model was fitted to, as far as they are recorded.
    pub fn columns(&self) -> &StoredColumns {
        &self.columns
    }

    /// Records what the model's times mean.
    pub fn with_clock(self, clock: StoredClock) -> Self {
        Self { clock: Some(clock), ..self }
    }

    /// The same process seen at another step. A clock of stamps is dropped, since its unit is the step.
    ///
    /// # Errors
    /// As [`Model::new`], or if a periodic mean or slots of zeros were given for another step.
    pub fn with_step(&self, step: f64) -> Result<Self, Error> {
        if self.additions.zero_slots.is_some() && step != self.step {
            return Err(Error::Conflict("the model's slots of zeros hold only at its own step"));
        }
        let mut file = ModelFile { step, ..self.clone().into() };
        file.clock.take_if(|clock| clock.unit.is_some() && step != self.step);
        file.try_into()
    }

    /// The polynomials.
    pub fn carma(&self) -> &Carma {
        self.sampled.carma()
    }

    /// The family of the driver.
    pub fn driver_kind(&self) -> DriverKind {
        self.kind
    }

    /// The harmonics of the mean and the intensity, if the model has them.
    pub fn harmonics(&self) -> Option<&Harmonics> {
        self.harmonics.as_ref().map(|(harmonics, _)| harmonics)
    }

    /// The columns that enter the mean.
    pub fn regressors(&self) -> &[Regressor] {
        &self.regressors
    }

    /// What the model's times mean, if it was fitted to a series that said.
    pub fn clock(&self) -> Option<&StoredClock> {
        self.clock.as_ref()
    }

    /// The period T.
    pub fn period(&self) -> f64 {
        self.stated_driver().arrivals().partition().period()
    }

    /// [`Model::matched_driver`] as the model file states it: with harmonics it has one piece.
    pub fn stated_driver(&self) -> &CompoundPoisson {
        self.harmonics.as_ref().map_or(&self.driver, |(_, driver)| driver)
    }

    /// The number of values in this many periods, to the nearest one.
    pub fn values_in(&self, periods: usize) -> usize {
        match self.harmonics {
            Some(_) => (periods as f64 * self.period() / self.step).round() as usize,
            None => periods.saturating_mul(self.slots()),
        }
    }

    /// The stated mean at any time: the harmonics' sum, or the mean of the slot that holds the time.
    pub fn stated_mean_at(&self, time: f64) -> Option<f64> {
        match self.harmonics() {
            Some(harmonics) => Some(harmonics.mean_at(time / self.period())),
            None => Some(self.stated_mean.as_ref()?[self.sampled.schedule().slot_at(time)]),
        }
    }

    /// For each slot, the factor by which a forecast's variance grows because the slot means were estimated.
    ///
    /// With n values in the slot, and N values in M slots, it is (1 + 1/n) N/(N - M). The first factor is the error of
    /// the means, and the second is the variance that they hid from the fit. The first is exact up to one period ahead,
    /// and further ahead it leaves out the correlation between periods. Without counts every factor is 1.
    pub fn forecast_inflation(&self) -> Vec<f64> {
        let Some(counts) = &self.mean_counts else { return vec![1.0; self.slots()] };
        let total: f64 = counts.iter().map(|&count| count as f64).sum();
        let hidden = total / (total - counts.iter().filter(|&&count| count > 0).count() as f64);
        counts.iter().map(|&count| hidden * (1.0 + (count.max(1) as f64).recip())).collect()
    }

    /// The driver S, if it is a compound Poisson process.
    pub fn poisson_driver(&self) -> Option<&CompoundPoisson> {
        (self.kind == DriverKind::Poisson).then_some(&self.driver)
    }

    /// The compound Poisson process that matches the driver's mean and variance, which is all that a linear filter sees.
    ///
    /// Its paths are the driver's only for [`DriverKind::Poisson`]. [`Model::simulate`] draws from the true driver.
    pub fn matched_driver(&self) -> &CompoundPoisson {
        &self.driver
    }

    /// [`Model::matched_driver`].
    #[deprecated(
        note = "this is the driver only if that is compound Poisson; use `poisson_driver` or `matched_driver`"
    )]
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

    /// The number of observations in a period, M = T/h. With harmonics, it is the number in a [`Cycle`].
    pub fn slots(&self) -> usize {
        self.sampled.schedule().slots()
    }

    /// What a value measures.
    pub fn sampling(&self) -> Sampling {
        if self.sampled.schedule().0.window.is_some() { Sampling::Mean } else { Sampling::Point }
    }

    /// The variance of the measurement noise. With [`NoiseLaw::Gamma`] it is relative to the square of the signal.
    pub fn noise_variance(&self) -> f64 {
        self.noise_variance
    }

    /// How the noise enters.
    pub fn noise_law(&self) -> NoiseLaw {
        self.noise_law
    }

    /// The variance of a value's measurement error in this `slot`, whatever the noise law.
    pub fn error_variance(&self, slot: usize) -> f64 {
        let mean = self.periodic_mean()[slot % self.slots()];
        self.noise_law.error_variance(self.noise_variance, mean, self.sampled.variance(slot))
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
    /// As [`Model::schedule_at`].
    pub fn sampled_at(&self, times: &[f64]) -> Result<Sampled, Error> {
        sample(self.carma(), &self.driver, &self.schedule_at(times)?)
    }

    /// The schedule of values at irregular `times`.
    ///
    /// # Errors
    /// As [`Schedule::at_times`] and [`Schedule::with_sampling`].
    pub fn schedule_at(&self, times: &[f64]) -> Result<Schedule, Error> {
        Schedule::at_times(self.partition(), times)?.with_sampling(self.sampling(), self.step)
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
        if file.format < file.least_format() {
            return Err(Error::File(format!("its keys need \"format\": {}", file.least_format())));
        }
        let carma = Carma::new(&file.ar, &file.ma)?;
        let (kind, driver) = file.driver.read()?;
        let mut model = match file.harmonics {
            Some(harmonics) => Self::harmonic(carma, driver, file.step, harmonics)?,
            None => Self::new(carma, driver, file.step)?,
        };
        if let Some(means) = file.periodic_mean {
            model = model.with_periodic_mean(&means)?;
        }
        if let Some(counts) = file.mean_counts {
            model = model.with_mean_counts(&counts)?;
        }
        for Regressor { name, coefficient } in file.regressors {
            model = model.with_regressor(&name, coefficient)?;
        }
        model =
            model.with_components(file.components)?.with_bands(file.bands)?.with_transform(file.transform);
        if let Some(ZeroSlots { period, slots }) = file.zero_slots {
            model = model.with_zero_slots(ZeroSlots::new(period, slots)?);
        }
        if !file.mean_covariance.is_empty() {
            model = model.with_mean_covariance(&file.mean_covariance.concat())?;
        }
        Self { kind, clock: file.clock, columns: file.columns, noise_law: file.noise_law, ..model }
            .with_sampling(file.sampling)?
            .with_noise_variance(file.noise_variance.unwrap_or(0.0))
    }
}

impl From<Model> for ModelFile {
    fn from(model: Model) -> Self {
        let covariance = &model.additions.mean_covariance;
        let file = Self {
            format: 1,
            mean_covariance: covariance
                .chunks(covariance.len().isqrt().max(1))
                .map(<[f64]>::to_vec)
                .collect(),
            ar: model.carma().ar().to_vec(),
            ma: model.carma().ma().to_vec(),
            step: model.step(),
            driver: DriverFile::new(model.kind, model.stated_driver()),
            noise_variance: Some(model.noise_variance()).filter(|&variance| variance > 0.0),
            sampling: model.sampling(),
            noise_law: model.noise_law,
            periodic_mean: model.stated_mean.filter(|_| model.harmonics.is_none()),
            mean_counts: model.mean_counts,
            harmonics: model.harmonics.map(|(harmonics, _)| harmonics),
            regressors: model.regressors,
            clock: model.clock,
            transform: model.additions.transform,
            components: model.additions.components,
            bands: model.additions.bands,
            zero_slots: model.additions.zero_slots,
            columns: model.columns,
        };
        Self { format: file.least_format(), ..file }
    }
}
