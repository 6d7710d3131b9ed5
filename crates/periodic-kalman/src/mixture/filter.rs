//! The recursion. Its numbers are duals, so one pass gives each value's log density and its scores.
//!
//! The state is measured from its mean, and a value is y = μ + b'X + noise. Given a node with mean s, variance v and
//! squares q, the shock has the mean sḡ and the covariance vḡḡ' + qG. A step predicts each of the two components, weighs
//! each pair of a component and a node by the value, and collapses the pairs' Kalman updates to two components again.

use std::f64::consts::TAU;
use std::sync::Arc;

use carma_statespace::{Model, NoiseLaw};
use sslcarma_linalg::dual::Dual;
use sslcarma_linalg::stats::zero_if_missing;

use super::component::{Component, Sums, dot};
use super::relative::Relative;
use super::tables::{Slot, Tables};
use super::totals::{Node, Totals};
use crate::error::Error;
use crate::sample::Sample;

/// A node with under this share of the greatest posterior weight is skipped.
const NEGLIGIBLE: f64 = 1e-6;

/// The same in the exponent alone. It is wider, since a small variance can lift a node a long way.
const FAR: f64 = 24.0;

/// The nodes of this many slots are kept. Those of more are computed as they are needed.
const MAX_KEPT: usize = 2000;

/// What the filter makes of one value.
pub struct Step<const N: usize> {
    /// Its log density given the earlier values; 0 if it is missing.
    pub log_density: Dual<N>,
    /// Its mean, given the earlier values.
    pub prediction: f64,
    /// Its variance, given them.
    pub variance: f64,
    /// The chance that its step held a jump, given it too.
    pub jump_probability: f64,
}

