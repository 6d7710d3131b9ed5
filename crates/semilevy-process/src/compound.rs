//! The compound Poisson process with drift.

use rand::Rng;

use crate::error::{Error, finite};
use crate::{JumpLaw, Jumps, PeriodicPoisson};

/// The most jumps that a path held in memory may expect: 1.6 GB.
const MAX_STORED: f64 = 1e8;

/// The semi-Lévy process S_t = γt + Σ_{k ≤ N(t)} J_k, with S_0 = 0.
///
/// N is a [`PeriodicPoisson`] process and the J_k follow a [`JumpLaw`]. The increments of S are independent,
/// and their law repeats with the period on the whole real line.
///
/// ```
/// use semilevy_process::{CompoundPoisson, Exponential, Partition, PeriodicPoisson};
///
/// let arrivals = PeriodicPoisson::new(Partition::new(&[5.0, 2.0])?, &[10.0, 1.0])?;
/// let process = CompoundPoisson::new(arrivals, Exponential::new(0.5)?);
/// assert_eq!((process.mean(7.0), process.variance(7.0)), (22.0, 88.0));
/// # Ok::<(), semilevy_process::Error>(())
/// ```
///
/// A stored path may expect 1e8 jumps, and a streamed one 1e10.
///
/// This is Definition 2.1 of Modarresi, Rezakhah and Mohammadi (2019), arXiv 1912.10083. Their Definition 2.3
/// mirrors the process at time 0, which would break the periodicity. Here the pattern of pieces simply continues.
#[derive(Debug, Clone, PartialEq)]
pub struct CompoundPoisson<J = Jumps> {
    arrivals: PeriodicPoisson,
    law: J,
    drift: f64,
}

/// One jump of a path.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Jump {
    /// When it happens.
    pub time: f64,
    /// Its size.
    pub size: f64,
}

impl<J: JumpLaw> CompoundPoisson<J> {
    /// The process without drift.
    pub fn new(arrivals: PeriodicPoisson, law: J) -> Self {
        Self { arrivals, law, drift: 0.0 }
    }

    /// Sets the drift γ, which must be finite.
    pub fn with_drift(self, drift: f64) -> Result<Self, Error> {
        Ok(Self { drift: finite("the drift", drift)?, ..self })
    }

    /// The process N of jump times.
    pub fn arrivals(&self) -> &PeriodicPoisson {
        &self.arrivals
    }

    /// The law of the jump sizes.
    pub fn law(&self) -> &J {
        &self.law
    }

    /// The drift γ.
    pub fn drift(&self) -> f64 {
        self.drift
    }

    /// E S_t = γt + κΛ_t.
    pub fn mean(&self, time: f64) -> f64 {
        self.drift * time + self.law.mean() * self.arrivals.cumulative(time)
    }

    /// Var S_t = β|Λ_t|.
    pub fn variance(&self, time: f64) -> f64 {
        self.law.second_moment() * self.arrivals.cumulative(time).abs()
    }

    /// Draws the jumps in (`from`, `to`], in order, as they are asked for.
    ///
    /// # Errors
    /// As [`PeriodicPoisson::arrivals`].
    pub fn jumps<R: Rng + ?Sized>(
        &self,
        from: f64,
        to: f64,
        rng: &mut R,
    ) -> Result<impl Iterator<Item = Jump>, Error> {
        let mut clock = self.arrivals.clock(from, to)?;
        Ok(std::iter::from_fn(move || Some(Jump { time: clock.tick(rng)?, size: self.law.sample(rng) })))
    }

    /// Draws and keeps an exact path on (`from`, `to`].
    ///
    /// # Errors
    /// As [`PeriodicPoisson::arrivals`], with a limit of 1e8 expected jumps.
    pub fn path<R: Rng + ?Sized>(&self, from: f64, to: f64, rng: &mut R) -> Result<Path, Error> {
        self.arrivals.expected(from, to, MAX_STORED)?;
        Ok(Path { from, to, drift: self.drift, jumps: self.jumps(from, to, rng)?.collect() })
    }
}

/// A path of a [`CompoundPoisson`] process on an interval.
#[derive(Debug, Clone, PartialEq)]
pub struct Path {
    from: f64,
    to: f64,
    drift: f64,
    jumps: Vec<Jump>,
}

impl Path {
    /// The jumps, in order of time.
    pub fn jumps(&self) -> &[Jump] {
        &self.jumps
    }

    /// How much the path rises over the part of (`from`, `to`] on which it was drawn.
    pub fn increment(&self, from: f64, to: f64) -> f64 {
        let from = from.max(self.from);
        let to = to.min(self.to).max(from);
        let count_to = |time: f64| self.jumps.partition_point(|jump| jump.time <= time);
        let sizes = self.jumps[count_to(from)..count_to(to)].iter().map(|jump| jump.size);
        self.drift * (to - from) + sizes.sum::<f64>()
    }
}
