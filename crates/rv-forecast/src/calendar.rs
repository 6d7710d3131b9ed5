//! Which days a market trades, judged from the days on which it has.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use crate::{Error, Result};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Calendar {
    /// The days seen, Monday first.
    counts: [u64; 7],
}

impl Calendar {
    pub(crate) fn add(&mut self, date: Date) {
        self.counts[weekday(date)] += 1;
    }

    /// A rare special session does not make a trading weekday. Until some weekday has come three times, Monday
    /// to Friday are presumed.
    fn trades(&self, weekday: usize) -> bool {
        let most = self.counts.into_iter().max().unwrap_or(0);
        3 * self.counts[weekday] > most || (most < 3 && weekday < 5)
    }

    pub(crate) fn after(&self, mut date: Date, holidays: &[Date]) -> Result<Date> {
        loop {
            date = date.tomorrow().map_err(|_| Error::Data(format!("no date follows {date}")))?;
            if self.trades(weekday(date)) && !holidays.contains(&date) {
                return Ok(date);
            }
        }
    }

    pub(crate) fn days_per_year(&self) -> f64 {
        match (0..7).filter(|&weekday| self.trades(weekday)).count() {
            7 => 365.0,
            5 => 252.0,
            days => 52.0 * days as f64,
        }
    }
}

/// Monday is 0.
pub(crate) fn weekday(date: Date) -> usize {
    date.weekday().to_monday_zero_offset() as usize
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;

    #[test]
    fn follows_the_weekdays_seen() {
        let (thursday, friday) = (date(2024, 3, 7), date(2024, 3, 8));
        let exchange = Calendar { counts: [50, 52, 52, 51, 50, 1, 0] };
        assert_eq!(exchange.after(friday, &[]).unwrap(), date(2024, 3, 11));
        assert_eq!(exchange.after(thursday, &[friday]).unwrap(), date(2024, 3, 11));
        let sunday_to_thursday = Calendar { counts: [9, 9, 9, 9, 0, 0, 9] };
        assert_eq!(sunday_to_thursday.after(thursday, &[]).unwrap(), date(2024, 3, 10));
        assert_eq!(Calendar { counts: [0, 1, 1, 1, 0, 0, 0] }.after(thursday, &[]).unwrap(), friday);
        assert_eq!((exchange.days_per_year(), Calendar { counts: [4; 7] }.days_per_year()), (252.0, 365.0));
    }
}
