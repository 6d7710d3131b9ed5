//! Cuts a series into single steps and settled runs.
//!
//! The filter takes single steps from the start, and from each gap, until its covariance matches the cycle.
//! The values from there to the next gap go in runs:
//!
//! ```text
//! values     y y y y y y y y y y y y . y y y y y y y y y y y . y . y y y y y y y
//! segments   s s s s [-----run-----] s s s s [-----run-----] s s s s s s [-run-]
//! ```

use sslcarma_linalg::Matrix;

use super::cache::{GainCache, Origin};
use super::cycle::Cycle;
use super::gain::Gain;
use super::run::Run;
use crate::{Error, System};

pub(super) enum Segment<'g, 'a, const P: usize> {
    /// One value, perhaps missing, with its own gain and the error `covariance` that this came from.
    Step { gain: &'g Gain<P>, covariance: &'g Matrix<P>, slot: usize, value: f64 },
    /// Finite values that use the gains of the cycle.
    Run(Run<'a, P>),
}

/// Shows the segments to `visit` in order, and returns the last error covariance.
///
/// If `speculative`, runs are not searched for gaps beforehand. `visit` must then refuse a run that has a gap, by
/// returning false. That run is cut again, and it and all later ones are searched.
#[inline]
pub(super) fn walk<'a, const P: usize>(
    system: &System,
    cycle: Option<&'a Cycle<P>>,
    values: &'a [f64],
    mut speculative: bool,
    mut visit: impl FnMut(Segment<'_, 'a, P>) -> bool,
) -> Result<Matrix<P>, Error> {
    let next_slot = |slot: usize| if slot + 1 == system.slots() { 0 } else { slot + 1 };
    let mut cache = GainCache::new(cycle);
    // The next value, its slot, and the error covariance before it.
    let (mut index, mut slot) = (0, 0);
    let mut covariance = Matrix::load(&system.initial_covariance, system.dimension);
    // Where the current streak of present values began, and how many single steps it has taken.
    let (mut origin, mut streak) = (Origin::Start, 0);
    let mut end_of_run = None;

    while let Some(&value) = values.get(index) {
        let observed = !value.is_nan();
        if observed {
            streak += 1;
        } else {
            origin = if end_of_run == Some(index) { Origin::GapAfterRun { slot } } else { Origin::OtherGap };
            streak = 0;
        }

        // One step: Ω ← FΩF' + Q, Δ = H'ΩH + R, K = ΩH/Δ, Ω ← Ω - KΔK'
        let compute = || Gain::new(system, slot, &covariance, observed);
        let gain = match cache.get(origin, streak, compute) {
            Some(kept) => kept,
            None => &compute(),
        };
        if observed {
            system.check_observation(index, slot, value, gain.variance)?;
        }
        visit(Segment::Step { gain, covariance: &covariance, slot, value });
        let settled = cycle.filter(|cycle| streak > cycle.settling() && gain.matches(&cycle.gains[slot]));
        index += 1;
        slot = next_slot(slot);
        covariance = gain.filtered;

        // Once Ω is the cycle's, runs take every value up to the next gap.
        let Some(cycle) = settled else { continue };
        while let Some(run) = Run::take(cycle, slot, &values[index..], speculative) {
            if visit(Segment::Run(run)) {
                index += run.len();
                slot = next_slot(run.last_slot());
                covariance = cycle.gains[run.last_slot()].filtered;
                end_of_run = Some(index);
            } else {
                speculative = false;
            }
        }
    }
    Ok(covariance)
}
