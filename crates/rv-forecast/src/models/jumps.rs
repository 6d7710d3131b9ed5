//! The paper's model by the full likelihood: log-normal jumps, seen through gamma noise.
//!
//! Jumps of one size cannot serve a crash and a calm year. So the filter sees RV over its slot's profile and a slow running
//! level, and its forecasts are scaled back by both.

use carma_statespace::semilevy_process::{CompoundPoisson, Jumps, Partition, PeriodicPoisson};
use carma_statespace::{Carma, Complex64, Model, NoiseLaw};
use jiff::civil::Date;
use ls_estimation::{Estimator, JumpFilter, Method};
use rv_data::RealizedSeries;
use serde::{Deserialize, Serialize};

use crate::stats::{Average, log_or_missing, slot_means, typical};
use crate::{CarmaSettings, Error, Form, Observation, Predictor, Result};

/// The half-life of the running level, in days.
const LEVEL_DAYS: f64 = 10.0;

/// The level starts as if this many days had had the profile's own.
const PRIOR_DAYS: f64 = 0.5;

/// The fit sees the last so many slots. More would take longer, and barely move a dozen parameters.
const MAX_FITTED: usize = 3000;

/// With very short slots, it still sees this many days.
const LEAST_DAYS: usize = 10;

/// The jumps' law. Its σ is held, which spares the fit most of its time.
const LAW: &str = "lognormal:1.2";

/// The search starts with decay rates per slot in this range, a jump every third slot, and the noise of five returns.
const DECAYS: [f64; 2] = [0.03, 0.7];
const JUMPS_PER_SLOT: f64 = 0.3;
const NOISE: f64 = 0.4;

/// What divides RV before the filter sees it.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Scale {
    /// The geometric mean of each slot on the training days.
    profile: Vec<f64>,
    /// The running mean of ln(RV / profile).
    level: Average,
}

impl Scale {
    fn new(history: &RealizedSeries) -> Self {
        let unit = typical(history.values());
        let logs: Vec<f64> = history.values().iter().map(|&value| log_or_missing(value, unit)).collect();
        let profile =
            slot_means(&logs, history.slots()).into_iter().map(|log| unit * log.unwrap_or(0.0).exp());
        Self { profile: profile.collect(), level: Average::default() }
    }

    fn at(&self, index: usize) -> f64 {
        let slots = self.profile.len();
        self.profile[index % slots] * self.level.shrunk(0.0, PRIOR_DAYS * slots as f64).exp()
    }

    /// The value over the scale that earlier values gave, or NaN for a zero. The level then takes it in.
    fn divide(&mut self, index: usize, value: f64) -> f64 {
        let (ratio, slots) = (log_or_missing(value, self.at(index)).exp(), self.profile.len());
        self.level.add(log_or_missing(value, self.profile[index % slots]), LEVEL_DAYS * slots as f64);
        ratio
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct JumpModel {
    scale: Scale,
    filter: JumpFilter,
}

impl JumpModel {
    pub(crate) fn fit(history: &RealizedSeries, settings: &CarmaSettings) -> Result<Self> {
        let (scale, slots) = (Scale::new(history), history.slots());
        let mut running = scale.clone();
        let ratios: Vec<f64> =
            history.values().iter().enumerate().map(|(n, &value)| running.divide(n, value)).collect();
        let recent =
            &ratios[ratios.len().saturating_sub(MAX_FITTED.max(LEAST_DAYS * slots)) / slots * slots..];

        let lengths = settings.edge_lengths(slots)?;
        let (p, q) = settings.order.unwrap_or((2, 1));
        let start = start(&lengths, p, q).map_err(Error::model)?;
        let estimator = Estimator::new(Method::FullLikelihood).lengths(&lengths).order(p, q).start(&start);
        let estimator = estimator.jumps(*start.matched_driver().law()).noise_law(NoiseLaw::Gamma);
        let estimator = estimator.drift(true).correct_bias(false).intervals(false);
        let model = estimator.fit(recent).map_err(Error::model)?.model;
        Ok(Self { scale, filter: JumpFilter::new(model).map_err(Error::model)? })
    }
}

/// A model whose mean is 1.3, of which a drift gives a fifth. The roots of a(z) and b(z) alternate, so its kernel is positive.
fn start(lengths: &[f64], p: usize, q: usize) -> std::result::Result<Model, carma_statespace::Error> {
    let root = |place: f64| {
        Complex64::from(-DECAYS[0] * (DECAYS[1] / DECAYS[0]).powf(place / (p.max(2) - 1) as f64))
    };
    let roots = |count: usize, shift: f64| (0..count).map(|k| root(k as f64 + shift)).collect::<Vec<_>>();
    let carma = Carma::from_roots(&roots(p, 0.0), &roots(q, 0.4))?;
    let rates: Vec<f64> = lengths.iter().map(|length| JUMPS_PER_SLOT * length).collect();
    let law = LAW.parse::<Jumps>()?.scaled((JUMPS_PER_SLOT * carma.gain()).recip())?;
    let driver = CompoundPoisson::new(PeriodicPoisson::new(Partition::new(lengths)?, &rates)?, law);
    let driver = driver.with_drift(0.3 / carma.gain())?;
    Ok(Model::new(carma, driver, 1.0)?.with_noise_variance(NOISE)?.with_noise_law(NoiseLaw::Gamma))
}

impl Predictor for JumpModel {
    fn update(&mut self, observation: &Observation) -> Result<()> {
        let ratio = self.scale.divide(self.filter.steps(), observation.value);
        self.filter.update(ratio).map(drop).map_err(Error::model)
    }

    fn predict(&self, dates: &[Date]) -> Vec<f64> {
        let ratios = self.filter.forecast(dates.len());
        (self.filter.steps()..).zip(ratios).map(|(index, ratio)| ratio * self.scale.at(index)).collect()
    }

    fn form(&self) -> Form {
        Form::Linear
    }

    fn skips_zeros(&self) -> bool {
        true
    }
}
