//! Tests that keep their size on skewed data.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use serde::{Deserialize, Serialize};
use statrs::distribution::{ChiSquared, ContinuousCDF};

use crate::error::{Error, check_size, require};
use crate::estimators::Fit;
use crate::filtering::innovations;
use crate::regression::prewhiten;
use crate::sample::{Sample, count_present, standardize};
use crate::stats::{mean, zero_if_missing};

/// The random rotations behind a p-value, which is therefore at least 0.001.
const ROTATIONS: usize = 999;

/// The test for periodic correlation reads this many values, in whole periods, or 8 periods if that is more.
const MAX_ROTATED: usize = 500_000;

/// The fewest periods in that test. With fewer, too few rotations differ.
const MIN_PERIODS: usize = 8;

/// The lags of the autoregression that takes out what the slots have in common.
const WHITENING_LAGS: usize = 4;

/// A fit's portmanteau test reads two periods of lags, within these limits, and has this many values for each lag.
const LAGS: [usize; 2] = [10, 50];
const VALUES_PER_LAG: usize = 5;

/// The outcome of a hypothesis test.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Test {
    /// Large values speak against the null hypothesis.
    pub statistic: f64,
    /// The chance of a statistic this large under it.
    pub p_value: f64,
}

/// Checks of a fit's standardised innovations. It prints as a table.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Diagnostics {
    /// The lags of the portmanteau test.
    pub lags: usize,
    /// [`portmanteau_test`], if the series is long enough. A small p-value asks for a higher order.
    pub portmanteau: Option<Test>,
    /// [`periodic_correlation_test`], if it applies. A small p-value asks for another partition.
    pub periodic_correlation: Option<Test>,
    /// The skewness, which jumps make positive.
    pub skewness: f64,
    /// The kurtosis; 3 for a Gaussian law.
    pub kurtosis: f64,
}

impl Fit {
    /// Checks the innovations of the `values` that were fitted, at their `times` if those were irregular.
    ///
    /// # Errors
    /// If the model cannot filter the values. For a fit with error bars or regressors, use a
    /// [`FitRequest`](crate::FitRequest), whose report has the diagnostics.
    pub fn diagnostics(&self, values: &[f64], times: Option<&[f64]>) -> Result<Diagnostics, Error> {
        let mut sample = Sample::new(values);
        sample.times = times.map(Into::into);
        sample.check()?;
        self.check(&sample)
    }

    pub(crate) fn check(&self, sample: &Sample<'_>) -> Result<Diagnostics, Error> {
        let innovations = innovations(&self.model, sample)?;
        let centred = standardize(&innovations, 1)?;
        let ((p, q), slots) = (self.model.carma().order(), self.model.slots());
        let fitted = self.parameters.iter().take(p + q).filter(|parameter| !parameter.fixed).count();
        let lags =
            (2 * slots).clamp(LAGS[0], LAGS[1]).min(self.observations / VALUES_PER_LAG).max(fitted + 1);
        Ok(Diagnostics {
            lags,
            portmanteau: portmanteau_test(&innovations, lags, fitted).ok(),
            periodic_correlation: sample
                .times
                .is_none()
                .then(|| periodic_correlation_test(&innovations, slots).ok())
                .flatten(),
            skewness: mean(centred.iter().map(|x| x.powi(3))),
            kurtosis: mean(centred.iter().map(|x| x.powi(4))),
        })
    }
}

/// Tests that a series is uncorrelated at lags 1..=`lags`, after `fitted` ARMA coefficients were estimated.
///
/// For standardised values e, the statistic is Σ_k (Σ e_n e_(n-k))²/V_k, against χ² with `lags` - `fitted`
/// degrees of freedom. V_k is the larger of the N - k of Ljung and Box (1978), which is too small when large values cluster,
/// and Σ e_n² e_(n-k)², which is too small when a skewed sample lacks its large products.
///
/// # Errors
/// Unless `fitted` < `lags` ≤ 1000 and the series is finite, not constant, and twice as long as the lags.
pub fn portmanteau_test(values: &[f64], lags: usize, fitted: usize) -> Result<Test, Error> {
    require!(
        lags > fitted,
        "a portmanteau test needs more lags ({lags}) than fitted coefficients ({fitted})"
    );
    check_size("lags in a portmanteau test", lags, 1000)?;
    let (errors, present) = (standardize(values, 1)?, count_present(values)?);
    if present < 2 * lags {
        return Err(Error::TooShort { present, needed: 2 * lags });
    }
    let term = |lag: usize| {
        let products = || errors[lag..].iter().zip(&errors).map(|(x, y)| x * y).filter(|x| !x.is_nan());
        let variance = products().map(|x| x * x).sum::<f64>().max(products().count() as f64);
        zero_if_missing(products().sum::<f64>().powi(2) / variance)
    };
    let statistic = (1..=lags).map(term).sum();
    let law = ChiSquared::new((lags - fitted) as f64).expect("the freedom is positive");
    Ok(Test { statistic, p_value: law.sf(statistic) })
}

/// Tests that the variance and the lag-one covariance are the same in each of the `slots`. The mean may differ.
///
/// The series is centred on its periodic mean and prewhitened. The statistic measures how much the slots differ
/// in mean square and mean lagged product. Its p-value comes from rotating each period by a random number of
/// slots, from a fixed seed, so it assumes nothing about the tails. Only the first 500,000 values are read.
///
/// # Errors
/// Unless there are at least 2 slots and 8 periods, and the series is finite and not constant.
pub fn periodic_correlation_test(values: &[f64], slots: usize) -> Result<Test, Error> {
    require!(slots >= 2, "a test for periodic correlation needs at least 2 slots");
    let (present, needed) = (count_present(values)?, slots.saturating_mul(MIN_PERIODS));
    if present < needed {
        return Err(Error::TooShort { present, needed });
    }
    let errors =
        prewhiten(&standardize(&values[..values.len().min(MAX_ROTATED.max(needed))], slots)?, WHITENING_LAGS);
    let products = |lag: usize| {
        let products: Vec<f64> = (0..errors.len())
            .map(|n| n.checked_sub(lag).map_or(f64::NAN, |m| errors[n] * errors[m]))
            .collect();
        standardize(&products, 1)
    };
    let (squares, lagged) = (products(0)?, products(1)?);
    let terms: Vec<[f64; 2]> =
        squares.iter().zip(&lagged).map(|(&x, &y)| [x, y].map(zero_if_missing)).collect();

    let periods = terms.chunks_exact(slots);
    let statistic = |shift: &mut dyn FnMut() -> usize| {
        let mut sums = vec![0.0; 2 * slots];
        for period in periods.clone() {
            let (front, back) = period.as_flattened().split_at(2 * shift());
            let (first, second) = sums.split_at_mut(back.len());
            for (sums, terms) in [(first, back), (second, front)] {
                sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
            }
        }
        sums.iter().map(|sum| sum * sum).sum::<f64>() / periods.len() as f64
    };
    let (observed, mut rng) = (statistic(&mut || 0), Pcg64::seed_from_u64(0));
    let as_large =
        (0..ROTATIONS).filter(|_| statistic(&mut || rng.random_range(0..slots)) >= observed).count();
    Ok(Test { statistic: observed, p_value: (as_large + 1) as f64 / (ROTATIONS + 1) as f64 })
}
