//! The paper's data study on this series: its Figures 2 to 5 and Table 3.

use ls_estimation::Status;
use maud::{Markup, html};
use rv_forecast::{ComparedFit, Comparison};
use sslcarma_figures::chart::{Axis, BLUE, Chart, INK, ORANGE, series_correlogram};
use sslcarma_figures::number::{counted, estimate, list, percent, scientific, symbol};

use super::axes;
use super::parts::{self, HALF_TICKS, WIDE_TICKS, absent, pair, row, table, timed, wide};
use crate::Analysis;
use crate::analysis::block_means;

/// The most lags in a correlogram, which otherwise spans four days.
const MAX_LAGS: usize = 3000;

/// The most points on each line of Figure 5. Two denser lines would hide each other.
const MAX_ERRORS: usize = 300;

pub(super) fn section(analysis: &Analysis) -> Markup {
    let (name, values) = (parts::measure(analysis), analysis.series.values());
    let figure2 = pair(
        path_and_correlogram(
            analysis,
            name,
            Axis::log("Variance in a slot, log scale", values.iter().copied()),
            values,
        ),
        html! {
            b { "Figure 2." } " The series and its autocorrelation. Peaks at whole days show periodic correlation."
            @if values.contains(&0.0) { " Zeros lie at the foot of the log scale." }
        },
    );
    html! {
        p {
            "The paper fits two models by least squares and compares their one-step errors in sample: the SSLCARMA, "
            "whose jumps arrive at a rate that repeats each day, and an ordinary CARMA on the deseasonalised series. "
            "Figures and tables are numbered as in the paper. Errors in sample flatter a model, so choose one by the "
            a href="#backtest" { "backtest" } "."
        }
        (figure2)
        @match analysis.comparison() {
            Ok(comparison) => {
                (table3(comparison))
                (figure3(analysis, comparison))
                (figure4(analysis, comparison))
                (figure5(analysis, comparison))
            }
            Err(reason) => (absent("No fit, and so no Table 3 or Figures 3 to 5", reason)),
        }
    }
}

fn path_and_correlogram(analysis: &Analysis, name: &str, y: Axis, values: &[f64]) -> [Chart; 2] {
    let (series, slots) = (&analysis.series, analysis.series.slots());
    let x = axes::dates(series.dates(), series.slot_times(), HALF_TICKS);
    let lags = format!("Lag in slots (a day has {slots})");
    [
        Chart::new(name, x, y).line("", BLUE, timed(values.iter().copied(), slots)),
        series_correlogram("Autocorrelation", &lags, values, slots, MAX_LAGS),
    ]
}

fn table3(comparison: &Comparison) -> Markup {
    let (fits, (p, q)) =
        ([&comparison.sslcarma, &comparison.carma], comparison.sslcarma.fit.model.carma().order());
    let both = |name: &str, cell: &dyn Fn(&ComparedFit) -> String| row(name, fits.map(cell), false);
    let estimates = comparison.sslcarma.fit.parameters.iter().map(|parameter| {
        both(&symbol(&parameter.name), &|model| {
            // One piece has no share to estimate.
            let applies = !parameter.name.starts_with("lambda") || model.fit.model.partition().pieces() > 1;
            let found = model.fit.parameter(&parameter.name).filter(|_| applies);
            let bound = if found.is_some_and(|found| found.at_bound) { "at a bound: " } else { "" };
            found.map(|found| format!("{bound}{}", estimate(found.estimate))).unwrap_or_default()
        })
    });
    let errors = [
        both("Mean absolute error", &|model| scientific(model.mae)),
        both("Sum of squared errors", &|model| scientific(model.sse)),
        both("Predictions of zero or less", &|model| percent(model.non_positive)),
        both("Converged", &|model| if model.fit.status == Status::Converged { "yes" } else { "no" }.into()),
    ];
    let names = [format!("SSLCARMA({p},{q})"), format!("Deseasonalised CARMA({p},{q})")];
    let warnings =
        names.iter().zip(fits).flat_map(|(name, model)| model.fit.warnings.iter().map(move |w| (name, w)));
    let warnings: Vec<Markup> = warnings.map(|(name, warning)| html! { (name) ": " (warning) }).collect();
    html! {
        figure {
            (table(&["Estimate", &names[0], &names[1]], estimates.chain(errors)))
            figcaption {
                b { "Table 3." } " Least-squares estimates from " (counted(comparison.observations, "value"))
                ". Time is in slots, and the day is cut into pieces of " (list(&comparison.lengths))
                ". Least squares sees only the ratios of the rates, so each λ is its piece's share of a day's jumps."
            }
        }
        @if !warnings.is_empty() {
            details { summary { "What the data could not settle" } (parts::items(warnings.into_iter())) }
        }
    }
}

fn figure3(analysis: &Analysis, comparison: &Comparison) -> Markup {
    let (series, model) = (&analysis.series, &comparison.sslcarma);
    let x = axes::dates(series.dates(), series.slot_times(), WIDE_TICKS);
    let errors = absolute_errors(model);
    let y = Axis::linear(
        "Variance",
        series.values().iter().chain(&model.predictions).chain(&errors).copied().chain([0.0]),
    );
    let chart = |title, color, values: &[f64]| {
        Chart::new(title, x.clone(), y.clone()).line("", color, timed(values.iter().copied(), series.slots()))
    };
    let charts = [
        chart(parts::measure(analysis), INK, series.values()),
        chart("One-step predictions of the SSLCARMA", BLUE, &model.predictions),
        chart("Their absolute errors", ORANGE, &errors),
    ];
    wide(
        &charts,
        200,
        html! { b { "Figure 3." } " The series, its predictions and their errors, on one scale." },
    )
}

fn figure4(analysis: &Analysis, comparison: &Comparison) -> Markup {
    let values: Vec<f64> = comparison.deseasonalised.iter().map(|value| value.unwrap_or(f64::NAN)).collect();
    let y = Axis::linear("Multiples of the slot's median", values.iter().copied());
    let caption = html! {
        b { "Figure 4." } " The series less its mean, over the median of its slot: the input of the ordinary CARMA."
    };
    pair(path_and_correlogram(analysis, "Deseasonalised series", y, &values), caption)
}

fn figure5(analysis: &Analysis, comparison: &Comparison) -> Markup {
    let (series, slots) = (&analysis.series, analysis.series.slots());
    let days = series.days().div_ceil(MAX_ERRORS);
    let length = if series.values().len() <= MAX_ERRORS || series.days() < 10 { 1 } else { days * slots };
    let [ours, theirs] = [&comparison.sslcarma, &comparison.carma]
        .map(|model| block_means(&absolute_errors(model), length, slots));
    let y = Axis::log("Error in variance, log scale", ours.iter().chain(&theirs).map(|&(_, error)| error));
    let chart =
        Chart::new("Absolute errors", axes::dates(series.dates(), series.slot_times(), WIDE_TICKS), y)
            .line("Deseasonalised CARMA", ORANGE, theirs)
            .line("SSLCARMA", BLUE, ours);
    let caption = html! {
        b { "Figure 5." } " The absolute one-step errors of both models"
        @if length > 1 { ", averaged over " (counted(days, "day")) " at a time" }
        ". Their means are " (scientific(comparison.sslcarma.mae)) " for the SSLCARMA and "
        (scientific(comparison.carma.mae)) " for the CARMA."
    };
    wide(&[chart], 290, caption)
}

fn absolute_errors(model: &ComparedFit) -> Vec<f64> {
    model.errors.iter().map(|error| error.map_or(f64::NAN, f64::abs)).collect()
}
