//! The built-in models, by name.

use std::fmt;
use std::str::FromStr;

use rv_data::{RealizedSeries, Warning, WarningCode};
use serde::{Deserialize, Serialize};
use strum::{EnumIter, EnumMessage, EnumString, IntoEnumIterator, IntoStaticStr, VariantNames};

use crate::model::check_history;
use crate::models::{
    Adaptive, Component, DailyHar, Fitted, Garch, Har, JumpModel, Kalman, Score, SeasonalMean,
};
use crate::search::Searches;
use crate::{CarmaSettings, Error, Model, Predictor, Refitter, Result};

/// The models of `all` come first, and the daily benchmarks last.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    Serialize,
    Deserialize,
    EnumIter,
    EnumMessage,
    EnumString,
    IntoStaticStr,
    VariantNames,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
enum Kind {
    /// the best model, now `adaptive`
    #[default]
    Default,
    /// score-driven periodic CARMA
    Score,
    /// SSLCARMA on log RV, with measurement noise
    LogSslcarma,
    /// the paper's SSLCARMA on RV
    Sslcarma,
    /// the paper's CARMA on deseasonalised RV
    Carma,
    /// log HAR regression with a diurnal term
    HarD,
    /// daily × diurnal × intraday GARCH-type model
    Component,
    /// each slot's training mean
    SeasonalMean,
    /// the paper's SSLCARMA by the full likelihood, with relative noise
    SslcarmaMl,
    /// score-driven periodic CARMA with a profile that keeps learning
    Adaptive,
    /// daily HAR regression
    Har,
    /// daily HAR regression that allows for measurement error
    Harq,
    /// GJR-GARCH(1,1) on daily returns
    GjrGarch,
    /// exponentially weighted squared daily returns, with normal tails
    Riskmetrics,
}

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
/// | `har`, `harq`, `gjr-garch`, `riskmetrics` | Daily benchmarks, for a backtest of [whole days](crate::Target::Day) alone |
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
        Kind::iter().take_while(|&kind| kind != Kind::SslcarmaMl).map(Self::of).collect()
    }

    fn of(name: Kind) -> Self {
        Self { name, ..Self::default() }
    }

    /// The daily benchmarks that a series can have: `har`, `harq`, and with returns `gjr-garch` and `riskmetrics`.
    pub(crate) fn daily(has_returns: bool) -> impl Iterator<Item = Self> {
        let garch = [Kind::GjrGarch, Kind::Riskmetrics].into_iter().filter(move |_| has_returns);
        [Kind::Har, Kind::Harq].into_iter().chain(garch).map(Self::of)
    }

    /// Refuses a daily benchmark, which has nothing to say about slots.
    pub(crate) fn check_for_slots(&self) -> Result<()> {
        match self.name {
            Kind::Har | Kind::Harq | Kind::GjrGarch | Kind::Riskmetrics => Err(self.not_for_slots()),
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

    /// Whether it is a CARMA model, which [`settings`](Self::settings) change.
    pub fn is_carma(&self) -> bool {
        matches!(self.name, Kind::Sslcarma | Kind::SslcarmaMl | Kind::Carma | Kind::LogSslcarma)
    }

    /// A warning for each setting that none of the `models` takes.
    pub(crate) fn unused_settings(models: &[Self]) -> Vec<Warning> {
        let names = models.iter().map(Model::name).collect::<Vec<_>>().join(", ");
        let unused =
            |is_given: fn(&CarmaSettings) -> bool, is_taken: fn(&Self) -> bool, what: &str, takers: &str| {
                let message = format!("{what} no effect on {names}, but only on {takers}");
                let is_unused =
                    models.iter().any(|model| is_given(&model.settings)) && !models.iter().any(is_taken);
                is_unused.then(|| WarningCode::OptionUnused.says(message))
            };
        let has_pieces = |model: &Self| model.is_carma() && model.name != Kind::Carma;
        let order = unused(|x| x.order.is_some(), Self::is_carma, "the order has", "the CARMA models");
        let lengths = unused(|x| x.lengths.is_some(), has_pieces, "the lengths have", "the SSLCARMA models");
        order.into_iter().chain(lengths).collect()
    }

    /// What the model is, in a few words.
    pub fn description(&self) -> &'static str {
        self.name.get_documentation().unwrap_or_default()
    }

    pub(crate) fn fitted(&self, history: &RealizedSeries, searches: &mut Searches) -> Result<Fitted> {
        check_history(history)?;
        let settings = &self.settings;
        Ok(match self.name {
            Kind::Default | Kind::Adaptive => Fitted::Adaptive(Adaptive::fit(history, searches)?.into()),
            Kind::Score => Fitted::Score(Score::fit(history, searches)?.into()),
            Kind::LogSslcarma => Fitted::Kalman(Kalman::log_sslcarma(history, settings, searches)?.into()),
            Kind::Sslcarma => Fitted::Kalman(Kalman::paper(history, false, settings, searches)?.into()),
            Kind::Carma => Fitted::Kalman(Kalman::paper(history, true, settings, searches)?.into()),
            Kind::SslcarmaMl => Fitted::Jumps(JumpModel::fit(history, settings)?.into()),
            Kind::HarD => Fitted::Har(Har::fit(history)?.into()),
            Kind::Component => Fitted::Component(Component::fit(history, searches)?.into()),
            Kind::SeasonalMean => Fitted::SeasonalMean(SeasonalMean::fit(history).into()),
            Kind::Har | Kind::Harq | Kind::GjrGarch | Kind::Riskmetrics => return Err(self.not_for_slots()),
        })
    }
}

impl Model for ModelSpec {
    fn name(&self) -> &str {
        self.name.into()
    }

    fn fit(&self, history: &RealizedSeries) -> Result<Box<dyn Predictor>> {
        check_history(history)?;
        Ok(match self.name {
            Kind::Har | Kind::Harq => Box::new(DailyHar::fit(history, self.name == Kind::Harq)?),
            Kind::GjrGarch | Kind::Riskmetrics => {
                Box::new(Garch::fit(history, self.name == Kind::Riskmetrics)?)
            }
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
        name.parse().map(Self::of).map_err(|_| Error::unknown("model", name, Kind::VARIANTS))
    }
}

impl fmt::Display for ModelSpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
