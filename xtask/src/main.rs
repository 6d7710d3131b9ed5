//! Workspace tasks, run as `cargo xtask TASK` in an optimised build.

use std::process::ExitCode;

use clap::Parser;

/// Tasks for the sslcarma workspace.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run the paper's simulation study and write its table
    Montecarlo(sslcarma::MonteCarlo),
}

fn main() -> ExitCode {
    sslcarma::exit_code(match Task::parse() {
        Task::Montecarlo(study) => study.run(),
    })
}
