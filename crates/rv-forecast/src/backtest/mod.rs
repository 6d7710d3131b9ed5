//! Out-of-sample comparison of models on one series.

mod days;
mod folds;
mod options;
mod outside;
mod panel;
mod paths;
mod risk;
mod scoreboard;
mod scoring;

use std::ops::ControlFlow;

use jiff::civil::Date;
use ls_estimation::{Job, Progress};
use rayon::prelude::*;
use rv_data::{Events, ExchangeCalendar, ListedForecast, RealizedSeries, Warning, WarningCode};
use serde::{Deserialize, Serialize};

use self::folds::{Fold, chains, join};
pub use self::options::{Refit, Target, Train, Window};
pub use self::panel::{Panel, PanelEntry, PanelMean};
pub use self::paths::{LossPath, Path, Paths};
pub use self::risk::{RiskScore, TrafficLight};
pub use self::scoreboard::{Failure, Horizon, Score, Scoreboard, Verdict};
use crate::calibration::{Training, Width, raw_forecasts};
use crate::days::Days;
use crate::error::{check_ahead, check_level};
use crate::follower::Follower;
use crate::model::{check_history, check_values, floor, slot_dates};
use crate::warning::unused_events;
use crate::{Error, Loss, Model, ModelSpec, Observation, Refitter, Result, spans, tails};

const MAX_HORIZONS: usize = 100;
/// The most forecasts that a result may hold, over all models and horizons. Each takes 24 bytes.
const MAX_FORECASTS: usize = 100_000_000;

/// A backtest: each model is fitted on early days and forecasts later ones, seeing nothing past each origin.
///
/// It reports each [`Loss`], a [Diebold-Mariano test](crate::diebold_mariano()) against a benchmark, the
/// [model confidence set](crate::confidence_set()) and the coverage of the intervals. The [front page](crate) has
/// examples.
///
/// Fits run in parallel on the current rayon pool, and the result does not depend on its size. A run takes at most
/// 100 horizons and makes at most 100 million forecasts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Backtest {
    models: Vec<ModelSpec>,
    train: Train,
    refit: Refit,
    window: Window,
    ahead: Vec<usize>,
    level: f64,
    loss: Loss,
    benchmark: Option<String>,
    confidence: f64,
    seed: u64,
    #[serde(default)]
    target: Target,
    #[serde(default)]
    events: Option<Events>,
    #[serde(default)]
    calendar: Option<ExchangeCalendar>,
    #[serde(default)]
    outside: Vec<ListedForecast>,
    #[serde(default = "usual_levels")]
    levels: Vec<f64>,
    #[serde(default)]
    short: bool,
}

fn usual_levels() -> Vec<f64> {
    tails::USUAL_LEVELS.to_vec()
}

/// What a backtest found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BacktestResult {
    /// The losses, tests and verdicts.
    pub scores: Scoreboard,
    /// Every forecast that was scored.
    pub paths: Paths,
}

/// What all the fits of a run share.
struct Run<'a> {
    series: &'a RealizedSeries,
    dates: Vec<Date>,
    floor: f64,
    job: Job<'a>,
}

impl Run<'_> {
    /// Counts `fits` more as done. With 0 it only asks whether to go on.
    fn advance(&self, fits: usize) -> Result<()> {
        self.job.advance(fits).map_err(|_| Error::Interrupted)
    }
}

impl Default for Backtest {
    fn default() -> Self {
        Self {
            models: ModelSpec::all(),
            train: Train::Share(0.5),
            refit: Refit::Never,
            window: Window::Expanding,
            ahead: vec![1],
            level: 0.9,
            loss: Loss::Qlike,
            benchmark: None,
            confidence: 0.9,
            seed: 0,
            target: Target::Slot,
            events: None,
            calendar: None,
            outside: Vec::new(),
            levels: usual_levels(),
            short: false,
        }
    }
}

impl Backtest {
    /// All models, fitted once on the first half of the days, one step ahead, ranked by QLIKE.
    pub fn new() -> Self {
        Self::default()
    }

    /// The models to compare.
    pub fn models(self, models: impl IntoIterator<Item = ModelSpec>) -> Self {
        Self { models: models.into_iter().collect(), ..self }
    }

    /// The days that come before the first forecast.
    pub fn train(self, train: Train) -> Self {
        Self { train, ..self }
    }

    /// How often to fit again.
    pub fn refit(self, refit: Refit) -> Self {
        Self { refit, ..self }
    }

    /// The days that each fit sees.
    pub fn window(self, window: Window) -> Self {
        Self { window, ..self }
    }

