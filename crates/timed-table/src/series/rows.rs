//! Reading the columns of a series file, row by row.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::ControlFlow;

use sslcarma_advice::words::{count, quoted};
use sslcarma_advice::{Warning, WarningCode, message};

use super::SeriesReader;
use super::layout::Layout;
use super::marks::NumberReader;
use super::stations::{Keys, Selection};
use crate::cell::{self, DateOrder, Decimal, DecimalEvidence, Suffix};
use crate::error::{Error, Result};
use crate::limits;
use crate::names::is_unnamed_index;
use crate::stamp::{Candidate, OrderEvidence, StampReader, Written, regular_order};
use crate::table::{Delimiter, Head, Row, Table};
use crate::time::SECOND;

/// Two make a zone's year, so a few more are enough to show that zones are mixed.
const MOST_ZONE_NAMES: usize = 8;

/// The rows of a series file, in the file's order. A list is empty if the layout has no such column.
#[derive(Default)]
pub(super) struct Rows {
    pub(super) lines: Vec<u64>,
    pub(super) values: Vec<f64>,
    pub(super) errors: Vec<f64>,
    pub(super) regressors: Vec<Vec<f64>>,
    pub(super) keys: Vec<Keys>,
    pub(super) bands: Vec<String>,
    /// Counted from 1.
    pub(super) slots: Vec<usize>,
    /// The second of the day at which each slot starts and ends.
    pub(super) edges: BTreeMap<usize, (i32, i32)>,
    /// The columns of the time, as long as every row has had one. The times are stamps or numbers.
    pub(super) time_columns: Vec<usize>,
    pub(super) stamps: Vec<Written>,
    /// The day since 1970 under which each stamp is written, which its time may run past.
    pub(super) days: Vec<i64>,
    pub(super) numbers: Vec<f64>,
    /// The names and abbreviations of zones that follow the stamps.
    pub(super) zone_names: Vec<String>,
    /// A hash of each row's text, if times place the rows.
    pub(super) prints: Vec<u64>,
    pub(super) warnings: Vec<Warning>,
}

