//! The two polynomials of a CARMA process.

use num_complex::Complex64;

use crate::error::{Error, require};
use crate::polynomial::{self, MAX_ORDER, deflate, evaluate, magnitude, residual};

/// Two roots are distinct if their gap is this many times the rounding error in either, which leaves their
/// weights about three digits.
const DISTINCT: f64 = 1e3;

/// Coefficients past this size would overflow when squared.
const MAX_COEFFICIENT: f64 = 1e150;

/// The polynomials a(z) = z^p + a_1 z^(p-1) + ... + a_p and b(z) = b_0 + b_1 z + ... + z^q, with q < p.
///
/// They define the process Y = b'X, dX = AX dt + e dS, where A is the companion matrix of a(z) and e is the
/// last unit vector (Definition 2.2 of arXiv 1912.10083).
///
/// ```
/// // a(z) = (z + 1)(z + 2) and b(z) = z + 1.5
/// let carma = carma_statespace::Carma::new(&[3.0, 2.0], &[1.5])?;
/// assert_eq!(carma.roots(), [(-1.0).into(), (-2.0).into()]);
/// assert_eq!(carma.modes()?[0].weight, 0.5.into());
/// # Ok::<(), carma_statespace::Error>(())
/// ```
///
/// The order p is at most [`MAX_ORDER`]. Roots may be real, complex or repeated.
///
/// Brockwell (2001), *Lévy-driven CARMA processes*, Annals of the Institute of Statistical Mathematics 53, 113-124.
#[derive(Debug, Clone, PartialEq)]
pub struct Carma {
    ar: Vec<f64>,
    ma: Vec<f64>,
}

/// One term α exp(ηt) of the kernel.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Mode {
    /// The root η of a(z).
    pub root: Complex64,
    /// α = b(η)/a'(η).
    pub weight: Complex64,
}

impl Carma {
    /// The process with `ar` = a_1..a_p and `ma` = b_0..b_(q-1). It need not be stable.
    ///
    /// # Errors
    /// Unless q < p ≤ [`MAX_ORDER`] and every coefficient is finite and at most 1e150 in size.
    pub fn new(ar: &[f64], ma: &[f64]) -> Result<Self, Error> {
        if ma.len() >= ar.len() || ar.len() > MAX_ORDER {
            return Err(Error::Order { p: ar.len(), q: ma.len() });
        }
        for (letter, first, coefficients) in [('a', 1, ar), ('b', 0, ma)] {
            for (k, &c) in (first..).zip(coefficients) {
                require(format_args!("{letter}{k}"), c, c.abs() <= MAX_COEFFICIENT, "at most 1e150 in size")?;
            }
        }
        Ok(Self { ar: ar.to_vec(), ma: ma.to_vec() })
    }

    /// The process whose polynomials have these roots. Complex roots must come in conjugate pairs.
    ///
    /// # Errors
    /// As [`Carma::new`].
    pub fn from_roots(ar_roots: &[Complex64], ma_roots: &[Complex64]) -> Result<Self, Error> {
        let mut ma = polynomial::from_roots(ma_roots.iter().copied());
        ma.reverse();
        Self::new(&polynomial::from_roots(ar_roots.iter().copied()), &ma)
    }

    /// The coefficients a_1..a_p.
    pub fn ar(&self) -> &[f64] {
        &self.ar
    }

    /// The coefficients b_0..b_(q-1).
    pub fn ma(&self) -> &[f64] {
        &self.ma
    }

    /// The order (p, q).
    pub fn order(&self) -> (usize, usize) {
        (self.ar.len(), self.ma.len())
    }

    /// The p × p companion matrix A, row by row.
    pub fn companion(&self) -> Vec<f64> {
        let p = self.ar.len();
        let shift = (0..p * (p - 1)).map(|index| f64::from(index % p == index / p + 1));
        shift.chain(self.ar.iter().rev().map(|a| -a)).collect()
    }

