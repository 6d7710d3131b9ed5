//! The flags of every command that reads prices.

use std::path::PathBuf;

use jiff::civil::Date;
use rv_data::{
    Actions, By, BySymbol, Columns, ExchangeCalendar, Grid, Market, Measure, Measured, PriceFormat, RowOrder,
    RvOptions, Scales, Session, Span, Stamp, Summary, TimeFormat, Zone,
};

use crate::table_args::TableArgs;
use crate::{output, symbols};

#[derive(clap::Args)]
pub(crate) struct PriceArgs {
    /// Price files (text, JSON, gzip, zip, xlsx, Parquet or Arrow), or - for standard input
    #[arg(required = true, value_name = "PRICES")]
    pub(crate) files: Vec<PathBuf>,
    #[command(flatten)]
    hours: HourArgs,
    #[command(flatten)]
    slots: SlotArgs,
    #[command(flatten)]
    format: FormatArgs,
}

#[derive(clap::Args)]
pub(crate) struct CalendarArgs {
    /// The market: nyse, lse, xetra or euronext, with their holidays; or tokyo, hong-kong, shanghai, nse, fx or crypto
    #[arg(long, value_name = "NAME")]
    market: Option<Market>,
    /// Holidays and early closes, as CSV date,close with an empty close for a holiday
    #[arg(long, value_name = "FILE")]
    calendar: Option<PathBuf>,
}

impl CalendarArgs {
    pub(crate) fn zone(&self) -> Option<Zone> {
        self.market.map(Market::zone)
    }

