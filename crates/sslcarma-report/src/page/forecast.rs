//! The forecast, and the verdict on the models.

use ls_estimation::stats::mean;
use maud::{Markup, html};
use rv_forecast::{BacktestResult, Estimate, Forecast, SlotForecast, SlotLabel, share_lost};
use sslcarma_figures::chart::{Axis, BLUE, Chart, GREEN, GREY, INK, ORANGE};
use sslcarma_figures::number::{counted, grouped, percent, scientific, short};

use super::axes;
use super::parts::{self, VOLATILITY, WIDE_TICKS, absent, cautions, level, row, stepped, table, timed, wide};
use crate::Analysis;

const DAY: &str = "%a %-d %b %Y";

/// The most slots in the table.
const MAX_ROWS: usize = 500;

/// The most events and holidays that the chart marks.
const MAX_MARKS: usize = 6;

/// The days behind the figure that the forecast is set beside.
const RECENT_DAYS: usize = 20;

pub(super) fn section(analysis: &Analysis) -> Markup {
    let verdict = match analysis.backtest() {
        Ok(backtest) => verdict(analysis, backtest),
        Err(reason) => absent("No verdict on the models", reason),
    };
    match analysis.forecast() {
        Ok(forecast) => html! {
            (cards(analysis, forecast))
            (cautions(&forecast.warnings))
            @if let Some(count @ 1..) = analysis.summary.as_ref().map(|summary| summary.warnings.len()) {
                p.caution { "Reading the prices gave " a href="#quality" { (counted(count, "warning")) } "." }
            }
            (figure(analysis, forecast))
            (slots(forecast))
            (verdict)
        },
        Err(reason) => html! { (absent("No forecast", reason)) (verdict) },
    }
}

/// What stands at the top of the page: the next whole day, and what is scheduled up to it.
pub(super) fn headline(forecast: &Forecast) -> Markup {
    let Some(day) = forecast.days.first() else { return html! {} };
    let loss = |log_loss: f64| parts::loss(share_lost(log_loss, false));
    html! {
        div.cards.headline #tomorrow {
            div.card {
                (volatility(forecast, format!("Volatility on {}", day.date.strftime(DAY)), day.volatility))
                p.soft { @if day.close_to_close.is_some() { "From close to close, the night included" } @else { "In trading hours" } }
            }
            @if let Some((at_risk, shortfall)) = day.value_at_risk.zip(day.expected_shortfall) {
                div.card {
                    p { "Value at risk for that day" }
                    p { strong { (loss(at_risk.at_95)) } " at 95%, " b { (loss(at_risk.at_99)) } " at 99%" }
                    p.soft { "A long position should lose more on 1 day in 20, and 1 in 100." }
                    p.soft { "Expected shortfall " (loss(shortfall.at_95)) " and " (loss(shortfall.at_99)) ". See its " a href="#days" { "backtest" } "." }
                }
            }
        }
        @if !forecast.events.is_empty() || !forecast.closures.is_empty() {
            ul #scheduled {
                @for event in &forecast.events { li { (event) } }
                @for closure in &forecast.closures { li { (closure) } }
            }
        }
        @if !forecast.warnings.is_empty() {
            p.caution { "The forecast has " a href="#forecast" { (counted(forecast.warnings.len(), "warning")) } "." }
        }
    }
}

fn volatility(forecast: &Forecast, what: String, estimate: Estimate) -> Markup {
    html! {
        p { (what) }
        p { strong { (percent(estimate.forecast)) } " a year" }
        p.soft { (level(forecast.level)) " interval " (percent(estimate.low)) " to " (percent(estimate.high)) }
    }
}

fn cards(analysis: &Analysis, forecast: &Forecast) -> Markup {
    let (series, day, next) = (&analysis.series, &forecast.rest_of_day, &forecast.slots[0]);
    let realized = |values: &[f64]| percent(analysis.annualised(mean(values.iter().copied())) / 100.0);
    let recent = series.slice(series.days().saturating_sub(RECENT_DAYS)..);
    let whole = if day.first_slot == 1 { "Trading hours of" } else { "Volatility, rest of" };
    html! {
        div.cards {
            div.card { (volatility(forecast, format!("{whole} {}", day.date.strftime(DAY)), day.volatility)) }
            div.card { (volatility(forecast, format!("Next slot, {}", hours(&next.target)), next.volatility)) }
            div.card {
                p { "Realized, last " (counted(recent.days(), "day")) }
                p { strong { (realized(recent.values())) } " a year" }
                p.soft { (realized(series.values())) " over the whole series" }
            }
        }
    }
}

