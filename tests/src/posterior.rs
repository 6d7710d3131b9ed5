//! The posterior against quadrature of a dense likelihood, and the intervals of short series.

use std::ops::ControlFlow;

use carma_statespace::{Model, Transform};
use faer::linalg::solvers::Solve;
use faer::{Mat, Side};
use ls_estimation::*;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rayon::prelude::*;
use semilevy_process::DriverKind;

use crate::support::*;

/// A Gaussian path with this decay and a variance of 1.
fn walk(times: &[f64], decay: f64, seed: u64) -> Vec<f64> {
    let (mut rng, mut value, mut last) = (Pcg64::seed_from_u64(seed), 0.0, f64::NEG_INFINITY);
    let next = |&time: &f64| {
        let normal =
            (-2.0 * rng.random::<f64>().ln()).sqrt() * (std::f64::consts::TAU * rng.random::<f64>()).cos();
        let kept = (decay * (last - time)).exp();
        (value, last) = (kept * value + (1.0 - kept * kept).sqrt() * normal, time);
        value
    };
    times.iter().map(next).collect()
}

fn steps(count: u32) -> Vec<f64> {
    (1..=count).map(f64::from).collect()
}

fn gaussian() -> Estimator {
    Estimator::new(Method::QuasiLikelihood).order(1, 0).driver(DriverKind::Brownian)
}

fn request(samples: usize, priors: &[(&str, &str)]) -> PosteriorRequest {
    let mut request = PosteriorRequest::default();
    request.samples = Some(samples);
    request.priors = priors.iter().map(|(name, law)| (name.to_string(), law.parse().unwrap())).collect();
    request
}

fn draw(settings: &Estimator, sample: &Sample<'_>, request: &PosteriorRequest) -> (Fit, Posterior) {
    let fit = settings.clone().intervals(false).run(sample, &Job::default()).unwrap();
    let posterior = request.run(&fit, sample.clone(), &Job::default()).unwrap();
    (fit, posterior)
}

/// Φ, by Simpson's rule.
fn normal_cdf(x: f64) -> f64 {
    let (x, density) = (x.clamp(-7.0, 7.0), |t: f64| (-t * t / 2.0).exp() / std::f64::consts::TAU.sqrt());
    let weight = |k: i32| if k % 40 == 0 { 1.0 } else { f64::from(2 + 2 * (k % 2)) };
    0.5 + (0..=40).map(|k| weight(k) * density(x * f64::from(k) / 40.0)).sum::<f64>() * x / 120.0
}

/// A cell of the quadrature, with the normal laws that it gives the slope and a value ten steps ahead.
struct Cell {
    logs: [f64; 2],
    weight: f64,
    laws: [(f64, f64); 2],
}

/// The cells for values at steps 1, 2, ... about a line, under a log prior density in ln a1 and ln variance1.
fn quadrature(values: &[f64], (width, prior): (f64, impl Fn(f64, f64) -> f64)) -> Vec<Cell> {
    let (n, mut cells) = (values.len(), Vec::new());
    let columns = Mat::from_fn(n, 3, |i, k| [1.0, (i + 1) as f64, values[i]][k]);
    for u in (0..(18.0 / width) as i32).map(|k| -14.0 + (f64::from(k) + 0.5) * width) {
        let kernel = |lag: usize| (-u.exp() * lag as f64).exp() / (2.0 * u.exp());
        let factor = Mat::from_fn(n, n, |i, j| kernel(i.abs_diff(j))).llt(Side::Lower).unwrap();
        let all = Mat::from_fn(n, 4, |i, k| if k < 3 { columns[(i, k)] } else { kernel(n + 9 - i) });
        let g = all.transpose() * factor.solve(&all);
        let determinant = g[(0, 0)] * g[(1, 1)] - g[(0, 1)].powi(2);
        let form = |x: [f64; 2], y: [f64; 2]| {
            (x[0] * y[0] * g[(1, 1)] - (x[0] * y[1] + x[1] * y[0]) * g[(0, 1)] + x[1] * y[1] * g[(0, 0)])
                / determinant
        };
        let (seen, left) = ([g[(0, 2)], g[(1, 2)]], [1.0 - g[(0, 3)], (n + 10) as f64 - g[(1, 3)]]);
        let base = -(0..n).map(|i| factor.L()[(i, i)].ln()).sum::<f64>() - determinant.ln() / 2.0;
        for v in (0..(10.0 / width) as i32).map(|k| -4.0 + (f64::from(k) + 0.5) * width) {
            let likelihood = base - ((n - 2) as f64 * v + (g[(2, 2)] - form(seen, seen)) / v.exp()) / 2.0;
            let laws = [
                (form([0.0, 1.0], seen), v.exp() * form([0.0, 1.0], [0.0, 1.0])),
                (g[(2, 3)] + form(left, seen), v.exp() * (kernel(0) - g[(3, 3)] + form(left, left))),
            ];
            cells.push(Cell { logs: [u, v], weight: (likelihood + prior(u, v)).exp(), laws });
        }
    }
    let total: f64 = cells.iter().map(|cell| cell.weight).sum();
    cells.iter_mut().for_each(|cell| cell.weight /= total);
    cells.retain(|cell| cell.weight > 1e-9);
    cells
}

