//! From stamps as they are written to wall-clock times and instants.

use std::collections::HashMap;

use jiff::tz::AmbiguousOffset;
use sslcarma_advice::words::{list, quoted};
use sslcarma_advice::{Warning, WarningCode, message};

use super::stamps::{DAY, SECOND, civil, timestamp};
use crate::error::{Error, Result};
use crate::stamp::Written;
use crate::zone::Zone;

/// One zone for each widespread rule of summer time.
const USUAL_ZONES: &str = "America/New_York America/Chicago America/Denver America/Los_Angeles America/Anchorage \
    America/Halifax America/St_Johns Europe/London Europe/Berlin Europe/Athens Europe/Moscow Australia/Sydney \
    Australia/Adelaide Pacific/Auckland America/Santiago America/Sao_Paulo America/Mexico_City Asia/Jerusalem \
    Africa/Cairo Asia/Tehran";
/// The seconds by which summer time moves a clock.
const SUMMER_SHIFT: i32 = 3600;

/// What is known of the zone that a wall clock keeps.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Keeping {
    Unknown,
    /// Only the offsets that its stamps showed, ascending.
    Offsets(Vec<i32>),
    Zone(Zone),
}

impl Keeping {
    pub(super) fn parse(text: &str) -> Result<Self> {
        let Some(offsets) = text.trim().strip_prefix("local ") else { return text.parse().map(Self::Zone) };
        let offset = |text: &str| Ok(text.parse::<Zone>()?.offset_at(0));
        offsets.split_whitespace().map(offset).collect::<Result<_>>().map(Self::Offsets)
    }

    pub(super) fn text(&self) -> Option<String> {
        match self {
            Self::Unknown => None,
            Self::Offsets(all) => {
                Some(all.iter().fold("local".to_owned(), |text, &one| text + " " + &offset_text(one)))
            }
            Self::Zone(zone) => Some(zone.to_string()),
        }
    }

    /// The offset at a wall-clock time, if it is known.
    pub(super) fn offset(&self, wall: i64) -> Option<i32> {
        match self {
            Self::Zone(zone) => Some(match offsets_at(zone, wall) {
                AmbiguousOffset::Unambiguous { offset } => offset.seconds(),
                AmbiguousOffset::Gap { before, .. } | AmbiguousOffset::Fold { before, .. } => {
                    before.seconds()
                }
            }),
            Self::Offsets(offsets) if offsets.len() == 1 => Some(offsets[0]),
            _ => None,
        }
    }

    /// The wall-clock time of a lone stamp.
    pub(super) fn wall(&self, stamp: Written) -> i64 {
        match (self, stamp.offset) {
            (Self::Zone(zone), Some(offset)) => show(zone, stamp.wall - micros(offset)),
            (Self::Offsets(known), Some(offset)) if !is_near(known, offset) => {
                stamp.wall + micros(known[0] - offset)
            }
            _ => stamp.wall,
        }
    }
}

/// Whether an offset may be of the same place as the `known` ones. Zero is more likely UTC.
fn is_near(known: &[i32], offset: i32) -> bool {
    known.contains(&offset)
        || (offset != 0 && known.iter().all(|known| (known - offset).abs() <= SUMMER_SHIFT))
}

pub(super) fn offset_text(seconds: i32) -> String {
    let (sign, minutes) = (if seconds < 0 { '-' } else { '+' }, seconds.abs() / 60);
    format!("{sign}{:02}:{:02}", minutes / 60, minutes % 60)
}

pub(super) fn micros(seconds: i32) -> i64 {
    i64::from(seconds) * SECOND
}

pub(super) fn show(zone: &Zone, instant: i64) -> i64 {
    instant + micros(zone.rules.to_offset(timestamp(instant)).seconds())
}

fn offsets_at(zone: &Zone, wall: i64) -> AmbiguousOffset {
    zone.rules.to_ambiguous_timestamp(civil(wall)).offset()
}

/// How stamps without an offset follow a zone's clock.
pub(super) struct Rules {
    pub(super) zone: Zone,
    /// 1 if each stamp ends an interval, and so is on the clock of the microsecond before it. Otherwise 0.
    lead: i64,
}

