//! Reading the stamp of a row.

use super::coarse::{coarse, first_month_of};
use super::plan::{DatePart, StampPlan, Style, TimePart, compact, joined};
use crate::cell::{self, Clock, DateFields, DateOrder, Suffix, plain_number, whole};
use crate::table::{Head, OwnedRow, Row};
use crate::time::{self, DAY, HOUR, MINUTE, SECOND};

/// A time as it is written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Written {
    /// Microseconds since 1970, since nanoseconds do not reach back before 1678.
    pub wall: i64,
    /// Seconds east of UTC.
    pub offset: Option<i32>,
}

impl Written {
    /// A time on a day since 1970, in the years 1 to 9998. The last year of the calendar is kept free for offsets.
    pub fn on(day: i64, clock: Clock<'_>) -> Option<Self> {
        const DAYS: std::ops::Range<i64> = -719_162..2_932_532;
        let offset = if let Suffix::Offset(offset) = clock.suffix { Some(offset) } else { None };
        DAYS.contains(&day).then(|| Self { wall: day * (DAY / 1000) + clock.nanos / 1000, offset })
    }

    pub fn has_time(self) -> bool {
        self.wall % (DAY / 1000) != 0
    }
}

/// Why a stamp could not be read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    Unreadable,
    /// It is a date only with its fields in another order.
    OtherOrder,
    /// It is too far from the present to be held.
    Astray,
}

/// Reads stamps by a plan. Rows come day by day, so it remembers the last date.
pub struct StampReader {
    plan: StampPlan,
    order: DateOrder,
    /// The column of the stamp, if it is text in one cell.
    lone_column: Option<usize>,
    last_date: (Vec<u8>, i64),
    scratch: [Vec<u8>; 2],
}

impl StampReader {
    pub fn new(plan: StampPlan, order: DateOrder) -> Self {
        let lone_column = match (&plan.date, &plan.time) {
            (DatePart::Cells(cells, Style::Text), TimePart::WithDate) if cells.len() == 1 => {
                Some(cells.start)
            }
            _ => None,
        };
        Self { plan, order, lone_column, last_date: (Vec::new(), 0), scratch: Default::default() }
    }

    /// The most common stamp: one cell, with the ten bytes of the last date and then a plain time.
    #[inline(always)]
    pub fn on_the_same_day(&self, row: Row<'_>) -> Option<i64> {
        let (date, time) = row.untrimmed(self.lone_column?)?.split_first_chunk::<10>()?;
        let (known, day) = &self.last_date;
        if known[..] == date[..] { day.checked_mul(DAY)?.checked_add(cell::plain_clock(time)?) } else { None }
    }

    /// The time as written, in nanoseconds since 1970, and what it says of its zone.
    #[inline]
    pub fn read<'a>(&'a mut self, row: Row<'a>) -> Result<Clock<'a>, Fault> {
        let (day, clock) = self.day_and_time(row)?;
        let nanos = day.checked_mul(DAY).and_then(|midnight| midnight.checked_add(clock.nanos));
        Ok(Clock { nanos: nanos.ok_or(Fault::Astray)?, ..clock })
    }

