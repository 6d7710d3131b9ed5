//! The summary of a study.

use carma_statespace::Model;
use serde::{Deserialize, Serialize};

use super::monte_carlo::Study;
use super::replication::Replication;
use crate::estimators::Method;
use crate::parameters::{Interval, Parameter, ParameterId};
use crate::stats::{mean, quantile, std_dev};

/// The interquartile range of the standard normal law.
const NORMAL_IQR: f64 = 1.348_979_500_392_163;

/// The result of [`Study::summarize`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StudySummary {
    /// The true model.
    pub model: Model,
    /// The periods in each path.
    pub periods: usize,
    /// The seed.
    pub seed: u64,
    /// The names and true values of the a_k, b_k and λ_j.
    pub truth: Vec<(String, f64)>,
    /// For each of those that is a rate, √(λ_j/periods): the standard deviation of the best unbiased estimator
    /// if every jump could be seen.
    pub floors: Vec<Option<f64>>,
    /// Each method's results.
    pub methods: Vec<MethodSummary>,
}

/// How one method did.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MethodSummary {
    /// The method.
    pub method: Method,
    /// The paths that it was given.
    pub replications: usize,
    /// How many fits had a parameter at a bound. They count in the statistics.
    pub at_bound: usize,
    /// How many did not converge. They count in the statistics.
    pub not_converged: usize,
    /// How many gave no estimate.
    pub failed: usize,
    /// The reason for the first of those.
    pub failure: Option<String>,
    /// The statistics of each parameter in [`StudySummary::truth`]; none if under two fits gave an estimate.
    pub parameters: Vec<Statistics>,
}

/// The sampling distribution of one estimate.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Statistics {
    /// The mean of the estimates.
    pub mean: f64,
    /// The mean less the true value.
    pub bias: f64,
    /// Their standard deviation.
    pub std_dev: f64,
    /// The root mean square of their errors.
    pub rmse: f64,
    /// Their median.
    pub median: f64,
    /// Their interquartile range over 1.349, which for a normal law is the standard deviation.
    pub robust_spread: f64,
    /// The Monte Carlo standard error of the mean, and so of the bias.
    pub bias_error: f64,
    /// The Monte Carlo standard error of the standard deviation, allowing for kurtosis.
    pub std_dev_error: f64,
    /// The share of fits with this parameter at a bound.
    pub at_bound: f64,
    /// The share of 95% intervals that hold the true value, if the method gives intervals.
    pub coverage: Option<f64>,
    /// The share of those intervals with an open end.
    pub open: Option<f64>,
}

impl Study {
    /// The bias, spread and coverage of each method.
    pub fn summarize(&self, replications: &[Replication]) -> StudySummary {
        let floor = |(id, rate): (ParameterId, f64)| {
            (matches!(id, ParameterId::Rate(_)) && !self.model.driver_kind().has_infinite_activity())
                .then(|| (rate / self.periods as f64).sqrt())
        };
        let floors = self.truth().into_iter().map(floor).collect();
        let truth: Vec<(String, f64)> =
            self.truth().into_iter().map(|(id, value)| (id.into(), value)).collect();
        let summarize = |&method: &Method| {
            let mut own: Vec<&Replication> = replications.iter().filter(|x| x.method == method).collect();
            own.sort_by_key(|replication| replication.index);
            let count = |holds: fn(&Replication) -> bool| own.iter().filter(|x| holds(x)).count();
            let statistics = |(name, truth): &(String, f64)| {
                Statistics::new(&own.iter().filter_map(|x| x.parameter(name)).collect::<Vec<_>>(), *truth)
            };
            MethodSummary {
                method,
                replications: own.len(),
                at_bound: count(|x| x.parameters.iter().any(|parameter| parameter.at_bound)),
                not_converged: count(|x| !x.converged && x.failure.is_none()),
                failed: count(|x| x.failure.is_some()),
                failure: own.iter().find_map(|x| x.failure.clone()),
                parameters: truth.iter().map(statistics).collect::<Option<_>>().unwrap_or_default(),
            }
        };
        let methods = self.methods.iter().map(summarize).collect();
        StudySummary {
            model: self.model.clone(),
            periods: self.periods,
            seed: self.seed,
            truth,
            floors,
            methods,
        }
    }
}

impl Statistics {
    fn new(draws: &[&Parameter], truth: f64) -> Option<Self> {
        if draws.len() < 2 {
            return None;
        }
        // Errors, unlike estimates, keep their digits when an estimator is exact to rounding.
        let errors: Vec<f64> = draws.iter().map(|draw| draw.estimate - truth).collect();
        let (bias, spread, root_count) =
            (mean(errors.iter().copied()), std_dev(&errors), (draws.len() as f64).sqrt());
        let squares: Vec<f64> = errors.iter().map(|error| (error - bias).powi(2)).collect();
        let share = |holds: &dyn Fn(Interval) -> bool| {
            Some(mean(draws.iter().filter_map(|draw| Some(f64::from(holds(draw.interval?))))))
                .filter(|x| !x.is_nan())
        };
        Some(Self {
            mean: truth + bias,
            bias,
            std_dev: spread,
            rmse: mean(errors.iter().map(|error| error * error)).sqrt(),
            median: truth + quantile(errors.clone(), 0.5),
            robust_spread: (quantile(errors.clone(), 0.75) - quantile(errors, 0.25)) / NORMAL_IQR,
            bias_error: spread / root_count,
            std_dev_error: if spread > 0.0 { std_dev(&squares) / root_count / (2.0 * spread) } else { 0.0 },
            at_bound: mean(draws.iter().map(|draw| f64::from(draw.at_bound))),
            coverage: share(&|interval| interval.contains(truth)),
            open: share(&|interval| interval.is_open()),
        })
    }
}
