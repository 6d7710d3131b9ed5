//! The HTML pages: those on a fit and on a book, and the report on prices with one section to a file.
//!
//! Maud escapes all text; only our own SVG and CSS go in as they are.

mod axes;
mod backtest;
mod book;
mod days;
mod diagnostics;
mod fit;
mod forecast;
mod frame;
mod index;
mod jumps;
mod paper;
mod parts;
mod profile;
mod quality;

use maud::html;
use sslcarma_figures::number::counted;

use crate::Analysis;
pub use book::BookPage;
use frame::Frame;
pub use index::Analyses;

impl Analysis {
    /// The report: one HTML page that needs no other file, no script and no network.
    pub fn html(&self) -> String {
        let sections = [
            ("forecast", "Forecast", forecast::section(self)),
            ("quality", "Data quality", quality::section(self)),
            ("profile", "Intraday profile", profile::section(self)),
            ("jumps", "Jumps", jumps::section(self)),
            ("paper", "The paper's models", paper::section(self)),
            ("diagnostics", "Diagnostics", diagnostics::section(self)),
            ("backtest", "Backtest", html! { (backtest::section(self)) (backtest::whole_days(self)) }),
        ];
        let (series, dates) = (&self.series, self.series.dates());
        let lead = html! {
            p.soft {
                (counted(series.days(), "trading day")) " of " (counted(series.slots(), "slot")) ", "
                (parts::date(dates[0])) " to " (parts::date(dates[dates.len() - 1]))
            }
            @if self.synthetic {
                p.caution #synthetic { b { "Synthetic data." } " These prices were simulated, and say nothing about any market." }
            }
            @if let Ok(forecast) = self.forecast() { (forecast::headline(forecast)) }
        };
        let remark = if self.synthetic { " (synthetic data)" } else { "" };
        Frame { title: &self.title, kind: "Volatility report", remark, lead, sections: &sections }.html()
    }
}