/// The state of the recursion, with derivatives by `N` parameters.
#[derive(Clone)]
pub struct Filter<const N: usize> {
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

/// What the components predict of a value, before the step's shock.
struct Predicted<const N: usize> {
    /// μ.
    mean: Dual<N>,
    /// The weight π, b'x and b'Pb + R of each component.
    priors: [Dual<N>; 2],
    centres: [Dual<N>; 2],
    variances: [Dual<N>; 2],
    /// γ = b'ḡ, its square, and δ = b'Gb.
    gamma: Dual<N>,
    gamma_squared: Dual<N>,
    delta: Dual<N>,
}

/// A value, as its noise law takes it.
enum Observed<const N: usize> {
    Missing,
    /// y - μ, for normal noise.
    Deviation(Dual<N>),
    Relative(Relative<N>),
}

impl Filter<0> {
    /// The filter of a `model` for the times and error bars of a `sample`.
    pub(crate) fn of_model(model: &Model, sample: &Sample<'_>) -> Result<Self, Error> {
        let own = sample.own_times(model.step()).map(|times| model.schedule_at(&times)).transpose()?;
        let tables = Tables::new(model, own.as_ref().unwrap_or(model.sampled().schedule()), sample)?;
        Ok(Self::new(tables.constant(), Totals::new(model.matched_driver().law(), model.noise_law())?.into()))
    }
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
                    let nodes = kept.get(index % tables.slots).unwrap_or(&fresh);
                    steps.push(self.step(&tables, index, nodes, value, bar));
                }
            },
        );
        let is_finite = steps.iter().all(|step| step.log_density.value.is_finite());
        if is_finite { Ok(steps) } else { Err(Error::Overflow) }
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
        let (slot, mean, noise) = (tables.slot(index), tables.mean(index), tables.noise_variance());
        let is_relative = tables.noise_law == NoiseLaw::Gamma;
        let observed = match mean * -1.0 + value {
            deviation if deviation.value.is_nan() => Observed::Missing,
            _ if is_relative => Observed::Relative(Relative::new(value, noise, mean.value)),
            deviation => Observed::Deviation(deviation),
        };

        // R is the noise variance plus the square of the error bar. Relative noise enters in the update instead.
        let added_noise = if is_relative { 0.0.into() } else { noise + bar * bar };
        let predicted = self.predict(&slot, tables.loading(), mean, added_noise);
        let (prediction, mut variance) = predicted.moments(slot.count.value);
        if is_relative {
            variance += NoiseLaw::Gamma.error_variance(noise.value, prediction, variance);
        }

        // p(y | earlier values) = Σ w, over components and nodes
        let log_scale = predicted.weigh(&observed, nodes, &mut self.weights);
        let total = self.collapse(&predicted, &observed, &slot, nodes);
        let log_density =
            if matches!(observed, Observed::Missing) { 0.0.into() } else { total.ln() + log_scale };
        Step { log_density, prediction, variance, jump_probability: self.components[1].weight.value }
    }

    /// Moves each component through the `slot`, without a shock.
    #[inline(always)]
    fn predict(
        &mut self,
        slot: &Slot<'_, Dual<N>>,
        loading: &[Dual<N>],
        mean: Dual<N>,
        noise: Dual<N>,
    ) -> Predicted<N> {
        let (p, zero, gamma) = (loading.len(), Dual::from(0.0), dot(loading, slot.response));
        let (mut centres, mut variances, mut delta) = ([zero; 2], [zero; 2], zero);
        for (c, component) in self.components.iter_mut().enumerate().filter(|(_, x)| x.weight.value > 0.0) {
            // x ← Fx, P ← FPF'
            component.predict(slot.transition, &mut self.scratch);
            (centres[c], variances[c], delta) = (dot(loading, &component.mean), noise, zero);
            for (i, cross) in self.crosses[c].iter_mut().enumerate() {
                // Row i of Pb, ḡγ and Gb, and its terms of b'Pb and δ
                let row = i * p..(i + 1) * p;
                *cross = [
                    dot(&component.covariance[row.clone()], loading),
                    slot.response[i] * gamma,
                    dot(&slot.spread[row], loading),
                ];
                (variances[c], delta) = (variances[c] + cross[0] * loading[i], delta + cross[2] * loading[i]);
            }
        }
        let priors = [self.components[0].weight, self.components[1].weight];
        let (gamma_squared, delta) = (gamma * gamma, delta.clamp(0.0, f64::INFINITY));
        Predicted { mean, priors, centres, variances, gamma, gamma_squared, delta }
    }

    /// Matches one Gaussian to the updates without a jump, and one to those with jumps. Returns Σ w.
    #[inline(always)]
    fn collapse(
        &mut self,
        predicted: &Predicted<N>,
        observed: &Observed<N>,
        slot: &Slot<'_, Dual<N>>,
        nodes: &[Node<Dual<N>>],
    ) -> Dual<N> {
        let least = NEGLIGIBLE * self.weights.iter().fold(0.0, |most, &x| if x > most { x } else { most });
        self.next.iter_mut().for_each(Component::clear);
        for (c, weights) in self.weights.chunks_exact(nodes.len()).enumerate() {
            // d ln π
            let log_prior = predicted.priors[c].chain(0.0, predicted.priors[c].value.recip());
            for (next, class) in self.next.iter_mut().zip([0..1, 1..nodes.len()]) {
                // Σ w(1, x⁺, x⁺x⁺' + P⁺) over the class's nodes, where x⁺ and P⁺ are a node's Kalman update
                let mut sums = Sums::new();
                for j in class {
                    let (node, weight) = (&nodes[j], weights[j]);
                    if weight <= least {
                        continue;
                    }
                    // dw = w d ln w
                    let [log_weight, surprise, bend] = predicted.update(observed, c, node, log_prior);
                    sums.add(node, log_weight.chain(weight, weight), surprise, bend);
                }
                if !sums.is_empty() {
                    next.add(&self.components[c], slot, &self.crosses[c], &sums, &mut self.scratch);
                }
            }
        }
        let total = self.next[0].weight + self.next[1].weight;
        self.next.iter_mut().filter(|next| next.weight.value > 0.0).for_each(|next| next.normalise(total));
        std::mem::swap(&mut self.components, &mut self.next);
        total
    }
}

