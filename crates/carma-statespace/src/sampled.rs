//! The exact state-space system of a process seen on a schedule.

use sslcarma_linalg::dense::{apply, dot};
use sslcarma_linalg::{Vector, with_size};

use crate::error::{Error, check_length, check_size, require};
use crate::flow::{Dynamics, Flow};
use crate::schedule::Layout;
use crate::{Carma, Schedule};

/// The most matrix entries in one table, which keeps a system within a few gigabytes.
const MAX_ENTRIES: f64 = 1e8;

/// The largest ‖A‖ times the length of a slot. Past it, a slow root is below rounding beside the fastest.
const MAX_STIFFNESS: f64 = 1e15;

/// The system X_n = F_n X_(n-1) + U_n, Y_n = b'X_n, in its periodic stationary regime.
///
/// U_n is what the driver adds during slot n. Its covariance sums over every piece that the slot overlaps:
///
/// Q_n = Σ_j (βλ_j/|B_j|) ∫ exp(Au) ee' exp(A'u) du, over the ages u that fall in B_j.
///
/// The stationary covariance solves Ω_n = F_n Ω_(n-1) F_n' + Q_n around the period.
///
/// Slots are counted from 0 and wrap around. Matrices are p × p, row by row. With [`Sampling::Mean`](crate::Sampling) the state
/// has one more component, and the [`loading`](Self::loading) picks it.
/// [`Model::sampled`](crate::Model::sampled) is the usual way to get one.
///
/// ```
/// use carma_statespace::semilevy_process::Partition;
/// use carma_statespace::{Carma, Sampled, Schedule};
///
/// // dY = -Y dt/2 + dS, where S has mean 0 and variance 1 per unit of time
/// let schedule = Schedule::regular(&Partition::new(&[1.0])?, 1.0)?;
/// let sampled = Sampled::new(&Carma::new(&[0.5], &[])?, &schedule, &[0.0], &[1.0])?;
/// assert!((sampled.transition(0)[0] - (-0.5_f64).exp()).abs() < 1e-15);
/// assert!((sampled.initial_covariance()[0] - 1.0).abs() < 1e-14);
/// # Ok::<(), carma_statespace::Error>(())
/// ```
///
/// A table may hold 1e8 entries. The integrals come from Taylor series and doubling, and the doubling is that of
/// Van Loan (1978), *Computing integrals involving the matrix exponential*, IEEE Transactions on Automatic
/// Control 23, 395-404.
#[derive(Debug, Clone, PartialEq)]
pub struct Sampled {
    pub(crate) carma: Carma,
    pub(crate) schedule: Schedule,
    pub(crate) mean_rates: Vec<f64>,
    pub(crate) variance_rates: Vec<f64>,
    pub(crate) transitions: Vec<f64>,
    shock_means: Vec<f64>,
    shock_covariances: Vec<f64>,
    /// The state's moments before the first slot, then at the end of each.
    pub(crate) state_means: Vec<f64>,
    pub(crate) state_covariances: Vec<f64>,
    means: Vec<f64>,
}

impl Sampled {
    /// The system for any driver with independent increments whose mean and variance per unit of time are
    /// `mean_rates[j]` and `variance_rates[j]` in piece j.
    ///
    /// # Errors
    /// If the process is unstable, the rates do not fit the schedule's pieces, or the moments overflow.
    pub fn new(
        carma: &Carma,
        schedule: &Schedule,
        mean_rates: &[f64],
        variance_rates: &[f64],
    ) -> Result<Self, Error> {
        carma.check_stable()?;
        check_length("the list of mean rates", mean_rates, schedule.0.pieces)?;
        check_length("the list of variance rates", variance_rates, schedule.0.pieces)?;
        for &rate in variance_rates {
            require("a variance rate", rate, rate >= 0.0, "non-negative and finite")?;
        }
        let (p, rows) = (carma.ar().len() + usize::from(schedule.0.window.is_some()), schedule.slots() + 1);
        let size = with_size!(p, P => P * P * rows.max(schedule.0.durations.len()));
        check_size("matrix entries", size as f64, MAX_ENTRIES)?;
        let mut sampled = Self {
            carma: carma.clone(),
            schedule: schedule.clone(),
            mean_rates: mean_rates.to_vec(),
            variance_rates: variance_rates.to_vec(),
            transitions: Vec::with_capacity(rows * p * p),
            shock_means: Vec::with_capacity(rows * p),
            shock_covariances: Vec::with_capacity(rows * p * p),
            state_means: Vec::with_capacity(rows * p),
            state_covariances: Vec::with_capacity(rows * p * p),
            means: Vec::with_capacity(rows),
        };
        with_size!(p, P => sampled.fill::<P>(&schedule.0))?;
        let finite = sampled.means.iter().chain(&sampled.state_covariances).all(|x| x.is_finite());
        if finite { Ok(sampled) } else { Err(Error::Overflow) }
    }

    /// The polynomials.
    pub fn carma(&self) -> &Carma {
        &self.carma
    }

