//! When a process is observed, and which pieces of the partition each step crosses.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use semilevy_process::Partition;

use crate::Sampling;
use crate::error::{Error, check_size, require};

/// The most steps in one period of a regular schedule.
pub const MAX_SLOTS: usize = 100_000;

/// The most times plus piece boundaries crossed in an irregular schedule. It bounds the memory.
const MAX_STRETCHES: f64 = 5e6;

/// How far a period or a time may miss the grid. It admits a step such as 1/3 written to ten digits.
const GRID_TOLERANCE: f64 = 1e-9;

/// The relative error that a few dozen roundings leave in a time far from 0.
const TIME_ROUNDING: f64 = 1e-14;

/// The times of the observations, laid over a partition.
///
/// A *slot* is the interval that ends at one observation; slots are counted from 0. A schedule depends on no
/// parameter, so one serves every evaluation of a fit. Clones share their data.
///
/// ```
/// use carma_statespace::Schedule;
/// use carma_statespace::semilevy_process::Partition;
///
/// let schedule = Schedule::regular(&Partition::new(&[10.0, 2.0, 1.0])?, 0.5)?;
/// assert_eq!(schedule.slots(), 26);
/// assert_eq!(schedule.slot_at(13.5), 0);
/// # Ok::<(), carma_statespace::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Schedule(pub(crate) Arc<Layout>);

#[derive(Debug, PartialEq)]
pub(crate) struct Layout {
    pub pieces: usize,
    /// The first `cycle` slots span exactly one period, which is what fixes the stationary state.
    pub cycle: usize,
    pub slots: Vec<Slot>,
    pub stretches: Vec<Stretch>,
    /// The distinct lengths of time that need a flow. Slots and stretches hold indices into this list.
    pub durations: Vec<f64>,
    /// The time over which each value is a mean, if it is one. No slot is shorter, and no stretch crosses that age.
    pub window: Option<f64>,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Slot {
    pub interval: (f64, f64),
    pub duration: usize,
    pub stretches: Range<usize>,
}

/// The part of a slot that lies in one piece.
#[derive(Debug, PartialEq)]
pub(crate) struct Stretch {
    pub piece: usize,
    pub duration: usize,
    /// The time from its end to the end of the slot, if any.
    pub age: Option<usize>,
}

impl Schedule {
    /// One period of observations at h, 2h, ..., T, for h = `step`.
    ///
    /// # Errors
    /// Unless the step divides the period, to 9 digits, into at most [`MAX_SLOTS`] slots.
    pub fn regular(partition: &Partition, step: f64) -> Result<Self, Error> {
        require("the step", step, step > 0.0, "positive and finite")?;
        let period = partition.period();
        let slots = (period / step).round();
        check_size("slots in a period", slots, MAX_SLOTS as f64)?;
        if (slots * step - period).abs() > GRID_TOLERANCE * period {
            return Err(Error::Step { step, period });
        }
        // Edges are measured in steps. One that misses the grid by rounding alone is put on it.
        let rounding = 4.0 * f64::EPSILON * slots * (partition.pieces() as f64).sqrt();
        let snap = |edge: f64| if (edge - edge.round()).abs() <= rounding { edge.round() } else { edge };
        let edges: Vec<f64> = partition.edges().iter().map(|edge| snap(edge / period * slots)).collect();

        let mut builder = Builder::new(partition.pieces(), slots as usize);
        let mut first = 0;
        for slot in 0..slots as usize {
            let (from, to) = (slot as f64, slot as f64 + 1.0);
            while edges[first + 1] <= from {
                first += 1;
            }
            let pieces = (first..partition.pieces()).take_while(|&piece| edges[piece] < to);
            let parts = pieces.map(|piece| {
                let (start, end) = (edges[piece].max(from), edges[piece + 1].min(to));
                (piece, (end - start) * step, (to - end) * step)
            });
            builder.push((from * step, to * step), step, parts);
        }
        Ok(builder.finish())
    }

