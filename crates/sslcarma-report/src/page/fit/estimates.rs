//! The estimates, and which of a fit's warnings are trouble.

use ls_estimation::{Fit, Parameter, ParameterId, Test, Warning};
use maud::{Markup, html};
use sslcarma_figures::number::symbol;

use super::digits::{digits_of, significant, with_interval};
use crate::fit_view::{FitPage, FitView};
use crate::page::parts::{items, row, table};

/// A residual test that fails at this level is trouble. Laxer ones would fail too often by chance, over many fits.
const CLEAR_FAILURE: f64 = 0.001;

/// Whether a warning only qualifies an estimate, and casts no doubt on the model or its forecasts.
fn is_routine(warning: &Warning) -> bool {
    matches!(
        warning,
        Warning::OnlyRatios { .. }
            | Warning::OnlyProducts { .. }
            | Warning::WeaklyIdentified { .. }
            | Warning::AtBound { .. }
            | Warning::CommonRoot
    )
}

fn warnings(fit: &Fit, routine: bool) -> Vec<String> {
    let is_routine = |k: usize| fit.typed_warnings.get(k).is_some_and(is_routine);
    (0..fit.warnings.len()).filter(|&k| is_routine(k) == routine).map(|k| fit.warnings[k].clone()).collect()
}

/// What should make a reader doubt the fit.
pub(super) fn troubles(page: FitPage<'_>) -> Vec<String> {
    let tests = [
        (page.diagnostics.portmanteau, "are correlated (p < 0.001), so the model leaves out some pattern"),
        (
            page.diagnostics.periodic_correlation,
            "still follow the period (p < 0.001), so the model's season is too plain",
        ),
    ];
    let fails = |test: Option<Test>| test.is_some_and(|test| test.p_value < CLEAR_FAILURE);
    let failed = tests.into_iter().filter(|test| fails(test.0));
    let sentence = |(_, fault)| format!("The one-step errors {fault}. Its intervals may be too narrow.");
    warnings(page.fit, false).into_iter().chain(failed.map(sentence)).collect()
}

pub(super) fn section(view: &FitView<'_>) -> Markup {
    let fit = view.page.fit;
    let parameter = |parameter: &Parameter| {
        let name = match parameter.id() {
            Some(ParameterId::Regressor(name)) => name,
            _ => symbol(&parameter.name),
        };
        row(name, with_interval(parameter), false)
    };
    // A half-life is as vague as the vaguest coefficient of a(z). A frequency may be as sharp as the sharpest.
    let digits =
        || fit.parameters.iter().filter(|x| matches!(x.id(), Some(ParameterId::Ar(_)))).map(digits_of);
    let (vague, sharp) = (digits().min().unwrap_or(2), digits().max().unwrap_or(2));
    let description = fit.model.describe();
    let root = |(k, &[real, imaginary]): (usize, &[f64; 2])| {
        let mut name = significant(real, vague);
        name.extend((imaginary > 0.0).then(|| format!(" ± {}i", significant(imaginary, sharp))));
        let period = description.oscillation_periods[k].map(|period| significant(period, sharp));
        let cells = [significant(description.half_lives[k], vague), period.unwrap_or_default()];
        (imaginary >= 0.0).then(|| row(name, cells, false))
    };
    let remarks = warnings(fit, true);
    html! {
        (table(&["Parameter", "Estimate", "95% interval"], fit.parameters.iter().map(parameter)))
        p.soft { "An end is open where the data set no limit. The intervals do not allow for any choice of the model." }
        @if !remarks.is_empty() { div.soft { (items(remarks.iter().map(|remark| html! { (remark) }))) } }
        (table(&["Root of a(z)", "Half-life", "Period of oscillation"], description.roots.iter().enumerate().filter_map(root)))
    }
}
