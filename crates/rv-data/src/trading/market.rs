//! The hours and zones of well-known markets.

use timed_table::{Zone, named};

use super::Session;
use super::holidays::{self, Rule};

/// A market whose regular hours and zone are built in. Some have a [`calendar`](Self::calendar) too.
///
/// The hours are the present ones, so for older data check the exchange's history.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Market {
    /// New York, and Nasdaq: 09:30-16:00.
    Nyse,
    /// London: 08:00-16:30.
    Lse,
    /// Frankfurt: 09:00-17:30.
    Xetra,
    /// Tokyo: 09:00-11:30 and 12:30-15:30. Until 1 November 2024 it closed at 15:00.
    Tokyo,
    /// Hong Kong: 09:30-12:00 and 13:00-16:00.
    HongKong,
    /// Shanghai, and Shenzhen: 09:30-11:30 and 13:00-15:00.
    Shanghai,
    /// India: 09:15-15:30, which slots of 25 minutes divide and slots of 30 do not.
    Nse,
    /// Currencies: from 17:00 in New York to 17:00 on the next day.
    Fx,
    /// Round the clock, on UTC.
    Crypto,
    /// Paris, Amsterdam and Brussels: 09:00-17:30.
    Euronext,
}

named!(Market, "a known market", {
    Nyse => "nyse" | "nasdaq",
    Lse => "lse" | "london",
    Xetra => "xetra" | "frankfurt",
    Tokyo => "tokyo" | "tse" | "jpx",
    HongKong => "hong-kong" | "hongkong" | "hkex",
    Shanghai => "shanghai" | "sse" | "shenzhen",
    Nse => "nse" | "bse",
    Fx => "fx" | "forex",
    Crypto => "crypto",
    Euronext => "euronext" | "paris" | "amsterdam",
});

impl Market {
    /// Every built-in market.
    pub const ALL: &[Self] = Self::VARIANTS;

    /// The regular trading hours.
    pub fn session(self) -> Session {
        self.entry().0.parse().expect("built-in hours are well formed")
    }

    /// The zone of those hours.
    pub fn zone(self) -> Zone {
        self.entry().1.parse().expect("the zone database is bundled")
    }

    /// Its holidays and early closes, if they are built in.
    pub(super) fn rules(self) -> Option<&'static [Rule]> {
        match self {
            Self::Nyse => Some(holidays::NYSE),
            Self::Lse => Some(holidays::LSE),
            Self::Xetra => Some(holidays::XETRA),
            Self::Euronext => Some(holidays::EURONEXT),
            Self::Crypto => Some(&[]),
            _ => None,
        }
    }

    fn entry(self) -> (&'static str, &'static str) {
        match self {
            Self::Nyse => ("09:30-16:00", "America/New_York"),
            Self::Lse => ("08:00-16:30", "Europe/London"),
            Self::Xetra => ("09:00-17:30", "Europe/Berlin"),
            Self::Tokyo => ("09:00-11:30,12:30-15:30", "Asia/Tokyo"),
            Self::HongKong => ("09:30-12:00,13:00-16:00", "Asia/Hong_Kong"),
            Self::Shanghai => ("09:30-11:30,13:00-15:00", "Asia/Shanghai"),
            Self::Nse => ("09:15-15:30", "Asia/Kolkata"),
            Self::Fx => ("17:00-17:00", "America/New_York"),
            Self::Euronext => ("09:00-17:30", "Europe/Paris"),
            Self::Crypto => ("00:00-24:00", "UTC"),
        }
    }
}