    /// The times of the observations.
    pub fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    /// The vector that turns the state into a value. For point values it is b.
    pub fn loading(&self) -> Vec<f64> {
        match self.schedule.0.window {
            Some(_) => (1..=self.order()).map(|k| f64::from(k == self.order())).collect(),
            None => self.carma.loading(),
        }
    }

    /// F_n, which is exp(Ah) in every slot of a grid.
    pub fn transition(&self, slot: usize) -> &[f64] {
        self.matrix(&self.transitions, self.wrap(slot))
    }

    /// E U_n.
    pub fn shock_mean(&self, slot: usize) -> &[f64] {
        &self.shock_means[self.wrap(slot) * self.order()..][..self.order()]
    }

    /// Q_n, the covariance of U_n.
    pub fn shock_covariance(&self, slot: usize) -> &[f64] {
        self.matrix(&self.shock_covariances, self.wrap(slot))
    }

    /// The covariance of the state at the start of the first slot.
    pub fn initial_covariance(&self) -> &[f64] {
        self.matrix(&self.state_covariances, 0)
    }

    /// Ω_n, the covariance of the state at the end of a slot.
    pub fn state_covariance(&self, slot: usize) -> &[f64] {
        self.matrix(&self.state_covariances, self.wrap(slot) + 1)
    }

    /// E Y_n for each slot.
    pub fn means(&self) -> &[f64] {
        &self.means
    }

    /// Var Y_n, where Y_n ends `slot`.
    pub fn variance(&self, slot: usize) -> f64 {
        let loading = self.loading();
        apply(self.state_covariance(slot), &loading).zip(&loading).map(|(cross, b)| cross * b).sum()
    }

    /// Cov(Y_n, Y_(n+k)) for k = 0, 1, ..., where Y_n ends `slot`. On a grid the sequence never ends.
    pub fn autocovariances(&self, slot: usize) -> impl Iterator<Item = f64> {
        let (loading, slot) = (self.loading(), self.wrap(slot));
        let mut cross: Vec<f64> = apply(self.state_covariance(slot), &loading).collect();
        (slot + 1..if self.schedule.is_periodic() { usize::MAX } else { self.means.len() + 1 }).map(
            move |next| {
                let covariance = dot(&loading, &cross);
                cross = apply(self.transition(next), &cross).collect();
                covariance
            },
        )
    }

    /// The size of the state.
    pub(crate) fn order(&self) -> usize {
        self.carma.ar().len() + usize::from(self.schedule.0.window.is_some())
    }

    fn wrap(&self, slot: usize) -> usize {
        if slot < self.means.len() { slot } else { slot % self.means.len() }
    }

    fn matrix<'a>(&self, table: &'a [f64], index: usize) -> &'a [f64] {
        let size = self.order().pow(2);
        &table[index * size..][..size]
    }

    fn fill<const P: usize>(&mut self, layout: &Layout) -> Result<(), Error> {
        let (p, dynamics) = (self.order(), Dynamics::<P>::averaging(&self.carma, layout.window));
        let longest = layout.durations.iter().copied().fold(0.0, f64::max);
        check_size("decay times of the fastest root in one step", longest * dynamics.speed, MAX_STIFFNESS)?;
        let flows: Vec<Flow<P>> =
            layout.durations.iter().map(|&time| dynamics.flow_to_value(time, layout.window)).collect();

        let mut steps = Vec::with_capacity(layout.slots.len());
        for slot in &layout.slots {
            let mut step = Flow { transition: flows[slot.duration].transition, ..Flow::ZERO };
            // E U_n = Σ rate F_age g, Q_n = Σ rate F_age Q F_age', over the stretches of the slot
            for stretch in &layout.stretches[slot.stretches.clone()] {
                let Flow { mut mean, mut covariance, .. } = flows[stretch.duration];
                if let Some(age) = stretch.age {
                    mean = flows[age].transition * mean;
                    covariance = flows[age].transition.sandwich(&covariance);
                }
                step.mean += mean * self.mean_rates[stretch.piece];
                step.covariance += covariance * self.variance_rates[stretch.piece];
            }
            step.transition.store(&mut self.transitions, p);
            self.shock_means.extend_from_slice(&step.mean[..p]);
            step.covariance.store(&mut self.shock_covariances, p);
            steps.push(step);
        }

        // The stationary moments are the fixed point of one whole period.
        let period = steps[1..layout.cycle].iter().fold(steps[0], |so_far, step| so_far.then(step));
        let mut state = period.repeated_forever().ok_or(Error::Overflow)?;
        let loading = Vector::<P>::padded(&self.loading());
        for step in std::iter::once(None).chain(steps.iter().map(Some)) {
            if let Some(step) = step {
                // m_n = F m_(n-1) + E U_n, Ω_n = F Ω_(n-1) F' + Q_n, E Y_n = b'm_n
                state = state.then(step);
                self.means.push(dot(&loading, &state.mean));
            }
            self.state_means.extend_from_slice(&state.mean[..p]);
            state.covariance.store(&mut self.state_covariances, p);
        }
        Ok(())
    }
}
