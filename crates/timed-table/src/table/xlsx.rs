//! Excel workbooks.

use std::fs::File;
use std::io::{BufReader, Write};
use std::ops::ControlFlow;

use calamine::{DataRef, ExcelDateTime, Reader, Xlsx};
use sslcarma_advice::message;
use sslcarma_advice::words::{list, quoted};

use super::head::Top;
use super::unpack::damaged;
use super::{Head, OwnedRow, TableFormat, Visit};
use crate::error::{Error, Result};
use crate::source::Input;
use crate::{cell, limits};

type Workbook = Xlsx<BufReader<File>>;

/// The sheet that the user named, or else the only one that holds a table.
pub(super) fn choose_sheet(input: &mut Input, wanted: Option<&str>) -> Result<String> {
    let mut workbook = open(input)?;
    let names = workbook.sheet_names();
    let listed = |names: &[String]| list(names.iter().map(quoted), "and");
    if let Some(wanted) = wanted {
        let by_number = || names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
        let found = names.iter().find(|name| name.to_lowercase() == wanted.to_lowercase()).or_else(by_number);
        return found.cloned().ok_or_else(|| {
            Error::options(format!("there is no sheet {}; the sheets are {}", quoted(wanted), listed(&names)))
        });
    }
    if let [only] = &names[..] {
        return Ok(only.clone());
    }
    let mut tables = names.clone();
    tables.retain(|sheet| {
        let mut top = Top::default();
        rows(&mut workbook, sheet, &mut |row| Ok(top.take(row))).is_ok()
            && Head::find(top.rows, &TableFormat::new()).is_ok_and(|head| head.sample.len() > 2)
    });
    let (all, with_data) = (listed(&names), listed(&tables));
    match &tables[..] {
        [only] => Ok(only.clone()),
        [] => Err(Error::data(message!("no table was found in the sheets {all}; pass " {sheet}))),
        _ => Err(Error::ambiguous(message!("the sheets {with_data} all hold data; pass " {sheet}))),
    }
}

/// Whether the workbook counts its days from 1904.
pub(super) fn starts_in_1904(input: &mut Input) -> Result<bool> {
    Ok(open(input)?.has_1904_epoch())
}

pub(super) fn scan(input: &mut Input, sheet: &str, visit: Visit<'_>) -> Result<()> {
    rows(&mut open(input)?, sheet, visit)
}

fn open(input: &mut Input) -> Result<Workbook> {
    let file = BufReader::new(input.file()?);
    super::unpack::contain(|| Xlsx::new(file).map_err(damaged))
}

fn rows(workbook: &mut Workbook, sheet: &str, visit: Visit<'_>) -> Result<()> {
    super::unpack::contain(|| {
        let mut cells = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
        let mut row = OwnedRow::default();
        row.start(1);
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let (line, column) = cell.get_position();
            if column as usize >= limits::COLUMNS {
                return Err(damaged("a cell lies outside the sheet"));
            }
            while row.line <= u64::from(line) {
                if visit(row.view())? == ControlFlow::Break(()) {
                    return Ok(());
                }
                row.start(row.line + 1);
            }
            (row.view().len()..column as usize).for_each(|_| row.push(|_| {}));
            row.push(|text| write_cell(cell.get_value(), text));
        }
        visit(row.view()).map(|_| ())
    })
}

fn write_cell(value: &DataRef<'_>, out: &mut Vec<u8>) {
    // Writing to a vector cannot fail.
    let _ = match value {
        DataRef::Int(number) => write!(out, "{number}"),
        DataRef::Float(number) => cell::write_number(*number, out),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            write!(out, "{text}")
        }
        DataRef::SharedString(text) => write!(out, "{text}"),
        DataRef::Bool(truth) => write!(out, "{truth}"),
        DataRef::DateTime(serial) => write_time(serial, out),
        DataRef::Error(_) => write!(out, "#N/A"),
        DataRef::Empty => Ok(()),
    };
}

fn write_time(serial: &ExcelDateTime, out: &mut Vec<u8>) -> std::io::Result<()> {
    let days = serial.as_f64();
    if !(0.0..1e6).contains(&days) {
        return write!(out, "{days}");
    }
    if days >= 2.0 {
        let (year, month, day, hour, ..) = serial.to_ymd_hms_milli();
        let rolled_over = hour == 0 && days.fract() > 0.5;
        write!(out, "{year:04}-{month:02}-{day:02} ")?;
        if rolled_over {
            return write!(out, "00:00:00");
        }
    }
    let milli = ((days.fract() * 86_400e3).round() as u32).min(86_400_000);
    let (minute, second) = (milli / 60_000, milli / 1000 % 60);
    write!(out, "{:02}:{:02}:{second:02}.{:03}", minute / 60, minute % 60, milli % 1000)
}
