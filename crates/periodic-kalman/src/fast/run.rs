//! A run of settled steps, spread over vector lanes.
//!
//! Each step waits for the one before, so a single recursion leaves most of the processor idle. A long run is
//! cut into [`LANES`] blocks that lie whole periods apart, and so use the same gain at every step:
//!
//! ```text
//! lane 0  |========|================|
//! lane 1                   |warm-up-|================|
//! lane 2                                    |warm-up-|================|
//! ```
//!
//! Only lane 0 knows its starting state. The others start from 0, and are not counted until the filter has
//! forgotten that to below rounding.

use std::ops::Range;

use pulp::{Arch, Scalar, Simd, WithSimd};

use super::cycle::Cycle;
use super::gain::{Gain, States};
use crate::lanes::{Arithmetic, Lanes};
use crate::likelihood::Tally;

/// Two AVX2 vectors. It is the same on every processor, so that results are too.
pub(super) const LANES: usize = 8;

/// A stretch this long without a gap suggests that none will follow.
const GLANCE: usize = 256;

/// The steps that a lane aims for, which keeps a run in cache between the search for gaps and the filter.
const LANE_STEPS: usize = 2000;

/// A lane aims for at least this many of the filter's memories, so that its warm-up is a small share of it.
const LANE_MEMORIES: usize = 16;

/// A run shorter than this many memories would lose more to the warm-up than it gains from the lanes.
const WORTH_LANES: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Run<'a, const P: usize> {
    pub cycle: &'a Cycle<P>,
    /// The slot of the first value.
    pub slot: usize,
    values: &'a [f64],
    /// The distance between lanes, or 0 if the run is too short for them.
    pub stride: usize,
    /// Whether every value is known to be finite.
    checked: bool,
}

/// What the forward pass keeps of a step: the state before it, and its innovation.
#[derive(Clone, Copy)]
pub(super) struct Record<const P: usize, const L: usize> {
    pub state: States<P, L>,
    pub error: Lanes<L>,
}

