//! What every page has around its sections.

use maud::{DOCTYPE, Markup, PreEscaped, html};

/// Forbids every script and request, so that the page is safe to open whatever text it holds.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

/// An anchor, a heading and the contents.
pub(super) type Section = (&'static str, &'static str, Markup);

pub(super) struct Frame<'a> {
    pub title: &'a str,
    /// What sort of page this is.
    pub kind: &'a str,
    /// The end of the window's title.
    pub remark: &'a str,
    /// What stands under the heading.
    pub lead: Markup,
    pub sections: &'a [Section],
}

impl Frame<'_> {
    pub fn html(&self) -> String {
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta http-equiv="Content-Security-Policy" content=(POLICY);
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    link rel="icon" href="data:,";
                    title { (self.title) ": " (self.kind.to_lowercase()) (self.remark) }
                    style { (PreEscaped(include_str!("style.css"))) }
                }
                body {
                    header {
                        p.eyebrow { (self.kind) }
                        h1 { (self.title) }
                        (self.lead)
                        nav { @for (anchor, heading, _) in self.sections { a href={ "#" (anchor) } { (heading) } } }
                    }
                    main {
                        @for (anchor, heading, contents) in self.sections { section id=(anchor) { h2 { (heading) } (contents) } }
                    }
                    footer {
                        "Made by sslcarma " (env!("CARGO_PKG_VERSION")) ". The paper is Modarresi, Rezakhah and "
                        "Mohammadi, “Certain Semi-Lévy Driven CARMA Processes: Estimation and Forecasting”, "
                        "arXiv 1912.10083."
                    }
                }
            }
        };
        page.into_string()
    }
}
