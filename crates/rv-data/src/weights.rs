//! The positions of a book, as users list them.

use std::ops::ControlFlow;

use sslcarma_advice::words::quoted;
use timed_table::cell::{self, DecimalEvidence};
use timed_table::table::Table;
use timed_table::{Decimal, Error, Result, Source, TableFormat, limits};

/// Reads a table with the columns `symbol,weight`. A weight may be written in per cent, as `5%`.
///
/// # Errors
///
/// If the columns cannot be found, or a weight cannot be read.
pub fn read_weights(source: impl Into<Source>) -> Result<Vec<(String, f64)>> {
    let mut table = Table::open(&source.into(), &TableFormat::new())?;
    let (mut rows, name) = (Vec::new(), table.name().to_owned());
    table.finish(&mut |row| {
        if rows.len() > limits::STATIONS {
            return Err(Error::limit(format!("a book may have {} weights at most", limits::STATIONS)));
        }
        if row.width() > 0 && !row.is_comment() {
            rows.push((row.line, row.cells().take(row.width()).map(<[u8]>::to_vec).collect::<Vec<_>>()));
        }
        Ok(ControlFlow::Continue(()))
    })?;
    let column = |cells: &[Vec<u8>], names: &[&str]| {
        let is_called = |cell: &[u8], name: &str| cell::normalise(&String::from_utf8_lossy(cell)) == name;
        names.iter().find_map(|name| cells.iter().position(|cell| is_called(cell, name)))
    };
    let header = rows.iter().enumerate().find_map(|(at, (_, cells))| {
        let weight = column(cells, &["weight", "weights"])?;
        let other = (cells.len() == 2).then(|| 1 - weight);
        Some((at + 1, column(cells, &["symbol", "ticker"]).or(other)?, weight, cells.len()))
    });
    let is_bare =
        rows.first().is_some_and(|(_, cells)| cells.len() == 2 && cell::is_number(per_cent(&cells[1]).0));
    let Some((start, symbol, weight, width)) = header.or(is_bare.then_some((0, 0, 1, 2))) else {
        return Err(Error::data("expected the columns symbol and weight").at(name));
    };
    let at = |cells: &'_ [Vec<u8>], column: usize| cells.get(column).cloned().unwrap_or_default();
    let mut marks = DecimalEvidence::default();
    rows[start..].iter().for_each(|(_, cells)| marks.add(per_cent(&at(cells, weight)).0));
    // A weight such as 0,125 has no thousands.
    let has_comma =
        rows[start..].iter().any(|(_, cells)| at(cells, weight).windows(2).any(|pair| pair == b"0,"));
    let decimal = marks.settled().unwrap_or(if has_comma { Decimal::Comma } else { Decimal::Point });
    let entry = |(line, cells): &(u64, Vec<Vec<u8>>)| {
        let (symbol, text) = (at(cells, symbol), at(cells, weight));
        let (digits, unit) = per_cent(&text);
        let message = match cell::number(digits, decimal).filter(|number| number.is_finite()) {
            _ if cells.len() > width => {
                "the row has more cells than the header; write 0.05 with a point".to_owned()
            }
            Some(number) => return Ok((String::from_utf8_lossy(&symbol).into_owned(), number / unit)),
            None => {
                format!("the weight of {} is {}; give a number such as 0.05", quoted(symbol), quoted(&text))
            }
        };
        Err(Error::data(message).at(format_args!("{name}, line {line}")))
    };
    rows[start..].iter().map(entry).collect()
}

/// A number's digits, and what divides them.
fn per_cent(text: &[u8]) -> (&[u8], f64) {
    text.strip_suffix(b"%").map_or((text, 1.0), |digits| (digits.trim_ascii(), 100.0))
}
