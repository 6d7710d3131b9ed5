//! Whether the forecasts are calibrated, and whether the paper's models fit.

use ls_estimation::{Diagnostics, Test};
use maud::{Markup, html};
use sslcarma_figures::chart::{Axis, BLUE, Bins, Chart, INK, correlogram};
use sslcarma_figures::number::{ABSENT, counted, fixed, p_value, percent};

use super::axes;
use super::parts::{absent, level, pair, row, table, timed};
use crate::Analysis;
use crate::analysis::ForecastChecks;

pub(super) fn section(analysis: &Analysis) -> Markup {
    html! {
        h3 { "The forecasts, out of sample" }
        @match &analysis.forecast_checks {
            Ok(checks) => (forecasts(analysis, checks)),
            Err(reason) => (absent("No checks", reason)),
        }
        h3 { "The paper's models, in sample" }
        @match &analysis.fit_checks {
            Ok(checks) => (fits(checks)),
            Err(reason) => (absent("No checks", reason)),
        }
    }
}

fn forecasts(analysis: &Analysis, checks: &ForecastChecks) -> Markup {
    let slots = analysis.series.slots();
    let lags = format!("Lag in slots (a day has {slots})");
    let errors =
        correlogram("Autocorrelation of the log ratios", &lags, &checks.autocorrelation, checks.count, slots);
    html! {
        p {
            "One slot ahead, over " (counted(checks.count, "slot")) ", the " (level(checks.level)) " intervals of “"
            (checks.model) "” held " b { (percent(1.0 - checks.below - checks.above)) } " of the values: "
            (percent(checks.below)) " fell below and " (percent(checks.above)) " above. The ratio of realized to "
            "forecast variance averaged " b { (fixed(checks.mean_ratio, 2)) } "; without bias it is 1."
        }
        (pair([ratios(checks), errors], html! {
            "A forecast is a mean that allows for spikes, so most ratios should lie a little below 1. "
            "Autocorrelation beyond the band is a pattern that the model missed."
        }))
        @if slots > 1 { (by_slot(analysis, checks)) }
    }
}

fn ratios(checks: &ForecastChecks) -> Chart {
    // Ratios beyond a thousandfold, and zeros, go in the end bins.
    let ratios = || checks.ratios.iter().filter(|ratio| !ratio.is_nan()).map(|ratio| ratio.clamp(1e-3, 1e3));
    let bins = Bins::spanning(ratios().chain([0.5, 2.0]), (checks.count.isqrt() + 4).min(50), true);
    let counts = bins.count(ratios());
    let y = Axis::counts("Slots", counts.iter().copied());
    Chart::new("Realized over forecast variance", bins.axis("Ratio, log scale"), y)
        .bars("", BLUE, bins.bars(counts.iter().map(|&count| (0.0, count))))
        .rule_at_x("Exactly as forecast", INK, 1.0)
}

fn by_slot(analysis: &Analysis, checks: &ForecastChecks) -> Markup {
    let x = axes::time_of_day(analysis.series.slots(), analysis.series.slot_times(), 7);
    let chart = |title, unit, values: Vec<f64>, aim: f64, range: [f64; 2]| {
        let y = Axis::linear(unit, values.iter().copied().chain(range));
        Chart::new(title, x.clone(), y).rule_at_y("Aim", INK, aim).line("", BLUE, timed(values, 1))
    };
    let (aim, coverage) =
        (100.0 * checks.level, checks.coverage_by_slot.iter().map(|share| 100.0 * share).collect());
    let charts = [
        chart(
            "Mean ratio by time of day",
            "Realized over forecast",
            checks.ratio_by_slot.clone(),
            1.0,
            [0.5, 1.5],
        ),
        chart(
            "Coverage by time of day",
            "Within the interval, %",
            coverage,
            aim,
            [(aim - 20.0).max(0.0), 100.0],
        ),
    ];
    let days = checks.ratios.len() / analysis.series.slots();
    pair(
        charts,
        html! { "Each point rests on at most " (counted(days, "value")) ", so some scatter is chance." },
    )
}

fn fits(checks: &[Diagnostics; 2]) -> Markup {
    let both = |name: &str, cell: &dyn Fn(&Diagnostics) -> String| row(name, checks.iter().map(cell), false);
    let test = |test: Option<Test>| test.map_or(ABSENT.into(), |test| p_value(test.p_value));
    let rows = [
        both("Autocorrelation (portmanteau test), p-value", &|checks| test(checks.portmanteau)),
        both("Lags in that test", &|checks| checks.lags.to_string()),
        both("Periodic correlation, p-value", &|checks| test(checks.periodic_correlation)),
        both("Skewness", &|checks| fixed(checks.skewness, 1)),
        both("Kurtosis", &|checks| fixed(checks.kurtosis, 1)),
    ];
    html! {
        figure {
            (table(&["Standardised one-step errors", "SSLCARMA", "Deseasonalised CARMA"], rows))
            figcaption {
                "A p-value below 0.05 speaks against the model: autocorrelation asks for a higher order, and periodic "
                "correlation for other pieces. A test is n/a where the series is too short or the model has no period. "
                "Gaussian errors have skewness 0 and kurtosis 3; jumps raise both."
            }
        }
    }
}
