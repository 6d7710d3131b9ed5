//! The days on which an exchange is closed, or closes early.

use std::collections::BTreeMap;

use jiff::civil::{Date, Time};
use sslcarma_advice::words::count;
use sslcarma_advice::{Message, WarningCode, message};

use super::holidays::FIRST_YEAR;
use super::{Market, SlotTime};
use crate::span::Span;

/// Prices on a built-in holiday are kept if the whole day trades, with at least this share of the recent days' variance.
const LIKE_ANY_DAY: f64 = 0.25;

/// The weight of the latest day in that recent variance.
const RECENCY: f64 = 0.1;

/// What an exchange does on a date.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum TradingDay {
    /// It keeps its usual hours, which on a weekend may be none.
    Usual,
    /// It closes early, at this time on its own clock.
    ClosesAt(Time),
    /// It is closed for a holiday.
    Holiday,
}

/// An exchange's holidays and early closes: the rules of a [`Market`], dates of your own, or both.
///
/// NYSE, LSE, Xetra and Euronext are built in from 2000 on. Closures that are announced at short notice are known up to 2025.
///
/// ```
/// use rv_data::jiff::civil::{date, time};
/// use rv_data::{Market, TradingDay};
///
/// let calendar = Market::Nyse.calendar().with_day(date(2031, 6, 2), TradingDay::Holiday);
/// assert_eq!(calendar.day(date(2024, 11, 29)), TradingDay::ClosesAt(time(13, 0, 0, 0)));
/// assert_eq!(calendar.day(date(2031, 6, 2)), TradingDay::Holiday);
/// assert!(!calendar.knows(date(1999, 12, 24)));
/// ```
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct ExchangeCalendar {
    market: Option<Market>,
    /// These outrank the market's rules.
    listed: BTreeMap<Date, TradingDay>,
}

impl Market {
    /// Its holidays and early closes. Where those are not built in, the calendar [`knows`](ExchangeCalendar::knows) no date.
    pub fn calendar(self) -> ExchangeCalendar {
        ExchangeCalendar::default().over(Some(self))
    }
}

impl ExchangeCalendar {
    /// Says what happens on a date, whatever the market's rules say.
    pub fn with_day(mut self, date: Date, day: TradingDay) -> Self {
        self.listed.insert(date, day);
        self
    }

    /// Lays the listed dates over the rules of a `market`, if one is given.
    pub fn over(self, market: Option<Market>) -> Self {
        Self { market: market.or(self.market), ..self }
    }

    /// What happens on a date. One that the calendar does not know is usual.
    pub fn day(&self, date: Date) -> TradingDay {
        let is_weekday = date.weekday().to_monday_zero_offset() < 5;
        let by_rule = || {
            let rule = self.market?.rules()?.iter().find(|rule| is_weekday && rule.names(date))?;
            Some(rule.close.map_or(TradingDay::Holiday, |(hour, minute)| {
                TradingDay::ClosesAt(Time::constant(hour, minute, 0, 0))
            }))
        };
        self.listed.get(&date).copied().or_else(by_rule).unwrap_or(TradingDay::Usual)
    }

    /// Whether the market's rules cover a date, or it lies in the years from the first listed date to the last.
    pub fn knows(&self, date: Date) -> bool {
        let listed = self.listed.keys().next().zip(self.listed.keys().next_back());
        listed.is_some_and(|(first, last)| (first.year()..=last.year()).contains(&date.year()))
            || self
                .market
                .and_then(Market::rules)
                .is_some_and(|rules| rules.is_empty() || date.year() >= FIRST_YEAR)
    }

