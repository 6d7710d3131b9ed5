//! Finding the columns that tell the time of a row.

use std::ops::Range;

use sslcarma_advice::words::list;

use super::coarse::{Code, coarse};
use super::numbers::Numbers;
use super::plan::{DatePart, StampPlan, Style, TimePart, joined};
use super::reader::sampled;
use super::time_of_day;
use crate::cell::{self, Role};
use crate::names::{COUNTS, JULIAN, is_among, is_unnamed_index, mentions, mentions_time, plain, role};
use crate::table::Head;

const OTHER_COUNTS: &str = "hour hours minute minutes second seconds sec secs ms week weeks month months quarter doy \
    elapsed epoch step period yearmonth yyyymm ym ds";

/// How a table gives the time.
#[derive(Clone, Debug)]
pub enum Times {
    Numbers(usize),
    Stamps(StampPlan),
}

/// The kinds of time column, the most trusted first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    /// Numbers under the name `time`.
    Time,
    DateAndTime,
    Julian,
    Date,
    Month,
    /// Numbers named `t`, or first in a file without a header.
    Bare,
    /// Years, days or hours, which may be only one field of a stamp.
    Count,
}

/// One way to tell the time of a row.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub times: Times,
    pub rank: Rank,
    /// For numbers that only look like stamps, how easily they could be something else, from 1 up.
    pub doubt: u8,
    /// The column's name says that its stamps are in UTC.
    pub is_named_utc: bool,
    /// The stamps are in UTC, and so do not show the local time.
    pub is_utc: bool,
    pub has_offsets: bool,
}

impl Candidate {
    pub fn new(times: Times, rank: Rank) -> Self {
        Self { times, rank, doubt: 0, is_named_utc: false, is_utc: false, has_offsets: false }
    }

    pub fn plan(&self) -> Option<&StampPlan> {
        if let Times::Stamps(plan) = &self.times { Some(plan) } else { None }
    }

    pub fn columns(&self) -> Vec<usize> {
        match &self.times {
            Times::Numbers(column) => vec![*column],
            Times::Stamps(plan) => plan.all_columns(),
        }
    }

    /// The columns, as messages name them.
    pub fn describe(&self, head: &Head) -> String {
        list(self.columns().into_iter().map(|column| head.describe(column)), "and")
    }
}

/// The kind of times that a reader can use.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Any,
    RatherNumbers,
    RatherStamps,
    /// Stamps with at least a day. The table must have some, so numbers are tried whatever their name.
    Dates,
}

/// The search for a table's times.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub head: &'a Head,
    pub wanted: Wanted,
    /// Columns that have another use.
    pub taken: &'a [usize],
    /// The column and the style that the user chose.
    pub given: Option<usize>,
    pub style: Option<&'a Style>,
    /// Whether there is a zone that UTC can be converted to.
    pub has_zone: bool,
    /// Whether the user chose the values, so that a first column need not be the time.
    pub has_chosen_values: bool,
    /// Whether numbers such as 202352 and 2024.208 stay numbers.
    pub keeps_numbers: bool,
    /// Whether the times are known to be weekly.
    pub is_weekly: bool,
}

impl<'a> Search<'a> {
    pub fn new(head: &'a Head, wanted: Wanted) -> Self {
        Self {
            head,
            wanted,
            taken: &[],
            given: None,
            style: None,
            has_zone: false,
            has_chosen_values: false,
            keeps_numbers: false,
            is_weekly: false,
        }
    }

    /// Every way to tell the time. Some may share a column.
    pub fn all(&self) -> Vec<Candidate> {
        let stamps = self.free().filter_map(|column| self.stamps_in(column));
        let numbers = self.free().filter_map(|column| self.numbers_in(column));
        let is_wanted = |found: &Candidate| {
            self.wanted != Wanted::Dates || matches!(found.rank, Rank::DateAndTime | Rank::Date)
        };
        self.fields().into_iter().chain(stamps).chain(numbers).filter(is_wanted).collect()
    }

    /// The ways that share no column, the best first.
    pub fn ranked(&self) -> Vec<Candidate> {
        let mut found: Vec<Candidate> = Vec::new();
        for candidate in self.all() {
            if !found.iter().any(|other| other.columns().contains(&candidate.columns()[0])) {
                found.push(candidate);
            }
        }
        found.sort_by_key(|found| {
            let other_kind =
                if found.plan().is_some() { Wanted::RatherNumbers } else { Wanted::RatherStamps };
            let column = found.columns()[0];
            let is_end = mentions(self.head, column, "end ending to until created updated modified");
            // Daily patterns follow the local clock, which only a zone can recover from UTC.
            let zone_doubt = if self.has_zone { !found.has_offsets } else { found.is_utc };
            (self.wanted == other_kind, found.doubt, found.rank, is_end, zone_doubt, column)
        });
        found
    }

