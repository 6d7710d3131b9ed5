//! The tuned filter for small states.
//!
//! The covariance recursion does not depend on the values, only on which are missing, and between gaps it
//! settles into a cycle. So a series falls into single *steps*, which need the full recursion, and *runs*,
//! which reuse the cycle's gains and have no division or logarithm.
//!
//! - `gain`: one step of the covariance recursion, and of the state's.
//! - `cycle`: finds the cycle, and how fast the filter forgets there.
//! - `walk`: cuts a series into steps and runs.
//! - `run`: spreads a run over the vector `lanes`.
//! - `adjoint` and `tape`: all of this backwards, for the gradient.
//!
//! No kernel fuses a multiplication with an addition, and the number of lanes is fixed, so a result does not
//! depend on which vector instructions the processor has.

mod adjoint;
mod algebra;
mod cycle;
mod gain;
mod lanes;
mod run;
mod tape;
mod walk;

use crate::likelihood::Tally;
use crate::{Error, Gradient, Likelihood, Loss, Prediction, State, System};
use algebra::{Matrix, load_vector};
use cycle::Cycle;
use gain::Gain;
use lanes::Lanes;
use walk::{Segment, walk};

/// The largest state that has fixed-size code.
pub(crate) const MAX_DIMENSION: usize = 12;

/// Calls the version of a function for the smallest compiled size that holds the state. The rest is zeros.
macro_rules! sized {
    ($function:ident($system:ident $(, $argument:expr)*)) => {
        match $system.dimension {
            1 => $function::<1>($system $(, $argument)*),
            2 => $function::<2>($system $(, $argument)*),
            3 => $function::<3>($system $(, $argument)*),
            4..=5 => $function::<5>($system $(, $argument)*),
            6..=8 => $function::<8>($system $(, $argument)*),
            _ => $function::<MAX_DIMENSION>($system $(, $argument)*),
        }
    };
}

pub(crate) fn likelihood(system: &System, values: &[f64]) -> Result<Likelihood, Error> {
    sized!(sized_likelihood(system, values))
}

pub(crate) fn filter(
    system: &System,
    values: &[f64],
    mut record: impl FnMut(Prediction),
) -> Result<(Tally, State), Error> {
    sized!(sized_filter(system, values, &mut record))
}

pub(crate) fn gradient(system: &System, values: &[f64], loss: Loss) -> Result<Gradient, Error> {
    use tape::gradient;
    sized!(gradient(system, values, loss))
}

fn sized_likelihood<const P: usize>(system: &System, values: &[f64]) -> Result<Likelihood, Error> {
    let cycle = Cycle::<P>::find(system, values.len(), |_| ());
    let (mut tally, mut state) = (Tally::default(), load_vector(&system.initial_mean).map(Lanes::splat));
    walk(system, cycle.as_ref(), values, true, |segment| match segment {
        Segment::Step { gain, value, .. } => {
            gain.step(&mut state, value, &mut tally);
            true
        }
        Segment::Run(run) => run.forward(&mut state, &mut tally, &mut ()),
    })?;
    tally.finish()
}

fn sized_filter<const P: usize>(
    system: &System,
    values: &[f64],
    record: &mut impl FnMut(Prediction),
) -> Result<(Tally, State), Error> {
    let cycle = Cycle::<P>::find(system, values.len(), |_| ());
    let (mut tally, mut state) = (Tally::default(), load_vector(&system.initial_mean).map(Lanes::splat));
    let mut step = |gain: &Gain<P>, value: f64| {
        record(gain.predict(&state));
        gain.step(&mut state, value, &mut tally);
    };
    let covariance = walk(system, cycle.as_ref(), values, false, |segment| {
        match segment {
            Segment::Step { gain, value, .. } => step(gain, value),
            Segment::Run(run) => run.steps().for_each(|(gain, value)| step(gain, value)),
        }
        true
    })?;
    let d = system.dimension;
    let mean = state[..d].iter().map(|component| component.0[0]).collect();
    Ok((tally, State::new(values.len(), mean, Matrix::unpad([&covariance].into_iter(), d))))
}
