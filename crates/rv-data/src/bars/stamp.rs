//! Inferring the length of a bar, and which end of it a stamp marks.

use timed_table::time::{DAY, MINUTE, SECOND};
use timed_table::zone::WallClock;

use super::StampHint;
use super::survey::Survey;
use crate::options::Stamp;
use crate::trading::Session;

/// The stamps of bars may be off by their length over this, as when a program records them as they arrive.
const JITTER: i64 = 10;

/// The length of a bar in nanoseconds, or `None` for ticks.
pub(super) fn bar_length(survey: &Survey) -> Option<i64> {
    let gap = survey.common_gap()?;
    let on_grid: u64 =
        survey.gaps.iter().filter(|(other, _)| *other % gap == 0).map(|(_, entry)| entry.count).sum();
    let is_regular = 5 * on_grid >= 4 * (survey.bars - 1) && 10 * survey.contradicted <= survey.bars;
    let are_bars = if survey.with_open > 0 {
        keeps_to_a_clock(survey, gap)
    } else {
        gap > SECOND && gap % SECOND == 0 && is_regular
    };
    are_bars.then_some(gap)
}

/// Whether most gaps are about a multiple of the most common one. Bars of so many trades or shares end at any time.
fn keeps_to_a_clock(survey: &Survey, common: i64) -> bool {
    let slack = common / JITTER;
    let count = |is_counted: &dyn Fn(i64) -> bool| -> u64 {
        survey.gaps.iter().filter(|(gap, _)| is_counted(**gap)).map(|(_, entry)| entry.count).sum()
    };
    2 * count(&|gap| gap.saturating_add(slack) % common <= 2 * slack) >= count(&|_| true)
}

/// The stamp that the data show, and the grounds; the strongest evidence is tried first.
///
/// `session` holds the hours and whether the user gave them. Inferred hours are rounded to five minutes, so
/// their edges testify only about bars much shorter than that.
pub(super) fn infer(
    survey: &Survey,
    bar: i64,
    hint: Option<StampHint>,
    session: Option<(&Session, bool)>,
    clock: &mut WallClock,
) -> Option<(Stamp, String)> {
    if let Some(StampHint::Named(stamp)) = hint {
        return Some((stamp, "the file's columns say so".to_owned()));
    }
    let step = i32::try_from(bar / SECOND).ok().filter(|&step| step > 0 && bar < DAY)?;
    let session = session.filter(|(hours, _)| !hours.is_round_the_clock());
    let by_vendor = || match hint {
        Some(StampHint::Vendor(vendor, stamp)) => Some((stamp, format!("{vendor} marks the {stamp}"))),
        _ => None,
    };
    (session.filter(|(_, given)| *given).and_then(|(hours, _)| by_absent_edge(survey, hours, step)))
        .or_else(|| by_round_times(survey, bar, clock))
        .or_else(|| by_absent_edge(survey, session.filter(|_| bar <= 2 * MINUTE)?.0, step))
        .or_else(|| by_activity(survey, session?.0, step))
        .or_else(by_vendor)
}

/// Start stamps leave none at the close, and end stamps none at the open.
fn by_absent_edge(survey: &Survey, session: &Session, step: i32) -> Option<(Stamp, String)> {
    let is_absent = |edge: i32, inside: i32| 5 * survey.at(edge).bars < survey.at(inside).bars;
    let start = session.intervals().iter().any(|&(_, close)| is_absent(close, close - step));
    let end = session.intervals().iter().any(|&(open, _)| is_absent(open, open + step));
    match (start, end) {
        (true, false) => Some((Stamp::Start, "the last bar is stamped one bar before the close".to_owned())),
        (false, true) => Some((Stamp::End, "the first bar is stamped one bar after the open".to_owned())),
        _ => None,
    }
}

