//! The models that a fit chooses among, laid over a series.

use std::borrow::Cow;

use carma_statespace::{Harmonics, Model, NoiseLaw, Sampled, Schedule};
use semilevy_process::{CompoundPoisson, PeriodicPoisson};

use super::form::{Form, Mean};
use super::level::Level;
use crate::error::{Error, check_size, require};
use crate::sample::{Centred, Sample, Season, count_present};

/// The most values in one fit.
const MAX_VALUES: usize = 20_000_000;

/// The fewest values for each parameter. Slot means and pieces also need two periods.
const VALUES_PER_PARAMETER: usize = 6;

/// Harmonics need values over this share of a period. Over less, they are nearly collinear.
const LEAST_COVER: f64 = 0.75;

/// The share of the variance that measurement noise typically has.
const TYPICAL_NOISE: f64 = 0.1;

/// An oscillation is sharp if it keeps its phase, within the series, for more than 1/this radians.
const SHARP: f64 = 0.02;

/// With this many values to a slot, estimating its mean adds under 2% to a forecast's standard deviation.
const AMPLE: usize = 50;

/// A search moves a vector θ. It holds the natural parameters of the `form`, except that it may hold a `level`.
pub(crate) struct Family<'a> {
    pub form: Form,
    pub sample: &'a Sample<'a>,
    /// The times of the schedule, unless it is one period of a grid.
    pub times: Option<Cow<'a, [f64]>>,
    pub schedule: Schedule,
    pub centred: Centred,
    pub level: Option<Level>,
    /// The number of values in each slot, if some have few.
    mean_counts: Option<Vec<usize>>,
}

