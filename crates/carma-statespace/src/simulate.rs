//! Paths of a model.

use rand::{Rng, RngExt, SeedableRng};
use rand_distr::{Gamma, StandardNormal};
use rand_pcg::Pcg64;
use semilevy_process::{CompoundPoisson, DriverKind, JumpLaw};
use sslcarma_linalg::dense::root;
use sslcarma_linalg::{Matrix, Vector, dot, with_size};

use crate::error::{Error, check_size};
use crate::shocks::Shocks;
use crate::{Model, NoiseLaw, StatePair};

/// How far the moments of a caller's jump law may lie from the model's, as a share of √β.
const SAME_MOMENTS: f64 = 1e-9;

/// The most values that [`Model::simulate`] holds in memory: 4 GB.
const MAX_STORED: f64 = 5e8;

/// The most values, and the most expected jumps, in one path. More would run for many minutes.
const MAX_STREAMED: f64 = 1e10;

/// The values Y(h), Y(2h), ... of one path, drawn a period at a time.
///
/// Each jump enters the state as J exp(A × age) e, so there is no discretisation error. The path is in the
/// periodic stationary regime from its first value: the jumps before time 0 are drawn back to where their
/// effect is below rounding. If that would take more than a million jumps, the older ones, each of them a tiny
/// part of the state, are replaced by a Gaussian term with their exact mean and covariance.
///
/// With a Brownian driver, the first state and each step's shock are drawn from their exact Gaussian laws.
///
/// A gamma, inverse Gaussian or NIG driver has too many jumps to draw. Each step is cut into cells, and a cell's exact
/// increment enters with the cell's mean response. So the mean is exact, and the next three cumulants of a value are within
/// 0.5%. The path starts from a Gaussian state with the exact moments, and first runs until that is forgotten, or for a
/// million cells.
pub struct Simulation<'a> {
    next_period: DrawPeriod<'a>,
    values_left: usize,
    period: Vec<f64>,
    position: usize,
}

type DrawPeriod<'a> = Box<dyn FnMut(&mut [f64]) + Send + 'a>;

impl Model {
    /// Simulates whole `periods`. The same seed gives the same path, and a longer path extends a shorter one.
    ///
    /// # Errors
    /// Past 5e8 values or 1e10 expected jumps. [`Model::simulation`] streams longer paths.
    pub fn simulate(&self, periods: usize, seed: u64) -> Result<Vec<f64>, Error> {
        check_size("values in memory", self.values_in(periods) as f64, MAX_STORED)?;
        Ok(self.simulation(periods, seed)?.collect())
    }

    /// The values of [`Model::simulate`] as a stream, in constant memory.
    ///
    /// # Errors
    /// Past 1e10 values or expected jumps.
    pub fn simulation(&self, periods: usize, seed: u64) -> Result<Simulation<'_>, Error> {
        self.simulation_with(periods, Pcg64::seed_from_u64(seed))
    }

    /// [`Model::simulation`] with your own generator.
    pub fn simulation_with<'a>(
        &'a self,
        periods: usize,
        rng: impl Rng + Send + 'a,
    ) -> Result<Simulation<'a>, Error> {
        self.simulation_of(self.matched_driver().clone(), periods, rng)
    }

    /// [`Model::simulation_with`] with jumps from your own `law`.
    ///
    /// The model's law must have the same two moments, which [`Jumps::matching`](semilevy_process::Jumps::matching) gives.
    /// The model's moments, Kalman filter and quasi-likelihood are then exact for your law too.
    ///
    /// ```
    /// use carma_statespace::semilevy_process::rand::{Rng, RngExt, SeedableRng};
    /// use carma_statespace::semilevy_process::{CompoundPoisson, JumpLaw, Jumps, Partition, PeriodicPoisson};
    /// use carma_statespace::{Carma, Model};
    ///
    /// struct Uniform;
    ///
    /// impl JumpLaw for Uniform {
    ///     fn mean(&self) -> f64 { 0.5 }
    ///     fn second_moment(&self) -> f64 { 1.0 / 3.0 }
    ///     fn is_non_negative(&self) -> bool { true }
    ///     fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 { rng.random() }
    /// }
    ///
    /// let arrivals = PeriodicPoisson::new(Partition::new(&[1.0])?, &[2.0])?;
    /// let model = Model::new(Carma::new(&[0.5], &[])?, CompoundPoisson::new(arrivals, Jumps::matching(&Uniform)?), 1.0)?;
    /// let path = model.simulation_with_law(Uniform, 10_000, rand_pcg::Pcg64::seed_from_u64(1))?;
    /// assert!((path.sum::<f64>() / 1e4 - model.periodic_mean()[0]).abs() < 0.1);
    /// # Ok::<(), carma_statespace::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Model::simulation`], or if the moments differ, or the driver is not compound Poisson.
    pub fn simulation_with_law<'a>(
        &'a self,
        law: impl JumpLaw + Send + 'a,
        periods: usize,
        rng: impl Rng + Send + 'a,
    ) -> Result<Simulation<'a>, Error> {
        let (own, size) = (self.matched_driver().law(), law.second_moment().sqrt());
        let gaps = [own.mean() - law.mean(), own.second_moment().sqrt() - size];
        if self.driver_kind() != DriverKind::Poisson
            || !gaps.iter().all(|gap| gap.abs() <= SAME_MOMENTS * size)
        {
            return Err(Error::Conflict(
                "the model needs a compound Poisson driver whose jumps have this law's two moments; see Jumps::matching",
            ));
        }
        self.simulation_of(CompoundPoisson::new(self.matched_driver().arrivals().clone(), law), periods, rng)
    }

    fn simulation_of<'a>(
        &'a self,
        driver: CompoundPoisson<impl JumpLaw + Send + 'a>,
        periods: usize,
        rng: impl Rng + Send + 'a,
    ) -> Result<Simulation<'a>, Error> {
        check_size("values", self.values_in(periods) as f64, MAX_STREAMED)?;
        if self.driver_kind() == DriverKind::Poisson {
            let jumps = periods as f64 * self.stated_driver().arrivals().total_rate();
            check_size(
                "expected jumps",
                jumps.max(self.matched_driver().arrivals().total_rate()),
                MAX_STREAMED,
            )?;
        }
        let next_period = with_size!(self.sampled().order(), P => periods_of::<P>(self, driver, rng))?;
        Ok(Simulation {
            next_period,
            values_left: self.values_in(periods),
            period: vec![0.0; self.slots()],
            position: self.slots(),
        })
    }
}

