//! The range of an axis, and its labelled ticks.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

use crate::number::{short, superscript};

/// An axis that always has a finite, positive length, whatever it was given.
#[derive(Debug, Clone)]
pub struct Axis {
    pub(super) title: String,
    pub(super) low: f64,
    pub(super) high: f64,
    log: bool,
    /// Where each tick stands, and its label.
    pub ticks: Vec<(f64, String)>,
}

impl Axis {
    /// An axis with these ticks.
    pub fn labelled(title: &str, low: f64, high: f64, mut ticks: Vec<(f64, String)>) -> Self {
        ticks.retain(|(at, _)| (low..=high).contains(at));
        Self { title: title.into(), low, high: if high > low { high } else { low + 1.0 }, log: false, ticks }
    }

    /// An axis that holds the finite `values`, with a margin. A power of ten moves into the title.
    pub fn linear(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = extent(values).unwrap_or((0.0, 1.0));
        let margin = match (high - low, high.abs()) {
            (span, size) if span > 1e-12 * size => 0.04 * span,
            (_, 0.0) => 1.0,
            (_, size) => 0.1 * size,
        };
        let (low, high) = (if low == 0.0 { 0.0 } else { low - margin }, high + margin);
        let size = low.abs().max(high.abs());
        let exponent = if (1e-2..1e5).contains(&size) { 0 } else { size.log10().floor() as i32 };
        let (step, unit) = (round_step((high - low) / 7.0), 10f64.powi(exponent));
        let decimals = (-(step / unit * 1.001).log10().floor()).max(0.0) as usize;
        let label = |at: f64| format!("{:.decimals$}", at / unit + 0.0).replace('-', "−");
        let ticks = multiples(step, low, high).map(|at| (at, label(at))).collect();
        match exponent {
            0 => Self::labelled(title, low, high, ticks),
            _ => Self::labelled(&format!("{title} (× 10{})", superscript(exponent)), low, high, ticks),
        }
    }

    /// An axis of counts or lags. Its ticks are whole numbers, and multiples of `unit` if two of those fit.
    pub fn whole(title: &str, low: f64, high: f64, unit: usize) -> Self {
        let unit = if high - low >= 2.0 * unit as f64 { unit as f64 } else { 1.0 };
        let step = unit * round_step((high - low) / unit / 7.0).max(1.0);
        Self::labelled(title, low, high, multiples(step, low, high).map(|at| (at, short(at))).collect())
    }

    /// An axis from 0 that holds the `counts`.
    pub fn counts(title: &str, counts: impl IntoIterator<Item = f64>) -> Self {
        Self::whole(title, 0.0, 1.05 * counts.into_iter().fold(1.0, f64::max), 1)
    }

    /// A logarithmic axis that holds the positive `values`.
    pub fn log(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = extent(values.into_iter().map(f64::log10)).unwrap_or((0.0, 1.0));
        let margin = (0.04 * (high - low)).max((0.8 - (high - low)) / 2.0);
        let (low, high) = (low - margin, high + margin);
        let leads: &[f64] = match high - low {
            ..2.2 => &[1.0, 2.0, 5.0],
            ..3.2 => &[1.0, 3.0],
            _ => &[1.0],
        };
        let label = |lead: f64, exponent: i32| match lead {
            _ if low > -3.5 && high < 5.0 => short(lead * 10f64.powi(exponent)),
            1.0 => format!("10{}", superscript(exponent)),
            _ => format!("{lead}×10{}", superscript(exponent)),
        };
        let decades = multiples(((high - low) / 7.0).ceil(), low.floor(), high).map(|decade| decade as i32);
        let ticks =
            decades.flat_map(|e| leads.iter().map(move |&lead| (lead * 10f64.powi(e), label(lead, e))));
        Self { log: true, ..Self::labelled(title, 10f64.powf(low), 10f64.powf(high), ticks.collect()) }
    }

    /// Where `value` lies, from 0 to 1. One beyond an end lies at that end, as zero does on a log axis.
    pub(super) fn share(&self, value: f64) -> f64 {
        let scale = |x: f64| if self.log { x.ln() } else { x };
        (scale(value.clamp(self.low, self.high)) - scale(self.low)) / (scale(self.high) - scale(self.low))
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        from + (f64::from(to - from) * self.share(*value)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        self.ticks.iter().map(|&(at, _)| at).filter(|_| !hint.weight().allow_light_points()).collect()
    }

    fn range(&self) -> Range<f64> {
        self.low..self.high
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, value: &f64) -> String {
        self.ticks.iter().find(|(at, _)| at == value).map(|(_, label)| label.clone()).unwrap_or_default()
    }
}

/// The least and the greatest finite value.
pub(super) fn extent(values: impl IntoIterator<Item = f64>) -> Option<(f64, f64)> {
    let finite = values.into_iter().filter(|x| x.is_finite()).map(|x| (x, x));
    finite.reduce(|(low, high), (x, _)| (low.min(x), high.max(x)))
}

/// The least 1, 2 or 5 times a power of ten that is at least `size`.
fn round_step(size: f64) -> f64 {
    let power = 10f64.powf(size.log10().floor());
    power * [1.0, 2.0, 5.0].into_iter().find(|lead| lead * power >= size).unwrap_or(10.0)
}

fn multiples(step: f64, low: f64, high: f64) -> impl Iterator<Item = f64> {
    let first = (low / step).ceil();
    (0..20).map(move |k| (first + f64::from(k)) * step).take_while(move |&at| at <= high)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: &Axis) -> Vec<&str> {
        axis.ticks.iter().map(|(_, label)| &**label).collect()
    }

    #[test]
    fn a_power_of_ten_moves_into_the_title() {
        let axis = Axis::linear("Error", [-4.1e-15, 4.2e-15]);
        assert_eq!((&*axis.title, labels(&axis)), ("Error (× 10⁻¹⁵)", vec!["−4", "−2", "0", "2", "4"]));
    }

    #[test]
    fn lags_are_marked_in_periods() {
        assert_eq!(labels(&Axis::whole("Lag", -0.6, 52.6, 13)), ["0", "13", "26", "39", "52"]);
    }

    #[test]
    fn a_log_axis_skips_zeros_and_draws_them_at_its_foot() {
        let axis = Axis::log("RV", [0.0, 1e-8, f64::NAN, 1e-4]);
        assert_eq!(labels(&axis), ["10⁻⁸", "10⁻⁷", "10⁻⁶", "10⁻⁵", "10⁻⁴"]);
        assert_eq!(axis.share(0.0), 0.0);
        assert!((axis.share(1e-6) - 0.5).abs() < 1e-12);
    }

    #[test]
    fn any_values_give_a_usable_axis() {
        for values in
            [&[][..], &[f64::NAN], &[0.0], &[3.0, 3.0], &[-2e-90], &[1.0, 1.0 + 1e-15], &[1e-90, 1e90]]
        {
            for axis in [Axis::linear("", values.iter().copied()), Axis::log("", values.iter().copied())] {
                assert!(axis.ticks.len() >= 2 && axis.share(axis.high) == 1.0, "{values:?}: {axis:?}");
            }
        }
    }
}
