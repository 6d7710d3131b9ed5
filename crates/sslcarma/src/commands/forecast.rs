//! `sslcarma forecast`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use jiff::civil::Date;
use rv_data::{Events, ExchangeCalendar, RealizedSeries, SeriesReader};
use rv_forecast::{ForecastOptions, Forecaster, ModelSpec};

use crate::calendar_args::{CalendarArgs, within};
use crate::carma_args::CarmaArgs;
use crate::event_args::EventArgs;
use crate::table_args::SeriesFormatArgs;
use crate::{input, output};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A series file with the columns date,slot,rv, or date,rv; - is standard input
    #[arg(value_name = "RV", required_unless_present = "load")]
    file: Option<PathBuf>,
    /// The number of slots to forecast [default: up to the next close]
    #[arg(long, value_name = "K")]
    ahead: Option<usize>,
    /// default, adaptive, score, log-sslcarma, sslcarma, sslcarma-ml, carma, har-d, component or seasonal-mean
    #[arg(long, default_value = "default", value_name = "NAME")]
    model: ModelSpec,
    /// The share of outcomes that an interval should hold
    #[arg(long, default_value_t = 0.9)]
    level: f64,
    /// The last day closed early, so its empty slots are not still to come
    #[arg(long)]
    end_day: bool,
    /// Coming dates on which the market is closed
    #[arg(long, value_delimiter = ',', value_name = "DATE,...", value_parser = crate::price_args::date)]
    holidays: Vec<Date>,
    #[command(flatten)]
    calendar: CalendarArgs,
    #[command(flatten)]
    events: EventArgs,
    /// Trading days in a year [default: 252 for a five-day week, 365 for seven]
    #[arg(long, value_name = "DAYS")]
    days_per_year: Option<f64>,
    /// Start from a saved forecaster, and take in the new slots of RV without refitting
    #[arg(long, value_name = "FILE", conflicts_with_all = ["model", "order", "lengths"])]
    load: Option<PathBuf>,
    /// Save the forecaster; this may be the file that was loaded
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    #[command(flatten)]
    carma: CarmaArgs,
    /// Leave the file's returns and ranges unused
    #[arg(long)]
    ignore_returns: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    format: SeriesFormatArgs,
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        output::spare_inputs(self.save.as_deref(), self.file.iter().chain(&self.events.path))?;
        let (calendar, events) = (self.calendar.read()?, self.events.read()?);
        let mut forecaster = match &self.load {
            Some(path) => self.resume(path, calendar.as_ref(), events.as_ref())?,
            None => {
                let file = self.file.as_deref().context("give a series file, or --load")?;
                let model = self.model.clone().settings(self.carma.settings()?);
                let series = within(self.read(file, None)?, calendar.as_ref());
                output::watched("Fitting", |_| Forecaster::fit_with_events(&model, &series, events.as_ref()))
                    .with_context(|| file.display().to_string())?
            }
        };
        if self.end_day {
            forecaster.end_day()?;
        }
        let options = ForecastOptions::new().level(self.level).holidays(self.holidays).calendar(calendar);
        let options = self.ahead.into_iter().fold(options, ForecastOptions::ahead);
        let options = self.days_per_year.into_iter().fold(options, ForecastOptions::days_per_year);
        let forecast = forecaster.forecast(&options)?;
        if let Some(path) = &self.save {
            output::text(Some(path), &(forecaster.to_json() + "\n"))?;
        }

        if forecast.rest_of_day.date == forecast.origin.date {
            let origin = forecast.origin;
            output::note(format_args!(
                "note: the values stop at {origin}; if the market closed early that day, pass --end-day"
            ));
        }
        forecast.warnings.iter().for_each(|warning| output::note(format_args!("warning: {warning}")));
        if self.json { output::json(None, &forecast) } else { output::text(None, &forecast.to_string()) }
    }

    fn read(&self, file: &Path, slots: Option<usize>) -> Result<RealizedSeries> {
        let series = self
            .format
            .added_to(slots.into_iter().fold(SeriesReader::new(), SeriesReader::period))
            .read_realized(file)?;
        Ok(if self.ignore_returns { series.without_returns() } else { series })
    }

    fn resume(
        &self,
        path: &Path,
        calendar: Option<&ExchangeCalendar>,
        events: Option<&Events>,
    ) -> Result<Forecaster> {
        let mut forecaster = input::forecaster(path)?;
        events.into_iter().try_for_each(|events| forecaster.set_events(events))?;
        if let Some(file) = &self.file {
            let before = forecaster.origin();
            // The rows of a day that is under way need not reach its last slot.
            let series = within(self.read(file, Some(forecaster.slots()))?, calendar);
            let count = forecaster.update(&series).with_context(|| file.display().to_string())?;
            output::note(format_args!("note: new slots after {before}: {count}"));
            if series.dates().iter().all(|&date| date < before.date) {
                output::note(format_args!("warning: {} ends before the saved origin", file.display()));
            }
        }
        Ok(forecaster)
    }
}
