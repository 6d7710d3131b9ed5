//! Damped BFGS in a box (Powell, 1978), for the many rough searches that pick where NLopt begins, for `scoring`, and
//! to resume a search.
//!
//! An iteration of SLSQP costs more than a sum of squares by the shortcut. This one keeps the same estimate of the curvature, but
//! steps only as far as the first bound in its way, where SLSQP solves a quadratic program.

use sslcarma_linalg::dot;

/// The share of the predicted fall that a step must achieve (Armijo's condition).
const SUFFICIENT: f64 = 0.1;

/// The most times that a step is shortened, and the most that it is shortened by at once.
const MAX_BACKTRACKS: usize = 10;
const SHORTEST: f64 = 0.1;

/// Powell's damping keeps the curvature along a step above this share of what was assumed.
const DAMPING: f64 = 0.2;

/// A coordinate this close to a bound cannot move towards it.
const BLOCKED: f64 = 1e-9;

/// Moves `point` downhill until a full step gains less than `tolerance`.
///
/// `objective` fills in the gradient. An infinite value marks a point to back away from.
pub(super) fn descend(
    point: &mut [f64],
    bounds: &[(f64, f64)],
    tolerance: f64,
    objective: impl FnMut(&[f64], &mut [f64]) -> f64,
) {
    let size = point.len();
    let identity = (0..size * size).map(|k| f64::from(k % (size + 1) == 0)).collect();
    Quadratic::with_curvature(identity).descend(point, bounds, tolerance, 100 + 20 * size, objective);
}

/// The distance from `point` to its bound in coordinate `k`, in the `direction` given.
fn room(point: &[f64], bounds: &[(f64, f64)], k: usize, direction: f64) -> f64 {
    (if direction < 0.0 { bounds[k].0 } else { bounds[k].1 }) - point[k]
}

/// An estimate B of the curvature, row by row, with room to work.
pub(super) struct Quadratic {
    curvature: Vec<f64>,
    system: Vec<f64>,
    free: Vec<usize>,
    scratch: Vec<f64>,
}

impl Quadratic {
    pub fn with_curvature(curvature: Vec<f64>) -> Self {
        let size = curvature.len().isqrt();
        Self {
            system: curvature.clone(),
            curvature,
            free: Vec::with_capacity(size),
            scratch: vec![0.0; size],
        }
    }

    pub fn into_curvature(self) -> Vec<f64> {
        self.curvature
    }

    /// What a full step from `point` is expected to gain.
    pub fn gain(&mut self, point: &[f64], bounds: &[(f64, f64)], gradient: &[f64]) -> f64 {
        let mut step = vec![0.0; point.len()];
        self.newton_step(point, bounds, gradient, &mut step);
        -dot(gradient, &step) / 2.0
    }

    /// [`descend`] from this curvature, for at most so many `iterations`.
    pub fn descend(
        &mut self,
        point: &mut [f64],
        bounds: &[(f64, f64)],
        tolerance: f64,
        iterations: usize,
        mut objective: impl FnMut(&[f64], &mut [f64]) -> f64,
    ) {
        let size = point.len();
        let [mut gradient, mut trial, mut trial_gradient, mut step] = [(); 4].map(|()| vec![0.0; size]);
        let mut value = objective(point, &mut gradient);
        for _ in 0..iterations {
            self.newton_step(point, bounds, &gradient, &mut step);
            let slope = dot(&gradient, &step);
            if !(slope < 0.0 && slope.is_finite()) {
                break;
            }
            let reach = (0..size)
                .filter(|&k| step[k] != 0.0)
                .map(|k| room(point, bounds, k, step[k]) / step[k])
                .fold(1.0, f64::min);

            let (mut length, mut found) = (reach, f64::INFINITY);
            for _ in 0..MAX_BACKTRACKS {
                (0..size)
                    .for_each(|k| trial[k] = (point[k] + length * step[k]).clamp(bounds[k].0, bounds[k].1));
                found = objective(&trial, &mut trial_gradient);
                if found <= value + SUFFICIENT * length * slope {
                    break;
                }
                // The minimum of the parabola through what is known
                length *= (slope * length / (2.0 * (slope * length + value - found))).max(SHORTEST);
            }
            if found > value {
                break;
            }
            for k in 0..size {
                (step[k], point[k]) = (trial[k] - point[k], trial[k]);
                (trial[k], gradient[k]) = (trial_gradient[k] - gradient[k], trial_gradient[k]);
            }
            let gain = std::mem::replace(&mut value, found) - found;
            if gain < tolerance && reach == 1.0 {
                break;
            }
            self.update(&step, &mut trial);
        }
    }

