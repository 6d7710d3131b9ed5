//! The posterior of a fit's parameters.
//!
//! `target` is the density, and `chains` draws from it. `convergence` judges the `draws`, and `bands` averages over them.

mod bands;
mod chains;
mod convergence;
mod draws;
mod target;

use periodic_kalman::internal::generator;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::error::{Error, require};
use crate::estimators::{Fit, Method};
use crate::job::Job;
use crate::parameters::{Law, ParameterId};
use crate::sample::Sample;
use crate::warning::Warning;
use chains::{CHAINS, Run, Stage};
pub use draws::{Marginal, Posterior};
use target::Target;

/// The usual draws of each chain, where a gradient is quick and where it is not.
const QUICK_DRAWS: usize = 1000;
const SLOW_DRAWS: usize = 400;

/// Fewer draws give no R-hat worth reading. More would not change a third digit.
const DRAWS: std::ops::RangeInclusive<usize> = 20..=1_000_000;

/// The draws that keep their models. The 95% band of a forecast then has an error of a few per cent of its width.
const MODELS: usize = 200;

/// The usual chance of accepting a step, and the one for a second run of quick chains that earned a warning.
const ACCEPTANCE: [f64; 2] = [0.8, 0.95];

/// Chains are not trusted past this R-hat, under this effective size, or with more than this share of divergences.
const MAX_R_HAT: f64 = 1.02;
const LEAST_ESS: f64 = 200.0;
const MAX_DIVERGING: f64 = 0.005;

/// A Gaussian likelihood understates the error of a variance by a third at this kurtosis.
const HEAVY_TAILS: f64 = 5.5;

/// Draws from the posterior of a fit, by four chains of the No-U-Turn sampler. The result does not depend on the threads.
///
/// The default priors are weak and follow the units of the data. Where the mean is the sample's, it is integrated out with the
/// regressors, so their error is in the posterior too.
///
/// ```
/// use ls_estimation::{Estimator, Job, Law, Method, PosteriorRequest, Sample};
///
/// let values = ls_estimation::carma_statespace::Model::paper().simulate(10, 1)?;
/// let fit = Estimator::new(Method::QuasiLikelihood).order(1, 0).fit(&values)?;
/// let mut request = PosteriorRequest::default();
/// request.priors = vec![("a1".into(), Law::Uniform(0.1, 2.0))];
/// let posterior = request.run(&fit, Sample::new(&values), &Job::default())?;
/// assert!(posterior.parameter("a1").unwrap().low > 0.1);
/// # Ok::<(), ls_estimation::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct PosteriorRequest {
    /// Priors that replace the default ones, by the parameter's name. If a name is repeated, the last counts.
    pub priors: Vec<(String, Law)>,
    /// The draws of each chain. The default is 1000, or 400 for the slower likelihoods: the full one, and the restricted one
    /// with components or a periodic driver.
    pub samples: Option<usize>,
    /// The seed. The default is 1.
    pub seed: Option<u64>,
}

impl PosteriorRequest {
    /// Refuses what no fit by this `method` could satisfy.
    pub(crate) fn check(&self, method: Method) -> Result<(), Error> {
        require!(
            matches!(method, Method::QuasiLikelihood | Method::FullLikelihood),
            "the method {method} has no likelihood, and so no posterior; use qml or ml"
        );
        require!(
            self.samples.is_none_or(|draws| DRAWS.contains(&draws)),
            "samples is {}; ask for {} to {} draws from each chain",
            self.samples.unwrap_or(0),
            DRAWS.start(),
            DRAWS.end()
        );
        Ok(())
    }

