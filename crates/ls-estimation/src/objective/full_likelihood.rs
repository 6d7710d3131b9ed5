//! Minus the log-likelihood of the mixture filter.
//!
//! This likelihood cannot integrate a mean out. So for a posterior, θ may go on with an offset to each term of the sample's mean.

use std::sync::{Arc, Mutex, PoisonError};

use faer::Mat;
use periodic_kalman::internal::{Filter, Step, Tables, Totals};
use rayon::prelude::*;

use super::{Effort, LOSS_SCALE, Objective, Optimizer, Scores};
use crate::dual::Dual;
use crate::error::Error;
use crate::parameters::Problem;
use crate::sample::Sample;

/// The parameters whose derivatives share one pass. They fill two AVX registers.
const LANES: usize = 8;

/// The relative step of the central differences of the filter's tables.
const STEP: f64 = 2e-6;

pub(crate) struct FullLikelihood<'a> {
    problem: Arc<Problem<'a>>,
    /// The last totals, and the shape that they are for if that is estimated.
    totals: Mutex<(Option<f64>, Arc<Totals>)>,
    /// The expected information in the free parameters at the optimum. Without it, the data's own scores stand in.
    pub information: Option<Mat<f64>>,
}

impl<'a> FullLikelihood<'a> {
    pub fn new(problem: &Arc<Problem<'a>>) -> Result<Self, Error> {
        let totals = Totals::new(&problem.spec.blocks.jumps.law, problem.spec.blocks.noise.law)?;
        Ok(Self { problem: problem.clone(), totals: Mutex::new((None, totals.into())), information: None })
    }

    /// The log-likelihood at these natural parameters.
    pub fn log_likelihood(&self, natural: &[f64]) -> Result<f64, Error> {
        let sample = &self.problem.sample;
        let steps = run(self.tables(natural, sample)?.constant::<0>(), self.totals(natural)?, sample)?;
        Ok(steps.iter().map(|step| step.log_density.value).sum())
    }

    /// The loss of a `sample` with the problem's times, and the scores of its values in the `free` entries of θ.
    pub fn scores_of(
        &self,
        sample: &Sample<'_>,
        theta: &[f64],
        free: &[usize],
    ) -> Result<(f64, Mat<f64>), Error> {
        let (centre, sizes) = (self.tables(&self.problem.natural(theta), sample)?, self.sizes(theta));
        let totals = self.totals(theta)?;
        let pass = |indices: &[usize]| {
            let mut tables = centre.constant::<LANES>();
            for (lane, &index) in indices.iter().enumerate() {
                let step = STEP * sizes[index];
                let moved = |by: f64| {
                    let mut theta = theta.to_vec();
                    theta[index] += by;
                    self.tables(&self.problem.natural(&theta), sample)
                };
                tables.differentiate(lane, [moved(-step)?, moved(step)?], 2.0 * step);
            }
            run(tables, totals.clone(), sample)
        };
        let groups: Vec<&[usize]> = if free.is_empty() { vec![free] } else { free.chunks(LANES).collect() };
        let passes = groups.into_par_iter().map(pass).collect::<Result<Vec<_>, Error>>()?;
        let scores = Mat::from_fn(passes[0].len(), free.len(), |n, k| {
            passes[k / LANES][n].log_density.gradient()[k % LANES]
        });
        Ok((self.loss_of(passes[0].iter().map(|step| step.log_density.value).sum()), scores))
    }

    /// The size that a step in each entry of θ is measured against.
    pub fn sizes(&self, theta: &[f64]) -> Vec<f64> {
        let typical = self.problem.typical(theta);
        let own = (0..typical.len()).map(|k| if self.problem.is_signed(k) { typical[k] } else { theta[k] });
        own.chain(std::iter::repeat(self.problem.centred.spread)).take(theta.len()).collect()
    }

    fn tables(&self, natural: &[f64], sample: &Sample<'_>) -> Result<Tables<f64>, Error> {
        Ok(Tables::new(&self.problem.model(natural)?, &self.problem.schedule, sample)?)
    }

    fn totals(&self, theta: &[f64]) -> Result<Arc<Totals>, Error> {
        let spec = &self.problem.spec;
        let mut last = self.totals.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(shape) = spec.read(theta).jump_shape.first().copied().filter(|&x| Some(x) != last.0) {
            *last = (
                Some(shape),
                Totals::with_shape(&spec.blocks.jumps.law, shape, spec.blocks.noise.law)?.into(),
            );
        }
        Ok(last.1.clone())
    }

    fn loss_of(&self, log_likelihood: f64) -> f64 {
        LOSS_SCALE
            * (-log_likelihood / self.problem.centred.present as f64 - self.problem.centred.spread.ln())
    }
}

impl Objective for FullLikelihood<'_> {
    fn problem(&self) -> &Problem<'_> {
        &self.problem
    }

    fn loss(&self, theta: &[f64]) -> Result<f64, Error> {
        Ok(self.loss_of(self.log_likelihood(&self.problem.natural(theta))?))
    }

    fn gradient(&self, theta: &[f64], _: Effort) -> Result<(f64, Vec<f64>), Error> {
        let spec = &self.problem.spec;
        let free: Vec<usize> = spec.free().into_iter().chain(spec.entries.len()..theta.len()).collect();
        let (loss, scores) = self.scores_of(&self.problem.sample, theta, &free)?;
        let mut gradient = vec![0.0; theta.len()];
        for (column, index) in free.into_iter().enumerate() {
            gradient[index] = -scores.col(column).sum() * LOSS_SCALE / self.problem.centred.present as f64;
        }
        Ok((loss, gradient))
    }

    fn optimizer(&self) -> Optimizer {
        Optimizer::Scoring
    }

    fn loss_and_scores(&self, theta: &[f64], free: &[usize]) -> Result<(f64, Mat<f64>), Error> {
        self.scores_of(&self.problem.sample, theta, free)
    }

    fn scores(&self, theta: &[f64], free: &[usize]) -> Result<Scores, Error> {
        let (_, per_value) = self.loss_and_scores(theta, free)?;
        let expected = self.information.clone().filter(|_| free == self.problem.spec.free());
        Ok(Scores { information: expected.unwrap_or_else(|| outer_product(&per_value)), per_value })
    }
}

fn run<const N: usize>(
    tables: Tables<Dual<N>>,
    totals: Arc<Totals>,
    sample: &Sample<'_>,
) -> Result<Vec<Step<N>>, Error> {
    Ok(Filter::new(tables, totals).run(0, &sample.values, sample.errors.as_deref())?)
}

/// Σ ss' over the rows s of the `scores`.
pub(crate) fn outer_product(scores: &Mat<f64>) -> Mat<f64> {
    let entry = |i: usize, j: usize| sslcarma_linalg::dot(scores.col_as_slice(i), scores.col_as_slice(j));
    Mat::from_fn(scores.ncols(), scores.ncols(), entry)
}
