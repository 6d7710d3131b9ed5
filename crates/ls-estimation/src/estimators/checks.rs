//! Checks the settings of a fit against each other and against the series.

use std::sync::Arc;

use carma_statespace::{Cycle, MAX_BANDS, MAX_ORDER, NoiseLaw, Transform};
use periodic_kalman::internal::check_model;
use semilevy_process::{DriverKind, JumpLaw, Jumps, Partition};

use super::settings::{Estimator, Method};
use crate::error::{Error, check_size, require};
use crate::parameters::{
    Autoregression, Bands, Blocks, Criterion, Intensity, JumpSizes, Mean, ModelSpec, MovingAverage, Noise,
    ParameterId, Problem, Regressors, Waves,
};
use crate::sample::Sample;

/// The most pieces in a fit.
const MAX_PIECES: usize = 300;

/// The fewest values in a band.
const BAND_VALUES: usize = 5;

impl Estimator {
    /// The models that these settings allow, laid over the sample.
    pub(crate) fn problem<'a>(&self, sample: Sample<'a>) -> Result<Arc<Problem<'a>>, Error> {
        let problem = Problem::new(self.spec(&sample)?, sample)?;
        let held = problem.spec.held();
        if let Some(index) =
            problem.sample.repeated_time().filter(|_| held.noise == Some(0.0) && held.bands.is_empty())
        {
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
            "harmonics, components and a Brownian or symmetric NIG driver go with the sample mean, not the model's"
        );
        let criterion = match self.method {
            Method::LeastSquares => Criterion::Squares,
            Method::FullLikelihood => Criterion::Jumps,
            Method::QuasiLikelihood if self.is_restricted(sample) => Criterion::Restricted,
            Method::QuasiLikelihood | Method::Pathwise => Criterion::Moments,
        };
        require!(
            !self.is_restricted(sample) || criterion == Criterion::Restricted,
            "bands and components need the method qml"
        );
        require!(
            self.transform == Transform::None
                || matches!(self.method, Method::QuasiLikelihood | Method::LeastSquares),
            "a transform needs the method qml or ls"
        );
        let components =
            self.component_blocks(sample, partition.period() == step && self.zero_slots.is_none())?;
        let bands = self.bands(sample, partition.period() == step && mean == Mean::Sample)?;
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
            noise: Noise {
                law: noise_law,
                is_estimated: (self.noise && sample.bands.is_none()) || criterion == Criterion::Jumps,
            },
            waves,
            regressors: Regressors {
                names: sample.regressors.iter().map(|(name, _)| name.clone()).collect(),
                are_integrated: criterion == Criterion::Restricted,
            },
            bands,
            components,
        };
        let mut spec = ModelSpec::new(blocks, step, mean, self.sampling, criterion);
        (spec.transform, spec.zero_slots) = (self.transform, self.zero_slots.clone());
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

    fn bands(&self, sample: &Sample<'_>, is_stationary: bool) -> Result<Bands, Error> {
        let names = sample.bands.as_ref().map(|bands| bands.0.clone()).unwrap_or_default();
        check_size("bands", names.len(), MAX_BANDS)?;
        require!(self.delays.is_none() || names.len() > 1, "delays need two bands or more");
        require!(
            names.is_empty() || is_stationary,
            "bands need the sample mean and a driver without a period; give a season as a component"
        );
        require!(
            names.is_empty() || self.fixed_value(&ParameterId::NoiseVariance).is_none(),
            "each band has its own noise_variance_NAME"
        );
        let mut counts = vec![0; names.len()];
        sample
            .band_indices()
            .into_iter()
            .zip(sample.values.iter())
            .for_each(|(band, value)| counts[band] += usize::from(!value.is_nan()));
        for (name, count) in names.iter().zip(counts) {
            require!(
                count >= BAND_VALUES,
                "the band {name} has too few values for an offset, a gain and a noise: {count}, where it needs {BAND_VALUES}; leave it out"
            );
        }
        Ok(Bands {
            delays: self.delays.clone().filter(|delays| delays.len() == names.len()).unwrap_or_default(),
            names,
        })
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