    pub(crate) fn read(&self) -> rv_data::Result<Option<ExchangeCalendar>> {
        ExchangeCalendar::of(self.market, self.calendar.as_ref())
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Hours and zones (inferred when absent)")]
struct HourArgs {
    #[command(flatten)]
    calendar: CalendarArgs,
    /// Trading hours, such as 09:30-16:00, 09:30-11:30,13:00-15:00 or 00:00-24:00
    #[arg(long, value_name = "HOURS")]
    session: Option<Session>,
    /// The market's zone, such as America/New_York
    #[arg(long, value_name = "ZONE", allow_hyphen_values = true)]
    tz: Option<Zone>,
    /// The zone of stamps that carry no offset [default: --tz]
    #[arg(long, value_name = "ZONE", allow_hyphen_values = true)]
    input_tz: Option<Zone>,
    /// Which end of its bar a stamp marks; ticks are `end`
    #[arg(long, value_name = "start|end")]
    stamp: Option<Stamp>,
    /// The length of a bar
    #[arg(long, value_name = "SPAN")]
    bar: Option<Span>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Slots")]
struct SlotArgs {
    /// The return interval [default: 5m, or a longer bar's length]
    #[arg(long, value_name = "SPAN")]
    every: Option<Span>,
    /// The length of a slot [default: 30m, or the nearest that fits]
    #[arg(long, value_name = "SPAN")]
    window: Option<Span>,
    /// rv, vol, bipower, medrv, rs-down, rs-up or quarticity; or from every tick, robust, kernel or two-scale
    #[arg(long, value_name = "NAME", default_value = "rv")]
    measure: Measure,
    /// The kernel's bandwidth, in ticks [default: chosen from each day's noise]
    #[arg(long, value_name = "H")]
    bandwidth: Option<usize>,
    /// The slow and the fast scale of two-scale, in ticks [default: chosen from each day's noise]
    #[arg(long, value_name = "K,J")]
    scales: Option<Scales>,
    /// `sequence` is the paper's unbroken run of prices, with the overnight return in a day's last slot
    #[arg(long, value_name = "clock|sequence", default_value = "clock")]
    grid: Grid,
    /// The first date to keep, as YYYY-MM-DD
    #[arg(long, value_name = "DATE", value_parser = date)]
    from: Option<Date>,
    /// The last date to keep, as YYYY-MM-DD
    #[arg(long, value_name = "DATE", value_parser = date)]
    to: Option<Date>,
    /// Keep only days with no missing slot
    #[arg(long)]
    complete_days: bool,
    /// Remove prints that leap away and straight back
    #[arg(long)]
    drop_suspect: bool,
    /// Remove prices that stand still for 30 minutes or more
    #[arg(long)]
    drop_stale: bool,
    /// End the slot before a close with the first new price within 15 minutes after it
    #[arg(long)]
    closing_auction: bool,
    /// Remove the gap where one futures contract gives way to the next
    #[arg(long)]
    adjust_rolls: bool,
    /// Splits and dividends, as CSV date,split,dividend, with symbol for several instruments
    #[arg(long, value_name = "FILE")]
    actions: Option<PathBuf>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "File format (worked out when absent)")]
struct FormatArgs {
    /// The instrument to read, in a file that holds several
    #[arg(long, value_name = "NAME")]
    symbol: Option<String>,
    /// Columns by name or number, such as time=2,close=Last,open=none; also date, high, low, bid, ask, symbol, contract,
    /// condition, correction, exchange
    #[arg(long, value_name = "KEY=COLUMN,...")]
    columns: Option<Columns>,
    /// The sale conditions to keep, such as @,F,I [default: those of the US tape that trade at the market's price]
    #[arg(long, value_name = "CODE,...|all")]
    conditions: Option<String>,
    /// The exchanges to keep, as the file names them [default: all]
    #[arg(long, value_name = "CODE,...")]
    exchanges: Option<String>,
    /// epoch-s, epoch-ms, epoch-us, epoch-ns, serial, serial-1904, compact, or a pattern such as "%d/%m/%Y %Hh%M"
    #[arg(long, value_name = "FORMAT")]
    time_format: Option<TimeFormat>,
    /// The date of rows that hold only times of day [default: the one in the file's name]
    #[arg(long, value_name = "DATE", value_parser = date)]
    date: Option<Date>,
    /// Which way the rows run, which decides the later of two rows with one stamp
    #[arg(long, value_name = "oldest-first|newest-first")]
    row_order: Option<RowOrder>,
    #[command(flatten)]
    table: TableArgs,
}

impl PriceArgs {
    /// The market's zone, if a flag gives it.
    pub(crate) fn zone(&self) -> Option<Zone> {
        self.hours.tz.clone().or(self.hours.calendar.zone())
    }

    /// Measures the files, and says on standard error what was read. It gives the calendar too.
    ///
    /// `returns` adds the returns and ranges to the series.
    pub(crate) fn read(&self, returns: bool) -> anyhow::Result<(Measured, Option<ExchangeCalendar>)> {
        self.read_with(|options| options.returns(returns))
    }

    /// The same, with what the command asks for `besides` the flags.
    pub(crate) fn read_with(
        &self,
        besides: impl FnOnce(RvOptions) -> RvOptions,
    ) -> anyhow::Result<(Measured, Option<ExchangeCalendar>)> {
        let options = besides(self.options()?);
        let measured = output::watched("Reading", |_| options.read_files(&self.format(), &self.files))?;
        output::note(measured.summary.brief());
        Ok((measured, options.given_calendar()))
    }

    /// Every file that is read.
    pub(crate) fn inputs(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.iter().chain(&self.slots.actions).chain(&self.hours.calendar.calendar)
    }

    /// The same, with the files of each folder.
    pub(crate) fn all_inputs(&self) -> Vec<PathBuf> {
        symbols::files(&self.inputs().cloned().collect::<Vec<_>>())
    }

    /// Measures each symbol, and says on standard error what was read and what failed.
    pub(crate) fn read_symbols(
        &self,
        prepare: impl FnOnce(RvOptions) -> RvOptions,
        by: &By,
    ) -> anyhow::Result<BySymbol<Measured>> {
        let options = prepare(self.options()?);
        let measured = output::watched("Reading", |_| options.read_symbols(&self.format(), &self.files, by))?;
        output::note(measured.brief());
        symbols::report(&measured.failures);
        Ok(measured)
    }

    pub(crate) fn calendar(&self) -> rv_data::Result<Option<ExchangeCalendar>> {
        self.hours.calendar.read()
    }

    /// The account of the files alone.
    pub(crate) fn inspect(&self) -> anyhow::Result<Summary> {
        let options = self.options()?;
        Ok(output::watched("Reading", |_| options.inspect_files(&self.format(), &self.files))?)
    }

    /// The measure that was asked for.
    pub(crate) fn measure(&self) -> Measure {
        self.slots.measure
    }

    fn options(&self) -> rv_data::Result<RvOptions> {
        let (hours, slots) = (&self.hours, &self.slots);
        let options = slots.every.into_iter().fold(RvOptions::new(), RvOptions::every);
        let options = slots.window.into_iter().fold(options, RvOptions::window);
        Ok(options
            .market(hours.calendar.market)
            .calendar(hours.calendar.read()?)
            .actions(slots.actions.as_ref().map(Actions::read).transpose()?)
            .session(hours.session.clone())
            .tz(hours.tz.clone())
            .input_tz(hours.input_tz.clone())
            .stamp(hours.stamp)
            .bar(hours.bar)
            .measure(slots.measure)
            .bandwidth(slots.bandwidth)
            .scales(slots.scales)
            .grid(slots.grid)
            .from(slots.from)
            .to(slots.to)
            .complete_days(slots.complete_days)
            .drop_suspect(slots.drop_suspect)
            .drop_stale(slots.drop_stale)
            .closing_auction(slots.closing_auction)
            .adjust_rolls(slots.adjust_rolls))
    }

    fn format(&self) -> PriceFormat {
        let format = &self.format;
        PriceFormat::new()
            .table(format.table.format())
            .symbol(format.symbol.clone())
            .columns(format.columns.clone())
            .conditions(format.conditions.clone())
            .exchanges(format.exchanges.clone())
            .date_order(format.table.date_order)
            .time_format(format.time_format.clone())
            .row_order(format.row_order)
            .date(format.date)
    }
}

pub(crate) fn date(text: &str) -> Result<Date, &'static str> {
    text.parse().map_err(|_| "write a date as YYYY-MM-DD, such as 2024-03-28")
}
