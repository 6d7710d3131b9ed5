//! Finding the columns that tell a table's series apart: by their names, their cells, or what they do to the values.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use crate::cell;
use crate::names::{is_among, mentions, plain, words};
use crate::table::Head;

/// The fewest steps of one kind from which their size is judged.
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

/// Whether a column has so few whole numbers that they could be keys, whatever its name.
pub fn has_few_numbers(head: &Head, column: usize) -> bool {
    const MOST_KEYS: usize = 20;
    let different = || head.cells(column).collect::<HashSet<_>>().len();
    head.is_whole(column, 0..=i64::MAX) && different() <= MOST_KEYS.min(head.sample.len() / LEAST_STEPS)
}

/// Whether a column's name is that of a part of the calendar, which groups the values of one series.
pub fn is_calendar(head: &Head, column: usize) -> bool {
    mentions(
        head,
        column,
        "year quarter season month week weekday weekend workingday dow dayofweek day holiday hour minute dst",
    )
}

/// The mean step of the values where their key changes, if it is `apart` times their step within a key.
///
/// Each row has a group, a key and a value. Only rows of one group are compared.
pub fn hop<G: Clone + Eq + Hash, K: Copy + Eq + Hash>(
    rows: impl Iterator<Item = (G, K, f64)>,
    apart: f64,
) -> Option<f64> {
    let (mut last_of, mut previous) = (HashMap::new(), HashMap::new());
    let (mut within, mut between) = (Vec::new(), Vec::new());
    for (group, key, value) in rows {
        let step = |other: f64| (value - other).abs();
        within.extend(last_of.insert((group.clone(), key), value).map(step));
        let before = previous.insert(group, (key, value));
        between.extend(before.filter(|before| before.0 != key).map(|before| step(before.1)));
    }
    let mean = |steps: &[f64]| steps.iter().sum::<f64>() / steps.len() as f64;
    // A column that follows the value itself, as a rounded copy does, has no steps within its keys.
    let moves = within.iter().filter(|&&step| step > 0.0).count();
    Some(mean(&between)).filter(|&hop| between.len().min(moves) >= LEAST_STEPS && hop > apart * mean(&within))
}

/// Whether rows of a key and a value are of several series that are interleaved in time.
///
/// They are if the values hop with the key. They also are if the key changes at a third of the rows or more, and the two keys
/// all but fix the step, as the colours of a star do that changes much between nights.
pub fn are_interleaved<K: Copy + Eq + Hash>(rows: &[(K, f64)]) -> bool {
    const APART: f64 = 3.0;
    const EXPLAINED: f64 = 0.7;
    let mut steps: HashMap<(K, K), Vec<f64>> = HashMap::new();
    for pair in rows.windows(2).filter(|pair| pair[0].0 != pair[1].0) {
        steps.entry((pair[0].0, pair[1].0)).or_default().push(pair[1].1 - pair[0].1);
    }
    let is_steady = |steps: &&Vec<f64>| {
        let (sum, squares) = (steps.iter().sum::<f64>(), steps.iter().map(|step| step * step).sum::<f64>());
        steps.len() >= LEAST_STEPS && sum * sum / steps.len() as f64 > EXPLAINED * squares
    };
    3 * steps.values().filter(is_steady).map(Vec::len).sum::<usize>() > rows.len()
        || hop(rows.iter().map(|&(key, value)| ((), key, value)), APART).is_some()
}
