//! The page on a book's risk.

use maud::{Markup, html};
use rv_forecast::{BacktestResult, BookHorizon, BookRisk, LevelLosses, Position};
use sslcarma_figures::number::{counted, fixed, grouped, percent, short};

use super::days;
use super::frame::Frame;
use super::parts::{self, absent, cautions, level, loss, row, table};

/// The positions that show at first, and those in the table of correlations.
const MAX_POSITIONS: usize = 30;
const MAX_CORRELATED: usize = 16;

/// The page on a book's risk: one HTML file that needs no other, no script and no network.
#[derive(Clone, Debug)]
pub struct BookPage<'a> {
    risk: &'a BookRisk,
    title: &'a str,
    backtest: Result<&'a BacktestResult, &'a str>,
    warnings: &'a [String],
}

impl<'a> BookPage<'a> {
    /// The risk, the contributions and the correlations.
    pub fn new(risk: &'a BookRisk) -> Self {
        Self { risk, title: "Book", backtest: Err("none was run"), warnings: &[] }
    }

    /// The heading.
    pub fn title(self, title: &'a str) -> Self {
        Self { title, ..self }
    }

    /// Adds the breaches over time, or the reason that there is no backtest.
    pub fn backtest(self, backtest: Result<&'a BacktestResult, &'a str>) -> Self {
        Self { backtest, ..self }
    }

    /// Adds the warnings about the prices.
    pub fn warnings(self, warnings: &'a [String]) -> Self {
        Self { warnings, ..self }
    }

    /// The page.
    pub fn html(&self) -> String {
        let risk = self.risk;
        let sections = [
            ("risk", "Risk", self.horizons()),
            ("contributions", "Contributions", contributions(risk)),
            ("correlations", "Correlations", correlations(risk)),
            ("backtest", "Breaches", self.breaches()),
        ];
        let side = |sign: f64| percent(risk.positions.iter().map(|one| (sign * one.weight).max(0.0)).sum());
        let lead = html! {
            p.soft {
                (counted(risk.positions.len(), "position")) ", " (side(1.0)) " long and " (side(-1.0)) " short"
                @if let Some(value) = risk.value { " of " (money(value)) } ", with prices to " (parts::date(risk.origin))
            }
            (headline(risk))
            @if let count @ 1.. = risk.warnings.len() + self.warnings.len() {
                p.caution { "See the " a href="#risk" { (counted(count, "warning")) } "." }
            }
        };
        Frame { title: self.title, kind: "Risk report", remark: "", lead, sections: &sections }.html()
    }

    fn horizons(&self) -> Markup {
        let risk = self.risk;
        let names: Vec<String> = risk.horizons[0].lost.named().map(|(name, _)| name).collect();
        let header: Vec<&str> = ["Span"]
            .into_iter()
            .chain(names.iter().map(|name| &**name))
            .chain(["Volatility", "Until"])
            .collect();
        let rows = |BookHorizon { span, lost, money: amounts, .. }: &BookHorizon| {
            let rest = [percent(span.volatility.forecast), span.last_date.to_string()];
            html! {
                (row(counted(span.days, "day"), lost.named().map(|(_, share)| loss(share)).chain(rest), false))
                @if let Some(amounts) = amounts {
                    (row("in money", amounts.named().map(|(_, amount)| money(amount)).chain([String::new(), String::new()]), false))
                }
            }
        };
        html! {
            (table(&header, risk.horizons.iter().map(rows)))
            p.soft {
                "The book should lose more than its value at risk (VaR) with a chance of 100% less the level. The "
                "expected shortfall (ES) is its mean loss when it does. Losses are shares of the book's value over the "
                "whole span, from " (parts::date(risk.horizons[0].span.date)) ". Volatility is annualised over "
                (short(risk.days_per_year)) " days. Without the noise that the bounce between bid and ask adds to realized "
                "variances, it is " (percent(risk.return_volatility())) "."
            }
            (cautions(&risk.warnings))
            @if !self.warnings.is_empty() {
                details { summary { "Reading the prices gave " (counted(self.warnings.len(), "warning")) } (cautions(self.warnings)) }
            }
        }
    }

    fn breaches(&self) -> Markup {
        match self.backtest {
            Err(reason) => absent("No backtest", reason),
            Ok(backtest @ BacktestResult { scores, .. }) => html! {
                p {
                    "Each symbol was fitted to the first " (counted(scores.train_days, "day")) ". These weights were then "
                    "held on the " (counted(scores.test_days, "day")) " from " (parts::date(scores.first_test_date)) " to "
                    (parts::date(scores.last_test_date)) ", and no forecast saw a price after its origin."
                }
                (days::risk(backtest, &self.risk.model))
                (days::variances(scores))
            },
        }
    }
}

/// An amount in whole units, or with two decimals if it is small.
fn money(amount: f64) -> String {
    match amount.abs() {
        size @ 1e3..1e15 => {
            format!("{}{}", if amount < 0.0 { "−" } else { "" }, grouped(size.round() as usize))
        }
        _ => fixed(amount, 2),
    }
}

/// The value at risk at the highest level, with that level.
fn highest(losses: &LevelLosses) -> (&str, f64) {
    losses.value_at_risk.last_key_value().map_or(("", f64::NAN), |(level, &loss)| (level, loss))
}

