//! From a predictor's raw forecasts to means and intervals, the same way for every model.
//!
//! The error ln(actual / forecast) is standardised by a running centre and spread for its slot, which keep
//! learning after the fit. Intervals take the quantiles that these standardised errors had on the training
//! days, so they are as skewed as the errors are. Quantiles are measured for a grid of horizons, both for
//! single slots and for totals, and interpolated between them.
//!
//! Zeros stand apart: each slot has a chance of one, and the quantiles are those of its other values.

use jiff::civil::Date;
use rv_data::{Events, RealizedSeries};
use serde::{Deserialize, Serialize};
use statrs::distribution::{ContinuousCDF, Normal};

use crate::model::slot_dates;
use crate::stats::{Average, interpolate};
use crate::zeros::Zeros;
use crate::{Error, Form, Observation, Predictor, Result};

/// Quantiles are kept at normal scores from -3.375 to 3.375.
const SCORE_STEP: f64 = 0.125;
const SCORES_A_SIDE: usize = 27;
/// The standardised error that stands for a total of zero.
const ZERO: f64 = -1e6;
/// The origins tried for a horizon of up to 32 slots. Longer ones get fewer.
const ORIGINS: f64 = 4000.0;
/// Actual / forecast counts for no more than this in a mean, so that one spike does not set a horizon's factor.
const RATIO_LIMIT: f64 = 50.0;

/// A forecast with its interval.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Estimate {
    /// The point forecast: the mean of a variance, or the root of that for a volatility.
    pub forecast: f64,
    /// The value that the outcome is as likely to pass as not. Spikes put it below the mean.
    pub median: f64,
    /// The lower end of the interval.
    pub low: f64,
    /// The upper end of the interval.
    pub high: f64,
}

impl Estimate {
    pub(crate) fn map(self, f: impl Fn(f64) -> f64) -> Self {
        Self { forecast: f(self.forecast), median: f(self.median), low: f(self.low), high: f(self.high) }
    }
}

/// The normal score of the upper end of a central interval.
#[derive(Clone, Copy)]
pub(crate) struct Width(f64);

impl Width {
    pub(crate) fn new(level: f64) -> Self {
        Self(Normal::standard().inverse_cdf(level.midpoint(1.0)))
    }

    /// The shares of outcomes below the lower end, the median and the upper end.
    pub(crate) fn shares(self) -> [f64; 3] {
        [-self.0, 0.0, self.0].map(|score| Normal::standard().cdf(score))
    }
}

/// The running centre and mean absolute deviation of the one-step log error.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Spread {
    centre: Average,
    deviation: Average,
    /// For each slot, its centre less the common one and its deviation over the common one.
    slots: Vec<[Average; 2]>,
}

impl Spread {
    /// The centre and deviation over all slots. Each starts from a usual value, worth five errors. The deviation
    /// has a least value, so that a constant series does not divide by zero.
    fn common(&self) -> (f64, f64) {
        (self.centre.shrunk(-0.3, 5.0), self.deviation.shrunk(0.7, 5.0).max(0.01))
    }

    /// The centre and deviation of one slot, which stay near the common ones for its first 20 or 30 days.
    fn at(&self, slot: usize) -> (f64, f64) {
        let ((centre, deviation), [shift, stretch]) = (self.common(), self.slots[slot]);
        (centre + shift.shrunk(0.0, 20.0), deviation * stretch.shrunk(1.0, 30.0))
    }

