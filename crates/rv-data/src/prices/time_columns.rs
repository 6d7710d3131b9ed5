//! Finding the columns that hold the stamp.

use sslcarma_advice::message;

use super::format::Style;
use super::stamps::{self, DatePart, StampPlan, TimePart};
use super::{PriceFormat, chosen, name_of};
use crate::cell::{self, Role, Suffix};
use crate::table::Head;
use crate::time::{self, DAY};
use crate::{Error, Result};

/// A column that holds dates.
struct Candidate {
    cells: std::ops::Range<usize>,
    style: Style,
    has_time: bool,
    has_zone: bool,
}

/// `split_at_spaces` says that one stamp may have been parted into several cells.
pub(super) fn find(head: &Head, format: &PriceFormat, split_at_spaces: bool) -> Result<StampPlan> {
    let (date, time) = (chosen(head, format, "date")?.flatten(), chosen(head, format, "time")?);
    let forced = format.time_format.as_ref().map(|format| &format.0);
    let named = |role: Role| (0..head.columns()).find(|&column| role_of(head, column) == Some(role));
    let given =
        date.or(time.flatten()).and_then(|column| candidate(head, column, true, forced, split_at_spaces));
    let best = given.or_else(|| {
        let columns = (0..head.columns()).filter(|&column| date.is_none() && Some(column) != time.flatten());
        let found = columns.filter_map(|column| {
            candidate(head, column, is_time_name(head, column), forced, split_at_spaces)
        });
        found.min_by_key(|found| preference(head, found))
    });
    let (date, has_time, after) = match (best, [Role::Year, Role::Month, Role::Day].map(named)) {
        (Some(best), _) => (DatePart::Cells(best.cells.clone(), best.style), best.has_time, best.cells),
        (None, [Some(year), Some(month), Some(day)]) => {
            (DatePart::Fields([year, month, day]), false, day..day + 1)
        }
        (None, _) => {
            let inventory = head.inventory();
            return Err(Error::data(
                message!("found no column of dates; {inventory}; pass " {columns = "time=N"}
                ", and " {time_format} " if need be"),
            ));
        }
    };
    let time = match time {
        Some(Some(column)) if !after.contains(&column) => {
            time_part(head, column, true).unwrap_or(TimePart::Cells(column..column + 1))
        }
        Some(_) => TimePart::WithDate,
        None if has_time => TimePart::WithDate,
        None => match [Role::Hour, Role::Minute, Role::Second, Role::Millisecond].map(named) {
            fields @ [Some(_), Some(_), ..] => TimePart::Fields(fields),
            _ => separate_time(head, &after),
        },
    };
    Ok(StampPlan { date, time })
}

fn role_of(head: &Head, column: usize) -> Option<Role> {
    let roles = head.labels(column).filter_map(|label| Some(cell::Name::of(label)?.role));
    // Yahoo's first header row says "Price" over the dates, and its third "Datetime".
    roles.min_by_key(|&role| role != Role::Time)
}

pub(super) fn is_time_name(head: &Head, column: usize) -> bool {
    matches!(role_of(head, column), Some(Role::Time | Role::StartTime | Role::EndTime))
}

/// Lower is better.
fn preference(head: &Head, found: &Candidate) -> impl Ord + use<> {
    let column = found.cells.start;
    let is_exact = name_of(head, column).is_none_or(|name| name.qualifier.is_none());
    let fineness = |cell: &[u8]| cell.len() >= 12;
    // Without a name, a serial number may be a price, and epoch seconds a trade's number.
    let doubt = match found.style {
        _ if is_time_name(head, column) => 0,
        Style::Serial(_) => 4,
        Style::Epoch(_) if !head.mostly(column, fineness) => 3,
        Style::Epoch(_) => 2,
        _ => 1,
    };
    let is_end = role_of(head, column) == Some(Role::EndTime);
    (doubt, !found.has_time, !is_on_a_grid(head, found), is_end, !is_exact, !found.has_zone, column)
}

