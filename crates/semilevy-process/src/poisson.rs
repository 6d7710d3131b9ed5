//! The Poisson process with a periodic intensity.

use rand::{Rng, RngExt};
use rand_distr::Exp1;

use crate::Partition;
use crate::error::{Error, finite, require};

/// The most jumps that one streamed path may expect. More would run for many minutes.
const MAX_STREAMED: f64 = 1e10;

/// A Poisson process N(t) that expects λ_j arrivals in each piece B_j of a [`Partition`].
///
/// For t = kT + s with s in B_j, its mean and variance are both
///
/// Λ_t = k Σ_i λ_i + Σ_{i<j} λ_i + λ_j (s - s_{j-1}) / |B_j|.
///
/// ```
/// use semilevy_process::{Partition, PeriodicPoisson};
///
/// let process = PeriodicPoisson::new(Partition::new(&[10.0, 2.0, 1.0])?, &[10.0, 15.0, 3.0])?;
/// assert_eq!(process.intensity(11.0), 7.5);
/// assert_eq!(process.cumulative(11.0), 17.5);
/// # Ok::<(), semilevy_process::Error>(())
/// ```
///
/// Arrivals are drawn exactly, by inverting Λ: Çinlar (1975), *Introduction to Stochastic Processes*, chapter 4.
#[derive(Debug, Clone, PartialEq)]
pub struct PeriodicPoisson {
    partition: Partition,
    rates: Vec<f64>,
    /// Λ at each edge of the partition.
    masses: Vec<f64>,
}

impl PeriodicPoisson {
    /// The process with these `rates` λ_j. A rate of 0 gives a piece without arrivals.
    ///
    /// # Errors
    /// Unless there is one finite, non-negative rate for each piece.
    pub fn new(partition: Partition, rates: &[f64]) -> Result<Self, Error> {
        if rates.len() != partition.pieces() {
            return Err(Error::RateCount { pieces: partition.pieces(), rates: rates.len() });
        }
        let mut masses = vec![0.0];
        for (j, &rate) in rates.iter().enumerate() {
            require(format_args!("rate {}", j + 1), rate, rate >= 0.0, "non-negative and finite")?;
            masses.push(finite("the sum of the rates", masses[j] + rate)?);
        }
        Ok(Self { partition, rates: rates.to_vec(), masses })
    }

    /// The pieces.
    pub fn partition(&self) -> &Partition {
        &self.partition
    }

    /// The rates λ_j.
    pub fn rates(&self) -> &[f64] {
        &self.rates
    }

    /// The expected number of arrivals in a period, Σλ_j.
    pub fn total_rate(&self) -> f64 {
        self.masses[self.rates.len()]
    }

    /// The intensity λ_j/|B_j| of each piece.
    pub fn intensities(&self) -> impl Iterator<Item = f64> {
        self.rates.iter().zip(self.partition.lengths()).map(|(rate, length)| rate / length)
    }

    /// The intensity at `time`.
    pub fn intensity(&self, time: f64) -> f64 {
        let piece = self.partition.piece_at(time);
        self.rates[piece] / self.partition.lengths()[piece]
    }

    /// Λ_t, the integral of the intensity from 0 to `time`. It is negative before time 0.
    pub fn cumulative(&self, time: f64) -> f64 {
        let (periods, mass) = self.split(time);
        periods * self.total_rate() + mass
    }

    /// Draws the arrival times in (`from`, `to`], in order, as they are asked for.
    ///
    /// # Errors
    /// If [`Partition::overlaps`] refuses the interval, or more than 1e10 arrivals are expected.
    pub fn arrivals<R: Rng + ?Sized>(
        &self,
        from: f64,
        to: f64,
        rng: &mut R,
    ) -> Result<impl Iterator<Item = f64>, Error> {
        let mut clock = self.clock(from, to)?;
        Ok(std::iter::from_fn(move || clock.tick(rng)))
    }

    pub(crate) fn clock(&self, from: f64, to: f64) -> Result<Clock<'_>, Error> {
        let remaining = self.expected(from, to, MAX_STREAMED)?;
        let (periods, mass) = self.split(from);
        Ok(Clock { process: self, periods, mass, remaining, earliest: from.next_up(), latest: to })
    }

    /// The expected number of arrivals in (`from`, `to`], if it is within `limit`.
    pub(crate) fn expected(&self, from: f64, to: f64, limit: f64) -> Result<f64, Error> {
        self.partition.check_interval(from, to)?;
        let ((first, mass_before), (last, mass_after)) = (self.split(from), self.split(to));
        let expected = (last - first) * self.total_rate() + (mass_after - mass_before);
        if expected <= limit { Ok(expected) } else { Err(Error::TooManyJumps { expected, limit }) }
    }

    /// Splits `time` into whole periods and the part of Λ gathered since.
    fn split(&self, time: f64) -> (f64, f64) {
        let (periods, piece, offset) = self.partition.locate(time);
        (periods, self.masses[piece] + self.rates[piece] * offset / self.partition.lengths()[piece])
    }
}

/// Draws arrivals by a change of time: on the scale of Λ, the gaps between them are standard exponential.
pub(crate) struct Clock<'a> {
    process: &'a PeriodicPoisson,
    periods: f64,
    /// Λ since the start of the current period.
    mass: f64,
    /// Λ from here to the end of the interval.
    remaining: f64,
    earliest: f64,
    latest: f64,
}

impl Clock<'_> {
    #[inline(always)]
    pub(crate) fn tick<R: Rng + ?Sized>(&mut self, rng: &mut R) -> Option<f64> {
        let gap: f64 = rng.sample(Exp1);
        self.remaining -= gap;
        if self.remaining <= 0.0 {
            return None;
        }
        let PeriodicPoisson { partition, rates, masses } = self.process;
        let total = self.process.total_rate();
        self.mass += gap;
        if self.mass >= total {
            let within = self.mass % total;
            self.periods += ((self.mass - within) / total).round();
            self.mass = within;
        }
        let piece = masses[1..rates.len()].partition_point(|&edge| edge <= self.mass);
        let offset = (self.mass - masses[piece]) / rates[piece] * partition.lengths()[piece];
        let time = self.periods * partition.period() + partition.edges()[piece] + offset;
        // Rounding must not reorder the arrivals or move one out of the interval.
        self.earliest = time.max(self.earliest).min(self.latest);
        Some(self.earliest)
    }
}
