//! Scoring forecasts of values that the fit did not see.

use std::ops::Range;

use ls_estimation::{Error, FitRequest, Job, Placement, Status, Warning};
use serde::{Deserialize, Serialize};

use crate::filter::Stamp;
use crate::forecast::{Forecast, Forecaster, check_finite};
use crate::parallel;
use crate::request::SeriesRequest;
use crate::scores::{Naive, Scores};
use crate::series::Series;
use crate::steps::{Timetable, on_grid};
use crate::summary::formula;

/// The result of [`Series::evaluate`]. It serialises as the JSON of `sslcarma evaluate`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Evaluation {
    /// The means over the origins.
    #[serde(flatten)]
    pub scores: Scores,
    /// The steps in each span.
    pub ahead: usize,
    /// The steps of the naive forecast's season.
    pub season: usize,
    /// The level of the intervals.
    pub level: f64,
    /// Whether the times keep to no grid, so that each row counted as a step.
    pub irregular: bool,
    /// Each span that holds a value, the earliest first.
    pub origins: Vec<Origin>,
}

/// One fit, and its forecasts of the span that follows.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Origin {
    /// The time of the last row that the fit saw.
    pub time: Stamp,
    /// The means over the span's values.
    #[serde(flatten)]
    pub scores: Scores,
    /// The training values' mean absolute change over a season.
    pub scale: f64,
    /// The fitted model's parts, such as `CARMA(1,0) + trend + season:12, of log`.
    pub model: String,
    /// How the search ended.
    pub status: Status,
    /// The fit's warnings.
    pub warnings: Vec<String>,
    /// What the fit inferred.
    pub notes: Vec<Warning>,
    /// The forecast of each value that was scored.
    pub forecasts: Vec<Forecast>,
}

impl Evaluation {
    /// What the last origin's fit inferred.
    pub fn notes(&self) -> &[Warning] {
        self.origins.last().map_or(&[], |origin| &origin.notes)
    }
}

/// What the origins share.
struct Trial<'a> {
    series: &'a Series<'a>,
    request: FitRequest,
    /// The step of each row.
    steps: Vec<i64>,
    season: i64,
    level: f64,
}

impl SeriesRequest {
    pub(crate) fn check_for_evaluation(&self) -> Result<(), Error> {
        if self.ahead == 0 {
            return Err(Error::Settings("ahead is 0; hold out at least 1 step".into()));
        }
        if self.fit.bootstrap.is_some() {
            return Err(Error::Settings("a bootstrap changes no forecast; leave it out".into()));
        }
        match self.season.and_then(|season| season.steps()) {
            Some(steps) if !(steps >= 1.0 && steps.fract() == 0.0) => Err(Error::Settings(format!(
                "the season is {steps}, but it must be a whole number of steps from 1"
            ))),
            _ => self.check(),
        }
    }
}

impl Series<'_> {
    /// Fits afresh before each of the last `origins` spans of `ahead` steps, and scores the forecasts of each span.
    ///
    /// Every choice of the model is made from the earlier values alone. The last span ends at the last value. Absent rows
    /// count as steps, unless the times keep to no grid or never fall there, as at weekends. The regressors and error bars of a span are taken as known.
    ///
    /// # Errors
    /// If a fit fails, if the spans leave too few values, or if those never change over a season.
    pub fn evaluate(&self, request: &SeriesRequest, job: &Job<'_>) -> Result<Evaluation, Error> {
        request.check_for_evaluation()?;
        self.sample.check()?;
        let mut fit = request.fit_of(self)?;
        fit.intervals = Some(false);
        let values = &self.sample.values;
        let sessions = self.in_sessions(&fit).filter(|_| fit.placement != Placement::Regular);
        let times = sessions.as_deref().or(self
            .sample
            .times
            .as_deref()
            .filter(|_| fit.placement != Placement::Regular));
        if times.is_some_and(|times| !times.is_sorted() || times.iter().any(|time| !time.is_finite())) {
            return Err(Error::Settings("the times must be finite and in order".into()));
        }
        let timetable = self.wall_unit(&fit).and_then(|_| Timetable::of(&self.sample));
        let grid = times.map(|times| match &timetable {
            Some(timetable) => Some(times.iter().map(|&time| timetable.step(time)).collect()),
            None => on_grid(times, self.is_dated().then_some(1.0)),
        });
        let irregular = grid == Some(None);
        let steps = grid.flatten().unwrap_or_else(|| (0..values.len() as i64).collect());

        let is_present = |&row: &usize| !values[row].is_nan();
        let rows = || (0..values.len()).filter(is_present);
        let (first, last) = rows().next().zip(rows().next_back()).ok_or(Error::NoValues)?;
        let (length, held) = (steps[last] - steps[first] + 1, (request.origins * request.ahead) as i64);
        if held >= length {
            return Err(Error::Settings(format!(
                "the series is too short: it has {length} steps, and {held} are to be held out; ask for fewer steps ahead or \
                 fewer origins"
            )));
        }
        let unit = self.wall_unit(&fit).filter(|_| !irregular);
        let counted =
            |length: f64| timetable.as_ref().map_or(length.round() as i64, |x| x.steps_in(length.round()));
        let season = match request.season {
            Some(season) => match season.steps() {
                Some(steps) => steps as i64,
                None => counted(season.in_steps_of(unit.as_deref())?),
            },
            None => {
                let natural = self
                    .sample
                    .natural_periods
                    .iter()
                    .filter(|_| unit.is_some())
                    .map(|&length| counted(length));
                let mut usual = natural.chain(self.sample.period.map(|slots| slots as i64));
                usual.find(|season| (2..length - held).contains(season)).unwrap_or(1)
            }
        };

        let edge =
            |back: usize| steps.partition_point(|&step| step <= steps[last] - (back * request.ahead) as i64);
        let spans = (0..request.origins).rev().map(|back| edge(back + 1)..edge(back));
        let spans: Vec<Range<usize>> =
            spans.filter(|span| span.clone().any(|row| is_present(&row))).collect();
        let trial = Trial { series: self, request: fit, steps, season, level: request.level };
        let origins = parallel::each(&spans, job, |span, job| trial.origin(span.clone(), job))?;
        let origins = origins.into_iter().collect::<Result<Vec<_>, _>>()?;
        let scores = Scores::mean(origins.iter().map(|origin| origin.scores));
        Ok(Evaluation {
            scores,
            ahead: request.ahead,
            season: season as usize,
            level: request.level,
            irregular,
            origins,
        })
    }

    /// The first so many rows.
    fn head(&self, rows: usize) -> Series<'_> {
        let mut head: Series<'_> = self.clone();
        head.sample = self.sample.map(|column| column[..rows].into());
        head.elapsed.iter_mut().for_each(|elapsed| elapsed.truncate(rows));
        head
    }
}

