//! The laws of the jump sizes.

use rand::{Rng, RngExt};
use rand_distr::{Exp1, StandardNormal};
use serde::Serialize;

use crate::error::{Error, finite, positive};

/// The law of the independent jump sizes J. Its second moment must be finite.
///
/// ```
/// use semilevy_process::JumpLaw;
/// use semilevy_process::rand::{Rng, RngExt};
///
/// /// Jumps that are uniform on (0, 1).
/// struct Uniform;
///
/// impl JumpLaw for Uniform {
///     fn mean(&self) -> f64 { 0.5 }
///     fn second_moment(&self) -> f64 { 1.0 / 3.0 }
///     fn is_non_negative(&self) -> bool { true }
///     fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 { rng.random() }
/// }
/// ```
pub trait JumpLaw {
    /// κ = E J.
    fn mean(&self) -> f64;

    /// β = E J².
    fn second_moment(&self) -> f64;

    /// Whether no jump is ever negative.
    fn is_non_negative(&self) -> bool;

    /// Draws one jump.
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64;
}

/// Passes a law whose variance neither overflows nor vanishes in `f64`.
fn representable<J: JumpLaw>(law: J) -> Result<J, Error> {
    positive("the second moment of the jumps", law.second_moment()).map(|_| law)
}

/// Exponential jumps, with the density rate × exp(-rate x) for x > 0.
///
/// κ = 1/rate and β = 2/rate².
///
/// ```
/// use semilevy_process::{Exponential, JumpLaw};
///
/// let law = Exponential::new(0.25)?;
/// assert_eq!((law.mean(), law.second_moment()), (4.0, 32.0));
/// # Ok::<(), semilevy_process::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Exponential {
    rate: f64,
}

impl Exponential {
    /// The law with this positive `rate`.
    ///
    /// # Errors
    /// If a parameter is out of range, or β overflows or vanishes in `f64`.
    pub fn new(rate: f64) -> Result<Self, Error> {
        representable(Self { rate: positive("the rate of the jump law", rate)? })
    }

    /// The rate, which is 1/κ.
    pub fn rate(&self) -> f64 {
        self.rate
    }
}

impl JumpLaw for Exponential {
    fn mean(&self) -> f64 {
        self.rate.recip()
    }

    fn second_moment(&self) -> f64 {
        2.0 / self.rate.powi(2)
    }

    fn is_non_negative(&self) -> bool {
        true
    }

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        rng.sample::<f64, _>(Exp1) / self.rate
    }
}

/// Gamma jumps, with a density proportional to x^(shape - 1) exp(-rate x) for x > 0.
///
/// κ = shape/rate and β = shape (shape + 1)/rate². The second parameter is a rate, not a scale.
///
/// ```
/// use semilevy_process::{Gamma, JumpLaw};
///
/// let law = Gamma::new(2.0, 0.5)?;
/// assert_eq!((law.mean(), law.second_moment()), (4.0, 24.0));
/// # Ok::<(), semilevy_process::Error>(())
/// ```
///
/// Draws follow Marsaglia and Tsang (2000), *A simple method for generating gamma variables*, ACM Transactions
/// on Mathematical Software 26, 363-372.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Gamma {
    shape: f64,
    rate: f64,
    #[serde(skip)]
    standard: rand_distr::Gamma<f64>,
}

impl Gamma {
    /// The law with this positive `shape` and `rate`.
    ///
    /// # Errors
    /// If a parameter is out of range, or β overflows or vanishes in `f64`.
    pub fn new(shape: f64, rate: f64) -> Result<Self, Error> {
        let shape = positive("the shape of the jump law", shape)?;
        let standard = rand_distr::Gamma::new(shape, 1.0).expect("the shape is positive");
        representable(Self { shape, rate: positive("the rate of the jump law", rate)?, standard })
    }

    /// The shape. A shape of 1 gives the exponential law.
    pub fn shape(&self) -> f64 {
        self.shape
    }

    /// The rate, which is 1/scale.
    pub fn rate(&self) -> f64 {
        self.rate
    }
}

impl JumpLaw for Gamma {
    fn mean(&self) -> f64 {
        self.shape / self.rate
    }

