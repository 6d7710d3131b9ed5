//! The backward pass, which gives the exact gradient.

use carma_statespace::Complex64;
use pulp::{Simd, WithSimd};

use super::ModalGradient;
use super::filter::Step;
use super::modes::Mode;
use super::terms::Track;
use crate::Likelihood;
use crate::lanes::{Arithmetic, Lanes};

/// [`backward`], compiled once for each instruction set.
pub(super) struct Backward<'a, const P: usize, const W: usize>(
    pub &'a [Mode],
    pub &'a [Step<P, W>],
    pub &'a [Track<W>],
    pub Likelihood,
    pub usize,
);

impl<const P: usize, const W: usize> WithSimd for Backward<'_, P, W> {
    type Output = (ModalGradient, Vec<[Complex64; 2]>);

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        backward(simd, self.0, self.1, self.2, self.3, self.4)
    }
}

/// The gradient in the noise and the `count` deviations, and for each mode the gradients in η and c.
#[inline(always)]
fn backward<const P: usize, const W: usize>(
    simd: impl Simd,
    modes: &[Mode],
    tape: &[Step<P, W>],
    tracks: &[Track<W>],
    likelihood: Likelihood,
    count: usize,
) -> (ModalGradient, Vec<[Complex64; 2]>) {
    let (mut in_deviations, mut in_noise) = (vec![0.0; count], 0.0);
    let [mut in_mean, mut in_weights, mut in_own, mut in_partner] = [Lanes::<W>::ZERO; 4];
    let mut in_explained = [Lanes::<W>::ZERO; P];
    let mut in_tracks = vec![Lanes::<W>::ZERO; tracks.len()];
    for (n, Step { index, gap, transition, stand: step }) in tape.iter().enumerate().rev() {
        // Back through f ← f + ge/Δ, S ← S + gg'/Δ and the term (ln Δ + e²/Δ)/2. `in_explained` is twice the gradient in S.
        let (gain, surprise) = (simd.scaled(step.cross, step.precision), step.error * step.precision);
        let mut terms = in_explained;
        for (row, &weight) in terms.iter_mut().zip(&gain.0) {
            *row = simd.scaled(*row, weight);
        }
        let spread = simd.total(terms);
        let carried = simd.times(in_mean, gain).sum();
        let in_error = surprise + carried;
        let mut in_variance = (step.precision - surprise * surprise) / 2.0
            - carried * surprise
            - simd.times(simd.scaled(gain, 0.5), spread).sum();
        let mut pulled = simd.plus(simd.scaled(in_mean, surprise), spread);
        // Each track has an f and a term e²/2Δ of its own, and goes back through the whole step in the same way.
        let back = transition.transpose(simd);
        for (track, in_mean) in tracks.iter().zip(&mut in_tracks) {
            let (mean, error) = track[n];
            let (surprise, carried) = (error * step.precision, simd.times(*in_mean, gain).sum());
            in_variance -= surprise * (surprise / 2.0 + carried);
            pulled = simd.plus(pulled, simd.scaled(*in_mean, surprise));
            let before = simd.minus(*in_mean, Lanes::splat(surprise + carried));
            simd.add_product(&mut in_own, simd.times(before, mean), Lanes::splat(*gap));
            simd.add_product(&mut in_partner, simd.times(before, simd.swapped(mean)), Lanes::splat(*gap));
            *in_mean = back.times(simd, before);
        }
        // Back through g = c - Su, Δ = u'g + R and e = y - u'f
        in_deviations[*index] = in_error;
        in_noise += in_variance;
        in_weights = simd.plus(in_weights, simd.plus(pulled, Lanes::splat(in_variance)));
        in_mean = simd.minus(in_mean, Lanes::splat(in_error));
        // Back through f ← Ff and S ← FSF', where F = exp(Λ × gap) commutes with any change in Λ.
        // Only the entries that Λ has are needed.
        let (mut own, mut partner) =
            (simd.times(in_mean, step.mean), simd.times(in_mean, simd.swapped(step.mean)));
        for (i, row) in in_explained.iter_mut().enumerate() {
            // `in_variance` is the last to be known, so it goes in last.
            *row = simd.minus(*row, simd.plus(pulled, Lanes::splat(pulled.0[i])));
            *row = simd.minus(*row, Lanes::splat(2.0 * in_variance));
            simd.add_product(&mut own, *row, step.explained[i]);
            simd.add_product(&mut partner, *row, simd.swapped(step.explained[i]));
        }
        simd.add_product(&mut in_own, own, Lanes::splat(*gap));
        simd.add_product(&mut in_partner, partner, Lanes::splat(*gap));
        in_mean = back.times(simd, in_mean);
        back.sandwich(simd, &mut in_explained);
    }

    let [in_weights, in_own, in_partner] = [in_weights, in_own, in_partner].map(|lanes| lanes.0);
    let of_mode = |mode: &Mode| {
        let (i, j) = (mode.index, mode.index + 1);
        if mode.is_pair() {
            [
                Complex64::new(in_own[i] + in_own[j], in_partner[j] - in_partner[i]),
                Complex64::new(in_weights[i], in_weights[j]) * mode.turn().conj(),
            ]
        } else {
            [in_own[i].into(), in_weights[i].into()]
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
