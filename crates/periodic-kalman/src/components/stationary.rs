//! The restricted likelihood of a stationary process on a grid, from its autocovariances γ.
//!
//! The covariance matrix is then Toeplitz, so the cost is O(n log² n) however many states there are. Each missing value gets a
//! column of its own in the mean, which takes it out of the restricted likelihood exactly. The definition is
//! [`Sum::restricted`](super::Sum::restricted).

use std::f64::consts::TAU;

use carma_statespace::Component;
use sslcarma_linalg::dense::{add_scaled, apply, dot, transpose};
use sslcarma_linalg::stats::zero_if_missing;
use sslcarma_linalg::toeplitz::Toeplitz;

use super::adjoint::lane_dot;
use super::regression::{ComponentGradient, Regression, Restricted};
use crate::error::Error;
use crate::gradient::Gradient;
use crate::system::System;

/// A covariance that has fallen by this factor is far below rounding, and is not followed further.
const FORGOTTEN: f64 = 1e-25;

/// [`Sum::restricted`](super::Sum::restricted) for a stationary `system` of one slot, at times that are a `step` apart.
///
/// Each missing value costs as much as another column. The gradient treats the start as the system's stationary covariance, so
/// it has no part in Q, and it leaves out the means.
///
/// # Errors
/// If the covariance matrix is singular within rounding, or the columns are collinear.
pub fn restricted_on_grid(
    system: &System,
    components: &[Component],
    step: f64,
    columns: &[&[f64]],
) -> Result<Restricted, Error> {
    let count = columns[0].len();
    let own = Own::new(system, count);
    let kernels: Vec<Kernel<'_>> =
        components.iter().map(|component| Kernel::new(component, step, count)).collect();
    let mut autocovariances = own.autocovariances(count);
    kernels.iter().for_each(|kernel| kernel.add_to(&mut autocovariances));
    let matrix = Toeplitz::new(&autocovariances).ok_or(Error::Overflow)?;

    let missing: Vec<usize> = (0..count).filter(|&n| columns[0][n].is_nan()).collect();
    let given = columns.iter().map(|column| column.iter().copied().map(zero_if_missing).collect());
    let all: Vec<Vec<f64>> =
        given.chain(missing.iter().map(|&m| (0..count).map(|n| f64::from(n == m)).collect())).collect();
    let solved: Vec<Vec<f64>> = all.iter().map(|column| matrix.solve(column)).collect();
    let product = |first: usize, second: usize| match second.checked_sub(columns.len()) {
        Some(gap) => solved[first][missing[gap]],
        None => lane_dot(&solved[first], &all[second]),
    };
    let pairs = (0..all.len()).flat_map(|i| (0..all.len()).map(move |j| (i.min(j), i.max(j))));
    let regression = Regression::new(&pairs.map(|(i, j)| product(i, j)).collect::<Vec<_>>())?;

    // ∂L/∂K = ½ (K⁻¹ - Σ K⁻¹zz'K⁻¹), and each γ_τ but the first stands on two diagonals of K.
    let mut in_lags = matrix.diagonal_sums(&regression.mix(solved.iter().map(Vec::as_slice)));
    in_lags[0] /= 2.0;
    let in_components = kernels.iter().map(|kernel| kernel.pull_back(&in_lags)).collect();
    Ok(regression.finish(
        (count, columns.len() - 1),
        matrix.log_determinant(),
        own.pull_back(&in_lags),
        in_components,
    ))
}

/// The system's part: γ_τ = H'x_τ, with x_τ = F^τ ΩH, and R at lag 0.
struct Own<'a> {
    system: &'a System,
    /// The x_τ, one after another, until they are forgotten.
    crosses: Vec<f64>,
}

impl<'a> Own<'a> {
    fn new(system: &'a System, count: usize) -> Self {
        let (slot, p) = (system.slot(0), system.dimension);
        let mut crosses: Vec<f64> = apply(&system.initial_covariance, slot.loading).collect();
        let least = FORGOTTEN * crosses.iter().fold(0.0, |most, x| x.abs().max(most));
        while crosses.len() < count * p && crosses[crosses.len() - p..].iter().any(|x| x.abs() > least) {
            let last = crosses.len() - p;
            slot.transition.chunks_exact(p).for_each(|row| crosses.push(dot(row, &crosses[last..])));
        }
        Self { system, crosses }
    }

    fn autocovariances(&self, count: usize) -> Vec<f64> {
        let slot = self.system.slot(0);
        let mut list: Vec<f64> =
            self.crosses.chunks_exact(self.system.dimension).map(|x| dot(x, slot.loading)).collect();
        list.resize(count, 0.0);
        list[0] += slot.noise_variance;
        list
    }

