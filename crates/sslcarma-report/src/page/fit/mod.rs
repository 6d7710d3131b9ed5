//! The page on a fit.

mod calendar;
mod components;
mod data;
mod digits;
mod estimates;
mod naive;
mod posterior;
mod timeline;

use carma_statespace::Transform;
use ls_estimation::{Error, Test};
use maud::{Markup, html};
use sslcarma_figures::chart::{Axis, BLUE, Bins, Chart, GREY, INK, series_correlogram};
use sslcarma_figures::number::{ABSENT, counted, fixed, p_value, short};

use super::frame::{Frame, Section};
use super::parts::{cautions, pair, row, table};
use crate::fit_view::{Compared, FitPage, FitView};

/// Standardised errors beyond this go in the end bins of their histogram.
const WIDEST_ERROR: f64 = 8.0;

impl FitPage<'_> {
    /// One HTML page that needs no other file, no script and no network.
    ///
    /// # Errors
    /// If the sample is not one that the model can filter.
    pub fn html(self) -> Result<String, Error> {
        let view = FitView::new(self)?;
        let (model, (p, q)) = (&self.fit.model, self.fit.model.carma().order());
        let sections = [
            ("data", "Data and forecast", Some(data::section(&view))),
            ("components", "Components", components::section(&view)),
            ("naive", "Against the naive forecast", naive::section(&view)),
            ("estimates", "Estimates", Some(estimates::section(&view))),
            ("posterior", "Posterior", posterior::section(&view)),
            ("season", "Season", season(&view)),
            ("dependence", "Dependence", Some(dependence(&view))),
            ("residuals", "Residual checks", Some(residuals(&view))),
        ];
        let sections: Vec<Section> = sections
            .into_iter()
            .filter_map(|(anchor, heading, contents)| Some((anchor, heading, contents?)))
            .collect();
        let lead = html! {
            p.soft {
                "CARMA(" (p) "," (q) ")"
                @if !model.components().is_empty() { " and " (counted(model.components().len(), "component")) }
                " for " (counted(self.fit.observations, "value"))
                @if self.name != "value" { " of " (self.name) }
                @if model.transform() != Transform::None { ", modelled as " (view.modelled_name()) } ". "
                (self.fit.method().title()) ", log-likelihood " (fixed(self.fit.log_likelihood, 2)) "."
                @if let Some(unit) = unit(&view) { " The unit of time is " (unit) "." }
            }
            (cautions(&estimates::troubles(self)))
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

/// The period of the process itself. Seasons that are components have their own section.
fn season(view: &FitView<'_>) -> Option<Markup> {
    let (phases, model) = (&view.phases, &view.page.fit.model);
    if phases.len() == 1 {
        let mean = digits::significant(phases[0].model_mean, 4);
        let text =
            html! { p { "The model has no period. The mean of " (view.modelled_name()) " is " (mean) "." } };
        return model.components().is_empty().then_some(text);
    }
    let steps = model.period() / model.step();
    let x = Axis::linear("Steps into the period", [0.0, steps]);
    let means = phases.iter().flat_map(|phase| [phase.sample_mean, phase.model_mean]);
    let mean = Chart::new("Seasonal mean", x.clone(), Axis::linear(&view.modelled_name(), means))
        .line("Model", BLUE, phases.iter().map(|phase| (phase.steps, phase.model_mean)))
        .dots("Data", INK, phases.iter().map(|phase| (phase.steps, phase.sample_mean)));
    let y = Axis::linear(
        "Variance per unit of time",
        phases.iter().map(|phase| phase.variance_rate).chain([0.0]),
    );
    let width = steps / phases.len() as f64;
    let bars = phases.iter().map(|phase| [phase.steps - width, phase.steps, 0.0, phase.variance_rate]);
    Some(pair(
        [mean, Chart::new("Intensity of the driver", x, y).bars("", BLUE, bars)],
        html! {
            "The period has " (short(steps)) " steps"
            @if let Some(clock) = view.clock.as_ref().filter(|clock| clock.is_dated()) { ", the first of which is " (clock.stamp(1.0)) }
            ". " @if !model.regressors().is_empty() { "The means leave out the regressors' terms." }
        },
    ))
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
            "Both are of the last 10,000 values or fewer, as modelled and less their means. The line is the mean, and the band the range, of 19 "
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
