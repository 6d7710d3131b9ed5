//! Choosing and checking that bars, return intervals, slots and hours fit into one another.

use sslcarma_advice::message;
use sslcarma_advice::words::list;
use timed_table::time::{DAY, DAY_SECONDS, SECOND};
use timed_table::{Error, Result};

use crate::measure::Measure;
use crate::noise::MAX_LAG;
use crate::options::{Grid, RvOptions};
use crate::span::{Span, length_text};
use crate::summary::{Choice, Summary};
use crate::trading::Session;

/// For a measure of ticks a slot has this many intervals, as it has by default for the others, or fewer if its bars are long.
const PARTS: i32 = 6;

/// Checks what can be checked before any data are read.
pub(crate) fn check_options(options: &RvOptions) -> Result<()> {
    if let (Some(from), Some(to)) = (options.from, options.to)
        && from > to
    {
        return Err(Error::options(message!("" {from = from} " is after " {to = to})));
    }
    check_measure(options)?;
    let is_settled = options.has_every && options.has_window && options.tick_measure().is_none();
    if is_settled { check(options, options.given_session().as_ref(), None) } else { Ok(()) }
}

/// Refuses settings that are out of range, or that the measure would ignore.
pub(super) fn check_measure(options: &RvOptions) -> Result<()> {
    let RvOptions { measure, bandwidth, scales, jumps, grid, .. } = *options;
    let message = if bandwidth.is_some() && measure != Measure::Kernel {
        message!("" {bandwidth} " needs " {measure = Measure::Kernel})
    } else if scales.is_some() && measure != Measure::TwoScale {
        message!("" {scales} " needs " {measure = Measure::TwoScale})
    } else if bandwidth.is_some_and(|ticks| !(1..=MAX_LAG).contains(&ticks)) {
        message!("" {bandwidth} " must be from 1 to {MAX_LAG} ticks")
    } else if jumps.is_some_and(|level| !(level > 0.0 && level < 1.0)) {
        message!("" {level} " is the chance of a false alarm in a day, so it must lie between 0 and 1, such as 0.01")
    } else if grid == Grid::Sequence && options.tick_measure().is_some() {
        message!("" {measure = measure} " uses the ticks within a slot, so it cannot go with " {grid = grid})
    } else {
        return Ok(());
    };
    Err(Error::options(message))
}

/// Gives the options a return interval and a slot length that suit the bars and the hours, where they have none.
///
/// The hours are widened if they end within a bar, as 09:30-16:00 does for hourly ones.
pub(super) fn settle(options: &mut RvOptions, bar: Option<i64>, summary: &mut Summary) {
    // For a measure of ticks, the intervals only decide which slots are missing, unless jumps are sought in them.
    let follows_the_slot =
        options.tick_measure().is_some() && !(options.has_every && options.jumps.is_some());
    let overruled = follows_the_slot && std::mem::take(&mut options.has_every);
    if follows_the_slot {
        options.every = RvOptions::new().every;
    }
    let long_bar = bar
        .filter(|&bar| !options.has_every && bar > options.every.nanos() && bar < DAY && bar % SECOND == 0);
    let mut grounds = [Choice::DEFAULT; 2];
    if let Some(bar) = long_bar {
        (options.every, grounds[0]) = (Span((bar / SECOND) as i32), "the length of a bar");
        let hours = options.given_session().filter(|hours| !hours.is_divided_by(options.every));
        options.session = hours.and_then(|hours| hours.widened_to(options.every)).or(options.session.take());
    }
    let fitting = fitting_windows(options, options.every, options.given_session().as_ref());
    if let Some(&nearest) =
        fitting.first().filter(|&&nearest| !options.has_window && nearest != options.window)
    {
        (options.window, grounds[1]) = (nearest, "the nearest to 30m that fits the returns and the hours");
    }
    if follows_the_slot {
        let (window, bar) = (options.window.0, bar.filter(|bar| bar % SECOND == 0).unwrap_or(SECOND));
        let parts =
            (1..=PARTS).rev().find(|parts| window % parts == 0 && Span(window / parts).nanos() % bar == 0);
        options.every = Span(window / parts.unwrap_or(1));
        if overruled || options.every != RvOptions::new().every {
            grounds[0] = "the measure uses every tick, so this only decides which slots are missing";
        }
    }
    summary.every = Choice::new(options.every, (!options.has_every).then_some(grounds[0]));
    summary.window = Choice::new(options.window, (!options.has_window).then_some(grounds[1]));
}

/// The slot lengths that suit a return interval and the hours, the nearest to the options' own first.
fn fitting_windows(options: &RvOptions, every: Span, session: Option<&Session>) -> Vec<Span> {
    let least = every.0 * options.measure.fewest_returns() as i32;
    let multiples = (least..=DAY_SECONDS).step_by(every.0 as usize).map(Span);
    let mut fitting: Vec<Span> = multiples.filter(|&w| session.is_none_or(|s| s.is_divided_by(w))).collect();
    fitting.sort_by_key(|other| other.0.abs_diff(options.window.0));
    fitting
}

/// Checks the return interval and the slot length. `bar` is `None` for ticks.
pub(super) fn check(options: &RvOptions, session: Option<&Session>, bar: Option<i64>) -> Result<()> {
    let RvOptions { every, window, measure, .. } = *options;
    let windows = |every: Span| {
        let mut fitting = fitting_windows(options, every, session);
        fitting.truncate(if session.is_some() { 8 } else { 3 });
        fitting.sort();
        fitting
    };
    let remedy = |every: Span| match &windows(every)[..] {
        [] => message!("a " {session} " whose intervals are multiples of {every}"),
        [first, others @ ..] => message!("" {window = first}).then(or_else(others)),
    };
    let message = if let Some(bar) = bar.filter(|&bar| bar > every.nanos()) {
        let length = length_text(bar);
        if bar >= DAY {
            return Err(Error::data(
                message!("the prices are {length} apart, and realized variance needs intraday \
                prices; if the file has a column of times, name it with " {columns = "time=N"}),
            ));
        }
        let least = Span(((bar + SECOND - 1) / SECOND) as i32);
        let fitting: Vec<Span> =
            (least.0..=window.0).step_by(least.0 as usize).filter(|e| window.0 % e == 0).map(Span).collect();
        let remedy = match &fitting[..] {
            [] => message!("" {every = least} " with ").then(remedy(least)),
            [first, others @ ..] => message!("" {every = first}).then(or_else(others)),
        };
        message!("" {every = every} " is finer than the bars, which are {length} long; use ").then(remedy)
    } else if window.0 % every.0 != 0 {
        message!("" {window = window} " is not a multiple of " {every = every} "; use ").then(remedy(every))
    } else if let Some(session) = session.filter(|session| !session.is_divided_by(window)) {
        message!("" {window = window} " does not divide the hours {session}; use ").then(remedy(every))
    } else if ((window.0 / every.0) as usize) < measure.fewest_returns() {
        let needed = measure.fewest_returns();
        message!("" {measure = measure} " needs {needed} returns in a slot; use a shorter " {every} ", or ")
            .then(remedy(every))
    } else {
        return Ok(());
    };
    Err(Error::options(message))
}

/// The rest of a list of choices whose first has been named: ", b or c".
fn or_else(others: &[Span]) -> String {
    match others {
        [] => String::new(),
        [last] => format!(" or {last}"),
        _ => format!(", {}", list(others, "or")),
    }
}
