//! Finds the minimum of any objective.
//!
//! `starts` and `roots` propose where to begin. `minimize` descends from one start, and this module runs it from many.

mod bfgs;
mod minimize;
mod roots;
mod starts;

use carma_statespace::Model;
use rayon::prelude::*;

use crate::error::Error;
use crate::job::Job;
use crate::objective::{Effort, LOSS_SCALE, Objective};
use crate::parameters::Coordinates;
pub use minimize::{Minimizer, Minimum, minimize};
use starts::{LEADER, Starts};

/// If the first starts end this far apart, which is 1% of a sum of squares, the search tries more.
const RUGGED: f64 = 0.005 * LOSS_SCALE;

/// A local minimum, in natural parameters.
#[derive(Clone)]
pub(crate) struct Optimum {
    pub theta: Vec<f64>,
    pub loss: f64,
    pub converged: bool,
    /// The parameters at a bound, as indices into `theta`.
    pub at_bound: Vec<usize>,
}

/// An objective, and the job that can stop work on it.
#[derive(Clone, Copy)]
pub(crate) struct Search<'a> {
    pub objective: &'a dyn Objective,
    pub job: &'a Job<'a>,
}

impl Search<'_> {
    /// The best minimum found from starts that come from the data, or from the model `start` alone.
    ///
    /// It descends roughly from each start, and then fully from the best.
    pub fn run(self, start: Option<&Model>) -> Result<Optimum, Error> {
        let family = self.objective.family();
        let starts = Starts::new(self.objective, start)?;
        let mut fixed = family.form.fixed.clone();
        if self.objective.rate_scale().ignores_jump_size(&family.form) {
            fixed[family.form.layout.scale()] = Some(starts.first[0][family.form.layout.scale()]);
        }
        let coordinates = self.coordinates(&fixed, &starts.first[0]);
        let descend_from = |starts: &[Vec<f64>]| -> Vec<Optimum> {
            starts.par_iter().map(|start| self.descend(&coordinates, start, Effort::Rough)).collect()
        };

        let mut optima = descend_from(&starts.first);
        let rugged = optima.iter().any(|optimum| optimum.loss > best(&optima).loss + RUGGED);
        if start.is_none() && (rugged || family.form.layout.p > 2) {
            optima.extend(descend_from(&starts.reserve));
            optima.extend(descend_from(&starts::corners(self.objective, &best(&optima).theta, LEADER)));
        }
        let optimum = self.descend(&coordinates, &best(&optima).theta, Effort::Full);
        self.job.advance(0)?;
        if !optimum.loss.is_finite() {
            // This names the reason.
            self.objective.gradient(&optimum.theta, Effort::Full)?;
        }
        Ok(optimum)
    }

    /// The box for the parameters that are not `fixed`, with sizes judged from θ.
    pub fn coordinates(self, fixed: &[Option<f64>], theta: &[f64]) -> Coordinates {
        Coordinates::new(self.objective.family(), self.objective.rate_scale(), fixed, theta)
    }

    /// The local minimum that lies downhill from the natural parameters `start`.
    pub fn descend(self, coordinates: &Coordinates, start: &[f64], effort: Effort) -> Optimum {
        let loss = |point: &[f64], gradient: &mut [f64]| {
            let Ok((loss, in_theta)) = self.objective.gradient(&coordinates.decode(point), effort) else {
                return f64::NAN;
            };
            coordinates.pull_back(point, &in_theta, gradient);
            loss
        };
        let minimizer =
            Minimizer { effort, is_cheap: self.objective.is_cheap(), ..Minimizer::new().job(self.job) };
        let Minimum { point, value, converged } =
            minimizer.descend(&coordinates.encode(start), &coordinates.bounds(), loss);
        Optimum {
            theta: coordinates.decode(&point),
            loss: value,
            converged,
            at_bound: coordinates.at_bound(&point),
        }
    }
}

fn best(optima: &[Optimum]) -> &Optimum {
    optima.iter().min_by(|x, y| x.loss.total_cmp(&y.loss)).expect("there is always a start")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::objective::{QuasiLikelihood, SumOfSquares};
    use crate::{Estimator, Mean, Method, Sample};

    /// Calls `check` with each kind of objective, and a start for it.
    fn with_objectives(check: impl Fn(&dyn Objective, &[f64])) {
        let sample = Sample::new(Model::paper().simulate(60, 1).unwrap());
        let base = |method| Estimator::new(method).lengths(&[9.5, 2.5, 1.0]);
        for settings in [
            base(Method::LeastSquares),
            base(Method::QuasiLikelihood).order(3, 2).noise(true).drift(true),
            base(Method::QuasiLikelihood).order(5, 3).mean(Mean::Sample),
            base(Method::QuasiLikelihood).order(3, 2).fix("a1", 4.0).fix("b1", 2.0),
        ] {
            let family = settings.family(&sample).unwrap();
            let objective: &dyn Objective = match settings.method {
                Method::LeastSquares => &SumOfSquares::new(&family),
                _ => &QuasiLikelihood(&family),
            };
            check(objective, &Starts::new(objective, None).unwrap().first[0]);
        }
    }

    #[test]
    fn the_gradient_in_the_box_matches_differences() {
        with_objectives(|objective, start| {
            let search = Search { objective, job: &Job::default() };
            let coordinates = search.coordinates(&objective.family().form.fixed, start);
            let point = coordinates.encode(start);
            let loss = |point: &[f64]| objective.gradient(&coordinates.decode(point), Effort::Full).unwrap();
            let mut gradient = vec![0.0; point.len()];
            coordinates.pull_back(&point, &loss(&point).1, &mut gradient);
            for (k, exact) in gradient.into_iter().enumerate() {
                let moved = |by: f64| loss(&[&point[..k], &[point[k] + by], &point[k + 1..]].concat()).0;
                let numeric = (moved(1e-5) - moved(-1e-5)) / 2e-5;
                assert!(
                    (exact - numeric).abs() < 1e-6 * (1.0 + exact.abs()),
                    "{k}: {exact} against {numeric}"
                );
            }
        });
    }

    #[test]
    fn the_scores_add_up_to_the_gradient() {
        with_objectives(|objective, theta| {
            let free: Vec<usize> = (0..objective.family().form.layout.scale()).collect();
            let scores = objective.scores(theta, &free).unwrap().per_value;
            let (_, gradient) = objective.gradient(theta, Effort::Full).unwrap();
            for k in free {
                let sum = -scores.col_as_slice(k).iter().sum::<f64>() * LOSS_SCALE / scores.nrows() as f64;
                assert!(((sum - gradient[k]) * theta[k]).abs() < 1e-6, "{k}: {sum} against {}", gradient[k]);
            }
        });
    }
}
