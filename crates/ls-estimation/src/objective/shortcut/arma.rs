//! The periodic ARMA(2,1) form of a second-order model, in closed form. The unit of time is the step.

use super::dynamics::{Dynamics, Vector, dot};
use crate::dual::Dual;

/// The longest memory that is served.
pub(super) const LAGS: usize = 46;

/// If one step adds under this share of the stationary variance, Q = Ω - FΩF' has lost too many digits.
const LEAST_SHOCK: f64 = 1e-5;

pub(super) struct Arma<const N: usize> {
    pub phi: Vector<N>,
    /// θ_n for the first values.
    pub early: Vec<Dual<N>>,
    /// The θ that each slot settles on.
    pub cycle: Vec<Dual<N>>,
    /// The steps after which an innovation no longer matters. At most [`LAGS`].
    pub memory: usize,
}

impl<const N: usize> Arma<N> {
    /// `pieces` holds the slots and the intensity of each. There is no form if it would be short of `precision`.
    pub fn new(ar: Vector<N>, b: Vector<N>, pieces: &[(usize, Dual<N>)], precision: f64) -> Option<Self> {
        let dynamics = Dynamics::new(ar)?;
        // φ_1 = tr F and φ_2 = -det F, by the Cayley-Hamilton theorem
        let phi = [dynamics.step.even * 2.0, (ar[0] * -1.0).exp() * -1.0];

        // w_n = b'U_n + c'U_(n-1), for u = F'b and c = u - φ_1 b. Its moments are b'Qb, b'Qc and c'Qc, which
        // follow from Q = Ω - FΩF' and F'c = φ_2 b.
        let u = dynamics.apply_transposed(dynamics.step, b);
        let c = [u[0] - phi[0] * b[0], u[1] - phi[0] * b[1]];
        let inner = |x: Vector<N>, y: Vector<N>| x[0] * y[0] * dynamics.stationary.0[0] + x[1] * y[1];
        let whole = inner(b, b);
        let bqb = whole - inner(u, u);
        let bqc = inner(b, c) - phi[1] * inner(u, b);
        let cqc = inner(c, c) - phi[1] * phi[1] * whole;
        if bqb.value < LEAST_SHOCK * whole.value {
            return None;
        }

        // The innovations algorithm: θ_n = Cov(w_n, e_(n-1))/v_(n-1) and v_n = Var w_n - θ_n Cov(w_n, e_(n-1)).
        let slots: usize = pieces.iter().map(|piece| piece.0).sum();
        let shares: Vec<_> =
            pieces.iter().map(|&(slots, rate)| (slots, [bqb * rate, bqc * rate, cqc * rate])).collect();
        let mut shares =
            shares.iter().flat_map(|(slots, shares)| std::iter::repeat_n(shares, *slots)).cycle();
        // The first two steps also hold the state at time 0. `carried` is the part of Var w_n from the step before.
        let start = dynamics.periodic_covariance(pieces, precision)?;
        let [first, mut cross, mut carried] = *shares.next()?;
        let (spread_b, spread_u) = (start.apply(b), start.apply(u));
        let mut variance = first + dot(u, spread_u);
        (cross, carried) = (cross + phi[1] * dot(b, spread_u), carried + phi[1] * phi[1] * dot(b, spread_b));

        let mut early = Vec::with_capacity(slots + LAGS);
        early.push(0.0.into());
        // Past the first steps, θ has settled once it recurs a period later.
        let has_settled = |early: &[Dual<N>]| match early.get(3..).unwrap_or_default() {
            settled @ [.., last] if settled.len() > slots => {
                (last.value - settled[settled.len() - 1 - slots].value).abs() <= precision * last.value.abs()
            }
            _ => false,
        };
        while !has_settled(&early) {
            let (theta, next) = (cross / variance, shares.next().filter(|_| early.len() < slots + LAGS)?);
            (variance, cross, carried) = (next[0] + carried - theta * cross, next[1], next[2]);
            early.push(theta);
        }
        // The last period of θ, turned so that it begins with the first slot
        let (ending, starting) = early[early.len() - slots..].split_at(slots - early.len() % slots);
        let cycle = [starting, ending].concat();

        let largest = cycle.iter().fold(f64::MIN_POSITIVE, |largest, theta| theta.value.abs().max(largest));
        let memory = (precision.ln() / largest.ln()).ceil() as usize;
        (largest < 1.0 && memory <= LAGS).then_some(Self { phi, early, cycle, memory })
    }

    /// w_n from y_(n-2), y_(n-1) and y_n.
    #[inline]
    pub fn whiten(&self, &[oldest, older, value]: &[f64; 3]) -> Dual<N> {
        self.phi[0] * -older + self.phi[1] * -oldest + value
    }

    /// For each slot, what a unit innovation adds to Σ e², now and later: α_n = 1 + θ_(n+1)² α_(n+1).
    pub fn carried(&self) -> Vec<Dual<N>> {
        let (mut carried, mut later) = (self.cycle.clone(), Dual::from(1.0));
        for slot in (0..carried.len()).rev().cycle().take(carried.len() + self.memory.div_ceil(2)) {
            carried[slot] = later;
            later = self.cycle[slot] * self.cycle[slot] * later + 1.0;
        }
        carried
    }
}
