//! The adjoint of one step of the filter. In the comments, dX is the gradient of the loss in X.

use pulp::Simd;
use sslcarma_linalg::{Matrix, Vector, dot};

use super::gain::{Gain, States};
use super::run::Record;
use crate::lanes::{Arithmetic, Lanes};
use crate::{Loss, System};

/// The gradient in what [`Gain::advance`] reads, summed over the steps that share a gain.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(super) struct GainGradient<const P: usize, const L: usize> {
    transition: [States<P, L>; P],
    gain: States<P, L>,
    predictor: States<P, L>,
    centred: Lanes<L>,
    /// The gradient in ln Δ, times 2.
    log_variance: Lanes<L>,
}

/// The gradient in one slot's equations.
#[derive(Clone, Copy)]
pub(super) struct SlotGradient<const P: usize> {
    pub transition: Matrix<P>,
    pub shock_covariance: Matrix<P>,
    pub loading: Vector<P>,
    pub mean: f64,
    pub noise_variance: f64,
}

impl<const P: usize, const L: usize> GainGradient<P, L> {
    pub const ZERO: Self = Self {
        transition: [[Lanes::ZERO; P]; P],
        gain: [Lanes::ZERO; P],
        predictor: [Lanes::ZERO; P],
        centred: Lanes::ZERO,
        log_variance: Lanes::ZERO,
    };

    /// Adds the adjoint of [`Gain::advance`], in the form x ← Fx + Ke, e = Y - μ + g'x.
    ///
    /// `dx` comes in for the state after the step, and leaves for the state before it. `counted` is 1 in
    /// the lanes whose innovation is part of the loss, and 0 in the others.
    #[inline(always)]
    pub fn add_adjoint(
        &mut self,
        simd: impl Simd,
        gain: &Gain<P>,
        record: &Record<P, L>,
        loss: Loss,
        counted: Lanes<L>,
        dx: &mut States<P, L>,
    ) {
        let Record { state, error } = *record;
        let after = *dx;
        // The loss itself has the gradient 2e or e/Δ in e. The likelihood also has (1 - e²/Δ)/2 in ln Δ.
        let direct = match loss {
            Loss::SumOfSquares => simd.times(simd.scaled(counted, 2.0), error),
            Loss::NegativeLogLikelihood => {
                let direct = simd.times(simd.scaled(counted, gain.precision), error);
                self.log_variance =
                    simd.plus(self.log_variance, simd.minus(counted, simd.times(direct, error)));
                direct
            }
        };
        // de = direct + K'dx
        let through_error = simd.combine(direct, &gain.gain, &after);
        self.centred = simd.plus(self.centred, through_error);
        // dK += dx e, dg += de x, dF += dx x', dx ← direct g + L'dx
        for i in 0..P {
            simd.add_product(&mut self.gain[i], after[i], error);
            simd.add_product(&mut self.predictor[i], through_error, state[i]);
            dx[i] = simd.scaled(direct, gain.predictor[i]);
            for (j, &later) in after.iter().enumerate() {
                simd.add_product(&mut self.transition[j][i], later, state[i]);
                simd.add_product(&mut dx[i], later, Lanes::splat(gain.closed_loop.0[j][i]));
            }
        }
    }

    /// Adds every lane to `total`.
    pub fn merge_into(&self, total: &mut GainGradient<P, 1>) {
        let merge = |total: &mut [Lanes<1>], lanes: &[Lanes<L>]| {
            total.iter_mut().zip(lanes).for_each(|(total, lanes)| total.0[0] += lanes.sum());
        };
        merge(total.transition.as_flattened_mut(), self.transition.as_flattened());
        merge(&mut total.gain, &self.gain);
        merge(&mut total.predictor, &self.predictor);
        total.centred.0[0] += self.centred.0.iter().sum::<f64>();
        total.log_variance.0[0] += self.log_variance.0.iter().sum::<f64>();
    }
}

impl<const P: usize> SlotGradient<P> {
    pub const ZERO: Self = Self {
        transition: Matrix::ZERO,
        shock_covariance: Matrix::ZERO,
        loading: Vector::ZERO,
        mean: 0.0,
        noise_variance: 0.0,
    };

    /// Adds the adjoint of `gain = Gain::new(system, slot, covariance, ..)`, and returns the gradient in
    /// `covariance`. `uses` and `filtered` are the gradients in the gain's uses and in its filtered covariance.
    #[inline(always)]
    pub fn add_adjoint(
        &mut self,
        simd: impl Simd,
        (system, slot, covariance): (&System, usize, &Matrix<P>),
        gain: &Gain<P>,
        uses: &GainGradient<P, 1>,
        filtered: &Matrix<P>,
    ) -> Matrix<P> {
        let equations = system.slot(slot);
        let transition = Matrix::<P>::load(equations.transition, system.dimension);
        let loading = Vector::<P>::padded(equations.loading);
        let d_gain = Matrix(uses.gain.map(|x| x.0));
        let d_predictor = Matrix(uses.predictor.map(|x| x.0));

        // With u = ΩH, the step is K = u/Δ, Δ = H'u + R, and the filtered covariance is Σ = Ω - uu'/Δ.
        // dΔ = K'dΣ K + (d ln Δ - dK'K)/Δ
        let pulled = simd.mix(&gain.gain, filtered);
        let d_variance = dot(&gain.gain, &pulled)
            + (uses.log_variance.0[0] / 2.0 - dot(&d_gain, &gain.gain)) * gain.precision;
        // du = dK/Δ - 2 dΣ K + dΔ H
        let d_cross = Vector::<P>::from_fn(|i, _| {
            d_gain[i] * gain.precision - 2.0 * pulled[i] + d_variance * loading[i]
        });
        // dΩ = dΣ + (du H' + H du')/2
        let d_predicted = Matrix::<P>::from_fn(|i, j| {
            filtered.0[i][j] + (d_cross[i] * loading[j] + d_cross[j] * loading[i]) / 2.0
        });

        // With C for `covariance`, Ω = FCF' + Q and g = -F'H.
        // dF += 2 dΩ FC - H dg', besides the direct uses of F
        let d_carried = simd.product(&d_predicted, &transition);
        let through_covariance = simd.product(&d_carried, covariance);
        self.transition += Matrix::from_fn(|i, j| {
            uses.transition[i][j].0[0] + 2.0 * through_covariance.0[i][j] - loading[i] * d_predictor[j]
        });
        // dH += Ω(du + dΔ H) - F dg
        let through_cross = simd.mix(&(d_cross + loading * d_variance), &gain.predicted);
        let transposed = transition.transpose();
        let through_predictor = simd.mix(&d_predictor, &transposed);
        self.loading = Vector::from_fn(|i, _| self.loading[i] + through_cross[i] - through_predictor[i]);
        // dQ += dΩ, dμ -= de, dR += dΔ, dC = F'dΩ F
        self.shock_covariance += d_predicted;
        self.mean -= uses.centred.0[0];
        self.noise_variance += d_variance;
        simd.symmetric_product(&transposed, &d_carried)
    }
}
