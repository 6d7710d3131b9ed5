//! The map between the optimiser's box and the natural parameters.

use std::f64::consts::PI;
use std::ops::Range;

use carma_statespace::Carma;

use super::factors::Factors;
use super::{Layout, Problem};

/// The slowest decay, per span of the series, and the fastest, per step. Beyond them the data cannot tell a mode
/// from a constant, or from white noise.
const SLOWEST: f64 = 0.1;
const FASTEST: f64 = 50.0;

/// The largest root of b(z), per step. Beyond it the factor is a constant, and the order q one lower.
const FASTEST_MA: f64 = 1000.0;

/// A rate may fall to this share of a typical one. At 0, a value could be predicted with no error at all.
const LEAST_RATE: f64 = 1e-6;

/// Where only the ratios of the rates count, this multiple of a typical one completes their bound.
const GREATEST_SHARE: f64 = 10.0;

/// Under this share of its typical size, a non-negative parameter moves linearly rather than by factors.
const KNEE: f64 = 0.05;

/// The same where only the ratios of the rates count. A sum of squares often has its minimum at a ratio near 0.001.
const RATIO_KNEE: f64 = 0.002;

/// How one parameter follows one coordinate x.
#[derive(Clone, Copy)]
enum Map {
    /// unit × exp(x).
    Positive,
    /// unit × (exp(x) - knee). Unlike a logarithm, this reaches 0 with its gradient intact.
    NonNegative { knee: f64 },
    /// unit × x.
    Real,
}

#[derive(Clone)]
enum Block {
    Ar(Factors),
    Ma(Factors),
    Single { index: usize, map: Map, unit: f64 },
}

pub(crate) struct Coordinates {
    layout: Layout,
    /// θ, of which only the fixed entries matter.
    held: Vec<f64>,
    /// Whether a common factor on the rates leaves the loss as it is.
    only_ratios: bool,
    /// Each block, with its coordinates.
    blocks: Vec<(Block, Range<usize>)>,
    pub bounds: Vec<(f64, f64)>,
    /// How far each coordinate can move for a given change in the loss, roughly.
    pub strides: Vec<f64>,
}

impl Coordinates {
    /// The box for the parameters that are not `fixed`. `typical` holds their usual sizes.
    pub fn new(problem: &Problem<'_>, fixed: &[Option<f64>], typical: &[f64]) -> Self {
        let (layout, unit) = (problem.layout, problem.sample.gap.recip());
        let held = fixed.iter().map(|value| value.unwrap_or(0.0)).collect();
        let only_ratios = problem.is_least_squares() && problem.sees_only_ratios();
        let mut this =
            Self { layout, held, only_ratios, blocks: Vec::new(), bounds: Vec::new(), strides: Vec::new() };
        let slowest = (SLOWEST * problem.sample.gap / problem.sample.span).ln();

        for (range, is_ar) in [(layout.ar(), true), (layout.ma(), false)] {
            let (degree, fastest) = (range.len(), if is_ar { FASTEST } else { FASTEST_MA }.ln());
            if fixed[range.clone()].iter().all(Option::is_none) {
                let factors =
                    Factors { degree, unit, max_frequency: if is_ar { PI * unit } else { f64::INFINITY } };
                // The second coordinate of a pair must also reach a fast oscillation that is barely damped.
                let bounds = (0..degree)
                    .map(|k| (slowest, if k % 2 == 0 { fastest } else { 2.0 * fastest - slowest }));
                this.push(if is_ar { Block::Ar(factors) } else { Block::Ma(factors) }, bounds);
                continue;
            }
            // With a coefficient held, the others move freely, and the loss refuses an unstable combination.
            for index in range.clone().filter(|&index| fixed[index].is_none()) {
                let power = if is_ar { index + 1 } else { range.end - index };
                let bounds = (power as f64 * slowest, power as f64 * fastest);
                this.push(
                    Block::Single { index, map: Map::Positive, unit: unit.powi(power as i32) },
                    [bounds],
                );
            }
        }
        let (knee, highest_rate) = if only_ratios { (RATIO_KNEE, GREATEST_SHARE.ln()) } else { (KNEE, 20.0) };
        for index in (layout.rates().start..layout.len()).filter(|&index| fixed[index].is_none()) {
            let (map, bounds) = match index {
                _ if index == layout.scale() => (Map::Positive, (-100.0, 100.0)),
                _ if index == layout.drift() => (Map::Real, (-1e12, 1e12)),
                _ if index == layout.noise() => (Map::NonNegative { knee: KNEE }, (KNEE.ln(), 20.0)),
                _ => (Map::NonNegative { knee }, ((knee + LEAST_RATE).ln(), highest_rate)),
            };
            this.push(Block::Single { index, map, unit: typical[index] }, [bounds]);
        }
        // Any loss is flat in the fastest root, and a sum of squares is flatter still in the rates.
        let stride = |block: &Block, k: usize| match block {
            Block::Ar(factors) if k == 0 && factors.degree > 1 => 3.0,
            Block::Single { index, .. } if problem.is_least_squares() && layout.rates().contains(index) => {
                10.0
            }
            _ => 1.0,
        };
        this.strides = this
            .blocks
            .iter()
            .flat_map(|(block, range)| (0..range.len()).map(|k| stride(block, k)))
            .collect();
        this
    }

    fn push(&mut self, block: Block, bounds: impl IntoIterator<Item = (f64, f64)>) {
        let first = self.bounds.len();
        self.bounds.extend(bounds);
        self.blocks.push((block, first..self.bounds.len()));
    }

