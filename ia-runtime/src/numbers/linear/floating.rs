//! Floating-point matrices, and bounds on their rounding errors.
//!
//! A sum of `k` products errs by at most `γ·Σ|terms| + k·2⁻¹⁰⁷⁵`, in any order and with or without FMA
//! (Higham, 2002). An overflow leaves an infinity or NaN, which [`above`] and [`ball`] turn into no claim.

use std::ops::{Index, IndexMut};

use ia_core::Interval;
use ia_core::backend::vectorized;
use ia_core::interval::between;

use super::dense::relative_error;
use super::kernel;

/// A matrix, column after column.
#[derive(Clone)]
pub(super) struct Floats {
    pub rows: usize,
    pub columns: usize,
    pub entries: Vec<f64>,
}

impl Floats {
    pub fn zeros(rows: usize, columns: usize) -> Self {
        Self { rows, columns, entries: vec![0.0; rows * columns] }
    }

    #[inline(always)]
    pub fn column(&self, j: usize) -> &[f64] {
        &self.entries[j * self.rows..][..self.rows]
    }

    pub fn column_mut(&mut self, j: usize) -> &mut [f64] {
        &mut self.entries[j * self.rows..][..self.rows]
    }
}

impl Index<(usize, usize)> for Floats {
    type Output = f64;
    fn index(&self, (i, j): (usize, usize)) -> &f64 {
        &self.column(j)[i]
    }
}

impl IndexMut<(usize, usize)> for Floats {
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut f64 {
        &mut self.column_mut(j)[i]
    }
}

/// An upper bound on a sum of `terms` products, none negative, that was computed as `sum`.
#[inline]
pub(super) fn above(sum: f64, terms: usize) -> f64 {
    if sum.is_nan() { f64::INFINITY } else { sum * (1.0 + relative_error(terms)) + f64::MIN_POSITIVE }
}

/// The interval of this centre and radius; everything, if either overflowed.
#[inline]
pub(super) fn ball(centre: f64, radius: f64) -> Interval {
    if centre.is_finite() && radius.is_finite() {
        centre + between(-radius, radius)
    } else {
        Interval::ENTIRE
    }
}

pub(super) fn product(a: &Floats, b: &Floats) -> Floats {
    let mut result = Floats::zeros(a.rows, b.columns);
    kernel::add_product(&mut result.entries, &a.entries, &b.entries, a.rows);
    result
}

#[inline(always)]
fn combine_columns(a: &Floats, x: &[f64], entry: impl Fn(f64) -> f64) -> Vec<f64> {
    let mut sums = vec![0.0; a.rows];
    vectorized(
        #[inline(always)]
        || {
            for (j, &factor) in x.iter().enumerate() {
                for (sum, &a) in sums.iter_mut().zip(a.column(j)) {
                    *sum += entry(a) * factor;
                }
            }
        },
    );
    sums
}

/// About `a·x`.
pub(super) fn times(a: &Floats, x: &[f64]) -> Vec<f64> {
    combine_columns(a, x, |a| a)
}

/// An upper bound on `|a|·x`, where no entry of `x` is negative.
pub(super) fn magnitude_times(a: &Floats, x: &[f64]) -> Vec<f64> {
    combine_columns(a, x, f64::abs).into_iter().map(|sum| above(sum, x.len())).collect()
}

/// A power of two that brings `largest` near 1.
fn scale_for(largest: f64) -> f64 {
    f64::from_bits((2046 - (largest.to_bits() >> 52)).clamp(1, 2045) << 52)
}

fn balance_columns(a: &mut Floats, scales: &mut [f64]) {
    for (j, total) in scales.iter_mut().enumerate() {
        let column = a.column_mut(j);
        let scale = scale_for(column.iter().fold(0.0, |largest, a| a.abs().max(largest)));
        column.iter_mut().for_each(|a| *a *= scale);
        *total *= scale;
    }
}

/// Which are balanced first. Where a matrix has zeros, each order undoes only its own kind of scaling.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lines {
    Rows,
    Columns,
}

/// An approximate inverse. Nothing relies on its accuracy.
pub(super) struct Inverse {
    pub matrix: Floats,
    /// The natural size of each unknown, relative to the others.
    pub scales: Vec<f64>,
}

impl Inverse {
    /// Equilibrates first, so that bad scaling does not mislead the pivoting. `None` if it breaks down.
    pub fn of(a: &Floats, first: Lines) -> Option<Self> {
        let n = a.rows;
        let (mut scaled, mut rows, mut scales) = (a.clone(), vec![0.0_f64; n], vec![1.0; n]);
        if first == Lines::Columns {
            balance_columns(&mut scaled, &mut scales);
        }
        for j in 0..n {
            rows.iter_mut().zip(scaled.column(j)).for_each(|(largest, a)| *largest = largest.max(a.abs()));
        }
        rows.iter_mut().for_each(|largest| *largest = scale_for(*largest));
        for j in 0..n {
            scaled.column_mut(j).iter_mut().zip(&rows).for_each(|(a, row)| *a *= row);
        }
        balance_columns(&mut scaled, &mut scales);
        kernel::invert(&mut scaled.entries, n);
        let mut matrix = scaled;
        for (j, row) in rows.iter().enumerate() {
            let column = matrix.column_mut(j);
            column.iter_mut().zip(&scales).for_each(|(entry, scale)| *entry = *entry * row * scale);
            if !column.iter().all(|entry| entry.is_finite()) {
                return None;
            }
        }
        Some(Self { matrix, scales })
    }
}
