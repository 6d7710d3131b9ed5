//! The commands, one to a file.

mod analyze;
mod completions;
mod inspect;
pub(crate) mod montecarlo;
mod rv;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Take price files to a forecast and an HTML report
    Analyze(analyze::Args),
    /// Compute intraday realized variance from price files
    Rv(rv::Args),
    /// Show how price files are read, and what is wrong with them
    Inspect(inspect::Args),
    /// Study the estimators on simulated paths
    Montecarlo(montecarlo::Args),
    /// Print a completion script for a shell
    Completions(completions::Args),
}

impl Command {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Analyze(args) => args.run(),
            Self::Rv(args) => args.run(),
            Self::Inspect(args) => args.run(),
            Self::Montecarlo(args) => args.run(),
            Self::Completions(args) => args.run(),
        }
    }
}
