//! The discrete Lyapunov equation.

/// After 2^50 steps, rounding in F would decide the answer.
const MAX_DOUBLINGS: usize = 50;

/// Once every entry of F is this small, one more squaring takes it below rounding.
const NEGLIGIBLE: f64 = 1e-10;

/// Solves Ω = FΩF' + Q by doubling, or returns `None` if F is not stable.
///
/// A `step` holds F and Q in whatever form suits the caller. `transition` reads its F, row by row, and `twice`
/// composes it with itself: Q ← Q + FQF', F ← F². After k doublings, Q is the sum of the first 2^k terms of
/// Ω = Σ F^n Q F'^n. Anything else that the step carries, such as a mean, reaches its fixed point too.
///
/// ```
/// // An AR(1) process with coefficient 0.5 and unit shocks has variance 4/3.
/// let twice = |&([f], q): &([f64; 1], f64)| ([f * f], q + f * q * f);
/// let (_, variance) = sslcarma_linalg::solve_lyapunov(([0.5], 1.0), |step| &step.0, twice).unwrap();
/// assert!((variance - 4.0 / 3.0).abs() < 1e-15);
/// ```
///
/// An eigenvalue within about 4e-14 of the unit circle counts as unstable. The caller checks Q for overflow.
///
/// R. A. Smith (1968), *Matrix equation XA + BX = C*, SIAM Journal on Applied Mathematics 16, 198-201.
pub fn solve_lyapunov<S>(
    mut step: S,
    transition: impl Fn(&S) -> &[f64],
    mut twice: impl FnMut(&S) -> S,
) -> Option<S> {
    for _ in 0..MAX_DOUBLINGS {
        if transition(&step).iter().all(|entry| entry.abs() < NEGLIGIBLE) {
            // An entry can be small only because of the units of the state, but a product around a cycle of
            // entries has no units. Every term of a power beyond the size of F contains such a cycle.
            let size = transition(&step).len().isqrt();
            return Some((0..=size.ilog2()).fold(step, |step, _| twice(&step)));
        }
        step = twice(&step);
    }
    None
}
