//! What a follower knows about spans of days.

use jiff::civil::Date;
use rv_data::ExchangeCalendar;

use super::{ComingDay, Follower};
use crate::Predictor;
use crate::days::{Days, Outlook};
use crate::past::{Expected, Pair, PastDay};
use crate::spans::{Levels, SpanDay};
use crate::tails::Tails;

impl<P: Predictor> Follower<P> {
    /// The whole days that have passed, oldest first.
    pub(crate) fn past_days(&self) -> impl DoubleEndedIterator<Item = &PastDay> {
        self.past.iter().flat_map(|past| &past.days)
    }

    /// Whether it knows the returns from close to close.
    pub(crate) fn has_nights(&self) -> bool {
        self.days.is_some()
    }

    pub(crate) fn tails(&self, short: bool) -> Option<Tails> {
        self.days.as_ref().map(|days| days.tails(short))
    }

    /// The total over the first so many `dates` for each of `lengths`. The dates start with the `first` day's, and
    /// the `levels` are those after the past days.
    pub(crate) fn totals(
        &self,
        first: &ComingDay,
        dates: &[Date],
        lengths: &[usize],
        levels: &Levels,
        exchange: Option<&ExchangeCalendar>,
    ) -> Vec<Pair> {
        let next =
            Self::expected(self.days.as_ref(), &self.outlook(first, self.calibration.sum(&first.parts)));
        let later = dates.windows(2).map(|pair| (pair[1], self.factor(first, pair[0], pair[1], exchange)));
        let days: Vec<SpanDay> = std::iter::once((first.date, next.factor())).chain(later).collect();
        let total = |&length: &usize| match self.model.predictor.days_over_next(length) {
            _ if length == 1 => next.forecast,
            Some(ratio) => next.forecast.map(|variance| ratio * variance),
            None => levels.total(next.plain, &days[..length]),
        };
        lengths.iter().filter(|&&length| length <= days.len()).map(total).collect()
    }

    pub(super) fn expected(days: Option<&Days>, outlook: &Outlook) -> Expected {
        let plain = Outlook { hours: outlook.plain_hours, events: Vec::new(), ..*outlook };
        let pair =
            |outlook: &Outlook| [outlook.hours, days.map_or(outlook.hours, |days| days.forecast(outlook))];
        Expected { forecast: pair(outlook), plain: pair(&plain) }
    }

    /// What events and an early close multiply a later `date` by, if its slots have the shape of the `first` day's.
    fn factor(
        &self,
        first: &ComingDay,
        previous: Date,
        date: Date,
        exchange: Option<&ExchangeCalendar>,
    ) -> Pair {
        let mut path = first.path.clone();
        if let Some(effects) = &self.model.effects {
            let [from, to] = [(first.previous, first.date), (previous, date)]
                .map(|(previous, date)| effects.placed(Some(previous), date));
            for (slot, raw) in path.iter_mut().enumerate() {
                *raw *= effects.joint_factor(&to, slot) / effects.joint_factor(&from, slot);
            }
        }
        let open = self.open_slots(exchange, date).filter(|&open| open > 0).unwrap_or(self.slots());
        let day = ComingDay { previous, date, lead: 0, parts: self.open(date, open, &path), path };
        Self::expected(self.days.as_ref(), &self.outlook(&day, 1.0)).factor()
    }
}