    /// The horizons to score, in slots: at most 100, each from 1 to [`MAX_AHEAD`](crate::MAX_AHEAD).
    ///
    /// If the target is [whole days](Target::Day), each is a number of days whose total is scored.
    pub fn ahead(mut self, horizons: impl IntoIterator<Item = usize>) -> Self {
        self.ahead = horizons.into_iter().collect();
        self.ahead.sort_unstable();
        self.ahead.dedup();
        self
    }

    /// The level of the intervals whose coverage is measured. The default is 0.9.
    pub fn level(self, level: f64) -> Self {
        Self { level, ..self }
    }

    /// The loss that ranks the models and enters the tests. All losses are reported.
    pub fn loss(self, loss: Loss) -> Self {
        Self { loss, ..self }
    }

    /// The model that the others are measured against. By default `har` or `har-d` if it runs, or else the first.
    pub fn benchmark(self, name: impl Into<String>) -> Self {
        Self { benchmark: Some(name.into()), ..self }
    }

    /// The confidence of the model confidence set. The default is 0.9.
    pub fn confidence(self, confidence: f64) -> Self {
        Self { confidence, ..self }
    }

    /// The seed of the confidence set's bootstrap. The default is 0.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Whether slots or whole days are forecast. For days, [all](ModelSpec::all) the models are joined by the
    /// benchmarks `har`, `harq`, `gjr-garch` and `riskmetrics`.
    pub fn target(self, target: Target) -> Self {
        Self { target, ..self }
    }

    /// The levels at which the losses of whole days are tested. The default is 0.95 and 0.99.
    pub fn levels(self, levels: impl IntoIterator<Item = f64>) -> Self {
        Self { levels: tails::ordered(levels), ..self }
    }

    /// Tests the losses of a short position.
    pub fn short(self, short: bool) -> Self {
        Self { short, ..self }
    }

    /// Scheduled events, which every model but the daily benchmarks allows for. Each kind's effect is learned from
    /// its occurrences before the origin.
    pub fn events(self, events: impl Into<Option<Events>>) -> Self {
        Self { events: events.into(), ..self }
    }

    /// The early closes, which shorten a whole day's forecast. Pass a series that lies
    /// [within](RealizedSeries::within) the same calendar.
    pub fn calendar(self, calendar: impl Into<Option<ExchangeCalendar>>) -> Self {
        Self { calendar: calendar.into(), ..self }
    }

    /// Forecasts that were made elsewhere, to be scored beside the models. Each of their models needs one for every
    /// test value. Nothing can check that they were made without hindsight.
    pub fn outside(self, forecasts: Vec<ListedForecast>) -> Self {
        Self { outside: forecasts, ..self }
    }

    /// Checks the settings, which [`run`](Self::run) does too.
    ///
    /// # Errors
    ///
    /// If a setting is out of range whatever the series.
    pub fn check(&self) -> Result<()> {
        if self.target == Target::Slot {
            self.models.iter().try_for_each(ModelSpec::check_for_slots)?;
        }
        let daily = ModelSpec::daily(true).filter(|_| self.adds_benchmarks()).collect::<Vec<_>>();
        self.check_with(&self.models.iter().chain(&daily).map(Model::name).collect::<Vec<_>>())
    }

    fn adds_benchmarks(&self) -> bool {
        self.target == Target::Day
            && self.models.iter().map(Model::name).eq(ModelSpec::all().iter().map(Model::name))
    }

    /// Runs the backtest. A model that fails is listed in [`Scoreboard::failures`], and the others go on.
    ///
    /// # Errors
    ///
    /// If a setting is out of range, the series is too short or has a negative value, or every model fails.
    pub fn run(&self, series: &RealizedSeries) -> Result<BacktestResult> {
        self.run_with_progress(series, |_| ControlFlow::Continue(()))
    }

    /// Runs the backtest, and tells `progress` of each finished fit.
    ///
    /// # Errors
    ///
    /// As [`run`](Self::run), and if `progress` cancels.
    pub fn run_with_progress(
        &self,
        series: &RealizedSeries,
        progress: impl Fn(Progress) -> ControlFlow<()> + Sync,
    ) -> Result<BacktestResult> {
        self.check()?;
        let daily =
            ModelSpec::daily(Days::suit(series)).filter(|_| self.adds_benchmarks()).collect::<Vec<_>>();
        let models: Vec<&dyn Model> =
            self.models.iter().chain(&daily).map(|model| model as &dyn Model).collect();
        let mut result = self.run_models(&models, series, progress)?;
        result.scores.warn(ModelSpec::unused_settings(&self.models));
        Ok(result)
    }

