//! The model's terms: which feature acts on which input of the recursion, and the prior of each coefficient.
//!
//! Each step of the recursion has 16 inputs, and each input is a linear function of the slot's features:
//!
//! ```text
//! input = Σ coefficient × feature, over the terms of that input
//! ```
//!
//! The features are described in five words:
//!
//! - The *curve* is a slot's usual log RV less the level of its day.
//! - The *pilot* is a rough forecast of log RV: the curve plus a blend of a fast, a daily and a slow running mean.
//! - A *surprise* is log RV less the pilot's forecast.
//! - A slot's *neighbours* are the slots just before and after it.
//! - A *gap* is the log ratio of two measures of a slot's variance, less its usual value.

use std::ops::{Index, IndexMut};

use Feature::*;

/// Something known about a slot, from earlier data alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Feature {
    /// The long-run level of log RV plus the seasonal curve. Its coefficient is 1, and is not fitted.
    Base,
    /// The constant 1.
    One,
    /// ln(slots in a day / 13): how much finer the slots are than the half hours of a New York day.
    Slots,
    /// The share of a day that one slot takes.
    Length,
    /// 1 in the day's first slot.
    First,
    /// 1 in the day's last slot, after which the night passes.
    Last,
    /// The curve, weighted by how few days stand behind it.
    CurveShrinkage,
    /// The neighbours' mean curve less this slot's, weighted likewise.
    CurveSmoothing,
    /// This slot's curve over the last 40 days less its long-run curve.
    CurveDrift,
    /// The neighbours' curve over the last 8 days less their long-run curve.
    NearbyDrift,
    /// How far this weekday's level usually lies above that of the days before it.
    WeekdayLevel,
    /// How far the neighbours usually lie above their curve on this weekday.
    WeekdayShape,
    /// This slot's drift over the last 8 days, where it stands far out of the noise.
    SignificantDrift,
    /// This slot's weekday effect, where it stands far out of the noise, as a weekly announcement does.
    SignificantWeekday,
    /// ln(the market's variance of surprises / that of a usual market).
    Noise,
    /// ln(the last month's variance of surprises / the market's).
    RecentNoise,
    /// ln(this slot's variance of surprises / the market's).
    SlotNoise,
    /// ln(the market's mean of e^surprise / that of a usual market).
    Spikes,
    /// ln(this slot's mean of e^(surprise/2) on this weekday / that on all days).
    WeekdaySpikes,
    /// ln(the neighbours' mean of e^surprise on this weekday / that on all days).
    NearbySpikes,
    /// ln(this slot's mean of e^(surprise/2) on this weekday / the market's).
    SlotSpikes,
    /// The regression coefficient of this slot's surprise on the pilot's fast mean less its slow one.
    Carry,
    /// The regression coefficient of the next slot's surprise on this slot's.
    Lead,
    /// 1 in the first slot after a weekend or holiday.
    AfterBreak,
    /// The pilot's fast mean less its daily mean.
    HourAboveDay,
    /// The positive part of `HourAboveDay`.
    HourRise,
    /// The pilot's daily mean less its slow mean.
    DayAboveWeek,
    /// The positive part of `DayAboveWeek`.
    DayRise,
    /// How far the previous slot's surprise exceeded 0.5.
    LastSpike,
    /// The curve times the relative level, which is the pilot's forecast less its slow mean.
    CurveByLevel,
    /// `SlotSpikes` times the relative level.
    SpikesByLevel,
    /// `RangeGap` of the previous slot, if that was on the same day.
    PreviousRange,
    /// `LateGap`, likewise.
    PreviousLate,
    /// `TrendGap`, likewise.
    PreviousTrend,
    /// `Return`, likewise.
    PreviousReturn,
    /// The size of the last hours' standardised return.
    HoursMove,
    /// The size of the last days' standardised return.
    DaysMove,
    /// The gap of the realized range from RV. This and all that follow are used only after the slot.
    RangeGap,
    /// The positive part of `RangeGap`, less its mean.
    RangeRise,
    /// The mean size of `RangeGap`, which is 0 where ranges say nothing new.
    RangeNews,
    /// The gap of the last return interval's squared range from the realized range.
    LateGap,
    /// The gap of the whole slot's squared range from the realized range.
    TrendGap,
    /// The slot's standardised return.
    Return,
    /// The standardised overnight return, damped by tanh.
    Overnight,
    /// ln(1 + the squared standardised overnight return), less its running mean.
    OvernightSize,
}

