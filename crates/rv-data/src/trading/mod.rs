//! When a market trades: its zone, its hours and its days.

mod calendar;
mod exchange;
mod holidays;
mod market;
mod session;
mod slot_time;
mod wall;
mod zone;

pub use calendar::Calendar;
pub(crate) use exchange::Sieve;
pub use exchange::{ExchangeCalendar, TradingDay};
pub use market::Market;
pub use session::Session;
pub use slot_time::SlotTime;
pub(crate) use wall::{Reading, WallClock};
pub use zone::Zone;
pub(crate) use zone::suggest_for_abbreviation;
