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
    let mut recoveries = Recoveries::new(cycle);
    // The slot of the last gap, if it ended a run.
    let (mut lone_gap, mut after_run) = (None, false);
    while let Some(&value) = values.get(index) {
        if value.is_nan() {
            (streak, lone_gap) = (0, after_run.then_some(slot));
        } else {
            streak += 1;
        }
        let fresh;
        let compute = || Gain::new(system, slot, &covariance, !value.is_nan());
        let opening = cycle.filter(|_| streak > index).and_then(|cycle| cycle.opening.get(index));
        let gain = match opening.or_else(|| recoveries.gain(lone_gap?, streak, compute)) {
            Some(gain) => gain,
            None => {
                fresh = compute();
                &fresh
            }
        };
        if !value.is_nan() {
            system.check_observation(index, slot, value, gain.variance)?;
        }
        visit(Segment::Step { gain, covariance: &covariance, slot, value });
        let settled = cycle.filter(|cycle| streak > cycle.settling() && gain.matches(&cycle.gains[slot]));
        (index, slot, covariance) = (index + 1, after(slot), gain.filtered);

        after_run = false;
        let Some(cycle) = settled else { continue };
        lone_gap = None;
        while let Some(run) = Run::take(cycle, slot, &values[index..], hopeful) {
            if !visit(Segment::Run(run)) {
                hopeful = false;
                continue;
            }
            let last = run.last_slot();
            after_run = true;
            (index, slot, covariance) = (index + run.len(), after(last), cycle.gains[last].filtered);
        }
    }
    Ok(covariance)
}

/// The gains from a gap that ends a run until the next run. They depend only on the gap's slot, so they are kept.
struct Recoveries<const P: usize> {
    by_slot: Vec<Vec<Gain<P>>>,
    slots: usize,
    room: usize,
}

impl<const P: usize> Recoveries<P> {
    /// The most gains kept, so that memory does not grow with the series.
    const ROOM: usize = (1 << 20) / size_of::<Gain<P>>();

    fn new(cycle: Option<&Cycle<P>>) -> Self {
        Self { by_slot: Vec::new(), slots: cycle.map_or(0, |cycle| cycle.gains.len()), room: Self::ROOM }
    }

    /// The gain so many `steps` after a gap in this `slot`, unless there is no room for it.
    #[inline]
    fn gain(&mut self, slot: usize, steps: usize, compute: impl Fn() -> Gain<P>) -> Option<&Gain<P>> {
        if self.by_slot.is_empty() {
            self.by_slot.resize(self.slots, Vec::new());
        }
        let gains = &mut self.by_slot[slot];
        if steps == gains.len() {
            self.room = self.room.checked_sub(1)?;
            gains.push(compute());
        }
        gains.get(steps)
    }
}
