//! What the past days say about each slot and weekday. It has no fitted parameter, and learns at each day's end.
//!
//! ```text
//! y_dm = ℓ_d + c_m + r_dm        log RV in slot m of day d: the day's level, the seasonal curve and a residual
//! e_dm = y_dm - pilot_dm - bias  the surprise: the centred error of the pilot's forecast
//! ```
//!
//! Every statistic is an exponentially weighted mean x̄ of weight n, shrunk towards a broader one as if that had been seen
//! k times: S(x̄, prior, k) = (n x̄ + k prior) / (n + k). The moments of e form a hierarchy, each level the prior of the
//! next: a usual market, this market, one slot, and that slot on one weekday.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::terms::{Feature, Features};
use crate::stats::{Average, mean};

/// Half-lives in days.
const YEAR: f64 = 250.0;
const MONTH: f64 = 20.0;
/// The moments of e in a usual market.
const USUAL: Moments<f64> = Moments { square: 0.8, ratio: 1.4, root: 1.1 };
/// How far the location, at which the score has mean zero, lies above the mean log for such surprises.
const LOCATION_SHIFT: f64 = 0.2;
/// A slot in which the price barely moved has a log far below the rest, and a bad print one far above. Residuals and
/// surprises are clipped to this range.
const LOWEST: f64 = -3.0;
const HIGHEST: f64 = 4.0;

/// One slot of the day under way.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Record {
    /// y, kept within reach of the pilot's forecast.
    pub(super) log: f64,
    /// y less the pilot's forecast.
    pub(super) surprise: f64,
    /// The pilot's fast mean less its slow one, before this slot.
    pub(super) excess: f64,
}

/// The means of e², of exp(e) and of exp(e/2).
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

/// A ridge regression through the origin: Σxy / (Σx² + ridge).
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
    /// The means of y - ℓ, with half-lives of 250, 40 and 8 days.
    shape: [Average; 3],
    moments: Moments<Average>,
    /// The mean of r on each weekday.
    weekday_shape: [Average; 7],
    weekday_moments: [Moments<Average>; 7],
    /// Of e_m on the pilot's excess, and of e_(m+1) on e_m.
    carry: Slope,
    lead: Slope,
}

impl Slot {
    /// c_m.
    fn curve(&self) -> f64 {
        self.shape[0].shrunk(0.0, 0.5)
    }

    /// S(a `recent` mean of y - ℓ, c_m, 5) - c_m.
    fn drift(&self, recent: usize) -> f64 {
        self.shape[recent].shrunk(self.curve(), 5.0) - self.curve()
    }

