//! The grammar of dates and times of day.

use crate::named;
use crate::time::{self, HOUR, MINUTE, SECOND};

/// The order of the fields in a date such as `03/04/2024`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    /// Day, month, year.
    DayFirst,
    /// Month, day, year.
    MonthFirst,
    /// Year, month, day.
    YearFirst,
}

named!(DateOrder, "an order of dates", {
    DayFirst => "dmy" | "day-first",
    MonthFirst => "mdy" | "month-first",
    YearFirst => "ymd" | "year-first",
});

impl DateOrder {
    pub(crate) const ALL: [Self; 3] = [Self::DayFirst, Self::MonthFirst, Self::YearFirst];
}

/// The three numbers of a date.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DateFields {
    /// Year, month and day, in a form that leaves no doubt.
    Known(i64, i64, i64),
    /// As written, with whether the last has four digits.
    Open([i64; 3], bool),
}

impl DateFields {
    /// The year, month and day under `order`, if that is a date.
    pub fn resolve(self, order: DateOrder) -> Option<(i64, i64, i64)> {
        let (year, month, day) = match (self, order) {
            (Self::Known(year, month, day), _) => (year, month, day),
            (Self::Open(_, true), DateOrder::YearFirst) => return None,
            (Self::Open([day, month, year], full), DateOrder::DayFirst)
            | (Self::Open([month, day, year], full), DateOrder::MonthFirst)
            | (Self::Open([year, month, day], full), DateOrder::YearFirst) => {
                (if full { year } else { widen(year) }, month, day)
            }
        };
        time::day_number(year, month, day).map(|_| (year, month, day))
    }

    /// The day since 1970 under `order`.
    pub fn day(self, order: DateOrder) -> Option<i64> {
        self.resolve(order).and_then(|(year, month, day)| time::day_number(year, month, day))
    }

    pub fn is_possible(self) -> bool {
        DateOrder::ALL.iter().any(|&order| self.resolve(order).is_some())
    }
}

/// Two-digit years are 1969 to 2068, as in POSIX.
pub fn widen(year: i64) -> i64 {
    year + if year < 69 { 2000 } else { 1900 }
}

/// What follows a time of day.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Suffix<'a> {
    None,
    /// Seconds east of UTC.
    Offset(i32),
    /// The name of a zone, or an abbreviation.
    Name(&'a [u8]),
}

/// A time of day.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Clock<'a> {
    pub nanos: i64,
    pub suffix: Suffix<'a>,
}

/// Whether a cell is a written date, with or without a time.
pub fn is_date(cell: &[u8]) -> bool {
    date_fields(cell).is_some_and(|(fields, used)| fields.is_possible() && clock(&cell[used..]).is_some())
}

/// Whether a cell is a time of day with a colon.
pub fn is_time(cell: &[u8]) -> bool {
    cell.contains(&b':') && clock(cell).is_some()
}

struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    #[inline]
    fn run(&mut self, belongs: impl Fn(u8) -> bool) -> &'a [u8] {
        let (run, rest) = self.0.split_at(self.0.iter().take_while(|&&byte| belongs(byte)).count());
        self.0 = rest;
        run
    }

    #[inline]
    fn digits(&mut self) -> &'a [u8] {
        self.run(|byte| byte.is_ascii_digit())
    }

    fn word(&mut self) -> &'a [u8] {
        self.run(|byte| byte.is_ascii_alphabetic() || byte >= 0x80)
    }

    #[inline]
    fn eat(&mut self, any_of: &[u8]) -> bool {
        let found = self.0.first().is_some_and(|first| any_of.contains(first));
        self.0 = &self.0[usize::from(found)..];
        found
    }

    fn eat_text(&mut self, text: &str) -> bool {
        let found = self.0.get(..text.len()).is_some_and(|start| start.eq_ignore_ascii_case(text.as_bytes()));
        self.0 = &self.0[if found { text.len() } else { 0 }..];
        found
    }
}

/// The number that up to 18 digits spell.
#[inline]
fn value(digits: &[u8]) -> i64 {
    digits.iter().take(18).fold(0, |number, digit| 10 * number + i64::from(digit - b'0'))
}

