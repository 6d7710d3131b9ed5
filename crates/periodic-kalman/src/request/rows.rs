//! From the rows of a sample to the series that a filter runs over, and back.

use std::ops::Range;

use carma_statespace::Model;
use sslcarma_linalg::stats::zero_if_missing;

use crate::error::Error;
use crate::grid::Grid;
use crate::require;
use crate::sample::{Sample, regression_terms};

/// The rows of a sample, followed by the steps ahead as missing values.
pub(super) struct Rows<'a> {
    model: &'a Model,
    /// The time of each row.
    pub times: Vec<f64>,
    /// The regressors' term β'x of each row, with its band's offset.
    pub offsets: Vec<f64>,
    /// The series z(y) - β'x. If the times lie on the model's grid, it has a cell for each step instead of times.
    pub series: Sample<'static>,
    /// Σ ln z'(y).
    pub log_jacobian: f64,
    /// The gain of each row's band, and each row's index in the series, unless they are 1 and the row's own.
    gains: Vec<f64>,
    cells: Option<Vec<usize>>,
}

impl<'a> Rows<'a> {
    /// The `sample`, lengthened to this many rows.
    pub fn new(model: &'a Model, sample: &Sample<'_>, length: usize) -> Result<Self, Error> {
        let mut times = sample.times_or_steps(model.step()).into_owned();
        let last = times.last().copied().unwrap_or(0.0);
        times.extend((1..=length - times.len()).map(|k| last + k as f64 * model.step()));
        let mut offsets = regression_terms(model, sample)?;
        offsets.resize(length, 0.0);

        let (described, log_jacobian) =
            sample.borrowed().described(model.transform(), model.zero_slots(), model.step())?;
        let mut series = described
            .map(|list| list.iter().copied().chain(std::iter::repeat(f64::NAN)).take(length).collect());
        series.values.to_mut().iter_mut().zip(&offsets).for_each(|(value, offset)| *value -= offset);
        series.times = sample.times.is_some().then(|| times.clone().into());

        let mut rows = Self { model, times, offsets, gains: Vec::new(), series, log_jacobian, cells: None };
        if sample.bands.is_some() || !model.bands().is_empty() {
            rows.merge_bands(sample)?;
        } else if let Some(grid) =
            Grid::new(&rows.series, model.step()).map(|grid| grid.aligned(model.slots()))
        {
            (rows.series, rows.cells) = (grid.spread(&rows.series), Some(grid.cells));
        }
        Ok(rows)
    }

    /// Turns each band's values into values of the signal, at the times that it saw. The steps ahead are in the first band.
    fn merge_bands(&mut self, sample: &Sample<'_>) -> Result<(), Error> {
        let (bands, names) = (self.model.bands(), sample.bands.as_ref().map_or(&[][..], |bands| &bands.0));
        require!(
            !names.is_empty(),
            "the model has bands, so each value needs one; name their column with the option bands"
        );
        let find = |name: &String| {
            bands
                .iter()
                .find(|band| band.name == *name)
                .ok_or_else(|| Error::Settings(format!("the model has no band {name:?}")))
        };
        let known = names.iter().map(find).collect::<Result<Vec<_>, _>>()?;
        let of_rows =
            sample.band_indices().into_iter().map(|index| known[index]).chain(std::iter::repeat(&bands[0]));
        let (mut errors, mut seen) = (Vec::new(), Vec::new());
        for ((row, value), band) in self.series.values.to_mut().iter_mut().enumerate().zip(of_rows) {
            let error = self.series.errors.as_ref().map_or(0.0, |errors| zero_if_missing(errors[row]));
            errors.push((error * error + band.noise_variance).sqrt() / band.gain.abs());
            seen.push(self.times[row] - band.delay);
            *value = (*value - band.offset) / band.gain;
            self.log_jacobian -= if value.is_nan() { 0.0 } else { band.gain.abs().ln() };
            self.offsets[row] += band.offset;
            self.gains.push(band.gain);
        }
        (self.series.errors, self.series.bands) = (Some(errors.into()), None);
        let (series, cells) = self.series.reordered(&seen);
        (self.series, self.cells) = (series, Some(cells));
        Ok(())
    }

    /// The index of a row in the series.
    pub fn cell(&self, row: usize) -> usize {
        self.cells.as_ref().map_or(row, |cells| cells[row])
    }

    pub fn gain(&self, row: usize) -> f64 {
        self.gains.get(row).copied().unwrap_or(1.0)
    }

    /// The entries for these `rows`, from a list with one for each cell.
    pub fn pick(&self, list: &[f64], rows: Range<usize>) -> Vec<f64> {
        rows.map(|row| list[self.cell(row)]).collect()
    }

    /// The value that an entry of the series stands for.
    pub fn value(&self, row: usize, entry: f64) -> f64 {
        if self.model.is_zero_at(self.times[row]) {
            0.0
        } else {
            self.model.transform().invert(self.gain(row) * entry + self.offsets[row])
        }
    }

    /// The mean and the variance of each value, from those of each cell.
    pub fn moments(&self, means: &[f64], variances: &[f64], rows: Range<usize>) -> (Vec<f64>, Vec<f64>) {
        let of_row = |row: usize| match self.model.is_zero_at(self.times[row]) {
            true => (0.0, 0.0),
            false => self.model.transform().moments(
                self.gain(row) * means[self.cell(row)] + self.offsets[row],
                self.gain(row).powi(2) * variances[self.cell(row)],
            ),
        };
        rows.map(of_row).unzip()
    }
}
