//! The built-in models, by name.

use std::fmt;
use std::str::FromStr;

use rv_data::RealizedSeries;
use serde::{Deserialize, Serialize};

use crate::model::check_history;
use crate::models::{
    Adaptive, Component, DailyHar, Fitted, Garch, Har, JumpModel, Kalman, Score, SeasonalMean,
};
use crate::search::Searches;
use crate::{CarmaSettings, Error, Model, Predictor, Refitter, Result};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Kind {
    #[default]
    Default,
    Score,
    LogSslcarma,
    Sslcarma,
    Carma,
    HarD,
    Component,
    SeasonalMean,
    SslcarmaMl,
    Adaptive,
    Har,
    Harq,
    GjrGarch,
}

/// In the order of [`Kind`]: `default` comes first, then the rest of `all`, and the daily benchmarks last.
const MODELS: [(&str, Kind, &str); 13] = [
    ("default", Kind::Default, "the best model, now `adaptive`"),
    ("score", Kind::Score, "score-driven periodic CARMA"),
    ("log-sslcarma", Kind::LogSslcarma, "SSLCARMA on log RV, with measurement noise"),
    ("sslcarma", Kind::Sslcarma, "the paper's SSLCARMA on RV"),
    ("carma", Kind::Carma, "the paper's CARMA on deseasonalised RV"),
    ("har-d", Kind::HarD, "log HAR regression with a diurnal term"),
    ("component", Kind::Component, "daily × diurnal × intraday GARCH-type model"),
    ("seasonal-mean", Kind::SeasonalMean, "each slot's training mean"),
    ("sslcarma-ml", Kind::SslcarmaMl, "the paper's SSLCARMA by the full likelihood, with relative noise"),
    ("adaptive", Kind::Adaptive, "score-driven periodic CARMA with a profile that keeps learning"),
    ("har", Kind::Har, "daily HAR regression"),
    ("harq", Kind::Harq, "daily HAR regression that allows for measurement error"),
    ("gjr-garch", Kind::GjrGarch, "GJR-GARCH(1,1) on daily returns"),
];

/// A built-in model with its settings. Parse one from its name; the default is `default`.
///
/// | Name | Model |
/// |---|---|
/// | `default` | The best model, which is `adaptive` |
/// | `adaptive` | Score-driven periodic CARMA with a seasonal profile that keeps learning |
/// | `score` | Score-driven periodic CARMA with a fixed profile |
/// | `log-sslcarma` | SSLCARMA on log RV, with measurement noise |
/// | `sslcarma` | The paper's SSLCARMA on RV |
/// | `sslcarma-ml` | The same by the full likelihood, with log-normal jumps and relative noise |
/// | `carma` | The paper's CARMA on deseasonalised RV |
/// | `har-d` | Log HAR regression with a diurnal term |
/// | `component` | Daily × diurnal × intraday GARCH-type model |
/// | `seasonal-mean` | Each slot's training mean |
/// | `har`, `harq`, `gjr-garch` | Daily benchmarks, for a backtest of [whole days](crate::Target::Day) alone |
///
/// # References
///
/// - `adaptive`, `score`: Creal, Koopman and Lucas (2013), "Generalized autoregressive score models with applications".
/// - `sslcarma`, `carma`: "Certain Semi-Lévy Driven CARMA Processes: Estimation and Forecasting", arXiv 1912.10083.
/// - `har-d`: Corsi (2009), "A simple approximate long-memory model of realized volatility".
/// - `component`: Engle and Sokalska (2012), "Forecasting intraday volatility in the US equity market.
///   Multiplicative component GARCH".
/// - `har`, `harq`: Bollerslev, Patton and Quaedvlieg (2016), "Exploiting the errors".
/// - `gjr-garch`: Glosten, Jagannathan and Runkle (1993), "On the relation between the expected value and the
///   volatility of the nominal excess return on stocks".
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ModelSpec {
    name: Kind,
    #[serde(flatten)]
    settings: CarmaSettings,
}

impl ModelSpec {
    /// Every model of slots once, with `default` first. It leaves out `sslcarma-ml`, which takes seconds to fit.
    pub fn all() -> Vec<Self> {
        MODELS[..Kind::SslcarmaMl as usize]
            .iter()
            .map(|model| Self { name: model.1, ..Self::default() })
            .collect()
    }

    /// The daily benchmarks that a series can have: `har`, `harq`, and with returns `gjr-garch`.
    pub(crate) fn daily(has_returns: bool) -> impl Iterator<Item = Self> {
        let garch = has_returns.then_some(Kind::GjrGarch);
        [Kind::Har, Kind::Harq].into_iter().chain(garch).map(|name| Self { name, ..Self::default() })
    }

