//! From the rows of a table to stamped prices.

mod arrays;
mod cleaning;
mod format;
mod instruments;
mod layout;
pub(crate) mod many;
mod price_columns;
mod rows;
mod stated;
mod symbols;
mod time_columns;
mod vendors;

use std::ops::ControlFlow;

use sslcarma_advice::words::{list, tame};
use sslcarma_advice::{WarningCode, message};
use timed_table::cell::{self, Name, Role};
use timed_table::stamp::{DatePart, OrderEvidence};
use timed_table::table::{Head, Table};
use timed_table::{DateOrder, Delimiter, Error, Result, Source, Zone};

use crate::bars::Intake;
use crate::options::RvOptions;
use crate::summary::{Flaw, InputSummary};
use layout::Layout;
use rows::RowReader;
use symbols::Symbols;

pub use arrays::PriceArrays;

pub use format::{Columns, PriceFormat, RowOrder, TimeFormat};

/// Reads the files of one series.
pub(crate) fn read(sources: Vec<Source>, format: &PriceFormat, options: &RvOptions) -> Result<Intake> {
    if sources.is_empty() {
        return Err(Error::options("no price file was given"));
    }
    let mut files = Vec::new();
    let mut all_dates = OrderEvidence::default();
    for source in &sources {
        let mut table = Table::open(source, &format.table)?;
        let layout = Layout::find(&mut table, format).map_err(|error| error.at(table.name()))?;
        all_dates.merge(&layout.dates);
        files.push((table, layout));
    }
    let mut intake = Intake::new(options);
    intake.hint = files[0].1.hint.filter(|&hint| files.iter().all(|(_, layout)| layout.hint == Some(hint)));
    let tables: Vec<&Table> = files.iter().map(|file| &file.0).collect();
    intake.warnings.extend(Table::unused_options(&format.table, &tables));
    intake.warnings.extend(all_dates.unused(format.date_order));
    if format.date.is_some() && !files.iter().any(|file| matches!(file.1.stamp.date, DatePart::Given(_))) {
        let message = message!("" {date} " has no effect, as the rows have their own dates");
        intake.warnings.push(WarningCode::OptionUnused.says(message));
    }
    let mut symbols = Symbols::new(format.symbol.as_deref());
    for (table, layout) in &mut files {
        let fallback = || all_dates.decide().ok().or(layout.vendor_order);
        let decided = || layout.dates.decide().or_else(|error| fallback().ok_or(error));
        let order = format.date_order.map_or_else(decided, Ok).map_err(|error| error.at(table.name()))?;
        read_file(table, layout, order, format, options, &mut symbols, &mut intake)?;
    }
    let rolls = symbols.check().and_then(|()| symbols.rolls());
    intake.rolls = rolls.map_err(|error| error.at(list(files.iter().map(|file| file.0.name()), "and")))?;
    Ok(intake)
}

