// The first definition of a link wins, so these replace the README's links to docs.rs.
//! [`Forecaster`]: Forecaster
//! [`ForecastOptions`]: ForecastOptions
//! [`ModelSpec`]: ModelSpec
//! [`Book`]: Book
//! [`RiskOptions`]: RiskOptions
//! [`BookBacktest`]: BookBacktest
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
mod book;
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
mod past;
mod saved;
mod search;
mod settings;
mod span_forecast;
mod spans;
mod spec;
mod stats;
mod table;
mod tails;
#[cfg(test)]
#[path = "../tests/common/mod.rs"]
mod testing;
mod update;
mod warning;
mod zeros;

pub use backtest::{
    Backtest, BacktestResult, Failure, Horizon, LossPath, Panel, PanelEntry, PanelMean, Path, Paths, Refit,
    RiskScore, Score, Scoreboard, Target, TrafficLight, Train, Verdict, Window,
};
pub use book::{
    Book, BookBacktest, BookHorizon, BookRisk, Covariance, Position, PositionHorizon, RiskOptions,
    SymbolForecasts, Track,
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
pub use span_forecast::{LevelLosses, SpanForecast, share_lost};
pub use spans::MAX_DAYS;
pub use spec::ModelSpec;
pub use update::Update;
pub use warning::WarningCode;
