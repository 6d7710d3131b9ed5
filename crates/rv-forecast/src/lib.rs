//! Intraday volatility forecasters, backtests and forecast comparison.
