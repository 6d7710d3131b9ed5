//! The cases in `reference/`, which `dense.py` computed in 60 digits with no Kalman recursion.

use carma_statespace::Model;
use periodic_kalman::System;
use serde_json::Value;

use crate::support::stream;

fn numbers(value: &Value) -> Vec<f64> {
    match value {
        Value::Array(items) => items.iter().flat_map(numbers).collect(),
        _ => vec![value.as_f64().unwrap_or(f64::NAN)],
    }
}

fn check(text: &str) {
    let case: Value = serde_json::from_str(text).unwrap();
    let (model, values) = (Model::from_json(&case["model"].to_string()).unwrap(), numbers(&case["series"]));
    assert_eq!(Model::from_json(&model.to_json()).unwrap(), model);

    let (sampled, system) = (model.sampled(), System::from_model(&model));
    let (filtered, streamed) = (system.filter(&values).unwrap(), stream(&system, &values));
    let (sums, forecasts) =
        (system.likelihood(&values).unwrap(), system.forecast(&filtered.state, 5).unwrap());
    for (key, found) in [
        ("transition", sampled.transition(0).to_vec()),
        (
            "shock_covariances",
            (0..model.slots()).flat_map(|slot| sampled.shock_covariance(slot).to_vec()).collect(),
        ),
        ("first_state_covariance", sampled.state_covariance(0).to_vec()),
        ("periodic_mean", model.periodic_mean().to_vec()),
        ("predictions", filtered.predictions),
        ("predictions", streamed.0),
        ("variances", filtered.variances),
        ("variances", streamed.1),
        ("sse", vec![filtered.sse]),
        ("sse", vec![sums.sse]),
        ("log_likelihood", vec![filtered.log_likelihood]),
        ("log_likelihood", vec![sums.log_likelihood]),
        ("smoothed", system.smooth(&values).unwrap().values),
        ("forecasts", forecasts.iter().map(|x| x.mean).collect()),
        ("forecast_variances", forecasts.iter().map(|x| x.variance).collect()),
    ] {
        let expected = numbers(&case["expected"][key]);
        assert_eq!(found.len(), expected.len(), "{key}");
        // Each entry is held to 1e-8 of itself. Only one that is 0 in theory is held to the size of the others.
        let largest = expected.iter().fold(0.0_f64, |largest, x| largest.max(x.abs()));
        for (n, (x, y)) in found.iter().zip(&expected).enumerate() {
            let allowed = if y.abs() < 1e-40 * largest { 1e-14 * largest } else { 1e-8 * y.abs() };
            assert!((x - y).abs() <= allowed, "{key}[{n}]: {x:e} against {y:e}");
        }
    }
}

macro_rules! cases {
    ($($name:ident: $file:literal,)*) => {$(
        #[test]
        fn $name() {
            check(include_str!(concat!("../reference/", $file, ".json")));
        }
    )*};
}

cases! {
    complex_roots: "complex-roots",
    missing_and_noise: "missing-and-noise",
    nearly_repeated_roots: "nearly-repeated-roots",
    off_grid: "off-grid",
    order_five: "order-five",
    ornstein_uhlenbeck: "ornstein-uhlenbeck",
    paper: "paper",
    repeated_roots: "repeated-roots",
    stationary: "stationary",
    stiff: "stiff",
    tiny_scale: "tiny-scale",
}
