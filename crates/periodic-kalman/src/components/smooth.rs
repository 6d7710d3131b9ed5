//! Estimates of the signal and of each component from the whole series, and paths drawn given the data.

use std::ops::Range;

use sslcarma_linalg::dense::{add_scaled, dot, root};

use super::adjoint::{Adjoint, lane_dot, symmetric_product};
use super::sum::Sum;
use crate::error::Error;

/// The estimates of a part of the signal.
#[derive(Clone)]
pub(crate) struct Part {
    /// For each column, the estimate at each time.
    pub columns: Vec<Vec<f64>>,
    /// The variance of its error.
    pub variances: Vec<f64>,
}

impl Sum<'_> {
    /// The whole signal, and then each component.
    pub(crate) fn smooth(&self, values: &[f64]) -> Result<Vec<Part>, Error> {
        let parts: Vec<_> = std::iter::once(0..self.dimension()).chain(self.places.iter().cloned()).collect();
        self.smooth_parts(&[values], &parts)
    }

    fn smooth_parts(&self, columns: &[&[f64]], parts: &[Range<usize>]) -> Result<Vec<Part>, Error> {
        let (d, zeros) = (self.dimension(), vec![0.0; self.times.len()]);
        let mut found =
            vec![Part { columns: vec![zeros.clone(); columns.len()], variances: zeros }; parts.len()];
        let mut adjoint = Adjoint::new(d, columns.len());
        self.backwards(self.filter_with_checkpoints(columns)?.1, columns, |n, step, [_, state]| {
            for (part, states) in found.iter_mut().zip(parts) {
                // For the part's loading h and c = Ωh, the estimate is h'x + c'r, with the error variance h'c - c'Nc.
                let mut loading = vec![0.0; d];
                loading[states.clone()].copy_from_slice(&step.loading[states.clone()]);
                let cross = state.spread(&loading);
                let moments = state.means.chunks_exact(d).zip(adjoint.gradients.chunks_exact(d));
                for (column, (mean, gradient)) in part.columns.iter_mut().zip(moments) {
                    column[n] = lane_dot(&loading, mean) + lane_dot(&cross, gradient);
                }
                let explained = lane_dot(&cross, &symmetric_product(&adjoint.curvature, &cross));
                part.variances[n] = (lane_dot(&loading, &cross) - explained).max(0.0);
            }
            adjoint
                .surprise(state, n, columns)
                .into_iter()
                .for_each(|surprise| adjoint.absorb(&step.loading, surprise));
            adjoint.retreat(step);
        })?;
        Ok(found)
    }

    /// A path of the signal given the `values`, for each source of standard normal numbers: see
    /// [`System::simulate_given`](crate::System::simulate_given).
    pub(crate) fn simulate_given(
        &self,
        values: &[f64],
        normals: &mut [impl FnMut() -> f64],
    ) -> Result<Vec<Vec<f64>>, Error> {
        let (d, h, start) = (self.dimension(), self.head, self.start(0).covariance);
        let shake =
            |state: &mut [f64], head_root: &[f64], variances: &[f64], normal: &mut dyn FnMut() -> f64| {
                head_root.chunks_exact(h).for_each(|column| add_scaled(state, normal(), column));
                state
                    .iter_mut()
                    .zip(variances)
                    .skip(h)
                    .for_each(|(x, variance)| *x += variance.sqrt() * normal());
            };
        let first_root =
            root(&start.chunks_exact(d).take(h).flat_map(|row| row[..h].to_vec()).collect::<Vec<_>>());
        let mut states = vec![vec![0.0; d]; normals.len()];
        states
            .iter_mut()
            .zip(&mut *normals)
            .for_each(|(state, normal)| shake(state, &first_root, &self.variances, normal));

        // Draw a path S⁺ and values Y⁺ with mean 0. Then S = S⁺ + smooth(Y - Y⁺).
        let [mut paths, mut differences] =
            [(); 2].map(|()| vec![Vec::with_capacity(values.len()); normals.len()]);
        for (n, value) in values.iter().enumerate() {
            let step = self.step(n);
            let head_root = root(&step.shock_covariance);
            for (k, (state, normal)) in states.iter_mut().zip(&mut *normals).enumerate() {
                step.apply(state);
                shake(state, &head_root, &step.shock_variances, normal);
                paths[k].push(dot(state, &step.loading));
                differences[k].push(value - paths[k][n] - step.noise_variance.sqrt() * normal());
            }
        }
        let whole = 0..d;
        let smoothed =
            self.smooth_parts(&differences.iter().map(Vec::as_slice).collect::<Vec<_>>(), &[whole])?;
        paths
            .iter_mut()
            .zip(&smoothed[0].columns)
            .for_each(|(path, correction)| add_scaled(path, 1.0, correction));
        Ok(paths)
    }
}
