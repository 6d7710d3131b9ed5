//! The fits of a backtest: which follow one another, and how their forecasts join.

use std::ops::Range;

use rv_data::RealizedSeries;

use super::paths::Path;
use crate::{Model, Result};

/// One fit, and the origins that it serves.
pub(super) struct Fold {
    pub(super) fitted: Range<usize>,
    pub(super) tested: Range<usize>,
}

/// Cuts a model's folds into chains, within which each fit resumes the last. An optimum can be overtaken by another, so a
/// new chain begins once most of a fold's days are new to the chain's first fit.
pub(super) fn chains<'a>(
    model: &'a dyn Model,
    mut folds: &'a [Fold],
) -> impl Iterator<Item = (&'a dyn Model, &'a [Fold])> {
    let resumes = model.refitter().is_some();
    std::iter::from_fn(move || {
        let seen = folds.first()?.fitted.end;
        let is_near = |fold: &&Fold| resumes && 2 * (fold.fitted.end - seen) <= fold.fitted.len();
        Some((model, folds.split_off(..folds.iter().take_while(is_near).count().max(1))?))
    })
}

/// Joins one model's folds, or says which was the first to fail.
pub(super) fn join(
    outcomes: Vec<Result<Vec<Path>>>,
    folds: &[Fold],
    series: &RealizedSeries,
) -> Result<Vec<Path>, String> {
    let mut joined: Vec<Path> = Vec::new();
    for (outcome, fold) in outcomes.into_iter().zip(folds) {
        let (first, last) = (series.dates()[fold.fitted.start], series.dates()[fold.fitted.end - 1]);
        let paths = outcome.map_err(|error| format!("fitted on {first} to {last}: {error}"))?;
        if joined.is_empty() {
            joined = paths;
        } else {
            joined.iter_mut().zip(paths).for_each(|(path, next)| path.append(next));
        }
    }
    Ok(joined)
}