    fn add(&mut self, slot: usize, error: f64) {
        let (centre, deviation) = self.common();
        let (error, half_life) = (error.clamp(-6.0, 6.0), (15 * self.slots.len()).max(150) as f64);
        let distance = (error - self.at(slot).0).abs();
        self.slots[slot][0].add(error - centre, 100.0);
        self.slots[slot][1].add(distance / deviation, 100.0);
        self.centre.add(error, half_life);
        self.deviation.add(distance, half_life);
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Quantiles {
    ahead: usize,
    log_factor: f64,
    slot: Vec<f64>,
    total: Vec<f64>,
}

/// The training errors at one horizon.
#[derive(Default)]
struct Errors {
    slot: Vec<f64>,
    total: Vec<f64>,
    /// Each target's index, with its actual / forecast.
    ratios: Vec<(usize, f64)>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Calibration {
    floor: Option<f64>,
    spread: Spread,
    #[serde(rename = "rungs")]
    horizons: Vec<Quantiles>,
    /// The next slot, from 0.
    slot: usize,
    /// A saved forecaster may lack these, and then has its zeros among the errors.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    zeros: Option<Zeros>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    skips_zeros: bool,
}

/// What a predictor is taken through before it forecasts.
pub(crate) struct Training<'a> {
    pub(crate) history: &'a RealizedSeries,
    /// The slots of it that have passed.
    pub(crate) count: usize,
    /// The furthest horizon that will be asked for.
    pub(crate) reach: usize,
    pub(crate) floor: f64,
    pub(crate) events: Option<&'a Events>,
    /// Whether the risk of whole days will be asked for.
    pub(crate) with_risk: bool,
    /// Whether that of a book will.
    pub(crate) in_book: bool,
}

/// The first days, whose errors say little because the predictor has only just started.
pub(crate) fn warm_up_days(history: &RealizedSeries) -> usize {
    (history.days() / 5).clamp(1, 10)
}

impl Calibration {
    /// Takes `predictor` through the history, and measures its errors. What is measured for a horizon does not
    /// depend on the reach. `by_day` also gives each slot's forecast from the close before it, less its horizon's factor.
    pub(crate) fn fit(
        predictor: &mut dyn Predictor,
        training: &Training,
        by_day: bool,
    ) -> Result<(Self, Vec<f64>)> {
        let Training { history, count, reach, floor, .. } = *training;
        let (slots, values, dates) = (history.slots(), &history.values()[..count], slot_dates(history));
        let (centre, deviation) = Default::default();
        let mut calibration = Self {
            floor: (predictor.form() == Form::Linear).then_some(floor),
            spread: Spread { centre, deviation, slots: vec![Default::default(); slots] },
            horizons: Vec::new(),
            slot: 0,
            zeros: Some(Zeros::new(slots)),
            skips_zeros: predictor.skips_zeros(),
        };
        let warm_up = warm_up_days(history) * slots;
        let span = count.saturating_sub(warm_up);
        let grid = grid(reach, (span / 4).min(20 * slots).min(2048));
        let mut errors: Vec<Errors> = grid.iter().map(|_| Errors::default()).collect();
        let (mut one_step, mut from_close) = (Vec::with_capacity(count), Vec::new());

        for (origin, observation) in Observation::all(history).take(count).enumerate() {
            // Multiples of the golden ratio spread the origins evenly over days and slots.
            let turn = (origin as f64 * 0.618_033_988_749_895).fract() * span as f64;
            let wanted = |&&ahead: &&usize| {
                let origins = (ORIGINS * 32.0 / ahead as f64).clamp(300.0, ORIGINS);
                origin >= warm_up && origin + ahead <= count && (ahead == 1 || turn < origins)
            };
            let horizons = grid.iter().take_while(wanted).count();
            let day = if by_day && origin % slots == 0 { slots } else { 0 };
            let ahead = grid[horizons.saturating_sub(1)].max(day);
            let mut path = raw_forecasts(predictor, &dates[origin..origin + ahead])?;
            path.iter_mut().for_each(|forecast| *forecast = calibration.raise(*forecast));
            for (errors, &ahead) in errors.iter_mut().zip(&grid[..horizons]) {
                calibration.record(errors, origin, &values[origin..origin + ahead], &path);
            }
            from_close
                .extend((1..=day).zip(&path).map(|(ahead, forecast)| calibration.moving(ahead) * forecast));
            one_step.push(observation.value / path[0]);
            calibration.update(path[0], observation.value);
            predictor.update(&observation)?;
        }

        let corrected = predictor.form() == Form::Logarithmic;
        let measured = |(errors, ahead): (Errors, usize)| {
            let trust = span as f64 / (span + 10 * ahead) as f64;
            let log_factor = if corrected { trust * shortfall(&errors.ratios, &one_step) } else { 0.0 };
            Quantiles { ahead, log_factor, slot: quantiles(errors.slot), total: quantiles(errors.total) }
        };
        calibration.horizons = errors.into_iter().zip(grid).map(measured).collect();
        Ok((calibration, from_close))
    }

    fn record(&self, errors: &mut Errors, origin: usize, actual: &[f64], path: &[f64]) {
        let standardised =
            |ratio: f64, (centre, spread): (f64, f64)| ((ratio.ln() - centre) / spread).max(ZERO);
        let last = actual.len() - 1;
        let ratio = actual[last] / path[last];
        if ratio > 0.0 {
            errors.slot.push(standardised(ratio, self.spread.at(self.slot_at(actual.len()))));
            errors.ratios.push((origin + last, ratio));
        }
        let means = path.iter().zip(1..).map(|(forecast, ahead)| self.moving(ahead) * forecast);
        let present = actual.iter().zip(means).filter(|(actual, _)| !actual.is_nan());
        let (sum, forecast) = present.fold((0.0, 0.0), |sums, (a, f)| (sums.0 + a, sums.1 + f));
        if forecast > 0.0 {
            errors.total.push(standardised(sum / forecast, (0.0, self.spread.common().1)));
        }
    }

    /// Moves past a slot, given its raw one-step forecast.
    pub(crate) fn update(&mut self, forecast: f64, actual: f64) {
        if actual > 0.0 {
            self.spread.add(self.slot, (actual / self.raise(forecast)).ln());
        }
        self.zeros.iter_mut().for_each(|zeros| zeros.add(self.slot, actual));
        self.slot = self.slot_at(2);
    }

    pub(crate) fn slots(&self) -> usize {
        self.spread.slots.len()
    }

    fn chance_of_zero(&self, ahead: usize) -> f64 {
        self.zeros.as_ref().map_or(0.0, |zeros| zeros.chance(self.slot_at(ahead)))
    }

    /// What turns a raw forecast into one that counts zeros.
    fn moving(&self, ahead: usize) -> f64 {
        if self.skips_zeros { 1.0 - self.chance_of_zero(ahead) } else { 1.0 }
    }

    /// Takes the quantiles and factors that were measured on a longer history.
    pub(crate) fn borrow_quantiles(&mut self, longer: &Self) {
        self.horizons.clone_from(&longer.horizons);
    }

    /// The floor, if this model's forecasts need one.
    pub(crate) fn floor(&self) -> Option<f64> {
        self.floor
    }

    /// The furthest horizon measured. Later ones borrow its intervals.
    pub(crate) fn reach(&self) -> usize {
        self.horizons.last().map_or(1, |measured| measured.ahead)
    }

    /// The estimate for the slot `ahead` steps on, whose raw forecast is given.
    pub(crate) fn slot(&self, ahead: usize, forecast: f64, width: Width) -> Estimate {
        let spread = self.spread.at(self.slot_at(ahead));
        let [low, median, high] =
            self.ratios(ahead, |at| &at.slot, spread, width, self.chance_of_zero(ahead));
        let mean = self.factor(ahead) * self.moving(ahead);
        Estimate { forecast: mean, median, low, high }.map(|ratio| ratio * self.raise(forecast))
    }

    /// The estimate for the sum of some slots, each given as its horizon and its raw forecast.
    pub(crate) fn total(&self, parts: &[(usize, f64)], width: Width) -> Estimate {
        if let [(ahead, only)] = *parts {
            return self.slot(ahead, only, width);
        }
        let sum: f64 = parts.iter().map(|&(ahead, raw)| self.moving(ahead) * self.raise(raw)).sum();
        let spread = (0.0, self.spread.common().1);
        let [low, median, high] =
            self.ratios(parts.len().max(1), |at| &at.total, spread, width, 0.0).map(|ratio| ratio * sum);
        Estimate { forecast: self.sum(parts), median, low, high }
    }

    /// The mean of that sum.
    pub(crate) fn sum(&self, parts: &[(usize, f64)]) -> f64 {
        parts.iter().map(|&(ahead, raw)| self.factor(ahead) * self.moving(ahead) * self.raise(raw)).sum()
    }

    /// Widens the estimate of a day that starts `lead` slots on. On each side of the median, the squared log width
    /// grows by as much as that of its middle slot does over the lead.
    pub(crate) fn widened(&self, day: Estimate, lead: usize, width: Width) -> Estimate {
        if lead == 0 || day.median == 0.0 {
            return day;
        }
        let spread = (0.0, self.spread.common().1);
        let middle = |lead| self.ratios(lead + self.slots().div_ceil(2), |at| &at.slot, spread, width, 0.0);
        let (near, far) = (middle(0), middle(lead));
        let side = |end: f64, index: usize| {
            let growth = (far[index] / far[1]).ln().powi(2) - (near[index] / near[1]).ln().powi(2);
            ((end / day.median).ln().powi(2) + growth.max(0.0)).sqrt().min(100.0).exp()
        };
        Estimate { low: day.median / side(day.low, 0), high: day.median * side(day.high, 2), ..day }
    }

    /// The lower end, the median and the upper end over the forecast, where a zero has the chance `zero`.
    fn ratios(
        &self,
        ahead: usize,
        table: fn(&Quantiles) -> &[f64],
        spread: (f64, f64),
        width: Width,
        zero: f64,
    ) -> [f64; 3] {
        let normal = Normal::standard();
        [-width.0, 0.0, width.0].map(|mut score| {
            if zero > 0.0 {
                let above_zero = normal.cdf(score) - zero;
                if above_zero <= 0.0 {
                    return 0.0;
                }
                score = normal.inverse_cdf(above_zero / (1.0 - zero));
            }
            let position = score / SCORE_STEP + SCORES_A_SIDE as f64;
            let quantile = self.at_horizon(ahead, |at| interpolate(table(at), position));
            (spread.0 + spread.1 * quantile).min(100.0).exp()
        })
    }

    /// What a logarithmic predictor's forecasts at a horizon are multiplied by.
    pub(crate) fn factor(&self, ahead: usize) -> f64 {
        self.at_horizon(ahead, |measured| measured.log_factor).exp()
    }

    fn at_horizon(&self, ahead: usize, value: impl Fn(&Quantiles) -> f64) -> f64 {
        let index = self.horizons.partition_point(|measured| measured.ahead <= ahead) - 1;
        let below = &self.horizons[index];
        let Some(above) = self.horizons.get(index + 1) else { return value(below) };
        let share = (ahead - below.ahead) as f64 / (above.ahead - below.ahead) as f64;
        value(below) + share * (value(above) - value(below))
    }

    fn slot_at(&self, ahead: usize) -> usize {
        (self.slot + ahead - 1) % self.spread.slots.len()
    }

    pub(crate) fn raise(&self, forecast: f64) -> f64 {
        self.floor.map_or(forecast, |floor| forecast.max(floor))
    }
}

/// Asks for forecasts, and holds the predictor to its [`Form`].
pub(crate) fn raw_forecasts(predictor: &dyn Predictor, dates: &[Date]) -> Result<Vec<f64>> {
    let path = predictor.predict(dates);
    if path.len() != dates.len() {
        return Err(Error::Model(format!("it gave {} forecasts for {} slots", path.len(), dates.len())));
    }
    let usable = |forecast: f64| forecast.is_finite() && (forecast > 0.0 || predictor.form() == Form::Linear);
    match path.iter().position(|&forecast| !usable(forecast)) {
        Some(index) => {
            Err(Error::Model(format!("it forecast {:e} for a slot of {}", path[index], dates[index])))
        }
        None => Ok(path),
    }
}

/// 1, 2, 3, 4, 6, 8, 12, ... up to the first at or past `reach`, but none past `limit`.
fn grid(reach: usize, limit: usize) -> Vec<usize> {
    let next = |&last: &usize| {
        let next = if last.is_power_of_two() { last + last.div_ceil(2) } else { last / 3 * 4 };
        (last < reach && next <= limit).then_some(next)
    };
    std::iter::successors(Some(1), next).collect()
}

/// The log of how much higher actual / forecast runs at a horizon than one step ahead, on the same targets.
fn shortfall(ratios: &[(usize, f64)], one_step: &[f64]) -> f64 {
    let far: f64 = ratios.iter().map(|&(_, ratio)| ratio.min(RATIO_LIMIT)).sum();
    let near: f64 = ratios.iter().map(|&(target, _)| one_step[target].min(RATIO_LIMIT)).sum();
    if near > 0.0 && far > 0.0 { (far / near).ln() } else { 0.0 }
}

/// The quantiles at the grid of normal scores. Past the sample's extremes they go on as a normal law's do.
fn quantiles(mut errors: Vec<f64>) -> Vec<f64> {
    if errors.is_empty() {
        errors.push(0.0);
    }
    errors.sort_unstable_by(f64::total_cmp);
    let (normal, count) = (Normal::standard(), errors.len() as f64);
    let edge = normal.inverse_cdf(count / (count + 1.0)).abs();
    // A normal law's standard deviation, in units of its mean absolute deviation.
    let deviation = std::f64::consts::FRAC_PI_2.sqrt();
    let at = |index: usize| {
        let score = (index as f64 - SCORES_A_SIDE as f64) * SCORE_STEP;
        interpolate(&errors, normal.cdf(score) * (count + 1.0) - 1.0)
            + deviation * (score - score.clamp(-edge, edge))
    };
    (0..=2 * SCORES_A_SIDE).map(at).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_grid_stops_at_the_reach_or_the_limit() {
        assert_eq!(grid(13, 100), [1, 2, 3, 4, 6, 8, 12, 16]);
        assert_eq!(grid(13, 7), [1, 2, 3, 4, 6]);
        assert_eq!((grid(1, 100), grid(9, 0)), (vec![1], vec![1]));
    }

    #[test]
    fn quantiles_are_order_statistics_with_normal_tails() {
        let table = quantiles((1..=99).map(f64::from).collect());
        assert!((table[SCORES_A_SIDE] - 50.0).abs() < 1e-9);
        assert!((table[SCORES_A_SIDE + 8] - 84.134_474_6).abs() < 1e-6);
        assert!(table[0] < 0.0 && table.is_sorted());
    }
}
