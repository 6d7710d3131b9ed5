//! Linear least squares.

use faer::Mat;
use faer::linalg::solvers::SolveLstsq;

/// The coefficients that best explain column 0 of a table by the `regressors` columns after it, if finite.
pub(crate) fn regress(
    rows: usize,
    regressors: usize,
    entry: impl Fn(usize, usize) -> f64,
) -> Option<Vec<f64>> {
    if rows < regressors {
        return None;
    }
    let design = Mat::from_fn(rows, regressors, |row, column| entry(row, column + 1));
    let solution = design.qr().solve_lstsq(Mat::from_fn(rows, 1, |row, _| entry(row, 0)));
    let coefficients: Vec<f64> = (0..regressors).map(|k| solution[(k, 0)]).collect();
    coefficients.iter().all(|c| c.is_finite()).then_some(coefficients)
}

/// The errors of an autoregression with a constant; NaN where a value or one of its lags is missing.
///
/// If too few rows are complete, or they are collinear, the values come back as they are.
pub(crate) fn prewhiten(values: &[f64], lags: usize) -> Vec<f64> {
    /// More rows than this add nothing to a filter that only has to be roughly right.
    const MAX_ROWS: usize = 100_000;
    let complete = (lags..values.len()).filter(|&n| values[n - lags..=n].iter().all(|x| !x.is_nan()));
    let rows: Vec<usize> = complete.take(MAX_ROWS).collect();
    let entry = |n: usize, column: usize| if column <= lags { values[n - column] } else { 1.0 };
    let usable = rows.len() >= 4 * (lags + 1);
    let Some(fitted) =
        regress(rows.len(), lags + 1, |row, column| entry(rows[row], column)).filter(|_| usable)
    else {
        return values.to_vec();
    };
    let error =
        |n: usize| values[n] - (1..).zip(&fitted).map(|(column, c)| c * entry(n, column)).sum::<f64>();
    (0..values.len()).map(|n| if n < lags { f64::NAN } else { error(n) }).collect()
}
