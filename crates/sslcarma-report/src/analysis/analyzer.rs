//! The settings of an analysis, and running it.

use std::ops::ControlFlow;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use jiff::civil::Date;
use ls_estimation::Job;
use rv_data::{
    BySymbol, Events, ExchangeCalendar, Jumps, Measure, Measured, RealizedSeries, RvOptions, Summary,
};
use rv_forecast::{
    Backtest, BacktestResult, CarmaSettings, Forecast, ForecastOptions, Forecaster, MAX_AHEAD, ModelSpec,
    Progress, Refit, Target, Train, compare,
};
use sslcarma_figures::number::counted;

use super::{Analysis, ForecastChecks, Part, SlotProfile, checks};
use crate::{Error, synthetic};

/// The backtest also looks a day ahead if there are this many test days, and no more than this many slots in a
/// day. Its time grows with the horizon.
const DAY_AHEAD_DAYS: usize = 10;
const DAY_AHEAD_SLOTS: usize = 100;

/// The steps of progress for the forecast or the comparison, and for the backtest, roughly in proportion to their time.
const FIT_STEPS: usize = 20;
const BACKTEST_STEPS: usize = 60;

/// The settings of an analysis: a forecast, a backtest, the paper's comparison and their diagnostics.
///
/// The parts run in parallel on the current rayon pool. The crate's front page has an example.
#[derive(Debug, Clone)]
pub struct Analyzer {
    title: Option<String>,
    synthetic: bool,
    measure: Measure,
    model: ModelSpec,
    models: Vec<ModelSpec>,
    settings: CarmaSettings,
    backtest: Backtest,
    options: ForecastOptions,
    train: Train,
    ahead: Option<usize>,
    events: Option<Events>,
    calendar: Option<ExchangeCalendar>,
    days_per_year: Option<f64>,
    jumps: Option<Jumps>,
}

impl Default for Analyzer {
    fn default() -> Self {
        Self {
            title: None,
            synthetic: false,
            measure: Measure::Variance,
            model: ModelSpec::default(),
            models: ModelSpec::all(),
            settings: CarmaSettings::new(),
            backtest: Backtest::new(),
            options: ForecastOptions::new(),
            train: Train::Share(0.5),
            ahead: None,
            events: None,
            calendar: None,
            days_per_year: None,
            jumps: None,
        }
    }
}

impl Analyzer {
    /// A forecast by the default model with 90% intervals, and a backtest of every model, fitted once on the
    /// first half of the days.
    pub fn new() -> Self {
        Self::default()
    }

    /// The report's heading. By default the symbol, or else the name of the file.
    pub fn title(self, title: impl Into<String>) -> Self {
        Self { title: Some(title.into()), ..self }
    }

    /// Says that the data are synthetic. Files from [`SyntheticPrices`](crate::SyntheticPrices) say so themselves.
    pub fn synthetic(self, synthetic: bool) -> Self {
        Self { synthetic, ..self }
    }

    /// What the series measures, which must be a kind of variance.
    pub fn measure(self, measure: Measure) -> Self {
        Self { measure, ..self }
    }

    /// The model that forecasts. It always takes part in the backtest.
    pub fn model(self, model: ModelSpec) -> Self {
        Self { model, ..self }
    }

    /// The models of the backtest.
    pub fn models(self, models: impl IntoIterator<Item = ModelSpec>) -> Self {
        Self { models: models.into_iter().collect(), ..self }
    }

    /// The lengths in slots of the SSLCARMA's pieces. By default they divide the day as the paper's 10 : 2 : 1.
    pub fn lengths(self, lengths: &[f64]) -> Self {
        Self { settings: self.settings.lengths(lengths), ..self }
    }

    /// The order (p, q) of the CARMA models. By default each has its own, and the paper's have (2, 1).
    pub fn order(self, p: usize, q: usize) -> Self {
        Self { settings: self.settings.order(p, q), ..self }
    }

    /// The days that come before the backtest's first forecast.
    pub fn train(self, train: Train) -> Self {
        Self { train, ..self }
    }

    /// How often the backtest fits again, on an expanding window.
    pub fn refit(self, refit: Refit) -> Self {
        Self { backtest: self.backtest.refit(refit), ..self }
    }

    /// The number of slots to forecast. By default they run to the end of the next whole day.
    pub fn ahead(self, slots: usize) -> Self {
        Self { ahead: Some(slots), options: self.options.ahead(slots), ..self }
    }