    /// The best of the stamps, for a table that must have dates.
    pub fn dates(head: &Head) -> Option<StampPlan> {
        Search::new(head, Wanted::Dates).ranked().first()?.plan().cloned()
    }

    fn free(&self) -> impl Iterator<Item = usize> {
        (0..self.head.columns()).filter(|column| !self.taken.contains(column))
    }

    /// Stamps that start with this `date`, and with the time of day from another column if it has none.
    fn with_time(&self, date: DatePart) -> Candidate {
        let (head, mut plan) = (self.head, StampPlan::from(date));
        let mut sample = sampled(head, &plan);
        let lacks_time = match plan.date {
            // A pattern reads the date and the time together, or neither.
            DatePart::Cells(_, Style::Pattern(_)) => sample.is_empty(),
            _ => 4 * sample.iter().filter(|stamp| stamp.has_time()).count() <= sample.len(),
        };
        if lacks_time
            && let Some(time) = time_of_day::find(head, &plan, self.taken, self.wanted == Wanted::Dates)
        {
            plan.time = time;
            sample = sampled(head, &plan);
        }
        let has_time = sample.iter().any(|stamp| stamp.has_time());
        let names_utc = |&column: &usize| {
            let has_shift =
                head.name(column).contains(|letter: char| letter.is_ascii_digit() && letter != '0');
            mentions(head, column, "utc gmt") && !has_shift
        };
        let is_named_utc = has_time && plan.all_columns().iter().any(names_utc);
        Candidate {
            is_named_utc,
            is_utc: is_named_utc || sample.iter().all(|stamp| stamp.offset == Some(0)),
            has_offsets: is_named_utc || sample.iter().any(|stamp| stamp.offset.is_some()),
            ..Candidate::new(Times::Stamps(plan), if has_time { Rank::DateAndTime } else { Rank::Date })
        }
    }

    /// A year, with a month, a quarter or a day in columns of their own.
    fn fields(&self) -> Option<Candidate> {
        let head = self.head;
        if head.headers.is_empty() {
            return self.unnamed_fields().filter(|_| self.wanted != Wanted::Dates);
        }
        let named = |wanted: Option<Role>, names: &str| {
            self.free().find(|&column| {
                (wanted.is_some() && role(head, column) == wanted) || is_among(&plain(head, column), names)
            })
        };
        let year = named(Some(Role::Year), "yr yy").filter(|&year| head.is_whole(year, 0..=9999))?;
        let month = named(Some(Role::Month), "mo mon mm mnth");
        let day = named(
            Some(Role::Day),
            if month.is_some() { "dd dy da dom dayofmonth" } else { "doy dayofyear yday jday" },
        );
        let quarter = named(None, "quarter qtr").filter(|_| month.or(day).is_none());
        let date = DatePart::Fields { year, quarter, month, day };
        match day {
            Some(_) => Some(self.with_time(date)),
            None => month.or(quarter).map(|_| Candidate::new(Times::Stamps(date.into()), Rank::Month)),
        }
    }

    /// The year, month, day and hour at the start of a row, as far as they leave a column for the values.
    fn unnamed_fields(&self) -> Option<Candidate> {
        let (head, ranges) = (self.head, [1500..=2199, 1..=12, 1..=31, 0..=24]);
        let fits = |&column: &usize| {
            column + 1 < head.width
                && !self.taken.contains(&column)
                && head.is_whole(column, ranges[column].clone())
        };
        // A field belongs to the stamp only if those before it repeat.
        let is_needed = |&column: &usize| column == 0 || repeats(head, column - 1);
        let count = (0..ranges.len()).take_while(|column| fits(column) && is_needed(column)).count();
        let rank = [None, None, Some(Rank::Month), Some(Rank::Date), Some(Rank::DateAndTime)][count]?;
        let date = DatePart::Fields { year: 0, quarter: None, month: Some(1), day: (count > 2).then_some(2) };
        let time = if count > 3 { TimePart::Fields([Some(3), None, None, None]) } else { TimePart::WithDate };
        Some(Candidate::new(Times::Stamps(StampPlan { date, time }), rank))
    }

