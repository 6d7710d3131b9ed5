//! Signs that the data are not what they are taken for.

use sslcarma_advice::words::count;
use sslcarma_advice::{WarningCode as Code, message};
use timed_table::time::{DAY, HOUR, MINUTE, SECOND, date_of};
use timed_table::zone::WallClock;

use super::screen::Seen;
use super::survey::Survey;
use super::{LEAP, distance};
use crate::options::RvOptions;
use crate::span::{Span, length_text};
use crate::summary::{Flaw, Summary, Tally};
use crate::trading::Session;

/// This many equal gaps in succession are bars of that length, and not the chance gaps of thin trading.
const STREAK_OF_BARS: u64 = 24;
/// Bars of this length or more move a good part of a slot if they straddle its edge.
const LONG_BAR: i64 = 15 * MINUTE;
/// Fewer negative prices than this are bad prints, and are only counted.
const NEGATIVE_RUN: u64 = 3;
/// Closes outside their bars' ranges are only counted while they are at most this share of all, and near.
const OUTSIDE_SHARE: f64 = 0.01;
/// A longer gap is a night. Lunch breaks are shorter.
const NIGHT: i64 = 4 * HOUR;

/// What the spacing and the sizes of the bars give away. `bar` is `None` for ticks.
pub(super) fn about_bars(
    survey: &Survey,
    bar: Option<i64>,
    options: &RvOptions,
    clock: &mut WallClock,
    summary: &mut Summary,
) {
    if let Some(bar) = bar.filter(|&bar| bar < DAY) {
        let (every, length) = (options.every, length_text(bar));
        if every.nanos() > bar && every.nanos() % bar != 0 {
            let message = message!("" {every = every} " is not a multiple of the {length} bars, so returns span \
                unequal times");
            summary.warn(Code::UnequalReturns, message);
        }
        let others = survey.gaps.iter().filter(|(gap, _)| **gap != bar && **gap <= NIGHT);
        if let Some((gap, entry)) = others.max_by_key(|(_, entry)| entry.streak)
            && entry.streak.0 >= STREAK_OF_BARS
            && options.bar.is_none()
        {
            let (end, gap) = (clock.text(entry.streak.1), length_text(*gap));
            let message = format!(
                "the bars are taken to be {length} long, but those up to {end} are {gap} apart; measure such parts apart"
            );
            summary.warn(Code::MixedBars, message);
        }
    }
    if 10 * survey.contradicted > survey.bars && survey.with_open > 0 {
        let rows = count(survey.contradicted, "row");
        let message = message!("{rows} share a stamp with a later row but not its price; if the file mixes \
            instruments, pass " {columns = "symbol=N"} " and " {symbol});
        summary.warn(Code::ConflictingRows, message);
    }
    let night = NIGHT.max(4 * bar.unwrap_or(0));
    let nights: Vec<bool> = survey.pauses.iter().filter(|p| p.1 - p.0 > night).map(|p| p.2).collect();
    if nights.len() >= 3 && 10 * nights.iter().filter(|&&same| same).count() >= 9 * nights.len() {
        let message = message!("each open only repeats the previous close, even after a night, so a slot that \
            follows a gap in the data holds the return across it; pass " {columns = "open=none"} " to leave that out");
        summary.warn(Code::OpensRepeatClose, message);
    }
}

/// Warns of the leaps that are left after screening, and that no split explains.
pub(super) fn about_leaps(seen: &Seen, options: &RvOptions, clock: &mut WallClock, summary: &mut Summary) {
    let mut is_left = |&&[(from, before), (to, after)]: &&[(i64, f64); 2]| {
        let [from, to] = [from, to].map(|time| date_of(clock.show(time).div_euclid(DAY)));
        options
            .actions
            .as_ref()
            .is_none_or(|actions| distance(actions.adjusted(before, from, to), after) >= LEAP)
    };
    let left: Vec<_> = seen.leaps.iter().filter(|leap| is_left(leap)).collect();
    let Some([_, (first, _)]) = left.first() else { return };
    let rows =
        if left.len() == 1 { "1 row changes".to_owned() } else { format!("{} rows change", left.len()) };
    let first = clock.text(*first);
    let cause = if options.drop_suspect {
        message!("a change of unit")
    } else {
        message!("a bad print (" {drop_suspect} ")")
    };
    let message = message!("{rows} the price by a factor of 1.5 or more, first at {first}; look for a split (" {actions} "), ");
    summary.warn(Code::PriceLeap, message.then(cause).then(message!(" or a wrong " {decimal})));
}