impl Rows {
    /// Reads the rows of the chosen station.
    pub(super) fn read(
        table: &mut Table,
        head: &Head,
        layout: &Layout,
        reader: &SeriesReader,
    ) -> Result<Self> {
        let selection = Selection::find(table, head, &layout.keys, layout.station.as_deref())?;
        let mut warnings = Table::unused_options(&reader.table, &[table]);
        let (decimal, order) = settle(table, head, layout, reader, &mut warnings)?;
        let order = if layout.can_lose_times { order.ok() } else { Some(order?) };
        let mut stamps = layout.stamp().zip(order).map(|(plan, order)| StampReader::new(plan.clone(), order));
        let mut rows = Self {
            time_columns: layout
                .time
                .iter()
                .filter(|_| order.is_some())
                .flat_map(Candidate::columns)
                .collect(),
            regressors: vec![Vec::new(); layout.regressors.len()],
            keys: Keys::watch(head, &layout.keys),
            warnings,
            ..Self::default()
        };
        let key = layout.telling_column(head);
        let known_marks = reader.like.iter().flat_map(|names| &names.missing);
        let marks: Vec<String> = reader.missing.iter().chain(known_marks).cloned().collect();
        let mut numbers = NumberReader::new(decimal, &marks);
        let names =
            head.headers.first().map_or(usize::MAX, Vec::len).max(layout.numeric().max().unwrap_or(0) + 1);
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
        let (mut is_below_names, has_no_blanks) = (false, table.has_no_blank_lines());
        table.finish(&mut |row| {
            if row.line <= starts_after && reader.table.header_rows.is_none() {
                if is_below_names && cell::is_number(row.cell(layout.value)) {
                    return Err(Error::data("the row has a value, but no time like the others; correct it"));
                }
                is_below_names |= is_header(row, head, layout);
            }
            if row.line <= starts_after || (row.is_comment() && !row.cell(0).ends_with(b"!")) {
            } else if row.width() == 0 && !(is_lone && (has_no_blanks || row.has_quotes())) {
                blanks.extend(is_lone.then_some(row.line));
            } else if is_text_row(row, head, layout, key) {
                skipped.push(row.line);
            } else if row.width() > widest && row.cell(layout.value).iter().all(u8::is_ascii_digit) {
                return Err(Error::data(
                    "the row has more cells than the header; quote numbers that hold commas",
                ));
            } else if selection.admits(row) && rows.has_place(row, layout) {
                if !blanks.is_empty() && layout.has_more_than_values() {
                    return Err(Error::data(
                        "the rows at the top have one cell each, and blank lines follow; remove those lines",
                    ));
                }
                rows.values.resize(rows.values.len() + blanks.len(), f64::NAN);
                rows.lines.append(&mut blanks);
                rows.push(row, head, layout, &mut numbers, stamps.as_mut())?;
            }
            Ok(ControlFlow::Continue(()))
        })?;
        rows.warnings.extend(numbers.warnings(!reader.missing.is_empty()));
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
            return Err(Error::data(format!("{} holds no values", head.describe(layout.value))));
        }
        Ok(rows)
    }

    /// Whether a row has a value, a time or a slot.
    fn has_place(&self, row: Row<'_>, layout: &Layout) -> bool {
        let mut columns = self.time_columns.iter().chain(&layout.slot).chain([&layout.value]);
        self.time_columns.is_empty() || columns.any(|&column| !cell::is_missing(row.cell(column)))
    }

    fn push(
        &mut self,
        row: Row<'_>,
        head: &Head,
        layout: &Layout,
        numbers: &mut NumberReader<'_>,
        stamps: Option<&mut StampReader>,
    ) -> Result<()> {
        let decimal = numbers.decimal;
        if self.values.len() >= limits::VALUES {
            return Err(Error::limit(format!("a series may have {} values at most", limits::VALUES)));
        }
        if !self.time_columns.is_empty() && self.push_time(row, head, layout, decimal, stamps).is_none() {
            let cells: Vec<&[u8]> = self.time_columns.drain(..).map(|column| row.cell(column)).collect();
            let what = if layout.stamp().is_some() {
                "a date that exists, written like the others"
            } else {
                "a time like the others"
            };
            let text = quoted(cells.join(&b' '));
            let mut refusal = message!("{text} is not {what}; correct it");
            if layout.is_placed_by_times {
                refusal = refusal.then(message!(", or pass " {ignore_times}));
            }
            if !(layout.can_lose_times && layout.is_placed_by_times) {
                return Err(Error::data(refusal));
            }
        }
        let value = numbers.read(row, layout.value)?;
        self.lines.push(row.line);
        self.values.push(value);
        if let Some(column) = layout.errors {
            let error = numbers.read(row, column)?;
            if !value.is_nan() && (error.is_nan() || error < 0.0) {
                let (text, column) = (quoted(row.cell(column)), head.describe(column));
                return Err(Error::data(message!(
                    "the error bar {text} in {column} is not a standard deviation, which is a number of at least 0; \
                    correct it, leave the value empty, or pass " {errors = "none"}
                )));
            }
            self.errors.push(error);
        }
        for (list, &column) in self.regressors.iter_mut().zip(&layout.regressors) {
            let text = row.cell(column);
            let truth =
                [b"false".as_slice(), b"true"].iter().position(|word| text.eq_ignore_ascii_case(word));
            list.push(truth.map_or_else(|| numbers.read(row, column), |truth| Ok(truth as f64))?);
        }
        self.keys.iter_mut().for_each(|keys| keys.push(row));
        if let Some(column) = layout.bands {
            if row.cell(column).is_empty() {
                return Err(Error::data(format!(
                    "the row has no band in {}; give it one",
                    head.describe(column)
                )));
            }
            self.bands.push(String::from_utf8_lossy(row.cell(column)).into_owned());
        }
        layout.slot.map_or(Ok(()), |column| self.push_slot(row, column, layout.edges, decimal))
    }

    fn push_time(
        &mut self,
        row: Row<'_>,
        head: &Head,
        layout: &Layout,
        decimal: Decimal,
        stamps: Option<&mut StampReader>,
    ) -> Option<()> {
        if let Some(reader) = stamps {
            let (day, clock) = reader.day_and_time(row).ok()?;
            let stamp = Written::on(day, clock)?;
            self.days.push(day);
            let named_offset = layout.time.as_ref()?.is_named_utc.then_some(0);
            self.stamps.push(Written { offset: stamp.offset.or(named_offset), ..stamp });
            if let Suffix::Name(name) = clock.suffix
                && self.zone_names.len() < MOST_ZONE_NAMES
                && !self.zone_names.iter().any(|known| known.as_bytes() == name)
            {
                self.zone_names.push(String::from_utf8_lossy(name).into_owned());
            }
        } else {
            self.numbers.push(
                cell::number(row.cell(self.time_columns[0]), decimal).filter(|number| number.is_finite())?,
            );
        }
        if layout.is_placed_by_times {
            let mut hasher = DefaultHasher::new();
            (0..row.width())
                .filter(|&column| !is_unnamed_index(head, column))
                .for_each(|column| row.cell(column).hash(&mut hasher));
            self.prints.push(hasher.finish());
        }
        Some(())
    }

    fn push_slot(
        &mut self,
        row: Row<'_>,
        column: usize,
        edges: Option<(usize, usize)>,
        decimal: Decimal,
    ) -> Result<()> {
        let (text, most) = (row.cell(column), limits::SLOTS);
        let slot = cell::number(text, decimal).or_else(|| cell::number(text, Decimal::Point));
        let Some(slot) = slot.filter(|slot| slot.fract() == 0.0 && (1.0..=most as f64).contains(slot)) else {
            let text = quoted(text);
            return Err(Error::data(format!("{text} is not a slot; number them from 1 to at most {most}")));
        };
        let slot = slot as usize;
        self.slots.push(slot);
        let second = |column| {
            let text = Some(row.cell(column)).filter(|text| cell::is_time(text))?;
            Some((cell::clock(text)?.nanos / SECOND) as i32)
        };
        if let Some((start, end)) = edges.filter(|_| !self.edges.contains_key(&slot)) {
            self.edges.extend(second(start).zip(second(end)).map(|edges| (slot, edges)));
        }
        Ok(())
    }
}

