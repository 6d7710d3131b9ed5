//! The periodic steady state of the filter.

use sslcarma_linalg::dense::{agree, apply, dot};

use crate::{Error, System};

/// The search gives up after about this many multiplications, which take a few seconds.
const MAX_WORK: usize = 200_000_000;

/// The search runs for at least this many periods, however large the system.
const MIN_PERIODS: usize = 100;

/// How closely the covariance must repeat after a period, on the scale of correlations. Rounding alone
/// moves it by a few digits less than this.
pub(crate) const SETTLED: f64 = 1e-12;

/// The gains and variances that the filter settles into when no value is missing.
///
/// They come from the periodic solution of the Riccati recursion Ω ← F(Ω - KΔK')F' + Q.
///
/// ```
/// # use periodic_kalman::{Slot, System};
/// let ar1 = Slot { transition: &[0.5], shock_covariance: &[1.0], loading: &[1.0], mean: 0.0, noise_variance: 0.0 };
/// let system = System::stationary(&[ar1, Slot { shock_covariance: &[4.0], ..ar1 }])?;
/// assert_eq!(system.steady_state()?.variances(), [1.0, 4.0]); // without noise, only the new shock is unknown
/// # Ok::<(), periodic_kalman::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct SteadyState<'a> {
    system: &'a System,
    gains: Vec<f64>,
    variances: Vec<f64>,
}

impl System {
    /// Runs the covariance recursion until it repeats with the period, to 12 digits.
    ///
    /// # Errors
    /// If a value would have no variance, or the recursion has not settled after a few seconds' work.
    pub fn steady_state(&self) -> Result<SteadyState<'_>, Error> {
        self.check_reach(usize::MAX)?;
        let periods = (MAX_WORK / (self.dimension + 2).pow(3) / self.slots()).max(MIN_PERIODS);
        let mut steady = SteadyState { system: self, gains: Vec::new(), variances: Vec::new() };
        let (mut state, mut previous) = (self.start(), Vec::new());
        for period in 0..periods {
            let mut settled = false;
            steady.gains.clear();
            steady.variances.clear();
            for slot in 0..self.slots() {
                let prediction = state.predict(self.slot(slot));
                if slot == 0 {
                    settled = period > 0 && agree(state.covariance(), &previous, SETTLED);
                    state.covariance().clone_into(&mut previous);
                }
                steady.gains.extend(state.cross_covariance().iter().map(|cross| cross / prediction.variance));
                steady.variances.push(prediction.variance);
                state.correct(self, prediction, 0.0)?;
            }
            if settled {
                return Ok(steady);
            }
        }
        Err(Error::NoSteadyState { steps: periods * self.slots() })
    }
}

impl SteadyState<'_> {
    /// The innovation variance Δ of each slot.
    pub fn variances(&self) -> &[f64] {
        &self.variances
    }

    /// The gain K of a slot, counted from 0: how far an innovation of 1 moves the state.
    pub fn gain(&self, slot: usize) -> &[f64] {
        let d = self.system.dimension;
        &self.gains[slot % self.variances.len() * d..][..d]
    }

    /// The θ_1..θ_p of each slot in φ(B)(Y_n - μ_n) = e_n + θ_1 e_(n-1) + ... + θ_p e_(n-p).
    ///
    /// `ar` holds φ_1..φ_p. The form is exact when F is the same in every slot and φ(B) = det(I - FB), and then
    /// θ_p is 0 without measurement noise. The θ_j differ from slot to slot, which Lemma 3.3 of arXiv
    /// 1912.10083 overlooks.
    pub fn moving_average(&self, ar: &[f64]) -> Vec<Vec<f64>> {
        let slots = self.variances.len();
        let mut thetas = vec![vec![0.0; ar.len()]; slots];
        for origin in 0..slots {
            // ψ_j is the effect of this slot's innovation on the value j steps later.
            let (mut state, mut effects) = (self.gain(origin).to_vec(), vec![1.0]);
            for lag in 1..=ar.len() {
                let slot = self.system.slot(origin + lag);
                state = apply(slot.transition, &state).collect();
                // θ_j = ψ_j - Σ_i φ_i ψ_(j-i)
                let carried: f64 = ar.iter().zip(effects.iter().rev()).map(|(phi, psi)| phi * psi).sum();
                effects.push(dot(slot.loading, &state));
                thetas[(origin + lag) % slots][lag - 1] = effects[lag] - carried;
            }
        }
        thetas
    }
}
