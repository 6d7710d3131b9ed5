//! The recursion. Its numbers are duals, so one pass gives each value's log density and its scores.
//!
//! The state is measured from its mean. Given a node with mean s, variance v and squares q, the shock has the mean sḡ and the
//! covariance vḡḡ' + qG.

use std::f64::consts::TAU;
use std::sync::Arc;

use carma_statespace::NoiseLaw;

use super::component::{Component, Sums, dot};
use super::relative::Relative;
use super::tables::Tables;
use super::totals::{Node, Totals};
use crate::dual::Dual;
use crate::error::Error;
use crate::stats::zero_if_missing;

/// A node with under this share of the greatest posterior weight is skipped.
const NEGLIGIBLE: f64 = 1e-6;

/// The same in the exponent alone. It is wider, since a small variance can lift a node a long way.
const FAR: f64 = 24.0;

/// The nodes of this many slots are kept. Those of more are computed as they are needed.
const MAX_KEPT: usize = 2000;

/// What the filter makes of one value.
pub(crate) struct Step<const N: usize> {
    /// Its log density given the earlier values; 0 if it is missing.
    pub log_density: Dual<N>,
    /// Its mean and variance, given the earlier values.
    pub prediction: f64,
    pub variance: f64,
    /// The chance that its step held a jump, given it too.
    pub jump_probability: f64,
}

#[derive(Clone)]
pub(crate) struct Filter<const N: usize> {
    pub(super) tables: Arc<Tables<Dual<N>>>,
    totals: Arc<Totals>,
    /// The nodes of each slot, unless there are too many slots.
    kept: Arc<[Vec<Node<Dual<N>>>]>,
    /// The state if the last step was quiet, and if it had jumps.
    pub(super) components: [Component<N>; 2],
    next: [Component<N>; 2],
    /// For each component, Pb, and then ḡḡ'b and Gb. A node's gain is their sum with the weights (1, v, q), over Δ.
    crosses: [Vec<[Dual<N>; 3]>; 2],
    scratch: Vec<Dual<N>>,
    /// For each component and node, its posterior weight up to a common factor.
    weights: Vec<f64>,
}

impl<const N: usize> Filter<N> {
    /// A filter that starts from a Gaussian state with the stationary moments.
    pub fn new(tables: Tables<Dual<N>>, totals: Arc<Totals>) -> Self {
        let (p, zero) = (tables.order, Dual::from(0.0));
        let first = |weight: f64| Component {
            weight: weight.into(),
            mean: vec![zero; p],
            covariance: tables.initial_covariance().to_vec(),
        };
        let (components, next) = ([0.0, 1.0].map(first), [0.0; 2].map(first));
        let crosses = [(); 2].map(|()| vec![[zero; 3]; p]);
        let kept = (0..if tables.slots <= MAX_KEPT { tables.slots } else { 0 })
            .map(|slot| nodes(&tables, &totals, slot));
        Self {
            kept: kept.collect(),
            tables: tables.into(),
            totals,
            components,
            next,
            crosses,
            scratch: vec![zero; 6 * p + p * p],
            weights: Vec::new(),
        }
    }

    /// Takes in the `values`, which start at number `first` and must follow those before, with their error bars.
    pub fn run(
        &mut self,
        first: usize,
        values: &[f64],
        errors: Option<&[f64]>,
    ) -> Result<Vec<Step<N>>, Error> {
        let (tables, kept) = (self.tables.clone(), self.kept.clone());
        let mut steps = Vec::with_capacity(values.len());
        pulp::Arch::new().dispatch(
            #[inline(always)]
            || {
                for (index, &value) in (first..).zip(values) {
                    let fresh = if kept.is_empty() { self.nodes(index) } else { Vec::new() };
                    let bar = errors.map_or(0.0, |errors| zero_if_missing(errors[index - first]));
                    steps.push(self.step(
                        &tables,
                        index,
                        kept.get(index % tables.slots).unwrap_or(&fresh),
                        value,
                        bar,
                    ));
                }
            },
        );
        let is_finite = steps.iter().all(|step| step.log_density.value.is_finite());
        if is_finite { Ok(steps) } else { Err(periodic_kalman::Error::Overflow.into()) }
    }