impl Rules {
    /// The rules of the `stated` zone. Without one, those of a zone whose autumn explains most of the times that occur twice,
    /// and whose spring skips no time that has a value.
    pub(super) fn of(
        stated: Option<&Zone>,
        stamps: &[Written],
        has_value: impl Fn(usize) -> bool,
    ) -> Option<Self> {
        let naive = || stamps.iter().enumerate().filter(|(_, stamp)| stamp.offset.is_none());
        let mut sorted: Vec<i64> = naive().map(|(_, stamp)| stamp.wall).collect();
        sorted.sort_unstable();
        let repeated: Vec<i64> =
            sorted.chunk_by(|a, b| a == b).filter(|run| run.len() > 1).map(|run| run[0]).collect();
        let folded = |rules: &Self| {
            repeated
                .iter()
                .filter(|&&wall| matches!(rules.offsets(wall), AmbiguousOffset::Fold { .. }))
                .count()
        };
        let skipped =
            |rules: &Self| naive().filter(|&(row, stamp)| has_value(row) && rules.skips(stamp.wall)).count();
        let both = |zone: Zone| [0, 1].map(|lead| Self { zone: zone.clone(), lead });
        let best = |rules: Vec<Self>| {
            rules.into_iter().min_by_key(|rules| repeated.len() - folded(rules) + skipped(rules))
        };
        // Other repeats may be duplicates, unless so many times have them that some must fall in an autumn.
        let is_telling = |rules: &Self| {
            let folded = folded(rules);
            folded > 0
                && (2 * folded >= repeated.len() || 100 * repeated.len() < sorted.len())
                && skipped(rules) == 0
        };
        match stated {
            _ if are_dates(stamps) => None,
            Some(zone) => best(both(zone.clone()).into()),
            None if repeated.is_empty() => None,
            None => best(usual_zones().flat_map(both).filter(is_telling).collect()),
        }
    }

    fn offsets(&self, wall: i64) -> AmbiguousOffset {
        offsets_at(&self.zone, wall - self.lead)
    }

    pub(super) fn skips(&self, wall: i64) -> bool {
        matches!(self.offsets(wall), AmbiguousOffset::Gap { .. })
    }
}

pub(super) fn usual_zones() -> impl Iterator<Item = Zone> {
    USUAL_ZONES.split_whitespace().filter_map(|name| name.parse().ok())
}

/// Whether stamps are dates, which no zone moves.
fn are_dates(stamps: &[Written]) -> bool {
    stamps.iter().all(|stamp| stamp.offset.is_none() && stamp.wall % DAY == 0)
}

/// The zone of the stamps that have no offset: the one that they name, or else `tz`, or else the model's.
pub(super) fn of_naive(
    names: &[String],
    tz: Option<&Zone>,
    model: &Keeping,
    around: i64,
) -> Result<Option<Zone>> {
    let assumed = tz.or(if let Keeping::Zone(zone) = model { Some(zone) } else { None });
    let listed = list(names.iter().map(quoted), "and");
    match names {
        [name] if name.contains('/') => name.parse().map(Some),
        _ if names.iter().any(|name| name.contains('/')) => Err(Error::data(format!(
            "the stamps mix the zones {listed}; write them in one zone, or with offsets"
        ))),
        _ => match assumed {
            Some(zone)
                if !names
                    .iter()
                    .all(|name| zone.is_abbreviated(name.as_bytes(), around.saturating_mul(1000))) =>
            {
                Err(Error::options(
                    message!("the stamps are marked {listed}, which {zone} is not; pass their zone as " {tz}),
                ))
            }
            _ => Ok(assumed.cloned()),
        },
    }
}

/// Stamps on one wall clock.
pub(super) struct Placed {
    pub(super) walls: Vec<i64>,
    /// The true times, up to a constant.
    pub(super) instants: Vec<i64>,
    pub(super) zone: Keeping,
}

