//! The covariance H⁻¹JH⁻¹ of quasi-likelihood estimates.
//!
//! H is the Gaussian information. The innovations are skewed and not independent, so J is the long-run
//! covariance of the scores: they are summed by period, and neighbouring periods get Bartlett weights.

use faer::{Mat, Side};
use statrs::distribution::{ContinuousCDF, StudentsT};

use crate::Error;
use crate::search::Problem;

/// The fewest sums of scores. A series of fewer periods is cut into shorter blocks.
const MIN_BLOCKS: usize = 40;

/// The relative step of the central differences.
const STEP: f64 = 1e-5;

pub(super) struct Uncertainty {
    pub standard_error: f64,
    /// The ratio of the sandwich variance to the Gaussian one.
    pub inflation: f64,
    /// The two-sided 95% point of Student's t, for the number of blocks.
    pub quantile: f64,
}

pub(super) struct Sandwich {
    /// What each block of values adds to the error of each estimate.
    pub influences: Mat<f64>,
    /// The values in a block.
    pub block: usize,
    /// H⁻¹.
    inverse: Mat<f64>,
}

impl Sandwich {
    /// The covariance of the `free` entries of θ, of which there must be one or more.
    pub fn new(problem: &Problem<'_>, theta: &[f64], free: &[usize]) -> Result<Self, Error> {
        let (sample, count) = (&problem.sample, free.len());
        let filter = |theta: &[f64]| Ok::<_, Error>(problem.system(theta)?.1.filter(sample.values)?);
        let centre = filter(theta)?;
        let errors = centre.standardized_innovations(sample.values);
        let present = || (0..errors.len()).filter(|&n| !errors[n].is_nan());

        let per_period = (problem.partition.period() / sample.gap).round() as usize;
        let block = per_period.min(errors.len() / MIN_BLOCKS).max(1);
        let blocks = errors.len().div_ceil(block);

        // Each value has two rows: dŶ/√Δ, which meets e, and dΔ/(Δ√2), which meets (e² - 1)/√2.
        let (mut slopes, mut scores) =
            (Mat::<f64>::zeros(2 * errors.len(), count), Mat::<f64>::zeros(blocks, count));
        let typical = problem.typical(theta);
        for (column, &index) in free.iter().enumerate() {
            let step = STEP * theta[index].abs().max(typical[index] / 100.0);
            // At the edge of the parameter space the difference is one-sided.
            let moved = |by: f64| {
                let mut theta = theta.to_vec();
                theta[index] += by;
                filter(&theta).map_or_else(|_| (0.0, centre.clone()), |filtered| (by, filtered))
            };
            let ((above, up), (below, down)) = (moved(step), moved(-step));
            for n in present() {
                let (width, variance) = ((above - below).max(step), centre.variances[n]);
                let in_mean = (up.predictions[n] - down.predictions[n]) / width / variance.sqrt();
                let in_variance = (up.variances[n] - down.variances[n]) / width / variance;
                slopes[(2 * n, column)] = in_mean;
                slopes[(2 * n + 1, column)] = in_variance / 2.0_f64.sqrt();
                scores[(n / block, column)] +=
                    in_mean * errors[n] + in_variance * (errors[n].powi(2) - 1.0) / 2.0;
            }
        }

        let inverse = invert(&(slopes.transpose() * &slopes))?;
        Ok(Self { influences: &scores * &inverse, block, inverse })
    }

    pub fn uncertainties(&self) -> Vec<Uncertainty> {
        let (Self { influences, inverse, .. }, (blocks, count)) = (self, self.influences.shape());
        let freedom = blocks.saturating_sub(count).max(1) as f64;
        let quantile = StudentsT::new(0.0, 1.0, freedom).expect("the freedom is positive").inverse_cdf(0.975);
        let uncertainty = |k: usize| {
            let variance = long_run_product(influences.col_as_slice(k), influences.col_as_slice(k))
                * blocks as f64
                / freedom;
            // A parameter that moves nothing has no scores to speak of.
            let inflation = Some(variance / inverse[(k, k)]).filter(|&ratio| ratio > 1e-3).unwrap_or(1.0);
            Uncertainty { standard_error: (inflation * inverse[(k, k)]).sqrt(), inflation, quantile }
        };
        (0..count).map(uncertainty).collect()
    }
}

/// The covariance of the sums of two series, with Bartlett weights and Newey and West's bandwidth.
pub(super) fn long_run_product(left: &[f64], right: &[f64]) -> f64 {
    let lags = (4.0 * (left.len() as f64 / 100.0).powf(2.0 / 9.0)) as usize;
    let products =
        |x: &[f64], y: &[f64], lag: usize| x.iter().skip(lag).zip(y).map(|(x, y)| x * y).sum::<f64>();
    let both_ways = |lag: usize| products(left, right, lag) + products(right, left, lag);
    products(left, right, 0)
        + (1..=lags).map(|lag| (1.0 - lag as f64 / (lags + 1) as f64) * both_ways(lag)).sum::<f64>()
}

/// The inverse of an information matrix. A direction without information gets a vast variance, not none.
fn invert(information: &Mat<f64>) -> Result<Mat<f64>, Error> {
    let size = information.nrows();
    let scale = |k: usize| information[(k, k)].max(1e-200).sqrt();
    let correlation = Mat::from_fn(size, size, |i, j| information[(i, j)] / scale(i) / scale(j));
    let eigen = correlation.self_adjoint_eigen(Side::Lower).map_err(|_| periodic_kalman::Error::Overflow)?;
    let term = |i: usize, j: usize, k: usize| eigen.U()[(i, k)] * eigen.U()[(j, k)] / eigen.S()[k].max(1e-13);
    Ok(Mat::from_fn(size, size, |i, j| (0..size).map(|k| term(i, j, k)).sum::<f64>() / scale(i) / scale(j)))
}
