//! From a request to one fitted model, with or without components. It makes each choice that the request leaves open.

use carma_statespace::Transform;
use periodic_kalman::internal::Grid;
use semilevy_process::DriverKind;

use crate::defaults::{MeanChoice, Seasons};
use crate::error::{Error, require};
use crate::estimators::{Estimator, Fit, Mode};
use crate::job::Job;
use crate::naive::NaiveCheck;
use crate::parameters::{ComponentKind, Mean};
use crate::request::{Components, FitRequest, Order, TransformChoice};
use crate::sample::{Sample, candidate_periods, zero_slots};
use crate::select::{Selection, Selector, sample_mean_fits_better};
use crate::structure::{Choice, choose, choose_transform, recent, transforms};
use crate::warning::Warning;

/// A fit, and its sample as [`FitReport`](crate::FitReport) holds it.
pub(crate) struct Placed<'a> {
    pub sample: Sample<'a>,
    pub shift: f64,
    pub fit: Fit,
    pub selection: Option<Selection>,
}

/// If the times lie on a grid: the sample there, from the start of a period of so many `slots`, and the time of that start.
pub(crate) fn on_grid(sample: &Sample<'_>, step: f64, slots: usize) -> Option<(Sample<'static>, f64)> {
    Grid::new(sample, step)
        .map(|grid| grid.aligned(slots))
        .map(|grid| (grid.spread(sample), grid.shift as f64 * step))
}

impl FitRequest {
    /// The `estimator` with the period of its driver. The period is looked for on the grid, and after the transform.
    fn with_seasons(
        &self,
        estimator: Estimator,
        sample: &Sample<'_>,
        notes: &mut Vec<Warning>,
    ) -> Result<(Estimator, Seasons), Error> {
        let step = estimator.step;
        let (described, _) = sample.borrowed().described(estimator.transform, None, step)?;
        let seasons =
            self.seasons(&on_grid(&described, step, 1).map_or(described, |(spread, _)| spread), step, notes)?;
        let estimator = match seasons {
            Seasons::Stated => estimator,
            Seasons::Pieces(slots) => estimator.lengths(&[slots as f64 * step]),
            Seasons::Harmonics { period, count } => estimator.lengths(&[period * step]).harmonics(count),
        };
        Ok((estimator, seasons))
    }

