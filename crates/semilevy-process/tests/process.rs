//! The process against closed forms. The seeded statistical checks each have a false-alarm rate under 1e-4.

use proptest::prelude::*;
use rand::SeedableRng;
use rand_pcg::Pcg64;
use semilevy_process::*;
use statrs::distribution::{self, ContinuousCDF};

fn poisson(lengths: &[f64], rates: &[f64]) -> PeriodicPoisson {
    PeriodicPoisson::new(Partition::new(lengths).unwrap(), rates).unwrap()
}

fn paper() -> PeriodicPoisson {
    poisson(&[10.0, 2.0, 1.0], &[10.0, 15.0, 3.0])
}

fn law(json: &str) -> Jumps {
    serde_json::from_str(json).unwrap()
}

fn assert_mean(draws: impl Iterator<Item = f64>, expected: f64) {
    let draws: Vec<f64> = draws.collect();
    let count = draws.len() as f64;
    let mean = draws.iter().sum::<f64>() / count;
    let error = draws.iter().map(|x| (x - mean).powi(2)).sum::<f64>().sqrt() / count;
    assert!((mean - expected).abs() < 4.5 * error, "{mean} against {expected}");
}

/// Kolmogorov-Smirnov.
fn assert_uniform(mut draws: Vec<f64>) {
    draws.sort_by(f64::total_cmp);
    let count = draws.len() as f64;
    let distance = draws.iter().enumerate().map(|(i, u)| (u - i as f64 / count).abs()).fold(0.0, f64::max);
    assert!(distance * count.sqrt() < 2.3, "distance {distance}");
}

#[test]
fn the_cumulative_intensity_continues_periodically_into_negative_time() {
    for (time, expected) in [(0.0, 0.0), (4.0, 4.0), (12.0, 25.0), (26.5, 56.5), (-1.0, -3.0), (-2.0, -10.5)]
    {
        assert!((paper().cumulative(time) - expected).abs() < 1e-13, "at {time}");
    }
}

#[test]
fn arrivals_are_uniform_on_the_scale_of_the_cumulative_intensity() {
    let process = poisson(&[1.0, 2.0, 0.5, 1.0], &[900.0, 0.0, 2000.0, 0.0]);
    let times: Vec<f64> = process.arrivals(-7.3, 5.1, &mut Pcg64::seed_from_u64(1)).unwrap().collect();
    let (low, high) = (process.cumulative(-7.3), process.cumulative(5.1));
    assert!(times.is_sorted() && times.iter().all(|&time| process.intensity(time) > 0.0));
    assert!((times.len() as f64 - (high - low)).abs() < 4.5 * (high - low).sqrt());
    assert_uniform(times.iter().map(|&time| (process.cumulative(time) - low) / (high - low)).collect());
}

#[test]
fn rare_arrivals_skip_empty_periods() {
    let mut rng = Pcg64::seed_from_u64(2);
    let count = poisson(&[1.0], &[1e-8]).arrivals(0.0, 1e11, &mut rng).unwrap().count();
    assert!((850..1150).contains(&count));
    assert_eq!(poisson(&[1.0], &[0.0]).arrivals(0.0, 1e11, &mut rng).unwrap().count(), 0);
}

