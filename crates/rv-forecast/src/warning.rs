//! Reasons for caution about a forecast or a backtest.

pub use sslcarma_advice::WarningCode;

/// With fewer days than this, about a month, a slot's mean rests on too few values to trust.
pub(crate) const FEW_DAYS: usize = 20;
