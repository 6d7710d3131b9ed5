//! The filter of a system with components.
//!
//! The state starts with a dense *head*: the system's own, and a level and a slope for each trend. The rest is diagonal. A
//! level is one state there, and a harmonic is the two amplitudes of its cosine and its sine, so only its loading turns.

use std::ops::Range;

use carma_statespace::{Complex64, Component, MAX_COMPONENTS};
use sslcarma_linalg::MAX_SIZE;
use sslcarma_linalg::dense::{add_scaled, dot};
use sslcarma_linalg::toeplitz::in_lanes;

use crate::error::Error;
use crate::system::System;

/// The most states in the head.
const MAX_HEAD: usize = MAX_SIZE + 2 * MAX_COMPONENTS;

/// A variance under this share of the components' own is rounding error.
const LOST: f64 = 1e-15;

/// A `system` whose values also hold the `components`, at these `times`. The system's means play no part.
pub struct Sum<'a> {
    pub(super) system: &'a System,
    pub(super) components: &'a [Component],
    pub(super) times: &'a [f64],
    /// The states of each component.
    pub(super) places: Vec<Range<usize>>,
    pub(super) head: usize,
    /// The stationary variance of each state, or 0 for the system's.
    pub(super) variances: Vec<f64>,
}

/// The equations of one value.
pub(super) struct Step {
    /// The time since the value before.
    pub gap: f64,
    pub head: usize,
    /// F and Q in the head.
    pub transition: Vec<f64>,
    pub shock_covariance: Vec<f64>,
    /// The diagonal of F and of Q. In the head it is 1 and 0.
    pub decays: Vec<f64>,
    pub shock_variances: Vec<f64>,
    /// H and R.
    pub loading: Vec<f64>,
    pub noise_variance: f64,
}

/// The filter just after a value. Several columns of data share it, since the covariances depend on none.
#[derive(Clone)]
pub(super) struct State {
    /// The estimate of the state for each column, one after another.
    pub means: Vec<f64>,
    /// Ω, before the value was taken in. After it, the covariance is Ω - gg'.
    pub covariance: Vec<f64>,
    /// g = ΩH/√Δ, or 0 if the value is missing.
    pub gain: Vec<f64>,
    /// Ŷ for each column, and Δ.
    pub predictions: Vec<f64>,
    pub variance: f64,
}

/// The result of [`Sum::filter`].
pub struct Predicted {
    /// For each column, the prediction of each entry.
    pub columns: Vec<Vec<f64>>,
    /// The variance of its error.
    pub variances: Vec<f64>,
}

impl<'a> Sum<'a> {
    /// The components must be those of a valid model, and the system must reach all the times.
    pub fn new(system: &'a System, components: &'a [Component], times: &'a [f64]) -> Self {
        let (mut variances, mut places) = (vec![0.0; system.dimension], vec![0..0; components.len()]);
        let mut place = |in_head: bool| {
            for (component, place) in components.iter().zip(&mut places) {
                if matches!(component, Component::Trend { .. }) == in_head {
                    let (start, states) =
                        (variances.len(), if matches!(component, Component::Level { .. }) { 1 } else { 2 });
                    variances.extend(
                        component
                            .harmonics()
                            .flat_map(|(_, variance)| [variance; 2].into_iter().take(states)),
                    );
                    *place = start..variances.len();
                }
            }
            variances.len()
        };
        let (head, _) = (place(true), place(false));
        Self { system, components, times, places, head, variances }
    }

    pub(super) fn dimension(&self) -> usize {
        self.variances.len()
    }

