//! A series less its seasonal mean and its regressors, and the sizes that a fit measures its parameters by.

use std::f64::consts::PI;

use carma_statespace::Harmonics;
use sslcarma_linalg::dense::{add_scaled, dot};

use super::Sample;
use super::moments::{count_present, spread};
use crate::error::{Error, require};
use crate::regression::regress;
use crate::stats::{group_means, mean, quantile, zero_if_missing};

/// A regressor is collinear if the season and the earlier regressors leave under this share of its spread. Columns that
/// were rounded to six digits leave about a tenth of that.
const COLLINEAR: f64 = 1e-5;

/// Shocks count as at least this share of the variance, even if the series repeats exactly.
const LEAST_SHOCKS: f64 = 1e-7;

/// An error bar is vast at this many times the upper quartile of them. Catalogues mark a missing value so.
const VAST_ERROR: f64 = 20.0;

/// Irregular times are searched for frequencies up to this many times π over their typical gap.
const PAST_NYQUIST: f64 = 15.0;

/// A gap within this many spacings of a whole number of them is on that lattice.
const ON_LATTICE: f64 = 1e-6;

/// The form of a seasonal mean. Its list has an entry for each slot of the schedule, and is read in a circle.
pub(crate) enum Season {
    /// A mean for each of `count` slots. `of` names the slot.
    Slots { count: usize, of: Vec<usize> },
    /// A constant and `count` harmonics. `turns` holds the time in periods.
    Waves { count: usize, turns: Vec<f64> },
}

/// A column's least-squares fit by a season.
pub(crate) struct Seasonal {
    /// The mean of each slot, or the coefficients of the harmonics.
    pub coefficients: Vec<f64>,
    /// The fitted mean for each slot of the schedule.
    pub scheduled: Vec<f64>,
}

/// A regressor less its own seasonal mean, so that its coefficient leaves the seasonal mean of the values alone.
pub(crate) struct Column {
    pub seasonal: Seasonal,
    /// NaN where the value is missing.
    pub deviations: Vec<f64>,
    /// The coefficient by ordinary least squares.
    pub start: f64,
    /// The coefficient at which the column would have the spread of the values.
    pub typical: f64,
}

pub(crate) struct Centred {
    /// The number of values that are not missing.
    pub present: usize,
    pub mean: f64,
    pub seasonal: Seasonal,
    pub regressors: Vec<Column>,
    /// What least squares on the season and the regressors leaves of the values.
    pub deviations: Vec<f64>,
    /// The root mean square of the deviations.
    pub spread: f64,
    /// The variance of what a model is to explain: that of the deviations, or after [`Centred::measure_shocks`] that of a
    /// naive one-step error.
    pub shock_variance: f64,
    /// The lower quartile of the times between values.
    pub gap: f64,
    /// The time that the values cover.
    pub span: f64,
    /// The highest angular frequency that the times can tell from a lower one.
    pub highest_frequency: f64,
    /// The spacing of a lattice that holds all the times, or 0.
    pub lattice: f64,
    /// After [`Centred::measure_shocks`], each band's spread over the first band's.
    pub gains: Vec<f64>,
}

impl Season {
    /// What each coefficient multiplies, in each of so many `rows`.
    pub fn basis(&self, rows: usize) -> Vec<Vec<f64>> {
        match self {
            Self::Slots { count, of } => (0..*count)
                .map(|slot| of.iter().cycle().take(rows).map(|&own| f64::from(own == slot)).collect())
                .collect(),
            Self::Waves { count, turns } => {
                let waves: Vec<Vec<f64>> = turns
                    .iter()
                    .map(|&x| [1.0].into_iter().chain(Harmonics::waves(x, *count)).collect())
                    .collect();
                (0..=2 * count).map(|k| waves.iter().cycle().take(rows).map(|row| row[k]).collect()).collect()
            }
        }
    }