/// Whether the stamps are whole minutes that do not repeat. Beside those of its last trade, they are a bar's own.
fn is_on_a_grid(head: &Head, found: &Candidate) -> bool {
    let plan = StampPlan {
        date: DatePart::Cells(found.cells.clone(), found.style.clone()),
        time: TimePart::WithDate,
    };
    let times = stamps::sampled(head, &plan);
    times.iter().all(|time| time % time::MINUTE == 0) && times.windows(2).all(|pair| pair[0] != pair[1])
}

fn candidate(
    head: &Head,
    column: usize,
    is_named: bool,
    forced: Option<&Style>,
    split: bool,
) -> Option<Candidate> {
    let one =
        |style, has_time, has_zone| Some(Candidate { cells: column..column + 1, style, has_time, has_zone });
    if let Some(Style::Pattern(pattern)) = forced {
        let parses = |cell: &[u8]| jiff::fmt::strtime::parse(pattern, cell).is_ok();
        let is_whole = head.mostly(column, parses);
        return one(Style::Pattern(pattern.clone()), is_whole, false)
            .filter(|_| is_whole || is_named || column == 0);
    }
    // A date with a month's name may have been parted at its spaces.
    for cells in
        (1..=if split { 4 } else { 1 }).map(|length| column..column + length).filter(|_| forced.is_none())
    {
        let texts =
            head.sample.iter().map(|row| stamps::joined(row.view(), &cells, &mut Vec::new()).to_vec());
        let texts: Vec<Vec<u8>> = texts.take(if cells.len() == 1 { usize::MAX } else { 50 }).collect();
        let is_date = |text: &&Vec<u8>| {
            cell::is_date(text) && (cells.len() == 1 || !text.iter().all(|x| b"0123456789 ".contains(x)))
        };
        if 2 * texts.iter().take(50).filter(is_date).count() > texts.len().min(50) {
            let clocks = || texts.iter().filter_map(|text| cell::clock(&text[cell::date_fields(text)?.1..]));
            let has_time = 2 * clocks().filter(|clock| clock.nanos != 0).count() > clocks().count() / 2;
            let has_zone = clocks().any(|clock| clock.suffix != Suffix::None);
            return Some(Candidate { cells, style: Style::Text, has_time, has_zone });
        }
    }
    let mut numbers: Vec<f64> = head.cells(column).filter_map(cell::plain_number).collect();
    numbers.sort_by(f64::total_cmp);
    let &middle = numbers.get(numbers.len() / 2).filter(|_| head.mostly(column, cell::is_number))?;
    let is_other = role_of(head, column).is_some() && !is_named;
    // Epoch numbers may change their unit within a file.
    let spread = numbers[numbers.len() * 9 / 10] / numbers[numbers.len() / 10];
    let is_close_knit = (0.0..1.5).contains(&spread) || (middle >= 1e11 && (spread / 1e3 - 1.0).abs() < 0.1);
    if is_other || !(is_named || is_close_knit) {
        return None;
    }
    let is_compact = |cell: &&[u8]| {
        let year =
            |fields: cell::DateFields| crate::DateOrder::ALL.iter().find_map(|&order| fields.resolve(order));
        stamps::compact(cell)
            .and_then(|(fields, _)| year(fields))
            .is_some_and(|date| crate::limits::YEARS.contains(&date.0))
    };
    // Many times of day also spell a date of six digits, and those change from row to row.
    let repeats = || numbers.windows(2).filter(|pair| pair[0] == pair[1]).count() > numbers.len() / 2;
    let has_compact_size =
        middle >= 1e6 || (repeats() && (is_named || !(0..column).any(|c| head.mostly(c, cell::is_date))));
    let style = match forced {
        Some(style) => style.clone(),
        None if has_compact_size
            && 20 * head.cells(column).filter(is_compact).count() >= 19 * numbers.len() =>
        {
            Style::Compact
        }
        None if middle >= 3e8
            && head.mostly(column, |cell| stamps::epoch(cell, None).is_ok_and(time::in_range)) =>
        {
            Style::Epoch(None)
        }
        None if (20_000.0..80_000.0).contains(&middle)
            && numbers[numbers.len() * 9 / 10] - middle < 4000.0 =>
        {
            Style::Serial(head.serial_origin)
        }
        None => return None,
    };
    let has_time = match style {
        Style::Compact => middle >= 1e9,
        Style::Epoch(unit) => {
            head.cells(column).any(|cell| stamps::epoch(cell, unit).is_ok_and(|nanos| nanos % DAY != 0))
        }
        _ => numbers.iter().any(|number| number.fract() != 0.0),
    };
    let is_serial = matches!(style, Style::Serial(_));
    if is_serial && !has_time && !repeats() && forced.is_none() || is_serial && !is_named && column > 1 {
        return None;
    }
    let has_zone = matches!(style, Style::Epoch(_));
    one(style, has_time, has_zone)
}

