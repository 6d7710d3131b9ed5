//! Everything that a user can ask of a filter.
//!
//! A request has three stages. `rows` turns the sample into the series that the model describes. A filter runs over that
//! series. Its results then return to the sample's rows and units.

mod linear;
mod report;
mod rows;

use std::ops::Range;

use carma_statespace::Model;
use rand::RngExt;
use rand_distr::StandardNormal;
use rayon::prelude::*;
use sslcarma_linalg::stats::zero_if_missing;
use statrs::distribution::{ContinuousCDF, Normal};

use crate::carma::driver_increments;
use crate::error::{Error, check_size};
use crate::likelihood::Likelihood;
use crate::mixture::{Filter, forecast_quantiles};
use crate::progress::Progress;
use crate::random::generator;
use crate::require;
use crate::sample::{Sample, regression_terms};
use linear::Linear;
pub use report::{FilterReport, SmoothedComponent};
use rows::Rows;

/// The most steps ahead.
const MAX_AHEAD: usize = 10_000_000;

/// The most steps ahead with the jump filter's quantiles. Each takes about a millisecond.
const MAX_QUANTILE_STEPS: usize = 100_000;

/// The most numbers in all conditional paths: 800 MB.
const MAX_DRAWN: usize = 100_000_000;

/// With components, this many paths share one pass of the smoother.
const PATHS_AT_ONCE: usize = 64;

