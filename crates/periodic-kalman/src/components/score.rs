//! The restricted likelihood at any times, and its gradient from the smoother (Koopman and Shephard, 1992).

use carma_statespace::Component;
use sslcarma_linalg::dense::{add_outer, add_scaled, dot, product};
use sslcarma_linalg::toeplitz::in_lanes;

use super::adjoint::{Adjoint, Surprise, lane_dot};
use super::regression::{ComponentGradient, Regression, Restricted};
use super::sum::{State, Step, Sum};
use crate::error::Error;
use crate::gradient::Gradient;

/// The gradient of the loss so far.
struct Score<'a> {
    sum: &'a Sum<'a>,
    system: Gradient,
    /// In the stationary variance of each state.
    variances: Vec<f64>,
    components: Vec<ComponentGradient>,
}

impl Sum<'_> {
    /// The restricted likelihood of the first of the `columns`, with the others in its mean. NaN marks a missing value.
    ///
    /// # Errors
    /// As [`Sum::filter`], or if the other columns are collinear.
    pub fn restricted(&self, columns: &[&[f64]]) -> Result<Restricted, Error> {
        let (d, (predicted, mut checkpoints)) = (self.dimension(), self.filter_with_checkpoints(columns)?);
        let (mut products, mut log_determinant, mut present) = (vec![0.0; columns.len().pow(2)], 0.0, 0);
        for (n, variance) in predicted.variances.iter().enumerate().filter(|&(n, _)| !columns[0][n].is_nan())
        {
            let errors: Vec<f64> =
                columns.iter().zip(&predicted.columns).map(|(x, prediction)| x[n] - prediction[n]).collect();
            add_outer(&mut products, variance.recip(), &errors);
            (log_determinant, present) = (log_determinant + variance.ln(), present + 1);
        }
        let regression = Regression::new(&products)?;
        let mixed = regression.mix(columns.iter().copied());
        let mixed: Vec<&[f64]> = mixed.iter().map(Vec::as_slice).collect();
        checkpoints
            .states
            .iter_mut()
            .for_each(|state| state.means = regression.mix(state.means.chunks_exact(d)).concat());

        let (mut score, mut adjoint) = (Score::new(self), Adjoint::new(d, columns.len()));
        let mut row_scales = vec![0.0; self.times.len()];
        self.backwards(checkpoints, &mixed, |n, step, [before, after]| {
            if let Some(surprise) = adjoint.surprise(after, n, &mixed) {
                row_scales[n] = mixed.iter().zip(&surprise.errors).map(|(column, u)| column[n] * u).sum();
                score.add_observation(n, step, after, &adjoint, &surprise);
                adjoint.absorb(&step.loading, surprise);
            }
            score.add_transition(n, step, before, &adjoint);
            adjoint.retreat(step);
        })?;
        let (system, components) = score.finish(&adjoint);
        Ok(Restricted {
            row_scales,
            ..regression.finish((present, columns.len() - 1), log_determinant, system, components)
        })
    }
}

impl Adjoint {
    /// An entry of ½ (N - Σ rr'): the gradient in the covariance of whatever enters the state here.
    fn in_covariance(&self, i: usize, j: usize, d: usize) -> f64 {
        (self.curvature[i * d + j] - self.gradients.chunks_exact(d).map(|r| r[i] * r[j]).sum::<f64>()) / 2.0
    }
}

impl<'a> Score<'a> {
    fn new(sum: &'a Sum<'a>) -> Self {
        let zero = ComponentGradient { variances: Vec::new(), timescale: 0.0, period: 0.0 };
        let components = vec![zero; sum.components.len()];
        Self { sum, system: Gradient::zero(sum.system), variances: vec![0.0; sum.dimension()], components }
    }

    /// ∂L/∂R = ½ (D - Σ u²), and ∂L/∂H = K - ΩNK - Σ u (x + Ωr), with the moments after the value.
    fn add_observation(
        &mut self,
        n: usize,
        step: &Step,
        state: &State,
        adjoint: &Adjoint,
        surprise: &Surprise,
    ) {
        let (sum, d, p) = (self.sum, self.sum.dimension(), self.sum.system.dimension);
        let slot = n % sum.system.slots();
        self.system.noise_variances[slot] +=
            (surprise.variance - dot(&surprise.errors, &surprise.errors)) / 2.0;
        self.system.means[slot] -= surprise.errors[0];

        let (mut in_loading, mut later) = (surprise.gain.clone(), surprise.weighted_gain.clone());
        for ((&u, mean), r) in
            surprise.errors.iter().zip(state.means.chunks_exact(d)).zip(adjoint.gradients.chunks_exact(d))
        {
            add_scaled(&mut in_loading, -u, mean);
            add_scaled(&mut later, u, r);
        }
        add_scaled(&mut in_loading, -1.0, &state.spread(&later));
        add_scaled(&mut self.system.loadings[slot * p..][..p], 1.0, &in_loading);
        for ((component, place), gradient) in sum.components.iter().zip(&sum.places).zip(&mut self.components)
        {
            // A harmonic's loading is (cos ωt, sin ωt), and ω is in inverse proportion to the period.
            let Some(period) = component.period() else { continue };
            for (i, (frequency, _)) in place.clone().step_by(2).zip(component.harmonics()) {
                let in_phase = in_loading[i + 1] * step.loading[i] - in_loading[i] * step.loading[i + 1];
                gradient.period -= in_phase * frequency * (sum.times[n] - sum.times[0]) / period;
            }
        }
    }

