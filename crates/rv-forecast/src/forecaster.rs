//! A fitted model that stands at the end of a series.

use jiff::civil::Date;
use rv_data::{Calendar, RealizedSeries, SlotTime};
use serde::{Deserialize, Serialize};

use crate::calibration::{Calibration, Width, raw_forecasts};
use crate::error::{check_ahead, check_level};
use crate::model::{check_values, floor};
use crate::models::Fitted;
use crate::warning::{FEW_DAYS, WarningCode};
use crate::{
    DayTotal, Error, Forecast, ForecastOptions, MAX_AHEAD, ModelSpec, Observation, Predictor, Result,
    SlotForecast, SlotLabel,
};

/// A slot to forecast, with its horizon.
type Target = (usize, SlotLabel);

/// A fitted model that forecasts from its origin: the last slot with a value that it has seen.
///
/// Empty slots at the very end of a series are taken as still to come. If the day closed early, say so with
/// [`end_day`](Self::end_day).
///
/// A forecast f is the mean of the slot's realized variance RV. Its interval takes the quantiles that ln(RV / f) had
/// on the training days, scaled by a running spread for the slot. So intervals lag a sudden change of regime.
/// The [front page](crate) has examples.
#[derive(Clone, Debug)]
pub struct Forecaster(pub(crate) State);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct State {
    model: ModelSpec,
    slots: usize,
    training_days: usize,
    /// The origin, with its slot counted from 1.
    date: Date,
    slot: usize,
    times: Option<Vec<SlotTime>>,
    calendar: Calendar,
    predictor: Fitted,
    calibration: Calibration,
}

impl Forecaster {
    /// Fits `model` to all of `series`, and calibrates its intervals.
    ///
    /// # Errors
    ///
    /// If fewer than two days have a positive value, a value is negative, or the model cannot be fitted.
    pub fn fit(model: &ModelSpec, series: &RealizedSeries) -> Result<Self> {
        let (slots, count) = (series.slots(), elapsed(series));
        let series = &series.slice(..count.div_ceil(slots));
        let mut predictor = model.fitted(series)?;
        let calibration = Calibration::fit(&mut predictor, series, count, MAX_AHEAD, floor(series))?;
        let mut calendar = Calendar::new(slots);
        for (index, seen) in Observation::all(series).take(count).enumerate() {
            calendar.add(seen.date, index % slots + 1, seen.value);
        }
        Ok(Self(State {
            model: model.clone(),
            slots,
            training_days: series.days(),
            date: series.dates()[series.days() - 1],
            slot: (count - 1) % slots + 1,
            times: series.slot_times().map(<[_]>::to_vec),
            calendar,
            predictor,
            calibration,
        }))
    }

    /// The model that was fitted.
    pub fn model(&self) -> &ModelSpec {
        &self.0.model
    }

    /// The number of slots in a day.
    pub fn slots(&self) -> usize {
        self.0.slots
    }

    /// The last slot taken in.
    pub fn origin(&self) -> SlotLabel {
        self.label(self.0.date, self.0.slot)
    }

    /// Takes in the slots of `series` that come after the origin, without refitting, and returns their number.
    ///
    /// Earlier slots are skipped, so the series may hold just the new slots or the whole history. Days that it
    /// leaves out count as days on which the market was closed.
    ///
    /// # Errors
    ///
    /// If the series has other slots than the fitted one, or a negative value. The forecaster is then unchanged.
    pub fn update(&mut self, series: &RealizedSeries) -> Result<usize> {
        check_values(series)?;
        let remedy = "make it with the same hours and window, or fit again";
        if series.slots() != self.0.slots {
            let (found, fitted) = (series.slots(), self.0.slots);
            return Err(Error::Data(format!(
                "the series has {found} slots a day, not the fitted {fitted}; {remedy}"
            )));
        }
        if self.0.times.as_deref().zip(series.slot_times()).is_some_and(|(fitted, found)| fitted != found) {
            return Err(Error::Data(format!("the series has other slot times than were fitted; {remedy}")));
        }
        let (mut next, mut taken) = (self.clone(), 0);
        for (index, observation) in Observation::all(series).take(elapsed(series)).enumerate() {
            if (observation.date, index % series.slots() + 1) > (next.0.date, next.0.slot) {
                if observation.date > next.0.date {
                    next.end_day()?;
                }
                next.take(&observation)?;
                taken += 1;
            }
        }
        *self = next;
        Ok(taken)
    }

    /// Marks the rest of the origin's day as missing, so that the next forecast is for a new day.
    ///
    /// # Errors
    ///
    /// If the model's recursion breaks down.
    pub fn end_day(&mut self) -> Result<()> {
        (self.0.slot..self.0.slots).try_for_each(|_| self.take(&Observation::missing(self.0.date)))
    }

    fn take(&mut self, observation: &Observation) -> Result<()> {
        let state = &mut self.0;
        let forecast = raw_forecasts(&state.predictor, &[observation.date])?[0];
        state.predictor.update(observation)?;
        state.calibration.update(forecast, observation.value);
        (state.date, state.slot) = (observation.date, state.slot % state.slots + 1);
        state.calendar.add(state.date, state.slot, observation.value);
        Ok(())
    }

