//! The models compared out of sample.

use maud::{Markup, html};
use rv_forecast::{BacktestResult, Horizon, ModelSpec, Path, Refit, Score, Scoreboard};
use sslcarma_figures::chart::{Axis, BLUE, Chart, GREEN, INK, ORANGE, PURPLE};
use sslcarma_figures::number::{counted, fixed, p_value, percent, scientific};

use super::parts::{self, VOLATILITY, WIDE_TICKS, absent, cautions, level, row, stepped, table, timed, wide};
use super::{axes, days};
use crate::Analysis;

/// About how many slots the close-up shows, in whole days.
const CLOSE_UP: usize = 130;

pub(super) fn section(analysis: &Analysis) -> Markup {
    let backtest = match analysis.backtest() {
        Ok(backtest) => backtest,
        Err(reason) => return absent("No backtest", reason),
    };
    let scores = &backtest.scores;
    let failures: Vec<String> = scores.failures.iter().map(ToString::to_string).collect();
    let followed =
        analysis.forecast_checks.as_ref().ok().and_then(|checks| backtest.paths.get(&checks.model, 1));
    html! {
        p {
            "Each model was fitted to the first " (counted(scores.train_days, "day"))
            @if let Refit::Every(days) = scores.refit { ", and again after every " (counted(days, "day")) "," }
            " and then forecast the " (counted(scores.test_days, "day")) " from " (parts::date(scores.first_test_date))
            " to " (parts::date(scores.last_test_date)) ", seeing nothing past the origin of each forecast."
        }
        (cautions(&scores.warnings))
        (cautions(&failures))
        @for horizon in &scores.horizons { (losses(scores, horizon)) }
        (key(scores))
        (lead(analysis, backtest))
        @if let Some(path) = followed { (close_up(analysis, backtest, path)) }
    }
}

/// The test of the figures that head the page.
pub(super) fn whole_days(analysis: &Analysis) -> Markup {
    html! {
        h3 #days { "Whole days" }
        @match analysis.day_backtest() {
            Ok(backtest) => {
                p { "Each of the " (counted(backtest.scores.test_days, "test day")) " was also forecast as a whole, at the close before it." }
                (days::risk(backtest, &analysis.model))
                (days::variances(&backtest.scores))
            }
            Err(reason) => (absent("No backtest of whole days", reason)),
        }
    }
}

fn ranked<'a>(scores: &Scoreboard, horizon: &'a Horizon) -> Vec<&'a Score> {
    let mut models: Vec<&Score> = horizon.models.iter().collect();
    models.sort_by(|a, b| a.loss(scores.loss).total_cmp(&b.loss(scores.loss)));
    models
}

fn losses(scores: &Scoreboard, horizon: &Horizon) -> Markup {
    let line = |score: &Score| {
        let test = score.diebold_mariano;
        let cells = [
            Some(fixed(score.qlike, 4)),
            score.relative.map(|ratio| fixed(ratio, 3)),
            test.map(|test| fixed(test.statistic, 2)),
            test.map(|test| p_value(test.p_value)),
            score.set_p_value.map(|_| if score.in_set { "yes" } else { "no" }.into()),
            Some(scientific(score.mse)),
            Some(scientific(score.mae)),
            Some(percent(score.coverage)),
            score.floor.map(|_| percent(score.non_positive)),
        ];
        row(&score.model, cells.map(Option::unwrap_or_default), score.model == horizon.verdict.best)
    };
    let header =
        ["Model", "QLIKE", "Ratio", "DM", "p-value", "In the set", "MSE", "MAE", "Coverage", "Not positive"];
    html! {
        h3 { @if horizon.ahead == 1 { "One slot ahead" } @else { "One day ahead (" (horizon.ahead) " slots)" } }
        p { (parts::verdict(horizon)) }
        (table(&header, ranked(scores, horizon).into_iter().map(line)))
    }
}

