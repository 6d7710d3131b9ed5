//! The law of a step's total S = Σ J_k, as a mixture of Gaussian nodes. Jumps are measured in √β.
//!
//! Cubic B-splines split the law of S into overlapping parts, and each part becomes a Gaussian with that part's weight, mean
//! and variance. So the mixture has the exact mean and variance of S, and is smooth in the expected count.

use carma_statespace::NoiseLaw;
use carma_statespace::semilevy_process::{JumpLaw, Jumps};
use sslcarma_linalg::dual::Dual;
use statrs::distribution::{ContinuousCDF, Gamma, LogNormal, Normal};

use crate::error::Error;

/// Nodes are this far apart in √S near 0. At this spacing their sum ripples by under 1%.
const SPACING: f64 = 0.3;

/// The nodes are even in asinh(√S / this). Past it the spacing grows in proportion, so that few nodes reach far into a heavy tail.
const SINH_SCALE: f64 = 4.0;

/// The nodes on each side of 0. They reach S = 1e4.
const SIDE: usize = 52;

/// Relative noise blurs the signal so much that every second node is enough.
const RELATIVE_STRIDE: usize = 2;

/// The relative step of the central difference in the law's shape.
const SHAPE_STEP: f64 = 1e-4;

/// The cells of the quadrature between two nodes.
const CELLS: usize = 6;

/// A step that expects more jumps than this borrows this count's nodes, stretched to its own first three cumulants.
const MANY: f64 = 24.0;

/// A node with less weight than this for each expected jump is left out.
const LEAST_WEIGHT: f64 = 1e-20;

/// One Gaussian part of S.
#[derive(Clone, Copy)]
pub(super) struct Node<T> {
    pub log_weight: T,
    /// Its mean, less E S.
    pub mean: T,
    pub variance: T,
    /// The expected Σ J_k² in this part.
    pub squares: T,
}

impl<T> Node<T> {
    #[inline(always)]
    pub fn map<U>(self, f: impl Fn(T) -> U) -> Node<U> {
        Node {
            log_weight: f(self.log_weight),
            mean: f(self.mean),
            variance: f(self.variance),
            squares: f(self.squares),
        }
    }
}

/// A node's index, and the expectations of 1, S, S² and Σ J² over its part.
type Part<T> = (usize, [T; 4]);

/// Its numbers have two derivatives: in the expected count, and in the law's shape.
pub struct Totals {
    /// κ/√β.
    mean_jump: Dual<2>,
    /// The parts of S given 1, 2, ... jumps.
    by_count: Vec<Vec<Part<Dual<2>>>>,
}

impl Totals {
    /// The totals of a law whose shape is held.
    pub fn new(law: &Jumps, noise: NoiseLaw) -> Result<Self, Error> {
        let stride = if noise == NoiseLaw::Gamma { RELATIVE_STRIDE } else { 1 };
        let kappa = law.mean() / law.second_moment().sqrt();
        let by_count = (1..=likely_counts(MANY)).map(|count| {
            let k = count as f64;
            // A sum of gamma or normal jumps has their law, and a sum of log-normal ones is taken to (Fenton, 1960).
            let (mean, variance) = (k * kappa, k * (1.0 - kappa * kappa).max(f64::EPSILON));
            let spread = (variance / (mean * mean)).ln_1p();
            let cells = match law {
                Jumps::Exponential(_) | Jumps::Gamma(_) => {
                    Gamma::new(mean * mean / variance, mean / variance).ok().map(|law| cells(law, stride))
                }
                Jumps::LogNormal(_) => {
                    LogNormal::new(mean.ln() - spread / 2.0, spread.sqrt()).ok().map(|law| cells(law, stride))
                }
                _ => Normal::new(mean, variance.sqrt()).ok().map(|law| cells(law, stride)),
            };
            // E[Σ J² | S] = ratio S² + constant, which is exact for gamma and normal jumps.
            let (ratio, constant) = if law.is_non_negative() {
                (k / (variance + mean * mean), 0.0)
            } else {
                (k.recip(), variance * (k - 1.0) / k)
            };
            Some(parts(&cells?, mean, variance, |second| ratio * second + constant))
        });
        let unusable = || Error::Settings("the jump law is too extreme for the full likelihood".into());
        Ok(Self { mean_jump: kappa.into(), by_count: by_count.collect::<Option<_>>().ok_or_else(unusable)? })
    }

