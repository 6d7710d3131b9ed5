//! Value at risk and expected shortfall at any level, by filtered historical simulation.
//!
//! Each earlier day's return is divided by the root of its forecast variance. A quantile or a tail mean of those
//! ratios, times the root of the new forecast, is the loss: Barone-Adesi, Giannopoulos and Vosper (1999), "VaR
//! without correlations for portfolios of derivative securities".

use statrs::distribution::{Continuous, ContinuousCDF, Normal, StudentsT};

use crate::stats::{interpolate, mean};
use crate::{Error, Result};

/// The levels that are always reported.
pub(crate) const USUAL_LEVELS: [f64; 2] = [0.95, 0.99];
/// A return counts for no more than this many standard deviations, so that a split or a roll does not set a tail.
const RETURN_LIMIT: f64 = 10.0;
/// Short histories lean on Student's t with this many degrees of freedom, which counts as so many days.
const T_FREEDOM: f64 = 5.0;
const T_DAYS: f64 = 150.0;
/// Its scale is learned far sooner than its shape: a variance of 1 counts as this many days.
const SCALE_DAYS: f64 = 20.0;
const MAX_LEVELS: usize = 20;

/// The value at risk and the expected shortfall, in that order.
pub(crate) type Tail = [f64; 2];

/// A day's return over the root of its forecast variance.
pub(crate) fn standardised(log_return: f64, variance: f64) -> f64 {
    (log_return / variance.sqrt()).clamp(-RETURN_LIMIT, RETURN_LIMIT)
}

/// The law of a position's standardised return.
pub(crate) struct Tails {
    sorted: Vec<f64>,
    scale: f64,
}

impl Tails {
    /// From the [`standardised`] returns of earlier days. A `short` position loses when they are positive.
    pub(crate) fn new(returns: impl IntoIterator<Item = f64>, short: bool) -> Self {
        let mut sorted: Vec<f64> = returns.into_iter().map(|z| if short { -z } else { z }).collect();
        sorted.sort_unstable_by(f64::total_cmp);
        let squares: f64 = sorted.iter().map(|z| z * z).sum();
        Self { scale: ((squares + SCALE_DAYS) / (sorted.len() as f64 + SCALE_DAYS)).sqrt(), sorted }
    }

    /// The losses for a variance of 1. They never fall as the level rises.
    pub(crate) fn at(&self, level: f64) -> Tail {
        let [near, far] = USUAL_LEVELS.map(|level| self.blend(tail_share(level), false));
        // The 1% tail is the later to have days of its own, and must not lag behind the 5% one.
        let far = [0, 1].map(|k| far[k].max(near[k]));
        let (least, most) = match level {
            _ if level == USUAL_LEVELS[0] => return near,
            _ if level == USUAL_LEVELS[1] => return far,
            _ if level < USUAL_LEVELS[0] => ([f64::MIN; 2], near),
            _ if level < USUAL_LEVELS[1] => (near, far),
            _ => (far, [f64::MAX; 2]),
        };
        let own = self.blend(tail_share(level), true);
        [0, 1].map(|k| own[k].clamp(least[k], most[k]))
    }

    /// A tail needs a day in it to say anything. One that has none is Student's, or with `past_worst` at least the
    /// worst day.
    fn blend(&self, tail: f64, past_worst: bool) -> Tail {
        let (count, prior) = (self.sorted.len() as f64, student(tail).map(|loss| self.scale * loss));
        let own = match mean(self.sorted[..(tail * count) as usize].iter().map(|z| -z)) {
            Some(beyond) => [-quantile(&self.sorted, tail), beyond],
            None => {
                let worst = self.sorted.first().filter(|_| past_worst).map_or(f64::MIN, |z| -z);
                prior.map(|loss| loss.max(worst))
            }
        };
        [0, 1].map(|k| (count * own[k] + T_DAYS * prior[k]) / (count + T_DAYS))
    }
}

