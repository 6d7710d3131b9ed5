//! One parameter θ of a posterior: its unbounded coordinate x, and the prior density of x.

use super::law::Law;

/// A signed parameter's prior has this many times its usual size as its scale.
const SIGNED_SPREAD: f64 = 10.0;

/// A start keeps this share of a bounded range from either end.
const INSIDE: f64 = 0.01;

/// A size that was estimated as 0 starts this many spreads under its median. The likelihood is flat from there on.
const FLAT_BELOW: f64 = 2.0;

/// A user's prior may be far from the estimate. The start is then this many standard deviations from the prior's centre.
const FURTHEST: f64 = 4.0;

/// y = ln(1 + exp(kx))/k for this k.
const SHARPNESS: f64 = 3.0;

#[derive(Debug, Clone, Copy)]
pub(crate) enum Belief {
    /// θ = unit × exp(x), and √(θ/(θ + unit)) is uniform.
    ///
    /// Its density falls as θ^-½ near 0, as that of the reference prior of an AR(1) does (Berger and Yang, 1994). The likelihood
    /// is flat both for very slow decays and for very fast ones, so these tails matter.
    Rate { unit: f64 },
    /// The same law, with θ = knee × sinh² y, where y is x rounded off at 0.
    ///
    /// Under the knee the likelihood is flat and the prior is even in y. A logarithm would stretch that into a long tail.
    SlowRate { unit: f64, knee: f64 },
    /// θ = median × exp(x), and x/spread has Student's law with 4 degrees of freedom. With `over`, that holds for θ over a power
    /// of another parameter of its block.
    Size { median: f64, spread: f64, over: Option<(usize, f64)> },
    /// θ = unit × x, and x/spread has the same law.
    Signed { unit: f64, spread: f64 },
    /// A user's law.
    Given { law: Law, is_signed: bool },
}

impl Belief {
    /// For a product of so many rates, when values are a `gap` apart.
    pub fn rate(gap: f64, power: usize) -> Self {
        Self::Rate { unit: gap.powi(-(power as i32)) }
    }

    pub fn size(median: f64, spread: f64) -> Self {
        Self::Size { median, spread, over: None }
    }

    pub fn signed(unit: f64) -> Self {
        Self::Signed { unit, spread: SIGNED_SPREAD }
    }

    /// θ(x), and its derivative.
    pub fn value(self, x: f64) -> (f64, f64) {
        let exponential = |unit: f64| (unit * x.exp(), unit * x.exp());
        let between = |low: f64, high: f64| {
            let share = logistic(x);
            (low + (high - low) * share, (high - low) * share * logistic(-x))
        };
        match self {
            Self::Rate { unit } | Self::Size { median: unit, .. } => exponential(unit),
            Self::SlowRate { knee, .. } => {
                let (y, slope) = rounded(x);
                (knee * y.sinh().powi(2), knee * (2.0 * y).sinh() * slope)
            }
            Self::Signed { unit, .. } => (unit * x, unit),
            Self::Given { law: Law::Normal(mean, spread), is_signed: true } => (mean + spread * x, spread),
            Self::Given { law: Law::Uniform(low, high), .. } => between(low, high),
            Self::Given { law: Law::LogUniform(low, high), .. } => {
                let (log, slope) = between(low.ln(), high.ln());
                (log.exp(), log.exp() * slope)
            }
            Self::Given { .. } => exponential(1.0),
        }
    }

    /// An x near that of θ, where a chain can start.
    pub fn start(self, theta: f64) -> f64 {
        let logit = |share: f64| {
            let share = if share.is_nan() { INSIDE } else { share.clamp(INSIDE, 1.0 - INSIDE) };
            (share / (1.0 - share)).ln()
        };
        let near = |x: f64, centre: f64, spread: f64| {
            x.clamp(centre - FURTHEST * spread, centre + FURTHEST * spread)
        };
        let positive = |otherwise: f64| if theta > 0.0 { theta } else { otherwise };
        match self {
            Self::Rate { unit } => (positive(unit) / unit).ln(),
            Self::Size { median, spread, .. } => {
                (positive(median * (-FLAT_BELOW * spread).exp()) / median).ln()
            }
            Self::SlowRate { knee, .. } => {
                let y = (positive(knee) / knee).sqrt().asinh();
                y + (-(-SHARPNESS * y).exp_m1()).ln() / SHARPNESS
            }
            Self::Signed { unit, .. } => theta / unit,
            Self::Given { law, is_signed } => match law {
                Law::Normal(mean, spread) if is_signed => near((theta - mean) / spread, 0.0, 1.0),
                Law::Normal(mean, spread) => near(theta, mean, spread).max(INSIDE * spread).ln(),
                Law::HalfNormal(spread) => theta.clamp(INSIDE * spread, FURTHEST * spread).ln(),
                Law::LogNormal(mean, spread) => near(positive(mean.exp()).ln(), mean, spread),
                Law::Gamma(shape, rate) => {
                    near(positive(shape / rate).ln(), (shape / rate).ln(), shape.max(1.0).sqrt().recip())
                }
                Law::Uniform(low, high) => logit((theta - low) / (high - low)),
                Law::LogUniform(low, high) => logit((theta / low).ln() / (high / low).ln()),
            },
        }
    }