    /// The day since 1970, and the time of day.
    pub fn day_and_time<'a>(&'a mut self, row: Row<'a>) -> Result<(i64, Clock<'a>), Fault> {
        let [date_scratch, time_scratch] = &mut self.scratch;
        let naive = |nanos| Clock { nanos, suffix: Suffix::None };
        let parted =
            |at: Clock<'a>| (at.nanos.div_euclid(DAY), Clock { nanos: at.nanos.rem_euclid(DAY), ..at });
        let (day, within) = match &self.plan.date {
            DatePart::Cells(cells, Style::Text) => {
                let text = joined(row, cells, date_scratch);
                let (known, day) = &mut self.last_date;
                let is_same = !known.is_empty()
                    && text.starts_with(known)
                    && !text.get(known.len()).is_some_and(u8::is_ascii_digit);
                if !is_same {
                    let (fields, used) = cell::date_fields(text).ok_or(Fault::Unreadable)?;
                    *day = day_of(fields, self.order)?;
                    text[..used].clone_into(known);
                }
                (*day, cell::clock(&text[known.len()..]).ok_or(Fault::Unreadable)?)
            }
            DatePart::Cells(cells, Style::Compact) => {
                let (fields, nanos) = compact(row.cell(cells.start)).ok_or(Fault::Unreadable)?;
                (day_of(fields, self.order)?, naive(nanos))
            }
            DatePart::Cells(cells, Style::Coarse) => {
                (coarse(row.cell(cells.start)).ok_or(Fault::Unreadable)?, naive(0))
            }
            DatePart::Cells(cells, Style::Coded(code)) => {
                (code.read(row.cell(cells.start)).ok_or(Fault::Unreadable)?, naive(0))
            }
            DatePart::Cells(cells, Style::Duration) => {
                let (days, nanos) = cell::duration(row.cell(cells.start)).ok_or(Fault::Unreadable)?;
                (days, naive(nanos))
            }
            DatePart::Cells(cells, Style::Epoch(unit)) => {
                parted(Clock { nanos: epoch(row.cell(cells.start), *unit)?, suffix: Suffix::Offset(0) })
            }
            DatePart::Cells(cells, Style::Serial(origin)) => {
                let days = plain_number(row.cell(cells.start)).ok_or(Fault::Unreadable)?;
                let within = day_fraction(days - days.floor(), row.cell(cells.start));
                ((days.floor() as i64).saturating_sub(*origin), naive(within))
            }
            DatePart::Cells(_, Style::Pattern(pattern)) => {
                return by_pattern(pattern, &self.plan.text(row)).map(parted);
            }
            DatePart::Given(day) => (*day, naive(0)),
            &DatePart::Fields { year, quarter, month, day } => {
                let cells = [quarter, month, day].map(|column| Some(row.cell(column?)));
                (fields_of_date(row.cell(year), cells).ok_or(Fault::Unreadable)?, naive(0))
            }
        };
        let clock = match &self.plan.time {
            TimePart::WithDate => Some(within),
            TimePart::Cells(cells) => time_of_day(joined(row, cells, time_scratch)),
            TimePart::Digits(column, width) => digits_of_day(row.cell(*column), *width).map(naive),
            TimePart::DayFraction(column) => {
                let fraction =
                    plain_number(row.cell(*column)).filter(|fraction| (0.0..=1.0).contains(fraction));
                fraction.map(|fraction| naive(day_fraction(fraction, row.cell(*column))))
            }
            TimePart::Since(column, unit) => {
                let nanos =
                    plain_number(row.cell(*column)).map(|count| (count * *unit as f64).round() as i64);
                nanos.filter(|nanos| (0..=DAY).contains(nanos)).map(naive)
            }
            &TimePart::Period { column, nanos, base, last } => {
                // A day has an hour more when the clock is put back.
                let number =
                    whole(row.cell(column)).filter(|number| (0..=last + HOUR / nanos).contains(number));
                number.map(|number| naive((number - base) * nanos))
            }
            TimePart::Fields(columns) => fields_of_day(row, columns).map(naive),
        };
        Ok((day, clock.ok_or(Fault::Unreadable)?))
    }
}

/// The stamps of a table's first rows, each under whichever order of dates reads it.
pub fn sampled(head: &Head, plan: &StampPlan) -> Vec<Written> {
    let mut readers = DateOrder::ALL.map(|order| StampReader::new(plan.clone(), order));
    let stamp = |row: &OwnedRow| {
        readers.iter_mut().find_map(|reader| {
            let (day, clock) = reader.day_and_time(row.view()).ok()?;
            Written::on(day, clock)
        })
    };
    head.sample.iter().filter_map(stamp).collect()
}

fn day_of(fields: DateFields, order: DateOrder) -> Result<i64, Fault> {
    let fault = || if fields.is_possible() { Fault::OtherOrder } else { Fault::Unreadable };
    fields.day(order).ok_or_else(fault)
}

fn fields_of_date(year: &[u8], [quarter, month, day]: [Option<&[u8]>; 3]) -> Option<i64> {
    let year = if year.len() <= 2 { cell::widen(whole(year)?) } else { whole(year)? };
    let day = day.map_or(Some(1), whole)?;
    match (month, quarter) {
        (Some(month), _) => time::day_number(year, whole(month).or_else(|| cell::month_number(month))?, day),
        (None, Some(quarter)) => time::day_number(year, first_month_of(quarter)?, day),
        (None, None) => {
            let (first, last) = (time::day_number(year, 1, 1)?, time::day_number(year, 12, 31)?);
            (1..=last - first + 1).contains(&day).then(|| first + day - 1)
        }
    }
}

