//! The fast path of the Gaussian likelihood, for one piece at irregular times or with error bars.
//!
//! It loses digits at close roots, where the exact path is a hundred times slower. A rough descent needs few digits, so it
//! takes a first-order step from a model whose roots are a little further apart.

use carma_statespace::{Carma, Complex64};
use periodic_kalman::{Likelihood, ModalGradient, modal_gradient};

use super::Effort;
use crate::error::{Error, require};
use crate::parameters::{Mean, Problem, ProcessGradient};
use crate::stats::zero_if_missing;

/// The relative error that a gradient may have, for a rough and a full descent.
const ROUGH_TOLERANCE: f64 = 0.1;
const FULL_TOLERANCE: f64 = 1e-4;

/// Parting roots by a share δ changes the spectrum by δ², so that step errs by under nδ⁴/4 in the log-likelihood of n
/// values. This is the most that it may.
const STEP_ERROR: f64 = 0.02;

/// A model with this many times the data's variance is a wild trial of a line search, and not worth the exact path.
const WILD: f64 = 1e6;

/// The filter's sums and the gradient in the `natural` parameters, unless the exact path is needed.
pub(super) fn gradient(
    problem: &Problem<'_>,
    natural: &[f64],
    effort: Effort,
) -> Result<Option<(Likelihood, Vec<f64>)>, Error> {
    let Problem { spec, centred, .. } = problem;
    let Some(times) = problem.times.as_deref() else { return Ok(None) };
    let (carma, (mean_rates, variance_rates)) = (spec.carma(natural)?, spec.driver_moments(natural));
    let level = spec.gain(natural) * mean_rates[0];
    let mut deviations = problem.residuals(natural).into_owned();
    match spec.mean {
        Mean::Model => deviations.iter_mut().for_each(|y| *y -= level),
        _ => deviations.iter_mut().zip(&centred.seasonal.scheduled).for_each(|(y, mean)| *y -= mean),
    }
    let (common, errors) = (spec.read(natural).noise, problem.sample.errors.as_deref());
    let noise = |n: usize| common + errors.map_or(0.0, |x| x[n] * x[n]);
    let tolerance = if effort == Effort::Rough { ROUGH_TOLERANCE } else { FULL_TOLERANCE };
    let at = |carma: &Carma| modal_gradient(carma, variance_rates[0], times, &deviations, noise, tolerance);

    let mut found = at(&carma);
    if found.is_none() && effort == Effort::Rough {
        let variance = spec.sampled(natural, &spec.grid()?)?.variance(0);
        require!(variance < WILD * centred.spread.powi(2), "the model's variance is far above the data's");
        let widest = (4.0 * STEP_ERROR / centred.present as f64).powf(0.25);
        found = [widest / 4.0, widest].into_iter().find_map(|share| from_nearby(&carma, share, at));
    }
    let Some(modal) = found else { return Ok(None) };

    let in_level = if spec.mean == Mean::Model { -modal.deviations.iter().sum::<f64>() } else { 0.0 };
    let (mean_rates, variance_rates) = (&[in_level * spec.gain(natural)], &[modal.variance_rate]);
    let mut gradient = spec
        .pull_back(natural, &ProcessGradient { ar: &modal.ar, ma: &modal.ma, mean_rates, variance_rates });
    if spec.mean == Mean::Model {
        spec.pull_back_log_gain(natural, in_level * level, &mut gradient);
    }
    let inner = spec.write(&mut gradient);
    *inner.noise = modal.noise_variance;
    for (entry, column) in inner.coefficients.iter_mut().zip(&centred.regressors) {
        let terms = column.deviations.iter().zip(&modal.deviations).map(|(x, y)| zero_if_missing(x * y));
        *entry = -terms.sum::<f64>();
    }
    Ok(Some((modal.likelihood, gradient)))
}

/// The result `at` the model with its roots parted by this `share`, and a first-order step back to `carma`.
fn from_nearby(
    carma: &Carma,
    share: f64,
    at: impl Fn(&Carma) -> Option<ModalGradient>,
) -> Option<ModalGradient> {
    let nearby =
        Carma::new(Carma::from_roots(&parted(carma.roots(), share), &[]).ok()?.ar(), carma.ma()).ok()?;
    let mut modal = at(&nearby)?;
    let steps = carma.ar().iter().zip(nearby.ar()).map(|(own, other)| own - other);
    modal.likelihood.log_likelihood -= steps.zip(&modal.ar).map(|(step, slope)| step * slope).sum::<f64>();
    Some(modal)
}

/// Moves the decays of close roots apart by a `share`, and keeps their sum.
fn parted(mut roots: Vec<Complex64>, share: f64) -> Vec<Complex64> {
    roots.retain(|root| root.im >= 0.0);
    roots.sort_by(|x, y| x.norm_sqr().total_cmp(&y.norm_sqr()));
    let size = |root: &Complex64| if root.im > 0.0 { 2.0 } else { 1.0 };
    for cluster in roots.chunk_by_mut(|x, y| (x / y - 1.0).norm() < share) {
        let places = cluster.iter().zip(0..).map(|(root, k)| size(root) * f64::from(k));
        let middle = places.sum::<f64>() / cluster.iter().map(size).sum::<f64>();
        let spacing = share * cluster[0].re;
        for (root, k) in cluster.iter_mut().zip(0..) {
            root.re += spacing * (f64::from(k) - middle);
            // A pair is close to its own conjugate too.
            root.im = if root.im > 0.0 { root.im.max(-spacing / 2.0) } else { 0.0 };
        }
    }
    let conjugates: Vec<_> = roots.iter().filter(|root| root.im > 0.0).map(Complex64::conj).collect();
    [roots, conjugates].concat()
}

#[cfg(test)]
mod tests {
    use carma_statespace::Model;

    use super::super::gaussian::likelihood;
    use super::*;
    use crate::{Estimator, Method, Sample};

    #[test]
    fn at_repeated_roots_the_rough_likelihood_is_near_the_exact_one() {
        let values = Model::paper().simulate(20, 1).unwrap();
        let times: Vec<f64> = (1..=values.len()).map(|n| n as f64 + 0.4 * (n as f64).sin()).collect();
        let sample = Sample::new(&values).with_times(times).with_errors(vec![2.0; values.len()]);
        let problem = Estimator::new(Method::QuasiLikelihood).order(4, 2).problem(sample).unwrap();
        let pair = [Complex64::new(-1.0, 2.0), Complex64::new(-1.0, -2.0)];
        let real = |roots: [f64; 4]| roots.map(Complex64::from).to_vec();
        for roots in [real([-0.2, -3.0, -3.0, -0.7]), real([-0.2, -0.2, -3.0, -3.0]), [pair, pair].concat()] {
            let carma = Carma::from_roots(&roots, &[(-0.5).into(), (-2.0).into()]).unwrap();
            let natural = [carma.ar(), carma.ma(), &[2.0, 8.0, 0.0, 0.0]].concat();
            assert!(gradient(&problem, &natural, Effort::Full).unwrap().is_none());
            let rough = gradient(&problem, &natural, Effort::Rough).unwrap().unwrap().0;
            let exact = likelihood(&problem, &natural).unwrap();
            assert!((rough.log_likelihood - exact.log_likelihood).abs() < STEP_ERROR, "{roots:?}");
        }
    }
}