    /// ∂L/∂Q = ½ (N - Σ rr'), and ∂L/∂F = (N - Σ rr')FΩ - Σ rx', with the moments after the value before.
    fn add_transition(&mut self, n: usize, step: &Step, state: &State, adjoint: &Adjoint) {
        let (sum, d, h, p) = (self.sum, self.sum.dimension(), step.head, self.sum.system.dimension);
        let (mut in_head, mut in_decays) = (vec![0.0; h * h], vec![0.0; d]);
        in_lanes(
            #[inline(always)]
            || {
                let (mut column, mut smoothed) = (vec![0.0; d], vec![0.0; state.predictions.len()]);
                for j in 0..d {
                    column.copy_from_slice(&state.covariance[j * d..][..d]);
                    add_scaled(&mut column, -state.gain[j], &state.gain);
                    step.apply(&mut column);
                    for (k, r) in adjoint.gradients.chunks_exact(d).enumerate() {
                        smoothed[k] = state.means[k * d + j] + lane_dot(r, &column);
                    }
                    for i in if j < h { 0..h } else { j..j + 1 } {
                        let by_means: f64 =
                            adjoint.gradients.chunks_exact(d).zip(&smoothed).map(|(r, x)| r[i] * x).sum();
                        let entry = if j < h { &mut in_head[i * h + j] } else { &mut in_decays[j] };
                        *entry = lane_dot(&adjoint.curvature[i * d..][..d], &column) - by_means;
                    }
                }
            },
        );
        let first = n % sum.system.slots() * p * p;
        for (k, (i, j)) in (first..).zip((0..p).flat_map(|i| (0..p).map(move |j| (i, j)))) {
            self.system.transitions[k] += in_head[i * h + j];
            self.system.shock_covariances[k] += adjoint.in_covariance(i, j, d);
        }

        // A component has F = exp(As), for s = gap/ℓ, and Q = v (I - FF'). So its whole gradient in F is ∂L/∂F - 2v (∂L/∂Q) F.
        for ((component, place), gradient) in sum.components.iter().zip(&sum.places).zip(&mut self.components)
        {
            let mut in_decay = 0.0;
            if matches!(component, Component::Trend { .. }) && !place.is_empty() {
                let block = |entry: &dyn Fn(usize, usize) -> f64| {
                    [0, 1, 2, 3].map(|k| entry(place.start + k / 2, place.start + k % 2))
                };
                let (transition, variance) =
                    (block(&|i, j| step.transition[i * h + j]), sum.variances[place.start]);
                let (in_shock, mut whole) =
                    (block(&|i, j| adjoint.in_covariance(i, j, d)), block(&|i, j| in_head[i * h + j]));
                add_scaled(&mut whole, -2.0 * variance, &product(&in_shock, &transition));
                in_decay = dot(&whole, &product(&[0.0, 1.0, -1.0, -2.0], &transition));
                self.variances[place.start] +=
                    dot(&in_shock, &block(&|i, j| step.shock_covariance[i * h + j])) / variance;
            }
            for i in place.clone().filter(|&i| i >= h) {
                let (in_shock, decay) = (adjoint.in_covariance(i, i, d), step.decays[i]);
                in_decay -= (in_decays[i] - 2.0 * sum.variances[i] * in_shock * decay) * decay;
                self.variances[i] += in_shock * step.shock_variances[i] / sum.variances[i];
            }
            gradient.timescale -= in_decay * step.gap / component.timescale().powi(2);
        }
    }

    /// Adds the start, and gathers the states' variances by component.
    fn finish(mut self, adjoint: &Adjoint) -> (Gradient, Vec<ComponentGradient>) {
        let (sum, d, p) = (self.sum, self.sum.dimension(), self.sum.system.dimension);
        self.system.initial_covariance = (0..p * p).map(|k| adjoint.in_covariance(k / p, k % p, d)).collect();
        for ((component, place), gradient) in sum.components.iter().zip(&sum.places).zip(&mut self.components)
        {
            let mut states = place.clone().map(|i| self.variances[i] + adjoint.in_covariance(i, i, d));
            let of_harmonic =
                |&variance: &f64| if variance > 0.0 { states.by_ref().take(2).sum() } else { 0.0 };
            gradient.variances = component.variances().iter().map(of_harmonic).collect();
        }
        (self.system, self.components)
    }
}
