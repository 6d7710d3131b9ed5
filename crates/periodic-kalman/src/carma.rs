//! Systems from the models of `carma-statespace`.

use carma_statespace::semilevy_process::JumpLaw;
use carma_statespace::{Component, Model, NoiseLaw, Sampled, StatePair, SystemGradient};

use crate::error::check_size;
use crate::system::{check_covariance, check_numbers};
use crate::{Error, Gradient, Slot, System};

/// The most entries in the dense transitions of components at irregular times: 800 MB.
const MAX_ENTRIES: usize = 100_000_000;

impl System {
    /// The system of a model at its own step, in the periodic stationary regime. Its state is X_n - E X_n, and then
    /// two states for each harmonic of any components.
    ///
    /// It describes the values after the model's transform, less the terms of its regressors. A
    /// [`FilterRequest`](crate::FilterRequest) does all that for you, and is far quicker with seasons.
    pub fn from_model(model: &Model) -> Self {
        Self::of_process(model).with_components(model.components(), |_| model.step())
    }

    /// [`System::from_model`] without the components.
    pub(crate) fn of_process(model: &Model) -> Self {
        Self::from_parts(model.sampled(), model.periodic_mean(), model.noise_variance(), model.noise_law())
    }

    /// The system of a model at irregular `times`. To forecast, add later times with missing values.
    ///
    /// If the model has a stated periodic mean, each time takes [`Model::stated_mean_at`]. A time may repeat if
    /// there is measurement noise.
    ///
    /// # Errors
    /// If the times are not finite, decrease, or are too many.
    pub fn from_model_at(model: &Model, times: &[f64]) -> Result<Self, Error> {
        let states = 2 * model.components().iter().flat_map(Component::harmonics).count();
        check_size(
            "matrix entries of the components",
            times.len().saturating_mul(states * states),
            MAX_ENTRIES,
        )?;
        let system = Self::of_process_at(model, times)?;
        Ok(system.with_components(model.components(), |n| times[n] - times[n.saturating_sub(1)]))
    }

    /// [`System::from_model_at`] without the components.
    pub(crate) fn of_process_at(model: &Model, times: &[f64]) -> Result<Self, Error> {
        let sampled = model.sampled_at(times)?;
        let mean = |(&time, &implied): (&f64, &f64)| model.stated_mean_at(time).unwrap_or(implied);
        let means: Vec<f64> = times.iter().zip(sampled.means()).map(mean).collect();
        let mut system = Self::from_parts(&sampled, &means, model.noise_variance(), model.noise_law());
        system.repeats = false;
        Ok(system)
    }

    /// The system of a sampled process, with a mean for each slot and measurement noise.
    ///
    /// # Errors
    /// Unless there is a finite mean for each slot, and the noise variance is finite and non-negative.
    pub fn from_sampled(sampled: &Sampled, means: &[f64], noise_variance: f64) -> Result<Self, Error> {
        Self::from_sampled_with(sampled, means, noise_variance, NoiseLaw::Normal)
    }

    /// [`System::from_sampled`] with any noise `law`. Relative noise counts by its variance in each slot.
    ///
    /// # Errors
    /// As [`System::from_sampled`].
    pub fn from_sampled_with(
        sampled: &Sampled,
        means: &[f64],
        noise_variance: f64,
        law: NoiseLaw,
    ) -> Result<Self, Error> {
        check_numbers("the means", means, sampled.schedule().slots())?;
        check_covariance("the noise variance", &[noise_variance], 1)?;
        Ok(Self::from_parts(sampled, means, noise_variance, law))
    }

    /// The system with the `components` joined to its state, for the time `gap` that each slot takes.
    fn with_components(self, components: &[Component], gap: impl Fn(usize) -> f64) -> Self {
        let pairs =
            |n: usize| components.iter().flat_map(|component| component.pairs(gap(n))).collect::<Vec<_>>();
        let (p, d) = (self.dimension, self.dimension + 2 * pairs(0).len());
        if d == p {
            return self;
        }
        let diagonal = |own: &[f64], n: usize, block: fn(&StatePair) -> [f64; 4]| {
            let mut matrix = vec![0.0; d * d];
            (0..p * p).for_each(|k| matrix[k / p * d + k % p] = own[k]);
            for (first, pair) in (p..).step_by(2).zip(pairs(n)) {
                (0..4).for_each(|k| matrix[(first + k / 2) * d + first + k % 2] = block(&pair)[k]);
            }
            matrix
        };
        let parts = |n: usize| {
            let slot = self.slot(n);
            let loading =
                slot.loading.iter().copied().chain([1.0, 0.0].into_iter().cycle()).take(d).collect();
            let shock_covariance = diagonal(slot.shock_covariance, n, StatePair::shock_covariance);
            [diagonal(slot.transition, n, |pair| pair.transition), shock_covariance, loading]
        };
        let parts: Vec<[Vec<f64>; 3]> = (0..self.slots()).map(parts).collect();
        let slots = parts.iter().enumerate().map(|(n, [transition, shock_covariance, loading])| Slot {
            transition,
            shock_covariance,
            loading,
            ..self.slot(n)
        });
        let start = diagonal(&self.initial_covariance, 0, |pair| [pair.variance, 0.0, 0.0, pair.variance]);
        let mut system = Self::assemble(slots, vec![0.0; d], &start);
        system.repeats = self.repeats;
        system
    }

