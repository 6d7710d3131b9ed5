//! The gains of steps that recur, kept so that each is computed once.

use super::cycle::Cycle;
use super::gain::Gain;

/// The most bytes of kept gains, so that memory does not grow with the series and they stay in cache.
const MAX_BYTES: usize = 1 << 20;

/// Where the current streak of present values began. With the streak's length, this decides a step's gain.
#[derive(Clone, Copy)]
pub(super) enum Origin {
    /// At the start of the series.
    Start,
    /// At a gap in this slot that ended a run, so that the covariance before it was the cycle's.
    GapAfterRun { slot: usize },
    /// At a gap that came before the filter had settled. The gains after it are unlikely to recur.
    OtherGap,
}

pub(super) struct GainCache<'a, const P: usize> {
    cycle: Option<&'a Cycle<P>>,
    /// For each slot, the gains from a gap there, which ended a run, until the filter settles again.
    recoveries: Vec<Vec<Gain<P>>>,
    /// How many more gains may be kept.
    room: usize,
}

impl<'a, const P: usize> GainCache<'a, P> {
    pub fn new(cycle: Option<&'a Cycle<P>>) -> Self {
        Self { cycle, recoveries: Vec::new(), room: MAX_BYTES / size_of::<Gain<P>>() }
    }

    /// The gain of the step that makes the streak from `origin` this long, if it is kept or worth keeping.
    #[inline]
    pub fn get(&mut self, origin: Origin, streak: usize, compute: impl Fn() -> Gain<P>) -> Option<&Gain<P>> {
        match origin {
            Origin::Start => self.cycle?.opening.get(streak - 1),
            Origin::OtherGap => None,
            Origin::GapAfterRun { slot } => {
                if self.recoveries.is_empty() {
                    self.recoveries.resize(self.cycle?.gains.len(), Vec::new());
                }
                let gains = &mut self.recoveries[slot];
                if streak == gains.len() {
                    self.room = self.room.checked_sub(1)?;
                    gains.push(compute());
                }
                gains.get(streak)
            }
        }
    }
}
