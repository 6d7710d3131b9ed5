//! A fitted model that stands at the end of a series.

use jiff::civil::Date;
use rv_data::{Events, RealizedSeries};
use serde::{Deserialize, Serialize};

use crate::calibration::Training;
use crate::follower::Follower;
use crate::model::{check_values, floor};
use crate::models::Fitted;
use crate::{Error, MAX_AHEAD, ModelSpec, Observation, Result, SlotLabel};

/// Holidays seldom shut a market for this many trading days in a row.
const LONG_GAP: usize = 3;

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
    pub(crate) training_days: usize,
    #[serde(flatten)]
    pub(crate) follower: Follower<Fitted>,
    /// The usual trading days that the last update passed over.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) skipped: Vec<Date>,
}

impl Forecaster {
    /// Fits `model` to all of `series`, and calibrates its intervals.
    ///
    /// # Errors
    ///
    /// If fewer than two days have a positive value, a value is negative, or the model cannot be fitted.
    pub fn fit(model: &ModelSpec, series: &RealizedSeries) -> Result<Self> {
        Self::fit_with_events(model, series, None)
    }

    /// The same, with past and coming `events`. Each kind's effect is learned from its occurrences so far.
    ///
    /// # Errors
    ///
    /// As [`fit`](Self::fit), and if the events have times but the slots have none.
    pub fn fit_with_events(
        model: &ModelSpec,
        series: &RealizedSeries,
        events: Option<&Events>,
    ) -> Result<Self> {
        let (slots, count) = (series.slots(), elapsed(series));
        let history = &series.slice(..count.div_ceil(slots));
        let predictor = model.fitted(history, &mut Default::default())?;
        let training =
            Training { history, count, reach: MAX_AHEAD, floor: floor(history), events, with_risk: true };
        let follower = Follower::train(predictor, &training)?;
        Ok(Self(State {
            model: model.clone(),
            slots,
            training_days: history.days(),
            follower,
            skipped: Vec::new(),
        }))
    }

    /// Replaces the list of events, and keeps what was learned about each kind.
    ///
    /// # Errors
    ///
    /// If the forecaster was fitted without events, or they have times but the slots have none.
    pub fn set_events(&mut self, events: &Events) -> Result<()> {
        let refusal = || {
            Error::Settings("the forecaster was fitted without events, so it knows nothing of their effect; fit it again with them".to_owned())
        };
        self.0.follower.model.effects.as_mut().ok_or_else(refusal)?.replace(events)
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
        self.label(self.0.follower.date, self.0.follower.slot)
    }

    /// Takes in the slots of `series` that come after the origin, without refitting, and returns their number.
    ///
    /// Earlier slots are skipped, so the series may hold just the new slots or the whole history. Days that it
    /// leaves out count as days on which the market was closed. If it starts a usual trading day too late,
    /// or leaves out three in a row, forecasts carry a warning until the next update.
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
        if self
            .0
            .follower
            .times
            .as_deref()
            .zip(series.slot_times())
            .is_some_and(|(fitted, found)| fitted != found)
        {
            return Err(Error::Data(format!("the series has other slot times than were fitted; {remedy}")));
        }
        let (mut next, mut taken) = (self.clone(), 0);
        for (index, observation) in Observation::all(series).take(elapsed(series)).enumerate() {
            if (observation.date, index % series.slots() + 1) > (next.0.follower.date, next.0.follower.slot) {
                if observation.date > next.0.follower.date {
                    next.end_day()?;
                }
                next.0.follower.take(&observation)?;
                taken += 1;
            }
        }
        if taken > 0 {
            next.0.skipped = self.skipped_by(series.dates());
        }
        *self = next;
        Ok(taken)
    }

    fn skipped_by(&self, dates: &[Date]) -> Vec<Date> {
        let Follower { date: origin, calendar, .. } = &self.0.follower;
        let (mut skipped, mut previous) = (Vec::new(), *origin);
        for &date in dates.iter().filter(|&date| date > origin) {
            let usual = std::iter::successors(Some(previous), |&day| calendar.after(day, &[])).skip(1);
            let gap: Vec<Date> = usual.take_while(|&day| day < date).collect();
            if date == dates[0] || gap.len() >= LONG_GAP {
                skipped.extend(gap);
            }
            previous = date;
        }
        skipped
    }

    /// Marks the rest of the origin's day as missing, so that the next forecast is for a new day.
    ///
    /// # Errors
    ///
    /// If the model's recursion breaks down.
    pub fn end_day(&mut self) -> Result<()> {
        let follower = &mut self.0.follower;
        (follower.slot..self.0.slots).try_for_each(|_| follower.take(&Observation::missing(follower.date)))
    }

    pub(crate) fn label(&self, date: Date, slot: usize) -> SlotLabel {
        let (start, end) = self.0.follower.times.as_ref().map(|times| times[slot - 1].on(date)).unzip();
        SlotLabel { date, slot, start, end }
    }
}

/// The number of slots up to the last that has a value.
fn elapsed(series: &RealizedSeries) -> usize {
    series.values().iter().rposition(|value| !value.is_nan()).map_or(0, |last| last + 1)
}
