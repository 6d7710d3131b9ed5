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
    /// This slot's recent drift and weekday effect, where they stand far out of the noise.
    SharpDrift,
    SharpWeekday,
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

#[derive(Clone, Copy, Debug)]
pub(super) struct Features([f64; OvernightSize as usize + 1]);

impl Default for Features {
    fn default() -> Self {
        Self([0.0; _])
    }
}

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
pub(super) const TERMS: [Term; 52] = [
    term(LOCATION, YoungCurve, -0.514, 0.3),
    term(LOCATION, YoungKink, 0.489, 0.3),
    term(LOCATION, CurveDrift, 0.263, 0.3),
    term(LOCATION, NearbyDrift, 0.332, 0.3),
    term(LOCATION, WeekdayLevel, 0.429, 0.3),
    term(LOCATION, WeekdayShape, 0.291, 0.3),
    term(LOCATION, SharpDrift, 0.555, 0.3),
    term(LOCATION, SharpWeekday, 0.299, 0.3),
    term(LOCATION, AfterBreak, 0.174, 0.15),
    term(LOCATION, HeatedCurve, -0.146, 0.3),
    term(MEAN, One, 0.148, 0.15),
    term(MEAN, RecentNoise, 0.302, 0.3),
    term(MEAN, SlotNoise, 0.194, 0.3),
    term(MEAN, Spikes, 0.423, 0.3),
    term(MEAN, WeekdaySpikes, 0.475, 0.3),
    term(MEAN, NearbySpikes, 0.164, 0.3),
    term(MEAN, HourAboveDay, -0.221, 0.3),
    term(MEAN, HourRise, 0.281, 0.3),
    term(MEAN, DayAboveWeek, -0.216, 0.3),
    term(MEAN, DayRise, 0.258, 0.3),
    term(MEAN, LastSpike, 0.132, 0.3),
    term(MEAN, HeatedSpikes, -0.369, 0.3),
    term(SOFTNESS, One, -0.991, 0.5),
    term(MEMORY[0], One, 0.800, 0.5),
    term(MEMORY[0], Length, 1.511, 1.0),
    term(MEMORY[0], Last, -1.043, 0.5),
    term(MEMORY[1], One, 4.185, 0.5),
    term(MEMORY[1], Slots, 0.233, 0.5),
    term(MEMORY[1], Last, -0.230, 0.5),
    term(MEMORY[2], One, 6.925, 0.5),
    term(MEMORY[2], Slots, -0.479, 0.5),
    term(GAIN[0], One, -1.711, 0.3),
    term(GAIN[0], Length, -0.185, 0.6),
    term(GAIN[0], Noise, -0.573, 0.3),
    term(GAIN[0], Lead, 0.789, 0.3),
    term(GAIN[1], One, -2.152, 0.3),
    term(GAIN[1], Length, 0.246, 0.6),
    term(GAIN[1], Slots, -0.270, 0.3),
    term(GAIN[1], First, 0.186, 0.3),
    term(GAIN[1], Last, -0.475, 0.3),
    term(GAIN[1], Noise, -0.546, 0.3),
    term(GAIN[1], SlotNoise, -0.490, 0.3),
    term(GAIN[1], Lead, 0.345, 0.3),
    term(GAIN[2], One, -3.533, 0.3),
    term(GAIN[2], Length, -0.112, 0.6),
    term(GAIN[2], Slots, -0.114, 0.3),
    term(LOADING[0], Carry, 0.491, 0.2),
    term(LOADING[1], Carry, 0.304, 0.2),
    term(PUSH[0], Return, 0.000, 0.03),
    term(PUSH[1], Return, 0.000, 0.03),
    term(PUSH[1], Overnight, 0.000, 0.03),
    term(PUSH[1], OvernightSize, 0.000, 0.03),
];

pub(super) fn inputs(coefficients: &[f64], features: &Features) -> Inputs {
    let mut inputs = Inputs::default();
    inputs[LOCATION] = features[Base];
    for (term, coefficient) in TERMS.iter().zip(coefficients) {
        inputs[term.input] += coefficient * features[term.feature];
    }
    inputs
}
