//! The stamps of a table: finding their columns, and reading them.

mod coarse;
mod find;
mod numbers;
mod order;
mod plan;
mod reader;
mod time_of_day;

pub use coarse::coarse;
pub use find::{Candidate, Rank, Search, Times, Wanted};
pub use order::{OrderEvidence, regular_order};
pub use plan::{DatePart, StampPlan, Style, TimePart};
pub use reader::{Fault, StampReader, Written, epoch, sampled};
pub use time_of_day::{follows_a_time, time_part};
