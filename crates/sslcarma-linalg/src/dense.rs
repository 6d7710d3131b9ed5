//! Square matrices of any size, as flat slices, row by row. Nothing here allocates unless it returns a `Vec`.

/// The error, on the scale of correlations, allowed in a covariance that was computed or printed elsewhere.
const ROUNDING: f64 = 1e-9;

/// Σ x_i y_i, summed in order, over as many entries as the shorter slice has.
#[inline]
pub fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(x, y)| x * y).sum()
}

/// The entries of Ax.
#[inline]
pub fn apply(matrix: &[f64], vector: &[f64]) -> impl Iterator<Item = f64> {
    matrix.chunks_exact(vector.len()).map(move |row| dot(row, vector))
}

/// x'Ax.
#[inline]
pub fn quadratic(matrix: &[f64], vector: &[f64]) -> f64 {
    let size = vector.len();
    (0..size).map(|i| vector[i] * dot(&matrix[i * size..][..size], vector)).sum()
}

/// Overwrites the front of `target` with the `values`.
pub fn assign(target: &mut [f64], values: impl Iterator<Item = f64>) {
    target.iter_mut().zip(values).for_each(|(entry, value)| *entry = value);
}

/// y ← y + factor x.
#[inline]
pub fn add_scaled(target: &mut [f64], factor: f64, values: &[f64]) {
    target.iter_mut().zip(values).for_each(|(entry, value)| *entry += factor * value);
}

/// A ← A + factor xx', exactly symmetric.
#[inline]
pub fn add_outer(matrix: &mut [f64], factor: f64, vector: &[f64]) {
    for (row, x) in matrix.chunks_exact_mut(vector.len()).zip(vector) {
        row.iter_mut().zip(vector).for_each(|(entry, y)| *entry += factor * (x * y));
    }
}

/// X ← FXF' for a symmetric X. The result is exactly symmetric. `scratch` must be as long as X.
#[inline]
pub fn sandwich(outer: &[f64], middle: &mut [f64], scratch: &mut [f64]) {
    let size = outer.len().isqrt();
    assign(scratch, outer.chunks_exact(size).flat_map(|row| apply(middle, row)));
    for i in 0..size {
        for j in 0..=i {
            middle[i * size + j] = dot(&scratch[i * size..][..size], &outer[j * size..][..size]);
            middle[j * size + i] = middle[i * size + j];
        }
    }
}

/// A'.
pub fn transpose(matrix: &[f64]) -> Vec<f64> {
    let size = matrix.len().isqrt();
    (0..matrix.len()).map(|index| matrix[index % size * size + index / size]).collect()
}

/// AB.
pub fn product(left: &[f64], right: &[f64]) -> Vec<f64> {
    let columns = transpose(right);
    left.chunks_exact(left.len().isqrt()).flat_map(|row| apply(&columns, row)).collect()
}

/// The entries A_ii.
#[inline]
pub fn diagonal(matrix: &[f64]) -> impl Iterator<Item = f64> {
    matrix.iter().step_by(matrix.len().isqrt() + 1).copied()
}

/// Whether two covariance matrices agree to within `tolerance` on the scale of correlations.
#[inline(always)]
pub fn agree(left: &[f64], right: &[f64], tolerance: f64) -> bool {
    let size = left.len().isqrt();
    let scale = |i: usize, j: usize| left[i * size + i].abs().sqrt() * left[j * size + j].abs().sqrt();
    (0..size)
        .all(|i| (0..=i).all(|j| (left[i * size + j] - right[i * size + j]).abs() <= tolerance * scale(i, j)))
}

/// Vectors l_k with Σ l_k l_k' equal to a covariance matrix, one after another. There are as many as its rank.
///
/// This is Cholesky's elimination. It pivots on the component with the largest share of its variance left, and stops when
/// all that is left is rounding.
pub fn root(matrix: &[f64]) -> Vec<f64> {
    let size = matrix.len().isqrt();
    let (mut rest, mut vectors) = (matrix.to_vec(), Vec::new());
    for _ in 0..size {
        let shares = diagonal(&rest).zip(diagonal(matrix)).map(|(left, whole)| left / whole).enumerate();
        let usable = shares.filter(|&(_, share)| share > size as f64 * f64::EPSILON);
        let Some((k, _)) = usable.max_by(|x, y| x.1.total_cmp(&y.1)) else { break };
        let spread = rest[k * size + k].sqrt();
        let vector: Vec<f64> = rest[k * size..][..size].iter().map(|entry| entry / spread).collect();
        add_outer(&mut rest, -1.0, &vector);
        vectors.extend(vector);
    }
    vectors
}

/// Whether a matrix is symmetric and positive semi-definite, up to rounding.
pub fn is_covariance(matrix: &[f64]) -> bool {
    let size = matrix.len().isqrt();
    let mut rest = matrix.to_vec();
    rest.iter_mut().step_by(size + 1).for_each(|variance| *variance *= 1.0 + ROUNDING);
    // Cholesky's elimination, in which a pivot of 0 needs a row of zeros.
    agree(matrix, &transpose(matrix), ROUNDING)
        && (0..size).all(|k| {
            let mut row = rest[k * size..][..size].to_vec();
            row[..k].fill(0.0);
            let spread = row[k].sqrt();
            if spread > 0.0 {
                row.iter_mut().for_each(|entry| *entry /= spread);
                add_outer(&mut rest, -1.0, &row);
            }
            spread > 0.0 || row.iter().all(|&entry| entry == 0.0)
        })
}