/// 1 - level, without the error of rounding that would move a count of days.
pub(crate) fn tail_share(level: f64) -> f64 {
    (1e9 * (1.0 - level)).round() / 1e9
}

/// The value that a new draw lies below with this chance.
pub(crate) fn quantile(sorted: &[f64], share: f64) -> f64 {
    interpolate(sorted, share * (sorted.len() + 1) as f64 - 1.0)
}

/// The losses of Student's t with variance 1, to the four decimals with which saved forecasters were made.
fn student(tail: f64) -> Tail {
    let law = StudentsT::new(0.0, 1.0, T_FREEDOM).expect("the degrees of freedom are positive");
    let q = law.inverse_cdf(1.0 - tail);
    let shortfall = (T_FREEDOM + q * q) / (T_FREEDOM - 1.0) * law.pdf(q) / tail;
    [q, shortfall].map(|loss| (1e4 * loss * (1.0 - 2.0 / T_FREEDOM).sqrt()).round() / 1e4)
}

/// The losses of the standard normal law, which RiskMetrics assumes.
pub(crate) fn normal(level: f64) -> Tail {
    let q = Normal::standard().inverse_cdf(level);
    [q, Normal::standard().pdf(q) / tail_share(level)]
}

/// A level as a key, such as `97.5`.
pub(crate) fn key(level: f64) -> String {
    ((1e9 * level).round() / 1e7).to_string()
}

/// The levels in rising order, each once.
pub(crate) fn ordered(levels: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut levels: Vec<f64> = levels.into_iter().collect();
    levels.sort_unstable_by(f64::total_cmp);
    levels.dedup_by_key(|level| key(*level));
    levels
}

pub(crate) fn check_levels(levels: &[f64]) -> Result<()> {
    if let Some(level) = levels.iter().find(|level| !(0.5..=0.9999).contains(*level)) {
        return Err(Error::Settings(format!(
            "there is no value at risk at the level {level}; give a share from 0.5 to 0.9999, such as 0.975"
        )));
    }
    match levels.len() {
        1..=MAX_LEVELS => Ok(()),
        count => Err(Error::Settings(format!("give 1 to {MAX_LEVELS} levels, not {count}"))),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    #[test]
    fn without_a_history_the_losses_are_students() {
        // By SciPy's quadrature.
        let tails = Tails::new([], false);
        let expected = [[1.5608, 2.2387], [1.9912, 2.7278], [2.6065, 3.4488]];
        for (found, expected) in [0.95, 0.975, 0.99].map(|level| tails.at(level)).iter().zip(expected) {
            assert!((0..2).all(|k| (found[k] - expected[k]).abs() < 1e-12), "{found:?}");
        }
        assert_eq!([0.95, 0.975, 0.9999].map(key), ["95", "97.5", "99.99"]);
    }

    #[test]
    fn a_long_history_gives_its_own_tails_on_either_side() {
        // Uniform from -1 to 3.
        let returns = || (0..400_000).map(|k| f64::from(k) / 1e5 - 1.0);
        let ([long, beyond], [short, _]) =
            (Tails::new(returns(), false).at(0.9), Tails::new(returns(), true).at(0.9));
        assert!([long - 0.6, beyond - 0.8, short - 2.6].iter().all(|error| error.abs() < 1e-3));
    }

    proptest! {
        #![proptest_config(Config { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]
        #[test]
        fn losses_rise_with_the_level(cubes in prop::collection::vec(-2.0..2.0_f64, 0..300)) {
            let tails = Tails::new(cubes.iter().map(|z| z.powi(3)), false);
            let losses = [0.5, 0.8, 0.9, 0.95, 0.96, 0.975, 0.985, 0.99, 0.995, 0.999].map(|level| tails.at(level));
            prop_assert!(losses.iter().all(|[at_risk, shortfall]| at_risk <= shortfall));
            prop_assert!(losses.windows(2).all(|pair| pair[0][0] <= pair[1][0] && pair[0][1] <= pair[1][1]));
        }
    }
}
