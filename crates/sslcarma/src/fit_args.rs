//! The flags that `fit` and `evaluate` share: the series, the model, and where the tables go.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use carma_statespace::{NoiseLaw, Sampling};
use dated_fit::{ByKey, DatedComponents, Period, Row, SeriesRequest, SeriesSet, Table};
use ls_estimation::{Law, Mean, Method, Order, PosteriorRequest, TransformChoice};
use semilevy_process::{DriverKind, Jumps};

use crate::series_args::SeriesArgs;
use crate::{output, symbols};

#[derive(clap::Args)]
pub(crate) struct FitArgs {
    /// The series: a table with a column of values, or `-` for standard input. With --by, also folders or several files.
    #[arg(value_name = "SERIES", required = true)]
    files: Vec<PathBuf>,
    /// Take each key in this column as a series, or with `file` each file. They run on all cores.
    #[arg(long, value_name = "COLUMN|file")]
    by: Option<String>,
    /// Write a CSV with a row for each series
    #[arg(long, value_name = "FILE")]
    table: Option<PathBuf>,
    /// Write the forecasts as CSV: time,forecast,median,low,high
    #[arg(long, value_name = "FILE", requires = "ahead")]
    pub(crate) forecasts: Option<PathBuf>,
    /// The chance that a forecast's interval holds the value
    #[arg(long, default_value_t = SeriesRequest::default().level, requires = "ahead")]
    level: f64,
    /// Print JSON
    #[arg(long)]
    pub(crate) json: bool,
    #[command(flatten)]
    model: ModelArgs,
    #[command(flatten)]
    pub(crate) series: SeriesArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "The model")]
struct ModelArgs {
    /// auto, none, or a list of level, trend, season:PERIOD and cycle, such as trend,season:1d,season:1w [default: auto, but
    /// none if another option fixes the model, as --lengths, --order, --harmonics, --mean and --method do]
    #[arg(long, value_name = "LIST")]
    components: Option<DatedComponents>,
    /// Model this function of the values: auto, none, log or log1p [default: as for --components]
    #[arg(long, value_name = "NAME")]
    transform: Option<TransformChoice>,
    /// Estimate how far each band lags the first
    #[arg(long)]
    delays: bool,
    /// The lengths of the pieces of one period, such as 10,2,1 [default: chosen from the data]
    #[arg(long, value_delimiter = ',', allow_hyphen_values = true)]
    lengths: Option<Vec<f64>>,
    /// The order, or `auto` [default: 2,1 with --lengths, and otherwise chosen from the data]
    #[arg(long, value_name = "P,Q")]
    order: Option<Order>,
    /// The time between values [default: the spacing of a `time` column, or 1]
    #[arg(long, allow_hyphen_values = true)]
    step: Option<f64>,
    /// The steps in a period, such as 24 or 365.25, or for dated values 1d, 1w or 1y [default: from the lengths, a `slot` column, or the data]
    #[arg(long, value_name = "STEPS|DURATION", allow_hyphen_values = true)]
    period: Option<Period>,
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
    /// Also draw from the posterior. Forecasts then allow for the error of every parameter.
    #[arg(long)]
    posterior: bool,
    /// Replace a default prior, such as a1=lognormal:-4,1; may be repeated. The laws are normal:MEAN,SD, lognormal:MU,SIGMA,
    /// uniform:LOW,HIGH, loguniform:LOW,HIGH, gamma:SHAPE,RATE, halfnormal:SD and exponential:RATE.
    #[arg(long, value_name = "NAME=LAW", requires = "posterior", value_parser = parse_prior)]
    prior: Vec<(String, Law)>,
    /// The draws of each of the posterior's four chains [default: 1000, or 400 for the slower likelihoods]
    #[arg(long, value_name = "N", requires = "posterior")]
    samples: Option<usize>,
}

