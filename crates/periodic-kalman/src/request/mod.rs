//! Everything that a user can ask of a filter.
//!
//! A request has three stages. `rows` turns the sample into the series that the model describes. A filter runs over that
//! series. Its results then return to the sample's rows and units.

mod report;
mod rows;

use std::ops::Range;

use carma_statespace::Model;
use rand::RngExt;
use rand_distr::StandardNormal;
use rayon::prelude::*;
use sslcarma_linalg::stats::zero_if_missing;

use crate::carma::driver_increments;
use crate::error::{Error, check_size};
use crate::filter::Filtered;
use crate::mixture::{Filter, forecast_quantiles};
use crate::progress::Progress;
use crate::random::generator;
use crate::require;
use crate::sample::{Sample, regression_terms};
use crate::system::System;
pub use report::FilterReport;
use rows::{Rows, less};

/// The most steps ahead.
const MAX_AHEAD: usize = 10_000_000;

/// The most steps ahead with the jump filter's quantiles. Each takes about a millisecond.
const MAX_QUANTILE_STEPS: usize = 100_000;

/// The most numbers in all conditional paths: 800 MB.
const MAX_DRAWN: usize = 100_000_000;

/// The levels of the forecast quantiles.
const LEVELS: [f64; 7] = [0.025, 0.05, 0.25, 0.5, 0.75, 0.95, 0.975];

/// The filter that gives predictions and forecasts.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum FilterKind {
    /// The Kalman filter, which is the best linear one for any driver.
    #[default]
    Kalman,
    /// The filter that knows that the shocks are jumps. It needs a compound Poisson driver, and noise.
    Jumps,
}

/// Predictions, smoothing, forecasts and conditional paths for a model and a [`Sample`].
///
/// ```
/// use periodic_kalman::carma_statespace::Model;
/// use periodic_kalman::{FilterRequest, Sample};
///
/// let mut request = FilterRequest::default();
/// (request.ahead, request.paths) = (2, 100);
/// let report = request.run(&Model::paper(), &Sample::new(&[30.0, f64::NAN, 28.0]))?;
/// assert_eq!((report.forecasts.len(), report.paths[0].len()), (2, 5));
/// # Ok::<(), periodic_kalman::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct FilterRequest {
    /// The filter. Smoothing, increments and conditional paths always come from the Kalman filter.
    pub filter: FilterKind,
    /// Whether to estimate each value from the whole series too.
    pub smooth: bool,
    /// The steps to forecast after the last row.
    ///
    /// A model with regressors forecasts instead the rows that follow the last value, since those hold the regressors'
    /// future values.
    pub ahead: usize,
    /// Whether to estimate what the driver added during each step.
    pub increments: bool,
    /// The number of paths to draw given the data: see [`System::simulate_given`].
    pub paths: usize,
    /// The seed of those paths, and of the jump filter's quantiles. The default is 1.
    pub seed: Option<u64>,
}

impl FilterRequest {
    /// Filters the `sample`, at its times if it has any. Its regressors stand for the model's, in order.
    ///
    /// # Errors
    /// If the sample does not suit the model, or a regressor lacks its future values. Past ten million steps ahead, or
    /// 1e8 numbers in the paths.
    pub fn run(&self, model: &Model, sample: &Sample<'_>) -> Result<FilterReport, Error> {
        sample.check()?;
        self.run_from(self.first_forecast(model, sample)?, model, sample, (), Progress(&|_, _| true))
    }

    /// The row of the first forecast.
    #[doc(hidden)]
    pub fn first_forecast(&self, model: &Model, sample: &Sample<'_>) -> Result<usize, Error> {
        require!(self.ahead <= MAX_AHEAD, "ahead is {}; ask for at most {MAX_AHEAD} steps", self.ahead);
        if model.regressors().is_empty() || self.ahead == 0 {
            return Ok(sample.values.len());
        }
        let first = sample.values.iter().rposition(|value| !value.is_nan()).map_or(0, |last| last + 1);
        let known =
            regression_terms(model, sample)?[first..].iter().take_while(|term| !term.is_nan()).count();
        require!(
            known >= self.ahead,
            "{} steps ahead need the regressors' future values, and {known} rows after the last value have them; add rows \
             with an empty value",
            self.ahead
        );
        Ok(first)
    }

