//! Putting rows in time order, and giving each its time.

use std::collections::HashSet;

use sslcarma_advice::words::{count, quoted};
use sslcarma_advice::{Warning, WarningCode, message};

use super::clock::{Clock, Dated, Kind, Unit};
use super::rows::Rows;
use super::stamps::{self, SECOND, civil};
use super::zones::{self, Keeping, Placed, Placer, Rules};
use super::{SeriesReader, spacing};
use crate::cell::DateOrder;
use crate::error::{Error, Result};
use crate::limits;
use crate::stamp::Written;

/// The rows that are kept, in time order, with their times.
#[derive(Default)]
pub(super) struct Timeline {
    pub(super) order: Vec<usize>,
    pub(super) times: Option<Vec<f64>>,
    pub(super) elapsed: Option<Vec<f64>>,
    pub(super) clock: Option<Clock>,
}

/// Puts the rows of one file in order.
pub(super) struct Arranger<'a> {
    pub(super) reader: &'a SeriesReader,
    /// The time columns, as messages name them.
    pub(super) columns: String,
    pub(super) rows: &'a Rows,
    pub(super) warnings: &'a mut Vec<Warning>,
}

/// The rows from first to last, or the reverse if their times fall more often than they rise.
fn oldest_first<T: PartialOrd>(times: &[T]) -> Vec<usize> {
    let falls = times.windows(2).filter(|pair| pair[1] < pair[0]).count();
    let rises = times.windows(2).filter(|pair| pair[1] > pair[0]).count();
    if falls > rises { (0..times.len()).rev().collect() } else { (0..times.len()).collect() }
}

pub(super) fn pick<T: Copy>(column: &[T], order: &[usize]) -> Vec<T> {
    order.iter().map(|&row| column[row]).collect()
}

