//! Everything that a user can ask of a filter.

use carma_statespace::Model;
use periodic_kalman::{Filtered, System, driver_increments};
use rand::RngExt;
use rand_distr::StandardNormal;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::error::{Error, check_size, require};
use crate::estimators::Method;
use crate::job::Job;
use crate::mixture::filter_jumps;
use crate::paths::generator;
use crate::placement::{Grid, Placement, mask_missing_regressors, mask_zeros};
use crate::sample::{Sample, regression_terms};
use crate::warning::Warning;

/// The most steps ahead.
const MAX_AHEAD: usize = 10_000_000;

/// The most numbers in all conditional paths: 800 MB.
const MAX_DRAWN: usize = 100_000_000;

/// Predictions, smoothing, forecasts and conditional paths, as the command line and Python ask for them.
///
/// ```
/// use ls_estimation::carma_statespace::Model;
/// use ls_estimation::{FilterRequest, Job, Sample};
///
/// let mut request = FilterRequest::default();
/// (request.ahead, request.paths) = (2, 100);
/// let report = request.run(&Model::paper(), Sample::new(&[30.0, f64::NAN, 28.0]), &Job::default())?;
/// assert_eq!((report.forecasts.len(), report.paths[0].len()), (2, 5));
/// # Ok::<(), ls_estimation::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct FilterRequest {
    /// [`Method::FullLikelihood`] runs the jump filter, which needs a model with noise. Any other runs the Kalman filter.
    ///
    /// Smoothing, increments and conditional paths always come from the Kalman filter.
    pub method: Method,
    /// What to do with the sample's times.
    pub placement: Placement,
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

/// The result of [`FilterRequest::run`]. A list has an entry for each row of the sample, or is empty if it was not asked
/// for. It serialises as the JSON of `sslcarma filter`.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FilterReport {
    /// The prediction of each value from those before it.
    pub predictions: Vec<f64>,
    /// The variance of its error, with the noise and the error bar.
    pub variances: Vec<f64>,
    /// The sum of squared errors.
    pub sse: f64,
    /// The Gaussian log-likelihood of the errors, or the jump filter's full one.
    pub log_likelihood: f64,
    /// From the jump filter: the chance that the step up to each row held a jump, given the values up to that row.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub jump_probabilities: Vec<f64>,
    /// The estimate of each value, without its noise, from the whole series.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub smoothed: Vec<f64>,
    /// The variance of its error.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub smoothed_variances: Vec<f64>,
    /// The estimate of what the driver added during the step up to each row.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub increments: Vec<f64>,
    /// The variance of its error.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub increment_variances: Vec<f64>,
    /// The forecast for each step ahead.
    pub forecasts: Vec<f64>,
    /// The variance of its error, with [`Model::forecast_inflation`].
    pub forecast_variances: Vec<f64>,
    /// From the jump filter: the levels of the `forecast_quantiles`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub quantile_levels: Vec<f64>,
    /// For each of those levels, the quantile of each value ahead.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub forecast_quantiles: Vec<Vec<f64>>,
    /// The conditional paths, without noise. Each has an entry for each of the `times`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub paths: Vec<Vec<f64>>,
    /// The time of each row, and then of each forecast that is not for a row.
    #[serde(skip)]
    pub times: Vec<f64>,
    /// The index in `times` of the first forecast.
    #[serde(skip)]
    pub first_forecast: usize,
    /// What was assumed about the data.
    #[serde(skip)]
    pub notes: Vec<Warning>,
}

