//! How often the driver jumps: a rate for each piece, and harmonics that spread one rate over the period.

use carma_statespace::Cycle;
use semilevy_process::{DriverKind, Partition};

use crate::parameters::belief::Belief;
use crate::parameters::block::{Block, Criterion, Entry, Prior, Setting, Sizes, Support};
use crate::parameters::chart::{Axis, Chart, LINEAR_BELOW, LOG_REACH, Map};
use crate::parameters::id::ParameterId;

/// A rate may fall to this share of a typical one. At 0, a value could be predicted with no error at all.
const LEAST_RATE: f64 = 1e-6;

/// Where only the ratios of the rates count, this multiple of a typical one completes their bound.
const GREATEST_SHARE: f64 = 10.0;

/// There, a rate moves by factors down to this share. A sum of squares often has its minimum at a ratio near 0.001.
const RATIO_LINEAR_BELOW: f64 = 0.002;

/// A sum of squares is so flat in the rates that a unit of their coordinates moves this much further.
const SQUARES_STRIDE: f64 = 10.0;

/// The largest coefficient of the log intensity. It makes one season 22,000 times as active as the opposite one.
const WAVE_REACH: f64 = 5.0;

/// λ_1, ..., λ_r. For a Brownian driver they are variances.
pub(crate) struct Intensity {
    /// The pieces that have a rate of their own. With harmonics there is one.
    pub partition: Partition,
    pub driver: DriverKind,
}

impl Intensity {
    /// The driver is expected to add about half the variance of a naive one-step error in each gap.
    fn variance_prior(&self, piece: usize, sizes: &Sizes<'_>) -> Prior {
        let degree = sizes.relative_degree as f64;
        let intensity = 0.5 * sizes.centred.shock_variance / sizes.centred.gap.powf(2.0 * degree - 1.0);
        let spread = 2.5 * degree * (self.partition.pieces() as f64).sqrt();
        Prior::new(piece, intensity * self.partition.lengths()[piece], spread)
    }

    /// The expected jumps per unit of time, over a whole period.
    pub fn mean(&self, rates: &[f64]) -> f64 {
        rates.iter().sum::<f64>() / self.partition.period()
    }
}

impl Block for Intensity {
    fn entries(&self) -> Vec<Entry> {
        let id = if self.driver == DriverKind::Brownian { ParameterId::Variance } else { ParameterId::Rate };
        (1..=self.partition.pieces()).map(|j| Entry::new(id(j), Support::NonNegative)).collect()
    }

    fn typical(&self, _: &[f64], sizes: &Sizes<'_>) -> Vec<f64> {
        self.partition.lengths().iter().map(|length| sizes.intensity * length).collect()
    }

    fn priors(&self, sizes: &Sizes<'_>) -> Vec<Prior> {
        (0..self.partition.pieces())
            .filter(|_| sizes.has_components)
            .map(|j| self.variance_prior(j, sizes))
            .collect()
    }

    /// A count of jumps is expected to be about one to a gap.
    fn belief(&self, k: usize, setting: &Setting<'_>) -> Belief {
        match setting.rates_are_variances {
            true => {
                let Prior { median, spread, .. } = self.variance_prior(k, setting.sizes);
                Belief::size(median, spread)
            }
            false => Belief::size(self.partition.lengths()[k] / setting.sizes.centred.gap, 3.0),
        }
    }

    fn chart(&self, _: usize, unit: f64, sizes: &Sizes<'_>) -> Chart {
        if sizes.criterion == Criterion::Restricted {
            return Chart::single(Map::Log { unit }, Axis::new((-LOG_REACH, LOG_REACH)));
        }
        let (shift, highest) = if sizes.only_ratios {
            (RATIO_LINEAR_BELOW, GREATEST_SHARE.ln())
        } else {
            (LINEAR_BELOW, LOG_REACH)
        };
        let axis = Axis {
            stride: if sizes.criterion == Criterion::Squares { SQUARES_STRIDE } else { 1.0 },
            // A ratio is at its bound only when the lesser rate is.
            governs: [Some(0), (!sizes.only_ratios).then_some(0)],
            ..Axis::new(((shift + LEAST_RATE).ln(), highest))
        };
        Chart::single(Map::ShiftedLog { unit, shift }, axis)
    }
}

/// The cosine's and the sine's coefficient in each harmonic of the log intensity.
pub(crate) struct Waves {
    pub count: usize,
    /// The pieces that the one rate is spread over, if the model has harmonics. Their count may be 0.
    pub cycle: Option<Cycle>,
}

impl Block for Waves {
    fn entries(&self) -> Vec<Entry> {
        let ids = (1..=self.count).flat_map(|k| [ParameterId::IntensityCos(k), ParameterId::IntensitySin(k)]);
        ids.map(|id| Entry::new(id, Support::Real)).collect()
    }

    fn typical(&self, own: &[f64], _: &Sizes<'_>) -> Vec<f64> {
        vec![1.0; own.len()]
    }

    fn belief(&self, _: usize, _: &Setting<'_>) -> Belief {
        Belief::Signed { unit: 1.0, spread: WAVE_REACH / 2.0 }
    }

    fn chart(&self, _: usize, unit: f64, _: &Sizes<'_>) -> Chart {
        Chart::single(Map::Linear { unit }, Axis::new((-WAVE_REACH, WAVE_REACH)))
    }
}
