//! The chance that the price does not move in a slot.

use serde::{Deserialize, Serialize};

use crate::stats::Average;

/// The half-lives in days of the share of zeros, in one slot and over all.
const OWN_DAYS: f64 = 60.0;
const OVERALL_DAYS: f64 = 20.0;
/// The share over all slots counts as this many days of a slot's own.
const SHRINKAGE: f64 = 20.0;
/// A slot never trades if chance would explain its unbroken zeros less often than this.
const CHANCE: f64 = 1e-4;
/// Outages make zeros commoner than a market's past suggests, so that test takes at least this share.
const LEAST_SHARE: f64 = 0.2;

/// The running share of zeros in each slot.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Zeros {
    /// Over the slots that have traded.
    overall: Average,
    slots: Vec<Average>,
}

impl Zeros {
    pub(crate) fn new(slots: usize) -> Self {
        Self { overall: Average::default(), slots: vec![Average::default(); slots] }
    }

    pub(crate) fn add(&mut self, slot: usize, value: f64) {
        if !value.is_nan() {
            self.slots[slot].add(f64::from(value == 0.0), OWN_DAYS);
            if self.slots[slot].mean < 1.0 {
                self.overall.add(f64::from(value == 0.0), OVERALL_DAYS * self.slots.len() as f64);
            }
        }
    }

    pub(crate) fn chance(&self, slot: usize) -> f64 {
        let (own, overall) = (self.slots[slot], self.overall.mean);
        let never_trades = own.mean == 1.0 && overall.max(LEAST_SHARE).powf(own.weight) < CHANCE;
        if never_trades { 1.0 } else { own.shrunk(overall, SHRINKAGE) }
    }
}