    /// Runs the backtest on any models, in place of those set by [`models`](Self::models).
    ///
    /// # Errors
    ///
    /// As [`run_with_progress`](Self::run_with_progress).
    pub fn run_models(
        &self,
        models: &[&dyn Model],
        series: &RealizedSeries,
        progress: impl Fn(Progress) -> ControlFlow<()> + Sync,
    ) -> Result<BacktestResult> {
        self.check_with(&models.iter().map(|model| model.name()).collect::<Vec<_>>())?;
        let folds = self.folds(series, models.len())?;
        let run = Run {
            series,
            dates: slot_dates(series),
            floor: floor(&series.slice(folds[0].fitted.clone())),
            job: Job::new(models.len() * folds.len(), &progress),
        };
        let targets = self.targets(series, &folds[0])?;
        let outside = self.outside_paths(&targets, run.floor * (series.slots() / targets.slots) as f64)?;
        let fit_chain = |&(model, chain): &(&dyn Model, &[Fold])| {
            let mut fit = model.refitter().unwrap_or_else(|| Box::new(|history| model.fit(history)));
            let fit_fold = |fold| {
                run.advance(0)?;
                let paths = self.run_fold(model.name(), &mut fit, fold, &run);
                run.advance(1).map(|()| paths)
            };
            chain.iter().map(fit_fold).collect::<Result<Vec<_>>>()
        };
        let chains: Vec<_> = models.iter().flat_map(|&model| chains(model, &folds)).collect();
        let outcomes = chains.par_iter().with_max_len(1).map(fit_chain).collect::<Result<Vec<_>>>()?;
        let mut outcomes = outcomes.into_iter().flatten();

        let (mut paths, mut failures) = (Vec::new(), Vec::new());
        for model in models {
            match join(outcomes.by_ref().take(folds.len()).collect(), &folds, series) {
                Ok(joined) => paths.extend(joined),
                Err(message) => failures.push(Failure { model: model.name().to_owned(), message }),
            }
        }
        if paths.is_empty() {
            return Err(Error::Model(failures[0].to_string()));
        }
        paths.extend(outside);
        let paths = targets.with_models(paths);
        let mut scores = self.score(&paths, folds[0].fitted.len(), failures);
        scores.warn(self.unused_options(models, series));
        Ok(BacktestResult { scores, paths })
    }

    fn unused_options(&self, models: &[&dyn Model], series: &RealizedSeries) -> Vec<Warning> {
        let last = series.dates()[series.days() - 1];
        let benchmarks: Vec<&str> =
            models.iter().map(|model| model.name()).filter(|name| is_benchmark(name)).collect();
        let for_benchmarks = || {
            let message =
                format!("the events have no effect on the daily benchmarks {}", benchmarks.join(", "));
            (!benchmarks.is_empty()).then(|| WarningCode::OptionUnused.says(message))
        };
        let events = self
            .events
            .as_ref()
            .and_then(|events| unused_events(events, series, last).or_else(for_benchmarks));
        // A series that keeps to a calendar has had its doubts told.
        let doubt = self
            .calendar
            .as_ref()
            .filter(|_| series.calendar().is_none())
            .and_then(|calendar| calendar.doubt(last));
        let calendar = doubt.map(|doubt| {
            WarningCode::CalendarUnknown.says(doubt.spelled(|option, _| format!("a {option} file")))
        });
        events.into_iter().chain(calendar).collect()
    }

    fn targets(&self, series: &RealizedSeries, first: &Fold) -> Result<Paths> {
        let targets = match self.target {
            Target::Slot => Paths::of_slots(&series.slice(first.tested.start..)),
            Target::Day => self.day_targets(series, first.tested.start)?,
        };
        match targets.actual.iter().any(|&actual| actual > Some(0.0)) {
            true => Ok(targets),
            false => Err(Error::Data(
                "every test day lacks over a tenth of its slots; use longer slots".to_owned(),
            )),
        }
    }

