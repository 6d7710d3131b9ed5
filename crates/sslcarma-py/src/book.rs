//! Many symbols: their tables, their forecasters, and the risk of a book of them.

use std::collections::BTreeMap;

use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyType};
use rv_data::{By, BySymbol, Message, RealizedSeries, Source, Warning};
use rv_forecast::{BacktestResult, BookBacktest, Covariance, RiskOptions, Track};
use sslcarma_report::BookPage;

use crate::convert::{Object, Settings, Shown, With, plain, restore, shown};
use crate::error::{Result, as_keyword};
use crate::forecast::{Path, arrays, forecast_options, model};
use crate::series::{Part, Table, dates, events, from_parts, reader};
use crate::{job, prices};

type Failures = BTreeMap<String, String>;

/// Each symbol's series as arrays, and why others have none.
type Series<'py> = (BTreeMap<String, Settings<'py>>, Failures);

type Arrays<'py> = BTreeMap<String, Bound<'py, PyDict>>;

/// A date, the symbols, and their matrix row by row.
type Matrix<'py> = (String, Vec<String>, Bound<'py, PyArray1<f64>>);

fn worded(failures: &BTreeMap<String, Message>) -> Failures {
    failures.iter().map(|(symbol, why)| (symbol.clone(), why.spelled(as_keyword))).collect()
}

fn gathered<T, U>(
    (symbols, failures): (BTreeMap<String, T>, Failures),
    convert: impl Fn(&T) -> Result<U>,
) -> Result<BySymbol<U>> {
    let converted = symbols.into_iter().map(|(symbol, one)| Ok((symbol, Ok(convert(&one)?))));
    failures.into_iter().map(|(symbol, why)| Ok((symbol, Err(why.into())))).chain(converted).collect()
}

/// Each symbol's warnings after its name, without the notes.
fn doubts<'a>(all: impl Iterator<Item = (&'a String, &'a Vec<Warning>)>) -> Vec<String> {
    let each = all
        .flat_map(|(symbol, own)| own.iter().filter(|one| !one.code.is_note()).map(move |one| (symbol, one)));
    each.map(|(symbol, one)| format!("{symbol}: {}", one.message.spelled(as_keyword))).collect()
}

fn matrix(py: Python<'_>, covariance: Covariance) -> Matrix<'_> {
    (covariance.date.to_string(), covariance.symbols, covariance.values.into_pyarray(py))
}

#[derive(IntoPyObject)]
pub(crate) enum Piece {
    File(std::path::PathBuf),
    Part(Part),
}

/// The tables of each symbol's prices.
#[pyfunction]
pub(crate) fn split<'py>(
    py: Python<'py>,
    tables: Vec<Table<'py>>,
    settings: Settings<'py>,
) -> Result<(BTreeMap<String, Vec<Piece>>, Failures)> {
    let (by, sources) =
        (settings.parse::<By>("by")?.unwrap_or_default(), tables.into_iter().map(Source::from).collect());
    let format = prices::format(&settings)?;
    let all = job::owning(py, Some(1), move |_| Ok(by.split_prices(sources, &format)?))?;
    let piece = |source: Source| {
        source.path().map(|path| Piece::File(path.into())).unwrap_or(Piece::Part(Part(source)))
    };
    let all = all.map(|_, sources| sources.into_iter().map(piece).collect());
    Ok((all.symbols, worded(&all.failures)))
}

#[pyfunction]
pub(crate) fn read_symbols<'py>(
    py: Python<'py>,
    tables: Vec<Table<'py>>,
    settings: Settings<'py>,
) -> Result<(Arrays<'py>, Failures, Vec<String>)> {
    let (by, reader) =
        (settings.parse::<By>("by")?.unwrap_or_default(), reader(Default::default(), &settings)?);
    let (sources, reader): (Vec<Source>, rv_data::SeriesReader) =
        (tables.into_iter().map(Into::into).collect(), reader.into());
    let all = job::owning(py, settings.get("threads")?, move |_| Ok(reader.read_symbols(sources, &by)?))?;
    let parts = all
        .symbols
        .iter()
        .map(|(symbol, (series, _))| Ok((symbol.clone(), crate::series::to_parts(py, series)?)));
    let warnings = doubts(all.symbols.iter().map(|(symbol, (_, warnings))| (symbol, warnings)));
    Ok((parts.collect::<Result<_>>()?, worded(&all.failures), warnings))
}

