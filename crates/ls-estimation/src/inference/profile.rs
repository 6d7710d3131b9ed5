//! Intervals from the profile likelihood, scaled by the sandwich's inflation (Royall and Tsou's adjustment).

use super::sandwich::Uncertainty;
use crate::Interval;
use crate::optimize::Effort;
use crate::search::{Coordinates, LOSS_SCALE, Optimum, Problem};

/// The longest stride, as a logarithm. Short strides keep each refit on the ridge that the last one found.
const MAX_STRIDE: f64 = 0.7;

/// A parameter that is still not rejected after this many strides has no limit on that side.
const MAX_STRIDES: usize = 16;

const REFINEMENTS: usize = 4;

pub(super) struct Profile<'a> {
    pub problem: &'a Problem<'a>,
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
        let (mut stride, limit) = (
            if wald < MAX_STRIDE { wald.max(0.01) } else { MAX_STRIDE },
            self.position(self.limit(direction)),
        );

        for _ in 0..MAX_STRIDES {
            let room = (limit - inside.position) * direction;
            if room <= 1e-9 {
                // 0 is a real end for a rate or a variance. Any other limit is only where the search stops.
                return (direction < 0.0 && self.may_vanish()).then_some(0.0);
            }
            let next = self.refit(inside.position + direction * stride.min(room), &inside);
            if next.distance >= target {
                return self.crossing(inside, next);
            }
            (inside, stride) = (next, (1.5 * stride).min(MAX_STRIDE));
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
            if (outside.distance - target).min(target - inside.distance) < 0.03 {
                break;
            }
            let next = self.refit(between(&inside, &outside, 0.1), &inside);
            if next.distance < target { inside = next } else { outside = next }
        }
        // Along the ridge of a root that the data cannot locate, every coefficient grows with that root. If
        // the likelihood fell only because the root met its bound, the data have set no limit.
        let shape = self.problem.layout.shape();
        let stopped = |point: &Point| point.fit.at_bound.iter().any(|index| shape.contains(index));
        let by_bound = shape.contains(&self.index) && stopped(&outside);
        (!by_bound).then(|| self.value(between(&inside, &outside, 0.0)))
    }

    fn refit(&self, position: f64, from: &Point) -> Point {
        let mut fixed = self.fixed.to_vec();
        fixed[self.index] = Some(self.value(position));
        let coordinates = Coordinates::new(self.problem, &fixed, &self.problem.typical(&self.optimum.theta));
        let fit = self.problem.descend(&coordinates, &from.fit.theta, Effort::Rough);
        let deviance = 2.0 * (fit.loss - self.optimum.loss) / LOSS_SCALE * self.problem.sample.present as f64;
        Point { position, distance: (deviance.max(0.0) / self.uncertainty.inflation).sqrt(), fit }
    }

    /// Where the search stops in this direction.
    fn limit(&self, direction: f64) -> f64 {
        // Holding all the others gives this parameter a coordinate to itself.
        let theta = &self.optimum.theta;
        let others: Vec<Option<f64>> =
            (0..theta.len()).map(|k| (k != self.index).then_some(theta[k])).collect();
        let (low, high) =
            Coordinates::new(self.problem, &others, &self.problem.typical(theta)).limits(self.index);
        if direction < 0.0 { low } else { high }
    }

    fn may_vanish(&self) -> bool {
        self.problem.layout.rates().contains(&self.index) || self.index == self.problem.layout.noise()
    }

    /// Positions are logarithms, which turn linear near 0 for a parameter that can reach it.
    fn position(&self, value: f64) -> f64 {
        self.knee().map_or_else(|| value.ln(), |knee| (value / knee).asinh())
    }

    fn value(&self, position: f64) -> f64 {
        self.knee().map_or_else(|| position.exp(), |knee| knee * position.sinh())
    }

    fn knee(&self) -> Option<f64> {
        let typical = self.problem.typical(&self.optimum.theta)[self.index];
        if self.index == self.problem.layout.drift() {
            Some(typical)
        } else {
            self.may_vanish().then_some(typical / 20.0)
        }
    }
}
