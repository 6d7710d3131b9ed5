//! The names of a table's columns.

use crate::cell::{self, Name, Role};
use crate::table::Head;

/// Words that name a column of numeric times.
pub const JULIAN: &str = "jd mjd hjd bjd rjd btjd bkjd bmjd hmjd mhjd julian";
pub const COUNTS: &str = "t day days year years yr yy decimalyear decyear yearfrac";

pub fn is_time_name(name: &str) -> bool {
    let is_known = |word: &String| is_among(word, JULIAN) || is_among(word, COUNTS);
    Name::of(name).is_some_and(|name| name.role == Role::Time) || words(name).iter().any(is_known)
}

/// The role that the header rows give a column. Yahoo's first says "Price" over the dates, and its third "Datetime".
pub fn role(head: &Head, column: usize) -> Option<Role> {
    head.labels(column).filter_map(|label| Some(Name::of(label)?.role)).min_by_key(|&role| role != Role::Time)
}

/// Whether a column has one of the known names of a stamp.
pub fn has_stamp_role(head: &Head, column: usize) -> bool {
    matches!(role(head, column), Some(Role::Time | Role::StartTime | Role::EndTime))
}

/// Whether a column's name speaks of time at all, as `eventTime` does.
pub fn mentions_time(head: &Head, column: usize) -> bool {
    has_stamp_role(head, column)
        || mentions(head, column, "time date timestamp datetime epoch unix")
        || plain(head, column) == "ds"
}

/// The columns with this name, which a unit in brackets may follow.
pub fn called(head: &Head, name: &str) -> Vec<usize> {
    let is_called = |&column: &usize| head.labels(column).any(|label| cell::normalise(bare(label)) == name);
    (0..head.columns()).filter(is_called).collect()
}

/// A column's name without a unit in brackets.
pub fn bare(label: &str) -> &str {
    label.split(['(', '[', '（']).next().unwrap_or(label)
}

/// Whether a column is the row labels that pandas and R write.
pub fn is_unnamed_index(head: &Head, column: usize) -> bool {
    (column == 0 && !head.headers.is_empty() && head.name(0).is_empty())
        || head.name(column).starts_with("__index_level_")
}

/// A column's name in lower case, without punctuation or a unit.
pub fn plain(head: &Head, column: usize) -> String {
    cell::normalise(bare(head.name(column)))
}

/// The words of a name in lower case: `HourUTC` and `hour_utc` both give `hour` and `utc`.
pub fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut follows_lower = false;
    for letter in name.chars() {
        spaced.extend((follows_lower && letter.is_uppercase()).then_some(' '));
        spaced.push(letter);
        follows_lower = letter.is_lowercase();
    }
    spaced
        .split(|letter: char| !letter.is_alphanumeric())
        .filter(|w| !w.is_empty())
        .map(str::to_lowercase)
        .collect()
}

/// Whether `word` is one of the words of `list`.
pub fn is_among(word: &str, list: &str) -> bool {
    list.split_whitespace().any(|entry| entry == word)
}

/// Whether a column's name has one of the words of `list`.
pub fn mentions(head: &Head, column: usize, list: &str) -> bool {
    words(head.name(column)).iter().any(|word| is_among(word, list))
}

/// How an option selects a column: by its name, or else by its number.
pub fn selector(head: &Head, column: usize) -> String {
    let name = head.name(column);
    let is_simple = name.len() < 40 && name.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
    let selects_it = !name.is_empty() && head.select(name).is_ok_and(|found| found == column);
    if is_simple && selects_it { name.to_owned() } else { (column + 1).to_string() }
}

/// Whether half of a header row are units.
fn are_units(labels: &[String]) -> bool {
    const UNITS: &str =
        "yr mo dy hr mn s sec m cm mm km ft nmi deg degc degf degt k hpa kpa mb mbar w kw mw kwh mwh ppm";
    let is_unit = |label: &&String| {
        let label = label.trim_matches(['#', '[', ']', '(', ')']).to_lowercase();
        is_among(&label, UNITS) || (label.len() <= 8 && label.contains(['/', '°', '%']))
    };
    2 * labels.iter().filter(is_unit).count() >= labels.len()
}

/// Settles the names: they may be in a comment such as `# mjd mag err`, and are not in a damaged row of data.
pub fn settle(head: &mut Head) {
    if head.headers.iter().any(|names| names.len() >= head.width && !are_units(names)) {
        head.headers.retain(|names| !are_units(names));
    }
    head.headers.sort_by_key(|names| {
        // A row of widths and types, such as `5s 20d 14n`, may follow the names.
        let are_formats = names.iter().all(|name| name.starts_with(|first: char| first.is_ascii_digit()));
        are_formats || names.iter().any(|name| cell::is_number(name.as_bytes()))
    });
    if head.headers.is_empty() {
        let comments = head.comments.iter().filter_map(|comment| comment.strip_prefix('#'));
        let mut rows =
            comments.map(|comment| comment.split_whitespace().map(str::to_owned).collect::<Vec<_>>());
        let is_header = |names: &Vec<String>| {
            names.len() == head.width && names.first().is_some_and(|name| is_time_name(name))
        };
        head.headers.extend(rows.find(is_header));
    }
    for names in &mut head.headers {
        if names.len() > head.width && names[0] == "#" {
            names.remove(0);
        } else if let Some(first) = names.first_mut().filter(|first| first.len() > 1) {
            *first = first.trim_start_matches(['#', ' ']).to_owned();
        }
    }
}

/// A file's name without its folders and extensions. A key may hold dots, as `BRK.B` does.
pub fn stem(path: &str) -> String {
    const EXTENSIONS: &str = "csv tsv txt dat json jsonl ndjson parquet pq feather arrow ipc xlsx gz zip zst";
    let mut name = std::path::Path::new(path).file_name().and_then(|name| name.to_str()).unwrap_or(path);
    let ends_in_extension =
        |(rest, last): &(&str, &str)| !rest.is_empty() && is_among(&last.to_lowercase(), EXTENSIONS);
    while let Some((rest, _)) = name.rsplit_once('.').filter(ends_in_extension) {
        name = rest;
    }
    name.to_owned()
}
