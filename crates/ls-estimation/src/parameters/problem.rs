//! A spec laid over a sample: the models that a fit chooses among.

use std::borrow::Cow;

use carma_statespace::{Harmonics, Model, Schedule};
use semilevy_process::{CompoundPoisson, PeriodicPoisson};

use super::block::{Criterion, Sizes, Support};
use super::blocks::{Autoregression, Mean};
use super::level::Level;
use super::spec::{ModelSpec, Named};
use crate::error::{Error, check_size, require};
use crate::sample::{Centred, Sample, Season, count_present};

/// The most values in one fit.
const MAX_VALUES: usize = 20_000_000;

/// The fewest values for each parameter. Slot means and pieces also need two periods.
const VALUES_PER_PARAMETER: usize = 6;

/// Harmonics need values over this share of a period. Over less, they are nearly collinear.
const LEAST_COVER: f64 = 0.75;

/// With this many values to a slot, estimating its mean adds under 2% to a forecast's standard deviation.
const AMPLE: usize = 50;

/// A search moves a vector θ. It holds the natural parameters of the `spec`, except that it may hold a `level`.
pub(crate) struct Problem<'a> {
    pub spec: ModelSpec,
    pub sample: Sample<'a>,
    /// The times of the schedule, unless it is one period of a grid.
    pub times: Option<Vec<f64>>,
    pub schedule: Schedule,
    pub centred: Centred,
    pub level: Option<Level>,
    /// The number of values in each slot, if some have few.
    mean_counts: Option<Vec<usize>>,
}

impl<'a> Problem<'a> {
    pub fn new(spec: ModelSpec, sample: Sample<'a>) -> Result<Self, Error> {
        check_size("values in one fit", sample.values.len(), MAX_VALUES)?;
        let present = count_present(&sample.values)?;
        let (grid, waves) = (spec.grid()?, &spec.blocks.waves);
        let slots = grid.slots();
        let in_periods = if waves.cycle.is_some() { 0 } else { 2 * slots };
        let needed = in_periods.max(VALUES_PER_PARAMETER * spec.free().len().max(1));
        if present < needed {
            return Err(Error::TooShort { present, needed });
        }

        let times = sample.own_times(spec.step).map(Cow::into_owned);
        let schedule = times.as_ref().map_or(Ok(grid.clone()), |times| {
            Schedule::at_times(spec.fine_partition(), times)?.with_sampling(spec.sampling, spec.step)
        })?;
        let ends = schedule.intervals().map(|(_, end)| end);
        let period = spec.partition().period();
        let season = match waves.cycle {
            Some(_) => Season::Waves { count: waves.count, turns: ends.map(|end| end / period).collect() },
            None => Season::Slots { count: slots, of: ends.map(|end| grid.slot_at(end)).collect() },
        };
        let mut centred = Centred::new(&sample, spec.step, &season)?;
        if spec.mean == Mean::Model {
            centred.leave_regressors_uncentred(&sample);
        }
        let mut mean_counts = None;
        match &season {
            Season::Waves { .. } => {
                let span = centred.span;
                require!(
                    span >= LEAST_COVER * period,
                    "the series covers {span}, too little of the period {period} for harmonics"
                );
            }
            Season::Slots { of, .. } if slots > 1 && present < AMPLE * slots => {
                let counts = mean_counts.insert(vec![0; slots]);
                for (value, &slot) in sample.values.iter().zip(of.iter().cycle()) {
                    counts[slot] += usize::from(!value.is_nan());
                }
            }
            Season::Slots { .. } => {}
        }
        let level = Level::new(&spec, &centred);
        Ok(Self { spec, sample, times, schedule, centred, level, mean_counts })
    }

    /// The natural parameters that a search vector stands for.
    pub fn natural(&self, theta: &[f64]) -> Vec<f64> {
        let mut natural = theta.to_vec();
        self.level.inspect(|level| level.release(&self.spec, &mut natural));
        natural
    }

