//! Fitting a series, so that the model remembers its clock.

use carma_statespace::StoredClock;
use ls_estimation::{Error, FitReport, FitRequest, Job, Placement, Warning};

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
        report.fit.model = clock.into_iter().fold(report.fit.model, |model, clock| model.with_clock(clock));
        report.notes.splice(0..0, notes);
        Ok(SeriesFit { name: self.name, report, forecasts: Vec::new() })
    }
}
