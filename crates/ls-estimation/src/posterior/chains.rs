//! The No-U-Turn sampler of `nuts-rs`, in coordinates that undo the posterior's correlations.
//!
//! The curvature at the mode gives the first coordinates. Short pilot chains then give better ones, from their covariance.

use std::collections::HashMap;

use faer::{Mat, Side};
use nuts_rs::{Chain, CpuLogpFunc, CpuMath, CpuMathError, DiagNutsSettings, HasDims, LogpError, Settings};
use periodic_kalman::internal::generator;
use rand::RngExt;
use rand_distr::StandardNormal;
use rayon::prelude::*;
use sslcarma_linalg::dense::{add_outer, add_scaled, dot, root};

use super::target::Target;
use crate::error::Error;
use crate::job::Job;
use crate::search::minimize;

pub(super) const CHAINS: usize = 4;

/// The draws of a pilot chain that tune it, and those that are then used.
const PILOT: (usize, usize) = (60, 60);

/// The draws that tune a chain proper.
const TUNING: usize = 150;

/// A draw takes at most 2^this gradients.
const MAX_DEPTH: u64 = 8;

/// The curvature is first probed with this step. It is then measured over this share of a standard deviation.
const PROBE: f64 = 1e-7;
const STRIDE: f64 = 0.1;

/// The curvature that is added in every direction, so that a flat one starts with a spread of about 1.
const LEAST_CURVATURE: f64 = 1.0;

/// The search for the mode stays within this many standard deviations of the start.
const MODE_REACH: f64 = 100.0;

/// A start that the likelihood refuses is moved halfway to the centre, at most this often.
const ATTEMPTS: i32 = 12;

/// The draws between two reports of progress.
const REPORT_EVERY: usize = 10;

/// Points are centre + Σ z_k vector_k, and the sampler moves z.
pub(super) struct Frame {
    centre: Vec<f64>,
    /// One after another.
    vectors: Vec<f64>,
}

/// The draws of one chain.
pub(super) struct Run {
    pub points: Vec<Vec<f64>>,
    pub diverging: Vec<bool>,
}

/// What all the chains of one stage share.
pub(super) struct Stage<'a> {
    pub target: &'a Target<'a>,
    pub job: &'a Job<'a>,
    pub seed: u64,
    /// Each stage has generators of its own.
    pub number: usize,
    /// The mean chance of accepting a step that the tuning aims at. A higher one takes shorter steps.
    pub acceptance: f64,
}

impl Stage<'_> {
    /// The steps that a job counts for the pilot, and for so many `draws` after it.
    pub fn steps(draws: usize) -> [usize; 2] {
        [PILOT.0 + PILOT.1, TUNING + draws].map(|length| CHAINS * (length / REPORT_EVERY))
    }

    /// A frame in which the posterior is roughly a standard normal law.
    pub fn pilot(&self) -> Result<Frame, Error> {
        let first = Frame::from_curvature(self.target, self.mode()?)?;
        let runs = self.chains(&first, PILOT)?;
        let standard: Vec<&[f64]> = runs.iter().flat_map(|run| &run.points).map(Vec::as_slice).collect();
        Ok(first.refined(&standard))
    }

    /// The mode near the fit's estimates, or the best point on the way there.
    fn mode(&self) -> Result<Vec<f64>, Error> {
        let frame = Frame::from_curvature(self.target, self.target.start.clone())?;
        let mut framed = Framed { target: self.target, frame: &frame, in_point: frame.centre.clone() };
        let size = frame.centre.len();
        let found = minimize(&vec![0.0; size], &vec![(-MODE_REACH, MODE_REACH); size], |z, gradient| {
            let density = self.job.advance(0).ok().and_then(|()| framed.logp(z, gradient).ok());
            gradient.iter_mut().for_each(|entry| *entry = -*entry);
            density.map_or(f64::NAN, |density| -density)
        });
        self.job.advance(0)?;
        Ok(frame.point(&found?.point))
    }

    /// So many `draws` from each chain, as points of the target.
    pub fn sample(&self, frame: &Frame, draws: usize) -> Result<Vec<Run>, Error> {
        let mut runs = self.chains(frame, (TUNING, draws))?;
        runs.iter_mut().flat_map(|run| &mut run.points).for_each(|z| *z = frame.point(z));
        Ok(runs)
    }

    fn chains(&self, frame: &Frame, lengths: (usize, usize)) -> Result<Vec<Run>, Error> {
        (0..CHAINS).into_par_iter().map(|chain| self.chain(frame, lengths, chain)).collect()
    }

    fn chain(&self, frame: &Frame, (tuning, draws): (usize, usize), chain: usize) -> Result<Run, Error> {
        let mut rng = generator(self.seed, (self.number * CHAINS + chain) as u64);
        let mut settings =
            DiagNutsSettings { num_tune: tuning as u64, maxdepth: MAX_DEPTH, ..Default::default() };
        settings.adapt_options.step_size_settings.target_accept = self.acceptance;
        // The frame has done the rough work, so the tuning needs no windows of a few draws.
        settings.adapt_options.early_window = 0.0;
        settings.adapt_options.step_size_window = 0.3;
        let failed = |error: &dyn std::fmt::Display| Error::Settings(format!("the sampler failed: {error}"));
        let math = CpuMath::new(Framed { target: self.target, frame, in_point: frame.centre.clone() });
        let mut sampler = settings.new_chain(chain as u64, math, &mut rng).map_err(|error| failed(&error))?;

        let away: Vec<f64> = frame.centre.iter().map(|_| rng.sample(StandardNormal)).collect();
        let mut outcome = Ok(());
        for attempt in 0..ATTEMPTS {
            outcome =
                sampler.set_position(&away.iter().map(|z| z / 2.0_f64.powi(attempt)).collect::<Vec<_>>());
            if outcome.is_ok() {
                break;
            }
        }
        outcome.map_err(|error| failed(&error))?;

        let mut run = Run { points: Vec::with_capacity(draws), diverging: Vec::with_capacity(draws) };
        for count in 1..=tuning + draws {
            let (z, progress) = sampler.draw().map_err(|error| failed(&error))?;
            if count > tuning {
                run.points.push(z.into_vec());
                run.diverging.push(progress.diverging);
            }
            if count % REPORT_EVERY == 0 {
                self.job.advance(1)?;
            }
        }
        Ok(run)
    }
}