    /// The values less the terms of the centred regressors.
    pub fn residuals(&self, natural: &[f64]) -> Cow<'_, [f64]> {
        let mut residuals = Cow::Borrowed(&*self.sample.values);
        for (column, coefficient) in self.centred.regressors.iter().zip(self.spec.read(natural).coefficients)
        {
            sslcarma_linalg::dense::add_scaled(residuals.to_mut(), -coefficient, &column.deviations);
        }
        residuals
    }

    /// The model at these natural parameters.
    pub fn model(&self, natural: &[f64]) -> Result<Model, Error> {
        let ModelSpec { ref blocks, step, sampling, .. } = self.spec;
        let Named { rates, scale, jump_shape, drift, noise, waves, coefficients, .. } =
            self.spec.read(natural);
        let carma = self.spec.carma(natural)?;
        let arrivals = PeriodicPoisson::new(self.spec.partition().clone(), rates)?;
        let driver = CompoundPoisson::new(arrivals, blocks.jumps.law_with(jump_shape).scaled(scale)?)
            .with_drift(drift)?;
        let mean = self.centred.seasonal_mean(coefficients);
        let mut model = match (&blocks.waves.cycle, self.spec.mean, &self.mean_counts) {
            (Some(_), ..) => Model::harmonic(carma, driver, step, Harmonics::new(&mean, waves))?,
            (None, Mean::Model, _) => Model::new(carma, driver, step)?,
            (None, _, None) => Model::new(carma, driver, step)?.with_periodic_mean(&mean)?,
            (None, _, Some(counts)) => {
                Model::new(carma, driver, step)?.with_periodic_mean(&mean)?.with_mean_counts(counts)?
            }
        };
        for (name, &coefficient) in blocks.regressors.names.iter().zip(coefficients) {
            model = model.with_regressor(name, coefficient)?;
        }
        let model = model.with_noise_variance(noise)?.with_noise_law(blocks.noise.law);
        Ok(model.with_sampling(sampling)?.with_driver_kind(blocks.intensity.driver)?)
    }

    /// Natural parameters at which each block starts by itself.
    pub fn start(&self) -> Vec<f64> {
        self.spec.placed().flat_map(|(block, _)| block.start(&self.centred)).collect()
    }

    pub(super) fn sizes(&self, theta: &[f64]) -> Sizes<'_> {
        let (criterion, intensity) = (self.spec.criterion, self.spec.mean_intensity(theta));
        let only_ratios = criterion == Criterion::Squares && self.spec.sees_only_ratios();
        Sizes { centred: &self.centred, criterion, only_ratios, intensity }
    }

    /// The usual size of each entry of a search vector, judged from θ.
    pub fn typical(&self, theta: &[f64]) -> Vec<f64> {
        let sizes = self.sizes(theta);
        let mut typical: Vec<f64> =
            self.spec.placed().flat_map(|(block, entries)| block.typical(&theta[entries], &sizes)).collect();
        self.level.inspect(|level| typical[level.index] = self.centred.spread);
        typical
    }

    /// Whether this entry of a search vector is the level.
    pub fn holds_level(&self, index: usize) -> bool {
        self.level.is_some_and(|level| level.index == index)
    }

    /// Whether an entry of a search vector can have either sign.
    pub fn is_signed(&self, index: usize) -> bool {
        self.spec.entries[index].support == Support::Real || self.holds_level(index)
    }

    /// See [`Autoregression::is_past_nyquist`].
    pub fn is_past_nyquist(&self, theta: &[f64]) -> bool {
        Autoregression::is_past_nyquist(self.spec.read(theta).ar, &self.centred)
    }

    /// The relative width of the sharpest peak in the spectrum, if one is sharp.
    pub fn sharpest_peak(&self, theta: &[f64]) -> Option<f64> {
        Autoregression::sharp_peaks(self.spec.read(theta).ar, &self.centred)
            .into_iter()
            .flatten()
            .reduce(f64::min)
    }
}
