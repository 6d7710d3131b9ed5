//! The realized kernel and the two-scale estimator, as R's highfrequency computes them.

use std::fmt;
use std::str::FromStr;

use sslcarma_advice::words::quoted;
use timed_table::{Error, Result};

use super::model::Noise;

/// The longest bandwidth or slow scale, in ticks. A kernel's time grows with it.
pub(crate) const MAX_LAG: usize = 100_000;

/// A chosen setting grows by this factor until the fitted noise would bias the estimate by at most this share.
const GROWTH: f64 = 1.25;
const MOST_BIAS: f64 = 0.03;

/// A chosen setting is at most a slot's returns over this, and the slow scale at least this many times a fast one over 1.
const SLOT_OVER_LAG: usize = 4;
const SLOW_OVER_FAST: usize = 4;

/// The slow scale K and the fast scale J of the two-scale estimator, in ticks. They are written `K,J`, or `K` if J is 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scales {
    slow: usize,
    fast: usize,
}

impl Scales {
    /// The scales K = `slow` and J = `fast`.
    ///
    /// # Errors
    ///
    /// Unless 1 ≤ J < K ≤ 100,000.
    pub fn new(slow: usize, fast: usize) -> Result<Self> {
        if (1..slow).contains(&fast) && slow <= MAX_LAG {
            return Ok(Self { slow, fast });
        }
        Err(Error::options(format!("the scales are {slow},{fast}, but K,J need 1 ≤ J < K ≤ {MAX_LAG}")))
    }

    /// The weight c of the fast scale, for this many prices N: ((N - K + 1)/K) / ((N - J + 1)/J).
    fn weight(self, prices: usize) -> f64 {
        let returns_at = |scale: usize| (prices as f64 - scale as f64 + 1.0) / scale as f64;
        returns_at(self.slow) / returns_at(self.fast)
    }
}

impl FromStr for Scales {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (slow, fast) = text.split_once(',').unwrap_or((text, "1"));
        match (slow.trim().parse(), fast.trim().parse()) {
            (Ok(slow), Ok(fast)) => Self::new(slow, fast),
            _ => Err(Error::options(format!(
                "{} is not a pair of scales; write K,J in ticks, such as 300,1",
                quoted(text)
            ))),
        }
    }
}

impl fmt::Display for Scales {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{},{}", self.slow, self.fast)
    }
}

/// An estimator with its setting.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Standard {
    /// With the bandwidth H.
    Kernel(usize),
    TwoScale(Scales),
}

impl Standard {
    /// The kernel for a slot with this many `returns`.
    pub(super) fn kernel_for(noise: &Noise, returns: usize) -> Self {
        // H = 4.77 ω/σ has the least variance under white noise.
        let best = 4.77 * white_ratio(noise).sqrt();
        least_biased(best.ceil(), returns / SLOT_OVER_LAG, noise, returns, Self::Kernel)
    }

    /// The two-scale estimator for a slot with this many `returns`.
    pub(super) fn two_scale_for(noise: &Noise, returns: usize) -> Self {
        // K = (12 ω⁴/σ⁴)^(1/3) has the least variance under white noise. Noise with memory needs J beyond that memory.
        let longest = (returns / SLOT_OVER_LAG).max(2);
        let best =
            ((12.0 * white_ratio(noise).powi(2)).cbrt().ceil() as usize).clamp(2, longest.min(MAX_LAG));
        let with_fast = |fast: usize| {
            Self::TwoScale(Scales {
                slow: if fast == 1 { best } else { best.max(SLOW_OVER_FAST * fast) },
                fast,
            })
        };
        least_biased(1.0, longest / SLOW_OVER_FAST, noise, returns, with_fast)
    }