fn verdict(analysis: &Analysis, BacktestResult { scores, .. }: &BacktestResult) -> Markup {
    let verdict = &scores.horizons[0].verdict;
    let lead = match (&verdict.rival, verdict.p_value, verdict.significant) {
        (None, ..) => " was the only one scored.".into(),
        (_, None, _) => " did best, on too little data to test.".into(),
        (Some(rival), _, true) => format!(" did best, and its lead over “{rival}” is significant."),
        (Some(rival), _, false) => format!(" did best, but its lead over “{rival}” is not significant."),
    };
    let other = analysis.forecast().ok().filter(|forecast| forecast.model != verdict.best);
    html! {
        div.verdict #verdict {
            p { b { "Verdict: the model “" (verdict.best) "”" (lead) } }
            p {
                (parts::verdict(&scores.horizons[0]))
                " The " a href="#backtest" { "backtest" } " looks one slot ahead on "
                (counted(scores.test_days, "day")) " that the models had not seen."
                @if let Some(forecast) = other {
                    " The forecast here is by “" (forecast.model) "”, which was chosen before the test."
                }
            }
        }
    }
}

fn figure(analysis: &Analysis, forecast: &Forecast) -> Markup {
    let (series, slots) = (&analysis.series, analysis.series.slots());
    let end = series.dates().partition_point(|&date| date <= forecast.origin.date);
    let past = series.slice(end.saturating_sub(if slots < 4 { 20 } else { 3 })..end);
    let seen = (past.days() - 1) * slots + forecast.origin.slot;
    let mut dates: Vec<_> =
        past.dates().iter().copied().chain(forecast.slots.iter().map(|s| s.target.date)).collect();
    dates.dedup();

    let realized = || past.values()[..seen].iter().map(|&variance| analysis.annualised(variance));
    let coming = || forecast.slots.iter().map(|slot| slot.volatility);
    let y = Axis::linear(
        VOLATILITY,
        realized().chain(coming().map(|e| 100.0 * e.high.max(e.forecast))).chain([0.0]),
    );
    let origin = seen as f64 / slots as f64;
    let band = stepped(coming().map(|e| (100.0 * e.low, 100.0 * e.high)), seen, slots);
    let line = timed(coming().map(|e| 100.0 * e.forecast), slots).map(|(at, value)| (origin + at, value));
    let chart =
        Chart::new("The last days and the forecast", axes::dates(&dates, series.slot_times(), WIDE_TICKS), y)
            .line("Realized", INK, timed(realized(), slots))
            .line("Forecast", BLUE, line)
            .band(&format!("{} interval", level(forecast.level)), BLUE, band)
            .rule_at_x("Origin", GREY, origin);
    let day_of = |date| dates.partition_point(|&other| other < date) as f64;
    let events = forecast
        .events
        .iter()
        .map(|event| (event.target.date, event.target.slot - 1, &*event.event.name, ORANGE));
    let closures = forecast.closures.iter().map(|closure| match closure.close {
        None => (closure.date, 0, "Holiday", GREEN),
        Some(_) => (closure.date, slots, "Early close", GREEN),
    });
    let marks = events.chain(closures).filter(|mark| dates.last() >= Some(&mark.0)).take(MAX_MARKS);
    let chart = marks.fold(chart, |chart, (date, slot, name, color)| {
        chart.rule_at_x(name, color, day_of(date) + slot as f64 / slots as f64)
    });
    let caption = html! {
        "Forecast by the model “" (forecast.model) "”, fitted to the whole series, from the end of "
        (hours(&forecast.origin)) " on " (parts::date(forecast.origin.date)) ". Volatility is the square root of "
        (parts::measure(analysis).to_lowercase()) ", annualised over " (short(forecast.days_per_year))
        " days. It covers the returns inside the slots, which on the clock grid leave out nights and breaks."
    };
    wide(&[chart], 320, caption)
}

fn slots(forecast: &Forecast) -> Markup {
    let cells = |variance: Estimate, volatility: Estimate| {
        let three = |e: Estimate| [e.forecast, e.low, e.high];
        three(volatility).map(percent).into_iter().chain(three(variance).map(scientific))
    };
    let slot = |SlotForecast { target, variance, volatility, .. }: &SlotForecast| {
        row(format!("{}, {}", target.date, hours(target)), cells(*variance, *volatility), false)
    };
    let day = &forecast.rest_of_day;
    let name = format!("{}, slots {} to {} together", day.date, day.first_slot, day.last_slot);
    let total = row(name, cells(day.variance, day.volatility), true);
    let rows = [total].into_iter().chain(forecast.slots.iter().take(MAX_ROWS).map(slot));
    html! {
        details {
            summary { "The forecast slot by slot, with " (level(forecast.level)) " intervals" }
            (table(&["Target", "Volatility", "Low", "High", "Variance", "Low", "High"], rows))
            @if forecast.slots.len() > MAX_ROWS {
                p.soft { "These are the first " (MAX_ROWS) " of " (grouped(forecast.slots.len())) " slots." }
            }
        }
    }
}

fn hours(label: &SlotLabel) -> String {
    label.hours().map_or_else(|| format!("slot {}", label.slot), |hours| hours.replace('-', "–"))
}