/// Trading pauses and resumes at round times.
fn by_round_times(survey: &Survey, bar: i64, clock: &mut WallClock) -> Option<(Stamp, String)> {
    let pauses: Vec<_> = survey.pauses.iter().filter(|(before, after, _)| after - before > 2 * bar).collect();
    let round =
        if bar < 5 * MINUTE || (bar == 5 * MINUTE && pauses.len() > 2) { 15 * MINUTE } else { 30 * MINUTE };
    if bar >= round {
        // Every stamp is round, but a file of whole days still starts at midnight or one bar after it.
        let (first, last) = (clock.show(survey.first), clock.show(survey.last));
        let grounds = "the file covers whole days only if so".to_owned();
        let whole = |shift: i64| (first - shift) % DAY == 0 && (last + bar - shift) % DAY == 0;
        let stamp = if whole(0) { Some(Stamp::Start) } else { whole(bar).then_some(Stamp::End) };
        return stamp.map(|stamp| (stamp, grounds));
    }
    let firsts: Vec<i64> =
        pauses.iter().map(|pause| pause.1).chain([survey.first]).map(|t| clock.show(t)).collect();
    let lasts: Vec<i64> =
        pauses.iter().map(|pause| pause.0).chain([survey.last]).map(|t| clock.show(t)).collect();
    let share = |stamps: &[i64], shift: i64| {
        stamps.iter().filter(|&&stamp| (stamp + shift) % round == 0).count() as f64 / stamps.len() as f64
    };
    let start = [share(&firsts, 0), share(&lasts, bar)];
    let end = [share(&firsts, -bar), share(&lasts, 0)];
    let beats = |ours: [f64; 2], theirs: [f64; 2]| ours[0] + ours[1] > 3.0 * (theirs[0] + theirs[1]);
    // Start stamps are the common kind, so one side of the pauses is enough for them.
    let starts_at_midnight = firsts[firsts.len() - 1] % DAY == 0;
    let enough_for_start =
        start[0].min(start[1]) >= 0.5 || (start[0].max(start[1]) >= 0.5 && !pauses.is_empty());
    let stamp = if beats(start, end) && (enough_for_start || starts_at_midnight) {
        Stamp::Start
    } else if beats(end, start) && end[0].min(end[1]) >= 0.4 {
        Stamp::End
    } else {
        return None;
    };
    Some((stamp, "trading then pauses and resumes at round times".to_owned()))
}

/// With stamps at both edges of the hours, the bar that lies outside them is the quiet one.
fn by_activity(survey: &Survey, session: &Session, step: i32) -> Option<(Stamp, String)> {
    let is_quiet = |edge: i32, inside: i32| {
        let (edge, inside) = (survey.at(edge), survey.at(inside));
        // A mean over few days is noisy, so it must be far lower.
        let factor = if edge.bars < 10 { 0.1 } else { 0.5 };
        edge.bars > 0 && edge.bodies * (inside.bars as f32) < factor * inside.bodies * edge.bars as f32
    };
    let (open, close) = (session.open(), session.close());
    let start = is_quiet(close, close - step) || is_quiet(open - step, open);
    let end = is_quiet(open, open + step);
    match (start, end) {
        (true, false) => {
            Some((Stamp::Start, "the bars that then lie outside the hours barely move".to_owned()))
        }
        (false, true) => Some((Stamp::End, "the bar stamped at the open barely moves".to_owned())),
        _ => None,
    }
}

/// The likelier stamp where the data do not settle it.
pub(super) fn assume(survey: &Survey, bar: i64, session: Option<&Session>) -> Stamp {
    let step = (bar.min(DAY) / SECOND) as i32;
    // Lone prices from the open to the close, both included, are readings of the market and not bars.
    let is_edge = |edge: i32, outside: i32| 5 * survey.at(outside).bars < survey.at(edge).bars;
    let spans = |hours: &Session| {
        is_edge(hours.open(), hours.open() - step) && is_edge(hours.close(), hours.close() + step)
    };
    if survey.with_open == 0 && session.is_some_and(spans) { Stamp::End } else { Stamp::Start }
}
