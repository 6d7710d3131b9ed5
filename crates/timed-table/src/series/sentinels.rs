//! Numbers that archives write for a missing value.

use sslcarma_advice::words::count;
use sslcarma_advice::{Warning, WarningCode, message};

const CODES: [f64; 15] = [
    99.0, 99.9, 99.99, 99.999, 999.0, 999.9, 999.99, 999.25, 9999.0, 9999.9, 9999.99, 99_999.0, 999_999.0,
    32_767.0, 32_768.0,
];
/// Fill values of binary formats, such as netCDF's 9.97e36, are at least this large.
const LEAST_FILL: f64 = 1e20;

fn is_code(number: f64) -> bool {
    number.abs() >= LEAST_FILL || CODES.contains(&number.abs())
}

/// A column may have this many marks at each end of its range.
const MOST_MARKS: usize = 3;

/// Any repeated number may be a mark, if the others take at least this many different values.
const LEAST_VARIETY: usize = 8;

/// A warning if a column has a usual code or a repeated number that is further from the others than they are from each other,
/// or a code that is negative where they never are.
pub(super) fn check(column: &str, numbers: &[f64], lines: &[u64]) -> Option<Warning> {
    let mut sorted: Vec<f64> =
        numbers.iter().copied().filter(|&number| !number.is_nan() && !is_code(number)).collect();
    sorted.sort_unstable_by(f64::total_cmp);
    let runs: Vec<&[f64]> = sorted.chunk_by(|a, b| a == b).collect();
    let most_marks = MOST_MARKS.min(runs.len().saturating_sub(LEAST_VARIETY) / 2);
    let repeats = |run: &&&[f64]| run.len() > 1;
    let [low, high] = [
        runs.iter().take(most_marks).take_while(repeats).count(),
        runs.iter().rev().take(most_marks).take_while(repeats).count(),
    ];
    let (mut least, mut most) = (runs.get(low)?[0], runs[runs.len() - 1 - high][0]);
    // The repeated numbers at the ends rejoin the others, from the inside out, as long as they are near.
    let ends = runs[..low].iter().rev().chain(&runs[runs.len() - high..]);
    for number in ends.map(|run| run[0]) {
        if (least - number).max(number - most) <= most - least {
            (least, most) = (least.min(number), most.max(number));
        }
    }
    let is_far = |&number: &f64| {
        (least - number).max(number - most) > most - least
            || (is_code(number) && number < 0.0 && least >= 0.0)
    };
    let first = numbers.iter().position(is_far)?;
    let (mark, line) = (numbers[first], lines[first]);
    let rows = count(numbers.iter().filter(|&&number| number == mark).count() as u64, "row");
    let text = format!("{mark:?}").trim_end_matches(".0").to_owned();
    Some(WarningCode::Sentinel.says(message!(
        "{column} has {text} in {rows}, such as line {line}, far from its other numbers; if that marks a missing value, pass "
        {missing = text}
    )))
}
