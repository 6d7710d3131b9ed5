//! The `sslcarma` command line.
//!
//! This library exists so that `cargo xtask` can share the command's code. It is not an API: programs should
//! use the crates beneath it, such as `ls-estimation` and `rv-forecast`.

// The printing macros panic when a stream is closed or full. `output` does not.
#![warn(clippy::print_stderr, clippy::print_stdout)]

mod carma_args;
mod commands;
mod input;
mod output;
mod price_args;
mod series_args;
mod table_args;

use std::io;
use std::process::ExitCode;

use clap::Parser;

#[doc(hidden)]
pub use commands::montecarlo::Args as MonteCarlo;

/// Semi-Lévy CARMA processes and intraday volatility forecasts.
#[derive(Parser)]
#[command(name = "sslcarma", version)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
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

/// Prints a failure as one message. A reader that closes the pipe early, as `head` does, is no failure.
#[doc(hidden)]
pub fn exit_code(outcome: anyhow::Result<()>) -> ExitCode {
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    if error.chain().any(is_closed_pipe) {
        return ExitCode::SUCCESS;
    }
    output::note(format_args!("error: {error:#}"));
    ExitCode::FAILURE
}

fn is_closed_pipe(cause: &(dyn std::error::Error + 'static)) -> bool {
    let io_error = match cause.downcast_ref::<csv::Error>().map(csv::Error::kind) {
        Some(csv::ErrorKind::Io(error)) => Some(error),
        _ => cause.downcast_ref::<io::Error>(),
    };
    io_error.is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
