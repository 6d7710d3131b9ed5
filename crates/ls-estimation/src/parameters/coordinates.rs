//! The map between the optimiser's box and θ: the charts of all the blocks, side by side.

use std::ops::Range;

use super::chart::{Axis, Chart, Map};
use super::problem::Problem;

/// A coordinate this close to a bound is at it.
const AT_BOUND: f64 = 1e-6;

pub(crate) struct Coordinates {
    /// θ, of which only the held entries matter.
    held: Vec<f64>,
    /// Each map, with the entries of θ that it gives and the coordinates that it reads.
    maps: Vec<(Map, Range<usize>, Range<usize>)>,
    axes: Vec<Axis>,
}

impl Coordinates {
    /// The box for the parameters that are not `fixed`, with sizes judged from θ.
    pub fn new(problem: &Problem<'_>, fixed: &[Option<f64>], theta: &[f64]) -> Self {
        let (sizes, typical) = (problem.sizes(theta), problem.typical(theta));
        let held = fixed.iter().map(|value| value.unwrap_or(0.0)).collect();
        let mut this = Self { held, maps: Vec::new(), axes: Vec::new() };
        for (block, entries) in problem.spec.placed() {
            let is_free = !entries.is_empty() && fixed[entries.clone()].iter().all(Option::is_none);
            if let Some(chart) = is_free.then(|| block.joint_chart(&theta[entries.clone()], &sizes)).flatten()
            {
                this.push(chart, entries);
                continue;
            }
            for (k, index) in entries.enumerate().filter(|&(_, index)| fixed[index].is_none()) {
                let chart = match problem.holds_level(index) {
                    true => Chart::signed(typical[index]),
                    false => block.chart(k, typical[index], &sizes),
                };
                this.push(chart, index..index + 1);
            }
        }
        this
    }

    fn push(&mut self, Chart { map, axes }: Chart, entries: Range<usize>) {
        self.maps.push((map, entries, self.axes.len()..self.axes.len() + axes.len()));
        self.axes.extend(axes);
    }

    /// The box, grown where it must be to hold the polynomials of θ.
    pub fn holding(mut self, theta: &[f64]) -> Self {
        let point = self.stretched(&self.encode(theta));
        for (axis, x) in self.axes.iter_mut().zip(point).filter(|(axis, _)| axis.is_soft) {
            axis.bounds = (axis.bounds.0.min(x), axis.bounds.1.max(x));
        }
        self
    }

    /// The box, with room for slower roots of a(z).
    pub fn slower(mut self) -> Self {
        self.axes.iter_mut().for_each(|axis| axis.bounds.0 -= axis.slack);
        self
    }

    pub fn bounds(&self) -> Vec<(f64, f64)> {
        self.axes
            .iter()
            .map(|Axis { bounds: (low, high), stride, .. }| (low / stride, high / stride))
            .collect()
    }

    fn stretched(&self, point: &[f64]) -> Vec<f64> {
        point.iter().zip(&self.axes).map(|(x, axis)| x * axis.stride).collect()
    }

    pub fn decode(&self, point: &[f64]) -> Vec<f64> {
        let (point, mut theta) = (self.stretched(point), self.held.clone());
        for (map, entries, own) in &self.maps {
            map.decode(&point[own.clone()], &mut theta[entries.clone()]);
        }
        theta
    }

    /// The coordinates of θ, which may lie outside the box.
    pub fn encode(&self, theta: &[f64]) -> Vec<f64> {
        let stretched = self.maps.iter().flat_map(|(map, entries, _)| map.encode(&theta[entries.clone()]));
        stretched.zip(&self.axes).map(|(x, axis)| x / axis.stride).collect()
    }

    /// Turns the gradient of the loss `in_theta` into its `gradient` in the coordinates.
    pub fn pull_back(&self, point: &[f64], in_theta: &[f64], gradient: &mut [f64]) {
        let point = self.stretched(point);
        for (map, entries, own) in &self.maps {
            map.pull_back(&point[own.clone()], &in_theta[entries.clone()], &mut gradient[own.clone()]);
        }
        gradient.iter_mut().zip(&self.axes).for_each(|(entry, axis)| *entry *= axis.stride);
    }

    /// For each of these entries of θ, its gradient in the coordinates.
    pub fn jacobian(&self, point: &[f64], entries: &[usize]) -> Vec<Vec<f64>> {
        let row = |&index: &usize| {
            let unit: Vec<f64> = (0..self.held.len()).map(|k| f64::from(k == index)).collect();
            let mut row = vec![0.0; point.len()];
            self.pull_back(point, &unit, &mut row);
            row
        };
        entries.iter().map(row).collect()
    }

    /// The entries of θ that are at a bound.
    pub fn at_bound(&self, point: &[f64]) -> Vec<usize> {
        let point = self.stretched(point);
        let mut found = Vec::new();
        for (_, entries, own) in &self.maps {
            for (x, Axis { bounds: (low, high), governs, .. }) in
                point[own.clone()].iter().zip(&self.axes[own.clone()])
            {
                let end = [*x < low + AT_BOUND, *x > high - AT_BOUND].iter().position(|&is_there| is_there);
                found.extend(end.and_then(|end| Some(entries.start + governs[end]?)));
            }
        }
        found
    }

    /// The least and greatest values of a parameter that has a coordinate to itself.
    pub fn limits(&self, index: usize) -> (f64, f64) {
        let (low, high): (Vec<f64>, Vec<f64>) = self.bounds().into_iter().unzip();
        (self.decode(&low)[index], self.decode(&high)[index])
    }
}
