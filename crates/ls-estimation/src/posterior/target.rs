//! The density that is sampled: a fit's likelihood times its priors. It also says what a point stands for.

use std::sync::Arc;

use carma_statespace::Model;
use periodic_kalman::internal::IntegratedMean;
use rand::RngExt;
use rand_distr::StandardNormal;
use rand_pcg::Pcg64;
use semilevy_process::JumpLaw;
use sslcarma_linalg::dense::{add_scaled, root};

use crate::error::{Error, require};
use crate::estimators::{Estimator, Fit, Method};
use crate::objective::{Effort, Integrated, LOSS_SCALE, Objective, Optimizer, objective};
use crate::parameters::{Criterion, Law, Level, Mean, ParameterId, Problem, Space, Support};
use crate::sample::Sample;

/// A variance starts at no less than this share of its usual size. Nearer to 0, no gradient would bring it back.
const LEAST_START: f64 = 1e-3;

enum Likelihood<'a> {
    /// The sample's mean and the regressors are integrated out, and drawn afterwards from their normal law.
    Restricted(Box<Integrated<'a>>),
    /// The mean is the model's own, or else its terms are sampled with the other parameters.
    Plain(Box<dyn Objective + 'a>),
}

/// Where a reported parameter comes from.
enum Source {
    Entry(usize),
    Held(f64),
    /// A rate of which only the share is identified, scaled to this total.
    Share(usize, f64),
    /// An estimate of the mean, and what to add to it.
    Mean(usize, f64),
}

pub(super) struct Target<'a> {
    problem: Arc<Problem<'a>>,
    likelihood: Likelihood<'a>,
    space: Space,
    /// One for each of the fit's parameters.
    sources: Vec<Source>,
    /// A point near the fit's estimates.
    pub start: Vec<f64>,
}

impl<'a> Target<'a> {
    pub fn new(fit: &Fit, sample: Sample<'a>, priors: &[(String, Law)]) -> Result<Self, Error> {
        let mut settings = fit.estimator.clone();
        let is_restricted =
            settings.method == Method::QuasiLikelihood && settings.mean_source(&sample) == Mean::Sample;
        let mut moving = Vec::new();
        if is_restricted {
            settings = Estimator { mean: Some(Mean::Sample), ..settings.with_terms(settings.terms()) };
            // A regressor with a prior of its own cannot be integrated out.
            for parameter in
                fit.parameters.iter().filter(|x| !x.fixed && priors.iter().any(|prior| prior.0 == x.name))
            {
                if let Some(id @ ParameterId::Regressor(_)) = parameter.id() {
                    settings = settings.hold(id.clone(), 0.0);
                    moving.push(id);
                }
            }
        }
        let mut problem = Arc::into_inner(settings.problem(sample)?).expect("nothing shares a new problem");
        let moving: Vec<usize> = moving.iter().filter_map(|id| problem.spec.index(id)).collect();
        let mut fixed = problem.spec.fixed.clone();
        moving.iter().for_each(|&index| fixed[index] = None);
        if problem.spec.sees_only_ratios() {
            *problem.spec.write(&mut fixed).scale = Some(1.0);
        }
        let laws = placed_laws(fit, &problem, &fixed, priors)?;
        // A drift and the jumps trade along a curved ridge at any level. But a user's prior needs its parameter in θ.
        let of_drift =
            Level::at_any_height(&problem.spec, &problem.centred).filter(|level| level.replaces_drift);
        problem.level =
            problem.level.or(of_drift).filter(|level| laws.iter().all(|law| law.0 != level.index));

        let (mut theta, problem) = (estimates(fit, &problem), Arc::new(problem));
        let mut space = Space::new(&problem, &fixed, &theta, &laws);
        if problem.spec.mean == Mean::Sample && !is_restricted {
            let terms = problem.centred.seasonal.coefficients.len();
            space = (0..terms).fold(space, |space, _| space.with_offset(problem.centred.spread));
            theta.resize(theta.len() + terms, 0.0);
        }
        let likelihood = match is_restricted {
            true => Likelihood::Restricted(Integrated::new(&problem, &problem, moving).into()),
            false => Likelihood::Plain(objective(&problem)?),
        };
        let mut this = Self { start: space.start(&theta), problem, likelihood, space, sources: Vec::new() };
        require!(!this.start.is_empty(), "every parameter is held, so there is no posterior to draw from");
        for parameter in &fit.parameters {
            let source = parameter
                .id()
                .and_then(|id| this.source(&id, parameter.estimate, settings.total_rate.unwrap_or(1.0)));
            let fault =
                || Error::Settings(format!("this sample gives the fit no parameter {}", parameter.name));
            this.sources.push(source.ok_or_else(fault)?);
        }
        Ok(this)
    }

