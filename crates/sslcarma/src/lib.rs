//! The `sslcarma` command line.
//!
//! This library exists so that the Python package can share the command's code. It is not an API: programs should
//! use the crates beneath it, such as `ls-estimation` and `rv-forecast`.

// The printing macros panic when a stream is closed or full. `output` does not.
#![warn(clippy::print_stderr, clippy::print_stdout)]

mod advice;
mod commands;
mod fit_args;
mod forecast_args;
mod price_args;
mod series_args;
mod symbols;
mod table_args;

use clap::Parser;
use sslcarma_shell::{input, output};

#[doc(hidden)]
pub use sslcarma_shell::{montecarlo::Args as MonteCarlo, output::exit_code};

/// Semi-Lévy CARMA processes and intraday volatility forecasts.
#[derive(Parser)]
#[command(name = "sslcarma", version)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

/// The commands and their options.
#[doc(hidden)]
pub fn command() -> clap::Command {
    <Cli as clap::CommandFactory>::command()
}

/// Runs the command named by the process's arguments.
#[doc(hidden)]
pub fn run() -> anyhow::Result<()> {
    run_from(std::env::args_os().collect())
}

/// Runs the command named by `arguments`, of which the first is the program.
#[doc(hidden)]
pub fn run_from(arguments: Vec<std::ffi::OsString>) -> anyhow::Result<()> {
    Cli::parse_from(arguments).command.run()
}
