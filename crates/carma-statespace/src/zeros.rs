//! Slots in which the value is always 0.

use serde::{Deserialize, Serialize};

use crate::error::Error;

/// The slots of a period in which every value is 0, as solar power is at night. The model's process runs on unseen there.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ZeroSlots {
    /// The steps in the period.
    pub period: usize,
    /// The slots, counted from 1, in rising order.
    pub slots: Vec<usize>,
}

impl ZeroSlots {
    /// These `slots` of a `period`.
    ///
    /// # Errors
    /// Unless the slots rise, lie in the period and leave some of it.
    pub fn new(period: usize, slots: Vec<usize>) -> Result<Self, Error> {
        let is_valid = slots.len() < period
            && slots.is_sorted_by(|x, y| x < y)
            && slots.iter().all(|slot| (1..=period).contains(slot));
        let fault =
            Error::Conflict("zero slots must rise from 1 to at most their period, and leave a slot out");
        if is_valid { Ok(Self { period, slots }) } else { Err(fault) }
    }

    /// Whether the value nearest to this many `steps` from time 0 is in one of them.
    pub fn contains(&self, steps: f64) -> bool {
        self.slots.binary_search(&((steps.round() - 1.0).rem_euclid(self.period as f64) as usize + 1)).is_ok()
    }
}