/// Puts the stamps of a file on a wall clock.
pub(super) struct Placer<'a> {
    /// Oldest first, as far as the file has an order.
    pub(super) stamps: &'a [Written],
    /// The zone of the stamps that have no offset.
    pub(super) source: Option<Zone>,
    pub(super) rules: Option<Rules>,
    pub(super) tz: Option<&'a Zone>,
    /// The zone and the origin of a model's clock.
    pub(super) model: Option<(&'a Keeping, i64)>,
    pub(super) warnings: &'a mut Vec<Warning>,
}

impl Placer<'_> {
    pub(super) fn place(mut self) -> Result<Placed> {
        let written = || self.stamps.iter().map(|stamp| stamp.wall).collect::<Vec<_>>();
        let (walls, mut offsets) =
            (written(), self.stamps.iter().filter_map(|stamp| stamp.offset).collect::<Vec<_>>());
        let has_naive = offsets.len() < walls.len();
        offsets.sort_unstable();
        offsets.dedup();
        if are_dates(self.stamps) {
            let own = self.tz.cloned().map_or(Keeping::Unknown, Keeping::Zone);
            let zone = self.model.map_or(own, |model| model.0.clone());
            return Ok(Placed { instants: walls.clone(), walls, zone });
        }
        if has_naive && !offsets.is_empty() && self.source.is_none() {
            return Err(Error::ambiguous(
                message!("only some stamps have an offset; pass the zone of the others as " {tz}),
            ));
        }
        let instants = instants(self.stamps, self.rules.as_ref());
        let (zone, target) = match self.model {
            Some((model, origin)) => {
                (model.clone(), self.target_for(model, origin, &offsets, (&walls, &instants))?)
            }
            None => {
                let zone = self.own_zone(&offsets, &walls, &instants)?;
                (zone.clone(), if let Keeping::Zone(zone) = zone { Some(zone) } else { None })
            }
        };
        let walls =
            target.map_or(walls, |zone| instants.iter().map(|&instant| show(&zone, instant)).collect());
        Ok(Placed { walls, instants, zone })
    }

    /// The zone of a file that is read without a model.
    fn own_zone(&mut self, offsets: &[i32], walls: &[i64], instants: &[i64]) -> Result<Keeping> {
        if let Some(zone) = self.tz.or(self.source.as_ref()) {
            return Ok(Keeping::Zone(zone.clone()));
        }
        let listed = list(offsets.iter().copied().map(offset_text), "and");
        match *offsets {
            [] => Ok(Keeping::Unknown),
            [0] => Ok(Keeping::Zone(self.zone_of_days(instants).unwrap_or_else(Zone::utc))),
            [_] => Ok(Keeping::Offsets(offsets.to_vec())),
            [least, .., most] => match usual_zones().find(|zone| shows(zone, walls, instants)) {
                Some(zone) => {
                    self.warnings.push(WarningCode::TimesInferred.says(message!(
                        "the offsets {listed} follow the rules of {zone}, which later times will follow too; for \
                         another zone, pass " {tz}
                    )));
                    Ok(Keeping::Zone(zone))
                }
                None if most - least <= SUMMER_SHIFT => Ok(Keeping::Offsets(offsets.to_vec())),
                None => Err(Error::ambiguous(message!(
                    "the stamps have the offsets {listed}, which no one clock shows; choose a clock with " {tz}
                ))),
            },
        }
    }

    /// A zone in which `instants` that alternate between two times of day in UTC all have one time, at best midnight.
    fn zone_of_days(&mut self, instants: &[i64]) -> Option<Zone> {
        let time_in = |zone: &Zone| {
            let mut times = instants.iter().map(|&instant| show(zone, instant).rem_euclid(DAY));
            times.next().filter(|&first| times.all(|time| time == first))
        };
        let steady = usual_zones()
            .filter(|_| time_in(&Zone::utc()).is_none())
            .filter_map(|zone| Some((time_in(&zone)?, zone)));
        let (_, zone) = steady.min_by_key(|(time, _)| *time != 0)?;
        self.warnings.push(WarningCode::ZoneAssumed.says(message!(
            "the stamps are in UTC, but keep one time of day in {zone}, which is taken as their zone; pass " {tz = zone}
            " to confirm that, or another zone"
        )));
        Some(zone)
    }

    /// The zone to convert to so that stamps are on a model's clock, or none if they stay as written.
    fn target_for(
        &mut self,
        model: &Keeping,
        origin: i64,
        offsets: &[i32],
        (walls, instants): (&[i64], &[i64]),
    ) -> Result<Option<Zone>> {
        let ours = match offsets {
            [] => "no offset".to_owned(),
            _ => format!("the offset {}", list(offsets.iter().copied().map(offset_text), "and")),
        };
        let theirs = model.text().unwrap_or_else(|| "no known zone".to_owned());
        let differ = format!("the stamps have {ours}, and the model's clock keeps {theirs}");
        let mut assume = |what: &str| {
            let message = message!("{differ}, so they are {what}; if that is wrong, pass " {tz});
            self.warnings.push(WarningCode::ZoneAssumed.says(message));
        };
        let (as_written, converted) = ("taken as written", "converted to it");
        match (model, self.tz.or(self.source.as_ref())) {
            (Keeping::Zone(zone), _) => {
                if self.tz.is_none() && offsets.is_empty() && self.source.as_ref() == Some(zone) {
                    assume(as_written);
                } else if self.tz.is_none()
                    && offsets.iter().any(|&offset| offset != 0)
                    && !shows(zone, walls, instants)
                {
                    self.warnings
                        .push(WarningCode::ZoneAssumed.says(format!("{differ}, so they are {converted}")));
                }
                Ok(Some(zone.clone()))
            }
            (Keeping::Unknown, given) => {
                if given.is_none() && !offsets.is_empty() {
                    assume(as_written);
                }
                Ok(given.cloned())
            }
            (Keeping::Offsets(known), Some(given))
                if Keeping::Zone(given.clone())
                    .offset(origin)
                    .is_some_and(|offset| known.contains(&offset)) =>
            {
                Ok(Some(given.clone()))
            }
            (Keeping::Offsets(known), None) if offsets.iter().all(|&offset| is_near(known, offset)) => {
                if offsets.is_empty() || !offsets.iter().all(|offset| known.contains(offset)) {
                    assume(as_written);
                }
                Ok(None)
            }
            (Keeping::Offsets(known), _) if known.len() == 1 => {
                assume("converted to that offset, with no summer time");
                Ok(Zone::fixed(known[0]))
            }
            (Keeping::Offsets(_), _) => {
                Err(Error::ambiguous(message!("{differ}; pass the model's zone as " {tz})))
            }
        }
    }
}

