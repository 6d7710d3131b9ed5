//! Finding the columns that tell the time of a row.

use super::SeriesReader;
use super::columns::{bare, is_unnamed_index};
use super::names::{COUNTS, JULIAN, is_among, mentions, plain};
use super::stamps::{self, Fields, Form};
use crate::cell::{self, DateFields, Name, Role, Suffix};
use crate::prices::{DatePart, StampPlan, Style, TimePart, joined, time_part, whole};
use crate::table::Head;

const OTHER_COUNTS: &str = "hour hours minute minutes second seconds sec secs ms week weeks month months quarter doy \
                            elapsed epoch step period yearmonth yyyymm ym";
/// Epoch seconds from 1973 on. Smaller numbers are more likely counts.
const LEAST_EPOCH: f64 = 1e8;
/// Spreadsheet day numbers from 1927 to 2039. Larger ones are more likely modified Julian dates.
const SERIAL_DAYS: std::ops::Range<f64> = 10_000.0..51_000.0;

/// How a column gives the time.
#[derive(Clone, Debug)]
pub(super) enum Source {
    Numbers(usize),
    Stamps(Form),
}

/// The kinds of time column, the most trusted first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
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

#[derive(Clone, Debug)]
pub(super) struct Candidate {
    pub(super) source: Source,
    pub(super) rank: Rank,
    /// The column's name says that its stamps are in UTC.
    pub(super) is_named_utc: bool,
    /// The stamps are in UTC, and so do not show the local time.
    is_utc: bool,
    has_offsets: bool,
}

impl Candidate {
    fn new(source: Source, rank: Rank) -> Self {
        Self { source, rank, is_named_utc: false, is_utc: false, has_offsets: false }
    }

    pub(super) fn columns(&self) -> Vec<usize> {
        match &self.source {
            Source::Numbers(column) => vec![*column],
            Source::Stamps(form) => form.columns(),
        }
    }

    /// The columns, as messages name them.
    pub(super) fn describe(&self, head: &Head) -> String {
        sslcarma_advice::words::list(self.columns().into_iter().map(|column| head.describe(column)), "and")
    }
}

/// What the options say of the times.
#[derive(Clone, Copy)]
struct Wish {
    /// Whether they are to be stamps or numbers.
    dated: Option<bool>,
    /// Whether there is a zone that UTC can be converted to.
    has_zone: bool,
}

/// Every way to tell the time without the columns `taken`, the best first. `given` is the user's choice.
pub(super) fn find(
    head: &Head,
    reader: &SeriesReader,
    taken: &[usize],
    given: Option<usize>,
) -> Vec<Candidate> {
    let dated_origin = reader.origin.as_ref().map(|origin| origin.trim().parse::<f64>().is_err());
    let dated = reader.clock.as_ref().map(|clock| clock.is_dated());
    let wish = Wish {
        dated: dated.or(dated_origin.filter(|&dated| dated)).or(reader.tz.as_ref().map(|_| true)),
        has_zone: reader.tz.is_some() || reader.clock.as_ref().is_some_and(|clock| clock.has_zone()),
    };
    let mut found: Vec<Candidate> = fields(head, taken).into_iter().collect();
    let columns = || (0..head.columns()).filter(|column| !taken.contains(column));
    let is_free = |found: &[Candidate], column| !found.iter().any(|other| other.columns().contains(&column));
    for column in columns() {
        if is_free(&found, column) {
            found.extend(stamped(head, column, taken, wish, given == Some(column)));
        }
    }
    for column in columns() {
        if is_free(&found, column) {
            found.extend(numeric(head, column, reader.column.is_some(), given == Some(column)));
        }
    }
    found.sort_by_key(|candidate| {
        let is_dated = matches!(candidate.source, Source::Stamps(_));
        let column = candidate.columns()[0];
        // Daily patterns follow the local clock, which only a zone can recover from UTC.
        let zone_doubt = if wish.has_zone { !candidate.has_offsets } else { candidate.is_utc };
        let is_end = mentions(head, column, "end ending to until created updated modified");
        (wish.dated == Some(!is_dated), candidate.rank, is_end, zone_doubt, column)
    });
    found
}

