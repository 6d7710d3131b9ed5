//! When a market trades: its hours and its days.

mod calendar;
mod calendar_file;
mod exchange;
mod holidays;
mod market;
mod session;
mod slot_time;

pub use calendar::Calendar;
pub(crate) use exchange::Sieve;
pub use exchange::{ExchangeCalendar, TradingDay};
pub use market::Market;
pub use session::Session;
pub use slot_time::SlotTime;
