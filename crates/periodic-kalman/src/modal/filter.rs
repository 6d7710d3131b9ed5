//! The forward pass, block by block.

use pulp::{Arch, Scalar, Simd, WithSimd};

use super::elementary::MAX_ANGLE;
use super::modes::{Mode, state};
use super::season::{Piece, Rates};
use super::transition::{BLOCK, Transition, Transitions};
use crate::lanes::{Arithmetic, Lanes};
use crate::likelihood::{Likelihood, Tally};

/// A prediction variance under this share of the terms that add up to it has lost too many digits to cancellation.
const LEAST_VARIANCE: f64 = 1e-7;

/// The values that are present in one block.
pub(super) struct Block {
    pub count: usize,
    pub indices: [usize; BLOCK],
    pub times: [f64; BLOCK],
    /// Each value less its stated mean, and the variance of its noise. The filter turns them into e and Δ.
    pub deviations: [f64; BLOCK],
    pub variances: [f64; BLOCK],
}

/// Where the filter stands at a value, before it takes that in.
#[derive(Clone, Copy)]
pub(super) struct Stand<const P: usize, const W: usize> {
    /// The predicted f and S.
    pub mean: Lanes<W>,
    pub explained: [Lanes<W>; P],
    /// g, e and 1/Δ.
    pub cross: Lanes<W>,
    pub error: f64,
    pub precision: f64,
}

/// What the adjoint needs of one step.
pub(super) struct Step<const P: usize, const W: usize> {
    pub index: usize,
    pub gap: f64,
    pub transition: Transition<W>,
    pub stand: Stand<P, W>,
}

pub(super) struct Filter<'a> {
    pub modes: &'a [Mode],
    /// For a driver of several pieces. The modes' weights are then those of a variance rate of 1.
    pub rates: Option<&'a Rates<'a>>,
    /// NaN marks a missing one.
    pub values: &'a [f64],
    /// Gives a block its times, deviations and variances, from its indices. The times must not decrease.
    pub describe: &'a dyn Fn(&mut Block),
}

/// A block with all that the recursion reads.
struct Prepared<const P: usize, const W: usize> {
    block: Block,
    gaps: [f64; BLOCK],
    transitions: Transitions<P>,
    /// c = Cov(x, Y) at each time.
    covariances: [Lanes<W>; BLOCK],
}

impl Filter<'_> {
    /// The likelihood, unless digits were lost. Each step goes to `record`.
    pub fn run<const P: usize, const W: usize>(
        &self,
        mut record: impl FnMut(Step<P, W>),
    ) -> Option<Likelihood> {
        let (modes, weights) = (self.modes, state::<W>(self.modes, |mode| mode.weight));
        let pieces = self.rates.map_or_else(Vec::new, |rates| rates.pieces::<P, W>(modes));
        let highest_rate = pieces.iter().map(|piece| piece.rate).reduce(f64::max).unwrap_or(1.0);
        let stationary = highest_rate * modes.iter().map(|mode| mode.weight.norm()).sum::<f64>();
        // D holds products of two residues, which at close roots are far larger than the weights c_r.
        let seasonal =
            pieces.iter().map(|piece| piece.excess.iter().flat_map(|row| row.0).map(f64::abs).sum());
        let least = LEAST_VARIANCE * seasonal.fold(stationary, f64::max);
        let longest = MAX_ANGLE / modes.iter().fold(0.0, |most, mode| mode.root.im.max(most));

        let [times, deviations, variances, gaps] = [[0.0; BLOCK]; 4];
        let block = Block { count: 0, indices: [0; BLOCK], times, deviations, variances };
        let mut work =
            Prepared { block, gaps, transitions: Transitions::ZERO, covariances: [weights; BLOCK] };
        let mut stand = Stand {
            mean: Lanes::ZERO,
            explained: [Lanes::ZERO; P],
            cross: Lanes::ZERO,
            error: 0.0,
            precision: 0.0,
        };
        let (mut tally, mut next, mut last) = (Tally::default(), 0, None);
        while self.gather(&mut next, &mut work.block) {
            if let Some(rates) = self.rates {
                work.set_season(modes, rates, &pieces, weights);
            }
            let times = &work.block.times[..work.block.count];
            let before = last.replace(times[times.len() - 1]).unwrap_or(times[0]);
            work.gaps[0] = times[0] - before;
            work.gaps[1..].iter_mut().zip(times.windows(2)).for_each(|(gap, pair)| *gap = pair[1] - pair[0]);
            let is_resolved = times[times.len() - 1] - before < longest;
            work.transitions.set(modes, &work.gaps);

            Arch::new().dispatch(Recursion(&mut work, &mut stand, &mut record));
            let Block { count, deviations, variances, .. } = &work.block;
            if !variances[..*count].iter().fold(is_resolved, |all, &variance| all & (variance > least)) {
                return None;
            }
            tally.add_all(&deviations[..*count], &variances[..*count]);
        }
        tally.finish().ok()
    }

    /// Fills a block from the value `next` on, and moves `next` past it. It is false at the end.
    fn gather(&self, next: &mut usize, block: &mut Block) -> bool {
        let mut count = 0;
        while count < BLOCK && *next < self.values.len() {
            // A mask of the values that are present spares the processor a guess at each.
            let window = &self.values[*next..self.values.len().min(*next + BLOCK)];
            let mut present = Arch::new().dispatch(Presence(window));
            if count == 0 && present == u64::MAX {
                (block.indices, count, present) = (std::array::from_fn(|k| *next + k), BLOCK, 0);
            }
            while present != 0 && count < BLOCK {
                block.indices[count] = *next + present.trailing_zeros() as usize;
                (count, present) = (count + 1, present & (present - 1));
            }
            *next += window.len().min(present.trailing_zeros() as usize);
        }
        block.count = count;
        (self.describe)(block);
        count > 0
    }
}