/// A year, with a month, a quarter or a day in columns of their own.
fn fields(head: &Head, taken: &[usize]) -> Option<Candidate> {
    let named = |after: usize, role: Option<Role>, names: &str| {
        (after..head.columns()).filter(|column| !taken.contains(column)).find(|&column| {
            let known = Name::of(head.name(column)).map(|name| name.role);
            (role.is_some() && known == role) || is_among(&plain(head, column), names)
        })
    };
    let fields = if head.headers.is_empty() {
        unnamed_fields(head, taken)?
    } else {
        let year = named(0, Some(Role::Year), "yr yy").filter(|&year| is_whole(head, year, 0, 9999))?;
        let month = named(0, Some(Role::Month), "mo mon mm mnth");
        let day = match month {
            Some(_) => named(0, Some(Role::Day), "dd dy da dom dayofmonth"),
            None => named(0, Some(Role::Day), "doy dayofyear yday jday"),
        };
        let is_time_of_day =
            |&column: &usize| head.mostly(column, cell::is_time) && !head.mostly(column, cell::is_date);
        let hour =
            day.and(named(0, Some(Role::Hour), "").or(named(0, Some(Role::Time), "").filter(is_time_of_day)));
        let minute = hour.and_then(|hour| named(hour, Some(Role::Minute), "mm mn min"));
        let minute = minute.filter(|&minute| Some(minute) != month && is_whole(head, minute, 0, 59));
        let second = minute.and(named(0, Some(Role::Second), ""));
        let quarter = named(0, None, "quarter qtr").filter(|_| month.or(day).is_none());
        Fields { year, quarter, month, day, time: [hour, minute, second] }
    };
    let rank = match fields {
        Fields { time: [Some(_), ..], .. } => Rank::DateAndTime,
        Fields { day: Some(_), .. } => Rank::Date,
        Fields { month: None, quarter: None, .. } => return None,
        _ => Rank::Month,
    };
    Some(Candidate::new(Source::Stamps(Form::Fields(fields)), rank))
}

/// The year, month, day and hour at the start of a row, as far as they leave a column for the values.
fn unnamed_fields(head: &Head, taken: &[usize]) -> Option<Fields> {
    let ranges = [(1500, 2199), (1, 12), (1, 31), (0, 24)];
    let fits = |&column: &usize| {
        let (least, most) = ranges[column];
        column + 1 < head.width && !taken.contains(&column) && is_whole(head, column, least, most)
    };
    // A field belongs to the stamp only if those before it repeat.
    let is_needed = |&column: &usize| column == 0 || repeats(head, column - 1);
    let count = (0..ranges.len()).take_while(|column| fits(column) && is_needed(column)).count();
    let field = |column: usize| (column < count).then_some(column);
    Some(Fields {
        year: field(0)?,
        quarter: None,
        month: field(1),
        day: field(2),
        time: [field(3), None, None],
    })
}

fn is_whole(head: &Head, column: usize, least: i64, most: i64) -> bool {
    let mut numbers = head.cells(column).filter(|text| cell::is_number(text)).peekable();
    numbers.peek().is_some() && numbers.all(|text| whole(text).is_some_and(|n| (least..=most).contains(&n)))
}

/// Whether a column's cell is often the same as the one above.
fn repeats(head: &Head, column: usize) -> bool {
    let cells: Vec<&[u8]> = head.cells(column).collect();
    3 * cells.windows(2).filter(|pair| pair[0] == pair[1]).count() >= cells.len()
}

/// Whether four in five of a column's steps go the same way.
fn is_ordered(head: &Head, column: usize) -> bool {
    let numbers: Vec<f64> = head.cells(column).filter_map(cell::plain_number).collect();
    let rises = numbers.windows(2).filter(|pair| pair[1] > pair[0]).count();
    let falls = numbers.windows(2).filter(|pair| pair[1] < pair[0]).count();
    rises.max(falls) > 0 && rises.max(falls) >= 4 * rises.min(falls)
}

fn role(head: &Head, column: usize) -> Option<Role> {
    head.labels(column).filter_map(|label| Some(Name::of(label)?.role)).min_by_key(|&role| role != Role::Time)
}

fn has_time_name(head: &Head, column: usize) -> bool {
    matches!(role(head, column), Some(Role::Time | Role::StartTime | Role::EndTime))
        || mentions(head, column, "time date timestamp datetime epoch unix")
}

