//! GJR-GARCH(1,1) on close-to-close returns, as a benchmark for whole days.
//!
//! ```text
//! h_t = ω + (α + γ [r_t-1 < 0]) r²_t-1 + β h_t-1
//! ```
//!
//! It is fitted by Gaussian quasi-likelihood, with a mean return of 0. RiskMetrics is the case ω = γ = 0, α = 0.06 and
//! β = 0.94, with nothing to fit.

use std::ops::{Add, Mul};

use jiff::civil::Date;
use ls_estimation::dual::Dual;
use rv_data::RealizedSeries;

use super::seasonal_mean::day_shares;
use crate::days::{Days, Outcome};
use crate::search::Searches;
use crate::stats::mean;
use crate::{Error, Observation, Predictor, Result};

/// The fewest returns that four parameters are fitted on.
const MIN_RETURNS: usize = 15;
/// ω, the weights α and α + γ of a rise and a fall, and β, for returns of variance 1.
const START: [f64; 4] = [0.05, 0.05, 0.1, 0.87];
const BOUNDS: [(f64, f64); 4] = [(1e-4, 2.0), (0.0, 1.0), (0.0, 1.0), (0.0, 0.999)];
const RISKMETRICS: [f64; 4] = [0.0, 0.06, 0.06, 0.94];

pub(crate) struct Garch {
    /// The mean squared return.
    unit: f64,
    shares: Vec<f64>,
    parameters: [f64; 4],
    variance: f64,
    today: Outcome,
    slot: usize,
}

fn next<T: Copy + Add<Output = T> + Mul<Output = T> + Mul<f64, Output = T>>(
    [constant, rise, fall, memory]: [T; 4],
    variance: T,
    r: f64,
) -> T {
    constant + (if r < 0.0 { fall } else { rise }) * (r * r) + memory * variance
}

impl Garch {
    pub(crate) fn fit(history: &RealizedSeries, is_riskmetrics: bool) -> Result<Self> {
        let returns: Vec<f64> = Outcome::of_days(history).iter().filter_map(Outcome::log_return).collect();
        let unit = mean(returns.iter().map(|r| r * r))
            .filter(|&unit| unit > 0.0 && Days::suit(history) && returns.len() >= MIN_RETURNS);
        let unit = unit.ok_or_else(|| {
            Error::Data(format!(
                "it needs the columns return and overnight on {MIN_RETURNS} days of the clock grid"
            ))
        })?;
        let loss = |parameters: [Dual<4>; 4]| {
            let (mut variance, mut sum) = (Dual::from(1.0), Dual::from(0.0));
            for r in returns.iter().map(|r| r / unit.sqrt()) {
                sum = sum + variance.ln() + variance.recip() * (r * r);
                variance = next(parameters, variance, r);
            }
            sum
        };
        let parameters = match is_riskmetrics {
            true => RISKMETRICS,
            false => {
                Searches::default().minimize_exactly(START, BOUNDS, 0.01 / returns.len() as f64, loss)?
            }
        };
        Ok(Self {
            unit,
            shares: day_shares(history),
            parameters,
            variance: 1.0,
            today: Outcome::default(),
            slot: 0,
        })
    }
}

impl Predictor for Garch {
    fn update(&mut self, observation: &Observation) -> Result<()> {
        self.today.add(observation);
        self.slot = (self.slot + 1) % self.shares.len();
        if self.slot == 0
            && let Some(r) = std::mem::take(&mut self.today).log_return()
        {
            self.variance = next(self.parameters, self.variance, r / self.unit.sqrt());
        }
        Ok(())
    }

    fn predict(&self, dates: &[Date]) -> Vec<f64> {
        let day = self.unit * self.variance;
        self.shares.iter().cycle().skip(self.slot).take(dates.len()).map(|share| share * day).collect()
    }

    fn includes_night(&self) -> bool {
        true
    }

    fn days_over_next(&self, days: usize) -> Option<f64> {
        let [constant, rise, fall, memory] = self.parameters;
        // A fit may be explosive, which no span should inherit.
        let persistence = (rise.midpoint(fall) + memory).min(1.0);
        let path = std::iter::successors(Some(self.variance), |h| Some(constant + persistence * h));
        Some(path.take(days).sum::<f64>() / self.variance)
    }
}
