//! The gradient: records the filter on a tape, and plays the tape backwards.

use std::ops::Range;

use pulp::{Arch, Scalar, Simd, WithSimd};
use sslcarma_linalg::Matrix;

use super::adjoint::{GainGradient, SlotGradient};
use super::cycle::Cycle;
use super::gain::{Gain, States, initial_state};
use super::run::{LANES, Record, Run, into_lane, out_of_lane};
use super::walk::{Segment, walk};
use crate::lanes::{Lanes, WIDE};
use crate::likelihood::Tally;
use crate::{Error, Gradient, Likelihood, Loss, System};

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

/// The records of the runs that take L lanes, one after another, and the gradient in each gain of the cycle.
#[derive(Default)]
struct Runs<const P: usize, const L: usize> {
    records: Vec<Record<P, L>>,
    gradients: Vec<GainGradient<P, L>>,
}

/// All that the forward pass leaves for the backward one.
struct Tape<'a, const P: usize> {
    system: &'a System,
    loss: Loss,
    cycle: Option<&'a Cycle<P>>,
    entries: Vec<Entry<'a, P>>,
    short: Runs<P, 1>,
    long: Runs<P, LANES>,
    likelihood: Likelihood,
}

pub(crate) fn gradient<const P: usize>(
    system: &System,
    values: &[f64],
    loss: Loss,
) -> Result<Gradient, Error> {
    // Every step of the search for the cycle is kept, since the gradient passes back through it.
    let cycle = Cycle::<P>::find(system, values.len(), usize::MAX);
    let mut entries = Vec::with_capacity(if cycle.is_some() { 32 } else { values.len() });
    let (mut short, mut long) = (Runs::<P, 1>::default(), Runs::<P, LANES>::default());
    let (mut tally, mut state) = (Tally::default(), initial_state(system));
    walk(system, cycle.as_ref(), values, false, |segment| match segment {
        Segment::Step { gain, covariance, slot, value } => {
            let record = Record { state, error: Lanes([gain.step(&mut state, value, &mut tally)]) };
            entries.push(Entry::Step { covariance: *covariance, slot, observed: !value.is_nan(), record });
            true
        }
        Segment::Run(run) => {
            long.records.reserve(if run.stride > 0 { run.warm_up() + run.stride } else { 0 });
            entries.push(Entry::Run(run));
            run.forward(&mut state, &mut tally, |x| short.records.push(x), |x| long.records.push(x))
        }
    })?;
    let tape =
        Tape { system, loss, cycle: cycle.as_ref(), entries, short, long, likelihood: tally.finish()? };
    Ok(if P < WIDE { tape.with_simd(Scalar) } else { Arch::new().dispatch(tape) })
}

