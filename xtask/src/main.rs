//! Workspace tasks, run as `cargo xtask TASK` in an optimised build.

mod bench;
mod notices;
mod package;
mod workspace;

use std::process::ExitCode;

use clap::Parser;

/// Tasks for the sslcarma workspace.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run the paper's simulation study and write its table
    Montecarlo(sslcarma::MonteCarlo),
    /// Time sslcarma beside celerite2, statsmodels and pandas
    Bench(bench::Args),
    /// Install the last commit by every route, and run the main job with each
    Package(package::Args),
    /// Rewrite THIRD-PARTY-NOTICES.md
    Notices,
}

fn main() -> ExitCode {
    sslcarma::exit_code(match Task::parse() {
        Task::Montecarlo(study) => study.run(),
        Task::Bench(bench) => bench.run(),
        Task::Package(checks) => checks.run(),
        Task::Notices => notices::run(),
    })
}
