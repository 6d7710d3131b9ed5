//! b_0 of a CARMA(2,1) process with real roots, from the fact that no jump is negative.
//!
//! Y is the sum of a slow and a fast mode, and the fast one takes the share w = (b_0 + η_2)/(η_2 - η_1) of a new
//! jump. Its share only falls as the jump ages, so any w gives an upper bound on the fast mode. Too small a w
//! makes some step look like a negative jump.

use carma_statespace::{Complex64, Model};

use super::quiet::Plane;
use crate::error::Error;
use crate::parameters::{Interval, Parameter, ParameterId};
use crate::paths::path_like;
use crate::stats::{mean, std_dev};

/// The paths that measure the bias. The extremes of 39 draws bracket a new one 95% of the time.
const PATHS: u64 = 39;

/// The bisections that locate the least share, to 6e-8. Its statistical error is far larger.
const BISECTIONS: usize = 24;

/// A share this close to 0 or 1 was stopped by the end of its range, and not by the data.
const AT_END: f64 = 1e-6;

pub(super) struct Edge<'a> {
    /// η_1 > η_2.
    roots: [f64; 2],
    /// ρ = exp(ηh).
    decays: [f64; 2],
    /// Where the drift alone would hold Y.
    level: f64,
    plane: &'a Plane,
}

impl<'a> Edge<'a> {
    /// The estimator, if there are two distinct real roots.
    pub fn new(roots: &[Complex64], step: f64, level: f64, plane: &'a Plane) -> Option<Self> {
        let &[slow, fast] = roots else { return None };
        let roots = [slow.re, fast.re];
        (slow.im == 0.0 && slow.re > fast.re).then(|| Self {
            roots,
            decays: roots.map(|root| (root * step).exp()),
            level,
            plane,
        })
    }

    /// The b_0 of the least feasible share, unless that lies outside (0, 1), where the argument fails.
    pub fn least_b0(&self, values: &[f64]) -> Option<f64> {
        let share = self.least_share(values);
        (AT_END < share && share < 1.0 - AT_END).then(|| self.b0(share))
    }

    /// An edge is approached from one side, so `least` is biased. Paths from the fitted `model` measure by how much.
    pub fn corrected(&self, least: f64, model: &Model, values: &[f64]) -> Result<Parameter, Error> {
        let error = |index: u64| {
            Ok(self.b0(self.least_share(&path_like(model, values, self.plane.fingerprint, index)?)) - least)
        };
        let errors = (0..PATHS).map(error).collect::<Result<Vec<f64>, Error>>()?;
        let undo = |error: f64| (least - error).clamp(-self.roots[0], -self.roots[1]);
        let [low, high] =
            [f64::max, f64::min].map(|extreme| errors.iter().copied().reduce(extreme).map(undo));
        Ok(Parameter {
            standard_error: Some(std_dev(&errors)),
            interval: Some(Interval { low, high }),
            ..Parameter::new(ParameterId::Ma(0), undo(mean(errors.iter().copied())))
        })
    }

    fn b0(&self, share: f64) -> f64 {
        share * (self.roots[1] - self.roots[0]) - self.roots[1]
    }

    fn least_share(&self, values: &[f64]) -> f64 {
        let step = |pair: &[f64]| {
            let (before, after) = (pair[0] - self.level, pair[1] - self.level);
            let slack = 2.0 * self.plane.tolerance * pair[0].abs().max(pair[1].abs()).max(self.plane.floor);
            Step { before, rise: after - self.decays[0] * before + slack, slack }
        };
        let steps: Vec<Step> = values.windows(2).map(step).collect();
        let runs: Vec<&[Step]> =
            steps.split(|step| step.rise.is_nan()).filter(|run| !run.is_empty()).collect();
        let (mut low, mut high) = (0.0_f64, 1.0);
        for _ in 0..BISECTIONS {
            let share = low.midpoint(high);
            *(if runs.iter().all(|run| self.is_feasible(share, run)) { &mut high } else { &mut low }) = share;
        }
        high
    }

    /// Whether a run of steps with no gap needs no negative jump.
    fn is_feasible(&self, share: f64, run: &[Step]) -> bool {
        let [slow, fast] = self.decays;
        let kept = fast + share * (slow - fast);
        // The bound on the fast mode starts at u = wY.
        let mut bound = share * run[0].before + run[0].slack;
        run.iter().all(|step| {
            // What the step's jumps added is at most z = Y_(n+1) - ρ_1 Y_n + (ρ_1 - ρ_2)u. Then u ← ρ_2 u + wz.
            let added = step.rise + (slow - fast) * bound;
            bound = kept * bound + share * step.rise;
            added >= 0.0
        })
    }
}

/// Y_n, and Y_(n+1) - ρ_1 Y_n with the `slack` that rounding calls for.
struct Step {
    before: f64,
    rise: f64,
    slack: f64,
}
