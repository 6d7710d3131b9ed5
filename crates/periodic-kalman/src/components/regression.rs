//! Generalised least squares, and the restricted likelihood (Patterson and Thompson, 1971).
//!
//! For values y with the covariance K and the mean Xβ, integrating β out leaves the loss
//!
//! L = ½ [(n - k) ln 2π + ln det K + ln det X'K⁻¹X + (y - Xβ̂)'K⁻¹(y - Xβ̂)].
//!
//! Let the columns z be y - Xβ̂, and the k mixes of X's columns that are orthonormal under K⁻¹. Then L has the same gradient in
//! K as ½ [ln det K + Σ z'K⁻¹z] has with the z held.

use std::f64::consts::TAU;

use sslcarma_linalg::dense::{add_outer, add_scaled, apply, dot};

use crate::error::Error;
use crate::gradient::Gradient;

/// The restricted likelihood, the estimate of the mean, and the gradient of the loss L, which is minus that likelihood.
#[derive(Debug, Clone)]
pub struct Restricted {
    /// -L.
    pub log_likelihood: f64,
    /// β̂.
    pub coefficients: Vec<f64>,
    /// Its covariance, row by row.
    pub covariance: Vec<f64>,
    /// (y - Xβ̂)'K⁻¹(y - Xβ̂).
    pub standardized_sse: f64,
    /// The gradient in the system, and in the means that it would have had.
    pub system: Gradient,
    /// The gradient in each component.
    pub components: Vec<ComponentGradient>,
    /// The gradient in the logarithm of a factor on each row of all the columns. It is empty for a grid.
    pub row_scales: Vec<f64>,
}

/// A gradient in the fields of a component.
#[derive(Debug, Clone, PartialEq)]
pub struct ComponentGradient {
    /// In each variance. It is 0 for a variance of 0.
    pub variances: Vec<f64>,
    /// In the timescale.
    pub timescale: f64,
    /// In the period of a season.
    pub period: f64,
}

pub(super) struct Regression {
    /// Each z, as weights on the columns (y, X). The first is y - Xβ̂.
    mixes: Vec<Vec<f64>>,
    log_determinant: f64,
    sse: f64,
}

impl Regression {
    /// From the `products` (y, X)'K⁻¹(y, X), by the method of Gram and Schmidt.
    pub fn new(products: &[f64]) -> Result<Self, Error> {
        let size = products.len().isqrt();
        let mut this = Self { mixes: Vec::with_capacity(size), log_determinant: 0.0, sse: 0.0 };
        for k in (1..size).chain([0]) {
            let mut mix: Vec<f64> = (0..size).map(|j| f64::from(j == k)).collect();
            for earlier in &this.mixes {
                add_scaled(&mut mix, -dot(earlier, &products[k * size..][..size]), earlier);
            }
            this.sse = apply(products, &mix).zip(&mix).map(|(x, y)| x * y).sum();
            if !(this.sse > 0.0 && this.sse.is_finite()) {
                return Err(Error::Overflow);
            } else if k > 0 {
                this.log_determinant += this.sse.ln();
                mix.iter_mut().for_each(|weight| *weight /= this.sse.sqrt());
            }
            this.mixes.push(mix);
        }
        this.mixes.rotate_right(1);
        Ok(this)
    }

    /// The mixes of anything that is linear in the columns.
    pub fn mix<'a>(&self, columns: impl Iterator<Item = &'a [f64]> + Clone) -> Vec<Vec<f64>> {
        let mixed = |weights: &Vec<f64>| {
            let mut sum = vec![0.0; columns.clone().next().map_or(0, <[f64]>::len)];
            let terms = columns.clone().zip(weights).filter(|(_, weight)| **weight != 0.0);
            terms.for_each(|(column, &weight)| add_scaled(&mut sum, weight, column));
            sum
        };
        self.mixes.iter().map(mixed).collect()
    }

    /// The result for so many `values`, with the coefficients of the first `kept` columns of X.
    pub fn finish(
        &self,
        (values, kept): (usize, usize),
        log_determinant: f64,
        system: Gradient,
        components: Vec<ComponentGradient>,
    ) -> Restricted {
        let freedom = (values + 1 - self.mixes.len()) as f64;
        let mut covariance = vec![0.0; kept * kept];
        self.mixes[1..]
            .iter()
            .filter(|_| kept > 0)
            .for_each(|mix| add_outer(&mut covariance, 1.0, &mix[1..=kept]));
        Restricted {
            log_likelihood: -(freedom * TAU.ln() + log_determinant + self.log_determinant + self.sse) / 2.0,
            coefficients: self.mixes[0][1..=kept].iter().map(|weight| -weight).collect(),
            covariance,
            standardized_sse: self.sse,
            system,
            components,
            row_scales: Vec::new(),
        }
    }
}
