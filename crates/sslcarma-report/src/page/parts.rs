//! The pieces that sections are made of.

use jiff::civil::Date;
use maud::{Markup, PreEscaped, Render, html};
use rv_data::Measure;
use rv_forecast::Horizon;
use sslcarma_figures::chart::{Chart, svg};
use sslcarma_figures::number::{counted, fixed, short};

use crate::Analysis;

/// The most ticks on the time axis of a chart that takes the whole width, or half of it.
pub(super) const WIDE_TICKS: usize = 9;
pub(super) const HALF_TICKS: usize = 4;

pub(super) const VOLATILITY: &str = "Volatility, % a year";

/// The most items of a list that are shown, so that a damaged file cannot swell the page.
const MAX_ITEMS: usize = 50;

/// Charts one above another, each as wide as the page.
pub(super) fn wide(charts: &[Chart], height: u32, caption: Markup) -> Markup {
    html! { figure { div.scroll { (PreEscaped(svg(charts, 1, (992, height)))) } figcaption { (caption) } } }
}

/// Two charts side by side, or one above the other on a narrow screen.
pub(super) fn pair(charts: [Chart; 2], caption: Markup) -> Markup {
    html! {
        figure {
            div.pair { @for chart in charts { (PreEscaped(svg(&[chart], 1, (488, 290)))) } }
            figcaption { (caption) }
        }
    }
}

/// A table of figures, from [`row`]s.
pub(super) fn table(header: &[&str], rows: impl IntoIterator<Item = Markup>) -> Markup {
    html! {
        div.scroll {
            table {
                thead { tr { @for name in header { th scope="col" { (name) } } } }
                tbody { @for row in rows { (row) } }
            }
        }
    }
}

pub(super) fn row(name: impl Render, cells: impl IntoIterator<Item = String>, best: bool) -> Markup {
    html! { tr class=[best.then_some("best")] { th scope="row" { (name) } @for cell in cells { td { (cell) } } } }
}

/// The first few `items`, and how many more there are.
pub(super) fn items(items: impl ExactSizeIterator<Item = Markup>) -> Markup {
    let more = items.len().saturating_sub(MAX_ITEMS);
    html! { ul { @for item in items.take(MAX_ITEMS) { li { (item) } } @if more > 0 { li { "and " (more) " more" } } } }
}

pub(super) fn cautions(warnings: &[String]) -> Markup {
    html! {
        @for warning in warnings.iter().take(MAX_ITEMS) { p.caution { b { "Caution: " } (sentence(warning)) } }
        @if warnings.len() > MAX_ITEMS { p.caution { "And " (counted(warnings.len() - MAX_ITEMS, "more warning")) "." } }
    }
}

/// The verdict in words, with the models' names set apart from the prose.
pub(super) fn verdict(horizon: &Horizon) -> Markup {
    html! {
        @for word in horizon.verdict.text.split_inclusive([' ', ',', '.']) {
            @let name = word.trim_end_matches([' ', ',', '.']);
            @if horizon.get(name).is_some() { code { (name) } (word[name.len()..]) } @else { (word) }
        }
    }
}

/// Stands in for a part that could not be computed.
pub(super) fn absent(what: &str, reason: &str) -> Markup {
    html! { p.absent { b { (what) ": " } (sentence(reason)) } }
}

/// Each value at the middle of its slot, in days from the first.
pub(super) fn timed(values: impl IntoIterator<Item = f64>, slots: usize) -> impl Iterator<Item = (f64, f64)> {
    values.into_iter().enumerate().map(move |(n, value)| ((n as f64 + 0.5) / slots as f64, value))
}

/// An interval for each slot from number `first`, as steps that span their slots.
pub(super) fn stepped(spans: impl Iterator<Item = (f64, f64)>, first: usize, slots: usize) -> Vec<[f64; 3]> {
    let edges =
        |((low, high), n): ((f64, f64), usize)| [n, n + 1].map(|at| [at as f64 / slots as f64, low, high]);
    spans.zip(first..).flat_map(edges).collect()
}

pub(super) fn date(date: Date) -> String {
    date.strftime("%-d %B %Y").to_string()
}

/// `90%` for 0.9.
pub(super) fn level(level: f64) -> String {
    format!("{}%", short(100.0 * level))
}

/// A share of a value, to a hundredth of a per cent.
pub(super) fn loss(share: f64) -> String {
    format!("{}%", fixed(100.0 * share, 2))
}

/// What the series holds.
pub(super) fn measure(analysis: &Analysis) -> &'static str {
    match analysis.measure {
        Measure::Bipower => "Bipower variation",
        Measure::MedRv => "Median realized variance",
        Measure::Downside => "Downside semivariance",
        Measure::Upside => "Upside semivariance",
        Measure::Robust => "Noise-robust variance",
        Measure::Kernel => "Realized kernel",
        Measure::TwoScale => "Two-scale variance",
        _ => "Realized variance",
    }
}

fn sentence(text: &str) -> String {
    format!("{}.", text.trim_end_matches('.'))
}
