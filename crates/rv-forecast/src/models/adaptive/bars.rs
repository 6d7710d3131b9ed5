//! What a slot's prices say beyond its RV: high-low ranges, and the sign of its return.

use serde::{Deserialize, Serialize};

use super::terms::{Feature, Features};
use crate::Observation;
use crate::stats::Average;

/// The half-life in days of what is learned about a measure.
const YEAR: f64 = 250.0;
/// This share of the expected RV is added to both sides of a ratio, so that a quiet slot cannot make it large.
const CUSHION: f64 = 0.3;
/// A log ratio counts for no more than this, since a bad high or low print inflates a range.
const GAP_LIMIT: f64 = 2.5;

/// Compares one measure of a slot's variance with another, whatever their usual ratio is.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct LogRatio {
    /// The means of the two, each as a share of their sum.
    shares: [Average; 2],
    /// The mean gap in each slot.
    slots: Vec<Average>,
}

impl LogRatio {
    fn new(slots: usize) -> Self {
        Self { shares: Default::default(), slots: vec![Average::default(); slots] }
    }

    /// The `measure` on the scale of the `reference`, and how far its log lies above that, less the slot's usual gap.
    /// Without a measure they are the reference and 0.
    fn read(&mut self, slot: usize, measure: f64, reference: f64, expected: f64) -> (f64, f64) {
        if measure.is_nan() || measure <= 0.0 {
            return (reference, 0.0);
        }
        let half_life = YEAR * self.slots.len() as f64;
        for (share, part) in self.shares.iter_mut().zip([measure, reference]) {
            share.add(part / (measure + reference + expected), half_life);
        }
        let scaled = measure * self.shares[1].mean / self.shares[0].mean;
        let cushion = CUSHION * expected;
        let gap = ((scaled + cushion) / (reference + cushion)).ln().clamp(-GAP_LIMIT, GAP_LIMIT);
        self.slots[slot].add(gap, YEAR);
        (scaled, gap - self.slots[slot].shrunk(0.0, 10.0))
    }
}

/// The last slot's features, for the next one.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct Lags {
    range: f64,
    late: f64,
    trend: f64,
    signed: f64,
    /// Standardised returns, summed with half-lives of a quarter of a day and of two days.
    sums: [f64; 2],
}

impl Lags {
    pub(super) fn describe(&self, features: &mut Features) {
        let same_day = 1.0 - features[Feature::First];
        features[Feature::PreviousRange] = same_day * self.range;
        features[Feature::PreviousLate] = same_day * self.late;
        features[Feature::PreviousTrend] = same_day * self.trend;
        features[Feature::PreviousReturn] = same_day * self.signed;
        features[Feature::HoursMove] = self.sums[0].abs();
        features[Feature::DaysMove] = self.sums[1].abs();
    }

    /// The lags after a slot with these features.
    pub(super) fn after(&self, features: &Features, slots: usize) -> Self {
        let signed = features[Feature::Return];
        let sum = |index: usize, days: f64| {
            let decay = (-1.0 / (days * slots as f64)).exp2();
            decay * self.sums[index] + (1.0 - decay * decay).sqrt() * signed
        };
        Self {
            range: features[Feature::RangeGap],
            late: features[Feature::LateGap],
            trend: features[Feature::TrendGap],
            signed,
            sums: [sum(0, 0.25), sum(1, 2.0)],
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Bars {
    range: LogRatio,
    late: LogRatio,
    trend: LogRatio,
    gap_size: Average,
}

impl Bars {
    pub(super) fn new(slots: usize) -> Self {
        let ratio = || LogRatio::new(slots);
        Self { range: ratio(), late: ratio(), trend: ratio(), gap_size: Average::default() }
    }

    /// Fills in the features that are known once a slot has ended.
    pub(super) fn observe(
        &mut self,
        slot: usize,
        seen: &Observation,
        expected: f64,
        features: &mut Features,
    ) {
        if seen.value.is_nan() || seen.value == 0.0 {
            return;
        }
        let (ranged, gap) = self.range.read(slot, seen.realized_range, seen.value, expected);
        features[Feature::RangeGap] = gap;
        features[Feature::LateGap] = self.late.read(slot, seen.last_range.powi(2), ranged, expected).1;
        features[Feature::TrendGap] = self.trend.read(slot, seen.range.powi(2), ranged, expected).1;
        if !seen.realized_range.is_nan() {
            self.gap_size.add(gap.abs(), YEAR * self.range.slots.len() as f64);
            features[Feature::RangeNews] = self.gap_size.mean;
            features[Feature::RangeRise] = gap.max(0.0) - self.gap_size.mean / 2.0;
        }
    }
}
