//! Tests of a value at risk and an expected shortfall.

use serde::{Deserialize, Serialize};
use statrs::distribution::{Binomial, Discrete, DiscreteCDF};
use statrs::function::erf::erfc;
use statrs::function::gamma::gamma_ur;

use super::{LossPath, Path, Paths};
use crate::stats::{mean, share};
use crate::table::{level, optional, p_value, percent, row, scientific};
use crate::tails::tail_share;

/// The traffic light looks at this many of the latest days.
const BASEL_DAYS: usize = 250;
/// It turns yellow, and then red, when a sound model would have no more breaches with these chances.
const BASEL_CHANCES: [f64; 2] = [0.95, 0.9999];

/// The Basel Committee's zones for the number of breaches. At 99% on 250 days, 5 are yellow and 10 red.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, strum::Display)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum TrafficLight {
    /// Chance explains them.
    #[default]
    Green,
    /// It seldom would.
    Yellow,
    /// It almost never would.
    Red,
}

impl TrafficLight {
    fn of(breaches: usize, days: usize, tail: f64) -> Self {
        let chance = Binomial::new(tail, days as u64).map_or(0.0, |law| law.cdf(breaches as u64));
        // On a few days, even none may have a chance of 95%.
        let passed = BASEL_CHANCES.iter().filter(|&&limit| breaches > 0 && chance >= limit).count();
        [Self::Green, Self::Yellow, Self::Red][passed]
    }
}

/// How one model's value at risk did at one level. A day *breaches* it if the loss is larger.
///
/// Spans of several days overlap, so the p-values and the traffic light take only the last span and every one that
/// ends where the next taken begins.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RiskScore {
    /// The model's name.
    pub model: String,
    /// The level, such as 0.99.
    pub level: f64,
    /// The days, or spans, with a return.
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
    /// The number of days in a span.
    #[serde(default = "one")]
    pub ahead: usize,
    /// The Basel zone of the breaches in the last 250 days.
    #[serde(default)]
    pub traffic_light: TrafficLight,
    /// The number of those breaches.
    #[serde(default)]
    pub recent_breaches: usize,
    /// The mean of loss / expected shortfall over the breaches, which should be 1.
    #[serde(default)]
    pub shortfall_ratio: Option<f64>,
    /// The p-value of the one-sided test that the expected shortfall is high enough. Its statistic is the sum over
    /// the breaches of (loss - value at risk) / (expected shortfall - value at risk). Under the null, breaches come at
    /// their rate and each term is exponential with mean 1.
    #[serde(default)]
    pub shortfall_p_value: Option<f64>,
}

fn one() -> usize {
    1
}

impl RiskScore {
    /// One for each length of span, each level and each model that has a value at risk.
    pub(super) fn all(paths: &Paths) -> Vec<Self> {
        let of_path = |path| Self::of_path(paths, path);
        let mut scores: Vec<Self> = paths.models.iter().flat_map(of_path).collect();
        scores.sort_by(|a, b| a.ahead.cmp(&b.ahead).then(a.level.total_cmp(&b.level)));
        scores
    }

    fn of_path(paths: &Paths, path: &Path) -> Vec<Self> {
        let losses: Vec<_> =
            paths.span_returns(path).map(|r| r.map(|r| if paths.short { r } else { -r })).collect();
        let whole = path.levels.iter().filter(|own| own.value_at_risk.len() == losses.len());
        whole.filter_map(|own| Self::of(path, own, &losses)).collect()
    }