impl<'a> Family<'a> {
    pub fn new(form: Form, sample: &'a Sample<'a>) -> Result<Self, Error> {
        check_size("values in one fit", sample.values.len(), MAX_VALUES)?;
        let present = count_present(&sample.values)?;
        let grid = form.grid()?;
        let slots = grid.slots();
        let in_periods = if form.cycle.is_some() { 0 } else { 2 * slots };
        let needed = in_periods.max(VALUES_PER_PARAMETER * form.free_count().max(1));
        if present < needed {
            return Err(Error::TooShort { present, needed });
        }

        let times = sample.own_times(form.step);
        let schedule = times.as_ref().map_or(Ok(grid.clone()), |times| {
            Schedule::at_times(form.fine_partition(), times)?.with_sampling(form.sampling, form.step)
        })?;
        let ends = schedule.intervals().map(|(_, end)| end);
        let period = form.partition.period();
        let season = match form.cycle {
            Some(_) => {
                Season::Waves { count: form.layout.harmonics, turns: ends.map(|end| end / period).collect() }
            }
            None => Season::Slots { count: slots, of: ends.map(|end| grid.slot_at(end)).collect() },
        };
        let centred = Centred::new(sample, form.step, &season)?;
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
                sample
                    .values
                    .iter()
                    .zip(of.iter().cycle())
                    .for_each(|(x, &slot)| counts[slot] += usize::from(!x.is_nan()));
            }
            Season::Slots { .. } => {}
        }
        let level = Level::new(&form, &centred);
        Ok(Self { form, sample, times, schedule, centred, level, mean_counts })
    }

    /// The natural parameters that a search vector stands for.
    pub fn natural(&self, theta: &[f64]) -> Vec<f64> {
        let mut natural = theta.to_vec();
        self.level.inspect(|level| level.release(&self.form, &mut natural));
        natural
    }

    /// The process at these natural parameters, seen at the times of the series.
    pub fn sampled(&self, natural: &[f64]) -> Result<Sampled, Error> {
        let (mean_rates, variance_rates) = self.form.driver_moments(natural);
        Ok(Sampled::new(&self.form.carma(natural)?, &self.schedule, &mean_rates, &variance_rates)?)
    }

    /// The values less the terms of the centred regressors.
    pub fn residuals(&self, natural: &[f64]) -> Cow<'_, [f64]> {
        let mut residuals = Cow::Borrowed(&*self.sample.values);
        for (column, coefficient) in
            self.centred.regressors.iter().zip(&natural[self.form.layout.coefficients()])
        {
            sslcarma_linalg::dense::add_scaled(residuals.to_mut(), -coefficient, &column.deviations);
        }
        residuals
    }

    /// The model at these natural parameters.
    pub fn model(&self, natural: &[f64]) -> Result<Model, Error> {
        let Form { layout, partition, step, driver: kind, sampling, noise_law, .. } = &self.form;
        let carma = self.form.carma(natural)?;
        let arrivals = PeriodicPoisson::new(partition.clone(), &natural[layout.rates()])?;
        let driver =
            CompoundPoisson::new(arrivals, self.form.law_at(natural).scaled(natural[layout.scale()])?);
        let driver = driver.with_drift(natural[layout.drift()])?;
        let coefficients = &natural[layout.coefficients()];
        let mean = self.centred.seasonal_mean(coefficients);
        let mut model = match (&self.form.cycle, self.form.mean, &self.mean_counts) {
            (Some(_), ..) => {
                Model::harmonic(carma, driver, *step, Harmonics::new(&mean, &natural[layout.waves()]))?
            }
            (None, Mean::Model, _) => Model::new(carma, driver, *step)?,
            (None, _, None) => Model::new(carma, driver, *step)?.with_periodic_mean(&mean)?,
            (None, _, Some(counts)) => {
                Model::new(carma, driver, *step)?.with_periodic_mean(&mean)?.with_mean_counts(counts)?
            }
        };
        for ((name, _), &coefficient) in self.sample.regressors.iter().zip(coefficients) {
            model = model.with_regressor(name, coefficient)?;
        }
        let model = model.with_noise_variance(natural[layout.noise()])?.with_noise_law(*noise_law);
        Ok(model.with_sampling(*sampling)?.with_driver_kind(*kind)?)
    }

    /// The usual size of each entry of a search vector, judged from θ.
    pub fn typical(&self, theta: &[f64]) -> Vec<f64> {
        let Form { layout, partition, .. } = &self.form;
        let intensity = self.form.mean_intensity(theta);
        let mut typical = theta.to_vec();
        layout
            .rates()
            .zip(partition.lengths())
            .for_each(|(index, length)| typical[index] = intensity * length);
        typical[layout.drift()] = intensity * theta[layout.scale()];
        typical[layout.noise()] = self.typical_noise();
        typical[layout.waves()].fill(1.0);
        layout
            .coefficients()
            .zip(&self.centred.regressors)
            .for_each(|(index, column)| typical[index] = column.typical);
        self.level.inspect(|level| typical[level.index] = self.centred.spread);
        typical
    }

    /// Whether an entry of a search vector can have either sign.
    pub fn is_signed(&self, index: usize) -> bool {
        let layout = self.form.layout;
        index == layout.drift()
            || index > layout.noise()
            || self.level.is_some_and(|level| level.index == index)
    }

    /// Whether θ oscillates faster than π over the typical gap, as only irregular times can show.
    pub fn is_past_nyquist(&self, theta: &[f64]) -> bool {
        let nyquist = std::f64::consts::PI / self.centred.gap;
        let is_fast = |carma: carma_statespace::Carma| carma.roots().iter().any(|root| root.im > nyquist);
        self.centred.highest_frequency > nyquist && self.form.carma(theta).is_ok_and(is_fast)
    }

    /// For each pair of complex roots, from slow to fast: the width of its peak over its frequency, if it is sharp.
    pub fn sharp_peaks(&self, theta: &[f64]) -> Vec<Option<f64>> {
        let roots = self.form.carma(theta).map(|carma| carma.roots()).unwrap_or_default();
        let widths = roots
            .iter()
            .filter(|root| root.im > 0.0)
            .map(|root| root.re.abs().max(self.centred.span.recip()) / root.im);
        widths.map(|width| (width < SHARP).then_some(width)).collect()
    }

    pub fn typical_noise(&self) -> f64 {
        TYPICAL_NOISE * if self.form.noise_law == NoiseLaw::Gamma { 1.0 } else { self.centred.spread.powi(2) }
    }
}
