//! Exact simulation from the jump times.

use faer::{Mat, Side};
use rand::{Rng, RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_pcg::Pcg64;
use semilevy_process::DriverKind;
use sslcarma_linalg::dense::root;
use sslcarma_linalg::{Matrix, Vector, dot, with_size};

use crate::Model;
use crate::error::{Error, check_size};
use crate::flow::Dynamics;
use crate::response::{MAX_REACH, Response, lifetime};

/// The most values that [`Model::simulate`] holds in memory: 4 GB.
const MAX_STORED: f64 = 5e8;

/// The most values, and the most expected jumps, in one path. More would run for many minutes.
const MAX_STREAMED: f64 = 1e10;

/// The most jumps of the past that are drawn one by one, so that a path starts within a fraction of a second.
const MAX_PAST_JUMPS: f64 = 1e6;

/// The most periods of the past, a tenth of what a partition can resolve.
const MAX_PAST_PERIODS: f64 = 1e11;

/// Jumps are drawn this many at a time, so that the processor can work on several responses at once.
const BATCH: usize = 64;

/// The values Y(h), Y(2h), ... of one path, drawn a period at a time.
///
/// Each jump enters the state as J exp(A × age) e, so there is no discretisation error. The path is in the
/// periodic stationary regime from its first value: the jumps before time 0 are drawn back to where their
/// effect is below rounding. If that would take more than a million jumps, the older ones, each of them a tiny
/// part of the state, are replaced by a Gaussian term with their exact mean and covariance.
///
/// With a Brownian driver, the first state and each step's shock are drawn from their exact Gaussian laws.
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
        check_size("values", self.values_in(periods) as f64, MAX_STREAMED)?;
        if self.driver_kind() == DriverKind::Poisson {
            let jumps = periods as f64 * self.stated_driver().arrivals().total_rate();
            check_size("expected jumps", jumps.max(self.driver().arrivals().total_rate()), MAX_STREAMED)?;
        }
        let next_period = with_size!(self.sampled().order(), P => periods_of::<P>(self, rng))?;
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
    mut rng: impl Rng + Send + 'a,
) -> Result<DrawPeriod<'a>, Error> {
    let dynamics = Dynamics::<P>::new(model.carma());
    let (step, slots, period) = (model.step(), model.slots(), model.partition().period());
    let (transition, response) = (dynamics.flow(step).transition, Response::new(&dynamics, step));
    let (loading, noise) = (Vector::<P>::padded(&model.carma().loading()), model.noise_variance().sqrt());

    // The state holds the jumps alone. The drift and any stated mean only shift each slot's level.
    let drift_level = model.driver().drift() * model.carma().gain();
    let shifts = model.periodic_mean().iter().zip(model.sampled().means());
    let levels: Vec<f64> = shifts.map(|(stated, implied)| stated - implied + drift_level).collect();
    let is_brownian = model.driver_kind() == DriverKind::Brownian;
    let mut state = if is_brownian {
        gaussian_state(model, &mut rng)?
    } else {
        stationary_state(model, &dynamics, &mut rng)?
    };
    let shock_root = |slot: usize| root(model.sampled().shock_covariance(slot));
    let shock_roots: Vec<Vec<f64>> =
        if is_brownian { (0..slots).map(shock_root).collect() } else { Vec::new() };
    let order = dynamics.order;
    let (mut shocks, mut batch) = (vec![Vector::<P>::ZERO; slots], Vec::with_capacity(BATCH));

    Ok(Box::new(move |values| {
        // U_n = Σ J exp(A(nh - t)) e over the jumps in slot n
        let slots_per_time = slots as f64 / period;
        let mut jumps = (!is_brownian)
            .then(|| model.driver().jumps(0.0, period, &mut rng).expect("one period is within the limits"));
        while let Some(stream) = &mut jumps {
            batch.extend(stream.by_ref().take(BATCH).map(|jump| {
                let position = jump.time * slots_per_time;
                let slot = (position as u32).min(slots as u32 - 1);
                (slot as usize, (f64::from(slot + 1) - position).max(0.0) * step, jump.size)
            }));
            jumps.take_if(|_| batch.len() < BATCH);
            batch.drain(..).for_each(|(slot, age, size)| shocks[slot] += response.at(age) * size);
        }
        drop(jumps);
        // U_n = Σ l_k Z_k, where Σ l_k l_k' = Q_n
        for (shock, root) in shocks.iter_mut().zip(&shock_roots) {
            root.chunks_exact(order)
                .for_each(|column| *shock += Vector::padded(column) * rng.sample::<f64, _>(StandardNormal));
        }
        // X_n = F X_(n-1) + U_n, Y_n = b'X_n
        for ((value, shock), level) in values.iter_mut().zip(&mut shocks).zip(&levels) {
            state = transition * state + std::mem::replace(shock, Vector::ZERO);
            *value = level + dot(&loading, &state);
            if noise > 0.0 {
                *value += noise * rng.sample::<f64, _>(StandardNormal);
            }
        }
    }))
}

/// Draws what the jumps before time 0 leave in the state.
fn stationary_state<const P: usize>(
    model: &Model,
    dynamics: &Dynamics<P>,
    rng: &mut impl Rng,
) -> Result<Vector<P>, Error> {
    let (driver, period) = (model.driver(), model.partition().period());
    let needed = lifetime(model.carma().roots()[0].re, dynamics.order);
    let affordable = (MAX_PAST_JUMPS / driver.arrivals().total_rate())
        .min(MAX_PAST_PERIODS)
        .min(MAX_REACH / dynamics.speed / period)
        .ceil()
        * period;
    let horizon = needed.min(affordable);
    let response = Response::new(dynamics, horizon);
    let jumps = driver.jumps(-horizon, 0.0, rng)?;
    let recent = jumps.fold(Vector::ZERO, |state, jump| state + response.at(-jump.time) * jump.size);
    if needed <= affordable {
        return Ok(recent);
    }
    Ok(recent + dynamics.flow(horizon).transition * gaussian_state(model, rng)?)
}

/// Draws a Gaussian state with the mean and covariance that the jumps give at the start of a period.
fn gaussian_state<const P: usize>(model: &Model, rng: &mut impl Rng) -> Result<Vector<P>, Error> {
    let (sampled, p) = (model.sampled(), model.sampled().order());
    let covariance = Matrix::<P>::load(sampled.initial_covariance(), p).0;
    let scales: Vec<f64> = (0..p).map(|i| covariance[i][i].max(f64::MIN_POSITIVE).sqrt()).collect();
    let correlation = Mat::from_fn(p, p, |i, j| covariance[i][j] / scales[i] / scales[j]);
    let eigen = correlation.self_adjoint_eigen(Side::Lower).map_err(|_| Error::Overflow)?;

    let mut state = Vector::padded(&sampled.state_means[..p]);
    state.0[0][0] -= model.driver().drift() / model.carma().ar()[p - 1];
    for k in 0..p {
        let draw = eigen.S()[k].max(0.0).sqrt() * rng.sample::<f64, _>(StandardNormal);
        for (i, scale) in scales.iter().enumerate() {
            state.0[i][0] += scale * eigen.U()[(i, k)] * draw;
        }
    }
    Ok(state)
}
