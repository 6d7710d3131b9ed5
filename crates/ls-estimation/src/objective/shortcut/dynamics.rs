//! The state equation of a second-order model, in closed form and in dual numbers. The unit of time is the step.

use crate::dual::Dual;

/// Roots whose squared half-distance is under this would cancel too many digits.
const LEAST_DISCRIMINANT: f64 = 1e-4;

/// The most doublings of the period. Past 2^30 periods the model is no different from a unit root.
const MAX_DOUBLINGS: usize = 30;

pub(super) type Vector<const N: usize> = [Dual<N>; 2];

#[inline(always)]
pub(super) fn dot<const N: usize>(x: Vector<N>, y: Vector<N>) -> Dual<N> {
    x[0] * y[0] + x[1] * y[1]
}

/// exp(At) = `even` × I + `odd` × (A + a_1 I/2).
#[derive(Clone, Copy)]
pub(super) struct Transition<const N: usize> {
    pub even: Dual<N>,
    odd: Dual<N>,
}

/// A symmetric matrix: its first diagonal entry, the one beside that, and its second.
#[derive(Clone, Copy)]
pub(super) struct Covariance<const N: usize>(pub [Dual<N>; 3]);

impl<const N: usize> Covariance<N> {
    #[inline]
    pub fn apply(&self, y: Vector<N>) -> Vector<N> {
        let [top, side, bottom] = self.0;
        [top * y[0] + side * y[1], side * y[0] + bottom * y[1]]
    }

    #[inline]
    fn plus(self, other: Self, factor: Dual<N>) -> Self {
        Self(std::array::from_fn(|k| self.0[k] + other.0[k] * factor))
    }
}

pub(super) struct Dynamics<const N: usize> {
    /// a_1/2, a_2, and (a_1/2)² - a_2.
    centre: Dual<N>,
    product: Dual<N>,
    discriminant: Dual<N>,
    pub step: Transition<N>,
    /// Ω for an intensity of 1, times 2a_1. No prediction depends on that factor.
    pub stationary: Covariance<N>,
}

impl<const N: usize> Dynamics<N> {
    /// The closed form fails for roots that nearly coincide.
    pub fn new([a1, product]: Vector<N>) -> Option<Self> {
        let centre = a1 * 0.5;
        let discriminant = centre * centre - product;
        let step = if discriminant.value > LEAST_DISCRIMINANT {
            let spread = discriminant.sqrt();
            let fastest = (centre + spread) * -1.0;
            let (slow, fast) = ((product / fastest).exp(), fastest.exp());
            Transition { even: (slow + fast) * 0.5, odd: (slow - fast) / spread * 0.5 }
        } else if discriminant.value < -LEAST_DISCRIMINANT {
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

    pub fn apply_transposed(&self, transition: Transition<N>, x: Vector<N>) -> Vector<N> {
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
    pub fn periodic_covariance(&self, pieces: &[(usize, Dual<N>)], precision: f64) -> Option<Covariance<N>> {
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
        for _ in 0..MAX_DOUBLINGS {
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
