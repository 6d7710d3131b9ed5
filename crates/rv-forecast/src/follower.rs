//! A predictor with everything that learns beside it. Forecasters and backtests both move one along a series.

use jiff::civil::Date;
use rv_data::{Calendar, Events, ExchangeCalendar, RealizedSeries, SlotTime};
use serde::{Deserialize, Serialize};

use crate::calibration::{Calibration, Width, raw_forecasts, warm_up_days};
use crate::days::{Days, Outlook};
use crate::events::{Effects, Scheduled};
use crate::{DayForecast, Estimate, Observation, Predictor, Result};

/// How a [`Follower`] is prepared.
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
}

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
}

/// A whole day to forecast.
pub(crate) struct ComingDay {
    pub(crate) previous: Date,
    pub(crate) date: Date,
    /// The slots from the origin to the close before it.
    pub(crate) lead: usize,
    /// The horizon and the raw forecast of each open slot.
    pub(crate) parts: Vec<(usize, f64)>,
}

impl<P: Predictor> Follower<P> {
    /// Takes a `predictor` that stands before the history to the end of it.
    pub(crate) fn train(predictor: P, training: &Training) -> Result<Self> {
        let Training { history, count, .. } = *training;
        let (slots, dates) = (history.slots(), history.dates());
        let effects = training.events.map(|events| Effects::new(events, history)).transpose()?;
        let mut model = Scheduled { predictor, effects };
        let mut days = Days::new(history, model.includes_night()).filter(|_| training.with_risk);
        let (calibration, from_close) = Calibration::fit(&mut model, training, days.is_some())?;
        let (date, slot) = (dates[(count - 1) / slots], (count - 1) % slots + 1);
        let (times, calendar) = (history.slot_times().map(<[_]>::to_vec), Calendar::new(slots));
        let mut follower = Self { date, slot, times, calendar, model, calibration, days: None };
        for (index, seen) in Observation::all(history).take(count).enumerate() {
            let (day, slot) = (index / slots, index % slots + 1);
            if let Some(days) = days.as_mut().filter(|_| slot == 1 && day >= warm_up_days(history)) {
                let parts = follower.open(seen.date, slots, &from_close[index..index + slots]);
                let hours = parts
                    .iter()
                    .map(|&(ahead, forecast)| follower.calibration.factor(ahead) * forecast)
                    .sum();
                let coming = ComingDay { previous: dates[day - 1], date: seen.date, lead: 0, parts };
                days.open(follower.outlook(&coming, hours));
            }
            days.iter_mut().for_each(|days| days.observe(&seen, slot == slots));
            follower.calendar.add(seen.date, slot, seen.value);
        }
        Ok(Self { days, ..follower })
    }

    pub(crate) fn slots(&self) -> usize {
        self.calibration.slots()
    }

    /// Takes in the next slot.
    pub(crate) fn take(&mut self, seen: &Observation) -> Result<()> {
        let forecast = raw_forecasts(&self.model, &[seen.date])?[0];
        self.take_after(forecast, seen)
    }

    /// The same, for a caller who has the slot's raw `forecast`.
    pub(crate) fn take_after(&mut self, forecast: f64, seen: &Observation) -> Result<()> {
        let slots = self.slots();
        if self.days.is_some() && self.slot == slots {
            let coming = self.next_day(seen.date, None)?;
            let outlook = self.outlook(&coming, self.calibration.sum(&coming.parts));
            self.days.iter_mut().for_each(|days| days.open(outlook.clone()));
        }
        self.model.update(seen)?;
        self.calibration.update(forecast, seen.value);
        (self.date, self.slot) = (seen.date, self.slot % slots + 1);
        self.calendar.add(self.date, self.slot, seen.value);
        self.days.iter_mut().for_each(|days| days.observe(seen, self.slot == slots));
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
        Ok(ComingDay { previous: self.date, date, lead: 0, parts: self.open(date, open, &path) })
    }

    fn outlook(&self, day: &ComingDay, hours: f64) -> Outlook {
        let placed =
            self.model.effects.iter().flat_map(|effects| effects.placed(Some(day.previous), day.date));
        let events = placed.filter(|placed| placed.is_overnight).map(|placed| placed.kind).collect();
        Outlook {
            hours,
            open: day.parts.len(),
            after_break: day.previous.tomorrow().ok() != Some(day.date),
            events,
        }
    }

    pub(crate) fn forecast_day(&self, day: &ComingDay, width: Width, days_per_year: f64) -> DayForecast {
        let widened = |estimate: Estimate| self.calibration.widened(estimate, day.lead, width);
        let hours = self.calibration.total(&day.parts, width);
        let outlook = self.outlook(day, hours.forecast);
        let close_to_close = self.days.as_ref().map(|days| widened(days.estimate(&outlook, hours, width)));
        let risk = self.days.as_ref().zip(close_to_close).map(|(days, total)| days.risk(total.forecast));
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
