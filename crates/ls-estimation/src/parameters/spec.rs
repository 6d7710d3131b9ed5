//! The blocks of a model, one after another. No other file knows their order in θ.

use std::ops::Range;

use carma_statespace::{Sampling, Transform, ZeroSlots};

use super::block::{Block, Criterion, Entry, Support};
use super::blocks::{
    Autoregression, Bands, ComponentBlock, Intensity, JumpSizes, Mean, MovingAverage, Noise, Regressors,
    Waves,
};
use super::id::ParameterId;
use crate::error::{Error, require};

pub(crate) struct Blocks {
    pub ar: Autoregression,
    pub ma: MovingAverage,
    pub intensity: Intensity,
    pub jumps: JumpSizes,
    pub noise: Noise,
    pub waves: Waves,
    pub regressors: Regressors,
    pub bands: Bands,
    pub components: Vec<ComponentBlock>,
}

/// The parts of θ by name, or of any list with an item for each of its entries.
pub(crate) struct Named<List, One> {
    pub ar: List,
    pub ma: List,
    pub rates: List,
    pub scale: One,
    pub jump_shape: List,
    pub drift: One,
    pub noise: One,
    pub waves: List,
    pub coefficients: List,
    pub bands: List,
    pub components: List,
}

impl Blocks {
    fn list(&self) -> impl Iterator<Item = &dyn Block> {
        let own: [&dyn Block; 8] = [
            &self.ar,
            &self.ma,
            &self.intensity,
            &self.jumps,
            &self.noise,
            &self.waves,
            &self.regressors,
            &self.bands,
        ];
        own.into_iter().chain(self.components.iter().map(|block| block as &dyn Block))
    }

    /// `next` takes so many items off the front of a list.
    #[inline]
    fn name<List, One>(&self, mut next: impl FnMut(usize) -> List, one: fn(List) -> One) -> Named<List, One> {
        Named {
            ar: next(self.ar.p),
            ma: next(self.ma.q),
            rates: next(self.intensity.partition.pieces()),
            scale: one(next(1)),
            jump_shape: next(usize::from(self.jumps.has_shape)),
            drift: one(next(1)),
            noise: one(next(1)),
            waves: next(2 * self.waves.count),
            coefficients: next(self.regressors.names.len()),
            bands: next(self.bands.len()),
            components: next(self.components.iter().map(ComponentBlock::len).sum()),
        }
    }
}

/// What all the models of one fit share.
pub(crate) struct ModelSpec {
    pub blocks: Blocks,
    pub step: f64,
    pub mean: Mean,
    pub sampling: Sampling,
    pub criterion: Criterion,
    pub transform: Transform,
    pub zero_slots: Option<ZeroSlots>,
    /// The entries of θ.
    pub entries: Vec<Entry>,
    /// The value of each that is not searched over.
    pub fixed: Vec<Option<f64>>,
    /// The number of entries in each block.
    counts: Vec<usize>,
}

impl ModelSpec {
    pub fn new(blocks: Blocks, step: f64, mean: Mean, sampling: Sampling, criterion: Criterion) -> Self {
        let lists: Vec<Vec<Entry>> = blocks.list().map(Block::entries).collect();
        let counts = lists.iter().map(Vec::len).collect();
        let entries: Vec<Entry> = lists.into_iter().flatten().collect();
        let fixed = entries.iter().map(|entry| entry.held).collect();
        Self {
            blocks,
            step,
            mean,
            sampling,
            criterion,
            transform: Transform::None,
            zero_slots: None,
            entries,
            fixed,
            counts,
        }
    }

    /// Holds the parameter with this name.
    pub fn fix(&mut self, name: &str, value: f64) -> Result<(), Error> {
        let Some(index) = name.parse().ok().and_then(|id| self.index(&id)) else {
            let names =
                ParameterId::list(&self.entries.iter().map(|entry| entry.id.clone()).collect::<Vec<_>>());
            return Err(Error::Settings(format!(
                "there is no parameter {name:?} to fix; the model has {names}"
            )));
        };
        let (is_allowed, rule) = match (&self.entries[index].id, self.entries[index].support) {
            _ if !value.is_finite() => (false, "but it must be finite"),
            (ParameterId::Ar(_), _) => (value > 0.0, "which makes the model unstable; it must be positive"),
            // Only the search keeps the roots of b(z) on the left.
            (ParameterId::Ma(_), _) | (_, Support::Real) => (true, ""),
            (_, Support::Positive) => (value > 0.0, "but it must be positive"),
            (_, Support::NonNegative) => (value >= 0.0, "but it cannot be negative"),
        };
        require!(is_allowed, "{name} is fixed at {value}, {rule}");
        (self.fixed[index], self.entries[index].is_integrated) = (Some(value), false);
        Ok(())
    }

