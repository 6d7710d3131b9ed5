//! A predictor with everything that learns beside it. Forecasters and backtests both move one along a series.

mod spans;

use jiff::civil::Date;
use rv_data::{Calendar, ExchangeCalendar, SlotTime};
use serde::{Deserialize, Serialize};

use crate::calibration::{Calibration, Training, Width, raw_forecasts, warm_up_days};
use crate::days::{Days, Outlook};
use crate::events::{Effects, Scheduled};
use crate::past::Past;
use crate::{DayForecast, Estimate, Observation, Predictor, Result};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Follower<P> {
    /// The origin, with its slot counted from 1.
    pub(crate) date: Date,
    pub(crate) slot: usize,
    pub(crate) times: Option<Vec<SlotTime>>,
    pub(crate) calendar: Calendar,
    #[serde(flatten)]
    pub(crate) model: Scheduled<P>,
    pub(crate) calibration: Calibration,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    days: Option<Days>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) past: Option<Past>,
}

/// A whole day to forecast.
pub(crate) struct ComingDay {
    pub(crate) previous: Date,
    pub(crate) date: Date,
    /// The slots from the origin to the close before it.
    pub(crate) lead: usize,
    /// The horizon and the raw forecast of each open slot.
    pub(crate) parts: Vec<(usize, f64)>,
    /// The raw forecasts of all its slots.
    pub(crate) path: Vec<f64>,
}

impl<P: Predictor> Follower<P> {
    /// Takes a `predictor` that stands before the history to the end of it.
    pub(crate) fn train(predictor: P, training: &Training) -> Result<Self> {
        let Training { history, count, .. } = *training;
        let (slots, dates) = (history.slots(), history.dates());
        let effects = training.events.map(|events| Effects::new(events, history)).transpose()?;
        let mut model = Scheduled { predictor, effects };
        let mut days = Days::new(history, model.includes_night()).filter(|_| training.with_risk);
        let mut past = training.with_risk.then(|| Past::new(training.in_book));
        let (calibration, from_close) = Calibration::fit(&mut model, training, training.with_risk)?;
        let (date, slot) = (dates[(count - 1) / slots], (count - 1) % slots + 1);
        let (times, calendar) = (history.slot_times().map(<[_]>::to_vec), Calendar::new(slots));
        let mut follower = Self { date, slot, times, calendar, model, calibration, days: None, past: None };
        for (index, seen) in Observation::all(history).take(count).enumerate() {
            let (day, slot) = (index / slots, index % slots + 1);
            if slot == 1 && day < warm_up_days(history) {
                past.iter_mut().for_each(|past| past.open(seen.date, None, slots));
            } else if slot == 1 && training.with_risk {
                let path = from_close[index..index + slots].to_vec();
                let parts = follower.open(seen.date, slots, &path);
                let hours = parts
                    .iter()
                    .map(|&(ahead, forecast)| follower.calibration.factor(ahead) * forecast)
                    .sum();
                let coming = ComingDay { previous: dates[day - 1], date: seen.date, lead: 0, parts, path };
                Self::open_day(&mut days, &mut past, seen.date, follower.outlook(&coming, hours));
            }
            days.iter_mut().for_each(|days| days.observe(&seen, slot == slots));
            past.iter_mut().for_each(|past| past.observe(&seen, slot == slots));
            follower.calendar.add(seen.date, slot, seen.value);
        }
        Ok(Self { days, past, ..follower })
    }

    fn open_day(days: &mut Option<Days>, past: &mut Option<Past>, date: Date, outlook: Outlook) {
        let expected = Self::expected(days.as_ref(), &outlook);
        past.iter_mut().for_each(|past| past.open(date, Some(expected), outlook.open));
        days.iter_mut().for_each(|days| days.open(outlook.clone()));
    }

    pub(crate) fn slots(&self) -> usize {
        self.calibration.slots()
    }

    /// Whether it forecasts from close to close.
    pub(crate) fn forecasts_nights(&self) -> bool {
        self.days.is_some()
    }

    /// Takes in the next slot.
    pub(crate) fn take(&mut self, seen: &Observation) -> Result<()> {
        let forecast = raw_forecasts(&self.model, &[seen.date])?[0];
        self.take_after(forecast, seen)
    }