    /// The stamps that start in a column.
    fn stamps_in(&self, column: usize) -> Option<Candidate> {
        let (head, cell) = (self.head, column..column + 1);
        let is_named = self.given == Some(column)
            || mentions_time(head, column)
            || role(head, column) == Some(Role::Day);
        if let Some(style @ Style::Pattern(pattern)) = self.style {
            let parses = head.mostly(column, |text| jiff::fmt::strtime::parse(pattern, text).is_ok());
            return (parses || is_named || column == 0)
                .then(|| self.with_time(DatePart::Cells(cell, style.clone())));
        }
        if let Some(cells) = self.written_date(column).filter(|_| self.style.is_none()) {
            return Some(self.with_time(DatePart::Cells(cells, Style::Text)));
        }
        let Some(style) = self.style_of_numbers(column, is_named) else {
            return self
                .coded_in(column)
                .or_else(|| self.coarse_in(column))
                .or_else(|| self.durations_in(column));
        };
        // Without a name, a serial number may be a price, and epoch seconds may number the rows.
        let doubt = match style {
            _ if is_named || self.wanted != Wanted::Dates => 0,
            Style::Serial(_) => 3,
            Style::Epoch(_) if head.mostly(column, |text| text.len() < 12) => 2,
            Style::Epoch(_) => 1,
            _ => 0,
        };
        Some(Candidate { doubt, ..self.with_time(DatePart::Cells(cell, style)) })
    }

    /// The cells from a column on that spell a date. One with a month's name or with dots may have been parted at its spaces.
    fn written_date(&self, column: usize) -> Option<Range<usize>> {
        let is_date = |cells: &Range<usize>| {
            let texts = self
                .head
                .sample
                .iter()
                .take(50)
                .map(|row| joined(row.view(), cells, &mut Vec::new()).to_vec());
            let texts: Vec<Vec<u8>> = texts.filter(|text| !cell::is_missing(text)).collect();
            let is_written = |text: &[u8]| match cells.len() {
                1 => self.wanted == Wanted::Dates || !cell::is_number(text),
                _ => {
                    text.iter().any(|byte| !byte.is_ascii() || byte.is_ascii_alphabetic())
                        || text.windows(2).any(|pair| pair == b". ")
                }
            };
            2 * texts.iter().filter(|text| cell::is_date(text) && is_written(text)).count() > texts.len()
        };
        let is_whole_date = |column: usize| self.head.mostly(column, cell::is_date);
        let is_parted =
            |cells: &Range<usize>| cells.end <= self.head.width && !cells.clone().skip(1).any(is_whole_date);
        [1, 3, 4].into_iter().map(|length| column..column + length).filter(is_parted).find(is_date)
    }

    /// How a column of numbers spells stamps, if it does.
    fn style_of_numbers(&self, column: usize, is_named: bool) -> Option<Style> {
        let (head, name, must_be_dated) = (self.head, plain(self.head, column), self.wanted == Wanted::Dates);
        let numbers = Numbers::of(head, column).filter(|_| !mentions(head, column, JULIAN))?;
        let is_first = column == 0 && head.width > 1 && head.name(0).is_empty();
        let may_be_guessed =
            if must_be_dated { role(head, column).is_none() && numbers.are_close() } else { is_first };
        if !is_named && !may_be_guessed {
            return None;
        }
        // Many times of day also spell a date of six digits, but they change from row to row, or follow a date.
        let follows_a_date = || (0..column).any(|other| head.mostly(other, cell::is_date));
        let may_be_short = must_be_dated && numbers.repeat() && (is_named || !follows_a_date());
        let is_date_name = is_among(&name, "date datetime timestamp datum fecha");
        let may_be_days = self.wanted != Wanted::RatherNumbers;
        let may_be_serial = is_date_name || (must_be_dated && (is_named || column <= 1));
        // A model's own times are numbers under these names, however large.
        let may_be_epoch =
            must_be_dated || self.wanted == Wanted::RatherStamps || !(is_first || is_among(&name, "time t"));
        (self.style.cloned())
            .or_else(|| {
                numbers
                    .as_compact(must_be_dated || name.contains("dat"), may_be_short)
                    .filter(|_| may_be_days)
            })
            .or_else(|| numbers.as_epoch(is_named || !must_be_dated).filter(|_| may_be_epoch))
            .or_else(|| numbers.as_serial(is_date_name).filter(|_| may_be_days && may_be_serial))
    }

