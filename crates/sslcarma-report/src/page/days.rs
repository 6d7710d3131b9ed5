//! The backtest of whole days: their value at risk, and their variance.

use maud::{Markup, html};
use rv_forecast::{BacktestResult, Horizon, Path, RiskScore, Score, Scoreboard, TrafficLight};
use sslcarma_figures::chart::{Axis, BLUE, Chart, GREEN, GREY, INK, ORANGE, PURPLE};
use sslcarma_figures::number::{counted, fixed, p_value, percent};

use super::axes;
use super::parts::{self, HALF_TICKS, cautions, level, pair, row, table};

/// The tests of the value at risk, if there is one, with the breaches of `model` over time.
pub(super) fn risk(backtest: &BacktestResult, model: &str) -> Markup {
    let BacktestResult { scores, paths, .. } = backtest;
    let failures: Vec<String> = scores.failures.iter().map(ToString::to_string).collect();
    let followed = paths.models.iter().find(|path| path.model == model && !path.levels.is_empty());
    html! {
        (cautions(&scores.warnings))
        (cautions(&failures))
        @if let Some(path) = followed { (figure(backtest, path)) }
        @for tests in scores.risk.chunk_by(|a, b| a.ahead == b.ahead) {
            h3 { "Value at risk over " (counted(tests[0].ahead, "day")) }
            (table(
                &["Model", "Level", "Breached", "Light", "Coverage p", "Clustering p", "Loss over ES", "ES p"],
                tests.iter().map(|test| tested(test, model)),
            ))
        }
        @if !scores.risk.is_empty() {
            p.soft {
                "A breach is a loss beyond the value at risk. The light is the Basel zone of the breaches in the last "
                "250 days. A p-value below 0.05 says that the breaches are too many or too few, that they cluster, or "
                "that their losses are too large for the expected shortfall (ES). Over several days, the tests take "
                "only spans that do not overlap."
            }
        }
    }
}

fn tested(test: &RiskScore, model: &str) -> Markup {
    let cells = [
        Some(p_value(test.coverage_p_value)),
        Some(p_value(test.independence_p_value)),
        test.shortfall_ratio.map(|ratio| fixed(ratio, 2)),
        test.shortfall_p_value.map(p_value),
    ];
    html! {
        tr class=[(test.model == model).then_some("best")] {
            th scope="row" { (test.model) }
            td { (level(test.level)) }
            td { (percent(test.breached)) }
            td { (light(test.traffic_light)) }
            @for cell in cells { td { (cell.unwrap_or_default()) } }
        }
    }
}

pub(super) fn light(light: TrafficLight) -> Markup {
    html! { span class={ "light " (light) } { (light) } }
}

fn figure(BacktestResult { paths, .. }: &BacktestResult, path: &Path) -> Markup {
    let sign = if paths.short { -100.0 } else { 100.0 };
    let returns: Vec<f64> = paths.span_returns(path).map(|r| r.map_or(f64::NAN, |r| sign * r)).collect();
    let at = |day: usize| day as f64 + 0.5;
    let x = || axes::dates(&paths.dates[..returns.len()], None, HALF_TICKS);
    // The lowest and the highest level.
    let shown = [path.levels.first(), path.levels[1..].last()].into_iter().flatten().zip([BLUE, PURPLE]);
    let limits = |losses: &[f64]| losses.iter().map(|loss| -100.0 * loss).collect::<Vec<f64>>();

    let lows = shown.clone().flat_map(|(losses, _)| limits(&losses.value_at_risk));
    let y = Axis::linear("Log return, %", returns.iter().copied().chain(lows));
    let bars = returns.iter().enumerate().map(|(day, &r)| [at(day) - 0.4, at(day) + 0.4, 0.0, r]);
    let title = format!("Returns over {}", counted(path.ahead, "day"));
    let mut chart = match returns.len() {
        ..=400 => Chart::new(&title, x(), y).bars("", GREY, bars),
        _ => Chart::new(&title, x(), y).line("", GREY, bars.map(|bar| (bar[0] + 0.4, bar[3]))),
    };
    for (losses, color) in shown {
        let line = limits(&losses.value_at_risk).into_iter().enumerate().map(|(day, limit)| (at(day), limit));
        chart = chart.line(&format!("VaR {}", level(losses.level)), color, line);
    }
    let lowest = &path.levels[0];
    let breaches = |losses: &[f64]| -> Vec<bool> {
        returns.iter().zip(limits(losses)).map(|(&r, limit)| r < limit).collect()
    };
    let own = breaches(&lowest.value_at_risk);
    let marked = (0..returns.len()).filter(|&day| own[day]);
    let chart =
        chart.bars("Breach", ORANGE, marked.map(|day| [at(day) - 0.5, at(day) + 0.5, 0.0, returns[day]]));

    let running = |steps: Vec<f64>| {
        let add = |total: &mut f64, (day, step): (usize, f64)| {
            *total += step;
            Some((at(day), *total))
        };
        steps.into_iter().enumerate().scan(0.0, add).collect::<Vec<_>>()
    };
    let counts = |losses: &[f64]| running(breaches(losses).into_iter().map(f64::from).collect());
    let due = returns.iter().map(|r| if r.is_nan() { 0.0 } else { 1.0 - lowest.level });
    let mut lines =
        vec![("Due", INK, running(due.collect())), (&*path.model, BLUE, counts(&lowest.value_at_risk))];
    let benchmark = paths.get("riskmetrics", path.ahead).and_then(|path| path.levels.first());
    lines.extend(benchmark.map(|losses| ("riskmetrics", GREEN, counts(&losses.value_at_risk))));
    let y =
        Axis::counts("Breaches so far", lines.iter().filter_map(|line| Some(line.2.last()?.1)).chain([1.0]));
    let tally = Chart::new(&format!("Breaches of the {} level", level(lowest.level)), x(), y);
    let tally = lines.into_iter().fold(tally, |chart, (name, color, points)| chart.line(name, color, points));
    let caption = html! {
        "The value at risk of “" (path.model) "”, each forecast at the close before. The count of breaches should "
        "follow the number that is due. A steep stretch is a spell in which the risk was understated."
    };
    pair([chart, tally], caption)
}

/// The losses of the forecasts of variance.
pub(super) fn variances(scores: &Scoreboard) -> Markup {
    let line = |horizon: &Horizon, score: &Score| {
        let cells = [
            Some(horizon.ahead.to_string()),
            Some(fixed(score.qlike, 4)),
            score.relative.map(|ratio| fixed(ratio, 3)),
            score.diebold_mariano.map(|test| p_value(test.p_value)),
            Some(score.coverage).filter(|share| share.is_finite()).map(percent),
        ];
        row(&score.model, cells.map(Option::unwrap_or_default), score.model == horizon.verdict.best)
    };
    let rows = scores
        .horizons
        .iter()
        .flat_map(|horizon| horizon.models.iter().map(move |score| line(horizon, score)));
    html! {
        h3 { "The variance of whole days" }
        p { (parts::verdict(&scores.horizons[0])) }
        (table(&["Model", "Days", "QLIKE", "Ratio", "p-value", "Coverage"], rows))
        p.soft {
            "QLIKE scores the forecasts against the realized variance; lower is better. The ratio and the p-value "
            "compare it with that of “" (scores.benchmark) "”. Coverage is that of the " (level(scores.level)) " intervals."
        }
    }
}
