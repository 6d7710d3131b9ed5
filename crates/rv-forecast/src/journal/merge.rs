//! Lays new input over the days that a forecaster knows.

use std::array;

use jiff::civil::Date;

use super::day::{Day, PRICE, Row};

/// The `known` days with the `given` ones in their places, of which all but the last have `slots` rows.
pub(crate) fn merge(known: &[Day], given: &[Day], slots: usize) -> Vec<Day> {
    let has = |days: &[Day], column| days.iter().any(|day| day.column(column).next().is_some());
    // A column that either side lacks revises nothing.
    let is_revised: [bool; 8] =
        array::from_fn(|column| has(given, column) && (column == PRICE || has(known, column)));
    let mut days = known.to_vec();
    for (index, day) in given.iter().enumerate() {
        match days.binary_search_by_key(&day.date, |day| day.date) {
            Err(place) => days.insert(place, day.clone()),
            Ok(place) => {
                // The input may begin within a day.
                let start = if index == 0 { day.start().unwrap_or(slots) } else { 0 };
                let rows = &mut days[place].rows;
                for (row, new) in rows.iter_mut().zip(&day.rows).skip(start) {
                    *row =
                        array::from_fn(|column| if is_revised[column] { new[column] } else { row[column] });
                }
                rows.extend(day.rows.iter().skip(rows.len()));
            }
        }
    }
    days.iter_mut().rev().skip(1).for_each(|day| day.rows.resize(slots, Row::default()));
    for index in 0..days.len() {
        if let Some(night) = night(&days, index, known, given) {
            days[index].set_night(night);
        }
    }
    days
}

/// The last day before `date` that has a value.
pub(crate) fn day_before(days: &[Day], date: Date) -> Option<&Day> {
    days.iter().rfind(|day| day.date < date && day.start().is_some())
}

/// The overnight return of a merged day.
///
/// The input's own holds if it runs from the right day, since it may allow for a split or a dividend. Otherwise the
/// night comes from the prices, and keeps whatever was allowed for before.
fn night(days: &[Day], index: usize, known: &[Day], given: &[Day]) -> Option<f64> {
    let (day, date) = (&days[index], days[index].date);
    let (old, new) =
        (known.iter().find(|day| day.date == date), given.binary_search_by_key(&date, |day| day.date).ok());
    let (before, stated) = (day_before(days, date), new.and_then(|new| given[new].night()));
    let runs_from = new.and_then(|new| day_before(&given[..new], date));
    let is_sound = runs_from.zip(before).is_none_or(|(from, before)| from.date == before.date);
    let from_prices = || match old.and_then(|old| Some((old, old.night()?))) {
        Some((old, night)) => {
            let closes =
                before.and_then(Day::log_close).zip(day_before(known, date).and_then(Day::log_close));
            Some(night + (day.log_open()? - old.log_open()?) - closes.map_or(0.0, |(new, old)| new - old))
        }
        None => Some(day.log_open()? - before?.log_close()?),
    };
    stated.filter(|_| is_sound).or_else(from_prices).or(stated).or_else(|| old?.night())
}
