//! The posterior of each parameter, and of the spectrum.

use ls_estimation::Marginal;
use maud::{Markup, html};
use sslcarma_figures::chart::{Axis, BLUE, Bins, Chart, GREY};
use sslcarma_figures::number::{fixed, symbol};

use super::digits::significant;
use crate::fit_view::FitView;
use crate::page::parts::{pair, row, table};

/// The frequencies of the spectrum's curve, and the bins of a histogram.
const FREQUENCIES: i32 = 200;
const BINS: usize = 40;

pub(super) fn section(view: &FitView<'_>) -> Option<Markup> {
    let posterior = view.page.posterior?;
    let parameter = |Marginal { name, median, low, high, r_hat, ess, .. }: &Marginal| {
        // Two digits of the interval's width show.
        let digits = (median.abs() / (high - low)).log10().clamp(0.0, 10.0) as i32 + 3;
        let [median, low, high] =
            [median, low, high].map(|&x| significant(x, if low < high { digits } else { 4 }));
        let name = name.strip_prefix("coef_").map_or_else(|| symbol(name), str::to_owned);
        row(name, [median, format!("{low} to {high}"), fixed(*r_hat, 3), fixed(*ess, 0)], false)
    };
    let charts = spectrum(view).zip(posterior.parameters.iter().find(|x| x.low < x.high).map(histogram));
    Some(html! {
        (table(&["Parameter", "Median", "95% interval", "R-hat", "Effective draws"], posterior.parameters.iter().map(parameter)))
        p.soft {
            (posterior.chains) " chains of " (posterior.draws) " draws, of which " (posterior.divergences())
            " diverged. R-hat is near 1 if the chains agree."
        }
        @if let Some(charts) = charts {
            (pair(charts.into(), html! { "The spectrum is the process's own, without noise or aliasing. Its band holds 95% of the draws at each frequency." }))
        }
    })
}

/// Over the frequencies of the periodogram.
fn spectrum(view: &FitView<'_>) -> Option<Chart> {
    let (lowest, highest) = (view.spectrum.first()?.x, view.spectrum.last()?.x);
    let frequency = |k: i32| lowest * (highest / lowest).powf(f64::from(k) / f64::from(FREQUENCIES));
    let frequencies: Vec<f64> = (0..=FREQUENCIES).map(frequency).collect();
    let curves = view.page.posterior?.spectrum(&frequencies, &[0.025, 0.5, 0.975]);
    let axes =
        (Axis::log("Cycles per unit of time", frequencies.clone()), Axis::log("Density", curves.concat()));
    let band = frequencies.iter().enumerate().map(|(k, &x)| [x, curves[0][k], curves[2][k]]);
    let median = frequencies.iter().copied().zip(curves[1].iter().copied());
    Some(Chart::new("Spectrum", axes.0, axes.1).band("", BLUE, band).line("Median", BLUE, median))
}

fn histogram(marginal: &Marginal) -> Chart {
    let bins = Bins::spanning(marginal.draws.iter().copied(), BINS, false);
    let bars = bins.bars(bins.count(marginal.draws.iter().copied()).into_iter().map(|count| (0.0, count)));
    let y = Axis::counts("Draws", bars.iter().map(|bar| bar[3]));
    Chart::new(&format!("Draws of {}", symbol(&marginal.name)), bins.axis(&symbol(&marginal.name)), y)
        .bars("", GREY, bars)
}
