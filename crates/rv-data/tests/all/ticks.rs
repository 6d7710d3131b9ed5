//! The measures of noisy ticks, the check for noise, the test of jumps and the cleaning of trades.

use std::f64::consts::TAU;

use rv_data::jiff::civil::date;
use rv_data::{
    Flaw, Jumps, Measure, Measured, PriceArrays, PriceFormat, RvOptions, Span, WarningCode as Code,
};

use crate::support::*;

const SECONDS: usize = 23_400;

fn span(text: &str) -> Span {
    text.parse().unwrap()
}

fn normal(seed: u64) -> impl FnMut() -> f64 {
    let mut draw = uniform(seed);
    move || (-2.0 * (1.0 - draw()).ln()).sqrt() * (TAU * draw()).cos()
}

#[derive(Clone, Copy, Debug)]
enum Noise {
    None,
    /// A cent either way, and then rounding.
    Bounce,
    /// Half a cent that keeps 0.9 of itself from tick to tick, and then rounding.
    Memory,
}

/// A stock that opens at $20 each day, and moves by these evenly spaced returns.
struct Ticks {
    times: Vec<i64>,
    prices: Vec<f64>,
}

impl Ticks {
    fn new(days: &[Vec<f64>], noise: Noise) -> Self {
        let (mut draw, mut error) = (normal(11), 0.0);
        let mut seen = |price: f64| {
            error = 0.9 * error + 0.005 * 0.19_f64.sqrt() * draw();
            match noise {
                Noise::None => price,
                Noise::Bounce => (100.0 * price + draw().signum()).round() / 100.0,
                Noise::Memory => (100.0 * (price + error)).round() / 100.0,
            }
        };
        let mut ticks = Self { times: Vec::new(), prices: Vec::new() };
        for (day, returns) in days.iter().enumerate() {
            let mut log = 0.0;
            for (n, r) in [0.0].iter().chain(returns).enumerate() {
                log += r;
                let second = 86_400 * (19_000 + day) + 34_200 + n * SECONDS / returns.len();
                ticks.times.push(second as i64 * 1_000_000_000);
                ticks.prices.push(seen(20.0 * f64::exp(log)));
            }
        }
        ticks
    }

    /// Days with a flat volatility of 1%.
    fn flat(days: usize, per_day: usize, noise: Noise) -> Self {
        let mut draw = normal(5);
        let day = |_| (0..per_day).map(|_| 0.01 / (per_day as f64).sqrt() * draw()).collect();
        Self::new(&(0..days).map(day).collect::<Vec<_>>(), noise)
    }

    fn read(&self, options: RvOptions) -> Measured {
        let options = options.session("09:30-16:00".parse().ok()).stamp(rv_data::Stamp::End);
        options.read_arrays(&PriceArrays::naive(&self.times, &self.prices)).unwrap()
    }
}

fn measure(measure: Measure) -> RvOptions {
    RvOptions::new().measure(measure)
}

fn codes(measured: &Measured) -> Vec<Code> {
    measured.summary.typed_warnings.iter().map(|warning| warning.code).collect()
}

/// The bias and the root mean squared error of the slots of [`Ticks::flat`].
fn errors(measured: &Measured) -> (f64, f64) {
    let values = measured.series.values();
    let mean =
        |power: i32| values.iter().map(|x| (x * 13e4 - 1.0).powi(power)).sum::<f64>() / values.len() as f64;
    (mean(1), mean(2).sqrt())
}

#[test]
fn the_kernel_and_the_two_scales_match_highfrequency() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/cases/ticks");
    let text = std::fs::read_to_string(format!("{folder}/ticks_expected.json")).unwrap();
    let reference: serde_json::Value = serde_json::from_str(&text).unwrap();
    for (name, options) in [
        ("rv_5m", measure(Measure::Variance)),
        ("kernel_parzen_H20", measure(Measure::Kernel).bandwidth(20)),
        ("kernel_parzen_H20", measure(Measure::Kernel).bandwidth(20).every(span("7s"))),
        ("two_scale_K30_J1", measure(Measure::TwoScale).scales("30".parse().ok())),
        ("two_scale_K30_J5", measure(Measure::TwoScale).scales("30,5".parse().ok())),
    ] {
        let options = options.market(rv_data::Market::Nyse).window(span("390m"));
        let measured = options.read_file(format!("{folder}/ticks.csv")).unwrap();
        assert_same(
            measured.series.values(),
            &[reference["values"][name]["highfrequency"].as_f64().unwrap()],
        );
    }
}

