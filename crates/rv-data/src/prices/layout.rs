//! Everything about a price file that must be known before its rows can be read.

use std::ops::ControlFlow;

use sslcarma_advice::message;
use sslcarma_advice::words::{count, quoted};
use timed_table::cell::{self, DecimalEvidence, Role};
use timed_table::stamp::{DatePart, OrderEvidence, StampPlan, Style, epoch, follows_a_time};
use timed_table::table::{Head, Row, Table};
use timed_table::time::{self, MINUTE, SECOND};
use timed_table::{DateOrder, Decimal, Delimiter, Error, Result};

use super::cleaning::Cleaning;
use super::instruments::Instruments;
use super::price_columns::{self, Price, PriceColumns};
use super::stated::{self, StatedZone};
use super::vendors::Vendor;
use super::{PriceFormat, name_of, time_columns};
use crate::bars::StampHint;
use crate::options::Stamp;

/// A spreadsheet's stamps are meant as whole minutes, or seconds, if they all lie this near to those. A serial number with five
/// decimals is 0.43 s off, and a formula that is filled down drifts by about a second in 100,000 rows.
const ROUND_TIMES: [(i64, i64); 2] = [(MINUTE, 2 * SECOND), (SECOND, SECOND / 20)];

pub(super) struct Layout {
    pub(super) stamp: StampPlan,
    pub(super) prices: PriceColumns,
    pub(super) decimal: Decimal,
    pub(super) dates: OrderEvidence,
    /// The order of dates that the vendor always uses.
    pub(super) vendor_order: Option<DateOrder>,
    pub(super) hint: Option<StampHint>,
    pub(super) zone: Option<StatedZone>,
    /// The unit that stamps are rounded to, and how far off they may be.
    pub(super) rounding: Option<(i64, i64)>,
    pub(super) instruments: Instruments,
    pub(super) cleaning: Cleaning,
    /// The last line before the data, and the usual number of cells after it.
    pub(super) ends_at: u64,
    pub(super) width: usize,
    pub(super) names: Vec<String>,
    pub(super) comments: Vec<String>,
    pub(super) example: String,
}

