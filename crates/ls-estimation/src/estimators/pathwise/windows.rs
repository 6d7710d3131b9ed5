//! Windows of p + 1 consecutive values, and how well they fit a hyperplane. A window is named by its last index.

use crate::regression::{prewhiten, regress};
use crate::stats::quantile;

/// The fit to half of the members replaces the fit to all if its median misfit is this many times smaller.
const CLEARLY_BETTER: f64 = 4.0;

pub(super) struct Windows<'a> {
    pub values: &'a [f64],
    pub p: usize,
    /// The coefficients of a hyperplane: p, and one more with a constant.
    pub unknowns: usize,
    /// The median size of a value. No window counts as smaller, and it stands in for the constant.
    pub floor: f64,
}

impl<'a> Windows<'a> {
    pub fn new(values: &'a [f64], p: usize, has_constant: bool) -> Self {
        let floor = quantile(values.iter().map(|x| x.abs()).collect(), 0.5);
        Self { values, p, unknowns: p + usize::from(has_constant), floor }
    }

    /// The usable windows, from the likeliest to be quiet to the least: those that rise least come first.
    pub fn ranked(&self) -> Vec<usize> {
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

    /// The hyperplane of the `members` by least squares, with each weighted by its size.
    pub fn fit(&self, members: &[usize]) -> Option<Vec<f64>> {
        regress(members.len(), self.unknowns, |row, column| self.scaled_entry(members[row], column))
    }

    /// The same with the coefficient of the oldest value held at 0.
    pub fn fit_without_last_lag(&self, members: &[usize]) -> Option<Vec<f64>> {
        let entry =
            |row: usize, k: usize| self.scaled_entry(members[row], if k < self.p { k } else { k + 1 });
        let mut plane =
            if self.unknowns == 1 { Vec::new() } else { regress(members.len(), self.unknowns - 1, entry)? };
        plane.insert(self.p - 1, 0.0);
        Some(plane)
    }

    /// The hyperplane of the `members`, and their median misfit.
    ///
    /// A window with a tiny jump can pass for a member, and pull the hyperplane so close that it stays one. Those in
    /// the other half of the series then agree far better among themselves.
    pub fn robust_fit(&self, members: &[usize]) -> Option<(Vec<f64>, f64)> {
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
        let better = large.filter_map(|half| judged(half)).find(|half| CLEARLY_BETTER * half.1 < whole.1);
        Some(better.unwrap_or(whole))
    }

    /// The windows of the `pool` that lie on the hyperplane.
    pub fn members(&self, pool: &[usize], plane: &[f64], tolerance: f64) -> Vec<usize> {
        pool.iter().copied().filter(|&end| self.misfit(end, plane) <= tolerance).collect()
    }

    /// The window's error, relative to the most that rounding each value by its own size could cause.
    pub fn misfit(&self, end: usize, plane: &[f64]) -> f64 {
        let terms = (1..).zip(plane).map(|(column, c)| c * self.entry(end, column));
        let last = self.values[end];
        let (error, reach) =
            terms.fold((last, last.abs()), |(error, reach), term| (error - term, reach + term.abs()));
        error.abs() / reach.max(self.floor)
    }

    /// The value `column` steps before the end of a window, or the stand-in for the constant.
    fn entry(&self, end: usize, column: usize) -> f64 {
        if column <= self.p { self.values[end - column] } else { self.floor }
    }

    fn scaled_entry(&self, end: usize, column: usize) -> f64 {
        self.entry(end, column) / self.values[end - 1].abs().max(self.values[end].abs()).max(self.floor)
    }
}
