//! Reading the columns of a series file, row by row.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use sslcarma_advice::words::{count, quoted};
use sslcarma_advice::{Warning, WarningCode};

use super::SeriesReader;
use crate::cell::{self, DecimalEvidence, Name, Role};
use crate::prices::{OrderEvidence, StampPlan, StampReader, find_stamps};
use crate::realized::EXTRAS;
use crate::table::{Head, Row, Table};
use crate::time::SECOND;
use crate::{DateOrder, Decimal, Delimiter, Error, Result, Source, limits};

/// The rows of a series file, in the file's order.
#[derive(Default)]
pub(super) struct Rows {
    pub(super) lines: Vec<u64>,
    pub(super) values: Vec<f64>,
    /// Counted from 1.
    pub(super) slots: Option<Vec<usize>>,
    /// Nanoseconds since 1970, on the file's own clock.
    pub(super) stamps: Option<Vec<i64>>,
    pub(super) times: Option<Vec<f64>>,
    /// The further columns of a realized series.
    pub(super) extras: [Option<Vec<f64>>; EXTRAS],
    /// The second of the day at which each slot starts and ends.
    pub(super) edges: BTreeMap<usize, (i32, i32)>,
    pub(super) warnings: Vec<Warning>,
}

/// Which column holds what.
#[derive(Default)]
pub(super) struct Plan {
    pub(super) value: usize,
    pub(super) slot: Option<usize>,
    time: Option<usize>,
    pub(super) stamp: Option<StampPlan>,
    /// Further columns of numbers, which the caller reads.
    pub(super) others: Vec<usize>,
    extras: [Option<usize>; EXTRAS],
    edges: Option<(usize, usize)>,
    /// Whether a stamp names a trading date, which its offset must not move.
    keeps_dates: bool,
    /// The column whose text tells a row of data from a total or a repeated header.
    pub(super) key: Option<usize>,
}

/// The columns with this name, which a unit in brackets may follow.
pub(super) fn called(head: &Head, name: &str) -> Vec<usize> {
    let is_called = |&column: &usize| head.labels(column).any(|label| cell::normalise(bare(label)) == name);
    (0..head.columns()).filter(is_called).collect()
}

/// A column's name without a unit in brackets.
pub(super) fn bare(label: &str) -> &str {
    label.split(['(', '[', '（']).next().unwrap_or(label)
}

/// The columns whose name says that they hold the values.
pub(super) fn titled(head: &Head) -> Option<Vec<usize>> {
    ["value", "rv", "values"].into_iter().map(|name| called(head, name)).find(|found| !found.is_empty())
}

/// Whether a column is the row labels that pandas and R write.
pub(super) fn is_unnamed_index(head: &Head, column: usize) -> bool {
    column == 0 && !head.headers.is_empty() && head.name(0).is_empty()
}

/// The finite number in a cell, or NaN if it is marked as missing.
pub(super) fn number(text: &[u8], decimal: Decimal) -> Result<f64> {
    match cell::number(text, decimal) {
        Some(number) if number.is_finite() => Ok(number),
        None if cell::is_missing(text) => Ok(f64::NAN),
        _ => Err(Error::data(format!(
            "{} is not a finite number with a decimal {decimal}; correct it, or leave the cell empty",
            quoted(text)
        ))),
    }
}

impl Plan {
    /// A plan that reads the values and nothing else.
    pub(super) fn of_values(value: usize) -> Self {
        Self { value, ..Self::default() }
    }

    fn find(head: &Head, reader: &SeriesReader, in_full: bool) -> Result<Self> {
        let named = |name: &str| called(head, name).first().copied();
        let slot = named("slot");
        let time = named("time").filter(|&column| slot.is_none() && head.mostly(column, cell::is_number));
        let is_spare = |&column: &usize| {
            let role = Name::of(head.name(column)).map(|name| name.role);
            Some(column) != slot
                && role != Some(Role::Time)
                && !is_unnamed_index(head, column)
                && head.mostly(column, cell::is_number)
        };
        let spare: Vec<usize> = (0..head.columns()).filter(is_spare).collect();
        let titled = titled(head);
        // A daily file's one column of numbers may well be prices.
        let is_price = |column: usize| {
            in_full
                && slot.is_none()
                && Name::of(head.name(column)).is_some_and(|name| name.role == Role::Close)
        };
        let value = match (&reader.column, titled.as_deref().unwrap_or(&spare)) {
            (Some(wanted), _) => head.select(wanted)?,
            (None, &[only]) if titled.is_some() || !is_price(only) => only,
            (None, _) => {
                let has_prices = (0..head.columns())
                    .any(|c| Name::of(head.name(c)).is_some_and(|name| name.role == Role::Close));
                let remedy = if has_prices {
                    "for prices, run `sslcarma rv` first"
                } else {
                    "name one of them `value` or `rv`"
                };
                return Err(Error::ambiguous(format!(
                    "cannot tell which column holds the values; {}; {remedy}",
                    head.inventory()
                )));
            }
        };
        let stamp = find_stamps(head, slot.is_some())
            .filter(|plan| time.is_none() && !plan.all_columns().contains(&value));
        let date = stamp.as_ref().map(|plan| plan.all_columns()[0]);
        let is_key = |&column: &usize| column != value && head.mostly(column, cell::is_value);
        Ok(Self {
            value,
            slot,
            time,
            extras: std::array::from_fn(|k| {
                named(&cell::normalise(crate::RealizedSeries::COLUMNS[k])).filter(|_| in_full)
            }),
            edges: named("start").zip(named("end")).filter(|_| in_full),
            key: date.or(slot).or(time).or((0..head.width).find(is_key)),
            stamp,
            keeps_dates: in_full,
            others: Vec::new(),
        })
    }