impl<'a, const P: usize> Run<'a, P> {
    /// The run at the front of `values`, up to the first that is not finite.
    ///
    /// Looking for that one costs as much as a third of the filter, so a `speculative` run looks only at its start.
    #[inline]
    pub fn take(cycle: &'a Cycle<P>, slot: usize, values: &'a [f64], speculative: bool) -> Option<Self> {
        values.first().filter(|value| value.is_finite())?;
        let slots = cycle.gains.len();
        let longest = LANES * (LANE_STEPS.max(LANE_MEMORIES * cycle.memory) + slots) + 2 * cycle.memory;
        let window = &values[..values.len().min(longest)];
        let count_finite = |values: &[f64]| Arch::new().dispatch(FinitePrefix(values));
        let checked = !speculative || window.get(..GLANCE).map(count_finite) != Some(GLANCE);
        let values = if checked { &window[..count_finite(window)] } else { window };

        let stride_after = |warm_up: usize| (values.len() - warm_up) / (LANES * slots) * slots;
        let worth_lanes = values.len() >= LANES * slots + WORTH_LANES * cycle.memory;
        let warm_up = worth_lanes.then(|| cycle.memory_from(slot, values.len() / 2)).flatten();
        let stride = warm_up.map_or(0, stride_after);
        // A run that the window cut short ends where its lanes do, and leaves the rest to the next.
        let length =
            warm_up.filter(|_| values.len() == longest).map_or(values.len(), |steps| steps + LANES * stride);
        Some(Self { cycle, slot, values: &values[..length], stride, checked })
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn last_slot(&self) -> usize {
        (self.slot + self.len() - 1) % self.cycle.gains.len()
    }

    /// The steps during which only lane 0 counts. They also take up what does not divide among the lanes.
    pub fn warm_up(&self) -> usize {
        self.len() - LANES * self.stride
    }

    pub fn steps(&self) -> impl Iterator<Item = (&'a Gain<P>, f64)> {
        self.cycle.gains_from(self.slot).zip(self.values.iter().copied())
    }

    /// Takes in and tallies all the values. If a speculative run has a gap, it changes nothing and returns false.
    ///
    /// The steps go to `short` if the run takes one lane, and to `long` if it takes them all.
    #[inline]
    pub fn forward(
        &self,
        state: &mut States<P, 1>,
        tally: &mut Tally,
        mut short: impl FnMut(Record<P, 1>),
        long: impl FnMut(Record<P, LANES>),
    ) -> bool {
        let before = *state;
        let [squares, standardized] = if self.stride == 0 {
            self.sweep(Scalar, 0..self.len(), state, &mut short).map(Lanes::sum)
        } else {
            Arch::new().dispatch(InLanes { run: self, state, recorder: long })
        };
        if !(self.checked || squares.is_finite()) {
            *state = before;
            return false;
        }
        tally.squares += squares;
        tally.standardized += standardized;
        tally.log_variances += self.cycle.log_variances(self.slot, self.len());
        tally.count += self.len();
        true
    }

    /// Advances every lane through `steps`, and returns each one's Σ e² and Σ e²/Δ.
    #[inline(always)]
    fn sweep<const L: usize>(
        &self,
        simd: impl Simd,
        steps: Range<usize>,
        state: &mut States<P, L>,
        recorder: &mut impl FnMut(Record<P, L>),
    ) -> [Lanes<L>; 2] {
        let (gains, count) = (&self.cycle.gains[..], steps.len());
        let mut blocks = [self.values; L];
        for (lane, block) in blocks.iter_mut().enumerate() {
            *block = &self.values[lane * self.stride + steps.start..][..count];
        }
        let (mut current, mut squares, mut standardized) = (*state, Lanes::ZERO, Lanes::ZERO);
        let mut slot = if steps.start == 0 { self.slot } else { (self.slot + steps.start) % gains.len() };
        for step in 0..count {
            let (gain, before, mut values) = (&gains[slot], current, Lanes::ZERO);
            for (value, block) in values.0.iter_mut().zip(blocks) {
                *value = block[step];
            }
            // e = Y - μ + g'x, x ← Lx + K(Y - μ)
            let error = gain.advance(simd, &mut current, values);
            recorder(Record { state: before, error });
            // Σ e², Σ e²/Δ
            let square = simd.times(error, error);
            squares = simd.plus(squares, square);
            simd.add_product(&mut standardized, square, Lanes::splat(gain.precision));
            slot = if slot + 1 == gains.len() { 0 } else { slot + 1 };
        }
        *state = current;
        [squares, standardized]
    }
}

/// [`Run::forward`] for a long run, compiled once for each instruction set.
struct InLanes<'a, R, const P: usize> {
    run: &'a Run<'a, P>,
    state: &'a mut States<P, 1>,
    recorder: R,
}

impl<R: FnMut(Record<P, LANES>), const P: usize> WithSimd for InLanes<'_, R, P> {
    type Output = [f64; 2];

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> [f64; 2] {
        let Self { run, state, mut recorder } = self;
        let mut lanes = into_lane(0, state);
        let mut sums = [[Lanes::ZERO; 2]; 2];
        for (sums, steps) in
            sums.iter_mut().zip([0..run.warm_up(), run.warm_up()..run.warm_up() + run.stride])
        {
            *sums = run.sweep(simd, steps, &mut lanes, &mut recorder);
        }
        *state = out_of_lane(LANES - 1, &lanes);
        // Only lane 0 counts during the warm-up.
        let [early, late] = sums;
        [0, 1].map(|k| early[k].0[0] + late[k].0.iter().sum::<f64>())
    }
}

pub(super) fn into_lane<const P: usize>(lane: usize, state: &States<P, 1>) -> States<P, LANES> {
    state.map(|Lanes([x])| Lanes(std::array::from_fn(|l| if l == lane { x } else { 0.0 })))
}

pub(super) fn out_of_lane<const P: usize>(lane: usize, states: &States<P, LANES>) -> States<P, 1> {
    states.map(|component| Lanes([component.0[lane]]))
}

/// Counts the finite values at the front of a slice.
struct FinitePrefix<'a>(&'a [f64]);

impl WithSimd for FinitePrefix<'_> {
    type Output = usize;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> usize {
        let mut clear = 0;
        for chunk in self.0.as_chunks::<32>().0 {
            // Without an early exit, this loop is a few vector comparisons.
            let mut finite = true;
            for value in chunk {
                finite &= value.is_finite();
            }
            if !finite {
                break;
            }
            clear += chunk.len();
        }
        clear + self.0[clear..].iter().take_while(|value| value.is_finite()).count()
    }
}