    /// The seasonal mean of a column, and the column less that.
    fn fit(&self, column: &[f64]) -> Result<(Seasonal, Vec<f64>), Error> {
        let (coefficients, scheduled): (Vec<f64>, Vec<f64>) = match self {
            Self::Slots { count, of } => {
                let means = super::slot_means::slot_means(column, of, *count);
                let scheduled = of.iter().map(|&slot| means[slot]).collect();
                (means, scheduled)
            }
            Self::Waves { count, turns } => {
                let row =
                    |&turns: &f64| std::iter::once(1.0).chain(Harmonics::waves(turns, *count)).collect();
                let basis: Vec<Vec<f64>> = turns.iter().map(row).collect();
                let rows: Vec<usize> = (0..column.len()).filter(|&n| !column[n].is_nan()).collect();
                let entry =
                    |n: usize, k: usize| if k == 0 { column[n] } else { basis[n % basis.len()][k - 1] };
                let fitted = regress(rows.len(), 2 * count + 1, |row, k| entry(rows[row], k));
                let fitted = fitted
                    .ok_or_else(|| Error::Settings("the times do not tell these harmonics apart".into()))?;
                let scheduled = basis.iter().map(|waves| dot(waves, &fitted)).collect();
                (fitted, scheduled)
            }
        };
        let deviations = column.iter().zip(scheduled.iter().cycle()).map(|(x, mean)| x - mean).collect();
        Ok((Seasonal { coefficients, scheduled }, deviations))
    }
}

impl Centred {
    pub fn new(sample: &Sample<'_>, step: f64, season: &Season) -> Result<Self, Error> {
        let values = &sample.values;
        let (seasonal, mut deviations) = season.fit(values)?;
        let mut regressors: Vec<Column> = Vec::new();
        for (name, column) in &sample.regressors {
            let seen: Vec<f64> =
                column.iter().zip(values.iter()).map(|(x, y)| if y.is_nan() { *y } else { *x }).collect();
            require!(
                count_present(&seen) == count_present(values),
                "the regressor {name} is missing where a value is not"
            );
            let (seasonal, own) = season.fit(&seen)?;
            let centre = mean(seen.iter().copied());
            let whole = spread(&seen, &seen.iter().map(|x| x - centre).collect::<Vec<_>>());
            let left = root_mean_square(&explain(&own, &regressors).1);
            if !whole.is_ok_and(|whole| left > COLLINEAR * whole) {
                return Err(Error::Collinear { name: name.clone() });
            }
            regressors.push(Column { seasonal, deviations: own, start: 0.0, typical: left.recip() });
        }
        let starts;
        (starts, deviations) = explain(&deviations, &regressors);
        let spread = spread(values, &deviations)?;
        for (column, start) in regressors.iter_mut().zip(starts) {
            column.start = start;
            column.typical *= spread;
        }

        let (gap, span, lattice) = match sample.times.as_deref() {
            Some(times) => spacing(times, step)?,
            None => (step, step * values.len() as f64, step),
        };
        let highest_frequency = PI / lattice.max(gap / PAST_NYQUIST);
        let present = count_present(values)?;
        let mean = mean(values.iter().copied());
        Ok(Self {
            present,
            mean,
            seasonal,
            regressors,
            deviations,
            spread,
            shock_variance: spread.powi(2),
            gap,
            span,
            highest_frequency,
            lattice,
            gains: Vec::new(),
        })
    }

    /// Half the mean square of the changes in the deviations over this time, or 0 if the series is shorter.
    pub fn semivariance(&self, time: f64) -> f64 {
        zero_if_missing(root_mean_square(&self.changes(&self.deviations, time)).powi(2) / 2.0)
    }

    /// The rows are taken as evenly spaced.
    fn changes(&self, list: &[f64], time: f64) -> Vec<f64> {
        let rows = (time / self.span * self.deviations.len() as f64).round() as usize;
        list.iter().skip(rows.max(1)).zip(list).map(|(later, earlier)| later - earlier).collect()
    }

