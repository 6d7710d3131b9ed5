//! The reports of many symbols, and the page that lists them.

use std::collections::HashSet;
use std::fmt;

use maud::html;
use rv_data::BySymbol;
use rv_forecast::share_lost;
use serde::Serialize;
use sslcarma_figures::number::{counted, percent};

use super::days::light;
use super::frame::Frame;
use super::parts::{cautions, loss, table};
use crate::Analysis;

/// A page's name keeps this many characters of its symbol.
const NAME_LENGTH: usize = 40;

/// The analysis of each of many symbols. It prints as each one's forecast and verdict.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Analyses(pub BySymbol<Analysis>);

impl From<BySymbol<Analysis>> for Analyses {
    fn from(analyses: BySymbol<Analysis>) -> Self {
        Self(analyses)
    }
}

impl Analyses {
    /// Each analysis with a file name for its page, which starts with `prefix`. The names are safe on any system,
    /// differ in more than case, and are not `index.html`.
    pub fn pages(&self, prefix: &str) -> Vec<(String, &Analysis)> {
        let mut taken = HashSet::from(["index.html".to_owned()]);
        let mut name = |symbol: &str| {
            let safe =
                |letter: char| if letter.is_alphanumeric() || "-.".contains(letter) { letter } else { '_' };
            let stem: String = symbol.trim_start_matches('.').chars().take(NAME_LENGTH).map(safe).collect();
            let numbered = (2..).map(|number| format!("{prefix}{stem}-{number}.html"));
            let mut names = [format!("{prefix}{stem}.html")].into_iter().chain(numbered);
            names.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default()
        };
        self.0.symbols.iter().map(|(symbol, analysis)| (name(symbol), analysis)).collect()
    }

    /// The page that lists the symbols, with links to their [`pages`](Self::pages) in the same folder.
    pub fn index(&self, title: &str, prefix: &str) -> String {
        let line = |(symbol, (file, analysis)): (&String, (String, &Analysis))| {
            let day = analysis.forecast().ok().and_then(|forecast| forecast.days.first());
            let at_risk = day
                .and_then(|day| day.value_at_risk)
                .map(|losses| losses.both().map(|x| loss(share_lost(x, false))));
            let tests = analysis.day_backtest().map_or(&[][..], |backtest| &backtest.scores.risk);
            let test = tests.iter().rfind(|test| test.model == analysis.model);
            let warnings = analysis.summary.as_ref().map_or(0, |summary| summary.warnings.len())
                + analysis.forecast().map_or(1, |forecast| forecast.warnings.len());
            let link: String = file.bytes().map(escaped).collect();
            html! {
                tr {
                    th scope="row" { a href={ "./" (link) } { (symbol) } }
                    td { (day.map(|day| percent(day.volatility.forecast)).unwrap_or_default()) }
                    @for cell in at_risk.unwrap_or_default() { td { (cell) } }
                    td { @if let Some(test) = test { (light(test.traffic_light)) } }
                    td { (warnings) }
                    td { (day.map(|day| day.date.to_string()).unwrap_or_default()) }
                }
            }
        };
        let failures: Vec<String> =
            self.0.failures.iter().map(|(symbol, why)| format!("{symbol} has no report: {why}")).collect();
        let header = ["Symbol", "Volatility", "VaR 95%", "VaR 99%", "Light", "Warnings", "Day"];
        let contents = html! {
            (cautions(&failures))
            (table(&header, self.0.symbols.keys().zip(self.pages(prefix)).map(line)))
            p.soft {
                "Each symbol's next day: its annual volatility, and the value at risk (VaR) of a long position. The light "
                "is the Basel zone of its backtest at 99%."
            }
        };
        let lead = html! { p.soft { (counted(self.0.symbols.len(), "symbol")) } };
        Frame {
            title,
            kind: "Volatility reports",
            remark: "",
            lead,
            sections: &[("symbols", "Symbols", contents)],
        }
        .html()
    }
}

/// A byte of a file's name, as a link writes it.
fn escaped(byte: u8) -> String {
    let is_plain = byte.is_ascii_alphanumeric() || b"-._".contains(&byte);
    if is_plain { char::from(byte).to_string() } else { format!("%{byte:02X}") }
}

impl fmt::Display for Analyses {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0
            .symbols
            .iter()
            .try_for_each(|(symbol, analysis)| writeln!(f, "== {} ==\n\n{analysis}", symbol.escape_debug()))
    }
}