    /// The totals of a law with this `shape`, and their derivatives in it.
    pub fn with_shape(law: &Jumps, shape: f64, noise: NoiseLaw) -> Result<Self, Error> {
        let step = SHAPE_STEP * shape;
        let at = |by: f64| Self::new(&law.with_shape(shape + by)?, noise);
        let mut totals = at(0.0)?;
        for by in [-step, step] {
            let moved = at(by)?;
            totals.mean_jump.gradient_mut()[1] += moved.mean_jump.value / (2.0 * by);
            for (parts, others) in totals.by_count.iter_mut().zip(&moved.by_count) {
                for (node, moments) in parts {
                    let other =
                        others.iter().find(|other| other.0 == *node).map_or(*moments, |other| other.1);
                    moments
                        .iter_mut()
                        .zip(other)
                        .for_each(|(own, other)| own.gradient_mut()[1] += other.value / (2.0 * by));
                }
            }
        }
        Ok(totals)
    }

    /// The nodes of a step that expects this many jumps. The first is for no jump.
    pub(super) fn nodes(&self, expected: f64) -> Vec<Node<Dual<2>>> {
        let expected = Dual::new(expected, [1.0, 0.0]);
        let count = expected.clamp(0.0, MANY);
        let (zero, centre) = (Dual::from(0.0), count * self.mean_jump);
        let mut sums = [[zero; 4]; 2 * SIDE + 1];
        let mut chance = (count * -1.0).exp();
        for (k, parts) in (1..=likely_counts(count.value)).zip(&self.by_count) {
            chance = chance * count * (k as f64).recip();
            for (node, moments) in parts {
                sums[*node].iter_mut().zip(moments).for_each(|(sum, &moment)| *sum = *sum + chance * moment);
            }
        }
        let node = |&[weight, first, second, squares]: &[Dual<2>; 4]| {
            let mean = first / weight;
            let variance = (second / weight - mean * mean).clamp(0.0, f64::INFINITY);
            Node { log_weight: weight.ln(), mean: mean - centre, variance, squares: squares / weight }
        };
        let quiet = Node { log_weight: count * -1.0, mean: centre * -1.0, variance: zero, squares: zero };
        let busy = sums.iter().filter(|sums| sums[0].value > LEAST_WEIGHT * count.value).map(node);
        let mut nodes: Vec<_> = std::iter::once(quiet).chain(busy).collect();

        if expected.value > MANY {
            // Every cumulant grows by the ratio of the counts. Stretching by its cube root gives the third, and a Gaussian
            // term makes up the second.
            let ratio = expected * MANY.recip();
            let stretch = (ratio.ln() * (1.0 / 3.0)).exp();
            for node in &mut nodes {
                node.mean = node.mean * stretch;
                node.variance = (node.variance + -MANY) * stretch * stretch + expected;
                node.squares = node.squares * stretch * stretch + expected - stretch * stretch * MANY;
            }
        }
        nodes
    }
}

/// A Poisson count exceeds this with a chance under 1e-15.
fn likely_counts(expected: f64) -> usize {
    (expected + 8.0 * expected.sqrt() + 12.0) as usize
}

/// The S at a position on the line of nodes, where node number [`SIDE`] is 0.
fn total_at(position: f64, stride: usize) -> f64 {
    let root = SINH_SCALE * ((position - SIDE as f64) * stride as f64 * SPACING / SINH_SCALE).sinh();
    root * root.abs()
}

/// A short range of S, with its probability spread evenly.
struct Cell {
    position: f64,
    mass: f64,
    mean: f64,
    variance: f64,
}

