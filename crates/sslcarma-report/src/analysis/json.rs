//! The serialised form of an analysis: its tables, without the long series behind its figures.

use std::collections::BTreeMap;

use ls_estimation::{Diagnostics, Parameter, Status};
use rv_data::{Measure, Summary};
use rv_forecast::{ComparedFit, Forecast, Scoreboard};
use serde::{Serialize, Serializer};

use super::{Analysis, ForecastChecks, SlotProfile};

#[derive(Serialize)]
struct Stored<'a> {
    format: u32,
    title: &'a str,
    synthetic: bool,
    measure: Measure,
    forecast: Option<&'a Forecast>,
    backtest: Option<&'a Scoreboard>,
    data: Option<&'a Summary>,
    profile: &'a [SlotProfile],
    comparison: Option<Both<Fitted<'a>>>,
    forecast_checks: Option<&'a ForecastChecks>,
    fit_checks: Option<Both<&'a Diagnostics>>,
    unavailable: BTreeMap<&'static str, &'a str>,
}

#[derive(Serialize)]
struct Both<T> {
    sslcarma: T,
    carma: T,
}

#[derive(Serialize)]
struct Fitted<'a> {
    mae: f64,
    sse: f64,
    non_positive: f64,
    lengths: &'a [f64],
    parameters: &'a [Parameter],
    status: Status,
    warnings: &'a [String],
}

fn fitted(ComparedFit { mae, sse, non_positive, fit, .. }: &ComparedFit) -> Fitted<'_> {
    Fitted {
        mae: *mae,
        sse: *sse,
        non_positive: *non_positive,
        lengths: fit.model.partition().lengths(),
        parameters: &fit.parameters,
        status: fit.status,
        warnings: &fit.warnings,
    }
}

impl Serialize for Analysis {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let comparison = self.comparison().ok();
        let stored = Stored {
            format: 1,
            title: &self.title,
            synthetic: self.synthetic,
            measure: self.measure,
            forecast: self.forecast().ok(),
            backtest: self.backtest().ok().map(|backtest| &backtest.scores),
            data: self.summary.as_ref(),
            profile: &self.profile,
            comparison: comparison
                .map(|both| Both { sslcarma: fitted(&both.sslcarma), carma: fitted(&both.carma) }),
            forecast_checks: self.forecast_checks.as_ref().ok(),
            fit_checks: self.fit_checks.as_ref().ok().map(|[sslcarma, carma]| Both { sslcarma, carma }),
            unavailable: self.unavailable().into_iter().collect(),
        };
        stored.serialize(serializer)
    }
}
