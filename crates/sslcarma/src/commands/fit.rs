//! `sslcarma fit`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use ls_estimation::{FitRequest, Mean, Method, Order};
use semilevy_process::Jumps;

use crate::series_args::{SeriesArgs, sample};
use crate::{advice, output};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The lengths of the pieces of one period, such as 10,2,1 [default: chosen from the data]
    #[arg(long, value_delimiter = ',', allow_hyphen_values = true)]
    lengths: Option<Vec<f64>>,
    /// The order, or `auto` [default: 2,1 with --lengths, and otherwise chosen from the data]
    #[arg(long, value_name = "P,Q")]
    order: Option<Order>,
    /// The time between values [default: the spacing of a `time` column, or 1]
    #[arg(long, allow_hyphen_values = true)]
    step: Option<f64>,
    /// The slots in a period, when the lengths are to be chosen [default: from a `slot` column, or the data]
    #[arg(long, value_name = "SLOTS", conflicts_with = "lengths")]
    period: Option<usize>,
    /// ls (the paper's least squares), qml (quasi-likelihood) or pathwise
    #[arg(long, default_value = "qml")]
    method: Method,
    /// Where the periodic mean comes from: model or sample [default: sample for ls, otherwise model]
    #[arg(long)]
    mean: Option<Mean>,
    /// Estimate measurement noise
    #[arg(long)]
    noise: bool,
    /// Estimate a drift
    #[arg(long)]
    drift: bool,
    /// The jump law: exponential, gamma:SHAPE, lognormal:SIGMA or normal:STD_DEV, the last as a multiple of the mean
    #[arg(long, value_name = "LAW", default_value = "exponential")]
    jumps: Option<Jumps>,
    /// Scale the rates to this sum, when the fit sees only their ratios [default: 1]
    #[arg(long, value_name = "JUMPS", allow_hyphen_values = true)]
    total_rate: Option<f64>,
    /// Hold a parameter at a value, such as a1=3; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_delimiter = ',', value_parser = parse_fixed)]
    fix: Vec<(String, f64)>,
    /// Also run a parametric bootstrap with this many replications
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(20..))]
    bootstrap: Option<u32>,
    /// The seed of the bootstrap
    #[arg(long, default_value_t = 1, requires = "bootstrap")]
    seed: u64,
    /// Save the fitted model to this file
    #[arg(long, visible_alias = "out", value_name = "FILE")]
    save: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    series: SeriesArgs,
}

fn parse_fixed(text: &str) -> Result<(String, f64)> {
    let pair = text
        .split_once('=')
        .and_then(|(name, value)| Some((name.trim().to_owned(), value.trim().parse().ok()?)));
    pair.context("give a name and a number, such as a1=3")
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        output::spare_inputs(self.save.as_deref(), [&self.series.file])?;
        let series = self.series.read(self.period)?;
        let mut request = FitRequest::default();
        request.method = self.method;
        request.lengths = self.lengths;
        request.order = self.order;
        request.step = self.step;
        request.period = self.period;
        request.placement = self.series.placement();
        request.mean = self.mean;
        request.noise = self.noise;
        request.drift = self.drift;
        request.jumps = self.jumps;
        request.total_rate = self.total_rate;
        request.fix = self.fix;
        request.bootstrap = self.bootstrap.map(|count| count as usize);
        request.seed = Some(self.seed);

        let report =
            output::watched("Fitting", |job| request.run(sample(&series), job)).map_err(advice::error)?;
        report.notes.iter().for_each(advice::note);
        if let Some(path) = &self.save {
            output::text(Some(path), &(report.fit.model.to_json() + "\n"))?;
        }
        if self.json { output::json(None, &report) } else { output::text(None, &report.to_string()) }
    }
}
