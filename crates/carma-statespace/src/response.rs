//! The state's response exp(Aτ)e to a unit jump of age τ, tabulated so that each jump costs little.

use sslcarma_linalg::{Matrix, Vector};

use crate::flow::{Dynamics, TAYLOR_REACH};

/// A place of 64 digits covers most steps in one or two look-ups, and its table stays in cache.
const DIGIT_BITS: u32 = 6;
const BASE: usize = 1 << DIGIT_BITS;

/// Ages are counted in 64-bit ticks, so a table reaches at most this many times 1/‖A‖.
pub(crate) const MAX_REACH: f64 = 1e17;

/// The table reaches this much further than asked, for an age that rounds to just past the horizon.
const MARGIN: f64 = 1.001;

/// Splits an age into whole ticks, looked up digit by digit, and a remainder for a Taylor series.
pub(crate) struct Response<const P: usize> {
    ticks_per_time: f64,
    /// (Aδ)^k e / k! for the tick δ, from the highest k down.
    series: Vec<Vector<P>>,
    /// exp(Aδ d BASE^place) for each place and digit d.
    places: Vec<Vec<Matrix<P>>>,
}

impl<const P: usize> Response<P> {
    /// The table for ages up to a positive `horizon` within [`MAX_REACH`].
    pub fn new(dynamics: &Dynamics<P>, horizon: f64) -> Self {
        let tick = horizon.min(TAYLOR_REACH / 4.0 / dynamics.speed);
        let mut series = vec![dynamics.input];
        for k in 1..8 + dynamics.order {
            series.push(dynamics.companion * series[k - 1] * (tick / k as f64));
        }
        series.reverse();

        let units = std::iter::successors(Some(tick), |unit| Some(unit * BASE as f64));
        let places = units.take_while(|unit| unit / MARGIN <= horizon).map(|unit| {
            let one = dynamics.flow(unit).transition;
            let powers = std::iter::successors(Some(Matrix::identity(dynamics.order)), |&f| Some(f * one));
            powers.take(BASE).collect()
        });
        Self { ticks_per_time: tick.recip(), series, places: places.collect() }
    }

    #[inline]
    pub fn at(&self, age: f64) -> Vector<P> {
        let position = age * self.ticks_per_time;
        let mut ticks = position as i64;
        let remainder = position - ticks as f64;
        // exp(Aτ)e = Π_place exp(Aδ d BASE^place) Σ_k remainder^k (Aδ)^k e/k!
        let mut response = self.series.iter().fold(Vector::ZERO, |sum, &term| sum * remainder + term);
        for powers in &self.places {
            response = powers[ticks as usize % BASE].product(&response);
            ticks >>= DIGIT_BITS;
        }
        response
    }
}

/// The age by which a mode with this decay rate is below rounding, even at the highest multiplicity.
///
/// exp(-36) is the rounding of an `f64`. Three more decay times for each order outlast the factor t^(p-1).
pub(crate) fn lifetime(decay: f64, order: usize) -> f64 {
    (36.0 + 3.0 * order as f64) / decay.abs()
}
