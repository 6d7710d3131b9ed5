//! The update for a value that is its signal times a gamma variable with mean 1 and shape k.
//!
//! The signal is taken as inverse gamma, with the mean m and variance V that a node predicts. That is conjugate to the noise,
//! so the value's density and the signal's new moments have closed forms. The state follows by linear Bayes (West and
//! Harrison, 1997, *Bayesian Forecasting and Dynamic Models*, section 14.3).

use sslcarma_linalg::dual::Dual;
use statrs::function::gamma::{digamma, ln_gamma};

/// A signal is taken as at least this share of its slot's mean, since a Gaussian state can stray below 0.
const LEAST_SIGNAL: f64 = 1e-3;

/// Its relative variance is at least this, which keeps the inverse gamma's shape finite.
const LEAST_VARIANCE: f64 = 1e-12;

/// A positive value, and the law of its noise.
pub(super) struct Relative<const N: usize> {
    value: f64,
    shape: Dual<N>,
    floor: f64,
}

impl<const N: usize> Relative<N> {
    pub fn new(value: f64, noise_variance: Dual<N>, slot_mean: f64) -> Self {
        Self {
            value,
            shape: noise_variance.recip(),
            floor: LEAST_SIGNAL * slot_mean.abs().max(value * f64::EPSILON),
        }
    }

    /// The part of the log density that all nodes share: k ln k - ln Γ(k) + (k - 1) ln y.
    pub fn shared(&self) -> Dual<N> {
        let (k, log) = (self.shape.value, self.value.ln());
        self.shape.chain(k * k.ln() - ln_gamma(k) + (k - 1.0) * log, k.ln() + 1.0 - digamma(k) + log)
    }

    /// The rest of the log density.
    #[inline(always)]
    pub fn log_density(&self, mean: f64, variance: f64) -> f64 {
        self.terms::<0>([mean, variance, self.shape.value].map(Dual::from))[0].value
    }

    /// That, the signal's move over V, and the square of that less its fall in variance over V².
    #[inline(always)]
    pub fn update(&self, mean: Dual<N>, variance: Dual<N>) -> [Dual<N>; 3] {
        let [density, surprise, bend] =
            self.terms::<3>(Dual::variables(&[mean.value, variance.value, self.shape.value]));
        let chained = |x: Dual<3>| {
            let &[by_mean, by_variance, by_shape] = x.gradient();
            mean.chain(x.value, by_mean) + variance.chain(0.0, by_variance) + self.shape.chain(0.0, by_shape)
        };
        [chained(density), chained(surprise), chained(bend)]
    }

    #[inline(always)]
    fn terms<const K: usize>(&self, [m, v, k]: [Dual<K>; 3]) -> [Dual<K>; 3] {
        let ln_1p = |x: Dual<K>| x.chain(x.value.ln_1p(), (1.0 + x.value).recip());
        let m = m.clamp(self.floor, f64::INFINITY);
        let (square, pull) = (m * m, k * self.value);
        let v = v.clamp(LEAST_VARIANCE * square.value, f64::INFINITY);

        // The signal has the shape a = 2 + m²/V and the scale c = m(a - 1). The value makes those a + k and c + ky.
        let a = square / v + 2.0;
        let c = m * (a + -1.0);
        // ln Γ(a + k) - ln Γ(a) + a ln c - (a + k) ln(c + ky), by Stirling's series
        let log_density = (a + -0.5) * ln_1p(k / a) - a * ln_1p(pull / c)
            + k * (((a + k) / (c + pull)).ln() + -1.0)
            + stirling(a + k)
            - stirling(a);

        let spread = k * v + square;
        let surprise = (pull - k * m) / (spread + v);
        let fall = (k - surprise * (m * 2.0 + v * surprise)) / spread;
        [log_density, surprise, surprise * surprise - fall]
    }
}

/// ln Γ(x) less Stirling's formula. From x = 2 on, its error is under 4e-6.
#[inline(always)]
fn stirling<const K: usize>(x: Dual<K>) -> Dual<K> {
    let (r, s) = (x.value.recip(), x.value.powi(-2));
    x.chain(
        r * (1.0 / 12.0 - s * (1.0 / 360.0 - s / 1260.0)),
        -s * (1.0 / 12.0 - s * (1.0 / 120.0 - s / 252.0)),
    )
}

#[cfg(test)]
mod tests {
    use statrs::distribution::{Continuous, Gamma};

    use super::*;

    #[test]
    fn the_update_matches_quadrature_over_the_signal() {
        for (value, k, mean, variance) in
            [(3.0, 2.5, 1.0, 0.4), (2e-8, 0.7, 1e-7, 9e-14), (5.0, 40.0, 4.0, 0.01)]
        {
            let shape = 2.0 + mean * mean / variance;
            let log_prior = |signal: f64| {
                let scale = mean * (shape - 1.0);
                shape * (scale / signal).ln() - scale / signal - ln_gamma(shape)
            };
            let moment = |power: i32| -> f64 {
                let signals = (-40_000..40_000).map(|n| mean * (f64::from(n) * 5e-4).exp());
                let density = |x: f64| log_prior(x).exp() * Gamma::new(k, k / x).unwrap().ln_pdf(value).exp();
                signals.map(|x| 5e-4 * density(x) * x.powi(power)).sum()
            };
            let (centre, second) = (moment(1) / moment(0), moment(2) / moment(0));

            let relative = Relative::<0>::new(value, k.recip().into(), mean);
            let [density, surprise, bend] = relative.update(mean.into(), variance.into()).map(|x| x.value);
            let left = variance + (bend - surprise * surprise) * variance * variance;
            assert!((density + relative.shared().value - moment(0).ln()).abs() < 1e-5);
            assert!(((mean + surprise * variance) / centre - 1.0).abs() < 1e-8);
            assert!((left / (second - centre * centre) - 1.0).abs() < 1e-6);
        }
    }
}
