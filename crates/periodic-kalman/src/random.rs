//! Generators that depend on a seed and an index alone, and so not on the thread that draws from them.

use rand::SeedableRng;
use rand_pcg::Pcg64;

/// The generator of path number `index`.
pub fn generator(seed: u64, index: u64) -> Pcg64 {
    // Each index takes its own four words of one stream as its seed.
    let mut seeds = Pcg64::seed_from_u64(seed);
    seeds.advance(4 * u128::from(index));
    Pcg64::from_rng(&mut seeds)
}
