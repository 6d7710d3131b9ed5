//! Realized measures of one slot's returns.

use std::f64::consts::{FRAC_PI_2, PI};

use timed_table::named;

use crate::noise::{Periodogram, Scales, TickMeasure};

/// What is computed from the log returns r_1, ..., r_n of a slot.
///
/// Realized variance estimates the slot's quadratic variation, jumps included. Bipower variation and MedRV estimate
/// its continuous part. These assume that the returns are far enough apart for the bid-ask bounce not to matter, which
/// is why the usual interval is five minutes. With the few returns of a short slot, they are imprecise. The last three
/// measures use every tick instead, and allow for the bounce.
///
/// ```
/// use rv_data::Measure;
///
/// assert_eq!(Measure::Variance.of(&[0.5, -1.0]), 1.25);
/// assert_eq!("rs-down".parse::<Measure>()?.of(&[0.5, -1.0]), 1.0);
/// # Ok::<(), rv_data::Error>(())
/// ```
///
/// # References
///
/// - Andersen, Bollerslev, Diebold and Labys (2001), "The distribution of realized exchange rate volatility".
/// - Barndorff-Nielsen and Shephard (2004), "Power and bipower variation with stochastic volatility and jumps".
/// - Andersen, Dobrev and Schaumburg (2012), "Jump-robust volatility estimation using nearest neighbor truncation".
/// - Barndorff-Nielsen, Kinnebrock and Shephard (2010), "Measuring downside risk: realised semivariance".
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// `rv`: realized variance, Σ r_i².
    #[default]
    Variance,
    /// `vol`: realized volatility, the square root of realized variance.
    Volatility,
    /// `bipower`: (π/2) n/(n-1) Σ |r_i| |r_(i-1)|, which a lone jump barely moves. The factor n/(n-1) makes it
    /// unbiased in short slots.
    Bipower,
    /// `medrv`: π/(6 - 4√3 + π) n/(n-2) Σ median(|r_(i-1)|, |r_i|, |r_(i+1)|)².
    MedRv,
    /// `rs-down`: the downside semivariance, Σ r_i² over the negative returns.
    Downside,
    /// `rs-up`: the upside semivariance, Σ r_i² over the positive returns.
    Upside,
    /// `quarticity`: (n/3) Σ r_i⁴.
    Quarticity,
    /// `robust`: the variance of a random walk that is seen through noise, by likelihood. It is never negative. Each day's
    /// ticks choose how long the noise remembers.
    Robust,
    /// `kernel`: the flat-top Parzen realized kernel, γ_0 + 2 Σ k((h-1)/H) γ_h, where γ_h = Σ r_i r_(i-h).
    Kernel,
    /// `two-scale`: (A(K) - c A(J))/(1 - c), where A(L) is the mean realized variance of every L-th tick, and c is the ratio
    /// of their numbers of returns.
    TwoScale,
}

named!(Measure, "a measure", {
    Variance => "rv" | "variance" | "realized-variance",
    Volatility => "vol" | "volatility" | "realized-volatility" | "rvol",
    Bipower => "bipower" | "bv" | "bpv" | "bipower-variation",
    MedRv => "medrv",
    Downside => "rs-down" | "downside" | "semivariance-down",
    Upside => "rs-up" | "upside" | "semivariance-up",
    Quarticity => "quarticity" | "rq",
    Robust => "robust",
    Kernel => "kernel" | "realized-kernel" | "rk",
    TwoScale => "two-scale" | "two-scales" | "tsrv",
});

impl Measure {
    /// The measure of `returns`, or NaN if there are too few: 2 for bipower variation, 3 for MedRV, else 1.
    pub fn of(self, returns: &[f64]) -> f64 {
        if returns.len() < self.fewest_returns() {
            return f64::NAN;
        }
        let n = returns.len() as f64;
        let squares = |part: fn(f64) -> f64| returns.iter().map(|&r| part(r).powi(2)).sum::<f64>();
        match self {
            Self::Variance => squares(|r| r),
            Self::Volatility => squares(|r| r).sqrt(),
            Self::Downside => squares(|r| r.min(0.0)),
            Self::Upside => squares(|r| r.max(0.0)),
            Self::Quarticity => n / 3.0 * squares(|r| r * r),
            Self::Bipower => {
                FRAC_PI_2 * n / (n - 1.0) * returns.windows(2).map(|r| (r[0] * r[1]).abs()).sum::<f64>()
            }
            Self::Robust | Self::Kernel | Self::TwoScale => {
                let prices = returns.iter().scan(0.0, |price, r| {
                    *price += r;
                    Some(*price)
                });
                let prices: Vec<f64> = std::iter::once(0.0).chain(prices).collect();
                let of_slot =
                    |measure: TickMeasure| measure.of_day(&[&prices], &mut Periodogram::default())[0].0;
                self.of_ticks(None, None).map_or(f64::NAN, of_slot)
            }
            Self::MedRv => {
                let median = |a: f64, b: f64, c: f64| a.min(b).max(a.max(b).min(c));
                let sum: f64 =
                    returns.windows(3).map(|r| median(r[0].abs(), r[1].abs(), r[2].abs()).powi(2)).sum();
                PI / (6.0 - 4.0 * 3.0_f64.sqrt() + PI) * n / (n - 2.0) * sum
            }
        }
    }

    /// The measure with these settings, if it uses every tick.
    pub(crate) fn of_ticks(self, bandwidth: Option<usize>, scales: Option<Scales>) -> Option<TickMeasure> {
        match self {
            Self::Robust => Some(TickMeasure::Robust),
            Self::Kernel => Some(TickMeasure::Kernel(bandwidth)),
            Self::TwoScale => Some(TickMeasure::TwoScale(scales)),
            _ => None,
        }
    }

    /// The power of a variance that it is.
    pub(crate) fn power(self) -> f64 {
        match self {
            Self::Volatility => 0.5,
            Self::Quarticity => 2.0,
            _ => 1.0,
        }
    }

    pub(crate) fn fewest_returns(self) -> usize {
        match self {
            Self::Bipower => 2,
            Self::MedRv => 3,
            _ => 1,
        }
    }
}