#[test]
fn every_measure_of_ticks_sees_through_noise_with_no_setting() {
    for (noise, most) in [(Noise::None, 0.11), (Noise::Bounce, 0.21), (Noise::Memory, 0.38)] {
        let ticks = Ticks::flat(40, SECONDS, noise);
        let robust = ticks.read(measure(Measure::Robust));
        let (bias, error) = errors(&robust);
        assert!(bias.abs() < 0.06 && error < most, "{noise:?}: {bias}, {error}");
        assert!(robust.series.values().iter().all(|&value| value > 0.0) && codes(&robust).is_empty());
        for standard in [Measure::Kernel, Measure::TwoScale] {
            let (bias, error) = errors(&ticks.read(measure(standard)));
            assert!(bias.abs() < 0.15 && error < 0.45, "{standard} with {noise:?}: {bias}, {error}");
        }
    }
}

#[test]
fn the_robust_measure_scales_with_the_returns_and_holds_a_jump() {
    let ticks = Ticks::flat(1, SECONDS, Noise::Bounce);
    let mut returns: Vec<f64> = ticks.prices.windows(2).map(|x| (x[1] / x[0]).ln()).collect();
    let calm = Measure::Robust.of(&returns);
    let tiny: Vec<f64> = returns.iter().map(|r| r * 1e-9).collect();
    assert!((Measure::Robust.of(&tiny) * 1e18 / calm - 1.0).abs() < 1e-6);
    returns[9000] += 0.02;
    assert!(((Measure::Robust.of(&returns) - calm) / 0.02_f64.powi(2) - 1.0).abs() < 0.15);
}

#[test]
fn prices_that_follow_news_with_a_lag_are_not_taken_for_calm() {
    let (mut draw, mut lagging) = (normal(3), 0.0);
    let mut step = |_| {
        lagging = 0.7 * lagging + 0.3 * 0.01 / (SECONDS as f64).sqrt() * draw();
        lagging
    };
    let days: Vec<Vec<f64>> = (0..5).map(|_| (0..SECONDS).map(&mut step).collect()).collect();
    let (bias, error) = errors(&Ticks::new(&days, Noise::None).read(measure(Measure::Robust)));
    assert!(bias.abs() < 0.1 && error < 0.2, "{bias}, {error}");
}

#[test]
fn bars_few_ticks_and_repeated_stamps_get_a_sound_value_or_a_message() {
    for (per_day, noise) in [(390, Noise::None), (390, Noise::Bounce), (78, Noise::None), (26, Noise::None)] {
        let measured = Ticks::flat(200, per_day, noise).read(measure(Measure::Robust));
        assert!(errors(&measured).0.abs() < 0.12, "{per_day} with {noise:?}: {:?}", errors(&measured));
        assert!(measured.series.values().iter().all(|&value| value >= 0.0));
        assert_says(&measured.summary.brief(), "takes the close of each bar for a tick");
    }
    let few = Ticks::flat(2, 78, Noise::None);
    let kernel = few.read(measure(Measure::Kernel).bandwidth(20));
    assert_eq!(codes(&kernel), [Code::MeasureReplaced]);
    assert_same(kernel.series.values(), few.read(measure(Measure::Robust)).series.values());
    for returns in [&[0.0; 9][..], &[0.01], &[0.01, -0.01], &[0.01, -0.01].repeat(500)] {
        for measure in [Measure::Robust, Measure::Kernel, Measure::TwoScale] {
            let value = measure.of(returns);
            assert!((0.0..=1.001 * Measure::Variance.of(returns)).contains(&value), "{measure}: {value}");
        }
    }

    let ticks = Ticks::flat(1, SECONDS, Noise::Bounce);
    let repeated = Ticks {
        times: ticks.times.iter().flat_map(|&time| [time; 2]).collect(),
        prices: ticks.prices.iter().flat_map(|&price| [price + 0.01, price]).collect(),
    };
    let (once, twice) = (ticks.read(measure(Measure::Robust)), repeated.read(measure(Measure::Robust)));
    assert_same(twice.series.values(), once.series.values());
    assert_eq!(twice.summary.count(Flaw::Repeated), ticks.times.len() as u64);
}

