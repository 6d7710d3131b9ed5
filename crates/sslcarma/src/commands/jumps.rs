//! `sslcarma jumps`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result};
use jiff::civil::Date;
use rv_data::{Jumps, RealizedSeries, Summary};
use serde::Serialize;

use crate::output;
use crate::price_args::PriceArgs;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The chance of a false alarm in a day
    #[arg(long, value_name = "SHARE", default_value_t = Jumps::LEVEL)]
    level: f64,
    /// Also write each slot's measure and jump variation to this file, as CSV
    #[arg(long, value_name = "FILE")]
    slots: Option<PathBuf>,
    /// Print JSON, with the jump variation, the rate by time of day and the summary, in place of CSV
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
    #[serde(flatten)]
    jumps: &'a Jumps,
    dates: &'a [Date],
    start: Vec<String>,
    end: Vec<String>,
    rv: Vec<&'a [f64]>,
    summary: &'a Summary,
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        output::spare_inputs(self.out.as_deref(), self.prices.inputs())?;
        output::spare_inputs(self.slots.as_deref(), self.prices.inputs())?;
        let (measured, _) = self.prices.read_with(|options| options.jumps(self.level))?;
        let (series, jumps) = (&measured.series, measured.jumps.as_ref().context("no test was made")?);
        output::note(jumps);
        if let Some(path) = &self.slots {
            output::write(Some(path), |out| write_slots(out, series, jumps))?;
        }
        if !self.json {
            return output::write(self.out.as_deref(), |out| Ok(jumps.write_csv(out)?));
        }
        let times = series.slot_times().unwrap_or_default();
        let json = Json {
            format: 1,
            jumps,
            dates: series.dates(),
            start: times.iter().map(|time| time.start()).collect(),
            end: times.iter().map(|time| time.end()).collect(),
            rv: series.values().chunks(series.slots()).collect(),
            summary: &measured.summary,
        };
        output::json(self.out.as_deref(), &json)
    }
}

fn write_slots(out: &mut dyn Write, series: &RealizedSeries, jumps: &Jumps) -> Result<()> {
    writeln!(out, "date,slot,start,end,rv,jump_variation")?;
    let times = series.slot_times().unwrap_or_default();
    for (index, pair) in series.values().iter().zip(jumps.jump_variation.iter().flatten()).enumerate() {
        let (date, slot) = (series.dates()[index / series.slots()], index % series.slots());
        let [rv, variation] = [pair.0, pair.1].map(|&value| output::cell((!value.is_nan()).then_some(value)));
        writeln!(out, "{date},{},{},{},{rv},{variation}", slot + 1, times[slot].start(), times[slot].end())?;
    }
    Ok(())
}
