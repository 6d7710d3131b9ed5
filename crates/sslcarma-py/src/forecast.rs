//! Forecasts, backtests and the in-sample comparison.

use std::collections::BTreeMap;

use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use rayon::prelude::*;
use rv_forecast::{
    Backtest, BacktestResult, CarmaSettings, ForecastOptions, ModelSpec, Panel, Paths, Scoreboard,
};

use crate::convert::{Object, Settings, Shown, Values, With, plain, restore, shown};
use crate::error::{Result, as_keyword};
use crate::job;
use crate::series::{Table, calendar, dates, events, from_parts};

#[pyclass(frozen, module = "sslcarma._native")]
pub(crate) struct Forecaster(rv_forecast::Forecaster);

#[pymethods]
impl Forecaster {
    #[new]
    fn new(py: Python<'_>, series: Settings<'_>, settings: Settings<'_>) -> Result<Self> {
        let (model, series) = (model(&settings)?, from_parts(&series)?);
        let events = events(&settings)?;
        job::owning(py, settings.get("threads")?, move |_| {
            Ok(Self(rv_forecast::Forecaster::fit_with_events(&model, &series, events.as_ref())?))
        })
    }

    #[staticmethod]
    fn from_json(py: Python<'_>, text: String) -> Result<Self> {
        job::owning(py, Some(1), move |_| Ok(Self(rv_forecast::Forecaster::from_json(&text)?)))
    }

    fn to_json(&self) -> String {
        self.0.to_json()
    }

    fn slots(&self) -> usize {
        self.0.slots()
    }

    fn describe(&self) -> String {
        use rv_forecast::Model;
        let model = self.0.model();
        format!("Model:  {} ({})\nOrigin: {}\n", model.name(), model.description(), self.0.origin())
    }

    /// A forecaster that has taken in the series, the number of new slots, the notes and the warnings.
    fn updated(
        &self,
        py: Python<'_>,
        series: Settings<'_>,
    ) -> Result<(Self, usize, Vec<String>, Vec<String>)> {
        let (mut forecaster, series) = (self.0.clone(), from_parts(&series)?);
        job::owning(py, Some(1), move |_| {
            let update = forecaster.take_in(&series)?;
            let said = |is_note| {
                let entries = update.warnings.iter().filter(|entry| entry.code.is_note() == is_note);
                entries.map(|entry| entry.message.spelled(as_keyword)).collect()
            };
            Ok((Self(forecaster), update.new_slots, said(true), said(false)))
        })
    }

    fn with_events(&self, settings: Settings<'_>) -> Result<Self> {
        let mut forecaster = self.0.clone();
        forecaster.set_events(&events(&settings)?.unwrap_or_default())?;
        Ok(Self(forecaster))
    }

    fn after_day(&self) -> Result<Self> {
        let mut forecaster = self.0.clone();
        forecaster.end_day()?;
        Ok(Self(forecaster))
    }

    fn forecast<'py>(&self, py: Python<'py>, settings: Settings<'py>) -> Result<Shown<'py>> {
        let options = forecast_options(&settings)?;
        shown(py, &job::borrowing(py, Some(1), |_| Ok(self.0.forecast(&options)?))?)
    }
}

pub(crate) fn model(settings: &Settings<'_>) -> Result<ModelSpec> {
    Ok(settings.parse::<ModelSpec>("model")?.unwrap_or_default().settings(carma_settings(settings)?))
}

pub(crate) fn forecast_options(settings: &Settings<'_>) -> Result<ForecastOptions> {
    Ok(ForecastOptions::new()
        .holidays(dates(settings, "holidays")?)
        .calendar(calendar(settings)?)
        .with(settings.get("level")?, ForecastOptions::level)
        .with(settings.get("ahead")?, ForecastOptions::ahead)
        .with(settings.get("days_per_year")?, ForecastOptions::days_per_year)
        .with(settings.get::<Vec<usize>>("days")?, ForecastOptions::days)
        .with(settings.get::<Vec<f64>>("levels")?, ForecastOptions::levels)
        .short(settings.flag("short")?))
}

fn carma_settings(settings: &Settings<'_>) -> Result<CarmaSettings> {
    let (order, lengths) = (settings.get::<[usize; 2]>("order")?, settings.get::<Vec<f64>>("lengths")?);
    let carma = CarmaSettings::new().with(order, |carma, [p, q]| carma.order(p, q));
    let carma = carma.with(lengths.as_deref(), CarmaSettings::lengths);
    Ok(carma.check(None).map(|()| carma)?)
}

