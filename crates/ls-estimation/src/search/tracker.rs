//! Takes the steps of a descent, and keeps its best point. This is the only contact with NLopt.
//!
//! NLopt does not check lengths, aborts the process if an objective panics, and reports some failures as
//! successes and some successes as failures. None of that gets past this module.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};

use faer::{Col, Mat, Side};
use nlopt::{Algorithm, Nlopt, SuccessState, Target};
use sslcarma_linalg::dense::add_outer;

use super::bfgs;
use crate::job::Job;

/// A round that uses all its evaluations to gain less than this is creeping along a flat ridge, and is the last.
const CREEPING: f64 = 1e-4;

/// A projected gradient under the first counts as converged, and one under the second needs no further round.
const CONVERGED: f64 = 1e-3;
const SETTLED: f64 = 1e-4;

/// NLopt never sees a value worse than the best by more than this factor. Its line search backs away from a large
/// value, where infinity would derail it.
const WORST: f64 = 1e6;

/// NLopt stops at once on a value under this, which no objective reaches.
const STOP: f64 = f64::MIN / 2.0;

/// The Newton steps that finish a full descent, and the step of the differences that give their curvature.
const NEWTON_STEPS: usize = 3;
const DIFFERENCE: f64 = 1e-6;

/// A direction with under this share of the greatest curvature is flat within the error of those differences.
const FLAT: f64 = 1e-6;

/// A resumed search takes so many steps before it leaves the rest to SLSQP. It assumes at least this curvature, which keeps
/// a step along a flat direction short.
const RESUMED_STEPS: usize = 40;
const LEAST_CURVATURE: f64 = 1e-3;

/// A relative rise in the value that is put down to rounding.
const ROUNDING: f64 = 1e-12;

/// The best point that [`minimize`](crate::minimize) found.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Minimum {
    /// Where it is.
    pub point: Vec<f64>,
    /// The objective there; infinite if it was not finite at the start.
    pub value: f64,
    /// Whether the gradient there is under 1e-3 in every direction that the bounds leave open. After
    /// [`Minimizer::resume`](crate::Minimizer::resume), it is enough that less than the gain given is left.
    pub converged: bool,
    /// The curvature there, row by row, if a resumed search has left it.
    pub(super) curvature: Vec<f64>,
}

/// What ends a descent early.
#[derive(Clone, Copy)]
pub(super) struct Limits<'a> {
    pub max_evaluations: usize,
    pub gradient_tolerance: f64,
    pub job: Option<&'a Job<'a>>,
}

#[derive(Clone)]
struct Evaluation {
    point: Vec<f64>,
    value: f64,
    gradient: Vec<f64>,
}

impl Evaluation {
    /// The largest component of the gradient, once projected onto the box.
    fn steepest(&self, bounds: &[(f64, f64)]) -> f64 {
        let moves = self.point.iter().zip(&self.gradient).zip(bounds);
        moves
            .map(|((x, derivative), &(low, high))| ((x - derivative).clamp(low, high) - x).abs())
            .fold(0.0, f64::max)
    }
}

/// Stands between NLopt and the objective, and remembers the best point, whatever NLopt makes of it.
pub(super) struct Tracker<'a, F> {
    limits: Limits<'a>,
    objective: F,
    calls: usize,
    last: Evaluation,
    best: Evaluation,
    panic: Option<Box<dyn Any + Send>>,
}

impl<'a, F: FnMut(&[f64], &mut [f64]) -> f64> Tracker<'a, F> {
    /// Moves the `start` into the box, and evaluates it.
    pub fn new(limits: Limits<'a>, start: &[f64], bounds: &[(f64, f64)], objective: F) -> Self {
        let point = start.iter().zip(bounds).map(|(x, &(low, high))| x.clamp(low, high)).collect();
        let unknown = Evaluation { gradient: vec![0.0; start.len()], point, value: f64::INFINITY };
        let mut tracker =
            Self { limits, objective, calls: 0, last: unknown.clone(), best: unknown, panic: None };
        tracker.evaluate_last();
        tracker
    }