fn shows(zone: &Zone, walls: &[i64], instants: &[i64]) -> bool {
    walls.iter().zip(instants).all(|(&wall, &instant)| show(zone, instant) == wall)
}

/// The instants of stamps. In the hour that autumn repeats, the order of the rows tells the two passes apart.
pub(super) fn instants(stamps: &[Written], rules: Option<&Rules>) -> Vec<i64> {
    let mut first_passes: HashMap<i64, bool> = HashMap::new();
    // The row before, if it is in a repeated hour, and whether the clock has gone back by then.
    let mut previous: Option<(i64, bool)> = None;
    let instant = |stamp: &Written| {
        let offset = match (stamp.offset, rules.map(|rules| rules.offsets(stamp.wall))) {
            (Some(offset), _) => offset,
            (None, None) => 0,
            (
                None,
                Some(AmbiguousOffset::Unambiguous { offset } | AmbiguousOffset::Gap { before: offset, .. }),
            ) => offset.seconds(),
            (None, Some(AmbiguousOffset::Fold { before, after })) => {
                let same_night = previous.filter(|(wall, _)| (stamp.wall - wall).abs() < DAY);
                let went_back = same_night.is_some_and(|(wall, went_back)| went_back || stamp.wall < wall);
                previous = Some((stamp.wall, went_back));
                let is_late = first_passes.get(&stamp.wall).map_or(went_back, |was_late| !was_late);
                first_passes.entry(stamp.wall).or_insert(is_late);
                if is_late { after.seconds() } else { before.seconds() }
            }
        };
        stamp.wall - micros(offset)
    };
    stamps.iter().map(instant).collect()
}