fn stamped(head: &Head, column: usize, taken: &[usize], wish: Wish, is_given: bool) -> Option<Candidate> {
    let coarse = |rank| Some(Candidate::new(Source::Stamps(Form::Coarse(column)), rank));
    // A date with a month's name may have been parted at its spaces.
    let is_date = |cells: &std::ops::Range<usize>| {
        let texts =
            head.sample.iter().take(50).map(|row| joined(row.view(), cells, &mut Vec::new()).to_vec());
        let texts: Vec<Vec<u8>> = texts.filter(|text| !cell::is_missing(text)).collect();
        let has_name = |text: &[u8]| text.iter().any(|byte| !byte.is_ascii() || byte.is_ascii_alphabetic());
        let is_date = |text: &&Vec<u8>| {
            cell::is_date(text) && !cell::is_number(text) && (cells.len() == 1 || has_name(text))
        };
        2 * texts.iter().filter(is_date).count() > texts.len()
    };
    let spans = [1, 3, 4].map(|length| column..column + length);
    let (cells, style) =
        if let Some(cells) = spans.into_iter().filter(|cells| cells.end <= head.width).find(is_date) {
            (cells, Style::Text)
        } else if !head.mostly(column, cell::is_number) {
            let is_month = |text: &[u8]| stamps::coarse(text).is_some();
            return coarse(Rank::Month).filter(|_| head.mostly(column, is_month));
        } else if let Some(style) = numeric_style(head, column, wish, is_given) {
            (column..column + 1, style)
        } else {
            let name = plain(head, column);
            let is_period = is_given || is_among(&name, "date period month yearmonth yyyymm ym");
            let all = |lengths: &[usize]| {
                let mut numbers = head.cells(column).filter(|text| cell::is_number(text));
                let is_recent = |text: &[u8]| matches!(text, [b'1', b'5'..=b'9', ..] | [b'2', b'0', ..]);
                numbers.all(|text| {
                    lengths.contains(&text.len()) && is_recent(text) && stamps::coarse(text).is_some()
                })
            };
            let is_year = role(head, column) == Some(Role::Year) || name == "yr";
            return match () {
                () if wish.dated == Some(false) || name == "time" => None,
                () if is_period && (all(&[7]) || (all(&[6]) && is_whole(head, column, 0, i64::MAX))) => {
                    coarse(Rank::Month)
                }
                () if is_year && is_whole(head, column, 1000, 2999) || is_period && all(&[4]) => {
                    let fields = Fields { year: column, ..Fields::default() };
                    Some(Candidate::new(Source::Stamps(Form::Fields(fields)), Rank::Count))
                }
                () => None,
            };
        };
    let mut plan = StampPlan { date: DatePart::Cells(cells.clone(), style), time: TimePart::WithDate };
    let mut sample = sampled(head, &plan);
    if sample.iter().all(|stamp| stamp.wall % stamps::DAY == 0) {
        plan.time = time_of_day(head, &cells, taken);
        sample = sampled(head, &plan);
    }
    let has_time = sample.iter().any(|stamp| stamp.wall % stamps::DAY != 0);
    let is_named_utc = plan.all_columns().iter().any(|&column| {
        let has_shift = head.name(column).contains(|letter: char| letter.is_ascii_digit() && letter != '0');
        mentions(head, column, "utc gmt") && !has_shift && has_time
    });
    Some(Candidate {
        source: Source::Stamps(Form::Full(plan)),
        rank: if has_time { Rank::DateAndTime } else { Rank::Date },
        is_named_utc,
        is_utc: is_named_utc || sample.iter().all(|stamp| stamp.offset == Some(0)),
        has_offsets: is_named_utc || sample.iter().any(|stamp| stamp.offset.is_some()),
    })
}

/// The sample's stamps, each under whichever order of day and month reads it.
fn sampled(head: &Head, plan: &StampPlan) -> Vec<stamps::Written> {
    let mut readers = crate::DateOrder::ALL.map(|order| stamps::Reader::new(Form::Full(plan.clone()), order));
    head.sample
        .iter()
        .filter_map(|row| readers.iter_mut().find_map(|reader| reader.read(row.view())))
        .collect()
}

