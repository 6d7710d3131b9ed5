//! Stamps that a row alone cannot settle, and that the order of the rows does.

use std::collections::BTreeMap;

use jiff::ToSpan;
use sslcarma_advice::{Warning, WarningCode};

use super::rows::Rows;
use super::stamps::{DAY, HOUR, civil};
use super::zones::{Keeping, micros, show, usual_zones};
use crate::cell;
use crate::stamp::{DatePart, StampPlan, Style, TimePart, Written};
use crate::table::{Head, OwnedRow};
use crate::time;
use crate::zone::Zone;

/// A two-digit year after this one is more likely of the century before.
const LAST_LIKELY_YEAR: i16 = 2039;

pub(super) fn apply(head: &Head, plan: &StampPlan, rows: &mut Rows, tz: Option<&Zone>) -> Vec<Warning> {
    if let TimePart::Period { nanos, base, last, .. } = plan.time {
        count_elapsed(rows, nanos / 1000, (last - base) * nanos / 1000, tz);
    }
    let is_written =
        matches!(plan.date, DatePart::Fields { .. } | DatePart::Cells(_, Style::Text | Style::Coarse));
    let has_century = |row: &OwnedRow| {
        let text = StampPlan::from(plan.date.clone()).text(row.view());
        // A time or an offset may follow the date.
        let date = &text[..cell::date_fields(&text).map_or(text.len(), |(_, used)| used)];
        date.windows(4).any(|four| four.iter().all(u8::is_ascii_digit))
    };
    let lacks_century = is_written && !head.sample.iter().any(has_century);
    lacks_century
        .then(|| choose_centuries(&mut rows.stamps))
        .flatten()
        .into_iter()
        .chain(end_days(rows))
        .collect()
}

/// Gives two-digit years the centuries that keep the rows in order.
fn choose_centuries(stamps: &mut [Written]) -> Option<Warning> {
    let is_ordered = |years: &[i32]| years.is_sorted() || years.iter().rev().is_sorted();
    let written: Vec<i32> = stamps.iter().map(|stamp| civil(stamp.wall).year().into()).collect();
    let nearest = |before: &mut i32, &year: &i32| {
        *before += (year - *before + 50).rem_euclid(100) - 50;
        Some(*before)
    };
    let mut years: Vec<i32> = written.iter().scan(*written.first()?, nearest).collect();
    let (first, last) = (*years.iter().min()?, *years.iter().max()?);
    if is_ordered(&written) || !is_ordered(&years) || last - first > 1000 {
        let last = written.into_iter().max().filter(|&last| last > LAST_LIKELY_YEAR.into())?;
        let message = format!(
            "two-digit years are taken to reach {last}; if they are a century earlier, write four digits"
        );
        return Some(WarningCode::StampAstray.says(message));
    }
    let shift = (i32::from(LAST_LIKELY_YEAR) - last).div_euclid(100) * 100;
    years.iter_mut().for_each(|year| *year += shift);
    for ((stamp, written), year) in stamps.iter_mut().zip(written).zip(years) {
        let date = civil(stamp.wall).date();
        stamp.wall +=
            (time::number_of(date.saturating_add((year - written).years())) - time::number_of(date)) * DAY;
    }
    let (first, last) = (first + shift, last + shift);
    Some(
        WarningCode::TimesInferred
            .says(format!("the order of the rows makes the two-digit years {first} to {last}")),
    )
}

/// Moves a midnight to the end of its date, where it stands between that date's evening and the next morning.
fn end_days(rows: &mut Rows) -> Option<Warning> {
    let stamps = &mut rows.stamps;
    let ends_its_day = |&row: &usize| {
        let (before, wall) = (stamps[row - 1].wall, stamps[row].wall);
        let goes_on = stamps.get(row + 1).map_or(row > 1 && stamps[row - 2].wall < before, |next| {
            (1..DAY).contains(&(next.wall - wall - DAY))
        });
        wall % DAY == 0 && (DAY / 2..DAY).contains(&(before - wall)) && goes_on
    };
    let moved: Vec<usize> = (1..stamps.len()).filter(ends_its_day).collect();
    moved.iter().for_each(|&row| stamps[row].wall += DAY);
    let line = rows.lines[*moved.first()?];
    Some(WarningCode::StampsSnapped.says(format!(
        "a time of 0:00 after the evening of its date is taken as 24:00, first on line {line}"
    )))
}

/// On a day when the clock changes, periods that are numbered straight through count elapsed time. They show that by ending
/// an hour early or late. `length` is that of a period, and `last` is the time of the last one on a usual day.
fn count_elapsed(rows: &mut Rows, length: i64, last: i64, tz: Option<&Zone>) {
    let mut days: BTreeMap<i64, Vec<usize>> = BTreeMap::new();
    rows.days.iter().enumerate().for_each(|(row, day)| days.entry(day * DAY).or_default().push(row));
    let stamps = &mut rows.stamps;
    let excess = |(&midnight, rows): (&i64, &Vec<usize>)| {
        let excess = rows.iter().map(|&row| stamps[row].wall).max()? - midnight - last;
        (excess.abs() == HOUR).then_some((midnight, excess))
    };
    let odd: Vec<(i64, i64)> = days.iter().filter_map(excess).collect();
    let offset = |zone: &Zone, wall: i64| micros(Keeping::Zone(zone.clone()).offset(wall).unwrap_or(0));
    let explains = |zone: &Zone, &(midnight, excess): &(i64, i64)| {
        offset(zone, midnight) - offset(zone, midnight + DAY) == excess
    };
    let explained = |zone: &Zone| odd.iter().filter(|day| explains(zone, day)).count();
    let guess =
        || usual_zones().filter(|zone| explained(zone) > 0).min_by_key(|zone| odd.len() - explained(zone));
    let Some(zone) = tz.cloned().or_else(guess) else { return };
    let is_newest_first = rows.days.first() > rows.days.last();
    // A period that is stamped at its end is on the clock of its last microsecond.
    let lead = i64::from(last == DAY);
    for &(midnight, excess) in odd.iter().filter(|day| explains(&zone, day)) {
        let rows = &days[&midnight];
        let mut walls: Vec<i64> = rows.iter().map(|&row| stamps[row].wall).collect();
        // Some number the repeated hour 25, but list it in its place.
        if walls.len() as i64 * length == DAY + excess {
            walls.sort_by_key(|&wall| if is_newest_first { -wall } else { wall });
        }
        for (&row, wall) in rows.iter().zip(walls) {
            stamps[row].wall = show(&zone, wall - offset(&zone, midnight) - lead) + lead;
        }
    }
}