/// Warns if the prices of a bar do not belong together.
pub(super) fn about_ranges(
    survey: &Survey,
    seen: &Seen,
    tally: &Tally,
    clock: &mut WallClock,
    summary: &mut Summary,
) {
    let outside = tally.get(Flaw::OutsideRange);
    let outside =
        outside.filter(|found| seen.has_far_close || found.count as f64 > OUTSIDE_SHARE * survey.bars as f64);
    let what = match (outside, survey.lopsided) {
        (Some(found), _) => {
            let (closes, first) = (count(found.count, "bar"), &found.examples[0]);
            format!("the close lies outside the range from low to high in {closes} (first: {first})")
        }
        (None, Some(time)) => {
            format!("the opens keep to one side of the closes, first before {}", clock.text(time))
        }
        _ => return,
    };
    let message = message!("{what}, as if some columns were adjusted and others not; if the closes are right, pass "
        {columns = "open=none,high=none,low=none"});
    summary.warn(Code::InconsistentBars, message);
}

/// Warns if long bars straddle the edges of the slots. A stamp lies `shift` before the end of its bar.
pub(super) fn about_alignment(
    survey: &Survey,
    bar: i64,
    shift: i64,
    session: &Session,
    summary: &mut Summary,
) {
    let (length, shift) = ((bar / SECOND) as i32, (shift / SECOND) as i32);
    if !(LONG_BAR..DAY).contains(&bar) || DAY % bar != 0 || bar % SECOND != 0 {
        return;
    }
    let ending = |past: i32| -> u64 {
        let ends = session
            .intervals()
            .iter()
            .flat_map(|&(open, close)| (open + length + past..=close).step_by(length as usize));
        ends.map(|end| u64::from(survey.at(end - shift).bars)).sum()
    };
    let past = (0..length).step_by(60).rev().max_by_key(|&past| ending(past)).unwrap_or(0);
    if let Some(hours) =
        session.between(session.open() + past, session.close() + past - length).filter(|_| past > 0)
    {
        let off = Span(past);
        let message = message!("the bars end {off} after the edges of the slots, so each slot's returns are that much earlier \
            than its times; for whole bars alone, pass " {session = hours});
        summary.warn(Code::MisalignedBars, message);
    }
}

/// Warns of negative prices, of which the first comes at this instant.
pub(super) fn about_negatives((rows, first): (u64, i64), clock: &mut WallClock, summary: &mut Summary) {
    if rows < NEGATIVE_RUN {
        return;
    }
    let (rows, eve) = (count(rows, "negative price"), date_of(clock.show(first).div_euclid(DAY) - 1));
    let message =
        message!("{rows} cannot give log returns and were dropped, the first at ").then(clock.text(first));
    let remedy = message!("; returns near zero are huge too, so end the series before them with " {to = eve});
    summary.warn(Code::NegativePrices, message.then(remedy));
}

/// What the counts of rows and slots give away.
pub(super) fn about_counts(summary: &mut Summary) {
    let has = |code: Code| summary.typed_warnings.iter().any(|warning| warning.code == code);
    // To drop the prices of locked days would hide their moves.
    let (has_negatives, has_locks) = (has(Code::NegativePrices), has(Code::LockedDays));
    for finding in &summary.findings {
        let code = match finding.flaw {
            Flaw::Suspect => Code::SuspectPrints,
            Flaw::Stale => Code::StalePrices,
            _ => Code::UnusableRows,
        };
        let remedy = match finding.flaw {
            Flaw::Unreadable => {
                message!("check them, or pass " {decimal} ", " {time_format} " or " {columns})
            }
            Flaw::NoSuchTime => message!("the stamps are probably in another zone, so check " {input_tz}),
            Flaw::Suspect if !finding.dropped => message!("" {drop_suspect} " removes them"),
            Flaw::Stale if !finding.dropped && summary.zero_slots > 0 && !has_locks => {
                message!("" {drop_stale} " makes their slots missing, not zero")
            }
            Flaw::NoPrice | Flaw::NotPositive if 10 * finding.count > summary.rows && !has_negatives => {
                message!("check " {columns})
            }
            _ => continue,
        };
        let first =
            finding.examples.first().map(|example| format!(" (first: {example})")).unwrap_or_default();
        summary.typed_warnings.push(code.says(message!("{finding}{first}; ").then(remedy)));
    }
}
