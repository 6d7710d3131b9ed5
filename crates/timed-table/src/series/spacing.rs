//! The usual spacing of stamps.

use super::clock::{Unit, month_of};
use super::stamps::{DAY, HOUR, MINUTE, SECOND, civil};

/// The share of gaps or stamps that must keep to a grid. The rest are strays.
const KEPT_SHARE: f64 = 0.9;
/// A grid is not sought at less than this fraction of the median gap, where it is only the stamps' resolution.
const FINEST_FRACTION: i64 = 12;
/// How many days the dates of a monthly series may vary by, as the first Fridays of months do.
const MONTHLY_SLACK: i8 = 6;

/// The unit of increasing wall-clock times, and the point of their grid at which they start.
pub(super) fn grid(walls: &[i64]) -> (Unit, i64) {
    let first = walls[0];
    let mut gaps: Vec<i64> = walls.windows(2).map(|pair| pair[1] - pair[0]).collect();
    if gaps.is_empty() {
        return (Unit::Fixed(if first % DAY == 0 { DAY } else { HOUR }), first);
    }
    gaps.sort_unstable();
    if are_monthly(walls) {
        let mut gaps: Vec<i64> = walls.windows(2).map(|pair| month_of(pair[1]) - month_of(pair[0])).collect();
        gaps.sort_unstable();
        return (Unit::Months(step(&gaps).unwrap_or(1)), first);
    }
    let median = gaps[(gaps.len() - 1) / 2];
    if gaps.iter().all(|gap| gap % median == 0) {
        return (Unit::Fixed(median), first);
    }
    // Absent rows lengthen the median, so a short gap is tried too.
    let jittered = [median, gaps[gaps.len() / 10]]
        .map(round_unit)
        .into_iter()
        .find_map(|unit| Some((Unit::Fixed(unit), jittered_start(walls, unit)?)));
    jittered.unwrap_or_else(|| (Unit::Fixed(step(&gaps).unwrap_or_else(|| round_unit(median))), first))
}

/// The step of the grid that sorted gaps keep to, if any.
fn step(gaps: &[i64]) -> Option<i64> {
    let median = gaps[(gaps.len() - 1) / 2];
    if is_kept(gaps.iter().map(|gap| gap % median == 0)) {
        return Some(median);
    }
    let divisor = gaps.iter().fold(0, |divisor, &gap| gcd(divisor, gap));
    (median <= FINEST_FRACTION * divisor).then_some(divisor)
}

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

fn is_kept(keeps: impl ExactSizeIterator<Item = bool>) -> bool {
    let all = keeps.len();
    keeps.filter(|&keeps| keeps).count() as f64 >= KEPT_SHARE * all as f64
}

/// Whether increasing times stand in different months, on about the same day of each.
pub(super) fn are_monthly(walls: &[i64]) -> bool {
    if !walls.windows(2).all(|pair| month_of(pair[0]) < month_of(pair[1])) {
        return false;
    }
    let spread = |day: &dyn Fn(jiff::civil::DateTime) -> i8| {
        let days = || walls.iter().map(|&wall| day(civil(wall)));
        days().max().unwrap_or(0) - days().min().unwrap_or(0)
    };
    let spread = spread(&|date| date.day()).min(spread(&|date| date.days_in_month() - date.day()));
    // A few steps of 28 or 30 days also stay near one day of the month.
    let is_even = walls.len() > 2 && walls.windows(3).all(|three| three[1] - three[0] == three[2] - three[1]);
    spread == 0 || (spread <= MONTHLY_SLACK && !is_even)
}

/// The round length nearest to `gap`, by ratio.
fn round_unit(gap: i64) -> i64 {
    let counts: [(i64, &[i64]); 6] = [
        (1, &[1, 2, 5, 10, 20, 50, 100, 200, 500]),
        (1000, &[1, 2, 5, 10, 20, 25, 40, 50, 100, 200, 250, 500]),
        (SECOND, &[1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30]),
        (MINUTE, &[1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30]),
        (HOUR, &[1, 2, 3, 4, 6, 8, 12]),
        (DAY, &[1, 2, 3, 5, 7, 10, 14, 30, 100, 365]),
    ];
    let units = counts.into_iter().flat_map(|(size, counts)| counts.iter().map(move |count| count * size));
    let distance = |unit: &i64| (*unit as f64 / gap as f64).ln().abs();
    units.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(gap)
}

/// How far a logger may be off its grid. It is small enough that the hour of a nightly observation is kept.
fn jitter(unit: i64) -> i64 {
    (unit / 10).min(MINUTE).max(unit / 100)
}

/// How far `wall` is past the nearest point of a grid.
fn residual(wall: i64, start: i64, unit: i64) -> i64 {
    (wall - start + unit / 2).rem_euclid(unit) - unit / 2
}

fn keeps_to(walls: &[i64], start: i64, unit: i64) -> bool {
    is_kept(walls.iter().map(|&wall| residual(wall, start, unit).abs() <= jitter(unit)))
}

/// The roundest start of a grid about which the times jitter.
fn jittered_start(walls: &[i64], unit: i64) -> Option<i64> {
    let mut residuals: Vec<i64> = walls.iter().map(|&wall| residual(wall, walls[0], unit)).collect();
    let centre = walls[0] + *residuals.select_nth_unstable(walls.len() / 2).1;
    let starts = [unit.min(HOUR), unit.min(MINUTE), unit.min(SECOND), 1]
        .map(|round| centre - residual(centre, 0, round));
    let start = starts.into_iter().find(|&start| keeps_to(walls, start, unit))?;
    Some(if (walls[0] - start).abs() <= jitter(unit) { start } else { walls[0] })
}

/// How far to move each time to put it on a grid, if they jitter about it.
pub(super) fn snaps(walls: &[i64], start: i64, unit: i64) -> Option<Vec<i64>> {
    let snap =
        |&wall: &i64| Some(-residual(wall, start, unit)).filter(|by| by.abs() <= jitter(unit)).unwrap_or(0);
    (keeps_to(walls, start, unit) && walls.iter().any(|wall| snap(wall) != 0))
        .then(|| walls.iter().map(snap).collect())
}
