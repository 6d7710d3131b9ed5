//! The numerical search behind least squares and quasi-likelihood.
//!
//! A point travels from the optimiser's box through `coordinates` to the natural parameters of `layout`, and
//! through `problem` to a loss, by the filter or a `shortcut`. `starts` proposes where to begin, and
//! `result` turns the optimum into a fit.

mod coordinates;
mod factors;
mod layout;
mod problem;
mod result;
mod sample;
mod shortcut;
mod starts;

use rayon::prelude::*;

use crate::Error;
use crate::optimize::{Effort, Minimum, descend};
use crate::scout::scout;
pub(crate) use coordinates::Coordinates;
pub(crate) use layout::Layout;
pub(crate) use problem::{LOSS_SCALE, Problem};
use starts::{LEADER, Starts};

/// If the first starts end this far apart, which is 1% of a sum of squares, the search tries more.
const RUGGED: f64 = 0.005 * LOSS_SCALE;

/// A scout stops at a gain this small, which is 2e-6 of a sum of squares.
const SCOUTED: f64 = 1e-6 * LOSS_SCALE;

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
    /// Descends roughly from several starts, and then fully from the best.
    fn search(&self, coordinates: &Coordinates, starts: &Starts) -> Result<Optimum, Error> {
        let descend_from = |starts: &[Vec<f64>]| -> Vec<Optimum> {
            starts.par_iter().map(|start| self.descend(coordinates, start, Effort::Rough)).collect()
        };
        let best_of = |optima: &[Optimum]| optima.iter().min_by(|x, y| x.loss.total_cmp(&y.loss)).cloned();
        let mut optima = descend_from(&starts.first);
        let mut best = best_of(&optima).expect("there is always a start");
        let rugged = self.layout.p > 2 || optima.iter().any(|optimum| optimum.loss > best.loss + RUGGED);
        if rugged && self.settings.start.is_none() {
            optima.extend(descend_from(&starts.reserve));
            best = best_of(&optima).unwrap_or(best);
            optima.extend(descend_from(&self.corners(&best.theta, LEADER)));
            best = best_of(&optima).unwrap_or(best);
        }
        let best = self.descend(coordinates, &best.theta, Effort::Full);
        self.settings.check_interrupt()?;
        if !best.loss.is_finite() {
            // This names the reason.
            self.likelihood(&best.theta)?;
        }
        Ok(best)
    }

    /// The local minimum that lies downhill from the natural parameters `start`.
    pub fn descend(&self, coordinates: &Coordinates, start: &[f64], effort: Effort) -> Optimum {
        // The optimiser counts each coordinate in strides, so that the loss curves about equally in all.
        let strides = &coordinates.strides;
        let stretch =
            |point: &[f64]| point.iter().zip(strides).map(|(x, stride)| x * stride).collect::<Vec<_>>();
        let objective = |point: &[f64], gradient: &mut [f64]| {
            let point = stretch(point);
            let Ok((loss, slope)) = self.loss_and_gradient(&coordinates.decode(&point), effort) else {
                return f64::NAN;
            };
            coordinates.pull_back(&point, &slope, gradient);
            gradient.iter_mut().zip(strides).for_each(|(slope, stride)| *slope *= stride);
            loss
        };
        let mut point: Vec<f64> =
            coordinates.encode(start).iter().zip(strides).map(|(x, stride)| x / stride).collect();
        let bounds = coordinates.bounds.iter().zip(strides);
        let bounds: Vec<_> = bounds.map(|((low, high), stride)| (low / stride, high / stride)).collect();
        let Minimum { point, value, converged } = if effort == Effort::Rough && self.shortcut.is_some() {
            Minimum { value: scout(&mut point, &bounds, SCOUTED, objective), point, converged: false }
        } else {
            descend(&point, &bounds, effort, objective)
        };
        let point = stretch(&point);
        Optimum {
            theta: coordinates.decode(&point),
            loss: value,
            converged,
            at_bound: coordinates.at_bound(&point),
        }
    }
}
