//! `sslcarma analyze`: from prices to the report.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use jiff::civil::Date;
use rv_forecast::{ModelSpec, Refit, Train};
use sslcarma_report::Analyzer;

use crate::carma_args::CarmaArgs;
use crate::event_args::EventArgs;
use crate::output;
use crate::price_args::PriceArgs;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The HTML file to write
    #[arg(long, value_name = "FILE", default_value = "report.html")]
    out: PathBuf,
    /// Print the report's tables as JSON, in place of the forecast and the verdict
    #[arg(long)]
    json: bool,
    /// The report's heading [default: the symbol, or the file's name]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// The model that forecasts
    #[arg(long, value_name = "NAME", default_value = "default")]
    model: ModelSpec,
    /// The number of slots to forecast [default: to the end of the next whole day]
    #[arg(long, value_name = "K")]
    ahead: Option<usize>,
    /// The share of outcomes that an interval should hold
    #[arg(long, value_name = "SHARE", default_value_t = 0.9)]
    level: f64,
    /// Coming dates on which the market is closed, as YYYY-MM-DD
    #[arg(long, value_name = "DATE,...", value_delimiter = ',', value_parser = crate::price_args::date)]
    holidays: Vec<Date>,
    /// Trading days in a year [default: 252 for a five-day week, 365 for seven]
    #[arg(long, value_name = "DAYS")]
    days_per_year: Option<f64>,
    /// The models of the backtest, besides --model
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_value = "all")]
    models: Vec<String>,
    /// The days before the backtest's first forecast, as a share or a number
    #[arg(long, value_name = "SHARE|DAYS", default_value = "0.5")]
    train: Train,
    /// How often the backtest fits again
    #[arg(long, value_name = "never|DAYS", default_value = "never")]
    refit: Refit,
    #[command(flatten)]
    carma: CarmaArgs,
    #[command(flatten)]
    events: EventArgs,
    #[command(flatten)]
    prices: PriceArgs,
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        // Bad flags are refused before the prices are read.
        let analyzer = self.analyzer()?;
        analyzer.check()?;
        output::spare_inputs(Some(&self.out), self.prices.files.iter().chain(&self.events.path))?;
        let folder = self.out.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        ensure!(
            folder.is_dir() && !self.out.is_dir(),
            "cannot write {}; give --out the name of a file in a folder that exists",
            self.out.display()
        );

        let (measured, calendar) = self.prices.read(true)?;
        let analyzer = analyzer.calendar(calendar);
        let bar = output::progress("Analysing", 100);
        let analysis = analyzer.run_with_progress(&measured.series, Some(&measured.summary), |progress| {
            bar.set_length(progress.total as u64);
            bar.set_position(progress.done as u64);
            ControlFlow::Continue(())
        });
        bar.finish_and_clear();
        let analysis = analysis?;

        output::text(Some(&self.out), &analysis.html())?;
        let forecast = analysis.forecast().map_or(&[][..], |forecast| &forecast.warnings);
        let backtest = analysis.backtest().map_or(&[][..], |backtest| &backtest.scores.warnings);
        forecast.iter().chain(backtest).for_each(|warning| output::note(format_args!("warning: {warning}")));
        output::note(format_args!("wrote {}", self.out.display()));
        if self.json { output::json(None, &analysis) } else { output::text(None, &analysis.to_string()) }
    }

    fn analyzer(&self) -> Result<Analyzer> {
        let analyzer = Analyzer::new()
            .measure(self.prices.measure())
            .model(self.model.clone())
            .models(ModelSpec::parse_list(&self.models)?)
            .level(self.level)
            .holidays(self.holidays.iter().copied())
            .events(self.events.read()?)
            .train(self.train)
            .refit(self.refit);
        let analyzer = self.title.iter().fold(analyzer, Analyzer::title);
        let analyzer = self.ahead.into_iter().fold(analyzer, Analyzer::ahead);
        let analyzer = self.days_per_year.into_iter().fold(analyzer, Analyzer::days_per_year);
        let analyzer = self.carma.lengths.as_deref().into_iter().fold(analyzer, Analyzer::lengths);
        Ok(self.carma.order.into_iter().fold(analyzer, |analyzer, (p, q)| analyzer.order(p, q)))
    }
}
