//! HAR-D: a regression of log RV on its recent means and on the same slot of recent days.
//!
//! With M slots a day, the regressors are a constant, the means of the last 1, 2, 4, M, 5M and 20M logs, and
//! the mean of the same slot over the last 20 days. A mean skips missing values, and keeps its last value when
//! all are missing. Values are raised to the 0.1% quantile of the positive training values before the
//! logarithm. The first five days only start the means, and one factor makes the training mean of
//! RV / forecast equal 1.

use std::collections::VecDeque;

use faer::Mat;
use jiff::civil::Date;
use rv_data::RealizedSeries;
use serde::{Deserialize, Serialize};

use crate::stats::{mean, positive_quantile, typical};
use crate::{Error, Form, Observation, Predictor, Result};

const DAYS: usize = 20;
const WARM_UP_DAYS: usize = 5;
const REGRESSORS: usize = 8;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Har {
    slots: usize,
    unit: f64,
    floor: f64,
    coefficients: [f64; REGRESSORS],
    factor: f64,
    /// The last 20 days of logs, newest first.
    logs: VecDeque<Option<f64>>,
    windows: [Window; 6],
    same_slot: Vec<Option<f64>>,
    slot: usize,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Window {
    length: usize,
    sum: f64,
    count: usize,
    mean: Option<f64>,
}

impl Window {
    fn slide(&mut self, entering: Option<f64>, leaving: Option<f64>) {
        self.sum += entering.unwrap_or(0.0) - leaving.unwrap_or(0.0);
        self.count = self.count + usize::from(entering.is_some()) - usize::from(leaving.is_some());
        if self.count > 0 {
            self.mean = Some(self.sum / self.count as f64);
        }
    }
}

impl Har {
    pub(crate) fn fit(history: &RealizedSeries) -> Result<Self> {
        let slots = history.slots();
        let window = |length| Window { length, sum: 0.0, count: 0, mean: None };
        let mut har = Self {
            slots,
            unit: typical(history.values()),
            floor: positive_quantile(history.values(), 0.001),
            coefficients: [0.0; REGRESSORS],
            factor: 1.0,
            logs: vec![None; DAYS * slots].into(),
            windows: [1, 2, 4, slots, 5 * slots, DAYS * slots].map(window),
            same_slot: vec![None; slots],
            slot: 0,
        };

        let mut rows = Vec::new();
        let mut follower = har.clone();
        for (index, observation) in Observation::all(history).enumerate() {
            let same_slot = follower.same_slot[follower.slot];
            if let (Some(log), Some(_)) = (har.log(observation.value), same_slot) {
                rows.push((index, regressors(&follower.windows, same_slot), log));
            }
            follower.update(&observation)?;
        }
        // A history too short to spare five days uses what it has.
        let warm = rows.partition_point(|row| row.0 < WARM_UP_DAYS * slots);
        let rows = if rows.len() - warm > REGRESSORS { &rows[warm..] } else { &rows[..] };

        if rows.len() > REGRESSORS {
            let design = Mat::from_fn(rows.len(), REGRESSORS, |i, j| rows[i].1[j]);
            har.coefficients = least_squares(&design, &rows.iter().map(|row| row.2).collect::<Vec<_>>())?;
        } else {
            har.coefficients[1..].fill(1.0 / (REGRESSORS - 1) as f64);
        }
        let ratios = rows.iter().map(|row| history.values()[row.0] / har.level(har.fitted(&row.1)));
        har.factor = mean(ratios).filter(|&factor| factor > 0.0).unwrap_or(1.0);
        Ok(har)
    }

    fn log(&self, value: f64) -> Option<f64> {
        (!value.is_nan()).then(|| (value.max(self.floor) / self.unit).ln())
    }

    /// The limit keeps the forecast finite.
    fn fitted(&self, regressors: &[f64; REGRESSORS]) -> f64 {
        regressors.iter().zip(&self.coefficients).map(|(x, beta)| x * beta).sum::<f64>().clamp(-50.0, 50.0)
    }

    fn level(&self, log: f64) -> f64 {
        self.factor * self.unit * log.exp()
    }
}

/// A slot that has never had a value takes the 20-day mean of all slots.
fn regressors(windows: &[Window; 6], same_slot: Option<f64>) -> [f64; REGRESSORS] {
    let [a, b, c, day, week, month] = windows.map(|window| window.mean.unwrap_or(0.0));
    [1.0, a, b, c, day, week, month, same_slot.unwrap_or(month)]
}

/// The solution of least norm, since two windows coincide when a day has 1, 2 or 4 slots. Zeros fill it up.
pub(super) fn least_squares(design: &Mat<f64>, targets: &[f64]) -> Result<[f64; REGRESSORS]> {
    let svd = design.thin_svd().map_err(|_| Error::model("the HAR regression did not converge"))?;
    let mut solution = [0.0; REGRESSORS];
    for k in (0..design.ncols()).filter(|&k| svd.S()[k] > 1e-9 * svd.S()[0]) {
        let weight = svd.U().col(k).iter().zip(targets).map(|(u, y)| u * y).sum::<f64>() / svd.S()[k];
        solution.iter_mut().zip(svd.V().col(k).iter()).for_each(|(beta, v)| *beta += weight * v);
    }
    Ok(solution)
}

impl Predictor for Har {
    fn update(&mut self, observation: &Observation) -> Result<()> {
        let log = self.log(observation.value);
        for window in &mut self.windows {
            window.slide(log, self.logs[window.length - 1]);
        }
        self.logs.pop_back();
        self.logs.push_front(log);
        let recent = mean((0..DAYS).filter_map(|day| self.logs[day * self.slots]));
        self.same_slot[self.slot] = recent.or(self.same_slot[self.slot]);
        self.slot = (self.slot + 1) % self.slots;
        Ok(())
    }

    fn predict(&self, dates: &[Date]) -> Vec<f64> {
        let mut windows = self.windows;
        let mut path: Vec<f64> = Vec::with_capacity(dates.len());
        // A short fit can be explosive, so iterates stay within the range of the recent logs and the training median.
        let widen = |(low, high): (f64, f64), &log: &f64| (low.min(log), high.max(log));
        let range = || self.logs.iter().flatten().fold((0.0, 0.0), widen);
        let (low, high) = if dates.len() > 1 { range() } else { (0.0, 0.0) };
        for step in 0..dates.len() {
            let back =
                |lag: usize| if lag <= step { Some(path[step - lag]) } else { self.logs[lag - step - 1] };
            let same_slot = if step < self.slots {
                self.same_slot[(self.slot + step) % self.slots]
            } else {
                mean((1..=DAYS).filter_map(|day| back(day * self.slots)))
            };
            let log = self.fitted(&regressors(&windows, same_slot));
            let log = if step == 0 { log } else { log.clamp(low, high) };
            for window in &mut windows {
                window.slide(Some(log), back(window.length));
            }
            path.push(log);
        }
        path.into_iter().map(|log| self.level(log)).collect()
    }

    fn form(&self) -> Form {
        Form::Logarithmic
    }
}