impl FilterRequest {
    /// Filters the `sample`. Its regressors stand for the model's, in order.
    ///
    /// # Errors
    /// If the sample does not suit the model, a regressor lacks its future values, or the job is stopped. Past ten
    /// million steps ahead, or 1e8 numbers in the paths.
    pub fn run(&self, model: &Model, mut sample: Sample<'_>, job: &Job<'_>) -> Result<FilterReport, Error> {
        sample.check()?;
        require!(self.ahead <= MAX_AHEAD, "ahead is {}; ask for at most {MAX_AHEAD} steps", self.ahead);
        let mut notes = Vec::from_iter(self.placement.apply(&mut sample, model.step())?);
        let count = sample.values.len();
        let mut offsets = regression_terms(model, &sample)?;
        let first_forecast = self.first_forecast(model, &sample, &offsets)?;
        notes.extend(mask_missing_regressors(&mut sample));
        if self.method == Method::FullLikelihood {
            notes.extend(mask_zeros(&mut sample, model.noise_law()));
        }

        // The steps ahead join the sample as missing values.
        let length = count.max(first_forecast + self.ahead);
        check_size("numbers in the conditional paths", self.paths.saturating_mul(length), MAX_DRAWN)?;
        let mut times = sample.times_or_steps(model.step()).into_owned();
        let last = times.last().copied().unwrap_or(0.0);
        times.extend((1..=length - count).map(|k| last + k as f64 * model.step()));
        offsets.resize(length, 0.0);
        let padded = |list: &[f64]| {
            list.iter().copied().chain(std::iter::repeat(f64::NAN)).take(length).collect::<Vec<_>>()
        };
        let mut whole = Sample::new(padded(&less(&sample.values, &offsets)));
        whole.times = sample.times.is_some().then_some(times.as_slice().into());
        whole.errors = sample.errors.as_deref().map(|errors| padded(errors).into());
        let grid = Grid::new(&whole, model.step()).map(|grid| grid.aligned(model.slots()));
        if let Some(grid) = &grid {
            whole = grid.spread(&whole);
        }
        let cell = |row: usize| grid.as_ref().map_or(row, |grid| grid.cells[row]);
        let pick = |list: &[f64], rows: std::ops::Range<usize>| -> Vec<f64> {
            rows.map(|row| list[cell(row)]).collect()
        };
        let with_offsets = |list: &[f64], rows: std::ops::Range<usize>| -> Vec<f64> {
            pick(list, rows.clone()).iter().zip(&offsets[rows]).map(|(x, offset)| x + offset).collect()
        };

        let system = system(model, &whole)?;
        let ahead = first_forecast..first_forecast + self.ahead;

        let filtered = match self.method {
            Method::FullLikelihood => {
                let rng = &mut generator(self.seed.unwrap_or(1), u64::from(u32::MAX));
                let found =
                    filter_jumps(model, &whole, &ahead.clone().map(cell).collect::<Vec<_>>(), rng, job)?;
                FilterReport {
                    predictions: found.steps.iter().map(|step| step.prediction).collect(),
                    variances: found.steps.iter().map(|step| step.variance).collect(),
                    sse: found.sse,
                    log_likelihood: found.steps.iter().map(|step| step.log_density.value).sum(),
                    jump_probabilities: found.steps.iter().map(|step| step.jump_probability).collect(),
                    quantile_levels: found.levels,
                    forecast_quantiles: found.quantiles,
                    ..FilterReport::default()
                }
            }
            _ => {
                let Filtered { predictions, variances, sse, log_likelihood, .. } =
                    system.filter(&whole.values)?;
                FilterReport { predictions, variances, sse, log_likelihood, ..FilterReport::default() }
            }
        };
        let inflation = model.forecast_inflation();
        let inflated = |(variance, &time): (f64, &f64)| {
            variance.max(0.0) * inflation[model.sampled().schedule().slot_at(time)]
        };
        let mut report = FilterReport {
            predictions: with_offsets(&filtered.predictions, 0..count),
            variances: pick(&filtered.variances, 0..count),
            sse: filtered.sse,
            log_likelihood: filtered.log_likelihood,
            forecasts: with_offsets(&filtered.predictions, ahead.clone()),
            forecast_variances: pick(&filtered.variances, ahead.clone())
                .into_iter()
                .zip(&times[ahead.clone()])
                .map(inflated)
                .collect(),
            ..FilterReport::default()
        };
        if !filtered.jump_probabilities.is_empty() {
            report.jump_probabilities = pick(&filtered.jump_probabilities, 0..count);
            report.quantile_levels = filtered.quantile_levels;
            // Like the variances, the quantiles allow for estimated slot means.
            let widened = |(k, quantile): (usize, &f64)| {
                let (row, mean) = (ahead.start + k, report.forecasts[k]);
                mean + (quantile + offsets[row] - mean) * inflated((1.0, &times[row])).sqrt()
            };
            report.forecast_quantiles = filtered
                .forecast_quantiles
                .iter()
                .map(|level| level.iter().enumerate().map(widened).collect())
                .collect();
        }
        if self.smooth {
            job.advance(0)?;
            let smoothed = system.smooth(&whole.values)?;
            report.smoothed = with_offsets(&smoothed.values, 0..count);
            report.smoothed_variances = pick(&smoothed.variances, 0..count);
        }
        if self.increments {
            require!(
                whole.own_times(model.step()).is_none(),
                "increments need values on the model's grid, without error bars"
            );
            job.advance(0)?;
            let added = driver_increments(model, &whole.values)?;
            report.increments = pick(&added.estimates, 0..count);
            report.increment_variances = pick(&added.variances, 0..count);
        }
        job.expect(self.paths)?;
        let draw = |index: usize| {
            let mut rng = generator(self.seed.unwrap_or(1), index as u64);
            let path = system.simulate_given(&whole.values, || rng.sample(StandardNormal))?;
            job.advance(1).map(|()| with_offsets(&path, 0..length))
        };
        report.paths = (0..self.paths).into_par_iter().map(draw).collect::<Result<_, Error>>()?;
        Ok(FilterReport { times: times.clone(), first_forecast, notes, ..report })
    }

    fn first_forecast(&self, model: &Model, sample: &Sample<'_>, offsets: &[f64]) -> Result<usize, Error> {
        if model.regressors().is_empty() || self.ahead == 0 {
            return Ok(sample.values.len());
        }
        let first = sample.values.iter().rposition(|value| !value.is_nan()).map_or(0, |last| last + 1);
        let known = offsets[first..].iter().take_while(|offset| !offset.is_nan()).count();
        require!(
            known >= self.ahead,
            "{} steps ahead need the regressors' future values, and {known} rows after the last value have them; add rows \
             with an empty value",
            self.ahead
        );
        Ok(first)
    }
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

pub(crate) fn less(values: &[f64], terms: &[f64]) -> Vec<f64> {
    values.iter().zip(terms).map(|(value, term)| value - term).collect()
}

/// The one-step errors over their standard deviations; NaN where a value is missing.
pub(crate) fn innovations(model: &Model, sample: &Sample<'_>) -> Result<Vec<f64>, Error> {
    let residuals = less(&sample.values, &regression_terms(model, sample)?);
    Ok(system(model, sample)?.filter(&residuals)?.standardized_innovations(&residuals))
}
