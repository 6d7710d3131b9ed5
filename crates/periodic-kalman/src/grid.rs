//! Times that lie on a grid of steps, which the periodic filter takes faster than their own times.

use crate::sample::Sample;

/// Times this close to even spacing, in steps, are evenly spaced. Files often round them.
pub const ROUNDED: f64 = 1e-3;

/// A time within this share of itself from the grid is on it. Moving it further would change the likelihood.
const ON_GRID: f64 = 1e-9;

/// Past this many steps from 0, a double no longer holds each whole number.
const MAX_STEPS: f64 = 1e15;

/// Times that fill less than this share of their grid are filtered faster as they are.
const LEAST_FILL: f64 = 0.01;

/// The place of each row of a sample on a grid of steps.
pub struct Grid {
    /// The cell of each row.
    pub cells: Vec<usize>,
    /// The steps from time 0 to the start of the first cell.
    pub shift: i64,
}

impl Grid {
    /// The grid from the first row, if the times are in order, lie on it and fill a fair part of it, with one value to a cell.
    pub fn new(sample: &Sample<'_>, step: f64) -> Option<Self> {
        let times = sample.times.as_deref().filter(|times| times.is_sorted() && sample.bands.is_none())?;
        let on_grid = |time: &f64| {
            let n = (time / step).round();
            ((time / step - n).abs() <= (ON_GRID * n.abs().max(1.0)).min(ROUNDED) && n.abs() < MAX_STEPS)
                .then_some(n as i64)
        };
        let steps: Vec<i64> = times.iter().map(on_grid).collect::<Option<_>>()?;
        let first = *steps.first()?;
        let cells: Vec<usize> = steps.iter().map(|n| (n - first) as usize).collect();
        let filled = cells.iter().zip(sample.values.iter()).filter(|(_, value)| !value.is_nan());
        let is_fit = filled.map(|(cell, _)| cell).is_sorted_by(|x, y| x < y)
            && LEAST_FILL * *cells.last()? as f64 <= times.len() as f64;
        is_fit.then_some(Self { cells, shift: first - 1 })
    }

    /// The same grid, reaching back to the start of a period with this many slots.
    pub fn aligned(self, slots: usize) -> Self {
        let leading = self.shift.rem_euclid(slots as i64);
        Self {
            cells: self.cells.iter().map(|cell| cell + leading as usize).collect(),
            shift: self.shift - leading,
        }
    }

    /// The sample at consecutive steps, with gaps.
    pub fn spread<'a>(&self, sample: &Sample<'_>) -> Sample<'a> {
        let spread = |column: &[f64]| {
            let mut cells = vec![f64::NAN; self.cells.last().map_or(0, |last| last + 1)];
            for ((&cell, &entry), value) in self.cells.iter().zip(column).zip(sample.values.iter()) {
                // Of two rows in one cell, the one with the value counts.
                if cells[cell].is_nan() || !value.is_nan() {
                    cells[cell] = entry;
                }
            }
            cells.into()
        };
        Sample { times: None, ..sample.map(spread) }
    }
}
