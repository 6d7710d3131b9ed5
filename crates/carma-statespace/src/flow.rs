//! What the state equation does over a stretch of time, and the derivative of that.
//!
//! Taylor series over a short time δ are doubled up to the full length. Every doubling adds positive
//! semi-definite terms, so repeated and stiff roots lose nothing to cancellation.

use sslcarma_linalg::{Matrix, Vector, solve_lyapunov};

use crate::Carma;

/// The largest ‖A‖δ at which the Taylor series are used. Each term is then at most a quarter of the one before.
pub(crate) const TAYLOR_REACH: f64 = 0.25;

/// Within this distance of 1, a diagonal entry of F is known better as 1 + (F_ii - 1) than as itself.
const NEAR_ONE: f64 = 0.5;

/// The effect of a stretch of length t, for a driver with unit mean and variance per unit of time.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Flow<const P: usize> {
    /// F = exp(At).
    pub transition: Matrix<P>,
    /// g = ∫ exp(Au) e du over (0, t).
    pub mean: Vector<P>,
    /// Q = ∫ exp(Au) ee' exp(A'u) du over (0, t).
    pub covariance: Matrix<P>,
}

impl<const P: usize> Flow<P> {
    pub const ZERO: Self = Self { transition: Matrix::ZERO, mean: Vector::ZERO, covariance: Matrix::ZERO };

    /// This stretch of time followed by `next`.
    pub fn then(&self, next: &Self) -> Self {
        Self {
            transition: next.transition.product(&self.transition),
            mean: next.transition.product(&self.mean) + next.mean,
            covariance: next.transition.sandwich(&self.covariance) + next.covariance,
        }
    }

    /// The fixed point m = Fm + g, Ω = FΩF' + Q, unless F is unstable to within rounding.
    pub fn repeated_forever(self) -> Option<Self> {
        let limit = solve_lyapunov(self, |flow| &flow.transition, |flow| flow.then(flow))?;
        Some(Self { transition: Matrix::ZERO, ..limit })
    }
}

/// The state equation dX = AX dt + e dS.
pub(crate) struct Dynamics<const P: usize> {
    pub order: usize,
    pub companion: Matrix<P>,
    /// e.
    pub input: Vector<P>,
    /// ‖A‖ once the components of the state are scaled alike, so that it follows the unit of time.
    pub speed: f64,
}

impl<const P: usize> Dynamics<P> {
    pub fn new(carma: &Carma) -> Self {
        let order = carma.ar().len();
        let sizes = || (1..).zip(carma.ar().iter().map(|a| a.abs()));
        let root = |(k, a): (i32, f64)| match k {
            1 => a,
            2 => a.sqrt(),
            _ => a.powf(f64::from(k).recip()),
        };
        let unit = sizes().map(root).fold(0.0, f64::max);
        let speed = if unit > 0.0 {
            sizes().map(|(k, a)| a / unit.powi(k - 1)).filter(|term| !term.is_nan()).sum()
        } else {
            0.0
        };
        let input = Vector::from_fn(|i, _| f64::from(i == order - 1));
        Self { order, companion: Matrix::load(&carma.companion(), order), input, speed }
    }

    /// The state equation with one more component M, where dM = b'X dt/`window`, if there is a window.
    pub fn averaging(carma: &Carma, window: Option<f64>) -> Self {
        let mut dynamics = Self::new(carma);
        if let Some(window) = window {
            dynamics.companion.0[dynamics.order] =
                Vector::<P>::padded(&carma.loading()).0.map(|[b]| b / window);
            dynamics.order += 1;
        }
        dynamics
    }

    /// The flow over the `time` up to a value, where M is set to 0 as the `window` opens.
    ///
    /// With R for that reset, the transition is F(window) R F(time - window).
    pub fn flow_to_value(&self, time: f64, window: Option<f64>) -> Flow<P> {
        let Some(window) = window.filter(|&window| time >= window) else { return self.flow(time) };
        let flow = self.flow(time);
        let within = if time == window { flow } else { self.flow(window) };
        Flow { transition: within.transition * self.reset(self.flow(time - window).transition), ..flow }
    }

    /// [`Self::pull_back`] for [`Self::flow_to_value`].
    pub fn pull_back_to_value(&self, time: f64, window: Option<f64>, adjoint: Flow<P>) -> Matrix<P> {
        let Some(window) = window.filter(|&window| time >= window) else {
            return self.pull_back(time, adjoint);
        };
        let [within, before] = [window, time - window].map(|time| self.flow(time).transition);
        let through =
            |time: f64, transition: Matrix<P>| self.pull_back(time, Flow { transition, ..Flow::ZERO });
        self.pull_back(time, Flow { transition: Matrix::ZERO, ..adjoint })
            + through(window, adjoint.transition * self.reset(before).transpose())
            + through(time - window, self.reset(within.transpose() * adjoint.transition))
    }

    /// R times the matrix, which clears the row of M.
    fn reset(&self, mut matrix: Matrix<P>) -> Matrix<P> {
        matrix.0[self.order - 1] = [0.0; P];
        matrix
    }

