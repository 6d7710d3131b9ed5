//! A spec laid over a sample: the models that a fit chooses among.

use std::borrow::Cow;

use carma_statespace::{Band, Harmonics, Model, Schedule};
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

/// With priors, any number of parameters counts as this many.
const WITH_PRIORS: usize = 2;

/// The most slot means that the restricted likelihood integrates out. Each is one more column for the filter.
const MAX_SLOT_MEANS: usize = 400;

/// Harmonics need values over this share of a period. Over less, they are nearly collinear.
const LEAST_COVER: f64 = 0.75;

/// With this many values to a slot, estimating its mean adds under 2% to a forecast's standard deviation.
const AMPLE: usize = 50;

/// A search moves a vector θ. It holds the natural parameters of the `spec`, except that it may hold a `level`.
pub(crate) struct Problem<'a> {
    pub spec: ModelSpec,
    /// The sample as it was given.
    pub given: Sample<'a>,
    /// The sample as the models describe it, after any transform, and the logarithm of that map's Jacobian.
    pub sample: Sample<'a>,
    pub log_jacobian: f64,
    /// For the restricted likelihood: the values less their mean and any held regressors, and then each term of the mean.
    pub columns: Vec<Vec<f64>>,
    /// The times of the schedule, unless it is one period of a grid.
    pub times: Option<Vec<f64>>,
    pub schedule: Schedule,
    pub centred: Centred,
    pub level: Option<Level>,
    /// The number of values in each slot, if some have few.
    mean_counts: Option<Vec<usize>>,
}

