//! A fit as its user asks for it: with durations, and with forecasts.

use ls_estimation::{Error, FitRequest, Job, Placement};
use timed_table::SeriesReader;

use crate::fit::SeriesFit;
use crate::forecast::{Forecaster, check_finite};
use crate::period::{DatedComponents, Period};
use crate::series::Series;

/// The most steps ahead. Each has a stamp of its own.
const MAX_AHEAD: usize = 1_000_000;

/// The most origins, each of which is a whole fit.
const MAX_ORIGINS: usize = 10_000;

/// What to fit and forecast. One request serves series on different clocks, since each counts its durations in its own steps.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct SeriesRequest {
    /// The fit.
    pub fit: FitRequest,
    /// It takes the place of [`FitRequest::period`].
    pub period: Option<Period>,
    /// They take the place of [`FitRequest::components`].
    pub components: Option<DatedComponents>,
    /// The steps to forecast. For [`Series::evaluate`], the length of each span that is held out.
    pub ahead: usize,
    /// The chance that a forecast's interval holds the value. The default is 0.95.
    pub level: f64,
    /// For [`Series::evaluate`]: the number of spans. The default is 1.
    pub origins: usize,
    /// For [`Series::evaluate`]: the lag of the naive forecast, and of the changes that scale the scores.
    ///
    /// The default is the shortest of a day, a week and a year that spans two steps of dated values, or else the stated
    /// number of slots, or else 1. It must be shorter than the training values.
    pub season: Option<Period>,
}

impl Default for SeriesRequest {
    fn default() -> Self {
        let (fit, period, components, season) = Default::default();
        Self { fit, period, components, ahead: 0, level: 0.95, origins: 1, season }
    }
}

impl SeriesRequest {
    /// A reader that knows how many slots a `slot` column must fit.
    pub fn reader(&self) -> SeriesReader {
        let steps = self.period.map_or(self.fit.period, Period::steps);
        let slots = steps.filter(|steps| steps.fract() == 0.0 && *steps >= 1.0).map(|steps| steps as usize);
        slots.into_iter().fold(SeriesReader::new(), SeriesReader::period)
    }

    /// Refuses what no series could satisfy, before any is fitted.
    pub(crate) fn check(&self) -> Result<(), Error> {
        let Self { ahead, level, origins, .. } = *self;
        let fault = if !(level > 0.0 && level < 1.0) {
            format!("the level is {level}, but it must lie between 0 and 1, as 0.95 does")
        } else if ahead > MAX_AHEAD {
            format!("ahead is {ahead}; ask for at most {MAX_AHEAD} steps")
        } else if !(1..=MAX_ORIGINS).contains(&origins) {
            format!("origins is {origins}; give 1 to {MAX_ORIGINS}")
        } else {
            return Ok(());
        };
        Err(Error::Settings(fault))
    }

    /// The fit, with each duration in the steps of this series.
    pub(crate) fn fit_of(&self, series: &Series<'_>) -> Result<FitRequest, Error> {
        let mut fit = self.fit.clone();
        if let Some(period) = self.period {
            fit.period = Some(period.in_steps_of(series.wall_unit(&self.fit).as_deref())?);
        }
        if let Some(components) = &self.components {
            let unit = series.wall_unit(&fit);
            fit.components = Some(components.with_steps(|period| period.in_steps_of(unit.as_deref()))?);
        }
        Ok(fit)
    }
}

impl<'a> Series<'a> {
    /// [`fit`](Self::fit), and then the forecasts that [`filter`](Self::filter) gives with the fitted model.
    ///
    /// # Errors
    /// As those two, or if a duration is given for values without dates.
    pub fn fit_and_forecast(self, request: &SeriesRequest, job: &Job<'_>) -> Result<SeriesFit<'a>, Error> {
        request.check()?;
        let asked = request.fit_of(&self)?;
        let whole = (request.ahead > 0).then(|| self.clone());
        let mut fitted = self.fit(&asked, job)?;
        if let Some(series) = whole {
            let forecaster = Forecaster::new(&fitted.report, &asked, request.level);
            fitted.forecasts = forecaster.run(series, request.ahead, job)?.0;
            check_finite(&fitted.forecasts)?;
        }
        Ok(fitted)
    }

    /// The times in steps, if this `request` makes the stamps of each session the slots of a period.
    pub(crate) fn in_sessions(&self, request: &FitRequest) -> Option<Vec<f64>> {
        let length = request.lengths.as_ref().map(|lengths| lengths.iter().sum::<f64>());
        self.sessions(request.period.or(length.map(|length| length / request.step.unwrap_or(1.0)))?)
    }

    /// The length of a step, if this `request` places the values on a wall clock.
    pub(crate) fn wall_unit(&self, request: &FitRequest) -> Option<String> {
        let is_used = request.placement != Placement::Regular && self.in_sessions(request).is_none();
        self.clock.as_ref().filter(|_| is_used)?.parts().1
    }
}