    /// Numbers that hold a year and a part of it, if their name, their spacing or a model's clock says so.
    fn coded_in(&self, column: usize) -> Option<Candidate> {
        let (head, name) = (self.head, plain(self.head, column));
        let is_open = !self.keeps_numbers
            && matches!(self.wanted, Wanted::Any | Wanted::RatherStamps)
            && head.columns() > 1;
        let numbers = Numbers::of(head, column).filter(|_| is_open && !mentions(head, column, JULIAN))?;
        let names_weeks = name.contains("week") || name.ends_with("ww");
        let codes = [Code::Week, Code::Month, Code::Week, Code::Quarter, Code::Day, Code::Fraction];
        let code = codes
            .into_iter()
            .skip(usize::from(!names_weeks && !self.is_weekly))
            .find(|&code| numbers.fit(code))?;
        let is_time = self.numbers_in(column).is_some();
        let is_expected =
            (code == Code::Week && names_weeks) || (is_time && self.wanted == Wanted::RatherStamps);
        let date = DatePart::Cells(column..column + 1, Style::Coded(code));
        (is_expected || (numbers.are_mended_by(code) && (is_time || is_ordered(head, column)))).then(|| {
            if code == Code::Day {
                self.with_time(date)
            } else {
                Candidate::new(Times::Stamps(date.into()), Rank::Month)
            }
        })
    }

    /// Lengths of time that grow from row to row, as those since the start of an experiment do.
    fn durations_in(&self, column: usize) -> Option<Candidate> {
        let lengths: Vec<(i64, i64)> = self.head.cells(column).map(cell::duration).collect::<Option<_>>()?;
        let date = DatePart::Cells(column..column + 1, Style::Duration);
        let is_time = goes_one_way(&lengths) || (self.given == Some(column) && !lengths.is_empty());
        is_time.then(|| Candidate::new(Times::Stamps(date.into()), Rank::Bare))
    }

    /// Weeks, months, quarters or years in one column. As digits alone, they need a name that says so.
    fn coarse_in(&self, column: usize) -> Option<Candidate> {
        let (head, name) = (self.head, plain(self.head, column));
        let found = |date: DatePart, rank| Some(Candidate::new(Times::Stamps(date.into()), rank));
        let months = found(DatePart::Cells(column..column + 1, Style::Coarse), Rank::Month);
        if !head.mostly(column, cell::is_number) {
            return months.filter(|_| head.mostly(column, |text| coarse(text).is_some()));
        }
        let is_period =
            self.given == Some(column) || is_among(&name, "date period month yearmonth yyyymm ym");
        let all_have = |length: usize| {
            let is_recent = |text: &[u8]| matches!(text, [b'1', b'5'..=b'9', ..] | [b'2', b'0', ..]);
            let mut numbers = head.cells(column).filter(|text| cell::is_number(text));
            is_period && numbers.all(|text| text.len() == length && is_recent(text) && coarse(text).is_some())
        };
        let is_year = role(head, column) == Some(Role::Year) || name == "yr";
        if self.wanted == Wanted::RatherNumbers || name == "time" {
            None
        } else if all_have(7) || (all_have(6) && head.is_whole(column, 0..=i64::MAX)) {
            months
        } else if all_have(4) || (is_year && head.is_whole(column, 1000..=2999)) {
            found(DatePart::Fields { year: column, quarter: None, month: None, day: None }, Rank::Count)
        } else {
            None
        }
    }

    /// A column of numbers that are times as they stand.
    fn numbers_in(&self, column: usize) -> Option<Candidate> {
        let (head, name) = (self.head, plain(self.head, column));
        let is_first = head.headers.is_empty() && column == 0;
        let rank = match () {
            () if !head.mostly(column, cell::is_number) || head.columns() == 1 => return None,
            () if name == "time" || self.given == Some(column) => Rank::Time,
            () if mentions(head, column, JULIAN) => Rank::Julian,
            () if name == "t" || (is_first && (!self.has_chosen_values || is_ordered(head, 0))) => Rank::Bare,
            () if is_among(&name, COUNTS) || is_among(&name, "timestamp date") => Rank::Count,
            () if is_unnamed_index(head, column) || !is_ordered(head, column) => return None,
            () if mentions_time(head, column)
                || is_among(&name, OTHER_COUNTS)
                || mentions(head, column, "t") =>
            {
                Rank::Count
            }
            () => return None,
        };
        Some(Candidate::new(Times::Numbers(column), rank))
    }
}

/// Whether a column's cell is often the same as the one above.
fn repeats(head: &Head, column: usize) -> bool {
    let cells: Vec<&[u8]> = head.cells(column).collect();
    3 * cells.windows(2).filter(|pair| pair[0] == pair[1]).count() >= cells.len()
}

fn is_ordered(head: &Head, column: usize) -> bool {
    goes_one_way(&head.numbers(column))
}

/// Whether four in five of the steps go the same way.
fn goes_one_way<T: PartialOrd>(list: &[T]) -> bool {
    let rises = list.windows(2).filter(|pair| pair[1] > pair[0]).count();
    let falls = list.windows(2).filter(|pair| pair[1] < pair[0]).count();
    rises.max(falls) > 0 && rises.max(falls) >= 4 * rises.min(falls)
}
