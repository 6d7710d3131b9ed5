//! `sslcarma backtest`.

use std::io::Write;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};

use anyhow::{Context, Result, anyhow, bail, ensure};
use rayon::prelude::*;
use rv_data::{By, ListedForecast, RealizedSeries};
use rv_forecast::{
    Backtest, BacktestResult, Loss, ModelSpec, Panel, Paths, Refit, Scoreboard, Target, Train, Window,
};
use timed_table::SeriesReader;

use crate::forecast_args::{CarmaArgs, EventArgs, LossArgs, RealizedArgs};
use crate::output;
use crate::symbols::{self, as_text};

/// The progress bar's steps for one file.
const STEPS: u64 = 100;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Series files with the columns date,slot,rv, or date,rv; - is standard input
    #[arg(required = true, value_name = "RV")]
    files: Vec<PathBuf>,
    /// Test every symbol: of this column, or of each file or folder
    #[arg(long, value_name = "COLUMN|file", conflicts_with = "outside")]
    by: Option<By>,
    /// default, adaptive, score, log-sslcarma, sslcarma, carma, har-d, component, seasonal-mean, all of those, or sslcarma-ml;
    /// for days also har, harq, gjr-garch and riskmetrics, which all then includes
    #[arg(long, value_delimiter = ',', default_value = "all", value_name = "NAMES")]
    models: Vec<String>,
    /// Forecast each slot, or each whole day with its value at risk
    #[arg(long, default_value = "slot", value_name = "slot|day")]
    target: Target,
    /// Score these forecasts too, as CSV date,slot,model,forecast, or for days date,model,forecast,var95,var99
    #[arg(long, value_name = "FILE")]
    outside: Option<PathBuf>,
    /// The days before the first forecast: a share, or a number of days
    #[arg(long, default_value = "0.5", value_name = "SHARE|DAYS")]
    train: Train,
    /// The days between fits
    #[arg(long, default_value = "never", value_name = "never|DAYS")]
    refit: Refit,
    /// The days that each fit sees; rolling keeps the length of the training
    #[arg(long, default_value = "expanding", value_name = "expanding|rolling|DAYS")]
    window: Window,
    /// The horizons to score, in slots; for whole days, the numbers of days whose totals are scored
    #[arg(long, value_delimiter = ',', default_value = "1", value_name = "K,...")]
    ahead: Vec<usize>,
    #[command(flatten)]
    losses: LossArgs,
    /// The loss that ranks the models and enters the tests
    #[arg(long, default_value = "qlike", value_name = "qlike|mse|mae")]
    loss: Loss,
    /// The model that the others are measured against [default: har or har-d, or else the first]
    #[arg(long, value_name = "NAME")]
    benchmark: Option<String>,
    /// The level of the intervals whose coverage is measured
    #[arg(long, default_value_t = 0.9)]
    level: f64,
    /// The confidence of the model confidence set
    #[arg(long, default_value_t = 0.9)]
    confidence: f64,
    /// The seed of the confidence set's bootstrap
    #[arg(long, default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    carma: CarmaArgs,
    #[command(flatten)]
    events: EventArgs,
    /// Write every forecast as CSV: date,slot,model,forecast,actual, then ahead and series where they vary;
    /// for days date,model,forecast,actual,return,var95,var99
    #[arg(long, value_name = "FILE")]
    forecasts: Option<PathBuf>,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    series: RealizedArgs,
}

