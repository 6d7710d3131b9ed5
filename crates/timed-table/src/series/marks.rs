//! Reading a number that may be marked as missing, or flagged.

use sslcarma_advice::words::{quoted, tame};
use sslcarma_advice::{Warning, WarningCode, message};

use crate::cell::{self, Decimal};
use crate::error::{Error, Result};
use crate::table::Row;

/// Reads the values, error bars and regressors of one file.
pub(super) struct NumberReader<'a> {
    pub(super) decimal: Decimal,
    /// The user's marks of a missing value, each with its number if it is one.
    marks: Vec<(&'a str, Option<f64>)>,
    is_any_marked: bool,
    /// The line and the text of the first cell with a flag.
    flagged: Option<(u64, String)>,
}

impl<'a> NumberReader<'a> {
    pub(super) fn new(decimal: Decimal, marks: &'a [String]) -> Self {
        let marks =
            marks.iter().map(|mark| (mark.trim(), cell::plain_number(mark.trim().as_bytes()))).collect();
        Self { decimal, marks, is_any_marked: false, flagged: None }
    }

    /// The finite number in a cell, or NaN if it is marked as missing.
    pub(super) fn read(&mut self, row: Row<'_>, column: usize) -> Result<f64> {
        let (text, decimal) = (row.cell(column), self.decimal);
        let number = cell::number(text, decimal).or_else(|| {
            let number = cell::number(cell::unflagged(text)?, decimal)?;
            self.flagged.get_or_insert_with(|| (row.line, quoted(text)));
            Some(number)
        });
        // A file may have stored the mark in single precision.
        let is_mark = |&(word, mark): &(&str, Option<f64>)| {
            word.as_bytes().eq_ignore_ascii_case(text)
                || mark.is_some_and(|mark| [Some(mark), Some(f64::from(mark as f32))].contains(&number))
        };
        let is_marked = self.marks.iter().any(is_mark);
        self.is_any_marked |= is_marked;
        match number {
            _ if is_marked => Ok(f64::NAN),
            Some(number) if number.is_finite() => Ok(number),
            None if cell::is_missing(text) => Ok(f64::NAN),
            _ => {
                let shown = quoted(text);
                Err(Error::data(message!(
                    "{shown} is not a finite number with a decimal {decimal}; correct it, or if it marks a missing value pass "
                    {missing = tame(text)}
                )))
            }
        }
    }

    /// What the user should know once every row is read. `expects_marks` says that they gave the marks for this very file.
    pub(super) fn warnings(self, expects_marks: bool) -> impl Iterator<Item = Warning> {
        let unused = (expects_marks && !self.is_any_marked).then(|| {
            WarningCode::OptionUnused
                .says(message!("" {missing} " has no effect, as no cell has such a mark"))
        });
        let flags = self.flagged.map(|(line, text)| {
            WarningCode::FlagsDropped.says(format!(
                "letters after a number, as in {text} on line {line}, are taken for flags and dropped"
            ))
        });
        unused.into_iter().chain(flags)
    }
}
