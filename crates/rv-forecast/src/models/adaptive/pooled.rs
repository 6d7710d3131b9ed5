//! Where the priors in `terms.rs` come from: one fit to the first halves of several markets.
//!
//! After changing a feature or a term, run these tests with `SSLCARMA_PRICES` set and `--ignored --nocapture`,
//! and copy the printed priors.

use std::ops::ControlFlow;
use std::path::PathBuf;

use rayon::prelude::*;
use rv_data::{PriceFormat, RealizedSeries, RvOptions};

use super::terms::{Feature, GAIN, MEMORY, TERMS};
use super::{Adaptive, estimate, prepare};
use crate::{Backtest, Model, ModelSpec, Predictor, Result};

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

fn markets() -> Vec<Vec<RealizedSeries>> {
    let folder = PathBuf::from(std::env::var_os("SSLCARMA_PRICES").expect("SSLCARMA_PRICES is not set"));
    let market = |(name, hours, zone, stamp, grids): (&str, &str, &str, &str, &str)| {
        let options =
            RvOptions::new().session(hours.parse().ok()).tz(zone.parse().ok()).stamp(stamp.parse().ok());
        let series = |grid: &str| {
            let (every, window) = grid.split_once('/').unwrap();
            let options = options.clone().every(every.parse().unwrap()).window(window.parse().unwrap());
            options
                .read_files(&PriceFormat::new(), [folder.join(format!("series/{name}.csv.gz"))])
                .unwrap()
                .series
        };
        grids.split(' ').map(series).collect()
    };
    MARKETS.into_par_iter().map(market).collect()
}

/// Long series are weighted down, and so are a market's further series. A weak ridge pulls each coefficient to
/// zero, or to a plain guess for the modes' memories and gains and for the sharp effects, which are rare.
fn pool<'a>(markets: impl Iterator<Item = &'a Vec<RealizedSeries>>) -> [f64; TERMS.len()] {
    let sample = |(index, series): (usize, &RealizedSeries)| {
        let (_, sample) = prepare(&series.slice(..series.days() / 2));
        let weight = (2500.0 / sample.rows.len() as f64).powf(0.7).min(1.0);
        (sample, if index == 0 { weight } else { 0.4 * weight })
    };
    let samples: Vec<_> = markets.flat_map(|market| market.iter().enumerate()).map(sample).collect();
    let guesses = || MEMORY.into_iter().zip([0.5, 4.0, 7.0]).chain(GAIN.into_iter().zip([-1.7, -2.1, -3.3]));
    let centre = TERMS.map(|term| {
        let guess = guesses().find(|guess| guess.0 == term.input && term.feature == Feature::One);
        let sharp = matches!(term.feature, Feature::SharpDrift | Feature::SharpWeekday);
        guess.map_or(if sharp { 0.7 } else { 0.0 }, |guess| guess.1)
    });
    estimate(&samples, &centre, 1.0).unwrap().try_into().unwrap()
}

#[test]
#[ignore = "needs market data"]
fn the_priors_are_the_pooled_fit() {
    let pooled = pool(markets().iter());
    println!("{pooled:.3?}");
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
        Ok(Box::new(Adaptive::fit_about(history, &self.0)?))
    }
}

#[test]
#[ignore = "needs market data"]
fn priors_from_other_markets_do_as_well() {
    let (markets, har) = (markets(), "har-d".parse::<ModelSpec>().unwrap());
    let ratio = |held: usize| {
        let others = markets.iter().enumerate().filter(|(index, _)| *index != held).map(|(_, market)| market);
        let models: [&dyn Model; 2] = [&WithPrior(pool(others)), &har];
        let result = Backtest::new().run_models(&models, &markets[held][0], |_| ControlFlow::Continue(()));
        result.unwrap().scores.horizons[0].models[0].relative.unwrap()
    };
    let ratios: Vec<f64> = (0..markets.len()).into_par_iter().map(ratio).collect();
    let geometric_mean = ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
    println!("QLIKE over HAR-D's: {ratios:.3?}, geometric mean {geometric_mean:.3}");
    assert!(geometric_mean <= 0.94 && ratios.iter().all(|&ratio| ratio <= 1.0));
}