    pub(super) fn nodes(&self, index: usize) -> Vec<Node<Dual<N>>> {
        nodes(&self.tables, &self.totals, index)
    }

    #[inline(always)]
    fn step(
        &mut self,
        tables: &Tables<Dual<N>>,
        index: usize,
        nodes: &[Node<Dual<N>>],
        value: f64,
        bar: f64,
    ) -> Step<N> {
        let zero = Dual::from(0.0);
        let (p, slot, loading) = (tables.order, tables.slot(index), tables.loading());
        let (mean, noise) = (tables.mean(index), tables.noise_variance());
        let is_relative = tables.noise_law == NoiseLaw::Gamma;
        let added_noise = if is_relative { zero } else { noise + bar * bar };
        let relative = (is_relative && !value.is_nan()).then(|| Relative::new(value, noise, mean.value));
        let deviation = Some(mean * -1.0 + value).filter(|x| !x.value.is_nan());

        // x ← Fx, P ← FPF'. A node then predicts b'x + sγ with the variance Δ = b'Pb + R + vγ² + qδ.
        let gamma = dot(loading, slot.response);
        let (mut centres, mut variances, mut delta) = ([zero; 2], [zero; 2], zero);
        for (c, component) in self.components.iter_mut().enumerate().filter(|(_, x)| x.weight.value > 0.0) {
            component.predict(slot.transition, &mut self.scratch);
            (centres[c], variances[c], delta) = (dot(loading, &component.mean), added_noise, zero);
            for (i, cross) in self.crosses[c].iter_mut().enumerate() {
                let row = i * p..(i + 1) * p;
                *cross = [
                    dot(&component.covariance[row.clone()], loading),
                    slot.response[i] * gamma,
                    dot(&slot.spread[row], loading),
                ];
                (variances[c], delta) = (variances[c] + cross[0] * loading[i], delta + cross[2] * loading[i]);
            }
        }
        let (gamma_squared, delta) = (gamma * gamma, delta.clamp(0.0, f64::INFINITY));
        let priors = [self.components[0].weight, self.components[1].weight];
        let expect = |f: &dyn Fn(usize) -> f64| priors[0].value * f(0) + priors[1].value * f(1);
        let prediction = expect(&|c| centres[c].value);
        let mut variance = expect(&|c| variances[c].value + (centres[c].value - prediction).powi(2))
            + slot.count.value * (gamma_squared.value + delta.value);
        let prediction = mean.value + prediction;
        if is_relative {
            variance += NoiseLaw::Gamma.error_variance(noise.value, prediction, variance);
        }

        // The values alone show which nodes matter.
        let centre_of = |c: usize, node: &Node<Dual<N>>| centres[c].value + node.mean.value * gamma.value;
        let variance_of = |c: usize, node: &Node<Dual<N>>| {
            variances[c].value + node.variance.value * gamma_squared.value + node.squares.value * delta.value
        };
        let (weights, prior_values) = (&mut self.weights, priors.map(|prior| prior.value));
        let log_scale = match (&relative, deviation) {
            (Some(relative), _) => {
                let exponent =
                    |c, node: &_| relative.log_density(mean.value + centre_of(c, node), variance_of(c, node));
                relative.shared() + weigh(weights, prior_values, nodes, exponent, |_, _| 1.0)
            }
            (None, Some(deviation)) => {
                let exponent = |c, node: &_| {
                    -(deviation.value - centre_of(c, node)).powi(2) / (2.0 * variance_of(c, node))
                };
                let spread = |c, node: &_| f64::sqrt(variance_of(c, node));
                Dual::from(weigh(weights, prior_values, nodes, exponent, spread) - TAU.ln() / 2.0)
            }
            (None, None) => weigh(weights, prior_values, nodes, |_, _| 0.0, |_, _| 1.0).into(),
        };
        let least = NEGLIGIBLE * self.weights.iter().fold(0.0, |most, &x| if x > most { x } else { most });

        self.next.iter_mut().for_each(Component::clear);
        for (c, weights) in self.weights.chunks_exact(nodes.len()).enumerate() {
            let log_prior = priors[c].chain(0.0, priors[c].value.recip());
            for (next, class) in self.next.iter_mut().zip([0..1, 1..nodes.len()]) {
                let mut sums = Sums::new();
                for j in class {
                    let (node, weight) = (&nodes[j], weights[j]);
                    if weight <= least {
                        continue;
                    }
                    let Some(deviation) = deviation else {
                        sums.add(node, (log_prior + node.log_weight).chain(weight, weight), zero, zero);
                        continue;
                    };
                    let variance = variances[c] + node.variance * gamma_squared + node.squares * delta;
                    if let Some(relative) = &relative {
                        let [density, surprise, bend] =
                            relative.update(mean + centres[c] + node.mean * gamma, variance);
                        sums.add(
                            node,
                            (log_prior + node.log_weight + density).chain(weight, weight),
                            surprise,
                            bend,
                        );
                        continue;
                    }
                    // d ln w = d ln prior - α de + (α² - 1/Δ) dΔ/2
                    let error = deviation - centres[c] - node.mean * gamma;
                    let precision = variance.recip();
                    let surprise = error * precision;
                    let bend = surprise * surprise - precision;
                    let log_weight =
                        log_prior + node.log_weight + error * -surprise.value + variance * (bend.value / 2.0);
                    sums.add(node, log_weight.chain(weight, weight), surprise, bend);
                }
                if !sums.is_empty() {
                    next.add(&self.components[c], &slot, &self.crosses[c], &sums, &mut self.scratch);
                }
            }
        }

        let total = self.next[0].weight + self.next[1].weight;
        self.next.iter_mut().filter(|next| next.weight.value > 0.0).for_each(|next| next.normalise(total));
        std::mem::swap(&mut self.components, &mut self.next);
        let log_density = if deviation.is_some() { total.ln() + log_scale } else { zero };
        Step { log_density, prediction, variance, jump_probability: self.components[1].weight.value }
    }
}