    fn second_moment(&self) -> f64 {
        self.mean() * (self.shape + 1.0) / self.rate
    }

    fn is_non_negative(&self) -> bool {
        true
    }

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        rng.sample(self.standard) / self.rate
    }
}

/// Log-normal jumps J = exp(μ + σZ), where Z is standard normal.
///
/// κ = exp(μ + σ²/2) and β = exp(2μ + 2σ²).
///
/// ```
/// use semilevy_process::{JumpLaw, LogNormal};
///
/// let law = LogNormal::new(-0.5, 1.0)?;
/// assert_eq!(law.mean(), 1.0);
/// # Ok::<(), semilevy_process::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct LogNormal {
    mu: f64,
    sigma: f64,
}

impl LogNormal {
    /// The law whose logarithm has mean `mu` and positive standard deviation `sigma`.
    ///
    /// # Errors
    /// If a parameter is out of range, or β overflows or vanishes in `f64`.
    pub fn new(mu: f64, sigma: f64) -> Result<Self, Error> {
        representable(Self {
            mu: finite("mu of the jump law", mu)?,
            sigma: positive("sigma of the jump law", sigma)?,
        })
    }

    /// μ, the mean of ln J.
    pub fn mu(&self) -> f64 {
        self.mu
    }

    /// σ, the standard deviation of ln J.
    pub fn sigma(&self) -> f64 {
        self.sigma
    }
}

impl JumpLaw for LogNormal {
    fn mean(&self) -> f64 {
        (self.mu + self.sigma.powi(2) / 2.0).exp()
    }

    fn second_moment(&self) -> f64 {
        (2.0 * (self.mu + self.sigma.powi(2))).exp()
    }

    fn is_non_negative(&self) -> bool {
        true
    }

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        (self.mu + self.sigma * rng.sample::<f64, _>(StandardNormal)).exp()
    }
}

/// Normal jumps, which can be negative.
///
/// κ = mean and β = mean² + std_dev².
///
/// ```
/// use semilevy_process::{JumpLaw, Normal};
///
/// let law = Normal::new(1.0, 2.0)?;
/// assert_eq!(law.second_moment(), 5.0);
/// # Ok::<(), semilevy_process::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Normal {
    mean: f64,
    std_dev: f64,
}

impl Normal {
    pub(crate) const STANDARD: Self = Self { mean: 0.0, std_dev: 1.0 };

    /// The law with this `mean` and positive standard deviation.
    ///
    /// # Errors
    /// If a parameter is out of range, or β overflows or vanishes in `f64`.
    pub fn new(mean: f64, std_dev: f64) -> Result<Self, Error> {
        let mean = finite("the mean of the jump law", mean)?;
        representable(Self { mean, std_dev: positive("std_dev of the jump law", std_dev)? })
    }

    /// The standard deviation.
    pub fn std_dev(&self) -> f64 {
        self.std_dev
    }
}

impl JumpLaw for Normal {
    fn mean(&self) -> f64 {
        self.mean
    }

    fn second_moment(&self) -> f64 {
        self.mean.powi(2) + self.std_dev.powi(2)
    }

    fn is_non_negative(&self) -> bool {
        false
    }

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        self.mean + self.std_dev * rng.sample::<f64, _>(StandardNormal)
    }
}

/// Jumps that all have one positive size, so that κ = size and β = size².
///
/// ```
/// use semilevy_process::{Constant, JumpLaw};
///
/// assert_eq!(Constant::new(3.0)?.second_moment(), 9.0);
/// # Ok::<(), semilevy_process::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Constant {
    size: f64,
}

impl Constant {
    /// The law with this positive `size`.
    ///
    /// # Errors
    /// If the size is out of range, or β overflows or vanishes in `f64`.
    pub fn new(size: f64) -> Result<Self, Error> {
        representable(Self { size: positive("the size of the jumps", size)? })
    }
}

impl JumpLaw for Constant {
    fn mean(&self) -> f64 {
        self.size
    }

    fn second_moment(&self) -> f64 {
        self.size * self.size
    }

    fn is_non_negative(&self) -> bool {
        true
    }

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, _: &mut R) -> f64 {
        self.size
    }
}
