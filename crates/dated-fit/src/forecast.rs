//! Forecasts with their times and intervals.

use carma_statespace::Model;
use ls_estimation::{Error, FilterRequest, FitReport, FitRequest, Job, Placement, Warning};
use serde::{Deserialize, Serialize};

use crate::filter::{SeriesFilter, Stamp};
use crate::series::Series;

/// The forecast of one value, in the unit of the data.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Forecast {
    /// When the value falls.
    pub time: Stamp,
    /// The mean.
    pub forecast: f64,
    /// The median. It lies below the mean if the model is of logs.
    pub median: f64,
    /// The lower end of the central interval.
    pub low: f64,
    /// Its upper end.
    pub high: f64,
    /// The value itself, if it was held out.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub value: Option<f64>,
}

/// How a fitted model is to forecast the series that it was fitted to.
pub(crate) struct Forecaster<'a> {
    fitted: &'a FitReport<'a>,
    pub request: FilterRequest,
}

impl<'a> Forecaster<'a> {
    /// It reads the times as the fit did, which was `asked` for.
    pub fn new(fitted: &'a FitReport<'a>, asked: &FitRequest, level: f64) -> Self {
        let mut request = FilterRequest::default();
        request.placement =
            if fitted.notes.contains(&Warning::TimesUsed) { Placement::Irregular } else { asked.placement };
        (request.method, request.seed) = (asked.method, asked.seed);
        request.levels = Some(vec![(1.0 - level) / 2.0, 0.5, (1.0 + level) / 2.0]);
        Self { fitted, request }
    }

    pub fn run(
        mut self,
        series: Series<'_>,
        ahead: usize,
        job: &Job<'_>,
    ) -> Result<(Vec<Forecast>, SeriesFilter), Error> {
        self.request.ahead = ahead;
        let model = &self.fitted.fit.model;
        let for_draws = self.fitted.posterior.as_ref().map(|posterior| (posterior, series.clone()));
        let mut filtered = series.filter(model, &self.request, job)?;
        if let Some((posterior, series)) = for_draws {
            posterior.average(&mut filtered.report, &self.request, model.transform(), |drawn, request| {
                let drawn = model.clock().cloned().into_iter().fold(drawn.clone(), Model::with_clock);
                Ok(series.clone().filter(&drawn, request, job)?.report)
            })?;
        }
        let (means, quantiles) = (&filtered.report.forecasts, &filtered.report.forecast_quantiles);
        let forecast = |(k, time): (usize, &Stamp)| {
            let [low, median, high] = [0, 1, 2].map(|level| quantiles[level][k]);
            Forecast { time: time.clone(), forecast: means[k], median, low, high, value: None }
        };
        Ok((filtered.forecast_times.iter().enumerate().map(forecast).collect(), filtered))
    }
}

impl Forecast {
    pub(crate) fn is_finite(&self) -> bool {
        [self.forecast, self.median, self.low, self.high].iter().all(|x| x.is_finite())
    }
}

/// Refuses forecasts that overflowed, as those of logs can far ahead.
pub(crate) fn check_finite(forecasts: &[Forecast]) -> Result<(), Error> {
    match forecasts.iter().position(|forecast| !forecast.is_finite()) {
        Some(k) => {
            Err(Error::Settings(format!("forecast {} is too large for a number; ask for fewer steps", k + 1)))
        }
        None => Ok(()),
    }
}
