//! Each level, trend and season, with its band.

use carma_statespace::Component;
use maud::{Markup, html};
use sslcarma_figures::chart::{Axis, BLUE, Chart};
use sslcarma_figures::number::{short, symbol};

use super::timeline::{points, spans, time_axis};
use crate::fit_view::FitView;
use crate::page::parts::{WIDE_TICKS, wide};

/// More periods than this would blur, so a longer season is drawn over its last ones.
const MOST_PERIODS: f64 = 16.0;

/// The height of each chart, in pixels.
const HEIGHT: u32 = 210;

pub(super) fn section(view: &FitView<'_>) -> Option<Markup> {
    let (model, path) = (&view.page.fit.model, &view.path);
    let times = &path.times[..path.first_forecast];
    let last = *times.last()?;
    let chart = |(k, component): (usize, &Component)| {
        let smoothed = &path.components[k];
        let first = component
            .period()
            .map_or(0, |period| times.partition_point(|&time| time < last - MOST_PERIODS * period));
        let mut title = symbol(&smoothed.name);
        title[..1].make_ascii_uppercase();
        title.extend(component.period().map(|period| format!(" of {} steps", short(period / model.step()))));
        title.extend((first > 0).then(|| format!(": the last {MOST_PERIODS} periods")));
        let (times, values) = (&times[first..], &smoothed.values[first..]);
        let band = spans(times, values, &smoothed.variances[first..], |_, end| end);
        let y = Axis::linear(&view.modelled_name(), band.iter().flat_map(|span| [span[1], span[2]]));
        Chart::new(&title, time_axis(view, times[0], last, WIDE_TICKS), y).band("", BLUE, band).line(
            "",
            BLUE,
            points(times, values),
        )
    };
    let charts: Vec<Chart> = model.components().iter().enumerate().map(chart).collect();
    let caption = html! {
        "Each is estimated from all the data, and has a 95% band. With the mean and the CARMA process they add up to "
        (view.modelled_name()) ". Where two can stand in for each other, both bands are wide though their sum is well known."
    };
    (!charts.is_empty()).then(|| wide(&charts, HEIGHT, caption))
}
