//! The jumps in the price, by time of day and beside the fitted intensity.

use maud::{Markup, html};
use rv_data::Jumps;
use rv_forecast::Comparison;
use sslcarma_figures::chart::{Axis, BLUE, Chart, ORANGE};
use sslcarma_figures::number::{counted, short};

use super::axes;
use super::parts::{self, absent, pair, row, table};
use crate::Analysis;

/// The jumps in the table.
const LARGEST: usize = 10;

/// The most ticks on a chart of half the width.
const TICKS: usize = 7;

pub(super) fn section(analysis: &Analysis) -> Markup {
    let Some(jumps) = analysis.jumps.as_ref().filter(|jumps| jumps.tested > 0) else {
        return absent("No test of jumps", "it needs the prices, with at least five returns in a day");
    };
    let days = analysis.series.days();
    html! {
        p {
            "The Lee-Mykland test, which allows for the time of day, finds " (counted(jumps.jumps.len(), "jump")) " in "
            (counted(days, "day")) ". At its level of " (parts::level(jumps.level)) " a day, chance alone gives about "
            (short(jumps.level * days as f64)) "."
        }
        @if !jumps.jumps.is_empty() { (by_time_of_day(analysis, jumps)) (largest(jumps)) }
    }
}

fn by_time_of_day(analysis: &Analysis, jumps: &Jumps) -> Markup {
    let slots = analysis.series.slots();
    let x = axes::time_of_day(slots, analysis.series.slot_times(), TICKS);
    let bars = |heights: &[f64]| -> Vec<[f64; 4]> {
        let bar = |(slot, &height): (usize, &f64)| [slot as f64, (slot + 1) as f64, 0.0, height.max(0.0)];
        heights.iter().enumerate().map(bar).collect()
    };

    let per_day: f64 = jumps.jump_rate.iter().filter(|rate| !rate.is_nan()).sum();
    let fitted = analysis.comparison().map(|fit| intensity(fit, slots, per_day)).unwrap_or_default();
    let y = Axis::linear(
        "Jumps in a slot",
        jumps.jump_rate.iter().copied().chain(fitted.iter().map(|x| x.1)).chain([0.0]),
    );
    let rate = Chart::new("Jump rate", x.clone(), y).bars("Found", BLUE, bars(&jumps.jump_rate));
    let rate = if fitted.is_empty() { rate } else { rate.line("Fitted intensity", ORANGE, fitted) };

    let mean = |slot: usize| ls_estimation::stats::mean(jumps.jump_variation.iter().map(|day| day[slot]));
    let means: Vec<f64> = (0..slots).map(mean).collect();
    let y = Axis::linear("Mean of the squared jumps", means.iter().copied().chain([0.0]));
    let caption = html! {
        "The mean number of jumps in each slot, and their variation. The line is the intensity of the "
        a href="#paper" { "fitted SSLCARMA" } ", scaled to as many jumps a day. That model's jumps are those of the variance, "
        "so the two need not agree."
    };
    pair([rate, Chart::new("Jump variation", x, y).bars("", BLUE, bars(&means))], caption)
}

/// The corners of the fitted intensity over a day of this many `slots`, scaled to this many jumps `per_day`.
fn intensity(comparison: &Comparison, slots: usize, per_day: f64) -> Vec<(f64, f64)> {
    let arrivals = comparison.sslcarma.fit.model.matched_driver().arrivals();
    let stretch = slots as f64 / arrivals.partition().period();
    let mut end = 0.0;
    let corners = |(length, intensity): (&f64, f64)| {
        let (start, height) = (end, per_day * intensity / arrivals.total_rate() / stretch);
        end += length * stretch;
        [(start, height), (end, height)]
    };
    arrivals.partition().lengths().iter().zip(arrivals.intensities()).flat_map(corners).collect()
}

fn largest(jumps: &Jumps) -> Markup {
    let mut sorted: Vec<_> = jumps.jumps.iter().collect();
    sorted.sort_by(|a, b| b.log_return.abs().total_cmp(&a.log_return.abs()));
    let rows = sorted.iter().take(LARGEST).map(|jump| {
        let cells = [
            jump.time.clone(),
            format!("{:+.2}%", 100.0 * jump.log_return),
            format!("{:+.1}", jump.statistic),
        ];
        row(parts::date(jump.date), cells, false)
    });
    html! {
        figure {
            (table(&["Date", "Interval ends", "Log return", "Standard deviations"], rows))
            figcaption { "The largest jumps." }
        }
    }
}
