//! The numerical search behind least squares and quasi-likelihood.
//!
//! A point travels from the optimiser's box through `coordinates` to the natural parameters of `layout`, and
//! through `problem` to a loss. `starts` proposes where to begin, and `result` turns the optimum into a fit.

mod coordinates;
mod factors;
mod layout;
mod problem;
mod result;
mod sample;
mod starts;

use rayon::prelude::*;

use crate::Error;
use crate::optimize::{Effort, Minimum, descend};
pub(crate) use coordinates::Coordinates;
pub(crate) use layout::Layout;
pub(crate) use problem::{LOSS_SCALE, Problem};

/// A local minimum, in natural parameters.
#[derive(Clone)]
pub(crate) struct Optimum {
    pub theta: Vec<f64>,
    pub loss: f64,
    pub converged: bool,
    /// The parameters at a bound, as indices into `theta`.
    pub at_bound: Vec<usize>,
}

impl Problem<'_> {
    /// Descends roughly from every start, and then fully from the best.
    fn search(&self, coordinates: &Coordinates, starts: Vec<Vec<f64>>) -> Result<Optimum, Error> {
        let best_of = |starts: Vec<Vec<f64>>| {
            let rough = |start: &Vec<f64>| self.descend(coordinates, start, Effort::Rough);
            let optima: Vec<Optimum> = starts.par_iter().map(rough).collect();
            optima.into_iter().min_by(|x, y| x.loss.total_cmp(&y.loss))
        };
        let mut best = best_of(starts).expect("there is always a start");
        if self.settings.start.is_none() && best.loss.is_finite() {
            best = best_of(self.restarts(&best.theta)).filter(|other| other.loss < best.loss).unwrap_or(best);
        }
        let best = self.descend(coordinates, &best.theta, Effort::Full);
        self.settings.check_interrupt()?;
        // If no start had a finite loss, this names the reason.
        self.system(&best.theta)?.1.likelihood(self.sample.values)?;
        Ok(best)
    }

    /// The local minimum that lies downhill from the natural parameters `start`.
    pub fn descend(&self, coordinates: &Coordinates, start: &[f64], effort: Effort) -> Optimum {
        let objective = |point: &[f64], gradient: &mut [f64]| {
            let Ok((loss, slope)) = self.loss_and_gradient(&coordinates.decode(point)) else {
                return f64::NAN;
            };
            coordinates.pull_back(point, &slope, gradient);
            loss
        };
        let Minimum { point, value, converged } =
            descend(&coordinates.encode(start), &coordinates.bounds, effort, objective);
        Optimum {
            theta: coordinates.decode(&point),
            loss: value,
            converged,
            at_bound: coordinates.at_bound(&point),
        }
    }
}