#[pymethods]
impl Part {
    #[new]
    fn new(packed: &[u8]) -> Result<Self> {
        Ok(Self(Source::unpacked(packed)?))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> Result<(Bound<'py, PyType>, (Vec<u8>,))> {
        Ok((py.get_type::<Self>(), (self.0.packed()?,)))
    }
}

#[pyclass(frozen, module = "sslcarma._native")]
pub(crate) struct Book(rv_forecast::Book);

#[pymethods]
impl Book {
    #[new]
    fn new(py: Python<'_>, series: Series<'_>, settings: Settings<'_>) -> Result<Self> {
        let (model, events, series) = (model(&settings)?, events(&settings)?, gathered(series, from_parts)?);
        let fit =
            if settings.flag("for_days")? { rv_forecast::Book::fit_for_days } else { rv_forecast::Book::fit };
        job::owning(py, settings.get("threads")?, move |_| Ok(Self(fit(&model, &series, events.as_ref()))))
    }

    #[staticmethod]
    fn from_json(py: Python<'_>, text: String) -> Result<Self> {
        job::owning(py, Some(1), move |_| Ok(Self(rv_forecast::Book::from_json(&text)?)))
    }

    fn to_json(&self) -> String {
        self.0.to_json()
    }

    fn joined(&self, py: Python<'_>, texts: Vec<String>) -> Result<Self> {
        let mut book = self.0.clone();
        job::owning(py, Some(1), move |_| {
            texts
                .iter()
                .try_for_each(|text| rv_forecast::Book::from_json(text).map(|other| book.join(other)))?;
            Ok(Self(book))
        })
    }

    fn slots(&self) -> Option<usize> {
        self.0.slots()
    }

    fn model(&self) -> String {
        self.0.model().to_string()
    }

    fn origins(&self) -> BTreeMap<&str, String> {
        self.0.forecasters().map(|(symbol, forecaster)| (symbol, forecaster.origin().to_string())).collect()
    }

    fn failures(&self) -> Failures {
        worded(self.0.failures())
    }

    fn updated(
        &self,
        py: Python<'_>,
        series: Series<'_>,
        threads: Option<i64>,
    ) -> Result<(Self, usize, Vec<String>)> {
        let (mut book, series) = (self.0.clone(), gathered(series, from_parts)?);
        job::owning(py, threads, move |_| {
            let updates = book.update(&series);
            let count = updates.values().map(|update| update.new_slots).sum();
            Ok((Self(book), count, doubts(updates.iter().map(|(symbol, update)| (symbol, &update.warnings)))))
        })
    }

    fn with_events(&self, settings: Settings<'_>) -> Result<Self> {
        let mut book = self.0.clone();
        book.set_events(&events(&settings)?.unwrap_or_default())?;
        Ok(Self(book))
    }

    fn after_day(&self) -> Result<Self> {
        let mut book = self.0.clone();
        book.end_day()?;
        Ok(Self(book))
    }

    fn forecast<'py>(
        &self,
        py: Python<'py>,
        settings: Settings<'py>,
    ) -> Result<(BTreeMap<String, Shown<'py>>, Failures, String)> {
        let options = forecast_options(&settings)?;
        let all = job::borrowing(py, settings.get("threads")?, |_| Ok(self.0.forecast(&options)?))?;
        let each = all.0.symbols.iter().map(|(symbol, forecast)| Ok((symbol.clone(), shown(py, forecast)?)));
        Ok((each.collect::<Result<_>>()?, worded(&all.0.failures), all.to_string()))
    }