    /// Forecasts the next slots, and the total of the day in which the first falls. Slots that are always shut on
    /// their weekday are passed over.
    ///
    /// # Errors
    ///
    /// If an option is out of range.
    pub fn forecast(&self, options: &ForecastOptions) -> Result<Forecast> {
        let State { slots, calendar, calibration, .. } = &self.0;
        options.ahead.map_or(Ok(()), check_ahead)?;
        check_level("interval level", options.level)?;
        let days_per_year = options.days_per_year.unwrap_or(calendar.days_per_year());
        if !(1.0..=366.0).contains(&days_per_year) {
            return Err(Error::Settings(format!("a year has 1 to 366 trading days, not {days_per_year}")));
        }

        let (dates, targets) = self.coming(options)?;
        let path = raw_forecasts(&self.0.predictor, &dates)?;
        let today: Vec<_> =
            targets.iter().take_while(|(_, target)| target.date == targets[0].1.date).collect();

        let width = Width::new(options.level);
        let annualise = |count: usize| {
            move |variance: f64| (variance * days_per_year * *slots as f64 / count as f64).sqrt()
        };
        let slot_forecast = |&(ahead, target): &Target| {
            let variance = calibration.slot(ahead, path[ahead - 1], width);
            SlotForecast { ahead, target, variance, volatility: variance.map(annualise(1)) }
        };
        let parts: Vec<_> = today.iter().map(|&&(ahead, _)| (ahead, path[ahead - 1])).collect();
        let variance = calibration.total(&parts, width);
        let (warning_codes, warnings) =
            self.warnings(&path).into_iter().chain(self.calendar_doubt(options, &dates)).unzip();
        Ok(Forecast {
            model: self.0.model.to_string(),
            level: options.level,
            days_per_year,
            origin: self.origin(),
            slots: targets.iter().take(options.ahead.unwrap_or(today.len())).map(slot_forecast).collect(),
            rest_of_day: DayTotal {
                date: today[0].1.date,
                first_slot: today[0].1.slot,
                last_slot: today[today.len() - 1].1.slot,
                variance,
                volatility: variance.map(annualise(today.len())),
            },
            warnings,
            warning_codes,
        })
    }

    /// The date of every coming slot, and the open ones: enough of those, and a first day whole.
    fn coming(&self, options: &ForecastOptions) -> Result<(Vec<Date>, Vec<Target>)> {
        let State { slots, calendar, .. } = &self.0;
        let (mut date, mut dates, mut targets) = (self.0.date, Vec::new(), Vec::new());
        let mut has_whole_day = false;
        let mut open = self.open_slots(options, date).unwrap_or(*slots);
        for slot in (1..=*slots).cycle().skip(self.0.slot) {
            has_whole_day |= slot == 1 && !targets.is_empty();
            if has_whole_day && targets.len() >= options.ahead.unwrap_or(1) {
                break;
            }
            if slot == 1 {
                let mut days =
                    std::iter::successors(Some(date), |&day| calendar.after(day, &options.holidays)).skip(1);
                let next = days.find(|&day| self.open_slots(options, day) != Some(0));
                date = next.ok_or_else(|| Error::Data(format!("no date follows {date}")))?;
                open = self.open_slots(options, date).unwrap_or(*slots);
            }
            dates.push(date);
            if slot <= open && !calendar.is_shut(date, slot) {
                targets.push((dates.len(), self.label(date, slot)));
            }
        }
        Ok((dates, targets))
    }

    /// The slots of a date before its close, unless that is early and the slots' times are not known.
    fn open_slots(&self, options: &ForecastOptions, date: Date) -> Option<usize> {
        let State { slots, times, .. } = &self.0;
        options
            .calendar
            .as_ref()
            .map_or(Some(*slots), |calendar| calendar.open_slots(date, *slots, times.as_deref()))
    }

    fn calendar_doubt(&self, options: &ForecastOptions, dates: &[Date]) -> Option<(WarningCode, String)> {
        let calendar = options.calendar.as_ref()?;
        let doubt = |&date: &Date| match self.open_slots(options, date) {
            None => Some(format!(
                "{date} closes early, but the series has no slot times to show which slots that shuts"
            )),
            Some(_) => Some(calendar.doubt(date)?.spelled(|option, _| format!("a {option} file"))),
        };
        Some((WarningCode::CalendarUnknown, dates.iter().find_map(doubt)?))
    }

    fn warnings(&self, path: &[f64]) -> Vec<(WarningCode, String)> {
        let (days, reach) = (self.0.training_days, self.0.calibration.reach());
        let mut warnings = Vec::new();
        if days < FEW_DAYS {
            let message = format!("the model was fitted on only {days} days, so its forecasts are rough");
            warnings.push((WarningCode::FewDays, message));
        }
        if path.len() > reach {
            let message =
                format!("intervals are measured to horizon {reach}, and may be too narrow beyond it");
            warnings.push((WarningCode::BeyondCalibration, message));
        }
        let below = |limit: f64| path.iter().filter(|&&forecast| forecast <= limit).count();
        if let Some(floor) = self.0.calibration.floor().filter(|&floor| below(floor) > 0) {
            let (raised, all, negative) = (below(floor), path.len(), below(0.0));
            let message = format!(
                "{raised} of {all} forecasts were raised to the floor {floor:.3e}; {negative} were not positive"
            );
            warnings.push((WarningCode::RaisedToFloor, message));
        }
        warnings
    }

    fn label(&self, date: Date, slot: usize) -> SlotLabel {
        let (start, end) = self.0.times.as_ref().map(|times| times[slot - 1].on(date)).unzip();
        SlotLabel { date, slot, start, end }
    }
}

/// The number of slots up to the last that has a value.
fn elapsed(series: &RealizedSeries) -> usize {
    series.values().iter().rposition(|value| !value.is_nan()).map_or(0, |last| last + 1)
}
