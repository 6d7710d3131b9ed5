//! Going between instants and a zone's wall clock, quickly.

use std::ops::Range;

use jiff::tz::AmbiguousOffset;

use super::Zone;
use crate::time::{DAY, SECOND, civil, timestamp};

/// The instants at which a clock shows a time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reading {
    Once(i64),
    /// The clock was put back: the earlier and the later instant.
    Twice(i64, i64),
    /// The clock was put forward past this time, at the given instant.
    Never(i64),
}

/// A zone's clock. It remembers the last day that had no change of offset.
pub struct WallClock {
    zone: Zone,
    /// A day of instants, and a day of wall times, with the offset that holds throughout.
    instants: (Range<i64>, i64),
    times: (Range<i64>, i64),
}

impl WallClock {
    pub fn new(zone: Zone) -> Self {
        Self { zone, instants: (0..0, 0), times: (0..0, 0) }
    }

    pub fn zone(&self) -> &Zone {
        &self.zone
    }

    /// The time that the clock shows at an instant.
    #[inline(always)]
    pub fn show(&mut self, utc: i64) -> i64 {
        if self.instants.0.contains(&utc) { utc + self.instants.1 } else { self.show_on_another_day(utc) }
    }

    /// The date and time that the clock shows at an instant, for a message.
    pub fn text(&mut self, utc: i64) -> String {
        crate::time::wall_text(self.show(utc))
    }

    /// When the clock shows `wall`.
    #[inline(always)]
    pub fn find(&mut self, wall: i64) -> Reading {
        if self.times.0.contains(&wall) {
            Reading::Once(wall - self.times.1)
        } else {
            self.find_on_another_day(wall)
        }
    }

    /// The first instant at which the clock shows `wall` or a later time.
    pub fn reaches(&mut self, wall: i64) -> i64 {
        let (Reading::Once(utc) | Reading::Twice(utc, _) | Reading::Never(utc)) = self.find(wall);
        utc
    }

    #[cold]
    fn show_on_another_day(&mut self, utc: i64) -> i64 {
        let day = day_around(utc);
        let offset = self.offset(day.start);
        if offset != self.offset(day.end) {
            return utc + self.offset(utc);
        }
        self.instants = (day, offset);
        utc + offset
    }

    #[cold]
    fn find_on_another_day(&mut self, wall: i64) -> Reading {
        let day = day_around(wall);
        let offset = self.offset(day.start - DAY);
        if offset != self.offset(day.end + DAY) {
            return self.find_near_a_change(wall);
        }
        self.times = (day, offset);
        Reading::Once(wall - offset)
    }

    fn offset(&self, utc: i64) -> i64 {
        i64::from(self.zone.offset_at(utc)) * SECOND
    }

    fn find_near_a_change(&self, wall: i64) -> Reading {
        let under = |offset: jiff::tz::Offset| wall - i64::from(offset.seconds()) * SECOND;
        match self.zone.rules.to_ambiguous_timestamp(civil(wall)).offset() {
            AmbiguousOffset::Unambiguous { offset } => Reading::Once(under(offset)),
            AmbiguousOffset::Fold { before, after } => Reading::Twice(under(before), under(after)),
            AmbiguousOffset::Gap { before, after } => {
                let change = self.zone.rules.following(timestamp(under(after))).next();
                Reading::Never(change.map_or(under(before), |change| change.timestamp().as_second() * SECOND))
            }
        }
    }
}

fn day_around(time: i64) -> Range<i64> {
    let midnight = time - time.rem_euclid(DAY);
    midnight..midnight + DAY
}
