//! A smooth map from coordinates in a box to parameters.

use super::factors::Factors;

/// Under this share of its typical size, a non-negative parameter moves linearly rather than by factors.
pub(crate) const LINEAR_BELOW: f64 = 0.05;

/// A rate or a variance stays under e^this times its typical size, and a signed parameter within the second times.
/// No data come near these bounds, which only keep a wild step from overflowing.
pub(super) const LOG_REACH: f64 = 20.0;
const SIGNED_REACH: f64 = 1e12;

/// A non-negative parameter under this share of its shift is 0 but for rounding.
const ROUNDING: f64 = 1e-14;

/// As many coordinates as parameters.
pub(crate) struct Chart {
    pub(super) map: Map,
    pub(super) axes: Vec<Axis>,
}

/// How parameters θ follow their coordinates x.
pub(super) enum Map {
    /// θ = unit × exp(x).
    Log { unit: f64 },
    /// θ = unit × (exp(x) - shift). Unlike a logarithm, this reaches 0 with its gradient intact.
    ShiftedLog { unit: f64, shift: f64 },
    /// θ = unit × x.
    Linear { unit: f64 },
    /// θ_k = unit_k × exp(x_k), and θ_0 has the further factor exp(power × x_1).
    Logs { units: Vec<f64>, power: f64 },
    /// θ holds the coefficients of a stable polynomial.
    Polynomial(Factors),
}

/// One coordinate.
#[derive(Clone, Copy)]
pub(super) struct Axis {
    pub bounds: (f64, f64),
    /// How far x moves for a unit of the optimiser's own coordinate. It evens out the curvature of the loss.
    pub stride: f64,
    /// Which of the chart's parameters is said to be at a bound, when x is at its lower one and at its upper one.
    pub governs: [Option<usize>; 2],
    /// Whether the bounds only mark what the data can resolve, so that they give way to a start outside them.
    pub is_soft: bool,
    /// How far a last descent may go under the lower bound.
    pub slack: f64,
}

impl Axis {
    pub fn new(bounds: (f64, f64)) -> Self {
        Self { bounds, stride: 1.0, governs: [Some(0); 2], is_soft: false, slack: 0.0 }
    }
}

impl Chart {
    pub(super) fn single(map: Map, axis: Axis) -> Self {
        Self { map, axes: vec![axis] }
    }

    /// A parameter of either sign and of about this size.
    pub(super) fn signed(unit: f64) -> Self {
        Self::single(Map::Linear { unit }, Axis::new((-SIGNED_REACH, SIGNED_REACH)))
    }
}

impl Map {
    /// θ(x).
    pub fn decode(&self, x: &[f64], theta: &mut [f64]) {
        theta[0] = match *self {
            Self::Log { unit } => unit * x[0].exp(),
            // The bound ln(shift) must give exactly 0.
            Self::ShiftedLog { unit, shift } => {
                unit * Some(x[0].exp() - shift).filter(|&value| value > ROUNDING * shift).unwrap_or(0.0)
            }
            Self::Linear { unit } => unit * x[0],
            Self::Logs { ref units, power } => {
                theta
                    .iter_mut()
                    .zip(units.iter().zip(x))
                    .for_each(|(entry, (unit, x))| *entry = unit * x.exp());
                theta[0] * (power * x[1]).exp()
            }
            Self::Polynomial(ref factors) => return factors.decode(x, theta),
        };
    }

    /// x(θ).
    pub fn encode(&self, theta: &[f64]) -> Vec<f64> {
        match *self {
            Self::Log { unit } => vec![(theta[0] / unit).max(f64::MIN_POSITIVE).ln()],
            Self::ShiftedLog { unit, shift } => vec![(theta[0] / unit + shift).ln()],
            Self::Linear { unit } => vec![theta[0] / unit],
            Self::Logs { ref units, power } => {
                let mut x: Vec<f64> =
                    theta.iter().zip(units).map(|(entry, unit)| (entry / unit).ln()).collect();
                x[0] -= power * x[1];
                x
            }
            Self::Polynomial(ref factors) => factors.encode(theta),
        }
    }

    /// ∂L/∂x = (∂θ/∂x)' ∂L/∂θ.
    pub fn pull_back(&self, x: &[f64], in_theta: &[f64], in_x: &mut [f64]) {
        in_x[0] = match *self {
            Self::Log { unit } | Self::ShiftedLog { unit, .. } => in_theta[0] * unit * x[0].exp(),
            Self::Linear { unit } => in_theta[0] * unit,
            Self::Logs { power, .. } => {
                self.decode(x, in_x);
                in_x.iter_mut().zip(in_theta).for_each(|(entry, outer)| *entry *= outer);
                in_x[1] += power * in_x[0];
                in_x[0]
            }
            Self::Polynomial(ref factors) => return factors.pull_back(x, in_theta, in_x),
        };
    }
}
