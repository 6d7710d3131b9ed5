//! The total variance of several days, from the forecast of the first.
//!
//! A model that iterates its slots keeps today's level for too long. So the day k days after the first is given
//!
//! ```text
//! ln m_k = a^k ln f + (1 - a^k) (b^k ln recent + (1 - b^k) ln usual + ln c)
//! ```
//!
//! where f is the first day's forecast, and `recent` and `usual` are running means of the one-day forecasts up to it.
//! All are taken without their weekday, events and early closes, and each day then gets its own.
//!
//! a, b, c and the half-lives minimise QLIKE over 5 and 22 days on the training days of 25 markets.

use std::collections::VecDeque;

use jiff::civil::Date;
use statrs::distribution::{ContinuousCDF, Normal};

use crate::calibration::Width;
use crate::days::MEMORY;
use crate::past::{Pair, PastDay};
use crate::stats::{Average, mean};
use crate::tails::quantile;
use crate::{Error, Estimate, Result};

/// The longest span, in trading days.
pub const MAX_DAYS: usize = 366;
const MAX_SPANS: usize = 100;

/// a, b and c above.
const FIRST_DECAY: f64 = 0.66;
const RECENT_DECAY: f64 = 0.957;
const MEAN_OVER_LEVEL: f64 = 1.06;
/// The half-lives in days of `recent` and `usual`.
const HALF_LIVES: [f64; 2] = [3.0, 250.0];
/// A weekday's effect is measured against the mean of this many days.
const WEEK: usize = 7;
/// It has a half-life of this many weeks, and starts from none, which counts as so many.
const WEEKDAY_HALF_LIFE: f64 = 20.0;
const WEEKDAY_PRIOR: f64 = 2.0;
/// Intervals lean on a log-normal error with this spread, which counts as so many spans that do not overlap.
const PRIOR_SPREAD: f64 = 0.55;
const PRIOR_SPANS: f64 = 10.0;

/// A day of a span, with what its events and early close multiply its variance by.
pub(crate) type SpanDay = (Date, Pair);

/// The running levels of one of the two variances.
#[derive(Clone, Copy)]
struct Level {
    means: [Average; 2],
    weekdays: [Average; 7],
    /// The logs of the latest forecasts, or NaN.
    latest: [f64; WEEK],
}

impl Level {
    fn add(&mut self, date: Date, forecast: f64) {
        if forecast <= 0.0 {
            return;
        }
        self.latest.rotate_right(1);
        self.latest[0] = forecast.ln();
        let effect = mean(self.latest).map_or(0.0, |week| forecast.ln() - week);
        self.weekdays[weekday(date)].add(effect, WEEKDAY_HALF_LIFE);
        let level = forecast / self.effect(date).exp();
        self.means.iter_mut().zip(HALF_LIVES).for_each(|(mean, half_life)| mean.add(level, half_life));
    }

    fn effect(&self, date: Date) -> f64 {
        self.weekdays[weekday(date)].shrunk(0.0, WEEKDAY_PRIOR)
    }

    fn total(mut self, first: f64, days: &[SpanDay], part: usize) -> f64 {
        self.add(days[0].0, first);
        let [recent, usual] = self.means.map(|level| level.mean.ln());
        let start = if first > 0.0 { first.ln() - self.effect(days[0].0) } else { recent };
        let day = |(&(date, factor), k): (&SpanDay, i32)| {
            let (a, b) = (FIRST_DECAY.powi(k), RECENT_DECAY.powi(k));
            let later = b * recent + (1.0 - b) * usual + MEAN_OVER_LEVEL.ln();
            factor[part] * (a * start + (1.0 - a) * later + self.effect(date)).exp()
        };
        first * days[0].1[part] + days[1..].iter().zip(1..).map(day).sum::<f64>()
    }
}

fn weekday(date: Date) -> usize {
    date.weekday().to_monday_zero_offset() as usize
}

/// What the forecasts of earlier days say about later ones.
#[derive(Clone, Copy)]
pub(crate) struct Levels([Level; 2]);

impl Levels {
    pub(crate) fn after<'a>(days: impl IntoIterator<Item = &'a PastDay>) -> Self {
        let level =
            Level { means: Default::default(), weekdays: Default::default(), latest: [f64::NAN; WEEK] };
        let mut levels = Self([level; 2]);
        days.into_iter().for_each(|day| levels.add(day));
        levels
    }

    pub(crate) fn add(&mut self, day: &PastDay) {
        for (level, plain) in self.0.iter_mut().zip(day.expected.iter().flat_map(|expected| expected.plain)) {
            level.add(day.date, plain);
        }
    }

    /// The total over the next `days`, of which the first has this `plain` forecast.
    pub(crate) fn total(&self, plain: Pair, days: &[SpanDay]) -> Pair {
        [0, 1].map(|part| self.0[part].total(plain[part], days, part))
    }
}

/// The errors that the totals of one length have had, from which their intervals come.
pub(crate) struct SpanErrors {
    length: usize,
    /// The levels before the `pending` days, whose span is not yet whole.
    levels: Levels,
    pending: VecDeque<PastDay>,
    /// ln(actual / forecast).
    errors: [VecDeque<f64>; 2],
}

