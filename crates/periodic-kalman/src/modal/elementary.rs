//! The exponential, sine and cosine without a branch or a table, so that a loop over them runs in vector lanes.
//!
//! Each reduces its argument by a multiple of a constant that is split in two (Cody and Waite), and sums a Taylor series.

use std::f64::consts::{FRAC_2_PI, LOG2_E};

/// Adding this rounds a number under 2^51 to a whole one, which then stands in the low bits of the sum.
const ROUNDER: f64 = 1.5 * (1_u64 << 52) as f64;

/// ln 2 and π/2. The first part of each ends in 20 zero bits, so that its multiples are exact.
const LN_2: [f64; 2] = [0.693_147_180_369_123_8, 1.908_214_929_270_587_7e-10];
const HALF_PI: [f64; 2] = [1.570_796_326_734_125_6, 6.077_100_506_506_192e-11];

/// Powers of e stop here. Products of smaller numbers would be subnormal and slow.
const GONE: f64 = -100.0;

/// The largest angle that can be reduced.
pub(super) const MAX_ANGLE: f64 = 1e14;

/// 1/n!
const TAYLOR: [f64; 17] = {
    let (mut terms, mut n) = ([1.0; 17], 1);
    while n < terms.len() {
        terms[n] = terms[n - 1] / n as f64;
        n += 1;
    }
    terms
};

/// Σ x^k / (first + 2k)! over `N` terms.
#[inline(always)]
fn series<const N: usize>(first: usize, x: f64) -> f64 {
    let mut sum = TAYLOR[first + 2 * (N - 1)];
    for k in (0..N - 1).rev() {
        sum = sum * x + TAYLOR[first + 2 * k];
    }
    sum
}

/// e^x for x ≤ 0.
#[inline(always)]
pub(super) fn exp(x: f64) -> f64 {
    // x = k ln 2 + r, with |r| ≤ 0.35
    let x = if x > GONE { x } else { GONE };
    let shifted = x * LOG2_E + ROUNDER;
    let k = shifted - ROUNDER;
    let r = (x - k * LN_2[0]) - k * LN_2[1];
    // e^x = 2^k (cosh r + sinh r)
    let power = f64::from_bits(shifted.to_bits().wrapping_add(1023) << 52);
    power * (series::<7>(0, r * r) + r * series::<7>(1, r * r))
}

#[inline(always)]
pub(super) fn sin_cos(x: f64) -> (f64, f64) {
    // x = k π/2 + r, with |r| ≤ π/4
    let shifted = x * FRAC_2_PI + ROUNDER;
    let (k, quarter) = (shifted - ROUNDER, shifted.to_bits());
    let r = (x - k * HALF_PI[0]) - k * HALF_PI[1];
    let (sine, cosine) = ((r * series::<8>(1, -r * r)).to_bits(), series::<9>(0, -r * r).to_bits());
    // Each quarter turn takes (sin, cos) to (cos, -sin).
    let swap = (sine ^ cosine) & (quarter & 1).wrapping_neg();
    let signed = |bits: u64, quarter: u64| f64::from_bits(bits ^ swap ^ ((quarter & 2) << 62));
    (signed(sine, quarter), signed(cosine, quarter.wrapping_add(1)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_match_the_standard_library() {
        for x in (0..200_000).map(|k| (f64::from(k) * 2e-4 - 25.0).exp()).chain([0.0]) {
            assert!(x > -GONE || (exp(-x) / (-x).exp() - 1.0).abs() < 3.0 * f64::EPSILON, "{x}");
            // Past a million, the reduction is as good as the angle's own rounding.
            let (tolerance, (sine, cosine)) = (f64::EPSILON * if x < 1e6 { 2.0 } else { x }, sin_cos(x));
            assert!((sine - x.sin()).abs() < tolerance && (cosine - x.cos()).abs() < tolerance, "{x}");
        }
        assert_eq!(exp(f64::NEG_INFINITY), exp(GONE));
    }
}
