//! The discrete Fourier transform of real numbers, at a size that is quick.

use std::cell::RefCell;
use std::sync::Arc;

use realfft::num_complex::Complex64;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};

thread_local! {
    /// It keeps the tables of each size that it has planned.
    static PLANNER: RefCell<RealFftPlanner<f64>> = RefCell::new(RealFftPlanner::new());
}

/// Σ_n x_n exp(-2πikn/N), for k = 0, ..., N/2.
pub(crate) type Spectrum = Vec<Complex64>;

pub(crate) struct Fourier {
    forward: Arc<dyn RealToComplex<f64>>,
    inverse: Arc<dyn ComplexToReal<f64>>,
}

impl Fourier {
    /// Transforms of `least` points or a few more.
    pub fn new(least: usize) -> Self {
        let sizes = [2, 6, 10].map(|factor| factor * least.div_ceil(factor).next_power_of_two());
        let size = sizes.into_iter().min().unwrap_or(least);
        PLANNER.with_borrow_mut(|planner| Self {
            forward: planner.plan_fft_forward(size),
            inverse: planner.plan_fft_inverse(size),
        })
    }

    /// The spectrum of the `values`, padded with zeros.
    pub fn forward(&self, values: &[f64]) -> Spectrum {
        let (mut padded, mut spectrum) = (self.forward.make_input_vec(), self.forward.make_output_vec());
        padded[..values.len()].copy_from_slice(values);
        self.forward.process(&mut padded, &mut spectrum).expect("the plan made both lists");
        spectrum
    }

    /// The values whose spectrum has these entries.
    pub fn inverse(&self, entry: impl Fn(usize) -> Complex64) -> Vec<f64> {
        let (mut values, last) = (self.inverse.make_output_vec(), self.inverse.len() / 2);
        let scale = (values.len() as f64).recip();
        let mut spectrum: Spectrum = (0..=last).map(|k| entry(k) * scale).collect();
        (spectrum[0].im, spectrum[last].im) = (0.0, 0.0);
        self.inverse.process(&mut spectrum, &mut values).expect("the ends are real");
        values
    }
}
