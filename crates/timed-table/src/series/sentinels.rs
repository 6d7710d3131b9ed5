//! Numbers that archives write for a missing value.

use sslcarma_advice::words::count;
use sslcarma_advice::{Warning, WarningCode};

const CODES: [f64; 15] = [
    99.0, 99.9, 99.99, 99.999, 999.0, 999.9, 999.99, 999.25, 9999.0, 9999.9, 9999.99, 99_999.0, 999_999.0,
    32_767.0, 32_768.0,
];
/// Fill values of binary formats, such as netCDF's 9.97e36, are at least this large.
const LEAST_FILL: f64 = 1e20;

fn is_code(number: f64) -> bool {
    number.abs() >= LEAST_FILL || CODES.contains(&number.abs())
}

/// A warning if a column has such a number, further from the others than they are from each other, or negative
/// where they never are.
pub(super) fn check(column: &str, numbers: &[f64], lines: &[u64]) -> Option<Warning> {
    let ordinary = || numbers.iter().copied().filter(|&number| !number.is_nan() && !is_code(number));
    let least = ordinary().reduce(f64::min)?;
    let most = ordinary().reduce(f64::max)?;
    let is_far =
        |number: f64| (least - number).max(number - most) > most - least || (number < 0.0 && least >= 0.0);
    let first = numbers.iter().position(|&number| is_code(number) && is_far(number))?;
    let (code, line) = (numbers[first], lines[first]);
    let rows = count(numbers.iter().filter(|&&number| number == code).count() as u64, "row");
    Some(WarningCode::Sentinel.says(format!(
        "{column} has {code:?} in {rows}, such as line {line}, far from its other numbers; if that marks a missing \
         value, leave those cells empty"
    )))
}
