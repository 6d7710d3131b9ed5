//! One step of the filter, backwards. A *slope* is the gradient of the loss in the quantity that it is named for.

use std::array::from_fn;

use pulp::Simd;

use super::algebra::{Matrix, Vector, dot, load_vector};
use super::gain::{Gain, States};
use super::lanes::{Arithmetic, Lanes};
use crate::{Loss, System};

/// What the forward pass keeps of a step: the state before it, and its innovation.
#[derive(Clone, Copy)]
pub(super) struct Record<const P: usize, const L: usize> {
    pub state: States<P, L>,
    pub error: Lanes<L>,
}

/// The slopes of what [`Gain::advance`] reads, summed over the steps that share a gain.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(super) struct GainSlope<const P: usize, const L: usize> {
    transition: [States<P, L>; P],
    gain: States<P, L>,
    predictor: States<P, L>,
    centred: Lanes<L>,
    /// The slope of ln Δ, times 2.
    log_variance: Lanes<L>,
}

/// The slopes of one slot's equations.
#[derive(Clone, Copy)]
pub(super) struct SlotSlope<const P: usize> {
    pub transition: Matrix<P>,
    pub shock_covariance: Matrix<P>,
    pub loading: Vector<P>,
    pub mean: f64,
    pub noise_variance: f64,
}

impl<const P: usize, const L: usize> GainSlope<P, L> {
    pub const ZERO: Self = Self {
        transition: [[Lanes::ZERO; P]; P],
        gain: [Lanes::ZERO; P],
        predictor: [Lanes::ZERO; P],
        centred: Lanes::ZERO,
        log_variance: Lanes::ZERO,
    };

    /// Undoes [`Gain::advance`], in the form x ← Fx + Ke, e = Y - μ + g'x.
    ///
    /// `slope` goes from that of the state after the step to that of the state before it. `counted` is 1 in
    /// the lanes whose innovation is part of the loss, and 0 in the others.
    #[inline(always)]
    pub fn retreat(
        &mut self,
        simd: impl Simd,
        gain: &Gain<P>,
        record: &Record<P, L>,
        loss: Loss,
        counted: Lanes<L>,
        slope: &mut States<P, L>,
    ) {
        let Record { state, error } = *record;
        let after = *slope;
        let direct = match loss {
            Loss::SumOfSquares => simd.times(simd.scaled(counted, 2.0), error),
            Loss::NegativeLogLikelihood => {
                let direct = simd.times(simd.scaled(counted, gain.precision), error);
                self.log_variance =
                    simd.plus(self.log_variance, simd.minus(counted, simd.times(direct, error)));
                direct
            }
        };
        let through_error = simd.combine(direct, &gain.gain, &after);
        self.centred = simd.plus(self.centred, through_error);
        for i in 0..P {
            simd.add_product(&mut self.gain[i], after[i], error);
            simd.add_product(&mut self.predictor[i], through_error, state[i]);
            slope[i] = simd.scaled(direct, gain.predictor[i]);
            for (j, &later) in after.iter().enumerate() {
                simd.add_product(&mut self.transition[j][i], later, state[i]);
                simd.add_product(&mut slope[i], later, Lanes::splat(gain.closed_loop.0[j][i]));
            }
        }
    }

    /// Adds every lane to `total`.
    pub fn merge_into(&self, total: &mut GainSlope<P, 1>) {
        let merge = |total: &mut [Lanes<1>], lanes: &[Lanes<L>]| {
            total.iter_mut().zip(lanes).for_each(|(total, lanes)| total.0[0] += lanes.sum());
        };
        merge(total.transition.as_flattened_mut(), self.transition.as_flattened());
        merge(&mut total.gain, &self.gain);
        merge(&mut total.predictor, &self.predictor);
        total.centred.0[0] += self.centred.sum();
        total.log_variance.0[0] += self.log_variance.sum();
    }
}

impl<const P: usize> SlotSlope<P> {
    pub const ZERO: Self = Self {
        transition: Matrix::ZERO,
        shock_covariance: Matrix::ZERO,
        loading: [0.0; P],
        mean: 0.0,
        noise_variance: 0.0,
    };

    /// Undoes `gain = Gain::new(system, slot, covariance, ..)`, given the slopes of its uses and of its
    /// `filtered` covariance. Returns the slope of `covariance`.
    pub fn retreat(
        &mut self,
        (system, slot, covariance): (&System, usize, &Matrix<P>),
        gain: &Gain<P>,
        uses: &GainSlope<P, 1>,
        filtered: &Matrix<P>,
    ) -> Matrix<P> {
        let equations = system.slot(slot);
        let (transition, loading) =
            (Matrix::load(equations.transition, system.dimension), load_vector::<P>(equations.loading));
        let (gain_slope, predictor) = (uses.gain.map(|x| x.0[0]), uses.predictor.map(|x| x.0[0]));

        // With u = ΩH: K = u/Δ, the filtered covariance is Ω - uu'/Δ, and Δ = H'u + R.
        let pulled = filtered.apply(&gain.gain);
        let variance = dot(&gain.gain, &pulled)
            + (uses.log_variance.0[0] / 2.0 - dot(&gain_slope, &gain.gain)) * gain.precision;
        let cross: Vector<P> =
            from_fn(|i| gain_slope[i] * gain.precision - 2.0 * pulled[i] + variance * loading[i]);
        let predicted =
            Matrix::from_fn(|i, j| filtered.0[i][j] + (cross[i] * loading[j] + cross[j] * loading[i]) / 2.0);

        // Ω = F covariance F' + Q, and g = -F'H.
        let through_covariance = predicted.product(&transition).product(covariance);
        let through_cross = gain.predicted.apply(&from_fn(|i| cross[i] + variance * loading[i]));
        let through_predictor = transition.apply(&predictor);
        self.transition = self.transition
            + Matrix::from_fn(|i, j| {
                uses.transition[i][j].0[0] + 2.0 * through_covariance.0[i][j] - loading[i] * predictor[j]
            });
        self.shock_covariance = self.shock_covariance + predicted;
        self.loading = from_fn(|i| self.loading[i] + through_cross[i] - through_predictor[i]);
        self.mean -= uses.centred.0[0];
        self.noise_variance += variance;
        transition.transpose().sandwich(&predicted)
    }
}
