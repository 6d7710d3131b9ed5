//! The limits of size, past which input is refused.

/// The longest line of text, in bytes.
pub const LINE_BYTES: usize = 1 << 20;
/// The most columns in a table.
pub const COLUMNS: usize = 16_384;
/// Titles, comments and headers must end within this many rows; the layout is worked out from as many.
pub const HEAD_ROWS: usize = 2_000;
/// The most rows in succession that may be blank or hold no data.
pub const IDLE_ROWS: u64 = 2_000_000;
/// Compressed input may expand to this many bytes whatever its own size.
pub const FREE_EXPANSION: u64 = 32 << 20;
/// Beyond that, it may expand to this multiple of its own size. Price files reach about 15.
pub const EXPANSION_RATIO: u64 = 100;
/// The most bytes of a stream that are copied to a temporary file.
pub const STREAM_BYTES: u64 = 16 << 30;
/// The most bytes of a JSON value that is read whole. A list of records, or a record on each line, is read a record at a time.
pub const JSON_BYTES: u64 = 256 << 20;
/// The years in which a stamp may lie.
pub const YEARS: std::ops::RangeInclusive<i64> = 1900..=2199;
/// The longest gap between neighbouring stamps, in years.
pub const GAP_YEARS: i64 = 20;
/// The most rows in a calendar or a list of events.
pub const DATES: usize = 1_000_000;
/// The most slots in a period of a series file.
pub const SLOTS: usize = 1_000_000;
/// The most stations in a series file. A column with more keys is taken for remarks.
pub const STATIONS: usize = 100_000;
/// The most values in a series, missing ones included.
pub const VALUES: usize = 100_000_000;
