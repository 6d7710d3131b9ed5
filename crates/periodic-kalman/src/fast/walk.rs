//! Cuts a series into single steps and settled runs.

use super::algebra::Matrix;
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
/// If `hopeful`, a run may hide a gap. Then `visit` must refuse it by returning false, and later runs are checked.
#[inline]
pub(super) fn walk<'a, const P: usize>(
    system: &System,
    cycle: Option<&'a Cycle<P>>,
    values: &'a [f64],
    mut hopeful: bool,
    mut visit: impl FnMut(Segment<'_, 'a, P>) -> bool,
) -> Result<Matrix<P>, Error> {
    let after = |slot: usize| if slot + 1 == system.slots() { 0 } else { slot + 1 };
    let mut covariance = Matrix::load(&system.initial_covariance, system.dimension);
    let (mut index, mut slot, mut streak) = (0, 0, 0);
    while let Some(&value) = values.get(index) {
        let gain = Gain::new(system, slot, &covariance, !value.is_nan());
        if value.is_nan() {
            streak = 0;
        } else {
            system.check_observation(index, slot, value, gain.variance)?;
            streak += 1;
        }
        visit(Segment::Step { gain: &gain, covariance: &covariance, slot, value });
        let settled = cycle.filter(|cycle| streak > cycle.settling() && gain.matches(&cycle.gains[slot]));
        (index, slot, covariance) = (index + 1, after(slot), gain.filtered);

        let Some(cycle) = settled else { continue };
        while let Some(run) = Run::take(cycle, slot, &values[index..], hopeful) {
            if !visit(Segment::Run(run)) {
                hopeful = false;
                continue;
            }
            let last = run.last_slot();
            (index, slot, covariance) = (index + run.len(), after(last), cycle.gains[last].filtered);
        }
    }
    Ok(covariance)
}
