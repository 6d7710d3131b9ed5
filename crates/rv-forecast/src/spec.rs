//! The built-in models, by name.

use std::fmt;
use std::str::FromStr;

use rv_data::RealizedSeries;
use serde::{Deserialize, Serialize};

use crate::model::check_history;
use crate::models::{Adaptive, Component, Fitted, Har, Kalman, Score, SeasonalMean};
use crate::{CarmaSettings, Error, Model, Predictor, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Adaptive,
    Score,
    LogSslcarma,
    Sslcarma,
    Carma,
    Har,
    Component,
    SeasonalMean,
}

/// `default` comes first, and its own name last.
const MODELS: [(&str, Kind, &str); 9] = [
    ("default", Kind::Adaptive, "the best model, now `adaptive`"),
    ("score", Kind::Score, "score-driven periodic CARMA"),
    ("log-sslcarma", Kind::LogSslcarma, "SSLCARMA on log RV, with measurement noise"),
    ("sslcarma", Kind::Sslcarma, "the paper's SSLCARMA on RV"),
    ("carma", Kind::Carma, "the paper's CARMA on deseasonalised RV"),
    ("har-d", Kind::Har, "log HAR regression with a diurnal term"),
    ("component", Kind::Component, "daily × diurnal × intraday GARCH-type model"),
    ("seasonal-mean", Kind::SeasonalMean, "each slot's training mean"),
    ("adaptive", Kind::Adaptive, "score-driven periodic CARMA with a profile that keeps learning"),
];

/// A built-in model with its settings. Parse one from its name; the default is `default`.
///
/// | Name | Model |
/// |---|---|
/// | `default` | The best model, now `adaptive` |
/// | `adaptive` | Score-driven periodic CARMA with a seasonal profile that keeps learning |
/// | `score` | Score-driven periodic CARMA with a fixed profile |
/// | `log-sslcarma` | SSLCARMA on log RV, with measurement noise |
/// | `sslcarma` | The paper's SSLCARMA on RV |
/// | `carma` | The paper's CARMA on deseasonalised RV |
/// | `har-d` | Log HAR regression with a diurnal term |
/// | `component` | Daily × diurnal × intraday GARCH-type model |
/// | `seasonal-mean` | Each slot's training mean |
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(into = "Stored", try_from = "Stored")]
pub struct ModelSpec {
    index: usize,
    settings: CarmaSettings,
}

impl ModelSpec {
    /// Every model once, with `default` first.
    pub fn all() -> Vec<Self> {
        (0..MODELS.len() - 1).map(|index| Self { index, ..Self::default() }).collect()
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

    /// Sets the order and partition of `sslcarma`, `carma` and `log-sslcarma`. Other models have neither.
    pub fn settings(mut self, settings: CarmaSettings) -> Self {
        self.settings = settings;
        self
    }

    /// What the model is, in a few words.
    pub fn description(&self) -> &'static str {
        MODELS[self.index].2
    }

    pub(crate) fn fitted(&self, history: &RealizedSeries) -> Result<Fitted> {
        check_history(history)?;
        Ok(match MODELS[self.index].1 {
            Kind::Adaptive => Fitted::Adaptive(Adaptive::fit(history)?.into()),
            Kind::Score => Fitted::Score(Score::fit(history)?.into()),
            Kind::LogSslcarma => Fitted::Kalman(Kalman::log_sslcarma(history, &self.settings)?.into()),
            Kind::Sslcarma => Fitted::Kalman(Kalman::sslcarma(history, &self.settings)?.into()),
            Kind::Carma => Fitted::Kalman(Kalman::carma(history, &self.settings)?.into()),
            Kind::Har => Fitted::Har(Har::fit(history)?.into()),
            Kind::Component => Fitted::Component(Component::fit(history)?.into()),
            Kind::SeasonalMean => Fitted::SeasonalMean(SeasonalMean::fit(history).into()),
        })
    }
}

impl Model for ModelSpec {
    fn name(&self) -> &str {
        MODELS[self.index].0
    }

    fn fit(&self, history: &RealizedSeries) -> Result<Box<dyn Predictor>> {
        Ok(Box::new(self.fitted(history)?))
    }
}

impl FromStr for ModelSpec {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let index = MODELS.iter().position(|model| model.0 == name).ok_or_else(|| {
            let known = MODELS.map(|model| model.0).join(", ");
            Error::Settings(format!("there is no model {name:?}; choose from {known}"))
        })?;
        Ok(Self { index, ..Self::default() })
    }
}

impl fmt::Display for ModelSpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

#[derive(Serialize, Deserialize)]
struct Stored {
    name: String,
    #[serde(flatten)]
    settings: CarmaSettings,
}

impl From<ModelSpec> for Stored {
    fn from(spec: ModelSpec) -> Self {
        Self { name: spec.to_string(), settings: spec.settings }
    }
}

impl TryFrom<Stored> for ModelSpec {
    type Error = Error;

    fn try_from(stored: Stored) -> Result<Self> {
        Ok(stored.name.parse::<Self>()?.settings(stored.settings))
    }
}
