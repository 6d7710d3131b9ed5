//! Where the priors in `terms.rs` come from: fits to the first halves of many markets at once.
//!
//! After changing a feature or a term, run these tests with `SSLCARMA_PRICES` set and `--ignored --nocapture`,
//! and copy the printed priors.

use std::ops::ControlFlow;
use std::path::PathBuf;

use rayon::prelude::*;
use rv_data::{PriceFormat, RealizedSeries, RvOptions};

use super::recursion::Sample;
use super::terms::{Feature, GAIN, MEMORY, RV_TERMS, TERMS};
use super::{Adaptive, estimate, prepare};
use crate::stats::mean;
use crate::{Backtest, Loss, Model, Predictor, Result};

/// Each market's file, hours, zone and stamp, then the return interval and slot length of each series made from
/// it. The first series is the one that the published backtest uses.
const MARKETS: [(&str, &str, &str, &str, &str); 6] = [
    ("spx_15min_2008_2020", "09:30-16:00", "America/New_York", "start", "15m/30m 15m/390m"),
    ("spy_1min_2023_2025", "09:30-16:00", "America/New_York", "start", "5m/30m 1m/10m 5m/195m 5m/390m"),
    (
        "sse_composite_1min_2015_2019",
        "09:30-11:30,13:00-15:00",
        "Asia/Shanghai",
        "end",
        "5m/30m 5m/15m 5m/120m",
    ),
    ("nifty_1min_2017_2018", "09:15-15:30", "Asia/Kolkata", "end", "5m/25m 5m/75m 5m/375m"),
    ("btcusdt_5min_2018", "00:00-24:00", "UTC", "start", "5m/30m 5m/60m 5m/360m 5m/1440m"),
    ("ger30_cfd_5min_2026", "09:00-17:30", "Europe/Berlin", "start", "5m/30m 5m/15m"),
];

/// The series of one market, and where its prices come from.
struct Market {
    name: String,
    source: String,
    series: Vec<RealizedSeries>,
    /// For the markets in `markets.json`, the test QLIKE of the model with no ranges and a prior of 0 for leverage.
    reference: Option<f64>,
}

fn markets() -> Vec<Market> {
    let folder = PathBuf::from(std::env::var_os("SSLCARMA_PRICES").expect("SSLCARMA_PRICES is not set"));
    let read = |file: String, flags: &str| {
        let words: Vec<&str> = flags.split(' ').collect();
        let set = |options: RvOptions, pair: &[&str]| match pair[0] {
            "--session" => options.session(pair[1].parse().ok()),
            "--tz" => options.tz(pair[1].parse().ok()),
            "--input-tz" => options.input_tz(pair[1].parse().ok()),
            "--stamp" => options.stamp(pair[1].parse().ok()),
            "--every" => options.every(pair[1].parse().unwrap()),
            "--window" => options.window(pair[1].parse().unwrap()),
            flag => panic!("{flag}"),
        };
        let options = words.chunks(2).fold(RvOptions::new().returns(true), set);
        options.read_files(&PriceFormat::new(), [folder.join(file)]).unwrap().series
    };
    let first = |(name, hours, zone, stamp, grids): (&str, &str, &str, &str, &str)| {
        let series = |grid: &str| {
            let (every, window) = grid.split_once('/').unwrap();
            let flags =
                format!("--session {hours} --tz {zone} --stamp {stamp} --every {every} --window {window}");
            read(format!("series/{name}.csv.gz"), &flags)
        };
        Market {
            name: name.into(),
            source: name.into(),
            series: grids.split(' ').map(series).collect(),
            reference: None,
        }
    };
    let further = |entry: &serde_json::Value| {
        let [name, source, flags] = ["name", "repo", "flags"].map(|key| entry[key].as_str().unwrap());
        let series = vec![read(format!("markets/{name}.csv.gz"), flags)];
        Market {
            name: name.into(),
            source: source.into(),
            series,
            reference: entry["released_qlike"].as_f64(),
        }
    };
    let listed: Vec<_> =
        serde_json::from_slice(&std::fs::read(folder.join("markets/markets.json")).unwrap()).unwrap();
    MARKETS.into_par_iter().map(first).chain(listed.par_iter().map(further)).collect()
}

