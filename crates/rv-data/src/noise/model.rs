//! A random walk plus noise, fitted to a spectrum by Gaussian likelihood.
//!
//! The noise is a sum of terms with the autocorrelations φ^h, where φ = 0 or exp(-1/τ) for τ = 1, 2, 4, ... ticks. So
//!
//! E y = f(s) = σ² + Σ c_k s/((1 - φ_k)² + φ_k s), and -2 ln L = Σ (ln f + y/f).
//!
//! That is exact for white noise, and Whittle's approximation otherwise. A c_k may be negative, as when prices follow news
//! with a lag. The data choose how many terms there are, and so how long the noise remembers.
//!
//! Xiu (2010) has the estimator for white noise, and Da and Xiu (2021) choose a moving average's order.

use sslcarma_linalg::dense::{add_outer, add_scaled, dot};

use super::spectrum::{Band, Spectrum};

/// What a term must gain in -2 ln L. To leave one out biases σ², so an estimate takes any that reaches two standard errors.
pub(super) const ESTIMATING: f64 = 4.0;

/// A warning waits for three and a half.
const WARNING: f64 = 12.0;

/// A slot must have this many times the ticks of a term's memory, or the term could not be told from the random walk.
const SLOT_OVER_MEMORY: f64 = 25.0;

/// White noise, and memories of up to 1024 ticks.
const MAX_TERMS: usize = 12;

/// One frequency at s = 0 keeps σ² positive. For a day it has the mean power of this many of the lowest.
const LOWEST: f64 = 30.0;

/// A slot borrows this many frequencies from its day, both at s = 0 and spread over the bands. That steadies a slot with few
/// ticks, and is lost among many.
const BORROWED: f64 = 3.0;

/// Fisher scoring stops once a step gains less than this in -2 ln L, which is a thirtieth of a standard error.
const CONVERGED: f64 = 1e-3;
const MAX_STEPS: usize = 50;
const MAX_HALVINGS: usize = 30;

/// σ² and then each c_k, in units of the mean squared return.
#[derive(Clone, Debug)]
pub(crate) struct Noise(Vec<f64>);

impl Noise {
    /// The fit that a warning can rest on.
    pub(crate) fn evident(pooled: &Spectrum) -> Self {
        Self::fit(pooled, WARNING)
    }

    /// The best fit to `pooled` slots, when each term costs this `penalty`.
    pub(super) fn fit(pooled: &Spectrum, penalty: f64) -> Self {
        let mut best = (f64::INFINITY, Self(vec![1.0]));
        let mut lowest = Band::default();
        for band in pooled.bands.iter().rev() {
            if lowest.count < LOWEST.min(pooled.count() / 4.0) {
                (lowest.count, lowest.power) = (lowest.count + band.count, lowest.power + band.power);
            }
        }
        if lowest.power <= 0.0 {
            return best.1;
        }
        let bands = filled(pooled, Band { count: 1.0, frequency: 0.0, power: lowest.power / lowest.count });
        let longest = pooled.count() / pooled.slots as f64 / SLOT_OVER_MEMORY;
        let most = (0..MAX_TERMS).take_while(|&k| k == 0 || memory(k) <= longest).count();

        // Each model starts from the one before, which it nests.
        let (mut columns, mut theta) = (vec![vec![1.0; bands.len()]], vec![1.0]);
        for terms in 0..=most {
            let cost = maximise(&bands, &columns, &mut theta) + penalty * terms as f64;
            if cost < best.0 {
                best = (cost, Self(theta.clone()));
            }
            let phi = decay(terms);
            columns.push(bands.iter().map(|band| shape(phi, band.frequency / band.count)).collect());
            theta.push(0.0);
        }
        best.1
    }

    /// The variance of the random walk over one `slot` of the `day` that this was fitted to.
    ///
    /// The slot has its own σ² and its own size of the noise. The noise's shape is the day's.
    pub(super) fn variance_of(&self, slot: &Spectrum, day: &Spectrum) -> f64 {
        let (total, signal) = (slot.total(), self.0[0]);
        if self.0.len() == 1 || total <= 0.0 {
            return total;
        }
        let mut own = Spectrum::default();
        own.pool(slot);
        own.add(day, BORROWED / day.count(), 1.0);
        // Where squared returns are mostly noise they say little of σ², and a calm slot's may be half the day's.
        let prior = signal * signal.min(1.0).midpoint(1.0);
        let bands = filled(&own, Band { count: BORROWED, frequency: 0.0, power: BORROWED * prior });

        let terms: Vec<(f64, f64)> = self.terms().collect();
        let noise =
            |band: &Band| terms.iter().map(|&(phi, c)| c * shape(phi, band.frequency / band.count)).sum();
        let columns = [vec![1.0; bands.len()], bands.iter().map(noise).collect()];
        let mut theta = [signal, 1.0];
        if columns[1].iter().any(|noise| signal + noise <= 0.0) {
            theta = [1.0, 0.0];
        }
        maximise(&bands, &columns, &mut theta);
        theta[0] * total
    }

