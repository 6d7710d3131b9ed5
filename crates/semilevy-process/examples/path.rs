//! Draws one period of the paper's driver and prints it beside its mean.

use rand::SeedableRng;
use semilevy_process::{CompoundPoisson, Error, Exponential, Partition, PeriodicPoisson};

fn main() -> Result<(), Error> {
    let arrivals = PeriodicPoisson::new(Partition::new(&[10.0, 2.0, 1.0])?, &[10.0, 15.0, 3.0])?;
    let driver = CompoundPoisson::new(arrivals, Exponential::new(0.25)?);
    let path = driver.path(0.0, 13.0, &mut rand_pcg::Pcg64::seed_from_u64(1))?;

    println!("   t     S_t   E S_t");
    for time in (1..=13).map(f64::from) {
        println!("{time:4} {:7.2} {:7.2}", path.increment(0.0, time), driver.mean(time));
    }
    Ok(())
}
