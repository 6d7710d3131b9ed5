//! Minus the log-likelihood of the mixture filter.

use faer::{Mat, Side};
use rayon::prelude::*;

use super::{Effort, LOSS_SCALE, Objective, Scores};
use crate::dual::Dual;
use crate::error::Error;
use crate::mixture::{Filter, Step, Tables, Totals};
use crate::parameters::Family;
use crate::sample::Sample;

/// The parameters whose derivatives share one pass. They fill two AVX registers.
const LANES: usize = 8;

/// The relative step of the central differences of the filter's tables.
const STEP: f64 = 2e-6;

/// The differences of the gradient move by this share of a standard error, and by at most this share of a parameter.
const CURVATURE_STEP: f64 = 0.02;
const LONGEST_STEP: f64 = 1e-3;

pub(crate) struct FullLikelihood<'a> {
    family: &'a Family<'a>,
    totals: Totals,
}

impl<'a> FullLikelihood<'a> {
    pub fn new(family: &'a Family<'a>) -> Result<Self, Error> {
        Ok(Self { family, totals: Totals::new(&family.form.law)? })
    }

    /// The log-likelihood at these natural parameters.
    pub fn log_likelihood(&self, natural: &[f64]) -> Result<f64, Error> {
        let steps = self.run(&self.tables(natural, self.family.sample)?.constant::<0>())?;
        Ok(steps.iter().map(|step| step.log_density.value).sum())
    }

    /// The loss of a `sample` with the family's times, and the scores of its values in the `free` entries of θ.
    pub fn scores_of(
        &self,
        sample: &Sample<'_>,
        theta: &[f64],
        free: &[usize],
    ) -> Result<(f64, Mat<f64>), Error> {
        let (centre, sizes) = (self.tables(&self.family.natural(theta), sample)?, self.sizes(theta));
        let pass = |indices: &[usize]| {
            let mut tables = centre.constant::<LANES>();
            for (lane, &index) in indices.iter().enumerate() {
                let step = STEP * sizes[index];
                let moved = |by: f64| {
                    let mut theta = theta.to_vec();
                    theta[index] += by;
                    self.tables(&self.family.natural(&theta), sample)
                };
                tables.differentiate(lane, [moved(-step)?, moved(step)?], 2.0 * step);
            }
            self.run(&tables)
        };
        let groups: Vec<&[usize]> = if free.is_empty() { vec![free] } else { free.chunks(LANES).collect() };
        let passes = groups.into_par_iter().map(pass).collect::<Result<Vec<_>, Error>>()?;
        let scores = Mat::from_fn(passes[0].len(), free.len(), |n, k| {
            passes[k / LANES][n].log_density.slopes[k % LANES]
        });
        Ok((self.loss_of(passes[0].iter().map(|step| step.log_density.value).sum()), scores))
    }

    /// The size that a step in each entry of θ is measured against.
    pub fn sizes(&self, theta: &[f64]) -> Vec<f64> {
        let typical = self.family.typical(theta);
        (0..theta.len()).map(|k| if self.family.is_signed(k) { typical[k] } else { theta[k] }).collect()
    }

    fn tables(&self, natural: &[f64], sample: &Sample<'_>) -> Result<Tables<f64>, Error> {
        Ok(Tables::new(&self.family.model(natural)?, &self.family.schedule, sample)?.0)
    }

    fn run<const N: usize>(&self, tables: &Tables<Dual<N>>) -> Result<Vec<Step<N>>, Error> {
        let sample = self.family.sample;
        Filter::new(tables, &self.totals, sample.errors.as_deref()).run(0..sample.values.len())
    }

    fn loss_of(&self, log_likelihood: f64) -> f64 {
        LOSS_SCALE * (-log_likelihood / self.family.centred.present as f64 - self.family.centred.spread.ln())
    }
}

impl Objective for FullLikelihood<'_> {
    fn family(&self) -> &Family<'_> {
        self.family
    }

    fn loss(&self, theta: &[f64]) -> Result<f64, Error> {
        Ok(self.loss_of(self.log_likelihood(&self.family.natural(theta))?))
    }

    fn gradient(&self, theta: &[f64], _: Effort) -> Result<(f64, Vec<f64>), Error> {
        let free = self.family.form.free();
        let (loss, scores) = self.scores_of(self.family.sample, theta, &free)?;
        let mut gradient = vec![0.0; theta.len()];
        for (column, index) in free.into_iter().enumerate() {
            gradient[index] = -scores.col(column).sum() * LOSS_SCALE / self.family.centred.present as f64;
        }
        Ok((loss, gradient))
    }

    fn has_cheap_scores(&self) -> bool {
        true
    }

    fn loss_and_scores(&self, theta: &[f64], free: &[usize]) -> Result<(f64, Mat<f64>), Error> {
        self.scores_of(self.family.sample, theta, free)
    }

    /// The information is the observed one. Its differences follow the axes of the scores' outer product, since some
    /// combinations of parameters are known a thousand times as well as others.
    fn scores(&self, theta: &[f64], free: &[usize]) -> Result<Scores, Error> {
        let (count, sizes) = (free.len(), self.sizes(theta));
        let (_, per_value) = self.scores_of(self.family.sample, theta, free)?;
        let size = |k: usize| sizes[free[k]];
        let product =
            |i: usize, j: usize| sslcarma_linalg::dot(per_value.col_as_slice(i), per_value.col_as_slice(j));
        let outer = Mat::from_fn(count, count, |i, j| product(i, j) * size(i) * size(j));
        let eigen = outer.self_adjoint_eigen(Side::Lower).map_err(|_| periodic_kalman::Error::Overflow)?;
        let axes = eigen.U();

        // The curvature times each axis, with every parameter measured in its size
        let along = |axis: usize| {
            let step = (CURVATURE_STEP / eigen.S()[axis].abs().sqrt()).min(LONGEST_STEP);
            let mut moved = theta.to_vec();
            (0..count).for_each(|k| moved[free[k]] += step * axes[(k, axis)] * size(k));
            let (_, scores) = self.scores_of(self.family.sample, &moved, free)?;
            Ok((0..count).map(|k| (per_value.col(k).sum() - scores.col(k).sum()) * size(k) / step).collect())
        };
        let columns = (0..count).into_par_iter().map(along).collect::<Result<Vec<Vec<f64>>, Error>>()?;
        // Of the two estimates of each entry, the one from the step along the stiffer axis is the more accurate.
        let in_axes = Mat::from_fn(count, count, |i, j| {
            (0..count).map(|k| axes[(k, i.min(j))] * columns[i.max(j)][k]).sum::<f64>()
        });
        let relative = axes * in_axes * axes.transpose();
        let information = Mat::from_fn(count, count, |i, j| relative[(i, j)] / size(i) / size(j));
        Ok(Scores { per_value, information })
    }
}
