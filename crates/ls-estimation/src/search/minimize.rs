//! One local minimum in a box: the options, and which methods each effort takes.

use super::tracker::{Limits, Minimum, Tracker};
use crate::error::{Error, require};
use crate::job::Job;
use crate::objective::{Effort, Optimizer};

/// The gain at which a round of SLSQP stops, for a rough and a full effort. A loss is of size 1 to 100.
const ROUGH_GAIN: f64 = 1e-5;
const FULL_GAIN: f64 = 1e-11;

/// The same for BFGS, whose steps are less sure. For a fit it is 2e-6 of a sum of squares.
const BFGS_GAIN: f64 = 5e-5;

/// SLSQP stops at its first short step. Starting it again, this often, discards a curvature estimate gone stale.
const ROUNDS: usize = 6;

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
    pub(super) optimizer: Optimizer,
    pub(super) limits: Limits<'a>,
}

impl Default for Minimizer<'_> {
    fn default() -> Self {
        Self {
            effort: Effort::Full,
            optimizer: Optimizer::Slsqp,
            limits: Limits { max_evaluations: usize::MAX, gradient_tolerance: 0.0, job: None },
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
        Self { limits: Limits { max_evaluations, ..self.limits }, ..self }
    }

    /// Counts a gradient as 0 if every component is under this size, which ends the search.
    pub fn gradient_tolerance(self, gradient_tolerance: f64) -> Self {
        Self { limits: Limits { gradient_tolerance, ..self.limits }, ..self }
    }

    /// Stops when this job is stopped.
    pub fn job(self, job: &'a Job<'a>) -> Self {
        Self { limits: Limits { job: Some(job), ..self.limits }, ..self }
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
        check(start, bounds)?;
        let minimum = self.descend(start, bounds, objective);
        self.limits.job.map_or(Ok(()), |job| job.advance(0)).map(|()| minimum)
    }

    /// The minimum of an objective that has changed little since an `earlier` search, to within `gain` of its value.
    ///
    /// The first resumed search measures the curvature, and each hands it on. Later ones then need only a few calls.
    ///
    /// ```
    /// let about = |centre: f64| move |x: &[f64], gradient: &mut [f64]| {
    ///     gradient[0] = (x[0] - centre).sinh();
    ///     (x[0] - centre).cosh()
    /// };
    /// let (minimizer, bounds) = (ls_estimation::Minimizer::new(), [(-9.0, 9.0)]);
    /// let first = minimizer.minimize(&[0.0], &bounds, about(3.0))?;
    /// let second = minimizer.resume(&first, 1e-12, &bounds, about(3.1))?;
    /// assert!((second.point[0] - 3.1).abs() < 1e-5);
    /// # Ok::<(), ls_estimation::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Minimizer::minimize`].
    pub fn resume(
        self,
        earlier: &Minimum,
        gain: f64,
        bounds: &[(f64, f64)],
        objective: impl FnMut(&[f64], &mut [f64]) -> f64,
    ) -> Result<Minimum, Error> {
        check(&earlier.point, bounds)?;
        let minimum = self.descend_again((&earlier.point, &earlier.curvature), gain, bounds, objective);
        self.limits.job.map_or(Ok(()), |job| job.advance(0)).map(|()| minimum)
    }

    /// [`Minimizer::resume`] for arguments that are known to be valid.
    pub(super) fn descend_again(
        self,
        (start, curvature): (&[f64], &[f64]),
        gain: f64,
        bounds: &[(f64, f64)],
        objective: impl FnMut(&[f64], &mut [f64]) -> f64,
    ) -> Minimum {
        let mut tracker = Tracker::new(self.limits, start, bounds, objective);
        if !tracker.can_move() {
            return tracker.finish(bounds);
        }
        let known = (curvature.len() == start.len().pow(2)).then(|| curvature.to_vec());
        let curvature = known.or_else(|| tracker.positive_curvature(bounds));
        match curvature.and_then(|curvature| tracker.bfgs(curvature, gain, bounds)) {
            Some(curvature) => Minimum { converged: true, curvature, ..tracker.finish(bounds) },
            None => tracker.slsqp(bounds, gain, 1).finish(bounds),
        }
    }

    /// [`Minimizer::minimize`] for arguments that are known to be valid.
    pub(super) fn descend(
        self,
        start: &[f64],
        bounds: &[(f64, f64)],
        objective: impl FnMut(&[f64], &mut [f64]) -> f64,
    ) -> Minimum {
        let mut tracker = Tracker::new(self.limits, start, bounds, objective);
        match self.effort {
            _ if !tracker.can_move() => {}
            Effort::Rough if self.optimizer == Optimizer::Bfgs => tracker.rough_bfgs(bounds, BFGS_GAIN),
            Effort::Rough => tracker = tracker.slsqp(bounds, ROUGH_GAIN, 1),
            Effort::Full => {
                tracker = tracker.slsqp(bounds, FULL_GAIN, ROUNDS);
                tracker.polish(bounds);
            }
        }
        tracker.finish(bounds)
    }
}

fn check(start: &[f64], bounds: &[(f64, f64)]) -> Result<(), Error> {
    require!(
        start.len() == bounds.len(),
        "there are {} coordinates but {} bounds",
        start.len(),
        bounds.len()
    );
    require!(start.iter().all(|x| x.is_finite()), "the start of a search must be finite");
    require!(bounds.iter().all(|(low, high)| low <= high), "each bound must be a pair (low, high)");
    Ok(())
}