#[test]
fn the_posterior_and_its_forecasts_match_quadrature() {
    const WIDTH: f64 = 0.05;
    let values = walk(&steps(40), 0.3, 2);
    let ahead = [&values[..], &[f64::NAN; 10]].concat();
    let sample = Sample::new(&ahead).with_regressor("t", steps(50));
    let (fit, posterior) = draw(&gaussian(), &sample, &request(2500, &[("variance1", "gamma:2,1")]));
    assert!(posterior.warnings.is_empty(), "{posterior}");
    // The default prior of a1, at a gap of 1, and the one that was given
    let cells =
        quadrature(&values, (WIDTH, |u: f64, v: f64| u / 2.0 - 1.5 * u.exp().ln_1p() + 2.0 * v - v.exp()));
    let chance =
        |below: &dyn Fn(&Cell) -> f64| cells.iter().map(|cell| cell.weight * below(cell)).sum::<f64>();
    let by_law = |k: usize, x: f64| chance(&|cell| normal_cdf((x - cell.laws[k].0) / cell.laws[k].1.sqrt()));
    let by_log = |k: usize, x: f64| chance(&|cell| ((x.ln() - cell.logs[k]) / WIDTH + 0.5).clamp(0.0, 1.0));
    for (k, name) in ["a1", "variance1", "coef_t"].into_iter().enumerate() {
        let own = posterior.parameter(name).unwrap();
        for (x, level) in [(own.low, 0.025), (own.median, 0.5), (own.high, 0.975)] {
            let exact = if k < 2 { by_log(k, x) } else { by_law(0, x) };
            assert!(
                (exact - level).abs() < 4.5 * (level * (1.0 - level) / own.ess).sqrt(),
                "{name}: {exact} for {level}"
            );
        }
    }
    let mut filter = FilterRequest::default();
    filter.ahead = 10;
    let report = posterior.filter(&filter, &fit.model, &sample, &Job::default()).unwrap();
    for (quantiles, level) in report.forecast_quantiles.iter().zip(&report.quantile_levels) {
        // Each of 200 models gives a chance whose spread is under a third of this.
        assert!(
            (by_law(1, quantiles[9]) - level).abs() < 4.5 * (level * (1.0 - level) / 200.0).sqrt() / 2.0,
            "{level}"
        );
    }
    assert!(
        report.forecast_variances[9]
            > filter.run(&fit.model, sample, &Job::default()).unwrap().forecast_variances[9]
    );
}

#[test]
fn a_prior_on_a_regressor_gives_the_normal_update() {
    let values = walk(&steps(40), 0.3, 2);
    let (sample, settings) = (Sample::new(&values).with_regressor("t", steps(40)), gaussian().fix("a1", 0.3));
    let held = [("variance1", "uniform:0.5999,0.6001")];
    let moments = |priors: &[(&str, &str)]| {
        let draws =
            draw(&settings, &sample, &request(2000, priors)).1.parameter("coef_t").unwrap().draws.clone();
        (stats::mean(draws.iter().copied()), stats::std_dev(&draws))
    };
    let ((mean, spread), found) = (moments(&held), moments(&[held[0], ("coef_t", "normal:0.1,0.02")]));
    let precision = spread.powi(-2) + 2500.0;
    assert!((found.0 - (mean / spread.powi(2) + 250.0) / precision).abs() < 0.1 * found.1, "{found:?}");
    assert!((found.1 * precision.sqrt() - 1.0).abs() < 0.07, "{found:?}");
}

#[test]
fn draws_depend_on_the_seed_and_not_on_threads() {
    let sample = Sample::new(walk(&steps(60), 0.3, 1));
    let with = |threads: usize, seed: u64| {
        let mut request = request(100, &[]);
        request.seed = Some(seed);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| draw(&gaussian(), &sample, &request).1.parameters)
    };
    assert_eq!(with(1, 7), with(3, 7));
    assert_ne!(with(1, 7), with(1, 8));
}

#[test]
fn default_priors_have_no_unit() {
    let times: Vec<f64> = steps(60).iter().map(|n| n + 0.4 * n.sin()).collect();
    let values = walk(&times, 0.1, 3);
    let logs = |size: f64, time: f64| {
        let scaled = |list: &[f64], by: f64| list.iter().map(|x| x * by).collect::<Vec<_>>();
        let sample = Sample::new(scaled(&values, size)).with_times(scaled(&times, time));
        let posterior = draw(&gaussian().noise(true).step(time), &sample, &request(1000, &[])).1;
        let units = [time.recip(), size * size, size * size];
        let log =
            |(x, unit): (&Marginal, f64)| ((x.median / unit).ln(), (x.high / x.low).ln() / x.ess.sqrt());
        posterior.parameters.iter().zip(units).map(log).collect::<Vec<_>>()
    };
    // A median's standard error is about a third of the interval over the root of the effective size.
    for ((plain, width), (scaled, _)) in logs(1.0, 1.0).into_iter().zip(logs(1e-9, 86_400.0)) {
        assert!((plain - scaled).abs() < 2.0 * width, "{plain} and {scaled}");
    }
}

