//! The likelihood of a stationary CARMA process at irregular times, in the coordinates of its modes.
//!
//! With distinct roots η_r the autocovariance is γ(τ) = Σ c_r exp(η_r τ). The transition over a gap is then one exponential
//! for each real root and one rotation for each pair. The filter carries S, the part of the stationary covariance that the
//! past explains, so it needs no Q. This is the recursion of celerite (Foreman-Mackey and others, 2017).

use carma_statespace::{Carma, Complex64};
use sslcarma_linalg::{Matrix, Vector, dot, with_size};

use crate::likelihood::{Likelihood, Tally};

/// A prediction variance under this share of Σ|c_r| has lost too many digits to cancellation.
const LEAST_VARIANCE: f64 = 1e-7;

/// A root's separation is the product of its distances from the nearby roots, each as a share of its size. A smaller one, or
/// weights that are this many times their sum γ(0), cancel too many digits of the gradient.
const LEAST_SEPARATION: f64 = 0.01;
const MAX_CANCELLATION: f64 = 100.0;

/// The most numbers on the tape: 4 GB.
const MAX_TAPE: usize = 500_000_000;

/// The result of [`modal_gradient`]: the gradient of minus the log-likelihood.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct ModalGradient {
    /// The sums at this model.
    pub likelihood: Likelihood,
    /// In a_1..a_p.
    pub ar: Vec<f64>,
    /// In b_0..b_(q-1).
    pub ma: Vec<f64>,
    /// In the driver's variance per unit of time.
    pub variance_rate: f64,
    /// In a variance added to every value's noise.
    pub noise_variance: f64,
    /// In each deviation; 0 for a missing one.
    pub deviations: Vec<f64>,
}

/// The likelihood of `deviations` from the mean at the non-decreasing `times`, with its exact gradient.
///
/// `noise` gives the noise variance of each value by its index, and NaN marks a missing value. The result equals that of
/// [`System::from_model_at`](crate::System::from_model_at) for a driver of one piece, at a small part of the cost.
///
/// There is no result if roots are close or gaps are tiny, so that digits would be lost, nor if the arguments are invalid.
/// The system is exact in the first case, and names the fault in the second.
pub fn modal_gradient(
    carma: &Carma,
    variance_rate: f64,
    times: &[f64],
    deviations: &[f64],
    noise: impl Fn(usize) -> f64,
) -> Option<ModalGradient> {
    let p = carma.ar().len();
    if !carma.is_stable() || times.len() != deviations.len() || times.len() > MAX_TAPE / (2 * (p + 2).pow(2))
    {
        return None;
    }
    let modes = Mode::all(carma, variance_rate);
    let (sum, size) =
        modes.iter().fold((0.0, 0.0), |(sum, size), mode| (sum + mode.weight.re, size + mode.weight.norm()));
    let is_apart = |mode: &Mode| {
        let others = modes.iter().filter(|other| other.index != mode.index).map(|other| other.root);
        let neighbours = others.chain(mode.is_pair().then_some(mode.root.conj()));
        neighbours.map(|other| (other / mode.root - 1.0).norm().min(1.0)).product::<f64>() > LEAST_SEPARATION
    };
    if !(size < MAX_CANCELLATION * sum && modes.iter().all(is_apart)) {
        return None;
    }
    let series = Series { times, deviations, noise: &noise };
    let (mut gradient, in_modes) = with_size!(p, P => series.gradient::<P>(&modes))?;

    (gradient.ar, gradient.ma) = (vec![0.0; p], vec![0.0; carma.ma().len()]);
    for (mode, [in_root, in_weight]) in modes.iter().zip(in_modes) {
        mode.pull_back(in_root, in_weight, &mut gradient);
        gradient.variance_rate += (in_weight.conj() * mode.weight).re / variance_rate;
    }
    gradient.ar.iter().chain(&gradient.ma).all(|x| x.is_finite()).then_some(gradient)
}

/// A real root, or the upper root of a pair. It takes one or two components of the state, from `index` on.
struct Mode {
    index: usize,
    root: Complex64,
    /// c = σ² b(η)b(-η)/(a'(η)a(-η)), doubled for a pair.
    weight: Complex64,
    /// c/(b(η)b(-η)).
    factor: Complex64,
    /// a(z) and b(z) with their first two derivatives, at η and at -η.
    a: [[Complex64; 3]; 2],
    b: [[Complex64; 3]; 2],
}

impl Mode {
    fn all(carma: &Carma, variance_rate: f64) -> Vec<Self> {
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
        roots.iter().copied().filter(|root| root.im >= 0.0).map(mode).collect()
    }

    fn is_pair(&self) -> bool {
        self.root.im > 0.0
    }

