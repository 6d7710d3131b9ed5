//! The filter as a fit's user meets it: it reads the times as the fit did, and says what it assumed.

use carma_statespace::Model;
use periodic_kalman::FilterKind;
use periodic_kalman::internal::Progress;
pub(crate) use periodic_kalman::internal::innovations;
use serde::{Deserialize, Serialize};

use crate::error::{Error, require};
use crate::estimators::Method;
use crate::job::Job;
use crate::placement::{Placement, mask_missing_regressors, mask_zeros};
use crate::sample::Sample;
use crate::warning::Warning;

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
    /// [`Method::FullLikelihood`] runs the jump filter. The other methods, [`Method::Pathwise`] among them, have no
    /// filter of their own, and run the Kalman filter.
    pub method: Method,
    /// What to do with the sample's times.
    pub placement: Placement,
    /// Whether to estimate each value from the whole series too.
    pub smooth: bool,
    /// The steps to forecast: see [`periodic_kalman::FilterRequest::ahead`].
    pub ahead: usize,
    /// Whether to estimate what the driver added during each step.
    pub increments: bool,
    /// The number of paths to draw given the data.
    pub paths: usize,
    /// The seed of those paths, and of the jump filter's quantiles. The default is 1.
    pub seed: Option<u64>,
    /// The levels of the forecast quantiles: see [`periodic_kalman::FilterRequest::levels`].
    pub levels: Option<Vec<f64>>,
    /// Whether the `ahead` forecasts are of the sample's own last rows, at their times and with their error bars. Those rows must
    /// have no values.
    pub last_rows: bool,
}

/// The result of [`FilterRequest::run`]. Its `notes` say what was assumed about the data.
pub type FilterReport = periodic_kalman::FilterReport<Vec<Warning>>;

impl FilterRequest {
    /// Filters the `sample`. Its regressors stand for the model's, in order.
    ///
    /// # Errors
    /// As [`periodic_kalman::FilterRequest::run`], or if the job is stopped.
    pub fn run(&self, model: &Model, mut sample: Sample<'_>, job: &Job<'_>) -> Result<FilterReport, Error> {
        sample.check()?;
        let mut request = periodic_kalman::FilterRequest::default();
        (request.smooth, request.ahead, request.increments) = (self.smooth, self.ahead, self.increments);
        (request.paths, request.seed, request.levels) = (self.paths, self.seed, self.levels.clone());

        let mut notes = Vec::from_iter(self.placement.apply(&mut sample, model.step())?);
        // Forecasts follow the last value that was given, even if it is now taken as missing.
        let first_forecast = if self.last_rows {
            let empty = sample.values.iter().rev().take_while(|value| value.is_nan()).count();
            require!(
                empty >= self.ahead,
                "the last {} rows are to be forecast, but only {empty} have no value",
                self.ahead
            );
            sample.values.len() - self.ahead
        } else {
            request.first_forecast(model, &sample)?
        };
        notes.extend(mask_missing_regressors(&mut sample));
        if model.zero_slots().is_some() {
            let rows = sample.values.iter().zip(sample.times_or_steps(model.step()).into_owned());
            let count = rows.filter(|&(value, time)| value.abs() > 0.0 && model.is_zero_at(time)).count();
            notes.extend((count > 0).then_some(Warning::NotZero { count }));
        }
        if self.method == Method::FullLikelihood {
            request.filter = FilterKind::Jumps;
            notes.extend(mask_zeros(&mut sample, model.noise_law()));
        }
        let draws = self.paths > 0 || (self.method == Method::FullLikelihood && self.ahead > 0);
        notes.extend(self.seed.filter(|_| !draws).map(|_| Warning::SeedUnused));
        let progress = Progress(&|done, more| job.report(done, more).is_ok());
        Ok(request.run_from(first_forecast, model, &sample, notes, progress)?)
    }
}