    /// Draws from the posterior of the model that was fitted to the `sample`.
    ///
    /// # Errors
    /// If the fit's method has no likelihood, a prior is for no free parameter, or the job is stopped.
    pub fn run(&self, fit: &Fit, sample: Sample<'_>, job: &Job<'_>) -> Result<Posterior, Error> {
        self.check(fit.method())?;
        sample.check()?;
        let target = &Target::new(fit, sample.borrowed(), &self.priors)?;
        let seed = self.seed.unwrap_or(1);
        let draws = self.samples.unwrap_or(if target.is_quick() { QUICK_DRAWS } else { SLOW_DRAWS });
        let stage = |number: usize, acceptance: f64| Stage { target, job, seed, number, acceptance };
        let [pilot_steps, steps] = Stage::steps(draws);
        job.expect(pilot_steps + steps)?;
        let frame = stage(1, ACCEPTANCE[0]).pilot()?;
        let mut runs = stage(2, ACCEPTANCE[0]).sample(&frame, draws)?;
        let mut posterior = summarise(fit, target, &runs, seed)?;
        if target.is_quick() && !posterior.warnings.is_empty() {
            job.expect(steps)?;
            runs = stage(3, ACCEPTANCE[1]).sample(&frame, draws)?;
            posterior = summarise(fit, target, &runs, seed)?;
        }

        let kept = MODELS.min(CHAINS * draws);
        let model = |k: usize| target.model(&runs[k % CHAINS].points[k * draws / kept]);
        posterior.models = (0..kept).into_par_iter().map(model).collect::<Result<_, _>>()?;

        let held = (0..fit.parameters.len()).filter(|&k| target.holds(k));
        let parameters: Vec<ParameterId> = held.filter_map(|k| fit.parameters[k].id()).collect();
        posterior.warnings.extend((!parameters.is_empty()).then_some(Warning::NotSampled { parameters }));
        if fit.method() == Method::QuasiLikelihood {
            let kurtosis = fit.check(&sample)?.kurtosis;
            posterior
                .warnings
                .extend((kurtosis > HEAVY_TAILS).then_some(Warning::PosteriorTooNarrow { kurtosis }));
        }
        Ok(posterior)
    }
}

/// The posterior without its models, and with the warnings that the chains have earned.
fn summarise(fit: &Fit, target: &Target<'_>, runs: &[Run], seed: u64) -> Result<Posterior, Error> {
    let of_chain = |(chain, run): (usize, &Run)| {
        let mut rng = generator(seed, chain as u64);
        run.points.iter().map(|point| target.parameters(point, &mut rng)).collect()
    };
    let rows = runs.par_iter().enumerate().map(of_chain).collect::<Result<Vec<Vec<Vec<f64>>>, Error>>()?;
    let marginal =
        |k: usize| Marginal::new(&fit.parameters[k].name, rows.iter().flatten().map(|row| row[k]).collect());
    let mut posterior = Posterior {
        parameters: (0..fit.parameters.len()).into_par_iter().map(marginal).collect(),
        chains: CHAINS,
        draws: runs[0].points.len(),
        seed,
        diverging: runs.iter().flat_map(|run| run.diverging.clone()).collect(),
        warnings: Vec::new(),
        models: Vec::new(),
    };

    let named = |is_bad: fn(&Marginal) -> bool| {
        let bad = posterior.parameters.iter().filter(|parameter| is_bad(parameter));
        let ids: Vec<ParameterId> = bad.filter_map(|parameter| parameter.name.parse().ok()).collect();
        Some(ids).filter(|ids| !ids.is_empty())
    };
    let (count, draws) = (posterior.divergences(), posterior.diverging.len());
    let is_stuck = runs.iter().any(|run| run.points.iter().all(|point| *point == run.points[0]));
    let warnings = [
        named(|x| x.r_hat > MAX_R_HAT).map(|parameters| Warning::ChainsDisagree { parameters }),
        named(|x| x.ess < LEAST_ESS && x.low < x.high)
            .map(|parameters| Warning::FewEffectiveDraws { parameters }),
        (is_stuck || count as f64 > MAX_DIVERGING * draws as f64)
            .then_some(Warning::Divergences { count, draws }),
    ];
    posterior.warnings = warnings.into_iter().flatten().collect();
    Ok(posterior)
}
