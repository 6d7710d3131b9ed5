//! The Rust side of `cargo xtask bench`: answers each JSON request on standard input with one line of timings.

use std::hint::black_box;
use std::io;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::Result;
use carma_statespace::{Carma, Model};
use periodic_kalman::System;
use serde::Deserialize;

/// How long each measurement repeats for.
const BUDGET: Duration = Duration::from_millis(100);

#[derive(Deserialize)]
struct Request {
    model: Model,
    periods: usize,
    /// The indices of the values to treat as missing.
    #[serde(default)]
    missing: Vec<usize>,
    /// Where to leave the values for the peer, as native doubles.
    share: Option<PathBuf>,
}

fn main() -> Result<()> {
    for line in io::stdin().lines() {
        let Request { model, periods, missing, share } = serde_json::from_str(&line?)?;
        let mut values = model.simulate(periods, 1)?;
        missing.into_iter().for_each(|index| values[index] = f64::NAN);
        if let Some(path) = share {
            std::fs::write(path, values.iter().flat_map(|value| value.to_ne_bytes()).collect::<Vec<u8>>())?;
        }
        let value = log_likelihood(&model, &values)?;
        let bytes = allocation_counter::measure(|| drop(log_likelihood(&model, &values))).bytes_max;
        let seconds = fastest(|| log_likelihood(black_box(&model), black_box(&values)));
        let pass = fastest(|| plain_pass(black_box(&values)));
        println!("{}", serde_json::json!({"value": value, "seconds": seconds, "pass": pass, "bytes": bytes}));
    }
    Ok(())
}

/// From the coefficients to the number: nothing that `model` has precomputed is used.
fn log_likelihood(model: &Model, values: &[f64]) -> Result<f64> {
    let carma = Carma::new(model.carma().ar(), model.carma().ma())?;
    let model = Model::new(carma, model.driver().clone(), model.step())?;
    Ok(System::from_model(&model).likelihood(values)?.log_likelihood)
}

/// Sums the values in independent chains, so that only reading them takes time.
fn plain_pass(values: &[f64]) -> [f64; 16] {
    values
        .as_chunks::<16>()
        .0
        .iter()
        .fold([0.0; 16], |sums, chunk| std::array::from_fn(|k| sums[k] + chunk[k]))
}

fn fastest<T>(mut work: impl FnMut() -> T) -> f64 {
    let (began, mut best, mut runs) = (Instant::now(), Duration::MAX, 0);
    while runs < 3 || began.elapsed() < BUDGET {
        let start = Instant::now();
        black_box(work());
        (best, runs) = (best.min(start.elapsed()), runs + 1);
    }
    best.as_secs_f64()
}
