//! Leaving out trades by their sale condition, their correction and their exchange.

use sslcarma_advice::words::{list, tame};
use sslcarma_advice::{Message, message};
use timed_table::table::{Head, Row};
use timed_table::{Error, Result, cell};

use super::price_columns::{Price, PriceColumns};
use super::{PriceFormat, chosen};
use crate::summary::Flaw;

const CONDITION_NAMES: [&str; 8] = [
    "cond",
    "trscond",
    "salecond",
    "salecondition",
    "saleconditions",
    "tradecondition",
    "condition",
    "conditions",
];
const CORRECTION_NAMES: [&str; 5] =
    ["corr", "trcorr", "correction", "correctionindicator", "tradecorrectionindicator"];
const EXCHANGE_NAMES: [&str; 6] = ["ex", "exchange", "exch", "exchangeid", "venue", "publisherid"];

/// The codes of the US consolidated tape for a price that is not the market's at its stamp: reported late or out of
/// sequence (G, L, U, Z), averaged or derived (B, H, P, V, W, 4, 7), settled otherwise (C, N, R), or only a report of the
/// official open or close (M, Q, 9).
const IRREGULAR: &[u8] = b"BCGHLMNPQRUVWZ479";

/// Which codes of a column are kept.
#[derive(Clone)]
enum Keep {
    /// All but the [`IRREGULAR`] ones.
    Regular,
    /// These, where each character of a cell is one code.
    Letters(Vec<String>),
    /// These, where a cell lists its codes, as in `[12, 37]`.
    Words(Vec<String>),
}

#[derive(Clone, Default)]
pub(super) struct Cleaning {
    condition: Option<(usize, Keep)>,
    correction: Option<usize>,
    exchange: Option<(usize, Vec<String>)>,
    /// A warning of conditions whose codes are not known.
    pub(super) doubt: Option<Message>,
}

impl Cleaning {
    pub(super) fn find(head: &Head, format: &PriceFormat, prices: &PriceColumns) -> Result<Self> {
        let named = |names: &[&str]| {
            (0..head.columns()).find(|&column| names.contains(&&*cell::normalise(head.name(column))))
        };
        // Quotes have conditions too, but other ones.
        let are_trades = matches!(prices.price, Price::Close(_)) && prices.open.is_none();
        let codes =
            |list: &String| -> Vec<String> { list.split(',').map(|code| code.trim().to_owned()).collect() };
        let mut found = Self::default();

        let is_mostly_zero = |&column: &usize| {
            2 * head.cells(column).filter(|cell| is_corrected(cell)).count() < head.sample.len()
        };
        let guessed = named(&CORRECTION_NAMES).filter(is_mostly_zero).filter(|_| are_trades);
        found.correction = chosen(head, format, "correction")?.unwrap_or(guessed);

        let column = chosen(head, format, "exchange")?.unwrap_or(named(&EXCHANGE_NAMES));
        found.exchange = match (column, &format.exchanges) {
            (Some(column), Some(list)) => Some((column, codes(list))),
            (None, Some(_)) => {
                return Err(Error::options(
                    message!("no column names exchanges; leave out " {exchanges} ", or pass " {columns = "exchange=N"}),
                ));
            }
            (_, None) => None,
        };

        let guessed = named(&CONDITION_NAMES).filter(|_| are_trades || format.conditions.is_some());
        found.condition = match (chosen(head, format, "condition")?.unwrap_or(guessed), &format.conditions) {
            (_, Some(list)) if list.eq_ignore_ascii_case("all") => None,
            (None, Some(_)) => {
                return Err(Error::options(
                    message!("no column names sale conditions; leave out " {conditions} ", or pass " {columns = "condition=N"}),
                ));
            }
            (Some(column), Some(list)) if has_letters(head, column) => {
                Some((column, Keep::Letters(codes(list))))
            }
            (Some(column), Some(list)) => Some((column, Keep::Words(codes(list)))),
            (Some(column), None) if is_from_the_tape(head, column) => Some((column, Keep::Regular)),
            (Some(column), None) => {
                found.doubt = unknown_codes(head, column);
                None
            }
            (None, None) => None,
        };
        Ok(found)
    }

