//! The gain of each band but the first, and the noise variance of each. Their offsets are part of the mean.

use crate::parameters::block::{Block, Entry, Prior, Sizes, Support};
use crate::parameters::chart::{Axis, Chart, LOG_REACH, Map};
use crate::parameters::id::ParameterId;
use crate::sample::Centred;

/// A band's noise is expected to have this share of the variance of a naive one-step error.
const TYPICAL_NOISE: f64 = 0.02;

pub(crate) struct Bands {
    pub names: Vec<String>,
    /// The delay of each, if there are any. They reorder the rows, so a search holds them.
    pub delays: Vec<f64>,
}

impl Bands {
    pub fn len(&self) -> usize {
        (2 * self.names.len()).saturating_sub(1)
    }

    /// The gain and the noise variance of a band.
    pub fn of(&self, own: &[f64], band: usize) -> (f64, f64) {
        (band.checked_sub(1).map_or(1.0, |k| own[k]), own[self.names.len() - 1 + band])
    }

    /// Adds a gradient in the logarithm of a band's gain, and in its noise variance.
    pub fn pull_back(
        &self,
        own: &[f64],
        band: usize,
        (in_log_gain, in_noise): (f64, f64),
        gradient: &mut [f64],
    ) {
        band.checked_sub(1).into_iter().for_each(|k| gradient[k] += in_log_gain / own[k]);
        gradient[self.names.len() - 1 + band] += in_noise;
    }
}

impl Block for Bands {
    fn entries(&self) -> Vec<Entry> {
        let gains = self.names.iter().skip(1).map(|name| format!("gain_{name}"));
        let names = gains.chain(self.names.iter().map(|name| format!("noise_variance_{name}")));
        names.map(|name| Entry::new(ParameterId::Band(name), Support::Positive)).collect()
    }

    fn start(&self, centred: &Centred) -> Vec<f64> {
        let noise = centred.gains.iter().map(|gain| TYPICAL_NOISE * centred.shock_variance * gain * gain);
        centred.gains.iter().skip(1).copied().chain(noise).collect()
    }

    fn priors(&self, sizes: &Sizes<'_>) -> Vec<Prior> {
        let starts = self.start(sizes.centred).into_iter().enumerate();
        starts
            .skip(self.names.len().saturating_sub(1))
            .map(|(k, median)| Prior::new(k, median, 3.0))
            .collect()
    }

    fn chart(&self, _: usize, unit: f64, _: &Sizes<'_>) -> Chart {
        Chart::single(Map::Log { unit }, Axis::new((-LOG_REACH, LOG_REACH)))
    }
}