fn parse_fixed(text: &str) -> Result<(String, f64)> {
    let pair = text
        .split_once('=')
        .and_then(|(name, value)| Some((name.trim().to_owned(), value.trim().parse().ok()?)));
    pair.context("give a name and a number, such as a1=3")
}

fn parse_prior(text: &str) -> Result<(String, Law)> {
    let (name, law) = text.rsplit_once('=').context("give a name and a law, such as a1=lognormal:-4,1")?;
    Ok((name.trim().to_owned(), law.parse()?))
}

/// What is to be read.
pub(crate) enum Input<'a> {
    One(&'a Path),
    Many(Box<SeriesSet<'static>>),
}

impl FitArgs {
    pub(crate) fn request(&self, ahead: usize) -> SeriesRequest {
        let (mut request, model) = (SeriesRequest::default(), &self.model);
        (request.ahead, request.level) = (ahead, self.level);
        (request.period, request.components) = (model.period, model.components.clone());
        let fit = &mut request.fit;
        fit.transform = model.transform;
        fit.delays = model.delays;
        fit.method = model.method;
        fit.lengths = model.lengths.clone();
        fit.order = model.order;
        fit.step = model.step;
        fit.harmonics = model.harmonics;
        fit.driver = model.driver;
        fit.placement = self.series.placement();
        fit.mean = model.mean;
        fit.noise = model.noise;
        fit.drift = model.drift;
        fit.sampling = model.sampling;
        fit.noise_law = model.noise_law;
        fit.jump_shape = model.jump_shape;
        fit.jumps = model.jumps;
        fit.total_rate = model.total_rate;
        fit.fix = model.fix.clone();
        let mut posterior = PosteriorRequest::default();
        (posterior.priors, posterior.samples) = (model.prior.clone(), model.samples);
        fit.posterior = model.posterior.then_some(posterior);
        request
    }

    pub(crate) fn is_many(&self) -> bool {
        self.by.is_some()
    }

    /// The input, after a check that neither the tables nor the command's `other` outputs would replace a file of it.
    pub(crate) fn input(&self, request: &SeriesRequest, other: &[&Option<PathBuf>]) -> Result<Input<'_>> {
        let files = symbols::files(&self.files);
        let tables = [&self.table, &self.forecasts];
        let outputs: Vec<&PathBuf> = tables.iter().chain(other).copied().flatten().collect();
        for (k, path) in outputs.iter().enumerate() {
            output::spare_inputs(Some(path), &files)?;
            let is_device = path.exists() && !path.is_file();
            ensure!(
                is_device || !outputs[..k].contains(path),
                "two outputs are named {}; rename one",
                path.display()
            );
        }
        // A long run should not end in finding that its tables cannot be written.
        for (path, option) in tables.into_iter().zip(["--table", "--forecasts"]) {
            path.iter().try_for_each(|path| symbols::check_folder(path, option))?;
        }
        match (&self.by, &self.files[..]) {
            (Some(by), files) => {
                let reader = self.series.reader(request.reader());
                Ok(Input::Many(output::watched("Reading", |_| SeriesSet::read(reader, files, by))?.into()))
            }
            (None, [file]) if !file.is_dir() => Ok(Input::One(file)),
            _ => bail!("a folder or a list holds several series; pass --by file, or name one file"),
        }
    }

    /// Writes the tables that were asked for, and prints what was noted of the keys.
    pub(crate) fn write<T: Row>(&self, results: &ByKey<T>) -> Result<()> {
        results.notes().iter().for_each(|note| output::note(format_args!("note: {note}")));
        if self.is_many() && results.check().is_ok() {
            output::warnings(results.problems());
        }
        let csv = |path: &Path, table: Table| output::write(Some(path), |out| Ok(table.write_csv(out)?));
        let table = self.table.as_deref().map(|path| csv(path, results.table()));
        results.check()?;
        table
            .into_iter()
            .chain(self.forecasts.as_deref().map(|path| csv(path, results.forecasts())))
            .collect()
    }
}
