//! Fitting, checking a fit, and bootstrapping it.

use ls_estimation::{Bootstrap, Estimator, Fit, Method, Replication, Selector, suggest_period};
use pyo3::prelude::*;
use serde::Serialize;

use crate::convert::{Object, Settings, Shown, Values, With, plain, restore, shown, slice};
use crate::error::{Error, Result};
use crate::job;

#[derive(Serialize)]
struct Fitted {
    fit: Fit,
    method: Method,
    aic: f64,
    bic: f64,
    ranking: Option<Vec<ls_estimation::Candidate>>,
}

#[pyfunction]
pub(crate) fn fit<'py>(
    py: Python<'py>,
    values: Values<'py>,
    times: Option<Values<'py>>,
    settings: Settings<'py>,
) -> Result<Shown<'py>> {
    let (values, times) = (values.as_slice()?, slice(times.as_ref())?);
    let (estimator, period) = (estimator(&settings)?, settings.get::<usize>("period")?);
    let (choose_order, choose_lengths) = (settings.flag("choose_order")?, settings.flag("choose_lengths")?);
    if times.is_some() && (choose_order || choose_lengths) {
        return Err(Error::value(
            "a model is chosen only on a grid; with times give lengths, and no order=\"auto\"",
        ));
    }
    let (fit, selection) = job::borrowing(py, settings.get("threads")?, |stop| {
        let estimator = estimator.interrupt(stop.0.clone());
        if let Some(times) = times {
            return Ok((estimator.fit_at(times, values)?, None));
        }
        if !(choose_order || choose_lengths) {
            return Ok((estimator.fit(values)?, None));
        }
        let mut selector = Selector::new(estimator);
        if choose_order {
            selector = selector.choose_order();
        }
        if choose_lengths {
            let period = if period.is_some() { period } else { suggest_period(values)? };
            selector = selector.choose_lengths(period.unwrap_or(1));
        }
        let selection = selector.select(values)?;
        Ok((selection.fit.clone(), Some(selection)))
    })?;
    let text = selection.as_ref().map_or_else(|| fit.to_string(), |selection| format!("{selection}\n{fit}"));
    let ranking = selection.map(|selection| selection.ranking);
    Ok((plain(py, &Fitted { method: fit.method(), aic: fit.aic(), bic: fit.bic(), ranking, fit })?, text))
}

fn estimator(settings: &Settings<'_>) -> Result<Estimator> {
    let estimator = Estimator::new(settings.parse("method")?.unwrap_or(Method::QuasiLikelihood))
        .noise(settings.flag("noise")?)
        .drift(settings.flag("drift")?)
        .with(settings.get("step")?, Estimator::step)
        .with(settings.get::<Vec<f64>>("lengths")?.as_deref(), Estimator::lengths)
        .with(settings.get("order")?, |estimator, [p, q]: [usize; 2]| estimator.order(p, q))
        .with(settings.parse("mean")?, Estimator::mean)
        .with(settings.parse("jumps")?, Estimator::jumps)
        .with(settings.get("total_rate")?, Estimator::total_rate);
    let fixed: Vec<(String, f64)> = settings.require("fix")?;
    Ok(fixed.iter().fold(estimator, |estimator, (name, value)| estimator.fix(name, *value)))
}

#[pyfunction]
pub(crate) fn diagnostics<'py>(
    fit: &Object<'py>,
    values: Values<'py>,
    times: Option<Values<'py>>,
) -> Result<Shown<'py>> {
    let (py, fit): (_, Fit) = (fit.py(), restore(fit)?);
    let (values, times) = (values.as_slice()?, slice(times.as_ref())?);
    shown(py, &job::borrowing(py, None, |_| Ok(fit.diagnostics(values, times)?))?)
}

#[pyfunction]
pub(crate) fn bootstrap_run<'py>(
    fit: &Object<'py>,
    values: Values<'py>,
    settings: Settings<'py>,
    indices: (usize, usize),
    threads: Option<i64>,
) -> Result<Object<'py>> {
    let (py, fit): (_, Fit) = (fit.py(), restore(fit)?);
    let bootstrap = Bootstrap::new(&fit, values.as_slice()?, settings.require("seed")?)?;
    plain(
        py,
        &job::borrowing(py, threads, |stop| Ok(bootstrap.run(indices.0..indices.1, || stop.proceed())?))?,
    )
}

#[pyfunction]
pub(crate) fn bootstrap_summary<'py>(
    fit: &Object<'py>,
    values: Values<'py>,
    replications: &Object<'py>,
) -> Result<Shown<'py>> {
    let (py, fit): (_, Fit) = (fit.py(), restore(fit)?);
    let replications: Vec<Replication> = restore(replications)?;
    // The seed plays no part in a summary.
    shown(py, &Bootstrap::new(&fit, values.as_slice()?, 0)?.summarize(&replications)?)
}
