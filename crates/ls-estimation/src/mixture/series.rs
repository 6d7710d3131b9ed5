//! The jump filter over a whole series.

use carma_statespace::Model;
use rand::Rng;

use super::filter::{Filter, Step};
use super::forecast::forecast_quantiles;
use super::tables::Tables;
use super::totals::Totals;
use crate::error::{Error, check_size};
use crate::job::Job;
use crate::sample::Sample;
use crate::stats::zero_if_missing;

/// The most steps ahead with quantiles. Each takes about a millisecond.
const MAX_QUANTILE_STEPS: usize = 100_000;

/// The levels of the forecast quantiles.
const LEVELS: [f64; 7] = [0.025, 0.05, 0.25, 0.5, 0.75, 0.95, 0.975];

pub(crate) struct Filtered {
    pub steps: Vec<Step<0>>,
    pub sse: f64,
    /// Empty unless there are rows ahead.
    pub levels: Vec<f64>,
    /// For each level, the quantile of each row ahead.
    pub quantiles: Vec<Vec<f64>>,
}

/// Filters a `sample` from which any regressors' terms were taken, with quantiles for the rows `ahead`.
pub(crate) fn filter_jumps(
    model: &Model,
    sample: &Sample<'_>,
    ahead: &[usize],
    rng: &mut impl Rng,
    job: &Job<'_>,
) -> Result<Filtered, Error> {
    check_size("steps ahead with the jump filter", ahead.len(), MAX_QUANTILE_STEPS)?;
    let own = sample.own_times(model.step()).map(|times| model.schedule_at(&times)).transpose()?;
    let tables = Tables::new(model, own.as_ref().unwrap_or(model.sampled().schedule()), sample)?;
    let mut filter =
        Filter::new(tables.constant(), Totals::new(model.driver().law(), model.noise_law())?.into());
    let (values, errors) = (&sample.values, sample.errors.as_deref());
    let first = ahead.first().copied().unwrap_or(values.len());
    let mut steps = filter.run(0, &values[..first], errors)?;
    let (mut levels, mut quantiles) = (Vec::new(), Vec::new());
    if let Some(last) = ahead.last() {
        let by_row = forecast_quantiles(&filter, first..last + 1, &LEVELS, rng, job)?;
        levels = LEVELS.to_vec();
        quantiles =
            (0..LEVELS.len()).map(|k| ahead.iter().map(|&row| by_row[row - first][k]).collect()).collect();
    }
    steps.extend(filter.run(first, &values[first..], errors.map(|errors| &errors[first..]))?);
    let sse =
        steps.iter().zip(values.iter()).map(|(step, y)| zero_if_missing(y - step.prediction).powi(2)).sum();
    Ok(Filtered { steps, sse, levels, quantiles })
}