    /// The moments of e on all days, and on one weekday.
    fn moments(&self, weekday: usize, market: Moments<f64>) -> [Moments<f64>; 2] {
        let all_days = self.moments.shrunk(market, 40.0);
        [all_days, self.weekday_moments[weekday].shrunk(all_days, 25.0)]
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Profile {
    slots: Vec<Slot>,
    /// The means of ℓ, with half-lives of 500 and 4 days.
    level: [Average; 2],
    /// The means of ℓ less the second of those, over all days and by weekday.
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

    /// c_m.
    pub(super) fn curve(&self, slot: usize) -> f64 {
        self.slots[slot].curve()
    }

    /// e, from y less the pilot's forecast.
    pub(super) fn centred(&self, surprise: f64) -> f64 {
        surprise.clamp(LOWEST, HIGHEST) - self.bias.shrunk(0.0, 10.0)
    }

    /// The features that stay fixed through a day.
    pub(super) fn describe(&self, slot: usize, date: Date) -> Features {
        let (weekday, last) = (weekday(date), self.slots.len() - 1);
        let own = &self.slots[slot];
        let neighbours = |of: &dyn Fn(&Slot) -> f64| {
            of(&self.slots[slot.saturating_sub(1)]).midpoint(of(&self.slots[last.min(slot + 1)]))
        };
        let mut features = Features::default();
        features[Feature::Base] = self.level[0].mean + own.curve() + LOCATION_SHIFT;
        features[Feature::One] = 1.0;
        features[Feature::Slots] = (self.slots.len() as f64 / 13.0).ln().clamp(-1.0, 1.5);
        features[Feature::Length] = 1.0 / self.slots.len() as f64;
        features[Feature::First] = f64::from(slot == 0);
        features[Feature::Last] = f64::from(slot == last);

        // w c_m and w ((c_(m-1) + c_(m+1))/2 - c_m), where w = 10 / (n + 10) fades as the days behind the curve add up
        let fading = 10.0 / (own.shape[0].weight + 10.0);
        let curvature = (neighbours(&Slot::curve) - own.curve()).clamp(-1.0, 1.0);
        features[Feature::CurveShrinkage] = fading * own.curve();
        features[Feature::CurveSmoothing] = fading * f64::from(slot != 0 && slot != last) * curvature;

        // How the curve has moved lately, and how the level and the residuals differ on this weekday
        features[Feature::CurveDrift] = own.drift(1);
        features[Feature::NearbyDrift] = neighbours(&|slot| slot.drift(2));
        features[Feature::WeekdayLevel] =
            self.weekday_change[weekday].shrunk(0.0, 8.0) - self.change.shrunk(0.0, 40.0);
        features[Feature::WeekdayShape] = neighbours(&|slot| slot.weekday_shape[weekday].shrunk(0.0, 15.0));

        // The same for this slot alone, against the variance E[e²] / n of its mean
        let market = self.moments.shrunk(USUAL, 50.0);
        let [all_days, this_weekday] = own.moments(weekday, market);
        let (recent, residual) = (own.shape[2], own.weekday_shape[weekday]);
        features[Feature::SignificantDrift] =
            thresholded(recent.mean - own.shape[0].mean, all_days.square / recent.weight);
        features[Feature::SignificantWeekday] = thresholded(residual.mean, all_days.square / residual.weight);

        // ln(a moment of e at one level of the hierarchy / that at a level above)
        let recent_square = self.recent_square.shrunk(market.square, 20.0);
        let weekday_ratio = |slot: &Slot| {
            let [all_days, this_weekday] = slot.moments(weekday, market);
            this_weekday.ratio / all_days.ratio
        };
        features[Feature::Noise] = (market.square / USUAL.square).ln().max(-1.5);
        features[Feature::RecentNoise] = (recent_square / market.square).ln().max(-1.5);
        features[Feature::SlotNoise] = (all_days.square / market.square).ln();
        features[Feature::Spikes] = (market.ratio / USUAL.ratio).ln();
        features[Feature::WeekdaySpikes] = (this_weekday.root / all_days.root).ln();
        features[Feature::NearbySpikes] = neighbours(&weekday_ratio).ln();
        features[Feature::SlotSpikes] = (this_weekday.root / market.root).ln();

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
        // ℓ_d = mean_m (y_dm - c_m), with each term clipped about the plain mean
        let above_curve =
            |(slot, record): (usize, &Option<Record>)| Some((slot, (*record)?.log - self.curve(slot)));
        let present: Vec<(usize, f64)> = day.iter().enumerate().filter_map(above_curve).collect();
        let Some(plain) = mean(present.iter().map(|pair| pair.1)) else { return };
        let clipped = |value: f64| value.clamp(plain + LOWEST, plain + HIGHEST);
        let level = mean(present.iter().map(|pair| clipped(pair.1))).unwrap_or(plain);

        // r_dm = y_dm - c_m - ℓ_d, and y_dm - ℓ_d = c_m + r_dm
        for &(index, value) in &present {
            let (slot, residual) = (&mut self.slots[index], clipped(value) - level);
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
            let surprise = record.map(|record| record.surprise.clamp(LOWEST, HIGHEST) - bias);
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

/// A smooth threshold at three standard errors: effect × t⁴ / (3⁴ + t⁴), where t = effect / √variance.
fn thresholded(effect: f64, variance: f64) -> f64 {
    let evidence = (effect * effect / (9.0 * variance)).powi(2);
    if evidence > 0.0 { effect / (1.0 + 1.0 / evidence) } else { 0.0 }
}