    /// Each block, with its entries in θ.
    pub(super) fn placed(&self) -> impl Iterator<Item = (&dyn Block, Range<usize>)> {
        self.blocks.list().zip(&self.counts).scan(0, |end, (block, count)| {
            *end += count;
            Some((block, *end - count..*end))
        })
    }

    #[inline]
    pub fn read<'t, T: Copy>(&self, mut theta: &'t [T]) -> Named<&'t [T], T> {
        self.blocks.name(|count| theta.split_off(..count).expect("θ has every entry"), |list| list[0])
    }

    #[inline]
    pub fn write<'t, T>(&self, mut theta: &'t mut [T]) -> Named<&'t mut [T], &'t mut T> {
        self.blocks
            .name(|count| theta.split_off_mut(..count).expect("θ has every entry"), |list| &mut list[0])
    }

    /// Each component's block, with its own parameters.
    pub fn of_components<'t>(&self, theta: &'t [f64]) -> impl Iterator<Item = (&ComponentBlock, &'t [f64])> {
        let mut rest = self.read(theta).components;
        self.blocks
            .components
            .iter()
            .map(move |block| (block, rest.split_off(..block.len()).unwrap_or_default()))
    }

    /// The held values by name.
    pub fn held(&self) -> Named<&[Option<f64>], Option<f64>> {
        self.read(&self.fixed)
    }

    /// Puts the held values in their places.
    pub fn hold(&self, theta: &mut [f64]) {
        theta.iter_mut().zip(&self.fixed).for_each(|(entry, fixed)| *entry = fixed.unwrap_or(*entry));
    }

    pub fn index(&self, id: &ParameterId) -> Option<usize> {
        self.entries.iter().position(|entry| entry.id == *id)
    }

    /// The entries of θ that are searched over.
    pub fn free(&self) -> Vec<usize> {
        (0..self.fixed.len()).filter(|&index| self.fixed[index].is_none()).collect()
    }

    /// (p, q).
    pub fn order(&self) -> (usize, usize) {
        (self.blocks.ar.p, self.blocks.ma.q)
    }

    /// How many coefficients of the two polynomials are searched over.
    pub fn free_coefficients(&self) -> usize {
        self.held().ar.iter().chain(self.held().ma).filter(|held| held.is_none()).count()
    }

    /// Whether a search leaves the size of the jumps alone: the loss is blind to it, or the rates stand in for it.
    pub fn ignores_jump_size(&self) -> bool {
        match self.criterion {
            Criterion::Squares => self.held().noise.is_some(),
            Criterion::Restricted => self.sees_only_ratios(),
            Criterion::Moments | Criterion::Jumps => false,
        }
    }

    /// Whether a common factor on the rates can be undone by the scale of the jumps.
    pub fn sees_only_ratios(&self) -> bool {
        self.criterion != Criterion::Jumps && self.mean == Mean::Sample && self.can_trade_rates_for_scale()
    }

    /// Whether a drift can undo what that trade does to the mean, so that the three are not identified.
    pub fn drift_hides_rate(&self) -> bool {
        let Named { rates, drift, .. } = self.held();
        self.criterion != Criterion::Jumps
            && rates.len() == 1
            && drift.is_none()
            && self.can_trade_rates_for_scale()
    }

    /// Whether neither the scale of the jumps nor any rate is held.
    pub fn can_trade_rates_for_scale(&self) -> bool {
        self.held().scale.is_none() && self.held().rates.iter().flatten().all(|&rate| rate == 0.0)
    }

    /// Multiplies the rates by `factor`, and shrinks the jumps so that the driver keeps its variance.
    pub fn trade_rates_for_scale(&self, theta: &mut [f64], factor: f64) {
        let Named { rates, scale, .. } = self.write(theta);
        rates.iter_mut().for_each(|rate| *rate *= factor);
        *scale /= factor.sqrt();
    }
}
