//! The recursion of the modes, its loss, and the loss's gradient by the adjoint method.

use std::array;

use super::terms::{
    self, Features, GAIN, Inputs, LOADING, LOCATION, MEAN, MEMORY, PUSH, SHIFT, SOFTNESS, TERMS,
};

/// A log error counts for no more than this in the update, so that a bad print is soon forgotten.
const ERROR_LIMIT: f64 = 6.0;
/// Past this log error the fitted QLIKE grows linearly, so that no single slot decides the fit.
const QLIKE_LIMIT: f64 = 4.0;
/// The weight of a thin-tailed loss on the location, which steadies the fit of the dynamics.
const LOCATION_WEIGHT: f64 = 0.7;
/// A mode is a log, so this is far beyond any real move, and it keeps every exponential finite.
const MODE_LIMIT: f64 = 20.0;

pub(super) type Modes = [f64; 3];

/// One step, with what the backward pass needs of it.
pub(super) struct Step {
    before: Modes,
    pub(super) after: Modes,
    loadings: [f64; 3],
    decays: [f64; 3],
    gains: [f64; 3],
    scores: [f64; 3],
    /// The derivatives of ln q by the location and by the log of the softness.
    by_location: f64,
    by_softness: f64,
    location: f64,
    pub(super) log_forecast: f64,
}

impl Step {
    /// `log` is the slot's log RV, or NaN.
    #[inline(always)]
    pub(super) fn new(before: Modes, inputs: &Inputs, log: f64) -> Self {
        // η = a + Σ (1 + l_r) x_r
        let loadings = LOADING.map(|input| 1.0 + inputs[input]);
        let location = inputs[LOCATION] + (0..3).map(|r| loadings[r] * before[r]).sum::<f64>();
        let decays = MEMORY.map(|input| 1.0 / (1.0 + (-inputs[input]).exp()));
        let (mut gains, mut scores, mut by_location, mut by_softness) = ([0.0; 3], [0.0; 3], 0.0, 0.0);
        if !log.is_nan() {
            // q = e^s (RV / e^η + c) / (1 + c);  u = 4 (q^¼ - 1) for the fast mode, and ln q for the others
            let ratio = (log - location).min(ERROR_LIMIT).exp();
            let softness = inputs[SOFTNESS].exp();
            let softened = inputs[SHIFT].exp() * (ratio + softness) / (1.0 + softness);
            let slow_score = softened.ln();
            scores = [4.0 * (softened.sqrt().sqrt() - 1.0), slow_score, slow_score];
            gains = GAIN.map(|input| inputs[input].exp());
            by_location = if log - location < ERROR_LIMIT { -ratio / (ratio + softness) } else { 0.0 };
            by_softness = softness / (ratio + softness) - softness / (1.0 + softness);
        }
        // x_r ← ρ_r x_r + k_r u_r + p_r
        let moved = |r: usize| decays[r] * before[r] + gains[r] * scores[r] + inputs[PUSH[r]];
        let after = array::from_fn(|r| moved(r).clamp(-MODE_LIMIT, MODE_LIMIT));
        let log_forecast = location + inputs[MEAN];
        Self {
            before,
            after,
            loadings,
            decays,
            gains,
            scores,
            by_location,
            by_softness,
            location,
            log_forecast,
        }
    }

    /// The loss, and its derivatives by the log forecast and by the location.
    fn loss(&self, log: f64) -> (f64, f64, f64) {
        let (error, location_error) = (log - self.log_forecast, log - self.location);
        let ratio = error.min(QLIKE_LIMIT).exp();
        let qlike = ratio * (1.0 + (error - QLIKE_LIMIT).max(0.0)) - error - 1.0;
        let root = (location_error / 4.0).exp();
        let steady = 16.0 * (root - location_error / 4.0 - 1.0);
        (qlike + LOCATION_WEIGHT * steady, 1.0 - ratio, LOCATION_WEIGHT * 4.0 * (1.0 - root))
    }

    /// Turns the derivatives by the modes after this step into those before it, and returns those by the inputs.
    fn backward(&self, by_modes: &mut Modes, by_forecast: f64, by_location: f64) -> Inputs {
        let mut by_inputs = Inputs::default();
        let mut by_log_q = 0.0;
        for r in 0..3 {
            let by_mode = if self.after[r].abs() < MODE_LIMIT { by_modes[r] } else { 0.0 };
            by_inputs[MEMORY[r]] = by_mode * self.before[r] * self.decays[r] * (1.0 - self.decays[r]);
            by_inputs[GAIN[r]] = by_mode * self.gains[r] * self.scores[r];
            by_inputs[PUSH[r]] = by_mode;
            by_log_q += by_mode * self.gains[r] * if r == 0 { 1.0 + self.scores[0] / 4.0 } else { 1.0 };
            by_modes[r] = by_mode * self.decays[r];
        }
        let by_location = by_forecast + by_location + by_log_q * self.by_location;
        by_inputs[LOCATION] = by_location;
        by_inputs[MEAN] = by_forecast;
        by_inputs[SHIFT] = by_log_q;
        by_inputs[SOFTNESS] = by_log_q * self.by_softness;
        for r in 0..3 {
            by_inputs[LOADING[r]] = by_location * self.before[r];
            by_modes[r] += by_location * self.loadings[r];
        }
        by_inputs
    }
}

/// The features and log RV of consecutive slots.
pub(super) struct Sample {
    pub(super) rows: Vec<(Features, f64)>,
    /// The first rows only start the modes.
    pub(super) warm_up: usize,
}

impl Sample {
    /// The summed loss times `weight`. Its gradient is added to `gradient`.
    pub(super) fn loss(&self, coefficients: &[f64], weight: f64, gradient: &mut [f64]) -> f64 {
        let mut modes = Modes::default();
        let forward = |(features, log): &(Features, f64)| {
            let step = Step::new(modes, &terms::inputs(coefficients, features), *log);
            modes = step.after;
            step
        };
        let steps: Vec<Step> = self.rows.iter().map(forward).collect();

        let (mut total, mut by_modes, mut sums) = (0.0, Modes::default(), [0.0; TERMS.len()]);
        for (index, (step, (features, log))) in steps.iter().zip(&self.rows).enumerate().rev() {
            let counts = index >= self.warm_up && !log.is_nan();
            let (loss, by_forecast, by_location) = if counts { step.loss(*log) } else { (0.0, 0.0, 0.0) };
            total += loss;
            let by_inputs = step.backward(&mut by_modes, by_forecast, by_location);
            terms::for_each_term(|k, term| sums[k] += by_inputs[term.input] * features[term.feature]);
        }
        gradient.iter_mut().zip(sums).for_each(|(entry, sum)| *entry += weight * sum);
        weight * total
    }
}