    /// Refuses a daily benchmark, which has nothing to say about slots.
    pub(crate) fn check_for_slots(&self) -> Result<()> {
        match self.name {
            Kind::Har | Kind::Harq | Kind::GjrGarch => Err(self.not_for_slots()),
            _ => Ok(()),
        }
    }

    fn not_for_slots(&self) -> Error {
        Error::Settings(format!(
            "{self} is a benchmark for whole days; use it in a backtest whose target is day"
        ))
    }

    /// Parses names, of which `all` stands for [`all`](Self::all). A repeated name is kept once.
    ///
    /// # Errors
    ///
    /// If a name is unknown.
    pub fn parse_list<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> Result<Vec<Self>> {
        let mut models = Vec::new();
        for name in names {
            let name = name.as_ref().trim();
            for model in if name == "all" { Self::all() } else { vec![name.parse()?] } {
                if !models.contains(&model) {
                    models.push(model);
                }
            }
        }
        Ok(models)
    }

    /// Sets the order and partition of `sslcarma`, `sslcarma-ml`, `carma` and `log-sslcarma`. Other models have neither.
    pub fn settings(self, settings: CarmaSettings) -> Self {
        Self { settings, ..self }
    }

    /// What the model is, in a few words.
    pub fn description(&self) -> &'static str {
        MODELS[self.name as usize].2
    }

    pub(crate) fn fitted(&self, history: &RealizedSeries, searches: &mut Searches) -> Result<Fitted> {
        check_history(history)?;
        Ok(match self.name {
            Kind::Default | Kind::Adaptive => Fitted::Adaptive(Adaptive::fit(history, searches)?.into()),
            Kind::Score => Fitted::Score(Score::fit(history, searches)?.into()),
            Kind::LogSslcarma => {
                Fitted::Kalman(Kalman::log_sslcarma(history, &self.settings, searches)?.into())
            }
            Kind::Sslcarma => Fitted::Kalman(Kalman::sslcarma(history, &self.settings, searches)?.into()),
            Kind::SslcarmaMl => Fitted::Jumps(JumpModel::fit(history, &self.settings)?.into()),
            Kind::Carma => Fitted::Kalman(Kalman::carma(history, &self.settings, searches)?.into()),
            Kind::HarD => Fitted::Har(Har::fit(history)?.into()),
            Kind::Component => Fitted::Component(Component::fit(history, searches)?.into()),
            Kind::SeasonalMean => Fitted::SeasonalMean(SeasonalMean::fit(history).into()),
            Kind::Har | Kind::Harq | Kind::GjrGarch => return Err(self.not_for_slots()),
        })
    }
}

impl Model for ModelSpec {
    fn name(&self) -> &str {
        MODELS[self.name as usize].0
    }

    fn fit(&self, history: &RealizedSeries) -> Result<Box<dyn Predictor>> {
        check_history(history)?;
        Ok(match self.name {
            Kind::Har | Kind::Harq => Box::new(DailyHar::fit(history, self.name == Kind::Harq)?),
            Kind::GjrGarch => Box::new(Garch::fit(history)?),
            _ => Box::new(self.fitted(history, &mut Searches::default())?),
        })
    }

    fn refitter(&self) -> Option<Refitter<'_>> {
        use Kind::{Adaptive, Carma, Component, Default, LogSslcarma, Score, Sslcarma};
        let mut searches = Searches::default();
        let refit: Refitter = Box::new(move |history| Ok(Box::new(self.fitted(history, searches.again())?)));
        matches!(self.name, Default | Adaptive | Score | LogSslcarma | Sslcarma | Carma | Component)
            .then_some(refit)
    }
}

impl FromStr for ModelSpec {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let model = MODELS.iter().find(|model| model.0 == name).ok_or_else(|| {
            let known = MODELS.map(|model| model.0).join(", ");
            Error::Settings(format!("there is no model {name:?}; choose from {known}"))
        })?;
        Ok(Self { name: model.1, ..Self::default() })
    }
}

impl fmt::Display for ModelSpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_model_is_shown_and_saved_under_the_name_that_parses_to_it() {
        for (name, ..) in MODELS {
            let model: ModelSpec = name.parse().unwrap();
            assert_eq!(model.name(), name);
            let saved = format!(r#"{{"name":"{name}","order":null,"lengths":null}}"#);
            assert_eq!(serde_json::to_string(&model).unwrap(), saved);
            assert_eq!(serde_json::from_str::<ModelSpec>(&saved).unwrap(), model);
        }
    }
}
