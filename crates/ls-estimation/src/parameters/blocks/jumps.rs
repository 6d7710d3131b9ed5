//! What the driver adds: the scale of its jumps, their shape if that is estimated, and a drift.

use semilevy_process::{JumpLaw, Jumps};

use crate::parameters::belief::Belief;
use crate::parameters::block::{Block, Entry, Setting, Sizes, Support};
use crate::parameters::chart::{Axis, Chart, Map};
use crate::parameters::id::ParameterId;
use crate::sample::Centred;

/// The scale stays within e^±this of its start, which only keeps a wild step from overflowing.
const SCALE_REACH: f64 = 100.0;

/// The range of a jump law's shape. A log-normal σ stops early, where the jumps' variance lies past the filter's last node.
const SHAPES: [f64; 2] = [0.05, 200.0];
const GREATEST_SIGMA: f64 = 2.5;

pub(crate) struct JumpSizes {
    /// The jumps at a scale of 1. With the model's mean they have mean 1, so that the scale is κ.
    pub law: Jumps,
    /// A Brownian driver has none: its rates are its variances.
    pub has_scale: bool,
    pub has_shape: bool,
    pub has_drift: bool,
}

impl JumpSizes {
    /// The jumps at a scale of 1, with the `shape` if there is one.
    pub fn law_with(&self, shape: &[f64]) -> Jumps {
        shape.first().and_then(|&shape| self.law.with_shape(shape).ok()).unwrap_or(self.law)
    }

    /// κ and β: the mean and the second moment of a jump.
    pub fn moments(&self, scale: f64, shape: &[f64]) -> (f64, f64) {
        let law = self.law_with(shape);
        (scale * law.mean(), scale * scale * law.second_moment())
    }
}

impl Block for JumpSizes {
    fn entries(&self) -> Vec<Entry> {
        let scale = Entry {
            held: (!self.has_scale).then_some(1.0),
            ..Entry::new(ParameterId::MeanJump, Support::Positive)
        };
        let shape = self.has_shape.then(|| Entry::new(ParameterId::JumpShape, Support::Positive));
        let held = (!self.has_drift).then_some(0.0);
        let drift = Entry { held, needs_profile: true, ..Entry::new(ParameterId::Drift, Support::Real) };
        [Some(scale), shape, Some(drift)].into_iter().flatten().collect()
    }

    fn start(&self, _: &Centred) -> Vec<f64> {
        [Some(1.0), self.law.shape().filter(|_| self.has_shape), Some(0.0)].into_iter().flatten().collect()
    }

    fn typical(&self, own: &[f64], sizes: &Sizes<'_>) -> Vec<f64> {
        [&own[..own.len() - 1], &[sizes.intensity * own[0]]].concat()
    }

    /// A jump is expected to move the series by about its spread, and a drift to give at most its level within a gap.
    fn belief(&self, k: usize, setting: &Setting<'_>) -> Belief {
        let Sizes { centred, relative_degree, .. } = *setting.sizes;
        let per_gap = centred.gap.powi(-(relative_degree as i32));
        match k {
            0 => Belief::size(centred.spread * centred.gap * per_gap, 3.0 * relative_degree as f64),
            1 if self.has_shape => Belief::size(self.start(centred)[1], 1.0),
            _ => Belief::signed((centred.spread + centred.mean.abs()) * per_gap),
        }
    }

    fn chart(&self, k: usize, unit: f64, _: &Sizes<'_>) -> Chart {
        let bounds = match k {
            0 => (-SCALE_REACH, SCALE_REACH),
            1 if self.has_shape => {
                let greatest =
                    if matches!(self.law, Jumps::LogNormal(_)) { GREATEST_SIGMA } else { SHAPES[1] };
                ((SHAPES[0] / unit).ln(), (greatest / unit).ln())
            }
            _ => return Chart::signed(unit),
        };
        Chart::single(Map::Log { unit }, Axis::new(bounds))
    }
}
