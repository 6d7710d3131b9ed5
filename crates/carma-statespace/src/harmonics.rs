//! A mean and an intensity that follow a few sine waves, at a period that need not be a whole number of steps.

use std::f64::consts::TAU;

use semilevy_process::Partition;
use serde::{Deserialize, Serialize};
use sslcarma_linalg::dot;

use crate::error::{Error, check_size, require};
use crate::schedule::MAX_SLOTS;

/// The most harmonics. Past this, slot means and pieces are the better description.
pub const MAX_HARMONICS: usize = 50;

/// A cycle of whole steps may miss a whole number of periods by this share. The phase then slips by a thousandth of a
/// period in a thousand periods.
const SLIP: f64 = 1e-6;

/// The fewest pieces in one wave of the highest harmonic.
const PIECES_PER_WAVE: f64 = 8.0;

/// The most pieces in a cycle.
const MAX_PIECES: f64 = 1e6;

/// The coefficients of a seasonal mean and intensity with the period T.
///
/// μ(t) = m_0 + Σ_k m_(2k-1) cos(2πkt/T) + m_(2k) sin(2πkt/T)
///
/// The logarithm of the intensity is a sum of the same form, whose constant the driver's rate sets.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Harmonics {
    /// m_0, and then the cosine's and the sine's coefficient for each harmonic.
    pub mean: Vec<f64>,
    /// The cosine's and the sine's coefficient for each harmonic.
    pub log_intensity: Vec<f64>,
}

impl Harmonics {
    /// Harmonics with these coefficients. [`Model::harmonic`](crate::Model::harmonic) checks them.
    pub fn new(mean: &[f64], log_intensity: &[f64]) -> Self {
        Self { mean: mean.to_vec(), log_intensity: log_intensity.to_vec() }
    }

    /// cos(2πk × `turns`) and sin(2πk × `turns`), for k = 1, ..., `count`.
    pub fn waves(turns: f64, count: usize) -> impl Iterator<Item = f64> {
        (1..=count).flat_map(move |k| {
            let (sine, cosine) = (TAU * k as f64 * turns.fract()).sin_cos();
            [cosine, sine]
        })
    }

    /// μ after this many periods.
    pub(crate) fn mean_at(&self, turns: f64) -> f64 {
        let waves = Self::waves(turns, self.mean.len() / 2);
        self.mean[0] + waves.zip(&self.mean[1..]).map(|(wave, c)| wave * c).sum::<f64>()
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        let lists =
            [("the harmonics of the mean", &self.mean, 1), ("the log intensity", &self.log_intensity, 0)];
        for (name, list, constants) in lists {
            check_size("harmonics", (list.len() / 2) as f64, MAX_HARMONICS as f64)?;
            if list.len() % 2 != constants {
                return Err(Error::Length { name, found: list.len(), expected: list.len() + 1 });
            }
            list.iter()
                .try_for_each(|&c| require("a coefficient of a harmonic", c, true, "finite").map(drop))?;
        }
        Ok(())
    }
}

/// The fewest whole steps that hold a whole number of periods, cut into equal pieces.
///
/// A harmonic intensity is constant within each piece, at its value for the middle of the piece. A piece is one step,
/// or less if the highest harmonic would otherwise get under eight pieces to a wave.
///
/// ```
/// // Four years are a whole number of days.
/// assert_eq!(carma_statespace::Cycle::new(365.25, 1.0, 2)?.partition().pieces(), 1461);
/// # Ok::<(), carma_statespace::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Cycle {
    partition: Partition,
    periods: f64,
    /// The waves at the middle of each piece, a row to a piece.
    waves: Vec<Vec<f64>>,
}

impl Cycle {
    /// The cycle for an intensity of `count` harmonics.
    ///
    /// It matches the period to 1e-6, or as closely as [`MAX_SLOTS`] steps allow, which is at least to 1e-5.
    ///
    /// # Errors
    /// Unless the period and the step are positive. Past 50 harmonics, [`MAX_SLOTS`] steps in a period or a million pieces.
    pub fn new(period: f64, step: f64, count: usize) -> Result<Self, Error> {
        require("the step", step, step > 0.0, "positive and finite")?;
        let steps = require("the period", period, period > 0.0, "positive and finite")? / step;
        check_size("slots in a period", steps, MAX_SLOTS as f64)?;
        check_size("harmonics", count as f64, MAX_HARMONICS as f64)?;
        let slip = |slots: &usize| ((*slots as f64 / steps).round() * steps / *slots as f64 - 1.0).abs();
        let best = || (1..=MAX_SLOTS).min_by(|x, y| slip(x).total_cmp(&slip(y))).unwrap_or(1);
        let slots = (1..=MAX_SLOTS).find(|slots| slip(slots) <= SLIP).unwrap_or_else(best) as f64;

        let per_step = (PIECES_PER_WAVE * count as f64 / steps).ceil().max(1.0);
        let pieces = slots * per_step;
        check_size("pieces in a cycle of harmonics", pieces, MAX_PIECES)?;
        let periods = (slots / steps).round();
        let middle =
            |piece: usize| Harmonics::waves((piece as f64 + 0.5) / pieces * periods, count).collect();
        let partition = Partition::new(&vec![step / per_step; pieces as usize])?;
        Ok(Self { partition, periods, waves: (0..pieces as usize).map(middle).collect() })
    }

    /// The pieces.
    pub fn partition(&self) -> &Partition {
        &self.partition
    }

    /// The rate of each piece, if a period has the rate `total` and the log intensity has these coefficients.
    pub fn rates(&self, total: f64, log_intensity: &[f64]) -> Vec<f64> {
        let intensities: Vec<f64> = self.waves.iter().map(|waves| dot(waves, log_intensity).exp()).collect();
        let factor = total * self.periods / intensities.iter().sum::<f64>();
        intensities.into_iter().map(|intensity| factor * intensity).collect()
    }

    /// Turns a gradient in the logarithms of those `rates` into the gradient in the coefficients.
    pub fn pull_back(&self, rates: &[f64], in_logs: &[f64]) -> Vec<f64> {
        // d ln λ_j/dc_k = w_jk - Σ_i λ_i w_ik/Σ_i λ_i
        let per_rate = in_logs.iter().sum::<f64>() / rates.iter().sum::<f64>();
        let mut gradient = vec![0.0; self.waves[0].len()];
        for ((waves, rate), in_log) in self.waves.iter().zip(rates).zip(in_logs) {
            sslcarma_linalg::dense::add_scaled(&mut gradient, in_log - per_rate * rate, waves);
        }
        gradient
    }
}
