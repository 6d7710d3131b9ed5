//! Each measure against its closed form.

use std::f64::consts::PI;

use rv_data::Measure::{Bipower, Downside, MedRv, Quarticity, Upside, Variance, Volatility};

use crate::support::*;

#[test]
fn values_worked_on_paper() {
    let returns = [1.0, -2.0, 4.0, -3.0];
    let actual = [Variance, Volatility, Downside, Upside, Quarticity, Bipower, MedRv]
        .map(|measure| measure.of(&returns));
    let expected = [30.0, 30_f64.sqrt(), 13.0, 17.0, 472.0, 44.0 * PI / 3.0, 26.0 * 1.419_358_302_022_44];
    assert_same(&actual, &expected);
    assert!(Bipower.of(&[1.0]).is_nan() && MedRv.of(&[1.0, 2.0]).is_nan());
}

/// The tolerance is at least five standard errors, so a false alarm has a chance below 1e-5.
#[test]
fn each_is_unbiased_for_six_normal_returns() {
    let mut draw = uniform(1);
    let mut normal = || (-2.0 * (1.0 - draw()).ln()).sqrt() * (2.0 * PI * draw()).cos();
    let slots: Vec<[f64; 6]> = (0..200_000).map(|_| std::array::from_fn(|_| normal())).collect();
    for (measure, mean) in
        [(Variance, 6.0), (Bipower, 6.0), (MedRv, 6.0), (Downside, 3.0), (Upside, 3.0), (Quarticity, 36.0)]
    {
        let found = slots.iter().map(|returns| measure.of(returns)).sum::<f64>() / slots.len() as f64;
        assert!((found / mean - 1.0).abs() < 0.015, "{measure}: {found}");
    }
}

#[test]
fn a_file_gives_the_measure_that_was_asked_for() {
    let of = |measure| read(csv(&bars()), &nyse().measure(measure)).series.values().to_vec();
    let halves: Vec<f64> = of(Downside).iter().zip(of(Upside)).map(|(down, up)| down + up).collect();
    assert_same(&halves, &expected(&bars(), 78, true));
    assert_says(
        &refusal(
            csv(&bars()),
            &nyse().measure(MedRv).every("15m".parse().unwrap()).window("30m".parse().unwrap()),
        ),
        "needs 3 returns",
    );
}

#[test]
fn the_realized_range_sums_the_squared_ranges_of_the_return_intervals() {
    let (bars, options) = (bars(), nyse().every("10m".parse().unwrap()).returns(true));
    let range = |n: usize| {
        let before = if n.is_multiple_of(78) { bars[n].open } else { bars[n - 1].close };
        (bars[n].high.max(bars[n + 1].high).max(before) / bars[n].low.min(bars[n + 1].low).min(before)).ln()
    };
    let series = read(csv(&bars), &options).series;
    let sum = |slot: usize| [0, 2, 4].map(|k| range(6 * slot + k).powi(2)).iter().sum::<f64>() / 16_f64.ln();
    assert_same(series.column("realized_range").unwrap(), &(0..39).map(sum).collect::<Vec<_>>());
    assert_same(
        series.column("last_range").unwrap(),
        &(0..39).map(|slot| range(6 * slot + 4)).collect::<Vec<_>>(),
    );

    let series = read(csv(&bars), &hours("09:30-12:00,13:00-16:00", "America/New_York").returns(true)).series;
    assert_same(&series.column("break").unwrap()[4..6], &[f64::NAN, (bars[42].open / bars[29].close).ln()]);
}
