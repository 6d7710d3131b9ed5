//! Draws what each kind of driver adds to the state.

use std::collections::HashMap;

use faer::{Mat, Side};
use rand::{Rng, RngExt};
use rand_distr::StandardNormal;
use semilevy_process::{CompoundPoisson, DriverKind, InfiniteActivity, JumpLaw};
use sslcarma_linalg::dense::root;
use sslcarma_linalg::{Matrix, Vector};

use crate::Model;
use crate::error::{Error, check_size};
use crate::flow::Dynamics;
use crate::response::{MAX_REACH, Response, lifetime};

/// The most jumps of the past that are drawn one by one, so that a path starts within a fraction of a second.
const MAX_PAST_JUMPS: f64 = 1e6;

/// The most periods of the past, a tenth of what a partition can resolve.
const MAX_PAST_PERIODS: f64 = 1e11;

/// Jumps are drawn this many at a time, so that the processor can work on several responses at once.
const BATCH: usize = 64;

/// A live mode changes by at most this share across a cell. The relative error of a cumulant is about its square.
const FINE: f64 = 0.05;

/// The fewest cells in a step, for each power of the age in the response. A young response is a polynomial in its age.
const CELLS_PER_POWER: f64 = 12.0;

/// The most cells in one stretch. Only an oscillation that rings for 800 cycles within a step needs more.
const MAX_CELLS: f64 = 1e5;

/// The source of the shocks U_n.
pub(crate) enum Shocks<const P: usize, J> {
    /// U_n = Σ J exp(A(nh - t)) e over the jumps in slot n.
    Jumps { driver: CompoundPoisson<J>, response: Response<P>, step: f64 },
    /// U_n = Σ l_k Z_k, where Σ l_k l_k' = Q_n. Each slot has its vectors l_k.
    Gaussian(Vec<Vec<Vector<P>>>),
    /// U_n = Σ ΔS ḡ over the cells of slot n. A stretch has its slot, its intensity and the index of its cells.
    Cells { process: InfiniteActivity, stretches: Vec<(usize, f64, usize)>, cells: Vec<Vec<Cell<P>>> },
}

/// A short range of ages, and the mean ḡ of the state's response over it.
pub(crate) struct Cell<const P: usize> {
    width: f64,
    response: Vector<P>,
}

impl<const P: usize, J: JumpLaw> Shocks<P, J> {
    pub fn new(model: &Model, driver: CompoundPoisson<J>) -> Result<Self, Error> {
        let (sampled, step) = (model.sampled(), model.step());
        let layout = &*sampled.schedule().0;
        let dynamics = Dynamics::<P>::averaging(model.carma(), layout.window);
        match model.driver_kind() {
            DriverKind::Poisson => Ok(Self::Jumps { driver, response: Response::new(&dynamics, step), step }),
            DriverKind::Brownian => {
                let columns = |slot: usize| {
                    root(sampled.shock_covariance(slot))
                        .chunks_exact(dynamics.order)
                        .map(Vector::padded)
                        .collect()
                };
                Ok(Self::Gaussian((0..model.slots()).map(columns).collect()))
            }
            kind => {
                let intensities: Vec<f64> = driver.arrivals().intensities().collect();
                let (mut stretches, mut cells, mut known) = (Vec::new(), Vec::new(), HashMap::new());
                for (n, slot) in layout.slots.iter().enumerate() {
                    for stretch in &layout.stretches[slot.stretches.clone()] {
                        let index = *known.entry((stretch.age, stretch.duration)).or_insert(cells.len());
                        if index == cells.len() {
                            let from = stretch.age.map_or(0.0, |age| layout.durations[age]);
                            cells.push(cut(
                                model,
                                &dynamics,
                                from,
                                from + layout.durations[stretch.duration],
                            )?);
                        }
                        stretches.push((n, intensities[stretch.piece], index));
                    }
                }
                Ok(Self::Cells { process: InfiniteActivity::new(kind, driver.law())?, stretches, cells })
            }
        }
    }

    /// Adds the shocks of one period, a slot at a time.
    pub fn add_period(&self, shocks: &mut [Vector<P>], rng: &mut impl Rng) {
        match self {
            Self::Jumps { driver, response, step } => {
                let (slots, period) = (shocks.len(), driver.arrivals().partition().period());
                let slots_per_time = slots as f64 / period;
                let mut jumps = driver.jumps(0.0, period, rng).expect("one period is within the limits");
                let (mut batch, mut filled) = ([(0, 0.0, 0.0); BATCH], BATCH);
                while filled == BATCH {
                    filled = 0;
                    for (place, jump) in batch.iter_mut().zip(&mut jumps) {
                        let position = jump.time * slots_per_time;
                        let slot = (position as u32).min(slots as u32 - 1);
                        *place = (slot as usize, (f64::from(slot + 1) - position).max(0.0) * step, jump.size);
                        filled += 1;
                    }
                    batch[..filled]
                        .iter()
                        .for_each(|&(slot, age, size)| shocks[slot] += response.at(age) * size);
                }
            }
            Self::Gaussian(roots) => {
                for (shock, root) in shocks.iter_mut().zip(roots) {
                    root.iter().for_each(|&column| *shock += column * rng.sample::<f64, _>(StandardNormal));
                }
            }
            Self::Cells { process, stretches, cells } => {
                for &(slot, intensity, index) in stretches {
                    for cell in &cells[index] {
                        shocks[slot] += cell.response * process.increment(intensity * cell.width, rng);
                    }
                }
            }
        }
    }

