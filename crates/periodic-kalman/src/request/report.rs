//! What a filter finds.

use serde::Serialize;

/// The result of [`FilterRequest::run`](crate::FilterRequest::run). A list has an entry for each row of the sample, or is empty if it was not asked
/// for. It serialises as the JSON of `sslcarma filter`.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FilterReport<Notes = ()> {
    /// The prediction of each value from those before it.
    pub predictions: Vec<f64>,
    /// The variance of its error, with the noise and the error bar.
    pub variances: Vec<f64>,
    /// The sum of squared errors.
    pub sse: f64,
    /// The Gaussian log-likelihood of the errors, or the jump filter's full one.
    pub log_likelihood: f64,
    /// From the jump filter: the chance that the step up to each row held a jump, given the values up to that row.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub jump_probabilities: Vec<f64>,
    /// The estimate of each value, without its noise, from the whole series.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub smoothed: Vec<f64>,
    /// The variance of its error.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub smoothed_variances: Vec<f64>,
    /// The estimate of each of the model's components from the whole series, on the scale of its transform.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub components: Vec<SmoothedComponent>,
    /// The estimate of what the driver added during the step up to each row.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub increments: Vec<f64>,
    /// The variance of its error.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub increment_variances: Vec<f64>,
    /// The forecast for each step ahead: the mean.
    pub forecasts: Vec<f64>,
    /// The variance of its error, with the error of an estimated mean.
    pub forecast_variances: Vec<f64>,
    /// The levels of the `forecast_quantiles`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub quantile_levels: Vec<f64>,
    /// For each of those levels, the quantile of each value ahead. The Kalman filter takes the transformed values as normal.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub forecast_quantiles: Vec<Vec<f64>>,
    /// The conditional paths, without noise. Each has an entry for each of the `times`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub paths: Vec<Vec<f64>>,
    /// The time of each row, and then of each forecast that is not for a row.
    #[serde(skip)]
    pub times: Vec<f64>,
    /// The index in `times` of the first forecast.
    #[serde(skip)]
    pub first_forecast: usize,
    /// What a caller that prepared the sample has to say of it.
    #[serde(skip)]
    pub notes: Notes,
}

/// One component of a model, given the whole series.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SmoothedComponent {
    /// See [`Component::names`](carma_statespace::Component::names).
    pub name: String,
    /// `level`, `trend` or `season`.
    pub kind: &'static str,
    /// The estimate for each row.
    pub values: Vec<f64>,
    /// The variance of its error.
    pub variances: Vec<f64>,
}
