//! The model's terms: which feature acts on which part of the recursion, and the prior of each coefficient.

use std::ops::{Index, IndexMut};

use Feature::*;

/// Something known about a slot. A surprise is log RV less the pilot's forecast.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Feature {
    /// The long-run level plus the seasonal curve. Its coefficient is 1.
    Base,
    One,
    /// ln(slots in a day / 13), and the share of a day that one slot takes.
    Slots,
    Length,
    First,
    Last,
    /// The curve, and its distance from its neighbours, while few days stand behind it.
    YoungCurve,
    YoungKink,
    /// The recent curve less the long-run one, at this slot and at its neighbours.
    CurveDrift,
    NearbyDrift,
    /// This weekday's usual level, and its usual shape around this slot.
    WeekdayLevel,
    WeekdayShape,
    /// Log variances of the surprise: the market's against a usual one, the last month's and this slot's.
    Noise,
    RecentNoise,
    SlotNoise,
    /// Log means of e^surprise, or of its root: the market's, this weekday's here and nearby, and this slot's.
    Spikes,
    WeekdaySpikes,
    NearbySpikes,
    SlotSpikes,
    /// How much of a burst has carried into this slot, and how much of this slot's surprise into the next.
    Carry,
    Lead,
    /// The first slot after a weekend or holiday.
    AfterBreak,
    /// Gaps between the pilot's means, and their positive parts.
    HourAboveDay,
    HourRise,
    DayAboveWeek,
    DayRise,
    LastSpike,
    /// The curve and the slot's spikes, times the pilot's height above its slow mean.
    HeatedCurve,
    HeatedSpikes,
    /// Standardised returns. They are known only after the slot, so they may only push the modes.
    Return,
    Overnight,
    OvernightSize,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Features([f64; OvernightSize as usize + 1]);

impl Index<Feature> for Features {
    type Output = f64;
    fn index(&self, feature: Feature) -> &f64 {
        &self.0[feature as usize]
    }
}

impl IndexMut<Feature> for Features {
    fn index_mut(&mut self, feature: Feature) -> &mut f64 {
        &mut self.0[feature as usize]
    }
}

/// The inputs of one step of the recursion, each a sum of terms. Arrays run over the modes, fastest first.
pub(super) type Inputs = [f64; 15];
pub(super) const LOCATION: usize = 0;
pub(super) const MEAN: usize = 1;
pub(super) const SOFTNESS: usize = 2;
pub(super) const MEMORY: [usize; 3] = [3, 4, 5];
pub(super) const GAIN: [usize; 3] = [6, 7, 8];
pub(super) const LOADING: [usize; 3] = [9, 10, 11];
pub(super) const PUSH: [usize; 3] = [12, 13, 14];

pub(super) struct Term {
    pub(super) input: usize,
    pub(super) feature: Feature,
    /// The coefficient of one fit to several markets at once; see `pooled.rs`.
    pub(super) prior: f64,
    /// The size of a large change in the coefficient.
    pub(super) scale: f64,
}

const fn term(input: usize, feature: Feature, prior: f64, scale: f64) -> Term {
    Term { input, feature, prior, scale }
}

/// Saved forecasters hold one coefficient for each, in this order.
pub(super) const TERMS: [Term; 51] = [
    term(LOCATION, One, 0.401, 0.15),
    term(LOCATION, YoungCurve, -0.459, 0.3),
    term(LOCATION, YoungKink, 0.418, 0.3),
    term(LOCATION, CurveDrift, 0.303, 0.3),
    term(LOCATION, NearbyDrift, 0.338, 0.3),
    term(LOCATION, WeekdayLevel, 0.326, 0.3),
    term(LOCATION, WeekdayShape, 0.341, 0.3),
    term(LOCATION, AfterBreak, 0.298, 0.15),
    term(LOCATION, HeatedCurve, -0.163, 0.3),
    term(MEAN, One, 0.145, 0.15),
    term(MEAN, RecentNoise, 0.668, 0.3),
    term(MEAN, SlotNoise, 0.230, 0.3),
    term(MEAN, Spikes, 0.371, 0.3),
    term(MEAN, WeekdaySpikes, 0.526, 0.3),
    term(MEAN, NearbySpikes, 0.185, 0.3),
    term(MEAN, HourAboveDay, -0.242, 0.3),
    term(MEAN, HourRise, 0.323, 0.3),
    term(MEAN, DayAboveWeek, -0.154, 0.3),
    term(MEAN, DayRise, 0.255, 0.3),
    term(MEAN, LastSpike, 0.109, 0.3),
    term(MEAN, HeatedSpikes, -0.545, 0.3),
    term(SOFTNESS, One, -0.773, 0.5),
    term(MEMORY[0], One, 0.826, 0.5),
    term(MEMORY[0], Length, 0.0, 1.0),
    term(MEMORY[0], Last, -1.295, 0.5),
    term(MEMORY[1], One, 4.957, 0.5),
    term(MEMORY[1], Slots, -1.143, 0.5),
    term(MEMORY[1], Last, -3.042, 0.5),
    term(MEMORY[2], One, 7.797, 0.5),
    term(MEMORY[2], Slots, 0.777, 0.5),
    term(GAIN[0], One, -1.687, 0.3),
    term(GAIN[0], Length, 0.0, 0.6),
    term(GAIN[0], Noise, -0.580, 0.3),
    term(GAIN[0], Lead, 0.816, 0.3),
    term(GAIN[1], One, -2.109, 0.3),
    term(GAIN[1], Length, 0.0, 0.6),
    term(GAIN[1], Slots, -0.021, 0.3),
    term(GAIN[1], First, 0.246, 0.3),
    term(GAIN[1], Last, -0.576, 0.3),
    term(GAIN[1], Noise, -0.486, 0.3),
    term(GAIN[1], SlotNoise, -0.532, 0.3),
    term(GAIN[1], Lead, 0.656, 0.3),
    term(GAIN[2], One, -3.520, 0.3),
    term(GAIN[2], Length, 0.0, 0.6),
    term(GAIN[2], Slots, -0.910, 0.3),
    term(LOADING[0], Carry, 0.677, 0.2),
    term(LOADING[1], Carry, 0.273, 0.2),
    term(PUSH[0], Return, 0.000, 0.03),
    term(PUSH[1], Return, 0.000, 0.03),
    term(PUSH[1], Overnight, -0.100, 0.03),
    term(PUSH[1], OvernightSize, 0.060, 0.03),
];

pub(super) fn inputs(coefficients: &[f64], features: &Features) -> Inputs {
    let mut inputs = Inputs::default();
    inputs[LOCATION] = features[Base];
    for (term, coefficient) in TERMS.iter().zip(coefficients) {
        inputs[term.input] += coefficient * features[term.feature];
    }
    inputs
}