#[test]
fn noise_is_reported_once_it_adds_a_tenth() {
    let (bounce, memory) = (Ticks::flat(3, SECONDS, Noise::Bounce), Ticks::flat(3, SECONDS, Noise::Memory));
    let warned = bounce.read(RvOptions::new());
    assert_eq!(codes(&warned), [Code::Noise]);
    assert_says(&warned.summary.warnings[0], "pass --measure robust");
    // Two errors of a cent and their rounding, over the variance of 300 seconds, are 42%.
    let percent: f64 =
        warned.summary.warnings[0].split(['%', ' ']).find_map(|word| word.parse().ok()).unwrap();
    assert!((35.0..50.0).contains(&percent), "{percent}");

    assert_eq!(codes(&memory.read(RvOptions::new())), [Code::Noise]);
    assert_eq!(codes(&memory.read(RvOptions::new().every(span("15m")))), []);
    assert_eq!(codes(&memory.read(measure(Measure::Kernel).bandwidth(10))), [Code::Noise]);
    assert_eq!(codes(&memory.read(measure(Measure::TwoScale).scales("20,1".parse().ok()))), [Code::Noise]);
    for every in ["1s", "5m"] {
        assert_eq!(
            codes(&Ticks::flat(3, SECONDS, Noise::None).read(RvOptions::new().every(span(every)))),
            []
        );
    }
}

#[test]
fn the_signature_plot_is_the_realized_variance_at_each_interval() {
    let ticks = Ticks::flat(2, SECONDS / 5, Noise::Bounce);
    let signature = ticks.read(RvOptions::new().signature(true)).summary.signature;
    assert_eq!((signature[0].seconds, signature.last().unwrap().seconds), (5, 1800));
    for point in signature {
        let series = ticks.read(RvOptions::new().every(Span::from_seconds(point.seconds).unwrap())).series;
        assert_same(&[point.variance], &[series.values().iter().sum::<f64>() / 2.0]);
    }
}

/// Days of minutes whose variance is 16 times as high at the edges as at midday, and differs from day to day. Each gets a
/// jump of `size` standard deviations of a noisy five-minute return, in the interval whose number is the day's, modulo 78.
fn with_jumps(days: usize, size: f64, seed: u64) -> Jumps {
    let mut draw = normal(seed);
    let day = |day: usize| {
        let level = 0.01 / (6.0 * 390.0_f64).sqrt() * (0.3 * draw()).exp();
        let spread = |minute: usize| level * (1.0 + 15.0 * (minute as f64 / 194.5 - 1.0).powi(2)).sqrt();
        let mut returns: Vec<f64> = (0..390).map(|minute| spread(minute) * draw()).collect();
        let minute = day % 78 * 5 + 2;
        returns[minute] += size * (5.0 * spread(minute).powi(2) + 5.4e-7).sqrt();
        returns
    };
    let ticks = Ticks::new(&(0..days).map(day).collect::<Vec<_>>(), Noise::Bounce);
    ticks.read(RvOptions::new().jumps(0.01)).jumps.unwrap()
}

#[test]
fn days_without_jumps_seldom_raise_an_alarm_however_few_they_are() {
    for days in [1, 5, 20, 500] {
        let alarms: usize = (0..1000 / days).map(|seed| with_jumps(days, 0.0, seed as u64).jumps.len()).sum();
        assert!(alarms <= 20, "{alarms} in 1000 days, {days} at a time");
    }
}