fn headline(risk: &BookRisk) -> Markup {
    let first = &risk.horizons[0];
    let volatility = first.span.volatility;
    html! {
        div.cards.headline #tomorrow {
            @for horizon in [first].into_iter().chain(risk.horizons[1..].last()) {
                @let (level, share) = highest(&horizon.lost);
                div.card {
                    p { "Value at risk over " (counted(horizon.span.days, "day")) ", at " (level) "%" }
                    p { strong { (loss(share)) } @if let Some(amounts) = &horizon.money { " or " b { (money(highest(amounts).1)) } } }
                    p.soft { "Expected shortfall " (loss(horizon.lost.expected_shortfall[level])) }
                }
            }
            div.card {
                p { "Volatility from " (first.span.date.strftime("%a %-d %b %Y")) }
                p { strong { (percent(volatility.forecast)) } " a year" }
                p.soft { (level(risk.level)) " interval " (percent(volatility.low)) " to " (percent(volatility.high)) }
            }
        }
    }
}

fn contributions(risk: &BookRisk) -> Markup {
    let ranked = risk.ranked();
    let shares = || ranked.iter().map(|position| position.horizons[0].share);
    let (low, high) = (shares().fold(0.0, f64::min), shares().fold(0.0, f64::max));
    let line = |position: &&Position| {
        let own = &position.horizons[0];
        let [from, width] =
            [own.share.min(0.0) - low, own.share.abs()].map(|share| 100.0 * share / (high - low));
        html! {
            tr {
                th scope="row" { (position.symbol) }
                td { (fixed(100.0 * own.share, 1)) "%" }
                td.bar { span.hedge[own.share < 0.0] style=(format!("margin-left:{from:.1}%;width:{width:.1}%")) {} }
                td { (own.money.as_ref().map_or_else(|| format!("{}%", fixed(100.0 * highest(&own.lost).1, 3)), |x| money(highest(x).1))) }
                td { (loss(position.weight)) }
                td { (percent(position.own_volatility)) }
            }
        }
    };
    let at_risk = format!("VaR {}%", highest(&risk.horizons[0].lost).0);
    let header = ["Symbol", "Share", "", &at_risk, "Weight", "Own volatility"];
    // The largest hedges stand last, and matter as much as the largest risks.
    let mut sizes: Vec<f64> = shares().map(f64::abs).collect();
    sizes.sort_by(|a, b| b.total_cmp(a));
    let least = sizes.get(MAX_POSITIONS - 1).copied().unwrap_or(0.0);
    let (large, small): (Vec<&Position>, Vec<&Position>) =
        ranked.iter().partition(|position| position.horizons[0].share.abs() >= least);
    html! {
        p {
            "Each position's part of the risk over " (counted(risk.horizons[0].span.days, "day")) ". The parts add up to "
            "the book's, and a hedge's part is negative. If no position offset another, the volatility would be "
            (percent(risk.undiversified_volatility())) " in place of " (percent(risk.horizons[0].span.volatility.forecast)) "."
        }
        (table(&header, large.iter().map(line)))
        @if !small.is_empty() {
            details { summary { (counted(small.len(), "smaller position")) } (table(&header, small.iter().map(line))) }
        }
    }
}

fn correlations(risk: &BookRisk) -> Markup {
    let covariance = &risk.covariance;
    let mut largest = risk.ranked();
    largest.sort_by(|a, b| b.horizons[0].share.abs().total_cmp(&a.horizons[0].share.abs()));
    let places: Vec<usize> =
        largest.iter().filter_map(|one| covariance.symbols.binary_search(&one.symbol).ok()).collect();
    if places.len() < 2 {
        return absent("No correlations", "the book has one position");
    }
    let pairs = || (1..places.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
    let of = |&(i, j): &(usize, usize)| covariance.correlation(places[i], places[j]);
    let closest = pairs().max_by(|a, b| of(a).total_cmp(&of(b))).unwrap_or_default();
    let (shown, name) =
        (&places[..places.len().min(MAX_CORRELATED)], |place: usize| &covariance.symbols[place]);
    let shade = |r: f64| {
        format!("background:rgba({},{:.2})", if r < 0.0 { "224,108,26" } else { "31,95,168" }, 0.62 * r.abs())
    };
    html! {
        p {
            "The forecast for " (parts::date(covariance.date)) ", from close to close. The mean over the positions is "
            (fixed(ls_estimation::stats::mean(pairs().map(|pair| of(&pair))), 2)) ". The closest pair is "
            (name(places[closest.1])) " and " (name(places[closest.0])) ", at " (fixed(of(&closest), 2)) "."
            @if shown.len() < places.len() { " These are the " (shown.len()) " largest contributors." }
        }
        div.scroll {
            table.matrix {
                thead { tr { td {} @for number in 1..=shown.len() { th scope="col" { (number) } } } }
                tbody {
                    @for (index, &first) in shown.iter().enumerate() {
                        tr {
                            th scope="row" { span.soft { (index + 1) } " " (name(first)) }
                            @for &second in shown {
                                @let r = covariance.correlation(first, second);
                                @if first == second { td {} } @else { td style=(shade(r)) { (fixed(r, 2)) } }
                            }
                        }
                    }
                }
            }
        }
    }
}