impl<const N: usize> Predicted<N> {
    /// The value's mean and variance, if the step expects m = `count` jumps.
    #[inline(always)]
    fn moments(&self, count: f64) -> (f64, f64) {
        let expect = |f: &dyn Fn(usize) -> f64| self.priors[0].value * f(0) + self.priors[1].value * f(1);
        // ŷ - μ = Σ π b'x
        let centre = expect(&|c| self.centres[c].value);
        // Var y = Σ π (b'Pb + R + (b'x - (ŷ - μ))²) + m(γ² + δ)
        let variance = expect(&|c| self.variances[c].value + (self.centres[c].value - centre).powi(2))
            + count * (self.gamma_squared.value + self.delta.value);
        (self.mean.value + centre, variance)
    }

    /// Fills in w = π P(node) p(y | component, node), over a factor whose logarithm it returns.
    ///
    /// It takes no derivatives, since the values alone show which nodes matter.
    #[inline(always)]
    fn weigh(&self, observed: &Observed<N>, nodes: &[Node<Dual<N>>], weights: &mut Vec<f64>) -> Dual<N> {
        // A pair predicts b'x + sγ, with the variance Δ = b'Pb + R + vγ² + qδ.
        let centre =
            |c: usize, node: &Node<Dual<N>>| self.centres[c].value + node.mean.value * self.gamma.value;
        let variance = |c: usize, node: &Node<Dual<N>>| {
            self.variances[c].value
                + node.variance.value * self.gamma_squared.value
                + node.squares.value * self.delta.value
        };
        let priors = self.priors.map(|prior| prior.value);
        match observed {
            Observed::Missing => weigh(weights, priors, nodes, |_, _| 0.0, |_, _| 1.0).into(),
            Observed::Deviation(deviation) => {
                // p = exp(-e²/2Δ)/√(2πΔ), where e = y - μ - b'x - sγ
                let exponent =
                    |c, node: &_| -(deviation.value - centre(c, node)).powi(2) / (2.0 * variance(c, node));
                let spread = |c, node: &_| f64::sqrt(variance(c, node));
                Dual::from(weigh(weights, priors, nodes, exponent, spread) - TAU.ln() / 2.0)
            }
            Observed::Relative(relative) => {
                let exponent =
                    |c, node: &_| relative.log_density(self.mean.value + centre(c, node), variance(c, node));
                relative.shared() + weigh(weights, priors, nodes, exponent, |_, _| 1.0)
            }
        }
    }

    /// For component `c` and a node: a number with the derivatives of ln w, α = e/Δ, and α² - 1/Δ.
    #[inline(always)]
    fn update(
        &self,
        observed: &Observed<N>,
        c: usize,
        node: &Node<Dual<N>>,
        log_prior: Dual<N>,
    ) -> [Dual<N>; 3] {
        let log_weight = log_prior + node.log_weight;
        // Δ = b'Pb + R + vγ² + qδ
        let variance = self.variances[c] + node.variance * self.gamma_squared + node.squares * self.delta;
        match observed {
            Observed::Missing => [log_weight, 0.0.into(), 0.0.into()],
            Observed::Deviation(deviation) => {
                // e = y - μ - b'x - sγ
                let error = *deviation - self.centres[c] - node.mean * self.gamma;
                let precision = variance.recip();
                let surprise = error * precision;
                let bend = surprise * surprise - precision;
                // d ln w = d ln prior - α de + (α² - 1/Δ) dΔ/2
                [log_weight + error * -surprise.value + variance * (bend.value / 2.0), surprise, bend]
            }
            Observed::Relative(relative) => {
                // The signal has the mean μ + b'x + sγ and the variance Δ.
                let [density, surprise, bend] =
                    relative.update(self.mean + self.centres[c] + node.mean * self.gamma, variance);
                [log_weight + density, surprise, bend]
            }
        }
    }
}

fn nodes<const N: usize>(tables: &Tables<Dual<N>>, totals: &Totals, index: usize) -> Vec<Node<Dual<N>>> {
    let count = tables.slot(index).count;
    let chained =
        |x: Dual<2>| count.chain(x.value, x.gradient()[0]) + tables.shape().chain(0.0, x.gradient()[1]);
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
