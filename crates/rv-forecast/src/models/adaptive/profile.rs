//! What the past days say about each slot and weekday. It has no fitted parameter, and learns at each day's end.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::terms::{Feature, Features};
use crate::stats::{Average, mean};

/// Half-lives in days.
const YEAR: f64 = 250.0;
const MONTH: f64 = 20.0;
/// The variance of a surprise, and the means of e^surprise and e^(surprise/2), in a usual market.
const USUAL: Moments<f64> = Moments { square: 0.8, ratio: 1.4, root: 1.1 };
/// How far the location, at which the score has mean zero, lies above the mean log for such surprises.
const LOCATION_SHIFT: f64 = 0.2;

/// One slot of the day under way.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Record {
    /// Log RV, kept within reach of the pilot's forecast.
    pub(super) log: f64,
    /// Log RV less the pilot's forecast.
    pub(super) surprise: f64,
    /// The pilot's fast mean less its slow one, before this slot.
    pub(super) excess: f64,
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
struct Moments<T> {
    square: T,
    ratio: T,
    root: T,
}

impl Moments<Average> {
    fn add(&mut self, surprise: f64, half_life: f64) {
        self.square.add(surprise * surprise, half_life);
        self.ratio.add(surprise.min(3.5).exp(), half_life);
        self.root.add((surprise / 2.0).exp(), half_life);
    }

    fn shrunk(&self, prior: Moments<f64>, count: f64) -> Moments<f64> {
        Moments {
            square: self.square.shrunk(prior.square, 20.0),
            ratio: self.ratio.shrunk(prior.ratio, count),
            root: self.root.shrunk(prior.root, count),
        }
    }
}

/// A regression through the origin, shrunk to a slope of zero.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
struct Slope {
    product: Average,
    square: Average,
}

impl Slope {
    fn add(&mut self, x: f64, y: f64) {
        self.product.add(x * y, YEAR);
        self.square.add(x * x, YEAR);
    }

