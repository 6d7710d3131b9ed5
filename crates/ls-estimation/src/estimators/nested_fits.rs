//! Searches a model after the smaller ones that it nests, so that it does not end below them.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use carma_statespace::Model;

use super::settings::Estimator;
use crate::error::Error;
use crate::job::Job;
use crate::objective::{Optimizer, objective};
use crate::parameters::Problem;
use crate::sample::{Periodogram, Sample};
use crate::search::{Optimum, Search};

/// Up to this p, every nested order is searched. Past it there are too many, and one chain of them is.
const MAX_COMPLETE: usize = 5;

/// The order, and whether noise is estimated.
type Submodel = ((usize, usize), bool);

pub(super) struct NestedFits<'a> {
    settings: &'a Estimator,
    sample: &'a Sample<'a>,
    job: &'a Job<'a>,
    /// The best model of each submodel so far, unless it cannot be fitted.
    found: HashMap<Submodel, Option<Model>>,
    periodogram: OnceLock<Periodogram>,
}

impl<'a> NestedFits<'a> {
    pub fn new(settings: &'a Estimator, sample: &'a Sample<'a>, job: &'a Job<'a>) -> Self {
        Self { settings, sample, job, found: HashMap::new(), periodogram: OnceLock::new() }
    }

    /// The best model of a submodel. It is the one that a fit of that submodel alone finds.
    pub fn model(&mut self, submodel @ (order, noise): Submodel) -> Option<Model> {
        if !self.found.contains_key(&submodel) {
            let problem = Estimator { order, noise, ..self.settings.clone() }.problem(self.sample.borrowed());
            let model =
                problem.and_then(|problem| problem.model(&problem.natural(&self.optimum(&problem)?.theta)));
            self.found.insert(submodel, model.ok());
        }
        self.found[&submodel].clone()
    }

    /// The optimum of a `problem` that the settings give, at any order and with or without noise.
    pub fn optimum(&mut self, problem: &Arc<Problem<'_>>) -> Result<Optimum, Error> {
        let (objective, (p, q)) = (objective(problem)?, problem.spec.order());
        // A held coefficient means something else at each order. The shortcut serves only the paper's CARMA(2,1), whose box
        // holds the smaller models, and whose study would take several times as long.
        let is_alone = !self.settings.nests
            || self.settings.start.is_some()
            || problem.spec.free_coefficients() < p + q
            || (objective.optimizer() == Optimizer::Bfgs && (p, q) == (2, 1));
        self.job.expect(1)?;
        let below = if is_alone { Vec::new() } else { below((p, q), problem.spec.blocks.noise.is_estimated) };
        let nested: Vec<Model> = below.into_iter().filter_map(|submodel| self.model(submodel)).collect();
        let search = Search { objective: &*objective, job: self.job };
        let optimum = match (&self.settings.start, &self.settings.curvature) {
            (Some(model), Some(curvature)) => search.resume(model, curvature),
            (start, _) => search.run(start.as_ref(), &nested, &self.periodogram),
        };
        self.job.advance(1)?;
        optimum
    }
}

/// The submodels that a model nests directly.
fn below((p, q): (usize, usize), noise: bool) -> Vec<Submodel> {
    let orders = [
        q.checked_sub(1).map(|q| (p - 1, q)),
        (q + 1 < p).then(|| (p - 1, q)),
        q.checked_sub(1).map(|q| (p, q)),
    ];
    let all =
        orders.into_iter().flatten().map(|order| (order, noise)).chain(noise.then_some(((p, q), false)));
    all.take(if p > MAX_COMPLETE { 1 } else { usize::MAX }).collect()
}
