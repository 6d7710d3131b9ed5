//! Simulates the paper's model and sets each slot's sample mean beside its theory.

use carma_statespace::{Error, Model};

fn main() -> Result<(), Error> {
    let (model, periods) = (Model::paper(), 2000);
    let values = model.simulate(periods, 1)?;

    println!("slot  sample  theory");
    for (slot, theory) in model.periodic_mean().iter().enumerate() {
        let sample = values.iter().skip(slot).step_by(model.slots()).sum::<f64>() / periods as f64;
        println!("{:4} {sample:7.2} {theory:7.2}", slot + 1);
    }
    Ok(())
}
