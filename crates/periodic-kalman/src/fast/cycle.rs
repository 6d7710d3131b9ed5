//! The periodic steady state of the covariance recursion.

use sslcarma_linalg::Matrix;

use super::gain::Gain;
use crate::System;

/// The filter has forgotten a state when at most this share of it is left, which is below rounding.
const FORGOTTEN: f64 = 1e-17;

/// The steps of the search that are worth keeping for reuse. Most filters settle within so many.
pub(super) const OPENING: usize = 64;

pub(super) struct Cycle<const P: usize> {
    /// The settled step of each slot.
    pub gains: Vec<Gain<P>>,
    /// The first steps of the search, which are also those of a series until its first gap.
    pub opening: Vec<Gain<P>>,
    /// The steps that the filter takes to forget its state, counted from the first slot.
    pub memory: usize,
    /// Σ ln Δ over the slots before each slot, and over them all.
    log_variances: Vec<f64>,
    dimension: usize,
}

impl<const P: usize> Cycle<P> {
    /// Runs the recursion without gaps until it repeats, and keeps its first `keep` steps.
    ///
    /// It gives up after too many steps to pay off on a series of this `length`, and then the series takes the
    /// full recursion throughout.
    #[inline(always)]
    pub fn find(system: &System, length: usize, keep: usize) -> Option<Self> {
        let (slots, budget) = (system.slots(), length / 2);
        if budget <= slots {
            return None;
        }
        let mut cycle = Self {
            gains: Vec::with_capacity(slots),
            opening: Vec::with_capacity(OPENING),
            memory: 0,
            log_variances: Vec::new(),
            dimension: system.dimension,
        };
        let mut covariance = Matrix::load(&system.initial_covariance, system.dimension);
        for (step, slot) in (0..slots).cycle().take(budget).enumerate() {
            let gain = Gain::new(system, slot, &covariance, true);
            system.check_observation(step, slot, 0.0, gain.variance).ok()?;
            if step < keep {
                cycle.opening.push(gain);
            }
            covariance = gain.filtered;
            if step < slots {
                cycle.gains.push(gain);
                continue;
            }
            // The filter's memory grows as it settles, so one that is already too long ends the search early.
            if step > OPENING && step.is_power_of_two() && !cycle.forgets_within(length) {
                return None;
            }
            let repeats = gain.matches(&cycle.gains[slot]);
            cycle.gains[slot] = gain;
            if repeats && cycle.memory == 0 {
                cycle.memory = cycle.memory_from(0, length)?;
            }
            if repeats && step >= slots + cycle.settling() {
                let sums = cycle.gains.iter().scan(0.0, |sum, gain| {
                    *sum += gain.variance.ln();
                    Some(*sum)
                });
                cycle.log_variances = std::iter::once(0.0).chain(sums).collect();
                return Some(cycle);
            }
        }
        None
    }

    /// The fewest steps after a disturbance before the cycle may be used.
    ///
    /// A covariance can match the cycle by chance, while its derivatives do not. Both converge at twice the
    /// rate at which the state is forgotten, so by now both have 11 digits.
    pub fn settling(&self) -> usize {
        self.memory / 3
    }

    /// The steps from `slot` until the product of the closed-loop matrices is negligible, if within `limit`.
    pub fn memory_from(&self, slot: usize, limit: usize) -> Option<usize> {
        let is_negligible = self.negligible_from(slot)?;
        // Go step by step through one period, and then period by period.
        let (slots, mut period) = (self.gains.len(), Matrix::identity(P));
        for (steps, left) in (1..=limit).zip(self.shares_left(slot)) {
            period = left;
            if is_negligible(&period) {
                return Some(steps);
            }
        }
        let mut left = period;
        (2 * slots..=limit).step_by(slots).find(|_| {
            left = period.product(&left);
            is_negligible(&left)
        })
    }

    /// Whether the memory is within about `limit` steps. This squares the product over a period, and so is quick.
    fn forgets_within(&self, limit: usize) -> bool {
        let period = self.shares_left(0).last().expect("a period has a slot");
        let left = (0..=(limit / self.gains.len()).ilog2()).fold(period, |left, _| left.product(&left));
        self.negligible_from(0).is_some_and(|is_negligible| is_negligible(&left))
    }

    /// L_n ... L_1, the share of a state in `slot` that is left after n steps, for each n up to a period.
    fn shares_left(&self, slot: usize) -> impl Iterator<Item = Matrix<P>> {
        self.gains_from(slot).take(self.gains.len()).scan(Matrix::identity(P), |left, gain| {
            *left = gain.closed_loop.product(left);
            Some(*left)
        })
    }

    /// The test for what is left of a state in `slot`. Each component is measured in its own standard deviations, so
    /// its units do not matter.
    fn negligible_from(&self, slot: usize) -> Option<impl Fn(&Matrix<P>) -> bool> {
        let (first, d) = (self.gains[slot].spreads(), self.dimension);
        (!first[..d].contains(&0.0)).then_some(move |left: &Matrix<P>| {
            (0..d).all(|i| (0..d).all(|j| left.0[i][j].abs() * first[j] <= FORGOTTEN * first[i]))
        })
    }

    pub fn gains_from(&self, slot: usize) -> impl Iterator<Item = &Gain<P>> {
        self.gains[slot..].iter().chain(self.gains.iter().cycle())
    }

    /// Σ ln Δ over `count` steps from `slot`.
    pub fn log_variances(&self, slot: usize, count: usize) -> f64 {
        let (slots, sums) = (self.gains.len(), &self.log_variances);
        ((slot + count) / slots) as f64 * sums[slots] + (sums[(slot + count) % slots] - sums[slot])
    }
}