fn key(scores: &Scoreboard) -> Markup {
    let models = &scores.horizons[0].models;
    let describe = |score: &Score| {
        html! {
            b { (score.model) }
            @if let Ok(spec) = score.model.parse::<ModelSpec>() { ": " (spec.description().replace('`', "")) }
        }
    };
    html! {
        p.soft {
            "QLIKE, which ranks the models, is the mean of r − ln r − 1 for r = realized over forecast variance; lower "
            "is better. The ratio and the Diebold-Mariano test (DM) compare it with that of “" (scores.benchmark)
            "”. The set is the " (level(scores.confidence)) " model confidence set: the models that cannot be told from "
            "the best. Coverage is that of the " (level(scores.level)) " intervals."
            @if let Some(floor) = models.iter().find_map(|score| score.floor) {
                " Where a model can forecast a variance that is not positive, forecasts below " (scientific(floor))
                " are raised to that floor for scoring."
            }
        }
        details { summary { "What the models are" } (parts::items(models.iter().map(describe))) }
    }
}

/// How the best models' lead over the benchmark built up.
fn lead(analysis: &Analysis, BacktestResult { scores, paths, .. }: &BacktestResult) -> Markup {
    let Some(benchmark) = paths.get(&scores.benchmark, 1) else { return html! {} };
    let saved = |path: &Path| -> Vec<f64> {
        let pairs = paths.losses(benchmark, scores.loss).zip(paths.losses(path, scores.loss));
        let add = |total: &mut f64, (theirs, ours): (Option<f64>, Option<f64>)| {
            *total += theirs.zip(ours).map_or(0.0, |(theirs, ours)| theirs - ours);
            Some(*total)
        };
        pairs.scan(0.0, add).collect()
    };
    let colors = [BLUE, ORANGE, GREEN, PURPLE];
    // A model that is far behind would flatten the other lines.
    let close =
        |(rank, score): &(usize, &Score)| *rank == 0 || score.relative.is_none_or(|ratio| ratio < 1.25);
    let rivals =
        ranked(scores, &scores.horizons[0]).into_iter().filter(|score| score.model != scores.benchmark);
    let rivals = rivals.enumerate().filter(close).filter_map(|(_, score)| paths.get(&score.model, 1));
    let lines: Vec<_> = rivals.zip(colors).map(|(path, color)| (&path.model, color, saved(path))).collect();
    if lines.is_empty() {
        return html! {};
    }
    let x = axes::dates(&paths.dates, analysis.series.slot_times(), WIDE_TICKS);
    let y = Axis::linear(
        "QLIKE saved, summed",
        lines.iter().flat_map(|line| line.2.iter().copied()).chain([0.0]),
    );
    let frame =
        Chart::new(&format!("Lead over {}, one slot ahead", scores.benchmark), x, y).rule_at_y("", INK, 0.0);
    let chart = lines
        .into_iter()
        .fold(frame, |chart, (name, color, saved)| chart.line(name, color, timed(saved, paths.slots)));
    let caption = html! {
        "The leading models. A line rises while its model beats the benchmark. A steady climb is a lasting "
        "advantage; a single step is one event."
    };
    wide(&[chart], 300, caption)
}

/// The last days of the test, slot by slot.
fn close_up(
    analysis: &Analysis,
    BacktestResult { scores, paths, .. }: &BacktestResult,
    path: &Path,
) -> Markup {
    let days = (CLOSE_UP / paths.slots).clamp(1, paths.dates.len());
    let first = paths.dates.len() - days;
    let shown = |values: &[f64]| -> Vec<f64> {
        values[first * paths.slots..].iter().map(|&variance| analysis.annualised(variance.max(0.0))).collect()
    };
    let actual = paths.actual[first * paths.slots..].iter();
    let actual: Vec<f64> = actual.map(|actual| actual.map_or(f64::NAN, |x| analysis.annualised(x))).collect();
    let [forecast, low, high] = [&path.forecast, &path.low, &path.high].map(|values| shown(values));
    let x = axes::dates(&paths.dates[first..], analysis.series.slot_times(), WIDE_TICKS + 1);
    let y = Axis::linear(VOLATILITY, actual.iter().chain(&high).chain(&forecast).copied().chain([0.0]));
    let chart = Chart::new(&format!("The last {} of the test", counted(days, "day")), x, y)
        .band(
            &format!("{} interval", level(scores.level)),
            BLUE,
            stepped(low.into_iter().zip(high), 0, paths.slots),
        )
        .line("Realized", INK, timed(actual, paths.slots))
        .line("Forecast", BLUE, timed(forecast, paths.slots));
    wide(&[chart], 300, html! { "What “" (path.model) "” forecast one slot ahead, and what happened." })
}