/// The end of a cell, with the chances that S lies on each side of it.
struct Edge {
    position: f64,
    total: f64,
    below: f64,
    above: f64,
}

fn cells(law: impl ContinuousCDF<f64, f64>, stride: usize) -> Vec<Cell> {
    let reach = SIDE / stride - 1;
    let positions = ((SIDE - reach) * CELLS..=(SIDE + reach) * CELLS).map(|k| k as f64 / CELLS as f64);
    // Each tail's chance is taken from its own end, to keep its digits.
    let edge = |position: f64| {
        let total = total_at(position, stride);
        let below = law.cdf(total);
        Edge { position, total, below, above: if below > 0.5 { law.sf(total) } else { 1.0 - below } }
    };
    let edges: Vec<Edge> = positions.map(edge).collect();
    let cell = |(from, to): (&Edge, &Edge)| Cell {
        position: from.position.midpoint(to.position),
        mass: if from.below > 0.5 { from.above - to.above } else { to.below - from.below },
        mean: from.total.midpoint(to.total),
        variance: (to.total - from.total).powi(2) / 12.0,
    };
    edges.iter().zip(&edges[1..]).map(cell).filter(|cell| cell.mass > LEAST_WEIGHT).collect()
}

/// Shares the cells among the nodes, after a slight shift and stretch to the exact `mean` and `variance`.
fn parts(cells: &[Cell], mean: f64, variance: f64, squares: impl Fn(f64) -> f64) -> Vec<Part<Dual<2>>> {
    let mass: f64 = cells.iter().map(|cell| cell.mass).sum();
    let expect = |f: &dyn Fn(&Cell) -> f64| cells.iter().map(|cell| cell.mass * f(cell)).sum::<f64>() / mass;
    let found = expect(&|cell| cell.mean);
    let stretch = (variance / expect(&|cell| (cell.mean - found).powi(2) + cell.variance)).sqrt();

    let mut sums = [[0.0; 4]; 2 * SIDE + 1];
    for cell in cells {
        let first = mean + stretch * (cell.mean - found);
        let second = first * first + stretch * stretch * cell.variance;
        let (left, t) = (cell.position as usize - 1, cell.position.fract());
        let inner = |t: f64| 4.0 - 6.0 * t * t + 3.0 * t.powi(3);
        for (sums, spline) in
            sums[left..].iter_mut().zip([(1.0 - t).powi(3), inner(t), inner(1.0 - t), t.powi(3)])
        {
            sslcarma_linalg::dense::add_scaled(
                sums,
                cell.mass / mass * spline / 6.0,
                &[1.0, first, second, squares(second)],
            );
        }
    }
    sums.into_iter()
        .enumerate()
        .filter(|(_, sums)| sums[0] > 0.0)
        .map(|(node, sums)| (node, sums.map(Dual::from)))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nodes_have_the_moments_of_a_compound_poisson_sum() {
        for law in
            ["exponential", "gamma:0.2", "gamma:400", "lognormal:1.5", "normal:0.1", "normal:20", "constant"]
        {
            let both = [NoiseLaw::Normal, NoiseLaw::Gamma]
                .map(|noise| Totals::new(&law.parse().unwrap(), noise).unwrap());
            for (totals, count) in
                both.iter().flat_map(|x| [1e-6, 0.3, 5.0, 24.0, 900.0].map(|count| (x, count)))
            {
                let nodes: Vec<_> =
                    totals.nodes(count).into_iter().map(|node| node.map(|x| x.value)).collect();
                let expect =
                    |f: fn(&Node<f64>) -> f64| nodes.iter().map(|x| x.log_weight.exp() * f(x)).sum::<f64>();
                let errors = [
                    expect(|_| 1.0) - 1.0,
                    expect(|x| x.mean) / count,
                    expect(|x| x.mean * x.mean + x.variance) / count - 1.0,
                    expect(|x| x.squares) / count - 1.0,
                ];
                assert!(errors.iter().all(|error| error.abs() < 1e-9), "{law} at {count}: {errors:?}");
            }
        }
    }
}