    fn realized_covariances<'py>(&self, py: Python<'py>) -> Result<Vec<Matrix<'py>>> {
        let mut days = Vec::new();
        job::borrowing(py, Some(1), |_| Ok(self.0.realized_covariances(|day| days.push(day))?))?;
        Ok(days.into_iter().map(|day| matrix(py, day)).collect())
    }

    /// With `tracks`, the report has a backtest.
    fn risk<'py>(
        &self,
        py: Python<'py>,
        settings: Settings<'py>,
        tracks: Option<(BTreeMap<String, Object<'py>>, Failures)>,
    ) -> Result<Report<'py>> {
        let (options, backtest, dates) =
            (risk_options(&settings)?, backtest(&settings)?, dates(&settings, "dates")?);
        let tracks: Option<BySymbol<Track>> = tracks.map(|tracks| gathered(tracks, restore)).transpose()?;
        let (keeps_matrices, mut matrices) = (settings.flag("covariances")?, Vec::new());
        let (mut risk, tested) = job::borrowing(py, settings.get("threads")?, |_| {
            let (risk, mut keep) = (self.0.risk(&options)?, |day| matrices.push(day));
            let score =
                |tracks| backtest.score(tracks, &dates, if keeps_matrices { Some(&mut keep) } else { None });
            Ok((risk, tracks.as_ref().map(score).transpose()?))
        })?;
        risk.backtest = tested.as_ref().map(|tested| tested.scores.clone());
        let (title, warnings): (String, Vec<String>) =
            (settings.require("title")?, settings.require("warnings")?);
        let page = BookPage::new(&risk).title(&title).warnings(&warnings);
        let paths = |BacktestResult { paths, .. }: &BacktestResult| {
            (paths.dates.iter().map(ToString::to_string).collect(), arrays(py, paths))
        };
        Ok(Report {
            html: page.backtest(tested.as_ref().ok_or("pass train= for one")).html(),
            risk: shown(py, &risk)?,
            covariance: matrix(py, risk.covariance),
            paths: tested.as_ref().map(paths),
            covariances: matrices.into_iter().map(|day| matrix(py, day)).collect(),
        })
    }
}

#[derive(IntoPyObject)]
pub(crate) struct Report<'py> {
    risk: Shown<'py>,
    html: String,
    covariance: Matrix<'py>,
    paths: Option<(Vec<String>, Vec<Path<'py>>)>,
    covariances: Vec<Matrix<'py>>,
}

#[derive(FromPyObject)]
enum Weights<'py> {
    Table(Table<'py>),
    Pairs(Vec<(String, f64)>),
}

fn risk_options(settings: &Settings<'_>) -> Result<RiskOptions> {
    let weights = match settings.get("weights")? {
        Some(Weights::Table(table)) => Some(rv_data::read_weights(table)?),
        Some(Weights::Pairs(pairs)) => Some(pairs),
        None => None,
    };
    let options =
        RiskOptions::new().forecast(forecast_options(settings)?).with(weights, RiskOptions::weights);
    Ok(options.with(settings.get("value")?, RiskOptions::value))
}

fn backtest(settings: &Settings<'_>) -> Result<BookBacktest> {
    let backtest =
        BookBacktest::new(risk_options(settings)?).model(model(settings)?).events(events(settings)?);
    let backtest = backtest.with(settings.parse("train")?, BookBacktest::train);
    backtest.check()?;
    Ok(backtest)
}

/// Refuses bad settings before any work is done.
#[pyfunction]
pub(crate) fn check_risk(settings: Settings<'_>) -> Result<()> {
    backtest(&settings).map(drop)
}

/// What one symbol brings to the backtest of a book.
#[pyfunction]
pub(crate) fn track<'py>(
    py: Python<'py>,
    series: Settings<'py>,
    settings: Settings<'py>,
) -> Result<Object<'py>> {
    let (backtest, dates) = (backtest(&settings)?, dates(&settings, "dates")?);
    let series: RealizedSeries = from_parts(&series)?;
    plain(py, &job::owning(py, Some(1), move |_| Ok(backtest.track(&series, &dates)?))?)
}