    /// [`FilterRequest::run`] for a sample that was checked.
    #[doc(hidden)]
    pub fn run_from<Notes: Default>(
        &self,
        first_forecast: usize,
        model: &Model,
        sample: &Sample<'_>,
        notes: Notes,
        progress: Progress<'_>,
    ) -> Result<FilterReport<Notes>, Error> {
        let (given, ahead) = (0..sample.values.len(), first_forecast..first_forecast + self.ahead);
        let length = given.end.max(ahead.end);
        check_size("numbers in the conditional paths", self.paths.saturating_mul(length), MAX_DRAWN)?;
        let rows = Rows::new(model, sample, length)?;
        let (system, values) = (system(model, &rows.series)?, &rows.series.values);

        let by_cell = match self.filter {
            FilterKind::Kalman => kalman_filter(&system, values)?,
            FilterKind::Jumps => self.jump_filter(model, &rows, ahead.clone(), progress)?,
        };
        // ŷ_n = E(y_n - β'z_n | earlier values) + β'z_n
        let mut report = FilterReport {
            predictions: rows.restore(&by_cell.predictions, given.clone()),
            variances: rows.pick(&by_cell.variances, given.clone()),
            sse: by_cell.sse,
            log_likelihood: by_cell.log_likelihood,
            notes,
            ..FilterReport::default()
        };
        if self.filter == FilterKind::Jumps {
            report.jump_probabilities = rows.pick(&by_cell.jump_probabilities, given.clone());
        }
        add_forecasts(&mut report, model, &rows, by_cell, ahead);

        if self.smooth {
            // E(signal_n | all values) + β'z_n
            progress.advance(0)?;
            let smoothed = system.smooth(values)?;
            report.smoothed = rows.restore(&smoothed.values, given.clone());
            report.smoothed_variances = rows.pick(&smoothed.variances, given.clone());
        }
        if self.increments {
            // E(S(nh) - S((n - 1)h) | all values)
            require!(
                rows.series.own_times(model.step()).is_none(),
                "increments need values on the model's grid, without error bars"
            );
            progress.advance(0)?;
            let added = driver_increments(model, values)?;
            report.increments = rows.pick(&added.estimates, given.clone());
            report.increment_variances = rows.pick(&added.variances, given);
        }
        report.paths = self.draw_paths(&system, &rows, progress)?;
        Ok(FilterReport { times: rows.times, first_forecast, ..report })
    }

    /// The jump filter's results for each cell of the series, and its quantiles for the rows `ahead`.
    fn jump_filter(
        &self,
        model: &Model,
        rows: &Rows,
        ahead: Range<usize>,
        progress: Progress<'_>,
    ) -> Result<FilterReport, Error> {
        check_size("steps ahead with the jump filter", ahead.len(), MAX_QUANTILE_STEPS)?;
        let (values, errors) = (&rows.series.values, rows.series.errors.as_deref());
        let ahead: Vec<usize> = ahead.map(|row| rows.cell(row)).collect();
        let (mut filter, mut report) = (Filter::of_model(model, &rows.series)?, FilterReport::default());

        // The quantiles are drawn from the state just before the first forecast.
        let first = ahead.first().copied().unwrap_or(values.len());
        let mut steps = filter.run(0, &values[..first], errors)?;
        if let Some(last) = ahead.last() {
            let rng = &mut generator(self.seed.unwrap_or(1), u64::from(u32::MAX));
            let by_cell = forecast_quantiles(&filter, first..last + 1, &LEVELS, rng, progress)?;
            let at_level = |k: usize| ahead.iter().map(|&cell| by_cell[cell - first][k]).collect();
            report.quantile_levels = LEVELS.to_vec();
            report.forecast_quantiles = (0..LEVELS.len()).map(at_level).collect();
        }
        steps.extend(filter.run(first, &values[first..], errors.map(|errors| &errors[first..]))?);

        let misses = steps.iter().zip(values.iter()).map(|(step, y)| zero_if_missing(y - step.prediction));
        Ok(FilterReport {
            predictions: steps.iter().map(|step| step.prediction).collect(),
            variances: steps.iter().map(|step| step.variance).collect(),
            sse: misses.map(|miss| miss.powi(2)).sum(),
            log_likelihood: steps.iter().map(|step| step.log_density.value).sum(),
            jump_probabilities: steps.iter().map(|step| step.jump_probability).collect(),
            ..report
        })
    }

