//! The holidays and early closes of exchanges, as rules. To add an exchange, add a table.

use std::ops::RangeInclusive;

use self::Day::{After, Easter, Fixed, Nearest, Next, Nth, Once, Previous};
use jiff::ToSpan;
use jiff::civil::{Date, Weekday};

/// The rules hold from this year on.
pub(super) const FIRST_YEAR: i16 = 2000;

/// How to find a day in a year. Months and days count from 1.
#[derive(Clone, Copy)]
enum Day {
    Fixed(i8, i8),
    /// That date, or the weekday nearest to it.
    Nearest(i8, i8),
    /// That date, or the weekday after it.
    Next(i8, i8),
    /// That date, or the weekday before it.
    Previous(i8, i8),
    /// The nth such weekday of a month. -1 is the last.
    Nth(i8, i8, Weekday),
    /// So many days after Easter Sunday.
    Easter(i8),
    /// The weekday that follows another rule's day.
    After(&'static Day),
    Once(i16, i8, i8),
}

/// A day on which an exchange is closed, or closes early.
pub(super) struct Rule {
    day: Day,
    years: RangeInclusive<i16>,
    except: &'static [i16],
    /// The hour and minute of an early close.
    pub(super) close: Option<(i8, i8)>,
}

const fn closed(day: Day) -> Rule {
    Rule { day, years: FIRST_YEAR..=i16::MAX, except: &[], close: None }
}

const fn closes_at(hour: i8, minute: i8, day: Day) -> Rule {
    Rule { close: Some((hour, minute)), ..closed(day) }
}

const MONDAY: Weekday = Weekday::Monday;
const THANKSGIVING: Day = Nth(11, 4, Weekday::Thursday);
const GOOD_FRIDAY: Rule = closed(Easter(-2));
const EASTER_MONDAY: Rule = closed(Easter(1));

/// The first rule that names a date counts, so holidays stand before early closes.
pub(super) const NYSE: &[Rule] = &[
    closed(Nearest(1, 1)),
    closed(Nth(1, 3, MONDAY)),
    closed(Nth(2, 3, MONDAY)),
    GOOD_FRIDAY,
    closed(Nth(5, -1, MONDAY)),
    Rule { years: 2022..=i16::MAX, ..closed(Nearest(6, 19)) },
    closed(Nearest(7, 4)),
    closed(Nth(9, 1, MONDAY)),
    closed(THANKSGIVING),
    closed(Nearest(12, 25)),
    // The attacks of 11 September, Hurricane Sandy, and days of mourning for four presidents
    closed(Once(2001, 9, 11)),
    closed(Once(2001, 9, 12)),
    closed(Once(2001, 9, 13)),
    closed(Once(2001, 9, 14)),
    closed(Once(2012, 10, 29)),
    closed(Once(2012, 10, 30)),
    closed(Once(2004, 6, 11)),
    closed(Once(2007, 1, 2)),
    closed(Once(2018, 12, 5)),
    closed(Once(2025, 1, 9)),
    Rule { except: &[2002], ..closes_at(13, 0, Fixed(7, 3)) },
    closes_at(13, 0, After(&THANKSGIVING)),
    closes_at(13, 0, Fixed(12, 24)),
    closes_at(13, 0, Once(2002, 7, 5)),
    closes_at(13, 0, Once(2003, 12, 26)),
];

pub(super) const LSE: &[Rule] = &[
    closed(Next(1, 1)),
    GOOD_FRIDAY,
    EASTER_MONDAY,
    Rule { except: &[2020], ..closed(Nth(5, 1, MONDAY)) },
    Rule { except: &[2002, 2012, 2022], ..closed(Nth(5, -1, MONDAY)) },
    closed(Nth(8, -1, MONDAY)),
    closed(Next(12, 25)),
    closed(After(&Next(12, 25))),
    // Three jubilees, a wedding, VE Day, a funeral and a coronation
    closed(Once(2002, 6, 3)),
    closed(Once(2002, 6, 4)),
    closed(Once(2012, 6, 4)),
    closed(Once(2012, 6, 5)),
    closed(Once(2022, 6, 2)),
    closed(Once(2022, 6, 3)),
    closed(Once(2011, 4, 29)),
    closed(Once(2020, 5, 8)),
    closed(Once(2022, 9, 19)),
    closed(Once(2023, 5, 8)),
    closes_at(12, 30, Previous(12, 24)),
    closes_at(12, 30, Previous(12, 31)),
];

pub(super) const XETRA: &[Rule] = &[
    closed(Fixed(1, 1)),
    GOOD_FRIDAY,
    EASTER_MONDAY,
    closed(Fixed(5, 1)),
    Rule { years: 2015..=2021, ..closed(Easter(50)) },
    Rule { years: 2014..=2021, ..closed(Fixed(10, 3)) },
    closed(Fixed(12, 24)),
    closed(Fixed(12, 25)),
    closed(Fixed(12, 26)),
    closed(Fixed(12, 31)),
    // Whit Monday, and 500 years of the Reformation
    closed(Once(2007, 5, 28)),
    closed(Once(2017, 10, 31)),
    Rule { years: 2010..=i16::MAX, ..closes_at(14, 0, Previous(12, 30)) },
];

pub(super) const EURONEXT: &[Rule] = &[
    closed(Fixed(1, 1)),
    GOOD_FRIDAY,
    EASTER_MONDAY,
    closed(Fixed(5, 1)),
    closed(Fixed(12, 25)),
    closed(Fixed(12, 26)),
    Rule { years: 2000..=2001, ..closed(Easter(50)) },
    Rule { years: 2000..=2001, ..closed(Fixed(7, 14)) },
    Rule { years: 2000..=2001, ..closed(Fixed(12, 31)) },
    closes_at(14, 5, Fixed(12, 24)),
    closes_at(14, 5, Fixed(12, 31)),
];

impl Rule {
    /// Whether it names this date. A holiday that would move into the year before is not kept.
    pub(super) fn names(&self, date: Date) -> bool {
        let year = date.year();
        self.years.contains(&year) && !self.except.contains(&year) && self.day.of(year) == Some(date)
    }
}

impl Day {
    fn of(self, year: i16) -> Option<Date> {
        // A Saturday and a Sunday move by these days.
        let moved = |date: Date, [saturday, sunday]: [i8; 2]| match date.weekday() {
            Weekday::Saturday => date.checked_add(saturday.days()).ok(),
            Weekday::Sunday => date.checked_add(sunday.days()).ok(),
            _ => Some(date),
        };
        let on = |month, day| Date::new(year, month, day).ok();
        match self {
            Fixed(month, day) => on(month, day),
            Nearest(month, day) => moved(on(month, day)?, [-1, 1]),
            Next(month, day) => moved(on(month, day)?, [2, 1]),
            Previous(month, day) => moved(on(month, day)?, [-1, -2]),
            Nth(month, nth, weekday) => on(month, 1)?.nth_weekday_of_month(nth, weekday).ok(),
            Easter(days) => {
                on(3, 22)?.checked_add((easter_after_22_march(year) + i16::from(days)).days()).ok()
            }
            After(other) => moved(other.of(year)?.tomorrow().ok()?, [2, 1]),
            Once(only, month, day) => on(month, day).filter(|_| only == year),
        }
    }
}

/// The Gregorian computus, as in Meeus (1991), *Astronomical Algorithms*, chapter 8.
fn easter_after_22_march(year: i16) -> i16 {
    let (golden, century, rest) = (year % 19, year / 100, year % 100);
    let moon = (19 * golden + century - century / 4 - (century - (century + 8) / 25 + 1) / 3 + 15) % 30;
    let sunday = (32 + 2 * (century % 4) + 2 * (rest / 4) - moon - rest % 4) % 7;
    moon + sunday - 7 * ((golden + 11 * moon + 22 * sunday) / 451)
}
