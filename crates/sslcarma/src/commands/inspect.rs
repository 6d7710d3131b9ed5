//! `sslcarma inspect`.

use crate::output;
use crate::price_args::PriceArgs;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    prices: PriceArgs,
}

impl Args {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        output::result(self.json, &self.prices.inspect()?)
    }
}
