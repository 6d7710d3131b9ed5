//! Filters, smooths and forecasts a noisy AR(1) series whose mean and variance follow the quarter.

use periodic_kalman::{Error, Slot, System};

fn main() -> Result<(), Error> {
    let quarter = |mean, shock_covariance| Slot {
        transition: &[0.7],
        shock_covariance,
        loading: &[1.0],
        mean,
        noise_variance: 0.2,
    };
    let system = System::stationary(&[
        quarter(10.0, &[1.0]),
        quarter(12.0, &[1.0]),
        quarter(15.0, &[4.0]),
        quarter(11.0, &[0.5]),
    ])?;
    let values = [10.4, 13.1, 18.0, 12.9, f64::NAN, 12.2, 13.5, 10.1];

    let (filtered, smoothed) = (system.filter(&values)?, system.smooth(&values)?);
    println!("value  predicted  smoothed");
    for (n, value) in values.iter().enumerate() {
        println!("{value:5.1} {:10.2} {:9.2}", filtered.predictions[n], smoothed.values[n]);
    }
    let next = system.forecast(&filtered.state, 1)?[0];
    println!(
        "log-likelihood {:.3}; next value {:.2} ± {:.2}",
        filtered.log_likelihood,
        next.mean,
        next.variance.sqrt()
    );
    Ok(())
}