    /// Whether there is a coordinate to move, and a finite value to start from.
    pub fn can_move(&self) -> bool {
        !self.best.point.is_empty() && self.best.value.is_finite()
    }

    /// BFGS from a curvature of 1, until a step gains less than `gain`.
    pub fn rough_bfgs(&mut self, bounds: &[(f64, f64)], gain: f64) {
        bfgs::descend(&mut self.best.point.clone(), bounds, gain, self.for_bfgs());
    }

    /// The objective as BFGS wants it: infinite where it fails.
    fn for_bfgs(&mut self) -> impl FnMut(&[f64], &mut [f64]) -> f64 {
        |point, gradient| {
            self.call(point, Some(gradient));
            self.last.value
        }
    }

    pub fn finish(self, bounds: &[(f64, f64)]) -> Minimum {
        if let Some(payload) = self.panic {
            panic::resume_unwind(payload);
        }
        let converged = self.best.value.is_finite() && self.best.steepest(bounds) < CONVERGED;
        Minimum { point: self.best.point, value: self.best.value, converged, curvature: Vec::new() }
    }

    /// Steps from this `curvature` until less than `gain` is left, and gives the curvature there, unless it stalls first.
    pub fn bfgs(&mut self, curvature: Vec<f64>, gain: f64, bounds: &[(f64, f64)]) -> Option<Vec<f64>> {
        let mut model = bfgs::Quadratic::with_curvature(curvature);
        for _ in 0..RESUMED_STEPS {
            let Evaluation { mut point, value, gradient } = self.best.clone();
            if model.gain(&point, bounds, &gradient) < gain {
                return Some(model.into_curvature());
            }
            model.descend(&mut point, bounds, 0.0, 1, self.for_bfgs());
            if self.best.value == value {
                break;
            }
        }
        None
    }

    /// The curvature in the `free` coordinates at a point, by differences of the gradient that step into the box.
    fn differences(&mut self, at: &Evaluation, free: &[usize], bounds: &[(f64, f64)]) -> Mat<f64> {
        let mut curvature = Mat::zeros(free.len(), free.len());
        for (j, &moved) in free.iter().enumerate() {
            let step = if at.point[moved] + DIFFERENCE < bounds[moved].1 { DIFFERENCE } else { -DIFFERENCE };
            self.last.point.copy_from_slice(&at.point);
            self.last.point[moved] = (at.point[moved] + step).max(bounds[moved].0);
            self.evaluate_last();
            for (i, &k) in free.iter().enumerate() {
                curvature[(i, j)] = (self.last.gradient[k] - at.gradient[k]) / step;
            }
        }
        curvature
    }

    /// The curvature at the best point, with its eigenvalues made positive.
    pub fn positive_curvature(&mut self, bounds: &[(f64, f64)]) -> Option<Vec<f64>> {
        let all: Vec<usize> = (0..bounds.len()).collect();
        let eigen =
            self.differences(&self.best.clone(), &all, bounds).self_adjoint_eigen(Side::Lower).ok()?;
        let mut curvature = vec![0.0; all.len().pow(2)];
        for (direction, size) in eigen.U().col_iter().zip(eigen.S().column_vector().iter()) {
            let direction: Vec<f64> = direction.iter().copied().collect();
            add_outer(&mut curvature, size.abs().max(LEAST_CURVATURE), &direction);
        }
        Some(curvature)
    }

    pub fn slsqp(mut self, bounds: &[(f64, f64)], gain: f64, rounds: usize) -> Self {
        let (low, high): (Vec<f64>, Vec<f64>) = bounds.iter().copied().unzip();
        for _ in 0..rounds {
            let mut point = self.best.point.clone();
            let before = self.best.value;
            let call =
                |x: &[f64], gradient: Option<&mut [f64]>, tracker: &mut Self| tracker.call(x, gradient);
            let mut solver = Nlopt::new(Algorithm::Slsqp, point.len(), call, Target::Minimize, self);
            let settings = [
                solver.set_lower_bounds(&low),
                solver.set_upper_bounds(&high),
                solver.set_ftol_abs(gain),
                solver.set_stopval(STOP),
                solver.set_maxeval(200 + 40 * point.len() as u32),
            ];
            debug_assert!(settings.iter().all(Result::is_ok));
            let exhausted = matches!(solver.optimize(&mut point), Ok((SuccessState::MaxEvalReached, _)));
            self = solver.recover_user_data();
            let least_gain = if exhausted { CREEPING } else { 0.0 };
            if before - self.best.value <= least_gain || (!exhausted && self.best.steepest(bounds) < SETTLED)
            {
                break;
            }
        }
        self
    }

