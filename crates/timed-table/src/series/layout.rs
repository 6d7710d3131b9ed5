//! Which column of a series file holds the values, the times, the error bars and the stations.

use sslcarma_advice::words::list;
use sslcarma_advice::{Warning, WarningCode, message};

use super::clock::Clock;
use super::stations::Selection;
use super::{SeriesReader, error_bars};
use crate::cell::{self, Name, Role};
use crate::error::{Error, Result};
use crate::keys;
use crate::names::{called, is_among, is_unnamed_index, plain, selector};
use crate::stamp::{Candidate, DatePart, Rank, Search, StampPlan, Times, Wanted};
use crate::table::Head;

#[derive(Default)]
pub(super) struct Layout {
    pub(super) value: usize,
    pub(super) slot: Option<usize>,
    /// The columns of the times of day at which a slot starts and ends.
    pub(super) edges: Option<(usize, usize)>,
    /// The times, or beside slots their dates.
    pub(super) time: Option<Candidate>,
    pub(super) is_placed_by_times: bool,
    /// Whether the rows may keep the file's order, if their times leave it open.
    pub(super) can_lose_times: bool,
    pub(super) errors: Option<usize>,
    pub(super) regressors: Vec<usize>,
    /// The columns that may tell stations apart, and the station to keep.
    pub(super) keys: Vec<usize>,
    pub(super) station: Option<String>,
    pub(super) bands: Option<usize>,
    /// The columns of numbers that have no use.
    pub(super) unused: Vec<usize>,
    pub(super) warnings: Vec<Warning>,
}

/// The columns whose name says that they hold the values.
pub(super) fn titled(head: &Head) -> Option<Vec<usize>> {
    // Prophet and statsforecast call the times `ds` and the values `y`.
    let paired = (!called(head, "ds").is_empty()).then_some("y");
    ["value", "rv", "values"]
        .into_iter()
        .chain(paired)
        .map(|name| called(head, name))
        .find(|found| !found.is_empty())
}

/// The stamps of a table that has its values in this column. Slots need only their dates.
pub(super) fn dates(head: &Head, value: usize, has_slots: bool) -> Option<Candidate> {
    let plan = Search::dates(head).map(|plan| if has_slots { plan.date.into() } else { plan })?;
    (!plan.all_columns().contains(&value)).then(|| Candidate::new(Times::Stamps(plan), Rank::Date))
}

/// Every way to tell the time without the columns `taken`, the best first.
fn times(head: &Head, reader: &SeriesReader, taken: &[usize], given: Option<usize>) -> Vec<Candidate> {
    let has_dated_origin = reader.origin.as_ref().is_some_and(|origin| origin.trim().parse::<f64>().is_err());
    let wanted = match &reader.clock {
        Some(clock) if !clock.is_dated() => Wanted::RatherNumbers,
        None if !has_dated_origin && reader.tz.is_none() => Wanted::Any,
        _ => Wanted::RatherStamps,
    };
    let has_zone = reader.tz.is_some() || reader.clock.as_ref().and_then(Clock::zone).is_some();
    let has_chosen_values = reader.column.is_some();
    let (keeps_numbers, is_weekly) =
        (reader.keeps_numbers, reader.clock.as_ref().and_then(Clock::step_days) == Some(7.0));
    let mut found = Search {
        taken,
        given,
        has_zone,
        has_chosen_values,
        keeps_numbers,
        is_weekly,
        ..Search::new(head, wanted)
    }
    .ranked();
    found.retain(|time| {
        time.rank == Rank::Time
            || time.plan().is_some()
            || error_bars::subject(head, time.columns()[0]).is_none()
    });
    found
}

