//! The delay of each band behind the first.
//!
//! The likelihood has a kink wherever two bands' times cross, and many peaks. So each delay is scanned, in turn with descents in
//! the other parameters. Its interval holds every scanned delay that the likelihood does not reject.

use rayon::prelude::*;

use super::mode::Mode;
use super::settings::Estimator;
use crate::error::Error;
use crate::job::Job;
use crate::parameters::{Interval, Parameter, ParameterId};
use crate::sample::Sample;

/// The longest delay, as a share of the span. Longer ones leave the bands too little time in common.
const LONGEST: f64 = 0.2;

/// The delays on each side of the centre of a scan: of the whole range, and of the part that is still plausible.
const POINTS: [i32; 2] = [150, 40];

/// A delay that loses less log-likelihood than this is still plausible.
const PLAUSIBLE: f64 = 8.0;

/// The interval's limit on that loss. Half the 95% point of χ² is 1.92, but the scan holds the other parameters still.
const REJECTED: f64 = 2.5;

impl<'a> Mode<'a> {
    /// The mode with the best delays, and their estimates.
    pub(super) fn with_delays(
        mut self,
        sample: &'a Sample<'_>,
        job: &Job<'_>,
    ) -> Result<(Self, Vec<Parameter>), Error> {
        let (names, reach) =
            (self.problem.spec.blocks.bands.names.clone(), LONGEST * self.problem.centred.span);
        let (mut delays, mut ranges) = (vec![0.0; names.len()], vec![(-reach, reach); names.len()]);
        let mut estimates = Vec::new();
        for points in [POINTS[0], POINTS[0], POINTS[1]] {
            estimates.clear();
            for band in 1..names.len() {
                let (low, high) = if points == POINTS[0] { (-reach, reach) } else { ranges[band] };
                let spacing = (high - low) / f64::from(2 * points);
                let at = |k: i32| {
                    let mut delays = delays.clone();
                    delays[band] = low + f64::from(k) * spacing;
                    let (delay, settings) =
                        (delays[band], Estimator { delays: Some(delays), ..self.settings.clone() });
                    Some((
                        delay,
                        job.advance(0).and_then(|()| self.moved_to(&settings, sample)).ok()?.log_likelihood,
                    ))
                };
                let scan: Vec<(f64, f64)> = (0..=2 * points).into_par_iter().filter_map(at).collect();
                let (best, highest) =
                    scan.iter().copied().max_by(|x, y| x.1.total_cmp(&y.1)).unwrap_or_default();
                let hull = |loss: f64| {
                    let kept = scan.iter().filter(|point| point.1 > highest - loss);
                    kept.fold((best, best), |(low, high), point| (low.min(point.0), high.max(point.0)))
                };
                let ((first, last), (low, high)) = (hull(PLAUSIBLE), hull(REJECTED));
                (delays[band], ranges[band]) =
                    (best, ((first - spacing).max(-reach), (last + spacing).min(reach)));
                let [low, high] =
                    [low - spacing, high + spacing].map(|end| (end.abs() < reach).then_some(end));
                let interval = self.settings.intervals.then_some(Interval { low, high });
                estimates.push(Parameter {
                    interval,
                    ..Parameter::new(ParameterId::Band(format!("delay_{}", names[band])), best)
                });
            }
            self = self
                .moved_to(&Estimator { delays: Some(delays.clone()), ..self.settings.clone() }, sample)?
                .refined(job)?;
        }
        Ok((self, estimates))
    }
}