    pub(super) fn step(&self, n: usize) -> Step {
        let (slot, d, h, p) = (self.system.slot(n), self.dimension(), self.head, self.system.dimension);
        let gap = self.times[n] - self.times[n.saturating_sub(1)];
        let mut step = Step {
            gap,
            head: h,
            transition: vec![0.0; h * h],
            shock_covariance: vec![0.0; h * h],
            decays: vec![1.0; d],
            shock_variances: vec![0.0; d],
            loading: vec![0.0; d],
            noise_variance: slot.noise_variance,
        };
        step.set_block(0..p, slot.transition, slot.shock_covariance);
        step.loading[..p].copy_from_slice(slot.loading);
        for (component, place) in
            self.components.iter().zip(&self.places).filter(|(_, place)| !place.is_empty())
        {
            step.loading[place.start] = 1.0;
            if place.start < h {
                component
                    .pairs(gap)
                    .for_each(|x| step.set_block(place.clone(), &x.transition, &x.shock_covariance()));
                continue;
            }
            let decay = gap / component.timescale();
            step.decays[place.clone()].fill((-decay).exp());
            add_scaled(
                &mut step.shock_variances[place.clone()],
                -(-2.0 * decay).exp_m1(),
                &self.variances[place.clone()],
            );
            if let Some(period) = component.period() {
                let turn = Complex64::cis(
                    std::f64::consts::TAU * ((self.times[n] - self.times[0]) / period).fract(),
                );
                let waves =
                    std::iter::successors(Some(turn), |wave| Some(wave * turn)).zip(component.variances());
                let seen =
                    waves.filter(|(_, variance)| **variance > 0.0).flat_map(|(wave, _)| [wave.re, wave.im]);
                sslcarma_linalg::dense::assign(&mut step.loading[place.clone()], seen);
            }
        }
        step
    }

    /// The stationary state, for so many columns.
    pub(super) fn start(&self, columns: usize) -> State {
        let (d, p) = (self.dimension(), self.system.dimension);
        let mut covariance = vec![0.0; d * d];
        (0..d).for_each(|i| covariance[i * d + i] = self.variances[i]);
        (0..p).for_each(|i| {
            covariance[i * d..][..p].copy_from_slice(&self.system.initial_covariance[i * p..][..p])
        });
        State {
            means: vec![0.0; columns * d],
            covariance,
            gain: vec![0.0; d],
            predictions: vec![0.0; columns],
            variance: 0.0,
        }
    }

    /// Moves the `state` through value `n`. It is missing if the first column is NaN there.
    pub(super) fn advance(
        &self,
        state: &mut State,
        step: &Step,
        n: usize,
        columns: &[&[f64]],
    ) -> Result<(), Error> {
        let cross = in_lanes(
            #[inline(always)]
            || step.advance_covariance(&mut state.covariance, &state.gain),
        );
        // Δ = H'ΩH + R
        state.variance = dot(&cross, &step.loading) + step.noise_variance;
        let value = columns[0][n];
        if value.is_infinite() {
            return Err(Error::Infinite { position: n + 1 });
        } else if !state.variance.is_finite() {
            return Err(Error::Overflow);
        } else if !value.is_nan() && state.variance <= LOST * self.variances.iter().sum::<f64>() {
            return Err(Error::Degenerate { position: n + 1 });
        }
        let precision = if value.is_nan() { 0.0 } else { state.variance.recip() };
        state.gain.iter_mut().zip(&cross).for_each(|(gain, cross)| *gain = cross * precision.sqrt());
        for ((mean, prediction), column) in
            state.means.chunks_exact_mut(cross.len()).zip(&mut state.predictions).zip(columns)
        {
            // x ← Fx, Ŷ = H'x, x ← x + ΩH(Y - Ŷ)/Δ
            step.apply(mean);
            *prediction = dot(mean, &step.loading);
            if !value.is_nan() {
                add_scaled(mean, (column[n] - *prediction) * precision, &cross);
            }
        }
        Ok(())
    }

    /// Runs the filter, and shows `visit` the state after each value.
    pub(super) fn run(
        &self,
        columns: &[&[f64]],
        mut visit: impl FnMut(usize, &State),
    ) -> Result<Predicted, Error> {
        let mut state = self.start(columns.len());
        let mut predicted = Predicted { columns: vec![Vec::new(); columns.len()], variances: Vec::new() };
        for n in 0..self.times.len() {
            self.advance(&mut state, &self.step(n), n, columns)?;
            predicted.columns.iter_mut().zip(&state.predictions).for_each(|(list, &x)| list.push(x));
            predicted.variances.push(state.variance.max(0.0));
            visit(n, &state);
        }
        Ok(predicted)
    }

    /// Predicts each entry of each column from the column's earlier ones. A NaN in the first marks a missing row.
    ///
    /// # Errors
    /// If a value is infinite or has no variance.
    pub fn filter(&self, columns: &[&[f64]]) -> Result<Predicted, Error> {
        self.run(columns, |_, _| ())
    }

