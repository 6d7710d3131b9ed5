//! Monic polynomials z^n + c_1 z^(n-1) + ... + c_n, each given as the slice c_1..c_n.

use faer::Mat;
use num_complex::Complex64;

/// The largest autoregressive order p.
pub const MAX_ORDER: usize = sslcarma_linalg::MAX_SIZE;

/// Balancing rescales a row and its column only if that cuts their norm to this share, so that it must end.
const WORTH_BALANCING: f64 = 0.95;

/// Laguerre's method triples the digits at each step, so a relative step this small is the last that counts.
const CONVERGED: f64 = 1e-9;
const LAGUERRE_STEPS: usize = 30;

/// The relative error in a coefficient that a sound division by the roots can leave.
const ROUNDING: f64 = 1e-14;

pub(crate) fn evaluate<T: Copy + Into<Complex64>>(tail: &[T], z: Complex64) -> Complex64 {
    tail.iter().fold(Complex64::ONE, |sum, &c| sum * z + c.into())
}

/// The sum of the sizes of the terms at `z`, which sets the scale of the rounding in [`evaluate`].
pub(crate) fn magnitude<T: Copy + Into<Complex64>>(tail: &[T], z: Complex64) -> f64 {
    tail.iter().fold(1.0, |sum, &c| sum * z.norm() + c.into().norm())
}

/// The relative change to the coefficients that would make `z` a root.
pub(crate) fn residual<T: Copy + Into<Complex64>>(tail: &[T], z: Complex64) -> f64 {
    evaluate(tail, z).norm() / magnitude(tail, z).max(f64::MIN_POSITIVE)
}

/// Divides by z - `root`, and drops the remainder.
pub(crate) fn deflate(tail: &[Complex64], root: Complex64) -> Vec<Complex64> {
    (1..tail.len()).map(|n| evaluate(&tail[..n], root)).collect()
}

/// The polynomial with these roots, which must come in conjugate pairs.
pub(crate) fn from_roots(roots: impl Iterator<Item = Complex64>) -> Vec<f64> {
    let mut product = vec![Complex64::ONE];
    for root in roots {
        product.push(Complex64::ZERO);
        for i in (1..product.len()).rev() {
            product[i] = product[i] - root * product[i - 1];
        }
    }
    product[1..].iter().map(|c| c.re).collect()
}

/// Routh's test that every root has a negative real part.
pub(crate) fn is_hurwitz(tail: &[f64]) -> bool {
    let mut table = [0.0; MAX_ORDER + 2];
    table[0] = 1.0;
    table[1..=tail.len()].copy_from_slice(tail);
    // The two current rows of Routh's table lie interleaved.
    (0..tail.len()).all(|row| {
        let ratio = table[row] / table[row + 1];
        for i in (row + 2..=tail.len()).step_by(2) {
            table[i] -= ratio * table[i + 1];
        }
        table[row + 1] > 0.0
    })
}

/// The roots, from the largest real part to the smallest.
pub(crate) fn roots(tail: &[f64]) -> Vec<Complex64> {
    let mut roots = match *tail {
        [] => Vec::new(),
        [c] => vec![Complex64::from(-c)],
        [linear, constant] => quadratic_roots(linear, constant).to_vec(),
        _ => by_deflation(tail).unwrap_or_else(|| by_eigenvalues(tail)),
    };
    roots.sort_by(|x, y| y.re.total_cmp(&x.re).then(y.im.total_cmp(&x.im)));
    roots
}

fn by_eigenvalues(tail: &[f64]) -> Vec<Complex64> {
    balanced_companion(tail).eigenvalues().unwrap_or_else(|_| vec![f64::NAN.into(); tail.len()])
}

/// Divides out the roots from the smallest up, which is several times quicker than [`by_eigenvalues`]. There is no
/// result unless they multiply back to the polynomial.
fn by_deflation(tail: &[f64]) -> Option<Vec<Complex64>> {
    let (mut rest, mut roots) = ([&[1.0], tail].concat(), Vec::with_capacity(tail.len()));
    while rest.len() > 3 {
        let root = laguerre(&rest)?;
        let is_real = root.im.abs() <= ROUNDING * root.re.abs();
        let (linear, constant) = if is_real { (-root.re, 0.0) } else { (-2.0 * root.re, root.norm_sqr()) };
        if is_real {
            roots.push(root.re.into())
        } else {
            roots.extend([root, root.conj()])
        }
        rest[1] -= linear;
        (2..rest.len()).for_each(|k| rest[k] -= linear * rest[k - 1] + constant * rest[k - 2]);
        rest.truncate(tail.len() + 1 - roots.len());
    }
    match rest[1..] {
        [linear, constant] => roots.extend(quadratic_roots(linear, constant)),
        _ => roots.push((-rest[1]).into()),
    }
    let agrees = |(found, given): (&f64, &f64)| (found - given).abs() <= ROUNDING * given.abs();
    from_roots(roots.iter().copied()).iter().zip(tail).all(agrees).then_some(roots)
}