/// The time of day that goes with a column of bare dates.
fn separate_time(head: &Head, date: &std::ops::Range<usize>) -> TimePart {
    let mut columns: Vec<usize> = (0..head.columns()).filter(|column| !date.contains(column)).collect();
    let is_named = |column| {
        is_time_name(head, column) || matches!(role_of(head, column), Some(Role::Hour | Role::Minute))
    };
    columns.sort_by_key(|&column| {
        (!is_named(column), role_of(head, column) == Some(Role::EndTime), column.abs_diff(date.end))
    });
    let may_be_number = |column| is_named(column) || (column == date.end && role_of(head, column).is_none());
    columns
        .into_iter()
        .find_map(|column| time_part(head, column, may_be_number(column)))
        .unwrap_or(TimePart::WithDate)
}

pub(crate) fn time_part(head: &Head, column: usize, may_be_number: bool) -> Option<TimePart> {
    let with_dummy_date = |cell: &[u8]| may_be_number && cell.contains(&b':') && cell::is_date(cell);
    let dotted = |cell: &[u8]| {
        may_be_number && !cell::is_number(cell) && !cell::is_date(cell) && cell::clock(cell).is_some()
    };
    if head.mostly(column, |cell| cell::is_time(cell) || with_dummy_date(cell) || dotted(cell)) {
        let extra = (column + 1..column + 3)
            .take_while(|&next| role_of(head, next).is_none() && head.mostly(next, follows_a_time));
        return Some(TimePart::Cells(column..column + 1 + extra.count()));
    }
    if !may_be_number || !head.mostly(column, cell::is_number) {
        return None;
    }
    let number = |cell| stamps::whole(cell).map(|whole| whole as f64).or_else(|| cell::plain_number(cell));
    let greatest = head.cells(column).filter_map(number).fold(0.0, f64::max);
    if !head.mostly(column, |cell| stamps::whole(cell).is_some()) {
        return (greatest <= 1.0).then_some(TimePart::DayFraction(column));
    }
    let integers = head.cells(column).filter(|cell| cell.iter().all(u8::is_ascii_digit));
    let digits = integers.map(<[u8]>::len).max().unwrap_or(0);
    if greatest <= 24.0 && digits <= 2 {
        return Some(TimePart::Fields([Some(column), None, None, None]));
    }
    let width =
        [4, 6, 9].into_iter().find(|&width| digits <= width && greatest < 10_f64.powi(width as i32))?;
    let valid = head.cells(column).filter(|cell| stamps::digits_of_day(cell, width).is_some()).count();
    (20 * valid >= 19 * head.cells(column).count()).then_some(TimePart::Digits(column, width))
}

/// Whether a cell is AM, PM, an offset or a zone.
pub(super) fn follows_a_time(cell: &[u8]) -> bool {
    let text = String::from_utf8_lossy(cell);
    let is_offset =
        matches!(cell, [b'+' | b'-', _, _, b':', _, _] | [b'+' | b'-', b'0' | b'1', b'0'..=b'9', _, b'0']);
    ["am", "pm", "z"].iter().any(|word| text.eq_ignore_ascii_case(word))
        || is_offset
        || (text.starts_with(char::is_alphabetic) && text.len() > 2 && text.parse::<crate::Zone>().is_ok())
        || (text.len() > 2 && crate::trading::suggest_for_abbreviation(&text).is_some())
}
