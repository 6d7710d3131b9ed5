//! Backtests every model on a series file, or on made-up data, and forecasts with the winner.
//!
//! `cargo run --example backtest [RV.csv]`

use std::error::Error;

use rand::{RngExt, SeedableRng};
use rv_forecast::rv_data::jiff::{ToSpan, civil::date};
use rv_forecast::rv_data::{RealizedSeries, SeriesReader};
use rv_forecast::{Backtest, ForecastOptions, Forecaster};

fn main() -> Result<(), Box<dyn Error>> {
    let series = match std::env::args_os().nth(1) {
        Some(path) => SeriesReader::new().read_realized(path)?,
        None => made_up()?,
    };
    let scores = Backtest::new().run(&series)?.scores;
    println!("{scores}");

    let winner = scores.horizons[0].verdict.best.parse()?;
    println!("{}", Forecaster::fit(&winner, &series)?.forecast(&ForecastOptions::new())?);
    Ok(())
}

/// A U-shaped day, a level that wanders, and noise.
fn made_up() -> Result<RealizedSeries, Box<dyn Error>> {
    let curve = [4e-6, 2e-6, 1.2e-6, 1e-6, 1.3e-6, 2.5e-6];
    let mut random = rand_pcg::Pcg64::seed_from_u64(1);
    let mut level = 0.0;
    let mut values = Vec::new();
    for usual in curve.iter().cycle().take(200 * curve.len()) {
        level = 0.98 * level + random.random_range(-0.3..0.3);
        values.push(usual * f64::exp(level + random.random_range(-1.0..1.0)));
    }
    Ok(RealizedSeries::new(date(2024, 1, 1).series(1.day()).take(200).collect(), curve.len(), values)?)
}
