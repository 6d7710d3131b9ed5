//! Fits one path of the paper's model with each estimator.

use ls_estimation::carma_statespace::Model;
use ls_estimation::{Error, Estimator, Method};

fn main() -> Result<(), Error> {
    let values = Model::paper().simulate(200, 1)?;
    println!("True values: a = (3, 0.5), b0 = 2, lambda = (10, 15, 3), mean jump 4\n");
    for &method in Method::ALL {
        println!("{}", Estimator::new(method).lengths(&[10.0, 2.0, 1.0]).fit(&values)?);
    }
    Ok(())
}
