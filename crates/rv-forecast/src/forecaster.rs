//! A fitted model that stands at the end of a series.

use jiff::civil::Date;
use rv_data::{Events, ExchangeCalendar, Market, RealizedSeries, WarningCode};
use serde::{Deserialize, Serialize};

use crate::calibration::Training;
use crate::dates::evident_market;
use crate::follower::Follower;
use crate::journal::Journal;
use crate::model::floor;
use crate::models::Fitted;
use crate::warning::{early_origin, unused_events};
use crate::{Error, MAX_AHEAD, ModelSpec, Observation, Result, SlotLabel};

/// A fitted model that forecasts from its origin: the last slot with a value that it has seen.
///
/// Empty slots at the very end of a series are taken as still to come. If the day closed early, say so with
/// [`end_day`](Self::end_day).
///
/// A forecast f is the mean of the slot's realized variance RV. Its interval takes the quantiles that ln(RV / f) had
/// on the training days, scaled by a running spread for the slot. So intervals lag a sudden change of regime.
///
/// It remembers the [calendar](RealizedSeries::calendar) of its series. The [front page](crate) has examples.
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
    #[serde(default, skip_serializing_if = "Inputs::is_empty")]
    pub(crate) inputs: Inputs,
}

/// What a forecaster knows of its input. One that an earlier version saved knows nothing.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Inputs {
    pub(crate) calendar: Option<ExchangeCalendar>,
    /// For a series without a calendar, the market whose holidays it lacks.
    pub(crate) evident_market: Option<Market>,
    pub(crate) journal: Option<Journal>,
    /// The warnings of the fit or of the last update.
    pub(crate) doubts: Vec<(WarningCode, String)>,
}

impl Inputs {
    fn is_empty(&self) -> bool {
        self.calendar.is_none() && self.journal.is_none() && self.doubts.is_empty()
    }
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
        Self::fit_reaching(model, series, events, MAX_AHEAD, false)
    }

    /// Intervals are measured as far as the horizon `reach`. Short of the furthest, the forecaster is for use at once
    /// and keeps no journal. One `in_book` keeps its slots' returns.
    pub(crate) fn fit_reaching(
        model: &ModelSpec,
        series: &RealizedSeries,
        events: Option<&Events>,
        reach: usize,
        in_book: bool,
    ) -> Result<Self> {
        let (slots, count) = (series.slots(), elapsed(series));
        let history = &series.slice(..count.div_ceil(slots));
        let predictor = model.fitted(history, &mut Default::default())?;
        let training =
            Training { history, count, reach, floor: floor(history), events, with_risk: true, in_book };
        let follower = Follower::train(predictor.clone(), &training)?;
        let calendar = series.calendar().cloned();
        let inputs = Inputs {
            evident_market: calendar.is_none().then(|| evident_market(history)).flatten(),
            calendar,
            journal: (reach == MAX_AHEAD)
                .then(|| Journal::of_fit(predictor, &training, &follower))
                .transpose()?,
            doubts: Vec::new(),
        };
        let (training_days, skipped) = (history.days(), Vec::new());
        let mut forecaster =
            Self(State { model: model.clone(), slots, training_days, follower, skipped, inputs });

        let mut doubts = ModelSpec::unused_settings(std::slice::from_ref(model));
        doubts.extend(events.and_then(|events| unused_events(events, series, Date::MAX)));
        doubts.extend(early_origin(series, forecaster.origin()));
        forecaster.0.inputs.doubts =
            doubts.iter().map(|doubt| (doubt.code, doubt.message.to_string())).collect();
        Ok(forecaster)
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
        self.0.follower.model.effects.as_mut().ok_or_else(refusal)?.replace(events)?;
        self.0
            .inputs
            .journal
            .iter_mut()
            .try_for_each(|journal| journal.set_events(events, self.0.follower.date))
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

    /// Marks the rest of the origin's day as missing, so that the next forecast is for a new day.
    ///
    /// # Errors
    ///
    /// If the model's recursion breaks down.
    pub fn end_day(&mut self) -> Result<()> {
        self.0.inputs.journal.iter_mut().for_each(|journal| journal.end_day(self.0.slots));
        let follower = &mut self.0.follower;
        (follower.slot..self.0.slots).try_for_each(|_| follower.take(&Observation::missing(follower.date)))
    }

    pub(crate) fn label(&self, date: Date, slot: usize) -> SlotLabel {
        let (start, end) = self.0.follower.times.as_ref().map(|times| times[slot - 1].on(date)).unzip();
        SlotLabel { date, slot, start, end }
    }
}

/// The number of slots up to the last that has a value.
pub(crate) fn elapsed(series: &RealizedSeries) -> usize {
    series.values().iter().rposition(|value| !value.is_nan()).map_or(0, |last| last + 1)
}
