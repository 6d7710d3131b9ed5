//! The backward pass, which gives the exact gradient.

use carma_statespace::Complex64;
use sslcarma_linalg::{Matrix, Vector, dot};

use super::ModalGradient;
use super::filter::Step;
use super::modes::Mode;
use crate::Likelihood;

/// The gradient in the noise and the `count` deviations, and for each mode the gradients in η and c.
pub(super) fn backward<const P: usize>(
    modes: &[Mode],
    tape: &[Step<P>],
    likelihood: Likelihood,
    count: usize,
) -> (ModalGradient, Vec<[Complex64; 2]>) {
    let loading = Vector::<P>::from_fn(|_, _| 1.0);
    let mut in_deviations = vec![0.0; count];
    let mut in_noise = 0.0;
    let (mut in_mean, mut in_weights) = (Vector::<P>::ZERO, Vector::<P>::ZERO);
    let (mut in_explained, mut in_generator) = (Matrix::<P>::ZERO, [[0.0; 2]; P]);
    for Step { index, gap, transition, stand: step } in tape.iter().rev() {
        // Back through f ← f + ge/Δ, S ← S + gg'/Δ and the term (ln Δ + e²/Δ)/2
        let gain = step.cross * step.precision;
        let surprise = step.error * step.precision;
        let spread = in_explained.product(&gain);
        let carried = dot(&in_mean, &gain);
        let in_error = surprise + carried;
        let in_variance =
            (step.precision - surprise * surprise) / 2.0 - carried * surprise - dot(&gain, &spread);
        let in_cross = in_mean * surprise + spread * 2.0 + loading * in_variance;
        // Back through g = c - Su, Δ = u'g + R and e = y - u'f
        in_deviations[*index] = in_error;
        in_noise += in_variance;
        in_weights += in_cross;
        in_mean += loading * -in_error;
        in_explained = Matrix::from_fn(|i, j| in_explained.0[i][j] - (in_cross[i] + in_cross[j]) / 2.0);
        // Back through f ← Ff and S ← FSF', where F = exp(Λ × gap) commutes with any change in Λ
        // Only the entries that Λ has are needed.
        let entry = |i: usize, j: usize| {
            gap * (in_mean[i] * step.mean[j] + 2.0 * dot(&in_explained.0[i], &step.explained.0[j]))
        };
        for (i, [own, partner]) in in_generator.iter_mut().enumerate() {
            *own += entry(i, i);
            *partner += if i ^ 1 < P { entry(i, i ^ 1) } else { 0.0 };
        }
        let back = transition.transpose();
        in_mean = back.times(&in_mean);
        in_explained = back.sandwich(&in_explained);
    }

    let of_mode = |mode: &Mode| {
        let (g, i, j) = (&in_generator, mode.index, mode.index + 1);
        if mode.is_pair() {
            [
                Complex64::new(g[i][0] + g[j][0], g[j][1] - g[i][1]),
                Complex64::new(in_weights[i], in_weights[j]) * mode.turn().conj(),
            ]
        } else {
            [g[i][0].into(), in_weights[i].into()]
        }
    };
    let gradient = ModalGradient {
        likelihood,
        ar: Vec::new(),
        ma: Vec::new(),
        variance_rate: 0.0,
        noise_variance: in_noise,
        deviations: in_deviations,
    };
    (gradient, modes.iter().map(of_mode).collect())
}