fn nodes<const N: usize>(tables: &Tables<Dual<N>>, totals: &Totals, index: usize) -> Vec<Node<Dual<N>>> {
    let count = tables.slot(index).count;
    let chained = |x: Dual<2>| count.chain(x.value, x.slopes[0]) + tables.shape().chain(0.0, x.slopes[1]);
    totals.nodes(count.value).into_iter().map(|node| node.map(chained)).collect()
}

/// Fills in prior × exp(`exponent_of`)/`divisor_of` for each component and node, over a factor whose logarithm it returns.
#[inline(always)]
fn weigh<const N: usize>(
    weights: &mut Vec<f64>,
    priors: [f64; 2],
    nodes: &[Node<Dual<N>>],
    exponent_of: impl Fn(usize, &Node<Dual<N>>) -> f64,
    divisor_of: impl Fn(usize, &Node<Dual<N>>) -> f64,
) -> f64 {
    weights.clear();
    weights.resize(2 * nodes.len(), f64::NEG_INFINITY);
    let mut top = f64::NEG_INFINITY;
    for (c, exponents) in weights.chunks_exact_mut(nodes.len()).enumerate().filter(|(c, _)| priors[*c] > 0.0)
    {
        let log_prior = priors[c].ln();
        for (exponent, node) in exponents.iter_mut().zip(nodes) {
            *exponent = log_prior + node.log_weight.value + exponent_of(c, node);
            top = if *exponent > top { *exponent } else { top };
        }
    }
    for (c, weights) in weights.chunks_exact_mut(nodes.len()).enumerate() {
        for (weight, node) in weights.iter_mut().zip(nodes) {
            let exponent = *weight - top;
            *weight = if exponent > -FAR { exponent.exp() / divisor_of(c, node) } else { 0.0 };
        }
    }
    top
}
