//! `sslcarma fit`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use carma_statespace::{NoiseLaw, Sampling};
use ls_estimation::{FitRequest, Mean, Method, Order};
use semilevy_process::{DriverKind, Jumps};
use sslcarma_report::FitPage;
use timed_table::SeriesReader;

use crate::series_args::SeriesArgs;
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
    /// The steps in a period, such as 24 or 365.25 [default: from the lengths, a `slot` column, or the data]
    #[arg(long, value_name = "STEPS", allow_hyphen_values = true)]
    period: Option<f64>,
    /// Give the mean and the log intensity this many harmonics, in place of slot means and pieces
    #[arg(long, value_name = "K")]
    harmonics: Option<usize>,
    /// poisson, brownian (a Gaussian process), gamma, inverse-gaussian or nig
    #[arg(long, default_value = "poisson")]
    driver: DriverKind,
    /// point, or mean if each value is the mean over the step before it
    #[arg(long, default_value = "point")]
    sampling: Sampling,
    /// ls (the paper's least squares), qml (quasi-likelihood), pathwise or ml (the full likelihood)
    #[arg(long, default_value = "qml")]
    method: Method,
    /// Where the periodic mean comes from: model or sample [default: the one that suits the method and the data]
    #[arg(long)]
    mean: Option<Mean>,
    /// Estimate measurement noise
    #[arg(long)]
    noise: bool,
    /// normal, or gamma for noise in proportion to the signal, which needs --method ml
    #[arg(long, value_name = "LAW", default_value = "normal")]
    noise_law: NoiseLaw,
    /// Estimate a drift
    #[arg(long)]
    drift: bool,
    /// The jump law: exponential, gamma:SHAPE, lognormal:SIGMA or normal:STD_DEV, the last as a multiple of the mean
    /// [default: exponential]
    #[arg(long, value_name = "LAW")]
    jumps: Option<Jumps>,
    /// Estimate the jump law's shape too, starting from --jumps; needs --method ml
    #[arg(long)]
    jump_shape: bool,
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
    /// Write one HTML page on the fit to this file
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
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
        output::spare_inputs(self.report.as_deref(), [&self.series.file])?;
        let slots = self
            .period
            .filter(|period| period.fract() == 0.0 && *period >= 1.0)
            .map(|period| period as usize);
        let (series, mut notes) =
            self.series.read(slots.into_iter().fold(SeriesReader::new(), SeriesReader::period))?;
        let mut request = FitRequest::default();
        request.method = self.method;
        request.lengths = self.lengths;
        request.order = self.order;
        request.step = self.step;
        request.period = self.period;
        request.harmonics = self.harmonics;
        request.driver = self.driver;
        request.placement = self.series.placement();
        request.mean = self.mean;
        request.noise = self.noise;
        request.drift = self.drift;
        request.sampling = self.sampling;
        request.noise_law = self.noise_law;
        request.jump_shape = self.jump_shape;
        request.jumps = self.jumps;
        request.total_rate = self.total_rate;
        request.fix = self.fix;
        request.bootstrap = self.bootstrap.map(|count| count as usize);
        request.seed = Some(self.seed);

        let fitted = output::watched("Fitting", |job| series.fit(&request, job)).map_err(advice::error)?;
        let report = &fitted.report;
        notes.extend(advice::notes(&report.notes));
        // The fit is printed even if a file cannot be written, and saved even if nobody reads it.
        let saved = self.save.map(|path| output::text(Some(&path), &(report.fit.model.to_json() + "\n")));
        let drawn = self.report.map(|path| {
            let title = self.series.file.file_name().unwrap_or_default().to_string_lossy();
            output::text(
                Some(&path),
                &output::watched("Drawing", |_| FitPage::of(report, &fitted.name, &title, &notes).html())?,
            )
        });
        let printed = output::result(self.json, report);
        saved.into_iter().chain(drawn).chain([printed]).collect()
    }
}