    /// Draws the state at time 0, in the stationary regime.
    pub fn first_state(&self, model: &Model, rng: &mut impl Rng) -> Result<Vector<P>, Error> {
        match self {
            Self::Jumps { driver, .. } => stationary_state(model, driver, rng),
            Self::Gaussian(_) => gaussian_state(model, rng),
            Self::Cells { stretches, cells, .. } => {
                let sampled = model.sampled();
                let draws: usize = stretches.iter().map(|stretch| cells[stretch.2].len()).sum();
                let needed =
                    lifetime(model.carma().roots()[0].re, sampled.order()) / model.partition().period();
                let transition = Matrix::<P>::load(sampled.transition(0), sampled.order());
                let mut state = gaussian_state(model, rng)?;
                for _ in 0..needed.min(MAX_PAST_JUMPS / draws as f64).ceil() as usize {
                    let mut shocks = vec![Vector::ZERO; model.slots()];
                    self.add_period(&mut shocks, rng);
                    state = shocks.into_iter().fold(state, |state, shock| transition * state + shock);
                }
                Ok(state)
            }
        }
    }
}

/// Cuts the ages from `from` to `to` into cells, which widen as the fast modes die away.
fn cut<const P: usize>(
    model: &Model,
    dynamics: &Dynamics<P>,
    from: f64,
    to: f64,
) -> Result<Vec<Cell<P>>, Error> {
    let roots = model.carma().roots();
    let widest = model.step() / (CELLS_PER_POWER * (dynamics.order - 1) as f64);
    let (mut cells, mut age) = (Vec::new(), from);
    while age < to {
        check_size("cells in one step", cells.len() as f64, MAX_CELLS)?;
        let pace = roots.iter().map(|root| root.norm() * (root.re * age / 2.0).exp()).fold(0.0, f64::max);
        let end = to.min(age + widest.min(FINE / pace));
        // ḡ = F(age) ∫ exp(Au) e du / width
        let width = end - age;
        cells.push(Cell {
            width,
            response: dynamics.flow(age).transition * dynamics.flow(width).mean * width.recip(),
        });
        age = end;
    }
    Ok(cells)
}

/// Draws what the jumps before time 0 leave in the state.
fn stationary_state<const P: usize>(
    model: &Model,
    driver: &CompoundPoisson<impl JumpLaw>,
    rng: &mut impl Rng,
) -> Result<Vector<P>, Error> {
    let (dynamics, period) = (&Dynamics::<P>::new(model.carma()), model.partition().period());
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
    state.0[0][0] -= model.matched_driver().drift() / model.carma().ar()[model.carma().ar().len() - 1];
    for k in 0..p {
        let draw = eigen.S()[k].max(0.0).sqrt() * rng.sample::<f64, _>(StandardNormal);
        for (i, scale) in scales.iter().enumerate() {
            state.0[i][0] += scale * eigen.U()[(i, k)] * draw;
        }
    }
    Ok(state)
}

#[cfg(test)]
mod tests {
    use semilevy_process::{Partition, PeriodicPoisson};
    use sslcarma_linalg::dot;

    use super::*;
    use crate::Carma;

    /// The cumulant of order k of a value is the driver's times ∫ g(u)^k du, where g is the kernel.
    #[test]
    fn cells_keep_the_cumulants_within_half_a_percent() {
        let designs: [(&[f64], &[f64]); 7] = [
            (&[0.5], &[]),
            (&[300.0], &[]),
            (&[3.0, 0.5], &[2.0]),
            (&[2.0, 1.0], &[]),
            (&[0.4, 90.0], &[1.0]),
            (&[1001.0, 1000.0], &[3.0]),
            (&[5.0, 10.0, 10.0, 5.0, 1.0], &[0.1, 0.5]),
        ];
        for (ar, ma) in designs {
            let arrivals = PeriodicPoisson::new(Partition::new(&[1.0]).unwrap(), &[1.0]).unwrap();
            let driver = CompoundPoisson::new(arrivals, "constant".parse().unwrap());
            let model = Model::new(Carma::new(ar, ma).unwrap(), driver, 1.0).unwrap();
            let (dynamics, loading) = (Dynamics::<5>::new(model.carma()), model.carma().loading());
            let steps: Vec<_> = (0..60).map(|n| dynamics.flow(f64::from(n)).transition).collect();
            let integral = |cells: &[Cell<5>], power: i32| -> f64 {
                let term = |step: &Matrix<5>, cell: &Cell<5>| {
                    dot(&loading, &(*step * cell.response)).abs().powi(power)
                };
                steps.iter().flat_map(|step| cells.iter().map(|cell| cell.width * term(step, cell))).sum()
            };
            // The midpoint rule on 4000 cells that crowd towards age 0
            let edge = |k: i32| (f64::from(k) / 4000.0).powi(2);
            let fine = |k: i32| Cell {
                width: edge(k + 1) - edge(k),
                response: dynamics.flow(edge(k).midpoint(edge(k + 1))).transition * dynamics.input,
            };
            let exact: Vec<_> = (0..4000).map(fine).collect();
            let cells = cut(&model, &dynamics, 0.0, 1.0).unwrap();
            for power in 2..=4 {
                let error = integral(&cells, power) / integral(&exact, power) - 1.0;
                assert!(error.abs() < 0.005, "{ar:?}, power {power}: {error}");
            }
        }
    }
}