/// The time in a cell of its own, which a spreadsheet may have given a dummy date.
fn time_of_day(text: &[u8]) -> Option<Clock<'_>> {
    let after_date = || cell::clock(&text[cell::date_fields(text)?.1..]);
    if text.len() > 15 && text[4] == b'-' {
        after_date()
    } else {
        cell::clock(text).filter(|_| !text.is_empty()).or_else(after_date)
    }
}

/// Nanoseconds since 1970. Without a unit, the one is taken that puts the number before the year 5138.
#[inline]
pub fn epoch(text: &[u8], unit: Option<i64>) -> Result<i64, Fault> {
    let unit_of = |number: i64| match number.unsigned_abs() {
        0..100_000_000_000 => SECOND,
        100_000_000_000..100_000_000_000_000 => 1_000_000,
        100_000_000_000_000..100_000_000_000_000_000 => 1_000,
        _ => 1,
    };
    if let Some(number) = whole(text) {
        return number.checked_mul(unit.unwrap_or_else(|| unit_of(number))).ok_or(Fault::Astray);
    }
    // A float holds the present time to about a microsecond.
    let number = plain_number(text).ok_or(Fault::Unreadable)?;
    let micros = (number * unit.unwrap_or_else(|| unit_of(number as i64)) as f64 / 1e3).round();
    (micros as i64).checked_mul(1000).ok_or(Fault::Astray)
}

/// A fraction of a day in nanoseconds: the roundest time that the digits in `text` allow.
fn day_fraction(fraction: f64, text: &[u8]) -> i64 {
    let places = text.iter().rev().take_while(|byte| byte.is_ascii_digit()).count().clamp(5, 8);
    let (nanos, slack) = (fraction * DAY as f64, 0.51 * DAY as f64 / 10_f64.powi(places as i32));
    let rounded = [MINUTE, SECOND, 1_000_000].map(|unit| (nanos / unit as f64).round() as i64 * unit);
    rounded.into_iter().find(|&round| (round as f64 - nanos).abs() <= slack).unwrap_or(rounded[2])
}

#[inline]
pub fn digits_of_day(text: &[u8], width: usize) -> Option<i64> {
    let number = whole(text).filter(|&number| number >= 0)?.checked_mul(10_i64.pow(15 - width as u32))?;
    let (minutes, within) = (number / (100 * SECOND), number % (100 * SECOND));
    let nanos = (minutes / 100).min(25) * HOUR + minutes % 100 * MINUTE + within;
    (minutes % 100 < 60 && within < MINUTE && nanos <= DAY).then_some(nanos)
}

fn fields_of_day(row: Row<'_>, columns: &[Option<usize>; 4]) -> Option<i64> {
    let units = [(HOUR, 24.0), (MINUTE, 59.0), (SECOND, 60.0), (1_000_000, 1000.0)];
    let part = |(column, (unit, most)): (&Option<usize>, (i64, f64))| {
        let Some(text) = column.map(|column| row.cell(column)) else { return Some(0) };
        let Some(number) = plain_number(text) else {
            return Some(cell::clock(text).filter(|_| cell::is_time(text))?.nanos);
        };
        (0.0..=most).contains(&number).then(|| (number * unit as f64).round() as i64)
    };
    columns.iter().zip(units).map(part).sum()
}

fn by_pattern(pattern: &str, text: &[u8]) -> Result<Clock<'static>, Fault> {
    let parsed = jiff::fmt::strtime::parse(pattern, text).map_err(|_| Fault::Unreadable)?;
    let (since, suffix) = match (parsed.to_datetime(), parsed.to_timestamp()) {
        (Ok(wall), _) => (
            wall.duration_since(time::civil(0)),
            parsed.offset().map_or(Suffix::None, |offset| Suffix::Offset(offset.seconds())),
        ),
        (_, Ok(instant)) => (instant.as_duration(), Suffix::Offset(0)),
        _ => return Err(Fault::Unreadable),
    };
    Ok(Clock { nanos: since.as_nanos().try_into().map_err(|_| Fault::Astray)?, suffix })
}
