//! The built-in models, one to a file.

mod adaptive;
mod component;
mod daily_har;
mod garch;
mod har;
mod jumps;
pub(crate) mod kalman;
mod score;
mod seasonal_mean;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

pub(crate) use self::adaptive::Adaptive;
pub(crate) use self::component::Component;
pub(crate) use self::daily_har::DailyHar;
pub(crate) use self::garch::Garch;
pub(crate) use self::har::Har;
pub(crate) use self::jumps::JumpModel;
pub(crate) use self::kalman::Kalman;
pub(crate) use self::score::Score;
pub(crate) use self::seasonal_mean::SeasonalMean;
use crate::{Form, Observation, Predictor, Result};

/// Any built-in predictor, in a form that can be saved.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Fitted {
    Adaptive(Box<Adaptive>),
    Score(Box<Score>),
    Kalman(Box<Kalman>),
    Jumps(Box<JumpModel>),
    Har(Box<Har>),
    Component(Box<Component>),
    SeasonalMean(Box<SeasonalMean>),
}

macro_rules! with_model {
    ($fitted:expr, $model:ident => $call:expr) => {
        match $fitted {
            Fitted::Adaptive($model) => $call,
            Fitted::Score($model) => $call,
            Fitted::Kalman($model) => $call,
            Fitted::Jumps($model) => $call,
            Fitted::Har($model) => $call,
            Fitted::Component($model) => $call,
            Fitted::SeasonalMean($model) => $call,
        }
    };
}

impl Predictor for Fitted {
    fn update(&mut self, observation: &Observation) -> Result<()> {
        with_model!(self, model => model.update(observation))
    }

    fn predict(&self, dates: &[Date]) -> Vec<f64> {
        with_model!(self, model => model.predict(dates))
    }

    fn form(&self) -> Form {
        with_model!(self, model => model.form())
    }

    fn skips_zeros(&self) -> bool {
        with_model!(self, model => model.skips_zeros())
    }
}
