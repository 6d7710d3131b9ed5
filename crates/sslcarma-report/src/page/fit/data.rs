//! The data, the smoothed path and the forecast.

use carma_statespace::Transform;
use maud::{Markup, html};
use sslcarma_figures::chart::{Axis, BLUE, Chart, INK, ORANGE};
use sslcarma_figures::number::short;

use super::timeline::{HALF_TICKS, points, spans, time_axis};
use crate::fit_view::FitView;
use crate::page::parts::{items, pair};

/// The bins of the histogram of the chances of a jump.
const JUMP_BINS: usize = 10;

pub(super) fn section(view: &FitView<'_>) -> Markup {
    let (path, is_transformed) = (&view.path, view.page.fit.model.transform() != Transform::None);
    let (past, future) = path.times.split_at(path.first_forecast);
    let restore = |time: f64, modelled: f64| view.restore(time, modelled);
    let restored = |times: &[f64], list: &[f64]| {
        points(times, list).map(|(at, x)| (at, restore(at, x))).collect::<Vec<_>>()
    };
    let chart = |title: &str, from: f64| {
        let first = past.partition_point(|&time| time < from);
        let smoothed =
            spans(&past[first..], &path.smoothed[first..], &path.smoothed_variances[first..], restore);
        let forecast = match &path.forecast_quantiles[..] {
            [low, .., high] => future
                .iter()
                .zip(low.iter().zip(high))
                .map(|(&at, (&x, &y))| [at, restore(at, x), restore(at, y)])
                .collect(),
            _ => Vec::new(),
        };
        let ends = smoothed.iter().chain(&forecast).flat_map(|span| [span[1], span[2]]);
        let y = Axis::linear(view.page.name, ends.chain(view.values[first..].iter().copied()));
        let to = forecast.last().map_or(past[past.len() - 1], |span| span[0]);
        let name = if forecast.is_empty() { "" } else { "Forecast" };
        Chart::new(title, time_axis(view, past[first], to, HALF_TICKS), y)
            .band("", BLUE, smoothed)
            .band("", ORANGE, forecast)
            .line("Smoothed", BLUE, restored(&past[first..], &path.smoothed[first..]))
            .dots("Data", INK, points(&past[first..], &view.values[first..]))
            .line(name, ORANGE, restored(future, &path.forecasts))
    };
    let whole = view.fold.map_or_else(|| chart("The whole series", past[0]), |period| folded(view, period));
    html! {
        (pair([whole, chart("The end, and what follows", view.close_up)], html! {
            "The smoothed path uses all the data, fills the gaps and leaves out measurement noise. "
            @if is_transformed {
                "The lines are medians. The 95% bands are for Gaussian errors in " (view.modelled_name()) ", so here they are skewed."
            } @else if view.jumps.is_empty() {
                "The bands are 95% bands for Gaussian errors. Where the residuals are skewed, the true band is skewed too."
            } @else {
                "Its 95% band is for Gaussian errors. The forecast's band lies between the model's 2.5% and 97.5% quantiles."
            }
            @if let Some(first) = view.page.fit.model.bands().first() {
                " Each value is shown as the band " (first.name) " would have seen it, without its own offset, gain and delay."
            }
            @if view.page.posterior.is_some() { " The forecast averages over the posterior, so its band allows for the parameters' error." }
            @if path.forecasts.is_empty() { " A forecast needs rows with the regressors' future values." }
        }))
        @if !view.jumps.is_empty() { (jumps(view)) }
        @if !view.page.notes.is_empty() {
            h3 { "What was inferred" }
            (items(view.page.notes.iter().map(|note| html! { (note) })))
        }
    }
}

fn jumps(view: &FitView<'_>) -> Markup {
    let recent =
        &view.jumps[view.jumps.partition_point(|jump| jump.0 < view.close_up).min(view.jumps.len() - 2)..];
    let bars = recent.windows(2).map(|pair| [pair[0].0, pair[1].0, 0.0, pair[1].1]);
    let (x, y) = (
        time_axis(view, recent[0].0, recent[recent.len() - 1].0, HALF_TICKS),
        Axis::linear("Chance of a jump", [0.0, 1.0]),
    );
    let mut counts = [0.0; JUMP_BINS];
    view.jumps
        .iter()
        .for_each(|jump| counts[((jump.1 * JUMP_BINS as f64) as usize).min(JUMP_BINS - 1)] += 1.0);
    let edge = |bin: usize| bin as f64 / JUMP_BINS as f64;
    let all = Chart::new(
        "Jumps in the whole series",
        y.clone(),
        Axis::linear("Steps", counts.into_iter().chain([0.0])),
    )
    .bars("", BLUE, (0..JUMP_BINS).map(|bin| [edge(bin), edge(bin + 1), 0.0, counts[bin]]));
    pair(
        [all, Chart::new("Jumps at the end", x, y).bars("", BLUE, bars)],
        html! { "The chance that each step held a jump, given the values up to its end." },
    )
}

/// The data against the phase of an oscillation.
fn folded(view: &FitView<'_>, period: f64) -> Chart {
    let mut points: Vec<(f64, f64)> = view
        .path
        .times
        .iter()
        .zip(&view.values)
        .map(|(time, &value)| ((time / period).rem_euclid(1.0), value))
        .collect();
    points.sort_by(|x, y| x.0.total_cmp(&y.0));
    let y = Axis::linear(view.page.name, view.values.iter().copied());
    Chart::new(
        &format!("The whole series, folded at {}", short(period)),
        Axis::linear("Phase", [0.0, 1.0]),
        y,
    )
    .dots("Data", INK, points)
}
