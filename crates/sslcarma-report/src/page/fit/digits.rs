//! Printing only the digits that an interval supports.

use ls_estimation::{Interval, Parameter};
use sslcarma_figures::number::{ABSENT, short, superscript};

/// The significant digits of an estimate that has no interval to go by.
const PLAIN_DIGITS: i32 = 3;

/// A double has no more digits than this.
const MOST_DIGITS: i32 = 15;

/// The power of ten of the first digit.
fn magnitude(x: f64) -> i32 {
    x.abs().log10().floor().clamp(-400.0, 400.0) as i32
}

/// `x`, rounded to the place of 10^`place`.
fn to_place(x: f64, place: i32) -> String {
    if !x.is_finite() {
        return ABSENT.into();
    }
    let place = place.max(magnitude(x) + 1 - MOST_DIGITS);
    let rounded = (x / 10_f64.powi(place)).round() * 10_f64.powi(place) + 0.0;
    let text = if (-3..6).contains(&magnitude(rounded)) || (rounded == 0.0 && place > -6) {
        format!("{rounded:.*}", (-place).max(0) as usize)
    } else {
        let decimals = (magnitude(rounded) - place).max(0) as usize;
        match format!("{rounded:.decimals$e}").split_once('e').filter(|_| rounded != 0.0) {
            Some((digits, power)) => format!("{digits}×10{}", superscript(power.parse().unwrap_or(0))),
            None => "0".into(),
        }
    };
    text.replace('-', "−")
}

/// `x` with so many significant digits.
pub(super) fn significant(x: f64, digits: i32) -> String {
    if x == 0.0 { "0".into() } else { to_place(x, magnitude(x) + 1 - digits) }
}

/// The distance from the estimate to the nearer end of its interval.
fn margin(estimate: f64, interval: Interval) -> Option<f64> {
    let distances = [interval.low, interval.high].into_iter().flatten().map(|end| (end - estimate).abs());
    distances.filter(|&distance| distance > 0.0).reduce(f64::min)
}

/// The estimate and its interval, down to the second digit of the distance between them.
pub(super) fn with_interval(parameter: &Parameter) -> [String; 2] {
    let estimate = parameter.estimate;
    if parameter.fixed {
        return [short(estimate), "fixed".into()];
    }
    let Some(interval) = parameter.interval else {
        return [significant(estimate, PLAIN_DIGITS), String::new()];
    };
    let place = magnitude(margin(estimate, interval).unwrap_or(estimate)) - 1;
    // An end that is decades away, as on a log scale, has two digits of its own.
    let end = |end: f64| match magnitude(end - estimate) > place + 1 || (end > 0.0 && magnitude(end) <= place)
    {
        true => significant(end, 2.max(magnitude(end) + 2 - magnitude(end - estimate))),
        false => to_place(end, place),
    };
    let [low, high] = [interval.low, interval.high].map(|x| x.map_or("open".into(), end));
    [
        if estimate == 0.0 { "0".into() } else { to_place(estimate, place.min(magnitude(estimate))) },
        format!("{low} to {high}"),
    ]
}

/// The significant digits that [`with_interval`] gives an estimate.
pub(super) fn digits_of(parameter: &Parameter) -> i32 {
    let Some(interval) = parameter.interval else { return PLAIN_DIGITS };
    margin(parameter.estimate, interval)
        .map_or(2, |margin| (magnitude(parameter.estimate) + 2 - magnitude(margin)).max(2))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(estimate: f64, low: Option<f64>, high: Option<f64>) -> String {
        let parameter = serde_json::json!({
            "name": "a1", "estimate": estimate, "standard_error": null, "interval": [low, high], "at_bound": false,
            "fixed": false,
        });
        with_interval(&serde_json::from_value(parameter).unwrap()).join(": ")
    }

    #[test]
    fn the_digits_follow_the_interval() {
        assert_eq!(shown(2.91463, Some(2.4141), Some(3.5872)), "2.91: 2.41 to 3.59");
        assert_eq!(shown(124.200_31, Some(124.1991), Some(124.2016)), "124.2003: 124.1991 to 124.2016");
        assert_eq!(shown(48_213.7, Some(31_234.0), Some(69_876.0)), "48000: 31000 to 70000");
        assert_eq!(shown(-3.1234e-7, Some(-4.62e-7), Some(-1.66e-7)), "−3.1×10⁻⁷: −4.6×10⁻⁷ to −1.7×10⁻⁷");
        assert_eq!(shown(3.3721, Some(0.002_345), Some(4321.9)), "3.4: 0.0023 to 4300");
        assert_eq!(shown(57.654, Some(2.1), None), "58: 2.1 to open");
        assert_eq!(shown(57.654, None, None), "58: open to open");
    }
}