    /// Each column in use, under its key in [`Columns`](crate::Columns).
    pub(super) fn assignments(&self) -> impl Iterator<Item = (&'static str, usize)> {
        let (condition, exchange) =
            (self.condition.as_ref().map(|x| x.0), self.exchange.as_ref().map(|x| x.0));
        let all = [("condition", condition), ("correction", self.correction), ("exchange", exchange)];
        all.into_iter().filter_map(|(key, column)| Some((key, column?)))
    }

    /// Why a row is left out, if it is.
    #[inline]
    pub(super) fn flaw(&self, row: Row<'_>) -> Option<Flaw> {
        if self.exchange.as_ref().is_some_and(|(column, kept)| !is_listed(row.cell(*column), kept)) {
            Some(Flaw::OtherExchange)
        } else if self.correction.is_some_and(|column| is_corrected(row.cell(column))) {
            Some(Flaw::Corrected)
        } else {
            let (column, keep) = self.condition.as_ref()?;
            (!keep.holds(row.cell(*column))).then_some(Flaw::Condition)
        }
    }
}

impl Keep {
    /// Whether it keeps every code in a cell. No code at all is a regular trade.
    fn holds(&self, cell: &[u8]) -> bool {
        match self {
            Self::Regular => !cell.iter().any(|code| IRREGULAR.contains(code)) || is_absent(cell),
            Self::Letters(kept) => {
                is_absent(cell)
                    || cell.chunks(1).all(|code| code == b" " || is_listed(code, kept))
                    || is_listed(cell, kept)
            }
            Self::Words(kept) => {
                let mut codes =
                    cell.split(|byte| b" ,;|[]\"'".contains(byte)).filter(|code| !code.is_empty());
                codes.all(|code| is_listed(code, kept)) || is_absent(cell)
            }
        }
    }
}

/// N alone is a code, but NA is a missing one.
fn is_absent(cell: &[u8]) -> bool {
    cell.is_empty() || (cell.len() > 1 && cell::is_missing(cell))
}

fn is_listed(code: &[u8], list: &[String]) -> bool {
    list.iter().any(|listed| listed.as_bytes().eq_ignore_ascii_case(code))
}

fn is_corrected(cell: &[u8]) -> bool {
    cell.iter().any(|byte| !b"0.".contains(byte)) && !cell::is_missing(cell)
}

/// Whether a column has up to four capitals or digits in a cell, and not only numbers.
fn has_letters(head: &Head, column: usize) -> bool {
    let is_code = |byte: &u8| byte.is_ascii_uppercase() || byte.is_ascii_digit() || b"@ ".contains(byte);
    let codes = || head.cells(column).filter(|cell| !is_absent(cell));
    codes().all(|cell| cell.len() <= 4 && cell.iter().all(is_code))
        && codes().all(|cell| cell.len() == 1 || !cell::is_number(cell))
}

/// Whether the codes can be the consolidated tape's, by which most trades are regular.
fn is_from_the_tape(head: &Head, column: usize) -> bool {
    let irregular = head.cells(column).filter(|cell| !Keep::Regular.holds(cell)).count();
    has_letters(head, column) && 2 * irregular < head.sample.len()
}

fn unknown_codes(head: &Head, column: usize) -> Option<Message> {
    let codes: std::collections::BTreeSet<String> = head.cells(column).map(tame).collect();
    let (name, some) = (head.describe(column), list(codes.iter().take(5), "and"));
    (codes.len() > 1).then(|| {
        message!("{name} has sale conditions that are not known, such as {some}, so no trade was left out; list the regular \
            ones in " {conditions} ", or pass " {conditions = "all"})
    })
}