/// The usual levels of the forecast quantiles.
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
    /// The number of paths to draw given the data: see [`System::simulate_given`](crate::System::simulate_given).
    pub paths: usize,
    /// The seed of those paths, and of the jump filter's quantiles. The default is 1.
    pub seed: Option<u64>,
    /// The levels of the forecast quantiles. The default is 0.025, 0.05, 0.25, 0.5, 0.75, 0.95 and 0.975.
    pub levels: Option<Vec<f64>>,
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
        let (linear, values) = (Linear::new(model, &rows.series)?, &rows.series.values);
        for level in self.levels() {
            require!(*level > 0.0 && *level < 1.0, "the level is {level}, but it must lie between 0 and 1");
        }

        let (by_cell, mean_errors) = match self.filter {
            FilterKind::Kalman => {
                linear.filter(&ahead.clone().map(|row| rows.cell(row)).collect::<Vec<_>>())?
            }
            FilterKind::Jumps => {
                (self.jump_filter(model, &rows, ahead.clone(), progress)?, vec![0.0; self.ahead])
            }
        };
        let (predictions, variances) = rows.moments(&by_cell.predictions, &by_cell.variances, given.clone());
        let misses = || {
            predictions
                .iter()
                .zip(sample.values.iter())
                .map(|(prediction, y)| zero_if_missing(y - prediction))
        };
        let sse = if model.is_plain() { by_cell.sse } else { misses().map(|miss| miss * miss).sum() };
        let log_likelihood = by_cell.log_likelihood + rows.log_jacobian;
        let mut report =
            FilterReport { predictions, variances, sse, log_likelihood, notes, ..FilterReport::default() };
        if self.filter == FilterKind::Jumps {
            report.jump_probabilities = rows.pick(&by_cell.jump_probabilities, given.clone());
        }
        self.add_forecasts(&mut report, model, &rows, (by_cell, mean_errors), ahead);

        if self.smooth {
            // E(signal_n | all values)
            progress.advance(0)?;
            let FilterReport { smoothed, smoothed_variances, mut components, .. } = linear.smooth()?;
            (report.smoothed, report.smoothed_variances) =
                rows.moments(&smoothed, &smoothed_variances, given.clone());
            for list in
                components.iter_mut().flat_map(|component| [&mut component.values, &mut component.variances])
            {
                *list = rows.pick(list, given.clone());
            }
            report.components = components;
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
        report.paths = self.draw_paths(model, &linear, &rows, progress)?;
        Ok(FilterReport { times: rows.times, first_forecast, ..report })
    }

    /// The jump filter's results for each cell of the series, and its quantiles for the rows `ahead`.
    fn jump_filter(
        &self,
        model: &Model,
        rows: &Rows<'_>,
        ahead: Range<usize>,
        progress: Progress<'_>,
    ) -> Result<FilterReport, Error> {
        require!(
            model.is_plain(),
            "the jump filter takes no components, bands, transform or slots of zeros; use the method qml"
        );
        check_size("steps ahead with the jump filter", ahead.len(), MAX_QUANTILE_STEPS)?;
        let (values, errors) = (&rows.series.values, rows.series.errors.as_deref());
        let ahead: Vec<usize> = ahead.map(|row| rows.cell(row)).collect();
        // The regressors' terms are already out of the series.
        let series = Sample { regressors: Vec::new(), ..rows.series.borrowed() };
        let (mut filter, mut report) = (Filter::of_model(model, &series)?, FilterReport::default());

        // The quantiles are drawn from the state just before the first forecast.
        let first = ahead.first().copied().unwrap_or(values.len());
        let mut steps = filter.run(0, &values[..first], errors)?;
        if let Some(last) = ahead.last() {
            let rng = &mut generator(self.seed.unwrap_or(1), u64::from(u32::MAX));
            let by_cell = forecast_quantiles(&filter, first..last + 1, self.levels(), rng, progress)?;
            let at_level = |k: usize| ahead.iter().map(|&cell| by_cell[cell - first][k]).collect();
            report.forecast_quantiles = (0..self.levels().len()).map(at_level).collect();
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

    /// Paths of the values without their noise, given all the values.
    fn draw_paths(
        &self,
        model: &Model,
        linear: &Linear<'_>,
        rows: &Rows<'_>,
        progress: Progress<'_>,
    ) -> Result<Vec<Vec<f64>>, Error> {
        progress.expect(self.paths)?;
        let normals = |index: usize| {
            let mut rng = generator(self.seed.unwrap_or(1), index as u64);
            move || rng.sample::<f64, _>(StandardNormal)
        };
        let restore = |path: &Vec<f64>| {
            (0..rows.times.len()).map(|row| rows.value(row, path[rows.cell(row)])).collect()
        };
        let draw = |indices: Vec<usize>| {
            let paths = linear.paths(indices.into_iter().map(normals).collect())?;
            progress.advance(paths.len()).map(|()| paths.iter().map(restore).collect())
        };
        let groups = (0..self.paths).into_par_iter().chunks(if model.components().is_empty() {
            1
        } else {
            PATHS_AT_ONCE
        });
        Ok(groups.map(draw).collect::<Result<Vec<Vec<_>>, Error>>()?.into_iter().flatten().collect())
    }

    /// The forecasts are the predictions of the missing values `ahead`, widened for the error of an estimated mean.
    fn add_forecasts<Notes>(
        &self,
        report: &mut FilterReport<Notes>,
        model: &Model,
        rows: &Rows<'_>,
        (mut by_cell, mean_errors): (FilterReport, Vec<f64>),
        ahead: Range<usize>,
    ) {
        let (by_slot, schedule) = (model.forecast_inflation(), model.sampled().schedule());
        let inflation = |row: usize| by_slot[schedule.slot_at(rows.times[row])];
        for (row, mean_error) in ahead.clone().zip(mean_errors) {
            let variance = &mut by_cell.variances[rows.cell(row)];
            *variance = variance.max(0.0) * inflation(row) + mean_error;
        }
        (report.forecasts, report.forecast_variances) =
            rows.moments(&by_cell.predictions, &by_cell.variances, ahead.clone());

        let at_level = |(k, &level): (usize, &f64)| {
            let deviate = Normal::standard().inverse_cdf(level);
            let of_row = |row: usize| {
                let (mean, variance) =
                    (by_cell.predictions[rows.cell(row)], by_cell.variances[rows.cell(row)]);
                let drawn = by_cell.forecast_quantiles.get(k).map(|quantiles| quantiles[row - ahead.start]);
                rows.value(
                    row,
                    mean + drawn.map_or(deviate * rows.gain(row).signum() * variance.sqrt(), |q| {
                        (q - mean) * inflation(row).sqrt()
                    }),
                )
            };
            ahead.clone().map(of_row).collect()
        };
        if !ahead.is_empty() {
            report.quantile_levels = self.levels().to_vec();
            report.forecast_quantiles = self.levels().iter().enumerate().map(at_level).collect();
        }
    }

    fn levels(&self) -> &[f64] {
        self.levels.as_deref().unwrap_or(&LEVELS)
    }
}

/// The one-step errors over their standard deviations, on the scale of the model's transform; NaN where a value is missing.
pub fn innovations(model: &Model, sample: &Sample<'_>) -> Result<Vec<f64>, Error> {
    if !model.bands().is_empty() {
        let rows = Rows::new(model, sample, sample.values.len())?;
        return Ok(rows.pick(&standardized(model, &rows.series)?, 0..sample.values.len()));
    }
    let (mut series, _) = sample.borrowed().described(model.transform(), model.zero_slots(), model.step())?;
    series
        .values
        .to_mut()
        .iter_mut()
        .zip(regression_terms(model, sample)?)
        .for_each(|(value, term)| *value -= term);
    standardized(model, &series)
}

fn standardized(model: &Model, series: &Sample<'_>) -> Result<Vec<f64>, Error> {
    let (filtered, _) = Linear::new(model, series)?.filter(&[])?;
    let moments = filtered.predictions.iter().zip(&filtered.variances);
    Ok(series
        .values
        .iter()
        .zip(moments)
        .map(|(value, (mean, variance))| (value - mean) / variance.sqrt())
        .collect())
}

/// From each of the rising `origins`, the medians of the `ahead` values that start there, for a sample of consecutive steps.
pub fn medians_from(
    model: &Model,
    sample: &Sample<'_>,
    origins: &[usize],
    ahead: usize,
) -> Result<Vec<Vec<f64>>, Error> {
    let rows = Rows::new(model, sample, sample.values.len())?;
    let paths = Linear::new(model, &rows.series)?.forecasts_from(origins, ahead)?;
    let restore = |(path, &origin): (Vec<f64>, &usize)| {
        (origin..).zip(path).map(|(row, x)| rows.value(row, x)).collect()
    };
    Ok(paths.into_iter().zip(origins).map(restore).collect())
}

/// [`model_likelihood`](crate::model_likelihood) for a model with components, a transform or slots of zeros.
pub(crate) fn likelihood(
    model: &Model,
    values: &[f64],
    times: Option<&[f64]>,
    errors: Option<&[f64]>,
) -> Result<Likelihood, Error> {
    require!(model.bands().is_empty(), "a model with bands needs a filter request, whose sample names them");
    let mut sample = Sample::new(values);
    (sample.times, sample.errors) = (times.map(Into::into), errors.map(Into::into));
    sample.check()?;
    let (series, log_jacobian) = sample.described(model.transform(), model.zero_slots(), model.step())?;
    let (FilterReport { predictions, variances, sse, log_likelihood, .. }, _) =
        Linear::new(model, &series)?.filter(&[])?;
    let squares = series
        .values
        .iter()
        .zip(predictions.iter().zip(&variances))
        .map(|(y, (mean, variance))| (y - mean).powi(2) / variance);
    let squares: Vec<f64> = squares.filter(|square| !square.is_nan()).collect();
    let (standardized_sse, observations) = (squares.iter().sum(), squares.len());
    Ok(Likelihood { log_likelihood: log_likelihood + log_jacobian, sse, standardized_sse, observations })
}