#[test]
fn every_kind_of_model_has_a_posterior_near_its_fit() {
    let quasi = || Estimator::new(Method::QuasiLikelihood).order(1, 0);
    let truth = model(&[0.5], &[], &[3.0, 1.0], &[1.0, 1.5], 1.0).with_noise_variance(0.04).unwrap();
    let jumps = truth.simulate(30, 1).unwrap();
    let season: Vec<f64> =
        walk(&steps(48), 0.7, 1).iter().zip(0..).map(|(x, n)| 9.0 + x + f64::from(n % 4)).collect();
    let ringing = Model::new(
        carma_statespace::Carma::new(&[0.6, 1.1, 0.3], &[]).unwrap(),
        model(&[1.0], &[], &[1.0], &[30.0], 1.0).matched_driver().clone(),
        1.0,
    );
    let cases = [
        (quasi().lengths(&[3.0, 1.0]), jumps.clone()),
        (quasi().lengths(&[3.0, 1.0]).mean(Mean::Sample), jumps.clone()),
        (quasi().drift(true), jumps.clone()),
        (quasi().lengths(&[4.0]).harmonics(1), season.clone()),
        (gaussian().components(&[ComponentKind::Season(4.0)]).transform(Transform::Log), season),
        (gaussian().order(3, 0), ringing.unwrap().simulate(200, 1).unwrap()),
        (
            Estimator::new(Method::FullLikelihood).order(1, 0).mean(Mean::Sample).correct_bias(false),
            jumps[..60].to_vec(),
        ),
    ];
    cases.par_iter().for_each(|(settings, values)| {
        let (fit, posterior) = draw(settings, &Sample::new(values), &request(50, &[]));
        println!("{fit}{posterior}");
        assert!(posterior.parameters.iter().map(|x| &x.name).eq(fit.parameters.iter().map(|x| &x.name)));
        let Marginal { low, high, r_hat, .. } = posterior.parameters[0];
        assert!((low..high).contains(&fit.parameters[0].estimate) && r_hat < 1.2, "{fit}{posterior}");
        let bands = posterior.spectrum(&[0.1], &[0.01, 0.99]);
        assert!((bands[0][0]..bands[1][0]).contains(&fit.model.spectral_density(0.1)), "{fit}{posterior}");
    });
}

#[test]
fn bad_requests_name_their_cause_and_few_draws_are_warned_of() {
    let values = walk(&steps(60), 0.3, 1);
    let fit = gaussian().fit(&values).unwrap();
    let run = |request: PosteriorRequest| request.run(&fit, Sample::new(&values), &Job::default());
    for (request, words) in [
        (request(100, &[("a2", "normal:0,1")]), "in this model a1, variance1 can"),
        (request(100, &[("a1", "uniform:-2,-1")]), "a1 is positive"),
        (request(0, &[]), "samples is 0"),
    ] {
        let error = run(request).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
    for law in ["normal:0", "normal:0,-1", "uniform:2,1", "loguniform:0,1", "gamma:nan,1", "cauchy:0,1", ""] {
        assert!(law.parse::<Law>().is_err(), "{law}");
    }
    let warnings = run(request(20, &[])).unwrap().warnings;
    assert!(warnings.iter().any(|warning| matches!(warning, Warning::FewEffectiveDraws { .. })));
    let job = Job::new(0, &|progress| {
        if progress.done < 5 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    assert_eq!(request(100, &[]).run(&fit, Sample::new(&values), &job).unwrap_err(), Error::Interrupted);
}

#[test]
fn short_series_are_covered_without_sampling() {
    let covered = |length: u32, decay: f64, regressor: Option<Vec<f64>>, (name, truth): (&str, f64)| {
        let covers = |&seed: &u64| {
            let sample = Sample::new(walk(&steps(length), decay, seed));
            let sample = regressor.iter().fold(sample, |sample, x| sample.with_regressor("x", x.clone()));
            let fit = gaussian().run(&sample, &Job::default()).unwrap();
            let Parameter { estimate, interval, .. } = *fit.parameter(name).unwrap();
            assert!(interval.unwrap().contains(estimate));
            interval.unwrap().contains(truth)
        };
        (0..400).into_par_iter().filter(covers).count()
    };
    let holiday = steps(200).iter().map(|&day| f64::from(day == 120.0)).collect();
    for count in [
        covered(100, 0.03, None, ("a1", 0.03)),
        covered(60, -0.8_f64.ln(), Some(steps(60)), ("coef_x", 0.0)),
        covered(200, 0.7, Some(holiday), ("coef_x", 0.0)),
    ] {
        assert!((360..=396).contains(&count), "{count} of 400");
    }
}