/// Long series are weighted down, and so are a market's further series.
fn samples<'a>(
    markets: impl Iterator<Item = &'a Market>,
    view: fn(&RealizedSeries) -> RealizedSeries,
) -> Vec<(Sample, f64)> {
    let sample = |(index, series): (usize, &RealizedSeries)| {
        let (_, sample) = prepare(&view(&series.slice(..series.days() / 2)));
        let weight = (2500.0 / sample.rows.len() as f64).powf(0.7).min(1.0);
        (sample, if index == 0 { weight } else { 0.4 * weight })
    };
    markets.flat_map(|market| market.series.iter().enumerate()).map(sample).collect()
}

/// The priors of the terms that need RV alone, from the first six markets. A weak ridge pulls each coefficient to
/// zero, or to a plain guess for the modes' memories and gains and for the thresholded effects, which are rare.
fn pool_rv(markets: &[Market]) -> [f64; TERMS.len()] {
    let samples = samples(markets[..MARKETS.len()].iter(), RealizedSeries::without_returns);
    let guesses = || MEMORY.into_iter().zip([0.5, 4.0, 7.0]).chain(GAIN.into_iter().zip([-1.7, -2.1, -3.3]));
    let centre = TERMS.map(|term| {
        let guess = guesses().find(|guess| guess.0 == term.input && term.feature == Feature::One);
        let is_rare = matches!(term.feature, Feature::SignificantDrift | Feature::SignificantWeekday);
        guess.map_or(if is_rare { 0.7 } else { 0.0 }, |guess| guess.1)
    });
    estimate(&samples, &centre, 1.0, 0, &mut Default::default()).unwrap().try_into().unwrap()
}

/// Adds the priors of the other terms, with those of `pool_rv` held fixed.
fn pool<'a>(rv: &[f64; TERMS.len()], markets: impl Iterator<Item = &'a Market>) -> [f64; TERMS.len()] {
    estimate(&samples(markets, RealizedSeries::clone), rv, 1.0, RV_TERMS, &mut Default::default())
        .unwrap()
        .try_into()
        .unwrap()
}

#[test]
#[ignore = "needs market data"]
fn the_priors_are_the_pooled_fit() {
    let markets = markets();
    let pooled = pool(&pool_rv(&markets), markets.iter());
    println!("{pooled:.5?}");
    for (term, pooled) in TERMS.iter().zip(pooled) {
        assert!(
            (term.prior - pooled).abs() < 0.02 * term.scale,
            "{:?} on input {}",
            term.feature,
            term.input
        );
    }
}

struct WithPrior([f64; TERMS.len()]);

impl Model for WithPrior {
    fn name(&self) -> &str {
        "adaptive"
    }

    fn fit(&self, history: &RealizedSeries) -> Result<Box<dyn Predictor>> {
        Ok(Box::new(Adaptive::fit_about(history, &self.0, &mut Default::default())?))
    }
}

#[test]
#[ignore = "needs market data"]
fn priors_from_other_sources_sharpen_the_forecasts() {
    let markets = markets();
    let mut sources: Vec<&str> =
        markets.iter().filter(|m| m.reference.is_some()).map(|m| &*m.source).collect();
    sources.dedup();
    let rv = pool_rv(&markets);
    let score = |market: &Market, model: &WithPrior| {
        let run = |series: &RealizedSeries| {
            let result = Backtest::new().run_models(&[model], series, |_| ControlFlow::Continue(())).unwrap();
            let path = &result.paths.models[0];
            let losses = result
                .paths
                .targets(path)
                .zip(&path.forecast)
                .filter_map(|((.., actual), &f)| Loss::Qlike.of(actual?, f));
            (mean(losses).unwrap() / market.reference.unwrap(), result.scores.horizons[0].models[0].coverage)
        };
        let ((ratio, coverage), (alone, _)) =
            (run(&market.series[0]), run(&market.series[0].without_returns()));
        println!("{:<14} {ratio:.3}, {alone:.3} with RV alone, coverage {coverage:.3}", market.name);
        ratio
    };
    let held_out = |source: &&str| {
        let model = WithPrior(pool(&rv, markets.iter().filter(|market| market.source != *source)));
        markets
            .iter()
            .filter(|market| market.source == *source)
            .map(|market| score(market, &model))
            .collect::<Vec<_>>()
    };
    let ratios: Vec<f64> = sources.par_iter().flat_map(held_out).collect();
    let geometric_mean = ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
    println!("geometric mean {geometric_mean:.4}");
    assert!(ratios.len() == 19 && geometric_mean <= 0.975 && ratios.iter().all(|&ratio| ratio <= 1.02));
}
