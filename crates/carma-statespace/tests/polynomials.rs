//! Roots, kernels and the model file, against closed forms.

use carma_statespace::{Carma, Complex64, Model};
use proptest::prelude::*;

fn real(roots: &[f64]) -> Vec<Complex64> {
    roots.iter().map(Complex64::from).collect()
}

fn carma(ar_roots: &[f64], ma_roots: &[f64]) -> Carma {
    Carma::from_roots(&real(ar_roots), &real(ma_roots)).unwrap()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance * expected.abs(), "{found:e} against {expected:e}");
}

#[test]
fn the_companion_form_is_that_of_definition_2_2() {
    let carma = Carma::new(&[1.0, 2.0, 3.0], &[4.0]).unwrap();
    assert_eq!(carma.companion(), [0.0, 1.0, 0.0, 0.0, 0.0, 1.0, -3.0, -2.0, -1.0]);
    assert_eq!(carma.loading(), [4.0, 1.0, 0.0]);
}

#[test]
fn a_fast_root_does_not_swamp_the_slow_ones() {
    let roots = [-1e-4, -1e-3, -0.01, -0.02, -0.1, -0.5, -2.0, -1e4];
    for (found, expected) in carma(&roots, &[]).roots().iter().zip(roots) {
        assert_near(found.re, expected, 1e-7);
    }
}

#[test]
fn kernels_match_closed_forms() {
    for time in [1e-6, 0.3, 2.0, 40.0_f64] {
        assert_near(carma(&[-0.5; 8], &[]).kernel(time), time.powi(7) / 5040.0 * (-0.5 * time).exp(), 1e-9);
        assert_near(
            Carma::new(&[0.2, 4.01], &[0.1]).unwrap().kernel(time),
            (-0.1 * time).exp() * (2.0 * time).cos(),
            1e-11,
        );
        assert_near(
            carma(&[-1e-6, -1e6], &[]).kernel(time),
            ((-1e-6 * time).exp() - (-1e6 * time).exp()) / (1e6 - 1e-6),
            1e-12,
        );
    }
    assert_eq!(carma(&[-1.0], &[]).kernel(-1.0), 0.0);
}

#[test]
fn the_sign_of_the_kernel_follows_remark_2_2() {
    for (carma, expected) in [
        (carma(&[-0.4], &[]), true),
        (carma(&[0.4], &[]), false),
        (carma(&[-1.0, -2.0], &[-1.0]), true),
        (carma(&[-1.0, -2.0], &[-0.999]), false),
        (carma(&[-1.0, -1.0], &[-7.0]), true),
        (Carma::new(&[2.0, 1.001], &[]).unwrap(), false),
        (carma(&[-0.5; 4], &[]), true),
        (carma(&[-0.1, -1.0, -5.0], &[-0.5, -3.0]), true),
        // exp(-t)(1 + c cos 3t) has complex roots, and dips under 0 only for c > 1.
        (Carma::new(&[3.0, 12.0, 10.0], &[1.0 + 9.0 / 1.9, 2.0]).unwrap(), true),
        (Carma::new(&[3.0, 12.0, 10.0], &[1.0 + 9.0 / 2.1, 2.0]).unwrap(), false),
        // Positive at the start and in the tail, but not between.
        (carma(&[-0.1, -1.0, -5.0], &[-0.11, -0.12]), false),
    ] {
        assert_eq!(carma.has_non_negative_kernel(), expected, "{carma:?}");
    }
}

#[test]
fn common_roots_count_their_multiplicity() {
    let count = |ar: &[f64], ma: &[f64]| carma(ar, ma).common_roots(1e-10).len();
    assert_eq!(count(&[-1.0, -2.0, -3.0], &[-2.0, -2.0]), 1);
    assert_eq!(count(&[-2.0, -2.0, -2.0], &[-2.0, -2.0]), 2);
    assert_eq!(count(&[-1e-9, -2e-9], &[-1.5e-9]), 0);
}

#[test]
fn repeated_roots_have_no_modes_but_have_an_autoregression() {
    let (carma, decay) = (carma(&[-0.5; 3], &[]), (-1.0_f64).exp());
    assert!(carma.modes().unwrap_err().to_string().contains("repeated root"));
    for (found, expected) in
        carma.sampled_ar(2.0).into_iter().zip([3.0 * decay, -3.0 * decay.powi(2), decay.powi(3)])
    {
        assert_near(found, expected, 1e-12);
    }
}

#[test]
fn a_bad_model_file_names_its_cause() {
    let good = serde_json::to_string(&Model::paper()).unwrap();
    for (from, to, words) in [
        (r#""step""#, r#""steps""#, "unknown field `steps`"),
        (r#""drift""#, r#""gamma""#, "unknown field `gamma`"),
        (r#""format":1"#, r#""format":4,"new":0"#, "it has format 4"),
        ("[3.0,0.5]", "[3.0,-0.5]", "unstable"),
        ("[3.0,0.5]", "[3.0]", "q < p"),
        ("[3.0,0.5]", "[1e100,1e100]", "past the limit"),
        ("[3.0,0.5]", "[3.0,1e-100]", "beyond double precision"),
        (r#""step":1.0"#, r#""step":0.7"#, "does not divide"),
        (r#""step":1.0"#, r#""step":1e-9"#, "slots in a period"),
        (r#""step":1.0"#, r#""step":1,"noise_variance":-1"#, "noise variance"),
        (r#""step":1.0"#, r#""step":1,"periodic_mean":[1]"#, "needs 13"),
        ("0.25", "0", "rate of the jump law"),
    ] {
        let error = Model::from_json(&good.replace(from, to)).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
    assert!(Model::paper().simulation(usize::MAX, 1).is_err());
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn rouths_test_agrees_with_the_roots(pairs in prop::collection::vec((-2.0..0.4, 0.1..2.0), 1..6), single in -2.0..0.4_f64) {
        let conjugates = pairs.iter().flat_map(|&(re, im)| [Complex64::new(re, im), Complex64::new(re, -im)]);
        let roots: Vec<Complex64> = conjugates.chain([single.into()]).collect();
        prop_assert_eq!(Carma::from_roots(&roots, &[]).unwrap().is_stable(), roots.iter().all(|root| root.re < 0.0));
    }

    #[test]
    fn the_modes_add_up_to_the_kernel(ar in prop::collection::vec(0.2..3.0, 1..9), time in 0.0..3.0_f64) {
        let carma = Carma::new(&ar, &ar[1..]).unwrap();
        let terms: Vec<Complex64> = carma.modes().unwrap().iter().map(|mode| mode.weight * (mode.root * time).exp()).collect();
        let size: f64 = terms.iter().map(|term| term.norm()).sum();
        prop_assert!((terms.iter().sum::<Complex64>() - carma.kernel(time)).norm() < 1e-10 * size);
    }
}

#[test]
fn a_limit_prints_as_a_plain_number() {
    let error = carma_statespace::Cycle::new(365.25, 1.0, 51).unwrap_err();
    assert_eq!(error.to_string(), "51 harmonics are past the limit of 50");
}
