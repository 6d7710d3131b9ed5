//! A series, checked and laid over a partition.

use carma_statespace::Schedule;
use semilevy_process::Partition;

use crate::error::{Error, check_size};
use crate::moments::{count_present, group_means, mean, quantile, spread};

/// The most values in one fit.
const MAX_VALUES: usize = 20_000_000;

pub(crate) struct Sample<'a> {
    pub values: &'a [f64],
    pub times: Option<&'a [f64]>,
    pub present: usize,
    pub schedule: Schedule,
    /// The slots in a period of the fitted model.
    pub slots: usize,
    /// The sample mean of each of those.
    pub periodic_mean: Vec<f64>,
    /// The same, for each slot of the schedule.
    pub scheduled_mean: Vec<f64>,
    pub mean: f64,
    /// The values less their periodic mean, and the root mean square of those.
    pub deviations: Vec<f64>,
    pub spread: f64,
    /// The lower quartile of the times between values, and the time that they all cover.
    pub gap: f64,
    pub span: f64,
}

impl<'a> Sample<'a> {
    /// `parameters` is the number that the fit will estimate.
    pub fn new(
        values: &'a [f64],
        times: Option<&'a [f64]>,
        partition: &Partition,
        step: f64,
        parameters: usize,
    ) -> Result<Self, Error> {
        check_size("values in one fit", values.len(), MAX_VALUES)?;
        let (present, grid) = (count_present(values)?, Schedule::regular(partition, step)?);
        let slots = grid.slots();
        let needed = 2 * slots.max(3 * parameters).max(3);
        if present < needed {
            return Err(Error::TooShort { present, needed });
        }

        let (schedule, slot_of, gap, span): (_, Vec<usize>, _, _) = match times {
            None => (grid, (0..slots).collect(), step, step * values.len() as f64),
            Some(times) => (
                Schedule::at_times(partition, times)?,
                times.iter().map(|&time| grid.slot_at(time)).collect(),
                quantile(times.windows(2).map(|pair| pair[1] - pair[0]).collect(), 0.25),
                times[times.len() - 1] - times[0],
            ),
        };
        let periodic_mean = group_means(values.iter().copied().zip(slot_of.iter().copied().cycle()), slots);
        let scheduled_mean: Vec<f64> = slot_of.iter().map(|&slot| periodic_mean[slot]).collect();
        let deviations: Vec<f64> =
            values.iter().zip(scheduled_mean.iter().cycle()).map(|(x, mean)| x - mean).collect();
        let (mean, spread) = (mean(values.iter().copied()), spread(values, &deviations)?);
        Ok(Self {
            values,
            times,
            present,
            schedule,
            slots,
            periodic_mean,
            scheduled_mean,
            mean,
            deviations,
            spread,
            gap,
            span,
        })
    }
}
