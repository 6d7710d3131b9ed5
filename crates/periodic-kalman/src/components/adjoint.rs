//! The pass backwards: de Jong's (1989) recursion for r and N, the gradient and the curvature in the state of the log-likelihood
//! of the later values.
//!
//! It needs each step's covariance again. Keeping them all would take n d² numbers, so the filter keeps one in every √n, and
//! runs each stretch once more.

use sslcarma_linalg::dense::add_scaled;
use sslcarma_linalg::toeplitz::in_lanes;

use super::sum::{Predicted, State, Step, Sum};
use crate::error::Error;

/// The state before each stretch.
pub(super) struct Checkpoints {
    length: usize,
    pub states: Vec<State>,
}

pub(super) struct Adjoint {
    /// r for each column, one after another.
    pub gradients: Vec<f64>,
    /// N.
    pub curvature: Vec<f64>,
}

/// What one value adds to the adjoint. With the gain K = ΩH/Δ:
pub(super) struct Surprise {
    /// u = e/Δ - K'r, for each column.
    pub errors: Vec<f64>,
    /// D = 1/Δ + K'NK, the variance of u.
    pub variance: f64,
    pub gain: Vec<f64>,
    /// NK.
    pub weighted_gain: Vec<f64>,
}

impl Sum<'_> {
    pub(super) fn filter_with_checkpoints(
        &self,
        columns: &[&[f64]],
    ) -> Result<(Predicted, Checkpoints), Error> {
        let (length, mut states) = (self.times.len().isqrt().max(1), vec![self.start(columns.len())]);
        let predicted = self
            .run(columns, |n, state| states.extend((n + 1).is_multiple_of(length).then(|| state.clone())))?;
        Ok((predicted, Checkpoints { length, states }))
    }

    /// Shows `visit` each value's index and step, and the states before and after it, from the last value to the first.
    pub(super) fn backwards(
        &self,
        Checkpoints { length, states }: Checkpoints,
        columns: &[&[f64]],
        mut visit: impl FnMut(usize, &Step, [&State; 2]),
    ) -> Result<(), Error> {
        let mut stretch = vec![states[0].clone(); length + 1];
        for (k, first) in states.into_iter().enumerate().rev() {
            let rows = k * length..self.times.len().min((k + 1) * length);
            let steps: Vec<Step> = rows.clone().map(|n| self.step(n)).collect();
            stretch[0] = first;
            for (j, (n, step)) in rows.clone().zip(&steps).enumerate() {
                let [before, after] =
                    stretch.get_disjoint_mut([j, j + 1]).expect("a stretch has a state for each step");
                after.means.clone_from(&before.means);
                after.covariance.clone_from(&before.covariance);
                after.gain.clone_from(&before.gain);
                self.advance(after, step, n, columns)?;
            }
            rows.zip(&steps)
                .enumerate()
                .rev()
                .for_each(|(j, (n, step))| visit(n, step, [&stretch[j], &stretch[j + 1]]));
        }
        Ok(())
    }
}

impl State {
    /// (Ω - gg')x: the covariance after the value, times a vector.
    pub fn spread(&self, vector: &[f64]) -> Vec<f64> {
        let mut product = symmetric_product(&self.covariance, vector);
        add_scaled(&mut product, -lane_dot(&self.gain, vector), &self.gain);
        product
    }
}

impl Adjoint {
    pub fn new(dimension: usize, columns: usize) -> Self {
        Self { gradients: vec![0.0; columns * dimension], curvature: vec![0.0; dimension * dimension] }
    }

    /// What value `n` says, unless it is missing. The `state` is the one after it.
    pub fn surprise(&self, state: &State, n: usize, columns: &[&[f64]]) -> Option<Surprise> {
        (!columns[0][n].is_nan()).then(|| {
            let gain: Vec<f64> = state.gain.iter().map(|g| g / state.variance.sqrt()).collect();
            let weighted_gain = symmetric_product(&self.curvature, &gain);
            let parts = columns.iter().zip(&state.predictions).zip(self.gradients.chunks_exact(gain.len()));
            let errors = parts.map(|((column, prediction), r)| {
                (column[n] - prediction) / state.variance - lane_dot(&gain, r)
            });
            let variance = state.variance.recip() + lane_dot(&gain, &weighted_gain);
            Surprise { errors: errors.collect(), variance, gain, weighted_gain }
        })
    }

    /// r ← r + Hu, N ← N - HK'N - NKH' + DHH'.
    pub fn absorb(&mut self, loading: &[f64], surprise: Surprise) {
        let (d, mut side) = (loading.len(), surprise.weighted_gain);
        self.gradients.chunks_exact_mut(d).zip(surprise.errors).for_each(|(r, u)| add_scaled(r, u, loading));
        add_scaled(&mut side, -surprise.variance / 2.0, loading);
        in_lanes(
            #[inline(always)]
            || {
                for (row, (own_loading, own_side)) in
                    self.curvature.chunks_exact_mut(d).zip(loading.iter().zip(&side))
                {
                    for (entry, (h, s)) in row.iter_mut().zip(loading.iter().zip(&side)) {
                        *entry -= own_loading * s + own_side * h;
                    }
                }
            },
        );
    }

    /// r ← F'r, N ← F'NF.
    pub fn retreat(&mut self, step: &Step) {
        let (back, no_gain) = (step.transposed(), vec![0.0; step.loading.len()]);
        self.gradients.chunks_exact_mut(no_gain.len()).for_each(|r| back.apply(r));
        in_lanes(
            #[inline(always)]
            || back.advance_covariance(&mut self.curvature, &no_gain),
        );
    }
}

/// Ax for a symmetric A. It skips the zeros of x.
pub(super) fn symmetric_product(matrix: &[f64], vector: &[f64]) -> Vec<f64> {
    in_lanes(
        #[inline(always)]
        || {
            let mut product = vec![0.0; vector.len()];
            for (row, &weight) in matrix.chunks_exact(vector.len()).zip(vector) {
                if weight != 0.0 {
                    add_scaled(&mut product, weight, row);
                }
            }
            product
        },
    )
}

/// x'y, in several sums that run side by side.
#[inline(always)]
pub(super) fn lane_dot(left: &[f64], right: &[f64]) -> f64 {
    const LANES: usize = 8;
    let ((xs, last_x), (ys, last_y)) = (left.as_chunks::<LANES>(), right[..left.len()].as_chunks::<LANES>());
    let mut sums = [0.0; LANES];
    for (x, y) in xs.iter().zip(ys) {
        (0..LANES).for_each(|k| sums[k] += x[k] * y[k]);
    }
    sums.iter().sum::<f64>() + sslcarma_linalg::dot(last_x, last_y)
}