    fn source(&self, id: &ParameterId, estimate: f64, total_rate: f64) -> Option<Source> {
        let Problem { spec, centred, .. } = &*self.problem;
        Some(match *id {
            ParameterId::Mean => Source::Mean(0, centred.mean),
            ParameterId::Band(ref name) if spec.index(id).is_none() => {
                let band = spec
                    .blocks
                    .bands
                    .names
                    .iter()
                    .position(|band| name.strip_prefix("offset_") == Some(band));
                // A delay reorders the rows, so it stays at its estimate.
                band.map_or(Source::Held(estimate), |band| Source::Mean(band, centred.mean))
            }
            ParameterId::PieceVariance(j) => Source::Entry(spec.index(&ParameterId::Rate(j))?),
            ParameterId::Rate(_) if spec.sees_only_ratios() => Source::Share(spec.index(id)?, total_rate),
            _ => {
                let index = spec.index(id)?;
                self.place(index).map_or(Source::Entry(index), |place| Source::Mean(place, 0.0))
            }
        })
    }

    fn place(&self, index: usize) -> Option<usize> {
        if let Likelihood::Restricted(integrated) = &self.likelihood { integrated.place(index) } else { None }
    }

    /// Whether the fit's parameter number `k` was estimated, and is held here.
    pub fn holds(&self, k: usize) -> bool {
        matches!(self.sources[k], Source::Held(_))
    }

    /// Whether a gradient takes microseconds for a short series.
    pub fn is_quick(&self) -> bool {
        match &self.likelihood {
            Likelihood::Restricted(integrated) => integrated.is_quick(),
            Likelihood::Plain(objective) => objective.optimizer() != Optimizer::Scoring,
        }
    }

    /// The log density up to a constant. It fills in the `gradient`.
    pub fn log_density(&self, point: &[f64], gradient: &mut [f64]) -> Result<f64, Error> {
        let theta = self.space.decode(point);
        let (loss, mut in_theta) = match &self.likelihood {
            Likelihood::Restricted(integrated) => integrated.gradient(&theta, Effort::Full)?,
            Likelihood::Plain(objective) => objective.gradient(&theta, Effort::Full)?,
        };
        let per_loss = -(self.problem.centred.present as f64) / LOSS_SCALE;
        in_theta.iter_mut().for_each(|entry| *entry *= per_loss);
        let density = per_loss * loss + self.space.log_prior(point, &theta, &mut in_theta, gradient);
        let is_finite = density.is_finite() && gradient.iter().all(|x| x.is_finite());
        if is_finite { Ok(density) } else { Err(periodic_kalman::Error::Overflow.into()) }
    }

    fn mean_at(&self, theta: &[f64]) -> Result<Option<IntegratedMean>, Error> {
        let Likelihood::Restricted(integrated) = &self.likelihood else { return Ok(None) };
        Ok(Some(integrated.evaluate(theta)?.mean))
    }

    /// The fit's parameters at a `point`. Those that were integrated out are drawn.
    pub fn parameters(&self, point: &[f64], rng: &mut Pcg64) -> Result<Vec<f64>, Error> {
        let (natural, mut drawn) = (self.problem.natural(&self.space.decode(point)), Vec::new());
        if self.sources.iter().any(|source| matches!(source, Source::Mean(..))) {
            let IntegratedMean { coefficients, covariance } = self.mean_at(&natural)?.unwrap_or_default();
            drawn = coefficients;
            for vector in root(&covariance).chunks(drawn.len()) {
                add_scaled(&mut drawn, rng.sample(StandardNormal), vector);
            }
        }
        let value = |source: &Source| match *source {
            Source::Entry(index) => natural[index],
            Source::Held(value) => value,
            Source::Share(index, total) => {
                total * (natural[index] / self.problem.spec.read(&natural).rates.iter().sum::<f64>())
            }
            Source::Mean(place, centre) => centre + drawn[place],
        };
        Ok(self.sources.iter().map(value).collect())
    }

