//! One step of the filter, split into the part that needs the value and the part that does not.

use pulp::{Arch, Scalar, Simd, WithSimd};
use sslcarma_linalg::{Matrix, Vector, dot};

use crate::lanes::{Arithmetic, Lanes, WIDE};
use crate::likelihood::Tally;
use crate::steady::SETTLED;
use crate::{Prediction, System};

/// The estimate of the state in each lane.
pub(super) type States<const P: usize, const L: usize> = [Lanes<L>; P];

/// The mean of X_0.
pub(super) fn initial_state<const P: usize>(system: &System) -> States<P, 1> {
    Vector::padded(&system.initial_mean).0.map(Lanes)
}

/// Everything about a step that does not depend on the values.
#[derive(Clone, Copy)]
pub(super) struct Gain<const P: usize> {
    /// L = F + Kg'.
    pub closed_loop: Matrix<P>,
    /// K, or 0 for a missing value.
    pub gain: Vector<P>,
    /// g = -F'H, so that the innovation is Y - μ + g'x.
    pub predictor: Vector<P>,
    /// μ.
    pub mean: f64,
    /// 1/Δ, or 0 for a missing value.
    pub precision: f64,
    /// Δ.
    pub variance: f64,
    /// Ω before and after the value is taken in.
    pub predicted: Matrix<P>,
    pub filtered: Matrix<P>,
}

impl<const P: usize> Gain<P> {
    /// The step through `slot` from the error `covariance` of the step before.
    #[inline(always)]
    pub fn new(system: &System, slot: usize, covariance: &Matrix<P>, observed: bool) -> Self {
        match P {
            WIDE.. => Arch::new().dispatch(NewGain(system, slot, covariance, observed)),
            _ => Self::with(Scalar, system, slot, covariance, observed),
        }
    }

    /// The same in given vector instructions.
    #[inline(always)]
    pub fn with(
        simd: impl Simd,
        system: &System,
        slot: usize,
        covariance: &Matrix<P>,
        observed: bool,
    ) -> Self {
        let (equations, d) = (system.slot(slot), system.dimension);
        let transition = Matrix::<P>::load(equations.transition, d);
        let loading = Vector::<P>::padded(equations.loading);

        // Ω ← FΩF' + Q, Δ = H'ΩH + R
        let carried = simd.symmetric_product(&simd.product(&transition, covariance), &transition.transpose());
        let predicted = carried + Matrix::load(equations.shock_covariance, d);
        let cross = simd.mix(&loading, &predicted);
        let variance = dot(&cross, &loading) + equations.noise_variance;
        // K = ΩH/Δ, Ω ← Ω - KΔK'
        let precision = if observed { variance.recip() } else { 0.0 };
        let gain = cross * precision;
        // Both orders of the product are added, so that Ω stays exactly symmetric.
        let half = cross * 0.5;
        let filtered = Matrix::from_fn(|i, j| predicted.0[i][j] - (gain[i] * half[j] + half[i] * gain[j]));

        // g = -F'H, L = F + Kg'
        let predictor = simd.mix(&loading, &transition) * -1.0;
        let closed_loop = transition + gain.outer(predictor);
        Self { closed_loop, gain, predictor, mean: equations.mean, precision, variance, predicted, filtered }
    }

    /// Whether the covariance recursion is at the same point in both.
    ///
    /// The test is `dense::agree` at a fixed size, which lets the compiler keep a gain in registers.
    #[inline]
    pub fn matches(&self, other: &Self) -> bool {
        (self.variance - other.variance).abs() <= SETTLED * self.variance && {
            let spreads = self.spreads();
            let gap = |i: usize, j: usize| (self.predicted.0[i][j] - other.predicted.0[i][j]).abs();
            (0..P).all(|i| (0..=i).all(|j| gap(i, j) <= SETTLED * spreads[i] * spreads[j]))
        }
    }

    /// The standard deviation of the error in each component of the predicted state.
    #[inline]
    pub fn spreads(&self) -> [f64; P] {
        std::array::from_fn(|i| self.predicted.0[i][i].sqrt())
    }

    /// Takes in one value in each lane, and returns the innovations.
    #[inline(always)]
    pub fn advance<const L: usize>(
        &self,
        simd: impl Simd,
        state: &mut States<P, L>,
        values: Lanes<L>,
    ) -> Lanes<L> {
        let (before, centred) = (*state, simd.minus(values, Lanes::splat(self.mean)));
        // x ← Lx + K(Y - μ). Unlike Fx + Ke, this does not wait for the innovation.
        for (i, component) in state.iter_mut().enumerate() {
            *component = simd.combine(simd.scaled(centred, self.gain[i]), &self.closed_loop.0[i], &before);
        }
        // e = Y - μ + g'x
        simd.combine(centred, &self.predictor, &before)
    }

    /// Takes in and tallies one value that may be missing, and returns its innovation, or 0.
    #[inline]
    pub fn step(&self, state: &mut States<P, 1>, value: f64, tally: &mut Tally) -> f64 {
        if value.is_nan() {
            self.advance(Scalar, state, Lanes([self.mean]));
            return 0.0;
        }
        let Lanes([error]) = self.advance(Scalar, state, Lanes([value]));
        tally.add(error, self.variance, self.precision);
        error
    }

    #[inline]
    pub fn predict(&self, state: &States<P, 1>) -> Prediction {
        Prediction {
            mean: self.mean - Scalar.combine(Lanes::ZERO, &self.predictor, state).0[0],
            variance: self.variance.max(0.0),
        }
    }
}

/// [`Gain::with`], compiled once for each instruction set.
struct NewGain<'a, const P: usize>(&'a System, usize, &'a Matrix<P>, bool);

impl<const P: usize> WithSimd for NewGain<'_, P> {
    type Output = Gain<P>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Gain<P> {
        Gain::with(simd, self.0, self.1, self.2, self.3)
    }
}
