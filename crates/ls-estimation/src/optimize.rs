//! The only contact with NLopt.
//!
//! NLopt does not check lengths, aborts the process if an objective panics, and reports some failures as
//! successes and some successes as failures. None of that gets past this module.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};

use faer::{Col, Mat, Side};
use nlopt::{Algorithm, Nlopt, SuccessState, Target};

use crate::error::{Error, require};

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

/// Minimises a smooth function in a box, with NLopt's SLSQP.
///
/// `objective` returns the value and fills in the gradient; a value that is not finite marks a point to back
/// away from. It should be scaled so that its curvature is within a few powers of ten of 1. `bounds` holds
/// (low, high) for each coordinate, and `start` is moved inside them.
///
/// ```
/// let parabola = |x: &[f64], slope: &mut [f64]| {
///     slope[0] = 2.0 * (x[0] - 3.0);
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
    require!(
        start.len() == bounds.len(),
        "there are {} coordinates but {} bounds",
        start.len(),
        bounds.len()
    );
    require!(start.iter().all(|x| x.is_finite()), "the start of a search must be finite");
    require!(bounds.iter().all(|(low, high)| low <= high), "each bound must be a pair (low, high)");
    Ok(descend(start, bounds, Effort::Full, objective))
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Effort {
    /// Close enough to tell local minima apart.
    Rough,
    /// To the limit of rounding.
    Full,
}

/// [`minimize`] for arguments that are known to be valid.
pub(crate) fn descend(
    start: &[f64],
    bounds: &[(f64, f64)],
    effort: Effort,
    objective: impl FnMut(&[f64], &mut [f64]) -> f64,
) -> Minimum {
    let (low, high): (Vec<f64>, Vec<f64>) = bounds.iter().copied().unzip();
    let point: Vec<f64> = start.iter().zip(bounds).map(|(x, &(low, high))| x.clamp(low, high)).collect();
    let unknown = Evaluation { gradient: vec![0.0; point.len()], point, value: f64::INFINITY };
    let mut tracker = Tracker { objective, last: unknown.clone(), best: unknown, panic: None };
    tracker.evaluate_last();

    // SLSQP stops at its first short step. Starting it again discards a curvature estimate gone stale.
    let (tolerance, rounds) = if effort == Effort::Rough { (1e-5, 1) } else { (1e-11, 6) };
    for _ in 0..rounds {
        if start.is_empty() || !tracker.best.value.is_finite() {
            break;
        }
        let (mut point, before) = (tracker.best.point.clone(), tracker.best.value);
        let call =
            |x: &[f64], gradient: Option<&mut [f64]>, tracker: &mut Tracker<_>| tracker.call(x, gradient);
        let mut solver = Nlopt::new(Algorithm::Slsqp, point.len(), call, Target::Minimize, tracker);
        let settings = [
            solver.set_lower_bounds(&low),
            solver.set_upper_bounds(&high),
            solver.set_ftol_abs(tolerance),
            solver.set_maxeval(200 + 40 * point.len() as u32),
        ];
        debug_assert!(settings.iter().all(Result::is_ok));
        let exhausted = matches!(solver.optimize(&mut point), Ok((SuccessState::MaxEvalReached, _)));
        tracker = solver.recover_user_data();
        if tracker.best.value == before || (!exhausted && tracker.best.steepest(bounds) < 1e-4) {
            break;
        }
    }
    if effort == Effort::Full && tracker.best.value.is_finite() {
        tracker.polish(bounds);
    }
    if let Some(payload) = tracker.panic {
        panic::resume_unwind(payload);
    }
    let converged = tracker.best.value.is_finite() && tracker.best.steepest(bounds) < 1e-3;
    Minimum { point: tracker.best.point, value: tracker.best.value, converged }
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
        moves.map(|((x, slope), &(low, high))| ((x - slope).clamp(low, high) - x).abs()).fold(0.0, f64::max)
    }
}

/// Stands between NLopt and the objective, and remembers the best point, whatever NLopt makes of it.
struct Tracker<F> {
    objective: F,
    last: Evaluation,
    best: Evaluation,
    panic: Option<Box<dyn Any + Send>>,
}

impl<F: FnMut(&[f64], &mut [f64]) -> f64> Tracker<F> {
    fn call(&mut self, point: &[f64], gradient: Option<&mut [f64]>) -> f64 {
        if point != self.last.point {
            self.last.point.copy_from_slice(point);
            self.evaluate_last();
        }
        if let Some(gradient) = gradient {
            gradient.copy_from_slice(&self.last.gradient);
        }
        // A large finite value makes the line search back away, where infinity would derail it.
        self.last.value.min(self.best.value + 1e6 * (1.0 + self.best.value.abs()))
    }

    /// Takes Newton steps from the best point.
    ///
    /// Values alone locate a minimum to half the digits, and to fewer along a flat ridge. The gradient keeps
    /// them all, so that data which differ only by rounding give the same answer.
    fn polish(&mut self, bounds: &[(f64, f64)]) -> Option<()> {
        const STEP: f64 = 1e-6;
        let mut current = self.best.clone();
        let is_free =
            |&k: &usize| bounds[k].0 < current.point[k] - STEP && current.point[k] + STEP < bounds[k].1;
        let free: Vec<usize> = (0..bounds.len()).filter(is_free).collect();
        // faer cannot decompose an empty matrix.
        free.first()?;
        let mut curvature = Mat::zeros(free.len(), free.len());
        for (j, &moved) in free.iter().enumerate() {
            self.last.point.copy_from_slice(&current.point);
            self.last.point[moved] += STEP;
            self.evaluate_last();
            for (i, &k) in free.iter().enumerate() {
                curvature[(i, j)] = (self.last.gradient[k] - current.gradient[k]) / STEP;
            }
        }
        let eigen = curvature.self_adjoint_eigen(Side::Lower).ok()?;
        // A direction with no curvature to speak of is left alone.
        let least = 1e-6 * eigen.S().column_vector().max()?;
        for _ in 0..3 {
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
            if self.last.value > self.best.value + 1e-12 * (1.0 + self.best.value.abs()) {
                break;
            }
            current.clone_from(&self.last);
            self.best.clone_from(&self.last);
        }
        Some(())
    }

    fn evaluate_last(&mut self) {
        let Evaluation { point, value, gradient } = &mut self.last;
        *value = f64::INFINITY;
        gradient.fill(0.0);
        if self.panic.is_none() && point.iter().all(|x| x.is_finite()) {
            match panic::catch_unwind(AssertUnwindSafe(|| (self.objective)(point, gradient))) {
                Ok(found) if found.is_finite() && gradient.iter().all(|slope| slope.is_finite()) => {
                    *value = found
                }
                Ok(_) => gradient.fill(0.0),
                Err(payload) => self.panic = Some(payload),
            }
        }
        if *value < self.best.value {
            self.best.value = *value;
            self.best.point.copy_from_slice(point);
            self.best.gradient.copy_from_slice(gradient);
        }
    }
}
