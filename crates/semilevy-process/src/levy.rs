//! Lévy processes with infinitely many small jumps.

use rand::{Rng, RngExt};
use rand_distr::StandardNormal;

use crate::error::{Error, require};
use crate::{DriverKind, JumpLaw};

/// A gamma, inverse Gaussian or normal inverse Gaussian (NIG) process L.
///
/// It becomes a periodic driver by running on a periodic clock: S_t = γt + L(Λ_t), where the *activity* Λ_t is
/// [`PeriodicPoisson::cumulative`](crate::PeriodicPoisson::cumulative). A unit of activity has the mean κ and the variance β,
/// as one expected jump has in a compound Poisson process.
///
/// | Kind | L(a) | Cumulants, over a |
/// |---|---|---|
/// | Gamma | κ × Gamma(shape a) | κ, κ², 2κ³, 6κ⁴ |
/// | Inverse Gaussian | κT, where T is inverse Gaussian with mean a and variance a | κ, κ², 3κ³, 15κ⁴ |
/// | NIG | κT + σW(T), for a Brownian motion W and σ² = β - κ² | κ, β, 3κβ, 3β(β + 4κ²) |
///
/// ```
/// use semilevy_process::rand::SeedableRng;
/// use semilevy_process::{Constant, DriverKind, InfiniteActivity};
///
/// let process = InfiniteActivity::new(DriverKind::Gamma, &Constant::new(2.0)?)?;
/// assert_eq!(process.cumulants(), [2.0, 4.0, 16.0, 96.0]);
/// assert!(process.increment(0.5, &mut rand_pcg::Pcg64::seed_from_u64(1)) > 0.0);
/// # Ok::<(), semilevy_process::Error>(())
/// ```
///
/// Cont and Tankov (2004), *Financial Modelling with Jump Processes*, sections 4.4 and 6.2.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct InfiniteActivity {
    is_gamma: bool,
    mean: f64,
    std_dev: f64,
}

impl InfiniteActivity {
    /// The process whose unit of activity has the κ and β of this law.
    ///
    /// # Errors
    /// If the `kind` is another, or if a gamma or inverse Gaussian process is not given β = κ² with κ > 0, as
    /// [`Constant`](crate::Constant) gives.
    pub fn new(kind: DriverKind, moments: &impl JumpLaw) -> Result<Self, Error> {
        if !kind.has_infinite_activity() {
            let known = "gamma, inverse-gaussian, nig".to_owned();
            return Err(Error::UnknownDriver { text: kind.to_string(), known });
        }
        let mean = moments.mean();
        let std_dev = (moments.second_moment() - mean * mean).max(0.0).sqrt();
        let suits = kind == DriverKind::Nig || (mean > 0.0 && std_dev == 0.0);
        require(format_args!("the scale of a {kind} driver"), mean, suits, "one positive constant")?;
        Ok(Self { is_gamma: kind == DriverKind::Gamma, mean, std_dev })
    }

    /// The first four cumulants of one unit of activity.
    pub fn cumulants(&self) -> [f64; 4] {
        let (kappa, beta) = (self.mean, self.mean.powi(2) + self.std_dev.powi(2));
        if self.is_gamma {
            [kappa, beta, 2.0 * kappa * beta, 6.0 * beta * beta]
        } else {
            [kappa, beta, 3.0 * kappa * beta, 3.0 * beta * (beta + 4.0 * kappa * kappa)]
        }
    }

    /// Draws the exact increment over this much `activity`. It is 0 unless the activity is positive.
    pub fn increment<R: Rng + ?Sized>(&self, activity: f64, rng: &mut R) -> f64 {
        if activity.is_nan() || activity <= 0.0 {
            return 0.0;
        }
        if self.is_gamma {
            return self.mean
                * rng.sample(rand_distr::Gamma::new(activity, 1.0).expect("the shape is positive"));
        }
        // Michael, Schucany and Haas (1976). The root is written so that a tiny activity cancels no digits.
        let w = rng.sample::<f64, _>(StandardNormal).powi(2) / (2.0 * activity);
        let ratio = (1.0 + w + w.sqrt() * (w + 2.0).sqrt()).recip();
        let time =
            if rng.random::<f64>() * (1.0 + ratio) < 1.0 { activity * ratio } else { activity / ratio };
        let swing = if self.std_dev > 0.0 { rng.sample(StandardNormal) } else { 0.0 };
        self.mean * time + self.std_dev * time.sqrt() * swing
    }
}
