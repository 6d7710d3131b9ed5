//! Finds the steps without a jump, as the hyperplane on which many windows of p + 1 values lie.
//!
//! The search is RANSAC (Fischler and Bolles, 1981): draw a few windows, fit a hyperplane through them, and keep the
//! one with the most members. Draws come first from the windows that fall the most, as in PROSAC (Chum and Matas, 2005).
//! The tolerance for membership then tightens to the rounding that the members turn out to have.

use rand::SeedableRng;
use rand_pcg::Pcg64;

use super::windows::Windows;
use crate::error::Error;
use crate::job::Job;

/// The relative error of a value with six significant digits, at the worst.
const SIX_DIGITS: f64 = 5e-6;

/// The same for exact values, with room for the error of a hyperplane. Tried first, it keeps out the windows of a
/// smooth process that have a jump and yet agree to six digits.
const EXACT: f64 = 1e-12;

/// No tolerance is tighter than the rounding that a simulated path gathers.
const TIGHTEST: f64 = 50.0 * f64::EPSILON;

/// A hyperplane through p rounded windows misses its other members by many times their rounding, so it is
/// refitted within each of these multiples in turn.
const LOOSENESS: [f64; 4] = [100.0, 20.0, 4.0, 1.0];

/// Rounding errors are bounded, so all members lie within this many median misfits.
const MEDIANS: f64 = 12.0;

/// A misfit or a count this many times what rounding or chance would give is real.
const CLEAR: f64 = 10.0;

/// The members that a hyperplane needs beyond those that it was drawn through.
const WITNESSES: usize = 5;

/// The draws in one round. If half the windows are quiet, 25 × 2^unknowns draws hold 25 with only quiet ones.
const CLEAN_DRAWS: usize = 25;
const MAX_DRAWS: usize = 2000;

/// The most windows that take part in the search.
const MAX_POOL: usize = 20_000;

/// The most rounds of tightening the tolerance. Two or three are usual.
const MAX_TIGHTENINGS: usize = 8;

/// The largest relative error in a_p that is accepted.
const MAX_ERROR: f64 = 5e-3;

/// Y_n = φ_1 Y_(n-1) + ... + φ_p Y_(n-p) + constant.
pub(super) struct Plane {
    pub phi: Vec<f64>,
    pub constant: f64,
    /// The error of a member is at most `tolerance` times its size, which counts as no less than `floor`.
    pub tolerance: f64,
    pub floor: f64,
    /// For each value, whether the window that it ends is a member, unless the window has a gap.
    pub quiet: Vec<Option<bool>>,
    /// A number that identifies the members, and so the data, whatever their unit.
    pub fingerprint: u64,
}

pub(super) fn find(values: &[f64], p: usize, drift: bool, job: &Job<'_>) -> Result<Plane, Error> {
    let refuse = |reason: &str| Err(Error::Pathwise(reason.to_owned()));
    let windows = Windows::new(values, p, drift);
    let ranked = windows.ranked();
    let search = |rounding: f64| {
        let plane = ransac(&windows, &ranked[..ranked.len().min(MAX_POOL)], rounding, job);
        plane.map(|plane| Some((plane?, rounding))).transpose()
    };
    let Some((mut plane, rounding)) = search(EXACT).or_else(|| search(SIX_DIGITS)).transpose()? else {
        return refuse(&format!(
            "the series has too few quiet steps, where {p} in a row pass without a jump. Noise, rounding to under six \
             digits, an unstated drift or too low an order hides them, and realized variances have none"
        ));
    };

    let mut tolerance = rounding;
    let mut members = windows.members(&ranked, &plane, rounding);
    for _ in 0..MAX_TIGHTENINGS {
        let Some((refitted, typical)) = windows.robust_fit(&members) else { break };
        plane = refitted;
        tolerance = (MEDIANS * typical).clamp(TIGHTEST, rounding);
        let kept = windows.members(&ranked, &plane, tolerance);
        if kept == members || kept.len() <= windows.unknowns {
            break;
        }
        members = kept;
    }
    let misses = |plane: Vec<f64>| members.iter().any(|&end| windows.misfit(end, &plane) > CLEAR * tolerance);
    if !windows.fit_without_last_lag(&members).is_some_and(misses) {
        return refuse(
            "the quiet steps fit a lower order: a root is absent, or too fast to see at this step",
        );
    }

    let misfit = |end: usize| (end >= p).then(|| windows.misfit(end, &plane)).filter(|x| !x.is_nan());
    let quiet =
        (0..values.len()).map(|end| Some(misfit(end)? <= (CLEAR * tolerance).min(SIX_DIGITS))).collect();
    let constant = plane.get(p).map_or(0.0, |constant| constant * windows.floor);
    let phi = plane[..p].to_vec();
    let tolerance = tolerance * (1.0 + phi.iter().map(|c| c.abs()).sum::<f64>());
    // φ(1) is what a constant level leaves of a window, so tolerance/φ(1) is the relative error that a_p may have.
    if tolerance > MAX_ERROR * (1.0 - phi.iter().sum::<f64>()).abs() {
        return refuse("the path is too smooth, for its rounding, to show which steps have no jump");
    }
    let fingerprint = members.iter().map(|&end| end as u64).sum();
    Ok(Plane { phi, constant, tolerance, floor: windows.floor, quiet, fingerprint })
}

/// The hyperplane with the most members in the `pool`, if they are far more than chance would give.
fn ransac(
    windows: &Windows<'_>,
    pool: &[usize],
    rounding: f64,
    job: &Job<'_>,
) -> Result<Option<Vec<f64>>, Error> {
    let mut rng = Pcg64::seed_from_u64(0);
    let (mut best, mut most) = (None, windows.unknowns + WITNESSES);
    // Each round draws from three times as many of the likeliest windows as the last.
    let mut reach = 4 * windows.unknowns;
    while reach / 2 < pool.len() && pool.len() > most {
        job.advance(0)?;
        let front = &pool[..reach.min(pool.len())];
        let before = most;
        for _ in 0..(CLEAN_DRAWS << windows.unknowns).min(MAX_DRAWS) {
            let picks = rand::seq::index::sample(&mut rng, front.len(), windows.unknowns);
            let picked: Vec<usize> = picks.iter().map(|k| front[k]).collect();
            if let Some((plane, count)) = refine(windows, pool, &picked, rounding, most) {
                (best, most) = (Some(plane), count);
            }
        }
        // A wider draw that adds nothing confirms the best so far.
        if best.is_some() && most == before {
            break;
        }
        reach *= 3;
    }
    Ok(best)
}

/// Refines the hyperplane through the `picked` windows, if it ends with more members than `to_beat`.
fn refine(
    windows: &Windows<'_>,
    pool: &[usize],
    picked: &[usize],
    rounding: f64,
    to_beat: usize,
) -> Option<(Vec<f64>, usize)> {
    let mut plane = windows.fit(picked)?;
    let mut count = 0;
    for looseness in LOOSENESS {
        let members = windows.members(pool, &plane, looseness * rounding);
        count = Some(members.len()).filter(|&count| count > to_beat)?;
        plane = windows.fit(&members)?;
    }
    // By chance, membership would shrink in proportion to the tolerance.
    let nearby = windows.members(pool, &plane, LOOSENESS[0] * rounding).len().saturating_sub(count);
    let by_chance = nearby as f64 / LOOSENESS[0];
    (count as f64 > (windows.unknowns + WITNESSES) as f64 + CLEAR * by_chance).then_some((plane, count))
}
