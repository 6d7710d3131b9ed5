//! Fitting a series, so that the model remembers its clock.

use carma_statespace::StoredClock;
use ls_estimation::{Error, FitReport, FitRequest, Job, Placement, Warning};
use timed_table::Clock;

use crate::forecast::Forecast;
use crate::series::Series;

/// Times whose spacing is within this share of the step are in the model's unit, though a file may have rounded them.
const SAME_SPACING: f64 = 1e-6;

/// The result of [`Series::fit`]. It prints as `sslcarma fit` does, and serialises as its JSON.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SeriesFit<'a> {
    /// The name of the values.
    pub name: String,
    /// The fit and its checks. Its model has the series' clock.
    pub report: FitReport<'a>,
    /// The forecasts that [`Series::fit_and_forecast`] was asked for.
    pub forecasts: Vec<Forecast>,
}

impl<'a> Series<'a> {
    /// Carries out the request. Stamps place the values, one step to each unit of their clock.
    ///
    /// # Errors
    /// As [`FitRequest::run`].
    pub fn fit(mut self, request: &FitRequest, job: &Job<'_>) -> Result<SeriesFit<'a>, Error> {
        let mut request = request.clone();
        let mut notes = Vec::new();
        let step = request.step.unwrap_or(1.0);
        let slots =
            request.period.or(request.lengths.as_ref().map(|lengths| lengths.iter().sum::<f64>() / step));
        let is_off_grid = self.sample.times.iter().any(|times| times.iter().any(|time| time.fract() != 0.0));
        if self.is_dated() {
            request.step = Some(step);
        }
        request.placement = self.place(request.placement, step, slots.unwrap_or(1.0), &mut notes);
        let mut clock = self.clock.as_ref().map(|clock| {
            let (origin, unit, zone) = clock.parts();
            StoredClock::new(origin, unit, zone)
        });
        let from_number = |origin: f64| Some(StoredClock::new(origin.to_string(), None, None));

        let mut outcome = request.run(self.sample.clone(), job);
        if matches!(outcome, Err(Error::UnitOfTime { .. })) && slots.is_none_or(|slots| slots <= 1.0) {
            // A model without a period can take any unit of time, and its clock says that it did.
            request.placement = Placement::Irregular;
            outcome = request.run(self.sample, job);
            notes.push(Warning::TimesUsed);
            clock = from_number(0.0);
        }
        let mut report = outcome?;
        for note in &report.notes {
            // Evenly spaced numbers were taken from slot 1, and a later file must count from the same start.
            if let &Warning::TimesIgnored { step, first, spacing } = note
                && report.fit.model.slots() > 1
                && (spacing / step - 1.0).abs() < SAME_SPACING
            {
                clock = from_number(first - step);
            }
        }
        let unusual = request
            .period
            .zip(self.clock.as_ref())
            .and_then(|(steps, clock)| unusual_period(steps, clock, is_off_grid));
        report.fit.warnings.extend(unusual.iter().map(Warning::to_string));
        report.fit.typed_warnings.extend(unusual);
        report.fit.model = clock
            .into_iter()
            .fold(report.fit.model.with_columns(self.columns), |model, clock| model.with_clock(clock));
        report.notes.splice(0..0, notes);
        Ok(SeriesFit { name: self.name, report, forecasts: Vec::new() })
    }
}

/// A warning if a period of so many `steps` is no cycle of the calendar, and the user may have had another step in mind: because
/// the number is that of a cycle at another step, or the stamps are off any grid and so the step is a guess.
fn unusual_period(steps: f64, clock: &Clock, is_off_grid: bool) -> Option<Warning> {
    const CYCLES: [(&str, f64); 5] =
        [("hour", 1.0 / 24.0), ("day", 1.0), ("week", 7.0), ("month", 365.25 / 12.0), ("year", 365.25)];
    const USUAL_COUNTS: [f64; 7] = [7.0, 12.0, 24.0, 48.0, 52.18, 168.0, 365.25];
    /// As 52 weeks are to a year.
    const NEAR: f64 = 0.01;
    let (step_days, step) = (clock.step_days()?, clock.parts().1?);
    let (days, is_near) = (steps * step_days, |a: f64, b: f64| (a / b - 1.0).abs() < NEAR);
    let is_cycle = steps <= 1.0 || CYCLES.iter().any(|cycle| is_near(days, cycle.1));
    let (cycle, length) = CYCLES.into_iter().rfind(|cycle| cycle.1 <= days).unwrap_or(CYCLES[0]);
    let duration = format!("{} {cycle}s", (10.0 * days / length).round() / 10.0);
    (!is_cycle && (is_off_grid || USUAL_COUNTS.iter().any(|&count| is_near(steps, count)))).then(|| {
        Warning::UnusualPeriod {
            steps,
            step,
            duration,
            cycle: cycle.to_owned(),
            cycle_steps: length / step_days,
        }
    })
}
