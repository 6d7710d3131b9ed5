//! Inferring the zone and the trading hours, and checking stated hours against the data.

use std::collections::HashMap;

use timed_table::Zone;
use timed_table::time::{DAY, HOUR, MINUTE, SECOND};
use timed_table::zone::WallClock;

use super::survey::{MINUTES, Survey};
use crate::options::Stamp;
use crate::trading::{Market, Session};

/// Zones that are tried, after those of the built-in markets.
const OTHER_ZONES: [&str; 8] = [
    "America/Chicago",
    "Europe/Moscow",
    "Europe/Athens",
    "Australia/Sydney",
    "America/Sao_Paulo",
    "America/Los_Angeles",
    "America/Denver",
    "NY+7",
];

/// A time of day is within the hours if it has this share of a busy time's prices: about half, so that a session's
/// end survives its half days and a rare late session does not count.
const ACTIVE_SHARE: f64 = 0.45;
/// With under this share a time of day is closed. Between the two it is a quiet stretch, which makes no break.
const THIN_SHARE: f64 = 0.1;
/// Other hours must move this many times as much as the given ones before the zone is doubted.
const BUSIER: f64 = 1.4;

/// A pause that is seen only once is no night if it is shorter than this.
const LULL: i64 = 3 * HOUR;

fn usual_zones() -> impl Iterator<Item = Zone> {
    let markets = Market::ALL.iter().map(|market| market.zone());
    [Zone::utc()].into_iter().chain(markets).chain(OTHER_ZONES.iter().filter_map(|name| name.parse().ok()))
}

/// A zone that has the offsets which the stamps were written with.
pub(super) fn zone_by_offsets(offsets: &[(i64, i32)]) -> Option<Zone> {
    let fits = |zone: &Zone| offsets.iter().all(|&(at, offset)| zone.offset_at(at) == offset);
    usual_zones().chain(Zone::fixed(offsets.first()?.1)).find(fits)
}

/// For stamps in UTC: the zone on whose clock trading resumes at the same time each day.
pub(super) fn zone_by_pauses(survey: &Survey) -> Option<(Zone, String)> {
    let nights = survey.pauses.iter().filter(|(before, after, _)| after - before > 4 * HOUR);
    let nights: Vec<(i64, i64)> = nights.map(|&(before, after, _)| (before, after)).take(2000).collect();
    let five_minutes =
        |zone: &Zone, at: i64| (at + i64::from(zone.offset_at(at)) * SECOND).rem_euclid(DAY) / (5 * MINUTE);
    for market in Market::ALL.iter().filter(|market| **market != Market::Crypto) {
        let (zone, session) = (market.zone(), market.session());
        let is_near = |at: i64, edge: i32| {
            (five_minutes(&zone, at) - i64::from(edge.rem_euclid(86_400)) / 300).abs() <= 3
        };
        let fitting = nights
            .iter()
            .filter(|night| is_near(night.0, session.close()) && is_near(night.1, session.open()));
        if 5 * fitting.count() > 4 * nights.len() {
            return Some((zone, format!("the data keep the hours of the market {market}")));
        }
    }
    // Weekends alone are the pauses of a market that has no daily hours to find.
    let nights: Vec<_> = nights.into_iter().filter(|(before, after)| after - before < DAY).collect();
    let agreement = |zone: &Zone| {
        let mut counts = HashMap::new();
        nights.iter().for_each(|night| *counts.entry(five_minutes(zone, night.1)).or_insert(0) += 1);
        counts.into_values().max().unwrap_or(0)
    };
    let on_utc: usize = agreement(&Zone::utc());
    let zones: Vec<Zone> = usual_zones().collect();
    let best = zones.into_iter().rev().max_by_key(agreement)?;
    let is_steadier = agreement(&best) > on_utc + 1 && 2 * agreement(&best) > nights.len();
    is_steadier.then(|| (best, "trading resumes at a steady time on that clock".to_owned()))
}

/// The zone in which stamps that were read in `read_as` must be written for trading to resume at the open of the `session`.
///
/// It is `None` if they resume there already, or if no usual zone or whole number of hours does it.
pub(super) fn likely_input_zone(
    survey: &Survey,
    session: &Session,
    zone: &Zone,
    read_as: &Zone,
) -> Option<Zone> {
    let nights =
        survey.pauses.iter().filter(|(before, after, _)| after - before > 4 * HOUR).map(|pause| pause.1);
    let mut reader = WallClock::new(read_as.clone());
    let written: Vec<i64> = nights.take(2000).map(|resumed| reader.show(resumed)).collect();
    let fits = |candidate: &Zone| {
        let (mut input, mut market) = (WallClock::new(candidate.clone()), WallClock::new(zone.clone()));
        let late = |&wall: &i64| {
            (market.show(input.reaches(wall)) - i64::from(session.open()) * SECOND).rem_euclid(DAY)
        };
        written.iter().map(late).filter(|&late| late <= 15 * MINUTE).count()
    };
    // These are the clocks of MetaTrader servers and of HistData, which other zones match for part of the year.
    let vendors = ["NY+7", "UTC", "UTC-05:00"].into_iter().filter_map(|name| name.parse().ok());
    let zones: Vec<Zone> = vendors
        .chain(usual_zones())
        .chain((-12..=12).filter_map(|hours| Zone::fixed(3600 * hours)))
        .collect();
    let best = zones.into_iter().rev().max_by_key(fits)?;
    (2 * fits(read_as) < written.len() && 5 * fits(&best) >= 4 * written.len()).then_some(best)
}