    /// The vector b = (b_0, ..., b_(q-1), 1, 0, ..., 0) that reads Y off the state.
    pub fn loading(&self) -> Vec<f64> {
        self.ma.iter().copied().chain([1.0]).chain(std::iter::repeat(0.0)).take(self.ar.len()).collect()
    }

    /// b(0)/a(0), the integral of the kernel: the level at which a unit drift holds Y.
    pub fn gain(&self) -> f64 {
        self.ma.first().unwrap_or(&1.0) / self.ar[self.ar.len() - 1]
    }

    /// The roots η_r of a(z), from the slowest decay to the fastest.
    pub fn roots(&self) -> Vec<Complex64> {
        polynomial::roots(&self.ar)
    }

    /// The roots of b(z), from the largest real part to the smallest.
    pub fn ma_roots(&self) -> Vec<Complex64> {
        polynomial::roots(&self.ma_tail())
    }

    /// Whether every root of a(z) has a negative real part.
    pub fn is_stable(&self) -> bool {
        polynomial::is_hurwitz(&self.ar)
    }

    /// The roots that a(z) and b(z) share, up to a relative change of `tolerance` in the coefficients.
    ///
    /// Each one cancels, so that a lower order describes the same process.
    pub fn common_roots(&self, tolerance: f64) -> Vec<Complex64> {
        let complex = |tail: &[f64]| tail.iter().map(Complex64::from).collect::<Vec<_>>();
        let (mut a, mut b) = (complex(&self.ar), complex(&self.ma_tail()));
        // A repeated root is computed inexactly, so try each polynomial's version of it.
        let candidates = [self.roots(), self.ma_roots()].concat();
        let mut common = Vec::new();
        while !b.is_empty() {
            let misfits = candidates.iter().map(|&z| (residual(&a, z).max(residual(&b, z)), z));
            let best = misfits.min_by(|x, y| x.0.total_cmp(&y.0));
            let Some((_, root)) = best.filter(|(misfit, _)| *misfit <= tolerance) else { break };
            (a, b) = (deflate(&a, root), deflate(&b, root));
            common.push(root);
        }
        common
    }

    /// The decomposition of the kernel into Σ_r α_r exp(η_r t) (Proposition 3.1).
    ///
    /// # Errors
    /// If two roots cannot be told apart. Nothing else in this crate needs distinct roots.
    pub fn modes(&self) -> Result<Vec<Mode>, Error> {
        let (roots, b) = (self.roots(), self.ma_tail());
        let mode = |(r, &root): (usize, &Complex64)| {
            let gaps = || roots.iter().enumerate().filter(|&(s, _)| s != r).map(|(_, other)| root - other);
            let derivative: Complex64 = gaps().product();
            let uncertainty = f64::EPSILON * magnitude(&self.ar, root) / derivative.norm();
            if gaps().all(|gap| gap.norm() > DISTINCT * uncertainty) {
                Ok(Mode { root, weight: evaluate(&b, root) / derivative })
            } else {
                Err(Error::RepeatedRoot { root })
            }
        };
        roots.iter().enumerate().map(mode).collect()
    }

    /// φ_1..φ_p in φ(B) = Π_r (1 - exp(η_r h) B) = 1 - φ_1 B - ... - φ_p B^p, for h = `step`.
    pub fn sampled_ar(&self, step: f64) -> Vec<f64> {
        let decays = self.roots().into_iter().map(|root| (root * step).exp());
        polynomial::from_roots(decays).iter().map(|c| -c).collect()
    }

    pub(crate) fn check_stable(&self) -> Result<(), Error> {
        if self.is_stable() { Ok(()) } else { Err(Error::Unstable { root: self.roots()[0] }) }
    }

    /// b(z) in the form that [`polynomial`] takes.
    pub(crate) fn ma_tail(&self) -> Vec<f64> {
        self.ma.iter().rev().copied().collect()
    }
}
