//! The flags that the forecasting commands share.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use jiff::civil::Date;
use rv_data::{By, BySymbol, Events, ExchangeCalendar, RealizedSeries};
use rv_forecast::{CarmaSettings, ForecastOptions, ModelSpec};
use timed_table::SeriesReader;

use crate::output;
use crate::price_args::{CalendarArgs, date};
use crate::table_args::SeriesFormatArgs;

/// What to forecast, and with which model.
#[derive(clap::Args)]
pub(crate) struct ForecastArgs {
    /// default, adaptive, score, log-sslcarma, sslcarma, sslcarma-ml, carma, har-d, component or seasonal-mean
    #[arg(long, default_value = "default", value_name = "NAME")]
    pub(crate) model: ModelSpec,
    /// The number of slots to forecast [default: up to the next close; in a report, to the end of the next whole day]
    #[arg(long, value_name = "K")]
    pub(crate) ahead: Option<usize>,
    /// The share of outcomes that an interval should hold
    #[arg(long, value_name = "SHARE", default_value_t = 0.9)]
    pub(crate) level: f64,
    /// Coming dates on which the market is closed, as YYYY-MM-DD
    #[arg(long, value_name = "DATE,...", value_delimiter = ',', value_parser = date)]
    pub(crate) holidays: Vec<Date>,
    /// Trading days in a year [default: 252 for a five-day week, 365 for seven]
    #[arg(long, value_name = "DAYS")]
    pub(crate) days_per_year: Option<f64>,
}

/// The totals over several days, and their losses.
#[derive(clap::Args)]
pub(crate) struct SpanArgs {
    /// Give the totals over these numbers of trading days, such as 1,5,22
    #[arg(long, value_name = "DAYS,...", value_delimiter = ',')]
    days: Vec<usize>,
    #[command(flatten)]
    losses: LossArgs,
}

#[derive(clap::Args)]
pub(crate) struct LossArgs {
    /// The levels of the value at risk and the expected shortfall [default: 0.95,0.99]
    #[arg(long, value_name = "SHARE,...", value_delimiter = ',')]
    pub(crate) levels: Option<Vec<f64>>,
    /// Give the losses of a short position
    #[arg(long)]
    pub(crate) short: bool,
}

impl SpanArgs {
    pub(crate) fn added_to(&self, options: ForecastOptions) -> ForecastOptions {
        let options = options.days(self.days.iter().copied()).short(self.losses.short);
        self.losses.levels.clone().into_iter().fold(options, ForecastOptions::levels)
    }
}

#[derive(clap::Args)]
pub(crate) struct CarmaArgs {
    /// The lengths of the SSLCARMA's pieces, in slots that add up to a day [default: as 10,2,1]
    #[arg(long, value_delimiter = ',', value_name = "L,...")]
    pub(crate) lengths: Option<Vec<f64>>,
    /// The order of the CARMA models [default: 2,1, and 3,2 on logs]
    #[arg(long, value_name = "P,Q", value_parser = parse_order)]
    pub(crate) order: Option<(usize, usize)>,
}

impl CarmaArgs {
    pub(crate) fn settings(&self) -> rv_forecast::Result<CarmaSettings> {
        let settings = self.order.map_or_else(CarmaSettings::new, |(p, q)| CarmaSettings::new().order(p, q));
        let settings = self.lengths.as_deref().into_iter().fold(settings, CarmaSettings::lengths);
        settings.check(None).map(|()| settings)
    }
}

fn parse_order(text: &str) -> Result<(usize, usize)> {
    let pair = text.split_once(',').and_then(|(p, q)| p.trim().parse().ok().zip(q.trim().parse().ok()));
    pair.context("give two whole numbers, such as 2,1")
}

#[derive(clap::Args)]
pub(crate) struct EventArgs {
    /// Past and coming events, as CSV date,time,name on the market's clock
    #[arg(long = "events", value_name = "FILE")]
    pub(crate) path: Option<PathBuf>,
}

impl EventArgs {
    /// Stamps with an offset are put on the clock of the market's `zone`.
    pub(crate) fn read(&self, zone: Option<rv_data::Zone>) -> rv_data::Result<Option<Events>> {
        self.path.as_ref().map(|path| Events::read_in(path, zone.as_ref())).transpose()
    }
}

/// How a file of realized variances is read.
#[derive(clap::Args)]
pub(crate) struct RealizedArgs {
    #[command(flatten)]
    pub(crate) calendar: CalendarArgs,
    /// Leave the file's returns and ranges unused
    #[arg(long)]
    ignore_returns: bool,
    #[command(flatten)]
    format: SeriesFormatArgs,
}

impl RealizedArgs {
    /// The series within a calendar. What that changes is said on standard error.
    pub(crate) fn read(
        &self,
        file: &Path,
        reader: SeriesReader,
        calendar: Option<&ExchangeCalendar>,
    ) -> Result<RealizedSeries> {
        let reader = rv_data::SeriesReader::from(self.format.added_to(reader));
        let (series, warnings) = reader.read_realized_with_warnings(file)?;
        tell(&warnings);
        Ok(self.within(series, calendar, ""))
    }

    /// The same for each symbol.
    pub(crate) fn read_symbols(
        &self,
        files: &[PathBuf],
        by: &By,
        reader: SeriesReader,
        calendar: Option<&ExchangeCalendar>,
    ) -> Result<BySymbol<RealizedSeries>> {
        let all = output::watched("Reading", |_| {
            rv_data::SeriesReader::from(self.format.added_to(reader)).read_symbols(files, by)
        })?;
        Ok(all.map(|symbol, (series, warnings)| {
            let label = format!("{}: ", symbol.escape_debug());
            tell_of(&label, &warnings);
            self.within(series, calendar, &label)
        }))
    }

    fn within(
        &self,
        series: RealizedSeries,
        calendar: Option<&ExchangeCalendar>,
        label: &str,
    ) -> RealizedSeries {
        let series = if self.ignore_returns { series.without_returns() } else { series };
        let Some((series, account)) = calendar.map(|calendar| series.within(calendar)) else {
            return series;
        };
        tell_of(label, &account);
        series
    }
}

/// Prints each entry as a note or a warning.
pub(crate) fn tell<'a>(account: impl IntoIterator<Item = &'a rv_data::Warning>) {
    tell_of("", account);
}

fn tell_of<'a>(label: &str, account: impl IntoIterator<Item = &'a rv_data::Warning>) {
    for entry in account {
        let kind = if entry.code.is_note() { "note" } else { "warning" };
        output::note(format_args!("{kind}: {label}{}", entry.message));
    }
}
