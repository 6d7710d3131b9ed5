//! Tables with a year or a day to a row, and its months, quarters or times across the columns.

use crate::cell::{self, Role};
use crate::names::{is_among, plain, role};
use crate::table::{Head, Unfolding};

/// How to give such a table a row for each value.
pub(super) fn find(head: &Head) -> Option<Unfolding> {
    let named = |is_part: &dyn Fn(usize) -> bool| {
        (0..head.columns()).filter(|&column| is_part(column)).collect::<Vec<_>>()
    };
    let months = named(&|column| cell::month_number(head.name(column).as_bytes()).is_some());
    let quarters = named(&|column| is_among(&plain(head, column), "q1 q2 q3 q4"));
    let times = named(&|column| cell::is_time(head.name(column).as_bytes()));
    let is_year = |&column: &usize| {
        !months.contains(&column) && !quarters.contains(&column) && head.is_whole(column, 1000..=2999)
    };
    let year =
        (0..head.columns()).filter(is_year).min_by_key(|&column| role(head, column) != Some(Role::Year));
    let has_dates = (0..head.columns()).any(|column| head.mostly(column, cell::is_date));
    let (part, across) = match year {
        Some(_) if months.len() == 12 => ("month", months),
        Some(_) if quarters.len() == 4 => ("quarter", quarters),
        _ if has_dates && times.len() >= 12 => ("time", times),
        _ => return None,
    };
    let name = |column: usize| {
        if part != "time" && year == Some(column) { "year" } else { head.name(column) }.to_owned()
    };
    // Other numbers after the parts are their totals and means.
    let is_kept = |&column: &usize| {
        column < across[0] || year == Some(column) || head.mostly(column, |text| !cell::is_number(text))
    };
    let kept = (0..head.columns())
        .filter(|column| !across.contains(column))
        .filter(is_kept)
        .map(|column| (column, name(column)))
        .collect();
    let across = across.into_iter().map(|column| (column, name(column))).collect();
    Some(Unfolding { after: head.ends_at, kept, part, across })
}