impl Arranger<'_> {
    pub(super) fn by_numbers(mut self) -> Result<Timeline> {
        let numbers = &self.rows.numbers;
        let mut order = oldest_first(numbers);
        self.sort(&mut order, numbers);
        if self.reader.ignore_times {
            self.note_uneven(&order, |row| numbers[row]);
            return Ok(Timeline { order, ..Timeline::default() });
        }
        let columns = &self.columns;
        let unsuited = |what: &str| {
            Error::options(message!(
                "{what} is dated, but {columns} holds plain numbers; name a column of dates with " {time_column}
                ", or pass " {ignore_times} " to take the rows as consecutive steps"
            ))
        };
        let origin = match (&self.reader.origin, &self.reader.clock) {
            (_, Some(Clock(Kind::Dated(_)))) => return Err(unsuited("the model's clock")),
            (Some(text), _) => match text.trim().parse::<f64>() {
                Ok(number) if number.is_finite() => Some(number),
                _ if stamps::parse(text, self.reader.date_order).is_some() => {
                    return Err(unsuited("the origin"));
                }
                _ => {
                    let text = quoted(text);
                    return Err(Error::options(
                        message!("{text} is not a number like the times; check " {origin}),
                    ));
                }
            },
            (None, Some(Clock(Kind::Numeric(origin)))) => Some(*origin),
            (None, None) => None,
        };
        let times: Vec<f64> = order.iter().map(|&row| numbers[row] - origin.unwrap_or(0.0)).collect();
        if !(times[times.len() - 1] - times[0]).is_finite() {
            return Err(Error::limit(format!("the times in {columns} span more than a number can hold")));
        }
        if self.reader.tz.is_some() {
            let message = message!("{columns} holds plain numbers, so " {tz} " has no effect");
            self.warnings.push(WarningCode::ClockUnused.says(message));
        }
        let clock = origin.map(|origin| Clock(Kind::Numeric(origin)));
        Ok(Timeline { order, times: Some(times), elapsed: None, clock })
    }

    pub(super) fn by_stamps(mut self) -> Result<Timeline> {
        let (reader, Rows { stamps, zone_names, .. }) = (self.reader, self.rows);
        let rough: Vec<i64> =
            stamps.iter().map(|stamp| stamp.wall - i64::from(stamp.offset.unwrap_or(0)) * SECOND).collect();
        let mut order = oldest_first(&rough);
        let values = &self.rows.values;
        let has_value = |row: usize| !values[row].is_nan();
        if reader.ignore_times {
            let instants =
                zones::instants(&pick(stamps, &order), Rules::of(None, stamps, has_value).as_ref());
            let instants = scatter(&instants, &order, stamps.len());
            self.sort(&mut order, &instants);
            self.note_uneven(&order, |row| instants[row] as f64);
            return Ok(Timeline { order, ..Timeline::default() });
        }
        let model = match &reader.clock {
            Some(Clock(Kind::Numeric(_))) => {
                let columns = &self.columns;
                return Err(Error::options(message!(
                    "the model's times are plain numbers, but {columns} holds dates; name a column of numbers with "
                    {time_column} ", or pass " {ignore_times} " to take the rows as consecutive steps"
                )));
            }
            Some(Clock(Kind::Dated(model))) => Some(model),
            None => None,
        };
        let kept = model.map_or(&Keeping::Unknown, |model| &model.zone);
        let source = zones::of_naive(zone_names, reader.tz.as_ref(), kept, stamps[0].wall)?;
        let rules = Rules::of(source.as_ref(), stamps, has_value);
        if let Some(rules) = &rules {
            self.drop_skipped(&mut order, stamps, rules)?;
        }
        let placer = Placer {
            stamps: &pick(stamps, &order),
            source,
            rules,
            tz: reader.tz.as_ref(),
            model: model.map(|model| (&model.zone, model.origin)),
            warnings: self.warnings,
        };
        let Placed { walls, instants, zone } = placer.place()?;
        let [walls, instants] = [walls, instants].map(|times| scatter(&times, &order, stamps.len()));
        self.sort(&mut order, &instants);
        let [walls, instants] = [walls, instants].map(|times| pick(&times, &order));

        let mut distinct = walls.clone();
        distinct.sort_unstable();
        distinct.dedup();
        let (unit, start) =
            model.map_or_else(|| spacing::grid(&distinct), |model| (model.unit, model.origin));
        let origin = match &reader.origin {
            Some(text) => zone.wall(parse_origin(text, reader.date_order)?),
            None => start,
        };
        self.note_stray(&walls, &order);
        Ok(self.count_on(
            Dated { origin, unit, zone },
            order,
            walls,
            instants,
            spacing::are_monthly(&distinct),
        ))
    }

    /// The times on `clock` of rows that are in order.
    fn count_on(
        self,
        clock: Dated,
        order: Vec<usize>,
        mut walls: Vec<i64>,
        mut instants: Vec<i64>,
        is_monthly: bool,
    ) -> Timeline {
        let unit = clock.unit;
        if let Unit::Fixed(length) = unit
            && let Some(snaps) = spacing::snaps(&walls, clock.origin, length)
        {
            for times in [&mut walls, &mut instants] {
                times.iter_mut().zip(&snaps).for_each(|(time, by)| *time += by);
            }
            let moved = count(snaps.iter().filter(|&&by| by != 0).count() as u64, "stamp");
            let most = snaps.iter().map(|by| by.abs()).max().unwrap_or(0) as f64 / SECOND as f64;
            let message = format!("moved {moved} by up to {most} s, onto a grid of {unit}");
            self.warnings.push(WarningCode::StampsSnapped.says(message));
        }
        let is_moved = |&&wall: &&i64| clock.time(wall, true) != clock.time(wall, false);
        if let Some(&wall) = walls.iter().filter(|_| is_monthly).find(is_moved) {
            let date = civil(wall).date();
            let message = format!("dates such as {date} stand for their month, whatever the day");
            self.warnings.push(WarningCode::StampsSnapped.says(message));
        }
        let shift = walls[0] - instants[0];
        // An hour more or less does not make one day longer than another.
        let change =
            (0..walls.len()).find(|&row| walls[row] - instants[row] != shift).filter(|_| unit.days() < 1.0);
        let elapsed = change.map(|row| {
            let line = self.rows.lines[order[row]];
            self.warnings.push(WarningCode::ClockChanges.says(format!(
                "the clock is put forward or back, first before line {line}; values keep their wall-clock times"
            )));
            instants.iter().map(|instant| clock.time(instant + shift, false)).collect()
        });
        // While a clock that was put back catches up, time stands still.
        let mut latest = i64::MIN;
        let time = |&wall: &i64| {
            latest = latest.max(wall);
            clock.time(latest, is_monthly)
        };
        let times: Vec<f64> = walls.iter().map(time).collect();
        if self.reader.clock.is_none() {
            let (columns, origin) = (&self.columns, clock.text(clock.origin));
            let zone = clock.zone.text().map(|zone| format!(" ({zone})")).unwrap_or_default();
            self.warnings.push(WarningCode::TimesInferred.says(message!(
                "the values are placed by {columns}, in steps of {unit} from {origin}{zone}; to take the rows as \
                 consecutive steps, pass " {ignore_times}
            )));
        }
        Timeline { order, times: Some(times), elapsed, clock: Some(Clock(Kind::Dated(clock))) }
    }

    /// Sorts the rows by `times`, and drops exact duplicates.
    fn sort<T: PartialOrd>(&mut self, order: &mut Vec<usize>, times: &[T]) {
        self.note_breaks(order, times);
        order.sort_by(|&a, &b| times[a].partial_cmp(&times[b]).unwrap_or(std::cmp::Ordering::Equal));
        let mut dropped = Vec::new();
        if !self.reader.ignore_times {
            for run in order.chunk_by(|&a, &b| times[a] == times[b]).filter(|run| run.len() > 1) {
                let mut seen = HashSet::new();
                dropped.extend(run.iter().copied().filter(|&row| !seen.insert(self.rows.prints[row])));
            }
            dropped.sort_unstable();
            order.retain(|row| dropped.binary_search(row).is_err());
        }
        if !order.is_sorted() {
            self.warnings.push(WarningCode::RowsSorted.says("the rows were sorted by their times"));
        }
        if let Some(&first) = dropped.first() {
            let (rows, line) = (count(dropped.len() as u64, "duplicate row"), self.rows.lines[first]);
            self.warnings.push(
                WarningCode::DuplicatesDropped.says(format!("dropped {rows}, the first on line {line}")),
            );
        }
        let bands = &self.rows.bands;
        let mut repeats = order
            .windows(2)
            .filter(|pair| times[pair[0]] == times[pair[1]] && bands.get(pair[0]) == bands.get(pair[1]));
        if let Some(pair) = repeats.next().filter(|_| !self.reader.ignore_times) {
            let (rows, line) = (count(repeats.count() as u64 + 1, "row"), self.rows.lines[pair[1]]);
            self.warnings.push(WarningCode::RepeatedTimes.says(message!(
                "kept {rows} with the same time as another, the first on line {line}; if the rows are consecutive \
                 steps, pass " {ignore_times}
            )));
        }
    }

    /// Warns where rows that are otherwise in order keep falling out of it. Sorting would hide the miswritten stamps.
    fn note_breaks<T: PartialOrd>(&mut self, order: &[usize], times: &[T]) {
        let falls: Vec<usize> =
            order.windows(2).filter(|pair| times[pair[1]] < times[pair[0]]).map(|pair| pair[1]).collect();
        // Rows that come key by key fall once for each, and two joined files once.
        let has_keys = self.rows.keys.iter().any(|keys| keys.runs() == falls.len() + 1)
            || !self.rows.bands.is_empty()
            || self.reader.station.as_deref() == Some("all");
        if falls.len() > 1 && 10 * falls.len() <= order.len() && !has_keys {
            let (count, line) = (falls.len(), self.rows.lines[falls[0]]);
            self.warnings.push(WarningCode::StampAstray.says(format!(
                "the rows are in order but for {count} places, the first at line {line}; they were sorted, so check that the \
                times there are written rightly"
            )));
        }
    }

    /// Warns if rows that are taken as consecutive steps are not evenly spaced.
    fn note_uneven(&mut self, order: &[usize], time: impl Fn(usize) -> f64) {
        let gaps: Vec<f64> = order.windows(2).map(|pair| time(pair[1]) - time(pair[0])).collect();
        let least = gaps.iter().copied().fold(f64::INFINITY, f64::min);
        // Months and changes of the clock make gaps differ by less than half.
        if let Some(at) = gaps.iter().position(|&gap| gap > 1.5 * least) {
            let line = self.rows.lines[order[at + 1]];
            self.warnings.push(WarningCode::UnevenDates.says(message!(
                "the times are unevenly spaced, as before line {line}, and " {ignore_times} " takes every gap as one step"
            )));
        }
    }

    /// Refuses a value at a time that the clock skipped, and drops an empty row there.
    fn drop_skipped(&mut self, order: &mut Vec<usize>, stamps: &[Written], rules: &Rules) -> Result<()> {
        let zone = &rules.zone;
        let is_skipped = |&row: &usize| stamps[row].offset.is_none() && rules.skips(stamps[row].wall);
        let skipped: Vec<usize> = (0..stamps.len()).filter(is_skipped).collect();
        if let Some(&row) = skipped.iter().find(|&&row| !self.rows.values[row].is_nan()) {
            let (line, stamp) = (self.rows.lines[row], civil(stamps[row].wall));
            return Err(Error::data(message!(
                "{stamp} on line {line} does not exist in {zone}, whose clock skips it; correct it, or for a clock \
                 without summer time pass an offset such as " {tz = "UTC-05:00"}
            )));
        }
        if let Some(&first) = skipped.first() {
            order.retain(|row| skipped.binary_search(row).is_err());
            let (rows, line) = (count(skipped.len() as u64, "empty row"), self.rows.lines[first]);
            let message =
                format!("dropped {rows} at times that do not exist in {zone}, the first on line {line}");
            self.warnings.push(WarningCode::UnusableRows.says(message));
        }
        Ok(())
    }

    /// Warns of a gap of many years that is longer than all the others together.
    fn note_stray(&mut self, walls: &[i64], order: &[usize]) {
        let span = walls[walls.len() - 1] - walls[0];
        let is_stray = |gap: i64| gap > limits::GAP_YEARS * 365 * stamps::DAY && 2 * gap > span;
        if let Some(row) =
            walls.windows(2).position(|pair| is_stray(pair[1] - pair[0])).filter(|_| walls.len() > 3)
        {
            let [before, after] = [row, row + 1]
                .map(|at| format!("{} on line {}", civil(walls[at]).date(), self.rows.lines[order[at]]));
            let message = format!("no row lies between {before} and {after}; check those dates");
            self.warnings.push(WarningCode::StampAstray.says(message));
        }
    }
}

/// Undoes [`pick`]. Rows that are not in `order` get 0.
fn scatter(times: &[i64], order: &[usize], rows: usize) -> Vec<i64> {
    let mut all = vec![0; rows];
    order.iter().zip(times).for_each(|(&row, &time)| all[row] = time);
    all
}

fn parse_origin(text: &str, given: Option<DateOrder>) -> Result<Written> {
    stamps::parse(text, given).ok_or_else(|| {
        let text = quoted(text);
        Error::options(message!(
            "{text} is not a stamp that can be read in one way; write it as " {origin = "2024-03-05T14:00"}
        ))
    })
}
