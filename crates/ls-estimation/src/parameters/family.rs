//! The models that a fit chooses among, and the map from θ to one of them.

use std::str::FromStr;

use carma_statespace::{Carma, Model, ParameterGradient, Sampled, Schedule};
use semilevy_process::{CompoundPoisson, JumpLaw, Jumps, Partition, PeriodicPoisson};
use serde::{Deserialize, Serialize};

use super::layout::Layout;
use crate::error::{Error, check_size};
use crate::sample::{Centred, count_present};

/// The most values in one fit.
const MAX_VALUES: usize = 20_000_000;

/// The fewest values for each parameter. A fit also needs two periods.
const VALUES_PER_PARAMETER: usize = 6;

/// The share of the variance that measurement noise typically has.
const TYPICAL_NOISE: f64 = 0.1;

/// Where the mean of each slot comes from. It parses as `model` or `sample`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Mean {
    /// The model's own. The means identify κλ_j and the variances βλ_j, and together they give each λ_j.
    Model,
    /// The sample periodic mean. Then only the products βλ_j are identified.
    Sample,
}

impl FromStr for Mean {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name {
            "model" => Ok(Self::Model),
            "sample" => Ok(Self::Sample),
            _ => Err(Error::Settings(format!("there is no mean {name:?}; use model or sample"))),
        }
    }
}

/// What all the models of a family share.
pub(crate) struct Form {
    pub layout: Layout,
    pub partition: Partition,
    pub step: f64,
    pub mean: Mean,
    /// The jumps at a scale of 1. With the model's mean they have mean 1, so that the scale is κ.
    pub law: Jumps,
    /// The value of each entry of θ that is not searched over.
    pub fixed: Vec<Option<f64>>,
}

/// The models of one form, laid over a series.
pub(crate) struct Family<'a> {
    pub form: Form,
    pub values: &'a [f64],
    pub times: Option<&'a [f64]>,
    pub centred: Centred,
    pub schedule: Schedule,
}

impl Form {
    pub fn free_count(&self) -> usize {
        self.fixed.iter().filter(|value| value.is_none()).count()
    }

    /// Whether a common factor on the rates can be undone by the scale of the jumps.
    pub fn sees_only_ratios(&self) -> bool {
        self.mean == Mean::Sample && self.fixed[self.layout.rates()].iter().flatten().all(|&rate| rate == 0.0)
    }

    pub fn carma(&self, theta: &[f64]) -> Result<Carma, Error> {
        Ok(Carma::new(&theta[self.layout.ar()], &theta[self.layout.ma()])?)
    }

    /// κ and β.
    pub fn jump_moments(&self, theta: &[f64]) -> (f64, f64) {
        let scale = theta[self.layout.scale()];
        (scale * self.law.mean(), scale * scale * self.law.second_moment())
    }

    /// Turns a gradient in the arguments of [`Family::sampled`] into the gradient in θ.
    pub fn pull_back(&self, theta: &[f64], outer: &ParameterGradient) -> Vec<f64> {
        // In piece j the mean rate is γ + κλ_j/|B_j| and the variance rate βλ_j/|B_j|, with κ ∝ scale, β ∝ scale².
        let layout = self.layout;
        let (kappa, beta) = self.jump_moments(theta);
        let mut gradient = vec![0.0; layout.len()];
        gradient[layout.ar()].copy_from_slice(&outer.ar);
        gradient[layout.ma()].copy_from_slice(&outer.ma);
        for (j, (index, length)) in layout.rates().zip(self.partition.lengths()).enumerate() {
            let through_mean = kappa * outer.mean_rates[j];
            let through_variance = beta * outer.variance_rates[j];
            gradient[index] = (through_mean + through_variance) / length;
            gradient[layout.scale()] +=
                (through_mean + 2.0 * through_variance) * theta[index] / length / theta[layout.scale()];
        }
        gradient[layout.drift()] = outer.mean_rates.iter().sum();
        gradient
    }
}

impl<'a> Family<'a> {
    pub fn new(form: Form, values: &'a [f64], times: Option<&'a [f64]>) -> Result<Self, Error> {
        check_size("values in one fit", values.len(), MAX_VALUES)?;
        let present = count_present(values)?;
        let grid = Schedule::regular(&form.partition, form.step)?;
        let slots = grid.slots();
        let needed = (2 * slots).max(VALUES_PER_PARAMETER * form.free_count().max(1));
        if present < needed {
            return Err(Error::TooShort { present, needed });
        }
        let (slot_of, schedule): (Vec<usize>, _) = match times {
            None => ((0..slots).collect(), grid),
            Some(times) => (
                times.iter().map(|&time| grid.slot_at(time)).collect(),
                Schedule::at_times(&form.partition, times)?,
            ),
        };
        let centred = Centred::new(values, times, form.step, slots, &slot_of)?;
        Ok(Self { form, values, times, centred, schedule })
    }

    /// The process at θ, seen at the times of the series.
    pub fn sampled(&self, theta: &[f64]) -> Result<Sampled, Error> {
        let Form { layout, partition, .. } = &self.form;
        let (kappa, beta) = self.form.jump_moments(theta);
        let intensities =
            theta[layout.rates()].iter().zip(partition.lengths()).map(|(rate, length)| rate / length);
        let (mean_rates, variance_rates): (Vec<f64>, Vec<f64>) = intensities
            .map(|intensity| (theta[layout.drift()] + kappa * intensity, beta * intensity))
            .unzip();
        Ok(Sampled::new(&self.form.carma(theta)?, &self.schedule, &mean_rates, &variance_rates)?)
    }

    /// The model at θ.
    pub fn model(&self, theta: &[f64]) -> Result<Model, Error> {
        let Form { layout, partition, step, mean, law, .. } = &self.form;
        let arrivals = PeriodicPoisson::new(partition.clone(), &theta[layout.rates()])?;
        let driver = CompoundPoisson::new(arrivals, law.scaled(theta[layout.scale()])?);
        let model = Model::new(self.form.carma(theta)?, driver.with_drift(theta[layout.drift()])?, *step)?
            .with_noise_variance(theta[layout.noise()])?;
        Ok(if *mean == Mean::Model {
            model
        } else {
            model.with_periodic_mean(&self.centred.periodic_mean)?
        })
    }

    /// The usual size of each parameter, judged from θ.
    pub fn typical(&self, theta: &[f64]) -> Vec<f64> {
        let Form { layout, partition, .. } = &self.form;
        let intensity = theta[layout.rates()].iter().sum::<f64>() / partition.period();
        let mut typical = theta.to_vec();
        layout
            .rates()
            .zip(partition.lengths())
            .for_each(|(index, length)| typical[index] = intensity * length);
        typical[layout.drift()] = intensity * theta[layout.scale()];
        typical[layout.noise()] = self.typical_noise();
        typical
    }

    pub fn typical_noise(&self) -> f64 {
        TYPICAL_NOISE * self.centred.spread.powi(2)
    }
}
