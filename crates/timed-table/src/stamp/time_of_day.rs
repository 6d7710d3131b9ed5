//! Finding the time of day that goes with a bare date.

use std::collections::{HashMap, HashSet};

use super::plan::{DatePart, StampPlan, TimePart};
use super::reader::digits_of_day;
use crate::cell::{self, Name, Role, Suffix};
use crate::names::{bare, has_stamp_role, is_among, mentions_time, plain, role};
use crate::table::Head;
use crate::time::DAY;
use crate::zone::{Zone, suggest_for_abbreviation};

/// The time of day beside the `dates`, outside the columns `taken`. If one `is_expected`, it takes less to believe in it.
pub(super) fn find(head: &Head, dates: &StampPlan, taken: &[usize], is_expected: bool) -> Option<TimePart> {
    let date = dates.all_columns();
    let next = date.last()? + 1;
    let is_named = |column| {
        has_stamp_role(head, column) || matches!(role(head, column), Some(Role::Hour | Role::Minute))
    };
    let mut columns: Vec<usize> =
        (0..head.columns()).filter(|column| !date.contains(column) && !taken.contains(column)).collect();
    columns.sort_by_key(|&column| {
        (!is_named(column), role(head, column) == Some(Role::EndTime), column.abs_diff(next))
    });
    let alone = |&column: &usize| match is_expected {
        true => time_part(head, column, is_named(column) || (column == next && role(head, column).is_none())),
        false => evident(head, dates, column, column == next),
    };
    in_fields(head, &columns).or_else(|| columns.iter().find_map(alone))
}

/// An hour and a minute in columns of their own, perhaps with a second and a millisecond.
fn in_fields(head: &Head, columns: &[usize]) -> Option<TimePart> {
    let named = |wanted: Role| columns.iter().copied().find(|&column| role(head, column) == Some(wanted));
    let hour = named(Role::Hour)?;
    // These names have other meanings, except right after an hour.
    let is_minute =
        |&column: &usize| is_among(&plain(head, column), "mm mn min") && head.is_whole(column, 0..=59);
    let minute =
        named(Role::Minute).or(Some(hour + 1).filter(|next| columns.contains(next) && is_minute(next)))?;
    Some(TimePart::Fields([Some(hour), Some(minute), named(Role::Second), named(Role::Millisecond)]))
}

/// The time of day in a column whose name or cells tie it to the `dates`. Other times may be values, as those of sunrise are.
fn evident(head: &Head, dates: &StampPlan, column: usize, is_next: bool) -> Option<TimePart> {
    let distinct: HashSet<Vec<u8>> = head.sample.iter().map(|row| dates.text(row.view())).collect();
    let dates_repeat = distinct.len() < head.sample.len();
    let name = plain(head, column);
    let is_hour = role(head, column) == Some(Role::Hour) || is_among(&name, "hourending he hhmm");
    let is_exact = Name::of(bare(head.name(column))).is_some_and(|name| name.qualifier.is_none());
    let is_named = is_hour || (is_exact && mentions_time(head, column) && !is_among(&name, "t data"));
    if head.mostly(column, cell::is_number) {
        let is_field = is_hour && matches!(dates.date, DatePart::Fields { .. });
        let leaves_values = head.columns() > dates.all_columns().len() + 1;
        let part = numbered_periods(head, dates, column, is_hour)
            .or_else(|| time_part(head, column, true).filter(|_| is_named));
        return part.filter(|_| (dates_repeat || is_field) && leaves_values);
    }
    // A spreadsheet gives a time of day a dummy date, which is the same in every row.
    let days: Vec<_> = head.cells(column).filter(|text| cell::is_date(text)).map(cell::date_fields).collect();
    let has_own_dates = days.windows(2).any(|pair| pair[0] != pair[1]);
    let has_zone = |text: &[u8]| cell::clock(text).is_some_and(|clock| clock.suffix != Suffix::None);
    let belongs = is_named
        || mentions_time(head, column)
        || head.mostly(column, has_zone)
        || (is_next && (dates_repeat || head.name(column).is_empty()));
    time_part(head, column, is_named).filter(|_| belongs && !has_own_dates)
}