    /// The share of outcomes that an interval should hold, from 0.1 to 0.999.
    pub fn level(self, level: f64) -> Self {
        Self { backtest: self.backtest.level(level), options: self.options.level(level), ..self }
    }

    /// Coming dates on which the market is closed. Otherwise it trades on the weekdays that the series does.
    pub fn holidays(self, dates: impl IntoIterator<Item = Date>) -> Self {
        Self { options: self.options.holidays(dates), ..self }
    }

    /// The market's holidays and early closes, which the forecast passes over. Measure the series with the same one.
    pub fn calendar(self, calendar: impl Into<Option<ExchangeCalendar>>) -> Self {
        let calendar = calendar.into();
        Self { options: self.options.calendar(calendar.clone()), calendar, ..self }
    }

    /// Past and coming events, which the forecast and the backtest allow for and the report marks.
    pub fn events(self, events: impl Into<Option<Events>>) -> Self {
        Self { events: events.into(), ..self }
    }

    /// The trading days in a year, which annualise volatility. By default 252 for a five-day week, and 365 for seven.
    pub fn days_per_year(self, days: f64) -> Self {
        Self { days_per_year: Some(days), options: self.options.days_per_year(days), ..self }
    }

    /// The jumps that were found with the series, which the report shows beside the fitted intensity.
    pub fn jumps(self, jumps: impl Into<Option<Jumps>>) -> Self {
        Self { jumps: jumps.into(), ..self }
    }

    /// Makes `options` measure all that a report shows: the returns, the signature plot and the [`jumps`](Self::jumps).
    pub fn prepare(options: RvOptions) -> RvOptions {
        options.returns(true).signature(true).jumps(Jumps::LEVEL)
    }

    /// Checks the settings that do not depend on the series, which [`run`](Self::run) does too.
    ///
    /// # Errors
    /// If one is out of range.
    pub fn check(&self) -> Result<(), Error> {
        if let measure @ (Measure::Volatility | Measure::Quarticity) = self.measure {
            return Err(Error::Settings(format!(
                "the report forecasts a variance, which {measure} is not; use rv, bipower, medrv, rs-down or rs-up"
            )));
        }
        self.settings.check(None).and(self.options.check()).and(self.backtest().check()).map_err(refusal)
    }

    /// Analyses a `series`. The `summary` of the files that it came from adds their quality to the report.
    ///
    /// # Errors
    /// If a setting is out of range, or the series has no days. A series that is too short for a part is no
    /// error: that part says why it is absent.
    pub fn run(&self, series: &RealizedSeries, summary: Option<&Summary>) -> Result<Analysis, Error> {
        self.run_with_progress(series, summary, |_| ControlFlow::Continue(()))
    }

    /// Analyses each of many symbols, in parallel. Each report is headed by its symbol.
    ///
    /// # Errors
    /// If a setting is out of range, or suits no symbol.
    pub fn run_symbols(&self, symbols: BySymbol<Measured>) -> Result<BySymbol<Analysis>, Error> {
        self.check()?;
        let analyse = |symbol: &str, one: Measured| {
            self.clone()
                .title(symbol)
                .jumps(one.jumps)
                .run(&one.series, Some(&one.summary))
                .map_err(|error| error.to_string().into())
        };
        symbols.try_map(analyse).not_empty().map_err(|error| Error::Settings(error.to_string()))
    }

    /// Analyses a `series`, and tells `progress` how far it has come.
    ///
    /// # Errors
    /// As [`run`](Self::run), and [`Error::Interrupted`] if `progress` breaks.
    pub fn run_with_progress(
        &self,
        series: &RealizedSeries,
        summary: Option<&Summary>,
        progress: impl Fn(Progress) -> ControlFlow<()> + Sync,
    ) -> Result<Analysis, Error> {
        self.check()?;
        if series.days() == 0 {
            return Err(Error::Settings("the series has no days, so there is nothing to analyse".into()));
        }
        self.settings.check(Some(series.slots())).map_err(refusal)?;

        let job = Job::new(3 * FIT_STEPS + BACKTEST_STEPS, &progress);
        let forecast = || part(&job, FIT_STEPS, || self.forecast(series));
        let comparison =
            || part(&job, FIT_STEPS, || compare(series.values(), series.slots(), &self.settings));
        let days = || part(&job, FIT_STEPS, || self.run_days(series));
        let ((forecast, comparison), (backtest, day_backtest)) = rayon::join(
            || rayon::join(forecast, comparison),
            || rayon::join(|| self.run_backtest(series, &job), days),
        );
        let (forecast, comparison, backtest) = (forecast?, comparison?, backtest?);
        let check_forecasts = |backtest| ForecastChecks::new(backtest, &self.model.to_string());
        Ok(Analysis {
            title: self.title.clone().unwrap_or_else(|| title(summary)),
            synthetic: self.synthetic || summary.is_some_and(synthetic::is_marked),
            model: self.model.to_string(),
            day_backtest: day_backtest?,
            measure: self.measure,
            series: series.clone(),
            summary: summary.cloned(),
            jumps: self.jumps.clone().filter(|jumps| jumps.jump_rate.len() == series.slots()),
            profile: SlotProfile::of_each_slot(series),
            forecast_checks: backtest.as_ref().map_err(String::clone).and_then(check_forecasts),
            days_per_year: forecast.as_ref().map_or(self.days_per_year.unwrap_or(252.0), |x| x.days_per_year),
            fit_checks: comparison.as_ref().map_err(String::clone).and_then(checks::of_fits),
            forecast,
            backtest,
            comparison,
        })
    }