fn is_header(row: Row<'_>, head: &Head, layout: &Layout) -> bool {
    !row.cell(layout.value).is_empty() && row.cell(layout.value) == head.name(layout.value).as_bytes()
}

/// Whether a row is a repeated header, a total or a note.
fn is_text_row(row: Row<'_>, head: &Head, layout: &Layout, key: Option<usize>) -> bool {
    let is_words = |cell: &[u8]| {
        !cell::is_missing(cell) && !cell.iter().any(u8::is_ascii_digit) && !cell::is_number(cell)
    };
    let is_total = |key: usize| {
        is_words(row.cell(key)) || (row.cell(key).is_empty() && key > 0 && is_words(row.cell(0)))
    };
    // A row of dashes, as under a header, has no place in the series.
    let is_rule = key.is_some() && row.cells().all(cell::is_missing);
    is_header(row, head, layout) || is_rule || key.is_some_and(is_total)
}

/// The decimal mark and the order of dates, from the whole file.
fn settle(
    table: &mut Table,
    head: &Head,
    layout: &Layout,
    reader: &SeriesReader,
    warnings: &mut Vec<Warning>,
) -> Result<(Decimal, Result<DateOrder>)> {
    let (mut marks, mut dates) = (DecimalEvidence::default(), OrderEvidence::default());
    let last_sampled = head.sample.last().map_or(0, |row| row.line);
    table.scan(&mut |row| {
        if row.line > head.ends_at {
            layout.numeric().for_each(|column| marks.add(row.cell(column)));
            layout
                .stamp()
                .iter()
                .filter_map(|stamp| stamp.date_fields(row))
                .for_each(|fields| dates.add(fields));
        }
        let is_settled = row.line >= last_sampled && marks.settled().is_some() && !dates.is_open();
        Ok(if is_settled { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    })?;
    warnings.extend(dates.unused(reader.date_order));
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
    let by_spacing = || {
        let plan = layout.stamp().filter(|_| layout.is_placed_by_times)?;
        let mut dates: Vec<_> = head.sample.iter().filter_map(|row| plan.date_fields(row.view())).collect();
        dates.dedup();
        regular_order(&dates)
    };
    Ok((
        decimal,
        reader.date_order.map_or_else(|| dates.decide().or_else(|doubt| by_spacing().ok_or(doubt)), Ok),
    ))
}
