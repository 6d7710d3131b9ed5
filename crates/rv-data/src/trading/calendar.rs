//! When a market trades, judged from when it has.

use jiff::ToSpan;
use jiff::civil::Date;
use serde::{Deserialize, Serialize};

/// A weekday trades if it was seen more than a third as often as the commonest one.
const RARE_WEEKDAY: u32 = 3;
/// From Monday to Friday, a slot is shut only if chance would explain its gaps less often than this. It is strict,
/// because outages and early closes leave gaps there too.
const WEEKDAY_CHANCE: f64 = 1e-4;
/// The same for a weekend, where short hours are the rule.
const WEEKEND_CHANCE: f64 = 0.2;

/// A weekday has joined the week once it has traded this many times in a row, which special sessions do not.
const JOINED: i32 = 3;
/// It has left once it has been missed this many times in a row, which holidays are not.
const LEFT: i32 = 4;

/// The weekdays and slots in which a market trades, learned from the slots that have passed.
///
/// It knows no holidays, which an [`ExchangeCalendar`](crate::ExchangeCalendar) does. Until it has seen a few weeks, it takes
/// Monday to Friday as trading days. It follows a change of the trading week within four weeks.
///
/// ```
/// use rv_data::jiff::{ToSpan, civil::date};
///
/// // Six weeks of a market that trades from Sunday to Thursday, with one slot a day.
/// let mut calendar = rv_data::Calendar::new(1);
/// for day in (0..42).filter(|day| day % 7 < 5) {
///     calendar.add(date(2024, 1, 7) + day.days(), 1, 2e-6);
/// }
/// let (thursday, sunday) = (date(2024, 3, 7), date(2024, 3, 10));
/// assert_eq!(calendar.after(thursday, &[]), Some(sunday));
/// assert_eq!(calendar.after(thursday, &[sunday]), Some(date(2024, 3, 11)));
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Calendar {
    /// For each slot and each weekday from Monday, how often it has passed, and how often with a value.
    counts: Vec<[(u32, u32); 7]>,
    /// The last date, and how many times in a row each weekday has traded, or below 0 has not.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    streaks: Option<(Date, [i32; 7])>,
}

impl Calendar {
    /// A calendar that has seen nothing, for days of `slots` slots. A day has at least one.
    pub fn new(slots: usize) -> Self {
        Self { counts: vec![Default::default(); slots.max(1)], streaks: None }
    }

    /// Notes that a `slot`, counted from 1, has passed. Its `value` is NaN if it had none.
    ///
    /// # Panics
    ///
    /// If a day has no such slot.
    pub fn add(&mut self, date: Date, slot: usize, value: f64) {
        let (passed, present) = &mut self.counts[slot - 1][weekday(date)];
        (*passed, *present) = (*passed + 1, *present + u32::from(!value.is_nan()));
        let (last, streaks) = self.streaks.get_or_insert((date, [0; 7]));
        if date > *last && !value.is_nan() {
            // A gap of a week or more says nothing about weekdays.
            let gap = (date - *last).get_days();
            for missed in last.series(1.day()).take(if gap < 7 { gap as usize } else { 0 }).skip(1) {
                streaks[weekday(missed)] = streaks[weekday(missed)].min(0) - 1;
            }
            streaks[weekday(date)] = streaks[weekday(date)].max(0) + 1;
            *last = date;
        }
    }

    /// A rare special session does not make a trading weekday, and a few holidays do not unmake Monday to Friday.
    fn trades(&self, weekday: usize) -> bool {
        let streak = self.streaks.map_or(0, |(_, streaks)| streaks[weekday]);
        if streak >= JOINED
            || (streak <= -LEFT && self.streaks.is_some_and(|(_, all)| all.iter().any(|&s| s >= JOINED)))
        {
            return streak > 0;
        }
        let days = self.counts[0].map(|(passed, _)| passed);
        let most = days.into_iter().max().unwrap_or(0);
        RARE_WEEKDAY * days[weekday] > most || (weekday < 5 && most < 4 + 2 * days[weekday])
    }

    /// Whether a `slot` is shut on this date's weekday alone, as on a currency market's Sunday morning.
    ///
    /// # Panics
    ///
    /// If a day has no such slot.
    pub fn is_shut(&self, date: Date, slot: usize) -> bool {
        self.is_shut_on(weekday(date), &self.counts[slot - 1])
    }

    /// A slot is shut if it has never had a value on this weekday, and its gaps on other days cannot explain that.
    fn is_shut_on(&self, weekday: usize, counts: &[(u32, u32); 7]) -> bool {
        let (passed, present) = counts[weekday];
        let others = || (0..7).filter(|&day| self.trades(day) && counts[day].1 > 0).map(|day| counts[day]);
        let (all, filled) = others().fold((0, 0), |sums, counts| (sums.0 + counts.0, sums.1 + counts.1));
        let by_chance = ((f64::from(all - filled) + 0.5) / f64::from(all + 1)).powf(passed.into());
        let is_clear =
            if weekday < 5 { passed >= 3 && by_chance < WEEKDAY_CHANCE } else { by_chance < WEEKEND_CHANCE };
        present == 0 && filled > 0 && is_clear
    }

    /// The first trading day after `date` that is not one of `holidays`, or `None` past the year 9999.
    pub fn after(&self, date: Date, holidays: &[Date]) -> Option<Date> {
        date.series(1.day()).skip(1).find(|day| self.trades(weekday(*day)) && !holidays.contains(day))
    }

    /// The trading days in a year: 252 for a five-day week, 365 for seven, and otherwise 52 weeks.
    pub fn days_per_year(&self) -> f64 {
        let open = |weekday| self.counts.iter().filter(|counts| !self.is_shut_on(weekday, counts)).count();
        let week: usize = (0..7).filter(|&weekday| self.trades(weekday)).map(open).sum();
        match (week as f64 / self.counts.len() as f64).round().max(1.0) as usize {
            7 => 365.0,
            5 => 252.0,
            days => 52.0 * days as f64,
        }
    }
}

/// Monday is 0.
fn weekday(date: Date) -> usize {
    date.weekday().to_monday_zero_offset() as usize
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;

    fn seen(days: [u32; 7]) -> Calendar {
        Calendar { counts: vec![days.map(|count| (count, count))], streaks: None }
    }

    #[test]
    fn holidays_in_a_short_series_leave_the_week_whole() {
        for days in [[1, 3, 2, 2, 2, 0, 0], [3, 3, 3, 1, 1, 0, 0], [0, 2, 2, 2, 3, 0, 0]] {
            assert_eq!(seen(days).days_per_year(), 252.0);
        }
    }

    #[test]
    fn follows_the_weekdays_seen() {
        let (thursday, friday) = (date(2024, 3, 7), date(2024, 3, 8));
        let exchange = seen([50, 52, 52, 51, 50, 1, 0]);
        assert_eq!(exchange.after(friday, &[]).unwrap(), date(2024, 3, 11));
        assert_eq!(exchange.after(thursday, &[friday]).unwrap(), date(2024, 3, 11));
        let sunday_to_thursday = seen([9, 9, 9, 9, 0, 0, 9]);
        assert_eq!(sunday_to_thursday.after(thursday, &[]).unwrap(), date(2024, 3, 10));
        assert_eq!(seen([0, 1, 1, 1, 0, 0, 0]).after(thursday, &[]).unwrap(), friday);
        assert_eq!((exchange.days_per_year(), seen([4; 7]).days_per_year()), (252.0, 365.0));
    }
}
