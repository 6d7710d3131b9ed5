//! Reasons for caution about a forecast or a backtest.

use jiff::civil::Date;
use rv_data::{Events, RealizedSeries, Warning};
pub use sslcarma_advice::WarningCode;

use crate::SlotLabel;

/// With fewer days than this, about a month, a slot's mean rests on too few values to trust.
pub(crate) const FEW_DAYS: usize = 20;
/// A warning names this many days.
const NAMED_DAYS: usize = 10;

/// Some increasing dates in words, unless there are none.
pub(crate) fn dates(dates: &[Date]) -> Option<String> {
    let (first, last) = (dates.first()?, dates.last()?);
    let each = || dates.iter().map(Date::to_string).collect::<Vec<_>>().join(", ");
    Some(if dates.len() > NAMED_DAYS { format!("{} days, {first} to {last}", dates.len()) } else { each() })
}

pub(crate) fn early_origin(series: &RealizedSeries, origin: SlotLabel) -> Option<Warning> {
    let last = series.dates().last().filter(|&&last| last > origin.date)?;
    Some(WarningCode::EarlyOrigin.says(format!(
        "the series runs to {last} but has no value after {origin}, so the forecast starts there and knows nothing of the days since"
    )))
}

/// Events that all lie before a series, or for a backtest after the date `last`.
pub(crate) fn unused_events(events: &Events, series: &RealizedSeries, last: Date) -> Option<Warning> {
    let first = *series.dates().first()?;
    let message = format!("the events have no effect, since none lies within the series from {first} on");
    events.between(first, last).is_empty().then(|| WarningCode::OptionUnused.says(message))
}