impl<const P: usize> WithSimd for Tape<'_, P> {
    type Output = Gradient;

    /// Plays the tape backwards.
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Gradient {
        let Self { system, loss, cycle, entries, mut short, mut long, likelihood } = self;
        let mut slots = vec![SlotGradient::ZERO; system.slots()];
        let cycle_slots = cycle.map_or(0, |cycle| cycle.gains.len());
        short.gradients.resize(cycle_slots, GainGradient::ZERO);
        long.gradients.resize(if long.records.is_empty() { 0 } else { cycle_slots }, GainGradient::ZERO);
        let mut d_cycle_filtered = vec![Matrix::ZERO; cycle_slots];
        let (mut dx, mut d_covariance) = ([Lanes::ZERO; P], Matrix::ZERO);
        for entry in entries.iter().rev() {
            match entry {
                Entry::Step { covariance, slot, observed, record } => {
                    let gain = Gain::with(simd, system, *slot, covariance, *observed);
                    let mut uses = GainGradient::ZERO;
                    uses.add_adjoint(Scalar, &gain, record, loss, Lanes([f64::from(*observed)]), &mut dx);
                    d_covariance = slots[*slot].add_adjoint(
                        simd,
                        (system, *slot, covariance),
                        &gain,
                        &uses,
                        &d_covariance,
                    );
                }
                Entry::Run(run) => {
                    // The step after a run took its covariance from the cycle, not from the step before the run.
                    d_cycle_filtered[run.last_slot()] += std::mem::replace(&mut d_covariance, Matrix::ZERO);
                    if run.stride == 0 {
                        short.add_adjoint(Scalar, (run, loss), 0..run.len(), Lanes([1.0]), &mut dx);
                    } else {
                        dx = Arch::new().dispatch(InLanes { runs: &mut long, run, loss, dx });
                    }
                }
            }
        }

        // Backwards through the search, whose last period is the cycle and so takes the gradients of the runs.
        long.gradients.iter().zip(&mut short.gradients).for_each(|(lanes, total)| lanes.merge_into(total));
        let search = cycle.map_or(&[][..], |cycle| &cycle.opening);
        let (initial, mut later) = (Matrix::load(&system.initial_covariance, system.dimension), Matrix::ZERO);
        for (step, gain) in search.iter().enumerate().rev() {
            let slot = step % slots.len();
            let covariance = if step == 0 { &initial } else { &search[step - 1].filtered };
            let uses = std::mem::replace(&mut short.gradients[slot], GainGradient::ZERO);
            later += std::mem::replace(&mut d_cycle_filtered[slot], Matrix::ZERO);
            later = slots[slot].add_adjoint(simd, (system, slot, covariance), gain, &uses, &later);
        }

        let d = system.dimension;
        Gradient {
            likelihood,
            transitions: unpad(slots.iter().map(|slot| &slot.transition), d),
            shock_covariances: unpad(slots.iter().map(|slot| &slot.shock_covariance), d),
            loadings: slots.iter().flat_map(|slot| &slot.loading[..d]).copied().collect(),
            means: slots.iter().map(|slot| slot.mean).collect(),
            noise_variances: slots.iter().map(|slot| slot.noise_variance).collect(),
            initial_mean: dx[..d].iter().map(|component| component.0[0]).collect(),
            initial_covariance: unpad([&(d_covariance + later)].into_iter(), d),
        }
    }
}

/// The entries of all the `matrices` without their padding, row by row.
fn unpad<'a, const P: usize>(
    matrices: impl ExactSizeIterator<Item = &'a Matrix<P>>,
    size: usize,
) -> Vec<f64> {
    let mut entries = Vec::with_capacity(matrices.len() * size * size);
    matrices.for_each(|matrix| matrix.store(&mut entries, size));
    entries
}

impl<const P: usize, const L: usize> Runs<P, L> {
    /// Adds the adjoint of these `steps` of a run. Their records must be the last ones, and are taken off.
    #[inline(always)]
    fn add_adjoint(
        &mut self,
        simd: impl Simd,
        (run, loss): (&Run<'_, P>, Loss),
        steps: Range<usize>,
        counted: Lanes<L>,
        dx: &mut States<P, L>,
    ) {
        let (gains, gradients) = (&run.cycle.gains[..], &mut self.gradients[..]);
        let first = self.records.len() - steps.len();
        let mut current = *dx;
        let mut slot = (run.slot + steps.end) % gains.len();
        for record in self.records[first..].iter().rev() {
            slot = if slot == 0 { gains.len() } else { slot } - 1;
            gradients[slot].add_adjoint(simd, &gains[slot], record, loss, counted, &mut current);
        }
        self.records.truncate(first);
        *dx = current;
    }
}

/// The adjoint of a long run, compiled once for each instruction set.
struct InLanes<'a, const P: usize> {
    runs: &'a mut Runs<P, LANES>,
    run: &'a Run<'a, P>,
    loss: Loss,
    /// The gradient in the state after the run.
    dx: States<P, 1>,
}

impl<const P: usize> WithSimd for InLanes<'_, P> {
    type Output = States<P, 1>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> States<P, 1> {
        let Self { runs, run, loss, dx } = self;
        let [only_first] = into_lane(0, &[Lanes([1.0])]);
        let (early, late) = (0..run.warm_up(), run.warm_up()..run.warm_up() + run.stride);
        let mut lanes = into_lane(LANES - 1, &dx);
        for (steps, counted) in [(late, Lanes::splat(1.0)), (early, only_first)] {
            runs.add_adjoint(simd, (run, loss), steps, counted, &mut lanes);
        }
        out_of_lane(0, &lanes)
    }
}
