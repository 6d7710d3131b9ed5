//! The covariance H⁻¹JH⁻¹ of estimates (White, 1982).
//!
//! H is the information. The innovations are skewed and not independent, so J is the long-run
//! covariance of the scores: they are summed by period, and neighbouring periods get Bartlett weights.
//!
//! Where an estimate rests on a few rows, J is near 0, since the fit leaves no error there. So H⁻¹ is the least variance of a
//! regressor's coefficient, and of anything on few blocks.

use faer::{Mat, Side};
use sslcarma_linalg::dense::{add_scaled, dot};
use statrs::distribution::{ContinuousCDF, StudentsT};

use crate::error::Error;
use crate::objective::{Objective, Scores};
use crate::parameters::{Criterion, ParameterId};

/// The fewest sums of scores. A series of fewer periods is cut into shorter blocks.
const MIN_BLOCKS: usize = 40;

/// With fewer sums of scores than this, a J under H is mostly chance.
const FEW_BLOCKS: usize = 60;

/// A sandwich variance under this share of the plain one means that the parameter moves nothing, and has no scores.
const LEAST_INFLATION: f64 = 1e-3;

/// Eigenvalues of a correlation matrix are not known below this, given the rounding of its entries.
const LEAST_EIGENVALUE: f64 = 1e-13;

pub(super) struct Uncertainty {
    pub standard_error: f64,
    /// The ratio of the sandwich variance to the plain one.
    pub inflation: f64,
    /// The two-sided 95% point of Student's t, for the number of blocks.
    pub quantile: f64,
}

pub(crate) struct Sandwich {
    /// What each block of values adds to the error of each estimate.
    pub influences: Mat<f64>,
    /// The values in a block.
    pub block: usize,
    /// H⁻¹.
    inverse: Mat<f64>,
    /// For each estimate, whether its variance may be under H⁻¹. It may not if H is the information of the whole law.
    may_shrink: Vec<bool>,
}

impl Sandwich {
    /// The covariance of the `free` entries of θ, of which there must be one or more.
    pub fn new(objective: &dyn Objective, theta: &[f64], free: &[usize]) -> Result<Self, Error> {
        let problem = objective.problem();
        let Scores { per_value, information } = objective.scores(theta, free)?;
        let per_period = (problem.spec.partition().period() / problem.centred.gap).round() as usize;
        let block = per_period.min(problem.sample.values.len() / MIN_BLOCKS).max(1);
        let mut scores = Mat::<f64>::zeros(problem.sample.values.len().div_ceil(block), free.len());
        for column in 0..free.len() {
            for (row, values) in per_value.col_as_slice(column).chunks(block).enumerate() {
                scores[(row, column)] = values.iter().sum();
            }
        }
        let inverse = invert(&information)?;
        let is_ample = problem.spec.criterion != Criterion::Jumps && scores.nrows() >= FEW_BLOCKS;
        let may_shrink =
            |&index: &usize| is_ample && !matches!(problem.spec.entries[index].id, ParameterId::Regressor(_));
        Ok(Self {
            influences: &scores * &inverse,
            block,
            inverse,
            may_shrink: free.iter().map(may_shrink).collect(),
        })
    }

    /// The same, with no variance under H⁻¹.
    pub(super) fn never_shrinking(self) -> Self {
        Self { may_shrink: vec![false; self.may_shrink.len()], ..self }
    }

    /// The uncertainty of the sum of the estimates with these `weights`.
    pub(super) fn uncertainty(&self, weights: &[f64]) -> Uncertainty {
        let (blocks, count) = self.influences.shape();
        let freedom = blocks.saturating_sub(count).max(1) as f64;
        let quantile = student_quantile(freedom);
        let combined = |matrix: &Mat<f64>| {
            let mut sum = vec![0.0; matrix.nrows()];
            weights
                .iter()
                .enumerate()
                .for_each(|(k, &weight)| add_scaled(&mut sum, weight, matrix.col_as_slice(k)));
            sum
        };
        let influence = combined(&self.influences);
        let variance = long_run_product(&influence, &influence) * blocks as f64 / freedom;
        let plain = dot(weights, &combined(&self.inverse));
        let may_shrink = weights.iter().zip(&self.may_shrink).all(|(&weight, &may)| may || weight == 0.0);
        let least = if may_shrink { LEAST_INFLATION } else { 1.0 };
        let inflation = Some(variance / plain).filter(|&ratio| ratio > least).unwrap_or(1.0);
        Uncertainty { standard_error: (inflation * plain).sqrt(), inflation, quantile }
    }
}

/// The two-sided 95% point of Student's t.
pub(super) fn student_quantile(freedom: f64) -> f64 {
    StudentsT::new(0.0, 1.0, freedom).expect("the freedom is positive").inverse_cdf(0.975)
}

/// The covariance of the sums of two series, with Bartlett weights and the bandwidth of Newey and West (1994).
pub(crate) fn long_run_product(left: &[f64], right: &[f64]) -> f64 {
    let lags = (4.0 * (left.len() as f64 / 100.0).powf(2.0 / 9.0)) as usize;
    let products =
        |x: &[f64], y: &[f64], lag: usize| x.iter().skip(lag).zip(y).map(|(x, y)| x * y).sum::<f64>();
    let both_ways = |lag: usize| products(left, right, lag) + products(right, left, lag);
    products(left, right, 0)
        + (1..=lags).map(|lag| (1.0 - lag as f64 / (lags + 1) as f64) * both_ways(lag)).sum::<f64>()
}

/// The inverse of an information matrix. A direction without information gets a vast variance, not none.
pub(crate) fn invert(information: &Mat<f64>) -> Result<Mat<f64>, Error> {
    let size = information.nrows();
    let scale = |k: usize| information[(k, k)].max(f64::MIN_POSITIVE.sqrt()).sqrt();
    let correlation = Mat::from_fn(size, size, |i, j| information[(i, j)] / scale(i) / scale(j));
    let eigen = correlation.self_adjoint_eigen(Side::Lower).map_err(|_| periodic_kalman::Error::Overflow)?;
    let term = |i: usize, j: usize, k: usize| {
        eigen.U()[(i, k)] * eigen.U()[(j, k)] / eigen.S()[k].max(LEAST_EIGENVALUE)
    };
    Ok(Mat::from_fn(size, size, |i, j| (0..size).map(|k| term(i, j, k)).sum::<f64>() / scale(i) / scale(j)))
}
