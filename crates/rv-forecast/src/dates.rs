//! What the dates of a series say about those to come.

use jiff::ToSpan;
use jiff::civil::Date;
use rv_data::{Market, RealizedSeries, TradingDay};

use crate::stats::typical;

/// The latest dates that are judged: about two years of trading days.
const JUDGED: usize = 500;
/// A series keeps a market's calendar only if it lacks at least this many of its holidays, and trades on none.
const LEAST_HOLIDAYS: usize = 3;
/// Dates are sparse if their median gap is at least this many days, and this many times what their weekdays suggest.
const SPARSE_DAYS: f64 = 5.0;
const SPARSE_RATIO: f64 = 1.5;
/// Fewer dates than this show no spacing.
const LEAST_DATES: usize = 5;

/// The one built-in market whose hours the series has, and whose holidays best explain the weekdays that it lacks.
pub(crate) fn evident_market(series: &RealizedSeries) -> Option<Market> {
    let dates = &series.dates()[series.days().saturating_sub(JUDGED)..];
    let span = dates.first()?.series(1.day()).take_while(|date| Some(date) <= dates.last());
    let weekdays: Vec<Date> = span.filter(|date| date.weekday().to_monday_one_offset() <= 5).collect();
    let is_absent = |date: &&Date| dates.binary_search(date).is_err();
    let absent = weekdays.iter().filter(is_absent).count();
    let hours =
        series.slot_times().map(|times| format!("{}-{}", times[0].start(), times[times.len() - 1].end()));
    let explained = |&market: &Market| {
        let calendar = Some(market.calendar()).filter(|calendar| calendar.knows(dates[0]))?;
        hours.as_ref().is_none_or(|hours| *hours == market.session().to_string()).then_some(())?;
        let holidays: Vec<&Date> =
            weekdays.iter().filter(|&&date| calendar.day(date) == TradingDay::Holiday).collect();
        let is_kept =
            holidays.iter().all(is_absent) && holidays.len() >= LEAST_HOLIDAYS.max(absent.div_ceil(2));
        is_kept.then_some((holidays.len(), market))
    };
    let mut kept: Vec<(usize, Market)> = Market::ALL.iter().filter_map(explained).collect();
    kept.sort_by_key(|&(holidays, _)| holidays);
    let (holidays, market) = kept.pop()?;
    kept.last().is_none_or(|runner_up| runner_up.0 < holidays).then_some(market)
}

/// The usual gap in days, if the dates lie much further apart than a year of so many trading days has them.
pub(crate) fn sparse_gap(dates: impl DoubleEndedIterator<Item = Date>, days_per_year: f64) -> Option<f64> {
    let latest: Vec<Date> = dates.rev().take(JUDGED).collect();
    let gaps: Vec<f64> = latest.windows(2).map(|pair| f64::from((pair[0] - pair[1]).get_days())).collect();
    let least = SPARSE_DAYS.max(SPARSE_RATIO * 365.0 / days_per_year);
    Some(typical(&gaps)).filter(|&gap| latest.len() >= LEAST_DATES && gap >= least)
}
