//! Deciding between day-first and month-first dates.

use sslcarma_advice::words::joint;
use sslcarma_advice::{Warning, WarningCode, message};

use crate::cell::{DateFields, DateOrder};
use crate::error::{Error, Result};

/// What a file's dates say about the order of their fields.
#[derive(Clone, Default)]
pub struct OrderEvidence {
    /// For each of [`DateOrder::ALL`]: the dates that it cannot read, and the first and last day that it can.
    failures: [u64; 3],
    spans: [Option<(i64, i64)>; 3],
    /// A date that is another day under another order.
    example: Option<DateFields>,
    last: Option<DateFields>,
}

impl OrderEvidence {
    pub fn add(&mut self, fields: DateFields) {
        if !matches!(fields, DateFields::Open(..)) || self.last.replace(fields) == Some(fields) {
            return;
        }
        let days = DateOrder::ALL.map(|order| fields.day(order));
        for (index, day) in days.into_iter().enumerate() {
            match day {
                Some(day) => self.widen(index, (day, day)),
                None => self.failures[index] += 1,
            }
        }
        if days.iter().flatten().min() != days.iter().flatten().max() {
            self.example.get_or_insert(fields);
        }
    }

    fn widen(&mut self, index: usize, (first, last): (i64, i64)) {
        let span = self.spans[index].get_or_insert((first, last));
        *span = (span.0.min(first), span.1.max(last));
    }

    /// Adds the evidence of another file of the same series.
    pub fn merge(&mut self, other: &Self) {
        for index in 0..3 {
            self.failures[index] += other.failures[index];
            other.spans[index].into_iter().for_each(|span| self.widen(index, span));
        }
        self.example = self.example.or(other.example);
        self.last = self.last.or(other.last);
    }

    /// Whether the file has dates whose order is open.
    pub fn matters(&self) -> bool {
        self.last.is_some()
    }

    /// A warning if an order was `given`, and no date needs one.
    pub fn unused(&self, given: Option<DateOrder>) -> Option<Warning> {
        let message = message!("" {date_order} " has no effect, as no date can be read in two ways");
        (given.is_some() && !self.matters()).then(|| WarningCode::OptionUnused.says(message))
    }

    /// The orders that read the most dates.
    fn fitting(&self) -> Vec<usize> {
        (0..3).filter(|&index| Some(&self.failures[index]) == self.failures.iter().min()).collect()
    }

    /// Whether more dates could change the decision.
    pub fn is_open(&self) -> bool {
        self.matters() && self.fitting().len() > 1
    }

    pub fn decide(&self) -> Result<DateOrder> {
        let mut fitting = self.fitting();
        // With two-digit years, taking the day for the year spreads a few days over as many years.
        let length = |index: usize| self.spans[index].map_or(0, |(first, last)| last - first);
        if let [ref others @ .., year_first @ 2] = fitting[..]
            && let Some(shortest) = others.iter().map(|&index| length(index)).min()
        {
            if length(year_first) > shortest + 300 {
                fitting.pop();
            } else if shortest > length(year_first) + 300 {
                fitting = vec![year_first];
            }
        }
        let Some(example) = self.example.filter(|_| fitting.len() > 1) else {
            return Ok(DateOrder::ALL[fitting[0]]);
        };
        let (DateFields::Open([a, b, c], _) | DateFields::Known(a, b, c)) = example;
        let mut message =
            message!("the order of day and month is open in every date, such as {a:02}/{b:02}/{c:02}; pass ");
        let orders = fitting.iter().map(|&index| DateOrder::ALL[index]);
        let readings: Vec<_> = orders.filter_map(|order| Some((order, example.resolve(order)?))).collect();
        for (index, (order, (year, month, day))) in readings.iter().enumerate() {
            let joint = joint(index, readings.len(), "or");
            message =
                message.then(message!("{joint}" {date_order = order} " if it is {year}-{month:02}-{day:02}"));
        }
        Err(Error::ambiguous(message))
    }
}

/// The one order under which a run of `dates` is evenly spaced, as the firsts of months are.
pub fn regular_order(dates: &[DateFields]) -> Option<DateOrder> {
    /// Weekends and absent rows make some gaps this many times as long as others.
    const SPREAD: i64 = 4;
    let is_regular = |&order: &DateOrder| {
        let days: Vec<i64> = dates.iter().map_while(|date| date.day(order)).collect();
        let gaps = || days.windows(2).map(|pair| (pair[1] - pair[0]) * (days[1] - days[0]).signum());
        days.len() == dates.len()
            && gaps().min().zip(gaps().max()).is_some_and(|(least, most)| most <= SPREAD * least)
    };
    let mut regular = DateOrder::ALL.into_iter().filter(is_regular);
    regular.next().filter(|_| regular.next().is_none())
}
