//! A square linear system at any precision, preconditioned for a sweep.

use ia_core::budget;
use rug::Float;

use super::PreciseInterval;
use crate::numbers::linear::sweep::Rows;

/// Rounding holds a step back once it alone would leave more than one part in this many of a side.
const BLUR: u32 = 16;

/// An entry that has cancelled to fewer bits than this is taken for zero.
const BITS_OF_A_PIVOT: u32 = 16;

/// `J·(x - centre) = -f(centre)`, multiplied by an approximate inverse of the middle of `J`.
pub(crate) struct Linearization {
    /// Each row of the matrix, followed by its residual.
    rows: Vec<Vec<PreciseInterval>>,
    /// Whether there is no such inverse, because the elimination cancelled nearly all bits or was interrupted.
    pub is_singular: bool,
}

impl Linearization {
    /// `jacobian` is square, and given row after row.
    pub fn new(jacobian: &[PreciseInterval], residuals: &[PreciseInterval], bits: u32) -> Self {
        let n = residuals.len();
        let entry = |k: usize, j: usize| if j < n { &jacobian[k * n + j] } else { &residuals[k] };
        let preconditioned = || {
            let columns: Vec<Vec<_>> =
                (0..=n).map(|j| (0..n).filter(|&k| !entry(k, j).is_zero()).collect()).collect();
            let combine = |weights: &[PreciseInterval], j: usize| {
                let terms = columns[j].iter().map(|&k| &weights[k] * entry(k, j));
                terms.reduce(|sum, term| sum + term).unwrap_or_else(|| PreciseInterval::point(bits, 0))
            };
            let row =
                |weights: Vec<_>| may_spend(n, bits).then(|| (0..=n).map(|j| combine(&weights, j)).collect());
            invert(jacobian, n, bits)?.into_iter().map(row).collect()
        };
        match (n > 1).then(preconditioned).flatten() {
            Some(rows) => Self { rows, is_singular: false },
            None => {
                let rows = (0..n).map(|i| (0..=n).map(|j| entry(i, j).clone()).collect()).collect();
                Self { rows, is_singular: n > 1 }
            }
        }
    }

    /// Whether the width of the residuals alone keeps side `i` of `x` from getting much narrower.
    pub fn is_blurred(&self, i: usize, x: &[PreciseInterval]) -> bool {
        let (row, noise) = (&self.rows[i], self.rows[i][x.len()].width());
        if !row[i].contains(0.0) {
            return noise * BLUR > x[i].width() * row[i].mig();
        }
        // Only bisection can go on, and it needs the function to vary by more than its noise.
        let changes = row.iter().zip(x).map(|(slope, side)| slope.mag() * side.width());
        noise > changes.fold(Float::new(32), |sum, change| sum + change)
    }
}

impl Rows<PreciseInterval> for Linearization {
    fn rank(&self) -> usize {
        self.rows.len()
    }

    fn unknown(&self, p: usize) -> usize {
        p
    }

    fn diagonal(&self, p: usize) -> &PreciseInterval {
        &self.rows[p][p]
    }

    fn rest(&self, p: usize, d: &[PreciseInterval]) -> PreciseInterval {
        let (row, n) = (&self.rows[p], d.len());
        let others = (0..n).filter(|&j| j != p && !row[j].is_zero());
        others.fold(-&row[n], |rest, j| rest - &row[j] * &d[j])
    }
}

/// Counts the work on a row of `n` entries. False once the search is interrupted, which a cubic step must
/// not keep waiting.
pub(crate) fn may_spend(n: usize, bits: u32) -> bool {
    budget::spend(n as u64 * u64::from(bits));
    !budget::is_interrupted()
}

/// An approximate inverse of the midpoint matrix, by elimination with partial pivoting. Clearing downward
/// first and skipping zeros makes it quadratic for a banded matrix.
fn invert(matrix: &[PreciseInterval], n: usize, bits: u32) -> Option<Vec<Vec<PreciseInterval>>> {
    let entry = |i: usize, j: usize| {
        if j < n { matrix[i * n + j].mid() } else { Float::with_val(bits, u8::from(j == n + i)) }
    };
    let row = |i: usize| may_spend(n, bits).then(|| (0..2 * n).map(|j| entry(i, j)).collect());
    let mut rows: Vec<Vec<_>> = (0..n).map(row).collect::<Option<_>>()?;
    let largest = |j: usize| rows.iter().fold(Float::new(bits), |most, row| most.max(&row[j].as_abs()));
    let noise: Vec<_> = (0..n).map(|j| largest(j) >> bits.saturating_sub(BITS_OF_A_PIVOT)).collect();
    for (p, noise) in noise.iter().enumerate() {
        let best = (p..n).max_by(|&a, &b| rows[a][p].as_abs().total_cmp(&rows[b][p].as_abs()))?;
        rows.swap(p, best);
        let (pivot, below) = rows[p..].split_first_mut()?;
        let divisor = pivot[p].clone();
        if !divisor.is_normal() || *divisor.as_abs() < *noise {
            return None;
        }
        pivot.iter_mut().for_each(|entry| *entry /= &divisor);
        clear(below, pivot, p, bits)?;
    }
    for p in (0..n).rev() {
        let (pivot, above) = rows[..=p].split_last_mut()?;
        clear(above, pivot, p, bits)?;
    }
    let exactly = |entry: &Float| entry.is_finite().then(|| PreciseInterval::point(bits, entry));
    rows.into_iter().map(|row| row[n..].iter().map(exactly).collect()).collect()
}

/// Clears column `p` of `rows`, unless the search is interrupted.
fn clear(rows: &mut [Vec<Float>], pivot: &[Float], p: usize, bits: u32) -> Option<()> {
    for row in rows.iter_mut().filter(|row| !row[p].is_zero()) {
        if !may_spend(row.len(), bits) {
            return None;
        }
        let factor = row[p].clone();
        for (entry, pivot) in row.iter_mut().zip(pivot).filter(|(_, pivot)| !pivot.is_zero()) {
            *entry -= &factor * pivot;
        }
    }
    Some(())
}
