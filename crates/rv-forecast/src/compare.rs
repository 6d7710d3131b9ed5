//! The paper's in-sample comparison of SSLCARMA with a CARMA on deseasonalised values.

use std::fmt;

use ls_estimation::Fit;
use serde::{Deserialize, Serialize};

use crate::models::kalman::{Transform, least_squares};
use crate::search::Searches;
use crate::stats::{mean, present, share};
use crate::table::{self, optional, percent, row, scientific};
use crate::{CarmaSettings, Error, Result};

/// The result of [`compare`]: all that the paper's Figures 2 to 5 and Table 3 show.
///
/// `Display` gives a table of the estimates and errors, without the fits' warnings.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The number of slots in a day.
    pub slots: usize,
    /// The lengths of the SSLCARMA's pieces, in slots.
    pub lengths: Vec<f64>,
    /// The number of values that are present.
    pub observations: usize,
    /// The SSLCARMA, fitted to the values about their slot means.
    pub sslcarma: ComparedFit,
    /// The Lévy-driven CARMA, fitted to the deseasonalised values.
    pub carma: ComparedFit,
    /// The values.
    pub values: Vec<Option<f64>>,
    /// The values less their mean, over the median size of their slot.
    pub deseasonalised: Vec<Option<f64>>,
}

/// One model of a [`Comparison`]. Predictions and errors are in the units of the values.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ComparedFit {
    /// The mean absolute error.
    pub mae: f64,
    /// The sum of squared errors.
    pub sse: f64,
    /// The share of predictions that are zero or negative.
    pub non_positive: f64,
    /// The estimates. For the CARMA, the model and its own sum of squares are of the deseasonalised values.
    pub fit: Fit,
    /// The one-step prediction of each value.
    pub predictions: Vec<f64>,
    /// Each value less its prediction.
    pub errors: Vec<Option<f64>>,
}

/// Fits both of the paper's models to `values` by least squares, and measures their one-step errors in sample.
///
/// The first value is in slot 1 of a day of `slots`, and NaN is missing. In-sample errors flatter a model: use
/// a [`Backtest`](crate::Backtest) to choose one for forecasting.
///
/// # Errors
///
/// If the lengths do not add up to `slots`, the values cover fewer than two days or none is positive, or a fit
/// fails.
pub fn compare(values: &[f64], slots: usize, settings: &CarmaSettings) -> Result<Comparison> {
    if slots == 0 || values.len() / 2 < slots {
        let count = values.len();
        return Err(Error::Data(format!(
            "{count} values are fewer than two days of {slots} slots; use more days"
        )));
    }
    if !values.iter().any(|&value| value > 0.0) {
        return Err(Error::Data(
            "no value is positive, so this is not a series of realized variances".to_owned(),
        ));
    }
    let lengths = settings.paper_lengths(slots)?;
    let seasonal = Transform::deseasonalising(values, slots);
    let unchanged = Transform::Linear { centre: 0.0, scales: vec![1.0] };
    let (sslcarma, carma) = rayon::join(
        || ComparedFit::new(values, &unchanged, &lengths, settings),
        || ComparedFit::new(values, &seasonal, &[1.0], settings),
    );
    Ok(Comparison {
        slots,
        observations: values.iter().filter(|value| !value.is_nan()).count(),
        sslcarma: sslcarma?,
        carma: carma?,
        lengths,
        values: present(values.iter().copied()),
        deseasonalised: present(seasonal.apply_all(values)),
    })
}

impl ComparedFit {
    fn new(values: &[f64], transform: &Transform, lengths: &[f64], settings: &CarmaSettings) -> Result<Self> {
        let fit = least_squares(&transform.apply_all(values), lengths, settings, &mut Searches::default())?;
        let predictions = transform.predictions(&fit.model, values)?;
        let errors = present(values.iter().zip(&predictions).map(|(value, prediction)| value - prediction));
        Ok(Self {
            mae: mean(errors.iter().flatten().map(|error| error.abs())).unwrap_or(0.0),
            sse: errors.iter().flatten().map(|error| error * error).sum(),
            non_positive: share(predictions.iter().map(|&prediction| prediction <= 0.0)),
            fit,
            predictions,
            errors,
        })
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (p, q) = self.sslcarma.fit.model.carma().order();
        let lengths = self.lengths.iter().map(f64::to_string).collect::<Vec<_>>().join(", ");
        writeln!(
            f,
            "Least squares in sample: {} values, {} slots a day, pieces of {lengths}\n",
            self.observations, self.slots
        )?;

        let both = |name: &str, cell: &dyn Fn(&ComparedFit) -> String| {
            row![name, cell(&self.sslcarma), cell(&self.carma)]
        };
        let mut rows = vec![row!["", format!("SSLCARMA({p},{q})"), format!("deseasonalised CARMA({p},{q})")]];
        for name in self.sslcarma.fit.parameters.iter().map(|parameter| &parameter.name) {
            rows.push(both(name, &|model| {
                // One piece has no share to estimate.
                let shown = !name.starts_with("lambda") || model.fit.model.partition().lengths().len() > 1;
                let found = model.fit.parameters.iter().find(|parameter| shown && parameter.name == *name);
                optional(found, |found| {
                    let plain = (1e-3..1e5).contains(&found.estimate.abs());
                    let number =
                        if plain { format!("{:.4}", found.estimate) } else { scientific(found.estimate) };
                    if found.at_bound { format!("*{number}") } else { number }
                })
            }));
        }
        rows.push(both("mean absolute error", &|model| scientific(model.mae)));
        rows.push(both("sum of squares", &|model| format!("{:.4e}", model.sse)));
        rows.push(both("predictions ≤ 0", &|model| percent(model.non_positive)));
        rows.push(both("status", &|model| model.fit.status.name().replace('_', " ")));
        table::write(f, &rows, 1)?;
        let any_at_bound = rows.iter().flatten().any(|cell| cell.starts_with('*'));
        let bounds = if any_at_bound { " * marks an estimate at a bound." } else { "" };
        writeln!(f, "\nThe rates are shares, since least squares sees only their ratios.{bounds}")
    }
}
