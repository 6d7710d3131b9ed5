//! The search for a cycle's period, and the rivals that it finds on the way.

use periodic_kalman::internal::innovations;
use rayon::prelude::*;

use super::fit::Rival;
use super::mode::Mode;
use crate::error::Error;
use crate::job::Job;
use crate::parameters::{ComponentKind, Problem, Term};
use crate::sample::{Sample, likely_periods};

/// The periods that a cycle starts from: those that fold the values best, and those that fold the one-step errors best. The
/// errors show a cycle under a trend.
const STARTS: [usize; 2] = [5, 2];

/// Periods whose phases drift apart by less than this many turns over the series are the same.
const SAME: f64 = 0.5;

/// The log-likelihood that a period under two typical gaps must gain. Nearly regular times give every period aliases there.
const ALIAS_GAIN: f64 = 3.0;

impl<'a> Mode<'a> {
    /// The best model with one more cycle.
    pub fn with_cycle(&self, sample: &'a Sample<'_>, job: &Job<'_>) -> Result<Self, Error> {
        let Problem { given, sample: described, centred, spec, .. } = &*self.problem;
        let are_same = |x: f64, y: f64| (x.recip() - y.recip()).abs() * centred.span < SAME;
        let (times, errors) = (described.times_or_steps(spec.step), described.errors.as_deref());
        let mut periods = likely_periods(&times, &centred.deviations, errors, centred, STARTS[0]);
        if !self.settings.terms().is_empty() && given.bands.is_none() {
            let errors = innovations(&self.estimates().model()?, given)?;
            for period in likely_periods(&times, &errors, None, centred, STARTS[1]) {
                periods.extend((!periods.iter().any(|&other| are_same(period, other))).then_some(period));
            }
        }
        let from = |period: f64| {
            let cycle =
                Term { kind: ComponentKind::Cycle, is_brief: false, period: Some(period / spec.step) };
            Self::descend(
                &self.settings.with_terms(&[self.settings.terms(), &[cycle]].concat()),
                sample,
                Some(self),
                None,
                job,
            )
            .ok()
        };
        let mut optima: Vec<Self> = periods.into_par_iter().filter_map(from).collect();
        job.advance(0)?;
        let merit = |mode: &Self| {
            mode.log_likelihood - if mode.last_cycle().0 < 2.0 * centred.gap { ALIAS_GAIN } else { 0.0 }
        };
        optima.sort_by(|x, y| merit(y).total_cmp(&merit(x)));

        let Some(mut best) = optima.first().cloned() else {
            return Err(Error::Settings("the periodogram has no peak for a cycle to start from".into()));
        };
        for (k, other) in optima.iter().enumerate() {
            let period = other.last_cycle().0;
            let is_new = !optima[..k].iter().any(|better| are_same(period, better.last_cycle().0));
            let log_likelihood = other.log_likelihood - optima[0].log_likelihood;
            best.rivals.extend((k > 0 && is_new).then_some(Rival { period, log_likelihood }));
        }
        Ok(best)
    }

    /// The period and the timescale of the last component.
    pub fn last_cycle(&self) -> (f64, f64) {
        let last = self.components().pop();
        last.and_then(|cycle| Some((cycle.period()?, cycle.timescale()))).unwrap_or((f64::NAN, f64::NAN))
    }
}
