//! Choosing, among a table's stamps, those of its bars or trades.

use sslcarma_advice::message;
use timed_table::cell::Role;
use timed_table::names::{has_stamp_role, role};
use timed_table::stamp::{self, Candidate, DatePart, Rank, Search, StampPlan, TimePart, Wanted};
use timed_table::table::Head;
use timed_table::time::MINUTE;
use timed_table::{Error, Result};

use super::format::PriceFormat;
use super::{chosen, name_of};

/// Enough stamps to show their grid.
const SAMPLED: usize = 200;

pub(super) fn find(head: &Head, format: &PriceFormat) -> Result<StampPlan> {
    let (date, time) = (chosen(head, format, "date")?.flatten(), chosen(head, format, "time")?);
    let (given, style) = (date.or(time.flatten()), format.time_format.as_ref().map(|format| &format.0));
    let found = Search { given, style, ..Search::new(head, Wanted::Dates) }.all();
    let is_given = |found: &&Candidate| given == Some(found.columns()[0]);
    let best = found
        .iter()
        .find(is_given)
        .or_else(|| found.iter().filter(|_| date.is_none()).min_by_key(|found| preference(head, found)));
    let Some(mut plan) = best.and_then(Candidate::plan).cloned() else {
        let inventory = head.inventory();
        return Err(Error::data(
            message!("found no column of dates; {inventory}; pass " {columns = "time=N"}
                ", and " {time_format} " if need be"),
        ));
    };
    if let Some(time) = time {
        let separate = time.filter(|column| !plan.columns().0.contains(column));
        let part =
            |column| stamp::time_part(head, column, true).unwrap_or(TimePart::Cells(column..column + 1));
        plan.time = separate.map_or(TimePart::WithDate, part);
    }
    Ok(plan)
}

/// The times of the first rows as they are written, in nanoseconds since 1970.
pub(super) fn sampled(head: &Head, plan: &StampPlan) -> Vec<i64> {
    stamp::sampled(head, plan).iter().take(SAMPLED).filter_map(|stamp| stamp.wall.checked_mul(1000)).collect()
}

/// Lower is better, and an earlier entry outweighs the later ones.
fn preference(head: &Head, found: &Candidate) -> Option<impl Ord + use<>> {
    let (plan, column) = (found.plan()?, found.columns()[0]);
    let is_in_fields = matches!(plan.date, DatePart::Fields { .. });
    let lacks_name = !has_stamp_role(head, column);
    let lacks_own_time = found.rank == Rank::Date || plan.time != TimePart::WithDate;
    // Beside the stamps of its last trade, whole minutes that do not repeat are a bar's own.
    let times = sampled(head, &plan.date.clone().into());
    let is_off_grid =
        times.iter().any(|time| time % MINUTE != 0) || times.windows(2).any(|pair| pair[0] == pair[1]);
    let is_end = role(head, column) == Some(Role::EndTime);
    let is_qualified = name_of(head, column).is_some_and(|name| name.qualifier.is_some());
    Some((
        is_in_fields,
        lacks_name,
        found.doubt,
        lacks_own_time,
        is_off_grid,
        is_end,
        is_qualified,
        !found.has_offsets,
    ))
}
