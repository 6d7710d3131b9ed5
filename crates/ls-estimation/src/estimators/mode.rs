//! One descent of the restricted likelihood times the priors, and the way from one such model to the next.

use std::sync::Arc;

use carma_statespace::{Component, Model};

use super::assemble::Estimates;
use super::fit::Rival;
use super::settings::Estimator;
use crate::error::{Error, require};
use crate::job::Job;
use crate::objective::restricted;
use crate::parameters::{ComponentBlock, Coordinates, Problem, Term};
use crate::sample::Sample;
use crate::search::{Optimum, Search, beside_components};

/// While models are compared, a descent ends when a round gains less log-likelihood than this.
const ROUGH_GAIN: f64 = 0.1;

/// A model with components or bands at, or near, its optimum.
#[derive(Clone)]
pub(crate) struct Mode<'a> {
    pub settings: Estimator,
    pub problem: Arc<Problem<'a>>,
    pub(super) optimum: Optimum,
    /// The restricted log-likelihood there, with the Jacobian of the transform.
    pub log_likelihood: f64,
    /// The other optima of its cycles, with their log-likelihoods less its own.
    pub(super) rivals: Vec<Rival>,
}

impl<'a> Mode<'a> {
    /// A rough descent from the parts of an `earlier` mode, and from the `process` of a stationary model.
    pub fn descend(
        settings: &Estimator,
        sample: &'a Sample<'_>,
        earlier: Option<&Mode<'_>>,
        process: Option<&Model>,
        job: &Job<'_>,
    ) -> Result<Self, Error> {
        Self::start(settings, sample, earlier, process)?.refined(job)
    }

    fn start(
        settings: &Estimator,
        sample: &'a Sample<'_>,
        earlier: Option<&Mode<'_>>,
        process: Option<&Model>,
    ) -> Result<Self, Error> {
        let problem = settings.problem(sample.borrowed())?;
        let mut theta = beside_components(&problem, process)?;
        if let Some(earlier) = earlier {
            earlier.carry(&problem, &mut theta, process.is_none());
        }
        let is_alike = |earlier: &&Mode<'_>| earlier.settings.terms() == settings.terms();
        let curvature =
            earlier.filter(is_alike).map(|earlier| earlier.optimum.curvature.clone()).unwrap_or_default();
        let optimum =
            Optimum { theta, loss: f64::INFINITY, converged: false, at_bound: Vec::new(), curvature };
        Ok(Self {
            settings: settings.clone(),
            problem,
            optimum,
            log_likelihood: f64::NAN,
            rivals: earlier.map(|earlier| earlier.rivals.clone()).unwrap_or_default(),
        })
    }

    /// The end of a rough descent from here.
    pub fn refined(self, job: &Job<'_>) -> Result<Self, Error> {
        self.descended(ROUGH_GAIN, job)
    }

    pub(super) fn descended(self, gain: f64, job: &Job<'_>) -> Result<Self, Error> {
        let (search, Optimum { theta, curvature, .. }) =
            (Search { objective: &restricted(&self.problem), job }, &self.optimum);
        let optimum = search.checked(search.to_mode(&self.coordinates(search)?, theta, curvature, gain))?;
        require!(
            optimum.loss.is_finite(),
            "the likelihood of this model cannot be computed for these values"
        );
        Ok(Self { log_likelihood: self.log_likelihood_at(&optimum.theta)?, optimum, ..self })
    }

    /// The box depends on the data alone, except that it suits the roots that a process of higher order has.
    pub(super) fn coordinates(&self, search: Search<'_>) -> Result<Coordinates, Error> {
        Ok(match self.settings.order {
            (1, 0) => search.usual_box(&beside_components(&self.problem, None)?),
            _ => search.usual_box(&self.optimum.theta).holding(&self.optimum.theta),
        })
    }

    /// Of the n values' Jacobian, only the share that the mean leaves counts. So the choice of a transform has no unit.
    fn log_likelihood_at(&self, theta: &[f64]) -> Result<f64, Error> {
        let Problem { log_jacobian, columns, centred, .. } = &*self.problem;
        let share = 1.0 - (columns.len() - 1) as f64 / centred.present as f64;
        Ok(restricted(&self.problem).evaluate(theta)?.0.log_likelihood + share * log_jacobian)
    }

    /// Copies into the θ of another `problem` what it shares with this one, and rescales it for another transform.
    fn carry(&self, problem: &Problem<'_>, theta: &mut [f64], with_process: bool) {
        let (spec, own_spec) = (&problem.spec, &self.problem.spec);
        let sizes = problem.centred.shock_variance / self.problem.centred.shock_variance;
        let ratio = if spec.transform == own_spec.transform { 1.0 } else { sizes };
        let (old, mut new) = (own_spec.read(&self.optimum.theta), spec.write(theta));
        if with_process && spec.order() == own_spec.order() {
            new.ar.copy_from_slice(old.ar);
            new.ma.copy_from_slice(old.ma);
            let intensity =
                ratio * own_spec.mean_intensity(&self.optimum.theta) * (old.scale / *new.scale).powi(2);
            new.rates
                .iter_mut()
                .zip(spec.partition().lengths())
                .for_each(|(rate, length)| *rate = intensity * length);
            *new.noise = if old.noise > 0.0 { ratio * old.noise } else { *new.noise };
        }
        if spec.transform == own_spec.transform {
            new.bands.copy_from_slice(old.bands);
        }
        for block in &spec.blocks.components {
            let entries = new.components.split_off_mut(..block.len()).unwrap_or_default();
            let is_same = |(other, own): &(&ComponentBlock, &[f64])| {
                other.term == block.term && own.len() == block.len()
            };
            if let Some((_, own)) = own_spec.of_components(&self.optimum.theta).find(is_same) {
                entries.copy_from_slice(own);
                entries[0] *= ratio;
            }
        }
        spec.hold(theta);
    }

    /// The same parameters under other `settings`, without a descent.
    pub(super) fn moved_to(&self, settings: &Estimator, sample: &'a Sample<'_>) -> Result<Self, Error> {
        let start = Self::start(settings, sample, Some(self), None)?;
        Ok(Self { log_likelihood: start.log_likelihood_at(&start.optimum.theta)?, ..start })
    }

    /// The same parameters, without one of the terms.
    pub fn without(&self, term: Term, sample: &'a Sample<'_>) -> Result<Self, Error> {
        let others: Vec<Term> =
            self.settings.terms().iter().copied().filter(|&other| other != term).collect();
        self.moved_to(&self.settings.with_terms(&others), sample)
    }

    pub fn components(&self) -> Vec<Component> {
        self.problem.spec.components(&self.optimum.theta)
    }

    pub(super) fn estimates(&self) -> Estimates<'_> {
        Estimates::new(&self.settings, &self.problem, self.optimum.clone())
    }
}
