//! Forecasts that were made elsewhere, as entrants of a backtest.

use std::collections::{BTreeSet, HashMap};

use jiff::civil::Date;
use rv_data::ListedForecast;

use super::{Backtest, LossPath, Path, Paths, Target};
use crate::tails::USUAL_LEVELS;
use crate::{Error, Losses, Result};

impl Backtest {
    pub(super) fn outside_names(&self) -> BTreeSet<&str> {
        self.outside.iter().map(|row| &*row.model).collect()
    }

    /// The paths of the listed forecasts. A model that has a negative one is given the `floor`.
    pub(super) fn outside_paths(&self, targets: &Paths, floor: f64) -> Result<Vec<Path>> {
        let mut rows = HashMap::new();
        for row in &self.outside {
            let slot = match (self.target, row.slot) {
                (Target::Slot, Some(slot)) if slot <= targets.slots => slot,
                (_, None) if targets.slots == 1 => 1,
                (Target::Day, _) => return Err(refusal(row, "has a slot, but the target is whole days")),
                (_, None) => {
                    return Err(refusal(row, "has no slot; add that column, or make day the target"));
                }
                _ => return Err(refusal(row, &format!("is for a slot past the day's {}", targets.slots))),
            };
            if rows.insert((&*row.model, row.ahead, row.date, slot), row).is_some() {
                return Err(refusal(row, "is listed twice; keep one row"));
            }
            if row.value_at_risk.is_some_and(|[_, at_99]| at_99 < 0.0) {
                return Err(refusal(row, "has a negative value at risk; give losses as positive numbers"));
            }
        }
        let path = |name, ahead| {
            listed_path(targets, Path::new(name, ahead, None), floor, |date, slot| {
                rows.get(&(name, ahead, date, slot)).copied()
            })
        };
        self.outside_names()
            .into_iter()
            .flat_map(|name| self.ahead.iter().map(move |&ahead| (name, ahead)))
            .map(|(name, ahead)| path(name, ahead))
            .collect()
    }
}

fn refusal(row: &ListedForecast, why: &str) -> Error {
    Error::Data(format!("the forecast of {} for {} {why}", row.model, row.date))
}

/// Every model is scored on the same values, so each of those needs a forecast. A target without a value is given
/// the floor if it has none.
fn listed_path<'a>(
    targets: &Paths,
    mut path: Path,
    floor: f64,
    find: impl Fn(Date, usize) -> Option<&'a ListedForecast>,
) -> Result<Path> {
    let wanted: Vec<_> = targets.targets(&path).collect();
    for (date, slot, actual) in wanted {
        let row = find(date, slot);
        if row.is_none() && actual.is_some() {
            let slot = if targets.slots > 1 { format!(", slot {slot}") } else { String::new() };
            return Err(Error::Data(format!(
                "{} has no forecast for {date}{slot} at horizon {}; list one for every value from {} on, or train on more days",
                path.model, path.ahead, targets.dates[0]
            )));
        }
        path.forecast.push(row.map_or(floor, |row| row.forecast));
        path.value_at_risk.extend(row.and_then(|row| row.value_at_risk).map(Losses::new));
    }
    if !targets.returns.is_empty() && (1..path.forecast.len()).contains(&path.value_at_risk.len()) {
        return Err(Error::Data(format!(
            "{} has a value at risk on only some test days; give var95 and var99 on all or none",
            path.model
        )));
    }
    let at = |(index, level): (usize, f64)| {
        let value_at_risk = path.value_at_risk.iter().map(|losses| losses.both()[index]).collect();
        LossPath { level, value_at_risk, expected_shortfall: Vec::new() }
    };
    path.levels =
        USUAL_LEVELS.into_iter().enumerate().filter(|_| !path.value_at_risk.is_empty()).map(at).collect();
    path.floor = path.forecast.iter().any(|&forecast| forecast < 0.0).then_some(floor);
    Ok(path)
}