impl Layout {
    pub(super) fn find(head: &Head, reader: &SeriesReader) -> Result<Self> {
        let select = |wanted: Option<&String>| wanted.map(|wanted| head.select(wanted)).transpose();
        let wants_no_errors =
            reader.errors.as_ref().is_some_and(|name| name.trim().eq_ignore_ascii_case("none"));
        let given_errors = select(reader.errors.as_ref().filter(|_| !wants_no_errors))?;
        let given_time = select(reader.time_column.as_ref())?;
        let regressors =
            reader.regressors.iter().map(|name| head.select(name)).collect::<Result<Vec<_>>>()?;
        let given_keys = Selection::named(head, reader.station.as_deref().unwrap_or_default())?;
        let title = titled(head).filter(|found| found.len() == 1).map(|found| found[0]);
        let is_spoken_for =
            |column| regressors.contains(&column) || [given_errors, given_time].contains(&Some(column));
        let given_value = select(reader.column.as_ref())?.or(title.filter(|&column| !is_spoken_for(column)));
        refuse_double_use(head, given_value.iter().chain(&given_errors).chain(&regressors))?;
        refuse_double_use(head, given_value.iter().chain(&given_errors).chain(&given_time))?;

        let slot = called(head, "slot")
            .first()
            .copied()
            .filter(|&slot| given_time.is_none() && Some(slot) != given_value);
        let mut taken: Vec<usize> = [given_value, given_errors, slot].into_iter().flatten().collect();
        taken.extend(given_keys.iter().map(|key| key.0).chain(reader.key_columns.iter().copied()));
        let bands = select(reader.bands.as_ref())?;
        if bands.is_some_and(|bands| slot.is_some() || is_spoken_for(bands) || Some(bands) == given_value) {
            return Err(Error::options(
                message!("" {bands} " needs a column of its own, in a file without slots"),
            ));
        }
        taken.extend(bands);
        let mut times = times(head, reader, &taken, given_time);
        // A regressor may double as the time only where its name leaves no doubt.
        times.retain(|time| time.rank < Rank::Bare || !regressors.contains(&time.columns()[0]));
        let time = match given_time {
            Some(column) => Some(times.remove(position_of(head, &times, column)?)),
            None => (!times.is_empty() && slot.is_none()).then(|| times.remove(0)),
        };
        taken.extend(time.iter().flat_map(Candidate::columns).chain(regressors.iter().copied()));

        let free = || (0..head.columns()).filter(|column| !taken.contains(column));
        let other_times: Vec<usize> = times.iter().flat_map(Candidate::columns).collect();
        let numbers: Vec<usize> = free()
            .filter(|&column| head.mostly(column, cell::is_number) && !is_unnamed_index(head, column))
            .collect();
        let mut bars: Vec<usize> =
            numbers.iter().copied().filter(|&c| error_bars::subject(head, c).is_some()).collect();
        // Without a header, three columns are a time, a value and its error. After a year and a month, the next
        // column may be one more field of the stamp.
        let unsplit = time
            .as_ref()
            .filter(|time| !time.plan().is_some_and(|plan| matches!(plan.date, DatePart::Fields { .. })));
        let after_time = unsplit.and_then(|time| time.columns().into_iter().max()).map(|last| last + 1);
        let third = after_time.filter(|&next| {
            head.headers.is_empty() && head.width == next + 2 && given_value.is_none_or(|value| value == next)
        });
        let third = third.filter(|next| given_value.is_some() || numbers.contains(next));
        let third = third.map(|next| next + 1).filter(|third| numbers.contains(third));
        bars.extend(third);
        let is_other = |column: usize| {
            bars.contains(&column)
                || other_times.contains(&column)
                || keys::is_key(head, column)
                || is_counter(head, column)
        };
        let mut spare: Vec<usize> = numbers.iter().copied().filter(|&column| !is_other(column)).collect();
        if let (None, &[a, b]) = (given_value, &spare[..]) {
            spare.retain(|&column| !splits(head, column, a + b - column));
        }
        let value = match (given_value, &spare[..], &numbers[..]) {
            (Some(value), ..) | (None, &[value], _) | (None, [], &[value]) => value,
            _ => {
                return Err(no_value(
                    head,
                    spare.iter().find(|&&column| !rises_like_time(head, column)).or(spare.first()).copied(),
                ));
            }
        };
        bars.retain(|&bar| bar != value);
        times.retain(|time| !time.columns().contains(&value));

        let is_alone = spare.iter().all(|&column| column == value);
        let found_errors = third.or_else(|| error_bars::belonging(head, &bars, value, is_alone));
        let is_key = |&column: &usize| {
            column != value
                && !other_times.contains(&column)
                && (keys::is_key(head, column)
                    || (keys::has_few_numbers(head, column) && !bars.contains(&column)))
        };
        let keeps_all = reader.station.as_deref() == Some("all");
        let mut layout = Self {
            value,
            slot,
            errors: if reader.errors.is_some() { given_errors } else { found_errors },
            keys: free().filter(is_key).filter(|_| !keeps_all).collect(),
            station: reader.station.clone().filter(|_| !keeps_all),
            edges: None,
            bands,
            unused: spare.iter().copied().filter(|&column| column != value).collect(),
            is_placed_by_times: time.is_some(),
            can_lose_times: reader.ignore_times && slot.is_none(),
            time: time.or_else(|| slot.and_then(|_| dates(head, value, true))),
            regressors,
            warnings: Vec::new(),
        };
        if reader.errors.is_none() {
            layout.note_errors(head, &bars);
        }
        if given_time.is_none() && slot.is_none() && !reader.ignore_times {
            layout.note_other_times(head, &times, free().filter(|&column| column != value));
        }
        Ok(layout)
    }