/// The value of every [`Feature`] for one slot.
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

/// The inputs of one step of the recursion, each a sum of terms. The constants below are places in it, and
/// those that are arrays run over the three modes.
pub(super) type Inputs = [f64; 16];
/// a: the location of log RV before the modes are added.
pub(super) const LOCATION: usize = 0;
/// b: how far the log of the mean lies above the location.
pub(super) const MEAN: usize = 1;
/// ln c: the larger c is, the less a very quiet slot pulls the modes down.
pub(super) const SOFTNESS: usize = 2;
/// logit ρ: how much of a mode survives one slot.
pub(super) const MEMORY: [usize; 3] = [3, 4, 5];
/// ln k: how far the slot's error moves a mode.
pub(super) const GAIN: [usize; 3] = [6, 7, 8];
/// l: a mode enters the location with the weight 1 + l.
pub(super) const LOADING: [usize; 3] = [9, 10, 11];
/// p: what is added to a mode, whatever the slot's error.
pub(super) const PUSH: [usize; 3] = [12, 13, 14];
/// s: what the ranges add to ln q, the slot's error.
pub(super) const SHIFT: usize = 15;

const FAST: usize = 0;
const MEDIUM: usize = 1;
const SLOW: usize = 2;

/// One product of a coefficient and a feature.
pub(super) struct Term {
    pub(super) input: usize,
    pub(super) feature: Feature,
    /// The coefficient of one fit to several markets at once; see `pooled.rs`.
    pub(super) prior: f64,
    /// The size of a large change in the coefficient. The prior's standard deviation is proportional to it.
    pub(super) scale: f64,
}

const fn term(input: usize, feature: Feature, prior: f64, scale: f64) -> Term {
    Term { input, feature, prior, scale }
}

/// The first so many terms need RV alone. The features of the rest are 0 without returns and ranges.
#[cfg(test)]
pub(super) const RV_TERMS: usize = 48;

