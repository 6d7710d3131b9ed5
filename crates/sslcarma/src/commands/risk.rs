//! `sslcarma risk`.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use jiff::civil::Date;
use rv_data::{By, BySymbol, Events, RealizedSeries};
use rv_forecast::{
    BacktestResult, Book, BookBacktest, Covariance, ForecastOptions, ModelSpec, RiskOptions, Train,
};
use sslcarma_report::BookPage;

use crate::forecast_args::{EventArgs, SpanArgs};
use crate::price_args::{PriceArgs, date};
use crate::{output, symbols};

#[derive(clap::Args)]
#[command(mut_arg("files", |files| files
    .required(false)
    .required_unless_present("load")
    .help("A long table of prices, a wide table of closes, or a folder or list of files; - is standard input")))]
#[command(mut_arg("symbol", |symbol| symbol.hide(true)))]
pub(crate) struct Args {
    /// The column of symbols, or `file` for one symbol to a file [default: worked out]
    #[arg(long, value_name = "COLUMN|file")]
    by: Option<By>,
    /// The positions, as CSV symbol,weight with negative weights for shorts [default: equal]
    #[arg(long, value_name = "FILE")]
    weights: Option<PathBuf>,
    /// The amount of money that a weight of 1 stands for
    #[arg(long, value_name = "AMOUNT", allow_negative_numbers = true)]
    value: Option<f64>,
    #[command(flatten)]
    spans: SpanArgs,
    /// The model of each symbol's variance, as for `forecast`
    #[arg(long, default_value = "default", value_name = "NAME")]
    model: ModelSpec,
    /// The share of outcomes that an interval of the volatility should hold
    #[arg(long, value_name = "SHARE", default_value_t = 0.9)]
    level: f64,
    /// Coming dates on which the market is closed, as YYYY-MM-DD
    #[arg(long, value_name = "DATE,...", value_delimiter = ',', value_parser = date)]
    holidays: Vec<Date>,
    /// Trading days in a year [default: 252 for a five-day week, 365 for seven]
    #[arg(long, value_name = "DAYS")]
    days_per_year: Option<f64>,
    /// The last day closed early, so its empty slots are not still to come
    #[arg(long)]
    end_day: bool,
    #[command(flatten)]
    events: EventArgs,
    /// Add a backtest that is trained on this share or number of days [default: 0.5, if an output needs one]
    #[arg(long, value_name = "SHARE|DAYS")]
    train: Option<Train>,
    /// Write the backtest as CSV date,forecast,return,var95,var99, and days if a span is longer than one
    #[arg(long, value_name = "FILE")]
    forecasts: Option<PathBuf>,
    /// Write each test day's forecast matrix as CSV date,first,second,covariance
    #[arg(long, value_name = "FILE")]
    covariances: Option<PathBuf>,
    /// Write the next day's forecast matrix in that form
    #[arg(long, value_name = "FILE")]
    matrix: Option<PathBuf>,
    /// Write each past day's realized matrix in that form
    #[arg(long, value_name = "FILE")]
    realized: Option<PathBuf>,
    /// Write an HTML page, with a backtest
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// The page's heading [default: the name of the weights' file, or of the prices']
    #[arg(long, value_name = "TEXT", requires = "out")]
    title: Option<String>,
    /// Start from a saved book, and take in the new prices without refitting
    #[arg(long, value_name = "FILE", conflicts_with = "model")]
    load: Option<PathBuf>,
    /// Save the book; this may be the file that was loaded
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    prices: PriceArgs,
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from)).build()?;
        pool.install(|| self.report())
    }

    fn report(&self) -> Result<()> {
        let (options, events) = (self.options()?, self.events.read(self.prices.zone())?);
        let backtest = BookBacktest::new(options.clone()).model(self.model.clone()).events(events.clone());
        let backtest = self.train.into_iter().fold(backtest, BookBacktest::train);
        backtest.check()?;
        self.check_outputs()?;

        let (mut series, mut warnings) = (BySymbol::default(), Vec::new());
        if !self.prices.files.is_empty() {
            let measured = self
                .prices
                .read_symbols(|options| options.returns(true), &self.by.clone().unwrap_or_default())?;
            warnings = measured.warnings();
            series = measured.on_one_clock()?;
        }
        let book = self.book(&series, events.as_ref())?;
        let mut risk = output::watched("Correlating", |_| book.risk(&options))?;

        let needs_backtest = self.train.is_some() || self.forecasts.is_some() || self.covariances.is_some();
        let backtest = backtest.model(book.model().clone());
        let tested = (needs_backtest || self.out.is_some()).then(|| self.backtest(&backtest, &series));
        // A page can do without its backtest, and says why it has none.
        let tested = match tested {
            Some(Err(error)) if needs_backtest => return Err(error),
            tested => tested.map(|outcome| outcome.map_err(|error| format!("{error:#}"))),
        };
        if let Some(Ok(result)) = &tested {
            self.forecasts.iter().try_for_each(|path| write_forecasts(path, result))?;
            output::warnings(&result.scores.warnings);
            risk.backtest = Some(result.scores.clone());
        }
        if let Some(path) = &self.matrix {
            write_matrices(path, |visit| {
                visit(risk.covariance.clone());
                Ok(())
            })?;
        }
        self.realized
            .iter()
            .try_for_each(|path| write_matrices(path, |visit| book.realized_covariances(visit)))?;
        if let Some((path, tested)) = self.out.as_deref().zip(tested.as_ref()) {
            let named = self
                .weights
                .iter()
                .chain(&self.prices.files)
                .chain(&self.load)
                .find_map(|path| path.file_name());
            let title =
                self.title.clone().or(named.map(|name| name.display().to_string())).unwrap_or_default();
            let page = BookPage::new(&risk).title(&title).backtest(tested.as_ref().map_err(|why| &**why));
            output::text(Some(path), &page.warnings(&warnings).html())?;
            output::warnings(tested.as_ref().err().map(|why| format!("the page has no backtest: {why}")));
            output::note(format_args!("wrote {}", path.display()));
        }
        self.save.iter().try_for_each(|path| output::text(Some(path), &(book.to_json() + "\n")))?;
        output::warnings(&risk.warnings);
        output::result(self.json, &risk)
    }

    fn options(&self) -> Result<RiskOptions> {
        let forecast = ForecastOptions::new().level(self.level).holidays(self.holidays.iter().copied());
        let forecast = self.days_per_year.into_iter().fold(forecast, ForecastOptions::days_per_year);
        let options =
            RiskOptions::new().forecast(self.spans.added_to(forecast.calendar(self.prices.calendar()?)));
        let weights = self.weights.as_ref().map(rv_data::read_weights).transpose()?;
        Ok(self
            .value
            .into_iter()
            .fold(weights.into_iter().fold(options, RiskOptions::weights), RiskOptions::value))
    }

    fn check_outputs(&self) -> Result<()> {
        let inputs = self.prices.all_inputs();
        let inputs = || inputs.iter().chain(&self.weights).chain(&self.events.path);
        let outputs = [&self.forecasts, &self.covariances, &self.matrix, &self.realized, &self.out];
        outputs
            .iter()
            .try_for_each(|path| output::spare_inputs(path.as_deref(), inputs().chain(&self.load)))?;
        output::spare_inputs(self.save.as_deref(), inputs())?;
        let paths: Vec<&PathBuf> = outputs.into_iter().chain([&self.save]).flatten().collect();
        for (at, path) in paths.iter().enumerate() {
            symbols::check_folder(path, "each output")?;
            anyhow::ensure!(
                !paths[..at].contains(path),
                "two outputs would be written to {}; name them apart",
                path.display()
            );
        }
        Ok(())
    }

    fn book(&self, series: &BySymbol<RealizedSeries>, events: Option<&Events>) -> Result<Book> {
        let mut book = match &self.load {
            Some(path) => symbols::resumed(path, &symbols::saved(path)?, events, |_| Ok(series.clone()))?,
            // A saved book may be asked for slots too.
            None if self.save.is_some() => {
                output::watched("Fitting", |_| Book::fit(&self.model, series, events))
            }
            None => output::watched("Fitting", |_| Book::fit_for_days(&self.model, series, events)),
        };
        if self.end_day {
            book.end_day()?;
        }
        Ok(book)
    }

    fn backtest(&self, backtest: &BookBacktest, series: &BySymbol<RealizedSeries>) -> Result<BacktestResult> {
        anyhow::ensure!(
            !series.symbols.is_empty(),
            "a backtest needs the history of the prices; give their files"
        );
        output::watched("Backtesting", |_| match &self.covariances {
            Some(path) => write_matrices(path, |visit| backtest.run(series, Some(visit))),
            None => Ok(backtest.run(series, None)?),
        })
    }
}

