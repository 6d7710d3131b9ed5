//! The series that `filter` and `fit` read, and when its values were seen.

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use rv_data::Series;

use crate::output;
use crate::table_args::SeriesFormatArgs;

/// Times this close to a grid, in steps, are on it. Files often round them.
const ON_GRID: f64 = 1e-3;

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
        let mut series = self.format.reader(slots).read(&self.file)?;
        series.warnings.iter().for_each(|warning| output::note(format_args!("warning: {warning}")));
        ensure!(
            series.values.iter().any(|value| !value.is_nan()),
            "{} has no values: all are missing",
            self.file.display()
        );
        if self.regular {
            series.times = None;
        }
        Ok(series)
    }

    /// The times of the values, unless they are consecutive steps from the first slot.
    pub(crate) fn irregular_times<'a>(&self, series: &'a Series, step: f64) -> Result<Option<&'a [f64]>> {
        if self.irregular {
            return series
                .times
                .as_deref()
                .context("--irregular needs a `time` column of increasing numbers")
                .map(Some);
        }
        let Some(times @ [first, .., last]) = series.times.as_deref() else { return Ok(None) };
        if let Some(spacing) = even_spacing(times) {
            if (spacing / step - 1.0).abs() > ON_GRID || (first / step - 1.0).abs() > ON_GRID {
                output::note(format_args!(
                    "note: the rows are taken as steps of {step} from slot 1, though the times start at {first} and are \
                     {spacing} apart; pass --irregular to use the times"
                ));
            }
            return Ok(None);
        }
        let gap = (last - first) / (times.len() - 1) as f64;
        if gap > 50.0 * step {
            bail!(
                "the times are uneven and {gap:.0} apart on average, but the step is {step}; pass --irregular if they \
                 are in the model's unit of time, or --regular to take the rows as consecutive steps"
            );
        }
        output::note(
            "note: the `time` column is unevenly spaced, so its times are used; pass --regular to ignore them",
        );
        Ok(Some(times))
    }
}

/// The distance between the times, if it is always the same.
pub(crate) fn even_spacing(times: &[f64]) -> Option<f64> {
    let [first, .., last] = times else { return None };
    let spacing = (last - first) / (times.len() - 1) as f64;
    times
        .iter()
        .enumerate()
        .all(|(n, time)| ((time - first) / spacing - n as f64).abs() <= ON_GRID)
        .then_some(spacing)
}

/// The values at h, 2h, ..., with gaps, if the times are all on that grid and fill a fair part of it.
pub(crate) fn onto_grid(times: &[f64], values: &[f64], step: f64) -> Option<Vec<f64>> {
    let steps = times.last()? / step;
    let mut grid = (steps >= 1.0 && steps <= 100.0 * times.len() as f64)
        .then(|| vec![f64::NAN; steps.round() as usize])?;
    for (time, &value) in times.iter().zip(values) {
        let n = (time / step).round();
        let cell = grid.get_mut((n as usize).checked_sub(1)?)?;
        *cell = ((time / step - n).abs() <= 1e-9 * n && cell.is_nan()).then_some(value)?;
    }
    Some(grid)
}
