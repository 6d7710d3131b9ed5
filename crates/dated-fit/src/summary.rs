//! What is kept of a fit when there are thousands.

use carma_statespace::{Model, Transform};
use ls_estimation::{Marginal, Parameter, Status, Warning};
use serde::{Deserialize, Serialize};

use crate::fit::SeriesFit;
use crate::forecast::Forecast;

/// A fit without its data.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FitSummary {
    /// How the search ended.
    pub status: Status,
    /// What the data could not settle, in sentences.
    pub warnings: Vec<String>,
    /// See [`Fit::log_likelihood`](ls_estimation::Fit::log_likelihood).
    pub log_likelihood: f64,
    /// The number of values that were present.
    pub observations: usize,
    /// The period of the strongest oscillation or season, in the unit of the series' own times.
    pub period: Option<f64>,
    /// That unit, such as `1h`, if the values are dated.
    pub unit: Option<String>,
    /// The model's parts, such as `CARMA(1,0) + trend + season:12, of log`.
    pub formula: String,
    /// The estimates.
    pub parameters: Vec<Parameter>,
    /// The posterior of each, if it was asked for. It has no draws if the reports were [left out](crate::SeriesSet::keep_reports).
    pub posterior: Vec<Marginal>,
    /// The draws of each chain.
    pub(crate) draws: usize,
    /// The forecasts, if any were asked for.
    pub forecasts: Vec<Forecast>,
    /// The fit's JSON, as text, which takes a tenth of the room of its tree.
    pub(crate) json: Option<String>,
}

impl FitSummary {
    /// The fitted model, unless the reports were [left out](crate::SeriesSet::keep_reports).
    pub fn model(&self) -> Option<Model> {
        Model::deserialize(self.report()?.get("model")?).ok()
    }

    /// The JSON of `sslcarma fit`, unless the reports were left out.
    pub fn report(&self) -> Option<serde_json::Value> {
        serde_json::from_str(self.json.as_ref()?).ok()
    }

    pub(crate) fn new(fitted: &SeriesFit<'_>, keeps_report: bool) -> Self {
        let (fit, notes) = (&fitted.report.fit, &fitted.report.notes);
        let unit = fit.model.clock().and_then(|clock| clock.unit.clone());
        let set_aside = notes.iter().find_map(|note| match *note {
            Warning::TimesIgnored { step, spacing, .. } => Some(spacing / step),
            _ => None,
        });
        let scale = if unit.is_some() { fit.model.step().recip() } else { set_aside.unwrap_or(1.0) };
        let drawn = fitted.report.posterior.as_ref();
        let mut posterior = drawn.map(|drawn| drawn.parameters.clone()).unwrap_or_default();
        posterior.iter_mut().filter(|_| !keeps_report).for_each(|marginal| marginal.draws = Vec::new());
        Self {
            posterior,
            draws: drawn.map_or(0, |drawn| drawn.draws),
            status: fit.status,
            warnings: fit.warnings.clone(),
            log_likelihood: fit.log_likelihood,
            observations: fit.observations,
            period: fit.period().map(|period| period * scale),
            unit,
            formula: formula(&fit.model),
            parameters: fit.parameters.clone(),
            forecasts: fitted.forecasts.clone(),
            json: keeps_report.then(|| serde_json::to_string(fitted).ok()).flatten(),
        }
    }
}

impl From<&SeriesFit<'_>> for FitSummary {
    fn from(fitted: &SeriesFit<'_>) -> Self {
        Self::new(fitted, true)
    }
}

/// The parts of a model, with each period in steps.
pub(crate) fn formula(model: &Model) -> String {
    let ((p, q), steps) = (model.carma().order(), |period: f64| (period / model.step()) as f32);
    let mut text = format!("CARMA({p},{q})");
    if model.slots() > 1 || model.harmonics().is_some_and(|harmonics| harmonics.mean.len() > 1) {
        text += &format!(" with period {}", steps(model.period()));
    }
    for component in model.components() {
        text += &format!(" + {}", component.kind());
        text.extend(component.period().map(|period| format!(":{}", steps(period))));
    }
    if model.transform() != Transform::None {
        text += &format!(", of {}", model.transform());
    }
    text
}
