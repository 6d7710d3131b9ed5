//! Guesses at the roots of a(z) and b(z). Rates and frequencies are per step.

use std::ops::Range;

use carma_statespace::{Carma, Complex64};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::error::Error;
use crate::regression::regress;
use crate::stats::zero_if_missing;

/// The fastest decay in a group of guesses: slower than the step, near it, and far past it.
const GENTLE: f64 = 0.8;
const BRISK: f64 = 3.0;
const SUDDEN: f64 = 20.0;

/// Where a root of b(z) is tried between two roots of a(z): near the slower, midway, and near the faster.
const LEANS: [f64; 3] = [0.2, 0.5, 0.85];

/// Neighbouring roots of a(z) count as at least this factor apart, so that a root of b(z) cancels neither.
const LEAST_RATIO: f64 = 3.0;

/// Sample correlations are noisy, so the fall over two lags and the decays read off them are kept in these ranges.
const FALLS: Range<f64> = 0.05..0.99;
const DECAYS: Range<f64> = 1e-3..10.0;

/// The random guesses in one group, and their frequencies, which keep clear of 0 and of the Nyquist frequency π.
const SCATTERED: usize = 8;
const FREQUENCIES: Range<f64> = 0.05..2.5;

pub(super) struct Roots {
    ar: Vec<Complex64>,
    ma: Vec<Complex64>,
}

impl Roots {
    /// The polynomials, for a step of 1/`unit`.
    pub fn carma(&self, unit: f64) -> Result<Carma, Error> {
        let scaled = |roots: &[Complex64]| roots.iter().map(|root| root * unit).collect::<Vec<_>>();
        Ok(Carma::from_roots(&scaled(&self.ar), &scaled(&self.ma))?)
    }

    /// Puts q roots of b(z) among these: each lies a share `lean` of the way, by factors, to the next faster one.
    fn interlaced(mut ar: Vec<Complex64>, q: usize, lean: f64) -> Self {
        ar.sort_by(|x, y| x.norm().total_cmp(&y.norm()));
        let between = |pair: &[Complex64]| {
            pair[0].norm() * (pair[1].norm() / pair[0].norm()).max(LEAST_RATIO).powf(lean)
        };
        let ma = ar.windows(2).take(q).map(|pair| (-between(pair)).into()).collect();
        Self { ar, ma }
    }
}

/// Groups of guesses, the most useful first. Each group sends its best to the optimiser, which keeps the starts varied.
pub(super) fn groups(p: usize, q: usize, correlations: &[f64]) -> Vec<Vec<Roots>> {
    let leans = if q == 0 { &LEANS[..1] } else { &LEANS };
    let group =
        |ar: Vec<Complex64>| leans.iter().map(|&lean| Roots::interlaced(ar.clone(), q, lean)).collect();
    // The slowest mode shows in how the correlation falls from lag 1 to lag 3.
    let slow = -zero_if_missing(correlations[3] / correlations[1]).clamp(FALLS.start, FALLS.end).ln() / 2.0;
    if p == 1 {
        return [slow, BRISK].map(|rate| group(geometric(1, rate, rate))).into();
    }

    let up_to = |fast: f64| geometric(p, slow.min(fast / 2.0), fast);
    let fitted = yule_walker(p, correlations).unwrap_or_else(|| up_to(2.0 * GENTLE));
    let around_slow = geometric(p, slow / 10.0, 3.0 * slow);
    let mut groups = Vec::from([up_to(BRISK), fitted, up_to(SUDDEN), up_to(GENTLE), around_slow].map(group));
    // Higher orders have more local minima, so they also get random guesses, from the same seed for all data.
    let mut rng = Pcg64::seed_from_u64(p as u64);
    for _ in 0..2 * (p - 2) {
        groups.push((0..SCATTERED).map(|_| scattered(p, q, slow / 10.0, &mut rng)).collect());
    }
    groups
}

/// Guesses at an oscillation with this `frequency`, from as sharp as the `width` of its peak to quickly damped.
pub(super) fn around_peak(p: usize, q: usize, frequency: f64, width: f64) -> Vec<Roots> {
    let guess = |damping: f64, (slow, fast): (f64, f64), lean: f64| {
        let root = Complex64::new(-damping, frequency);
        Roots::interlaced([vec![root, root.conj()], geometric(p - 2, slow, fast)].concat(), q, lean)
    };
    let dampings = [width / 4.0, (width * frequency / 10.0).sqrt(), frequency / 10.0];
    let others = [(width, GENTLE), (SUDDEN, SUDDEN * BRISK)];
    let with_damping = |damping| {
        others.iter().take(p - 1).flat_map(move |&rest| [0.0, 0.5].map(|lean| guess(damping, rest, lean)))
    };
    dampings.into_iter().flat_map(with_damping).collect()
}

/// p real roots, evenly spaced by factors from the decay `slow` to the decay `fast`.
fn geometric(p: usize, slow: f64, fast: f64) -> Vec<Complex64> {
    (0..p).map(|k| (-slow * (fast / slow).powf(k as f64 / (p.max(2) - 1) as f64)).into()).collect()
}

/// Random roots, real or in pairs, with decays from `slowest` to [`BRISK`].
fn scattered(p: usize, q: usize, slowest: f64, rng: &mut Pcg64) -> Roots {
    let mut roots = Vec::new();
    while roots.len() < p {
        let decay = -slowest * (BRISK / slowest).powf(rng.random());
        if roots.len() + 2 <= p && rng.random_bool(0.5) {
            let root = Complex64::new(decay, rng.random_range(FREQUENCIES));
            roots.extend([root, root.conj()]);
        } else {
            roots.push(decay.into());
        }
    }
    Roots::interlaced(roots, q, rng.random())
}

/// The roots that the autocorrelations follow, by the extended Yule-Walker equations. This finds oscillations.
fn yule_walker(p: usize, correlations: &[f64]) -> Option<Vec<Complex64>> {
    let phi = regress(correlations.len() - p, p, |row, lag| correlations[p + row - lag])?;
    let factors = Carma::new(&phi.iter().map(|c| -c).collect::<Vec<_>>(), &[]).ok()?.roots();
    let root = |factor: &Complex64| {
        // A negative real factor is a mode too fast to see.
        let root = if factor.im == 0.0 && factor.re <= 0.0 { BRISK.into() } else { factor.ln() };
        Complex64::new(-root.re.abs().clamp(DECAYS.start, DECAYS.end), root.im)
    };
    Some(factors.iter().map(root).collect())
}
