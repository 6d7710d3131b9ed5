//! A descent for a costly likelihood, which must make do with few evaluations.
//!
//! It runs BFGS in rounds. Each starts from the outer product of the scores, which is the curvature if the model is right
//! (Berndt, Hall, Hall and Hausman, 1974).

use faer::Mat;
use sslcarma_linalg::dense::{add_outer, add_scaled};

use super::{Minimum, Search, bfgs};
use crate::objective::{Effort, LOSS_SCALE};
use crate::parameters::Coordinates;

/// The iterations in each round. Early ones are short, since the curvature then changes quickly.
const ROUNDS: [usize; 9] = [4, 4, 6, 8, 12, 20, 40, 80, 160];

/// The log-likelihood still to be gained at which a rough and a full descent stop, and under which one has converged.
const ROUGH_GAIN: f64 = 0.02;
const FULL_GAIN: f64 = 0.001;
const CONVERGED: f64 = 0.05;

/// The least curvature of the log-likelihood in a coordinate, which keeps a step along a flat one short.
const RIDGE: f64 = 0.25;

/// The loss at a point in the box, with its gradient and the scores' outer product.
struct Evaluation {
    point: Vec<f64>,
    loss: f64,
    gradient: Vec<f64>,
    curvature: Vec<f64>,
}

impl Search<'_> {
    /// The minimum from the coordinates `start`.
    pub(super) fn by_scoring(self, coordinates: &Coordinates, start: &[f64], effort: Effort) -> Minimum {
        let bounds = coordinates.bounds();
        let mut point: Vec<f64> =
            start.iter().zip(&bounds).map(|(x, &(low, high))| x.clamp(low, high)).collect();
        let unit = LOSS_SCALE / self.objective.problem().centred.present as f64;
        let tolerance = unit * if effort == Effort::Rough { ROUGH_GAIN } else { FULL_GAIN };
        let mut best = self.evaluate(coordinates, &point, unit);
        let mut remaining = f64::INFINITY;
        for iterations in ROUNDS {
            let (before, mut model) = (best.loss, bfgs::Quadratic::with_curvature(best.curvature.clone()));
            remaining = model.gain(&best.point, &bounds, &best.gradient);
            if !before.is_finite() || remaining < tolerance {
                break;
            }
            point.copy_from_slice(&best.point);
            model.descend(&mut point, &bounds, tolerance, iterations, |point, gradient| {
                let new = (point != best.point).then(|| self.evaluate(coordinates, point, unit));
                let found = new.as_ref().unwrap_or(&best);
                gradient.copy_from_slice(&found.gradient);
                let loss = found.loss;
                if let Some(new) = new.filter(|new| new.loss < best.loss) {
                    best = new;
                }
                loss
            });
            if before - best.loss < tolerance {
                break;
            }
        }
        let converged = best.loss.is_finite() && remaining < unit * CONVERGED;
        Minimum { point: best.point, value: best.loss, converged, curvature: Vec::new() }
    }

    /// `unit` is the loss that one unit of log-likelihood makes. The loss is infinite where it fails.
    fn evaluate(self, coordinates: &Coordinates, point: &[f64], unit: f64) -> Evaluation {
        let (size, theta, free) =
            (point.len(), coordinates.decode(point), self.objective.problem().spec.free());
        let found = self.job.advance(0).and_then(|()| self.objective.loss_and_scores(&theta, &free)).ok();
        let (loss, scores) =
            found.filter(|x| x.1.is_all_finite()).unwrap_or((f64::INFINITY, Mat::zeros(0, free.len())));
        let jacobian = coordinates.jacobian(point, &free);
        let mut curvature: Vec<f64> =
            (0..size * size).map(|k| unit * RIDGE * f64::from(k % (size + 1) == 0)).collect();
        let (mut gradient, mut score) = (vec![0.0; size], vec![0.0; size]);
        for n in 0..scores.nrows() {
            score.fill(0.0);
            jacobian.iter().enumerate().for_each(|(k, row)| add_scaled(&mut score, scores[(n, k)], row));
            add_scaled(&mut gradient, -unit, &score);
            add_outer(&mut curvature, unit, &score);
        }
        Evaluation { point: point.to_vec(), loss, gradient, curvature }
    }
}
