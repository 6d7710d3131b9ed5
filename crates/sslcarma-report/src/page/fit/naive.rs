//! Whether the model forecasts better than repeating the last season.

use ls_estimation::NaiveCheck;
use maud::{Markup, html};
use sslcarma_figures::chart::{Axis, BLUE, Chart, GREY, INK};
use sslcarma_figures::number::{counted, fixed};

use super::digits::significant;
use super::timeline::{HALF_TICKS, time_axis};
use crate::fit_view::{FitView, Rivals};
use crate::page::parts::pair;

pub(super) fn section(view: &FitView<'_>) -> Option<Markup> {
    let NaiveCheck { season, origins, model_error, naive_error, .. } = view.page.naive_check?;
    let (rivals, first, last) = (&view.rivals, view.rivals.first()?, view.rivals.last()?);
    let x = Axis::labelled("", 0.0, 2.0, vec![(0.5, "This model".into()), (1.5, "Naive".into())]);
    let errors =
        Chart::new("Mean absolute error", x, Axis::linear(view.page.name, [0.0, model_error, naive_error]))
            .bars("", BLUE, [[0.2, 0.8, 0.0, model_error]])
            .bars("", GREY, [[1.2, 1.8, 0.0, naive_error]]);
    let curve = |height: fn(&Rivals) -> f64| rivals.iter().map(move |point| (point.time, height(point)));
    let y =
        Axis::linear(view.page.name, rivals.iter().flat_map(|point| [point.value, point.model, point.naive]));
    let latest =
        Chart::new("The last of those forecasts", time_axis(view, first.time, last.time, HALF_TICKS), y)
            .line("Naive", GREY, curve(|point| point.naive))
            .line("Model", BLUE, curve(|point| point.model))
            .dots("Data", INK, curve(|point| point.value));
    let repeated = if season == 1 { "value".into() } else { counted(season, "value") };
    Some(html! {
        p {
            "From " (counted(origins, "origin")) ", each up to " (counted(season, "step")) " ahead, the model's median missed by "
            (significant(model_error, 3)) " on average. Repeating the last " (repeated) " missed by " (significant(naive_error, 3)) "."
            @if naive_error > 0.0 { " The ratio is " b { (fixed(model_error / naive_error, 2)) } "; below 1 the model wins." }
        }
        (pair([errors, latest], html! {
            "Each forecast uses only earlier values, but the parameters come from the whole series, which favours the model. "
            code { "sslcarma evaluate" } " refits, and so gives a fair test."
        }))
    })
}