/// Sets bit k if value k is present.
struct Presence<'a>(&'a [f64]);

impl WithSimd for Presence<'_> {
    type Output = u64;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> u64 {
        let mut mask = 0;
        for (k, value) in self.0.iter().enumerate() {
            mask |= u64::from(!value.is_nan()) << k;
        }
        mask
    }
}

/// [`Prepared::recur`], compiled once for each instruction set.
struct Recursion<'a, const P: usize, const W: usize, R>(
    &'a mut Prepared<P, W>,
    &'a mut Stand<P, W>,
    &'a mut R,
);

impl<const P: usize, const W: usize, R: FnMut(Step<P, W>)> WithSimd for Recursion<'_, P, W, R> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        self.0.recur(simd, self.1, self.2);
    }
}

impl<const P: usize, const W: usize> Prepared<P, W> {
    /// Sets c at each time, and takes E Y from each deviation.
    fn set_season(&mut self, modes: &[Mode], rates: &Rates, pieces: &[Piece<P, W>], weights: Lanes<W>) {
        let (count, mut places, simd) = (self.block.count, [0; BLOCK], Scalar);
        for (k, place) in places.iter_mut().enumerate().take(count) {
            (*place, self.gaps[k]) = rates.locate(self.block.times[k]);
        }
        self.transitions.set(modes, &self.gaps);
        for (k, &place) in places.iter().enumerate().take(count) {
            let (piece, aged) = (&pieces[place], self.transitions.at(k));
            let seen = aged.transpose(simd).times(simd, Lanes::splat(1.0));
            let excess = aged.times(simd, simd.combine(Lanes::ZERO, &seen.0, &piece.excess));
            self.covariances[k] = simd.plus(simd.scaled(weights, piece.rate), excess);
            self.block.deviations[k] -= piece.level + simd.times(seen, piece.mean_excess).sum();
        }
    }

    #[inline(always)]
    fn recur(&mut self, simd: impl Simd, stand: &mut Stand<P, W>, record: &mut impl FnMut(Step<P, W>)) {
        let Stand { mut mean, mut explained, mut cross, mut error, mut precision } = *stand;
        for k in 0..self.block.count.min(BLOCK) {
            // The last value's update and the move over the gap are taken together, so that most of the work
            // need not wait for the division that gives 1/Δ. With h = Fg:
            let transition = self.transitions.at(k);
            let moved = transition.times(simd, cross);
            transition.sandwich(simd, &mut explained);
            // f ← Ff + he/Δ, S ← FSF' + hh'/Δ
            mean = simd.plus(transition.times(simd, mean), simd.scaled(moved, error * precision));
            let fresh = simd.minus(self.covariances[k], simd.total(explained));
            for (row, &entry) in explained.iter_mut().zip(&moved.0) {
                simd.add_product(row, simd.scaled(moved, entry), Lanes::splat(precision));
            }
            // g = c - Su, Δ = u'g + R, e = y - u'f
            let seen = moved.sum();
            let variance = fresh.sum() + self.block.variances[k] - seen * seen * precision;
            cross = simd.minus(fresh, simd.scaled(moved, seen * precision));
            (error, precision) = (self.block.deviations[k] - mean.sum(), variance.recip());

            (self.block.deviations[k], self.block.variances[k]) = (error, variance);
            let stand = Stand { mean, explained, cross, error, precision };
            record(Step { index: self.block.indices[k], gap: self.gaps[k], transition, stand });
        }
        *stand = Stand { mean, explained, cross, error, precision };
    }
}
