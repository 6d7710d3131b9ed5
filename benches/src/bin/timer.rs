//! Answers each JSON request on standard input with the likelihood, its time, and that of a plain pass.

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::Result;
use serde_json::json;
use sslcarma_benches::{log_likelihood, serve};

/// How long each measurement repeats for.
const BUDGET: Duration = Duration::from_millis(100);

fn main() -> Result<()> {
    serve(|model, values| {
        let seconds = fastest(|| log_likelihood(black_box(model), black_box(values)));
        let pass = fastest(|| plain_pass(black_box(values)));
        Ok(json!({"value": log_likelihood(model, values)?, "seconds": seconds, "pass": pass}))
    })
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
