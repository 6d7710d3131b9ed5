//! The adaptive model: the score-driven periodic CARMA, with a seasonal profile that keeps learning.
//!
//! ```text
//!    η_n = a_n + Σ_r (1 + l_rn) x_r            the location of log RV
//! ln f_n = η_n + b_n                           the forecast of its mean
//!    x_r ← ρ_rn x_r + k_rn u_r + p_rn          u_r is a damped function of RV_n / e^η_n and the ranges
//! ```
//!
//! a, b, l, p, logit ρ and ln k are linear in features of the slot (`terms.rs`), which come from earlier data
//! alone (`context.rs`, `profile.rs`, `bars.rs`). So the training loss is itself a run of true forecasts. The coefficients
//! minimise it under a Gaussian prior that several markets share, and a short series stays near that prior.
//!
//! A zero counts as missing here. The calibration multiplies each forecast by the chance that the price moves.

mod bars;
mod context;
#[cfg(test)]
mod pooled;
mod profile;
mod recursion;
mod terms;

use jiff::civil::Date;
use rv_data::RealizedSeries;
use serde::{Deserialize, Serialize};

use self::context::Context;
use self::recursion::{Modes, Sample, Step};
use self::terms::TERMS;
use crate::search::Searches;
use crate::stats::typical;
use crate::{Form, Observation, Predictor, Result};

/// The prior's precision, for coefficients measured in their terms' scales.
const SHRINKAGE: f64 = 20.0;
/// The coefficients are fitted on this many of the latest slots at most.
const MAX_ROWS: usize = 100_000;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Adaptive {
    coefficients: Vec<f64>,
    context: Context,
    modes: Modes,
}

impl Adaptive {
    pub(crate) fn fit(history: &RealizedSeries, searches: &mut Searches) -> Result<Self> {
        Self::fit_about(history, &TERMS.map(|term| term.prior), searches)
    }

    fn fit_about(
        history: &RealizedSeries,
        prior: &[f64; TERMS.len()],
        searches: &mut Searches,
    ) -> Result<Self> {
        let (context, sample) = prepare(history);
        let coefficients = estimate(&[(sample, 1.0)], prior, SHRINKAGE, 0, searches)?;
        Ok(Self { coefficients, context, modes: Modes::default() })
    }
}

/// The context before the first slot, and the rows to fit on.
fn prepare(history: &RealizedSeries) -> (Context, Sample) {
    let (slots, values) = (history.slots(), history.values());
    let first = values.iter().position(|&value| value > 0.0).unwrap_or(0);
    let context = Context::new(slots, typical(&values[first..values.len().min(first + slots)]));
    let mut follower = context.clone();
    let mut rows = Vec::with_capacity(values.len().min(MAX_ROWS));
    for (index, observation) in Observation::all(history).enumerate() {
        let row = follower.observe(&observation);
        if index + MAX_ROWS >= values.len() {
            rows.push(row);
        }
    }
    (context, Sample { rows, warm_up: 2 * slots })
}

/// Minimises the weighted losses of the samples plus ½ `shrinkage` Σ ((coefficient - centre) / scale)².
/// The first `fixed` coefficients stay at the centre.
fn estimate(
    samples: &[(Sample, f64)],
    centre: &[f64; TERMS.len()],
    shrinkage: f64,
    fixed: usize,
    searches: &mut Searches,
) -> Result<Vec<f64>> {
    let coefficients = |point: &[f64]| -> Vec<f64> {
        let point = std::iter::repeat_n(&0.0, fixed).chain(point);
        TERMS.iter().zip(centre).zip(point).map(|((term, centre), z)| centre + term.scale * z).collect()
    };
    // Brings the curvature near 1, which is where a quasi-Newton search starts.
    let rows: f64 = samples.iter().map(|(sample, weight)| sample.rows.len() as f64 * weight).sum();
    let size = shrinkage + 0.002 * rows;
    let objective = |point: &[f64], gradient: &mut [f64]| {
        let (at, mut slopes) = (coefficients(point), [0.0; TERMS.len()]);
        let loss: f64 = samples.iter().map(|(sample, weight)| sample.loss(&at, *weight, &mut slopes)).sum();
        for (index, (derivative, z)) in (fixed..).zip(gradient.iter_mut().zip(point)) {
            *derivative = (slopes[index] * TERMS[index].scale + shrinkage * z) / size;
        }
        (loss + 0.5 * shrinkage * point.iter().map(|z| z * z).sum::<f64>()) / size
    };
    let (start, bounds) = ([0.0; TERMS.len()], [(-8.0, 8.0); TERMS.len()]);
    Ok(coefficients(&searches.minimize(&start[fixed..], &bounds[fixed..], size.recip(), objective)?))
}