/// Writes the matrices that `work` gives to its visitor, and returns its result.
fn write_matrices<T>(
    path: &Path,
    work: impl FnOnce(&mut dyn FnMut(Covariance)) -> rv_forecast::Result<T>,
) -> Result<T> {
    let mut outcome = None;
    let written = output::write(Some(path), |out| {
        let mut state = writeln!(out, "date,first,second,covariance");
        let mut visit = |matrix: Covariance| {
            if state.is_ok() {
                state = write_matrix(out, &matrix);
            }
        };
        // An error here leaves the file as it was.
        anyhow::ensure!(outcome.insert(work(&mut visit)).is_ok());
        Ok(state?)
    });
    let result = outcome.transpose()?;
    written.and(result.context("nothing was written"))
}

fn write_matrix(out: &mut dyn Write, matrix: &Covariance) -> std::io::Result<()> {
    let (date, names) =
        (matrix.date.to_string(), Vec::from_iter(matrix.symbols.iter().map(|name| symbols::cell(name))));
    let pairs = names.iter().flat_map(|first| names.iter().map(move |second| (first, second)));
    pairs
        .zip(&matrix.values)
        .try_for_each(|((first, second), value)| writeln!(out, "{date},{first},{second},{value:e}"))
}

fn write_forecasts(path: &Path, BacktestResult { paths, .. }: &BacktestResult) -> Result<()> {
    let own = || paths.models.iter().filter(|path| path.model == paths.models[0].model);
    let has_spans = own().any(|path| path.ahead > 1);
    output::write(Some(path), |out| {
        writeln!(out, "date,forecast,return,var95,var99{}", if has_spans { ",days" } else { "" })?;
        for path in own() {
            let days = if has_spans { format!(",{}", path.ahead) } else { String::new() };
            for (index, (date, log_return)) in paths.dates.iter().zip(paths.span_returns(path)).enumerate() {
                let [at_95, at_99] = path.value_at_risk[index].both().map(Some);
                let cells = [Some(path.forecast[index]), log_return, at_95, at_99].map(output::cell);
                writeln!(out, "{date},{}{days}", cells.join(","))?;
            }
        }
        Ok(())
    })
}