/// The root that Laguerre's method reaches from 0, as a rule the smallest. The coefficients include the leading one.
fn laguerre(coefficients: &[f64]) -> Option<Complex64> {
    let (degree, mut z) = ((coefficients.len() - 1) as f64, Complex64::ZERO);
    for _ in 0..LAGUERRE_STEPS {
        // The value p, and then p' and p''/2
        let [value, first, second] =
            coefficients.iter().fold([Complex64::ZERO; 3], |[p, q, r], c| [p * z + c, q * z + p, r * z + q]);
        // z ← z - np/(p' ± √((n - 1)²p'² - n(n - 1)pp'')), with the sign that makes the step shorter
        let square = (degree - 1.0) * ((degree - 1.0) * first * first - 2.0 * degree * value * second);
        let spread = square_root(square);
        let step = degree * value / (first + spread * (first.conj() * spread).re.signum());
        z -= step;
        if step.norm_sqr() <= (CONVERGED * CONVERGED) * z.norm_sqr() {
            return Some(z);
        }
    }
    None
}

/// One of the two square roots, without the trigonometry of `Complex64::sqrt`.
fn square_root(z: Complex64) -> Complex64 {
    let large = z.norm_sqr().sqrt().midpoint(z.re.abs()).sqrt();
    let small = z.im / (2.0 * large);
    if z.re >= 0.0 { Complex64::new(large, small) } else { Complex64::new(small, large) }
}

fn quadratic_roots(linear: f64, constant: f64) -> [Complex64; 2] {
    let centre = -linear / 2.0;
    let discriminant = centre * centre - constant;
    let spread = discriminant.abs().sqrt();
    if discriminant <= 0.0 {
        return [Complex64::new(centre, spread), Complex64::new(centre, 0.0 - spread)];
    }
    // The small root comes from the product, which avoids cancellation.
    let large = centre + spread.copysign(centre);
    [large.into(), (constant / large).into()]
}

/// The companion matrix after Parlett and Reinsch's balancing, without which a fast root swamps the slow ones.
fn balanced_companion(tail: &[f64]) -> Mat<f64> {
    let n = tail.len();
    let mut matrix = Mat::from_fn(n, n, |i, j| if i == 0 { -tail[j] } else { f64::from(i == j + 1) });
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for i in 0..n {
            let others = || (0..n).filter(|&j| j != i);
            let row: f64 = others().map(|j| matrix[(i, j)].abs()).sum();
            let column: f64 = others().map(|j| matrix[(j, i)].abs()).sum();
            let factor = ((row.log2() - column.log2()) / 2.0).round().exp2();
            if factor.is_normal() && column * factor + row / factor < WORTH_BALANCING * (column + row) {
                for j in others() {
                    matrix[(i, j)] /= factor;
                    matrix[(j, i)] *= factor;
                }
                changed = true;
            }
        }
    }
    matrix
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn deflation_finds_the_eigenvalues_across_many_scales() {
        let (mut found, mut turn) = (0, 0.0_f64);
        let mut draw = || {
            turn += 0.618_033_988_749_895;
            -(12.0 * (turn * turn).fract() - 6.0).exp()
        };
        for case in 0..600 {
            let mut truth: Vec<Complex64> = (0..1 + case % 4).map(|_| draw().into()).collect();
            for _ in 0..1 + case % 3 {
                let root = Complex64::new(draw(), draw());
                truth.extend([root, root.conj()]);
            }
            let tail = from_roots(truth.into_iter());
            let Some(quick) = by_deflation(&tail) else { continue };
            found += 1;
            for root in by_eigenvalues(&tail) {
                assert!(quick.iter().any(|other| (other / root - 1.0).norm() < 1e-7), "{tail:?}");
            }
        }
        assert!(found > 500, "{found}");
    }
}