    pub fn decode(&self, point: &[f64]) -> Vec<f64> {
        let mut theta = self.held.clone();
        for (block, range) in &self.blocks {
            let own = &point[range.clone()];
            match *block {
                Block::Ar(ref factors) => {
                    self.layout.ar().zip(factors.decode(own)).for_each(|(i, c)| theta[i] = c)
                }
                Block::Ma(ref factors) => {
                    self.layout.ma().rev().zip(factors.decode(own)).for_each(|(i, c)| theta[i] = c)
                }
                Block::Single { index, map, unit } => theta[index] = unit * map.value(own[0]),
            }
        }
        theta
    }

    /// The coordinates of θ, which may lie outside the box.
    pub fn encode(&self, theta: &[f64]) -> Vec<f64> {
        let carma = Carma::new(&theta[self.layout.ar()], &theta[self.layout.ma()]);
        let coordinates = |(block, _): &(Block, _)| match *block {
            Block::Ar(ref factors) => factors.encode(&carma.as_ref().map(Carma::roots).unwrap_or_default()),
            Block::Ma(ref factors) => {
                factors.encode(&carma.as_ref().map(Carma::ma_roots).unwrap_or_default())
            }
            Block::Single { index, map, unit } => vec![map.coordinate(theta[index] / unit)],
        };
        self.blocks.iter().flat_map(coordinates).collect()
    }

    /// Turns the `slope` of the loss in θ into its `gradient` in the coordinates.
    pub fn pull_back(&self, point: &[f64], slope: &[f64], gradient: &mut [f64]) {
        for (block, range) in &self.blocks {
            let (own, gradient) = (&point[range.clone()], &mut gradient[range.clone()]);
            match *block {
                Block::Ar(ref factors) => {
                    factors.pull_back(own, slope[self.layout.ar()].iter().copied(), gradient)
                }
                Block::Ma(ref factors) => {
                    factors.pull_back(own, slope[self.layout.ma()].iter().rev().copied(), gradient)
                }
                Block::Single { index, map, unit } => gradient[0] = slope[index] * unit * map.slope(own[0]),
            }
        }
    }

    /// The parameters at a bound. A root's bound is put down to the coefficient that it governs: the fastest
    /// root sets the sum of the roots, and the slowest their product.
    pub fn at_bound(&self, point: &[f64]) -> Vec<usize> {
        let mut found = Vec::new();
        for (block, range) in &self.blocks {
            for k in range.clone() {
                let (is_low, is_high) =
                    (point[k] < self.bounds[k].0 + 1e-6, point[k] > self.bounds[k].1 - 1e-6);
                let (sum, product) = match *block {
                    Block::Ar(_) => (0, self.layout.p - 1),
                    Block::Ma(_) => (self.layout.ma().end - 1, self.layout.p),
                    Block::Single { index, .. } => (index, index),
                };
                // A ratio is at its bound only when the lesser rate is.
                let is_high = is_high && !(self.only_ratios && self.layout.rates().contains(&sum));
                found.extend(is_low.then_some(product).or(is_high.then_some(sum)));
            }
        }
        found
    }

    /// The least and greatest values of a parameter that has a coordinate to itself.
    pub fn limits(&self, index: usize) -> (f64, f64) {
        let (low, high): (Vec<f64>, Vec<f64>) = self.bounds.iter().copied().unzip();
        (self.decode(&low)[index], self.decode(&high)[index])
    }
}

impl Map {
    fn value(self, x: f64) -> f64 {
        match self {
            Self::Positive => x.exp(),
            // The bound ln(knee) must give exactly 0.
            Self::NonNegative { knee } => {
                Some(x.exp() - knee).filter(|&value| value > 1e-14 * knee).unwrap_or(0.0)
            }
            Self::Real => x,
        }
    }

    fn slope(self, x: f64) -> f64 {
        if matches!(self, Self::Real) { 1.0 } else { x.exp() }
    }

    fn coordinate(self, value: f64) -> f64 {
        match self {
            Self::Positive => value.max(f64::MIN_POSITIVE).ln(),
            Self::NonNegative { knee } => (value + knee).ln(),
            Self::Real => value,
        }
    }
}

#[cfg(test)]
mod tests {
    use carma_statespace::Model;

    use super::*;
    use crate::optimize::Effort;
    use crate::{Estimator, Mean, Method};

    #[test]
    fn the_gradient_in_the_box_matches_differences() {
        let values = Model::paper().simulate(60, 1).unwrap();
        let base = |method| Estimator::new(method).lengths(&[9.5, 2.5, 1.0]);
        for settings in [
            base(Method::LeastSquares),
            base(Method::QuasiLikelihood).order(3, 2).noise(true).drift(true),
            base(Method::QuasiLikelihood).order(5, 3).mean(Mean::Sample),
            base(Method::QuasiLikelihood).order(3, 2).fix("a1", 4.0).fix("b1", 2.0),
        ] {
            let problem = Problem::new(&settings, &values, None).unwrap();
            let starts = problem.starts().unwrap().first;
            let coordinates = Coordinates::new(&problem, &problem.fixed, &problem.typical(&starts[0]));
            let point = coordinates.encode(&starts[0]);
            let loss =
                |point: &[f64]| problem.loss_and_gradient(&coordinates.decode(point), Effort::Full).unwrap();
            let mut gradient = vec![0.0; point.len()];
            coordinates.pull_back(&point, &loss(&point).1, &mut gradient);
            for (k, exact) in gradient.into_iter().enumerate() {
                let moved = |by: f64| loss(&[&point[..k], &[point[k] + by], &point[k + 1..]].concat()).0;
                let numeric = (moved(1e-5) - moved(-1e-5)) / 2e-5;
                assert!(
                    (exact - numeric).abs() < 1e-6 * (1.0 + exact.abs()),
                    "{k}: {exact} against {numeric}"
                );
            }
        }
    }
}
