//! Whether the times of a sample place its values, and whether they lie on a grid.

use serde::{Deserialize, Serialize};

use crate::error::{Error, require};
use crate::sample::Sample;
use crate::warning::Warning;

/// Times this close to even spacing, in steps, are evenly spaced. Files often round them.
const ROUNDED: f64 = 1e-3;

/// A spacing within this share of a step that divides the period is that step, written to seven digits.
const SAME_STEP: f64 = 1e-6;

/// A time within this share of itself from the grid is on it. Moving it further would change the likelihood.
const ON_GRID: f64 = 1e-9;

/// Uneven times that average more steps apart than this are probably in another unit, such as epoch seconds.
const MAX_MEAN_GAP: f64 = 50.0;

/// Times that fill less than this share of their grid are filtered faster as they are.
const LEAST_FILL: f64 = 0.01;

/// What to do with the times of a [`Sample`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Placement {
    /// Uses the times if they are unevenly spaced. Evenly spaced values are consecutive steps from the first slot.
    #[default]
    Auto,
    /// Takes the values as consecutive steps from the first slot, whatever the times say.
    Regular,
    /// Uses the times.
    Irregular,
}

impl Placement {
    /// Drops the times of the `sample` unless they are to be used, and returns a note if that was a guess.
    ///
    /// # Errors
    /// If times are needed and absent, or seem to be in another unit than the `step`.
    pub fn apply(self, sample: &mut Sample<'_>, step: f64) -> Result<Option<Warning>, Error> {
        require!(
            self != Self::Irregular || sample.times.is_some(),
            "irregular times need a `time` column of increasing numbers"
        );
        match (self, sample.times.as_deref()) {
            (Self::Irregular, _) => Ok(None),
            (Self::Auto, Some(times @ &[first, .., last])) => {
                let spacing = (last - first) / (times.len() - 1) as f64;
                if even_spacing(times).is_some() {
                    sample.times = None;
                    let agree = [spacing, first].iter().all(|time| (time / step - 1.0).abs() <= ROUNDED);
                    Ok((!agree).then_some(Warning::TimesIgnored { step, first, spacing }))
                } else if spacing > MAX_MEAN_GAP * step {
                    Err(Error::UnitOfTime { gap: spacing, step })
                } else {
                    Ok(Some(Warning::TimesUsed))
                }
            }
            _ => {
                sample.times = None;
                Ok(None)
            }
        }
    }

    /// The step that evenly spaced times give, unless it would not divide the `period`: then they are in another unit.
    pub(crate) fn step(self, sample: &Sample<'_>, period: Option<f64>) -> Option<f64> {
        let spacing = even_spacing(sample.times.as_deref().filter(|_| self != Self::Regular)?)?;
        let step = period.map_or(spacing, |period| period / (period / spacing).round());
        ((step / spacing - 1.0).abs() < SAME_STEP).then_some(step)
    }
}

/// The distance between the times, if it is always the same.
fn even_spacing(times: &[f64]) -> Option<f64> {
    let [first, .., last] = times else { return None };
    let spacing = (last - first) / (times.len() - 1) as f64;
    let is_even = |(n, time): (usize, &f64)| ((time - first) / spacing - n as f64).abs() <= ROUNDED;
    times.iter().enumerate().all(is_even).then_some(spacing)
}

/// The values at h, 2h, ..., with gaps, if their times increase, are all on that grid and fill a fair part of it.
pub(crate) fn onto_grid(sample: &Sample<'_>, step: f64) -> Option<Vec<f64>> {
    let times =
        sample.times.as_deref().filter(|times| times.len() == sample.values.len() && times.is_sorted())?;
    let steps = times.last()? / step;
    let mut grid = (steps >= 1.0 && LEAST_FILL * steps <= times.len() as f64)
        .then(|| vec![f64::NAN; steps.round() as usize])?;
    for (time, &value) in times.iter().zip(sample.values.iter()) {
        let n = (time / step).round();
        let cell = grid.get_mut((n as usize).checked_sub(1)?)?;
        *cell = ((time / step - n).abs() <= ON_GRID * n && cell.is_nan()).then_some(value)?;
    }
    Some(grid)
}