    fn note_errors(&mut self, head: &Head, bars: &[usize]) {
        if let Some(column) = self.errors {
            let column = head.describe(column);
            self.warnings.push(WarningCode::ErrorsInferred.says(message!(
                "took {column} as the standard deviation of each value; if it is not, pass " {errors = "none"}
            )));
        } else if let Some(&first) = bars.first() {
            let (columns, value) =
                (list(bars.iter().map(|&bar| head.describe(bar)), "and"), head.describe(self.value));
            self.warnings.push(WarningCode::ColumnUnused.says(message!(
                "what looks like error bars is not used: {columns}; if they belong to {value}, pass "
                {errors = selector(head, first)}
            )));
        }
    }

    fn note_other_times(&mut self, head: &Head, others: &[Candidate], free: impl Iterator<Item = usize>) {
        if let (Some(time), Some(other)) = (&self.time, others.first()) {
            let (used, unused) =
                (time.describe(head), list(others.iter().map(|other| other.describe(head)), "or"));
            self.warnings.push(WarningCode::ColumnUnused.says(message!(
                "the times come from {used}, and not from {unused}; to change that, pass "
                {time_column = selector(head, other.columns()[0])}
            )));
        }
        let free: Vec<usize> = free.collect();
        if let Some(&rising) =
            free.iter().find(|&&column| self.time.is_none() && rises_like_time(head, column))
        {
            let column = head.describe(rising);
            self.warnings.push(WarningCode::ColumnUnused.says(message!(
            "{column} rises like a time, but is not used; if it is the time, pass "
            {time_column = selector(head, rising)}
            )));
        }
        let has_time_of_day = self.time.as_ref().is_some_and(|time| time.rank <= Rank::Julian);
        let looks_like_time = |&column: &usize| {
            let role =
                Name::of(head.name(column)).filter(|name| name.qualifier.is_none()).map(|name| name.role);
            let is_named = match self.time {
                Some(_) => matches!(role, Some(Role::Hour | Role::Minute)) || plain(head, column) == "time",
                None => matches!(role, Some(Role::Time | Role::Year | Role::Month | Role::Day | Role::Hour)),
            };
            !others.iter().any(|other| other.columns().contains(&column))
                && (is_named
                    || head.mostly(column, cell::is_time)
                    || (self.time.is_none() && is_rising_text(head, column)))
        };
        let unread =
            free.into_iter().filter(looks_like_time).map(|column| head.describe(column)).collect::<Vec<_>>();
        if !unread.is_empty() && !has_time_of_day {
            let columns = list(unread, "and");
            self.warnings.push(WarningCode::ColumnUnused.says(message!(
                "what looks like time is not used: {columns}; write stamps such as 2024-03-05 14:00 or numbers in one \
                 column, and pass " {time_column}
            )));
        }
    }

    pub(super) fn stamp(&self) -> Option<&StampPlan> {
        self.time.as_ref()?.plan()
    }

    /// The columns of numbers.
    pub(super) fn numeric(&self) -> impl Iterator<Item = usize> {
        let time = self
            .time
            .iter()
            .filter_map(|time| if let Times::Numbers(column) = time.times { Some(column) } else { None });
        time.chain([self.value]).chain(self.errors).chain(self.regressors.iter().copied())
    }

    pub(super) fn has_more_than_values(&self) -> bool {
        self.numeric().count() > 1
            || self.time.is_some()
            || self.slot.is_some()
            || !self.keys.is_empty()
            || self.bands.is_some()
    }