    /// The model at a `point`. A mean that was integrated out is its estimate there, with its covariance.
    pub fn model(&self, point: &[f64]) -> Result<Model, Error> {
        let problem @ Problem { spec, centred, .. } = &*self.problem;
        let mut natural = problem.natural(&self.space.decode(point));
        let Some(IntegratedMean { coefficients, covariance }) = self.mean_at(&natural)? else {
            return problem.model(&natural);
        };
        let terms = centred.seasonal.coefficients.len();
        let mut places: Vec<Option<usize>> = (0..terms).map(Some).collect();
        for index in (0..natural.len()).filter(|&k| matches!(spec.entries[k].id, ParameterId::Regressor(_))) {
            natural[index] = self.place(index).map_or(natural[index], |place| coefficients[place]);
            places.push(self.place(index));
        }
        // The values were centred. The constant takes that back, or else each slot mean does.
        let centre = |k: usize| if k == 0 || spec.blocks.waves.cycle.is_none() { centred.mean } else { 0.0 };
        let mean = (0..terms).map(|k| centre(k) + coefficients[k]).collect();
        if problem.sample.bands.is_some() {
            return problem.model_about(&natural, mean);
        }
        let entry =
            |pair: Option<(usize, usize)>| pair.map_or(0.0, |(i, j)| covariance[i * coefficients.len() + j]);
        let whole: Vec<f64> =
            places.iter().flat_map(|&i| places.iter().map(move |&j| entry(i.zip(j)))).collect();
        Ok(problem.model_about(&natural, mean)?.with_mean_covariance(&whole)?)
    }
}

/// Each prior, with its entry of θ.
fn placed_laws(
    fit: &Fit,
    problem: &Problem<'_>,
    fixed: &[Option<f64>],
    priors: &[(String, Law)],
) -> Result<Vec<(usize, Law)>, Error> {
    let spec = &problem.spec;
    let entry = |name: &str| {
        let index = match fit.parameter(name)?.id()? {
            ParameterId::PieceVariance(j) => spec.index(&ParameterId::Rate(j)),
            ParameterId::Rate(_) if spec.sees_only_ratios() => None,
            id => spec.index(&id),
        };
        index.filter(|&index| fixed[index].is_none())
    };
    let place = |(name, law): &(String, Law)| {
        let Some(index) = entry(name) else {
            let names = fit.parameters.iter().map(|x| x.name.as_str()).filter(|name| entry(name).is_some());
            let names = names.collect::<Vec<_>>().join(", ");
            return Err(Error::Settings(format!("{name:?} cannot take a prior; in this model {names} can")));
        };
        let is_signed = spec.entries[index].support == Support::Real;
        require!(
            is_signed || !matches!(*law, Law::Uniform(_, high) if high <= 0.0),
            "{name} is positive, which the prior {law} rules out"
        );
        Ok((index, law.check()?))
    };
    priors.iter().map(place).collect()
}

/// The fit's estimates as a search vector. Where only the products βλ_j are identified, β is 1.
fn estimates(fit: &Fit, problem: &Problem<'_>) -> Vec<f64> {
    let (spec, mut theta) = (&problem.spec, problem.start());
    spec.hold(&mut theta);
    for (value, entry) in theta.iter_mut().zip(&spec.entries) {
        *value = fit.parameter(&entry.id.to_string()).map_or(*value, |parameter| parameter.estimate);
    }
    if spec.held().scale.is_none() && spec.mean == Mean::Sample {
        let ratio = fit.model.matched_driver().law().second_moment() / spec.jump_moments(&theta).1;
        *spec.write(&mut theta).scale *= ratio.sqrt();
    }
    if spec.sees_only_ratios() {
        let factor = spec.read(&theta).scale.powi(2);
        spec.trade_rates_for_scale(&mut theta, factor);
    }
    if spec.criterion != Criterion::Jumps {
        let typical = problem.typical(&theta);
        let (named, typical) = (spec.write(&mut theta), spec.read(&typical));
        let variances = named.rates.iter_mut().zip(typical.rates).chain([(named.noise, &typical.noise)]);
        variances.for_each(|(variance, typical)| *variance = variance.max(LEAST_START * typical));
    }
    problem.level.inspect(|level| level.absorb(spec, &mut theta));
    theta
}
