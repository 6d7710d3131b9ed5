//! Finding the column that holds the values' standard deviations.

use crate::cell;
use crate::names::{bare, is_among, is_time_name, plain, words};
use crate::table::Head;

const MARKS: &str = "error errors err errs sigma sig uncertainty uncertainties uncert unc sd std stdev stddev stderr \
                     sem fehler";
/// Words that add nothing to a mark, as in `standard_error`.
const FILLERS: &str = "standard deviation dev measurement meas obs bar bars of in 1";
/// Words that make it something other than a standard deviation, as in `error_code`.
const SPOILERS: &str = "code codes flag flags count rate status type pct percent rel relative var variance";

/// If a column's name is that of error bars: the name of what they belong to, which may be empty.
pub(super) fn subject(head: &Head, column: usize) -> Option<String> {
    let name = plain(head, column);
    let words = words(bare(head.name(column)));
    if words.iter().any(|word| is_among(word, SPOILERS)) || !head.mostly(column, cell::is_number) {
        return None;
    }
    if is_among(&name, "se standarddeviation errorbar errorbars") {
        return Some(String::new());
    }
    let is_column =
        |rest: &&str| !rest.is_empty() && (0..head.columns()).any(|other| plain(head, other) == *rest);
    if words.iter().any(|word| is_among(word, MARKS)) {
        let rest = words.iter().filter(|word| !is_among(word, MARKS)).map(String::as_str);
        let whole = cell::normalise(&rest.clone().collect::<String>());
        let trimmed = cell::normalise(&rest.filter(|word| !is_among(word, FILLERS)).collect::<String>());
        return Some(if is_column(&whole.as_str()) { whole } else { trimmed });
    }
    let glued = ["error", "err"].iter().find_map(|mark| name.strip_suffix(mark));
    // Short marks, as in `e_mag`, `dy` and `mean_se`, count only beside the column that they name.
    let prefixed = || {
        ["e", "d", "err", "sig", "sigma"].iter().find_map(|mark| name.strip_prefix(mark).filter(is_column))
    };
    let suffixed = || ["se", "sd", "unc"].iter().find_map(|mark| name.strip_suffix(mark).filter(is_column));
    let is_vizier = words.len() > 1 && words[0] == "e";
    let is_time = |rest: &&str| is_time_name(rest);
    let short =
        || prefixed().or_else(suffixed).or(name.get(1..).filter(|_| is_vizier && name.ends_with("mag")));
    glued.or_else(|| short().filter(|rest| !is_time(rest))).map(str::to_owned)
}

/// Which of the columns `bars` belongs to the column `value`. `is_alone` says that no other column holds values.
pub(super) fn belonging(head: &Head, bars: &[usize], value: usize, is_alone: bool) -> Option<usize> {
    let name = plain(head, value);
    let only = |test: &dyn Fn(usize, &str) -> bool| {
        let mut found =
            bars.iter().filter(|&&bar| subject(head, bar).is_some_and(|subject| test(bar, &subject)));
        found.next().copied().filter(|_| found.next().is_none())
    };
    let names_a_column = |subject: &str| (0..head.columns()).any(|column| plain(head, column) == subject);
    let abbreviates =
        |subject: &str| !names_a_column(subject) && (name.starts_with(subject) || name.ends_with(subject));
    only(&|_, subject| subject == name)
        .or_else(|| only(&|bar, subject| (subject.is_empty() || abbreviates(subject)) && bar == value + 1))
        .or_else(|| only(&|_, subject| is_alone && (subject.is_empty() || !names_a_column(subject))))
}
