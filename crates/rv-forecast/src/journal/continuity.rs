//! Whether new input continues a forecaster's history.

use jiff::civil::Date;
use rv_data::{Warning, WarningCode};

use super::day::{Day, PRICE, VALUE};
use super::merge::day_before;
use super::{Journal, REVISABLE};
use crate::stats::{mean, typical};
use crate::table::percent;
use crate::warning::dates;
use crate::{Error, Result};

/// A series is another one if it is unlike most of the days that it shares, and at least this many.
const UNLIKE_DAYS: usize = 3;
/// Two versions of the prices have one scale if most of their ratios agree this closely, which allows for a tick.
const SAME_SCALE: f64 = 2e-3;
/// A price that leaps by this factor in a night is refused, as a split or another instrument.
const REFUSED_LEAP: f64 = 1.5;
/// It is doubted past this factor, if that is also so many standard deviations of a day.
const DOUBTED_LEAP: f64 = 1.15;
const DOUBTED_DEVIATIONS: f64 = 6.0;
/// Without prices, variances are doubted if their level changes by this factor. Annual figures or percentages pass it.
const DOUBTED_LEVEL: f64 = 100.0;

const SAFE_JOIN: &str = "if it is the same instrument, measure the prices from the day before on, with any split or dividend as actions";

impl Journal {
    /// Brings the prices to the scale of the `given` days, and says what is in doubt about those.
    ///
    /// # Errors
    ///
    /// If they belong to another series.
    pub(crate) fn meet(&mut self, given: &[Day]) -> Result<Vec<Warning>> {
        let recent: Vec<(&Day, &Day)> =
            given.iter().filter_map(|day| Some((self.get(day.date)?, day))).collect();
        // The input may begin or end within a day.
        let whole = given.iter().skip(usize::from(given[0].start() != Some(0)));
        let older: Vec<&Day> = whole.filter(|day| day.date <= self.settled()).collect();
        let totals = || older.iter().filter_map(|day| Some((self.older.get(&day.date)?, day.total())));

        let ratios: Vec<f64> =
            recent.iter().flat_map(|(old, new)| old.shared(new, PRICE)).map(|(x, y)| y / x).collect();
        let scale = typical(&ratios);
        let alike = ratios.iter().filter(|&ratio| (ratio / scale - 1.0).abs() < SAME_SCALE).count();
        let prices_differ = 2 * alike < ratios.len();
        // Recent days may all be revised, so only their prices can speak against them.
        let unlike = totals().filter(|(old, new)| old.is_unlike(*new)).count()
            + recent.iter().filter(|(old, new)| prices_differ && old.is_unlike(new)).count();
        let shared = totals().count() + recent.len();
        if unlike >= UNLIKE_DAYS && 2 * unlike > totals().count() + usize::from(prices_differ) * recent.len()
        {
            return Err(Error::Data(format!(
                "the series does not continue the forecaster's history: it differs on {unlike} of the {shared} days that \
                 they share; check the instrument and how it was measured, or fit again"
            )));
        }

        let first_known = self.dates().next();
        let is_revised = |day: &&&Day| match self.older.get(&day.date) {
            Some(total) => total.is_revised_by(day.total()),
            None => first_known.is_some_and(|first| first < day.date) && day.start().is_some(),
        };
        let late: Vec<Date> = older.iter().filter(is_revised).map(|day| day.date).collect();
        let ignored = dates(&late).map(|late| {
            WarningCode::RevisionIgnored.says(format!(
                "the series revises {late}, but only the last {REVISABLE} days can be revised; fit again to take that in"
            ))
        });
        let is_new = shared == 0;
        // A lone day on another scale is a revision of its night.
        if given.len() > 1 && !ratios.is_empty() && !prices_differ {
            self.rescale(scale);
        }
        let doubt = match self.leap(given) {
            Some((date, leap)) => self.doubt_leap(date, leap)?,
            None => self.doubt_level(given).filter(|_| is_new),
        };
        Ok(ignored.into_iter().chain(doubt).collect())
    }

    /// The log return that the night before the input would need, beyond what the input or the journal says of it.
    fn leap(&self, given: &[Day]) -> Option<(Date, f64)> {
        let first = given.iter().find(|day| day.start().is_some())?;
        let leap =
            match self.get(first.date).filter(|old| old.start().is_some() && old.start() <= first.start()) {
                Some(old) if old.start() == first.start() => first.log_open()? - old.log_open()?,
                // The input begins within a known day.
                Some(old) => first.log_open()? - old.log_close()?,
                None => {
                    first.log_open()?
                        - day_before(&self.days, first.date)?.log_close()?
                        - first.night().unwrap_or(0.0)
                }
            };
        Some((first.date, leap))
    }

    fn doubt_leap(&self, date: Date, leap: f64) -> Result<Option<Warning>> {
        let deviation = mean(self.days.iter().map(|day| day.column(VALUE).sum())).unwrap_or(0.0).sqrt();
        let way = if leap < 0.0 { "below" } else { "above" };
        let found = format!(
            "the prices of {date} start {} {way} the forecaster's last one",
            percent(leap.exp_m1().abs())
        );
        if leap.abs() >= REFUSED_LEAP.ln() {
            return Err(Error::Data(format!(
                "the series does not continue the forecaster's history: {found}; {SAFE_JOIN}"
            )));
        }
        let is_doubted = leap.abs() > DOUBTED_LEAP.ln().max(DOUBTED_DEVIATIONS * deviation);
        Ok(is_doubted.then(|| WarningCode::HistoryBreak.says(format!("{found}; {SAFE_JOIN}"))))
    }

    fn doubt_level(&self, given: &[Day]) -> Option<Warning> {
        let level =
            |days: &[Day]| typical(&days.iter().flat_map(|day| day.column(VALUE)).collect::<Vec<_>>());
        let ratio = level(given) / level(&self.days);
        (ratio.max(ratio.recip()) > DOUBTED_LEVEL).then(|| {
            WarningCode::HistoryBreak.says(format!(
                "the new values are {ratio:.1e} times those of the last days; check the instrument and the unit"
            ))
        })
    }
}