/// Each row is `term(input, feature, prior, scale)`. Saved forecasters hold one coefficient for each, in this order.
pub(super) const TERMS: [Term; 68] = [
    // The location: a curve that rests on few days is shrunk and smoothed, and then follows drift and weekdays.
    term(LOCATION, CurveShrinkage, -0.514, 0.3),
    term(LOCATION, CurveSmoothing, 0.489, 0.3),
    term(LOCATION, CurveDrift, 0.263, 0.3),
    term(LOCATION, NearbyDrift, 0.332, 0.3),
    term(LOCATION, WeekdayLevel, 0.429, 0.3),
    term(LOCATION, WeekdayShape, 0.291, 0.3),
    term(LOCATION, SignificantDrift, 0.555, 0.3),
    term(LOCATION, SignificantWeekday, 0.299, 0.3),
    term(LOCATION, AfterBreak, 0.174, 0.15),
    term(LOCATION, CurveByLevel, -0.146, 0.3),
    // The mean lies further above the location where spikes are common, and while volatility is rising.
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
    term(MEAN, SpikesByLevel, -0.369, 0.3),
    // The softness is one constant.
    term(SOFTNESS, One, -0.991, 0.5),
    // Memory depends on the length of a slot, and the night wears the two faster modes down.
    term(MEMORY[FAST], One, 0.800, 0.5),
    term(MEMORY[FAST], Length, 1.511, 1.0),
    term(MEMORY[FAST], Last, -1.043, 0.5),
    term(MEMORY[MEDIUM], One, 4.185, 0.5),
    term(MEMORY[MEDIUM], Slots, 0.233, 0.5),
    term(MEMORY[MEDIUM], Last, -0.230, 0.5),
    term(MEMORY[SLOW], One, 6.925, 0.5),
    term(MEMORY[SLOW], Slots, -0.479, 0.5),
    // Gains are lower where surprises are mostly noise, and higher where they carry into the next slot.
    term(GAIN[FAST], One, -1.711, 0.3),
    term(GAIN[FAST], Length, -0.185, 0.6),
    term(GAIN[FAST], Noise, -0.573, 0.3),
    term(GAIN[FAST], Lead, 0.789, 0.3),
    term(GAIN[MEDIUM], One, -2.152, 0.3),
    term(GAIN[MEDIUM], Length, 0.246, 0.6),
    term(GAIN[MEDIUM], Slots, -0.270, 0.3),
    term(GAIN[MEDIUM], First, 0.186, 0.3),
    term(GAIN[MEDIUM], Last, -0.475, 0.3),
    term(GAIN[MEDIUM], Noise, -0.546, 0.3),
    term(GAIN[MEDIUM], SlotNoise, -0.490, 0.3),
    term(GAIN[MEDIUM], Lead, 0.345, 0.3),
    term(GAIN[SLOW], One, -3.533, 0.3),
    term(GAIN[SLOW], Length, -0.112, 0.6),
    term(GAIN[SLOW], Slots, -0.114, 0.3),
    // Some slots take up more of a burst than others.
    term(LOADING[FAST], Carry, 0.491, 0.2),
    term(LOADING[MEDIUM], Carry, 0.304, 0.2),
    // Leverage: a fall raises volatility more than a rise does.
    term(PUSH[FAST], Return, -0.027, 0.03),
    term(PUSH[MEDIUM], Return, -0.025, 0.03),
    term(PUSH[MEDIUM], Overnight, -0.097, 0.03),
    term(PUSH[MEDIUM], OvernightSize, 0.113, 0.03),
    // Ranges measure a slot better than RV does, so they correct its error, and that error deserves more trust.
    term(SHIFT, RangeGap, 0.773, 0.3),
    term(SHIFT, RangeRise, -0.346, 0.3),
    term(SHIFT, TrendGap, 0.150, 0.3),
    term(GAIN[FAST], RangeNews, 1.499, 0.6),
    term(GAIN[MEDIUM], RangeNews, 0.714, 0.6),
    // A burst at the end of a slot, or in the night, is still going on.
    term(PUSH[FAST], RangeGap, 0.084, 0.05),
    term(PUSH[FAST], LateGap, 0.043, 0.05),
    term(PUSH[MEDIUM], LateGap, 0.020, 0.03),
    term(PUSH[FAST], OvernightSize, -0.047, 0.1),
    term(PUSH[SLOW], Return, -0.00086, 0.003),
    // These act on one slot and do not last.
    term(LOCATION, PreviousRange, 0.050, 0.1),
    term(LOCATION, PreviousLate, 0.049, 0.1),
    term(LOCATION, PreviousTrend, 0.013, 0.1),
    term(LOCATION, PreviousReturn, 0.007, 0.05),
    term(LOCATION, HoursMove, 0.101, 0.1),
    term(LOCATION, DaysMove, 0.051, 0.1),
];

/// The inputs of the recursion for a slot with these `features`.
#[inline(always)]
pub(super) fn inputs(coefficients: &[f64], features: &Features) -> Inputs {
    let mut inputs = Inputs::default();
    inputs[LOCATION] = features[Base];
    // A saved forecaster may lack the last coefficients.
    for_each_term(|k, term| {
        inputs[term.input] += coefficients.get(k).map_or(0.0, |x| x * features[term.feature])
    });
    inputs
}

/// Visits each term with its index. Short inner loops are unrolled, and a term's feature and input are then constants.
#[inline(always)]
pub(super) fn for_each_term(mut visit: impl FnMut(usize, &Term)) {
    const GROUP: usize = 12;
    const { assert!(TERMS.len() <= 6 * GROUP) };
    macro_rules! groups {
        ($($group:literal)*) => {$(
            for k in $group * GROUP..TERMS.len().min(($group + 1) * GROUP) {
                visit(k, &TERMS[k]);
            }
        )*};
    }
    groups!(0 1 2 3 4 5);
}
