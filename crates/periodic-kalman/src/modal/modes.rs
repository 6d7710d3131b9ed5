//! The modes of a CARMA process, and how they depend on its coefficients.

use carma_statespace::{Carma, Complex64};

use super::ModalGradient;
use crate::lanes::Lanes;

/// A real root, or the upper root of a pair. It takes one or two components of the state, from `index` on.
pub(super) struct Mode {
    pub index: usize,
    pub root: Complex64,
    /// c = σ² b(η)b(-η)/(a'(η)a(-η)), doubled for a pair.
    pub weight: Complex64,
    /// c/(b(η)b(-η)).
    factor: Complex64,
    /// a(z) and b(z) with their first two derivatives, at η and at -η.
    a: [[Complex64; 3]; 2],
    b: [[Complex64; 3]; 2],
}

impl Mode {
    pub fn all(carma: &Carma, variance_rate: f64) -> Vec<Self> {
        let (roots, mut next) = (carma.roots(), 0);
        let mode = |root: Complex64| {
            // a(z) comes from the computed roots, so that their rounding moves the model and leaves the weights consistent.
            let a = [root, -root].map(|z| horner(roots.iter().map(|root| (z - root, 0.0))));
            let b = [root, -root].map(|z| horner(carma.ma().iter().rev().map(|&b| (z, b))));
            let size = if root.im > 0.0 { 2 } else { 1 };
            let factor = size as f64 * variance_rate / (a[0][1] * a[1][0]);
            next += size;
            Self { index: next - size, root, weight: factor * b[0][0] * b[1][0], factor, a, b }
        };
        // With the pairs first, component i is coupled to none but i ^ 1.
        let (pairs, reals) =
            (roots.iter().filter(|root| root.im > 0.0), roots.iter().filter(|root| root.im == 0.0));
        pairs.chain(reals).copied().map(mode).collect()
    }

    /// w = b(η)/a'(η), doubled for a pair. The mode follows dz = ηz dt + w dL, and the value is the sum of every Re z.
    pub fn residue(&self) -> Complex64 {
        self.b[0][0] / self.a[0][1] * if self.is_pair() { 2.0 } else { 1.0 }
    }

    pub fn is_pair(&self) -> bool {
        self.root.im > 0.0
    }

    /// What the mode's numbers are multiplied by in the state.
    pub fn turn(&self) -> Complex64 {
        if self.is_pair() { TURN } else { Complex64::ONE }
    }

    /// Adds what the gradients in η and in c give to those in a and b. A complex gradient is ∂/∂Re + i ∂/∂Im.
    pub fn pull_back(&self, in_root: Complex64, in_weight: Complex64, gradient: &mut ModalGradient) {
        let Self { root, weight, factor, a: [a, a_mirrored], b: [b, b_mirrored], .. } = *self;
        let weight_by_root = factor * (b[1] * b_mirrored[0] - b[0] * b_mirrored[1])
            - weight * (a[2] / a[1] - a_mirrored[1] / a_mirrored[0]);
        let through_root = in_root.conj() + in_weight.conj() * weight_by_root;
        for (power, entry) in (0..).zip(gradient.ar.iter_mut().rev()) {
            // The coefficient of z^k moves the root by -η^k/a'(η), and also enters a'(η) and a(-η).
            let in_derivative = if power == 0 { 0.0.into() } else { f64::from(power) * root.powi(power - 1) };
            let direct = -weight * (in_derivative / a[1] + (-root).powi(power) / a_mirrored[0]);
            *entry += (in_weight.conj() * direct - through_root * root.powi(power) / a[1]).re;
        }
        for (power, entry) in (0..).zip(&mut gradient.ma) {
            let direct = factor * (root.powi(power) * b_mirrored[0] + (-root).powi(power) * b[0]);
            *entry += (in_weight.conj() * direct).re;
        }
    }
}

/// A pair's number z is stored as the two parts of z(1 + i)/2, which add up to Re z. The value is then the sum of the
/// state's components, and the filter needs no multiplication to find it.
const TURN: Complex64 = Complex64::new(0.5, 0.5);

/// A complex number for each mode, as a state.
pub(super) fn state<const W: usize>(modes: &[Mode], of: impl Fn(&Mode) -> Complex64) -> Lanes<W> {
    let mut state = Lanes::ZERO;
    for mode in modes {
        let number = of(mode) * mode.turn();
        state.0[mode.index] = number.re;
        if mode.is_pair() {
            state.0[mode.index + 1] = number.im;
        }
    }
    state
}

/// The value and first two derivatives in z of the polynomial that starts at 1 and takes these steps x ← x(z - η) + c.
fn horner(steps: impl Iterator<Item = (Complex64, f64)>) -> [Complex64; 3] {
    let start = [1.0.into(), 0.0.into(), 0.0.into()];
    steps.fold(start, |[value, first, second], (factor, c)| {
        [value * factor + c, first * factor + value, second * factor + 2.0 * first]
    })
}
