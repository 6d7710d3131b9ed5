//! The gradient: records the filter on a tape, and plays the tape backwards.

use std::ops::Range;

use pulp::{Arch, Scalar, Simd, WithSimd};

use super::adjoint::{GainSlope, Record, SlotSlope};
use super::algebra::{Matrix, load_vector};
use super::cycle::Cycle;
use super::gain::{Gain, States};
use super::lanes::Lanes;
use super::run::{LANES, Recorder, Run, into_lane, out_of_lane};
use super::walk::{Segment, walk};
use crate::likelihood::Tally;
use crate::{Error, Gradient, Loss, System};

enum Entry<'a, const P: usize> {
    /// The gain is computed again on the way back, which costs less than keeping it.
    Step {
        covariance: Matrix<P>,
        slot: usize,
        observed: bool,
        record: Record<P, 1>,
    },
    Run(Run<'a, P>),
}

/// The records of every run, one after another.
#[derive(Default)]
struct Records<const P: usize> {
    short: Vec<Record<P, 1>>,
    long: Vec<Record<P, LANES>>,
}

impl<const P: usize> Recorder<P, 1> for Records<P> {
    #[inline(always)]
    fn record(&mut self, state: &States<P, 1>, error: Lanes<1>) {
        self.short.push(Record { state: *state, error });
    }
}

impl<const P: usize> Recorder<P, LANES> for Records<P> {
    #[inline(always)]
    fn record(&mut self, state: &States<P, LANES>, error: Lanes<LANES>) {
        self.long.push(Record { state: *state, error });
    }
}

/// The slopes of the cycle, for each slot.
struct CycleSlopes<const P: usize> {
    short: Vec<GainSlope<P, 1>>,
    long: Vec<GainSlope<P, LANES>>,
    filtered: Vec<Matrix<P>>,
}

pub(super) fn gradient<const P: usize>(
    system: &System,
    values: &[f64],
    loss: Loss,
) -> Result<Gradient, Error> {
    let mut search = Vec::with_capacity(64);
    let cycle = Cycle::<P>::find(system, values.len(), |gain| search.push(*gain));
    let (mut tape, mut records) = (Vec::with_capacity(32), Records::default());
    let (mut tally, mut state) = (Tally::default(), load_vector(&system.initial_mean).map(Lanes::splat));
    walk(system, cycle.as_ref(), values, false, |segment| match segment {
        Segment::Step { gain, covariance, slot, value } => {
            let record = Record { state, error: Lanes([gain.step(&mut state, value, &mut tally)]) };
            tape.push(Entry::Step { covariance: *covariance, slot, observed: !value.is_nan(), record });
            true
        }
        Segment::Run(run) => {
            records.long.reserve(if run.stride > 0 { run.warm_up() + run.stride } else { 0 });
            tape.push(Entry::Run(run));
            run.forward(&mut state, &mut tally, &mut records)
        }
    })?;
    let likelihood = tally.finish()?;

    let mut slots = vec![SlotSlope::ZERO; system.slots()];
    let mut cycle_slopes = CycleSlopes::new(cycle.as_ref().map_or(0, |cycle| cycle.gains.len()));
    let (mut state_slope, mut covariance_slope) = ([Lanes::ZERO; P], Matrix::ZERO);
    for entry in tape.iter().rev() {
        match entry {
            Entry::Step { covariance, slot, observed, record } => {
                let (gain, mut uses) = (Gain::new(system, *slot, covariance, *observed), GainSlope::ZERO);
                uses.retreat(Scalar, &gain, record, loss, Lanes([f64::from(*observed)]), &mut state_slope);
                covariance_slope =
                    slots[*slot].retreat((system, *slot, covariance), &gain, &uses, &covariance_slope);
            }
            Entry::Run(run) => {
                // The step after a run took its covariance from the cycle, not from the step before the run.
                let from_cycle = &mut cycle_slopes.filtered[run.last_slot()];
                *from_cycle = *from_cycle + std::mem::replace(&mut covariance_slope, Matrix::ZERO);
                cycle_slopes.retreat(run, &mut records, loss, &mut state_slope);
            }
        }
    }
    if cycle.is_some() {
        covariance_slope = covariance_slope + cycle_slopes.undo_search(system, &search, &mut slots);
    }

    let d = system.dimension;
    Ok(Gradient {
        likelihood,
        transitions: Matrix::unpad(slots.iter().map(|slot| &slot.transition), d),
        shock_covariances: Matrix::unpad(slots.iter().map(|slot| &slot.shock_covariance), d),
        loadings: slots.iter().flat_map(|slot| &slot.loading[..d]).copied().collect(),
        means: slots.iter().map(|slot| slot.mean).collect(),
        noise_variances: slots.iter().map(|slot| slot.noise_variance).collect(),
        initial_mean: state_slope[..d].iter().map(|component| component.0[0]).collect(),
        initial_covariance: Matrix::unpad([&covariance_slope].into_iter(), d),
    })
}

