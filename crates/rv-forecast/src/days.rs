//! From the variance of a day's trading hours to its risk from close to close.
//!
//! ```text
//! night          = plain hours × a running mean of (overnight² + break²) / plain hours × a factor for weekends or events
//! close to close = hours + night
//! ```
//!
//! The plain hours are the forecast without the day's events or an early close, which do not move the night before.

use std::collections::{BTreeMap, VecDeque};

use rv_data::RealizedSeries;
use serde::{Deserialize, Serialize};

use crate::calibration::Width;
use crate::events::{Evidence, strongest};
use crate::stats::Average;
use crate::tails::{Tails, USUAL_LEVELS, quantile, standardised};
use crate::{Estimate, Observation};

/// The days whose errors are kept: about eight years.
pub(crate) const MEMORY: usize = 2000;
/// The half-lives in days of the night's share, which are averaged.
const HALF_LIVES: [f64; 2] = [60.0, 500.0];
/// A night counts for no more than this many days, so that a split or a roll does not set its share.
const NIGHT_LIMIT: f64 = 25.0;
/// With fewer errors than this, the interval has the proportions of that for the trading hours.
const FEW_ERRORS: usize = 20;
/// A day's variance is known if this share of its open slots has a value.
pub(crate) const COMPLETE: f64 = 0.9;

/// A loss at two levels of confidence, as a positive log return.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Losses {
    /// At 95%, for the worst 5% of days.
    #[serde(rename = "95")]
    pub at_95: f64,
    /// At 99%, for the worst 1% of days.
    #[serde(rename = "99")]
    pub at_99: f64,
}

impl Losses {
    pub(crate) fn new([at_95, at_99]: [f64; 2]) -> Self {
        Self { at_95, at_99 }
    }

    /// The two, in order.
    pub fn both(self) -> [f64; 2] {
        [self.at_95, self.at_99]
    }
}

/// What is known of a day at the close before it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Outlook {
    /// The forecast variance of its trading hours, and the number of slots in them.
    pub(crate) hours: f64,
    pub(crate) open: usize,
    /// That variance without events or an early close.
    pub(crate) plain_hours: f64,
    pub(crate) after_break: bool,
    /// The kinds of event in the night before it.
    pub(crate) events: Vec<String>,
}

/// What a day has brought so far.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Outcome {
    pub(crate) hours: f64,
    night: f64,
    moves: f64,
    present: usize,
    has_night: bool,
}

impl Outcome {
    pub(crate) fn of_days(series: &RealizedSeries) -> Vec<Self> {
        let mut days = vec![Self::default(); series.days()];
        Observation::all(series)
            .enumerate()
            .for_each(|(index, seen)| days[index / series.slots()].add(&seen));
        days
    }

    pub(crate) fn add(&mut self, seen: &Observation) {
        let known = |x: f64| if x.is_nan() { 0.0 } else { x };
        self.hours += known(seen.value);
        self.night += known(seen.overnight).powi(2) + known(seen.break_return).powi(2);
        self.moves += known(seen.overnight) + known(seen.break_return) + known(seen.log_return);
        self.present += usize::from(!seen.value.is_nan());
        self.has_night |= !seen.overnight.is_nan();
    }

    /// The log return from close to close.
    pub(crate) fn log_return(&self) -> Option<f64> {
        self.has_night.then_some(self.moves)
    }

    /// The realized variance from close to close, if the day shows it.
    pub(crate) fn close_to_close(&self, open: usize) -> Option<f64> {
        (self.has_night && self.is_complete(open)).then_some(self.hours + self.night)
    }

    /// The variance so far, with the night or without, and the share of the `open` slots that it covers.
    pub(crate) fn measured(&self, open: usize, with_night: bool) -> [f64; 2] {
        [
            self.hours + if with_night { self.night } else { 0.0 },
            (self.present as f64 / open.max(1) as f64).min(1.0),
        ]
    }

    pub(crate) fn is_complete(&self, open: usize) -> bool {
        self.present > 0 && self.present as f64 >= COMPLETE * open as f64
    }
}

/// The night's share and the earlier days' errors, for a series with returns.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Days {
    forecasts_lack_night: bool,
    shares: [Average; 2],
    /// The share on ordinary nights, and after a weekend or holiday.
    by_break: [Average; 2],
    events: BTreeMap<String, Evidence>,
    /// ln(actual / forecast), and return / √forecast.
    errors: VecDeque<f64>,
    returns: VecDeque<f64>,
    today: Option<(Outlook, Outcome)>,
}

