//! One local minimum in a box. This is the only contact with NLopt.
//!
//! NLopt does not check lengths, aborts the process if an objective panics, and reports some failures as
//! successes and some successes as failures. None of that gets past this module.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};

use faer::{Col, Mat, Side};
use nlopt::{Algorithm, Nlopt, SuccessState, Target};

use super::bfgs;
use crate::error::{Error, require};
use crate::job::Job;
use crate::objective::Effort;

/// The gain at which a round of SLSQP stops, for a rough and a full effort. A loss is of size 1 to 100.
const ROUGH_GAIN: f64 = 1e-5;
const FULL_GAIN: f64 = 1e-11;

/// The same for BFGS, whose steps are less sure. For a fit it is 2e-6 of a sum of squares.
const BFGS_GAIN: f64 = 5e-5;

/// SLSQP stops at its first short step. Starting it again, this often, discards a curvature estimate gone stale.
const ROUNDS: usize = 6;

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

/// A relative rise in the value that is put down to rounding.
const ROUNDING: f64 = 1e-12;

/// The best point that [`minimize`] found.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Minimum {
    /// Where it is.
    pub point: Vec<f64>,
    /// The objective there; infinite if it was not finite at the start.
    pub value: f64,
    /// Whether the gradient there is under 1e-3 in every direction that the bounds leave open.
    pub converged: bool,
}

/// Minimises a smooth function in a box, with NLopt's SLSQP (Kraft, 1988). [`Minimizer`] has the options.
///
/// `objective` returns the value and fills in the gradient; a value that is not finite marks a point to back
/// away from. It should be scaled so that its curvature is within a few powers of ten of 1. `bounds` holds
/// (low, high) for each coordinate, and `start` is moved inside them.
///
/// ```
/// let parabola = |x: &[f64], derivative: &mut [f64]| {
///     derivative[0] = 2.0 * (x[0] - 3.0);
///     (x[0] - 3.0).powi(2)
/// };
/// let minimum = ls_estimation::minimize(&[0.0], &[(-1.0, 2.0)], parabola)?;
/// assert!(minimum.converged && (minimum.point[0] - 2.0).abs() < 1e-9);
/// # Ok::<(), ls_estimation::Error>(())
/// ```
///
/// # Errors
/// Unless `start` is finite and has one ordered pair of bounds for each coordinate.
pub fn minimize(
    start: &[f64],
    bounds: &[(f64, f64)],
    objective: impl FnMut(&[f64], &mut [f64]) -> f64,
) -> Result<Minimum, Error> {
    Minimizer::new().minimize(start, bounds, objective)
}

/// [`minimize`] with options.
///
/// ```
/// let mut calls = 0;
/// let quartic = |x: &[f64], gradient: &mut [f64]| {
///     calls += 1;
///     gradient[0] = 4.0 * x[0].powi(3);
///     x[0].powi(4)
/// };
/// ls_estimation::Minimizer::new().max_evaluations(5).minimize(&[3.0], &[(-9.0, 9.0)], quartic)?;
/// assert_eq!(calls, 5);
/// # Ok::<(), ls_estimation::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Minimizer<'a> {
    pub(super) effort: Effort,
    /// Whether an evaluation costs less than an iteration of SLSQP, so that BFGS is quicker for a rough effort.
    pub(super) is_cheap: bool,
    pub(super) max_evaluations: usize,
    pub(super) gradient_tolerance: f64,
    pub(super) job: Option<&'a Job<'a>>,
}

impl Default for Minimizer<'_> {
    fn default() -> Self {
        Self {
            effort: Effort::Full,
            is_cheap: false,
            max_evaluations: usize::MAX,
            gradient_tolerance: 0.0,
            job: None,
        }
    }
}

impl<'a> Minimizer<'a> {
    /// A minimiser that goes on to the limit of rounding.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops after this many calls of the objective.
    pub fn max_evaluations(self, max_evaluations: usize) -> Self {
        Self { max_evaluations, ..self }
    }

    /// Counts a gradient as 0 if every component is under this size, which ends the search.
    pub fn gradient_tolerance(self, gradient_tolerance: f64) -> Self {
        Self { gradient_tolerance, ..self }
    }

    /// Stops when this job is stopped.
    pub fn job(self, job: &'a Job<'a>) -> Self {
        Self { job: Some(job), ..self }
    }