#[test]
fn each_law_matches_its_distribution_and_moments() {
    let laws: [(_, &dyn ContinuousCDF<f64, f64>); 4] = [
        (r#"{"law":"exponential","rate":0.25}"#, &distribution::Exp::new(0.25).unwrap()),
        (r#"{"law":"gamma","shape":2.5,"rate":1.5}"#, &distribution::Gamma::new(2.5, 1.5).unwrap()),
        (r#"{"law":"lognormal","mu":0.3,"sigma":0.5}"#, &distribution::LogNormal::new(0.3, 0.5).unwrap()),
        (r#"{"law":"normal","mean":-1.0,"std_dev":2.0}"#, &distribution::Normal::new(-1.0, 2.0).unwrap()),
    ];
    let mut rng = Pcg64::seed_from_u64(3);
    for (json, reference) in laws {
        assert_eq!(serde_json::to_string(&law(json)).unwrap(), json);
        let tripled = law(json).scaled(3.0).unwrap();
        let draws: Vec<f64> = (0..50_000).map(|_| tripled.sample(&mut rng)).collect();
        assert_mean(draws.iter().copied(), tripled.mean());
        assert_mean(draws.iter().map(|x| x * x), tripled.second_moment());
        assert_eq!(tripled.is_non_negative(), draws.iter().all(|&x| x >= 0.0));
        assert_uniform(draws.iter().map(|x| reference.cdf(x / 3.0)).collect());
    }
}

#[test]
fn paths_have_the_stated_mean_and_variance_on_both_sides_of_zero() {
    let driver = CompoundPoisson::new(paper(), Exponential::new(0.25).unwrap()).with_drift(-0.7).unwrap();
    let mut rng = Pcg64::seed_from_u64(4);
    let paths: Vec<Path> = (0..20_000).map(|_| driver.path(-2.5, 11.0, &mut rng).unwrap()).collect();
    for time in [-2.5, 0.4, 11.0] {
        let values = || paths.iter().map(|path| path.increment(0.0, time) - path.increment(time, 0.0));
        assert_mean(values(), driver.mean(time));
        assert_mean(values().map(|x| (x - driver.mean(time)).powi(2)), driver.variance(time));
    }
}

#[test]
fn laws_named_by_their_shape_have_mean_one() {
    for (text, second_moment) in
        [("exponential", 2.0), ("gamma:4", 1.25), ("lognormal:1", 1.0_f64.exp()), ("normal:2", 5.0)]
    {
        let law: Jumps = text.parse().unwrap();
        assert!((law.mean() - 1.0).abs() < 1e-15 && (law.second_moment() - second_moment).abs() < 1e-15);
    }
    assert!("gamma".parse::<Jumps>().unwrap_err().to_string().contains("gamma:SHAPE"));
}

#[test]
fn bad_input_names_its_cause() {
    let partition = Partition::new(&[1.0, 2.0]).unwrap();
    let mut rng = Pcg64::seed_from_u64(5);
    let driver = CompoundPoisson::new(paper(), Exponential::new(1.0).unwrap());
    for (error, words) in [
        (Partition::new(&[]).unwrap_err(), "at least one length"),
        (Partition::new(&[1.0, f64::NAN]).unwrap_err(), "length 2 is NaN"),
        (Partition::new(&[1.0, 1e-12]).unwrap_err(), "1e-9 of the period"),
        (PeriodicPoisson::new(partition.clone(), &[1.0]).unwrap_err(), "2 lengths but 1 rates"),
        (PeriodicPoisson::new(partition, &[-1.0, 1.0]).unwrap_err(), "rate 1 is -1.0"),
        (LogNormal::new(0.0, 40.0).unwrap_err(), "second moment"),
        (driver.path(1.0, 0.0, &mut rng).unwrap_err(), "not an interval"),
        (driver.path(0.0, 1e10, &mut rng).unwrap_err(), "past the limit"),
    ] {
        assert!(error.to_string().contains(words), "{error}");
    }
    assert!(serde_json::from_str::<Jumps>(r#"{"law":"exponential","rate":1,"shape":2}"#).is_err());
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn overlaps_tile_the_interval_and_integrate_to_the_cumulative_intensity(
        pieces in prop::collection::vec((0.05..3.0, 0.0..9.0), 1..6),
        from in -30.0..30.0,
        length in 0.0..20.0,
    ) {
        let (lengths, rates): (Vec<f64>, Vec<f64>) = pieces.into_iter().unzip();
        let process = poisson(&lengths, &rates);
        let (mut reached, mut integral) = (from, 0.0);
        for part in process.partition().overlaps(from, from + length).unwrap() {
            prop_assert_eq!(part.start, reached);
            prop_assert_eq!(part.piece, process.partition().piece_at(part.start.midpoint(part.end)));
            integral += (part.end - part.start) * rates[part.piece] / lengths[part.piece];
            reached = part.end;
        }
        prop_assert_eq!(reached, from + length);
        prop_assert!((process.cumulative(reached) - process.cumulative(from) - integral).abs() < 1e-10);
    }
}
