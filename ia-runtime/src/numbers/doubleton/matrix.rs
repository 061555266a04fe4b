//! The small dense matrices of Lohner's method.

use std::ops::{Index, IndexMut};

use ia_core::Interval;
use ia_core::backend::{Batch, Stored, Task, dispatch};
use ia_core::step::pair;

use crate::numbers::rounding::{plus_minus, total_magnitude};

/// The greatest `‖I - R·A‖∞` at which `R` is taken as a guess at `A⁻¹`. Any bound below 1 proves `A` regular.
const MAX_DEFECT: f64 = 0.5;
/// `1 / (1 - MAX_DEFECT)`, exactly.
const INVERSE_GROWTH: f64 = 2.0;

/// A square interval matrix.
#[derive(Clone, Debug)]
pub struct Square {
    size: usize,
    /// Row by row.
    entries: Vec<Interval>,
}

impl Index<(usize, usize)> for Square {
    type Output = Interval;
    fn index(&self, (row, column): (usize, usize)) -> &Interval {
        &self.entries[row * self.size + column]
    }
}

impl IndexMut<(usize, usize)> for Square {
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut Interval {
        &mut self.entries[row * self.size + column]
    }
}

/// Adds `left · right` to `result`. Both of the latter have `columns` columns, and lie row by row.
struct AddProduct<'a> {
    left: &'a Square,
    right: &'a [Interval],
    columns: usize,
    result: &'a mut [Interval],
}

impl Task for AddProduct<'_> {
    type Output = ();
    #[inline(always)]
    fn run<One: Stored<Memory = Interval>, Many: Stored<Memory = Batch>>(self) {
        let Self { left, right, columns, result } = self;
        debug_assert!(right.len() == left.size * columns && result.len() == right.len());
        for (row, sums) in left.entries.chunks(left.size.max(1)).zip(result.chunks_mut(columns.max(1))) {
            for (column, sum) in sums.iter_mut().enumerate() {
                let mut total = One::splat(0.0);
                for (k, entry) in row.iter().enumerate() {
                    total =
                        total.add_up(pair::mul(One::load(entry), One::load(&right[k * columns + column])));
                }
                *sum = total.add_up(One::load(sum)).store();
            }
        }
    }
}

/// Rotates two rows so that `lower[pivot]` becomes about zero.
fn rotate(upper: &mut [f64], lower: &mut [f64], pivot: usize) {
    if lower[pivot] == 0.0 {
        return;
    }
    let radius = upper[pivot].hypot(lower[pivot]);
    let (cos, sin) = (upper[pivot] / radius, lower[pivot] / radius);
    for (a, b) in upper.iter_mut().zip(lower) {
        (*a, *b) = (cos * *a + sin * *b, cos * *b - sin * *a);
    }
}

impl Square {
    pub fn from_fn(size: usize, mut entry: impl FnMut(usize, usize) -> Interval) -> Self {
        let mut entries = Vec::with_capacity(size * size);
        (0..size).for_each(|row| entries.extend((0..size).map(|column| entry(row, column))));
        Self { size, entries }
    }

    pub fn identity(size: usize) -> Self {
        Self::from_fn(size, |row, column| f64::from(row == column).into())
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut entries = vec![Interval::ZERO; self.entries.len()];
        dispatch(AddProduct { left: self, right: &other.entries, columns: self.size, result: &mut entries });
        Self { size: self.size, entries }
    }

    /// `self · x + offset`.
    pub fn apply(&self, x: &[Interval], mut offset: Vec<Interval>) -> Vec<Interval> {
        dispatch(AddProduct { left: self, right: x, columns: 1, result: &mut offset });
        offset
    }

    /// Its midpoint, and what is left.
    pub fn centred(&self) -> (Self, Self) {
        let midpoint = Self::from_fn(self.size, |row, column| self[(row, column)].mid().into());
        let rest = Self::from_fn(self.size, |row, column| self[(row, column)] - midpoint[(row, column)]);
        (midpoint, rest)
    }

    /// A nearly orthogonal matrix of doubles whose first columns follow the longest edges of `self · sides`,
    /// and an enclosure of its inverse.
    pub fn orthogonal_basis(&self, sides: &[Interval]) -> (Self, Self) {
        let n = self.size;
        let transpose = self.triangulating_rotation(sides);
        let basis = Self::from_fn(n, |i, j| transpose[(j, i)]);
        match basis.inverse_near(transpose) {
            Some(inverse) => (basis, inverse),
            None => (Self::identity(n), Self::identity(n)),
        }
    }

    /// About `Qᵀ`, where `Q·R` is the midpoint with its columns sorted by the lengths of the edges of `self · sides`.
    fn triangulating_rotation(&self, sides: &[Interval]) -> Self {
        let n = self.size;
        let length = |j: usize| (0..n).map(|i| self[(i, j)].mag()).fold(0.0, f64::hypot) * sides[j].width();
        let mut columns: Vec<_> = (0..n).map(|j| (j, length(j))).collect();
        columns.sort_by(|(_, a), (_, b)| b.total_cmp(a));
        // Givens rotations turn `[A | I]` into `[R | Qᵀ]`.
        let row = |i| {
            let sorted = columns.iter().map(move |&(j, _)| self[(i, j)].mid());
            sorted.chain((0..n).map(move |j| f64::from(i == j)))
        };
        let mut rows: Vec<_> = (0..n).flat_map(row).collect();
        let width = 2 * n;
        for pivot in 0..n {
            for below in pivot + 1..n {
                let (upper, lower) = rows.split_at_mut(below * width);
                rotate(&mut upper[pivot * width..][..width], &mut lower[..width], pivot);
            }
        }
        Self::from_fn(n, |i, j| rows[i * width + n + j].into())
    }

    /// Encloses the inverse of `A`, from a guess `R`. `None` unless `A` is proved regular.
    ///
    /// **Theorem** (Neumann series). If `E = I - R·A` has `‖E‖∞ < 1`, then `A` is regular, and entry `(i, j)` of
    /// `A⁻¹ - R = E·A⁻¹` is at most row `i` of `E` in norm, times `max|R| / (1 - ‖E‖∞)`.
    fn inverse_near(&self, guess: Self) -> Option<Self> {
        let n = self.size;
        let product = guess.times(self);
        let row_norm = |i| total_magnitude((0..n).map(|j| (f64::from(i == j) - product[(i, j)]).mag()));
        let norms: Vec<_> = (0..n).map(row_norm).collect();
        if !norms.iter().all(|&norm| norm <= MAX_DEFECT) {
            return None;
        }
        let largest = guess.entries.iter().map(|entry| entry.mag()).fold(0.0, f64::max);
        Some(Self::from_fn(n, |i, j| guess[(i, j)] + plus_minus(norms[i]) * largest * INVERSE_GROWTH))
    }
}