    /// What the noise adds to the mean square of a return over `lag` ticks, in units of σ²: Σ 2c(1 - φ^lag)/(1 - φ²).
    pub(crate) fn variogram(&self, lag: f64) -> f64 {
        let term = |(phi, c): (f64, f64)| 2.0 * c * (1.0 - phi.powf(lag)) / (1.0 - phi * phi);
        self.terms().map(term).sum::<f64>() / self.0[0]
    }

    /// Each φ_k and c_k.
    fn terms(&self) -> impl Iterator<Item = (f64, f64)> {
        self.0[1..].iter().enumerate().map(|(k, &c)| (decay(k), c))
    }
}

/// τ of term `k`, which is not the first.
fn memory(k: usize) -> f64 {
    (k as f64 - 1.0).exp2()
}

/// φ of term `k`.
fn decay(k: usize) -> f64 {
    if k == 0 { 0.0 } else { (-memory(k).recip()).exp() }
}

/// What a term with c = 1 adds to f(s).
fn shape(phi: f64, s: f64) -> f64 {
    s / ((1.0 - phi).powi(2) + phi * s)
}

/// The bands that are not empty, and one more.
fn filled(spectrum: &Spectrum, extra: Band) -> Vec<Band> {
    spectrum.bands.iter().copied().filter(|band| band.count > 0.0).chain([extra]).collect()
}

/// Moves θ to the maximum of the likelihood of f = Σ θ_k `columns`_k, and returns -2 ln L there. Every f stays positive.
fn maximise(bands: &[Band], columns: &[Vec<f64>], theta: &mut [f64]) -> f64 {
    let rows: Vec<f64> = (0..bands.len()).flat_map(|b| columns.iter().map(move |column| column[b])).collect();
    let rows = || rows.chunks_exact(columns.len()).zip(bands);
    // It is NaN where some f is negative, and so never an improvement.
    let loss_at = |theta: &[f64]| -> f64 {
        let term =
            |(row, band): (&[f64], &Band)| band.count * dot(row, theta).ln() + band.power / dot(row, theta);
        rows().map(term).sum()
    };
    let mut loss = loss_at(theta);
    for _ in 0..MAX_STEPS {
        // With g = ∂f/∂θ, a step solves (Σ gg'/f²) δ = Σ g(y - f)/f².
        let (mut information, mut score) = (vec![0.0; theta.len().pow(2)], vec![0.0; theta.len()]);
        for (row, band) in rows() {
            let f = dot(row, theta);
            add_outer(&mut information, band.count / (f * f), row);
            add_scaled(&mut score, (band.power - band.count * f) / (f * f), row);
        }
        let step = solve(information, score.clone());
        if dot(&step, &score) < CONVERGED {
            break;
        }
        let tried = (0..MAX_HALVINGS).map(|halvings| {
            let mut moved = theta.to_vec();
            add_scaled(&mut moved, (-(halvings as f64)).exp2(), &step);
            (loss_at(&moved), moved)
        });
        let Some((better, moved)) = tried.into_iter().find(|(tried, _)| *tried < loss) else { break };
        theta.copy_from_slice(&moved);
        loss = better;
    }
    loss
}

/// A⁻¹b for a positive definite A, by elimination.
fn solve(mut matrix: Vec<f64>, mut vector: Vec<f64>) -> Vec<f64> {
    let size = vector.len();
    for k in 0..size {
        let (above, below) = matrix.split_at_mut((k + 1) * size);
        let pivot = &above[k * size..];
        for (i, row) in (k + 1..).zip(below.chunks_exact_mut(size)) {
            let factor = row[k] / pivot[k];
            add_scaled(row, -factor, pivot);
            vector[i] -= factor * vector[k];
        }
    }
    for (k, row) in matrix.chunks_exact(size).enumerate().rev() {
        vector[k] = (vector[k] - dot(&row[k + 1..], &vector[k + 1..])) / row[k];
    }
    vector
}