impl Days {
    /// Whether a series shows returns from close to close. Values that hold the coming night do not end at the close.
    pub(crate) fn suit(series: &RealizedSeries) -> bool {
        let has = |name| series.column(name).is_some_and(|column| column.iter().any(|x| !x.is_nan()));
        has("return") && has("overnight") && !has("night_included")
    }

    pub(crate) fn new(series: &RealizedSeries, includes_night: bool) -> Option<Self> {
        Self::suit(series).then(|| Self { forecasts_lack_night: !includes_night, ..Self::default() })
    }

    /// The night's variance over that of the plain hours, on a night without events.
    fn share(&self, after_break: bool) -> f64 {
        let [recent, usual] = self.shares.map(|share| share.mean);
        let own = self.by_break[usize::from(after_break)].shrunk(usual, 50.0);
        if usual > 0.0 { recent.midpoint(usual) * own / usual } else { 0.0 }
    }

    fn event_factor(&self, outlook: &Outlook) -> f64 {
        strongest(outlook.events.iter().filter_map(|name| Some(self.events.get(name)?.factor(1.0))))
    }

    /// The forecast variance from close to close.
    pub(crate) fn forecast(&self, outlook: &Outlook) -> f64 {
        let night = self.share(outlook.after_break) * self.event_factor(outlook);
        outlook.hours + if self.forecasts_lack_night { night * outlook.plain_hours } else { 0.0 }
    }

    pub(crate) fn open(&mut self, outlook: Outlook) {
        self.today = Some((outlook, Outcome::default()));
    }

    /// Takes in a slot of the day that was opened, and learns from that day at its close.
    pub(crate) fn observe(&mut self, seen: &Observation, is_last: bool) {
        self.today.iter_mut().for_each(|(_, outcome)| outcome.add(seen));
        if let Some((outlook, outcome)) = self.today.take_if(|_| is_last) {
            self.learn(&outlook, &outcome);
        }
    }

    fn learn(&mut self, outlook: &Outlook, outcome: &Outcome) {
        let Some(log_return) = outcome.log_return().filter(|_| outlook.hours > 0.0) else { return };
        let forecast = self.forecast(outlook);
        let error = outcome
            .close_to_close(outlook.open)
            .filter(|&actual| actual > 0.0)
            .map(|actual| (actual / forecast).ln());
        for (kept, value) in
            [(&mut self.errors, error), (&mut self.returns, Some(standardised(log_return, forecast)))]
        {
            kept.extend(value);
            kept.drain(..kept.len().saturating_sub(MEMORY));
        }

        let (share, usual) = (outcome.night / outlook.plain_hours, self.share(outlook.after_break));
        let plain = (share / self.event_factor(outlook)).min(NIGHT_LIMIT);
        for name in outlook.events.iter().filter(|_| usual > 0.0) {
            // One squared return is a gamma variable of shape ½.
            self.events.entry(name.clone()).or_default().add(share / usual, 0.5);
        }
        self.shares.iter_mut().zip(HALF_LIVES).for_each(|(mean, half_life)| mean.add(plain, half_life));
        self.by_break[usize::from(outlook.after_break)].add(plain, HALF_LIVES[1]);
    }

    /// The variance from close to close with its interval, given that of the trading `hours`.
    pub(crate) fn estimate(&self, outlook: &Outlook, hours: Estimate, width: Width) -> Estimate {
        let forecast = self.forecast(outlook);
        if self.errors.len() < FEW_ERRORS {
            return hours
                .map(|variance| if variance > 0.0 { variance * forecast / hours.forecast } else { 0.0 });
        }
        let errors = sorted(&self.errors);
        let [low, median, high] = width.shares().map(|share| forecast * quantile(&errors, share).exp());
        Estimate { forecast, median, low, high }
    }

    pub(crate) fn tails(&self, short: bool) -> Tails {
        Tails::new(self.returns.iter().copied(), short)
    }

    /// The value at risk and the expected shortfall of a day with this variance.
    pub(crate) fn risk(&self, variance: f64, short: bool) -> (Losses, Losses) {
        let tails = self.tails(short);
        let both = USUAL_LEVELS.map(|level| tails.at(level));
        [0, 1].map(|k| Losses::new(both.map(|tail| variance.sqrt() * tail[k]))).into()
    }
}

fn sorted(values: &VecDeque<f64>) -> Vec<f64> {
    let mut values = Vec::from(values.clone());
    values.sort_unstable_by(f64::total_cmp);
    values
}