#[pyfunction]
pub(crate) fn backtest_plan<'py>(py: Python<'py>, settings: Settings<'py>) -> Result<Object<'py>> {
    let (carma, names) = (carma_settings(&settings)?, settings.require::<Vec<String>>("models")?);
    let backtest = Backtest::new()
        .models(ModelSpec::parse_list(names)?.into_iter().map(|model| model.settings(carma.clone())))
        .ahead(settings.require::<Vec<usize>>("ahead")?)
        .events(events(&settings)?)
        .calendar(calendar(&settings)?)
        .with(
            settings.get::<Table<'_>>("outside")?.map(rv_data::ListedForecast::read).transpose()?,
            Backtest::outside,
        )
        .with(settings.parse("target")?, Backtest::target)
        .with(settings.parse("train")?, Backtest::train)
        .with(settings.parse("refit")?, Backtest::refit)
        .with(settings.parse("window")?, Backtest::window)
        .with(settings.parse("loss")?, Backtest::loss)
        .with(settings.get::<String>("benchmark")?, Backtest::benchmark)
        .with(settings.get("level")?, Backtest::level)
        .with(settings.get::<Vec<f64>>("levels")?, Backtest::levels)
        .short(settings.flag("short")?)
        .with(settings.get("confidence")?, Backtest::confidence)
        .with(settings.get("seed")?, Backtest::seed);
    backtest.check()?;
    plain(py, &backtest)
}

/// A model, a horizon, and its columns by name. Whole days also have their targets.
pub(crate) type Path<'py> = (String, usize, BTreeMap<&'static str, Bound<'py, PyArray1<f64>>>);

pub(crate) fn arrays<'py>(py: Python<'py>, paths: &Paths) -> Vec<Path<'py>> {
    let known = |value: Option<f64>| value.unwrap_or(f64::NAN);
    let convert = |path: &rv_forecast::Path| {
        let losses = |level: usize| path.value_at_risk.iter().map(|losses| losses.both()[level]).collect();
        let columns: [(_, Vec<f64>); 7] = [
            ("forecast", path.forecast.clone()),
            ("low", path.low.clone()),
            ("high", path.high.clone()),
            (
                "actual",
                paths.targets(path).filter(|_| paths.totals).map(|(.., actual)| known(actual)).collect(),
            ),
            ("return", paths.span_returns(path).map(known).collect()),
            ("var95", losses(0)),
            ("var99", losses(1)),
        ];
        let present = columns.into_iter().filter(|(_, column)| !column.is_empty());
        (
            path.model.clone(),
            path.ahead,
            present.map(|(name, column)| (name, column.into_pyarray(py))).collect(),
        )
    };
    paths.models.iter().map(convert).collect()
}

#[derive(IntoPyObject)]
pub(crate) enum Outcome<'py> {
    Scored(Shown<'py>, Vec<Path<'py>>),
    Failed(String),
}

/// The outcome for each series, with its forecasts if they are to be kept.
#[pyfunction]
pub(crate) fn backtest<'py>(
    plan: &Object<'py>,
    series: Vec<Settings<'py>>,
    keep: bool,
    threads: Option<i64>,
) -> Result<Vec<Outcome<'py>>> {
    let (py, backtest): (_, Backtest) = (plan.py(), restore(plan)?);
    let series = series.iter().map(from_parts).collect::<Result<Vec<_>>>()?;
    let results: Vec<rv_forecast::Result<_>> = job::owning(py, threads, move |stop| {
        let kept = |BacktestResult { scores, paths, .. }| (scores, keep.then_some(paths));
        Ok(series
            .par_iter()
            .map(|series| backtest.run_with_progress(series, |_| stop.flow()).map(kept))
            .collect())
    })?;
    let outcome = |result: rv_forecast::Result<(Scoreboard, Option<Paths>)>| match result {
        Ok((scores, paths)) => {
            Ok(Outcome::Scored(shown(py, &scores)?, paths.map_or_else(Vec::new, |paths| arrays(py, &paths))))
        }
        Err(error) => Ok(Outcome::Failed(error.to_string())),
    };
    results.into_iter().map(outcome).collect()
}

/// Joins named outcomes, each of which is scores or the text of an error.
#[pyfunction]
pub(crate) fn panel<'py>(py: Python<'py>, outcomes: Vec<(String, Object<'py>)>) -> Result<Shown<'py>> {
    let entry = |(name, outcome): (String, Object<'py>)| match outcome.extract::<String>() {
        Ok(error) => Ok((name, Err(error))),
        Err(_) => Ok((name, Ok(restore(&outcome)?))),
    };
    shown(py, &Panel::new(outcomes.into_iter().map(entry).collect::<Result<Vec<_>>>()?))
}

#[pyfunction]
pub(crate) fn compare<'py>(
    py: Python<'py>,
    values: Values<'py>,
    settings: Settings<'py>,
) -> Result<Shown<'py>> {
    // A copy, which the result would hold anyway, lets Ctrl-C leave the fits behind.
    let (values, carma, slots) =
        (values.as_slice()?.to_vec(), carma_settings(&settings)?, settings.require("slots")?);
    let compare = move |_: &job::Stop| Ok(rv_forecast::compare(&values, slots, &carma)?);
    shown(py, &job::owning(py, settings.get("threads")?, compare)?)
}
