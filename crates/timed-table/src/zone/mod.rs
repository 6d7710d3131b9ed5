//! Time zones.

mod wall;

use std::fmt;
use std::str::FromStr;
use std::sync::LazyLock;

use jiff::tz::{Offset, TimeZone, TimeZoneDatabase};
use sslcarma_advice::words::{list, quoted};

use crate::cell::{self, Suffix};
use crate::error::{Error, Result};
use crate::time::{DAY, timestamp};

pub use wall::{Reading, WallClock};

/// The bundled rules, so that a result does not depend on the machine.
static DATABASE: LazyLock<TimeZoneDatabase> = LazyLock::new(TimeZoneDatabase::bundled);

/// A time zone.
///
/// It is parsed from an IANA name such as `America/New_York`, from `UTC`, from a fixed offset such as
/// `UTC-05:00`, or from `NY+7`, the clock of many MetaTrader servers. Abbreviations such as `EDT` are refused:
/// they name half of a year, and often several places.
#[derive(Clone, Debug, PartialEq)]
pub struct Zone {
    name: String,
    pub(crate) rules: TimeZone,
}

impl Zone {
    /// Coordinated Universal Time.
    pub fn utc() -> Self {
        Self { name: "UTC".to_owned(), rules: TimeZone::UTC }
    }

    #[doc(hidden)]
    pub fn fixed(seconds: i32) -> Option<Self> {
        let (sign, minutes) = (if seconds < 0 { '-' } else { '+' }, seconds.abs() / 60);
        let name = format!("UTC{sign}{:02}:{:02}", minutes / 60, minutes % 60);
        let rules = Offset::from_seconds(seconds).ok()?.to_time_zone();
        Some(if seconds == 0 { Self::utc() } else { Self { name, rules } })
    }

    /// The zone that a typed column carries. There `CET` and `EST` are the IANA zones of those names, not abbreviations.
    #[doc(hidden)]
    pub fn of_column(name: &str) -> Result<Self> {
        match name {
            "CET" | "MET" => "Europe/Brussels",
            "EET" => "Europe/Athens",
            "WET" => "Europe/Lisbon",
            "EST" => "America/Panama",
            "MST" => "America/Phoenix",
            name => name,
        }
        .parse()
    }

    /// The first zone that a text names as `UTC`, by an offset such as `GMT+8`, or by its IANA name.
    #[doc(hidden)]
    pub fn named_in(text: &str) -> Option<Self> {
        let text = text.replace(" +", "+").replace(" -0", "-0").replace('−', "-");
        let mut words =
            text.split(|letter: char| !letter.is_ascii_alphanumeric() && !"+-:/_".contains(letter));
        words.find_map(|word| {
            let word = word.trim_matches([':', '_']);
            let lower = word.to_ascii_lowercase();
            let universal = ["utc", "gmt"].iter().filter_map(|name| lower.find(name)).min();
            let offset = universal.and_then(|at| lower[at..].split('_').next());
            let iana = Some(word).filter(|word| word.contains('/'));
            iana.and_then(|name| name.parse().ok())
                .or_else(|| offset?.trim_end_matches(char::is_alphabetic).parse().ok())
                .or_else(|| {
                    offset
                        .filter(|rest| matches!(&rest[3..], "" | "time" | "date" | "datetime" | "timestamp"))
                        .map(|_| Self::utc())
                })
        })
    }

    /// Seconds east of UTC at an instant.
    #[doc(hidden)]
    pub fn offset_at(&self, utc: i64) -> i32 {
        self.rules.to_offset(timestamp(utc)).seconds()
    }

    /// Whether the zone goes by this abbreviation in winter or in summer, around a time.
    #[doc(hidden)]
    pub fn is_abbreviated(&self, abbreviation: &[u8], around: i64) -> bool {
        (-2..=2).any(|quarter| {
            let at = timestamp(around.saturating_add(quarter * 91 * DAY));
            self.rules.to_offset_info(at).abbreviation().as_bytes() == abbreviation
        })
    }
}

impl FromStr for Zone {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        if let Some(Suffix::Offset(seconds)) =
            cell::clock(format!("0:00 {text}").as_bytes()).map(|c| c.suffix)
            && let Some(zone) = Self::fixed(seconds)
        {
            return Ok(zone);
        }
        if text.eq_ignore_ascii_case("NY+7")
            && let Some(rules) = server_clock()
        {
            return Ok(Self { name: "NY+7".to_owned(), rules });
        }
        if let Some((zone, others)) = suggest_for_abbreviation(text) {
            let text = quoted(text);
            return Err(Error::options(format!("{text} is an abbreviation, not a zone; use {zone}{others}")));
        }
        let bare = text.to_ascii_lowercase().replace("etc/", "");
        if ["utc", "uct", "universal", "zulu", "gmt", "gmt0", "gmt+0", "gmt-0", "greenwich"].contains(&&*bare)
        {
            return Ok(Self::utc());
        }
        match DATABASE.get(text) {
            Ok(rules) if !rules.is_unknown() => {
                Ok(Self { name: rules.iana_name().unwrap_or(text).to_owned(), rules })
            }
            _ => Err(Error::options(format!("{} is not a known zone; {}", quoted(text), suggest(text)))),
        }
    }
}

