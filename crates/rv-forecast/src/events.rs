//! The effect of scheduled events, learned from their earlier occurrences.
//!
//! An event multiplies the variance of each slot of its trading day by a factor, which depends on the event's kind
//! and on how long after it the slot comes. The model underneath sees the series with these factors divided out.

use std::collections::BTreeMap;

use jiff::ToSpan;
use jiff::civil::{Date, DateTime, Time};
use rv_data::{Event, Events, RealizedSeries, SlotTime};
use serde::{Deserialize, Serialize};
use statrs::function::gamma::ln_gamma;

use crate::{Error, Form, Observation, Predictor, Result};

/// An event out of hours moves the next open, if that is within a long weekend of it.
const REACH_DAYS: i32 = 4;
/// Actual / forecast counts for no more than this, so that one bad print does not set a factor for good.
const RATIO_LIMIT: f64 = 60.0;
/// The prior odds that an event has an effect: in its own slot and the next, and elsewhere in the day.
const NEAR_ODDS: f64 = 1.0;
const FAR_ODDS: f64 = 0.2;

/// What the ratios of actual to forecast variance say about a factor φ.
///
/// Each ratio is taken as gamma with mean φ. Either φ = 1, or 1/φ is gamma with shape 2 and rate 1, so that φ has
/// mean 1 before any evidence. The factor is the posterior mean.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Evidence {
    /// n, the sum of the shapes.
    shapes: f64,
    /// S, the sum of shape × ratio.
    sum: f64,
}

impl Evidence {
    pub(crate) fn add(&mut self, ratio: f64, shape: f64) {
        if !ratio.is_nan() {
            self.shapes += shape;
            self.sum += shape * ratio.min(RATIO_LIMIT);
        }
    }

    pub(crate) fn factor(self, odds: f64) -> f64 {
        let Self { shapes, sum } = self;
        // The Bayes factor is Γ(2 + n) e^S / (1 + S)^(2 + n).
        let log_odds = odds.ln() + ln_gamma(2.0 + shapes) + sum - (2.0 + shapes) * sum.ln_1p();
        1.0 + ((1.0 + sum) / (1.0 + shapes) - 1.0) / (1.0 + (-log_odds).exp())
    }
}

/// Events that coincide do not multiply: the factor furthest from 1 holds.
pub(crate) fn strongest(factors: impl Iterator<Item = f64>) -> f64 {
    factors.max_by(|a, b| a.ln().abs().total_cmp(&b.ln().abs())).unwrap_or(1.0)
}

/// An event on the trading day that it moves.
pub(crate) struct Placed<'a> {
    pub(crate) event: &'a Event,
    pub(crate) kind: String,
    /// The first slot that ends after it, from 0.
    pub(crate) slot: usize,
    pub(crate) is_overnight: bool,
}