    /// The log density of x up to a constant, and its derivative. The caller takes a [`Belief::Size`]'s `over` out of x first.
    pub fn log_density(self, x: f64) -> (f64, f64) {
        // Of x = ln θ, for a normal θ
        let cut_normal = |mean: f64, spread: f64| {
            let deviate = (x.exp() - mean) / spread;
            (x - deviate * deviate / 2.0, 1.0 - deviate * x.exp() / spread)
        };
        match self {
            Self::Rate { .. } => (x / 2.0 - 1.5 * x.exp().ln_1p(), 0.5 - 1.5 * logistic(x)),
            Self::SlowRate { unit, .. } => {
                let ((y, slope), (theta, in_x)) = (rounded(x), self.value(x));
                let density = (y.cosh() * slope).ln() - 1.5 * (theta / unit).ln_1p();
                (density, slope * y.tanh() + SHARPNESS * (1.0 - slope) - 1.5 * in_x / (unit + theta))
            }
            Self::Size { spread, .. } | Self::Signed { spread, .. } => {
                let width = 4.0 * spread * spread;
                (-2.5 * (x * x / width).ln_1p(), -5.0 * x / (width + x * x))
            }
            Self::Given { law, is_signed } => match law {
                Law::Normal(..) if is_signed => (-x * x / 2.0, -x),
                Law::Normal(mean, spread) => cut_normal(mean, spread),
                Law::HalfNormal(spread) => cut_normal(0.0, spread),
                Law::LogNormal(mean, spread) => {
                    (-((x - mean) / spread).powi(2) / 2.0, (mean - x) / (spread * spread))
                }
                Law::Gamma(shape, rate) => (shape * x - rate * x.exp(), shape - rate * x.exp()),
                Law::Uniform(..) | Law::LogUniform(..) => {
                    (-x.abs() - 2.0 * (-x.abs()).exp().ln_1p(), 1.0 - 2.0 * logistic(x))
                }
            },
        }
    }
}

/// x rounded off at 0, and its derivative.
fn rounded(x: f64) -> (f64, f64) {
    (x.max(0.0) + (-SHARPNESS * x.abs()).exp().ln_1p() / SHARPNESS, logistic(SHARPNESS * x))
}

fn logistic(x: f64) -> f64 {
    (1.0 + (-x).exp()).recip()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_law_has_its_known_mean_and_consistent_derivatives() {
        let given = |law: &str, is_signed: bool| Belief::Given { law: law.parse().unwrap(), is_signed };
        let half = (2.0 / std::f64::consts::PI).sqrt();
        let plain: fn(f64) -> f64 = |theta| theta;
        for (belief, of, mean) in [
            (given("normal(-3, 2)", true), plain, -3.0),
            (given("normal:0,2", false), plain, 2.0 * half),
            (given("half-normal:3", true), plain, 3.0 * half),
            (given("lognormal:1,0.5", false), plain, 1.125_f64.exp()),
            (given("gamma:3,2", false), plain, 1.5),
            (given("exponential:4", false), plain, 0.25),
            (given("uniform:1,4", false), plain, 2.5),
            (given("loguniform:1,4", false), plain, 3.0 / 4.0_f64.ln()),
            (Belief::rate(0.5, 2), |theta| (theta / (theta + 4.0)).sqrt(), 0.5),
            (Belief::SlowRate { unit: 4.0, knee: 0.1 }, |theta| (theta / (theta + 4.0)).sqrt(), 0.5),
            // E|t| is 1 with 4 degrees of freedom.
            (Belief::size(3.0, 0.2), |theta| (theta / 3.0).ln().abs(), 0.2),
        ] {
            let grid = || (-6000..6000).map(|k| (f64::from(k) + 0.5) / 200.0);
            let weight = |x: f64| belief.log_density(x).0.exp();
            let found = grid().map(|x| weight(x) * of(belief.value(x).0)).sum::<f64>()
                / grid().map(weight).sum::<f64>();
            assert!((found / mean - 1.0).abs() < 1e-4, "{belief:?} has the mean {found}");
            for function in [Belief::value, Belief::log_density] {
                let slope = (function(belief, 0.3 + 1e-6).0 - function(belief, 0.3 - 1e-6).0) / 2e-6;
                assert!((slope - function(belief, 0.3).1).abs() < 1e-6, "{belief:?}");
            }
            assert!((belief.start(belief.value(0.3).0) - 0.3).abs() < 1e-9, "{belief:?}");
        }
    }
}