    /// Measures shocks by the changes from one value to the next, less the same changes one of the `periods` earlier if that helps.
    ///
    /// Values with vast error bars are first left out of the deviations. Each band's are then centred, and put in the unit of the
    /// first band. The gaps and the changes are those of the band with the most values.
    pub fn measure_shocks(&mut self, sample: &Sample<'_>, periods: impl Iterator<Item = f64>) {
        let (mut band_of, bands) =
            (sample.band_indices(), sample.bands.as_ref().map_or(0, |bands| bands.0.len()));
        band_of.resize(self.deviations.len(), 0);
        if let Some(errors) = &sample.errors {
            let vast = VAST_ERROR * quantile(errors.to_vec(), 0.75);
            self.deviations
                .iter_mut()
                .zip(errors.iter())
                .filter(|(_, error)| vast > 0.0 && **error > vast)
                .for_each(|(x, _)| *x = f64::NAN);
        }
        let by_band = |list: &[f64], power: i32| {
            group_means(list.iter().map(|x| x.powi(power)).zip(band_of.iter().copied()), bands.max(1))
        };
        let means = by_band(&self.deviations, 1);
        self.deviations.iter_mut().zip(&band_of).for_each(|(x, &band)| *x -= means[band]);
        let variances = by_band(&self.deviations, 2);
        let gain = |band: usize| {
            Some((variances[band] / variances[0]).sqrt()).filter(|gain| gain.is_normal()).unwrap_or(1.0)
        };
        self.deviations.iter_mut().zip(&band_of).for_each(|(x, &band)| *x /= gain(band));
        self.gains = (0..bands).map(gain).collect();

        let fullest =
            (0..bands).max_by_key(|band| band_of.iter().filter(|own| *own == band).count()).unwrap_or(0);
        let own = |list: &[f64]| {
            list.iter()
                .zip(&band_of)
                .filter(|(_, band)| **band == fullest)
                .map(|(x, _)| *x)
                .collect::<Vec<_>>()
        };
        if let Some(times) = sample.times.as_deref().filter(|_| bands > 0) {
            self.gap = spacing(&own(times), self.gap).map_or(self.gap, |(gap, ..)| gap);
        }
        let changes = self.changes(&own(&self.deviations), 0.0);
        let seasonal = periods.map(|period| root_mean_square(&self.changes(&changes, period)).powi(2) / 4.0);
        let least = seasonal
            .chain([root_mean_square(&changes).powi(2) / 2.0])
            .reduce(f64::min)
            .filter(|x| !x.is_nan());
        self.shock_variance = least.unwrap_or(variances[0]).max(LEAST_SHOCKS * variances[0]);
    }

    /// For a mean that the driver gives. It cannot take up the regressors' own seasonal means, as a fitted one does.
    pub fn leave_regressors_uncentred(&mut self, sample: &Sample<'_>) {
        for (column, (_, given)) in self.regressors.iter_mut().zip(&sample.regressors) {
            column
                .deviations
                .iter_mut()
                .zip(given.iter())
                .filter(|(x, _)| !x.is_nan())
                .for_each(|(x, y)| *x = *y);
            self.mean -= column.start * mean(column.deviations.iter().copied());
        }
    }

    /// The coefficients of the seasonal mean that goes with these coefficients of the regressors as they were given.
    pub fn seasonal_mean(&self, coefficients: &[f64]) -> Vec<f64> {
        let mut mean = self.seasonal.coefficients.clone();
        for (column, coefficient) in self.regressors.iter().zip(coefficients) {
            add_scaled(&mut mean, -coefficient, &column.seasonal.coefficients);
        }
        mean
    }
}

/// The least-squares coefficients of the `columns`, and what they leave of the `target`.
fn explain(target: &[f64], columns: &[Column]) -> (Vec<f64>, Vec<f64>) {
    let mut left = target.to_vec();
    if columns.is_empty() {
        return (Vec::new(), left);
    }
    let rows: Vec<usize> = (0..target.len()).filter(|&n| !target[n].is_nan()).collect();
    let entry = |n: usize, k: usize| if k == 0 { target[n] } else { columns[k - 1].deviations[n] };
    let fitted = regress(rows.len(), columns.len(), |row, k| entry(rows[row], k)).unwrap_or_default();
    columns.iter().zip(&fitted).for_each(|(column, c)| add_scaled(&mut left, -c, &column.deviations));
    (fitted, left)
}

fn root_mean_square(values: &[f64]) -> f64 {
    mean(values.iter().map(|x| x * x)).sqrt()
}

/// The typical gap, the span and the lattice of irregular times.
fn spacing(times: &[f64], step: f64) -> Result<(f64, f64, f64), Error> {
    let gaps: Vec<f64> = times.windows(2).map(|pair| pair[1] - pair[0]).filter(|&gap| gap > 0.0).collect();
    require!(!gaps.is_empty(), "all the values have the same time");
    // On a lattice, every frequency past π over its spacing has an exact alias below.
    let is_lattice =
        |&spacing: &f64| gaps.iter().all(|gap| (gap / spacing - (gap / spacing).round()).abs() < ON_LATTICE);
    let lattice = [gaps.iter().copied().fold(f64::INFINITY, f64::min), step].into_iter().find(is_lattice);
    let gap = quantile(gaps, 0.25);
    Ok((gap, times[times.len() - 1] - times[0], lattice.unwrap_or(0.0)))
}