    /// A model keeps the settings that it came with, unless the analysis has some.
    fn configured(&self, model: &ModelSpec) -> ModelSpec {
        if !model.is_carma() || self.settings == CarmaSettings::new() {
            model.clone()
        } else {
            model.clone().settings(self.settings.clone())
        }
    }

    fn forecast(&self, series: &RealizedSeries) -> rv_forecast::Result<Forecast> {
        let forecaster =
            Forecaster::fit_with_events(&self.configured(&self.model), series, self.events.as_ref())?;
        let ahead = self.ahead.unwrap_or((2 * series.slots() - forecaster.origin().slot).min(MAX_AHEAD));
        forecaster.forecast(&self.options.clone().ahead(ahead))
    }

    fn backtest(&self) -> Backtest {
        let others = self.models.iter().filter(|model| model.to_string() != self.model.to_string());
        let models = [&self.model].into_iter().chain(others).map(|model| self.configured(model));
        self.backtest.clone().models(models).train(self.train).events(self.events.clone())
    }

    /// A benchmark that the series cannot support is left out.
    fn run_days(&self, series: &RealizedSeries) -> rv_forecast::Result<BacktestResult> {
        let models = [self.configured(&self.model), "har".parse()?, "riskmetrics".parse()?];
        let mut result =
            self.backtest().models(models).target(Target::Day).calendar(self.calendar.clone()).run(series)?;
        result.scores.failures.retain(|failure| failure.model == self.model.to_string());
        Ok(result)
    }

    fn run_backtest(&self, series: &RealizedSeries, job: &Job) -> Result<Part<BacktestResult>, Error> {
        let test_days = match self.train {
            Train::Share(share) => ((1.0 - share) * series.days() as f64) as usize,
            Train::Days(days) => series.days().saturating_sub(days),
            _ => 0,
        };
        let day_ahead = test_days >= DAY_AHEAD_DAYS && series.slots() <= DAY_AHEAD_SLOTS;
        let horizons = [1].into_iter().chain(day_ahead.then_some(series.slots()));
        let reported = AtomicUsize::new(0);
        let report = |Progress { done, total, .. }| {
            let steps = BACKTEST_STEPS * done / total;
            let outcome = job.advance(steps - reported.swap(steps, Ordering::Relaxed));
            if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let backtest = part(job, 0, || self.backtest().ahead(horizons).run_with_progress(series, report))?;
        // One that fails has steps left.
        job.advance(BACKTEST_STEPS - reported.into_inner()).map(|()| backtest).map_err(|_| Error::Interrupted)
    }
}

/// Does one part, unless the analysis has been stopped, and counts its `steps`.
fn part<T>(job: &Job, steps: usize, work: impl FnOnce() -> rv_forecast::Result<T>) -> Result<Part<T>, Error> {
    job.advance(0).map_err(|_| Error::Interrupted)?;
    let outcome = work().map_err(|error| error.to_string());
    job.advance(steps).map(|()| outcome).map_err(|_| Error::Interrupted)
}

fn refusal(error: rv_forecast::Error) -> Error {
    Error::Settings(error.to_string())
}

fn title(summary: Option<&Summary>) -> String {
    let Some((first, others)) = summary.and_then(|summary| summary.inputs.split_first()) else {
        return "Realized variance".into();
    };
    let file =
        Path::new(&first.name).file_name().map_or(first.name.clone(), |name| name.display().to_string());
    match (&first.symbol, others.len()) {
        (Some(symbol), _) => symbol.clone(),
        (None, 0) => file,
        (None, more) => format!("{file} and {}", counted(more, "more file")),
    }
}