    fn shrunk(&self, ridge: f64) -> f64 {
        self.product.sum() / (self.square.sum() + ridge)
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct Slot {
    /// Log RV less the day's level, with half-lives of 250, 40 and 8 days.
    shape: [Average; 3],
    moments: Moments<Average>,
    weekday_shape: [Average; 7],
    weekday_moments: [Moments<Average>; 7],
    /// Of this slot's surprise on the pilot's excess.
    carry: Slope,
    /// Of the next slot's surprise on this one's.
    lead: Slope,
}

impl Slot {
    fn curve(&self) -> f64 {
        self.shape[0].shrunk(0.0, 0.5)
    }

    fn drift(&self, memory: usize) -> f64 {
        self.shape[memory].shrunk(self.curve(), 5.0) - self.curve()
    }

    /// How much higher e^surprise runs on this weekday.
    fn weekday_ratio(&self, weekday: usize, overall: Moments<f64>) -> f64 {
        let own = self.moments.shrunk(overall, 40.0);
        self.weekday_moments[weekday].shrunk(own, 25.0).ratio / own.ratio
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Profile {
    slots: Vec<Slot>,
    /// The mean of the days' levels, with half-lives of 500 and 4 days.
    level: [Average; 2],
    /// A day's level less that of the days just before, over all days and by weekday.
    change: Average,
    weekday_change: [Average; 7],
    bias: Average,
    moments: Moments<Average>,
    recent_square: Average,
    last_surprise: Option<f64>,
}

impl Profile {
    pub(super) fn new(slots: usize) -> Self {
        Self { slots: vec![Slot::default(); slots], ..Self::default() }
    }

    pub(super) fn slots(&self) -> usize {
        self.slots.len()
    }

    /// The slot's usual log RV less the day's level.
    pub(super) fn curve(&self, slot: usize) -> f64 {
        self.slots[slot].curve()
    }

    /// A surprise without the pilot's bias and its extremes.
    pub(super) fn centred(&self, surprise: f64) -> f64 {
        surprise.clamp(-3.0, 4.0) - self.bias.shrunk(0.0, 10.0)
    }

    /// The features that stay fixed through a day.
    pub(super) fn describe(&self, slot: usize, date: Date) -> Features {
        let (weekday, last) = (weekday(date), self.slots.len() - 1);
        let own = &self.slots[slot];
        let neighbours = |of: &dyn Fn(&Slot) -> f64| {
            of(&self.slots[slot.saturating_sub(1)]).midpoint(of(&self.slots[last.min(slot + 1)]))
        };
        let overall = self.moments.shrunk(USUAL, 50.0);
        let moments = own.moments.shrunk(overall, 40.0);
        let weekday_root = own.weekday_moments[weekday].shrunk(moments, 25.0).root;
        let youth = 10.0 / (own.shape[0].weight + 10.0);
        let inner = f64::from(slot != 0 && slot != last);
        let recent_square = self.recent_square.shrunk(overall.square, 20.0);

        let mut features = Features::default();
        features[Feature::Base] = self.level[0].mean + own.curve() + LOCATION_SHIFT;
        features[Feature::One] = 1.0;
        features[Feature::Slots] = (self.slots.len() as f64 / 13.0).ln().clamp(-1.0, 1.5);
        features[Feature::Length] = 1.0 / self.slots.len() as f64;
        features[Feature::First] = f64::from(slot == 0);
        features[Feature::Last] = f64::from(slot == last);
        features[Feature::YoungCurve] = youth * own.curve();
        features[Feature::YoungKink] =
            youth * inner * (neighbours(&Slot::curve) - own.curve()).clamp(-1.0, 1.0);
        features[Feature::CurveDrift] = own.drift(1);
        features[Feature::NearbyDrift] = neighbours(&|slot| slot.drift(2));
        features[Feature::WeekdayLevel] =
            self.weekday_change[weekday].shrunk(0.0, 8.0) - self.change.shrunk(0.0, 40.0);
        features[Feature::WeekdayShape] = neighbours(&|slot| slot.weekday_shape[weekday].shrunk(0.0, 15.0));
        let (recent, on_weekday) = (own.shape[2], own.weekday_shape[weekday]);
        features[Feature::SharpDrift] =
            sharp(recent.mean - own.shape[0].mean, moments.square / recent.weight);
        features[Feature::SharpWeekday] = sharp(on_weekday.mean, moments.square / on_weekday.weight);
        features[Feature::Noise] = (overall.square / USUAL.square).ln().max(-1.5);
        features[Feature::RecentNoise] = (recent_square / overall.square).ln().max(-1.5);
        features[Feature::SlotNoise] = (moments.square / overall.square).ln();
        features[Feature::Spikes] = (overall.ratio / USUAL.ratio).ln();
        features[Feature::WeekdaySpikes] = (weekday_root / moments.root).ln();
        features[Feature::NearbySpikes] = neighbours(&|slot| slot.weekday_ratio(weekday, overall)).ln();
        features[Feature::SlotSpikes] = (weekday_root / overall.root).ln();
        features[Feature::Carry] = own.carry.shrunk(20.0);
        features[Feature::Lead] = own.lead.shrunk(60.0);
        features
    }

    /// Learns from a finished day.
    pub(super) fn learn(&mut self, date: Date, day: &[Option<Record>]) {
        // Surprises mean nothing until there is a curve to be surprised against.
        if self.level[0].weight > 0.0 {
            self.learn_surprises(weekday(date), day);
        }
        self.learn_shape(weekday(date), day);
    }

    fn learn_shape(&mut self, weekday: usize, day: &[Option<Record>]) {
        let above_curve =
            |(slot, record): (usize, &Option<Record>)| Some((slot, (*record)?.log - self.curve(slot)));
        let present: Vec<(usize, f64)> = day.iter().enumerate().filter_map(above_curve).collect();
        let Some(rough_level) = mean(present.iter().map(|pair| pair.1)) else { return };
        // A slot in which the price barely moved has a log far below the rest, and a bad print one far above.
        let trimmed = |value: f64| value.clamp(rough_level - 3.0, rough_level + 4.0);
        let level = mean(present.iter().map(|pair| trimmed(pair.1))).unwrap_or(rough_level);
        for &(index, value) in &present {
            let (slot, residual) = (&mut self.slots[index], trimmed(value) - level);
            let shape = slot.curve() + residual;
            slot.shape.iter_mut().zip([YEAR, 40.0, 8.0]).for_each(|(average, days)| average.add(shape, days));
            slot.weekday_shape[weekday].add(residual, 50.0);
        }
        if self.level[1].weight > 0.0 {
            self.change.add(level - self.level[1].mean, YEAR);
            self.weekday_change[weekday].add(level - self.level[1].mean, 50.0);
        }
        self.level.iter_mut().zip([500.0, 4.0]).for_each(|(average, days)| average.add(level, days));
    }

    fn learn_surprises(&mut self, weekday: usize, day: &[Option<Record>]) {
        let (count, bias) = (self.slots.len(), self.bias.shrunk(0.0, 10.0));
        for (index, record) in day.iter().enumerate() {
            let surprise = record.map(|record| record.surprise.clamp(-3.0, 4.0) - bias);
            let previous = std::mem::replace(&mut self.last_surprise, surprise);
            let Some((surprise, record)) = surprise.zip(*record) else { continue };
            self.bias.add(surprise + bias, YEAR * count as f64);
            self.moments.add(surprise, YEAR * count as f64);
            self.recent_square.add(surprise * surprise, MONTH * count as f64);
            if let Some(previous) = previous {
                self.slots[(index + count - 1) % count].lead.add(previous, surprise);
            }
            let slot = &mut self.slots[index];
            slot.moments.add(surprise, YEAR);
            slot.weekday_moments[weekday].add(surprise, 100.0);
            slot.carry.add(record.excess, surprise);
        }
    }
}

/// Monday is 0.
fn weekday(date: Date) -> usize {
    date.weekday().to_monday_zero_offset() as usize
}

/// An effect in full if it is well over three standard errors, and next to nothing if it is well under.
fn sharp(effect: f64, variance: f64) -> f64 {
    let evidence = (effect * effect / (9.0 * variance)).powi(2);
    if evidence > 0.0 { effect / (1.0 + 1.0 / evidence) } else { 0.0 }
}