/// A market in this zone whose regular hours lie well within `seen`.
pub(super) fn market_within(seen: &Session, zone: &Zone) -> Option<Market> {
    Market::ALL.iter().copied().find(|market| {
        let regular = market.session();
        let (before, after) = (regular.open() - seen.open(), seen.close() - regular.close());
        market.zone() == *zone
            && !seen.is_round_the_clock()
            && before.min(after) >= 0
            && before + after >= 3600
    })
}

/// The minutes of the day in which the market usually trades.
pub(super) struct Coverage {
    active: Vec<bool>,
    /// Whether it trades at least now and then.
    thin: Vec<bool>,
    /// How much prices move in each minute.
    movement: Vec<f64>,
}

impl Coverage {
    /// `bar` is `None` for ticks.
    pub(super) fn new(survey: &Survey, bar: Option<i64>, stamp: Stamp) -> Self {
        let length = (bar.unwrap_or(0).min(DAY) / MINUTE) as usize;
        let back = if stamp == Stamp::End { length } else { 0 };
        let (mut days, mut movement) = (vec![0.0; MINUTES], vec![0.0; MINUTES]);
        for (minute, seen) in survey.minutes.iter().enumerate() {
            for covered in (0..length.max(1)).map(|offset| (minute + MINUTES - back + offset) % MINUTES) {
                days[covered] += f64::from(seen.days);
                movement[covered] += seen.movement / length.max(1) as f64;
            }
        }
        // Cells of five minutes even out thin trading, and put the edges at round times.
        let cells: Vec<f64> = days.chunks(5).map(|cell| cell.iter().sum()).collect();
        let mut busy: Vec<f64> = cells.iter().copied().filter(|&cell| cell > 0.0).collect();
        busy.sort_by(f64::total_cmp);
        let usual = busy.get(busy.len() * 9 / 10).copied().unwrap_or(0.0);
        let above = |share: f64| (0..MINUTES).map(|minute| cells[minute / 5] > share * usual).collect();
        // Ticks that go once round the clock have no night to show. A pause among them is a lull.
        let span = survey.last.saturating_sub(survey.first);
        let has_night = survey.pauses.iter().any(|(before, after, _)| after - before > LULL);
        if bar.is_none() && (DAY - LULL / 6..DAY + LULL).contains(&span) && !has_night {
            return Self { active: vec![true; MINUTES], thin: vec![true; MINUTES], movement };
        }
        Self { active: above(ACTIVE_SHARE), thin: above(THIN_SHARE), movement }
    }

    /// The stretches of usual trading. Breaks under 15 minutes are bridged, and scraps under 20 dropped.
    pub(super) fn session(&self) -> Option<Session> {
        let is_active = |minute: usize| self.active[minute % MINUTES];
        let quiet_before =
            |minute: usize| (1..MINUTES).take_while(|back| !is_active(minute + MINUTES - back)).count();
        let first =
            (0..MINUTES).filter(|&minute| is_active(minute)).max_by_key(|&minute| quiet_before(minute))?;
        if quiet_before(first) < 15 {
            return Some(Session::whole_day());
        }
        let closed =
            |hole: std::ops::Range<usize>| hole.filter(|minute| !self.thin[minute % MINUTES]).count();
        let mut stretches: Vec<(usize, usize)> = Vec::new();
        for minute in (first..first + MINUTES).filter(|&minute| is_active(minute)) {
            match stretches.last_mut() {
                Some(last) if closed(last.1..minute) < 15 => last.1 = minute + 1,
                _ => stretches.push((minute, minute + 1)),
            }
        }
        let long = stretches.iter().filter(|(open, close)| close - open >= 20);
        Session::new(long.map(|&(open, close)| (60 * open as i32, 60 * close as i32)))
    }

    /// The hours that the data cover, if they leave part of `session` empty.
    pub(super) fn idle(&self, session: &Session, window_minutes: usize) -> Option<String> {
        let (minutes, seen) = (minutes_of(session), self.session());
        let mut is_covered = vec![false; MINUTES];
        seen.iter().flat_map(minutes_of).for_each(|minute| is_covered[minute] = true);
        let idle = minutes.iter().filter(|&&minute| !self.active[minute] && !is_covered[minute]).count();
        seen.filter(|_| idle >= window_minutes.clamp(15, 30).min(minutes.len()))
            .map(|seen| format!("they usually cover {seen}"))
    }

    /// The hours in which prices move far more than in `session`. That shows a wrong zone even with extended hours.
    pub(super) fn busier(&self, session: &Session) -> Option<String> {
        let minutes = minutes_of(session);
        let moved = |shift: usize| {
            minutes.iter().map(|minute| self.movement[(minute + shift) % MINUTES]).sum::<f64>()
        };
        let best = (0..MINUTES).step_by(30).max_by(|&a, &b| moved(a).total_cmp(&moved(b)))?;
        let shift = 60 * best as i32;
        let shifted = session.intervals().iter().map(|(open, close)| (open + shift, close + shift));
        let is_main_session = minutes.len() >= 240;
        (is_main_session && moved(best) > BUSIER * moved(0))
            .then(|| Session::new(shifted).map(|busiest| format!("prices move far more in {busiest}")))?
    }
}

fn minutes_of(session: &Session) -> Vec<usize> {
    let spans =
        session.intervals().iter().flat_map(|&(open, close)| open.div_euclid(60)..close.div_euclid(60));
    spans.map(|minute| minute.rem_euclid(MINUTES as i32) as usize).collect()
}
