//! What was read, what was set aside, and the series that came of it.

use maud::{Markup, Render, html};
use rv_data::{Finding, InputSummary, RealizedSeries, SignaturePoint, Span, Summary};
use sslcarma_figures::chart::{Axis, BLUE, Chart, ORANGE};
use sslcarma_figures::number::{counted, grouped, percent, short};

use super::axes;
use super::parts::{VOLATILITY, WIDE_TICKS, cautions, items, wide};
use crate::Analysis;
use crate::analysis::block_means;

/// The most bars in the chart of missing slots. Longer series put several days in a bar.
const MAX_BARS: usize = 300;

pub(super) fn section(analysis: &Analysis) -> Markup {
    let (series, summary) = (&analysis.series, analysis.summary.as_ref());
    let share = |holds: fn(&&f64) -> bool| match series.values().iter().filter(holds).count() {
        0 => "none".into(),
        count => format!("{} ({})", grouped(count), percent(count as f64 / series.values().len() as f64)),
    };
    html! {
        @if let Some(summary) = summary { (cautions(&summary.warnings)) }
        table.facts {
            @if let Some(summary) = summary { (reading(summary)) }
            (fact("Series", html! {
                (counted(series.values().len(), "slot")) ": " (share(|value| value.is_nan()))
                " missing, " (share(|value| **value == 0.0)) " zero"
            }))
        }
        @if let Some(summary) = summary { (details(summary)) }
        (history(analysis))
        @if let Some(points @ [_, _, ..]) = summary.map(|summary| &summary.signature[..]) { (signature(analysis, points)) }
    }
}

fn fact(name: &str, value: impl Render) -> Markup {
    html! { tr { th scope="row" { (name) } td { (value) } } }
}

fn reading(summary: &Summary) -> Markup {
    let findings = |dropped: bool| {
        let found = summary.findings.iter().filter(|finding| finding.dropped == dropped);
        let found: Vec<String> = found.map(Finding::to_string).collect();
        if found.is_empty() { "nothing".into() } else { found.join("; ") }
    };
    html! {
        (fact("Read", format!("{}, from {} to {}", counted(summary.rows as usize, "row"), summary.first, summary.last)))
        (fact("Bars", format!("{}; a stamp marks the {}", summary.bar.value, summary.stamp)))
        (fact("Trading hours", summary.session.to_string()))
        (fact("Time zone", summary.zone.to_string()))
        @if !summary.notes.is_empty() { (fact("Calendar and rolls", summary.notes.join("; "))) }
        (fact("Dropped", findings(true)))
        (fact("Flagged but kept", findings(false)))
    }
}

fn details(summary: &Summary) -> Markup {
    let file = |input: &InputSummary| {
        html! {
            code { (input.name) } ": " (counted(input.rows as usize, "row"))
            @if input.newest_first { ", newest first" }
            "; " (input.format) "; columns " code { (input.columns) } "; stamps " (input.stamps)
            @if let Some(symbol) = &input.symbol { "; symbol " code { (symbol) } }
        }
    };
    let text = |text: &String| html! { (text) };
    html! {
        details { summary { "How the prices were read" } (items(summary.inputs.iter().map(file))) }
        @for finding in summary.findings.iter().filter(|finding| !finding.examples.is_empty()) {
            details { summary { "Examples: " (finding.to_string()) } (items(finding.examples.iter().map(text))) }
        }
        @if !summary.incomplete_days.is_empty() {
            details {
                summary { (counted(summary.incomplete_days.len(), "day")) " with missing slots" }
                (items(summary.incomplete_days.iter().map(|(date, missing)| html! {
                    (date.to_string()) " lacks " (counted(*missing, "slot"))
                })))
            }
        }
    }
}

fn history(analysis: &Analysis) -> Markup {
    let (series, slots) = (&analysis.series, analysis.series.slots());
    let x = axes::whole_days(series.dates(), WIDE_TICKS);
    let days = block_means(series.values(), slots, slots);
    let days = || days.iter().map(|&(at, variance)| (at, analysis.annualised(variance)));
    let y = Axis::linear(VOLATILITY, days().map(|(_, volatility)| volatility).chain([0.0]));
    let chart = Chart::new("Volatility of each day", x.clone(), y).line("", BLUE, days());
    let caption = html! {
        "From the mean of the slots that each day has, annualised over " (short(analysis.days_per_year)) " days."
    };
    html! {
        (wide(&[chart], 250, caption))
        @if series.values().iter().any(|value| value.is_nan()) { (gaps(series, x)) }
    }
}

fn signature(analysis: &Analysis, points: &[SignaturePoint]) -> Markup {
    let place = |point: &SignaturePoint| (point.seconds as f64).ln();
    let label =
        |point: &SignaturePoint| Some((place(point), Span::from_seconds(point.seconds).ok()?.to_string()));
    let (first, last) = (place(&points[0]), place(&points[points.len() - 1]));
    let margin = 0.04 * (last - first);
    let x = Axis::labelled(
        "Return interval, log scale",
        first - margin,
        last + margin,
        points.iter().filter_map(label).collect(),
    );
    let volatility =
        |point: &SignaturePoint| analysis.annualised(point.variance / analysis.series.slots() as f64);
    let y = Axis::linear(VOLATILITY, points.iter().map(volatility).chain([0.0]));
    let line = || points.iter().map(|point| (place(point), volatility(point)));
    let caption = html! {
        "Realized variance at each return interval, shown as volatility. Noise, such as a bounce between bid and ask, makes "
        "it rise to the left. A fall to the left shows prices that follow news with a lag."
    };
    wide(&[Chart::new("Signature plot", x, y).line("", BLUE, line()).dots("", BLUE, line())], 250, caption)
}

fn gaps(series: &RealizedSeries, x: Axis) -> Markup {
    let days = series.days().div_ceil(MAX_BARS);
    let missing = |block: &[f64]| block.iter().filter(|value| value.is_nan()).count() as f64;
    let counts: Vec<f64> = series.values().chunks(days * series.slots()).map(missing).collect();
    let y = Axis::counts("Slots", counts.iter().copied());
    let bars =
        counts.iter().enumerate().map(|(k, &count)| [(k * days) as f64, ((k + 1) * days) as f64, 0.0, count]);
    let caption = html! {
        "A bar covers " (counted(days, "day")) ". Short trading days and outages both leave slots missing; the "
        "models pass over them."
    };
    wide(&[Chart::new("Missing slots", x, y).bars("", ORANGE, bars)], 180, caption)
}
