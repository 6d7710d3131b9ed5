//! The plain recursion, one value at a time. Every faster path is tested against this one.

use serde::{Deserialize, Serialize};
use sslcarma_linalg::dense::{add_outer, add_scaled, apply, assign, dot, sandwich};

use crate::error::{Error, check_size};
use crate::{Slot, System};

/// The most steps in one forecast.
const MAX_AHEAD: usize = 10_000_000;

/// The best linear prediction of a value, and the variance of its error, measurement noise included.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Prediction {
    /// The predicted value.
    pub mean: f64,
    /// Δ_n.
    pub variance: f64,
}

/// What the values so far say about the state. It can be stored, and taken up later with the same [`System`].
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct State {
    steps: usize,
    mean: Vec<f64>,
    covariance: Vec<f64>,
    #[serde(skip)]
    scratch: Vec<f64>,
}

impl PartialEq for State {
    fn eq(&self, other: &Self) -> bool {
        (self.steps, &self.mean, &self.covariance) == (other.steps, &other.mean, &other.covariance)
    }
}

impl State {
    /// How many values, present or missing, have been taken in.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// The estimate of the state at the last of them.
    pub fn mean(&self) -> &[f64] {
        &self.mean
    }

    /// The covariance of its error, row by row.
    pub fn covariance(&self) -> &[f64] {
        &self.covariance
    }

    pub(crate) fn new(steps: usize, mean: Vec<f64>, covariance: Vec<f64>) -> Self {
        Self { steps, mean, covariance, scratch: Vec::new() }
    }

    /// Moves the state through `slot`, without its value.
    pub(crate) fn predict(&mut self, slot: Slot<'_>) -> Prediction {
        let d = self.mean.len();
        self.scratch.resize(d * d, 0.0);
        self.steps += 1;

        // x ← Fx
        assign(&mut self.scratch, apply(slot.transition, &self.mean));
        self.mean.copy_from_slice(&self.scratch[..d]);
        // Ω ← FΩF' + Q, with the Q of the slot being entered
        sandwich(slot.transition, &mut self.covariance, &mut self.scratch);
        add_scaled(&mut self.covariance, 1.0, slot.shock_covariance);
        // Ŷ = μ + H'x, Δ = H'ΩH + R
        assign(&mut self.scratch, apply(&self.covariance, slot.loading));
        let variance = dot(self.cross_covariance(), slot.loading) + slot.noise_variance;
        Prediction { mean: slot.mean + dot(slot.loading, &self.mean), variance }
    }

    /// ΩH for the last prediction: the covariance of its error with the state's.
    pub(crate) fn cross_covariance(&self) -> &[f64] {
        &self.scratch[..self.mean.len()]
    }

    /// Takes in the value just predicted, unless it is missing.
    pub(crate) fn correct(
        &mut self,
        system: &System,
        prediction: Prediction,
        value: f64,
    ) -> Result<(), Error> {
        if value.is_nan() {
            return Ok(());
        }
        let index = self.steps - 1;
        system.check_observation(index, index % system.slots(), value, prediction.variance)?;
        // K = ΩH/Δ
        let gain = &mut self.scratch[..self.mean.len()];
        gain.iter_mut().for_each(|entry| *entry /= prediction.variance);
        // x ← x + K(Y - Ŷ), Ω ← Ω - KΔK'
        add_scaled(&mut self.mean, value - prediction.mean, gain);
        add_outer(&mut self.covariance, -prediction.variance, gain);
        Ok(())
    }
}

impl System {
    /// The state before the first value.
    pub fn start(&self) -> State {
        State::new(0, self.initial_mean.clone(), self.initial_covariance.clone())
    }

    /// Takes in the next `value`, which is NaN if missing, and returns what had been predicted for it.
    ///
    /// # Errors
    /// If the state belongs to another system, or the value is infinite or has no variance. In the last two
    /// cases it is taken as missing, so the state stays usable.
    pub fn update(&self, state: &mut State, value: f64) -> Result<Prediction, Error> {
        let d = self.dimension;
        if (state.mean.len(), state.covariance.len()) != (d, d * d) || state.steps == usize::MAX {
            return Err(Error::invalid("the state", format_args!("that of a system with {d} components")));
        }
        self.check_reach(state.steps + 1)?;
        let prediction = state.predict(self.slot(state.steps));
        state.correct(self, prediction, value)?;
        Ok(Prediction { variance: prediction.variance.max(0.0), ..prediction })
    }

    /// Predicts the `ahead` values that follow `state`.
    ///
    /// # Errors
    /// If the state belongs to another system, or `ahead` is past ten million.
    pub fn forecast(&self, state: &State, ahead: usize) -> Result<Vec<Prediction>, Error> {
        check_size("steps ahead", ahead, MAX_AHEAD)?;
        let mut state = state.clone();
        (0..ahead).map(|_| self.update(&mut state, f64::NAN)).collect()
    }
}
