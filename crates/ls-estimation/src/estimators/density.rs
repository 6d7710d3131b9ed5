//! The log-likelihood and its gradient, for an optimiser or a sampler of your own.

use std::sync::Arc;

use carma_statespace::Model;

use super::assemble::Estimates;
use super::fit::Fit;
use super::settings::{Estimator, Method};
use crate::error::{Error, require};
use crate::job::Job;
use crate::objective::{Effort, LOSS_SCALE, Objective, objective, quasi_likelihood};
use crate::parameters::{Coordinates, Parameter, Problem};
use crate::sample::Sample;
use crate::search::{Optimum, Search, first_guess};

/// The log-likelihood that a fit maximises, as a function of a point in a box.
///
/// Every point in the box is a stable model, unless a coefficient is held. The coordinates have no unit: most are
/// logarithms of a parameter over its typical size. No prior is added, and no Jacobian of the coordinates. With components
/// the likelihood is the restricted one, which has no scores.
///
/// ```
/// use ls_estimation::{Estimator, Method, Sample, minimize};
///
/// let values = ls_estimation::carma_statespace::Model::paper().simulate(100, 1)?;
/// let estimator = Estimator::new(Method::QuasiLikelihood).lengths(&[10.0, 2.0, 1.0]);
/// let density = estimator.log_density(Sample::new(&values))?;
/// let best = minimize(density.start(), &density.bounds(), |point, gradient| {
///     let value = density.value_and_gradient(point, gradient).unwrap_or(f64::NAN);
///     gradient.iter_mut().for_each(|entry| *entry /= -100.0);
///     value / -100.0
/// })?;
/// assert!((density.value(&best.point)? - estimator.fit(&values)?.log_likelihood).abs() < 1e-6);
/// # Ok::<(), ls_estimation::Error>(())
/// ```
pub struct LogDensity<'a> {
    settings: Estimator,
    problem: Arc<Problem<'a>>,
    objective: Box<dyn Objective + 'a>,
    coordinates: Coordinates,
    start: Vec<f64>,
}

impl Estimator {
    /// The density that these settings maximise on the `sample`.
    ///
    /// # Errors
    /// As [`Estimator::run`]. Least squares and the pathwise estimator have no likelihood.
    pub fn log_density<'a>(&self, sample: Sample<'a>) -> Result<LogDensity<'a>, Error> {
        LogDensity::new(self, sample, self.start.as_ref())
    }
}

impl Fit {
    /// The density that this fit maximised on the `sample`, in a box that holds its optimum.
    ///
    /// # Errors
    /// As [`Estimator::log_density`].
    pub fn log_density<'a>(&self, sample: Sample<'a>) -> Result<LogDensity<'a>, Error> {
        LogDensity::new(&self.estimator, sample, Some(&self.model))
    }
}

impl<'a> LogDensity<'a> {
    fn new(settings: &Estimator, sample: Sample<'a>, centre: Option<&Model>) -> Result<Self, Error> {
        require!(
            matches!(settings.method, Method::QuasiLikelihood | Method::FullLikelihood),
            "the method {} has no likelihood; use qml or ml",
            settings.method
        );
        sample.check()?;
        let problem = settings.problem(sample)?;
        let (objective, pilot) = (objective(&problem)?, quasi_likelihood(&problem));
        let (centre, start) = (first_guess(&*pilot, centre)?, first_guess(&*pilot, settings.start.as_ref())?);
        let coordinates =
            Search { objective: &*objective, job: &Job::default() }.usual_box(&centre).holding(&centre);
        let inside = |(x, (low, high)): (f64, (f64, f64))| x.clamp(low, high);
        let start = coordinates.encode(&start).into_iter().zip(coordinates.bounds()).map(inside).collect();
        Ok(Self { settings: settings.clone(), problem, objective, coordinates, start })
    }

    /// The number of coordinates.
    pub fn dimension(&self) -> usize {
        self.start.len()
    }

    /// A point to start from: a guess from the data, or the model given to [`Estimator::start`].
    pub fn start(&self) -> &[f64] {
        &self.start
    }

    /// The box, as (low, high) for each coordinate.
    pub fn bounds(&self) -> Vec<(f64, f64)> {
        self.coordinates.bounds()
    }

    /// The log-likelihood at a `point`.
    ///
    /// # Errors
    /// Unless the point has a finite number for each coordinate, and its model can filter the values.
    pub fn value(&self, point: &[f64]) -> Result<f64, Error> {
        self.value_and_gradient(point, &mut vec![0.0; point.len()])
    }

    /// The log-likelihood at a `point`. It fills in the exact `gradient`.
    ///
    /// # Errors
    /// As [`LogDensity::value`], or if the gradient has another length.
    pub fn value_and_gradient(&self, point: &[f64], gradient: &mut [f64]) -> Result<f64, Error> {
        require!(gradient.len() == point.len(), "the gradient must be as long as the point");
        let (loss, in_theta) = self.objective.gradient(&self.theta(point)?, Effort::Full)?;
        let centred = &self.problem.centred;
        let per_loss = -(centred.present as f64) / LOSS_SCALE;
        self.coordinates.pull_back(point, &in_theta, gradient);
        gradient.iter_mut().for_each(|entry| *entry *= per_loss);
        Ok(per_loss * (loss + LOSS_SCALE * centred.spread.ln()) + self.problem.log_jacobian)
    }

    /// The gradient of each value's term, a row to a value. The rows add up to the gradient, to about six digits.
    ///
    /// # Errors
    /// As [`LogDensity::value`].
    pub fn scores(&self, point: &[f64]) -> Result<Vec<Vec<f64>>, Error> {
        let free = self.problem.spec.free();
        let in_theta = self.objective.scores(&self.theta(point)?, &free)?.per_value;
        let jacobian = self.coordinates.jacobian(point, &free);
        let entry =
            |n: usize, k: usize| jacobian.iter().enumerate().map(|(j, row)| in_theta[(n, j)] * row[k]).sum();
        Ok((0..in_theta.nrows()).map(|n| (0..point.len()).map(|k| entry(n, k)).collect()).collect())
    }

    /// The parameters at a `point`, as a fit lists them.
    ///
    /// # Errors
    /// As [`LogDensity::value`].
    pub fn parameters(&self, point: &[f64]) -> Result<Vec<Parameter>, Error> {
        Ok(self.as_fit(point)?.parameters)
    }

    /// The model at a `point`.
    ///
    /// # Errors
    /// As [`LogDensity::value`].
    pub fn model(&self, point: &[f64]) -> Result<Model, Error> {
        Ok(self.as_fit(point)?.model)
    }

    fn as_fit(&self, point: &[f64]) -> Result<Fit, Error> {
        let (theta, at_bound) = (self.theta(point)?, self.coordinates.at_bound(point));
        let optimum = Optimum { theta, at_bound, loss: f64::NAN, converged: true, curvature: Vec::new() };
        Estimates::new(&self.settings, &self.problem, optimum).into_fit()
    }

    fn theta(&self, point: &[f64]) -> Result<Vec<f64>, Error> {
        let dimension = self.dimension();
        require!(
            point.len() == dimension && point.iter().all(|x| x.is_finite()),
            "a point of this density is {dimension} finite numbers"
        );
        Ok(self.coordinates.decode(point))
    }
}
