//! `sslcarma forecast`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use rv_data::{Events, ExchangeCalendar};
use rv_forecast::{ForecastOptions, Forecaster, Update};
use timed_table::SeriesReader;

use crate::forecast_args::{CarmaArgs, EventArgs, ForecastArgs, RealizedArgs, tell};
use crate::{input, output};

/// A saved forecaster takes about 2 kB for each slot of a day.
const MAX_FORECASTER_BYTES: u64 = 256 << 20;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A series file with the columns date,slot,rv, or date,rv; - is standard input
    #[arg(value_name = "RV", required_unless_present = "load")]
    file: Option<PathBuf>,
    #[command(flatten)]
    forecast: ForecastArgs,
    /// The last day closed early, so its empty slots are not still to come
    #[arg(long)]
    end_day: bool,
    #[command(flatten)]
    events: EventArgs,
    /// Start from a saved forecaster, and take in RV's new slots and its revisions of the last 10 days
    #[arg(long, value_name = "FILE", conflicts_with_all = ["model", "order", "lengths"])]
    load: Option<PathBuf>,
    /// Save the forecaster; this may be the file that was loaded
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
        output::spare_inputs(self.save.as_deref(), self.file.iter().chain(&self.events.path))?;
        let (calendar, events) = (self.series.calendar.read()?, self.events.read()?);
        let (mut forecaster, update) = match &self.load {
            Some(path) => self.resume(path, calendar.as_ref(), events.as_ref())?,
            None => {
                let file = self.file.as_deref().context("give a series file, or --load")?;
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
        let ForecastArgs { ahead, level, holidays, days_per_year, .. } = self.forecast;
        let options = ForecastOptions::new().level(level).holidays(holidays).calendar(calendar);
        let options = ahead.into_iter().fold(options, ForecastOptions::ahead);
        let options = days_per_year.into_iter().fold(options, ForecastOptions::days_per_year);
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

    fn resume(
        &self,
        path: &Path,
        calendar: Option<&ExchangeCalendar>,
        events: Option<&Events>,
    ) -> Result<(Forecaster, Update)> {
        let loaded =
            input::read(path, MAX_FORECASTER_BYTES).and_then(|text| Ok(Forecaster::from_json(&text)?));
        let mut forecaster = loaded.with_context(|| format!("cannot load {}", path.display()))?;
        events.into_iter().try_for_each(|events| forecaster.set_events(events))?;
        let Some(file) = &self.file else { return Ok((forecaster, Update::default())) };
        // The rows of a day that is under way need not reach its last slot.
        let series = self.series.read(file, SeriesReader::new().period(forecaster.slots()), calendar)?;
        let update = forecaster.take_in(&series).with_context(|| file.display().to_string())?;
        Ok((forecaster, update))
    }
}
