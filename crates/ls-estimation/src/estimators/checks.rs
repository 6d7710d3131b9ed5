//! Checks the settings of a fit against each other and against the series.

use carma_statespace::{Cycle, MAX_ORDER, NoiseLaw};
use periodic_kalman::internal::check_model;
use semilevy_process::{DriverKind, JumpLaw, Jumps, Partition};

use super::settings::{Estimator, Method};
use crate::error::{Error, check_size, require};
use crate::parameters::{Family, Form, Layout, Mean, ParameterId};
use crate::sample::Sample;

/// The most pieces in a fit.
const MAX_PIECES: usize = 300;

impl Estimator {
    /// The models that these settings allow, laid over the sample.
    pub(crate) fn family<'a>(&self, sample: &'a Sample<'a>) -> Result<Family<'a>, Error> {
        let family = Family::new(self.form(sample)?, sample)?;
        let Form { layout, mean, fixed, .. } = &family.form;
        if let Some(index) = sample.repeated_time().filter(|_| fixed[layout.noise()] == Some(0.0)) {
            return Err(Error::RepeatedTime { position: index + 1 });
        }
        let is_positive = *mean == Mean::Model
            && fixed[layout.drift()] == Some(0.0)
            && self.fixed_value(&ParameterId::Ma(0)).is_none();
        if is_positive && family.centred.mean <= 0.0 { Err(Error::MeanNotPositive) } else { Ok(family) }
    }

    /// The slots after which the model repeats.
    pub(crate) fn slots(&self, sample: &Sample<'_>) -> Result<usize, Error> {
        Ok(self.form(sample)?.grid()?.slots())
    }

    fn form(&self, sample: &Sample<'_>) -> Result<Form, Error> {
        let Self { order: (p, q), step, .. } = *self;
        if q >= p || p > MAX_ORDER {
            return Err(carma_statespace::Error::Order { p, q }.into());
        }
        require!(step > 0.0 && step.is_finite(), "the step is {step}, but it must be positive and finite");
        let partition = Partition::new(self.lengths.as_deref().unwrap_or(&[step]))?;
        check_size("pieces in one fit", partition.pieces(), MAX_PIECES)?;
        let harmonics = self.harmonics.unwrap_or(0);
        let cycle = self.harmonics.map(|count| Cycle::new(partition.period(), step, count)).transpose()?;
        let steps = partition.period() / step;
        require!(
            cycle.is_none() || partition.pieces() == 1,
            "harmonics take the place of pieces; give one length, the period"
        );
        require!(
            sample.times.is_some() || ((2 * harmonics) as f64) < steps,
            "a period of {steps} steps cannot show {harmonics} harmonics; it needs more than two steps for each"
        );
        let layout = Layout {
            p,
            q,
            pieces: partition.pieces(),
            harmonics,
            regressors: sample.regressors.len(),
            has_jump_shape: self.jump_shape,
        };
        let ids = layout.ids(self.driver, sample.regressors.iter().map(|(name, _)| name));
        let fixed = self.held_values(layout, &ids)?;
        let mean = self.mean_source(sample);
        require!(
            mean == Mean::Sample || !self.needs_sample_mean(sample),
            "harmonics, regressors and a Brownian or symmetric NIG driver go with the sample mean, not the model's"
        );
        let law = self.unit_law(mean)?;
        let Self { driver, sampling, noise_law, .. } = *self;
        let sees_jumps = self.method == Method::FullLikelihood;
        require!(sees_jumps || noise_law == NoiseLaw::Normal, "gamma noise needs the method ml");
        require!(
            sees_jumps || !self.jump_shape,
            "second moments do not show the jumps' shape, so it needs the method ml"
        );
        require!(!self.jump_shape || law.shape().is_some(), "this jump law has no shape to estimate");
        if sees_jumps {
            check_model(driver, noise_law, sample)?;
        }
        require!(
            !sees_jumps || self.total_rate.is_none(),
            "the full likelihood gives absolute rates, so leave out their total"
        );
        if let Some(total) = self.total_rate {
            require!(
                total > 0.0 && total.is_finite(),
                "the total rate is {total}, but it must be positive and finite"
            );
            require!(
                fixed[layout.rates()].iter().flatten().all(|&rate| rate == 0.0),
                "a fixed rate sets the scale, so leave out the total"
            );
        }
        if let Some(start) = &self.start {
            require!(start.carma().order() == (p, q), "the starting model must have the order ({p},{q})");
        }
        Ok(Form {
            layout,
            ids,
            partition,
            cycle,
            step,
            mean,
            driver,
            sampling,
            noise_law,
            sees_jumps,
            law,
            fixed,
        })
    }

    /// The jumps with a mean of 1 for the model's mean, and with a second moment of 1 for the sample's.
    fn unit_law(&self, mean: Mean) -> Result<Jumps, Error> {
        let law = self.law();
        if mean == Mean::Sample {
            require!(
                !self.drift,
                "the sample mean absorbs a drift; to estimate one, use qml with the model's mean"
            );
            require!(
                self.fixed_value(&ParameterId::MeanJump).is_none(),
                "holding mean_jump fixed needs qml with the model's mean"
            );
            if self.driver == DriverKind::Brownian {
                require!(
                    self.total_rate.is_none(),
                    "a Brownian driver has no rates, so leave out their total"
                );
            }
            return Ok(law.scaled(law.second_moment().sqrt().recip())?);
        }
        require!(
            self.total_rate.is_none(),
            "the model's mean gives absolute rates, so leave out their total"
        );
        require!(law.mean() > 0.0, "the model's mean needs a jump law with a positive mean");
        require!(
            self.fixed_value(&ParameterId::Ma(0)) != Some(0.0),
            "with b0 fixed at 0 the model's mean is 0 whatever the rates; use the sample mean"
        );
        Ok(law.scaled(law.mean().recip())?)
    }

    /// The value of each entry of θ that is not estimated.
    fn held_values(&self, layout: Layout, ids: &[ParameterId]) -> Result<Vec<Option<f64>>, Error> {
        let mut fixed = vec![None; layout.len()];
        fixed[layout.drift()] = (!self.drift).then_some(0.0);
        fixed[layout.noise()] = (!self.noise && self.method != Method::FullLikelihood).then_some(0.0);
        fixed[layout.scale()] = (self.driver == DriverKind::Brownian).then_some(1.0);
        for &(ref name, value) in &self.fixed {
            let Some(index) = name.parse().ok().and_then(|id| ids.iter().position(|other| *other == id))
            else {
                let names = ParameterId::list(ids);
                return Err(Error::Settings(format!(
                    "there is no parameter {name:?} to fix; the model has {names}"
                )));
            };
            let (is_allowed, rule) = match ids[index] {
                _ if !value.is_finite() => (false, "but it must be finite"),
                ParameterId::Ar(_) => (value > 0.0, "which makes the model unstable; it must be positive"),
                ParameterId::MeanJump | ParameterId::JumpShape => (value > 0.0, "but it must be positive"),
                ParameterId::Rate(_) | ParameterId::Variance(_) | ParameterId::NoiseVariance => {
                    (value >= 0.0, "but it cannot be negative")
                }
                _ => (true, ""),
            };
            require!(is_allowed, "{name} is fixed at {value}, {rule}");
            fixed[index] = Some(value);
        }
        require!(
            fixed[layout.rates()].iter().any(|&rate| rate != Some(0.0)),
            "every rate is fixed at 0, so nothing drives the process"
        );
        Ok(fixed)
    }
}
