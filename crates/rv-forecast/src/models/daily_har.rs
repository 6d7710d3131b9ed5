//! The daily HAR and HARQ regressions, as benchmarks for whole days.
//!
//! ```text
//! RV_t = β₀ + (β_d + β_q √RQ_t-1) RV_t-1 + β_w mean(RV, 5 days) + β_m mean(RV, 22 days)
//! ```
//!
//! HAR has β_q = 0. The quarticity RQ is Σ RV² over the day's slots. Both are fitted by least squares,
//! with each day divided by its weekly mean so that a few spikes do not decide the fit. A forecast below the least
//! training day gives way to the weekly mean. A span of days has a regression of its own, for the mean of its days.

use std::collections::VecDeque;

use faer::Mat;
use jiff::civil::Date;
use rv_data::RealizedSeries;

use super::har::least_squares;
use super::seasonal_mean::day_shares;
use crate::stats::{mean, typical};
use crate::{Error, Observation, Predictor, Result};

const WEEK: usize = 5;
const MONTH: usize = 22;
/// The place of the weekly mean among the regressors.
const WEEKLY: usize = 2;
/// The fewest days that the regression is fitted on, after the first week.
const MIN_ROWS: usize = 10;

#[derive(Clone)]
pub(crate) struct DailyHar {
    unit: f64,
    shares: Vec<f64>,
    coefficients: Vec<f64>,
    least: f64,
    terms: usize,
    /// Each training day's regressors and RV.
    rows: Vec<([f64; 5], f64)>,
    /// Each day's RV and √RQ, newest first.
    days: VecDeque<(f64, f64)>,
    today: Vec<f64>,
}

impl DailyHar {
    pub(crate) fn fit(history: &RealizedSeries, with_quarticity: bool) -> Result<Self> {
        let (coefficients, least, rows, days, today) = Default::default();
        let unit = typical(history.values()) * history.slots() as f64;
        let terms = if with_quarticity { 5 } else { 4 };
        let model = Self { terms, unit, shares: day_shares(history), coefficients, least, rows, days, today };
        let (mut follower, mut rows) = (model.clone(), Vec::new());
        for day in history.values().chunks(history.slots()) {
            let regressors = (follower.days.len() >= WEEK).then(|| follower.regressors()).flatten();
            rows.extend(regressors.zip(follower.close(day)));
        }
        if rows.len() < MIN_ROWS {
            return Err(Error::Data(format!("a daily regression needs {} days", WEEK + MIN_ROWS)));
        }
        let coefficients = regress(&rows, terms, 1)?;
        let least = rows.iter().fold(f64::INFINITY, |least, row| row.1.min(least));
        Ok(Self { coefficients, least, rows, ..model })
    }

    /// The mean of the coming days by these `coefficients`.
    fn mean(&self, coefficients: &[f64]) -> f64 {
        self.regressors().map_or(1.0, |row| {
            let fitted = row.iter().zip(coefficients).map(|(x, beta)| x * beta).sum();
            if fitted >= self.least { fitted } else { row[WEEKLY] }
        })
    }

    /// Takes in a day and returns its RV, in which missing slots count at their usual share.
    fn close(&mut self, day: &[f64]) -> Option<f64> {
        let present = || day.iter().zip(&self.shares).filter(|(value, _)| !value.is_nan());
        let scale = self.unit * present().map(|(_, share)| share).sum::<f64>();
        let sum = |power: i32| present().map(|(value, _)| (value / scale).powi(power)).sum::<f64>();
        let measures = Some((sum(1), sum(2).sqrt())).filter(|measures| measures.0 > 0.0)?;
        self.days.push_front(measures);
        self.days.truncate(MONTH);
        Some(measures.0)
    }

    fn regressors(&self) -> Option<[f64; 5]> {
        let over = |days: usize| mean(self.days.iter().take(days).map(|day| day.0));
        let &(last, root_quarticity) = self.days.front()?;
        Some([1.0, last, over(WEEK)?, over(MONTH)?, last * root_quarticity])
    }
}

/// The first so many `terms`' coefficients for the mean of the next so many `days`.
fn regress(rows: &[([f64; 5], f64)], terms: usize, days: usize) -> Result<Vec<f64>> {
    let target = |span: &[([f64; 5], f64)]| {
        span.iter().map(|row| row.1).sum::<f64>() / days as f64 / span[0].0[WEEKLY]
    };
    let targets: Vec<f64> = rows.windows(days).map(target).collect();
    let design = Mat::from_fn(targets.len(), terms, |i, j| rows[i].0[j] / rows[i].0[WEEKLY]);
    Ok(least_squares(&design, &targets)?.to_vec())
}

impl Predictor for DailyHar {
    fn update(&mut self, observation: &Observation) -> Result<()> {
        self.today.push(observation.value);
        if self.today.len() == self.shares.len() {
            let day = std::mem::take(&mut self.today);
            self.close(&day);
        }
        Ok(())
    }

    fn predict(&self, dates: &[Date]) -> Vec<f64> {
        let day = self.unit * self.mean(&self.coefficients);
        self.shares.iter().cycle().skip(self.today.len()).take(dates.len()).map(|share| share * day).collect()
    }

    fn days_over_next(&self, days: usize) -> Option<f64> {
        let has_rows = self.rows.len() >= MIN_ROWS + days;
        let own = has_rows.then(|| regress(&self.rows, self.terms, days).ok()).flatten();
        Some(days as f64 * own.map_or(1.0, |own| self.mean(&own) / self.mean(&self.coefficients)))
    }
}
