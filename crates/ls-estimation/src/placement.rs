//! Whether the times of a sample place its values, and whether they lie on a grid.

use periodic_kalman::internal::ROUNDED;
use serde::{Deserialize, Serialize};

use crate::error::{Error, require};
use crate::sample::Sample;
use crate::warning::Warning;

/// A spacing within this share of a step that divides the period is that step, written to seven digits.
const SAME_STEP: f64 = 1e-6;

/// Uneven times that average more steps apart than this are probably in another unit, such as epoch seconds.
const MAX_MEAN_GAP: f64 = 50.0;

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
    pub(crate) fn apply(self, sample: &mut Sample<'_>, step: f64) -> Result<Option<Warning>, Error> {
        require!(
            self != Self::Irregular || sample.times.is_some(),
            "the series has no column of times to use"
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
pub fn even_spacing(times: &[f64]) -> Option<f64> {
    let [first, .., last] = times else { return None };
    let spacing = (last - first) / (times.len() - 1) as f64;
    let is_even = |(n, time): (usize, &f64)| ((time - first) / spacing - n as f64).abs() <= ROUNDED;
    (spacing > 0.0 && times.iter().enumerate().all(is_even)).then_some(spacing)
}

/// Takes as missing each value whose row lacks a regressor.
pub(crate) fn mask_missing_regressors(sample: &mut Sample<'_>) -> Option<Warning> {
    let lacks = |&n: &usize| {
        !sample.values[n].is_nan() && sample.regressors.iter().any(|(_, column)| column[n].is_nan())
    };
    let rows: Vec<usize> = (0..sample.values.len()).filter(lacks).collect();
    rows.iter().for_each(|&n| sample.values.to_mut()[n] = f64::NAN);
    (!rows.is_empty()).then_some(Warning::RegressorsMissing { count: rows.len() })
}

/// Takes zeros as missing if the noise is relative, since it can then never give one.
pub(crate) fn mask_zeros(sample: &mut Sample<'_>, noise: carma_statespace::NoiseLaw) -> Option<Warning> {
    let count = sample.values.iter().filter(|&&value| value == 0.0).count();
    (count > 0 && noise == carma_statespace::NoiseLaw::Gamma).then(|| {
        sample.values.to_mut().iter_mut().filter(|value| **value == 0.0).for_each(|value| *value = f64::NAN);
        Warning::ZerosMissing { count }
    })
}