    fn from_parts(sampled: &Sampled, means: &[f64], noise_variance: f64, law: NoiseLaw) -> Self {
        let loading = sampled.loading();
        let slots = means.iter().enumerate().map(|(n, &mean)| Slot {
            transition: sampled.transition(n),
            shock_covariance: sampled.shock_covariance(n),
            loading: &loading,
            mean,
            noise_variance: match law {
                NoiseLaw::Normal => noise_variance,
                _ => law.error_variance(noise_variance, mean, sampled.variance(n)),
            },
        });
        let mut system = Self::assemble(slots, vec![0.0; loading.len()], sampled.initial_covariance());
        system.repeats = sampled.schedule().is_periodic();
        system
    }
}

impl<'a> From<&'a Gradient> for SystemGradient<'a> {
    fn from(gradient: &'a Gradient) -> Self {
        Self {
            transitions: &gradient.transitions,
            shock_covariances: &gradient.shock_covariances,
            loadings: &gradient.loadings,
            means: &gradient.means,
            initial_covariance: &gradient.initial_covariance,
        }
    }
}

/// The result of [`driver_increments`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Increments {
    /// The estimate of S(nh) - S((n-1)h) for each value.
    pub estimates: Vec<f64>,
    /// The variance of its error.
    pub variances: Vec<f64>,
}

/// The best linear estimate, from all the `values`, of what the driver added during each step.
///
/// The increment joins the state as one more component, and the smoother does the rest. The error shrinks with
/// the step. Being linear, an estimate can be negative even when no jump is.
///
/// # Errors
/// As [`System::smooth`], or if the model has components.
pub fn driver_increments(model: &Model, values: &[f64]) -> Result<Increments, Error> {
    crate::require!(model.components().is_empty(), "increments need a model without components");
    let (sampled, driver, p) = (model.sampled(), model.matched_driver(), model.sampled().loading().len());
    // Cov(U_n, ΔS_n) = Σ_j (βλ_j/|B_j|) ∫ exp(Au) e du, which is E U_n with variance rates for mean rates.
    let rates: Vec<f64> =
        driver.arrivals().intensities().map(|rate| rate * driver.law().second_moment()).collect();
    let crossed = Sampled::new(model.carma(), sampled.schedule(), &rates, &rates)?;
    let bordered = |matrix: &[f64], edge: &[f64], corner: f64| -> Vec<f64> {
        let rows = matrix.chunks(p).zip(edge).flat_map(|(row, &last)| row.iter().copied().chain([last]));
        rows.chain(edge.iter().copied()).chain([corner]).collect()
    };

    let (zeros, intervals) = (vec![0.0; p], sampled.schedule().intervals().collect::<Vec<_>>());
    let transition = bordered(sampled.transition(0), &zeros, 0.0);
    let loading = [sampled.loading(), vec![0.0]].concat();
    let shock = |(n, &(from, to)): (usize, &(f64, f64))| {
        bordered(
            sampled.shock_covariance(n),
            crossed.shock_mean(n),
            driver.variance(to) - driver.variance(from),
        )
    };
    let shocks: Vec<Vec<f64>> = intervals.iter().enumerate().map(shock).collect();
    let slots =
        shocks.iter().zip(model.periodic_mean()).enumerate().map(|(n, (shock_covariance, &mean))| Slot {
            transition: &transition,
            shock_covariance,
            loading: &loading,
            mean,
            noise_variance: model.error_variance(n),
        });
    let start = bordered(sampled.initial_covariance(), &zeros, 0.0);
    let smoothed = System::assemble(slots, vec![0.0; p + 1], &start).smooth(values)?;

    let expected = intervals.iter().map(|&(from, to)| driver.mean(to) - driver.mean(from)).cycle();
    Ok(Increments {
        estimates: smoothed.states.chunks(p + 1).zip(expected).map(|(state, mean)| mean + state[p]).collect(),
        variances: smoothed.state_variances.chunks(p + 1).map(|variances| variances[p]).collect(),
    })
}
