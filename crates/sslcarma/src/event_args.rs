//! The flag for scheduled events.

use std::path::PathBuf;

use rv_data::Events;

#[derive(clap::Args)]
pub(crate) struct EventArgs {
    /// Past and coming events, as CSV date,time,name on the market's clock
    #[arg(long = "events", value_name = "FILE")]
    pub(crate) path: Option<PathBuf>,
}

impl EventArgs {
    pub(crate) fn read(&self) -> rv_data::Result<Option<Events>> {
        self.path.as_ref().map(Events::read).transpose()
    }
}
