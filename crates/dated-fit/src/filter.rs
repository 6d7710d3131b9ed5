//! Filtering a series, with a stamp on each forecast.

use carma_statespace::{Component, Model};
use ls_estimation::{Error, FilterReport, FilterRequest, Job, Placement, Warning};
use serde::{Deserialize, Serialize};

use crate::series::Series;
use crate::steps::Timetable;

/// A time in the terms of a series' file.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Stamp {
    /// A date, or a date and a time, in ISO 8601.
    Date(String),
    /// A number.
    Number(f64),
}

/// The result of [`Series::filter`]. It serialises as the JSON of `sslcarma filter`.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct SeriesFilter {
    /// The results, from the file's first row on.
    #[serde(flatten)]
    pub report: FilterReport,
    /// The time of each forecast.
    pub forecast_times: Vec<Stamp>,
    /// The value of each row.
    #[serde(skip)]
    pub values: Vec<f64>,
    #[serde(skip)]
    labels: Labels,
}

/// A model's time is written in a file's terms as time × `scale` + `offset`, on the `clock` if there is one.
#[derive(Debug, Clone)]
struct Labels {
    clock: Option<timed_table::Clock>,
    scale: f64,
    offset: f64,
}

impl SeriesFilter {
    /// One of the report's `times`, in the terms of the file.
    pub fn stamp(&self, time: f64) -> Stamp {
        let Labels { clock, scale, offset } = &self.labels;
        let own = time * scale + offset;
        match clock {
            Some(clock) if clock.is_dated() => Stamp::Date(clock.stamp(own)),
            Some(clock) => Stamp::Number(clock.stamp(own).parse().unwrap_or(own)),
            None => Stamp::Number(own),
        }
    }
}

impl Series<'_> {
    /// Carries out the request. Read the series with [`Series::reader_for`], so that it is on the model's clock.
    ///
    /// Regressors are matched by name. The steps ahead pass over times of the day or week that the series never has.
    ///
    /// # Errors
    /// As [`FilterRequest::run`].
    pub fn filter(
        mut self,
        model: &Model,
        request: &FilterRequest,
        job: &Job<'_>,
    ) -> Result<SeriesFilter, Error> {
        let mut request = request.clone();
        let mut notes = Vec::new();
        let mut offset = 0.0;
        let values = self.sample.values[self.leading..].to_vec();
        let season = model
            .components()
            .iter()
            .filter_map(Component::period)
            .reduce(f64::min)
            .filter(|_| model.slots() == 1);
        let own = season.map_or(model.slots() as f64, |period| period / model.step());
        let slots = if model.clock().is_none() { own } else { 1.0 };
        // A model without a clock follows the wall clock only if its period is whole days.
        let day = self.sample.natural_periods.first().copied().unwrap_or(1.0);
        let is_sessions = self.sessions(slots).is_some();
        self.order_regressors(model);
        let wanted = self.steps_kept_to(request.ahead).filter(|_| {
            !is_sessions
                && !request.last_rows
                && model.regressors().is_empty()
                && request.placement != Placement::Regular
        });
        request.ahead = wanted.as_ref().and_then(|steps| steps.last()).map_or(request.ahead, |last| last + 1);
        if model.clock().is_none()
            && slots % day != 0.0
            && !is_sessions
            && let (Some(elapsed), Some(times)) =
                (self.elapsed.take_if(|elapsed| elapsed.is_sorted()), &mut self.sample.times)
        {
            offset = times[times.len() - 1] - elapsed[elapsed.len() - 1];
            *times = elapsed.into();
        }
        let scale = if self.is_dated() { model.step().recip() } else { 1.0 };
        request.placement = self.place(request.placement, model.step(), slots, &mut notes);
        let mut labels =
            Labels { scale: if self.clock.is_some() { scale } else { 1.0 }, clock: self.clock, offset };

        let mut report = request.run(model, self.sample, job)?;
        for note in &report.notes {
            if let &Warning::TimesIgnored { step, first, spacing } = note {
                (labels.scale, labels.offset) = (spacing / step, first - spacing);
            }
        }
        report.notes.splice(0..0, notes);
        wanted.inspect(|wanted| keep_forecasts(&mut report, wanted));

        // The steps before the file's first row were only there to reach back to slot 1.
        let lists = [
            &mut report.predictions,
            &mut report.variances,
            &mut report.jump_probabilities,
            &mut report.smoothed,
            &mut report.smoothed_variances,
            &mut report.increments,
            &mut report.increment_variances,
            &mut report.times,
        ];
        let components = report
            .components
            .iter_mut()
            .flat_map(|component| [&mut component.values, &mut component.variances]);
        for list in lists.into_iter().chain(&mut report.paths).chain(components) {
            list.drain(..self.leading.min(list.len()));
        }
        report.first_forecast -= self.leading;

        let mut filtered = SeriesFilter { report, forecast_times: Vec::new(), values, labels };
        let FilterReport { times, first_forecast, forecasts, .. } = &filtered.report;
        filtered.forecast_times =
            times[*first_forecast..][..forecasts.len()].iter().map(|&time| filtered.stamp(time)).collect();
        Ok(filtered)
    }

    /// Puts each regressor where the model has the one of its name. The others fill the remaining places in order.
    fn order_regressors(&mut self, model: &Model) {
        let (own, given) = (model.regressors(), &mut self.sample.regressors);
        let place = |name: &str| {
            own.iter()
                .position(|own| own.name == name)
                .or_else(|| own.iter().position(|own| own.name.eq_ignore_ascii_case(name)))
        };
        let taken: Vec<usize> = given.iter().filter_map(|(name, _)| place(name)).collect();
        let mut free = (0..).filter(|place| !taken.contains(place));
        let mut placed: Vec<_> = given
            .drain(..)
            .map(|regressor| (place(&regressor.0).or_else(|| free.next()), regressor))
            .collect();
        placed.sort_by_key(|entry| entry.0);
        given.extend(placed.into_iter().map(|entry| entry.1));
    }

    /// The first `count` steps ahead, from 0, at the times of the week or day that the rows keep to, if they leave some out.
    fn steps_kept_to(&self, count: usize) -> Option<Vec<usize>> {
        /// The most steps that a filter looks ahead.
        const MOST_AHEAD: usize = 10_000_000;
        let timetable = (1..=MOST_AHEAD).contains(&count).then(|| Timetable::of(&self.sample))??;
        let next = self.sample.times.as_deref()?.last()? + 1.0;
        let is_kept =
            |&step: &usize| timetable.step(next + step as f64) < timetable.step(next + step as f64 + 1.0);
        Some((0..MOST_AHEAD).filter(is_kept).take(count).collect::<Vec<_>>())
            .filter(|steps| steps.len() == count)
    }
}

/// Keeps the forecasts of these `steps` ahead.
fn keep_forecasts(report: &mut FilterReport, steps: &[usize]) {
    let keep = |list: &mut Vec<f64>, first: usize| {
        let ahead = list.split_off(first.min(list.len()));
        list.extend(steps.iter().filter_map(|&step| ahead.get(step)));
    };
    let FilterReport {
        forecasts, forecast_variances, forecast_quantiles, paths, times, first_forecast, ..
    } = report;
    forecast_quantiles.iter_mut().chain([forecasts, forecast_variances]).for_each(|list| keep(list, 0));
    paths.iter_mut().chain([times]).for_each(|list| keep(list, *first_forecast));
}
