//! `sslcarma evaluate`.

use anyhow::Result;
use dated_fit::{ByKey, Period};

use crate::fit_args::{FitArgs, Input};
use crate::series_args::doubts;
use crate::{advice, output};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Hold out and forecast this many steps
    #[arg(long, value_name = "H")]
    ahead: usize,
    /// Do so for each of the last N such spans, with a fresh fit before each
    #[arg(long, value_name = "N", default_value_t = 1)]
    origins: usize,
    /// The lag of the naive forecast and of the errors' scale, such as 24 or 1d [default: a day, week or year of dated
    /// values; otherwise --period, or 1]
    #[arg(long, value_name = "M")]
    season: Option<Period>,
    #[command(flatten)]
    fit: FitArgs,
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        let mut request = self.fit.request(self.ahead);
        (request.origins, request.season) = (self.origins, self.season);
        match self.fit.input(&request, &[])? {
            Input::One(file) => {
                let (series, read) = self.fit.series.read(file, request.reader())?;
                let scored = output::watched("Fitting", |job| series.evaluate(&request, job))
                    .map_err(advice::error)?;
                advice::notes(scored.notes());
                let written = self.fit.write(&ByKey::single(scored.clone(), doubts(&read)));
                written.and(output::result(self.fit.json, &scored))
            }
            Input::Many(set) => {
                let scored =
                    output::watched("Fitting", |job| set.evaluate(&request, job)).map_err(advice::error)?;
                let written = self.fit.write(&scored);
                scored.check()?;
                written.and(output::result(self.fit.json, &scored))
            }
        }
    }
}
