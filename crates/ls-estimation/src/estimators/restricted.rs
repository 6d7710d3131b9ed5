//! Models with components or bands, by the restricted likelihood times weak priors.
//!
//! The components are first fitted beside a stationary CARMA(1,0) process, which is quick. Cycles then join one at a time. The
//! order and the periodic driver that were asked for follow, and the bands' delays come last.

use carma_statespace::Model;
use periodic_kalman::FilterRequest;

use super::fit::{Fit, Rival};
use super::mode::Mode;
use super::quasi_likelihood::best_models;
use super::settings::{Estimator, Method};
use crate::error::Error;
use crate::inference::add_laplace_intervals;
use crate::job::Job;
use crate::objective::restricted;
use crate::parameters::{ComponentKind, Mean, Term};
use crate::sample::Sample;
use crate::search::Search;
use crate::warning::Warning;

/// The last descent ends when a round gains less log-likelihood than this.
const FULL_GAIN: f64 = 0.005;

/// A rival that loses less log-likelihood than this is close. The best of many aliases often gains a few units by chance.
const CLOSE: f64 = 7.0;

pub(super) fn fit(settings: &Estimator, sample: &Sample<'_>, job: &Job<'_>) -> Result<Fit, Error> {
    Mode::search(settings, sample, None, job)?.into_fit(sample, job)
}

impl<'a> Mode<'a> {
    /// The mode for any `settings`. It starts from an `earlier` one, as far as they have the same parts.
    pub fn search(
        settings: &Estimator,
        sample: &'a Sample<'_>,
        earlier: Option<&Mode<'_>>,
        job: &Job<'_>,
    ) -> Result<Self, Error> {
        let problem = settings.problem(sample.borrowed())?;
        let is_open = |term: &Term| term.kind == ComponentKind::Cycle && term.period.is_none();
        let (cycles, mut terms): (Vec<Term>, Vec<Term>) = settings.terms().iter().copied().partition(is_open);
        if settings.order == (1, 0)
            && problem.spec.grid()?.slots() == 1
            && settings.fixed.is_empty()
            && cycles.is_empty()
        {
            return Self::descend(settings, sample, earlier, None, job);
        }

        // A season stands in for the slot means of a periodic driver.
        let period =
            Some(problem.spec.partition().period() / settings.step).filter(|_| !problem.has_constant_mean());
        terms.extend(Term::list(&Vec::from_iter(period.map(ComponentKind::Season))));
        let first = Self::descend(&settings.stationary().with_terms(&terms), sample, earlier, None, job)?;
        let mode = cycles.iter().try_fold(first, |mode, _| mode.with_cycle(sample, job))?;
        let mut found = mode.settings.terms()[terms.len()..].iter();
        let with_period = |term: &Term| *if is_open(term) { found.next().unwrap_or(term) } else { term };
        let settings = settings.with_terms(&settings.terms().iter().map(with_period).collect::<Vec<_>>());
        let process = if settings.order == (1, 0) { None } else { mode.process(settings.order, job)? };
        Self::descend(&settings, sample, Some(&mode), process.as_ref(), job)
    }

    /// A process of this order, fitted to what the smoothed components leave of the deviations.
    fn process(&self, order: (usize, usize), job: &Job<'_>) -> Result<Option<Model>, Error> {
        let (mut request, mut left) = (FilterRequest::default(), self.problem.sample.borrowed());
        (request.smooth, left.values, left.regressors) =
            (true, self.problem.centred.deviations.clone().into(), Vec::new());
        if self.problem.has_constant_mean() {
            for component in request.run(&self.estimates().model()?, &self.problem.given)?.components {
                sslcarma_linalg::dense::add_scaled(left.values.to_mut(), -1.0, &component.values);
            }
        }
        let has_noise = left.bands.take().is_some() || left.repeated_time().is_some();
        let plain = Estimator::new(Method::QuasiLikelihood)
            .step(self.settings.step)
            .mean(Mean::Sample)
            .noise(has_noise);
        Ok(best_models(&plain, &left, job, &[order]).pop())
    }

    /// Finishes the search, and adds the intervals.
    pub fn into_fit(self, sample: &'a Sample<'_>, job: &Job<'_>) -> Result<Fit, Error> {
        let (this, delays) =
            if self.settings.delays.is_some() { self.with_delays(sample, job)? } else { (self, Vec::new()) };
        let this = this.descended(FULL_GAIN, job)?;
        let (search, mut estimates) =
            (Search { objective: &restricted(&this.problem), job }, this.estimates());
        if this.settings.intervals {
            add_laplace_intervals(
                search,
                &this.coordinates(search)?,
                &this.optimum.theta,
                &mut estimates.parameters,
            )?;
        }
        let close = this.rivals.iter().filter(|rival| rival.log_likelihood > -CLOSE);
        estimates.warnings.extend(
            close.map(|rival| Warning::RivalPeriod { period: rival.period, behind: -rival.log_likelihood }),
        );
        let open = delays.iter().filter(|delay| delay.interval.is_some_and(|interval| interval.is_open()));
        estimates
            .warnings
            .extend(open.filter_map(|delay| Warning::of_interval(delay.id()?, delay.interval?)));

        let mut fit = estimates.into_fit()?;
        fit.rivals = this
            .rivals
            .iter()
            .map(|&rival| Rival { log_likelihood: fit.log_likelihood + rival.log_likelihood, ..rival })
            .collect();
        fit.estimated += delays.len();
        fit.parameters.extend(delays);
        Ok(fit)
    }
}
