//! Intervals from the profile likelihood, scaled by the sandwich's inflation (Royall and Tsou, 2003).

use super::sandwich::Uncertainty;
use crate::objective::{Effort, LOSS_SCALE};
use crate::parameters::{Interval, LINEAR_BELOW, Problem, Support};
use crate::search::{Optimum, Search};

/// The longest stride, as a logarithm. Short strides keep each refit on the ridge that the last one found.
const MAX_STRIDE: f64 = 0.7;

/// A parameter that is still not rejected after this many strides has no limit on that side.
const MAX_STRIDES: usize = 16;

/// The shortest first stride, for a standard error that is far too small.
const MIN_STRIDE: f64 = 0.01;

/// Each stride is this much longer than the last.
const GROWTH: f64 = 1.5;

/// An end is refined this often at the most, until its distance is this close to the target. That is 1.5% of a
/// half-width.
const REFINEMENTS: usize = 4;
const CLOSE: f64 = 0.03;

/// A refinement keeps this share of the bracket from either end, so that the bracket always shrinks.
const MARGIN: f64 = 0.1;

/// A position this close to the limit of the search is at it.
const AT_LIMIT: f64 = 1e-9;

pub(super) struct Profile<'a> {
    pub search: Search<'a>,
    pub optimum: &'a Optimum,
    pub fixed: &'a [Option<f64>],
    pub index: usize,
    pub uncertainty: &'a Uncertainty,
}

/// A refit with the parameter held at one value.
struct Point {
    position: f64,
    /// The square root of the adjusted deviance, which is close to linear in the position.
    distance: f64,
    fit: Optimum,
}

impl Profile<'_> {
    pub fn interval(&self) -> Interval {
        Interval { low: self.end(-1.0), high: self.end(1.0) }
    }

    /// Strides out from the estimate until the likelihood has fallen enough, and then closes in on that point.
    fn end(&self, direction: f64) -> Option<f64> {
        let (estimate, target) = (self.optimum.theta[self.index], self.uncertainty.quantile);
        let mut inside =
            Point { position: self.position(estimate), distance: 0.0, fit: self.optimum.clone() };
        let wald = self.position(estimate + target * self.uncertainty.standard_error) - inside.position;
        let mut stride = if wald < MAX_STRIDE { wald.max(MIN_STRIDE) } else { MAX_STRIDE };
        let limit = self.position(self.limit(direction));

        for _ in 0..MAX_STRIDES {
            let room = (limit - inside.position) * direction;
            if room <= AT_LIMIT {
                // 0 is a real end for a rate or a variance. Any other limit is only where the search stops.
                return (direction < 0.0 && self.support() == Support::NonNegative).then_some(0.0);
            }
            let next = self.refit(inside.position + direction * stride.min(room), &inside);
            if next.distance >= target {
                return self.crossing(inside, next);
            }
            (inside, stride) = (next, (GROWTH * stride).min(MAX_STRIDE));
        }
        None
    }

    fn crossing(&self, mut inside: Point, mut outside: Point) -> Option<f64> {
        let target = self.uncertainty.quantile;
        let between = |inside: &Point, outside: &Point, margin: f64| {
            let share = (target - inside.distance) / (outside.distance - inside.distance);
            inside.position + share.clamp(margin, 1.0 - margin) * (outside.position - inside.position)
        };
        for _ in 0..REFINEMENTS {
            if (outside.distance - target).min(target - inside.distance) < CLOSE {
                break;
            }
            let next = self.refit(between(&inside, &outside, MARGIN), &inside);
            if next.distance < target { inside = next } else { outside = next }
        }
        // Along the ridge of a root that the data cannot locate, every coefficient grows with that root. If
        // the likelihood fell only because the root met its bound, the data have set no limit.
        let is_coefficient = |&index: &usize| self.problem().spec.entries[index].id.is_coefficient();
        let by_bound = is_coefficient(&self.index) && outside.fit.at_bound.iter().any(is_coefficient);
        (!by_bound).then(|| self.value(between(&inside, &outside, 0.0)))
    }

    fn refit(&self, position: f64, from: &Point) -> Point {
        let mut fixed = self.fixed.to_vec();
        fixed[self.index] = Some(self.value(position));
        let coordinates = self.search.coordinates(&fixed, &self.optimum.theta).holding(&self.optimum.theta);
        let fit = self.search.descend(&coordinates, &from.fit.theta, Effort::Rough);
        let deviance =
            2.0 * (fit.loss - self.optimum.loss) / LOSS_SCALE * self.problem().centred.present as f64;
        Point { position, distance: (deviance.max(0.0) / self.uncertainty.inflation).sqrt(), fit }
    }

    /// Where the search stops in this direction.
    fn limit(&self, direction: f64) -> f64 {
        // Holding all the others gives this parameter a coordinate to itself.
        let theta = &self.optimum.theta;
        let others: Vec<Option<f64>> =
            (0..theta.len()).map(|k| (k != self.index).then_some(theta[k])).collect();
        let (low, high) = self.search.coordinates(&others, theta).holding(theta).limits(self.index);
        if direction < 0.0 { low } else { high }
    }

    fn problem(&self) -> &Problem<'_> {
        self.search.objective.problem()
    }

    fn support(&self) -> Support {
        self.problem().spec.entries[self.index].support
    }

    /// Positions are logarithms, which turn linear near 0 for a parameter that can reach it.
    fn position(&self, value: f64) -> f64 {
        self.linear_below().map_or_else(|| value.ln(), |unit| (value / unit).asinh())
    }

    fn value(&self, position: f64) -> f64 {
        self.linear_below().map_or_else(|| position.exp(), |unit| unit * position.sinh())
    }

    fn linear_below(&self) -> Option<f64> {
        let typical = self.problem().typical(&self.optimum.theta)[self.index];
        match self.support() {
            Support::Positive => None,
            Support::NonNegative => Some(LINEAR_BELOW * typical),
            Support::Real => Some(typical),
        }
    }
}
