//! A smaller model, written as a larger one.
//!
//! A root shared by a(z) and b(z) changes nothing. Neither does a root of one alone that is much faster than anything that
//! the data can see, apart from a constant factor on the kernel.

use carma_statespace::Carma;

use crate::error::Error;

/// A lone root this fast, per typical gap, is where a search can still feel it.
const NEAR: f64 = 20.0;

/// A lone root this fast changes the log-likelihood of 100,000 values by about 0.01.
const FAR: f64 = 1e6;

/// A far root is also this many times as fast as the others, so that it leaves them alone.
const APART: f64 = 1e3;

/// A shared root, per typical gap. A descent can split it in either direction from here.
const SHARED: f64 = 0.3;

/// Where the added roots go.
#[derive(Clone, Copy)]
pub(super) enum Embedding {
    /// The likelihood stays the same but for a trifle.
    Exact,
    /// It stays close, which is a better start for a descent.
    Near,
    /// As `Near`, but a shared root is as slow as a series of this `span` can show.
    Slow { span: f64 },
}

/// The polynomials of the order (p, q) that stand for `smaller`, and the factor on the driver that keeps Y the same.
pub(super) fn embed(
    smaller: &Carma,
    (p, q): (usize, usize),
    gap: f64,
    how: Embedding,
) -> Result<(Carma, f64), Error> {
    let mut ar = smaller.ar().to_vec();
    let mut ma: Vec<f64> = smaller.ma().iter().rev().copied().collect();
    let fastest = ar[0].max(ma.first().copied().unwrap_or(0.0));
    let (lone, shared) = match how {
        // Roots that are already far need no distance from each other.
        Embedding::Exact => ((APART * fastest).clamp(FAR / gap, APART * FAR / gap), SHARED / gap),
        Embedding::Near => (NEAR / gap, SHARED / gap),
        Embedding::Slow { span } => (NEAR / gap, span.recip()),
    };
    let mut factor = 1.0;
    while ar.len() < p && ma.len() < q {
        add_root(&mut ar, shared);
        add_root(&mut ma, shared);
    }
    while ar.len() < p {
        add_root(&mut ar, lone);
        factor *= lone;
    }
    while ma.len() < q {
        add_root(&mut ma, lone);
        factor /= lone;
    }
    ma.reverse();
    Ok((Carma::new(&ar, &ma)?, factor))
}

/// Multiplies by z + `rate` the monic polynomial whose further coefficients are `tail`.
fn add_root(tail: &mut Vec<f64>, rate: f64) {
    tail.push(0.0);
    for k in (0..tail.len()).rev() {
        tail[k] += rate * if k == 0 { 1.0 } else { tail[k - 1] };
    }
}