impl Iterator for Simulation<'_> {
    type Item = f64;

    #[inline]
    fn next(&mut self) -> Option<f64> {
        self.values_left = self.values_left.checked_sub(1)?;
        if self.position == self.period.len() {
            (self.next_period)(&mut self.period);
            self.position = 0;
        }
        self.position += 1;
        Some(self.period[self.position - 1])
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.values_left, Some(self.values_left))
    }
}

impl ExactSizeIterator for Simulation<'_> {}

/// Returns a function that fills in one period after another.
fn periods_of<'a, const P: usize>(
    model: &'a Model,
    driver: CompoundPoisson<impl JumpLaw + Send + 'a>,
    mut rng: impl Rng + Send + 'a,
) -> Result<DrawPeriod<'a>, Error> {
    let sampled = model.sampled();
    let transition = Matrix::<P>::load(sampled.transition(0), sampled.order());
    let (loading, noise) = (Vector::<P>::padded(&sampled.loading()), model.noise_variance().sqrt());
    let relative_noise = (model.noise_law() == NoiseLaw::Gamma && noise > 0.0)
        .then(|| {
            Gamma::new(model.noise_variance().recip(), model.noise_variance()).map_err(|_| Error::Overflow)
        })
        .transpose()?;

    // The state holds the jumps alone. The drift and any stated mean only shift each slot's level.
    let drift_level = model.matched_driver().drift() * model.carma().gain();
    let shifts = model.periodic_mean().iter().zip(sampled.means());
    let levels: Vec<f64> = shifts.map(|(stated, implied)| stated - implied + drift_level).collect();
    let source = Shocks::<P, _>::new(model, driver)?;
    let mut state = source.first_state(model, &mut rng)?;
    let mut shocks = vec![Vector::<P>::ZERO; model.slots()];
    let (mut components, mut steps) = (ComponentPaths::new(model, &mut rng), 0.0);

    Ok(Box::new(move |values| {
        source.add_period(&mut shocks, &mut rng);
        // X_n = F X_(n-1) + U_n, Y_n = b'X_n
        for ((value, shock), level) in values.iter_mut().zip(&mut shocks).zip(&levels) {
            state = transition * state + std::mem::replace(shock, Vector::ZERO);
            *value = level + dot(&loading, &state) + components.next(&mut rng);
            if let Some(factor) = relative_noise {
                *value *= rng.sample(factor);
            } else if noise > 0.0 {
                *value += noise * rng.sample::<f64, _>(StandardNormal);
            }
        }
        if !model.is_plain() {
            for value in values {
                steps += 1.0;
                *value = if model.is_zero_at(steps * model.step()) {
                    0.0
                } else {
                    model.transform().invert(*value)
                };
            }
        }
    }))
}

/// For each pair of the components' states: the states, their transition, and a root of their shock's covariance.
struct ComponentPaths(Vec<(Vector<2>, Matrix<2>, Vec<f64>)>);

impl ComponentPaths {
    fn new(model: &Model, rng: &mut impl Rng) -> Self {
        let pairs = model.components().iter().flat_map(|component| component.pairs(model.step()));
        let start = |pair: StatePair| {
            let state = [(); 2].map(|()| pair.variance.sqrt() * rng.sample::<f64, _>(StandardNormal));
            (Vector::padded(&state), Matrix::load(&pair.transition, 2), root(&pair.shock_covariance()))
        };
        Self(pairs.map(start).collect())
    }

    /// The sum of the components, one step on.
    #[inline]
    fn next(&mut self, rng: &mut impl Rng) -> f64 {
        let mut sum = 0.0;
        for (state, transition, root) in &mut self.0 {
            *state = *transition * *state;
            root.chunks_exact(2)
                .for_each(|column| *state += Vector::padded(column) * rng.sample::<f64, _>(StandardNormal));
            sum += state[0];
        }
        sum
    }
}