impl Predictor for Adaptive {
    fn update(&mut self, observation: &Observation) -> Result<()> {
        let (features, log) = self.context.observe(observation);
        self.modes = Step::new(self.modes, &terms::inputs(&self.coefficients, &features), log).after;
        Ok(())
    }

    fn predict(&self, dates: &[Date]) -> Vec<f64> {
        let (mut cursor, mut modes) = (self.context.cursor, self.modes);
        let forecast = |&date: &Date| {
            let features = self.context.imagine(&mut cursor, date);
            let step = Step::new(modes, &terms::inputs(&self.coefficients, &features), f64::NAN);
            modes = step.after;
            self.context.unit * step.log_forecast.clamp(-60.0, 60.0).exp()
        };
        dates.iter().map(forecast).collect()
    }

    fn form(&self) -> Form {
        Form::Logarithmic
    }

    fn skips_zeros(&self) -> bool {
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::market;

    #[test]
    fn the_gradient_matches_central_differences() {
        let series = market(7, 30, 6);
        let mut values = series.values().to_vec();
        (values[40], values[41], values[77]) = (f64::NAN, 0.0, values[77] * 1e4);
        let returns: Vec<f64> = values.iter().enumerate().map(|(n, v)| v.sqrt() * (n as f64).sin()).collect();
        let series = RealizedSeries::new(series.dates().to_vec(), 6, values).unwrap();
        let mut series = series.with_returns(returns.clone()).unwrap().with_overnight(returns).unwrap();
        for (name, power, turn) in
            [("realized_range", 1.0, 0.7), ("range", 0.5, 1.3), ("last_range", 0.5, 2.1)]
        {
            let column = series
                .values()
                .iter()
                .zip(0..)
                .map(|(v, n)| v.powf(power) * (turn * f64::from(n)).sin().exp())
                .collect();
            series = series.with_column(name, column).unwrap();
        }
        let (_, sample) = prepare(&series);

        let point = TERMS.map(|term| term.prior);
        let mut gradient = [0.0; TERMS.len()];
        sample.loss(&point, 1.0, &mut gradient);
        for (index, derivative) in gradient.into_iter().enumerate() {
            let at = |shift: f64| {
                let mut point = point;
                point[index] += shift;
                sample.loss(&point, 1.0, &mut [])
            };
            let difference = (at(1e-6) - at(-1e-6)) / 2e-6;
            assert!(
                derivative != 0.0 && (derivative - difference).abs() < 1e-5 * (1.0 + derivative.abs()),
                "term {index}"
            );
        }
    }

    #[test]
    fn forecasts_are_those_that_the_fit_scored() {
        let series = market(3, 20, 5);
        let (_, sample) = prepare(&series);
        let mut model = Adaptive::fit(&series, &mut Searches::default()).unwrap();
        for (observation, (features, log)) in Observation::all(&series).zip(&sample.rows) {
            let scored = Step::new(model.modes, &terms::inputs(&model.coefficients, features), *log);
            assert_eq!(model.predict(&[observation.date]), [model.context.unit * scored.log_forecast.exp()]);
            model.update(&observation).unwrap();
        }
    }
}
