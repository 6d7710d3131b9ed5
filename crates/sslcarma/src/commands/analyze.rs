//! `sslcarma analyze`: from prices to the report.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use rv_forecast::{ModelSpec, Refit, Train};
use sslcarma_report::Analyzer;

use crate::forecast_args::{CarmaArgs, EventArgs, ForecastArgs};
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
    #[command(flatten)]
    forecast: ForecastArgs,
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
        output::spare_inputs(Some(&self.out), self.prices.inputs().chain(&self.events.path))?;
        let folder = self.out.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        ensure!(
            folder.is_dir() && !self.out.is_dir(),
            "cannot write {}; give --out the name of a file in a folder that exists",
            self.out.display()
        );

        let (measured, calendar) = self.prices.read_with(Analyzer::prepare)?;
        let analyzer = analyzer.calendar(calendar).jumps(measured.jumps);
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
        output::warnings(forecast.iter().chain(backtest));
        output::note(format_args!("wrote {}", self.out.display()));
        output::result(self.json, &analysis)
    }

    fn analyzer(&self) -> Result<Analyzer> {
        let analyzer = Analyzer::new()
            .measure(self.prices.measure())
            .model(self.forecast.model.clone())
            .models(ModelSpec::parse_list(&self.models)?)
            .level(self.forecast.level)
            .holidays(self.forecast.holidays.iter().copied())
            .events(self.events.read()?)
            .train(self.train)
            .refit(self.refit);
        let analyzer = self.title.iter().fold(analyzer, Analyzer::title);
        let analyzer = self.forecast.ahead.into_iter().fold(analyzer, Analyzer::ahead);
        let analyzer = self.forecast.days_per_year.into_iter().fold(analyzer, Analyzer::days_per_year);
        let analyzer = self.carma.lengths.as_deref().into_iter().fold(analyzer, Analyzer::lengths);
        Ok(self.carma.order.into_iter().fold(analyzer, |analyzer, (p, q)| analyzer.order(p, q)))
    }
}
