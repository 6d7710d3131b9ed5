//! Finds the steps without a jump, as the hyperplane on which windows of p + 1 values agree.
//!
//! Hyperplanes through a few windows are tried, first among those that fall the most, and the one with the most
//! members wins. Membership is first tried for exact values. Failing that, it starts as loose as six significant
//! digits demand, and tightens to the rounding that the members turn out to have.

use rand::SeedableRng;
use rand_pcg::Pcg64;

use crate::Error;
use crate::moments::quantile;
use crate::regression::{prewhiten, regress};

/// The relative error of a value with six significant digits, at the worst.
const SIX_DIGITS: f64 = 5e-6;

/// The same for exact values, with room for the error of a hyperplane. Tried first, it keeps out the windows of a
/// smooth process that have a jump and yet agree to six digits.
const EXACT: f64 = 1e-12;

/// A hyperplane through p rounded windows misses its other members by many times their rounding, so it is
/// refitted within each of these multiples in turn.
const LOOSENESS: [f64; 4] = [100.0, 20.0, 4.0, 1.0];

/// The most windows that take part in the search.
const MAX_POOL: usize = 20_000;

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

struct Windows<'a> {
    values: &'a [f64],
    p: usize,
    /// p, and one more with a constant.
    unknowns: usize,
    floor: f64,
}

pub(super) fn find(
    values: &[f64],
    p: usize,
    drift: bool,
    check: impl Fn() -> Result<(), Error>,
) -> Result<Plane, Error> {
    let floor = quantile(values.iter().filter(|x| !x.is_nan()).map(|x| x.abs()).collect(), 0.5);
    let windows = Windows { values, p, unknowns: p + usize::from(drift), floor };
    let ranked = windows.ranked();
    let search = |rounding: f64| {
        let plane = windows.consensus(&ranked[..ranked.len().min(MAX_POOL)], rounding, &check);
        plane.map(|plane| Some((plane?, rounding))).transpose()
    };
    let Some((mut plane, rounding)) = search(EXACT).or_else(|| search(SIX_DIGITS)).transpose()? else {
        return Err(Error::Pathwise(format!(
            "the series has too few quiet steps, where {p} in a row pass without a jump. Noise, rounding to under six \
             digits, an unstated drift or too low an order hides them, and realized variances have none"
        )));
    };

    let (mut tolerance, mut members) = (rounding, windows.members(&ranked, &plane, rounding));
    for _ in 0..8 {
        let Some((refitted, typical)) = windows.robust_fit(&members) else { break };
        plane = refitted;
        let tighter = (12.0 * typical).clamp(50.0 * f64::EPSILON, rounding);
        let kept = windows.members(&ranked, &plane, tighter);
        tolerance = tighter;
        if kept == members || kept.len() <= windows.unknowns {
            break;
        }
        members = kept;
    }
    if !windows.needs_last_lag(&members, tolerance) {
        return Err(Error::Pathwise(
            "the quiet steps fit a lower order: a root is absent, or too fast to see at this step".into(),
        ));
    }
    let misfit =
        |end: usize| (end >= p).then(|| windows.misfit(end, &plane)).filter(|misfit| !misfit.is_nan());
    let quiet =
        (0..values.len()).map(|end| Some(misfit(end)? <= (10.0 * tolerance).min(SIX_DIGITS))).collect();
    let constant = plane.get(p).map_or(0.0, |constant| constant * floor);
    plane.truncate(p);
    let tolerance = tolerance * (1.0 + plane.iter().map(|c| c.abs()).sum::<f64>());
    // φ(1) is what a constant level leaves of a window, so this is the relative error that a_p may have.
    if tolerance > 5e-3 * (1.0 - plane.iter().sum::<f64>()).abs() {
        return Err(Error::Pathwise(
            "the path is too smooth, for its rounding, to show which steps have no jump".into(),
        ));
    }
    Ok(Plane {
        phi: plane,
        constant,
        tolerance,
        floor,
        quiet,
        fingerprint: members.iter().map(|&end| end as u64).sum(),
    })
}

