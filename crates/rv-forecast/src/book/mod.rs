//! Many symbols: a forecaster for each, and the risk of positions in them.

mod backtest;
mod correlation;
mod covariance;
mod ledger;
mod options;
mod report;
mod risk;
mod state;

pub use self::backtest::{BookBacktest, Track};
pub use self::covariance::Covariance;
pub use self::options::RiskOptions;
pub use self::report::{BookHorizon, BookRisk, Position, PositionHorizon, SymbolForecasts};
pub use self::state::Book;