    /// Paths of signal + β'z, given all the values.
    fn draw_paths(
        &self,
        system: &System,
        rows: &Rows,
        progress: Progress<'_>,
    ) -> Result<Vec<Vec<f64>>, Error> {
        progress.expect(self.paths)?;
        let draw = |index: usize| {
            let mut rng = generator(self.seed.unwrap_or(1), index as u64);
            let path = system.simulate_given(&rows.series.values, || rng.sample(StandardNormal))?;
            progress.advance(1).map(|()| rows.restore(&path, 0..rows.times.len()))
        };
        (0..self.paths).into_par_iter().map(draw).collect()
    }
}

/// The Kalman filter's results for each cell of the series.
fn kalman_filter(system: &System, values: &[f64]) -> Result<FilterReport, Error> {
    let Filtered { predictions, variances, sse, log_likelihood, .. } = system.filter(values)?;
    Ok(FilterReport { predictions, variances, sse, log_likelihood, ..FilterReport::default() })
}

/// The forecasts are the predictions of the missing values `ahead`, widened by the factor c for estimated slot means.
fn add_forecasts<Notes>(
    report: &mut FilterReport<Notes>,
    model: &Model,
    rows: &Rows,
    by_cell: FilterReport,
    ahead: Range<usize>,
) {
    let (by_slot, schedule) = (model.forecast_inflation(), model.sampled().schedule());
    let inflation = |row: usize| by_slot[schedule.slot_at(rows.times[row])];
    report.forecasts = rows.restore(&by_cell.predictions, ahead.clone());
    // Δ ← cΔ
    report.forecast_variances =
        ahead.clone().map(|row| by_cell.variances[rows.cell(row)].max(0.0) * inflation(row)).collect();
    // q ← ŷ + (q + β'z - ŷ)√c
    report.forecast_quantiles = by_cell.forecast_quantiles;
    for level in &mut report.forecast_quantiles {
        for ((quantile, mean), row) in level.iter_mut().zip(&report.forecasts).zip(ahead.clone()) {
            *quantile = mean + (*quantile + rows.offsets[row] - mean) * inflation(row).sqrt();
        }
    }
    report.quantile_levels = by_cell.quantile_levels;
}

/// The system of a model for the rows of a sample.
fn system(model: &Model, sample: &Sample<'_>) -> Result<System, Error> {
    if let Some(index) = sample.repeated_time().filter(|_| model.noise_variance() == 0.0) {
        return Err(Error::RepeatedTime { position: index + 1 });
    }
    let Some(times) = sample.own_times(model.step()) else { return Ok(System::from_model(model)) };
    let system = System::from_model_at(model, &times)?;
    Ok(match &sample.errors {
        Some(errors) => system.with_errors(errors)?,
        None => system,
    })
}

/// The one-step errors over their standard deviations; NaN where a value is missing.
pub fn innovations(model: &Model, sample: &Sample<'_>) -> Result<Vec<f64>, Error> {
    let residuals = less(&sample.values, &regression_terms(model, sample)?);
    Ok(system(model, sample)?.filter(&residuals)?.standardized_innovations(&residuals))
}
