//! The small dense matrices of Lohner's method.

use std::ops::{Index, IndexMut};

use ia_core::Interval;
use ia_core::backend::{Batch, Stored, Task, dispatch};
use ia_core::step::pair;

use crate::numbers::rounding::{plus_minus, total_magnitude};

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

/// Adds the product of a square matrix and a matrix of this many columns to the last argument.
struct AddProduct<'a>(&'a Square, &'a [Interval], usize, &'a mut [Interval]);

impl Task for AddProduct<'_> {
    type Output = ();
    #[inline(always)]
    fn run<One: Stored<Memory = Interval>, Many: Stored<Memory = Batch>>(self) {
        let Self(left, right, columns, result) = self;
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
        dispatch(AddProduct(self, &other.entries, self.size, &mut entries));
        Self { size: self.size, entries }
    }

    /// `self · x + offset`.
    pub fn apply(&self, x: &[Interval], mut offset: Vec<Interval>) -> Vec<Interval> {
        dispatch(AddProduct(self, x, 1, &mut offset));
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
        let length = |j: usize| (0..n).map(|i| self[(i, j)].mag()).fold(0.0, f64::hypot) * sides[j].width();
        let mut columns: Vec<_> = (0..n).map(|j| (j, length(j))).collect();
        columns.sort_by(|a, b| b.1.total_cmp(&a.1));
        // Givens rotations turn `[A | I]` into `[R | Qᵀ]`.
        let row = |i| {
            columns
                .iter()
                .map(move |&(j, _)| self[(i, j)].mid())
                .chain((0..n).map(move |j| f64::from(i == j)))
        };
        let mut rows: Vec<_> = (0..n).flat_map(row).collect();
        for (pivot, below) in (0..n).flat_map(|pivot| (pivot + 1..n).map(move |below| (pivot, below))) {
            let (upper, lower) = rows.split_at_mut(below * 2 * n);
            let (upper, lower) = (&mut upper[pivot * 2 * n..][..2 * n], &mut lower[..2 * n]);
            if lower[pivot] != 0.0 {
                let radius = upper[pivot].hypot(lower[pivot]);
                let (cos, sin) = (upper[pivot] / radius, lower[pivot] / radius);
                upper
                    .iter_mut()
                    .zip(lower)
                    .for_each(|(a, b)| (*a, *b) = (cos * *a + sin * *b, cos * *b - sin * *a));
            }
        }
        let transpose = Self::from_fn(n, |i, j| rows[i * 2 * n + n + j].into());
        let basis = Self::from_fn(n, |i, j| transpose[(j, i)]);
        basis
            .inverse_near(transpose)
            .map_or_else(|| (Self::identity(n), Self::identity(n)), |inverse| (basis, inverse))
    }

    /// With `E = I - R·A` and `‖E‖∞ < 1`, entry `(i, j)` of `A⁻¹ - R = E·A⁻¹` is at most row `i` of `E` in norm,
    /// times `max|R| / (1 - ‖E‖∞)`.
    fn inverse_near(&self, guess: Self) -> Option<Self> {
        let (n, product) = (self.size, guess.times(self));
        let row_norm = |i| total_magnitude((0..n).map(|j| (f64::from(i == j) - product[(i, j)]).mag()));
        let norms: Vec<_> = (0..n).map(row_norm).collect();
        let largest = guess.entries.iter().map(|entry| entry.mag()).fold(0.0, f64::max);
        let widened = |i, j| guess[(i, j)] + plus_minus(norms[i]) * largest * 2.0;
        norms.iter().all(|&norm| norm <= 0.5).then(|| Self::from_fn(n, widened))
    }
}
