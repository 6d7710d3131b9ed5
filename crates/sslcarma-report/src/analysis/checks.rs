//! What the errors of the forecasts and of the paper's fits look like.

use ls_estimation::{Diagnostics, autocorrelation, stats::mean};
use rv_forecast::{BacktestResult, Comparison};
use serde::Serialize;

use super::Part;

/// The most lags of the errors' autocorrelation, which otherwise spans two days.
const MAX_LAGS: usize = 200;

/// How one model's forecasts, one slot ahead and out of sample, compare with what happened.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct ForecastChecks {
    pub(crate) model: String,
    /// The level of the intervals.
    pub(crate) level: f64,
    /// The number of test slots that have a value.
    pub(crate) count: usize,
    /// The mean of actual over forecast, which is 1 without bias.
    pub(crate) mean_ratio: f64,
    /// The shares of values below and above their intervals.
    pub(crate) below: f64,
    pub(crate) above: f64,
    /// The mean ratio, and the share within the intervals, for each slot of the day.
    pub(crate) ratio_by_slot: Vec<f64>,
    pub(crate) coverage_by_slot: Vec<f64>,
    /// The autocorrelation of the log ratios from lag 0; empty if they are too few or constant.
    pub(crate) autocorrelation: Vec<f64>,
    /// Actual over forecast for each test slot.
    #[serde(skip)]
    pub(crate) ratios: Vec<f64>,
}

impl ForecastChecks {
    pub(super) fn new(BacktestResult { scores, paths, .. }: &BacktestResult, model: &str) -> Part<Self> {
        let path = paths.get(model, 1).ok_or_else(|| format!("the model {model} failed in the backtest"))?;
        let each = |of: &dyn Fn(usize, f64) -> f64| -> Vec<f64> {
            paths.actual.iter().enumerate().map(|(n, actual)| actual.map_or(f64::NAN, |x| of(n, x))).collect()
        };
        let by_slot = |values: &[f64]| {
            (0..paths.slots).map(|slot| mean(values[slot..].iter().step_by(paths.slots).copied())).collect()
        };
        let ratios = each(&|n, actual| actual / path.forecast[n].max(path.floor.unwrap_or(0.0)));
        let logs: Vec<f64> =
            ratios.iter().map(|&ratio| if ratio > 0.0 { ratio.ln() } else { f64::NAN }).collect();
        let lags = (2 * paths.slots).clamp(20, MAX_LAGS).min(logs.len() / 4);
        Ok(Self {
            model: model.into(),
            level: scores.level,
            count: paths.actual.iter().flatten().count(),
            mean_ratio: mean(ratios.iter().copied()),
            below: mean(each(&|n, actual| f64::from(actual < path.low[n]))),
            above: mean(each(&|n, actual| f64::from(actual > path.high[n]))),
            ratio_by_slot: by_slot(&ratios),
            coverage_by_slot: by_slot(&each(&|n, x| f64::from(path.low[n] <= x && x <= path.high[n]))),
            autocorrelation: autocorrelation(&logs, lags).unwrap_or_default(),
            ratios,
        })
    }
}

/// The tests of each fit's innovations, on the values that it was fitted to.
pub(super) fn of_fits(comparison: &Comparison) -> Part<[Diagnostics; 2]> {
    let check = |fit: &ls_estimation::Fit, values: &[Option<f64>]| {
        let values: Vec<f64> = values.iter().map(|value| value.unwrap_or(f64::NAN)).collect();
        fit.diagnostics(&values, None).map_err(|error| error.to_string())
    };
    Ok([
        check(&comparison.sslcarma.fit, &comparison.values)?,
        check(&comparison.carma.fit, &comparison.deseasonalised)?,
    ])
}
