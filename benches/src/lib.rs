//! The Rust side of `cargo xtask bench`.

use std::io;
use std::path::PathBuf;

use anyhow::Result;
use carma_statespace::{Carma, Model};
use periodic_kalman::model_likelihood;
use serde::Deserialize;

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

/// Simulates the values for each JSON request on standard input, and prints the `answer` on one line.
pub fn serve(answer: impl Fn(&Model, &[f64]) -> Result<serde_json::Value>) -> Result<()> {
    for line in io::stdin().lines() {
        let Request { model, periods, missing, share } = serde_json::from_str(&line?)?;
        let mut values = model.simulate(periods, 1)?;
        missing.into_iter().for_each(|index| values[index] = f64::NAN);
        if let Some(path) = share {
            std::fs::write(path, values.iter().flat_map(|value| value.to_ne_bytes()).collect::<Vec<u8>>())?;
        }
        println!("{}", answer(&model, &values)?);
    }
    Ok(())
}

/// From the coefficients to the number: nothing that `model` has precomputed is used.
pub fn log_likelihood(model: &Model, values: &[f64]) -> Result<f64> {
    let carma = Carma::new(model.carma().ar(), model.carma().ma())?;
    let model = Model::new(carma, model.matched_driver().clone(), model.step())?;
    Ok(model_likelihood(&model, values, None, None)?.log_likelihood)
}