    /// Observations at any `times` that do not decrease. The first slot is the period before the first time.
    ///
    /// # Errors
    /// If the times are not finite or decrease, or if they and the piece boundaries between them
    /// number more than five million.
    pub fn at_times(partition: &Partition, times: &[f64]) -> Result<Self, Error> {
        let (Some(&first), Some(&last)) = (times.first(), times.last()) else {
            return Err(Error::Length { name: "the list of times", found: 0, expected: 1 });
        };
        let in_order = |i: usize| times[i].is_finite() && (i == 0 || times[i - 1] <= times[i]);
        if let Some(i) = (0..times.len()).find(|&i| !in_order(i)) {
            return Err(Error::Times { position: i + 1, time: times[i] });
        }
        let boundaries = if partition.pieces() == 1 { 0.0 } else { partition.pieces() as f64 };
        let stretches = times.len() as f64 + (last - first) / partition.period() * boundaries;
        check_size("times and piece boundaries", stretches, MAX_STRETCHES)?;

        let mut builder = Builder::new(partition.pieces(), 1);
        let mut from = first - partition.period();
        for &to in times {
            if partition.pieces() == 1 {
                builder.push((from, to), to - from, [(0, to - from, 0.0)].into_iter());
            } else {
                let parts = partition.overlaps(from, to)?;
                builder.push((from, to), to - from, parts.map(|x| (x.piece, x.end - x.start, to - x.end)));
            }
            from = to;
        }
        Ok(builder.finish())
    }

    /// The same times with this `sampling`. A mean is over the `step` before its time.
    ///
    /// # Errors
    /// If two means would overlap.
    pub fn with_sampling(self, sampling: Sampling, step: f64) -> Result<Self, Error> {
        require("the step", step, step > 0.0, "positive and finite")?;
        let window = (sampling == Sampling::Mean).then_some(step);
        if window == self.0.window {
            return Ok(self);
        }
        let Layout { pieces, cycle, slots, stretches, durations, .. } = &*self.0;
        let mut builder = Builder::new(*pieces, *cycle);
        builder.layout.window = window;
        for (position, slot) in (1..).zip(slots) {
            let gap = durations[slot.duration];
            let rounding = (GRID_TOLERANCE * step).max(TIME_ROUNDING * slot.interval.1.abs());
            if window.is_some() && gap < step - rounding {
                return Err(Error::Overlap { position, gap, step });
            }
            let fills_slot = window.is_some() && gap <= step + rounding;
            let split = |stretch: &Stretch| {
                let (length, age) = (durations[stretch.duration], stretch.age.map_or(0.0, |k| durations[k]));
                let inside = if fills_slot { length } else { (step - age).clamp(0.0, length) };
                [(stretch.piece, length - inside, age.max(step)), (stretch.piece, inside, age)]
            };
            let parts = stretches[slot.stretches.clone()].iter().flat_map(split).filter(|part| part.1 > 0.0);
            builder.push(slot.interval, if fills_slot { step } else { gap }, parts);
        }
        Ok(builder.finish())
    }

    /// The number of slots: M = T/h on a grid, and otherwise the number of times.
    pub fn slots(&self) -> usize {
        self.0.slots.len()
    }

    /// Whether the slots fill one period, and so repeat.
    pub fn is_periodic(&self) -> bool {
        self.0.cycle == self.slots()
    }

    /// The slot of a regular schedule whose interval holds `time`, in whichever period.
    pub fn slot_at(&self, time: f64) -> usize {
        let (start, end) = self.0.slots[0].interval;
        let steps = (time - start) / (end - start);
        // A time that is on the grid but for rounding ends its slot.
        (steps - GRID_TOLERANCE.max(steps.abs() * TIME_ROUNDING)).floor().rem_euclid(self.0.cycle as f64)
            as usize
    }

    /// The interval (start, end] of each slot.
    pub fn intervals(&self) -> impl Iterator<Item = (f64, f64)> {
        self.0.slots.iter().map(|slot| slot.interval)
    }
}

struct Builder {
    layout: Layout,
    known: HashMap<u64, usize>,
}

impl Builder {
    fn new(pieces: usize, cycle: usize) -> Self {
        let (slots, stretches) = (Vec::with_capacity(cycle), Vec::with_capacity(cycle));
        let layout = Layout { pieces, cycle, slots, stretches, durations: Vec::new(), window: None };
        Self { layout, known: HashMap::new() }
    }

    /// Adds a slot whose `parts` are (piece, duration, age).
    fn push(&mut self, interval: (f64, f64), length: f64, parts: impl Iterator<Item = (usize, f64, f64)>) {
        let first = self.layout.stretches.len();
        let duration = self.index(length);
        for (piece, length, age) in parts {
            let stretch =
                Stretch { piece, duration: self.index(length), age: (age > 0.0).then(|| self.index(age)) };
            self.layout.stretches.push(stretch);
        }
        self.layout.slots.push(Slot { interval, duration, stretches: first..self.layout.stretches.len() });
    }

    fn index(&mut self, duration: f64) -> usize {
        let durations = &mut self.layout.durations;
        if durations.first() == Some(&duration) {
            return 0;
        }
        *self.known.entry(duration.to_bits()).or_insert_with(|| {
            durations.push(duration);
            durations.len() - 1
        })
    }

    fn finish(self) -> Schedule {
        Schedule(Arc::new(self.layout))
    }
}
