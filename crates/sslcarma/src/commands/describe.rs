//! `sslcarma describe`.

use std::path::PathBuf;

use anyhow::Result;

use crate::{input, output};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The model file
    model: PathBuf,
    /// Print JSON, with every point of the curves
    #[arg(long)]
    json: bool,
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        output::result(self.json, &input::model(&self.model)?.describe())
    }
}
