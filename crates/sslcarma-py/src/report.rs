//! The whole analysis, and made-up prices to try it on.

use pyo3::prelude::*;
use pyo3::types::PyDict;
use rv_data::Measured;
use rv_forecast::ModelSpec;
use sslcarma_report::{Analyzer, SyntheticPrices};

use crate::convert::{Settings, Shown, With, shown};
use crate::error::Result;
use crate::forecast::{Path, arrays};
use crate::model::Model;
use crate::series::{calendar, dates, events, to_parts};
use crate::{job, prices};

#[derive(IntoPyObject)]
pub(crate) struct Report<'py> {
    series: (Bound<'py, PyDict>, Shown<'py>),
    analysis: Shown<'py>,
    html: String,
    forecast: Option<Shown<'py>>,
    backtest: Option<(Shown<'py>, Vec<Path<'py>>)>,
}

#[pyfunction]
pub(crate) fn analyze<'py>(
    py: Python<'py>,
    prices: Settings<'py>,
    settings: Settings<'py>,
) -> Result<Report<'py>> {
    let analyzer = Analyzer::new()
        .models(ModelSpec::parse_list(settings.require::<Vec<String>>("models")?)?)
        .with(settings.get::<String>("title")?, Analyzer::title)
        .with(settings.get("synthetic")?, Analyzer::synthetic)
        .with(settings.parse("measure")?, Analyzer::measure)
        .with(settings.parse("model")?, Analyzer::model)
        .with(settings.get("ahead")?, Analyzer::ahead)
        .with(settings.get("level")?, Analyzer::level)
        .holidays(dates(&settings, "holidays")?)
        .calendar(calendar(&settings)?)
        .events(events(&settings)?)
        .with(settings.get("days_per_year")?, Analyzer::days_per_year)
        .with(settings.parse("train")?, Analyzer::train)
        .with(settings.parse("refit")?, Analyzer::refit)
        .with(settings.get::<Vec<f64>>("lengths")?.as_deref(), Analyzer::lengths)
        .with(settings.get("order")?, |analyzer, [p, q]: [usize; 2]| analyzer.order(p, q));
    analyzer.check()?;
    let Measured { series, summary, jumps, .. } = prices::read(py, &prices, &settings, Analyzer::prepare)?;
    let analyzer = analyzer.jumps(jumps);
    let measured = (to_parts(py, &series)?, shown(py, &summary)?);
    let (html, analysis) = job::owning(py, settings.get("threads")?, move |stop| {
        let analysis = analyzer.run_with_progress(&series, Some(&summary), |_| stop.flow())?;
        Ok((analysis.html(), analysis))
    })?;
    let backtest = match analysis.backtest() {
        Ok(result) => Some((shown(py, &result.scores)?, arrays(py, &result.paths))),
        Err(_) => None,
    };
    let forecast = analysis.forecast().ok().map(|forecast| shown(py, forecast)).transpose()?;
    Ok(Report { series: measured, analysis: shown(py, &analysis)?, html, forecast, backtest })
}

#[pyfunction]
pub(crate) fn simulate_prices(py: Python<'_>, model: &Model, settings: Settings<'_>) -> Result<Vec<u8>> {
    let (model, days, seed) = (model.model.clone(), settings.require("periods")?, settings.require("seed")?);
    let skips = settings.require("skip_holidays")?;
    job::owning(py, Some(1), move |_| {
        let mut text = Vec::new();
        SyntheticPrices::new(&model, days, seed)?.skip_holidays(skips).write_csv(&mut text)?;
        Ok(text)
    })
}