#[test]
fn jumps_are_found_at_every_time_of_day() {
    let found = with_jumps(390, -8.0, 1);
    let is_planted = |jump: &&rv_data::Jump| {
        let day = jump.date.since(date(2022, 1, 8)).unwrap().get_days();
        let end = 570 + 5 * (day % 78 + 1);
        jump.time == format!("{:02}:{:02}:00", end / 60, end % 60) && jump.statistic < 0.0
    };
    let planted: Vec<_> = found.jumps.iter().filter(is_planted).collect();
    assert!(planted.len() >= 351, "{}", planted.len());
    assert!(planted.iter().filter(|jump| jump.time == "09:35:00").count() >= 4);

    let squares: f64 = found.jumps.iter().map(|jump| jump.log_return.powi(2)).sum();
    assert_same(&[found.jump_variation.iter().flatten().sum()], &[squares]);
    let first_slot = found.jumps.iter().filter(|jump| jump.slot == 1).count();
    assert_same(&found.jump_rate[..1], &[first_slot as f64 / 390.0]);
}

#[test]
fn a_tick_of_a_price_that_seldom_moves_is_no_jump() {
    let mut ticks = Ticks::flat(3, SECONDS, Noise::None);
    ticks.prices.iter_mut().for_each(|price| *price = (*price * 10.0).round() / 10.0);
    for every in ["1s", "5m"] {
        assert_eq!(ticks.read(RvOptions::new().every(span(every)).jumps(0.01)).jumps.unwrap().jumps, []);
    }
}

#[test]
fn settings_that_would_do_nothing_are_refused() {
    for (options, why) in [
        (nyse().bandwidth(5), "--bandwidth needs --measure kernel"),
        (nyse().measure(Measure::Robust).scales("9,2".parse().ok()), "--scales needs --measure two-scale"),
        (nyse().measure(Measure::Kernel).bandwidth(0), "from 1 to 100000"),
        (nyse().measure(Measure::Robust).grid(rv_data::Grid::Sequence), "cannot go with --grid sequence"),
        (nyse().jumps(f64::NAN), "between 0 and 1"),
    ] {
        assert_says(&refusal(csv(&bars()), &options), why);
    }
    assert!(["5,5", "5,0", "x", "1"].iter().all(|text| text.parse::<rv_data::Scales>().is_err()));
}

#[test]
fn trades_are_cleaned_by_condition_correction_and_exchange() {
    let trades = |conditions: [&str; 3]| {
        table("time,price,ex,cond,corr", &bars(), |bar| {
            let (time, off) = (bar.ends(ISO), bar.close + 0.5);
            let regular = conditions[bar.start.minute() as usize % 2];
            let dirt = format!(
                "{time},{off},N,{},0\n{time},{off},N,{regular},8\n{time},{off},D,{regular},00",
                conditions[2]
            );
            format!("{time},{},N,{regular},0\n{dirt}", bar.close)
        })
    };
    let (right, listed) = (expected(&bars(), 78, false), PriceFormat::new().exchanges("n,P".to_owned()));
    let tape = try_read(trades(["", "@F I", "@ Z"]), &nyse(), &listed).unwrap();
    assert_same(tape.series.values(), &right);
    assert_eq!(
        [Flaw::Condition, Flaw::Corrected, Flaw::OtherExchange].map(|flaw| tape.summary.count(flaw)),
        [234; 3]
    );

    let numbered = trades(["", "\"[14, 41]\"", "\"[14, 2]\""]);
    assert_eq!(codes(&try_read(&*numbered, &nyse(), &listed).unwrap()), [Code::ColumnUnused]);
    let kept = try_read(numbered, &nyse(), &listed.clone().conditions("14,41".to_owned())).unwrap();
    assert_same(kept.series.values(), &right);

    let all = listed.clone().conditions("all".to_owned()).columns("correction=none".parse().ok());
    assert_eq!(
        try_read(trades(["", "@", "Z"]), &nyse(), &all).unwrap().summary.count(Flaw::Repeated),
        2 * 234
    );
    assert_says(
        &try_read(csv(&bars()), &nyse(), &listed).unwrap_err().to_string(),
        "no column names exchanges",
    );
}
