//! The mode of a likelihood times the blocks' priors, and the curvature there.
//!
//! The priors give every coordinate some curvature, so one descent by BFGS is enough.

use faer::Mat;
use rayon::prelude::*;

use super::{Minimum, Optimum, Search, bfgs};
use crate::objective::{Effort, LOSS_SCALE};
use crate::parameters::Coordinates;

/// The iterations in a round, and the most rounds. A descent ends when a whole round gains little.
const ROUND: usize = 4;
const MAX_ROUNDS: usize = 75;

/// The curvature that is first assumed. It is raised where the gradient would take a first step of more than one unit.
const FIRST_CURVATURE: f64 = 2.0;

/// The step of the differences that give the curvature. A series that is nearly deterministic has a gradient of few digits.
const DIFFERENCE: f64 = 1e-3;

impl Search<'_> {
    /// Minus the logarithm of the likelihood times the priors, up to a constant, and its gradient. It is infinite where it fails.
    fn cost(self, coordinates: &Coordinates, point: &[f64], gradient: &mut [f64]) -> f64 {
        let (problem, theta) = (self.objective.problem(), coordinates.decode(point));
        let found = self.job.advance(0).and_then(|()| self.objective.gradient(&theta, Effort::Full));
        let Some((loss, mut in_theta)) = found.ok().filter(|found| found.1.iter().all(|x| x.is_finite()))
        else {
            gradient.fill(0.0);
            return f64::INFINITY;
        };
        let per_loss = problem.centred.present as f64 / LOSS_SCALE;
        in_theta.iter_mut().for_each(|entry| *entry *= per_loss);
        let penalty = problem.penalty(&theta, &mut in_theta);
        coordinates.pull_back(point, &in_theta, gradient);
        per_loss * loss + penalty
    }

    /// Descends from θ until a round gains less than `gain` in log-likelihood. The optimum's loss is the cost there.
    ///
    /// The `curvature` of an earlier descent in like coordinates saves steps. It may be empty.
    pub fn to_mode(self, coordinates: &Coordinates, theta: &[f64], curvature: &[f64], gain: f64) -> Optimum {
        let (bounds, size) = (coordinates.bounds(), coordinates.bounds().len());
        let inside = |(x, &(low, high)): (f64, &(f64, f64))| x.clamp(low, high);
        let mut point: Vec<f64> = coordinates.encode(theta).into_iter().zip(&bounds).map(inside).collect();
        let mut best = (point.clone(), vec![0.0; size], f64::INFINITY);
        best.2 = self.cost(coordinates, &point, &mut best.1);
        let first = |k: usize| {
            if k.is_multiple_of(size + 1) { best.1[k / size].abs().max(FIRST_CURVATURE) } else { 0.0 }
        };
        let known = (curvature.len() == size * size).then(|| curvature.to_vec());
        let mut model =
            bfgs::Quadratic::with_curvature(known.unwrap_or_else(|| (0..size * size).map(first).collect()));

        let mut converged = size == 0;
        for _ in (0..MAX_ROUNDS).take_while(|_| size > 0) {
            let before = best.2;
            point.copy_from_slice(&best.0);
            model.descend(&mut point, &bounds, 0.0, ROUND, |point, gradient| {
                if point == best.0 {
                    gradient.copy_from_slice(&best.1);
                    return best.2;
                }
                let cost = self.cost(coordinates, point, gradient);
                if cost < best.2 {
                    best = (point.to_vec(), gradient.to_vec(), cost);
                }
                cost
            });
            converged = before - best.2 < gain;
            if converged || !best.2.is_finite() {
                break;
            }
        }
        Optimum::new(
            Minimum { point: best.0, value: best.2, converged, curvature: model.into_curvature() },
            coordinates,
        )
    }

    /// The curvature of the cost at a point, by differences of its gradient.
    pub fn curvature(self, coordinates: &Coordinates, point: &[f64]) -> Mat<f64> {
        let gradient_at = |moved: usize| {
            let (mut point, mut gradient) = (point.to_vec(), vec![0.0; point.len()]);
            point.iter_mut().skip(moved).take(1).for_each(|x| *x += DIFFERENCE);
            self.cost(coordinates, &point, &mut gradient);
            gradient
        };
        let gradients: Vec<Vec<f64>> = (0..=point.len()).into_par_iter().map(gradient_at).collect();
        let change = |i: usize, j: usize| (gradients[j][i] - gradients[point.len()][i]) / DIFFERENCE;
        Mat::from_fn(point.len(), point.len(), |i, j| (change(i, j) + change(j, i)) / 2.0)
    }
}
