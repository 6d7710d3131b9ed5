//! The ways in which a column of numbers may spell stamps, and the dates for which each is believed.

use std::ops::Range;

use super::coarse::Code;
use super::plan::{Style, compact};
use super::reader::{digits_of_day, epoch};
use crate::cell::{self, DateFields};
use crate::table::Head;
use crate::{limits, time};

/// Epoch seconds from 1973 on. Smaller numbers are more likely counts.
const LEAST_EPOCH: f64 = 1e8;

/// Spreadsheet day numbers from 1927 to 2039. Larger ones are more likely modified Julian dates.
const SERIAL_DAYS: Range<f64> = 10_000.0..51_000.0;

/// Numbers that no name vouches for must give dates from 1980 on, which is this many days since 1970.
const RECENT_DAYS: f64 = 3652.0;

/// The numbers of a column's sample.
pub(super) struct Numbers<'a> {
    head: &'a Head,
    column: usize,
    sorted: Vec<f64>,
}

impl<'a> Numbers<'a> {
    pub(super) fn of(head: &'a Head, column: usize) -> Option<Self> {
        let mut sorted = head.mostly(column, cell::is_number).then(|| head.numbers(column))?;
        sorted.sort_by(f64::total_cmp);
        Some(Self { head, column, sorted })
    }

    fn decile(&self, tenths: usize) -> f64 {
        self.sorted[self.sorted.len() * tenths / 10]
    }

    /// Whether they lie as close together as stamps do. Epoch numbers may change their unit within a file.
    pub(super) fn are_close(&self) -> bool {
        let spread = self.decile(9) / self.decile(1);
        (0.0..1.5).contains(&spread) || (self.decile(5) >= 1e11 && (spread / 1e3 - 1.0).abs() < 0.1)
    }

    /// Whether most of them recur, as the dates of intraday rows do.
    pub(super) fn repeat(&self) -> bool {
        self.sorted.windows(2).filter(|pair| pair[0] == pair[1]).count() > self.sorted.len() / 2
    }

    /// `YYYYMMDD`, perhaps with a time. `may_be_open` admits `DDMMYYYY`, and `may_be_short` two-digit years.
    pub(super) fn as_compact(&self, may_be_open: bool, may_be_short: bool) -> Option<Style> {
        let is_compact = |text: &&[u8]| match compact(text) {
            // With a time after it, an earlier year is what epoch numbers start with.
            Some((fields @ DateFields::Known(year, ..), _)) => {
                fields.is_possible()
                    && (limits::YEARS.contains(&year) || (text.len() == 8 && (1700..1900).contains(&year)))
            }
            Some((fields @ DateFields::Open(_, has_century), _)) => {
                fields.is_possible() && if has_century { may_be_open } else { may_be_short }
            }
            None => false,
        };
        // One date in twenty may be mistyped, and is then refused with its line.
        (20 * self.head.cells(self.column).filter(is_compact).count() >= 19 * self.sorted.len())
            .then_some(Style::Compact)
    }

    pub(super) fn as_epoch(&self, is_named: bool) -> Option<Style> {
        let least = if is_named { LEAST_EPOCH } else { RECENT_DAYS * 86_400.0 };
        let is_time_of_day = self.head.cells(self.column).all(|text| digits_of_day(text, 9).is_some());
        let is_in_range = self.head.mostly(self.column, |text| epoch(text, None).is_ok_and(time::in_range));
        (self.decile(5) >= least && is_in_range && !is_time_of_day).then_some(Style::Epoch(None))
    }

    /// The steps between the different numbers.
    fn steps(&self) -> impl Iterator<Item = f64> {
        self.sorted.windows(2).map(|pair| pair[1] - pair[0]).filter(|&step| step > 0.0)
    }

    /// Whether every number has the shape of this code.
    pub(super) fn fit(&self, code: Code) -> bool {
        // Fractions keep to the starts of their months or to the middles, and are finer than a year.
        let is_monthly = || {
            let is_whole_months =
                |step: f64| (12.0 * step - (12.0 * step).round()).abs() < 0.25 && 12.0 * step > 0.5;
            self.steps().all(is_whole_months) && self.steps().any(|step| step < 0.9)
        };
        self.sorted.iter().all(|&number| code.parts(number).is_some())
            && (code != Code::Fraction || is_monthly())
    }

    /// Whether the code makes regular times of numbers that are not: they count by 1, and leap where a year ends.
    pub(super) fn are_mended_by(&self, code: Code) -> bool {
        /// Steps that differ by less than this share are equal as they are.
        const EVEN: f64 = 1e-3;
        let year = |number: Option<&f64>| Some(code.parts(*number?)?.0);
        match code {
            Code::Fraction => {
                self.steps().fold(0.0, f64::max) > (1.0 + EVEN) * self.steps().fold(f64::MAX, f64::min)
            }
            _ => {
                let ones = self.steps().filter(|&step| step == 1.0).count();
                year(self.sorted.first()) != year(self.sorted.last())
                    && ones >= 3
                    && 2 * ones > self.steps().count()
            }
        }
    }

    /// Without the name of a date, serial days must be recent, and finer than a day, and span a few years at most.
    pub(super) fn as_serial(&self, is_named: bool) -> Option<Style> {
        let (middle, origin) = (self.decile(5), self.head.serial_origin);
        let is_intraday = self.repeat() || self.sorted.iter().any(|number| number.fract() != 0.0);
        let is_likely =
            middle - origin as f64 >= RECENT_DAYS && is_intraday && self.decile(9) - middle < 4000.0;
        (SERIAL_DAYS.contains(&middle) && (is_named || is_likely)).then_some(Style::Serial(origin))
    }
}