/// Hours, or any column that counts through each day in equal periods, as 1 to 48 do.
///
/// An hour stands at its own number, so that hours 1 to 24 are stamped at their ends. Other periods are stamped at their starts.
fn numbered_periods(head: &Head, dates: &StampPlan, column: usize, is_hour: bool) -> Option<TimePart> {
    const PERIODS: [i64; 6] = [24, 48, 96, 144, 288, 1440];
    let numbers = head.is_whole(column, 0..=1500).then(|| head.numbers(column))?;
    let first = i64::from(!numbers.contains(&0.0));
    let mut lasts: HashMap<Vec<u8>, i64> = HashMap::new();
    for row in head.sample.iter().map(|row| row.view()) {
        let last = lasts.entry(dates.text(row)).or_default();
        *last = cell::whole(row.cell(column)).unwrap_or(0).max(*last);
    }
    let steps = |is_kind: fn(f64) -> bool| {
        numbers.windows(2).filter(|pair| is_kind((pair[1] - pair[0]).abs())).count()
    };
    let counts = steps(|step| step == 1.0) > 4 * steps(|step| step > 1.0);
    let fits = |&periods: &i64| {
        let full_days = lasts.values().filter(|&&last| last + 1 - first == periods).count();
        let is_shown = counts && full_days >= lasts.len().div_ceil(2) && lasts.len() > 1;
        (is_shown || (is_hour && periods == 24))
            && lasts.values().all(|last| last - first < periods + periods / 24)
    };
    let periods = PERIODS.into_iter().find(fits)?;
    let base = if is_hour && periods == 24 { 0 } else { first };
    Some(TimePart::Period { column, nanos: DAY / periods, base, last: periods - 1 + first })
}

/// How a column gives a time of day, if it does.
pub fn time_part(head: &Head, column: usize, may_be_number: bool) -> Option<TimePart> {
    let with_dummy_date = |cell: &[u8]| may_be_number && cell.contains(&b':') && cell::is_date(cell);
    let dotted = |cell: &[u8]| {
        may_be_number && !cell::is_number(cell) && !cell::is_date(cell) && cell::clock(cell).is_some()
    };
    if head.mostly(column, |cell| cell::is_time(cell) || with_dummy_date(cell) || dotted(cell)) {
        let extra = (column + 1..column + 3)
            .take_while(|&next| role(head, next).is_none() && head.mostly(next, follows_a_time));
        return Some(TimePart::Cells(column..column + 1 + extra.count()));
    }
    if !may_be_number || !head.mostly(column, cell::is_number) {
        return None;
    }
    let number = |cell| cell::whole(cell).map(|whole| whole as f64).or_else(|| cell::plain_number(cell));
    let greatest = head.cells(column).filter_map(number).fold(0.0, f64::max);
    if greatest <= 24.0 && role(head, column) == Some(Role::Hour) {
        return Some(TimePart::Fields([Some(column), None, None, None]));
    }
    if !head.mostly(column, |cell| cell::whole(cell).is_some()) {
        return (greatest <= 1.0).then_some(TimePart::DayFraction(column));
    }
    let integers = head.cells(column).filter(|cell| cell.iter().all(u8::is_ascii_digit));
    let digits = integers.map(<[u8]>::len).max().unwrap_or(0);
    if greatest <= 24.0 && digits <= 2 {
        return Some(TimePart::Fields([Some(column), None, None, None]));
    }
    // Micro- or nanoseconds since midnight have one digit fewer than a time with as many decimals.
    let fits = |width: usize| digits == width || (digits < width && width <= 9);
    let width =
        [4, 6, 9, 12, 15].into_iter().find(|&width| fits(width) && greatest < 10_f64.powi(width as i32))?;
    let valid = head.cells(column).filter(|cell| digits_of_day(cell, width).is_some()).count();
    (20 * valid >= 19 * head.cells(column).count()).then_some(TimePart::Digits(column, width))
}

/// Whether a cell is AM, PM, an offset or a zone.
pub fn follows_a_time(cell: &[u8]) -> bool {
    let text = String::from_utf8_lossy(cell);
    let is_offset =
        matches!(cell, [b'+' | b'-', _, _, b':', _, _] | [b'+' | b'-', b'0' | b'1', b'0'..=b'9', _, b'0']);
    ["am", "pm", "z"].iter().any(|word| text.eq_ignore_ascii_case(word))
        || is_offset
        || (text.starts_with(char::is_alphabetic) && text.len() > 2 && text.parse::<Zone>().is_ok())
        || (text.len() > 2 && suggest_for_abbreviation(&text).is_some())
}