    /// The column whose text tells a row of data from a total or a repeated header.
    pub(super) fn telling_column(&self, head: &Head) -> Option<usize> {
        // A date that is parted at its spaces may start with a word.
        let has_digits = |&column: &usize| head.mostly(column, |text| text.iter().any(u8::is_ascii_digit));
        let is_filled = |&column: &usize| column != self.value && head.mostly(column, cell::is_value);
        self.time
            .iter()
            .flat_map(Candidate::columns)
            .chain(self.slot)
            .find(has_digits)
            .or((0..head.width).find(is_filled))
    }
}

/// Chance alone rarely puts this many rows in order.
const TELLING_ROWS: usize = 10;

/// Whether a column's numbers go one way, bar a restart now and then, and not all by 1. A first column needs fewer rows.
fn rises_like_time(head: &Head, column: usize) -> bool {
    let numbers = head.numbers(column);
    let steps =
        |is_kind: fn(f64) -> bool| numbers.windows(2).filter(|pair| is_kind(pair[1] - pair[0])).count();
    let one_way = steps(|step| step > 0.0).max(steps(|step| step < 0.0));
    let is_telling = numbers.len() >= if column == 0 { 2 } else { TELLING_ROWS };
    is_telling && 20 * one_way >= 19 * (numbers.len() - 1) && steps(|step| step.abs() == 1.0) < one_way
}

/// Whether a column is text with the digits of a date, in order and never the same twice, as stamps of an unknown form are.
fn is_rising_text(head: &Head, column: usize) -> bool {
    let cells: Vec<&[u8]> = head.cells(column).collect();
    let is_like_a_stamp =
        |text: &[u8]| !cell::is_number(text) && text.iter().filter(|byte| byte.is_ascii_digit()).count() >= 6;
    let is_ordered = cells.is_sorted_by(|a, b| a < b) || cells.is_sorted_by(|a, b| a > b);
    cells.len() >= TELLING_ROWS && is_ordered && head.mostly(column, is_like_a_stamp)
}

/// Whether a column's few numbers split the `values` into series.
fn splits(head: &Head, column: usize, values: usize) -> bool {
    let rows = head.sample.iter().map(|row| row.view());
    let rows: Vec<_> =
        rows.filter_map(|row| Some((row.cell(column), cell::plain_number(row.cell(values))?))).collect();
    keys::has_few_numbers(head, column)
        && !keys::has_few_numbers(head, values)
        && keys::are_interleaved(&rows)
}

/// Whether a column only numbers the rows.
fn is_counter(head: &Head, column: usize) -> bool {
    let numbers = head.numbers(column);
    is_among(&plain(head, column), "index idx i n no nr row rownames obs unnamed0")
        && numbers.windows(2).all(|pair| (pair[1] - pair[0]).abs() == 1.0)
}

fn refuse_double_use<'a>(head: &Head, columns: impl Iterator<Item = &'a usize>) -> Result<()> {
    let mut seen = std::collections::HashSet::new();
    match columns.copied().find(|&column| !seen.insert(column)) {
        Some(column) => {
            let column = head.describe(column);
            Err(Error::options(message!(
                "{column} is named for two uses; check " {column} ", " {time_column} ", " {errors} " and " {regressors}
            )))
        }
        None => Ok(()),
    }
}

fn position_of(head: &Head, times: &[Candidate], column: usize) -> Result<usize> {
    times.iter().position(|time| time.columns().contains(&column)).ok_or_else(|| {
        let (column, inventory) = (head.describe(column), head.inventory());
        Error::options(
            message!("{column} holds neither dates nor numbers; {inventory}; check " {time_column}),
        )
    })
}

pub(super) fn no_value(head: &Head, first: Option<usize>) -> Error {
    let inventory = head.inventory();
    let has_prices =
        (0..head.columns()).any(|c| Name::of(head.name(c)).is_some_and(|name| name.role == Role::Close));
    let prices = if has_prices { ", or for prices run `sslcarma rv` first" } else { "" };
    match first {
        Some(first) => Error::ambiguous(message!(
            "cannot tell which column holds the values; {inventory}; pass " {column = selector(head, first)}
            " or the like{prices}"
        )),
        None => Error::ambiguous(
            message!("cannot tell which column holds the values; {inventory}; pass " {column}),
        ),
    }
}
