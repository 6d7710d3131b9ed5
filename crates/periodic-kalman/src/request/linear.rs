//! The Kalman filter of a model on a series. The system's own fast paths run it, unless the model has components.

use std::borrow::Cow;

use carma_statespace::{Component, Model};
use sslcarma_linalg::dense::quadratic;

use super::report::{FilterReport, SmoothedComponent};
use crate::components::Sum;
use crate::error::Error;
use crate::filter::Filtered;
use crate::likelihood::Tally;
use crate::sample::Sample;
use crate::system::System;

pub(super) struct Linear<'a> {
    model: &'a Model,
    series: &'a Sample<'a>,
    /// The model's process, without its components.
    system: System,
}

impl<'a> Linear<'a> {
    pub fn new(model: &'a Model, series: &'a Sample<'a>) -> Result<Self, Error> {
        if let Some(index) = series.repeated_time().filter(|_| model.noise_variance() == 0.0) {
            return Err(Error::RepeatedTime { position: index + 1 });
        }
        let system = match series.own_times(model.step()) {
            Some(times) => System::of_process_at(model, &times)?,
            None => System::of_process(model),
        };
        let system = series.errors.as_deref().into_iter().try_fold(system, System::with_errors)?;
        Ok(Self { model, series, system })
    }

    fn times(&self) -> Cow<'_, [f64]> {
        self.series.times_or_steps(self.model.step())
    }

    /// The `list` plus the system's means times `sign`. The list starts with value number `first`.
    fn shifted(&self, list: &[f64], first: usize, sign: f64) -> Vec<f64> {
        (first..).zip(list).map(|(n, x)| x + sign * self.system.slot(n).mean).collect()
    }

    fn deviations(&self) -> Vec<f64> {
        self.shifted(&self.series.values, 0, -1.0)
    }

    /// The predictions, their variances and their sums. With them comes what the error of an estimated mean adds to the variance
    /// in each of the cells `ahead`.
    pub fn filter(&self, ahead: &[usize]) -> Result<(FilterReport, Vec<f64>), Error> {
        let (model, values) = (self.model, &self.series.values);
        let has_mean_error = !ahead.is_empty() && !model.mean_covariance().is_empty();
        if model.components().is_empty() && !has_mean_error {
            let Filtered { predictions, variances, sse, log_likelihood, .. } = self.system.filter(values)?;
            let report =
                FilterReport { predictions, variances, sse, log_likelihood, ..FilterReport::default() };
            return Ok((report, vec![0.0; ahead.len()]));
        }
        let (times, mut columns) = (self.times(), vec![self.deviations()]);
        if has_mean_error {
            let terms: Vec<Vec<f64>> = times.iter().map(|&time| model.mean_terms(time)).collect();
            columns.extend((0..terms[0].len()).map(|k| terms.iter().map(|row| row[k]).collect()));
            columns.extend(self.series.regressors.iter().map(|(_, column)| column.to_vec()));
        }
        let predicted = Sum::new(&self.system, model.components(), &times)
            .filter(&columns.iter().map(Vec::as_slice).collect::<Vec<_>>())?;
        // An error δ in the coefficients moves a forecast by δ'(x - x̂), where x̂ is the forecast of the mean's own terms x.
        let mean_error = |&cell: &usize| {
            let terms = columns.iter().zip(&predicted.columns).skip(1);
            let left: Vec<f64> = terms.map(|(x, forecast)| x[cell] - forecast[cell]).collect();
            if has_mean_error { quadratic(model.mean_covariance(), &left) } else { 0.0 }
        };
        let (mean_errors, mut tally) = (ahead.iter().map(mean_error).collect(), Tally::default());
        for ((value, prediction), &variance) in
            columns[0].iter().zip(&predicted.columns[0]).zip(&predicted.variances)
        {
            if !value.is_nan() {
                tally.add(value - prediction, variance, variance.recip());
            }
        }
        let (sums, predictions) = (tally.finish()?, self.shifted(&predicted.columns[0], 0, 1.0));
        let (variances, sse, log_likelihood) = (predicted.variances, sums.sse, sums.log_likelihood);
        Ok((
            FilterReport { predictions, variances, sse, log_likelihood, ..FilterReport::default() },
            mean_errors,
        ))
    }

    /// The smoothed signal, its variance, and the components.
    pub fn smooth(&self) -> Result<FilterReport, Error> {
        let components = self.model.components();
        if components.is_empty() {
            let smoothed = self.system.smooth(&self.series.values)?;
            return Ok(FilterReport {
                smoothed: smoothed.values,
                smoothed_variances: smoothed.variances,
                ..FilterReport::default()
            });
        }
        let mut parts = Sum::new(&self.system, components, &self.times()).smooth(&self.deviations())?;
        let signal = parts.remove(0);
        let named = parts.into_iter().zip(components).zip(Component::names(components)).map(
            |((mut part, component), name)| SmoothedComponent {
                name,
                kind: component.kind(),
                values: part.columns.remove(0),
                variances: part.variances,
            },
        );
        let (smoothed, smoothed_variances) = (self.shifted(&signal.columns[0], 0, 1.0), signal.variances);
        Ok(FilterReport {
            smoothed,
            smoothed_variances,
            components: named.collect(),
            ..FilterReport::default()
        })
    }

    /// A path of the signal given the values, for each source of standard normal numbers.
    pub fn paths(&self, mut normals: Vec<impl FnMut() -> f64>) -> Result<Vec<Vec<f64>>, Error> {
        if self.model.components().is_empty() {
            return normals
                .into_iter()
                .map(|normal| self.system.simulate_given(&self.series.values, normal))
                .collect();
        }
        let times = self.times();
        let paths = Sum::new(&self.system, self.model.components(), &times)
            .simulate_given(&self.deviations(), &mut normals)?;
        Ok(paths.iter().map(|path| self.shifted(path, 0, 1.0)).collect())
    }

    /// From each of the rising `origins`, the forecasts of the `ahead` values that start there.
    pub fn forecasts_from(&self, origins: &[usize], ahead: usize) -> Result<Vec<Vec<f64>>, Error> {
        /// A process without components has forgotten its start after this many values.
        const WARM_UP: usize = 5000;
        let (components, slots) = (self.model.components(), self.system.slots());
        let unread = origins
            .first()
            .filter(|_| components.is_empty())
            .map_or(0, |first| first.saturating_sub(WARM_UP));
        let (start, times) = (unread / slots * slots, self.times());
        let later: Vec<usize> = origins.iter().map(|origin| origin - start).collect();
        let values = self.shifted(&self.series.values[start..], start, -1.0);
        let paths =
            Sum::new(&self.system, components, &times[start..]).forecasts_from(&values, &later, ahead)?;
        Ok(paths.iter().zip(origins).map(|(path, &origin)| self.shifted(path, origin, 1.0)).collect())
    }
}