/// A file's scores, with its forecasts if they are to be written.
type Outcome = Result<(Scoreboard, Option<Paths>)>;

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        let calendar = self.series.calendar.read()?;
        let backtest = self.backtest()?.calendar(calendar.clone());
        output::spare_inputs(
            self.forecasts.as_deref(),
            symbols::files(&self.files).iter().chain(&self.outside).chain(&self.events.path),
        )?;
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from)).build()?;
        let read = |by| self.series.read_symbols(&self.files, by, SeriesReader::new(), calendar.as_ref());
        let all = pool.install(|| self.by.as_ref().map(read).transpose())?;
        let count = all.as_ref().map_or(self.files.len(), |all| all.symbols.len());
        let bar = output::progress("backtest", STEPS * count as u64);
        let score = |series: &RealizedSeries| -> Outcome {
            let shown = AtomicU64::new(0);
            let result = backtest.run_with_progress(series, |progress| {
                let steps = STEPS * progress.done as u64 / progress.total as u64;
                bar.inc(steps - shown.swap(steps, Ordering::Relaxed));
                ControlFlow::Continue(())
            });
            let BacktestResult { scores, paths, .. } = result?;
            Ok((scores, self.forecasts.is_some().then_some(paths)))
        };
        let of_file = |file: &PathBuf| {
            let series = self.series.read(file, SeriesReader::new(), calendar.as_ref())?;
            score(&series).with_context(|| file.display().to_string())
        };
        let (names, mut outcomes): (Vec<String>, Vec<Outcome>) = pool.install(|| match &all {
            Some(all) => {
                let unread =
                    all.failures.par_iter().map(|(symbol, why)| (symbol.clone(), Err(anyhow!("{why}"))));
                all.symbols
                    .par_iter()
                    .map(|(symbol, series)| (symbol.clone(), score(series)))
                    .chain(unread)
                    .unzip()
            }
            None => (names(&self.files), self.files.par_iter().map(of_file).collect()),
        });
        bar.finish_and_clear();
        if outcomes.iter().all(Result::is_err) && (outcomes.len() == 1 || self.by.is_some()) {
            let cause = outcomes.remove(0).map(drop);
            return if self.by.is_some() {
                cause.context(format!("no symbol can be scored; {}", names[0]))
            } else {
                cause
            };
        }

        let scores = outcomes.iter().map(|outcome| outcome.as_ref().map(|(scores, _)| scores.clone()));
        let panel = Panel::new(names.iter().cloned().zip(scores));
        let mut problems = Vec::new();
        for entry in &panel.series {
            match &self.by {
                Some(_) => {
                    output::warnings(entry.error.iter().map(|why| format!("{} failed: {why}", entry.name)))
                }
                None => problems.extend(entry.error.clone()),
            }
            let Some(scores) = &entry.scores else { continue };
            output::warnings(scores.warnings.iter().map(|warning| format!("{}: {warning}", entry.name)));
            for failure in &scores.failures {
                // A short series may not suit every model, and that fails the run only if the model was named.
                if self.by.is_none() && self.models.iter().any(|name| name.trim() == failure.model) {
                    problems.push(format!("{}: {failure}", entry.name));
                } else {
                    output::note(format_args!("warning: {}: {failure}", entry.name));
                }
            }
        }
        // The file comes first, since a reader of the table may close the pipe.
        let path = self.forecasts.as_deref().filter(|_| outcomes.iter().any(Result::is_ok));
        let written =
            path.map(|path| output::write(Some(path), |out| self.write_forecasts(out, &names, &outcomes)));
        match &outcomes[..] {
            [Ok((scores, _))] if self.by.is_none() => output::result(self.json, scores)?,
            _ => output::result(self.json, &panel)?,
        }
        written.transpose()?;
        if !problems.is_empty() {
            bail!("not everything could be scored:\n  {}", problems.join("\n  "));
        }
        Ok(())
    }

    fn backtest(&self) -> Result<Backtest> {
        let settings = self.carma.settings()?;
        let models = ModelSpec::parse_list(&self.models)?;
        ensure!(
            self.outside.is_none() || self.files.len() == 1,
            "--outside holds the forecasts of one series; give one file"
        );
        let backtest = Backtest::new()
            .target(self.target)
            .events(self.events.read(self.series.calendar.zone())?)
            .outside(self.outside.as_ref().map(ListedForecast::read).transpose()?.unwrap_or_default())
            .models(models.into_iter().map(|model| model.settings(settings.clone())))
            .train(self.train)
            .refit(self.refit)
            .window(self.window)
            .ahead(self.ahead.iter().copied())
            .loss(self.loss)
            .level(self.level)
            .confidence(self.confidence)
            .short(self.losses.short)
            .seed(self.seed);
        let backtest = self.losses.levels.clone().into_iter().fold(backtest, Backtest::levels);
        let backtest = self.benchmark.iter().fold(backtest, Backtest::benchmark);
        backtest.check()?;
        Ok(backtest)
    }

    fn write_forecasts(&self, out: &mut dyn Write, names: &[String], outcomes: &[Outcome]) -> Result<()> {
        let (by_day, has_horizons) = (self.target == Target::Day, self.ahead.iter().any(|&ahead| ahead != 1));
        let (by_symbol, by_file) = (self.by.is_some(), self.by.is_none() && names.len() > 1);
        let shown =
            [by_symbol, true, !by_day, true, true, true, by_day, by_day, by_day, has_horizons, by_file];
        let mut out = csv::Writer::from_writer(out);
        let mut write = |cells: Vec<String>| {
            out.write_record(cells.into_iter().zip(shown).filter_map(|(cell, shown)| shown.then_some(cell)))
        };
        write(
            "symbol,date,slot,model,forecast,actual,return,var95,var99,ahead,series"
                .split(',')
                .map(Into::into)
                .collect(),
        )?;
        for (name, outcome) in names.iter().zip(outcomes) {
            let Ok((_, Some(paths))) = outcome else { continue };
            for path in &paths.models {
                let mut returns = paths.span_returns(path);
                for (index, (date, slot, actual)) in paths.targets(path).enumerate() {
                    let log_return = returns.next().flatten();
                    let [at_95, at_99] =
                        path.value_at_risk.get(index).map_or([None; 2], |losses| losses.both().map(Some));
                    let mut cells =
                        vec![as_text(name), date.to_string(), slot.to_string(), as_text(&path.model)];
                    cells.extend(
                        [Some(path.forecast[index]), actual, log_return, at_95, at_99].map(output::cell),
                    );
                    cells.extend([path.ahead.to_string(), as_text(name)]);
                    write(cells)?;
                }
            }
        }
        Ok(out.flush()?)
    }
}

/// The files' names without their folders, unless that would make two alike.
fn names(files: &[PathBuf]) -> Vec<String> {
    let short = |file: &PathBuf| file.file_name().unwrap_or(file.as_os_str()).display().to_string();
    let distinct = files.iter().map(short).collect::<std::collections::HashSet<_>>().len() == files.len();
    files.iter().map(|file| if distinct { short(file) } else { file.display().to_string() }).collect()
}
