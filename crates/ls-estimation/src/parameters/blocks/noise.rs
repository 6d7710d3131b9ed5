//! The variance of the measurement noise.

use carma_statespace::NoiseLaw;

use crate::parameters::block::{Block, Criterion, Entry, Prior, Sizes, Support};
use crate::parameters::chart::{Axis, Chart, LINEAR_BELOW, LOG_REACH, Map};
use crate::parameters::id::ParameterId;
use crate::sample::Centred;

/// The share of the variance that measurement noise typically has.
const TYPICAL: f64 = 0.1;

/// A likelihood that sees jumps grows without limit as the noise vanishes from noise-free values. It stops at this share
/// of the typical noise variance, where its covariances still have six good digits.
const LEAST: f64 = 1e-8;

pub(crate) struct Noise {
    pub law: NoiseLaw,
    pub is_estimated: bool,
}

impl Block for Noise {
    fn entries(&self) -> Vec<Entry> {
        let held = (!self.is_estimated).then_some(0.0);
        vec![Entry { held, ..Entry::new(ParameterId::NoiseVariance, Support::NonNegative) }]
    }

    fn start(&self, centred: &Centred) -> Vec<f64> {
        vec![TYPICAL * if self.law == NoiseLaw::Gamma { 1.0 } else { centred.shock_variance }]
    }

    fn typical(&self, _: &[f64], sizes: &Sizes<'_>) -> Vec<f64> {
        self.start(sizes.centred)
    }

    fn priors(&self, sizes: &Sizes<'_>) -> Vec<Prior> {
        vec![Prior::new(0, 3.0 * self.start(sizes.centred)[0], 2.5)]
    }

    fn chart(&self, _: usize, unit: f64, sizes: &Sizes<'_>) -> Chart {
        let (map, least) = match sizes.criterion {
            Criterion::Jumps | Criterion::Restricted => (Map::Log { unit }, LEAST),
            _ => (Map::ShiftedLog { unit, shift: LINEAR_BELOW }, LINEAR_BELOW),
        };
        Chart::single(map, Axis::new((least.ln(), LOG_REACH)))
    }
}
