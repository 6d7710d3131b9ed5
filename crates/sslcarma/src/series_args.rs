//! The series that `filter` and `fit` read, and when its values were seen.

use std::path::Path;

use anyhow::Result;
use dated_fit::Series;
use ls_estimation::Placement;
use rv_data::Zone;
use timed_table::{SeriesReader, Warning};

use crate::output;
use crate::table_args::SeriesFormatArgs;

#[derive(clap::Args)]
#[command(next_help_heading = "The series (worked out when absent)")]
pub(crate) struct SeriesArgs {
    /// The column of dates, stamps or times, by name or number
    #[arg(long, value_name = "NAME")]
    time_column: Option<String>,
    /// The zone whose wall clock gives the slots, such as Europe/Stockholm
    #[arg(long, value_name = "ZONE")]
    tz: Option<Zone>,
    /// The stamp of a period's first slot, or the number that is time 0 [default: the first row]
    #[arg(long, value_name = "STAMP", allow_hyphen_values = true)]
    origin: Option<String>,
    /// The column of error bars, as standard deviations, or `none`
    #[arg(long, value_name = "NAME")]
    errors: Option<String>,
    /// Columns that enter the mean linearly. Rows without a value hold their future values.
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    regressors: Option<Vec<String>>,
    /// The station to take from a file of several, such as JFK or origin=JFK
    #[arg(long, value_name = "NAME")]
    station: Option<String>,
    /// The column that says which band saw each value, to fit all bands as one process
    #[arg(long, value_name = "NAME")]
    bands: Option<String>,
    /// Take the rows as consecutive steps, whatever their times say
    #[arg(long, conflicts_with = "irregular")]
    regular: bool,
    /// Use a column of numeric times, even if they are evenly spaced
    #[arg(long)]
    irregular: bool,
    #[command(flatten)]
    format: SeriesFormatArgs,
}

impl SeriesArgs {
    /// The `reader`, with the flags added.
    pub(crate) fn reader(&self, reader: SeriesReader) -> SeriesReader {
        let mut reader = self.format.added_to(reader).ignore_times(self.regular);
        reader = if self.irregular { reader.keep_numbers() } else { reader };
        reader = self.time_column.iter().fold(reader, SeriesReader::time_column);
        reader = self.tz.iter().cloned().fold(reader, SeriesReader::tz);
        reader = self.origin.iter().fold(reader, SeriesReader::origin);
        reader = self.errors.iter().fold(reader, SeriesReader::errors);
        reader = self.regressors.as_deref().into_iter().fold(reader, SeriesReader::regressors);
        reader = self.bands.iter().fold(reader, SeriesReader::bands);
        self.station.iter().fold(reader, SeriesReader::station)
    }

    /// Reads the `file` with the flags added to `reader`. Its warnings are printed, and returned too.
    pub(crate) fn read(&self, file: &Path, reader: SeriesReader) -> Result<(Series<'static>, Vec<Warning>)> {
        let mut read = output::watched("Reading", |_| self.reader(reader).read_observations(file))?;
        for warning in &read.warnings {
            let kind = if warning.code.is_note() { "note" } else { "warning" };
            output::note(format_args!("{kind}: {}", warning.message));
        }
        let warnings = std::mem::take(&mut read.warnings);
        Ok((read.into(), warnings))
    }

    pub(crate) fn placement(&self) -> Placement {
        match (self.regular, self.irregular) {
            (true, _) => Placement::Regular,
            (_, true) => Placement::Irregular,
            _ => Placement::Auto,
        }
    }
}

/// The text of the `warnings` that say more than what was inferred.
pub(crate) fn doubts(warnings: &[Warning]) -> Vec<String> {
    warnings
        .iter()
        .filter(|warning| !warning.code.is_note())
        .map(|warning| warning.message.to_string())
        .collect()
}
