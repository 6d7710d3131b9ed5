//! What the text of one cell means: a number, a time or a column's name.

mod name;
mod number;
mod stamp;

pub use name::{Name, Role, Side, normalise};
pub use number::Decimal;
pub use number::{
    DecimalEvidence, is_missing, is_number, number, plain_number, short_decimal, unflagged, whole,
    write_number,
};
pub use stamp::DateOrder;
pub use stamp::{
    Clock, DateFields, Suffix, clock, compact, date_fields, duration, is_date, is_time, month_number,
    plain_clock, widen,
};

/// Whether a cell holds a number, a date, a time or a length of time.
pub fn is_value(cell: &[u8]) -> bool {
    is_number(cell)
        || is_date(cell)
        || is_time(cell)
        || duration(cell).is_some()
        || unflagged(cell).is_some_and(is_number)
}
