//! Drawing against the model's time.

use jiff::civil::DateTime;
use sslcarma_figures::chart::Axis;

use super::calendar;
use crate::fit_view::FitView;

/// The most ticks on a chart that takes half of the page's width.
pub(super) const HALF_TICKS: usize = 5;

/// The half-width of a 95% band, in standard deviations.
const BAND: f64 = 1.96;

/// A band is drawn through at most this many spans, which is about one to a pixel.
const MAX_SPANS: usize = 400;

/// An axis over the model's times with at `most` so many ticks, labelled as the file labels them.
pub(super) fn time_axis(view: &FitView<'_>, from: f64, to: f64, most: usize) -> Axis {
    let (shift, step) = (view.page.shift, view.page.fit.model.step());
    let date = |time: f64| {
        let stamp = view.clock.as_ref().filter(|clock| clock.is_dated())?.stamp((time + shift) / step);
        stamp.parse::<DateTime>().ok()
    };
    if let Some(dates) = date(from).zip(date(to)) {
        return calendar::axis([from, to], dates.into(), most);
    }
    let origin = shift + view.clock.as_ref().and_then(|clock| clock.stamp(0.0).parse().ok()).unwrap_or(0.0);
    let ticks = Axis::linear("", [from + origin, to + origin]).ticks;
    // Enough decimals to tell the ticks apart, however far they lie from 0.
    let spacing = if let [first, second, ..] = &ticks[..] { second.0 - first.0 } else { 1.0 };
    let decimals = (-(1.001 * spacing).log10().floor()).max(0.0) as usize;
    let ticks = ticks.iter().step_by(ticks.len().div_ceil(most).max(1));
    Axis::labelled(
        "Time",
        from,
        to,
        ticks.map(|&(at, _)| (at - origin, format!("{at:.decimals$}"))).collect(),
    )
}

pub(super) fn points<'a>(times: &'a [f64], values: &'a [f64]) -> impl Iterator<Item = (f64, f64)> + 'a {
    times.iter().copied().zip(values.iter().copied())
}

/// The 95% band about the `means`, with neighbours joined where there are many. `restore` takes a time and an end.
pub(super) fn spans(
    times: &[f64],
    means: &[f64],
    variances: &[f64],
    restore: impl Fn(f64, f64) -> f64,
) -> Vec<[f64; 3]> {
    let span = |n: usize| {
        let half = BAND * variances[n].max(0.0).sqrt();
        [times[n], restore(times[n], means[n] - half), restore(times[n], means[n] + half)]
    };
    let all: Vec<[f64; 3]> = (0..times.len().min(means.len())).map(span).collect();
    let width = all.last().map_or(0.0, |last| last[0] - all[0][0]) / MAX_SPANS as f64;
    let column = |span: &[f64; 3]| ((span[0] - all[0][0]) / width) as usize;
    let join = |x: [f64; 3], y: [f64; 3]| [y[0], x[1].min(y[1]), x[2].max(y[2])];
    all.chunk_by(|x, y| column(x) == column(y))
        .filter_map(|group| group.iter().copied().reduce(join))
        .collect()
}
