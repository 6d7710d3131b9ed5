//! Fitting, and bootstrapping a fit.

use std::borrow::Cow;

use ls_estimation::{
    Bootstrap, Fit, FitReport, FitRequest, Job, Order, Placement, Remedy, Replication, Sample,
};
use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::convert::{Object, Settings, Shown, Values, plain, restore, shown, slice};
use crate::error::{Result, as_keyword};
use crate::job;

/// The report, and the parts of it that Python's classes need beside its JSON.
#[pyfunction]
pub(crate) fn fit<'py>(
    py: Python<'py>,
    values: Values<'py>,
    times: Option<Values<'py>>,
    settings: Settings<'py>,
) -> Result<(Shown<'py>, Bound<'py, PyDict>)> {
    let mut sample = Sample::new(values.as_slice()?);
    sample.times = slice(times.as_ref())?.map(Into::into);
    sample.period = settings.get("stated_period")?;
    let request = request(&settings, sample.times.is_some())?;
    let report = job::borrowing(py, settings.get("threads")?, |stop| {
        Ok(request.run(sample, &Job::new(0, &|_| stop.flow()))?)
    })?;

    let FitReport { sample, fit, diagnostics, notes, .. } = &report;
    let notes: Vec<String> =
        notes.iter().map(|note| Remedy::after(note, &note.remedies(), as_keyword)).collect();
    let parts = PyDict::new(py);
    parts.set_item("fit", plain(py, fit)?)?;
    parts.set_item("diagnostics", shown(py, diagnostics)?)?;
    parts.set_item("notes", notes)?;
    if let Cow::Owned(placed) = &sample.values {
        parts.set_item("values", PyArray1::from_slice(py, placed))?;
    }
    Ok((shown(py, &report)?, parts))
}

fn request(settings: &Settings<'_>, has_times: bool) -> Result<FitRequest> {
    let mut request = FitRequest::default();
    request.method = settings.parse("method")?.unwrap_or_default();
    request.lengths = settings.get("lengths")?;
    request.order = match settings.get::<String>("order") {
        Ok(_) => settings.parse("order")?,
        Err(_) => settings.get("order")?.map(|[p, q]: [usize; 2]| Order::Given(p, q)),
    };
    request.step = settings.get("step")?;
    request.period = settings.get("period")?;
    request.placement = if has_times { Placement::Irregular } else { Placement::Regular };
    request.mean = settings.parse("mean")?;
    request.noise = settings.flag("noise")?;
    request.drift = settings.flag("drift")?;
    request.jumps = settings.parse("jumps")?;
    request.total_rate = settings.get("total_rate")?;
    request.fix = settings.require("fix")?;
    request.bootstrap = settings.get("bootstrap")?;
    request.seed = settings.get("seed")?;
    Ok(request)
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

/// The summary, and its table of parameters.
#[pyfunction]
pub(crate) fn bootstrap_summary<'py>(
    fit: &Object<'py>,
    values: Values<'py>,
    seed: u64,
    replications: &Object<'py>,
) -> Result<(Shown<'py>, Object<'py>)> {
    let (py, fit): (_, Fit) = (fit.py(), restore(fit)?);
    let replications: Vec<Replication> = restore(replications)?;
    let summary = Bootstrap::new(&fit, values.as_slice()?, seed)?.summarize(&replications)?;
    Ok(((plain(py, &summary.to_json())?, summary.to_string()), plain(py, &summary.parameters)?))
}
