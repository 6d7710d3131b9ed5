//! Microbenchmarks: `cargo bench --package sslcarma-benches`.

use carma_statespace::{Carma, Complex64, Model};
use divan::Bencher;
use ls_estimation::{Estimator, Method};
use periodic_kalman::{Loss, System};

const ORDERS: [usize; 5] = [1, 2, 3, 5, 8];

fn main() {
    divan::main();
}

/// A CARMA(p, p - 1) process with interlaced real roots and the paper's driver.
fn model(p: usize) -> Model {
    let roots = |count: usize, first: f64| {
        (0..count).map(|k| Complex64::from(-first * 1.6_f64.powi(k as i32))).collect::<Vec<_>>()
    };
    let carma = Carma::from_roots(&roots(p, 0.2), &roots(p - 1, 0.3)).unwrap();
    Model::new(carma, Model::paper().matched_driver().clone(), 1.0).unwrap()
}

#[divan::bench(args = ORDERS)]
fn set_up(bencher: Bencher, p: usize) {
    let model = model(p);
    bencher.bench(|| {
        System::from_model(&Model::new(model.carma().clone(), model.matched_driver().clone(), 1.0).unwrap())
    });
}

#[divan::bench(args = ORDERS)]
fn simulation(bencher: Bencher, p: usize) {
    let model = model(p);
    bencher.counter(26_000_usize).bench(|| model.simulate(2000, 1));
}

fn on_a_path<T>(bencher: Bencher, p: usize, work: impl Fn(&System, &[f64]) -> T + Sync) {
    let (system, values) = (System::from_model(&model(p)), model(p).simulate(2000, 1).unwrap());
    bencher.counter(values.len()).bench(|| work(&system, &values));
}

#[divan::bench(args = ORDERS)]
fn likelihood(bencher: Bencher, p: usize) {
    on_a_path(bencher, p, System::likelihood);
}

#[divan::bench(args = ORDERS)]
fn gradient(bencher: Bencher, p: usize) {
    on_a_path(bencher, p, |system, values| system.gradient(values, Loss::NegativeLogLikelihood));
}

#[divan::bench(args = ORDERS)]
fn plain_recursion(bencher: Bencher, p: usize) {
    on_a_path(bencher, p, |system, values| {
        let mut state = system.start();
        values.iter().try_for_each(|&value| system.update(&mut state, value).map(drop))
    });
}

#[divan::bench(args = Method::ALL, sample_count = 20)]
fn fit(bencher: Bencher, method: &Method) {
    let values = Model::paper().simulate(200, 1).unwrap();
    bencher.bench(|| Estimator::new(*method).lengths(&[10.0, 2.0, 1.0]).fit(&values));
}
