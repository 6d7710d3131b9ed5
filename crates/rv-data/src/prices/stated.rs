//! What a file states about its times outside its rows: their zone, and their date.

use jiff::civil::Date;
use sslcarma_advice::message;
use timed_table::names::has_stamp_role;
use timed_table::stamp::{DatePart, StampPlan, Style, TimePart, time_part};
use timed_table::table::{Head, Table};
use timed_table::time::{self, DAY, HOUR, SECOND};
use timed_table::zone::suggest_for_abbreviation;
use timed_table::{Error, Result, Zone, cell, limits};

use super::vendors::Vendor;
use super::{PriceFormat, chosen, time_columns};

/// What a file says of the zone of its stamps.
#[derive(Clone)]
pub(super) enum StatedZone {
    Zone(Zone),
    /// Such as `EST`, which may mean several.
    Abbreviation(String),
}

/// The zone in the metadata of the stamps' `columns`, in their names, or in a comment.
pub(super) fn zone(table: &Table, head: &Head, columns: &[usize]) -> Option<StatedZone> {
    let labels = || columns.iter().flat_map(|&column| head.labels(column));
    // Reuters Tick History marks GMT as Time[G].
    let in_label = |label: &str| Zone::named_in(label).or_else(|| label.ends_with("[G]").then(Zone::utc));
    let named = table.zone(columns[0]).or_else(|| labels().find_map(in_label));
    let abbreviation = || {
        let mut words = labels().flat_map(|label| label.split(|letter: char| !letter.is_ascii_alphabetic()));
        words.find(|word| suggest_for_abbreviation(word).is_some()).map(str::to_ascii_uppercase)
    };
    (named.map(StatedZone::Zone))
        .or_else(|| abbreviation().map(StatedZone::Abbreviation))
        .or_else(|| head.zone.clone().map(StatedZone::Zone))
}

/// The plan of the stamps. Where the rows hold only times of day, the date comes from the format or the file's name.
pub(super) fn stamps(table: &Table, head: &Head, format: &PriceFormat) -> Result<StampPlan> {
    let found = time_columns::find(head, format);
    let date = format.date.or_else(|| table.file_names().find_map(date_in));
    let is_time_of_day = |plan| may_be_seconds(head, plan, date) || may_be_digits(head, plan);
    let is_doubtful =
        found.as_ref().map_or(true, |plan| format.time_format.is_none() && is_time_of_day(plan));
    let columns =
        chosen(head, format, "time")?.flatten().map_or(0..head.columns(), |column| column..column + 1);
    let Some(time) = columns.into_iter().filter(|_| is_doubtful).find_map(|column| time_of_day(head, column))
    else {
        return found;
    };
    let Some(date) = date else {
        return Err(Error::ambiguous(
            message!("the rows hold times of day, and neither they nor the file's name give a date; \
            pass " {date = "YYYY-MM-DD"} ", or name a column of dates with " {columns = "date=N"}),
        ));
    };
    Ok(StampPlan { date: DatePart::Given(time::number_of(date)), time })
}

/// Whether epoch numbers are rather HHMMSS with six or nine decimals. As an epoch time, each of those lies before 1978.
fn may_be_digits(head: &Head, plan: &StampPlan) -> bool {
    let DatePart::Cells(cells, Style::Epoch(_)) = &plan.date else { return false };
    matches!(time_part(head, cells.start, true), Some(TimePart::Digits(_, 12 | 15)))
}

/// Whether serial days are rather seconds after midnight, which have the same size.
///
/// They are if a vendor writes such seconds, if they lie years from the file's `date`, or if they put ticks many hours apart.
fn may_be_seconds(head: &Head, plan: &StampPlan, date: Option<Date>) -> bool {
    let StampPlan { date: DatePart::Cells(cells, Style::Serial(_)), time: TimePart::WithDate } = plan else {
        return false;
    };
    let times = time_columns::sampled(head, plan);
    let (Some(&first), Some(&last)) = (times.first(), times.last()) else { return false };
    let has_times = times.iter().any(|time| time % DAY != 0);
    let is_round = has_times && times.iter().all(|time| time % SECOND == 0);
    let is_far = date.is_some_and(|date| time::number_of(date).abs_diff(first / DAY) > 366);
    let is_sparse = has_times && first.abs_diff(last) > (6 * HOUR).unsigned_abs() * times.len() as u64;
    let is_named_a_date = head.name(cells.start).to_lowercase().contains("date");
    Vendor::of(head, cells.start).counts_seconds || (!is_named_a_date && (is_sparse || (is_far && !is_round)))
}

/// Times of day as text or digits, or else as a count since midnight in the coarsest unit that fits a day.
fn time_of_day(head: &Head, column: usize) -> Option<TimePart> {
    let numbers = head.numbers(column);
    let is_ordered = numbers.is_sorted() || numbers.iter().rev().is_sorted();
    let greatest = numbers.iter().copied().fold(0.0, f64::max);
    // A row number is in order too, but stays small.
    let may_be_time = has_stamp_role(head, column)
        || (head.name(column).is_empty() && greatest > 2.0 * numbers.len() as f64);
    let is_count = may_be_time && is_ordered && head.mostly(column, cell::is_number);
    // So many digits are a time even if the rows go symbol by symbol.
    let digits =
        time_part(head, column, may_be_time).filter(|part| matches!(part, TimePart::Digits(_, 12 | 15)));
    digits.or_else(|| time_part(head, column, is_count)).or_else(|| {
        let unit =
            [SECOND, 1_000_000, 1_000, 1].into_iter().find(|&unit| greatest * unit as f64 <= DAY as f64)?;
        is_count.then_some(TimePart::Since(column, unit))
    })
}

/// The one date in a name, written as `20240513`, `2024-05-13`, `2024_05_13` or `2024.05.13`.
fn date_in(name: &str) -> Option<Date> {
    let runs: Vec<&str> =
        name.split(|letter: char| !letter.is_ascii_digit()).filter(|run| !run.is_empty()).collect();
    let parted =
        runs.windows(3).filter(|runs| runs.iter().map(|run| run.len()).eq([4, 2, 2])).map(<[_]>::concat);
    let dates = parted.chain(runs.iter().filter(|run| run.len() == 8).map(|&run| run.to_owned()));
    let mut dates = dates
        .filter_map(|digits| digits.parse::<Date>().ok())
        .filter(|date| limits::YEARS.contains(&date.year().into()));
    dates.next().filter(|first| dates.all(|other| other == *first))
}