impl<const P: usize> CycleSlopes<P> {
    fn new(slots: usize) -> Self {
        Self { short: vec![GainSlope::ZERO; slots], long: Vec::new(), filtered: vec![Matrix::ZERO; slots] }
    }

    /// Undoes [`Run::forward`], and takes the run's records off the end of `records`.
    fn retreat(&mut self, run: &Run<'_, P>, records: &mut Records<P>, loss: Loss, slope: &mut States<P, 1>) {
        if run.stride == 0 {
            let own = records.short.drain(records.short.len() - run.len()..);
            let mut back = Backwards { run, records: own.as_slice(), slopes: &mut self.short, loss };
            back.sweep(Scalar, 0..run.len(), Lanes([1.0]), slope);
        } else {
            self.long.resize(self.short.len(), GainSlope::ZERO);
            let own = records.long.drain(records.long.len() - run.warm_up() - run.stride..);
            let back = Backwards { run, records: own.as_slice(), slopes: &mut self.long, loss };
            *slope = Arch::new().dispatch(InLanes(back, *slope));
        }
    }

    /// Undoes [`Cycle::find`], whose last period is the cycle. Returns the slope of the initial covariance.
    fn undo_search(mut self, system: &System, search: &[Gain<P>], slots: &mut [SlotSlope<P>]) -> Matrix<P> {
        self.long.iter().zip(&mut self.short).for_each(|(lanes, total)| lanes.merge_into(total));
        let initial = Matrix::load(&system.initial_covariance, system.dimension);
        search.iter().enumerate().rev().fold(Matrix::ZERO, |slope, (step, gain)| {
            let slot = step % slots.len();
            let covariance = if step == 0 { &initial } else { &search[step - 1].filtered };
            let uses = std::mem::replace(&mut self.short[slot], GainSlope::ZERO);
            let filtered = slope + std::mem::replace(&mut self.filtered[slot], Matrix::ZERO);
            slots[slot].retreat((system, slot, covariance), gain, &uses, &filtered)
        })
    }
}

/// The backward pass over one run.
struct Backwards<'a, const P: usize, const L: usize> {
    run: &'a Run<'a, P>,
    records: &'a [Record<P, L>],
    slopes: &'a mut [GainSlope<P, L>],
    loss: Loss,
}

impl<const P: usize, const L: usize> Backwards<'_, P, L> {
    #[inline(always)]
    fn sweep(&mut self, simd: impl Simd, steps: Range<usize>, counted: Lanes<L>, slope: &mut States<P, L>) {
        let (gains, mut current) = (&self.run.cycle.gains[..], *slope);
        let mut slot = (self.run.slot + steps.end) % gains.len();
        for record in self.records[steps].iter().rev() {
            slot = if slot == 0 { gains.len() } else { slot } - 1;
            self.slopes[slot].retreat(simd, &gains[slot], record, self.loss, counted, &mut current);
        }
        *slope = current;
    }
}

/// The backward pass over a long run, from the slope of its last state, compiled once for each instruction set.
struct InLanes<'a, const P: usize>(Backwards<'a, P, LANES>, States<P, 1>);

impl<const P: usize> WithSimd for InLanes<'_, P> {
    type Output = States<P, 1>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> States<P, 1> {
        let Self(mut back, slope) = self;
        let (warm_up, [only_first]) = (back.run.warm_up(), into_lane(0, &[Lanes([1.0])]));
        let mut lanes = into_lane(LANES - 1, &slope);
        for (steps, counted) in [(warm_up..back.records.len(), Lanes::splat(1.0)), (0..warm_up, only_first)] {
            back.sweep(simd, steps, counted, &mut lanes);
        }
        out_of_lane(0, &lanes)
    }
}
