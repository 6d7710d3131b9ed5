//! From a realized series to everything that the report shows.

mod analyzer;
mod checks;
mod json;
mod profile;

use std::fmt;

use ls_estimation::Diagnostics;
use rv_data::{Jumps, Measure, RealizedSeries, Summary};
use rv_forecast::{BacktestResult, Comparison, Forecast};

pub use analyzer::Analyzer;
pub(crate) use checks::ForecastChecks;
pub(crate) use profile::{SlotProfile, block_means};

/// A part of the analysis, or why it could not be computed.
pub(crate) type Part<T> = Result<T, String>;

/// What [`Analyzer`] found. Each part that the data could not support holds the reason instead.
///
/// It prints as the forecast and the verdict, and serialises as every table of the report.
#[derive(Debug, Clone)]
pub struct Analysis {
    pub(crate) title: String,
    pub(crate) synthetic: bool,
    /// The name of the model that forecasts.
    pub(crate) model: String,
    pub(crate) measure: Measure,
    pub(crate) days_per_year: f64,
    pub(crate) series: RealizedSeries,
    pub(crate) summary: Option<Summary>,
    pub(crate) jumps: Option<Jumps>,
    pub(crate) profile: Vec<SlotProfile>,
    pub(crate) forecast: Part<Forecast>,
    pub(crate) backtest: Part<BacktestResult>,
    pub(crate) day_backtest: Part<BacktestResult>,
    pub(crate) forecast_checks: Part<ForecastChecks>,
    pub(crate) comparison: Part<Comparison>,
    /// Of the SSLCARMA, and of the deseasonalised CARMA.
    pub(crate) fit_checks: Part<[Diagnostics; 2]>,
}

impl Analysis {
    /// The forecast from the end of the series.
    ///
    /// # Errors
    /// With the reason that there is none.
    pub fn forecast(&self) -> Result<&Forecast, &str> {
        borrow(&self.forecast)
    }

    /// The out-of-sample comparison of the models, one slot ahead and, where it applies, one day ahead.
    ///
    /// # Errors
    /// With the reason that there is none.
    pub fn backtest(&self) -> Result<&BacktestResult, &str> {
        borrow(&self.backtest)
    }

    /// The test of the forecasts of whole days and of their value at risk, beside `har` and `riskmetrics`.
    ///
    /// # Errors
    /// With the reason that there is none.
    pub fn day_backtest(&self) -> Result<&BacktestResult, &str> {
        borrow(&self.day_backtest)
    }

    /// The paper's in-sample comparison.
    ///
    /// # Errors
    /// With the reason that there is none.
    pub fn comparison(&self) -> Result<&Comparison, &str> {
        borrow(&self.comparison)
    }

    /// Whether the prices were marked as synthetic.
    pub fn is_synthetic(&self) -> bool {
        self.synthetic
    }

    /// Each part that could not be computed, by its key in the JSON, with the reason.
    pub fn unavailable(&self) -> Vec<(&'static str, &str)> {
        let reasons = [
            ("forecast", self.forecast().err()),
            ("backtest", self.backtest().err()),
            ("day_backtest", self.day_backtest().err()),
            ("comparison", self.comparison().err()),
            ("forecast_checks", borrow(&self.forecast_checks).err()),
            ("fit_checks", borrow(&self.fit_checks).err()),
        ];
        reasons.into_iter().filter_map(|(part, reason)| Some((part, reason?))).collect()
    }

    /// The volatility in percent of a year of slots with this variance.
    pub(crate) fn annualised(&self, variance: f64) -> f64 {
        100.0 * (variance * self.series.slots() as f64 * self.days_per_year).sqrt()
    }
}

fn borrow<T>(part: &Part<T>) -> Result<&T, &str> {
    part.as_ref().map_err(String::as_str)
}

impl fmt::Display for Analysis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.synthetic {
            writeln!(f, "These prices are synthetic, not market data.\n")?;
        }
        match self.forecast() {
            Ok(forecast) => writeln!(f, "{forecast}")?,
            Err(reason) => writeln!(f, "There is no forecast: {reason}.\n")?,
        }
        match self.backtest() {
            Ok(backtest) => {
                let verdict = &backtest.scores.horizons[0].verdict.text;
                writeln!(f, "Out of sample, one slot ahead:\n{}", verdict.replace(". ", ".\n"))
            }
            Err(reason) => writeln!(f, "There is no backtest: {reason}."),
        }
    }
}