    fn numeric(&self) -> impl Iterator<Item = usize> {
        [Some(self.value), self.time]
            .into_iter()
            .chain(self.extras)
            .flatten()
            .chain(self.others.iter().copied())
    }
}

impl Rows {
    /// `in_full` also reads the columns that only a realized series has.
    pub(super) fn read(source: &Source, reader: &SeriesReader, in_full: bool) -> Result<Self> {
        let mut table = Table::open(source, &reader.table)?;
        let head = Head::read(&mut table, &reader.table)?;
        let mut plan = Plan::find(&head, reader, in_full)?;
        let (decimal, order) = settle(&mut table, &head, &plan, reader)?;
        let order = match order {
            // A bare series can do without its dates, as long as its rows are in order.
            Err(_) if !in_full && plan.slot.is_none() => {
                plan.stamp = None;
                DateOrder::DayFirst
            }
            order => order?,
        };
        let stamps = plan.stamp.clone().map(|stamp| StampReader::new(stamp, order));
        Self::gather(&mut table, &head, &plan, reader, decimal, stamps, &mut |_| Ok(true))
    }

    /// Goes through the rows of data, and keeps those that `admit` accepts.
    pub(super) fn gather(
        table: &mut Table,
        head: &Head,
        plan: &Plan,
        reader: &SeriesReader,
        decimal: Decimal,
        mut stamps: Option<StampReader>,
        admit: &mut dyn FnMut(Row<'_>) -> Result<bool>,
    ) -> Result<Self> {
        let mut rows = Self::default();
        let names =
            head.headers.first().map_or(usize::MAX, Vec::len).max(plan.numeric().max().unwrap_or(0) + 1);
        let widest = match (head.width, table.delimiter()) {
            (1, _) => 1,
            (_, Some(Delimiter::Comma)) => names,
            _ => usize::MAX,
        };
        let (mut blanks, mut skipped) = (Vec::new(), Vec::new());
        // A blank line is a missing value only where a row has nothing else to show.
        let is_lone =
            head.sample.iter().all(|row| row.view().cells().filter(|cell| !cell.is_empty()).count() <= 1);
        let starts_after =
            if head.headers.is_empty() && head.ends_at > 0 { head.sample[0].line - 1 } else { head.ends_at };
        let mut is_below_names = false;
        table.finish(&mut |row| {
            if row.line <= starts_after && reader.table.header_rows.is_none() {
                if is_below_names && cell::is_number(row.cell(plan.value)) {
                    return Err(Error::data("the row has a value, but no time like the others; correct it"));
                }
                is_below_names |= is_header(row, head, plan);
            }
            if row.line <= starts_after || (row.is_comment() && !row.cell(0).ends_with(b"!")) {
            } else if row.width() == 0 && !(is_lone && row.has_quotes()) {
                blanks.extend(is_lone.then_some(row.line));
            } else if is_text_row(row, head, plan) {
                skipped.push(row.line);
            } else if row.width() > widest && row.cell(plan.value).iter().all(u8::is_ascii_digit) {
                return Err(Error::data(
                    "the row has more cells than the header; quote numbers that hold commas",
                ));
            } else if admit(row)? {
                rows.values.resize(rows.values.len() + blanks.len(), f64::NAN);
                rows.lines.append(&mut blanks);
                rows.push(row, plan, decimal, stamps.as_mut())?;
            }
            Ok(ControlFlow::Continue(()))
        })?;
        if let Some(first) = skipped.first() {
            let message =
                format!("skipped {} of text, the first on line {first}", count(skipped.len() as u64, "row"));
            rows.warnings.push(WarningCode::TextSkipped.says(message));
        }
        if let Some(first) = rows.values.iter().position(|value| value.is_nan()).filter(|_| is_lone) {
            let message =
                format!("lines without a number are missing values; the first is line {}", rows.lines[first]);
            rows.warnings.push(WarningCode::TakenAsMissing.says(message));
        }
        if rows.values.iter().all(|value| value.is_nan()) {
            return Err(Error::data(format!("{} holds no values", head.describe(plan.value))));
        }
        Ok(rows)
    }

    fn push(
        &mut self,
        row: Row<'_>,
        plan: &Plan,
        decimal: Decimal,
        stamps: Option<&mut StampReader>,
    ) -> Result<()> {
        if self.values.len() >= limits::VALUES {
            return Err(Error::limit(format!("a series may have {} values at most", limits::VALUES)));
        }
        let number = |column: usize| number(row.cell(column), decimal);
        self.lines.push(row.line);
        self.values.push(number(plan.value)?);
        for (column, list) in plan.extras.iter().zip(&mut self.extras).chain([(&plan.time, &mut self.times)])
        {
            if let Some(column) = *column {
                list.get_or_insert_default().push(number(column)?);
            }
        }
        if let Some(stamps) = stamps {
            let text = || quoted(row.cell(plan.key.unwrap_or(0)));
            let clock = stamps.read(row).ok().filter(|clock| crate::time::in_range(clock.nanos));
            let clock = clock.ok_or_else(|| {
                Error::data(format!("{} is not a date like the others; correct it", text()))
            })?;
            let offset = match clock.suffix {
                cell::Suffix::Offset(offset) if plan.slot.is_none() && !plan.keeps_dates => offset,
                _ => 0,
            };
            self.stamps.get_or_insert_default().push(clock.nanos - i64::from(offset) * SECOND);
        }
        if let Some(column) = plan.slot {
            let (text, most) = (row.cell(column), limits::SLOTS);
            let slot = cell::number(text, decimal).or_else(|| cell::number(text, Decimal::Point));
            let Some(slot) = slot.filter(|slot| slot.fract() == 0.0 && (1.0..=most as f64).contains(slot))
            else {
                let text = quoted(text);
                return Err(Error::data(format!(
                    "{text} is not a slot; number them from 1 to at most {most}"
                )));
            };
            let slot = slot as usize;
            self.slots.get_or_insert_default().push(slot);
            let second = |column| {
                let text = Some(row.cell(column)).filter(|text| cell::is_time(text))?;
                Some((cell::clock(text)?.nanos / SECOND) as i32)
            };
            if let Some((start, end)) = plan.edges.filter(|_| !self.edges.contains_key(&slot)) {
                self.edges.extend(second(start).zip(second(end)).map(|edges| (slot, edges)));
            }
        }
        Ok(())
    }
}

fn is_header(row: Row<'_>, head: &Head, plan: &Plan) -> bool {
    !row.cell(plan.value).is_empty() && row.cell(plan.value) == head.name(plan.value).as_bytes()
}

/// Whether a row is a repeated header, a total or a note.
fn is_text_row(row: Row<'_>, head: &Head, plan: &Plan) -> bool {
    let is_words = |cell: &[u8]| {
        !cell::is_missing(cell) && !cell.iter().any(u8::is_ascii_digit) && !cell::is_number(cell)
    };
    let is_total = |key: usize| {
        is_words(row.cell(key)) || (row.cell(key).is_empty() && key > 0 && is_words(row.cell(0)))
    };
    // A row of dashes, as under a header, has no place in the series.
    let is_rule = plan.key.is_some() && row.cells().all(cell::is_missing);
    is_header(row, head, plan) || is_rule || plan.key.is_some_and(is_total)
}

/// The decimal mark and the order of dates, from the whole file.
pub(super) fn settle(
    table: &mut Table,
    head: &Head,
    plan: &Plan,
    reader: &SeriesReader,
) -> Result<(Decimal, Result<DateOrder>)> {
    let (mut marks, mut dates) = (DecimalEvidence::default(), OrderEvidence::default());
    let last_sampled = head.sample.last().map_or(0, |row| row.line);
    table.scan(&mut |row| {
        if row.line > head.ends_at {
            plan.numeric().for_each(|column| marks.add(row.cell(column)));
            plan.stamp.iter().filter_map(|stamp| stamp.date_fields(row)).for_each(|fields| dates.add(fields));
        }
        let is_settled = row.line >= last_sampled && marks.settled().is_some() && !dates.is_open();
        Ok(if is_settled { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    })?;
    let decimal = match (reader.table.decimal.or(marks.settled()), &marks.either) {
        (Some(decimal), _) => decimal,
        (None, Some(either)) if either.contains(&b',') || table.delimiter() == Some(Delimiter::Semicolon) => {
            return Err(Error::ambiguous(format!(
                "the mark in {} may be a decimal mark or separate thousands, and no other number tells; write the \
                 numbers with a decimal point and commas between the cells",
                quoted(either)
            )));
        }
        (None, _) => Decimal::Point,
    };
    Ok((decimal, reader.date_order.map_or_else(|| dates.decide(), Ok)))
}