/// How a column of numbers spells stamps, if it does.
fn numeric_style(head: &Head, column: usize, wish: Wish, is_given: bool) -> Option<Style> {
    let name = plain(head, column);
    let is_named = is_given || has_time_name(head, column) || role(head, column) == Some(Role::Day);
    let is_first = column == 0 && head.width > 1 && head.name(0).is_empty();
    let is_compact = |text: &[u8]| {
        let fields = whole(text).and_then(|number| cell::compact(format!("{number:08}").as_bytes()));
        fields.is_some_and(|(fields, _)| match fields {
            DateFields::Known(year, ..) => fields.is_possible() && (1700..2100).contains(&year),
            DateFields::Open(..) => name.contains("dat") && text.len() <= 8,
        })
    };
    let numbers = || head.cells(column).filter(|text| cell::is_number(text));
    if !(is_named || is_first) || mentions(head, column, JULIAN) {
        return None;
    }
    // One date in twenty may be mistyped, and is then refused with its line.
    if wish.dated != Some(false)
        && 20 * numbers().filter(|text| is_compact(text)).count() >= 19 * numbers().count()
    {
        return Some(Style::Compact);
    }
    let is_within = |range: std::ops::Range<f64>| {
        head.mostly(column, |text| cell::plain_number(text).is_some_and(|number| range.contains(&number)))
    };
    let stays_numeric = is_first || is_among(&name, "time t");
    if is_within(LEAST_EPOCH..f64::INFINITY) && (!stays_numeric || wish.dated == Some(true)) {
        return Some(Style::Epoch(None));
    }
    let is_date_name = is_among(&name, "date datetime timestamp datum fecha");
    (is_date_name && wish.dated != Some(false) && is_within(SERIAL_DAYS))
        .then_some(Style::Serial(head.serial_origin))
}

/// The time of day that goes with a column of bare dates.
fn time_of_day(head: &Head, date: &std::ops::Range<usize>, taken: &[usize]) -> TimePart {
    let mut columns: Vec<usize> =
        (0..head.columns()).filter(|column| !date.contains(column) && !taken.contains(column)).collect();
    columns.sort_by_key(|&column| (role(head, column) == Some(Role::EndTime), column.abs_diff(date.end)));
    let named = |wanted: Role| columns.iter().copied().find(|&column| role(head, column) == Some(wanted));
    let dates: std::collections::HashSet<&[u8]> = head.cells(date.start).collect();
    let dates_repeat = dates.len() < head.cells(date.start).count();
    if let fields @ [Some(_), Some(_), ..] =
        [Role::Hour, Role::Minute, Role::Second, Role::Millisecond].map(named)
    {
        return TimePart::Fields(fields);
    }
    let part = |&column: &usize| {
        let is_exact = Name::of(bare(head.name(column))).is_some_and(|name| name.qualifier.is_none());
        let is_hour =
            role(head, column) == Some(Role::Hour) || is_among(&plain(head, column), "hourending he hhmm");
        let is_named =
            is_hour || (is_exact && has_time_name(head, column) && !is_among(&plain(head, column), "t data"));
        if head.mostly(column, cell::is_number) {
            let is_last_number = !(0..head.columns()).any(|other| other != column && !date.contains(&other));
            return time_part(head, column, true).filter(|_| is_named && dates_repeat && !is_last_number);
        }
        // A spreadsheet gives a time of day a dummy date, which is the same in every row.
        let days: Vec<_> =
            head.cells(column).filter(|text| cell::is_date(text)).map(cell::date_fields).collect();
        let has_own_dates = days.windows(2).any(|pair| pair[0] != pair[1]);
        let has_zone = |text: &[u8]| cell::clock(text).is_some_and(|clock| clock.suffix != Suffix::None);
        let belongs = is_named
            || has_time_name(head, column)
            || head.mostly(column, has_zone)
            || (column == date.end && (dates_repeat || head.name(column).is_empty()));
        time_part(head, column, is_named).filter(|_| belongs && !has_own_dates)
    };
    columns.iter().find_map(part).unwrap_or(TimePart::WithDate)
}

fn numeric(head: &Head, column: usize, has_chosen_values: bool, is_given: bool) -> Option<Candidate> {
    let name = plain(head, column);
    let rank = match () {
        () if !head.mostly(column, cell::is_number) || head.columns() == 1 => return None,
        () if name == "time" || is_given => Rank::Time,
        () if super::error_bars::subject(head, column).is_some() => return None,
        () if mentions(head, column, JULIAN) => Rank::Julian,
        () if name == "t" => Rank::Bare,
        () if head.headers.is_empty() && column == 0 && (!has_chosen_values || is_ordered(head, 0)) => {
            Rank::Bare
        }
        () if is_among(&name, COUNTS) || is_among(&name, "timestamp date") => Rank::Count,
        () if is_unnamed_index(head, column) || !is_ordered(head, column) => return None,
        () if has_time_name(head, column) || is_among(&name, OTHER_COUNTS) || mentions(head, column, "t") => {
            Rank::Count
        }
        () => return None,
    };
    Some(Candidate::new(Source::Numbers(column), rank))
}