    fn pull_back(&self, in_lags: &[f64]) -> Gradient {
        let (slot, p, mut gradient) =
            (self.system.slot(0), self.system.dimension, Gradient::zero(self.system));
        let (back, mut later, mut earlier) = (transpose(slot.transition), vec![0.0; p], vec![0.0; p]);
        for (cross, &in_lag) in self.crosses.chunks_exact(p).zip(in_lags).rev() {
            // With λ_τ the gradient in x_τ: ∂L/∂F = Σ λ_(τ+1) x_τ', and λ_τ = F'λ_(τ+1) + H ∂L/∂γ_τ.
            gradient
                .transitions
                .chunks_exact_mut(p)
                .zip(&later)
                .for_each(|(row, &x)| add_scaled(row, x, cross));
            add_scaled(&mut gradient.loadings, in_lag, cross);
            earlier
                .iter_mut()
                .zip(apply(&back, &later))
                .zip(slot.loading)
                .for_each(|((x, y), h)| *x = y + in_lag * h);
            std::mem::swap(&mut later, &mut earlier);
        }
        gradient
            .loadings
            .iter_mut()
            .zip(apply(&self.system.initial_covariance, &later))
            .for_each(|(x, y)| *x += y);
        gradient.initial_covariance = (0..p * p)
            .map(|k| (later[k / p] * slot.loading[k % p] + later[k % p] * slot.loading[k / p]) / 2.0)
            .collect();
        gradient.noise_variances[0] = in_lags[0];
        gradient
    }
}

/// A component's part: γ_τ = e_τ w_τ, an envelope times waves.
struct Kernel<'a> {
    component: &'a Component,
    step: f64,
    /// e_τ, until it is forgotten.
    envelope: Vec<f64>,
    /// w_τ, until it repeats.
    waves: Vec<f64>,
}

impl<'a> Kernel<'a> {
    fn new(component: &'a Component, step: f64, count: usize) -> Self {
        let decays = (0..count).map(|lag| lag as f64 * step / component.timescale());
        let is_trend = matches!(component, Component::Trend { .. });
        let envelope = decays.map(|decay| (-decay).exp() * if is_trend { 1.0 + decay } else { 1.0 });
        let envelope: Vec<f64> = envelope.take_while(|&x| x > FORGOTTEN).collect();
        let steps = component.period().map_or(1.0, |period| period / step);
        let mut waves =
            vec![0.0; if steps.fract() == 0.0 { envelope.len().min(steps as usize) } else { envelope.len() }];
        for_each_harmonic(component, step, waves.len(), |_, variance, cosines, _| {
            add_scaled(&mut waves, variance, cosines)
        });
        Self { component, step, envelope, waves }
    }

    fn add_to(&self, autocovariances: &mut [f64]) {
        let terms = self.envelope.iter().zip(self.waves.iter().cycle());
        autocovariances.iter_mut().zip(terms).for_each(|(sum, (envelope, wave))| *sum += envelope * wave);
    }

    fn pull_back(&self, in_lags: &[f64]) -> ComponentGradient {
        let (component, timescale) = (self.component, self.component.timescale());
        let mut gradient = ComponentGradient {
            variances: vec![0.0; component.variances().len()],
            timescale: 0.0,
            period: 0.0,
        };
        // The gradient in each w_τ, plain and times the lag
        let [mut in_waves, mut lagged] = [(); 2].map(|()| vec![0.0; self.waves.len()]);
        for ((lag, (envelope, in_lag)), k) in
            self.envelope.iter().zip(in_lags).enumerate().zip((0..self.waves.len()).cycle())
        {
            let (time, in_wave) = (lag as f64 * self.step, in_lag * envelope);
            in_waves[k] += in_wave;
            lagged[k] += in_wave * time;
            let share =
                if matches!(component, Component::Trend { .. }) { time / (timescale + time) } else { 1.0 };
            gradient.timescale += in_wave * self.waves[k] * share * time / (timescale * timescale);
        }
        let per_period = component.period().map_or(0.0, |period| TAU / (period * period));
        for_each_harmonic(component, self.step, self.waves.len(), |k, variance, cosines, sines| {
            gradient.variances[k] = lane_dot(&in_waves, cosines);
            gradient.period += variance * (k + 1) as f64 * per_period * lane_dot(&lagged, sines);
        });
        gradient
    }
}

/// Shows `visit` the index, the variance, and the cosines and sines at so many `lags`, of each harmonic that has a variance.
fn for_each_harmonic(
    component: &Component,
    step: f64,
    lags: usize,
    mut visit: impl FnMut(usize, f64, &[f64], &[f64]),
) {
    let turn = |lag: usize| {
        component.period().map_or(0.0, |period| TAU * (lag as f64 * step / period).fract()).sin_cos()
    };
    let (turn_sines, turn_cosines): (Vec<f64>, Vec<f64>) = (0..lags).map(turn).unzip();
    let (mut cosines, mut sines) = (vec![1.0; lags], vec![0.0; lags]);
    for (k, &variance) in component.variances().iter().enumerate() {
        for ((cosine, sine), (c, s)) in
            cosines.iter_mut().zip(&mut sines).zip(turn_cosines.iter().zip(&turn_sines))
        {
            (*cosine, *sine) = (*cosine * c - *sine * s, *cosine * s + *sine * c);
        }
        if variance > 0.0 {
            visit(k, variance, &cosines, &sines);
        }
    }
}
