//! `sslcarma rv`.

use std::path::PathBuf;

use jiff::civil::Date;
use rv_data::{Measure, RealizedSeries, Summary};
use serde::Serialize;
use serde_json::{Map, Value};

use crate::output;
use crate::price_args::PriceArgs;

#[derive(clap::Args)]
pub(crate) struct Args {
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
        output::spare_inputs(self.out.as_deref(), self.prices.inputs())?;
        let (measured, _) = self.prices.read(self.returns)?;
        let series = &measured.series;
        if !self.json {
            return output::write(self.out.as_deref(), |out| Ok(series.write_csv(out)?));
        }
        let by_day = |column| <[f64]>::chunks(column, series.slots()).collect::<Vec<_>>();
        let column = |&name: &&str| Some((name.to_owned(), by_day(series.column(name)?).into()));
        let times = series.slot_times().unwrap_or_default();
        let json = Json {
            format: 1,
            measure: self.prices.measure(),
            dates: series.dates(),
            start: times.iter().map(|time| time.start()).collect(),
            end: times.iter().map(|time| time.end()).collect(),
            rv: by_day(series.values()),
            columns: RealizedSeries::COLUMNS.iter().filter_map(column).collect(),
            summary: &measured.summary,
        };
        output::json(self.out.as_deref(), &json)
    }
}
