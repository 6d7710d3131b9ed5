//! Variance from every tick, when a tick is the true price plus noise.
//!
//! Time counts ticks. `spectrum` turns a slot's log prices into a periodogram, `model` fits a random walk plus noise to
//! it, and `standard` holds the realized kernel and the two-scale estimator, whose settings that fit chooses.

mod model;
mod spectrum;
mod standard;

pub(crate) use model::Noise;
pub(crate) use spectrum::{Periodogram, Spectrum};
pub use standard::Scales;
pub(crate) use standard::{MAX_LAG, Standard};

/// A measure of every tick, with its setting if that is fixed.
#[derive(Clone, Copy, Debug)]
pub(crate) enum TickMeasure {
    Robust,
    Kernel(Option<usize>),
    TwoScale(Option<Scales>),
}

impl TickMeasure {
    /// The estimator, if its setting is fixed.
    pub(crate) fn fixed(self) -> Option<Standard> {
        match self {
            Self::Robust => None,
            Self::Kernel(bandwidth) => bandwidth.map(Standard::Kernel),
            Self::TwoScale(scales) => scales.map(Standard::TwoScale),
        }
    }

    /// The measure of each of a day's `slots` of log prices, and whether the likelihood stood in for a formula that had
    /// too few ticks or was not positive.
    pub(crate) fn of_day(self, slots: &[&[f64]], periodogram: &mut Periodogram) -> Vec<(f64, bool)> {
        let spectra: Vec<Spectrum> = slots.iter().map(|prices| periodogram.of(prices)).collect();
        let mut day = Spectrum::default();
        spectra.iter().for_each(|spectrum| day.pool(spectrum));
        let noise = Noise::fit(&day, model::ESTIMATING);

        let returns = day.count() as usize / day.slots.max(1);
        let standard = self.fixed().or_else(|| match self {
            Self::Robust => None,
            Self::Kernel(_) => Some(Standard::kernel_for(&noise, returns)),
            Self::TwoScale(_) => Some(Standard::two_scale_for(&noise, returns)),
        });
        let measure =
            |(prices, spectrum): (&&[f64], &Spectrum)| match standard.map(|standard| standard.of(prices)) {
                Some(value) if value > 0.0 => (value, false),
                tried => (noise.variance_of(spectrum, &day), tried.is_some() && spectrum.total() > 0.0),
            };
        slots.iter().zip(&spectra).map(measure).collect()
    }
}
