//! Quantiles of the values ahead, from paths drawn out of the filter's last state.

use carma_statespace::NoiseLaw;
use rand::distr::weighted::WeightedIndex;
use rand::{Rng, RngExt};
use rand_distr::{Gamma, StandardNormal};
use sslcarma_linalg::dense::{add_scaled, apply, dot, root};
use sslcarma_linalg::dual::values as plain;

use super::filter::Filter;
use crate::error::Error;
use crate::progress::Progress;

/// With this many paths, a 5% quantile's level has a standard error of 0.15 points.
const PATHS: usize = 20_000;

/// For each of the values with these `indices`, its quantiles at the `levels`.
pub(crate) fn forecast_quantiles(
    filter: &Filter<0>,
    indices: std::ops::Range<usize>,
    levels: &[f64],
    rng: &mut impl Rng,
    progress: Progress<'_>,
) -> Result<Vec<Vec<f64>>, Error> {
    let (tables, p) = (&filter.tables, filter.tables.order);
    let (loading, noise) = (plain(tables.loading()), tables.noise_variance().value.sqrt());
    let relative =
        Gamma::new(noise.powi(-2), noise.powi(2)).ok().filter(|_| tables.noise_law == NoiseLaw::Gamma);
    let starts =
        filter.components.each_ref().map(|start| (plain(&start.mean), root(&plain(&start.covariance))));
    let mut states = Vec::with_capacity(PATHS * p);
    for path in 0..PATHS {
        let (mean, spread) = &starts[usize::from(rng.random::<f64>() < filter.components[1].weight.value)];
        states.extend(mean);
        add_gaussian(&mut states[path * p..], spread, 1.0, rng);
    }

    progress.expect(indices.len())?;
    let (mut moved, mut values) = (Vec::with_capacity(p), Vec::with_capacity(PATHS));
    let quantiles = |index: usize| {
        let (slot, nodes) = (tables.slot(index), filter.nodes(index));
        let (transition, response, spread) =
            (plain(slot.transition), plain(slot.response), root(&plain(slot.spread)));
        let choice = WeightedIndex::new(nodes.iter().map(|node| node.log_weight.value.exp()))
            .map_err(|_| Error::Overflow)?;
        values.clear();
        for state in states.chunks_exact_mut(p) {
            // X ← FX + Sḡ + √q Z, where Cov Z = G
            let node = nodes[rng.sample(&choice)].map(|x| x.value);
            moved.clear();
            moved.extend(apply(&transition, state));
            state.copy_from_slice(&moved);
            add_scaled(
                state,
                node.mean + node.variance.sqrt() * rng.sample::<f64, _>(StandardNormal),
                &response,
            );
            add_gaussian(state, &spread, node.squares.sqrt(), rng);
            let signal = tables.mean(index).value + dot(&loading, state);
            values.push(match relative {
                Some(factor) => signal * rng.sample(factor),
                None => signal + noise * rng.sample::<f64, _>(StandardNormal),
            });
        }
        progress.advance(1)?;
        let at =
            |level: &f64| *values.select_nth_unstable_by((level * PATHS as f64) as usize, f64::total_cmp).1;
        Ok(levels.iter().map(at).collect())
    };
    indices.map(quantiles).collect()
}

/// Adds `size` times a Gaussian draw whose covariance has this [`root`].
fn add_gaussian(state: &mut [f64], root: &[f64], size: f64, rng: &mut impl Rng) {
    for column in root.chunks_exact(state.len()) {
        add_scaled(state, size * rng.sample::<f64, _>(StandardNormal), column);
    }
}