impl Placed<'_> {
    /// The stretch of the day that shares a factor with `slot`: 0 before the event, 1 and 2 for its own slot and the
    /// next, and then stretches that grow by √2.
    fn stretch(&self, slot: usize) -> usize {
        (slot + 1)
            .checked_sub(self.slot)
            .filter(|&lag| lag > 0)
            .map_or(0, |lag| lag.pow(2).ilog2().max(1) as usize)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Effects {
    pub(crate) events: Events,
    times: Option<Vec<SlotTime>>,
    slots: usize,
    /// The next slot, from 0, and the last day that has ended.
    slot: usize,
    previous: Option<Date>,
    /// For each kind, the evidence on each stretch.
    kinds: BTreeMap<String, Vec<Evidence>>,
}

impl Effects {
    /// Effects that stand before the first slot of `series`, and know nothing.
    pub(crate) fn new(events: &Events, series: &RealizedSeries) -> Result<Self> {
        let (times, slots) = (series.slot_times().map(<[_]>::to_vec), series.slots());
        let mut effects =
            Self { events: Events::default(), times, slots, slot: 0, previous: None, kinds: BTreeMap::new() };
        effects.replace(events).map(|()| effects)
    }

    pub(crate) fn replace(&mut self, events: &Events) -> Result<()> {
        if self.times.is_none() && self.slots > 1 && events.all().iter().any(|event| event.time.is_some()) {
            return Err(Error::Data(
                "the events have times, but the series has no slot times to place them by; give it the columns start and end".to_owned(),
            ));
        }
        self.events = events.clone();
        Ok(())
    }

    fn hours(&self, date: Date) -> (DateTime, DateTime) {
        let whole = || (date.into(), date.to_datetime(Time::MAX));
        self.times
            .as_ref()
            .map_or_else(whole, |times| (times[0].on(date).0, times[self.slots - 1].on(date).1))
    }

    /// The events from the close of the `previous` trading day to that of `date`.
    pub(crate) fn placed(&self, previous: Option<Date>, date: Date) -> Vec<Placed<'_>> {
        let earliest = date.saturating_sub(REACH_DAYS.days());
        let previous = previous.unwrap_or(date.saturating_sub(1.day())).max(earliest);
        let place = |event: &Event| {
            let instant =
                event.time.map_or_else(|| self.hours(event.date).0, |time| event.date.to_datetime(time));
            let (open, close) = self.hours(date);
            let slot = self.times.iter().flatten().take_while(|time| time.on(date).1 <= instant).count();
            (self.hours(previous).1..close).contains(&instant).then_some((slot, instant < open))
        };
        let placed = |event| {
            place(event).map(|(slot, is_overnight)| Placed { event, kind: event.kind(), slot, is_overnight })
        };
        // A daily series does not show when its market closes, so the day after an event has a factor of its own.
        let may_be_late =
            |event: &&Event| self.times.is_none() && event.date == previous && event.time.is_some();
        let day_after = |event| Placed {
            event,
            kind: format!("after {}", Event::kind(event)),
            slot: 0,
            is_overnight: true,
        };
        let events = self.events.between(previous, date).iter();
        events.clone().filter_map(placed).chain(events.filter(may_be_late).map(day_after)).collect()
    }

    /// The factor of one event, or `None` if nothing has been seen of its kind.
    pub(crate) fn factor(&self, placed: &Placed, slot: usize) -> Option<f64> {
        let stretch = placed.stretch(slot);
        let evidence = self.kinds.get(&placed.kind)?.get(stretch)?;
        Some(evidence.factor(if matches!(stretch, 1 | 2) { NEAR_ODDS } else { FAR_ODDS }))
    }

    pub(crate) fn joint_factor(&self, placed: &[Placed], slot: usize) -> f64 {
        strongest(placed.iter().filter_map(|placed| self.factor(placed, slot)))
    }

    fn apply(&self, dates: &[Date], path: &mut [f64]) {
        let (mut slot, mut previous, mut placed) = (self.slot, self.previous, None);
        for (&date, forecast) in dates.iter().zip(path) {
            *forecast *= self.joint_factor(placed.get_or_insert_with(|| self.placed(previous, date)), slot);
            slot = (slot + 1) % self.slots;
            if slot == 0 {
                (previous, placed) = (Some(date), None);
            }
        }
    }

    /// Learns from a slot, and returns the factor that was expected of it.
    fn learn(&mut self, seen: &Observation, predictor: &dyn Predictor) -> f64 {
        let placed = self.placed(self.previous, seen.date);
        let factor = self.joint_factor(&placed, self.slot);
        let lesson = |placed: &Placed| {
            let forecast = *predictor.predict(&[seen.date]).first().filter(|&&forecast| forecast > 0.0)?;
            // A minor event takes no credit for a major one beside it.
            let others = (factor / self.factor(placed, self.slot).unwrap_or(1.0)).max(1.0);
            Some((placed.kind.clone(), placed.stretch(self.slot), seen.value / (forecast * others)))
        };
        let is_told = seen.value > 0.0 || (seen.value == 0.0 && !predictor.skips_zeros());
        let lessons: Vec<_> = placed.iter().filter(|_| is_told).filter_map(lesson).collect();
        for (name, stretch, ratio) in lessons {
            let kind = self.kinds.entry(name).or_default();
            kind.resize(kind.len().max(stretch + 1), Evidence::default());
            // The slots of a longer stretch move together, so each says less.
            kind[stretch].add(ratio, if matches!(stretch, 1..=3) { 1.0 } else { 0.5 });
        }
        self.slot = (self.slot + 1) % self.slots;
        if self.slot == 0 {
            self.previous = Some(seen.date);
        }
        factor
    }
}

/// A predictor that allows for events, if there are any.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Scheduled<P> {
    pub(crate) predictor: P,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) effects: Option<Effects>,
}

impl<P: Predictor> Predictor for Scheduled<P> {
    fn update(&mut self, seen: &Observation) -> Result<()> {
        let factor = self.effects.as_mut().map_or(1.0, |effects| effects.learn(seen, &self.predictor));
        self.predictor.update(&seen.over(factor))
    }

    fn predict(&self, dates: &[Date]) -> Vec<f64> {
        let mut path = self.predictor.predict(dates);
        self.effects.iter().for_each(|effects| effects.apply(dates, &mut path));
        path
    }

    fn form(&self) -> Form {
        self.predictor.form()
    }

    fn skips_zeros(&self) -> bool {
        self.predictor.skips_zeros()
    }

    fn includes_night(&self) -> bool {
        self.predictor.includes_night()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_factor_is_the_posterior_mean() {
        let mut evidence = Evidence::default();
        [3.0, 0.5, 6.0].into_iter().for_each(|ratio| evidence.add(ratio, 1.0));
        // Quadrature over the precision t = 1/φ, whose prior density is t e^-t.
        let likelihood = |t: f64| t.powi(3) * (-9.5 * t).exp();
        let integral = |power: i32| {
            (1..100_000)
                .map(|k| f64::from(k) * 1e-4)
                .map(|t| 1e-4 * t.powi(power) * (-t).exp() * likelihood(t))
                .sum::<f64>()
        };
        let mean = (likelihood(1.0) + 0.2 * integral(0)) / (likelihood(1.0) + 0.2 * integral(1));
        assert!((evidence.factor(0.2) - mean).abs() < 1e-9);
        assert_eq!(Evidence::default().factor(1.0), 1.0);
    }
}