impl Trial<'_> {
    fn origin(&self, span: Range<usize>, job: &Job<'_>) -> Result<Origin, Error> {
        let (sample, season) = (&self.series.sample, self.season);
        let naive = Naive::new(&self.steps[..span.start], &sample.values, season);
        if naive.scale.is_nan() || naive.scale == 0.0 {
            let fault =
                if naive.scale == 0.0 { "never change over" } else { "have no pair that is apart by" };
            return Err(Error::Settings(format!(
                "the training values {fault} the season of {season} steps, so nothing scales the errors; give another season"
            )));
        }

        let (training, mut hidden) = (self.series.head(span.start), self.series.head(span.end));
        hidden.sample.values.to_mut()[span.start..].fill(f64::NAN);
        let mut request = self.request.clone();
        // Evenly spaced numbers would be set aside by the fit, but the span's own gaps need them.
        let has_own_times = request.placement == Placement::Auto && hidden.clock.is_none();
        if has_own_times && is_even(&training) && !is_even(&hidden) {
            request.placement = Placement::Irregular;
        }
        let report = training.fit(&request, job)?.report;
        let mut forecaster = Forecaster::new(&report, &request, self.level);
        forecaster.request.last_rows = true;
        let (forecasts, filtered) = forecaster.run(hidden, span.len(), job)?;
        let in_sessions =
            |notes: &[Warning]| notes.iter().any(|note| matches!(note, Warning::Sessions { .. }));
        if in_sessions(&report.notes) != in_sessions(&filtered.report.notes) {
            let fault = "the held-out stamps leave the sessions of the earlier ones; take the rows as consecutive steps";
            return Err(Error::Settings(fault.into()));
        }

        let is_scored = |&(row, _): &(usize, Forecast)| {
            !sample.values[row].is_nan() && sample.regressors.iter().all(|(_, column)| !column[row].is_nan())
        };
        let (scores, forecasts): (Vec<Scores>, Vec<Forecast>) = (span.start..)
            .zip(forecasts)
            .filter(is_scored)
            .map(|(row, forecast)| {
                let value = sample.values[row];
                let scores = Scores::of(value, &forecast, naive.at(self.steps[row]), naive.scale, self.level);
                (scores, Forecast { value: Some(value), ..forecast })
            })
            .unzip();
        if forecasts.is_empty() {
            return Err(Error::Settings(
                "each value of a held-out span lacks a regressor; fill those in".into(),
            ));
        }
        check_finite(&forecasts)?;
        Ok(Origin {
            time: filtered.stamp(filtered.report.times[filtered.report.first_forecast - 1]),
            scores: Scores::mean(scores.into_iter()),
            scale: naive.scale,
            model: formula(&report.fit.model),
            status: report.fit.status,
            warnings: report.fit.warnings,
            notes: report.notes,
            forecasts,
        })
    }
}

/// Whether a fit would take the rows as consecutive steps.
fn is_even(series: &Series<'_>) -> bool {
    series.sample.times.as_deref().is_none_or(|times| ls_estimation::even_spacing(times).is_some())
}
