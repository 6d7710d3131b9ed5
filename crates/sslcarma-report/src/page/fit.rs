//! The page on a fit.

use ls_estimation::{Error, Parameter, ParameterId, Test};
use maud::{Markup, html};
use sslcarma_figures::chart::{Axis, BLUE, Bins, Chart, GREY, INK, ORANGE, series_correlogram};
use sslcarma_figures::number::{ABSENT, counted, estimate, fixed, p_value, short, symbol};

use super::frame::{Frame, Section};
use super::parts::{HALF_TICKS, cautions, items, pair, row, table};
use crate::fit_view::{Compared, FitPage, FitView};

/// The half-width of a 95% band, in standard deviations.
const BAND: f64 = 1.96;

/// A band is drawn through at most this many spans, which is about one to a pixel.
const MAX_SPANS: usize = 400;

/// The bins of the histogram of the chances of a jump.
const JUMP_BINS: usize = 10;

/// Standardised errors beyond this go in the end bins of their histogram.
const WIDEST_ERROR: f64 = 8.0;

impl FitPage<'_> {
    /// One HTML page that needs no other file, no script and no network.
    ///
    /// # Errors
    /// If the sample is not one that the model can filter.
    pub fn html(self) -> Result<String, Error> {
        let view = FitView::new(self)?;
        let (p, q) = self.fit.model.carma().order();
        let sections: [Section; 5] = [
            ("data", "Data and forecast", data(&view)),
            ("estimates", "Estimates", estimates(&view)),
            ("season", "Season", season(&view)),
            ("dependence", "Dependence", dependence(&view)),
            ("residuals", "Residual checks", residuals(&view)),
        ];
        let lead = html! {
            p.soft {
                "CARMA(" (p) "," (q) ") for " (counted(self.fit.observations, "value"))
                @if self.name != "value" { " of " (self.name) } ". "
                (self.fit.method().title()) ", log-likelihood " (fixed(self.fit.log_likelihood, 2)) "."
                @if let Some(unit) = unit(&view) { " The unit of time is " (unit) "." }
            }
            @if !self.fit.warnings.is_empty() {
                p.caution { "The fit has " a href="#estimates" { (counted(self.fit.warnings.len(), "warning")) } "." }
            }
        };
        Ok(Frame { title: self.title, kind: "Model fit", remark: "", lead, sections: &sections }.html())
    }
}

/// The length of a unit of the model's time, if it has a clock of stamps.
fn unit(view: &FitView<'_>) -> Option<String> {
    let model = &view.page.fit.model;
    let step = model.clock()?.unit.as_ref()?;
    Some(if model.step() == 1.0 {
        step.clone()
    } else {
        format!("{} × {step}", short(model.step().recip()))
    })
}

/// An axis over the model's times, labelled as the file labels them.
fn time_axis(view: &FitView<'_>, from: f64, to: f64) -> Axis {
    let FitPage { shift, fit, .. } = view.page;
    let Some(clock) = view.clock.as_ref().filter(|clock| clock.is_dated()) else {
        let origin =
            shift + view.clock.as_ref().and_then(|clock| clock.stamp(0.0).parse().ok()).unwrap_or(0.0);
        let ticks = Axis::linear("", [from + origin, to + origin]).ticks;
        let ticks = ticks
            .iter()
            .step_by(ticks.len().div_ceil(HALF_TICKS + 1))
            .map(|&(at, _)| (at - origin, short(at)));
        return Axis::labelled("Time", from, to, ticks.collect());
    };
    let step = fit.model.step();
    let tick = |k: usize| {
        let steps = ((from + (to - from) * (k as f64 + 0.5) / HALF_TICKS as f64 + shift) / step).round();
        (steps * step - shift, clock.stamp(steps))
    };
    let ticks: Vec<(f64, String)> = (0..HALF_TICKS).map(tick).collect();
    let part = |stamp: &str, range| stamp.get(range).unwrap_or(stamp).replace('T', " ");
    // Dates suffice if they differ, and otherwise the year gives way to the time of day.
    let dates_differ = ticks.windows(2).all(|pair| part(&pair[0].1, 0..10) != part(&pair[1].1, 0..10));
    let range = if dates_differ { 0..10 } else { 5..16 };
    Axis::labelled("", from, to, ticks.iter().map(|(at, stamp)| (*at, part(stamp, range.clone()))).collect())
}

