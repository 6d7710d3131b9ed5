//! `sslcarma rv`.

use std::path::PathBuf;

use jiff::civil::Date;
use rv_data::{Measure, Summary};
use serde::Serialize;

use crate::output;
use crate::price_args::PriceArgs;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Add the columns return, overnight and range, which forecasters can use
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
    #[serde(rename = "return", skip_serializing_if = "Option::is_none")]
    returns: Option<Vec<&'a [f64]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    overnight: Option<Vec<&'a [f64]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    range: Option<Vec<&'a [f64]>>,
    summary: &'a Summary,
}

impl Args {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        output::spare_inputs(self.out.as_deref(), &self.prices.files)?;
        let measured = self.prices.read(self.returns)?;
        let series = &measured.series;
        if !self.json {
            return output::write(self.out.as_deref(), |out| Ok(series.write_csv(out)?));
        }
        let by_day = |column| <[f64]>::chunks(column, series.slots()).collect();
        let times = series.slot_times().unwrap_or_default();
        let json = Json {
            format: 1,
            measure: self.prices.measure(),
            dates: series.dates(),
            start: times.iter().map(|time| time.start()).collect(),
            end: times.iter().map(|time| time.end()).collect(),
            rv: by_day(series.values()),
            returns: series.returns().map(by_day),
            overnight: series.overnight().map(by_day),
            range: series.ranges().map(by_day),
            summary: &measured.summary,
        };
        output::json(self.out.as_deref(), &json)
    }
}