/// The date at the start of a cell, and how many bytes it takes.
pub fn date_fields(cell: &[u8]) -> Option<(DateFields, usize)> {
    let mut text = Cursor(cell);
    let mut numbers: [&[u8]; 3] = [&[]; 3];
    let (mut found, mut month) = (0, None);
    let mut separators = 0;
    while found + usize::from(month.is_some()) < 3 {
        separators += usize::from(text.run(|byte| b" ,./-".contains(&byte)).iter().any(|&byte| byte != b' '));
        let digits = text.digits();
        if found == 0 && month.is_none() && digits.len() == 8 && separators == 0 {
            return Some((eight_digits(digits), cell.len() - after_weekday(text.0).len()));
        } else if !digits.is_empty() {
            numbers[found] = digits;
            found += 1;
            let units = ["年", "月", "日", "년", "월", "일"];
            separators += usize::from(units.iter().any(|unit| text.eat_text(unit)));
            let _ = ["st", "nd", "rd", "th"].iter().any(|ordinal| found == 1 && text.eat_text(ordinal));
        } else {
            let word = text.word();
            match month_number(word) {
                Some(number) if month.is_none() => month = Some(number),
                None if found == 0 && month.is_none() && is_weekday(word) => {}
                _ => return None,
            }
        }
    }
    let [a, b, c] = numbers.map(value);
    let fields = match (month, numbers.map(<[u8]>::len)) {
        (Some(month), [4, 1..=2, 0]) => DateFields::Known(a, month, b),
        (Some(month), [1..=2, 4, 0]) => DateFields::Known(b, month, a),
        (Some(month), [1..=2, 2, 0]) => DateFields::Known(widen(b), month, a),
        (None, _) if !cell[0].is_ascii_alphanumeric() => return None,
        // With only spaces between them, the numbers must be padded.
        (None, lengths) if separators < 2 && (separators > 0 || lengths.contains(&1)) => return None,
        (None, [4, 1..=2, 1..=2]) => DateFields::Known(a, b, c),
        (None, [1..=2, 1..=2, last @ (2 | 4)]) => DateFields::Open([a, b, c], last == 4),
        _ => return None,
    };
    Some((fields, cell.len() - after_weekday(text.0).len()))
}

/// The text after a weekday such as ` Mon` or `(月)`, if it starts with one.
fn after_weekday(text: &[u8]) -> &[u8] {
    let mut rest = Cursor(text);
    rest.run(|byte| b" ,(".contains(&byte));
    if !is_weekday(rest.word()) {
        return text;
    }
    rest.run(|byte| b".)".contains(&byte));
    rest.0
}

/// `YYYYMMDD`, or else `DDMMYYYY` or `MMDDYYYY`.
fn eight_digits(digits: &[u8]) -> DateFields {
    let part = |from: usize, to: usize| value(&digits[from..to]);
    let year_last = DateFields::Open([part(0, 2), part(2, 4), part(4, 8)], true);
    let is_recent = (1900..2200).contains(&part(4, 8));
    if is_recent && year_last.is_possible() {
        year_last
    } else {
        DateFields::Known(part(0, 4), part(4, 6), part(6, 8))
    }
}

/// A stamp of digits alone: `YYYYMMDD`, then perhaps `HH`, `MM`, `SS` and a fraction.
pub fn compact(digits: &[u8]) -> Option<(DateFields, i64)> {
    if digits.len() < 8 || !digits.iter().all(u8::is_ascii_digit) {
        return None;
    }
    let (date, time) = digits.split_at(8);
    let nanos = match time.len() {
        0 => 0,
        2 => since_midnight(value(time), 0, 0, 0)?,
        4 | 6 | 9 => clock(time)?.nanos,
        _ => return None,
    };
    Some((eight_digits(date), nanos))
}

