//! From the rows of a sample to the series that a filter runs over, and back.

use std::ops::Range;

use carma_statespace::Model;

use crate::error::Error;
use crate::grid::Grid;
use crate::sample::{Sample, regression_terms};

/// The rows of a sample, followed by the steps ahead as missing values.
pub(super) struct Rows {
    /// The time of each row.
    pub times: Vec<f64>,
    /// The regressors' term β'z of each row.
    pub offsets: Vec<f64>,
    /// The series y - β'z. If the times lie on the model's grid, it has a cell for each step instead of times.
    pub series: Sample<'static>,
    grid: Option<Grid>,
}

impl Rows {
    /// The `sample`, lengthened to this many rows.
    pub fn new(model: &Model, sample: &Sample<'_>, length: usize) -> Result<Self, Error> {
        let mut times = sample.times_or_steps(model.step()).into_owned();
        let last = times.last().copied().unwrap_or(0.0);
        times.extend((1..=length - times.len()).map(|k| last + k as f64 * model.step()));
        let mut offsets = regression_terms(model, sample)?;
        offsets.resize(length, 0.0);

        let padded = |mut list: Vec<f64>| {
            list.resize(length, f64::NAN);
            list
        };
        let mut series = Sample::new(padded(less(&sample.values, &offsets)));
        series.times = sample.times.is_some().then(|| times.clone().into());
        series.errors = sample.errors.as_deref().map(|errors| padded(errors.to_vec()).into());

        let grid = Grid::new(&series, model.step()).map(|grid| grid.aligned(model.slots()));
        if let Some(grid) = &grid {
            series = grid.spread(&series);
        }
        Ok(Self { times, offsets, series, grid })
    }

    /// The index of a row in the series.
    pub fn cell(&self, row: usize) -> usize {
        self.grid.as_ref().map_or(row, |grid| grid.cells[row])
    }

    /// The entries for these `rows`, from a list with one for each cell.
    pub fn pick(&self, list: &[f64], rows: Range<usize>) -> Vec<f64> {
        rows.map(|row| list[self.cell(row)]).collect()
    }

    /// The same for estimates x of the series, as estimates x + β'z of the values.
    pub fn restore(&self, list: &[f64], rows: Range<usize>) -> Vec<f64> {
        rows.map(|row| list[self.cell(row)] + self.offsets[row]).collect()
    }
}

pub(super) fn less(values: &[f64], terms: &[f64]) -> Vec<f64> {
    values.iter().zip(terms).map(|(value, term)| value - term).collect()
}
