//! A periodic state-space system.

use sslcarma_linalg::dense::{add_scaled, is_covariance, product, quadratic, sandwich};
use sslcarma_linalg::solve_lyapunov;

use crate::error::{Error, check_size};

/// The most components of a state. One step then takes about a second.
const MAX_DIMENSION: usize = 1000;

/// A variance under this share of those it was computed from is rounding error: it has at most two digits.
const LOST: f64 = 1e-14;

/// The equations of one slot of the period. Matrices are d × d, row by row.
///
/// X_n = F X_(n-1) + U_n, with Cov U_n = Q
///
/// Y_n = μ + H'X_n + V_n, with Var V_n = R
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Slot<'a> {
    /// F.
    pub transition: &'a [f64],
    /// Q, the covariance of the shock that enters during this slot.
    pub shock_covariance: &'a [f64],
    /// H.
    pub loading: &'a [f64],
    /// μ.
    pub mean: f64,
    /// R.
    pub noise_variance: f64,
}

/// [`Slot`]s that repeat in turn, and the law of the state X_0 before the first value.
///
/// ```
/// # use periodic_kalman::{Slot, System};
/// let ar1 = Slot { transition: &[0.5], shock_covariance: &[1.0], loading: &[1.0], mean: 0.0, noise_variance: 0.0 };
/// let system = System::stationary(&[ar1])?;
/// assert_eq!(system.filter(&[2.0, 0.0])?.predictions, [0.0, 1.0]);
/// # Ok::<(), periodic_kalman::Error>(())
/// ```
///
/// The state has at most 1000 components, and each observation is one number.
///
/// Kalman (1960), *A new approach to linear filtering and prediction problems*, Journal of Basic Engineering 82,
/// 35-45.
#[derive(Debug, Clone, PartialEq)]
pub struct System {
    pub(crate) dimension: usize,
    transitions: Vec<f64>,
    shock_covariances: Vec<f64>,
    loadings: Vec<f64>,
    means: Vec<f64>,
    noise_variances: Vec<f64>,
    /// For each slot, the prediction variance at or under which the recursion has broken down.
    floors: Vec<f64>,
    pub(crate) initial_mean: Vec<f64>,
    pub(crate) initial_covariance: Vec<f64>,
    /// False for a system at irregular times, which ends with its last slot.
    pub(crate) repeats: bool,
}

impl System {
    /// The system whose state X_0 has the given mean and covariance. It need not be stable.
    ///
    /// # Errors
    /// If sizes disagree or pass 1000 components, an entry is not finite, or a covariance is not symmetric and
    /// positive semi-definite.
    pub fn new(slots: &[Slot<'_>], initial_mean: &[f64], initial_covariance: &[f64]) -> Result<Self, Error> {
        let dimension = check_slots(slots)?;
        check_numbers("the initial mean", initial_mean, dimension)?;
        check_covariance("the initial covariance", initial_covariance, dimension)?;
        Ok(Self::assemble(slots.iter().copied(), initial_mean.to_vec(), initial_covariance))
    }

    /// The system in its periodic stationary regime: X_0 has mean 0, and its covariance solves the periodic
    /// Lyapunov equation.
    ///
    /// # Errors
    /// As [`System::new`], or if the product of the transitions over a period is not stable.
    pub fn stationary(slots: &[Slot<'_>]) -> Result<Self, Error> {
        let dimension = check_slots(slots)?;
        let mut scratch = vec![0.0; dimension * dimension];
        // Φ ← FΦ, Ω ← FΩF' + Q
        let mut extend = |(transition, covariance): &(Vec<f64>, Vec<f64>), next: &[f64], shock: &[f64]| {
            let mut covariance = covariance.clone();
            sandwich(next, &mut covariance, &mut scratch);
            add_scaled(&mut covariance, 1.0, shock);
            (product(next, transition), covariance)
        };
        let mut period = (slots[0].transition.to_vec(), slots[0].shock_covariance.to_vec());
        for slot in &slots[1..] {
            period = extend(&period, slot.transition, slot.shock_covariance);
        }
        let (_, covariance) = solve_lyapunov(period, |step| &step.0, |step| extend(step, &step.0, &step.1))
            .filter(|(_, covariance)| covariance.iter().all(|entry| entry.is_finite()))
            .ok_or(Error::Unstable)?;
        Ok(Self::assemble(slots.iter().copied(), vec![0.0; dimension], &covariance))
    }

    /// Adds to each slot's noise the square of a standard deviation, such as an error bar. NaN adds nothing.
    ///
    /// # Errors
    /// Unless there is one for each slot, and none is negative or infinite.
    pub fn with_errors(mut self, errors: &[f64]) -> Result<Self, Error> {
        if errors.len() != self.slots()
            || errors.iter().any(|error| *error < 0.0 || error.powi(2).is_infinite())
        {
            return Err(Error::invalid(
                "the errors",
                format_args!("{} finite numbers, none negative", self.slots()),
            ));
        }
        for (variance, error) in
            self.noise_variances.iter_mut().zip(errors).filter(|(_, error)| !error.is_nan())
        {
            *variance += error * error;
        }
        Ok(self)
    }

    /// The number d of components of the state.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The number of slots in a period.
    pub fn slots(&self) -> usize {
        self.means.len()
    }

    /// The equations of value number `index`, counted from 0.
    #[inline(always)]
    pub fn slot(&self, index: usize) -> Slot<'_> {
        let (index, d) = (if index < self.slots() { index } else { index % self.slots() }, self.dimension);
        Slot {
            transition: &self.transitions[index * d * d..][..d * d],
            shock_covariance: &self.shock_covariances[index * d * d..][..d * d],
            loading: &self.loadings[index * d..][..d],
            mean: self.means[index],
            noise_variance: self.noise_variances[index],
        }
    }

    /// Copies slots that are known to be valid.
    pub(crate) fn assemble<'a>(
        slots: impl ExactSizeIterator<Item = Slot<'a>>,
        initial_mean: Vec<f64>,
        initial_covariance: &[f64],
    ) -> Self {
        let (count, d) = (slots.len(), initial_mean.len());
        let mut system = Self {
            dimension: d,
            transitions: Vec::with_capacity(count * d * d),
            shock_covariances: Vec::with_capacity(count * d * d),
            loadings: Vec::with_capacity(count * d),
            means: Vec::with_capacity(count),
            noise_variances: Vec::with_capacity(count),
            floors: Vec::with_capacity(count),
            initial_mean,
            initial_covariance: initial_covariance.to_vec(),
            repeats: true,
        };
        let mut largest = 0.0_f64;
        for slot in slots {
            system.transitions.extend_from_slice(slot.transition);
            system.shock_covariances.extend_from_slice(slot.shock_covariance);
            system.loadings.extend_from_slice(slot.loading);
            system.means.push(slot.mean);
            system.noise_variances.push(slot.noise_variance);
            // No prediction variance can be under H'QH + R, which is the news of the slot itself.
            let news = quadratic(slot.shock_covariance, slot.loading) + slot.noise_variance;
            let at_start: f64 = (0..d).map(|i| initial_covariance[i * d + i] * slot.loading[i].powi(2)).sum();
            largest = largest.max(news);
            system
                .floors
                .push((news / 2.0).max(LOST * if news > 0.0 { at_start } else { at_start + largest }));
        }
        system
    }

