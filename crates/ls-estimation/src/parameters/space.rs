//! The unbounded coordinates of a posterior, with the prior on them: the beliefs of all the blocks, side by side.

use std::ops::Range;

use super::belief::Belief;
use super::block::{Setting, Support};
use super::factors::Factors;
use super::id::ParameterId;
use super::law::Law;
use super::problem::Problem;

pub(crate) struct Space {
    /// θ, of which only the held entries matter.
    held: Vec<f64>,
    /// For each coordinate: its entry of θ, and its belief. An `over` there names an entry of θ too.
    axes: Vec<(usize, Belief)>,
    /// Each polynomial that is a product of factors, with its entries of θ and its coordinates.
    polynomials: Vec<(Factors, Range<usize>, Range<usize>)>,
}

impl Space {
    /// The space of the parameters that are not `fixed`, with sizes judged from θ. Each of the `laws` is for an entry of θ.
    pub fn new(problem: &Problem<'_>, fixed: &[Option<f64>], theta: &[f64], laws: &[(usize, Law)]) -> Self {
        let (spec, sizes, typical) = (&problem.spec, problem.sizes(theta), problem.typical(theta));
        let held = fixed.iter().map(|value| value.unwrap_or(0.0)).collect();
        let mut this = Self { held, axes: Vec::new(), polynomials: Vec::new() };
        let law_of = |index: usize| laws.iter().rfind(|law| law.0 == index).map(|law| law.1);
        for (block, entries) in spec.placed() {
            let setting = Setting {
                sizes: &sizes,
                typical: &typical[entries.clone()],
                rates_are_variances: spec.sees_only_ratios() || !spec.blocks.jumps.has_scale,
            };
            let first = this.axes.len();
            for (k, index) in entries.clone().enumerate().filter(|&(_, index)| fixed[index].is_none()) {
                let is_signed = spec.entries[index].support == Support::Real;
                let belief = match (law_of(index), block.belief(k, &setting)) {
                    (Some(Law::Uniform(low, high)), _) if !is_signed => {
                        Belief::Given { law: Law::Uniform(low.max(0.0), high), is_signed }
                    }
                    (Some(law), _) => Belief::Given { law, is_signed },
                    _ if problem.holds_level(index) => Belief::signed(problem.centred.spread),
                    (_, Belief::Size { median, spread, over }) => Belief::Size {
                        median,
                        spread,
                        over: over.map(|(k, power)| (entries.start + k, power)),
                    },
                    (_, belief) => belief,
                };
                this.axes.push((index, belief));
            }
            // Past degree 2, positive coefficients need not be stable. The beliefs then go to those of stable factors.
            let is_plain = |index: usize| {
                spec.entries[index].id.is_coefficient() && fixed[index].is_none() && law_of(index).is_none()
            };
            if entries.len() > 2 && entries.clone().all(is_plain) {
                let factors = Factors {
                    unit: problem.centred.gap.recip(),
                    max_frequency: f64::INFINITY,
                    sharp: vec![true; entries.len()],
                    is_ascending: matches!(spec.entries[entries.start].id, ParameterId::Ma(_)),
                };
                this.polynomials.push((factors, entries, first..this.axes.len()));
            }
        }
        this
    }

    /// The space with one more number at the end of θ, of either sign and of about this size.
    pub fn with_offset(mut self, unit: f64) -> Self {
        self.axes.push((self.held.len(), Belief::signed(unit)));
        self.held.push(0.0);
        self
    }

    pub fn decode(&self, point: &[f64]) -> Vec<f64> {
        let mut theta = self.held.clone();
        self.axes.iter().zip(point).for_each(|(&(index, belief), &x)| theta[index] = belief.value(x).0);
        for (factors, entries, own) in &self.polynomials {
            factors.decode(&point[own.clone()], &mut theta[entries.clone()]);
        }
        theta
    }

    /// A point near θ, where a chain can start.
    pub fn start(&self, theta: &[f64]) -> Vec<f64> {
        let mut point: Vec<f64> =
            self.axes.iter().map(|&(index, belief)| belief.start(theta[index])).collect();
        for (factors, entries, own) in &self.polynomials {
            point[own.clone()].copy_from_slice(&factors.encode(&theta[entries.clone()]));
        }
        point
    }

    /// The log density of the prior at a `point`, whose θ this is, up to a constant.
    ///
    /// The `gradient` in the coordinates is its own, plus what a log-likelihood's gradient `in_theta` gives.
    pub fn log_prior(&self, point: &[f64], theta: &[f64], in_theta: &mut [f64], gradient: &mut [f64]) -> f64 {
        let mut sum = 0.0;
        for ((&(_, belief), &x), entry) in self.axes.iter().zip(point).zip(gradient.iter_mut()) {
            let over = if let Belief::Size { over, .. } = belief { over } else { None };
            let (density, slope) =
                belief.log_density(x - over.map_or(0.0, |(other, power)| power * theta[other].ln()));
            over.inspect(|&(other, power)| in_theta[other] -= slope * power / theta[other]);
            (sum, *entry) = (sum + density, slope);
        }
        let mut through: Vec<f64> = self
            .axes
            .iter()
            .zip(point)
            .map(|(&(index, belief), &x)| in_theta[index] * belief.value(x).1)
            .collect();
        for (factors, entries, own) in &self.polynomials {
            factors.pull_back(&point[own.clone()], &in_theta[entries.clone()], &mut through[own.clone()]);
        }
        sslcarma_linalg::dense::add_scaled(gradient, 1.0, &through);
        sum
    }
}
