//! Long lines cut down to what the eye can see.

use super::Axis;

/// The unbroken runs of a line, with only the lowest and highest point of each of `columns` columns.
///
/// No spike is lost, and the size of a figure does not grow with the data. A gap shows when it takes up a whole
/// column.
pub(super) fn runs(points: &[(f64, f64)], x: &Axis, columns: u32) -> Vec<Vec<(f64, f64)>> {
    let column = |point: &(f64, f64)| (x.share(point.0) * f64::from(columns)) as u32;
    let mut runs = vec![Vec::new()];
    for group in points.chunk_by(|a, b| column(a) == column(b)) {
        let present = || group.iter().copied().filter(|point| point.1.is_finite());
        let by_height = |a: &(f64, f64), b: &(f64, f64)| a.1.total_cmp(&b.1);
        match (present().min_by(by_height), present().max_by(by_height), runs.last_mut()) {
            (Some(low), Some(high), Some(run)) if low == high => run.push(low),
            (Some(low), Some(high), Some(run)) => {
                run.extend(if low.0 < high.0 { [low, high] } else { [high, low] })
            }
            _ => runs.push(Vec::new()),
        }
    }
    runs.retain(|run| !run.is_empty());
    runs
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_line_keeps_its_spike_and_its_gap() {
        let height = |n: i32| match n {
            12_345 => 99.0,
            50_000..60_000 => f64::NAN,
            _ => f64::from(n % 7),
        };
        let points: Vec<_> = (0..100_000).map(|n| (f64::from(n), height(n))).collect();
        let runs = runs(&points, &Axis::labelled("", 0.0, 1e5, Vec::new()), 100);
        assert_eq!(runs.len(), 2);
        assert!(runs[0].contains(&(12_345.0, 99.0)) && runs.concat().len() <= 200);
    }
}