    /// How many of a day's `slots` end before the market closes on this date.
    ///
    /// Without their `times`, the slots are taken to divide the market's hours. If they cannot, an early close gives `None`.
    pub fn open_slots(&self, date: Date, slots: usize, times: Option<&[SlotTime]>) -> Option<usize> {
        let close = match self.day(date) {
            TradingDay::Usual => return Some(slots),
            TradingDay::Holiday => return Some(0),
            TradingDay::ClosesAt(_) if slots == 1 => return Some(1),
            TradingDay::ClosesAt(time) => time.duration_since(Time::midnight()).as_secs() as i32,
        };
        let implied = || {
            let session = self.market?.session();
            let window = Span(
                session.intervals().iter().map(|(open, close)| close - open).sum::<i32>() / slots as i32,
            );
            let times: Vec<SlotTime> =
                (window.0 > 0).then(|| session.slots(window).map(|slot| slot.0).collect())?;
            (times.len() == slots && session.is_divided_by(window)).then_some(times)
        };
        let times = times.map(<[_]>::to_vec).or_else(implied)?;
        Some(times.iter().take_while(|time| time.seconds().1 <= close).count())
    }

    /// Why a date's holidays are not known, and the remedy.
    pub fn doubt(&self, date: Date) -> Option<Message> {
        let whose = self.market.filter(|market| market.rules().is_none() && self.listed.is_empty());
        (!self.knows(date)).then(|| match whose {
            Some(market) => message!("the holidays of {market} are not built in; list them with " {calendar}),
            None => message!("{date} lies outside the years that the calendar knows; list its holidays with " {calendar}),
        })
    }

    /// Whether it has any rule or date.
    pub(crate) fn is_empty(&self) -> bool {
        self.listed.is_empty() && self.market.and_then(Market::rules).is_none_or(<[_]>::is_empty)
    }
}

/// Decides day by day which slots a calendar leaves in a series, and keeps an account.
#[derive(Default)]
pub(crate) struct Sieve {
    calendar: ExchangeCalendar,
    recent: Option<f64>,
    /// The holidays that were left out, the early closes that were cut, and the holidays that were kept.
    changed: [Vec<Date>; 3],
    doubt: Option<Message>,
}

impl Sieve {
    pub(crate) fn new(calendar: ExchangeCalendar) -> Self {
        Self { calendar, ..Self::default() }
    }

    /// The number of slots to keep, of a day whose slots have these `variances`, with NaN for a missing one.
    pub(crate) fn keep(&mut self, date: Date, variances: &[f64], times: Option<&[SlotTime]>) -> usize {
        let (slots, total) = (variances.len(), variances.iter().filter(|x| !x.is_nan()).sum::<f64>());
        let open = self.calendar.open_slots(date, slots, times);
        let unplaced = || {
            message!(
                "{date} closes early, but the series has no columns start and end to show which slots that shuts"
            )
        };
        self.doubt =
            self.doubt.take().or_else(|| self.calendar.doubt(date)).or_else(|| open.is_none().then(unplaced));
        let open = open.unwrap_or(slots);
        if variances[open..].iter().all(|x| x.is_nan()) {
            self.recent = Some(self.recent.map_or(total, |recent| recent + RECENCY * (total - recent)));
            return open;
        }
        let is_like_any_day = !self.calendar.listed.contains_key(&date)
            && variances.iter().all(|&x| x > 0.0)
            && self.recent.is_none_or(|recent| total >= LIKE_ANY_DAY * recent);
        let (kind, kept) = match self.calendar.day(date) {
            TradingDay::Holiday if is_like_any_day => (2, slots),
            TradingDay::Holiday => (0, 0),
            _ => (1, open),
        };
        self.changed[kind].push(date);
        kept
    }

    /// What the calendar changed, and what it could not know.
    pub(crate) fn account(self) -> Vec<sslcarma_advice::Warning> {
        let words = [
            ("left out", "holiday", ""),
            ("left out the slots after", "early close", ""),
            ("kept", "holiday", " with trading like any other day's"),
        ];
        let note = |(dates, (verb, noun, rest)): (&Vec<Date>, (&str, &str, &str))| {
            let (first, days) = (dates.first()?, count(dates.len() as u64, noun));
            Some(WarningCode::CalendarApplied.says(format!("{verb} {days}{rest}, the first on {first}")))
        };
        let notes = self.changed.iter().zip(words).filter_map(note);
        notes.chain(self.doubt.map(|doubt| WarningCode::CalendarUnknown.says(doubt))).collect()
    }
}
