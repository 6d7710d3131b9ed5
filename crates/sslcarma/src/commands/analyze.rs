//! `sslcarma analyze`: from prices to the report.

use std::ops::ControlFlow;
use std::path::PathBuf;

use anyhow::{Context, Result};
use rv_data::By;
use rv_forecast::{ModelSpec, Refit, Train};
use sslcarma_report::{Analyses, Analysis, Analyzer};

use crate::forecast_args::{CarmaArgs, EventArgs, ForecastArgs};
use crate::price_args::PriceArgs;
use crate::{output, symbols};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Make a report for every symbol: of this column, of each file, or of each column of a wide table
    #[arg(long, value_name = "COLUMN|file")]
    by: Option<By>,
    /// The HTML file to write; with --by, the list of the reports beside it, or a folder for all of them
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
        output::spare_inputs(Some(&self.out), self.prices.all_inputs().iter().chain(&self.events.path))?;
        if let Some(by) = &self.by {
            return self.each_symbol(&analyzer.calendar(self.prices.calendar()?), by);
        }
        symbols::check_folder(&self.out, "--out")?;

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
        output::warnings(warnings(&analysis));
        output::note(format_args!("wrote {}", self.out.display()));
        output::result(self.json, &analysis)
    }

    fn each_symbol(&self, analyzer: &Analyzer, by: &By) -> Result<()> {
        let is_folder = self.out.is_dir() || self.out.extension().is_none();
        let (index, prefix) = match self.out.file_stem().filter(|_| !is_folder) {
            Some(stem) => (self.out.clone(), format!("{}-", stem.display())),
            None => (self.out.join("index.html"), String::new()),
        };
        if is_folder {
            std::fs::create_dir_all(&self.out)
                .with_context(|| format!("cannot make the folder {}", self.out.display()))?;
        }
        symbols::check_folder(&index, "--out")?;
        let measured = self.prices.read_symbols(Analyzer::prepare, by)?;
        let unread = measured.failures.clone();
        let analyses = Analyses::from(output::watched("Analysing", |_| analyzer.run_symbols(measured))?);
        for (symbol, (name, analysis)) in analyses.0.symbols.keys().zip(analyses.pages(&prefix)) {
            output::text(Some(&index.with_file_name(name)), &analysis.html())?;
            output::warnings(
                warnings(analysis).map(|warning| format!("{}: {warning}", symbol.escape_debug())),
            );
        }
        symbols::report(analyses.0.failures.iter().filter(|(symbol, _)| !unread.contains_key(*symbol)));
        output::text(Some(&index), &analyses.index(self.title.as_deref().unwrap_or("All symbols"), &prefix))?;
        output::note(format_args!("wrote {}, with a report for each symbol beside it", index.display()));
        output::result(self.json, &analyses)
    }

    fn analyzer(&self) -> Result<Analyzer> {
        let analyzer = Analyzer::new()
            .measure(self.prices.measure())
            .model(self.forecast.model.clone())
            .models(ModelSpec::parse_list(&self.models)?)
            .level(self.forecast.level)
            .holidays(self.forecast.holidays.iter().copied())
            .events(self.events.read(self.prices.zone())?)
            .train(self.train)
            .refit(self.refit);
        let analyzer = self.title.iter().fold(analyzer, Analyzer::title);
        let analyzer = self.forecast.ahead.into_iter().fold(analyzer, Analyzer::ahead);
        let analyzer = self.forecast.days_per_year.into_iter().fold(analyzer, Analyzer::days_per_year);
        let analyzer = self.carma.lengths.as_deref().into_iter().fold(analyzer, Analyzer::lengths);
        Ok(self.carma.order.into_iter().fold(analyzer, |analyzer, (p, q)| analyzer.order(p, q)))
    }
}

fn warnings(analysis: &Analysis) -> impl Iterator<Item = &String> {
    let forecast = analysis.forecast().map_or(&[][..], |forecast| &forecast.warnings);
    forecast.iter().chain(analysis.backtest().map_or(&[][..], |backtest| &backtest.scores.warnings))
}
