//! The models that forecast with the Kalman filter: the paper's two, and SSLCARMA on log RV.

use std::sync::OnceLock;

use jiff::civil::Date;
use ls_estimation::{Estimator, Fit, Mean, Method};
use periodic_kalman::{Prediction, State, System};
use rv_data::{RealizedSeries, Seasonality};
use serde::{Deserialize, Serialize};

use crate::search::Searches;
use crate::stats::{log_or_missing, mean, slot_means, typical};
use crate::{CarmaSettings, Error, Form, Observation, Predictor, Result};

/// What the filter sees in place of RV.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Transform {
    /// (RV - centre) / the slot's scale.
    Linear { centre: f64, scales: Vec<f64> },
    /// ln(RV / unit), with zeros missing. The forecast is the log-normal mean times `factor`.
    Log { unit: f64, factor: f64 },
}

impl Transform {
    /// The paper's deseasonalising. A slot that it cannot scale, being empty or mostly zero, takes the median of
    /// all positive values.
    pub(crate) fn deseasonalising(values: &[f64], slots: usize) -> Self {
        let mut usual = None;
        let scale = |slot| {
            let column: Vec<f64> = values.iter().copied().skip(slot).step_by(slots).collect();
            let pattern = Seasonality::estimate(&column, 1);
            pattern
                .map_or_else(|_| *usual.get_or_insert_with(|| typical(values)), |pattern| pattern.scales()[0])
        };
        let centre = mean(values.iter().copied()).unwrap_or(0.0);
        Self::Linear { centre, scales: (0..slots).map(scale).collect() }
    }

    fn apply(&self, index: usize, value: f64) -> f64 {
        match self {
            Self::Linear { centre, scales } => (value - centre) / scales[index % scales.len()],
            Self::Log { unit, .. } => log_or_missing(value, *unit),
        }
    }

    pub(crate) fn apply_all(&self, values: &[f64]) -> Vec<f64> {
        values.iter().enumerate().map(|(index, &value)| self.apply(index, value)).collect()
    }

    fn undo(&self, index: usize, Prediction { mean, variance }: Prediction) -> f64 {
        match self {
            Self::Linear { centre, scales } => centre + mean * scales[index % scales.len()],
            Self::Log { unit, factor } => factor * unit * (mean + variance / 2.0).clamp(-60.0, 60.0).exp(),
        }
    }

    /// The one-step predictions of `values` by a model of their transform.
    pub(crate) fn predictions(&self, model: &carma_statespace::Model, values: &[f64]) -> Result<Vec<f64>> {
        let filtered = System::from_model(model).filter(&self.apply_all(values)).map_err(Error::model)?;
        let pairs = filtered.predictions.iter().zip(&filtered.variances).enumerate();
        Ok(pairs.map(|(index, (&mean, &variance))| self.undo(index, Prediction { mean, variance })).collect())
    }
}

/// The paper's estimator: least squares about the sample periodic mean.
pub(crate) fn least_squares(
    values: &[f64],
    lengths: &[f64],
    settings: &CarmaSettings,
    searches: &mut Searches,
) -> Result<Fit> {
    let (p, q) = settings.order.unwrap_or((2, 1));
    estimate(Estimator::new(Method::LeastSquares).order(p, q), values, lengths, searches)
}

fn estimate(estimator: Estimator, values: &[f64], lengths: &[f64], searches: &mut Searches) -> Result<Fit> {
    // A slot that is always empty needs a mean, and one value gives it that of the others.
    let means = slot_means(values, lengths.iter().sum::<f64>().round() as usize);
    let usual = mean(means.iter().flatten().copied()).unwrap_or(f64::NAN);
    let mut values = values.to_vec();
    values.iter_mut().zip(means).filter(|(_, mean)| mean.is_none()).for_each(|(value, _)| *value = usual);
    let estimator = estimator.lengths(lengths).mean(Mean::Sample).intervals(false);
    // A backtest makes many fits, and its forecasts gain nothing from the smaller models.
    searches.estimate(estimator.nested_starts(false), &values)
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Kalman {
    transform: Transform,
    model: carma_statespace::Model,
    state: State,
    #[serde(skip)]
    system: OnceLock<System>,
}

impl Kalman {
    /// The paper's SSLCARMA or, on a `deseasonalised` series, its CARMA of one piece.
    pub(crate) fn paper(
        history: &RealizedSeries,
        deseasonalised: bool,
        settings: &CarmaSettings,
        searches: &mut Searches,
    ) -> Result<Self> {
        let (values, slots) = (history.values(), history.slots());
        let (transform, lengths) = if deseasonalised {
            (Transform::deseasonalising(values, slots), vec![1.0])
        } else {
            (Transform::Linear { centre: 0.0, scales: vec![typical(values)] }, settings.paper_lengths(slots)?)
        };
        let fit = least_squares(&transform.apply_all(values), &lengths, settings, searches)?;
        Ok(Self::new(transform, fit))
    }

    pub(crate) fn log_sslcarma(
        history: &RealizedSeries,
        settings: &CarmaSettings,
        searches: &mut Searches,
    ) -> Result<Self> {
        let (values, slots, unit) = (history.values(), history.slots(), typical(history.values()));
        let plain = Transform::Log { unit, factor: 1.0 };
        let (p, q) = settings.order.unwrap_or((3, 2));
        let estimator = Estimator::new(Method::QuasiLikelihood).order(p, q).noise(true);
        let fit = estimate(estimator, &plain.apply_all(values), &settings.edge_lengths(slots)?, searches)?;
        // The errors are not normal, so the log-normal mean is off by a factor.
        let ratios =
            values.iter().zip(plain.predictions(&fit.model, values)?).map(|(value, mean)| value / mean);
        let factor = mean(ratios.filter(|&ratio| ratio > 0.0)).unwrap_or(1.0);
        Ok(Self::new(Transform::Log { unit, factor }, fit))
    }

    fn new(transform: Transform, fit: Fit) -> Self {
        let system = System::from_model(&fit.model);
        Self { transform, model: fit.model, state: system.start(), system: system.into() }
    }
}

impl Predictor for Kalman {
    fn update(&mut self, observation: &Observation) -> Result<()> {
        let value = self.transform.apply(self.state.steps(), observation.value);
        let system = self.system.get_or_init(|| System::from_model(&self.model));
        system.update(&mut self.state, value).map(drop).map_err(Error::model)
    }

    /// A failure gives too few forecasts, which the caller reports.
    fn predict(&self, dates: &[Date]) -> Vec<f64> {
        let system = self.system.get_or_init(|| System::from_model(&self.model));
        let predictions = system.forecast(&self.state, dates.len()).unwrap_or_default();
        (self.state.steps()..)
            .zip(predictions)
            .map(|(index, next)| self.transform.undo(index, next))
            .collect()
    }

    fn form(&self) -> Form {
        match self.transform {
            Transform::Linear { .. } => Form::Linear,
            Transform::Log { .. } => Form::Positive,
        }
    }

    fn skips_zeros(&self) -> bool {
        matches!(self.transform, Transform::Log { .. })
    }
}
