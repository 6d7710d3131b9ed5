//! The commands, one to a file.

mod analyze;
mod backtest;
mod compare;
mod completions;
mod describe;
mod evaluate;
mod filter;
mod fit;
mod forecast;
mod inspect;
mod jumps;
mod risk;
mod rv;
mod simulate;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Take price files to a forecast and an HTML report
    Analyze(Box<analyze::Args>),
    /// Compute intraday realized variance from price files
    Rv(rv::Args),
    /// Find the jumps in price files
    Jumps(jumps::Args),
    /// Show how price files are read, and what is wrong with them
    Inspect(inspect::Args),
    /// Simulate a model exactly, as CSV
    Simulate(simulate::Args),
    /// Predict, smooth and forecast a series with a model
    Filter(Box<filter::Args>),
    /// Fit a model to a series, or to each of many, and forecast
    Fit(Box<fit::Args>),
    /// Score a fit's forecasts of values that it did not see
    Evaluate(Box<evaluate::Args>),
    /// Show a model's roots, half-lives, kernel, spectrum and autocovariances
    Describe(describe::Args),
    /// Study the estimators on simulated paths
    Montecarlo(sslcarma_shell::montecarlo::Args),
    /// Compare SSLCARMA with a deseasonalised CARMA in sample, as the paper does
    Compare(compare::Args),
    /// Score forecasting models out of sample
    Backtest(backtest::Args),
    /// Forecast the next slots, with intervals
    Forecast(forecast::Args),
    /// Forecast a book's volatility, value at risk and expected shortfall
    Risk(Box<risk::Args>),
    /// Print a completion script for a shell
    Completions(completions::Args),
}

impl Command {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Analyze(args) => args.run(),
            Self::Rv(args) => args.run(),
            Self::Jumps(args) => args.run(),
            Self::Inspect(args) => args.run(),
            Self::Simulate(args) => args.run(),
            Self::Filter(args) => args.run(),
            Self::Fit(args) => args.run(),
            Self::Evaluate(args) => args.run(),
            Self::Describe(args) => args.run(),
            Self::Montecarlo(args) => args.run(),
            Self::Compare(args) => args.run(),
            Self::Backtest(args) => args.run(),
            Self::Forecast(args) => args.run(),
            Self::Risk(args) => args.run(),
            Self::Completions(args) => args.run(),
        }
    }
}
