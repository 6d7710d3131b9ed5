//! Fitting, and bootstrapping a fit.

use std::borrow::Cow;

use dated_fit::{ByKey, FitSummary, Row, SeriesRequest};
use ls_estimation::{
    Bootstrap, Diagnostics, Fit, FitReport, FitRequest, Order, Placement, Posterior, PosteriorRequest,
    Replication,
};
use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use sslcarma_report::FitPage;

use crate::convert::{Object, Settings, Shown, Values, plain, restore, shown};
use crate::error::{Error, Result, worded};
use crate::job;
use crate::observations::{Columns, Given};

/// The report, and the parts of it that Python's classes need beside its JSON.
#[pyfunction]
pub(crate) fn fit<'py>(
    py: Python<'py>,
    values: Given<'py>,
    times: Option<Values<'py>>,
    settings: Settings<'py>,
) -> Result<(Shown<'py>, Bound<'py, PyDict>)> {
    let columns = Columns::new(values, times, &settings)?;
    let (request, series) = (request(&settings, columns.placement)?, columns.series()?);
    let fitted = job::borrowing(py, settings.get("threads")?, |stop| {
        Ok(stop.job(|job| series.fit_and_forecast(&request, job))?)
    })?;

    let FitReport { sample, shift, fit, diagnostics, naive_check, notes, .. } = &fitted.report;
    let array = |list: &[f64]| PyArray1::from_slice(py, list);
    let parts = tables(py, &ByKey::single(FitSummary::from(&fitted), columns.doubts()))?;
    parts.set_item("naive_check", plain(py, naive_check)?)?;
    parts
        .set_item("posterior", fitted.report.posterior.as_ref().map(|drawn| shown(py, drawn)).transpose()?)?;
    parts.set_item("fit", plain(py, fit)?)?;
    parts.set_item("diagnostics", shown(py, diagnostics)?)?;
    parts.set_item("notes", worded(notes))?;
    parts.set_item("name", &fitted.name)?;
    parts.set_item("shift", shift)?;
    if let Cow::Owned(placed) = &sample.values {
        parts.set_item("values", array(placed))?;
    }
    parts.set_item("times", sample.times.as_deref().map(array))?;
    parts.set_item("error_array", sample.errors.as_deref().map(array))?;
    parts.set_item(
        "regressor_arrays",
        sample.regressors.iter().map(|(name, x)| (name, array(x))).collect::<Vec<_>>(),
    )?;
    Ok((shown(py, &fitted)?, parts))
}

/// The `table` and the `forecasts`, each as plain data and as CSV, and the `draws` as CSV alone.
pub(crate) fn tables<'py, T: Row>(py: Python<'py>, all: &ByKey<T>) -> Result<Bound<'py, PyDict>> {
    let parts = PyDict::new(py);
    for (name, table) in [("table", all.table()), ("forecasts", all.forecasts())] {
        let mut csv = Vec::new();
        table.write_csv(&mut csv)?;
        parts.set_item(name, (plain(py, &table)?, csv))?;
    }
    let mut csv = Vec::new();
    all.draws().write_csv(&mut csv)?;
    parts.set_item("draws", (py.None(), csv))?;
    Ok(parts)
}

/// The HTML page, from the `parts` that [`fit`] gave.
#[pyfunction]
pub(crate) fn fit_page<'py>(
    py: Python<'py>,
    values: Values<'py>,
    parts: Settings<'py>,
    title: &str,
) -> Result<String> {
    let fit: Fit = restore(&parts.require("fit")?)?;
    let diagnostics: Diagnostics = restore(&parts.require::<Shown<'_>>("diagnostics")?.0)?;
    let (name, notes): (String, Vec<String>) = (parts.require("name")?, parts.require("notes")?);
    let columns = Columns::new(Given::Array(values), parts.get("times")?, &parts)?;
    let sample =
        columns.sample(columns.array().ok_or_else(|| Error::value("the values are not an array"))?)?;
    let posterior: Option<Posterior> =
        parts.get::<Shown<'_>>("posterior")?.map(|x| restore(&x.0)).transpose()?;
    let mut page = FitPage::new(&fit, &sample, &diagnostics);
    page.posterior = posterior.as_ref();
    (page.title, page.name, page.notes, page.shift) = (title, &name, &notes, parts.require("shift")?);
    page.naive_check = parts.get("naive_check")?.as_ref().map(restore).transpose()?;
    job::borrowing(py, None, |_| Ok(page.html()?))
}

/// For each of the `levels`, that quantile of the spectral density at each frequency.
#[pyfunction]
pub(crate) fn posterior_spectrum(
    posterior: &Object<'_>,
    frequencies: Vec<f64>,
    levels: Vec<f64>,
) -> Result<Vec<Vec<f64>>> {
    Ok(restore::<Posterior>(posterior)?.spectrum(&frequencies, &levels))
}

pub(crate) fn request(settings: &Settings<'_>, placement: Placement) -> Result<SeriesRequest> {
    let mut request = SeriesRequest::default();
    request.fit = fit_request(settings)?;
    request.fit.placement = placement;
    request.period = match settings.get::<f64>("period") {
        Ok(steps) => steps.map(Into::into),
        Err(_) => settings.parse("period")?,
    };
    request.components = settings.parse("components")?;
    request.season = settings.parse("season")?;
    request.ahead = settings.get("ahead")?.unwrap_or(request.ahead);
    request.level = settings.get("level")?.unwrap_or(request.level);
    request.origins = settings.get("origins")?.unwrap_or(request.origins);
    Ok(request)
}

fn fit_request(settings: &Settings<'_>) -> Result<FitRequest> {
    let mut request = FitRequest::default();
    request.transform = settings.parse("transform")?;
    request.delays = settings.flag("delays")?;
    request.method = settings.parse("method")?.unwrap_or_default();
    request.lengths = settings.get("lengths")?;
    request.order = match settings.get::<String>("order") {
        Ok(_) => settings.parse("order")?,
        Err(_) => settings.get("order")?.map(|[p, q]: [usize; 2]| Order::Given(p, q)),
    };
    request.step = settings.get("step")?;
    request.harmonics = settings.get("harmonics")?;
    request.driver = settings.parse("driver")?.unwrap_or_default();
    request.sampling = settings.parse("sampling")?.unwrap_or_default();
    request.noise_law = settings.parse("noise_law")?.unwrap_or_default();
    request.jump_shape = settings.flag("jump_shape")?;
    request.mean = settings.parse("mean")?;
    request.noise = settings.flag("noise")?;
    request.drift = settings.flag("drift")?;
    request.jumps = settings.parse("jumps")?;
    request.total_rate = settings.get("total_rate")?;
    request.fix = settings.require("fix")?;
    request.bootstrap = settings.get("bootstrap")?;
    request.seed = settings.get("seed")?;
    let mut posterior = PosteriorRequest::default();
    posterior.samples = settings.get("samples")?;
    for (name, law) in settings.get::<Vec<(String, String)>>("prior")?.unwrap_or_default() {
        posterior.priors.push((name, law.parse()?));
    }
    request.posterior = settings.flag("posterior")?.then_some(posterior);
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