impl<'a> Problem<'a> {
    pub fn new(spec: ModelSpec, given: Sample<'a>) -> Result<Self, Error> {
        check_size("values in one fit", given.values.len(), MAX_VALUES)?;
        let (sample, log_jacobian) =
            given.clone().described(spec.transform, spec.zero_slots.as_ref(), spec.step)?;
        let sample = match &spec.blocks.bands.delays[..] {
            [] => sample,
            delays => {
                let times = sample.times_or_steps(spec.step);
                sample
                    .reordered(
                        &times
                            .iter()
                            .zip(sample.band_indices())
                            .map(|(time, band)| time - delays[band])
                            .collect::<Vec<_>>(),
                    )
                    .0
            }
        };
        let is_restricted = spec.criterion == Criterion::Restricted;
        let present = count_present(&sample.values)?;
        let (grid, waves) = (spec.grid()?, &spec.blocks.waves);
        let slots = grid.slots();
        let in_periods = if waves.cycle.is_some() { 0 } else { 2 * slots };
        let parameters =
            if is_restricted { WITH_PRIORS + sample.regressors.len() } else { spec.free().len().max(1) };
        let needed = in_periods.max(VALUES_PER_PARAMETER * parameters);
        if present < needed {
            return Err(Error::TooShort { present, needed });
        }

        let times = sample.own_times(spec.step).map(Cow::into_owned);
        let schedule = times.as_ref().map_or(Ok(grid.clone()), |times| {
            Schedule::at_times(spec.fine_partition(), times)?.with_sampling(spec.sampling, spec.step)
        })?;
        let ends = || schedule.intervals().map(|(_, end)| end);
        let period = spec.partition().period();
        let season = match waves.cycle {
            // Each band's offset is a mean of its own.
            _ if sample.bands.is_some() => {
                Season::Slots { count: spec.blocks.bands.names.len(), of: sample.band_indices() }
            }
            _ if spec.has_season_of_driver() => Season::Slots { count: 1, of: vec![0] },
            Some(_) => Season::Waves { count: waves.count, turns: ends().map(|end| end / period).collect() },
            None => Season::Slots { count: slots, of: ends().map(|end| grid.slot_at(end)).collect() },
        };
        let mut centred = Centred::new(&sample, spec.step, &season)?;
        let mut columns = Vec::new();
        if is_restricted {
            centred.measure_shocks(
                &sample,
                spec.blocks
                    .components
                    .iter()
                    .filter(|block| block.term.period.is_some())
                    .map(|block| block.period),
            );
            check_size("slot means beside components", centred.seasonal.coefficients.len(), MAX_SLOT_MEANS)?;
            columns = restricted_columns(&spec, &sample, &season, centred.mean);
        } else if spec.mean == Mean::Model {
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
            Season::Slots { of, .. } if !is_restricted && slots > 1 && present < AMPLE * slots => {
                let counts = mean_counts.insert(vec![0; slots]);
                for (value, &slot) in sample.values.iter().zip(of.iter().cycle()) {
                    counts[slot] += usize::from(!value.is_nan());
                }
            }
            Season::Slots { .. } => {}
        }
        let level = Level::new(&spec, &centred);
        Ok(Self { spec, given, sample, log_jacobian, columns, times, schedule, centred, level, mean_counts })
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

    /// The model at these natural parameters. Any numbers after them are added to the coefficients of the sample mean.
    pub fn model(&self, natural: &[f64]) -> Result<Model, Error> {
        let mut mean = self.centred.seasonal_mean(self.spec.read(natural).coefficients);
        mean.iter_mut().zip(&natural[self.spec.entries.len()..]).for_each(|(term, offset)| *term += offset);
        self.model_about(natural, mean)
    }

    /// The same with these coefficients of the sample mean: a constant, slot means or harmonics.
    pub fn model_about(&self, natural: &[f64], mut mean: Vec<f64>) -> Result<Model, Error> {
        let ModelSpec { ref blocks, step, sampling, .. } = self.spec;
        let Named { rates, scale, jump_shape, drift, noise, waves, coefficients, .. } =
            self.spec.read(natural);
        let carma = self.spec.carma(natural)?;
        let arrivals = PeriodicPoisson::new(self.spec.partition().clone(), rates)?;
        let driver = CompoundPoisson::new(arrivals, blocks.jumps.law_with(jump_shape).scaled(scale)?)
            .with_drift(drift)?;
        let band = |(k, name): (usize, &String)| {
            let (gain, noise_variance) = blocks.bands.of(self.spec.read(natural).bands, k);
            let mut band = Band::new(name, mean[k], gain);
            (band.noise_variance, band.delay) =
                (noise_variance, blocks.bands.delays.get(k).copied().unwrap_or(0.0));
            band
        };
        let bands: Vec<Band> = blocks.bands.names.iter().enumerate().map(band).collect();
        if !bands.is_empty() {
            mean = vec![0.0];
        } else if blocks.waves.cycle.is_none() && self.spec.has_season_of_driver() {
            mean.resize(self.spec.grid()?.slots(), mean[0]);
        }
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
        let model = model
            .with_components(self.spec.components(natural))?
            .with_bands(bands)?
            .with_transform(self.spec.transform);
        let model = self.spec.zero_slots.clone().into_iter().fold(model, Model::with_zero_slots);
        Ok(model.with_sampling(sampling)?.with_driver_kind(blocks.intensity.driver)?)
    }

    /// Natural parameters at which each block starts by itself.
    pub fn start(&self) -> Vec<f64> {
        self.spec.placed().flat_map(|(block, _)| block.start(&self.centred)).collect()
    }

    /// Whether the mean is one constant, apart from the regressors and the bands' offsets.
    pub fn has_constant_mean(&self) -> bool {
        self.centred.seasonal.coefficients.len() == 1 || self.sample.bands.is_some()
    }

    /// Minus the log density of the priors on the free parameters, up to a constant. It adds its `gradient` in θ.
    pub fn penalty(&self, theta: &[f64], gradient: &mut [f64]) -> f64 {
        let (sizes, mut sum) = (self.sizes(theta), 0.0);
        for (block, entries) in self.spec.placed() {
            for prior in block
                .priors(&sizes)
                .iter()
                .filter(|prior| self.spec.fixed[entries.start + prior.entry].is_none())
            {
                sum += prior.penalty(&theta[entries.clone()], &mut gradient[entries.clone()]);
            }
        }
        sum
    }

    pub(super) fn sizes(&self, theta: &[f64]) -> Sizes<'_> {
        let (criterion, intensity) = (self.spec.criterion, self.spec.mean_intensity(theta));
        let only_ratios = criterion == Criterion::Squares && self.spec.sees_only_ratios();
        Sizes {
            centred: &self.centred,
            criterion,
            only_ratios,
            intensity,
            has_components: !self.spec.blocks.components.is_empty(),
            relative_degree: self.spec.blocks.ar.p - self.spec.blocks.ma.q,
        }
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

fn restricted_columns(spec: &ModelSpec, sample: &Sample<'_>, season: &Season, mean: f64) -> Vec<Vec<f64>> {
    let mut columns = vec![sample.values.iter().map(|value| value - mean).collect::<Vec<_>>()];
    columns.extend(season.basis(sample.values.len()));
    let integrated: Vec<bool> = spec.entries.iter().map(|entry| entry.is_integrated).collect();
    let regressors =
        sample.regressors.iter().zip(spec.read(&integrated).coefficients).zip(spec.held().coefficients);
    for (((_, column), &is_integrated), held) in regressors {
        sslcarma_linalg::dense::add_scaled(&mut columns[0], -held.unwrap_or(0.0), column);
        let where_seen =
            column.iter().zip(sample.values.iter()).map(|(x, value)| if value.is_nan() { 0.0 } else { *x });
        columns.extend(is_integrated.then(|| where_seen.collect()));
    }
    columns
}
