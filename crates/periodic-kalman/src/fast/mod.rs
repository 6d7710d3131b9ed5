//! The tuned filter for small states.
//!
//! The covariance recursion does not depend on the values, only on which are missing, and between gaps it
//! settles into a cycle. So a series falls into single *steps*, which need the full recursion, and *runs*,
//! which reuse the cycle's gains and have no division or logarithm.
//!
//! - `gain`: one step of the covariance recursion, and of the state's.
//! - `cycle`: finds the cycle, and how fast the filter forgets there.
//! - `walk`: cuts a series into steps and runs.
//! - `cache`: keeps the gains of steps that recur.
//! - `run`: spreads a run over the vector lanes.
//! - `adjoint` and `tape`: all of this backwards, for the gradient.
//!
//! No kernel fuses a multiplication with an addition, and the number of lanes is fixed, so a result does not
//! depend on which vector instructions the processor has.

mod adjoint;
mod cache;
mod cycle;
mod gain;
mod run;
mod tape;
mod walk;

use crate::likelihood::Tally;
use crate::{Error, Likelihood, Prediction, State, System};
use cycle::{Cycle, OPENING};
use gain::{Gain, initial_state};
pub(crate) use tape::gradient;
use walk::{Segment, walk};

pub(crate) fn likelihood<const P: usize>(system: &System, values: &[f64]) -> Result<Likelihood, Error> {
    let cycle = Cycle::<P>::find(system, values.len(), OPENING);
    let (mut tally, mut state) = (Tally::default(), initial_state(system));
    walk(system, cycle.as_ref(), values, true, |segment| match segment {
        Segment::Step { gain, value, .. } => {
            gain.step(&mut state, value, &mut tally);
            true
        }
        Segment::Run(run) => run.forward(&mut state, &mut tally, drop, drop),
    })?;
    tally.finish()
}

pub(crate) fn filter<const P: usize>(
    system: &System,
    values: &[f64],
    mut record: impl FnMut(Prediction),
) -> Result<(Tally, State), Error> {
    let cycle = Cycle::<P>::find(system, values.len(), OPENING);
    let (mut tally, mut state) = (Tally::default(), initial_state(system));
    let mut step = |gain: &Gain<P>, value: f64| {
        record(gain.predict(&state));
        gain.step(&mut state, value, &mut tally);
    };
    let last = walk(system, cycle.as_ref(), values, false, |segment| {
        match segment {
            Segment::Step { gain, value, .. } => step(gain, value),
            Segment::Run(run) => run.steps().for_each(|(gain, value)| step(gain, value)),
        }
        true
    })?;
    let d = system.dimension;
    let mean = state[..d].iter().map(|component| component.0[0]).collect();
    let mut covariance = Vec::new();
    last.store(&mut covariance, d);
    Ok((tally, State::new(values.len(), mean, covariance)))
}