    fn check_with(&self, names: &[&str]) -> Result<()> {
        let refuse = |message: String| Err(Error::Settings(message));
        if names.is_empty() {
            return refuse("a backtest needs at least one model".to_owned());
        }
        let outside = self.outside_names();
        if let Some(name) = names.iter().find(|name| outside.contains(*name)) {
            return refuse(format!(
                "the outside forecasts have a model {name}, which runs here too; rename it"
            ));
        }
        match self.target {
            Target::Day => spans::check_lengths(&self.ahead).and(tails::check_levels(&self.levels))?,
            Target::Slot if self.asks_for_losses() => {
                return refuse("only whole days have a value at risk; make day the target".to_owned());
            }
            Target::Slot => {}
        }
        if let Some(index) = (0..names.len()).find(|&index| names[..index].contains(&names[index])) {
            return refuse(format!("the model {} is named twice; name each once", names[index]));
        }
        if let Some(name) =
            self.benchmark.as_deref().filter(|name| !names.contains(name) && !outside.contains(name))
        {
            return refuse(format!("the benchmark {name:?} is not among the models: {}", names.join(", ")));
        }
        if !(1..=MAX_HORIZONS).contains(&self.ahead.len()) {
            let count = self.ahead.len();
            return refuse(format!("a backtest takes 1 to {MAX_HORIZONS} horizons, not {count}"));
        }
        self.ahead.iter().copied().try_for_each(check_ahead)?;
        check_level("interval level", self.level)?;
        check_level("confidence", self.confidence)?;
        match (self.train, self.refit, self.window) {
            (Train::Share(share), ..) if !(share > 0.0 && share < 1.0) => refuse(format!(
                "the training share is {share}; give one between 0 and 1, or a whole number of days"
            )),
            (Train::Days(0 | 1), ..) => {
                refuse("training needs at least 2 days, or a share such as 0.5".to_owned())
            }
            (_, Refit::Every(0), _) => {
                refuse("cannot refit every 0 days; give 1 or more, or never".to_owned())
            }
            (.., Window::Days(0 | 1)) => refuse("a window needs at least 2 days".to_owned()),
            (_, Refit::Never, Window::Rolling) => refuse(
                "a rolling window moves only with refits; say how many days pass between them".to_owned(),
            ),
            _ => Ok(()),
        }
    }

    fn folds(&self, series: &RealizedSeries, models: usize) -> Result<Vec<Fold>> {
        check_values(series)?;
        let (days, train) = (series.days(), self.train.days(series.days()));
        if train >= days {
            return Err(Error::Data(format!(
                "training on {train} of the {days} days leaves none to test; use fewer"
            )));
        }
        let step = if let Refit::Every(step) = self.refit { step.min(days) } else { days };
        let length = match self.window {
            Window::Expanding => days,
            Window::Rolling => train,
            Window::Days(length) => length,
        };
        let fold =
            |day: usize| Fold { fitted: day.saturating_sub(length)..day, tested: day..days.min(day + step) };
        let folds: Vec<Fold> = (train..days).step_by(step).map(fold).collect();
        folds.iter().try_for_each(|fold| check_history(&series.slice(fold.fitted.clone())))?;

        let (tested, reach) = (&series.values()[train * series.slots()..], self.reach());
        if !tested.iter().skip(reach - 1).any(|&value| value > 0.0) {
            return Err(Error::Data(format!(
                "the {} test slots, from {}, have no positive value to score at horizon {reach}; test on more days",
                tested.len(),
                series.dates()[train],
            )));
        }
        let forecasts = tested.len().saturating_mul(models * self.ahead.len());
        if forecasts > MAX_FORECASTS {
            return Err(Error::Settings(format!(
                "that would make {forecasts} forecasts, and the limit is {MAX_FORECASTS}; use fewer models or horizons"
            )));
        }
        Ok(folds)
    }

    fn asks_for_losses(&self) -> bool {
        self.short || self.levels != tails::USUAL_LEVELS
    }

    fn reach(&self) -> usize {
        self.ahead.iter().copied().max().unwrap_or(1)
    }

    /// One path for each horizon.
    fn run_fold(&self, name: &str, fit: &mut Refitter, fold: &Fold, run: &Run) -> Result<Vec<Path>> {
        let (history, reach, width) =
            (run.series.slice(fold.fitted.clone()), self.reach(), Width::new(self.level));
        let by_day = self.target == Target::Day;
        let training = Training {
            history: &history,
            count: history.values().len(),
            reach: if by_day { history.slots() } else { reach },
            floor: run.floor,
            events: self.events.as_ref().filter(|_| !is_benchmark(name)),
            with_risk: by_day,
            in_book: false,
        };
        let mut follower = Follower::train(fit(&history)?, &training)?;
        if by_day {
            return self.follow_days(name, follower, fold, run);
        }
        let mut paths: Vec<Path> =
            self.ahead.iter().map(|&h| Path::new(name, h, follower.calibration.floor())).collect();

        let tested = run.series.slice(fold.tested.clone());
        for (target, observation) in (fold.tested.start * tested.slots()..).zip(Observation::all(&tested)) {
            if target % 256 == 0 {
                run.advance(0)?;
            }
            let raw =
                raw_forecasts(&follower.model, &run.dates[target..run.dates.len().min(target + reach)])?;
            for path in paths.iter_mut().filter(|path| path.ahead <= raw.len()) {
                let raw = raw[path.ahead - 1];
                path.push(raw, follower.calibration.slot(path.ahead, raw, width));
            }
            follower.take_after(raw[0], &observation)?;
        }
        Ok(paths)
    }
}

fn is_benchmark(name: &str) -> bool {
    name.parse::<ModelSpec>().is_ok_and(|spec| spec.check_for_slots().is_err())
}
