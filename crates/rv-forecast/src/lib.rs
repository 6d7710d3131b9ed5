// The first definition of a link wins, so these replace the README's links to docs.rs.
//! [`Forecaster`]: Forecaster
//! [`ForecastOptions`]: ForecastOptions
//! [`ModelSpec`]: ModelSpec
//! [`Backtest`]: Backtest
//! [`Scoreboard`]: Scoreboard
//! [`Panel`]: Panel
//! [`Model`]: Model
//! [`Predictor`]: Predictor
//! [`diebold_mariano`]: diebold_mariano()
//! [`confidence_set`]: confidence_set()
//! [`compare`]: compare()
#![doc = include_str!("../README.md")]

mod backtest;
mod calibration;
mod compare;
mod confidence_set;
mod dates;
mod days;
mod diebold_mariano;
mod error;
mod events;
mod follower;
mod forecast;
mod forecaster;
mod journal;
mod loss;
mod model;
mod models;
mod outlook;
mod saved;
mod search;
mod settings;
mod spec;
mod stats;
mod table;
#[cfg(test)]
#[path = "../tests/common/mod.rs"]
mod testing;
mod update;
mod warning;
mod zeros;

pub use backtest::{
    Backtest, BacktestResult, Failure, Horizon, Panel, PanelEntry, PanelMean, Path, Paths, Refit, RiskScore,
    Score, Scoreboard, Target, Train, Verdict, Window,
};
pub use calibration::Estimate;
pub use compare::{ComparedFit, Comparison, compare};
pub use confidence_set::confidence_set;
pub use days::Losses;
pub use diebold_mariano::{DieboldMariano, diebold_mariano};
pub use error::{Error, MAX_AHEAD, Result};
pub use forecast::{
    Closure, ComingEvent, DayForecast, DayTotal, Forecast, ForecastOptions, SlotForecast, SlotLabel,
};
pub use forecaster::Forecaster;
pub use loss::Loss;
pub use ls_estimation::Progress;
pub use model::{Form, Model, Observation, Predictor, Refitter};
/// The crate whose series this one forecasts.
pub use rv_data;
pub use settings::CarmaSettings;
pub use spec::ModelSpec;
pub use update::Update;
pub use warning::WarningCode;
