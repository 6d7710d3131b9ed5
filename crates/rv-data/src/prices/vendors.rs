//! What is known of vendors' layouts. To add a vendor, add a row.

use timed_table::table::Head;
use timed_table::{DateOrder, cell};

use crate::options::Stamp;

/// A layout, and what it implies. A column is given by its name or number, and lists of words have spaces between them.
#[derive(Clone, Copy)]
pub(super) struct Vendor {
    pub(super) name: &'static str,
    /// The normalised names that the stamps' column may have. `-` stands for a file without a header.
    title: &'static str,
    /// How a stamp starts, with 9 for any digit.
    shape: &'static str,
    /// Columns that hold nothing but these words.
    holds: &'static [(&'static str, &'static str)],
    /// Which end of a bar it stamps. The data outrank this.
    pub(super) stamp: Option<Stamp>,
    pub(super) date_order: Option<DateOrder>,
    /// Whether its stamps are seconds after midnight.
    pub(super) counts_seconds: bool,
    pub(super) close: Option<&'static str>,
    /// In a log of orders, the column and the words that mark a trade.
    pub(super) trades: Option<(&'static str, &'static str)>,
}

const ANY: Vendor = Vendor {
    name: "",
    title: "",
    shape: "",
    holds: &[],
    stamp: None,
    date_order: None,
    counts_seconds: false,
    close: None,
    trades: None,
};
const STARTS: Vendor = Vendor { stamp: Some(Stamp::Start), ..ANY };

/// The first row that fits counts.
#[rustfmt::skip]
const VENDORS: [Vendor; 6] = [
    Vendor { name: "Dukascopy", title: "gmttime localtime", shape: "99.", date_order: Some(DateOrder::DayFirst), ..STARTS },
    Vendor { name: "Dukascopy", title: "gmttime localtime", ..STARTS },
    Vendor { name: "MetaTrader", shape: "9999.99.99", ..STARTS },
    Vendor { name: "HistData", title: "-", shape: "99999999 999999", holds: &[("6", "0")], ..STARTS },
    Vendor { name: "LOBSTER", title: "-", holds: &[("2", "1 2 3 4 5 6 7"), ("6", "1 -1")], counts_seconds: true,
             close: Some("5"), trades: Some(("2", "4 5 6")), ..ANY },
    Vendor { name: "Databento", holds: &[("action", "A C M R T F N"), ("side", "A B N")], trades: Some(("action", "T")), ..ANY },
];

/// Whether a cell is one of these `words`.
pub(super) fn is_among(cell: &[u8], words: &str) -> bool {
    words.split(' ').any(|word| word.as_bytes() == cell)
}

impl Vendor {
    /// The vendor of a table whose stamps start in this `column`. An unknown one implies nothing.
    pub(super) fn of(head: &Head, column: usize) -> Self {
        let title = if head.headers.is_empty() { "-".to_owned() } else { cell::normalise(head.name(column)) };
        let fits =
            |(byte, wanted): (&u8, u8)| if wanted == b'9' { byte.is_ascii_digit() } else { *byte == wanted };
        let holds = |&(column, words): &(&str, &str)| {
            head.select(column).is_ok_and(|column| head.cells(column).all(|cell| is_among(cell, words)))
        };
        let is_it = |vendor: &Self| {
            let shaped = |cell: &[u8]| {
                cell.len() >= vendor.shape.len() && cell.iter().zip(vendor.shape.bytes()).all(fits)
            };
            (vendor.title.is_empty() || is_among(title.as_bytes(), vendor.title))
                && head.mostly(column, shaped)
                && vendor.holds.iter().all(holds)
        };
        VENDORS.into_iter().find(is_it).unwrap_or(ANY)
    }
}
