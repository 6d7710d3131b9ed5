//! A series less its periodic mean, and the sizes that a fit measures its parameters by.

use super::moments::{count_present, spread};
use crate::error::Error;
use crate::stats::{group_means, mean, quantile};

pub(crate) struct Centred {
    /// The number of values that are not missing.
    pub present: usize,
    /// The sample mean of each slot of the period.
    pub periodic_mean: Vec<f64>,
    /// The same for each entry of the `slot_of` that was given.
    pub scheduled_mean: Vec<f64>,
    pub mean: f64,
    /// The values less their periodic mean.
    pub deviations: Vec<f64>,
    /// The root mean square of the deviations.
    pub spread: f64,
    /// The lower quartile of the times between values.
    pub gap: f64,
    /// The time that the values cover.
    pub span: f64,
}

impl Centred {
    /// `slot_of` gives each value one of the `slots`, and is read in a circle.
    pub fn new(
        values: &[f64],
        times: Option<&[f64]>,
        step: f64,
        slots: usize,
        slot_of: &[usize],
    ) -> Result<Self, Error> {
        let periodic_mean = group_means(values.iter().copied().zip(slot_of.iter().copied().cycle()), slots);
        let scheduled_mean: Vec<f64> = slot_of.iter().map(|&slot| periodic_mean[slot]).collect();
        let deviations: Vec<f64> =
            values.iter().zip(scheduled_mean.iter().cycle()).map(|(x, mean)| x - mean).collect();
        let gaps = |times: &[f64]| times.windows(2).map(|pair| pair[1] - pair[0]).collect();
        Ok(Self {
            present: count_present(values)?,
            mean: mean(values.iter().copied()),
            spread: spread(values, &deviations)?,
            gap: times.map_or(step, |times| quantile(gaps(times), 0.25)),
            span: times.map_or(step * values.len() as f64, |times| times[times.len() - 1] - times[0]),
            periodic_mean,
            scheduled_mean,
            deviations,
        })
    }
}
