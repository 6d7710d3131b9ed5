//! The order of the natural parameters in a vector θ.

use std::ops::Range;

use semilevy_process::DriverKind;

use super::id::ParameterId;

/// θ = (a_1..a_p, b_0..b_(q-1), λ_1..λ_r, the scale of the jumps, their shape if it is estimated, the drift, the noise variance,
/// the coefficients of the log intensity, those of the regressors).
#[derive(Debug, Clone, Copy)]
pub(crate) struct Layout {
    pub p: usize,
    pub q: usize,
    pub pieces: usize,
    pub harmonics: usize,
    pub regressors: usize,
    pub has_jump_shape: bool,
}

impl Layout {
    pub fn ar(self) -> Range<usize> {
        0..self.p
    }

    pub fn ma(self) -> Range<usize> {
        self.p..self.p + self.q
    }

    /// The coefficients of both polynomials.
    pub fn shape(self) -> Range<usize> {
        0..self.p + self.q
    }

    pub fn rates(self) -> Range<usize> {
        self.p + self.q..self.scale()
    }

    pub fn scale(self) -> usize {
        self.p + self.q + self.pieces
    }

    pub fn jump_shape(self) -> Option<usize> {
        self.has_jump_shape.then_some(self.scale() + 1)
    }

    pub fn drift(self) -> usize {
        self.scale() + 1 + usize::from(self.has_jump_shape)
    }

    pub fn noise(self) -> usize {
        self.drift() + 1
    }

    pub fn waves(self) -> Range<usize> {
        self.noise() + 1..self.noise() + 1 + 2 * self.harmonics
    }

    pub fn coefficients(self) -> Range<usize> {
        self.waves().end..self.len()
    }

    pub fn len(self) -> usize {
        self.waves().end + self.regressors
    }

    pub fn ids<'a>(
        self,
        driver: DriverKind,
        regressors: impl Iterator<Item = &'a String>,
    ) -> Vec<ParameterId> {
        let rate = if driver == DriverKind::Brownian { ParameterId::Variance } else { ParameterId::Rate };
        let mut ids: Vec<ParameterId> = (1..=self.p).map(ParameterId::Ar).collect();
        ids.extend((0..self.q).map(ParameterId::Ma));
        ids.extend((1..=self.pieces).map(rate));
        ids.push(ParameterId::MeanJump);
        ids.extend(self.has_jump_shape.then_some(ParameterId::JumpShape));
        ids.extend([ParameterId::Drift, ParameterId::NoiseVariance]);
        ids.extend(
            (1..=self.harmonics).flat_map(|k| [ParameterId::IntensityCos(k), ParameterId::IntensitySin(k)]),
        );
        ids.extend(regressors.cloned().map(ParameterId::Regressor));
        ids
    }
}