    fn is_stopped(&self) -> bool {
        self.calls >= self.limits.max_evaluations || self.panic.is_some()
    }

    fn call(&mut self, point: &[f64], gradient: Option<&mut [f64]>) -> f64 {
        if point != self.last.point {
            self.last.point.copy_from_slice(point);
            self.evaluate_last();
        }
        if let Some(gradient) = gradient {
            gradient.copy_from_slice(&self.last.gradient);
        }
        if self.is_stopped() {
            f64::MIN
        } else {
            self.last.value.min(self.best.value + WORST * (1.0 + self.best.value.abs()))
        }
    }

    /// Takes Newton steps from the best point.
    ///
    /// Values alone locate a minimum to half the digits, and to fewer along a flat ridge. The gradient keeps
    /// them all, so that data which differ only by rounding give the same answer.
    pub fn polish(&mut self, bounds: &[(f64, f64)]) -> Option<()> {
        let mut current = self.best.clone();
        let is_free = |&k: &usize| {
            bounds[k].0 < current.point[k] - DIFFERENCE && current.point[k] + DIFFERENCE < bounds[k].1
        };
        let free: Vec<usize> = (0..bounds.len()).filter(is_free).collect();
        // faer cannot decompose an empty matrix.
        free.first()?;
        let eigen = self.differences(&current, &free, bounds).self_adjoint_eigen(Side::Lower).ok()?;
        let least = FLAT * eigen.S().column_vector().max()?;
        for _ in 0..NEWTON_STEPS {
            let mut along = eigen.U().transpose() * Col::from_fn(free.len(), |i| current.gradient[free[i]]);
            along
                .iter_mut()
                .zip(eigen.S().column_vector().iter())
                .for_each(|(x, &size)| *x = if size > least { *x / size } else { 0.0 });
            self.last.point.copy_from_slice(&current.point);
            for (&k, step) in free.iter().zip((eigen.U() * along).iter()) {
                self.last.point[k] = (current.point[k] - step).clamp(bounds[k].0, bounds[k].1);
            }
            self.evaluate_last();
            if self.last.value > self.best.value + ROUNDING * (1.0 + self.best.value.abs()) {
                break;
            }
            current.clone_from(&self.last);
            self.best.clone_from(&self.last);
        }
        Some(())
    }

    fn evaluate_last(&mut self) {
        if self.limits.job.is_some_and(|job| job.advance(0).is_err()) {
            self.limits.max_evaluations = 0;
        }
        let is_stopped = self.is_stopped();
        let Evaluation { point, value, gradient } = &mut self.last;
        *value = f64::INFINITY;
        gradient.fill(0.0);
        if !is_stopped && point.iter().all(|x| x.is_finite()) {
            self.calls += 1;
            match panic::catch_unwind(AssertUnwindSafe(|| (self.objective)(point, gradient))) {
                Ok(found)
                    if found.is_finite() && gradient.iter().all(|derivative| derivative.is_finite()) =>
                {
                    *value = found
                }
                Ok(_) => gradient.fill(0.0),
                Err(payload) => self.panic = Some(payload),
            }
        }
        if gradient.iter().all(|entry| entry.abs() < self.limits.gradient_tolerance) {
            gradient.fill(0.0);
        }
        if *value < self.best.value {
            self.best.value = *value;
            self.best.point.copy_from_slice(point);
            self.best.gradient.copy_from_slice(gradient);
        }
    }
}
