//! Ticks on round dates, for an axis on which time runs evenly.

use jiff::SignedDuration;
use jiff::civil::{DateTime, date};
use sslcarma_figures::chart::Axis;

const SECOND: i64 = 1000;
const MINUTE: i64 = 60 * SECOND;
const HOUR: i64 = 60 * MINUTE;
const DAY: i64 = 24 * HOUR;

/// A Monday's midnight, from which the fixed lengths count.
const EPOCH: DateTime = date(2001, 1, 1).at(0, 0, 0, 0);

/// Lengths in milliseconds, their round multiples and their labels, from the finest.
const FIXED: [(i64, &[i64], &str); 5] = [
    (1, &[1, 2, 5, 10, 20, 50, 100, 200, 500], "%M:%S%.3f"),
    (SECOND, &[1, 2, 5, 10, 15, 30], "%H:%M:%S"),
    (MINUTE, &[1, 2, 5, 10, 15, 30], "%H:%M"),
    (HOUR, &[1, 2, 3, 6, 12], "%-d %b %H:%M"),
    (DAY, &[1, 2, 3, 7, 14], "%-d %b %Y"),
];

/// Round numbers of months, and of years.
const MONTHS: [i64; 5] = [1, 2, 3, 4, 6];
const YEARS: [i64; 12] = [1, 2, 5, 10, 20, 25, 50, 100, 200, 500, 1000, 5000];

/// A label this close to the right end, as a share of the room between ticks, would be cut.
const MARGIN: f64 = 0.3;

/// An axis from the time `from` to the time `to`, which stand for the dates `first` and `last`. It has at `most` so many ticks.
pub(super) fn axis([from, to]: [f64; 2], [first, last]: [DateTime; 2], most: usize) -> Axis {
    let [start, end] = [first, last].map(|at| at.duration_since(EPOCH).as_millis() as i64);
    let month_of = |at: DateTime| 12 * i64::from(at.year()) + i64::from(at.month()) - 1;
    let every = |length: i64| {
        let at = move |k: i64| EPOCH.checked_add(SignedDuration::from_millis(k * length)).ok();
        (start.div_euclid(length)..).map_while(at)
    };
    let every_month = |months: i64| {
        let at = move |k: i64| {
            DateTime::new((k * months / 12) as i16, (k * months % 12) as i8 + 1, 1, 0, 0, 0, 0).ok()
        };
        (month_of(first) / months..).map_while(at)
    };
    let within = |dates: &mut dyn Iterator<Item = DateTime>| {
        dates.skip_while(|&at| at < first).take_while(|&at| at <= last).take(most + 1).collect::<Vec<_>>()
    };
    let fixed = FIXED
        .iter()
        .flat_map(|&(unit, counts, format)| counts.iter().map(move |count| (unit * count, format)));
    let months =
        MONTHS.map(|count| (count, "%b %Y")).into_iter().chain(YEARS.map(|count| (12 * count, "%Y")));
    let (dates, format) = fixed
        .map(|(length, format)| (within(&mut every(length)), format))
        .chain(months.map(|(count, format)| (within(&mut every_month(count)), format)))
        .find(|(dates, _)| dates.len() <= most)
        .unwrap_or_default();

    let share = |at: DateTime| (at.duration_since(first).as_millis() as f64) / (end - start).max(1) as f64;
    let ticks = dates.into_iter().filter(|&at| format == "%Y" || share(at) < 1.0 - MARGIN / most as f64);
    let ticks = ticks.map(|at| (from + (to - from) * share(at), at.strftime(format).to_string())).collect();
    let title = match format {
        _ if format.contains("%Y") => String::new(),
        _ if format.contains("%H") => first.strftime("From %-d %B %Y").to_string(),
        _ => first.strftime("From %-d %B %Y, %H:%M").to_string(),
    };
    Axis::labelled(&title, from, to, ticks)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ticks(first: &str, last: &str) -> Vec<(f64, String)> {
        axis([0.0, 100.0], [first, last].map(|text| text.parse().unwrap()), 5).ticks
    }

    #[test]
    fn ticks_fall_on_round_dates() {
        let labels =
            |first, last| ticks(first, last).into_iter().map(|tick| tick.1).collect::<Vec<_>>().join(", ");
        assert_eq!(labels("1949-01-01", "1962-12-01"), "1950, 1955, 1960");
        assert_eq!(labels("2023-02-11", "2024-02-20"), "Apr 2023, Jul 2023, Oct 2023, Jan 2024");
        assert_eq!(labels("2024-03-01T07:00", "2024-03-23"), "4 Mar 2024, 11 Mar 2024, 18 Mar 2024");
        assert_eq!(labels("2024-03-01T07:13", "2024-03-02T05:00"), "1 Mar 12:00, 1 Mar 18:00, 2 Mar 00:00");
        assert_eq!(ticks("2024-03-01T00:00", "2024-03-05T00:00")[1], (25.0, "2 Mar 2024".into()));
    }

    #[test]
    fn every_span_has_some() {
        let first = date(1700, 5, 17).at(3, 14, 15, 0);
        for milliseconds in (6..80).map(|power| 1.5_f64.powi(power) as i64) {
            let last = first + SignedDuration::from_millis(milliseconds);
            let count = axis([0.0, 1.0], [first, last], 5).ticks.len();
            assert!((1..=5).contains(&count), "{count} up to {last}");
        }
    }
}
