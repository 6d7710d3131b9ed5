//! The sum of squares of a second-order model, at a cost that does not grow with the series.
//!
//! Sampled on a grid, the model is a periodic ARMA(2,1) process, whose innovations follow
//!
//! w_n = y_n - φ_1 y_(n-1) - φ_2 y_(n-2), e_n = w_n - θ_n e_(n-1).
//!
//! `arma` gives φ and θ. Once θ has settled into its cycle, Σ e_n² is a weighted sum of the periodic sample
//! autocovariances, which `products` holds. The two ends of the series are then put right value by value, so the
//! result is the Kalman filter's. Where it would lose digits there is none, and the caller runs the filter.

mod arma;
mod dynamics;
mod products;

use super::Effort;
use crate::dual::Dual;
use crate::parameters::{ModelSpec, Problem};
use arma::{Arma, LAGS};
use products::Products;

/// The derivatives that are carried: three for the polynomials, and the rest for the rates.
const FEW: usize = 6;
const MANY: usize = 12;

/// With fewer periods than this, the filter is as quick.
const MIN_PERIODS: usize = 16;

/// The relative size of the terms that a rough and a full effort leave out.
const ROUGH: f64 = 1e-5;
const FULL: f64 = 1e-12;

/// A sum of squares under this share of Σ y² has lost too many digits to cancellation.
const LEAST_SHARE: f64 = 1e-4;

pub(super) struct Shortcut {
    /// The slots in each piece.
    lengths: Vec<usize>,
    products: Products,
    /// The first deviations, after two zeros, and the last ones, before two zeros.
    head: Vec<f64>,
    tail: Vec<f64>,
    /// The slot of the last entry of `tail`.
    last_slot: usize,
}

impl Shortcut {
    /// For a grid without gaps or noise. It serves order 2, with pieces of whole steps.
    pub fn new(Problem { spec, centred, schedule, .. }: &Problem<'_>) -> Option<Self> {
        let (values, count, slots) = (&centred.deviations, centred.present, schedule.slots());
        let in_steps = || spec.partition().lengths().iter().map(|length| length / spec.step);
        let applies = spec.blocks.ar.p == 2
            && 3 + spec.partition().pieces() <= MANY
            && count >= (MIN_PERIODS * slots).max(2 * LAGS)
            && in_steps().all(|steps| (steps / steps.round() - 1.0).abs() <= 4.0 * f64::EPSILON);
        applies.then(|| Self {
            lengths: in_steps().map(|steps| steps.round() as usize).collect(),
            products: Products::new(values, slots),
            head: [&[0.0; 2], &values[..LAGS + 2]].concat(),
            tail: [&values[count - LAGS - 2..], &[0.0; 2]].concat(),
            last_slot: (count + 1) % slots,
        })
    }

    /// Σ e² and its gradient in θ.
    pub fn sse(&self, spec: &ModelSpec, theta: &[f64], effort: Effort) -> Option<(f64, Vec<f64>)> {
        let precision = if effort == Effort::Rough { ROUGH } else { FULL };
        if 3 + self.lengths.len() <= FEW {
            self.sized::<FEW>(spec, theta, precision)
        } else {
            self.sized::<MANY>(spec, theta, precision)
        }
    }

    fn sized<const N: usize>(
        &self,
        spec: &ModelSpec,
        theta: &[f64],
        precision: f64,
    ) -> Option<(f64, Vec<f64>)> {
        let (named, step) = (spec.read(theta), spec.step);
        let mut used = named.ar.iter().chain(named.ma).chain(named.rates).copied();
        let variables = Dual::<N>::variables(&std::array::from_fn::<_, N, _>(|_| used.next().unwrap_or(0.0)));
        // Time is counted in steps.
        let ar = [variables[0] * step, variables[1] * (step * step)];
        let loading =
            if named.ma.is_empty() { [1.0.into(), 0.0.into()] } else { [variables[2] * step, 1.0.into()] };
        let pieces = variables[2 + named.ma.len()..].iter().zip(&self.lengths);
        let pieces: Vec<_> = pieces.map(|(&rate, &slots)| (slots, rate * (slots as f64).recip())).collect();
        let arma = Arma::new(ar, loading, &pieces, precision)?;

        let carried = arma.carried();
        let sse = self.products.settled_sse(&arma, &carried) + self.at_start(&arma)
            - self.past_end(&arma, &carried);
        let mut gradient = vec![0.0; theta.len()];
        let inner = spec.write(&mut gradient);
        let used = inner.ar.iter_mut().chain(inner.ma).chain(inner.rates);
        used.zip(sse.gradient()).for_each(|(entry, x)| *entry = *x);
        (sse.value > LEAST_SHARE * self.products.total).then_some((sse.value, gradient))
    }