    /// From each of the `origins`, which rise, the forecasts of the `ahead` values that start there.
    ///
    /// # Errors
    /// As [`Sum::filter`].
    pub fn forecasts_from(
        &self,
        values: &[f64],
        origins: &[usize],
        ahead: usize,
    ) -> Result<Vec<Vec<f64>>, Error> {
        let mut paths = Vec::new();
        self.run(&[values], |n, state| {
            if origins.binary_search(&(n + 1)).is_ok() {
                let mut mean = state.means.clone();
                let forecast = |step: Step| {
                    step.apply(&mut mean);
                    dot(&mean, &step.loading)
                };
                paths.push((n + 1..values.len()).take(ahead).map(|n| self.step(n)).map(forecast).collect());
            }
        })?;
        Ok(paths)
    }
}

impl Step {
    fn set_block(&mut self, states: Range<usize>, transition: &[f64], shock_covariance: &[f64]) {
        let size = states.len();
        for (k, i) in states.clone().enumerate() {
            self.transition[i * self.head..][states.clone()].copy_from_slice(&transition[k * size..][..size]);
            self.shock_covariance[i * self.head..][states.clone()]
                .copy_from_slice(&shock_covariance[k * size..][..size]);
        }
    }

    /// x ← Fx.
    #[inline(always)]
    pub fn apply(&self, vector: &mut [f64]) {
        let mut head = [0.0; MAX_HEAD];
        head.iter_mut()
            .zip(self.transition.chunks_exact(self.head))
            .for_each(|(x, row)| *x = dot(row, vector));
        vector.iter_mut().zip(&self.decays).for_each(|(x, decay)| *x *= decay);
        vector[..self.head].copy_from_slice(&head[..self.head]);
    }

    /// The step with F' for F, and no shock.
    pub fn transposed(&self) -> Self {
        Self {
            transition: sslcarma_linalg::dense::transpose(&self.transition),
            shock_covariance: vec![0.0; self.shock_covariance.len()],
            decays: self.decays.clone(),
            shock_variances: vec![0.0; self.decays.len()],
            loading: self.loading.clone(),
            ..*self
        }
    }

    /// Ω ← F(Ω - gg')F' + Q, in one pass over Ω, which stays exactly symmetric. It returns ΩH.
    #[inline(always)]
    pub fn advance_covariance(&self, covariance: &mut [f64], gain: &[f64]) -> Vec<f64> {
        let (d, h) = (gain.len(), self.head);
        let (head, rest) = covariance.split_at_mut(h * d);
        let mut before = head.to_vec();
        for (row, own) in before.chunks_exact_mut(d).zip(gain) {
            add_scaled(row, -own, gain);
            self.apply(row);
        }
        for (i, row) in head.chunks_exact_mut(d).enumerate() {
            row.fill(0.0);
            row[..h].copy_from_slice(&self.shock_covariance[i * h..][..h]);
            self.transition[i * h..][..h]
                .iter()
                .zip(before.chunks_exact(d))
                .for_each(|(&f, other)| add_scaled(row, f, other));
        }
        (0..h).for_each(|i| (0..i).for_each(|j| head[i * d + j] = head[j * d + i]));

        let mut cross = vec![0.0; d];
        head.chunks_exact(d)
            .zip(&self.loading)
            .for_each(|(row, &weight)| add_scaled(&mut cross, weight, row));
        for (i, row) in (h..).zip(rest.chunks_exact_mut(d)) {
            let (decay, own, weight) = (self.decays[i], gain[i], self.loading[i]);
            let others = self.decays[h..].iter().zip(&gain[h..]);
            for ((entry, sum), (other_decay, other)) in row[h..].iter_mut().zip(&mut cross[h..]).zip(others) {
                *entry = (decay * other_decay) * (*entry - own * other);
                *sum += weight * *entry;
            }
            (0..h).for_each(|j| row[j] = head[j * d + i]);
            add_scaled(&mut cross[..h], weight, row);
            row[i] += self.shock_variances[i];
            cross[i] += weight * self.shock_variances[i];
        }
        cross
    }
}