    fn of(path: &Path, own: &LossPath, losses: &[Option<f64>]) -> Option<Self> {
        let tail = tail_share(own.level);
        // Each entry's loss beyond its value at risk.
        let excesses = || (0..losses.len()).filter_map(|at| Some((at, losses[at]? - own.value_at_risk[at])));
        let apart = || excesses().filter(|(at, _)| (losses.len() - 1 - at).is_multiple_of(path.ahead));
        let breaches: Vec<bool> = apart().map(|(_, excess)| excess > 0.0).collect();
        let recent = &breaches[breaches.len().saturating_sub(BASEL_DAYS.div_ceil(path.ahead))..];
        let recent_breaches = recent.iter().filter(|&&breach| breach).count();
        let shortfall = |at: usize| own.expected_shortfall.get(at);
        let ratios = excesses()
            .filter(|(_, excess)| *excess > 0.0)
            .filter_map(|(at, _)| Some(losses[at]? / shortfall(at)?));
        let term = |(at, excess): (usize, f64)| {
            shortfall(at).map(
                |shortfall| if excess > 0.0 { excess / (shortfall - own.value_at_risk[at]) } else { 0.0 },
            )
        };
        Some(Self {
            model: path.model.clone(),
            level: own.level,
            days: excesses().count(),
            breached: share(excesses().map(|(_, excess)| excess > 0.0)),
            quantile_loss: mean(excesses().map(|(_, excess)| (f64::from(excess > 0.0) - tail) * excess))?,
            coverage_p_value: coverage(&breaches, tail),
            independence_p_value: independence(&breaches),
            ahead: path.ahead,
            traffic_light: TrafficLight::of(recent_breaches, recent.len(), tail),
            recent_breaches,
            shortfall_ratio: mean(ratios).filter(|ratio| ratio.is_finite()),
            shortfall_p_value: apart()
                .map(term)
                .sum::<Option<f64>>()
                .map(|sum| chance_of_excess(sum, breaches.len(), tail)),
        })
    }

    pub(super) fn header() -> Vec<String> {
        row![
            "model",
            "level",
            "breached",
            "quantile loss",
            "coverage p",
            "independence p",
            "light",
            "ES ratio",
            "ES p"
        ]
    }

    pub(super) fn row(&self) -> Vec<String> {
        let tests = [self.coverage_p_value, self.independence_p_value].map(p_value);
        row![
            self.model,
            level(self.level),
            percent(self.breached),
            scientific(self.quantile_loss),
            tests[0],
            tests[1],
            self.traffic_light,
            optional(self.shortfall_ratio, |ratio| format!("{ratio:.2}")),
            optional(self.shortfall_p_value, p_value)
        ]
    }
}

/// The chance that the exponential terms of a binomial number of breaches add up to at least `sum`.
fn chance_of_excess(sum: f64, days: usize, tail: f64) -> f64 {
    match Binomial::new(tail, days as u64) {
        _ if sum.is_infinite() => 0.0,
        Ok(law) if sum > 0.0 => {
            (1..=days as u64).map(|count| law.pmf(count) * gamma_ur(count as f64, sum)).sum()
        }
        _ => 1.0,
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
    fn the_traffic_light_has_basels_zones() {
        let lights = [0, 4, 5, 9, 10].map(|breaches| TrafficLight::of(breaches, 250, 0.01).to_string());
        assert_eq!(lights, ["green", "green", "yellow", "yellow", "red"]);
        assert_eq!(TrafficLight::of(0, 3, 0.01), TrafficLight::Green);
    }

    #[test]
    fn the_test_of_the_shortfall_keeps_its_size_and_sees_a_thin_tail() {
        use rand::{RngExt, SeedableRng};
        use statrs::distribution::{ContinuousCDF, StudentsT};

        // Two days: P = 2 p (1 - p) e^-s + p² (1 + s) e^-s.
        assert!((chance_of_excess(1.5, 2, 0.1) - (0.18 + 0.025) * (-1.5_f64).exp()).abs() < 1e-12);
        let (law, mut random) =
            (StudentsT::new(0.0, 0.6_f64.sqrt(), 5.0).unwrap(), rand_pcg::Pcg64::seed_from_u64(1));
        let mut rejected = |[at_risk, shortfall]: [f64; 2]| {
            let own = LossPath {
                level: 0.975,
                value_at_risk: vec![at_risk; 500],
                expected_shortfall: vec![shortfall; 500],
            };
            let mut loss =
                || Some(random.random::<f64>()).map(|u| if u > 0.9 { law.inverse_cdf(u) } else { 0.0 });
            let mut score =
                || RiskScore::of(&Path::new("m", 1, None), &own, &[(); 500].map(|()| loss())).unwrap();
            share((0..300).map(|_| score().shortfall_p_value < Some(0.05)))
        };
        let (sound, normal) = (rejected([1.9912, 2.7278]), rejected(crate::tails::normal(0.975)));
        assert!((0.02..0.10).contains(&sound) && normal > 0.5, "{sound} {normal}");
    }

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