pub fn month_number(word: &[u8]) -> Option<i64> {
    const MONTHS: [&str; 12] = [
        "january januar janvier enero gennaio janeiro januari января",
        "february februar février febrero febbraio fevereiro februari февраля",
        "march märz mrz mars marzo março maart mrt марта",
        "april avril abril aprile апреля",
        "may mai mayo maggio maio mei мая май",
        "june juni juin junio giugno junho июня",
        "july juli juillet julio luglio julho июля",
        "august août agosto augustus августа",
        "september septembre septiembre settembre setembro сентября",
        "october oktober octobre octubre ottobre outubro октября",
        "november novembre noviembre novembro ноября",
        "december dezember décembre diciembre dicembre dezembro декабря",
    ];
    let word = std::str::from_utf8(word).ok().filter(|word| word.chars().count() >= 3)?.to_lowercase();
    let mut fits =
        (1..).zip(MONTHS).filter(|(_, names)| names.split(' ').any(|name| name.starts_with(&word)));
    fits.next().filter(|_| fits.next().is_none()).map(|(number, _)| number)
}

fn is_weekday(word: &[u8]) -> bool {
    const DAYS: &str = "monday tuesday wednesday thursday friday saturday sunday montag dienstag mittwoch donnerstag freitag \
                        samstag sonntag lundi mardi mercredi jeudi vendredi samedi dimanche lunes martes miércoles jueves \
                        viernes sábado domingo";
    if word.len() < 3 {
        return false;
    }
    let word = String::from_utf8_lossy(word).trim_matches(['（', '）']).to_lowercase();
    let is_eastern = ["星期", "周", "週"].iter().any(|week| word.starts_with(week))
        || (word.starts_with(|first| "月火水木金土日월화수목금토일".contains(first))
            && word.chars().count() <= 3);
    is_eastern || (word.len() >= 3 && DAYS.split_whitespace().any(|day| day.starts_with(&word)))
}

/// The time of day in the text after a date, or in a cell of its own. No text is midnight.
#[inline]
pub fn clock(text: &[u8]) -> Option<Clock<'_>> {
    plain_clock(text)
        .map(|nanos| Clock { nanos, suffix: Suffix::None })
        .or_else(|| any_clock(text))
        .or_else(|| rare_clock(text))
}

/// The start of an interval such as `08:00 - 09:00`, whose end may have a date, or a length of time under a day.
#[cold]
fn rare_clock(text: &[u8]) -> Option<Clock<'_>> {
    let start = |mark: &&str| {
        let at = memchr::memmem::find(text, mark.as_bytes())?;
        let (start, end) = (&text[..at], &text[at + mark.len()..]);
        let is_stamp = date_fields(end)
            .map_or(end.contains(&b':') && any_clock(end).is_some(), |(_, used)| {
                any_clock(&end[used..]).is_some()
            });
        any_clock(start).filter(|_| is_stamp)
    };
    match duration(text) {
        Some((days, nanos)) => (days == 0).then_some(Clock { nanos, suffix: Suffix::None }),
        None => [" - ", " – ", " to ", "/"].iter().find_map(start),
    }
}

/// The days and the further nanoseconds of a length of time, written as pandas does: `3 days 04:00:00`.
pub fn duration(cell: &[u8]) -> Option<(i64, i64)> {
    let mut text = Cursor(cell);
    let sign = if text.eat(b"-") { -1 } else { 1 };
    let days = Some(text.digits()).filter(|digits| (1..=6).contains(&digits.len()))?;
    (text.eat_text(" days") || text.eat_text(" day")).then_some(())?;
    text.run(|byte| b", +".contains(&byte));
    Some((sign * value(days), any_clock(text.0).filter(|clock| clock.suffix == Suffix::None)?.nanos))
}

/// The time of day in its most common form: a space or a `T`, then `HH:MM:SS` and nothing more.
#[inline(always)]
pub fn plain_clock(text: &[u8]) -> Option<i64> {
    let [b' ' | b'T', clock @ ..] = text else { return None };
    // All eight bytes at once: digits become their values, and colons 0.
    let word = u64::from_le_bytes(clock.try_into().ok()?) ^ u64::from_le_bytes(*b"00:00:00");
    let headroom = u64::from_le_bytes([2, 9, 0, 5, 9, 0, 5, 9].map(|highest| 0x7f - highest));
    if (word | word.wrapping_add(headroom)) & 0x8080_8080_8080_8080 != 0 {
        return None;
    }
    let [hour, _, _, minute, _, _, second, _] = (10 * word + (word >> 8)).to_le_bytes().map(i64::from);
    (hour < 24).then_some((hour * 3600 + minute * 60 + second) * SECOND)
}

