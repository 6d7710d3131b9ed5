//! Axes of dates and of the time of day.

use jiff::civil::Date;
use rv_data::SlotTime;
use sslcarma_figures::chart::Axis;

/// Numbers a stretch of the calendar, and says how to write the date on which one begins.
type Unit = (fn(Date) -> i64, &'static str);

const DAY: &str = "%-d %b %Y";

/// From the finest to the coarsest.
const UNITS: [Unit; 8] = [
    (|date| days(date).div_euclid(7), DAY),
    (months, "%b %Y"),
    (|date| months(date) / 2, "%b %Y"),
    (|date| months(date) / 3, "%b %Y"),
    (|date| months(date) / 6, "%b %Y"),
    (|date| months(date) / 12, "%Y"),
    (|date| months(date) / 24, "%Y"),
    (|date| months(date) / 60, "%Y"),
];

/// Trading days side by side, with day `k` from `k` to `k + 1`, and at most `most` ticks.
pub(super) fn dates(dates: &[Date], times: Option<&[SlotTime]>, most: usize) -> Axis {
    let tick = |day: usize, format: &str| (day as f64, dates[day].strftime(format).to_string());
    let starts = |&(number, format): &Unit| {
        let firsts = (1..dates.len()).filter(|&day| number(dates[day]) != number(dates[day - 1]));
        firsts.map(|day| tick(day, format)).collect::<Vec<_>>()
    };
    let by_calendar =
        UNITS.iter().map(starts).find(|ticks| ticks.len() <= most).filter(|ticks| ticks.len() > 2);
    let evenly = || (0..dates.len()).step_by(dates.len().div_ceil(most).max(1)).map(|day| tick(day, DAY));
    let mut ticks = by_calendar.filter(|_| dates.len() > most).unwrap_or_else(|| evenly().collect());

    // A few days leave room for the time of day.
    let parts = most / dates.len().max(1);
    let times = times.filter(|times| parts > 1 && times.len() > 1).unwrap_or_default();
    for day in 0..dates.len() {
        let slots = (1..parts).map(|part| part * times.len() / parts).filter(|&slot| slot > 0);
        ticks.extend(slots.map(|slot| (day as f64 + slot as f64 / times.len() as f64, times[slot].start())));
    }
    // Months without data would put labels on top of each other, and one at the very end would be cut.
    let (span, room) = (dates.len() as f64, 0.72 * dates.len() as f64 / most as f64);
    ticks.sort_by(|a, b| a.0.total_cmp(&b.0));
    ticks.dedup_by(|later, earlier| later.0.fract() + earlier.0.fract() == 0.0 && later.0 - earlier.0 < room);
    ticks.dedup_by(|later, earlier| later.0 == earlier.0);
    ticks.retain(|(at, label)| label.len() <= 5 || span - at > 0.2 * room);
    let title =
        if times.is_empty() { "Date (trading days only)" } else { "Date and time (trading hours only)" };
    Axis::labelled(title, 0.0, span, ticks)
}

/// [`dates`] with each tick in the middle of its day, for a chart with one value a day.
pub(super) fn whole_days(days: &[Date], most: usize) -> Axis {
    let mut axis = dates(days, None, most);
    axis.ticks.iter_mut().for_each(|(at, _)| *at += 0.5);
    axis
}

/// The slots of a day, with slot `k`, counted from 0, from `k` to `k + 1`.
pub(super) fn time_of_day(slots: usize, times: Option<&[SlotTime]>, most: usize) -> Axis {
    let marked = (0..slots).step_by(slots.div_ceil(most).max(1));
    let (title, ticks) = match times {
        Some(times) => ("Time on the market's clock", marked.map(|k| (k as f64, times[k].start())).collect()),
        None => ("Slot of the day", marked.map(|k| (k as f64 + 0.5, (k + 1).to_string())).collect()),
    };
    Axis::labelled(title, 0.0, slots as f64, ticks)
}

/// Days since a Monday.
fn days(date: Date) -> i64 {
    date.duration_since(jiff::civil::date(2001, 1, 1)).as_hours() / 24
}

fn months(date: Date) -> i64 {
    12 * i64::from(date.year()) + i64::from(date.month()) - 1
}

#[cfg(test)]
mod tests {
    use jiff::{ToSpan, civil::date};

    use super::*;

    fn labels(days: usize, most: usize) -> Vec<String> {
        let dates: Vec<Date> = date(2020, 1, 1).series(1.day()).take(days).collect();
        super::dates(&dates, None, most).ticks.into_iter().map(|(_, label)| label).collect()
    }

    #[test]
    fn the_unit_follows_the_span() {
        assert_eq!(labels(2, 5), ["1 Jan 2020", "2 Jan 2020"]);
        assert_eq!(labels(25, 5), ["6 Jan 2020", "13 Jan 2020", "20 Jan 2020"]);
        assert_eq!(labels(360, 4), ["Apr 2020", "Jul 2020", "Oct 2020"]);
        assert_eq!(labels(4380, 5), ["2022", "2024", "2026", "2028", "2030"]);
    }

    #[test]
    fn every_span_has_a_readable_number_of_ticks() {
        for days in (2..400).chain([1000, 5000, 40_000]) {
            assert!((2..=9).contains(&labels(days, 9).len()), "{days} days: {:?}", labels(days, 9));
        }
    }
}