/// New York's clock plus seven hours, as a TZif file (RFC 9636), since its changes followed other rules before 2007.
fn server_clock() -> Option<TimeZone> {
    const YEARS: [&str; 2] = ["1967-01-01T00:00Z", "2008-01-01T00:00Z"];
    let (new_york, end) = (DATABASE.get("America/New_York").ok()?, YEARS[1].parse().ok()?);
    let changes = new_york.following(YEARS[0].parse().ok()?).take_while(|change| change.timestamp() < end);
    let changes: Vec<_> =
        changes.map(|change| (change.timestamp().as_second(), change.dst().is_dst())).collect();
    let mut file = Vec::new();
    // The first block is for readers of version 1, and needs no changes.
    for listed in [&[][..], &changes] {
        file.extend(b"TZif2".iter().chain(&[0; 15]));
        file.extend([0, 0, 0, listed.len() as u32, 2, 8].into_iter().flat_map(u32::to_be_bytes));
        file.extend(listed.iter().flat_map(|change| change.0.to_be_bytes()));
        file.extend(listed.iter().map(|change| u8::from(change.1)));
        for (hours, summer) in [(2, 0), (3, 1)] {
            file.extend(i32::to_be_bytes(3600 * hours).into_iter().chain([summer, 4 * summer]));
        }
        file.extend(b"+02\0+03\0");
    }
    file.extend(b"\n<+02>-2<+03>,M3.2.0/9,M11.1.0/9\n");
    TimeZone::tzif("NY+7", &file).ok()
}

impl fmt::Display for Zone {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.name)
    }
}

/// The zone that an abbreviation most likely means, and the words that name any others.
pub fn suggest_for_abbreviation(text: &str) -> Option<(&'static str, &'static str)> {
    Some(match text.to_ascii_uppercase().as_str() {
        "EST" => ("America/New_York", ", or UTC-05:00 for a clock that never changes"),
        "EDT" | "ET" | "EASTERN" => ("America/New_York", ""),
        "CST" => ("America/Chicago", " or Asia/Shanghai"),
        "CDT" | "CT" | "CENTRAL" => ("America/Chicago", ""),
        "MST" | "MDT" | "MT" => ("America/Denver", ""),
        "PST" | "PDT" | "PT" => ("America/Los_Angeles", ""),
        "BST" => ("Europe/London", ""),
        "WET" | "WEST" => ("Europe/Lisbon", ""),
        "CET" | "CEST" | "MET" | "MEZ" | "MESZ" => ("Europe/Berlin", ""),
        "EET" | "EEST" => {
            ("Europe/Athens", ", or NY+7 for a MetaTrader server that changes its clock with New York")
        }
        "MSK" => ("Europe/Moscow", ""),
        "IST" => ("Asia/Kolkata", " or Asia/Jerusalem"),
        "HKT" => ("Asia/Hong_Kong", ""),
        "SGT" => ("Asia/Singapore", ""),
        "JST" => ("Asia/Tokyo", ""),
        "KST" => ("Asia/Seoul", ""),
        "AEST" | "AEDT" => ("Australia/Sydney", ""),
        "BRT" => ("America/Sao_Paulo", ""),
        "SAST" => ("Africa/Johannesburg", ""),
        _ => return None,
    })
}

fn suggest(text: &str) -> String {
    let city = |name: &str| cell::normalise(name.rsplit('/').next().unwrap_or(name));
    let wanted = match city(text).as_str() {
        "frankfurt" => "berlin".to_owned(),
        "beijing" | "shenzhen" => "shanghai".to_owned(),
        "mumbai" | "delhi" => "kolkata".to_owned(),
        "ny" | "nyc" => "newyork".to_owned(),
        other => other.chars().take(40).collect(),
    };
    let scored: Vec<(usize, String)> = DATABASE
        .available()
        .map(|name| (strsim::levenshtein(&wanted, &city(name.as_str())), name.to_string()))
        .collect();
    match scored.iter().map(|entry| entry.0).min().filter(|&best| 3 * best <= wanted.len()) {
        Some(best) => {
            let nearest = scored.iter().filter(|entry| entry.0 == best).map(|entry| &entry.1);
            format!("did you mean {}?", list(nearest.take(3), "or"))
        }
        None => "use an IANA name such as America/New_York, or UTC".to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn takes_names_and_offsets() {
        for (text, name) in
            [("america/new_york", "America/New_York"), ("gmt", "UTC"), ("UTC+5:30", "UTC+05:30")]
        {
            assert_eq!(text.parse::<Zone>().unwrap().to_string(), name);
        }
    }

    #[test]
    fn the_server_clock_keeps_seven_hours_ahead_of_new_york() {
        let (server, new_york): (Zone, Zone) = ("NY+7".parse().unwrap(), "America/New_York".parse().unwrap());
        for hour in (0..40 * 366 * 24).step_by(5) {
            let at = (7_305 * 24 + hour) * crate::time::HOUR;
            assert_eq!(server.offset_at(at) - new_york.offset_at(at), 7 * 3600);
        }
    }

    #[test]
    fn finds_a_zone_in_a_name() {
        for (text, zone) in [
            ("Time (UTC+8)", "UTC+08:00"),
            ("Date GMT -05:00", "UTC-05:00"),
            ("candle_date_time_utc", "UTC"),
            ("Gmt time", "UTC"),
            ("UTCTime", "UTC"),
            ("time [America/New_York]", "America/New_York"),
        ] {
            assert_eq!(Zone::named_in(text).unwrap().to_string(), zone, "{text}");
        }
        assert!(["Date/Time", "outcome", "Dutch"].iter().all(|text| Zone::named_in(text).is_none()));
    }

    #[test]
    fn suggests_a_zone_for_a_wrong_one() {
        for text in ["EDT", "EST", "America/NewYork", "New York", "America/New_Yrok"] {
            assert!(text.parse::<Zone>().unwrap_err().to_string().contains("America/New_York"), "{text}");
        }
    }
}
