//! Reasons for caution about a forecast or a backtest.

use serde::{Deserialize, Serialize};

/// With fewer days than this, about a month, a slot's mean rests on too few values to trust.
pub(crate) const FEW_DAYS: usize = 20;

/// The kind of a warning. In JSON a code is written as `few-days`, and it never changes, though the wording may.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum WarningCode {
    /// A fit or a test has fewer than 20 days.
    FewDays,
    /// The horizon lies beyond the last at which intervals were measured.
    BeyondCalibration,
    /// Forecasts were raised to the floor of [`Form::Linear`](crate::Form::Linear).
    RaisedToFloor,
    /// The calendar does not know a coming date, or which slots its early close shuts.
    CalendarUnknown,
    /// The last update passed over trading days.
    DaysSkipped,
    /// A coming event is of a kind that has not occurred before, so its effect is not known.
    NewEvent,
    /// The volatility is so high that the values may not be variances of log returns.
    ImplausibleScale,
}
