//! The series that `filter` and `fit` read, and when its values were seen.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use ls_estimation::{Placement, Sample};
use rv_data::Series;

use crate::output;
use crate::table_args::SeriesFormatArgs;

#[derive(clap::Args)]
pub(crate) struct SeriesArgs {
    /// The series: a table with a `value` or `rv` column, or `-` for standard input
    #[arg(value_name = "SERIES")]
    pub(crate) file: PathBuf,
    /// Take the rows as consecutive steps, whatever a `time` column says
    #[arg(long, conflicts_with = "irregular")]
    regular: bool,
    /// Take the times from the `time` column [default: when they are unevenly spaced]
    #[arg(long)]
    irregular: bool,
    #[command(flatten)]
    format: SeriesFormatArgs,
}

impl SeriesArgs {
    /// Reads the file. `slots` is the period that a `slot` column must fit, if that is known.
    pub(crate) fn read(&self, slots: Option<usize>) -> Result<Series> {
        let series = self.format.reader(slots).read(&self.file)?;
        series.warnings.iter().for_each(|warning| output::note(format_args!("warning: {warning}")));
        ensure!(
            series.values.iter().any(|value| !value.is_nan()),
            "{} has no values: all are missing",
            self.file.display()
        );
        Ok(series)
    }

    pub(crate) fn placement(&self) -> Placement {
        match (self.regular, self.irregular) {
            (true, _) => Placement::Regular,
            (_, true) => Placement::Irregular,
            _ => Placement::Auto,
        }
    }
}

pub(crate) fn sample(series: &Series) -> Sample<'_> {
    let mut sample = Sample::new(&series.values);
    sample.times = series.times.as_deref().map(Into::into);
    sample.period = series.period;
    sample
}