    /// The flow over a finite, non-negative `time`.
    pub fn flow(&self, time: f64) -> Flow<P> {
        self.traced_flow(time, |_| ())
    }

    /// The gradient in A of a function whose gradient in the flow over `time` is `adjoint`.
    ///
    /// This is the adjoint of [`Self::traced_flow`]. In the comments, dX is the gradient in X.
    /// `adjoint.covariance` must be symmetric.
    pub fn pull_back(&self, time: f64, adjoint: Flow<P>) -> Matrix<P> {
        let (short, doublings) = self.split(time);
        let mut trace = Vec::with_capacity(self.terms() + 1 + doublings);
        self.traced_flow(time, |stage| trace.push(*stage));
        let (series, halves) = trace.split_at(self.terms() + 1);

        let Flow { mut transition, mut mean, mut covariance } = adjoint;
        for half in halves.iter().rev() {
            // One doubling: dF ← dF F' + F'dF + dg g' + 2 dQ FQ, dg ← dg + F'dg, dQ ← dQ + F'dQ F
            let back = half.transition.transpose();
            transition = transition * back
                + back * transition
                + mean.outer(half.mean)
                + covariance * half.transition * half.covariance * 2.0;
            mean += back * mean;
            covariance += back.sandwich(&covariance);
        }

        // From F = I + δAG, g = δGe, Q = δR: dA = δ dF G', dG = δ(A'dF + dg e'), dR = δ dQ
        let back = self.companion.transpose();
        let mut gradient = transition * series[self.terms()].transition.transpose() * short;
        transition = (back * transition + mean.outer(self.input)) * short;
        covariance = covariance * short;
        for (k, inner) in (2..).zip(series[..self.terms()].iter().rev()) {
            // One step of Horner's rule, with c = δ/k: dA ← dA + c(dG G' + 2 dR R), dG ← cA'dG,
            // dR ← c(A'dR + dR A)
            let factor = short / f64::from(k);
            gradient +=
                (transition * inner.transition.transpose() + covariance * inner.covariance * 2.0) * factor;
            transition = back * transition * factor;
            covariance = (back * covariance).plus_transpose() * factor;
        }
        gradient
    }

    /// The flow over `time`. `record` sees the input of every stage.
    fn traced_flow(&self, time: f64, mut record: impl FnMut(&Flow<P>)) -> Flow<P> {
        let (short, doublings) = self.split(time);
        let (identity, noise) = (Matrix::identity(self.order), self.input.outer(self.input));

        // Horner's rule for G = Σ (Aδ)^k/(k+1)! and R = Σ (Lδ)^k ee'/(k+1)!, where LX = AX + XA'.
        let mut sums = Flow { transition: identity, mean: Vector::ZERO, covariance: noise };
        for k in (2..self.terms() + 2).rev() {
            record(&sums);
            let scaled = self.companion * (short / k as f64);
            sums.transition = identity + scaled * sums.transition;
            sums.covariance = noise + (scaled * sums.covariance).plus_transpose();
        }
        record(&sums);

        // F = I + δAG, g = δGe, Q = δR
        let change = self.companion * sums.transition * short;
        let mut excess: [f64; P] = std::array::from_fn(|i| change.0[i][i]);
        let mut flow = Flow {
            transition: identity + change,
            mean: sums.transition * self.input * short,
            covariance: sums.covariance * short,
        };
        for _ in 0..doublings {
            record(&flow);
            // F ← F², g ← g + Fg, Q ← Q + FQF'
            flow.mean += flow.transition * flow.mean;
            flow.covariance += flow.transition.sandwich(&flow.covariance);
            flow.transition = square(flow.transition, &mut excess[..self.order]);
        }
        flow
    }

    /// Writes `time` as δ 2^k with δ within reach of the series.
    fn split(&self, time: f64) -> (f64, usize) {
        let (mut short, mut doublings) = (time, 0);
        while self.speed * short > TAYLOR_REACH {
            (short, doublings) = (short / 2.0, doublings + 1);
        }
        (short, doublings)
    }

    /// Enough terms for full precision in every entry; the corner of Q starts at δ^(2p-1).
    fn terms(&self) -> usize {
        12 + 2 * self.order
    }
}

/// F², with `excess` carrying the diagonal of F - I from one call to the next.
///
/// A slow root shows only in how far the diagonal is from 1, which plain squaring would round away.
fn square<const P: usize>(matrix: Matrix<P>, excess: &mut [f64]) -> Matrix<P> {
    let (f, mut squared) = (matrix.0, matrix * matrix);
    for (i, excess) in excess.iter_mut().enumerate() {
        // (F²)_ii - 1 = (F_ii - 1)(F_ii + 1) + Σ_(k≠i) F_ik F_ki
        let across: f64 = (0..P).filter(|&k| k != i).map(|k| f[i][k] * f[k][i]).sum();
        *excess = *excess * (f[i][i] + 1.0) + across;
        if excess.abs() < NEAR_ONE {
            squared.0[i][i] = 1.0 + *excess;
        } else {
            *excess = squared.0[i][i] - 1.0;
        }
    }
    squared
}