#[inline(never)]
fn any_clock(text: &[u8]) -> Option<Clock<'_>> {
    let mut text = Cursor(text);
    text.run(|byte| b" TtD-_,:;".contains(&byte));
    if text.0.is_empty() {
        return Some(Clock { nanos: 0, suffix: Suffix::None });
    }
    let mut afternoon = half_of_day(&mut text);
    let first = text.digits();
    let (mut hour, minute, mut second, mut fraction) = match first.len() {
        1 | 2 if text.eat(b":.") => {
            (value(first), Some(text.digits()).filter(|m| matches!(m.len(), 1 | 2))?, &[][..], &[][..])
        }
        1 | 2 if half_of_day(&mut Cursor(text.0)).is_some() => (value(first), &[][..], &[][..], &[][..]),
        3 | 4 => (value(&first[..first.len() - 2]), &first[first.len() - 2..], &[][..], &[][..]),
        5 | 6 => {
            let (hour, rest) = first.split_at(first.len() - 4);
            (value(hour), &rest[..2], &rest[2..], &[][..])
        }
        9 => (value(&first[..2]), &first[2..4], &first[4..6], &first[6..]),
        _ => return None,
    };
    if first.len() <= 2 && text.eat(b":.") {
        second = Some(text.digits()).filter(|digits| matches!(digits.len(), 1 | 2))?;
    }
    if !second.is_empty() && fraction.is_empty() && text.eat(b".,:") {
        fraction = text.digits();
    }
    // NinjaTrader puts tenths of a microsecond after a space.
    if let (6, [b' ', digits @ ..]) = (first.len(), text.0)
        && digits.len() == 7
        && digits.iter().all(u8::is_ascii_digit)
    {
        (fraction, text.0) = (digits, &[]);
    }
    afternoon = afternoon.or_else(|| half_of_day(&mut text));
    if let Some(afternoon) = afternoon {
        hour = (hour <= 12).then_some(hour % 12 + if afternoon { 12 } else { 0 })?;
    }
    let fraction = &fraction[..fraction.len().min(9)];
    let nanos = value(fraction) * 10_i64.pow(9 - fraction.len() as u32);
    Some(Clock { nanos: since_midnight(hour, value(minute), value(second), nanos)?, suffix: suffix(text)? })
}

/// Takes AM or PM, and says whether it was PM.
fn half_of_day(text: &mut Cursor<'_>) -> Option<bool> {
    let _ = text.eat_text("\u{202f}") || text.eat_text("\u{a0}");
    text.run(|byte| byte == b' ');
    if let [b'-', rest @ ..] = text.0
        && !rest.first().is_some_and(u8::is_ascii_digit)
    {
        text.0 = rest;
    }
    if text.0.first().is_none_or(|first| !b"aApP\xe4\xec".contains(first)) {
        return None;
    }
    let words = ["am", "pm", "a.m.", "p.m.", "上午", "下午", "오전", "오후"];
    let index = words.iter().position(|word| {
        let mut rest = Cursor(text.0);
        rest.eat_text(word) && rest.0.first().is_none_or(|next| !next.is_ascii_alphabetic())
    })?;
    text.eat_text(words[index]);
    text.run(|byte| byte == b' ');
    Some(index % 2 == 1)
}

#[inline]
fn since_midnight(hour: i64, minute: i64, second: i64, nanos: i64) -> Option<i64> {
    let total = hour * HOUR + minute * MINUTE + second * SECOND + nanos;
    (minute < 60 && second <= 60 && total <= time::DAY).then_some(total)
}

