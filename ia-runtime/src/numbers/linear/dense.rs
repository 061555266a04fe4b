//! Small dense floating-point kernels. Their results only propose; interval arithmetic proves.

/// Rows are padded to a multiple of this, so that loops need no remainder.
pub(crate) const CHUNK: usize = 8;

/// A row-major matrix that keeps its allocation when it is resized.
#[derive(Clone, Debug, Default)]
pub(crate) struct Dense {
    stride: usize,
    entries: Vec<f64>,
}

impl Dense {
    /// Makes it a zero matrix of this size.
    #[inline(always)]
    pub fn reset(&mut self, rows: usize, columns: usize) {
        self.stride = columns.next_multiple_of(CHUNK);
        crate::numbers::sides::reset(&mut self.entries, rows * self.stride, 0.0);
    }

    #[inline(always)]
    pub fn stride(&self) -> usize {
        self.stride
    }

    #[inline(always)]
    pub fn row(&self, i: usize) -> &[f64] {
        &self.entries[i * self.stride..][..self.stride]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, i: usize) -> &mut [f64] {
        &mut self.entries[i * self.stride..][..self.stride]
    }

    /// Adds `factor` times row `from` to another row.
    #[inline(always)]
    pub fn add_row(&mut self, to: usize, factor: f64, from: usize) {
        let (low, high) = self.entries.split_at_mut(to.max(from) * self.stride);
        let (low, high) = (&mut low[to.min(from) * self.stride..][..self.stride], &mut high[..self.stride]);
        if to < from { add_scaled(low, factor, high) } else { add_scaled(high, factor, low) }
    }

    /// Solves `self · x = right` in place for a symmetric matrix, which it overwrites. False unless the
    /// matrix is positive definite.
    #[inline(always)]
    pub fn solve_definite(&mut self, right: &mut [f64]) -> bool {
        let n = right.len();
        ia_core::budget::spend((n * n * (n + 24) / 16) as u64);
        for p in 0..n {
            let pivot = self[(p, p)];
            if !(pivot > 0.0 && pivot.is_finite()) {
                return false;
            }
            for i in p + 1..n {
                let factor = self[(i, p)] / pivot;
                if factor != 0.0 {
                    self.add_row(i, -factor, p);
                    right[i] -= factor * right[p];
                }
            }
        }
        for p in (0..n).rev() {
            let known: f64 = (p + 1..n).map(|j| self[(p, j)] * right[j]).sum();
            right[p] = (right[p] - known) / self[(p, p)];
        }
        right.iter().all(|x| x.is_finite())
    }
}

impl std::ops::Index<(usize, usize)> for Dense {
    type Output = f64;
    #[inline(always)]
    fn index(&self, (i, j): (usize, usize)) -> &f64 {
        &self.entries[i * self.stride + j]
    }
}

impl std::ops::IndexMut<(usize, usize)> for Dense {
    #[inline(always)]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut f64 {
        &mut self.entries[i * self.stride + j]
    }
}

/// Updates each entry of a padded row from the same entry of another.
#[inline(always)]
pub(crate) fn update(to: &mut [f64], from: &[f64], f: impl Fn(f64, f64) -> f64) {
    for (to, from) in to.as_chunks_mut::<CHUNK>().0.iter_mut().zip(from.as_chunks::<CHUNK>().0) {
        let (mut chunk, from) = (*to, *from);
        for i in 0..CHUNK {
            chunk[i] = f(chunk[i], from[i]);
        }
        *to = chunk;
        // Keeps the compiler from vectorising across chunks, which needs gathers.
        std::hint::black_box(());
    }
}

/// `to += factor · from`, on padded rows.
#[inline(always)]
pub(crate) fn add_scaled(to: &mut [f64], factor: f64, from: &[f64]) {
    update(to, from, |sum, term| sum + factor * term);
}

/// Bounds the relative error of a sum of `terms` products in any order, with room for the few further
/// roundings of computing an error bound (Higham's γ, doubled).
#[inline(always)]
pub(crate) fn relative_error(terms: usize) -> f64 {
    (terms + 8) as f64 * f64::EPSILON
}

/// Bounds what all the products of a sum can lose to underflow.
pub(crate) const UNDERFLOW: f64 = 1e-300;

/// A centre and a radius that cover a bounded interval. The radius is zero for a single number.
#[inline(always)]
pub(crate) fn centre_radius(x: ia_core::Interval) -> (f64, f64) {
    let (inf, sup) = ia_core::interval::bounds(x);
    let centre = if inf == sup { inf } else { 0.5 * inf + 0.5 * sup };
    // A difference that underflows is exact, and otherwise errs by half a step at most.
    (centre, (sup - centre).max(centre - inf) * (1.0 + 2.0 * f64::EPSILON))
}