impl Windows<'_> {
    /// The last index of each usable window, from the likeliest to be quiet to the least.
    fn ranked(&self) -> Vec<usize> {
        // Zeros and repeated values would agree on a hyperplane that means nothing.
        let usable = |&end: &usize| {
            let window = &self.values[end - self.p..=end];
            window.iter().all(|x| x.is_normal()) && window.windows(2).all(|pair| pair[0] != pair[1])
        };
        let errors = prewhiten(self.values, self.p);
        let rise =
            |end: usize| errors[end + 1 - self.p..=end].iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let mut ranked: Vec<(f64, usize)> =
            (self.p..self.values.len()).filter(usable).map(|end| (rise(end), end)).collect();
        ranked.sort_by(|x, y| x.0.total_cmp(&y.0));
        ranked.into_iter().map(|(_, end)| end).collect()
    }

    /// The hyperplane with the most members in the `pool`, if they are far more than chance would give.
    fn consensus(
        &self,
        pool: &[usize],
        rounding: f64,
        check: impl Fn() -> Result<(), Error>,
    ) -> Result<Option<Vec<f64>>, Error> {
        let (mut rng, trials) = (Pcg64::seed_from_u64(0), (25 << self.unknowns).min(2000));
        let (mut best, mut most) = (None, self.unknowns + 5);
        let mut drawn_from = 4 * self.unknowns;
        while drawn_from / 2 < pool.len() && pool.len() > most {
            check()?;
            let (front, before) = (&pool[..drawn_from.min(pool.len())], most);
            for _ in 0..trials {
                let picks = rand::seq::index::sample(&mut rng, front.len(), self.unknowns);
                let picked: Vec<usize> = picks.iter().map(|k| front[k]).collect();
                if let Some((plane, count)) = self.grow(pool, &picked, rounding, most) {
                    (best, most) = (Some(plane), count);
                }
            }
            // A wider draw that adds nothing confirms the best so far.
            if best.is_some() && most == before {
                break;
            }
            drawn_from *= 3;
        }
        Ok(best)
    }

    /// Refines the hyperplane through the `picked` windows, if it ends with more members than `to_beat`.
    fn grow(
        &self,
        pool: &[usize],
        picked: &[usize],
        rounding: f64,
        to_beat: usize,
    ) -> Option<(Vec<f64>, usize)> {
        let (mut plane, mut counts) = (self.fit(picked)?, Vec::new());
        for looseness in LOOSENESS {
            let members = self.members(pool, &plane, looseness * rounding);
            if members.len() <= to_beat {
                return None;
            }
            plane = self.fit(&members)?;
            counts.push(members.len());
        }
        // By chance, membership would shrink in proportion to the tolerance.
        let count = counts[counts.len() - 1];
        let by_chance = self.members(pool, &plane, LOOSENESS[0] * rounding).len().saturating_sub(count)
            as f64
            / LOOSENESS[0];
        (count as f64 > (self.unknowns + 5) as f64 + 10.0 * by_chance).then_some((plane, count))
    }

    /// Whether the oldest value of each window explains much more than rounding could.
    fn needs_last_lag(&self, members: &[usize], tolerance: f64) -> bool {
        let column = |k: usize| if k < self.p { k } else { k + 1 };
        let entry = |row: usize, k: usize| self.entry(members[row], column(k)) / self.size(members[row]);
        let shorter = if self.unknowns == 1 {
            Some(Vec::new())
        } else {
            regress(members.len(), self.unknowns - 1, entry)
        };
        shorter.is_some_and(|mut plane| {
            plane.insert(self.p - 1, 0.0);
            members.iter().any(|&end| self.misfit(end, &plane) > 10.0 * tolerance)
        })
    }

    fn fit(&self, members: &[usize]) -> Option<Vec<f64>> {
        regress(members.len(), self.unknowns, |row, column| {
            self.entry(members[row], column) / self.size(members[row])
        })
    }

    /// The hyperplane of the `members`, and their median misfit.
    ///
    /// A window with a tiny jump can pass for a member, and pull the hyperplane so close that it stays one. Those in
    /// the other half of the series then agree far better among themselves.
    fn robust_fit(&self, members: &[usize]) -> Option<(Vec<f64>, f64)> {
        let judged = |some: &[usize]| {
            let plane = self.fit(some)?;
            let typical = quantile(members.iter().map(|&end| self.misfit(end, &plane)).collect(), 0.5);
            Some((plane, typical))
        };
        let whole = judged(members)?;
        let mut in_time = members.to_vec();
        in_time.sort_unstable();
        let halves: [&[usize]; 2] = in_time.split_at(members.len() / 2).into();
        let large = halves.iter().filter(|half| half.len() > 2 * self.unknowns);
        let better = large.filter_map(|half| judged(half)).find(|half| 4.0 * half.1 < whole.1);
        Some(better.unwrap_or(whole))
    }

    fn members(&self, pool: &[usize], plane: &[f64], tolerance: f64) -> Vec<usize> {
        pool.iter().copied().filter(|&end| self.misfit(end, plane) <= tolerance).collect()
    }

    /// The window's error, relative to the most that rounding each value by its own size could cause.
    fn misfit(&self, end: usize, plane: &[f64]) -> f64 {
        let terms = (1..).zip(plane).map(|(column, c)| c * self.entry(end, column));
        let (error, reach) = terms
            .fold((self.values[end], self.values[end].abs()), |(error, reach), term| {
                (error - term, reach + term.abs())
            });
        error.abs() / reach.max(self.floor)
    }

    /// The value `column` steps before the end of a window, or the stand-in for the constant.
    fn entry(&self, end: usize, column: usize) -> f64 {
        if column <= self.p { self.values[end - column] } else { self.floor }
    }

    fn size(&self, end: usize) -> f64 {
        self.values[end - 1].abs().max(self.values[end].abs()).max(self.floor)
    }
}