    /// Its value for a slot's log `prices`, or NaN if there are too few.
    pub(super) fn of(self, prices: &[f64]) -> f64 {
        match self {
            Self::Kernel(bandwidth) if prices.len() > bandwidth + 1 => {
                // γ_0 + 2 Σ k((h - 1)/H) γ_h, where γ_h = Σ r_i r_(i-h)
                let returns: Vec<f64> = prices.windows(2).map(|pair| pair[1] - pair[0]).collect();
                kernel_sum(bandwidth, |lag| sum_pairs(&returns, lag, |a, b| a * b))
            }
            Self::TwoScale(scales) if prices.len() > 2 * scales.slow => {
                // (A(K) - c A(J))/(1 - c), where A(L) = Σ (x_i - x_(i-L))²/L
                let average =
                    |scale: usize| sum_pairs(prices, scale, |a, b| (a - b) * (a - b)) / scale as f64;
                let weight = scales.weight(prices.len());
                (average(scales.slow) - weight * average(scales.fast)) / (1.0 - weight)
            }
            _ => f64::NAN,
        }
    }

    /// The share that this `noise` adds to its mean, in a slot with this many `returns`, apart from the slot's ends.
    pub(crate) fn bias(self, noise: &Noise, returns: usize) -> f64 {
        match self {
            Self::Kernel(bandwidth) => {
                // The noise's part of γ_h is half the second difference of its variogram V.
                let variogram: Vec<f64> =
                    (0..=bandwidth + 1).map(|lag| noise.variogram(lag as f64)).collect();
                let at = |lag: usize| {
                    (variogram[lag + 1] - 2.0 * variogram[lag] + variogram[lag.abs_diff(1)]) / 2.0
                };
                kernel_sum(bandwidth, at)
            }
            Self::TwoScale(scales) => {
                // The noise's part of A(L) is V(L)/L for each of the N - L differences.
                let part = |scale: usize| {
                    noise.variogram(scale as f64) / scale as f64 * (1.0 - scale as f64 / returns as f64)
                };
                let weight = scales.weight(returns + 1);
                (part(scales.slow) - weight * part(scales.fast)) / (1.0 - weight)
            }
        }
    }
}

/// ω²/σ², as if the noise were white.
fn white_ratio(noise: &Noise) -> f64 {
    noise.variogram(1.0).max(0.0) / 2.0
}

/// The estimator with the least setting from `first` to `last` that the noise hardly biases, or else with the last.
fn least_biased(
    first: f64,
    last: usize,
    noise: &Noise,
    returns: usize,
    with: impl Fn(usize) -> Standard,
) -> Standard {
    let last = last.clamp(1, MAX_LAG / SLOW_OVER_FAST);
    let settings = std::iter::successors(Some(first.max(1.0)), |setting| Some((setting * GROWTH).ceil()));
    let mut tried = settings.map(|setting| setting as usize).take_while(|&setting| setting < last).map(&with);
    tried.find(|standard| standard.bias(noise, returns).abs() <= MOST_BIAS).unwrap_or_else(|| with(last))
}

/// γ_0 + 2 Σ k((h - 1)/H) γ_h over h = 1..H, for Parzen's k.
fn kernel_sum(bandwidth: usize, autocovariance: impl Fn(usize) -> f64) -> f64 {
    let parzen = |u: f64| if u <= 0.5 { 1.0 - 6.0 * u * u * (1.0 - u) } else { 2.0 * (1.0 - u).powi(3) };
    let weighted =
        (1..=bandwidth).map(|lag| parzen((lag - 1) as f64 / bandwidth as f64) * autocovariance(lag));
    autocovariance(0) + 2.0 * weighted.sum::<f64>()
}

/// Σ term(x_i, x_(i-lag)), in independent lanes so that the additions need not wait for each other.
#[inline]
fn sum_pairs(x: &[f64], lag: usize, term: impl Fn(f64, f64) -> f64) -> f64 {
    const LANES: usize = 16;
    let ((later, later_rest), (earlier, earlier_rest)) =
        (x[lag..].as_chunks::<LANES>(), x[..x.len() - lag].as_chunks::<LANES>());
    let mut sums = [0.0; LANES];
    for (later, earlier) in later.iter().zip(earlier) {
        for lane in 0..LANES {
            sums[lane] += term(later[lane], earlier[lane]);
        }
    }
    sums.iter().sum::<f64>() + later_rest.iter().zip(earlier_rest).map(|(&a, &b)| term(a, b)).sum::<f64>()
}
