//! The study's figures.

use carma_statespace::Model;
use ls_estimation::{MethodSummary, Replication, StudySummary, stats::quantile};

use crate::chart::{Axis, BLUE, Bins, Chart, INK, ORANGE, series_correlogram, svg};
use crate::number::{short, symbol};

/// The most lags in the correlogram, which otherwise spans four periods.
const MAX_LAGS: usize = 400;

/// Estimates this close to the truth, relative to it, are drawn as errors: an axis could not tell them apart.
const EXACT: f64 = 1e-4;

/// Estimates more than this many interquartile ranges beyond a quartile are counted, but not drawn.
const FENCE: f64 = 12.0;

/// One estimate, and whether any parameter of its fit is at a bound. That one drags the others along.
struct Draw {
    estimate: f64,
    at_bound: bool,
}

pub(super) fn path(model: &Model, values: &[f64]) -> String {
    let (step, slots) = (model.step(), model.slots());
    let points = values.iter().enumerate().map(|(n, &value)| ((n + 1) as f64 * step, value));
    let (x, y) =
        (Axis::linear("Time", [0.0, values.len() as f64 * step]), Axis::linear("Y", values.iter().copied()));
    let lag_title = format!("Lag, in steps of {} (a period is {slots})", short(step));
    let charts = [
        Chart::new("Sample path", x, y).line("Replication 1", BLUE, points),
        series_correlogram("Sample autocorrelation", &lag_title, values, slots, MAX_LAGS),
    ];
    svg(&charts, 2, (520, 340))
}

/// A column for each method and a row for each parameter.
pub(super) fn distributions(summary: &StudySummary, replications: &[Replication]) -> String {
    let panel = |own: &MethodSummary, (name, truth): &(String, f64)| {
        let fits = replications.iter().filter(|replication| replication.method == own.method);
        let draw = |fit: &Replication| {
            let at_bound = fit.parameters.iter().any(|parameter| parameter.at_bound);
            fit.parameter(name).map(|parameter| Draw { estimate: parameter.estimate, at_bound })
        };
        let draws: Vec<Draw> = fits.filter_map(draw).collect();
        histogram(own.method.title(), &symbol(name), *truth, &draws)
    };
    let charts: Vec<Chart> = summary
        .truth
        .iter()
        .flat_map(|truth| summary.methods.iter().map(move |own| panel(own, truth)))
        .collect();
    svg(&charts, summary.methods.len().max(1), (380, 230))
}

fn histogram(method: &str, symbol: &str, truth: f64, draws: &[Draw]) -> Chart {
    let mut title = format!("{method}: {symbol}");
    let estimates: Vec<f64> = draws.iter().map(|draw| draw.estimate).filter(|x| x.is_finite()).collect();
    if estimates.is_empty() {
        let empty = |title| Axis::labelled(title, 0.0, 1.0, Vec::new());
        return Chart::new(&title, empty("No fit gave an estimate"), empty("Fits"));
    }
    let [low, first, third, high] = [0.01, 0.25, 0.75, 0.99].map(|share| quantile(estimates.clone(), share));
    let exact = (first - truth).abs().max((third - truth).abs()) < EXACT * truth.abs();
    // A long right tail needs a log scale, but a pile at zero would stretch one without end.
    let log = truth > 0.0 && high > 5.0 * first && low > 1e-4 * high;
    let origin = if exact { truth } else { 0.0 };

    let reach = FENCE * (third - first).max(if exact { f64::EPSILON * truth.abs() } else { 0.0 });
    let shown = |draw: &&Draw| match draw.estimate {
        x if log && !exact => x > 1e-4 * high,
        x => (draw.at_bound && !exact) || (first - reach..=third + reach).contains(&x),
    };
    let places = |at_bound: bool| {
        draws
            .iter()
            .filter(shown)
            .filter(move |draw| draw.at_bound == at_bound)
            .map(|draw| draw.estimate - origin)
    };
    let count = (2.0 * (estimates.len() as f64).sqrt()).clamp(9.0, 41.0) as usize;
    let bins =
        Bins::spanning(places(false).chain(places(true)).chain([truth - origin]), count, log && !exact);
    let (free, bound) = (bins.count(places(false)), bins.count(places(true)));
    let stacks = || free.iter().zip(&bound).map(|(&free, &bound)| (free, free + bound));

    let x_title = match (exact, log) {
        (true, _) => "Estimate less the true value".to_owned(),
        (_, true) => "Estimate, log scale".into(),
        _ => "Estimate".into(),
    };
    let hidden = draws.len() - draws.iter().filter(shown).count();
    if hidden > 0 {
        title = format!("{title} ({hidden} beyond the axis)");
    }
    let bound_name = if bound.iter().any(|&count| count > 0.0) { "Fit at a bound" } else { "" };
    Chart::new(&title, bins.axis(&x_title), Axis::counts("Fits", stacks().map(|(_, top)| top)))
        .bars("", BLUE, bins.bars(free.iter().map(|&count| (0.0, count))))
        .bars(bound_name, ORANGE, bins.bars(stacks()))
        .rule_at_x(&format!("True value, {}", short(truth)), INK, truth - origin)
}
