//! Turns the series into the features of each slot. Nothing here depends on a fitted parameter.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::bars::{Bars, Lags};
use super::profile::{Profile, Record};
use super::terms::{Feature, Features};
use crate::Observation;
use crate::stats::{Average, log_or_missing};

/// A rough forecast of deseasonalised log RV: a blend of its means over an hour or so, a day and two weeks.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
struct Pilot {
    means: [Average; 3],
    last_surprise: f64,
}

impl Pilot {
    fn forecast(&self) -> f64 {
        0.35 * self.means[0].mean + 0.4 * self.means[1].mean + 0.25 * self.means[2].mean
    }

    fn add(&mut self, value: f64, slots: usize) {
        let half_lives = [1.5, (0.7 * slots as f64).max(3.0), 8.0 * slots as f64];
        self.means.iter_mut().zip(half_lives).for_each(|(mean, half_life)| mean.add(value, half_life));
    }
}

/// Where the series stands. Forecasts move a copy of it ahead.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct Cursor {
    slot: usize,
    date: Option<Date>,
    pilot: Pilot,
    #[serde(rename = "echo", default, skip_serializing_if = "Option::is_none")]
    lags: Option<Lags>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Context {
    pub(super) unit: f64,
    pub(super) cursor: Cursor,
    profile: Profile,
    today: Vec<Option<Record>>,
    overnight_size: Average,
    /// A saved forecaster may lack this and the lags, and then has no coefficients for their features.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    bars: Option<Bars>,
    /// What the profile says of the next slot, if that is on the same date. Its forecast and its update both need this.
    #[serde(skip)]
    next: Option<(Date, Features)>,
}

impl Context {
    pub(super) fn new(slots: usize, unit: f64) -> Self {
        let (today, overnight_size) = Default::default();
        let cursor = Cursor { lags: Some(Lags::default()), ..Cursor::default() };
        Self {
            unit,
            cursor,
            profile: Profile::new(slots),
            today,
            overnight_size,
            bars: Some(Bars::new(slots)),
            next: None,
        }
    }

    /// The features of the slot at `cursor` that are known before it starts.
    fn before(&self, cursor: &Cursor, date: Date) -> Features {
        let mut features = match self.next {
            Some((known, features)) if (known, self.cursor.slot) == (date, cursor.slot) => features,
            _ => self.profile.describe(cursor.slot, date),
        };
        let [fast, day, slow] = cursor.pilot.means.map(|average| average.mean);
        let relative_level = cursor.pilot.forecast() - slow;
        let after_break = cursor.date.is_some_and(|last| last < date && last.tomorrow().ok() != Some(date));
        features[Feature::AfterBreak] = f64::from(after_break);
        features[Feature::HourAboveDay] = fast - day;
        features[Feature::HourRise] = (fast - day).max(0.0);
        features[Feature::DayAboveWeek] = day - slow;
        features[Feature::DayRise] = (day - slow).max(0.0);
        features[Feature::LastSpike] = (cursor.pilot.last_surprise - 0.5).max(0.0);
        features[Feature::CurveByLevel] = relative_level * self.profile.curve(cursor.slot);
        features[Feature::SpikesByLevel] = relative_level * features[Feature::SlotSpikes];
        cursor.lags.iter().for_each(|lags| lags.describe(&mut features));
        features
    }

    /// The features of the slot at `cursor`, which then moves on as if the slot had brought no surprise.
    pub(super) fn imagine(&self, cursor: &mut Cursor, date: Date) -> Features {
        let features = self.before(cursor, date);
        cursor.pilot.add(cursor.pilot.forecast(), self.profile.slots());
        cursor.pilot.last_surprise = 0.0;
        cursor.lags = cursor.lags.map(|lags| lags.after(&features, self.profile.slots()));
        (cursor.slot, cursor.date) = ((cursor.slot + 1) % self.profile.slots(), Some(date));
        features
    }

    /// Takes in a slot, and returns its features and its log, which is NaN for a zero or missing value.
    pub(super) fn observe(&mut self, observation: &Observation) -> (Features, f64) {
        let Cursor { slot, mut pilot, .. } = self.cursor;
        let (slots, curve) = (self.profile.slots(), self.profile.curve(slot));
        let mut features = self.before(&self.cursor, observation.date);
        let log = log_or_missing(observation.value, self.unit);

        let expected = self.unit * (curve + pilot.forecast()).exp();
        let standardised = observation.log_return / observation.value.midpoint(expected).sqrt();
        if standardised.is_finite() {
            features[Feature::Return] = standardised.clamp(-5.0, 5.0);
        }
        if !observation.overnight.is_nan() {
            let day: f64 =
                (0..slots).map(|slot| (self.profile.curve(slot) + pilot.means[1].mean).exp()).sum();
            let standardised = (observation.overnight / (self.unit * day).sqrt()).clamp(-10.0, 10.0);
            let size = standardised.powi(2).ln_1p();
            features[Feature::Overnight] = standardised.tanh();
            features[Feature::OvernightSize] = size - self.overnight_size.shrunk(size, 1.0);
            self.overnight_size.add(size, 250.0);
        }

        self.bars.iter_mut().for_each(|bars| bars.observe(slot, observation, expected, &mut features));
        let lags = self.cursor.lags.map(|lags| lags.after(&features, slots));

        let surprise = (log - curve - pilot.forecast()).clamp(-6.0, 6.0);
        let tamed = curve + pilot.forecast() + surprise;
        let excess = pilot.means[0].mean - pilot.means[2].mean;
        self.today.push((!log.is_nan()).then_some(Record { log: tamed, surprise, excess }));
        pilot.last_surprise = if log.is_nan() { 0.0 } else { self.profile.centred(surprise) };
        pilot.add(tamed - curve, slots);
        self.cursor = Cursor { slot: (slot + 1) % slots, date: Some(observation.date), pilot, lags };
        if self.today.len() == slots {
            self.profile.learn(observation.date, &self.today);
            self.today.clear();
        }
        self.next =
            (slot + 1 < slots).then(|| (observation.date, self.profile.describe(slot + 1, observation.date)));
        (features, log)
    }
}
