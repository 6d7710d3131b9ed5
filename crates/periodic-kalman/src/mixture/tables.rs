//! All that the filter needs of a model and a series, in one list, so that differences give its derivatives.

use carma_statespace::semilevy_process::{DriverKind, JumpLaw};
use carma_statespace::{Model, NoiseLaw, Sampled, Schedule};
use sslcarma_linalg::dual::Dual;

use crate::error::{Error, check_size};
use crate::require;
use crate::sample::{Sample, regression_terms};

/// The most numbers in the list. With their derivatives they take 1.4 GB.
const MAX_ENTRIES: usize = 20_000_000;

/// The noise variance, the jumps' shape, b, the first covariance, each `Slot`, and the means of the values.
#[derive(Clone)]
pub struct Tables<T> {
    pub(super) noise_law: NoiseLaw,
    pub(super) order: usize,
    pub(super) slots: usize,
    entries: Vec<T>,
}

/// One step of the state. Jumps are measured in √β.
pub(super) struct Slot<'a, T> {
    /// The expected number m of jumps.
    pub count: T,
    pub transition: &'a [T],
    /// The mean ḡ and covariance G, over its age, of a unit jump's effect on the state.
    pub response: &'a [T],
    pub spread: &'a [T],
}

/// Refuses a driver, or values, that the filter cannot take.
pub fn check_model(driver: DriverKind, noise: NoiseLaw, sample: &Sample<'_>) -> Result<(), Error> {
    require!(
        driver != DriverKind::Brownian,
        "a Brownian driver has no jumps, so the method qml is already its full likelihood"
    );
    require!(
        driver == DriverKind::Poisson,
        "the full likelihood needs steps without a jump, which a {driver} driver never has; use the method qml"
    );
    require!(
        noise == NoiseLaw::Normal || sample.errors.is_none(),
        "error bars are normal noise, so they cannot go with gamma noise; leave out one of the two"
    );
    sample.values.iter().enumerate().try_for_each(|(index, &value)| check_value(noise, index, value))
}

pub(super) fn check_value(noise: NoiseLaw, index: usize, value: f64) -> Result<(), Error> {
    require!(!value.is_infinite(), "value {} is infinite", index + 1);
    require!(
        noise == NoiseLaw::Normal || value.is_nan() || value > 0.0,
        "value {} is {value}, but gamma noise needs positive values; use normal noise",
        index + 1
    );
    Ok(())
}

impl Tables<f64> {
    /// The tables of a `sample` on the `schedule`.
    pub fn new(model: &Model, schedule: &Schedule, sample: &Sample<'_>) -> Result<Self, Error> {
        check_model(model.driver_kind(), model.noise_law(), sample)?;
        require!(
            model.noise_law() == NoiseLaw::Normal || model.regressors().is_empty(),
            "gamma noise cannot go with regressors; leave out one of the two"
        );
        require!(
            model.noise_variance() > 0.0
                || sample.errors.as_ref().is_some_and(|errors| !errors.contains(&0.0)),
            "the full likelihood needs measurement noise, since a step without a jump would be predicted exactly; give a \
             noise variance above 0"
        );
        let (carma, driver, loading) = (model.carma(), model.matched_driver(), model.sampled().loading());
        let (p, slots) = (loading.len(), schedule.slots());
        let size = (slots + 1) * (2 * p * p + p + 2) + sample.values.len();
        check_size("numbers in the full likelihood's tables", size, MAX_ENTRIES)?;
        let unit = driver.law().second_moment().sqrt();
        let intensities: Vec<f64> = driver.arrivals().intensities().collect();
        let rates = |factor: f64| intensities.iter().map(|intensity| factor * intensity).collect::<Vec<_>>();
        let sampled = Sampled::new(carma, schedule, &rates(unit), &rates(unit * unit))?;

        let mut entries = Vec::with_capacity(size);
        entries.extend([model.noise_variance(), driver.law().shape().unwrap_or(0.0)]);
        entries.extend(loading.iter().chain(sampled.initial_covariance()));
        let mut slot_means = Vec::with_capacity(slots);
        for (slot, (from, to)) in schedule.intervals().enumerate() {
            let count = match intensities[..] {
                [intensity] => intensity * (to - from),
                _ => model
                    .partition()
                    .overlaps(from, to)?
                    .map(|x| intensities[x.piece] * (x.end - x.start))
                    .sum(),
            };
            // E U = m ḡ and Cov U = m(G + ḡḡ')
            let share = if count > 0.0 { count.recip() } else { 0.0 };
            let response = |i: usize| sampled.shock_mean(slot)[i] * share;
            entries.push(count);
            entries.extend(sampled.transition(slot));
            entries.extend((0..p).map(response));
            entries.extend(
                (0..p * p)
                    .map(|k| sampled.shock_covariance(slot)[k] * share - response(k / p) * response(k % p)),
            );
            let implied = sampled.means()[slot] * driver.law().mean() / unit + driver.drift() * carma.gain();
            slot_means.push(model.stated_mean_at(to).unwrap_or(implied));
        }

        if sample.regressors.is_empty() {
            entries.extend(slot_means);
        } else {
            let terms = regression_terms(model, sample)?;
            entries.extend(terms.iter().zip(slot_means.iter().cycle()).map(|(term, mean)| term + mean));
        }
        Ok(Self { noise_law: model.noise_law(), order: p, slots, entries })
    }

    /// These numbers with no derivatives yet.
    pub fn constant<const N: usize>(&self) -> Tables<Dual<N>> {
        Tables {
            noise_law: self.noise_law,
            order: self.order,
            slots: self.slots,
            entries: self.entries.iter().map(|&x| x.into()).collect(),
        }
    }
}

impl<const N: usize> Tables<Dual<N>> {
    /// Sets the derivatives in one `lane`, from the tables at two points that are `width` apart.
    pub fn differentiate(&mut self, lane: usize, [below, above]: [Tables<f64>; 2], width: f64) {
        for (entry, (below, above)) in self.entries.iter_mut().zip(below.entries.iter().zip(&above.entries)) {
            entry.gradient_mut()[lane] = (above - below) / width;
        }
    }
}

impl<T: Copy> Tables<T> {
    pub(super) fn noise_variance(&self) -> T {
        self.entries[0]
    }

    pub(super) fn shape(&self) -> T {
        self.entries[1]
    }

    pub(super) fn loading(&self) -> &[T] {
        &self.entries[2..][..self.order]
    }

    pub(super) fn initial_covariance(&self) -> &[T] {
        &self.entries[2 + self.order..][..self.order.pow(2)]
    }

    /// The slot of value number `index`.
    #[inline(always)]
    pub(super) fn slot(&self, index: usize) -> Slot<'_, T> {
        let (p, start) = (self.order, self.start_of(index % self.slots));
        let (transition, rest) = self.entries[start + 1..].split_at(p * p);
        Slot { count: self.entries[start], transition, response: &rest[..p], spread: &rest[p..][..p * p] }
    }

    /// The mean of value number `index`.
    #[inline(always)]
    pub(super) fn mean(&self, index: usize) -> T {
        let means = &self.entries[self.start_of(self.slots)..];
        means[index % means.len()]
    }

    fn start_of(&self, slot: usize) -> usize {
        let p = self.order;
        1 + (slot + 1) * (1 + p + p * p) + slot * p * p
    }
}
