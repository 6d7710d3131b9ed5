//! The names of a series file's columns.

use super::columns::bare;
use crate::cell::{self, Name, Role};
use crate::table::Head;

/// Words that name a column of numeric times.
pub(super) const JULIAN: &str = "jd mjd hjd bjd rjd btjd bkjd bmjd hmjd mhjd julian";
pub(super) const COUNTS: &str = "t day days year years yr yy decimalyear decyear yearfrac";

pub(super) fn is_time_name(name: &str) -> bool {
    let is_known = |word: &String| is_among(word, JULIAN) || is_among(word, COUNTS);
    Name::of(name).is_some_and(|name| name.role == Role::Time) || words(name).iter().any(is_known)
}

/// A column's name in lower case, without punctuation or a unit.
pub(super) fn plain(head: &Head, column: usize) -> String {
    cell::normalise(bare(head.name(column)))
}

/// The words of a name in lower case: `HourUTC` and `hour_utc` both give `hour` and `utc`.
pub(super) fn words(name: &str) -> Vec<String> {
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
pub(super) fn is_among(word: &str, list: &str) -> bool {
    list.split_whitespace().any(|entry| entry == word)
}

/// Whether a column's name has one of the words of `list`.
pub(super) fn mentions(head: &Head, column: usize, list: &str) -> bool {
    words(head.name(column)).iter().any(|word| is_among(word, list))
}

/// How an option selects a column: by its name, or else by its number.
pub(super) fn selector(head: &Head, column: usize) -> String {
    let name = head.name(column);
    let is_simple = name.len() < 40 && name.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
    let selects_it = !name.is_empty() && head.select(name).is_ok_and(|found| found == column);
    if is_simple && selects_it { name.to_owned() } else { (column + 1).to_string() }
}

/// Settles the names: they may be in a comment such as `# mjd mag err`, and are not in a damaged row of data.
pub(super) fn settle(head: &mut Head) {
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
