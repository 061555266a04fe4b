//! The Hansen-Sengupta operator at any precision.

use rug::Float;

use super::PreciseInterval;

/// `J·(x - centre) = -f(centre)`, multiplied by an approximate inverse of the middle of `J`.
pub(super) struct Linearization {
    /// Each row of the matrix, followed by its residual.
    rows: Vec<Vec<PreciseInterval>>,
    /// Whether the elimination cancelled nearly all bits.
    pub is_singular: bool,
}

impl Linearization {
    /// `jacobian` is square, and given row after row.
    pub fn new(jacobian: &[PreciseInterval], residuals: &[PreciseInterval], bits: u32) -> Self {
        let n = residuals.len();
        let entry = |k: usize, j: usize| if j < n { &jacobian[k * n + j] } else { &residuals[k] };
        let Some(inverse) = (n > 1).then(|| invert(jacobian, n, bits)).flatten() else {
            let rows = (0..n).map(|i| (0..=n).map(|j| entry(i, j).clone()).collect()).collect();
            return Self { rows, is_singular: n > 1 };
        };
        let combine = |weights: &[PreciseInterval], j: usize| {
            (1..n).fold(&weights[0] * entry(0, j), |sum, k| sum + &weights[k] * entry(k, j))
        };
        let rows = inverse.iter().map(|weights| (0..=n).map(|j| combine(weights, j)).collect()).collect();
        Self { rows, is_singular: false }
    }

    /// Narrows `x` to its zeros by one Gauss-Seidel sweep, and leaves a side empty if it has none.
    ///
    /// True if each image lies strictly inside its side. Then `x` holds exactly one zero (Hansen and
    /// Sengupta, 1981), provided that the function is Lipschitz on it and `centre` lies in it.
    pub fn sweep(&self, x: &mut [PreciseInterval], centre: &[PreciseInterval]) -> bool {
        let mut offsets: Vec<_> = x.iter().zip(centre).map(|(x, centre)| x - centre).collect();
        let mut is_inside = true;
        for (i, row) in self.rows.iter().enumerate() {
            let others = (0..x.len()).filter(|&j| j != i);
            let rest = others.fold(-&row[x.len()], |rest, j| rest - &row[j] * &offsets[j]);
            let image = offsets[i].mul_rev(&row[i], &rest) + &centre[i];
            is_inside &= !row[i].contains(0.0) && !image.is_empty() && image.is_interior(&x[i]);
            x[i] = x[i].intersection(&image);
            if x[i].is_empty() {
                return false;
            }
            offsets[i] = &x[i] - &centre[i];
        }
        is_inside
    }

    /// Whether the width of the residuals alone keeps the image of this side from being much narrower.
    pub fn is_blurred(&self, i: usize, side: &PreciseInterval) -> bool {
        let row = &self.rows[i];
        !row[i].contains(0.0) && row[self.rows.len()].width() * 16 > side.width() * row[i].mig()
    }
}

/// An approximate inverse of the midpoint matrix, by Gauss-Jordan elimination with partial pivoting.
fn invert(matrix: &[PreciseInterval], n: usize, bits: u32) -> Option<Vec<Vec<PreciseInterval>>> {
    let entry = |i: usize, j: usize| {
        if j < n { matrix[i * n + j].mid() } else { Float::with_val(bits, u8::from(j == n + i)) }
    };
    let mut rows: Vec<Vec<_>> = (0..n).map(|i| (0..2 * n).map(|j| entry(i, j)).collect()).collect();
    for p in 0..n {
        let best = (p..n).max_by(|&a, &b| rows[a][p].as_abs().total_cmp(&rows[b][p].as_abs()))?;
        rows.swap(p, best);
        let noise =
            (0..n).fold(Float::new(bits), |most, i| most.max(&entry(i, p).abs())) >> bits.saturating_sub(16);
        if !rows[p][p].is_normal() || *rows[p][p].as_abs() < noise {
            return None;
        }
        let pivot: Vec<_> = rows[p].iter().map(|entry| Float::with_val(bits, entry / &rows[p][p])).collect();
        for row in &mut rows {
            let factor = row[p].clone();
            row.iter_mut().zip(&pivot).for_each(|(entry, pivot)| *entry -= &factor * pivot);
        }
        rows[p] = pivot;
    }
    let exactly = |entry: &Float| entry.is_finite().then(|| PreciseInterval::point(bits, entry));
    rows.iter().map(|row| row[n..].iter().map(exactly).collect()).collect()
}