impl Layout {
    /// Works from the top of the table, and goes through all of it if that leaves dates or numbers in doubt.
    pub(super) fn find(table: &mut Table, format: &PriceFormat) -> Result<Self> {
        let mut head = Head::read(table, &format.table)?;
        let delimiter = table.delimiter();
        align_header(&mut head, delimiter.is_some_and(Delimiter::is_blank))?;
        let stamp = stated::stamps(table, &head, format)?;
        let vendor = Vendor::of(&head, stamp.all_columns()[0]);
        let prices = price_columns::find(&head, format, &stamp.all_columns(), &vendor)?;
        let instruments = Instruments::find(&head, format, &stamp.all_columns(), &prices)?;
        refuse_split_numbers(&head, &prices, delimiter)?;

        let columns: Vec<usize> = prices.assignments().iter().map(|entry| entry.1).collect();
        let (mut dates, mut marks) = (OrderEvidence::default(), DecimalEvidence::default());
        let mut weigh = |row: Row<'_>, dates_too: bool, marks_too: bool| {
            stamp.date_fields(row).into_iter().filter(|_| dates_too).for_each(|fields| dates.add(fields));
            columns.iter().filter(|_| marks_too).for_each(|&column| marks.add(row.cell(column)));
            (dates.is_open(), marks.settled().is_none())
        };
        let doubts = head.sample.iter().map(|row| weigh(row.view(), true, true)).last();
        let (dates_in_doubt, marks_in_doubt) = doubts.unwrap_or_default();
        let dates_in_doubt = dates_in_doubt && format.date_order.is_none();
        // Where commas part the cells, a point is a decimal point.
        let marks_in_doubt = marks_in_doubt
            && format.table.decimal.is_none()
            && delimiter.is_some_and(|d| d != Delimiter::Comma);
        if dates_in_doubt || marks_in_doubt {
            let after = head.sample.last().map_or(0, |row| row.line);
            let mut marks_open = marks_in_doubt;
            table.scan(&mut |row| {
                if row.line > after {
                    marks_open &= weigh(row, dates_in_doubt, marks_open).1;
                }
                let is_settled = !dates_in_doubt && !marks_open;
                Ok(if is_settled { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
            })?;
        }

        let is_spreadsheet =
            table.starts_in_1904().is_some() || matches!(stamp.date, DatePart::Cells(_, Style::Serial(_)));
        let times = if is_spreadsheet { time_columns::sampled(&head, &stamp) } else { Vec::new() };
        let is_meant = |&(unit, slack): &(i64, i64)| {
            times.len() > 2
                && times.iter().all(|time| time.saturating_add(slack).rem_euclid(unit) <= 2 * slack)
        };
        Ok(Self {
            decimal: format.table.decimal.unwrap_or_else(|| decimal_mark(&marks)),
            dates,
            vendor_order: vendor.date_order,
            hint: hint(&head, &stamp, &vendor),
            zone: stated::zone(table, &head, &stamp.all_columns()),
            rounding: ROUND_TIMES.into_iter().find(is_meant),
            instruments,
            cleaning: Cleaning::find(&head, format, &prices)?,
            comments: head.comments.clone(),
            ends_at: head.ends_at,
            width: head.width,
            names: head.headers.first().cloned().unwrap_or_default(),
            example: head.sample.first().map(|row| quoted(stamp.text(row.view()))).unwrap_or_default(),
            stamp,
            prices,
        })
    }

    /// The columns in use, in the form that [`Columns`](crate::Columns) parses.
    pub(super) fn describe_columns(&self) -> String {
        let (date, time) = self.stamp.columns();
        let stamp = match (date.first(), time.first()) {
            (Some(&date), Some(&time)) => vec![("date", date), ("time", time)],
            (date, time) => Vec::from_iter(date.or(time).map(|&only| ("time", only))),
        };
        let all = stamp.into_iter().chain(self.prices.assignments()).chain(self.instruments.assignments());
        let all = all.chain(self.cleaning.assignments());
        all.map(|(key, column)| format!("{key}={}", column + 1)).collect::<Vec<_>>().join(",")
    }

    pub(super) fn describe_stamps(&self, order: DateOrder) -> String {
        let style = match &self.stamp.date {
            DatePart::Cells(_, Style::Epoch(_)) => ", epoch time".to_owned(),
            DatePart::Cells(_, Style::Serial(_)) => ", spreadsheet serial numbers".to_owned(),
            DatePart::Given(day) => format!(", on {}", time::date_of(*day)),
            _ if self.dates.matters() => format!(", date order {order}"),
            _ => String::new(),
        };
        let zone = match &self.zone {
            Some(StatedZone::Zone(zone)) => format!(", {zone} by the header"),
            Some(StatedZone::Abbreviation(name)) => format!(", {name} by the header"),
            None => String::new(),
        };
        format!("like {}{style}{zone}", self.example)
    }
}

/// Puts each name over its column, where the header has fewer or more cells than the rows.
fn align_header(head: &mut Head, parted_by_blanks: bool) -> Result<()> {
    let is_stamp = |column: usize| head.mostly(column, cell::is_date);
    let Some(date) = (0..head.width).find(|&column| is_stamp(column)).filter(|_| !head.headers.is_empty())
    else {
        return Ok(());
    };
    let is_tail = |column: &usize| head.mostly(*column, |cell| cell::is_time(cell) || follows_a_time(cell));
    let span = 1 + (date + 1..head.width).take_while(is_tail).count();
    let is_full = head.cells(head.width - 1).next().is_some();
    let names = &mut head.headers[0];
    if parted_by_blanks {
        let is_half = |name: &String| {
            ["adj", "adjusted", "gmt", "local", "tick", "stock"].contains(&&*cell::normalise(name))
        };
        while let Some(at) = names.iter().position(is_half).filter(|&at| at + 1 < names.len()) {
            let second = names.remove(at + 1);
            names[at] = format!("{} {second}", names[at]);
        }
    }
    let role = |column: usize| names.get(column).and_then(|name| cell::Name::of(name)).map(|name| name.role);
    let is_time = |column: usize| matches!(role(column), Some(Role::Time | Role::StartTime | Role::EndTime));
    let lacking = head.width.saturating_sub(names.len());
    // R and pandas leave the column of row labels without a name.
    let is_shifted = if date > 0 { is_time(date - 1) } else { role(0).is_some() } && !is_time(date);
    let at = match lacking {
        0 if parted_by_blanks && names.len() > head.width => None,
        0 => return Ok(()),
        _ if parted_by_blanks && is_time(date) && lacking < span => Some(date + span - lacking),
        _ if is_shifted && is_full && (lacking == 1 || parted_by_blanks) => Some(0),
        _ if parted_by_blanks => None,
        _ => return Ok(()),
    };
    let at = at.ok_or_else(|| {
        let (names, cells) = (count(names.len() as u64, "name"), count(head.width as u64, "cell"));
        Error::ambiguous(message!("the header has {names} but the rows have {cells}; pass "
            {skip_rows = head.ends_at} " " {header_rows = 0} ", with " {columns} " if need be"))
    })?;
    // With both row labels and a parted stamp, one blank goes in front and the rest after the date.
    let in_front = if at == 0 && date > 0 { 1 } else { lacking };
    names.splice(at..at, vec![String::new(); in_front]);
    let after_date = (date + 1).min(names.len());
    names.splice(after_date..after_date, vec![String::new(); lacking - in_front]);
    Ok(())
}

/// Refuses a comma-separated file whose numbers hold unquoted commas.
fn refuse_split_numbers(head: &Head, prices: &PriceColumns, delimiter: Option<Delimiter>) -> Result<()> {
    let Price::Close(close) = prices.price else { return Ok(()) };
    let names = head.headers.first().map_or(usize::MAX, Vec::len);
    let overflowing = head.sample.iter().filter(|row| row.view().width() > names).count();
    let is_whole = head.cells(close).all(|cell| cell.iter().all(u8::is_ascii_digit));
    if delimiter == Some(Delimiter::Comma) && is_whole && 2 * overflowing > head.sample.len() {
        return Err(Error::ambiguous(
            "the rows have more cells than the header has names, as if commas in numbers had parted them; quote the \
             numbers or save the file with semicolons",
        ));
    }
    Ok(())
}

fn decimal_mark(marks: &DecimalEvidence) -> Decimal {
    let Some(either) = marks.either.as_ref().filter(|_| marks.settled().is_none()) else {
        return marks.settled().unwrap_or(Decimal::Point);
    };
    // Every mark has three digits after it. A wrong guess only scales all prices alike, which no return sees,
    // unless some prices have no mark; then the reading that keeps them together is right.
    let [point, comma] =
        [Decimal::Point, Decimal::Comma].map(|mark| cell::number(either, mark).unwrap_or(1.0));
    let point_is_likelier = match marks.greatest_whole.filter(|&whole| whole > 0.0) {
        Some(whole) => (point / whole).ln().abs() < (comma / whole).ln().abs(),
        None => true,
    };
    if point_is_likelier { Decimal::Point } else { Decimal::Comma }
}

fn hint(head: &Head, stamp: &StampPlan, vendor: &Vendor) -> Option<StampHint> {
    let columns = stamp.all_columns();
    let named = columns.iter().find_map(|&column| match name_of(head, column)?.role {
        Role::StartTime => Some(Stamp::Start),
        Role::EndTime => Some(Stamp::End),
        _ => None,
    });
    // Binance gives the last millisecond of each bar in a second column of epoch times.
    let ends_a_bar = |column: usize| {
        head.mostly(column, |cell| cell.len() >= 13 && cell.ends_with(b"999") && epoch(cell, None).is_ok())
    };
    let has_ends = matches!(stamp.date, DatePart::Cells(_, Style::Epoch(_)))
        && (columns[0] + 1..head.width).any(ends_a_bar);
    let custom = vendor.stamp.map(|stamp| StampHint::Vendor(vendor.name, stamp));
    named.or(has_ends.then_some(Stamp::Start)).map(StampHint::Named).or(custom)
}