impl SpanErrors {
    pub(crate) fn after<'a>(length: usize, days: impl IntoIterator<Item = &'a PastDay>) -> Self {
        let (pending, errors) = Default::default();
        let mut known = Self { length, levels: Levels::after([]), pending, errors };
        days.into_iter().for_each(|day| known.add(day));
        known
    }

    pub(crate) fn add(&mut self, day: &PastDay) {
        self.pending.push_back(PastDay { moves: Vec::new(), ..*day });
        if self.pending.len() < self.length {
            return;
        }
        if let Some(first) = self.pending[0].expected {
            let scheduled = |day: &PastDay| (day.date, day.expected.map_or([1.0; 2], |x| x.factor()));
            let total =
                self.levels.total(first.plain, &self.pending.iter().map(scheduled).collect::<Vec<_>>());
            for (part, errors) in self.errors.iter_mut().enumerate() {
                let actual: Option<f64> = self.pending.iter().map(|day| day.actual[part]).sum();
                errors.extend(actual.map(|actual| (actual / total[part]).ln()).filter(|x| x.is_finite()));
                errors.drain(..errors.len().saturating_sub(MEMORY));
            }
        }
        self.pending.pop_front().inspect(|day| self.levels.add(day));
    }

    /// Both parts of a `total`, with their intervals.
    pub(crate) fn estimates(&self, total: Pair, width: Width) -> [Estimate; 2] {
        [0, 1].map(|part| {
            let mut errors = Vec::from(self.errors[part].clone());
            errors.sort_unstable_by(f64::total_cmp);
            let spans = errors.len() as f64 / self.length as f64;
            let [low, median, high] = width.shares().map(|share| {
                let prior = PRIOR_SPREAD * (Normal::standard().inverse_cdf(share) - PRIOR_SPREAD / 2.0);
                let own = if errors.is_empty() { prior } else { quantile(&errors, share) };
                total[part] * ((spans * own + PRIOR_SPANS * prior) / (spans + PRIOR_SPANS)).exp()
            });
            Estimate { forecast: total[part], median, low, high }
        })
    }
}

/// The lengths in rising order, each once.
pub(crate) fn ordered(lengths: impl IntoIterator<Item = usize>) -> Vec<usize> {
    lengths.into_iter().collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

pub(crate) fn check_lengths(lengths: &[usize]) -> Result<()> {
    if let Some(days) = lengths.iter().find(|days| !(1..=MAX_DAYS).contains(*days)) {
        return Err(Error::Settings(format!(
            "cannot forecast a span of {days} days; ask for 1 to {MAX_DAYS}"
        )));
    }
    match lengths.len() {
        0..=MAX_SPANS => Ok(()),
        count => Err(Error::Settings(format!("ask for at most {MAX_SPANS} spans of days, not {count}"))),
    }
}

#[cfg(test)]
mod tests {
    use jiff::ToSpan;
    use jiff::civil::date;

    use super::*;
    use crate::past::Expected;

    /// Every day from a Monday on, with these forecasts.
    fn after(forecasts: impl IntoIterator<Item = f64>) -> (Levels, Vec<SpanDay>) {
        let mut dates = date(2024, 1, 1).series(1.day());
        let day = |(f, date)| {
            let expected = Some(Expected { forecast: [f; 2], plain: [f; 2] });
            PastDay { date, expected, actual: [None; 2], log_return: None, moves: Vec::new() }
        };
        let days: Vec<PastDay> = forecasts.into_iter().zip(dates.by_ref()).map(day).collect();
        (Levels::after(&days), dates.take(300).map(|date| (date, [1.0; 2])).collect())
    }

    #[test]
    fn a_steady_level_adds_up_and_a_spike_fades() {
        let (levels, mut days) = after([2.0; 700]);
        let by_hand: f64 = (0..5).map(|k| 2.0 * 1.06_f64.powf(1.0 - 0.66_f64.powi(k))).sum();
        assert!((levels.total([2.0; 2], &days[..5])[1] - by_hand).abs() < 1e-12);

        let day = |k: usize| levels.total([20.0; 2], &days[..=k])[1] - levels.total([20.0; 2], &days[..k])[1];
        assert!(day(1) > day(2) && day(2) > day(10) && (day(299) / 2.12 - 1.0).abs() < 0.05);

        days[0].1 = [3.0, 4.0];
        let raised = levels.total([2.0; 2], &days[..5]);
        assert!((raised[0] - by_hand - 4.0).abs() < 1e-12 && (raised[1] - by_hand - 6.0).abs() < 1e-12);
    }

    #[test]
    fn a_quiet_weekend_does_not_lower_the_days_after_it() {
        let (levels, days) = after((0..705).map(|day| if day % 7 < 5 { 1.0 } else { 0.25 }));
        assert!((levels.total([0.25; 2], &days[..7])[1] / 5.5 - 1.0).abs() < 0.06);
    }
}