    /// Solves B step = -gradient in the coordinates that are not blocked from moving that way.
    fn newton_step(&mut self, point: &[f64], bounds: &[(f64, f64)], gradient: &[f64], step: &mut [f64]) {
        let is_blocked =
            |k: usize, direction: f64| direction != 0.0 && room(point, bounds, k, direction).abs() < BLOCKED;
        self.free.clear();
        self.free.extend((0..step.len()).filter(|&k| !is_blocked(k, -gradient[k])));
        loop {
            self.solve(gradient, step);
            let count = self.free.len();
            self.free.retain(|&k| !is_blocked(k, step[k]));
            if self.free.len() == count {
                return;
            }
        }
    }

    /// Gaussian elimination on the upper triangle, which needs no pivoting since B is positive definite.
    fn solve(&mut self, gradient: &[f64], step: &mut [f64]) {
        let Self { curvature, system, free, scratch } = self;
        let (size, count) = (step.len(), free.len());
        for (i, &row) in free.iter().enumerate() {
            scratch[i] = -gradient[row];
            (i..count).for_each(|j| system[i * count + j] = curvature[row * size + free[j]]);
        }
        for i in 0..count {
            let (pivot, below) = system[i * count..count * count].split_at_mut(count);
            pivot[i] = pivot[i].recip();
            for (j, row) in (i + 1..).zip(below.chunks_exact_mut(count)) {
                let factor = pivot[j] * pivot[i];
                row[j..].iter_mut().zip(&pivot[j..]).for_each(|(entry, above)| *entry -= factor * above);
                scratch[j] -= factor * scratch[i];
            }
        }
        step.fill(0.0);
        for i in (0..count).rev() {
            let row = &system[i * count..][..count];
            scratch[i] = (scratch[i] - dot(&row[i + 1..], &scratch[i + 1..count])) * row[i];
            step[free[i]] = scratch[i];
        }
    }

    /// B ← B + yy'/s'y - Bss'B/s'Bs, with Powell's damping of the `change` y, which keeps B positive definite.
    fn update(&mut self, step: &[f64], change: &mut [f64]) {
        let Self { curvature, scratch: expected, .. } = self;
        expected.iter_mut().zip(curvature.chunks_exact(step.len())).for_each(|(x, row)| *x = dot(row, step));
        let (assumed, seen) = (dot(step, expected), dot(step, change));
        if seen < DAMPING * assumed {
            let share = (1.0 - DAMPING) * assumed / (assumed - seen);
            change.iter_mut().zip(&*expected).for_each(|(y, x)| *y = share * *y + (1.0 - share) * x);
        }
        let (gained, lost) = (seen.max(DAMPING * assumed).recip(), assumed.recip());
        for (i, row) in curvature.chunks_exact_mut(step.len()).enumerate() {
            for (entry, (y, x)) in row.iter_mut().zip(change.iter().zip(&*expected)) {
                *entry += gained * change[i] * y - lost * expected[i] * x;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_follows_a_curved_valley_to_a_bound_or_to_the_bottom() {
        let rosenbrock = |x: &[f64], gradient: &mut [f64]| {
            let wall = x[1] - x[0] * x[0];
            gradient.copy_from_slice(&[-400.0 * x[0] * wall - 2.0 * (1.0 - x[0]), 200.0 * wall]);
            100.0 * wall * wall + (1.0 - x[0]).powi(2)
        };
        for (highest, expected) in [(2.0, 1.0), (0.5, 0.5)] {
            let mut point = [-1.2, 1.0];
            descend(&mut point, &[(-2.0, highest), (-1.0, 3.0)], 1e-14, rosenbrock);
            assert!(
                (point[0] - expected).abs() < 1e-5 && (point[1] - expected * expected).abs() < 1e-5,
                "{point:?}"
            );
        }
    }
}