    /// The fit with components, or without if they are left to the data and a stationary model will do.
    pub(crate) fn with_components<'a>(
        &self,
        (components, transform): (Components, TransformChoice),
        mut estimator: Estimator,
        sample: &Sample<'a>,
        notes: &mut Vec<Warning>,
        job: &Job<'_>,
    ) -> Result<Placed<'a>, Error> {
        let (step, mut own_notes) = (estimator.step, Vec::new());
        let (plain, given) = (estimator.clone(), sample);
        // The components take all that is slow or seasonal, and leave a small Gaussian process unless more is asked for.
        if !matches!(self.order, Some(Order::Given(..))) {
            estimator.order = (1, 0);
        }
        estimator.noise |= sample.errors.is_none();
        if self.lengths.is_some() || self.harmonics.is_some() {
            (estimator, _) = self.with_seasons(estimator, sample, &mut own_notes)?;
        } else if self.driver == DriverKind::Poisson && self.total_rate.is_none() {
            estimator.driver = DriverKind::Brownian;
        }

        let spread = on_grid(sample, step, 1).map(|(spread, _)| spread);
        let stated = self.period.or(sample.period.map(|slots| slots as f64));
        require!(
            stated.is_none_or(|period| period > 0.0 && period.is_finite()),
            "the period must be positive and finite"
        );
        let (kinds, periods) = match &components {
            Components::List(kinds) => {
                let of_kind = |kind: &ComponentKind| {
                    if let ComponentKind::Season(period) = kind { Some(*period) } else { None }
                };
                let is_unused = |period: &f64| {
                    estimator.lengths.is_none() && !kinds.contains(&ComponentKind::Season(*period))
                };
                let kinds =
                    [&kinds[..], &Vec::from_iter(self.period.filter(is_unused).map(ComponentKind::Season))]
                        .concat();
                (kinds.clone(), kinds.iter().filter_map(of_kind).collect())
            }
            _ => {
                let of_driver = estimator.lengths.as_ref().map(|lengths| lengths.iter().sum::<f64>() / step);
                (
                    Vec::new(),
                    candidate_periods(spread.as_ref().unwrap_or(sample), step, stated.or(of_driver))?,
                )
            }
        };
        estimator = estimator.components(&kinds);
        let mut slots = estimator.slots(sample)?;
        if sample.bands.is_none() && (sample.times.is_none() || spread.is_some()) {
            estimator.zero_slots =
                zero_slots(sample, step, &periods).filter(|zeros| zeros.period.is_multiple_of(slots));
        }
        if let Some(zeros) = &estimator.zero_slots {
            own_notes.push(Warning::ZeroSlots { slots: zeros.slots.len(), period: zeros.period });
            slots = zeros.period;
        }

        let (sample, shift) = on_grid(sample, step, slots).unwrap_or_else(|| (sample.clone(), 0.0));
        let transforms = match transform {
            TransformChoice::Auto => transforms(&estimator, &sample)?,
            TransformChoice::Given(transform) => vec![transform],
        };
        let fit = if components == Components::Auto {
            let recent = recent(&estimator, &sample, &periods);
            let choice = choose(&estimator, &recent, &periods, &transforms, job);
            // If no model with components can be fitted, the stationary one may be, or else it names the reason.
            if choice.is_err() && given.bands.is_none() {
                return self.without_components(plain.transform(transforms[0]), given.clone(), notes, job);
            }
            let Choice { mode, is_needed } = choice?;
            if !is_needed {
                // The stationary model is only as good as its search, so it must also beat the naive forecast.
                let mut notes_of_plain = Vec::new();
                let placed = self.without_components(
                    plain.transform(transforms[0]),
                    given.clone(),
                    &mut notes_of_plain,
                    job,
                );
                let loses = |placed: &Placed<'_>| {
                    NaiveCheck::new(&placed.fit.model, &placed.sample)
                        .is_ok_and(|check| check.is_some_and(NaiveCheck::loses_clearly))
                };
                if let Some(placed) = placed.ok().filter(|placed| !loses(placed)) {
                    notes.extend(notes_of_plain);
                    return Ok(placed);
                }
            }
            let settings = estimator.with_terms(mode.settings.terms()).transform(mode.settings.transform);
            Mode::search(&settings, &sample, Some(&mode), job)?.into_fit(&sample, job)?
        } else {
            choose_transform(&estimator, &sample, &transforms, job)?.into_fit(&sample, job)?
        };
        if components == Components::Auto {
            notes.push(Warning::ComponentsChosen {
                components: fit.estimator.terms().iter().map(|term| term.kind).collect(),
            });
        }
        notes.extend(own_notes);
        Ok(Placed { sample, shift, fit, selection: None })
    }

    /// The fit without components, to whichever transform of the values has the better BIC.
    pub(crate) fn on_the_best_scale<'a>(
        &self,
        estimator: Estimator,
        sample: Sample<'a>,
        notes: &mut Vec<Warning>,
        job: &Job<'_>,
    ) -> Result<Placed<'a>, Error> {
        let on_scale = |transform: Transform| {
            let mut notes = Vec::new();
            self.without_components(estimator.clone().transform(transform), sample.clone(), &mut notes, job)
                .map(|placed| (placed, notes))
        };
        let plain = on_scale(Transform::None)?;
        let mut others = transforms(&estimator, &sample)?.into_iter().skip(1).flat_map(on_scale);
        let (placed, own_notes) = others.find(|other| other.0.fit.bic() < plain.0.fit.bic()).unwrap_or(plain);
        notes.extend(own_notes);
        job.advance(0).map(|()| placed)
    }

    pub(crate) fn without_components<'a>(
        &self,
        estimator: Estimator,
        sample: Sample<'a>,
        notes: &mut Vec<Warning>,
        job: &Job<'_>,
    ) -> Result<Placed<'a>, Error> {
        let (estimator, seasons) = self.with_seasons(estimator, &sample, notes)?;
        let (sample, shift) =
            on_grid(&sample, estimator.step, estimator.slots(&sample)?).unwrap_or((sample, 0.0));
        let (fit, selection) = self.fit(estimator, seasons, &sample, notes, job)?;
        let slots = fit.model.slots();
        if let Some(stated) =
            sample.period.filter(|&stated| seasons == Seasons::Stated && slots > 1 && stated != slots)
        {
            return Err(Error::Settings(format!(
                "the series has {stated} slots in a period, but the lengths and the step give {slots}"
            )));
        }
        Ok(Placed { sample, shift, fit, selection })
    }

    /// Chooses the mean, the order and the pieces, where the request leaves them open, and fits.
    fn fit(
        &self,
        mut estimator: Estimator,
        seasons: Seasons,
        sample: &Sample<'_>,
        notes: &mut Vec<Warning>,
        job: &Job<'_>,
    ) -> Result<(Fit, Option<Selection>), Error> {
        let choice = match estimator.transform {
            Transform::None => {
                self.mean_choice(sample, seasons, self.lengths.as_ref().map_or(1, Vec::len))?
            }
            _ => MeanChoice::Usual,
        };
        let is_compared = matches!(choice, MeanChoice::Compare);
        match choice {
            MeanChoice::Sample(reason) => {
                estimator.mean = Some(Mean::Sample);
                notes.push(reason);
            }
            MeanChoice::Compare
                if seasons == Seasons::Stated && sample_mean_fits_better(&estimator, sample, job) =>
            {
                estimator.mean = Some(Mean::Sample);
            }
            _ => {}
        }

        let choose_order = self.order.map_or(self.lengths.is_none(), |order| order == Order::Auto);
        let mut selector = Selector::new(estimator.clone());
        if choose_order {
            selector = selector.choose_order();
        }
        if let Seasons::Pieces(slots) = seasons {
            selector = if is_compared { selector.choose_mean() } else { selector }.choose_lengths(slots);
        }
        let selection = (choose_order || matches!(seasons, Seasons::Pieces(_)))
            .then(|| selector.run(sample, job))
            .transpose()?;
        let fit = selection.as_ref().map_or_else(|| estimator.run(sample, job), |x| Ok(x.fit.clone()))?;
        match fit.model.has_stated_mean() {
            true if is_compared => notes.push(Warning::SampleMeanFitsBetter),
            false if self.mean.is_none() && self.lengths.is_none() && !self.drift => {
                notes.push(Warning::ModelMeanChosen)
            }
            _ => {}
        }
        Ok((fit, selection))
    }
}
