//! The HTML report, one section to a file. Maud escapes all text; only our own SVG and CSS go in as they are.

mod axes;
mod backtest;
mod diagnostics;
mod forecast;
mod paper;
mod parts;
mod profile;
mod quality;

use maud::{DOCTYPE, Markup, PreEscaped, html};
use sslcarma_figures::number::counted;

use crate::Analysis;

/// Forbids every script and request, so that the page is safe to open whatever text it holds.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

/// An anchor, a heading and the contents.
type Section = (&'static str, &'static str, fn(&Analysis) -> Markup);

const SECTIONS: [Section; 6] = [
    ("forecast", "Forecast", forecast::section),
    ("quality", "Data quality", quality::section),
    ("profile", "Intraday profile", profile::section),
    ("paper", "The paper's models", paper::section),
    ("diagnostics", "Diagnostics", diagnostics::section),
    ("backtest", "Backtest", backtest::section),
];

impl Analysis {
    /// The report: one HTML page that needs no other file, no script and no network.
    pub fn html(&self) -> String {
        render(self).into_string()
    }
}

fn render(analysis: &Analysis) -> Markup {
    html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                meta name="viewport" content="width=device-width, initial-scale=1";
                link rel="icon" href="data:,";
                title { (analysis.title) ": volatility report" @if analysis.synthetic { " (synthetic data)" } }
                style { (PreEscaped(include_str!("style.css"))) }
            }
            body {
                (header(analysis))
                main {
                    @for (anchor, heading, contents) in SECTIONS {
                        section id=(anchor) { h2 { (heading) } (contents(analysis)) }
                    }
                }
                footer {
                    "Made by sslcarma " (env!("CARGO_PKG_VERSION")) ". The paper is Modarresi, Rezakhah and "
                    "Mohammadi, “Certain Semi-Lévy Driven CARMA Processes: Estimation and Forecasting”, "
                    "arXiv 1912.10083."
                }
            }
        }
    }
}

fn header(analysis: &Analysis) -> Markup {
    let (series, dates) = (&analysis.series, analysis.series.dates());
    html! {
        header {
            p.eyebrow { "Volatility report" }
            h1 { (analysis.title) }
            p.soft {
                (counted(series.days(), "trading day")) " of " (counted(series.slots(), "slot")) ", "
                (parts::date(dates[0])) " to " (parts::date(dates[dates.len() - 1]))
            }
            @if analysis.synthetic {
                p.caution #synthetic { b { "Synthetic data." } " These prices were simulated, and say nothing about any market." }
            }
            nav { @for (anchor, heading, _) in SECTIONS { a href={ "#" (anchor) } { (heading) } } }
        }
    }
}