fn suffix(mut text: Cursor<'_>) -> Option<Suffix<'_>> {
    let whole = text.0;
    if whole.is_empty() {
        return Some(Suffix::None);
    }
    let universal = text.eat_text("utc") || text.eat_text("gmt") || text.eat(b"Zz");
    let sign = match text.0.first() {
        Some(b'+') => 1,
        Some(b'-') => -1,
        None | Some(b'[') if universal => return Some(Suffix::Offset(0)),
        _ => {
            let name = whole.strip_prefix(b"[").and_then(|name| name.strip_suffix(b"]")).unwrap_or(whole);
            let is_name = name.first()?.is_ascii_alphabetic()
                && name.iter().all(|byte| byte.is_ascii_alphanumeric() || b"/_+-".contains(byte));
            let is_plausible =
                name.contains(&b'/') || (name.len() <= 5 && name.iter().all(u8::is_ascii_uppercase));
            return (is_name && is_plausible).then_some(Suffix::Name(name));
        }
    };
    text.eat(b"+-");
    let digits = text.digits();
    let (hours, minutes) = match digits.len() {
        1 | 2 if text.eat(b":") => (value(digits), value(text.digits())),
        1 | 2 => (value(digits), 0),
        4 => (value(&digits[..2]), value(&digits[2..])),
        _ => return None,
    };
    // The name of a zone may follow, and adds nothing to the offset.
    text.run(|byte| byte == b' ');
    let rest_is_name = text.0.first().is_none_or(|next| b"[(".contains(next) || next.is_ascii_uppercase());
    (hours <= 18 && minutes < 60 && rest_is_name)
        .then(|| Suffix::Offset(sign * (3600 * hours + 60 * minutes) as i32))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Option<((i64, i64, i64), Clock<'_>)> {
        let (fields, used) = date_fields(text.as_bytes())?;
        Some((fields.resolve(DateOrder::DayFirst)?, clock(&text.as_bytes()[used..])?))
    }

    #[test]
    fn reads_the_spellings_of_one_time() {
        let spellings = [
            "2024-03-05 14:07:00",
            "2024-03-05T14:07",
            "2024.03.05 14:07",
            "2024/3/5-14:07",
            "20240305 140700",
            "20240305  14:07:00",
            "20240305T1407",
            "20240305 140700000",
            "05.03.2024 14:07:00.000",
            "5/3/24 2:07 PM",
            "05-Mar-2024 2:07:00\u{202f}pm",
            "Tue, March 5th, 2024 14:07",
            "5. März 2024 14.07",
            "05MAR2024:14:07:00",
            "2024年3月5日 下午2:07",
            "2024/3/5 Tue 14:07",
            "2024/03/05(火) 14:07",
            "2024-03-05 星期二 14:07",
            "05  03  24 14:07",
            "2024.03.05D14:07:00.000000000",
            "20240305 140700 0000000",
        ];
        let expected = ((2024, 3, 5), Clock { nanos: 14 * HOUR + 7 * MINUTE, suffix: Suffix::None });
        for text in spellings {
            assert_eq!(read(text), Some(expected), "{text}");
        }
    }

    #[test]
    fn reads_what_follows_the_time() {
        let suffixes = [
            ("Z", Suffix::Offset(0)),
            (" UTC", Suffix::Offset(0)),
            ("-04:00", Suffix::Offset(-4 * 3600)),
            (" GMT+0530", Suffix::Offset(19_800)),
            ("+01[Europe/Paris]", Suffix::Offset(3600)),
            (" America/New_York", Suffix::Name(b"America/New_York")),
            (" EDT", Suffix::Name(b"EDT")),
        ];
        for (text, suffix) in suffixes {
            assert_eq!(read(&format!("2024-03-05 14:07:00{text}")).unwrap().1.suffix, suffix, "{text}");
        }
    }

    #[test]
    fn noon_and_midnight_are_twelve_o_clock() {
        assert_eq!(clock(b" 11-PM").unwrap().nanos, 23 * HOUR);
        assert_eq!(clock(b"12:30 AM").unwrap().nanos, 30 * MINUTE);
        assert_eq!(clock(b"12:30 PM").unwrap().nanos, 12 * HOUR + 30 * MINUTE);
    }

    #[test]
    fn refuses_what_is_no_time() {
        for text in
            ["2024-02-30", "2024-03-05 24:01", "2024-03-05 9:61", "2024-03-05 9:30 100.5", "1 2 24", "1.5"]
        {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
