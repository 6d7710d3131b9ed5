//! Finding the columns that tell a table's series apart: by their names, their cells, or what they do to the values.

use std::collections::HashMap;

use crate::cell;
use crate::names::{is_among, mentions, plain, words};
use crate::table::{Head, Row};

/// Values are of different series if they step this many times as far between a column's keys as within one.
const APART: f64 = 5.0;

/// That takes at least this many steps of each kind.
const LEAST_STEPS: usize = 8;

const STATIONS: &str = "station stn site sensor device meter gauge location city country region symbol ticker series \
                        band filter passband object";
const IDS: &str = "id no nr num number code name key";
/// Whether a column's name says that it tells stations apart, as `site` and `station_id` do.
pub fn is_named(head: &Head, column: usize) -> bool {
    let words = words(head.name(column));
    let glued = plain(head, column).strip_suffix("id").is_some_and(|rest| is_among(rest, STATIONS));
    glued
        || (mentions(head, column, STATIONS)
            && words.iter().all(|w| is_among(w, STATIONS) || is_among(w, IDS)))
}

/// Whether a column holds text or identifiers.
pub fn is_key(head: &Head, column: usize) -> bool {
    let is_id = is_named(head, column) || mentions(head, column, "id code key");
    let is_label = |text: &[u8]| !cell::is_value(text) || (is_id && cell::whole(text).is_some());
    head.mostly(column, is_label)
}

/// The mean step of the values where a column changes its key, if they hop between levels with it.
///
/// Only rows that agree in the `known` keys are compared.
pub fn hop(
    head: &Head,
    column: usize,
    known: &[usize],
    value: impl Fn(Row<'_>) -> Option<f64>,
) -> Option<f64> {
    let (mut last_of, mut previous) = (HashMap::new(), HashMap::new());
    let (mut within, mut between) = (Vec::new(), Vec::new());
    for row in head.sample.iter().map(|row| row.view()) {
        let Some(value) = value(row) else { continue };
        let (key, known): (_, Vec<&[u8]>) =
            (row.cell(column), known.iter().map(|&column| row.cell(column)).collect());
        let step = |other: f64| (value - other).abs();
        within.extend(last_of.insert((known.clone(), key), value).map(step));
        let before = previous.insert(known, (key, value));
        between.extend(before.filter(|before| before.0 != key).map(|before| step(before.1)));
    }
    let mean = |steps: &[f64]| steps.iter().sum::<f64>() / steps.len() as f64;
    // A column that follows the value itself, as a rounded copy does, has no steps within its keys.
    let moves = within.iter().filter(|&&step| step > 0.0).count();
    Some(mean(&between)).filter(|&hop| between.len().min(moves) >= LEAST_STEPS && hop > APART * mean(&within))
}