    /// The best point found.
    ///
    /// # Errors
    /// As [`minimize`], or if the job is stopped.
    pub fn minimize(
        self,
        start: &[f64],
        bounds: &[(f64, f64)],
        objective: impl FnMut(&[f64], &mut [f64]) -> f64,
    ) -> Result<Minimum, Error> {
        require!(
            start.len() == bounds.len(),
            "there are {} coordinates but {} bounds",
            start.len(),
            bounds.len()
        );
        require!(start.iter().all(|x| x.is_finite()), "the start of a search must be finite");
        require!(bounds.iter().all(|(low, high)| low <= high), "each bound must be a pair (low, high)");
        let minimum = self.descend(start, bounds, objective);
        self.job.map_or(Ok(()), |job| job.advance(0)).map(|()| minimum)
    }

    /// [`Minimizer::minimize`] for arguments that are known to be valid.
    pub(super) fn descend(
        self,
        start: &[f64],
        bounds: &[(f64, f64)],
        objective: impl FnMut(&[f64], &mut [f64]) -> f64,
    ) -> Minimum {
        let mut point: Vec<f64> =
            start.iter().zip(bounds).map(|(x, &(low, high))| x.clamp(low, high)).collect();
        let unknown =
            Evaluation { gradient: vec![0.0; point.len()], point: point.clone(), value: f64::INFINITY };
        let mut tracker =
            Tracker { options: self, objective, calls: 0, last: unknown.clone(), best: unknown, panic: None };
        tracker.evaluate_last();
        match self.effort {
            _ if point.is_empty() || !tracker.best.value.is_finite() => {}
            Effort::Rough if self.is_cheap => bfgs::descend(&mut point, bounds, BFGS_GAIN, |x, gradient| {
                tracker.call(x, Some(gradient));
                tracker.last.value
            }),
            Effort::Rough => tracker = tracker.slsqp(bounds, ROUGH_GAIN, 1),
            Effort::Full => {
                tracker = tracker.slsqp(bounds, FULL_GAIN, ROUNDS);
                tracker.polish(bounds);
            }
        }
        if let Some(payload) = tracker.panic {
            panic::resume_unwind(payload);
        }
        let converged = tracker.best.value.is_finite() && tracker.best.steepest(bounds) < CONVERGED;
        Minimum { point: tracker.best.point, value: tracker.best.value, converged }
    }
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
struct Tracker<'a, F> {
    options: Minimizer<'a>,
    objective: F,
    calls: usize,
    last: Evaluation,
    best: Evaluation,
    panic: Option<Box<dyn Any + Send>>,
}

impl<F: FnMut(&[f64], &mut [f64]) -> f64> Tracker<'_, F> {
    fn slsqp(mut self, bounds: &[(f64, f64)], gain: f64, rounds: usize) -> Self {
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
            if self.best.value == before || (!exhausted && self.best.steepest(bounds) < SETTLED) {
                break;
            }
        }
        self
    }

    fn is_stopped(&self) -> bool {
        self.calls >= self.options.max_evaluations || self.panic.is_some()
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
    fn polish(&mut self, bounds: &[(f64, f64)]) -> Option<()> {
        let mut current = self.best.clone();
        let is_free = |&k: &usize| {
            bounds[k].0 < current.point[k] - DIFFERENCE && current.point[k] + DIFFERENCE < bounds[k].1
        };
        let free: Vec<usize> = (0..bounds.len()).filter(is_free).collect();
        // faer cannot decompose an empty matrix.
        free.first()?;
        let mut curvature = Mat::zeros(free.len(), free.len());
        for (j, &moved) in free.iter().enumerate() {
            self.last.point.copy_from_slice(&current.point);
            self.last.point[moved] += DIFFERENCE;
            self.evaluate_last();
            for (i, &k) in free.iter().enumerate() {
                curvature[(i, j)] = (self.last.gradient[k] - current.gradient[k]) / DIFFERENCE;
            }
        }
        let eigen = curvature.self_adjoint_eigen(Side::Lower).ok()?;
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
        if self.options.job.is_some_and(|job| job.advance(0).is_err()) {
            self.options.max_evaluations = 0;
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
        if gradient.iter().all(|entry| entry.abs() < self.options.gradient_tolerance) {
            gradient.fill(0.0);
        }
        if *value < self.best.value {
            self.best.value = *value;
            self.best.point.copy_from_slice(point);
            self.best.gradient.copy_from_slice(gradient);
        }
    }
}