    /// Adds what the gradients in η and in c give to those in a and b. A complex gradient is ∂/∂Re + i ∂/∂Im.
    fn pull_back(&self, in_root: Complex64, in_weight: Complex64, gradient: &mut ModalGradient) {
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

/// The value and first two derivatives in z of the polynomial that starts at 1 and takes these steps x ← x(z - η) + c.
fn horner(steps: impl Iterator<Item = (Complex64, f64)>) -> [Complex64; 3] {
    let start = [1.0.into(), 0.0.into(), 0.0.into()];
    steps.fold(start, |[value, first, second], (factor, c)| {
        [value * factor + c, first * factor + value, second * factor + 2.0 * first]
    })
}

struct Series<'a> {
    times: &'a [f64],
    deviations: &'a [f64],
    noise: &'a dyn Fn(usize) -> f64,
}

/// What the adjoint needs of one step.
struct Step<const P: usize> {
    index: usize,
    gap: f64,
    transition: Matrix<P>,
    /// The predicted f and S.
    mean: Vector<P>,
    explained: Matrix<P>,
    /// g, e and 1/Δ.
    cross: Vector<P>,
    error: f64,
    precision: f64,
}

impl Series<'_> {
    /// The gradient in the noise and the deviations, and for each mode the gradients in η and c.
    fn gradient<const P: usize>(&self, modes: &[Mode]) -> Option<(ModalGradient, Vec<[Complex64; 2]>)> {
        let (mut loading, mut weights) = (Vector::<P>::ZERO, Vector::<P>::ZERO);
        for mode in modes {
            loading.0[mode.index][0] = 1.0;
            weights.0[mode.index][0] = mode.weight.re;
            if mode.is_pair() {
                weights.0[mode.index + 1][0] = mode.weight.im;
            }
        }
        let (likelihood, tape) = self.filter(modes, loading, weights)?;

        let mut in_deviations = vec![0.0; self.deviations.len()];
        let mut in_noise = 0.0;
        let (mut in_mean, mut in_weights) = (Vector::<P>::ZERO, Vector::<P>::ZERO);
        let (mut in_explained, mut in_generator) = (Matrix::<P>::ZERO, Matrix::<P>::ZERO);
        for step in tape.iter().rev() {
            // Back through f ← f + ge/Δ, S ← S + gg'/Δ and the term (ln Δ + e²/Δ)/2
            let gain = step.cross * step.precision;
            let surprise = step.error * step.precision;
            let spread = in_explained * gain;
            let carried = dot(&in_mean, &gain);
            let in_error = surprise + carried;
            let in_variance =
                (step.precision - surprise * surprise) / 2.0 - carried * surprise - dot(&gain, &spread);
            let in_cross = in_mean * surprise + spread * 2.0 + loading * in_variance;
            // Back through g = c - Su, Δ = u'g + R and e = y - u'f
            in_deviations[step.index] = in_error;
            in_noise += in_variance;
            in_weights += in_cross;
            in_mean += loading * -in_error;
            in_explained += in_cross.outer(loading).plus_transpose() * -0.5;
            // Back through f ← Ff and S ← FSF', where F = exp(Λ × gap) commutes with any change in Λ
            in_generator += (in_mean.outer(step.mean) + in_explained * step.explained * 2.0) * step.gap;
            let back = step.transition.transpose();
            in_mean = back * in_mean;
            in_explained = back.sandwich(&in_explained);
        }

        let of_mode = |mode: &Mode| {
            let (g, i, j) = (&in_generator.0, mode.index, mode.index + 1);
            if mode.is_pair() {
                [
                    Complex64::new(g[i][i] + g[j][j], g[j][i] - g[i][j]),
                    Complex64::new(in_weights[i], in_weights[j]),
                ]
            } else {
                [g[i][i].into(), in_weights[i].into()]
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
        Some((gradient, modes.iter().map(of_mode).collect()))
    }

    fn filter<const P: usize>(
        &self,
        modes: &[Mode],
        loading: Vector<P>,
        weights: Vector<P>,
    ) -> Option<(Likelihood, Vec<Step<P>>)> {
        let least = LEAST_VARIANCE * modes.iter().map(|mode| mode.weight.norm()).sum::<f64>();
        let (mut mean, mut explained) = (Vector::<P>::ZERO, Matrix::<P>::ZERO);
        let (mut tally, mut tape) = (Tally::default(), Vec::with_capacity(self.times.len()));
        let mut last = *self.times.first()?;
        for (index, (&time, deviation)) in self.times.iter().zip(self.deviations).enumerate() {
            if deviation.is_nan() {
                continue;
            }
            // f ← Ff, S ← FSF'
            let gap = time - std::mem::replace(&mut last, time);
            let transition = transition(modes, gap);
            mean = transition * mean;
            explained = transition.sandwich(&explained);
            // g = c - Su, Δ = u'g + R, e = y - u'f
            let cross = weights + explained * loading * -1.0;
            let variance = dot(&loading, &cross) + (self.noise)(index);
            if !(variance > least && gap >= 0.0) {
                return None;
            }
            let error = deviation - dot(&loading, &mean);
            let precision = variance.recip();
            tally.add(error, variance, precision);
            tape.push(Step { index, gap, transition, mean, explained, cross, error, precision });
            // f ← f + ge/Δ, S ← S + gg'/Δ
            mean += cross * (error * precision);
            explained += cross.outer(cross) * precision;
        }
        Some((tally.finish().ok()?, tape))
    }
}

fn transition<const P: usize>(modes: &[Mode], gap: f64) -> Matrix<P> {
    /// A mode that has decayed by more than e to this power is 0. Products of smaller numbers would be subnormal and slow.
    const GONE: f64 = -100.0;
    let mut transition = Matrix::<P>::ZERO;
    for mode in modes.iter().filter(|mode| mode.root.re * gap > GONE) {
        let (f, i, j) = (&mut transition.0, mode.index, mode.index + 1);
        let decay = (mode.root.re * gap).exp();
        if mode.is_pair() {
            let (sine, cosine) = (mode.root.im * gap).sin_cos();
            [f[i][i], f[i][j], f[j][i], f[j][j]] = [cosine, -sine, sine, cosine].map(|entry| decay * entry);
        } else {
            f[i][i] = decay;
        }
    }
    transition
}