    /// The same, for a caller who has the slot's raw `forecast`.
    pub(crate) fn take_after(&mut self, forecast: f64, seen: &Observation) -> Result<()> {
        let slots = self.slots();
        if (self.days.is_some() || self.past.is_some()) && self.slot == slots {
            let coming = self.next_day(seen.date, None)?;
            let outlook = self.outlook(&coming, self.calibration.sum(&coming.parts));
            Self::open_day(&mut self.days, &mut self.past, seen.date, outlook);
        }
        self.model.update(seen)?;
        self.calibration.update(forecast, seen.value);
        (self.date, self.slot) = (seen.date, self.slot % slots + 1);
        self.calendar.add(self.date, self.slot, seen.value);
        self.days.iter_mut().for_each(|days| days.observe(seen, self.slot == slots));
        self.past.iter_mut().for_each(|past| past.observe(seen, self.slot == slots));
        Ok(())
    }

    /// The slots of a date before its close, unless that is early and the slots' times are not known.
    pub(crate) fn open_slots(&self, exchange: Option<&ExchangeCalendar>, date: Date) -> Option<usize> {
        let slots = self.slots();
        exchange.map_or(Some(slots), |exchange| exchange.open_slots(date, slots, self.times.as_deref()))
    }

    /// The forecasts of those of a day's first `open` slots that are not shut on its weekday, with their slots.
    fn open(&self, date: Date, open: usize, path: &[f64]) -> Vec<(usize, f64)> {
        (1..=open).zip(path.iter().copied()).filter(|&(slot, _)| !self.calendar.is_shut(date, slot)).collect()
    }

    /// The trading day `date`, seen from the close before it.
    pub(crate) fn next_day(&self, date: Date, exchange: Option<&ExchangeCalendar>) -> Result<ComingDay> {
        let path = raw_forecasts(&self.model, &vec![date; self.slots()])?;
        // A listed holiday is in the series only if it traded like any other day.
        let open = self.open_slots(exchange, date).filter(|&open| open > 0).unwrap_or(self.slots());
        Ok(ComingDay { previous: self.date, date, lead: 0, parts: self.open(date, open, &path), path })
    }

    fn outlook(&self, day: &ComingDay, hours: f64) -> Outlook {
        let effects = self.model.effects.as_ref();
        let placed = effects.map_or_else(Vec::new, |effects| effects.placed(Some(day.previous), day.date));
        let factor = |slot: usize| effects.map_or(1.0, |effects| effects.joint_factor(&placed, slot - 1));
        let raised = |raw| self.calibration.raise(raw);
        let plain: f64 = self
            .open(day.date, self.slots(), &day.path)
            .iter()
            .map(|&(slot, raw)| raised(raw) / factor(slot))
            .sum();
        let given: f64 = day.parts.iter().map(|&(_, raw)| raised(raw)).sum();
        Outlook {
            hours,
            open: day.parts.len(),
            plain_hours: if given > 0.0 { hours * (plain / given) } else { 0.0 },
            after_break: day.previous.tomorrow().ok() != Some(day.date),
            events: placed
                .into_iter()
                .filter(|placed| placed.is_overnight)
                .map(|placed| placed.kind)
                .collect(),
        }
    }

    pub(crate) fn forecast_day(
        &self,
        day: &ComingDay,
        width: Width,
        days_per_year: f64,
        short: bool,
    ) -> DayForecast {
        let widened = |estimate: Estimate| self.calibration.widened(estimate, day.lead, width);
        let hours = self.calibration.total(&day.parts, width);
        let outlook = self.outlook(day, hours.forecast);
        let close_to_close = self.days.as_ref().map(|days| widened(days.estimate(&outlook, hours, width)));
        let risk =
            self.days.as_ref().zip(close_to_close).map(|(days, total)| days.risk(total.forecast, short));
        let (value_at_risk, expected_shortfall) = risk.unzip();
        // The interval of a lone slot already is that of its horizon.
        let variance = if day.parts.len() == 1 { hours } else { widened(hours) };
        let volatility = close_to_close.unwrap_or(variance).map(|variance| (variance * days_per_year).sqrt());
        DayForecast {
            date: day.date,
            variance,
            close_to_close,
            volatility,
            value_at_risk,
            expected_shortfall,
        }
    }
}