fn data(view: &FitView<'_>) -> Markup {
    let path = &view.path;
    let (past, future) = path.times.split_at(path.first_forecast);
    let chart = |title: &str, from: f64| {
        let first = past.partition_point(|&time| time < from);
        let smoothed = spans(&past[first..], &path.smoothed[first..], &path.smoothed_variances[first..]);
        let forecast = match &path.forecast_quantiles[..] {
            [low, .., high] => (0..low.len()).map(|k| [future[k], low[k], high[k]]).collect(),
            _ => spans(future, &path.forecasts, &path.forecast_variances),
        };
        let ends = smoothed.iter().chain(&forecast).flat_map(|span| [span[1], span[2]]);
        let y = Axis::linear(view.page.name, ends.chain(view.values[first..].iter().copied()));
        let to = forecast.last().map_or(past[past.len() - 1], |span| span[0]);
        let points = |times: &[f64], values: &[f64]| {
            times.iter().copied().zip(values.iter().copied()).collect::<Vec<_>>()
        };
        Chart::new(title, time_axis(view, past[first], to), y)
            .band("", BLUE, smoothed)
            .band("", ORANGE, forecast)
            .line("Smoothed", BLUE, points(&past[first..], &path.smoothed[first..]))
            .dots("Data", INK, points(&past[first..], &view.values[first..]))
            .line(if future.is_empty() { "" } else { "Forecast" }, ORANGE, points(future, &path.forecasts))
    };
    let whole = view.fold.map_or_else(|| chart("The whole series", past[0]), |period| folded(view, period));
    html! {
        (pair([whole, chart("The end, and what follows", view.close_up)], html! {
            "The smoothed path uses all the data, fills the gaps and leaves out measurement noise. "
            @if path.forecast_quantiles.is_empty() {
                "The bands are 95% bands for Gaussian errors. Where the residuals are skewed, the true band is skewed too."
            } @else {
                "Its 95% band is for Gaussian errors. The forecast's band lies between the model's 2.5% and 97.5% quantiles."
            }
            @if future.is_empty() { " A forecast needs rows with the regressors' future values." }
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
        time_axis(view, recent[0].0, recent[recent.len() - 1].0),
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

/// The 95% band about the `means`, with neighbours joined where there are many.
fn spans(times: &[f64], means: &[f64], variances: &[f64]) -> Vec<[f64; 3]> {
    let span =
        |n: usize| [times[n], means[n] - BAND * variances[n].sqrt(), means[n] + BAND * variances[n].sqrt()];
    let all: Vec<[f64; 3]> = (0..times.len().min(means.len())).map(span).collect();
    let width = all.last().map_or(0.0, |last| last[0] - all[0][0]) / MAX_SPANS as f64;
    let column = |span: &[f64; 3]| ((span[0] - all[0][0]) / width) as usize;
    let join = |x: [f64; 3], y: [f64; 3]| [y[0], x[1].min(y[1]), x[2].max(y[2])];
    all.chunk_by(|x, y| column(x) == column(y))
        .filter_map(|group| group.iter().copied().reduce(join))
        .collect()
}

fn estimates(view: &FitView<'_>) -> Markup {
    let fit = view.page.fit;
    let parameter = |parameter: &Parameter| {
        let ends = parameter.interval.map(|x| [x.low, x.high].map(|end| end.map_or("open".into(), estimate)));
        let remark = if parameter.fixed { "fixed" } else { "" };
        let interval = ends.map_or(remark.into(), |[low, high]| format!("{low} to {high}"));
        let name = match parameter.id() {
            Some(ParameterId::Regressor(name)) => name,
            _ => symbol(&parameter.name),
        };
        row(name, [estimate(parameter.estimate), interval], false)
    };
    let description = fit.model.describe();
    let root = |(k, &[real, imaginary]): (usize, &[f64; 2])| {
        let name = if imaginary > 0.0 {
            format!("{} ± {}i", estimate(real), estimate(imaginary))
        } else {
            estimate(real)
        };
        let period = description.oscillation_periods[k].map(short).unwrap_or_default();
        (imaginary >= 0.0).then(|| row(name, [short(description.half_lives[k]), period], false))
    };
    html! {
        (cautions(&fit.warnings))
        (table(&["Parameter", "Estimate", "95% interval"], fit.parameters.iter().map(parameter)))
        p.soft { "An end is open where the data set no limit. The intervals do not allow for any choice of the model." }
        (table(&["Root of a(z)", "Half-life", "Period of oscillation"], description.roots.iter().enumerate().filter_map(root)))
    }
}

fn season(view: &FitView<'_>) -> Markup {
    let (phases, model) = (&view.phases, &view.page.fit.model);
    if phases.len() == 1 {
        return html! { p { "The model is stationary, with the mean " (estimate(phases[0].model_mean)) "." } };
    }
    let steps = model.period() / model.step();
    let x = Axis::linear("Steps into the period", [0.0, steps]);
    let means = phases.iter().flat_map(|phase| [phase.sample_mean, phase.model_mean]);
    let mean = Chart::new("Seasonal mean", x.clone(), Axis::linear(view.page.name, means))
        .line("Model", BLUE, phases.iter().map(|phase| (phase.steps, phase.model_mean)))
        .dots("Data", INK, phases.iter().map(|phase| (phase.steps, phase.sample_mean)));
    let y = Axis::linear(
        "Variance per unit of time",
        phases.iter().map(|phase| phase.variance_rate).chain([0.0]),
    );
    let width = steps / phases.len() as f64;
    let bars = phases.iter().map(|phase| [phase.steps - width, phase.steps, 0.0, phase.variance_rate]);
    pair(
        [mean, Chart::new("Intensity of the driver", x, y).bars("", BLUE, bars)],
        html! {
            "The period has " (short(steps)) " steps"
            @if let Some(clock) = view.clock.as_ref().filter(|clock| clock.is_dated()) { ", the first of which is " (clock.stamp(1.0)) }
            ". " @if !model.regressors().is_empty() { "The means leave out the regressors' terms." }
        },
    )
}

fn dependence(view: &FitView<'_>) -> Markup {
    let chart = |title: &str,
                 points: &[Compared],
                 axis: fn(&'static str, Vec<f64>) -> Axis,
                 [x, y]: [&'static str; 2]| {
        let heights = points.iter().flat_map(|point| [point.sample, point.range[0], point.range[1]]);
        Chart::new(title, axis(x, points.iter().map(|point| point.x).collect()), axis(y, heights.collect()))
            .band("", BLUE, points.iter().map(|point| [point.x, point.range[0], point.range[1]]))
            .line("Model", BLUE, points.iter().map(|point| (point.x, point.model)))
            .dots("Data", INK, points.iter().map(|point| (point.x, point.sample)))
    };
    let correlation = chart("Autocorrelation", &view.autocorrelation, Axis::linear, ["Lag", "Correlation"]);
    let spectrum =
        chart("Spectrum", &view.spectrum, Axis::log, ["Cycles per unit of time", "Mean periodogram"]);
    pair(
        [correlation, spectrum],
        html! {
            "Both are of the last 10,000 values or fewer, less their means. The line is the mean, and the band the range, of 19 "
            "Gaussian series simulated from the model at the same times. So gaps and aliasing affect both sides alike. If the "
            "model is right, about one point in ten lies outside the band, and more if the tails are heavy."
        },
    )
}

fn residuals(view: &FitView<'_>) -> Markup {
    let errors: Vec<f64> = view.innovations.iter().copied().filter(|error| !error.is_nan()).collect();
    let clamped = || errors.iter().map(|error| error.clamp(-WIDEST_ERROR, WIDEST_ERROR));
    let bins = Bins::spanning(clamped().chain([-3.0, 3.0]), (errors.len().isqrt() + 4).min(60), false);
    let bars = bins.bars(bins.count(clamped()).into_iter().map(|count| (0.0, count)));
    let expected = |&[left, right, ..]: &[f64; 4]| {
        let middle = left.midpoint(right);
        (
            middle,
            errors.len() as f64 * (right - left) * (-middle * middle / 2.0).exp()
                / std::f64::consts::TAU.sqrt(),
        )
    };
    let normal: Vec<(f64, f64)> = bars.iter().map(expected).collect();
    let y = Axis::counts("Values", bars.iter().map(|bar| bar[3]).chain(normal.iter().map(|point| point.1)));
    let histogram = Chart::new("Standardised one-step errors", bins.axis("Standard deviations"), y)
        .bars("", GREY, bars)
        .line("Normal law", BLUE, normal);
    let correlogram = series_correlogram(
        "Their autocorrelation",
        "Lag in values",
        &errors,
        view.page.fit.model.slots(),
        60,
    );

    let checks = view.page.diagnostics;
    let test = |test: Option<Test>| test.map_or(ABSENT.into(), |test| p_value(test.p_value));
    let rows = [
        ("Autocorrelation, p-value", test(checks.portmanteau)),
        ("Periodic correlation, p-value", test(checks.periodic_correlation)),
        ("Skewness", fixed(checks.skewness, 2)),
        ("Kurtosis", fixed(checks.kurtosis, 2)),
    ];
    html! {
        (pair([histogram, correlogram], html! { "If the model is right, the errors have variance 1 and are uncorrelated." }))
        (table(&["Check", "Result"], rows.map(|(name, result)| row(name, [result], false))))
        p.soft {
            "A p-value below 0.05 speaks against the model: autocorrelation asks for a higher order, and periodic correlation "
            "for other pieces. Gaussian errors have skewness 0 and kurtosis 3; jumps raise both."
        }
    }
}
