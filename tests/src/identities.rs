//! Identities of the filter, over random stable models.

use carma_statespace::{Carma, Sampled, Schedule};
use faer::linalg::solvers::Solve;
use faer::{Mat, Side};
use periodic_kalman::{Loss, State, System};
use proptest::prelude::*;
use semilevy_process::JumpLaw;

use crate::support::*;

fn gaps() -> impl Strategy<Value = f64> {
    prop_oneof![Just(0.0), Just(0.002), Just(0.02), Just(0.4)]
}

proptest! {
    #![proptest_config(config(96))]

    #[test]
    fn the_filter_equals_dense_conditioning(model in any_model(), seed: u64) {
        let values = series(&model, 24, 0.15, seed);
        let filtered = System::from_model(&model).filter(&values).unwrap();
        let dense = (0..24).map(|n| condition(&model, &values, 0..n, n));
        let (means, variances): (Vec<f64>, Vec<f64>) = dense.map(|x| (x.mean, x.variance + model.noise_variance())).unzip();
        assert_close(&filtered.predictions, &means, 1e-8);
        assert_close(&filtered.variances, &variances, 1e-8);
    }

    #[test]
    fn the_smoother_and_forecasts_equal_dense_conditioning(model in any_model(), seed: u64) {
        let (system, mut values) = (System::from_model(&model), series(&model, 16, 0.3, seed));
        values[0] = f64::NAN;
        let smoothed = system.smooth(&values).unwrap();
        let forecasts = system.forecast(&system.filter(&values).unwrap().state, 4).unwrap();
        let (means, variances): (Vec<f64>, Vec<f64>) = (0..20).map(|n| condition(&model, &values, 0..16, n)).map(|x| (x.mean, x.variance)).unzip();
        assert_close(&[smoothed.values, forecasts.iter().map(|x| x.mean).collect()].concat(), &means, 1e-8);
        let ahead = forecasts.iter().map(|x| x.variance - model.noise_variance()).collect();
        assert_close(&[smoothed.variances, ahead].concat(), &variances, 1e-8);
    }

    #[test]
    fn covariances_stay_symmetric_and_positive_semi_definite(model in any_model(), seed: u64) {
        let system = System::from_model(&model);
        let (mut state, scale) = (system.start(), square(model.sampled().initial_covariance()).norm_max());
        for value in series(&model, 80, 0.1, seed) {
            system.update(&mut state, value).unwrap();
            let covariance = square(state.covariance());
            prop_assert_eq!(covariance.transpose(), covariance.as_ref());
            prop_assert!(covariance.self_adjoint_eigenvalues(Side::Lower).unwrap()[0] >= -1e-13 * scale);
        }
    }

    #[test]
    fn the_stationary_covariance_is_the_fixed_point_of_a_period(model in any_model()) {
        let (sampled, system) = (model.sampled(), System::from_model(&model));
        let mut covariance = square(sampled.initial_covariance());
        for slot in 0..model.slots() {
            let transition = square(sampled.transition(slot));
            covariance = &transition * covariance * transition.transpose() + square(sampled.shock_covariance(slot));
        }
        assert_close(&flat(covariance), sampled.initial_covariance(), 1e-11);
        let slots: Vec<_> = (0..model.slots()).map(|slot| system.slot(slot)).collect();
        assert_close(System::stationary(&slots).unwrap().start().covariance(), sampled.initial_covariance(), 1e-9);
    }

    #[test]
    fn two_half_steps_equal_one_step(model in any_model(), seed: u64) {
        let half = model.with_step(model.step() / 2.0).unwrap();
        let transition = square(half.sampled().transition(0));
        assert_close(&flat(&transition * &transition), model.sampled().transition(0), 1e-11);
        for slot in 0..model.slots() {
            let [first, second] = [2 * slot, 2 * slot + 1].map(|n| square(half.sampled().shock_covariance(n)));
            assert_close(&flat(&transition * first * transition.transpose() + second), model.sampled().shock_covariance(slot), 1e-11);
        }
        let values = series(&model, 60, 0.1, seed);
        let spaced: Vec<f64> = values.iter().flat_map(|&value| [f64::NAN, value]).collect();
        let fine: Vec<f64> = System::from_model(&half).filter(&spaced).unwrap().predictions.into_iter().skip(1).step_by(2).collect();
        assert_close(&fine, &System::from_model(&model).filter(&values).unwrap().predictions, 1e-9);
    }

    #[test]
    fn predictions_ignore_a_common_factor_on_the_rates(model in any_model(), exponent in -9.0..9.0_f64, seed: u64) {
        let model = model.with_noise_variance(0.0).unwrap();
        let (values, factor) = (series(&model, 100, 0.05, seed), 10.0_f64.powf(exponent));
        let rates: Vec<f64> = model.matched_driver().arrivals().rates().iter().map(|rate| rate * factor).collect();
        let scaled = with_pieces(&model, model.partition().lengths(), &rates).with_periodic_mean(model.periodic_mean()).unwrap();
        let [before, after] = [&model, &scaled].map(|model| System::from_model(model).filter(&values).unwrap());
        assert_close(&after.predictions, &before.predictions, 1e-9);
        assert_close(&after.variances.iter().map(|x| x / factor).collect::<Vec<_>>(), &before.variances, 1e-9);
    }

    #[test]
    fn one_piece_equals_stationary_carma(model in any_model()) {
        let (period, carma, law) = (model.partition().period(), model.carma(), model.matched_driver().law());
        let flat_model = with_pieces(&model, &[period], &[2.0 * period]);
        // AW + WA' = -σ²ee', solved as one linear system.
        let (a, p) = (square(&carma.companion()), carma.ar().len());
        let identity = Mat::<f64>::identity(p, p);
        let noise = Mat::from_fn(p * p, 1, |i, _| if i + 1 == p * p { -2.0 * law.second_moment() } else { 0.0 });
        let stationary = flat((a.kron(&identity) + identity.kron(&a)).full_piv_lu().solve(&noise));
        for slot in 0..model.slots() {
            assert_close(flat_model.sampled().state_covariance(slot), &stationary, 1e-9);
        }
        let level = (model.matched_driver().drift() + 2.0 * law.mean()) * carma.gain();
        assert_close(flat_model.periodic_mean(), &vec![level; model.slots()], 1e-9);
    }

    #[test]
    fn splitting_a_piece_changes_nothing(model in any_model(), piece: prop::sample::Index, share in 0.01..0.99, seed: u64) {
        let j = piece.index(model.partition().pieces());
        let split = |x: &[f64]| [&x[..j], &[x[j] * share, x[j] * (1.0 - share)], &x[j + 1..]].concat();
        let finer = with_pieces(&model, &split(model.partition().lengths()), &split(model.matched_driver().arrivals().rates()));
        let values = series(&model, 60, 0.1, seed);
        let [before, after] = [&model, &finer].map(|model| System::from_model(model).filter(&values).unwrap());
        assert_close(&after.predictions, &before.predictions, 1e-9);
        assert_close(&after.variances, &before.variances, 1e-9);
    }

    #[test]
    fn the_fast_path_equals_the_plain_one(
        model in any_model(),
        length in prop_oneof![4 => 0..3000_usize, 1 => 16_000..40_000_usize],
        missing in gaps(),
        seed: u64,
    ) {
        let (system, values) = (System::from_model(&model), series(&model, length, missing, seed));
        let (means, variances) = stream(&system, &values);
        let terms = || (0..length).filter(|&n| !values[n].is_nan()).map(|n| ((values[n] - means[n]).powi(2), variances[n]));
        let sums = system.likelihood(&values).unwrap();
        prop_assert_eq!(sums.observations, terms().count());
        assert_close(&[sums.sse], &[terms().map(|(square, _)| square).sum()], 1e-10);
        let deviance: f64 = terms().map(|(square, variance)| (std::f64::consts::TAU * variance).ln() + square / variance).sum();
        prop_assert!((deviance + 2.0 * sums.log_likelihood).abs() <= 1e-10 * length as f64);
    }

    #[test]
    fn streaming_equals_batch_across_a_stored_state(model in any_model(), cut in 0..600_usize, missing in gaps(), seed: u64) {
        let (system, values) = (System::from_model(&model), series(&model, 600, missing, seed));
        let (batch, (means, variances)) = (system.filter(&values).unwrap(), stream(&system, &values));
        assert_close(&batch.predictions, &means, 1e-10);
        assert_close(&batch.variances, &variances, 1e-10);

        let stored = serde_json::to_string(&system.filter(&values[..cut]).unwrap().state).unwrap();
        let mut state: State = serde_json::from_str(&stored).unwrap();
        let resumed = values[cut..].iter().map(|&value| system.update(&mut state, value).unwrap().mean);
        assert_close(&means[..cut].iter().copied().chain(resumed).collect::<Vec<_>>(), &means, 1e-10);
    }

    #[test]
    fn irregular_times_on_a_grid_equal_the_regular_filter_with_gaps(model in any_model(), shift in -3..3, seed: u64) {
        let values = series(&model, 80, 0.5, seed);
        let kept: Vec<usize> = (0..80).filter(|&n| !values[n].is_nan()).collect();
        let pick = |from: &[f64]| kept.iter().map(|&n| from[n]).collect::<Vec<_>>();
        let origin = f64::from(shift) * model.partition().period();
        let times: Vec<f64> = kept.iter().map(|&n| origin + (n + 1) as f64 * model.step()).collect();
        let stated = model.clone().with_periodic_mean(&(0..model.slots()).map(|slot| slot as f64).collect::<Vec<_>>()).unwrap();
        for model in [model, stated] {
            let regular = System::from_model(&model).filter(&values).unwrap();
            let irregular = System::from_model_at(&model, &times).unwrap().filter(&pick(&values)).unwrap();
            assert_close(&irregular.predictions, &pick(&regular.predictions), 1e-9);
            assert_close(&irregular.variances, &pick(&regular.variances), 1e-9);
        }
    }

    #[test]
    fn the_exact_gradient_matches_differences_of_the_plain_recursion(
        model in any_model(),
        missing in gaps(),
        irregular in prop::bool::weighted(0.25),
        squares: bool,
        direction in prop::collection::vec(-1.0..1.0, 32),
        seed: u64,
    ) {
        let values = series(&model, if irregular { 60 } else { 1500 }, missing, seed);
        let times: Vec<f64> = (0..60).map(|n| (f64::from(n) + 0.3 * f64::from(n).sin()) * model.step()).collect();
        let schedule = if irregular { Schedule::at_times(model.partition(), &times).unwrap() } else { model.sampled().schedule().clone() };
        let rates: Vec<f64> = model.matched_driver().arrivals().intensities().collect();
        let parts = [model.carma().ar(), model.carma().ma(), &rates.iter().map(|x| 4.0 * x).collect::<Vec<_>>(), &rates.iter().map(|x| 32.0 * x).collect::<Vec<_>>(), &[model.noise_variance()]].map(<[f64]>::to_vec);
        let moved = |by: f64| {
            let mut direction = direction.iter();
            let [ar, ma, means, variances, noise] = parts.clone().map(|part| part.iter().map(|x| x * (1.0 + by * direction.next().unwrap())).collect::<Vec<_>>());
            let sampled = Sampled::new(&Carma::new(&ar, &ma).unwrap(), &schedule, &means, &variances).unwrap();
            (System::from_sampled(&sampled, sampled.means(), noise[0]).unwrap(), sampled)
        };
        let loss = |by: f64| {
            let (means, variances) = stream(&moved(by).0, &values);
            let term = |n: usize| (values[n] - means[n]).powi(2);
            let terms = (0..values.len()).map(|n| if squares { term(n) } else { (variances[n].ln() + term(n) / variances[n]) / 2.0 });
            terms.filter(|x| !x.is_nan()).sum::<f64>()
        };

        let (system, sampled) = moved(0.0);
        let gradient = system.gradient(&values, if squares { Loss::SumOfSquares } else { Loss::NegativeLogLikelihood }).unwrap();
        let slopes = sampled.pull_back((&gradient).into()).unwrap();
        let slopes = [slopes.ar, slopes.ma, slopes.mean_rates, slopes.variance_rates, vec![gradient.noise_variances.iter().sum()]].concat();
        let terms: Vec<f64> = slopes.iter().zip(parts.concat()).zip(&direction).map(|((slope, x), d)| slope * x * d).collect();
        let numeric = (8.0 * (loss(1e-5) - loss(-1e-5)) - (loss(2e-5) - loss(-2e-5))) / 12e-5;
        let (exact, scale) = (terms.iter().sum::<f64>(), terms.iter().map(|x| x.abs()).sum::<f64>());
        prop_assert!((exact - numeric).abs() <= 1e-6 * scale + 1e-9 * loss(0.0).abs(), "{} against {}", exact, numeric);
    }

    #[test]
    fn results_do_not_depend_on_the_unit_of_time(model in any_model(), exponent in -5..6, seed: u64) {
        let (unit, (p, q)) = (10.0_f64.powi(exponent), model.carma().order());
        let ar: Vec<f64> = (1..).zip(model.carma().ar()).map(|(k, a)| a / unit.powi(k)).collect();
        let ma: Vec<f64> = (0..).zip(model.carma().ma()).map(|(k, b)| b / unit.powi(q as i32 - k)).collect();
        let lengths: Vec<f64> = model.partition().lengths().iter().map(|length| length * unit).collect();
        let rates = model.matched_driver().arrivals().rates();
        let stretched = crate::support::model(&ar, &ma, &lengths, rates, model.step() * unit);
        let model = with_drift(&model, 0.0);
        // The kernel gains a factor of unit^(p - q - 1).
        let shrink = |values: Vec<f64>| values.iter().map(|x| x / unit.powi((p - q - 1) as i32)).collect::<Vec<_>>();
        let others = series(&stretched, 200, 0.0, seed);
        let predictions = System::from_model(&stretched).filter(&others).unwrap().predictions;
        let expected = System::from_model(&model).filter(&shrink(others)).unwrap().predictions;
        assert_close(&shrink(predictions), &expected, 1e-9);
    }
}
