//! Workspace tasks, run as `cargo xtask TASK` in an optimised build.

mod bench;
mod notices;
mod package;
mod uncertainty;
mod workspace;

use std::process::ExitCode;

use clap::Parser;
use sslcarma_shell::{montecarlo, output};

/// Tasks for the sslcarma workspace.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run the paper's simulation study and write its table
    Montecarlo(montecarlo::Args),
    /// Time sslcarma beside celerite2, statsmodels and pandas
    Bench(bench::Args),
    /// Measure how often intervals cover on short series, and calibrate the posterior
    Uncertainty(uncertainty::Args),
    /// Install the last commit by every route, and run the main job with each
    Package(package::Args),
    /// Check the public Rust API, files and scripts of every release against this checkout
    Compat,
    /// Rewrite THIRD-PARTY-NOTICES.md
    Notices,
}

fn main() -> ExitCode {
    output::exit_code(match Task::parse() {
        Task::Montecarlo(study) => study.run(),
        Task::Bench(bench) => bench.run(),
        Task::Uncertainty(study) => study.run(),
        Task::Package(checks) => checks.run(),
        Task::Compat => {
            workspace::run(workspace::cargo().args(["test", "--test=released", "--", "--include-ignored"]))
        }
        Task::Notices => notices::run(),
    })
}
