//! Checks the settings of a fit against each other and against the series.

use std::sync::Arc;

use carma_statespace::{Cycle, MAX_ORDER, NoiseLaw};
use periodic_kalman::internal::check_model;
use semilevy_process::{DriverKind, JumpLaw, Jumps, Partition};

use super::settings::{Estimator, Method};
use crate::error::{Error, check_size, require};
use crate::parameters::{
    Autoregression, Blocks, Criterion, Intensity, JumpSizes, Mean, ModelSpec, MovingAverage, Noise,
    ParameterId, Problem, Regressors, Waves,
};
use crate::sample::Sample;

/// The most pieces in a fit.
const MAX_PIECES: usize = 300;

impl Estimator {
    /// The models that these settings allow, laid over the sample.
    pub(crate) fn problem<'a>(&self, sample: Sample<'a>) -> Result<Arc<Problem<'a>>, Error> {
        let problem = Problem::new(self.spec(&sample)?, sample)?;
        let held = problem.spec.held();
        if let Some(index) = problem.sample.repeated_time().filter(|_| held.noise == Some(0.0)) {
            return Err(Error::RepeatedTime { position: index + 1 });
        }
        let is_positive = problem.spec.mean == Mean::Model
            && held.drift == Some(0.0)
            && self.fixed_value(&ParameterId::Ma(0)).is_none();
        if is_positive && problem.centred.mean <= 0.0 {
            Err(Error::MeanNotPositive)
        } else {
            Ok(problem.into())
        }
    }

    /// The slots after which the model repeats.
    pub(crate) fn slots(&self, sample: &Sample<'_>) -> Result<usize, Error> {
        Ok(self.spec(sample)?.grid()?.slots())
    }

    fn spec(&self, sample: &Sample<'_>) -> Result<ModelSpec, Error> {
        let Self { order: (p, q), step, driver, noise_law, .. } = *self;
        if q >= p || p > MAX_ORDER {
            return Err(carma_statespace::Error::Order { p, q }.into());
        }
        require!(step > 0.0 && step.is_finite(), "the step is {step}, but it must be positive and finite");
        let partition = Partition::new(self.lengths.as_deref().unwrap_or(&[step]))?;
        check_size("pieces in one fit", partition.pieces(), MAX_PIECES)?;
        let (waves, mean) = (self.waves(&partition, sample)?, self.mean_source(sample));
        require!(
            mean == Mean::Sample || !self.needs_sample_mean(),
            "harmonics and a Brownian or symmetric NIG driver go with the sample mean, not the model's"
        );
        let criterion = match self.method {
            Method::LeastSquares => Criterion::Squares,
            Method::FullLikelihood => Criterion::Jumps,
            Method::QuasiLikelihood | Method::Pathwise => Criterion::Moments,
        };
        let law = self.unit_law(mean)?;
        if criterion == Criterion::Jumps {
            check_model(driver, noise_law, sample)?;
            require!(
                self.total_rate.is_none(),
                "the full likelihood gives absolute rates, so leave out their total"
            );
        } else {
            require!(noise_law == NoiseLaw::Normal, "gamma noise needs the method ml");
            require!(
                !self.jump_shape,
                "second moments do not show the jumps' shape, so it needs the method ml"
            );
        }
        require!(!self.jump_shape || law.shape().is_some(), "this jump law has no shape to estimate");
        if let Some(start) = &self.start {
            require!(start.carma().order() == (p, q), "the starting model must have the order ({p},{q})");
        }

        let has_scale = driver != DriverKind::Brownian;
        let blocks = Blocks {
            ar: Autoregression { p },
            ma: MovingAverage { q },
            intensity: Intensity { partition, driver },
            jumps: JumpSizes { law, has_scale, has_shape: self.jump_shape, has_drift: self.drift },
            noise: Noise { law: noise_law, is_estimated: self.noise || criterion == Criterion::Jumps },
            waves,
            regressors: Regressors {
                names: sample.regressors.iter().map(|(name, _)| name.clone()).collect(),
            },
        };
        let mut spec = ModelSpec::new(blocks, step, mean, self.sampling, criterion);
        self.fixed.iter().try_for_each(|(name, value)| spec.fix(name, *value))?;
        self.check_rates(spec.held().rates)?;
        Ok(spec)
    }

    fn waves(&self, partition: &Partition, sample: &Sample<'_>) -> Result<Waves, Error> {
        let Some(count) = self.harmonics else { return Ok(Waves { count: 0, cycle: None }) };
        let (cycle, steps) =
            (Cycle::new(partition.period(), self.step, count)?, partition.period() / self.step);
        require!(partition.pieces() == 1, "harmonics take the place of pieces; give one length, the period");
        require!(
            sample.times.is_some() || ((2 * count) as f64) < steps,
            "a period of {steps} steps cannot show {count} harmonics; it needs more than two steps for each"
        );
        Ok(Waves { count, cycle: Some(cycle) })
    }

    fn check_rates(&self, held: &[Option<f64>]) -> Result<(), Error> {
        require!(
            held.iter().any(|&rate| rate != Some(0.0)),
            "every rate is fixed at 0, so nothing drives the process"
        );
        if let Some(total) = self.total_rate {
            require!(
                total > 0.0 && total.is_finite(),
                "the total rate is {total}, but it must be positive and finite"
            );
            require!(
                held.iter().flatten().all(|&rate| rate == 0.0),
                "a fixed rate sets the scale, so leave out the total"
            );
        }
        Ok(())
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
}