    /// What the first innovations add, because their θ_n have yet to settle.
    fn at_start<const N: usize>(&self, arma: &Arma<N>) -> Dual<N> {
        let [mut actual, mut settled, mut sum] = [0.0.into(); 3];
        let thetas =
            arma.early.iter().chain(arma.cycle.iter().cycle().skip(arma.early.len() % arma.cycle.len()));
        let steps = self.head.array_windows().zip(thetas.zip(arma.cycle.iter().cycle()));
        for (values, (&early, &late)) in steps.take(arma.memory + 2) {
            let w = arma.whiten(values);
            (actual, settled) = (w - early * actual, w - late * settled);
            sum = sum + (actual - settled) * (actual + settled);
        }
        sum
    }

    /// What the settled sum counts after the last value, where it takes the series to be 0.
    fn past_end<const N: usize>(&self, arma: &Arma<N>, carried: &[Dual<N>]) -> Dual<N> {
        let (slots, count) = (arma.cycle.len(), arma.memory + 2);
        let thetas = arma.cycle.iter().cycle().skip((self.last_slot + 1 + count * (slots - 1)) % slots);
        let [mut before, mut last] = [0.0.into(); 2];
        for (values, &theta) in self.tail[self.tail.len() - count - 2..].array_windows().zip(thetas) {
            (before, last) = (last, arma.whiten(values) - theta * last);
        }
        before * before + carried[self.last_slot] * last * last
    }
}

#[cfg(test)]
mod tests {
    use carma_statespace::Model;
    use periodic_kalman::Loss;
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed, TestRunner};

    use super::*;
    use crate::objective::gaussian;
    use crate::{Estimator, Method, Sample};

    #[test]
    fn the_shortcut_equals_the_filter() {
        let path = Model::paper().simulate(100, 1).unwrap();
        let size = |low: f64, high: f64| (low.ln()..high.ln()).prop_map(f64::exp);
        let pieces = prop::collection::vec((1..6_u32, size(1e-5, 10.0)), 1..10);
        let shape = (size(0.01, 50.0), size(1e-4, 10.0), prop::option::weighted(0.8, size(0.01, 100.0)));
        let config = Config {
            cases: 1000,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..Config::default()
        };
        let served = std::cell::Cell::new(0);
        let cases = (shape, pieces, size(1e-3, 1e3), 800..1300_usize);
        let outcome = TestRunner::new(config).run(&cases, |((a1, a2, b0), pieces, step, count)| {
            let lengths: Vec<f64> = pieces.iter().map(|piece| f64::from(piece.0) * step).collect();
            let settings = Estimator::new(Method::LeastSquares)
                .order(2, usize::from(b0.is_some()))
                .lengths(&lengths)
                .step(step);
            let sample = Sample::new(&path[..count]);
            let problem = settings.problem(sample.borrowed()).unwrap();
            let mut theta = vec![a1 / step, a2 / step / step];
            theta.extend(b0.map(|b0| b0 / step).into_iter().chain(pieces.iter().map(|piece| piece.1)));
            theta.extend([1.0, 0.0, 0.0]);
            let Some((sse, gradient)) =
                Shortcut::new(&problem).unwrap().sse(&problem.spec, &theta, Effort::Full)
            else {
                return Ok(());
            };
            served.set(served.get() + 1);
            let (sums, slopes) = gaussian::gradient(&problem, &theta, Loss::SumOfSquares).unwrap();
            prop_assert!((sse / sums.sse - 1.0).abs() < 1e-10, "{sse} against {}", sums.sse);
            for k in 0..theta.len() - 3 {
                prop_assert!(
                    ((gradient[k] - slopes[k]) * theta[k]).abs() < 1e-8 * sse,
                    "{gradient:?} against {slopes:?}"
                );
            }
            Ok(())
        });
        outcome.unwrap();
        assert!(served.get() > 500, "{served:?}");
    }
}
