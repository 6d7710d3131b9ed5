//! Checking that bars, return intervals, slots and hours fit into one another.

use crate::time::{DAY, DAY_SECONDS, SECOND, length_text};
use crate::words::list;
use crate::{Error, Result, RvOptions, Session, Span};

/// Checks what can be checked before any data are read.
pub(crate) fn check_options(options: &RvOptions) -> Result<()> {
    if let (Some(from), Some(to)) = (options.from, options.to)
        && from > to
    {
        return Err(Error::options(format!("--from {from} is after --to {to}")));
    }
    check(options, options.given_session().as_ref(), None)
}

/// Checks the return interval and the slot length. `bar` is `None` for ticks.
pub(super) fn check(options: &RvOptions, session: Option<&Session>, bar: Option<i64>) -> Result<()> {
    let RvOptions { every, window, measure, .. } = *options;
    let windows = |every: Span| {
        let least = every.0 * measure.fewest_returns() as i32;
        let multiples = (least..=DAY_SECONDS).step_by(every.0 as usize).map(Span);
        let mut fitting: Vec<Span> =
            multiples.filter(|&w| session.is_none_or(|s| s.is_divided_by(w))).collect();
        fitting.sort_by_key(|other| other.0.abs_diff(window.0));
        fitting.truncate(if session.is_some() { 8 } else { 3 });
        fitting.sort();
        fitting
    };
    let remedy = |every: Span| match &windows(every)[..] {
        [] => format!("a --session whose intervals are multiples of {every}"),
        fitting => format!("--window {}", list(fitting, "or")),
    };
    let message = if let Some(bar) = bar.filter(|&bar| bar > every.nanos()) {
        let length = length_text(bar);
        if bar >= DAY {
            return Err(Error::data(format!(
                "the prices are {length} apart, and realized variance needs intraday prices; if the file has a \
                 column of times, name it with --columns time=N"
            )));
        }
        let least = Span(((bar + SECOND - 1) / SECOND) as i32);
        let fitting: Vec<Span> =
            (least.0..=window.0).step_by(least.0 as usize).filter(|e| window.0 % e == 0).map(Span).collect();
        let remedy = match &fitting[..] {
            [] => format!("--every {least} with {}", remedy(least)),
            fitting => format!("--every {}", list(fitting, "or")),
        };
        format!("--every {every} is finer than the bars, which are {length} long; use {remedy}")
    } else if window.0 % every.0 != 0 {
        format!("--window {window} is not a multiple of --every {every}; use {}", remedy(every))
    } else if let Some(session) = session.filter(|session| !session.is_divided_by(window)) {
        format!("--window {window} does not divide the hours {session}; use {}", remedy(every))
    } else if ((window.0 / every.0) as usize) < measure.fewest_returns() {
        let needed = measure.fewest_returns();
        format!(
            "--measure {measure} needs {needed} returns in a slot; use a shorter --every, or {}",
            remedy(every)
        )
    } else {
        return Ok(());
    };
    Err(Error::options(message))
}