    /// Checks that the value at `index`, in `slot`, can be taken in with this prediction `variance`.
    #[inline]
    pub(crate) fn check_observation(
        &self,
        index: usize,
        slot: usize,
        value: f64,
        variance: f64,
    ) -> Result<(), Error> {
        if value.is_infinite() {
            Err(Error::Infinite { position: index + 1 })
        } else if !variance.is_finite() {
            Err(Error::Overflow)
        } else if variance <= self.floors[slot] {
            Err(Error::Degenerate { position: index + 1 })
        } else {
            Ok(())
        }
    }

    /// Checks that the system has equations for this many values.
    pub(crate) fn check_reach(&self, values: usize) -> Result<(), Error> {
        let times = self.slots();
        if self.repeats || values <= times {
            Ok(())
        } else {
            Err(Error::PastEnd { times, position: times + 1 })
        }
    }
}

/// Returns the dimension of the state.
fn check_slots(slots: &[Slot<'_>]) -> Result<usize, Error> {
    let dimension = slots.first().map(|slot| slot.loading.len()).filter(|&d| d > 0).ok_or(Error::Empty)?;
    check_size("state components", dimension, MAX_DIMENSION)?;
    for (number, slot) in (1..).zip(slots) {
        let name = |part: &str| format!("the {part} of slot {number}");
        check_numbers(&name("transition"), slot.transition, dimension * dimension)?;
        check_covariance(&name("shock covariance"), slot.shock_covariance, dimension)?;
        check_numbers(&name("loading"), slot.loading, dimension)?;
        check_numbers(&name("mean"), &[slot.mean], 1)?;
        check_covariance(&name("noise variance"), &[slot.noise_variance], 1)?;
    }
    Ok(dimension)
}

pub(crate) fn check_numbers(part: &str, values: &[f64], count: usize) -> Result<(), Error> {
    if values.len() != count {
        return Err(Error::invalid(part, format_args!("{count} numbers, not {}", values.len())));
    }
    if values.iter().all(|value| value.is_finite()) { Ok(()) } else { Err(Error::invalid(part, "finite")) }
}

pub(crate) fn check_covariance(part: &str, matrix: &[f64], dimension: usize) -> Result<(), Error> {
    check_numbers(part, matrix, dimension * dimension)?;
    let requirement = if dimension == 1 { "non-negative" } else { "symmetric and positive semi-definite" };
    if is_covariance(matrix) { Ok(()) } else { Err(Error::invalid(part, requirement)) }
}
