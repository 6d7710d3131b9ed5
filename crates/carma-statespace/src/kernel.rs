//! The kernel of a CARMA process and its sign.

use sslcarma_linalg::{dot, with_size};

use crate::flow::Dynamics;
use crate::polynomial::{evaluate, residual};
use crate::response::{MAX_REACH, Response, lifetime};
use crate::{Carma, MAX_ORDER};

/// The share of a quantity's scale that is put down to rounding.
const ROUNDING: f64 = 1e-12;

/// The points of the scan in each time scale 1/|η|, which makes about 200 in a cycle of the fastest mode.
const SCAN_POINTS: f64 = 32.0;

/// The scan advances by at least this share of the time, which bounds the work when a mode rings for long.
const SHORTEST_STRIDE: f64 = 1e-4;

impl Carma {
    /// The kernel g(t) = b' exp(At) e: what a unit jump adds to Y after `time`. It is 0 before the jump.
    ///
    /// ```
    /// let carma = carma_statespace::Carma::new(&[0.5], &[])?; // g(t) = exp(-t/2)
    /// assert!((carma.kernel(2.0) - (-1.0_f64).exp()).abs() < 1e-15);
    /// # Ok::<(), carma_statespace::Error>(())
    /// ```
    pub fn kernel(&self, time: f64) -> f64 {
        if time < 0.0 {
            return 0.0;
        }
        with_size!(self.ar().len(), P => {
            let dynamics = Dynamics::<P>::new(self);
            dot(&self.loading(), &(dynamics.flow(time.clamp(0.0, f64::MAX)).transition * dynamics.input))
        })
    }

    /// Whether the process is stable with a kernel that is never negative (Remark 2.2).
    ///
    /// Then non-negative jumps and drift give a non-negative Y. For p ≤ 2 the answer is exact: the roots must
    /// be real, and b_0 no less than the slower decay rate. For larger p, the sign of the tail is exact, and
    /// the rest is scanned at 32 points for each time scale of the modes still alive.
    pub fn has_non_negative_kernel(&self) -> bool {
        self.is_stable() && self.tail_is_positive() && (self.ar().len() <= 2 || self.scan_is_non_negative())
    }

    /// The slowest mode that b(z) does not cancel must be real, with a positive weight.
    fn tail_is_positive(&self) -> bool {
        let without = |mut roots: Vec<num_complex::Complex64>| {
            for common in self.common_roots(ROUNDING) {
                let distance = |i: usize| (roots[i] - common).norm();
                let nearest = (0..roots.len()).min_by(|&i, &j| distance(i).total_cmp(&distance(j)));
                roots.remove(nearest.expect("a common root is a root"));
            }
            roots
        };
        let slowest = without(self.roots())[0].re.into();
        let numerator = crate::polynomial::from_roots(without(self.ma_roots()).into_iter());
        residual(self.ar(), slowest) <= ROUNDING && evaluate(&numerator, slowest).re >= 0.0
    }

    fn scan_is_non_negative(&self) -> bool {
        let dynamics = Dynamics::<MAX_ORDER>::new(self);
        let (roots, loading) = (self.roots(), self.loading());
        let horizon = lifetime(roots[0].re, dynamics.order).min(MAX_REACH / dynamics.speed);
        let response = Response::new(&dynamics, horizon);
        let (mut time, mut lowest, mut highest) = (0.0, 0.0_f64, 0.0_f64);
        while time < horizon {
            let value = dot(&loading, &response.at(time));
            (lowest, highest) = (lowest.min(value), highest.max(value));
            let alive = roots.iter().filter(|root| time < lifetime(root.re, dynamics.order));
            let fastest = alive.map(|root| root.norm()).fold(0.0, f64::max);
            time += (SCAN_POINTS * fastest).recip().max(SHORTEST_STRIDE * time);
        }
        lowest >= -ROUNDING * highest
    }
}