impl Frame {
    fn from_curvature(target: &Target<'_>, centre: Vec<f64>) -> Result<Self, Error> {
        let size = centre.len();
        let mut at_centre = vec![0.0; size];
        target.log_density(&centre, &mut at_centre)?;
        let column = |k: usize, step: f64| {
            let (mut point, mut gradient) = (centre.clone(), vec![0.0; size]);
            point[k] += step;
            let is_known = target.log_density(&point, &mut gradient).is_ok();
            let change = |(before, after): (&f64, f64)| if is_known { (before - after) / step } else { 0.0 };
            at_centre.iter().zip(gradient).map(change).collect::<Vec<_>>()
        };
        let measured = |k: usize| column(k, STRIDE / (column(k, PROBE)[k].abs() + LEAST_CURVATURE).sqrt());
        let columns: Vec<Vec<f64>> = (0..size).into_par_iter().map(measured).collect();
        let curvature = Mat::from_fn(size, size, |i, j| (columns[i][j] + columns[j][i]) / 2.0);
        let eigen =
            curvature.self_adjoint_eigen(Side::Lower).map_err(|_| periodic_kalman::Error::Overflow)?;
        let entry =
            |n: usize| eigen.U()[(n % size, n / size)] / (eigen.S()[n / size].abs() + LEAST_CURVATURE).sqrt();
        Ok(Self { vectors: (0..size * size).map(entry).collect(), centre })
    }

    /// The frame of the mean and the covariance of these `draws` of z. Few draws to a coordinate shrink the correlations.
    fn refined(self, draws: &[&[f64]]) -> Self {
        let (size, share) = (self.centre.len(), (draws.len() as f64).recip());
        let (mut mean, mut covariance) = (vec![0.0; size], vec![0.0; size * size]);
        draws.iter().for_each(|z| add_scaled(&mut mean, share, z));
        draws.iter().for_each(|z| add_outer(&mut covariance, share, z));
        add_outer(&mut covariance, -1.0, &mean);
        let kept = 1.0 / (1.0 + 2.0 * size as f64 * share);
        (0..size * size).filter(|n| n % (size + 1) != 0).for_each(|n| covariance[n] *= kept);
        let inner = root(&covariance);
        if inner.len() < size * size {
            return self;
        }
        let vectors = inner.chunks(size).flat_map(|z| self.combine(vec![0.0; size], z)).collect();
        Self { centre: self.point(&mean), vectors }
    }

    fn point(&self, z: &[f64]) -> Vec<f64> {
        self.combine(self.centre.clone(), z)
    }

    fn combine(&self, mut sum: Vec<f64>, z: &[f64]) -> Vec<f64> {
        self.vectors
            .chunks(z.len())
            .zip(z)
            .for_each(|(vector, &weight)| add_scaled(&mut sum, weight, vector));
        sum
    }
}

/// The target as a function of z.
struct Framed<'a> {
    target: &'a Target<'a>,
    frame: &'a Frame,
    /// Room for the gradient in the target's own coordinates.
    in_point: Vec<f64>,
}

/// A point whose model cannot filter the values. The sampler counts a divergence, and goes on.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
struct Refused(Error);

impl LogpError for Refused {
    fn is_recoverable(&self) -> bool {
        true
    }
}

impl HasDims for Framed<'_> {
    fn dim_sizes(&self) -> HashMap<String, u64> {
        HashMap::from([("unconstrained_parameter".to_owned(), self.dim() as u64)])
    }
}

impl CpuLogpFunc for Framed<'_> {
    type LogpError = Refused;
    type FlowParameters = ();
    type ExpandedVector = Vec<f64>;

    fn dim(&self) -> usize {
        self.in_point.len()
    }

    fn logp(&mut self, z: &[f64], gradient: &mut [f64]) -> Result<f64, Refused> {
        let density = self.target.log_density(&self.frame.point(z), &mut self.in_point).map_err(Refused)?;
        for (entry, vector) in gradient.iter_mut().zip(self.frame.vectors.chunks(z.len())) {
            *entry = dot(vector, &self.in_point);
        }
        Ok(density)
    }

    fn expand_vector<R: rand::Rng + ?Sized>(
        &mut self,
        _: &mut R,
        z: &[f64],
    ) -> Result<Vec<f64>, CpuMathError> {
        Ok(z.to_vec())
    }
}
