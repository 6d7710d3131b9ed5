//! Finding the numbers that a vendor writes for a missing price.

use sslcarma_advice::WarningCode;
use sslcarma_advice::words::count;
use timed_table::Result;

use super::intake::Intake;
use super::spool::Spool;
use super::{LEAP, distance};
use crate::summary::Flaw;

/// A mark lies this many times as far from the nearest price as that does from the next. The ticks of a penny stock do not.
const APART: f64 = 10.0;

/// Takes as missing the highest or the lowest close, if it repeats far from all others. It says whether there was one.
pub(super) fn remove(intake: &mut Intake) -> Result<bool> {
    let Some((mark, rows)) = find(&mut intake.spool)? else { return Ok(false) };
    intake.spool.marks.push(mark);
    intake.tally.add(Flaw::MissingMark, rows, || Some(format!("{mark:?}")));
    let rows = count(rows, "row");
    intake.warnings.push(WarningCode::Sentinel.says(format!(
        "the price is {mark:?} in {rows}, far from all others, so that was taken for a missing price"
    )));
    Ok(true)
}

fn find(spool: &mut Spool) -> Result<Option<(f64, u64)>> {
    let (mut highest, mut lowest) = (Extremes::default(), Extremes::default());
    spool.replay(
        |_, _| {},
        |bar| {
            highest.add(bar.close);
            lowest.add(-bar.close);
        },
    )?;
    Ok(highest.mark().or(lowest.mark()))
}

/// The three greatest different numbers, the greatest first, and how often each came.
#[derive(Default)]
struct Extremes(Vec<(f64, u64)>);

impl Extremes {
    fn add(&mut self, number: f64) {
        let place = self.0.partition_point(|entry| entry.0 > number);
        match self.0.get_mut(place) {
            Some(entry) if entry.0 == number => entry.1 += 1,
            _ if place < 3 => {
                self.0.insert(place, (number, 1));
                self.0.truncate(3);
            }
            _ => {}
        }
    }

    fn mark(&self) -> Option<(f64, u64)> {
        let [(first, rows), (second, _), (third, _)] = self.0[..] else { return None };
        let (gap, next) = (distance(first.abs(), second.abs()), distance(second.abs(), third.abs()));
        (rows > 1 && gap >= LEAP && gap > APART * next).then_some((first.abs(), rows))
    }
}