fn read_file(
    table: &mut Table,
    layout: &Layout,
    order: DateOrder,
    format: &PriceFormat,
    options: &RvOptions,
    symbols: &mut Symbols,
    intake: &mut Intake,
) -> Result<()> {
    let name = table.name().to_owned();
    // A label over the close may be a unit, so it counts as a symbol only if it is asked for or looks like one.
    let is_symbol = |label: &&String| format.symbol.is_some() || !label.contains(char::is_lowercase);
    let label =
        layout.prices.label.as_ref().filter(|_| layout.instruments.symbol.is_empty()).filter(is_symbol);
    if label.is_some_and(|label| !symbols.accepts(label.as_bytes())) {
        return Ok(());
    }
    let is_aligned = table.delimiter().is_some_and(Delimiter::is_blank);
    let mut reader = RowReader::new(layout, options, &name, order, is_aligned, symbols)
        .map_err(|error| error.at(&name))?;
    // UTC is where instants are kept, and says nothing of where the market is.
    if let Some(stated::StatedZone::Zone(zone)) = &layout.zone
        && *zone != Zone::utc()
    {
        intake.named_zone.get_or_insert_with(|| zone.clone());
    }
    intake.begin_input(
        reader.default_zone.clone(),
        format.row_order.map(|order| order == RowOrder::NewestFirst),
    );
    let stored = reader.plain_columns().and_then(|columns| {
        table.numbers(columns, &mut |rows| {
            reader.rows += rows.times.len() as u64;
            intake.push_columns(rows.times, rows.is_utc, rows.values, |row| {
                format!("{name}, line {}", rows.line + row as u64)
            })
        })
    });
    stored.unwrap_or_else(|| {
        table.finish(&mut |row| reader.read(row, symbols, intake).map(ControlFlow::Continue))
    })?;

    if reader.unreadable > 2 && 20 * reader.unreadable > reader.rows {
        let first = intake.tally.get(Flaw::Unreadable).and_then(|finding| finding.examples.first());
        let first = first.map_or("", String::as_str);
        let RowReader { unreadable, rows, .. } = reader;
        let message = message!("{unreadable} of {rows} rows cannot be read (first: {first}); pass " {decimal} ", "
            {time_format} " or " {columns});
        return Err(Error::data(message).at(name));
    }
    let columns = layout.describe_columns();
    if layout.prices.is_guessed && layout.names.iter().any(|name| !name.is_empty()) {
        let names = list(layout.names.iter().map(tame), "and");
        let message =
            message!("{name}: none of {names} is a known name for a price; took " {columns = columns});
        intake.warnings.push(WarningCode::ColumnsGuessed.says(message));
    }
    if layout.prices.is_misnamed {
        let message = message!("{name}: the columns make bars only in another order than their names say; took "
            {columns = columns});
        intake.warnings.push(WarningCode::InconsistentBars.says(message));
    }
    if let Some(column) = layout.prices.rival {
        let column = column + 1;
        let message = message!("{name} has other bars, with their close in column {column}; took " {columns = columns}
            ", which may be passed to accept that");
        intake.warnings.push(WarningCode::ColumnUnused.says(message));
    }
    intake.warnings.extend(layout.cleaning.doubt.clone().map(|doubt| WarningCode::ColumnUnused.says(doubt)));
    if layout.prices.is_one_sided {
        let message = message!("{name} has one side of a quote and no trades, so a change of the spread counts as a move; pass "
            {columns = columns} " to accept that");
        intake.warnings.push(WarningCode::OneSidedQuotes.says(message));
    }
    let mark = table.delimiter().map(|_| format!(", decimal {}", layout.decimal)).unwrap_or_default();
    intake.end_input(InputSummary {
        format: format!("{}{mark}", table.describe()),
        columns,
        stamps: layout.describe_stamps(order),
        symbol: symbols
            .current()
            .filter(|_| label.is_some() || layout.instruments.assignments().next().is_some()),
        comments: layout.comments.clone(),
        rows: reader.rows,
        name: name.clone(),
        ..InputSummary::default()
    })
}

/// The first known name that the header rows give a column, unless it names symbols and holds prices, as `STOCK` may.
fn name_of(head: &Head, column: usize) -> Option<Name> {
    let holds_prices = || {
        let has_decimals = |cell: &[u8]| cell::whole(cell).is_none() || cell.contains(&b',');
        let changes = head.cells(column).zip(head.cells(column).skip(1)).filter(|(a, b)| a != b).count();
        head.mostly(column, cell::is_number) && head.cells(column).any(has_decimals) && changes > 0
    };
    let name = Name::of(head.name(column)).or_else(|| head.labels(column).find_map(Name::of));
    name.filter(|name| name.role != Role::Symbol || !holds_prices())
}

/// What the format's `columns` say of a key: nothing, that there is no such column, or which it is.
fn chosen(head: &Head, format: &PriceFormat, key: &str) -> Result<Option<Option<usize>>> {
    let select = |value: &str| {
        if value.eq_ignore_ascii_case("none") { Ok(None) } else { head.select(value).map(Some) }
    };
    format.columns.get(key).map(select).transpose()
}
