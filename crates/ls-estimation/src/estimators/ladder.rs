//! Searches a model after the smaller ones that it nests, so that it never ends below them.

use std::collections::HashMap;
use std::sync::OnceLock;

use carma_statespace::Model;

use super::settings::Estimator;
use crate::error::Error;
use crate::job::Job;
use crate::objective::Objective;
use crate::parameters::Family;
use crate::sample::{Periodogram, Sample};
use crate::search::{Optimum, Search};

/// Up to this p, every nested order is searched. Past it there are too many, and one chain of them is.
const MAX_COMPLETE: usize = 5;

/// Makes an estimator's objective for any family.
pub(super) type MakeObjective = for<'a> fn(&'a Family<'a>) -> Box<dyn Objective + 'a>;

/// The order, and whether noise is estimated.
type Rung = ((usize, usize), bool);

pub(super) struct Ladder<'a> {
    settings: &'a Estimator,
    sample: &'a Sample<'a>,
    job: &'a Job<'a>,
    objective: MakeObjective,
    /// The best model of each rung so far, unless it cannot be fitted.
    found: HashMap<Rung, Option<Model>>,
    periodogram: OnceLock<Periodogram>,
}

impl<'a> Ladder<'a> {
    pub fn new(
        settings: &'a Estimator,
        sample: &'a Sample<'a>,
        job: &'a Job<'a>,
        objective: MakeObjective,
    ) -> Self {
        Self { settings, sample, job, objective, found: HashMap::new(), periodogram: OnceLock::new() }
    }

    /// The optimum of the settings' own `family`.
    pub fn climb(&mut self, family: &Family<'_>) -> Result<Optimum, Error> {
        self.search((self.settings.order, self.settings.noise), family)
    }

    /// The best model of a rung. It is the one that a fit of that rung alone finds.
    pub fn model(&mut self, rung @ (order, noise): Rung) -> Option<Model> {
        if !self.found.contains_key(&rung) {
            let family = Estimator { order, noise, ..self.settings.clone() }.family(self.sample);
            let model =
                family.and_then(|family| family.model(&family.natural(&self.search(rung, &family)?.theta)));
            self.found.insert(rung, model.ok());
        }
        self.found[&rung].clone()
    }

    fn search(&mut self, rung: Rung, family: &Family<'_>) -> Result<Optimum, Error> {
        let objective = (self.objective)(family);
        // A held coefficient means something else at each order. A cheap objective serves only the paper's CARMA(2,1),
        // whose box holds the smaller models, and whose study would take several times as long.
        let is_alone = !self.settings.nests
            || self.settings.start.is_some()
            || family.form.fixed[family.form.layout.shape()].iter().any(Option::is_some)
            || (objective.is_cheap() && rung.0 == (2, 1));
        self.job.expect(1)?;
        let below = if is_alone { Vec::new() } else { below(rung) };
        let nested: Vec<Model> = below.into_iter().filter_map(|rung| self.model(rung)).collect();
        let search = Search { objective: &*objective, job: self.job };
        let optimum = match (&self.settings.start, &self.settings.curvature) {
            (Some(model), Some(curvature)) => search.resume(model, curvature),
            (start, _) => search.run(start.as_ref(), &nested, &self.periodogram),
        };
        self.job.advance(1)?;
        optimum
    }
}

/// The rungs that one nests directly.
fn below(((p, q), noise): Rung) -> Vec<Rung> {
    let orders = [
        q.checked_sub(1).map(|q| (p - 1, q)),
        (q + 1 < p).then(|| (p - 1, q)),
        q.checked_sub(1).map(|q| (p, q)),
    ];
    let rungs =
        orders.into_iter().flatten().map(|order| (order, noise)).chain(noise.then_some(((p, q), false)));
    rungs.take(if p > MAX_COMPLETE { 1 } else { usize::MAX }).collect()
}
