//! `sslcarma montecarlo`: a simulation study of the estimators.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use carma_statespace::Model;
use clap::builder::RangedU64ValueParser;
use ls_estimation::{Method, Study};
use sslcarma_figures::StudyReport;

use crate::{input, output};

/// The settings of a Monte Carlo study.
#[derive(clap::Args)]
pub struct Args {
    /// The number of simulated paths
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = up_to(1_000_000))]
    replications: usize,
    /// The seed of the whole study
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// The estimators to compare, on the same paths: any of ls, qml, pathwise and ml
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_value = "ls,qml,pathwise")]
    methods: Vec<Method>,
    /// The time between observations [default: the model's]
    #[arg(long, value_name = "H", allow_negative_numbers = true)]
    step: Option<f64>,
    /// The standard deviation of Gaussian noise on the values, which the estimators then estimate [default: the model's]
    #[arg(long, value_name = "SD", allow_negative_numbers = true)]
    noise: Option<f64>,
    /// The periods in each path
    #[arg(long, value_name = "N", default_value_t = 200)]
    periods: usize,
    /// The model file to simulate [default: the paper's model]
    #[arg(long, value_name = "FILE")]
    model: Option<PathBuf>,
    /// The number of threads, which does not change the results [default: one for each core]
    #[arg(long, value_name = "K", value_parser = up_to(1024))]
    threads: Option<usize>,
    /// The folder for the tables, the estimates and the figures
    #[arg(long, value_name = "DIR", default_value = "target/montecarlo")]
    out: PathBuf,
    /// Print JSON instead of the table
    #[arg(long)]
    json: bool,
}

impl Args {
    /// Runs the study, writes its files and prints its table.
    pub fn run(self) -> Result<()> {
        let study = Study::new(self.model()?).periods(self.periods).seed(self.seed).methods(&self.methods);
        let study = self.noise.into_iter().try_fold(study, Study::noise)?;
        // Before the study, so that a bad folder does not waste it.
        fs::create_dir_all(&self.out).with_context(|| {
            format!("cannot make the folder {}; name another with --out", self.out.display())
        })?;
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.unwrap_or(0)).build();
        let pool = pool.context("cannot start the threads; ask for fewer with --threads")?;

        let bar = output::progress("Fitting", self.replications as u64);
        let advance = || {
            bar.inc(1);
            true
        };
        let replications = pool.install(|| study.run(0..self.replications, advance));
        bar.finish_and_clear();
        let report =
            StudyReport::new(&study, replications.context("cannot run the study with these --periods")?)?;

        // The results are printed even if a file cannot be written, and saved even if nobody reads them.
        let saved = self.save(&report);
        let printed = output::result(self.json, &report);
        saved?;
        output::note(format_args!("Wrote the tables, estimates and figures to {}", self.out.display()));
        printed
    }

    fn model(&self) -> Result<Model> {
        let model = self.model.as_deref().map_or_else(|| Ok(Model::paper()), input::model)?;
        match self.step {
            Some(step) => model.with_step(step).with_context(|| format!("cannot use --step {step}")),
            None => Ok(model),
        }
    }

    fn save(&self, report: &StudyReport) -> Result<()> {
        report.files().iter().try_for_each(|(name, text)| output::text(Some(&self.out.join(name)), text))
    }
}

fn up_to(limit: u64) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=limit)
}
