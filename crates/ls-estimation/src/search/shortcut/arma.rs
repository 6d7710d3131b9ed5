//! The periodic ARMA(2,1) form of a second-order model, in closed form. The unit of time is the step.

use super::products::LAGS;
use crate::dual::Dual;

type Vector<const N: usize> = [Dual<N>; 2];

#[inline(always)]
fn dot<const N: usize>(x: Vector<N>, y: Vector<N>) -> Dual<N> {
    x[0] * y[0] + x[1] * y[1]
}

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
        let phi = [dynamics.step.even * 2.0, (ar[0] * -1.0).exp() * -1.0];

        // w_n = b'U_n + c'U_(n-1), for c = F'b - φ_1 b. As F'c = φ_2 b and Q = Ω - FΩF', its moments are these.
        let u = dynamics.apply_transposed(dynamics.step, b);
        let c = [u[0] - phi[0] * b[0], u[1] - phi[0] * b[1]];
        let inner = |x: Vector<N>, y: Vector<N>| x[0] * y[0] * dynamics.stationary.0[0] + x[1] * y[1];
        let whole = inner(b, b);
        let (bqb, bqc, cqc) =
            (whole - inner(u, u), inner(b, c) - phi[1] * inner(u, b), inner(c, c) - phi[1] * phi[1] * whole);
        if bqb.value < 1e-5 * whole.value {
            return None;
        }

        // The innovations algorithm: θ_n = Cov(w_n, e_(n-1))/v_(n-1) and v_n = Var w_n - θ_n Cov(w_n, e_(n-1)).
        // The first two steps also hold the state at time 0.
        let slots: usize = pieces.iter().map(|piece| piece.0).sum();
        let shares: Vec<_> =
            pieces.iter().map(|&(slots, rate)| (slots, [bqb * rate, bqc * rate, cqc * rate])).collect();
        let mut shares =
            shares.iter().flat_map(|(slots, shares)| std::iter::repeat_n(shares, *slots)).cycle();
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

/// exp(At) = `even` × I + `odd` × (A + a_1 I/2).
#[derive(Clone, Copy)]
struct Transition<const N: usize> {
    even: Dual<N>,
    odd: Dual<N>,
}

/// A symmetric matrix: its first diagonal entry, the one beside that, and its second.
#[derive(Clone, Copy)]
struct Covariance<const N: usize>([Dual<N>; 3]);

impl<const N: usize> Covariance<N> {
    #[inline]
    fn apply(&self, y: Vector<N>) -> Vector<N> {
        let [top, side, bottom] = self.0;
        [top * y[0] + side * y[1], side * y[0] + bottom * y[1]]
    }

    #[inline]
    fn plus(self, other: Self, factor: Dual<N>) -> Self {
        Self(std::array::from_fn(|k| self.0[k] + other.0[k] * factor))
    }
}

struct Dynamics<const N: usize> {
    /// a_1/2, a_2, and (a_1/2)² - a_2.
    centre: Dual<N>,
    product: Dual<N>,
    discriminant: Dual<N>,
    step: Transition<N>,
    /// Ω for an intensity of 1, times 2a_1. No prediction depends on that factor.
    stationary: Covariance<N>,
}

impl<const N: usize> Dynamics<N> {
    /// The closed form fails for roots that nearly coincide.
    fn new([a1, product]: Vector<N>) -> Option<Self> {
        let centre = a1 * 0.5;
        let discriminant = centre * centre - product;
        let step = if discriminant.value > 1e-4 {
            let spread = discriminant.sqrt();
            let fastest = (centre + spread) * -1.0;
            let (slow, fast) = ((product / fastest).exp(), fastest.exp());
            Transition { even: (slow + fast) * 0.5, odd: (slow - fast) / spread * 0.5 }
        } else if discriminant.value < -1e-4 {
            let (frequency, decay) = ((discriminant * -1.0).sqrt(), (centre * -1.0).exp());
            let (sine, cosine) = frequency.sin_cos();
            Transition { even: decay * cosine, odd: decay * sine / frequency }
        } else {
            return None;
        };
        let stationary = Covariance([product.recip(), 0.0.into(), 1.0.into()]);
        Some(Self { centre, product, discriminant, step, stationary })
    }

    #[inline]
    fn compose(&self, x: Transition<N>, y: Transition<N>) -> Transition<N> {
        Transition {
            even: x.even * y.even + self.discriminant * x.odd * y.odd,
            odd: x.even * y.odd + x.odd * y.even,
        }
    }

    /// The transition over one step or more.
    fn over(&self, steps: usize) -> Transition<N> {
        (0..steps.ilog2()).rev().fold(self.step, |power, bit| {
            let square = self.compose(power, power);
            if steps >> bit & 1 == 1 { self.compose(square, self.step) } else { square }
        })
    }

    #[inline]
    fn rows(&self, Transition { even, odd }: Transition<N>) -> [Vector<N>; 2] {
        let lean = self.centre * odd;
        [[even + lean, odd], [self.product * odd * -1.0, even - lean]]
    }

    fn apply_transposed(&self, transition: Transition<N>, x: Vector<N>) -> Vector<N> {
        let [top, bottom] = self.rows(transition);
        [0, 1].map(|k| top[k] * x[0] + bottom[k] * x[1])
    }

    /// FXF'.
    fn sandwich(&self, transition: Transition<N>, middle: Covariance<N>) -> Covariance<N> {
        let [top, bottom] = self.rows(transition);
        let (upper, lower) = (middle.apply(top), middle.apply(bottom));
        Covariance([dot(top, upper), dot(bottom, upper), dot(bottom, lower)])
    }

    /// The covariance of the state at the start of a period.
    fn periodic_covariance(&self, pieces: &[(usize, Dual<N>)], precision: f64) -> Option<Covariance<N>> {
        // Within a piece, the covariance decays towards the stationary one for that piece's intensity.
        let (mut sum, mut period) =
            (Covariance([0.0.into(); 3]), Transition { even: 1.0.into(), odd: 0.0.into() });
        for &(slots, rate) in pieces {
            let transition = self.over(slots);
            sum =
                self.sandwich(transition, sum.plus(self.stationary, rate * -1.0)).plus(self.stationary, rate);
            period = self.compose(period, transition);
        }
        // Earlier periods are added by doubling.
        for _ in 0..30 {
            if period.even.value.abs() + period.odd.value.abs() * self.discriminant.value.abs().sqrt()
                < precision.sqrt()
            {
                return Some(sum);
            }
            (sum, period) = (sum.plus(self.sandwich(period, sum), 1.0.into()), self.compose(period, period));
        }
        None
    }
}
