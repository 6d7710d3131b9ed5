//! `sslcarma forecast`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use rv_data::{By, BySymbol, Events, ExchangeCalendar};
use rv_forecast::{Book, ForecastOptions, Forecaster, Update};
use timed_table::SeriesReader;

use crate::forecast_args::{CarmaArgs, EventArgs, ForecastArgs, RealizedArgs, SpanArgs, tell};
use crate::{output, symbols};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A series file with the columns date,slot,rv, or date,rv; - is standard input
    #[arg(value_name = "RV", required_unless_present = "load")]
    files: Vec<PathBuf>,
    /// Forecast every symbol: of this column, or of each file or folder
    #[arg(long, value_name = "COLUMN|file")]
    by: Option<By>,
    #[command(flatten)]
    forecast: ForecastArgs,
    #[command(flatten)]
    spans: SpanArgs,
    /// The last day closed early, so its empty slots are not still to come
    #[arg(long)]
    end_day: bool,
    #[command(flatten)]
    events: EventArgs,
    /// Start from a saved forecaster or book, and take in RV's new slots and its revisions of the last 10 days
    #[arg(long, value_name = "FILE", conflicts_with_all = ["model", "order", "lengths"])]
    load: Option<PathBuf>,
    /// Save the forecaster, or with --by the book; this may be the file that was loaded
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    #[command(flatten)]
    carma: CarmaArgs,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    series: RealizedArgs,
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        output::spare_inputs(
            self.save.as_deref(),
            symbols::files(&self.files).iter().chain(&self.events.path),
        )?;
        let (calendar, events) =
            (self.series.calendar.read()?, self.events.read(self.series.calendar.zone())?);
        let ForecastArgs { ahead, level, ref holidays, days_per_year, .. } = self.forecast;
        let options =
            ForecastOptions::new().level(level).holidays(holidays.clone()).calendar(calendar.clone());
        let options = ahead.into_iter().fold(self.spans.added_to(options), ForecastOptions::ahead);
        let options = days_per_year.into_iter().fold(options, ForecastOptions::days_per_year);
        options.check()?;
        let saved =
            self.load.as_deref().map(|path| symbols::saved(path).map(|text| (path, text))).transpose()?;
        if self.by.is_some() || saved.as_ref().is_some_and(|(_, text)| Book::is_saved_in(text)) {
            return self.each_symbol(saved, &options, calendar.as_ref(), events.as_ref());
        }
        ensure!(self.files.len() <= 1, "give one series file, or pass --by file to forecast each");
        let (mut forecaster, update) = match &saved {
            Some((path, text)) => self.resume(path, text, calendar.as_ref(), events.as_ref())?,
            None => {
                let file = self.files.first().context("give a series file, or --load")?;
                let model = self.forecast.model.clone().settings(self.carma.settings()?);
                let series = self.series.read(file, SeriesReader::new(), calendar.as_ref())?;
                let fit = output::watched("Fitting", |_| {
                    Forecaster::fit_with_events(&model, &series, events.as_ref())
                });
                (fit.with_context(|| file.display().to_string())?, Update::default())
            }
        };
        if self.end_day {
            forecaster.end_day()?;
        }
        let forecast = forecaster.forecast(&options)?;
        if let Some(path) = &self.save {
            output::text(Some(path), &(forecaster.to_json() + "\n"))?;
        }

        tell(update.warnings.iter().filter(|entry| !forecast.warning_codes.contains(&entry.code)));
        if forecast.rest_of_day.date == forecast.origin.date {
            let origin = forecast.origin;
            output::note(format_args!(
                "note: the values stop at {origin}; if the market closed early that day, pass --end-day"
            ));
        }
        output::warnings(&forecast.warnings);
        output::result(self.json, &forecast)
    }

    fn each_symbol(
        &self,
        saved: Option<(&Path, String)>,
        options: &ForecastOptions,
        calendar: Option<&ExchangeCalendar>,
        events: Option<&Events>,
    ) -> Result<()> {
        let model = self.forecast.model.clone().settings(self.carma.settings()?);
        let read = |reader| match &self.files[..] {
            [] => Ok(BySymbol::default()),
            files => self.series.read_symbols(files, &self.by.clone().unwrap_or_default(), reader, calendar),
        };
        let mut book = match saved {
            Some((path, text)) => symbols::resumed(path, &text, events, |book| {
                // The rows of a day that is under way need not reach its last slot.
                read(book.slots().into_iter().fold(SeriesReader::new(), SeriesReader::period))
            })?,
            None => {
                let series = read(SeriesReader::new())?;
                output::watched("Fitting", |_| Book::fit(&model, &series, events))
            }
        };
        if self.end_day {
            book.end_day()?;
        }
        let forecasts = book.forecast(options)?;
        self.save.iter().try_for_each(|path| output::text(Some(path), &(book.to_json() + "\n")))?;
        for (symbol, forecast) in &forecasts.0.symbols {
            output::warnings(
                forecast.warnings.iter().map(|warning| format!("{}: {warning}", symbol.escape_debug())),
            );
        }
        let unfinished =
            forecasts.0.symbols.values().filter(|one| one.rest_of_day.date == one.origin.date).count();
        if unfinished > 0 {
            output::note(format_args!(
                "note: {unfinished} of the symbols stop before a close; if their day is over, pass --end-day"
            ));
        }
        symbols::report(&forecasts.0.failures);
        output::result(self.json, &forecasts)
    }

    fn resume(
        &self,
        path: &Path,
        text: &str,
        calendar: Option<&ExchangeCalendar>,
        events: Option<&Events>,
    ) -> Result<(Forecaster, Update)> {
        let mut forecaster =
            Forecaster::from_json(text).with_context(|| format!("cannot load {}", path.display()))?;
        events.into_iter().try_for_each(|events| forecaster.set_events(events))?;
        let Some(file) = self.files.first() else { return Ok((forecaster, Update::default())) };
        // The rows of a day that is under way need not reach its last slot.
        let series = self.series.read(file, SeriesReader::new().period(forecaster.slots()), calendar)?;
        let update = forecaster.take_in(&series).with_context(|| file.display().to_string())?;
        Ok((forecaster, update))
    }
}
