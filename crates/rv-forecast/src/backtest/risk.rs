//! Tests of a value at risk.

use serde::{Deserialize, Serialize};
use statrs::function::erf::erfc;

use super::{Path, Paths};
use crate::Losses;
use crate::stats::{mean, share};
use crate::table::{level, p_value, percent, row, scientific};

/// How one model's value at risk did at one level. A day *breaches* it if the loss is larger.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RiskScore {
    /// The model's name.
    pub model: String,
    /// 0.95 or 0.99.
    pub level: f64,
    /// The days with a return.
    pub days: usize,
    /// The share of them that breached, which should be 1 - level.
    pub breached: f64,
    /// The mean of (1 - level - breach) × (return + value at risk), which is least for the true quantile.
    pub quantile_loss: f64,
    /// The p-value of the test that the share is right: Kupiec (1995), "Techniques for verifying the accuracy of
    /// risk measurement models".
    pub coverage_p_value: f64,
    /// The p-value of the test that a breach does not depend on the day before: Christoffersen (1998), "Evaluating
    /// interval forecasts".
    pub independence_p_value: f64,
}

impl RiskScore {
    /// One for each level and each model that has a value at risk.
    pub(super) fn all(paths: &Paths) -> Vec<Self> {
        let of_level = |index| paths.models.iter().filter_map(move |path| Self::of(paths, path, index));
        (0..Losses::TAILS.len()).flat_map(of_level).collect()
    }

    fn of(paths: &Paths, path: &Path, index: usize) -> Option<Self> {
        let tail = Losses::TAILS[index];
        let days = paths
            .returns
            .iter()
            .zip(&path.value_at_risk)
            .filter(|_| path.value_at_risk.len() == paths.returns.len());
        let margins: Vec<f64> = days.filter_map(|(&r, losses)| Some(r? + losses.both()[index])).collect();
        let breaches: Vec<bool> = margins.iter().map(|&margin| margin < 0.0).collect();
        Some(Self {
            model: path.model.clone(),
            level: 1.0 - tail,
            days: margins.len(),
            breached: share(breaches.iter().copied()),
            quantile_loss: mean(margins.iter().map(|&margin| (tail - f64::from(margin < 0.0)) * margin))?,
            coverage_p_value: coverage(&breaches, tail),
            independence_p_value: independence(&breaches),
        })
    }

    pub(super) fn header() -> Vec<String> {
        row!["model", "level", "breached", "quantile loss", "coverage p", "independence p"]
    }

    pub(super) fn row(&self) -> Vec<String> {
        let tests = [self.coverage_p_value, self.independence_p_value].map(p_value);
        row![
            self.model,
            level(self.level),
            percent(self.breached),
            scientific(self.quantile_loss),
            tests[0],
            tests[1]
        ]
    }
}

/// The Bernoulli log-likelihood at a `chance`, or at its best.
fn log_likelihood(breaches: impl Iterator<Item = bool> + Clone, chance: Option<f64>) -> f64 {
    let chance = chance.unwrap_or_else(|| share(breaches.clone()));
    breaches.map(|breach| if breach { chance } else { 1.0 - chance }.ln()).sum()
}

/// The p-value of a gain in log-likelihood from one more parameter: P(χ²₁ > 2 gain).
fn significance(gain: f64) -> f64 {
    erfc(gain.max(0.0).sqrt())
}

fn coverage(breaches: &[bool], tail: f64) -> f64 {
    let at = |chance| log_likelihood(breaches.iter().copied(), chance);
    significance(at(None) - at(Some(tail)))
}

fn independence(breaches: &[bool]) -> f64 {
    let after = |before: &[bool]| {
        log_likelihood(breaches.windows(2).filter(|pair| before.contains(&pair[0])).map(|pair| pair[1]), None)
    };
    significance(after(&[false]) + after(&[true]) - after(&[false, true]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tests_match_their_closed_forms() {
        // 10 breaches in 100 days at 5%, in five pairs: Kupiec's statistic is 4.1308.
        let breaches: Vec<bool> = (0..100).map(|day| matches!(day % 20, 5 | 6)).collect();
        assert!((coverage(&breaches, 0.05) - 0.042_108).abs() < 1e-5);
        let entropy = |yes: f64, no: f64| yes * (yes / (yes + no)).ln() + no * (no / (yes + no)).ln();
        let gain = entropy(5.0, 84.0) + entropy(5.0, 5.0) - entropy(10.0, 89.0);
        assert!((independence(&breaches) - erfc(gain.sqrt())).abs() < 1e-12);
        assert_eq!(independence(&[false; 50]), 1.0);
    }
}
