//! `sslcarma rv`.

use std::io::Write;
use std::path::PathBuf;

use jiff::civil::Date;
use rv_data::{By, BySymbol, Measure, Measured, RealizedSeries, Summary};
use serde::Serialize;
use serde_json::{Map, Value};

use crate::price_args::PriceArgs;
use crate::{output, symbols};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Measure every symbol: of this column, of each file, or of each column of a wide table
    #[arg(long, value_name = "COLUMN|file")]
    by: Option<By>,
    /// Add the returns and ranges that forecasters use
    #[arg(long)]
    returns: bool,
    /// Print JSON, with the summary, in place of CSV
    #[arg(long)]
    json: bool,
    /// Write to this file in place of standard output
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    prices: PriceArgs,
}

/// Each table is a list of days, and each day a list of slots. A missing value is null.
#[derive(Serialize)]
struct Json<'a> {
    format: u32,
    measure: Measure,
    dates: &'a [Date],
    start: Vec<String>,
    end: Vec<String>,
    rv: Vec<&'a [f64]>,
    #[serde(flatten)]
    columns: Map<String, Value>,
    summary: &'a Summary,
}

impl Args {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        let out = self.out.as_deref();
        output::spare_inputs(out, &self.prices.all_inputs())?;
        let Some(by) = &self.by else {
            let (measured, _) = self.prices.read(self.returns)?;
            return match self.json {
                true => output::json(out, &self.as_json(&measured)),
                false => output::write(out, |out| Ok(measured.series.write_csv(out)?)),
            };
        };
        let all = self.prices.read_symbols(|options| options.returns(self.returns), by)?;
        match self.json {
            true => output::json(out, &all.as_ref().map(|_, measured| self.as_json(measured))),
            false => output::write(out, |out| write_symbols(out, &all)),
        }
    }

    fn as_json<'a>(&self, measured: &'a Measured) -> Json<'a> {
        let series = &measured.series;
        let by_day = |column| <[f64]>::chunks(column, series.slots()).collect::<Vec<_>>();
        let column = |&name: &&str| Some((name.to_owned(), by_day(series.column(name)?).into()));
        let times = series.slot_times().unwrap_or_default();
        Json {
            format: 1,
            measure: self.prices.measure(),
            dates: series.dates(),
            start: times.iter().map(|time| time.start()).collect(),
            end: times.iter().map(|time| time.end()).collect(),
            rv: by_day(series.values()),
            columns: RealizedSeries::COLUMNS.iter().filter_map(column).collect(),
            summary: &measured.summary,
        }
    }
}

/// Each symbol's own file after a column `symbol`, with every column that any of them has.
fn write_symbols(out: &mut dyn Write, all: &BySymbol<Measured>) -> anyhow::Result<()> {
    let is_used = |name: &&&str| all.symbols.values().any(|one| one.series.column(name).is_some());
    let used: Vec<&str> = RealizedSeries::COLUMNS.iter().filter(is_used).copied().collect();
    for (index, (symbol, Measured { series, .. })) in all.symbols.iter().enumerate() {
        let mut lacking = used.iter().filter(|name| series.column(name).is_none());
        let blank = || vec![f64::NAN; series.values().len()];
        let mut text = Vec::new();
        lacking
            .try_fold(series.clone(), |series, name| series.with_column(name, blank()))?
            .write_csv(&mut text)?;
        let symbol = symbols::cell(symbol);
        for (number, line) in str::from_utf8(&text)?.lines().enumerate().skip(index.min(1)) {
            writeln!(out, "{},{line}", if number == 0 { "symbol" } else { &symbol })?;
        }
    }
    Ok(())
}
