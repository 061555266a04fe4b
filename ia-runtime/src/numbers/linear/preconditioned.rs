//! The interval linear system `A d = b`, multiplied by an approximate inverse `C` of `mid A`.
//!
//! Any `C` is sound. Products are taken in midpoint-radius form in round-to-nearest, with their rounding
//! errors bounded in advance. `A` may be rectangular or singular: elimination picks pivot columns, and
//! the other unknowns act as parameters.

use ia_core::Interval;
use ia_core::backend::vectorized;
use ia_core::budget;
use ia_core::interval::between;

use super::dense::{Dense, UNDERFLOW, add_scaled, centre_radius, relative_error, update};
use super::sweep::{Image, Operator, Rows, sweep};
use crate::numbers::sides;

/// The rows of [`Preconditioned::right`].
const RIGHT_CENTRES: usize = 0;
const RIGHT_RADII: usize = 1;
const SUM_CENTRES: usize = 2;
const SUM_RADII: usize = 3;

/// An entry below this, in a row whose largest was 1, is what cancellation has left of zero.
const LEAST_PIVOT: f64 = 1e-40;

/// Entries of `C` beyond this would overflow in its products. Those below the other are taken as zero, so that
/// no product is subnormal, which is slow.
const LARGEST_ENTRY: f64 = 1e290;
const LEAST_ENTRY: f64 = 1e-200;

/// An entry of a sparse matrix: row, column, value.
pub(crate) type Entry = (usize, usize, Interval);

#[derive(Clone, Debug, Default)]
pub(crate) struct Preconditioned {
    /// Each pivot's row and column.
    pub pivots: Vec<(usize, usize)>,
    images: Vec<Interval>,
    /// Bounds the relative error of the sums of the current sweep.
    sweep_error: f64,
    /// `[A | I]` during elimination.
    work: Dense,
    is_pivot_row: Vec<bool>,
    /// For each column, the index of its pivot, or `usize::MAX`.
    pivot_of: Vec<usize>,
    /// `Cᵀ`.
    inverse: Dense,
    /// `(C A)ᵀ`, with its diagonal kept apart.
    centres: Dense,
    radii: Dense,
    diagonal: Vec<Interval>,
    /// Centres and radii of `C b`, and of the sums of a sweep.
    right: Dense,
}

impl Preconditioned {
    /// Forms `C A`. Columns are preferred as pivots by their `weights`, and never taken at weight zero.
    /// False if no pivot is found or an entry is unbounded.
    pub fn prepare(&mut self, rows: usize, entries: &[Entry], weights: &[f64]) -> bool {
        entries.iter().all(|&(_, _, value)| value.is_common())
            && vectorized(
                #[inline(always)]
                || self.eliminate(rows, entries, weights) && self.multiply(rows, entries, weights.len()),
            )
    }

    #[inline(always)]
    fn eliminate(&mut self, rows: usize, entries: &[Entry], weights: &[f64]) -> bool {
        let (work, columns) = (&mut self.work, weights.len());
        work.reset(rows, columns + rows);
        for &(i, j, value) in entries {
            work[(i, j)] = centre_radius(value).0;
            work[(i, columns + i)] = work[(i, columns + i)].max(value.mag() * weights[j]);
        }
        for i in 0..rows {
            let largest = std::mem::replace(&mut work[(i, columns + i)], 1.0);
            let scale = if largest > 1.0 / LARGEST_ENTRY { 1.0 / largest } else { 0.0 };
            work.row_mut(i).iter_mut().for_each(|entry| *entry *= scale);
        }
        self.pivots.clear();
        sides::reset(&mut self.is_pivot_row, rows, false);
        sides::reset(&mut self.pivot_of, columns, usize::MAX);
        let is_wide = weights.iter().filter(|&&weight| weight > 0.0).count() > rows;
        let row_cost = 4 + work.stride() as u64 / 6;
        for step in 0..if is_wide { rows } else { columns } {
            let (mut best, mut pivot) = (LEAST_PIVOT, None);
            for other in 0..if is_wide { columns } else { rows } {
                let (i, j) = if is_wide { (step, other) } else { (other, step) };
                let size = work[(i, j)].abs() * weights[j];
                if size > best && !self.is_pivot_row[i] {
                    (best, pivot) = (size, Some((i, j)));
                }
            }
            let Some((row, column)) = pivot else { continue };
            let scale = 1.0 / work[(row, column)];
            work.row_mut(row).iter_mut().for_each(|entry| *entry *= scale);
            (self.is_pivot_row[row], self.pivot_of[column]) = (true, self.pivots.len());
            self.pivots.push((row, column));
            let mut updates = 1;
            for i in 0..rows {
                let factor = work[(i, column)];
                if factor != 0.0 && !self.is_pivot_row[i] {
                    work.add_row(i, -factor, row);
                    work[(i, column)] = 0.0;
                    updates += 1;
                }
            }
            budget::spend(2 * updates * row_cost + 4 * rows as u64);
            if budget::is_interrupted() {
                return false;
            }
        }
        // Substituting backward only now keeps a band matrix banded throughout.
        for (p, &(row, column)) in self.pivots.iter().enumerate().rev() {
            for &(above, _) in &self.pivots[..p] {
                let factor = work[(above, column)];
                if factor != 0.0 {
                    work.add_row(above, -factor, row);
                }
            }
            if budget::is_interrupted() {
                return false;
            }
            budget::spend(p as u64);
        }
        !self.pivots.is_empty()
    }

    #[inline(always)]
    fn multiply(&mut self, rows: usize, entries: &[Entry], columns: usize) -> bool {
        let rank = self.pivots.len();
        self.inverse.reset(rows, rank);
        for (p, &(row, _)) in self.pivots.iter().enumerate() {
            for (i, &entry) in self.work.row(row)[columns..columns + rows].iter().enumerate() {
                if entry.is_nan() || entry.abs() > LARGEST_ENTRY {
                    return false;
                }
                self.inverse[(i, p)] = if entry.abs() < LEAST_ENTRY { 0.0 } else { entry };
            }
        }
        self.centres.reset(columns, rank);
        self.radii.reset(columns, rank);
        let error = relative_error(rows);
        for &(i, j, value) in entries {
            let (centre, radius) = centre_radius(value);
            let radius = (radius + error * centre.abs() + UNDERFLOW) * (1.0 + error);
            add_scaled(self.centres.row_mut(j), centre, self.inverse.row(i));
            update(self.radii.row_mut(j), self.inverse.row(i), |sum, c| sum + radius * c.abs());
        }
        self.diagonal.clear();
        for (p, &(_, j)) in self.pivots.iter().enumerate() {
            let (centre, radius) = (&mut self.centres[(j, p)], &mut self.radii[(j, p)]);
            self.diagonal.push(ball(std::mem::take(centre), std::mem::take(radius)));
        }
        budget::spend((entries.len() * (8 + rank / 3) + rank * rows) as u64);
        true
    }

    /// Sets the right-hand side. False if it is unbounded.
    pub fn set_right(&mut self, right: &[Interval]) -> bool {
        self.right.reset(4, self.pivots.len());
        let error = relative_error(right.len());
        for (i, &value) in right.iter().enumerate() {
            let (centre, radius) = centre_radius(value);
            let radius = (radius + error * centre.abs() + UNDERFLOW) * (1.0 + error);
            add_scaled(self.right.row_mut(RIGHT_CENTRES), centre, self.inverse.row(i));
            update(self.right.row_mut(RIGHT_RADII), self.inverse.row(i), |sum, c| sum + radius * c.abs());
        }
        sides::is_bounded(right)
    }

    /// Subtracts column `j` times `side` from the sums of the pivots in `range`.
    #[inline(always)]
    fn subtract(&mut self, j: usize, side: Interval, range: std::ops::Range<usize>, error: f64) {
        let (centre, radius) = centre_radius(side);
        let (near, far) = (radius + error * centre.abs() + UNDERFLOW, side.mag());
        let (centres, radii) = (&self.centres.row(j)[range.clone()], &self.radii.row(j)[range.clone()]);
        for (sum, m) in self.right.row_mut(SUM_CENTRES)[range.clone()].iter_mut().zip(centres) {
            *sum -= m * centre;
        }
        for ((sum, m), r) in self.right.row_mut(SUM_RADII)[range].iter_mut().zip(centres).zip(radii) {
            *sum += m.abs() * near + (r + UNDERFLOW) * far;
        }
    }

    /// See [`sweep`].
    pub fn sweep(&mut self, d: &mut [Interval], operator: Operator) -> Image {
        let mut images = std::mem::take(&mut self.images);
        let image = sweep(self, d, operator, &mut images);
        self.images = images;
        image
    }

    /// Encloses all solutions, with no box to start from. It succeeds only if every column is a pivot and
    /// `C A` is strictly diagonally dominant, which proves that every matrix in `A` has full column rank.
    pub fn enclose(&mut self, d: &mut [Interval]) -> bool {
        if self.pivots.len() < d.len() {
            return false;
        }
        // The largest unknown, in row p, has |d| ≤ |C b|ₚ / (|diagonal| - Σ |off-diagonal|).
        let mut reach: f64 = 0.0;
        for (p, diagonal) in self.diagonal.iter().enumerate() {
            let others: f64 = (0..d.len()).map(|j| self.centres[(j, p)].abs() + self.radii[(j, p)]).sum();
            let margin = diagonal.mig() - ball(0.0, others * (1.0 + relative_error(2 * d.len())));
            if margin.inf() <= 0.0 {
                return false;
            }
            reach = reach
                .max((ball(self.right[(RIGHT_CENTRES, p)], self.right[(RIGHT_RADII, p)]) / margin).mag());
        }
        d.fill(between(-reach, reach));
        reach.is_finite()
    }
}

/// A row's sum is gathered column by column, which runs in vector lanes.
impl Rows<Interval> for Preconditioned {
    #[inline]
    fn rank(&self) -> usize {
        self.pivots.len()
    }

    #[inline]
    fn unknown(&self, p: usize) -> usize {
        let (_, column) = self.pivots[p];
        column
    }

    #[inline]
    fn diagonal(&self, p: usize) -> &Interval {
        &self.diagonal[p]
    }

    /// Subtracts from each row the terms of the unknowns that will not have been narrowed by its turn.
    #[inline]
    fn begin(&mut self, d: &[Interval]) {
        let (rank, error) = (self.pivots.len(), relative_error(2 * d.len()));
        self.sweep_error = error;
        budget::spend((d.len() * (60 + rank / 2)) as u64);
        for p in 0..rank {
            self.right[(SUM_CENTRES, p)] = self.right[(RIGHT_CENTRES, p)];
            self.right[(SUM_RADII, p)] =
                self.right[(RIGHT_RADII, p)] + error * self.right[(RIGHT_CENTRES, p)].abs();
        }
        for (j, &side) in d.iter().enumerate().filter(|&(_, &side)| side != Interval::ZERO) {
            self.subtract(j, side, 0..self.pivot_of[j].min(rank), error);
        }
    }

    #[inline]
    fn rest(&self, p: usize, _: &[Interval]) -> Interval {
        ball(self.right[(SUM_CENTRES, p)], self.right[(SUM_RADII, p)] * (1.0 + self.sweep_error))
    }

    #[inline]
    fn note_narrowed(&mut self, p: usize, side: &Interval) {
        self.subtract(self.unknown(p), *side, p + 1..self.pivots.len(), self.sweep_error);
    }
}

/// The interval of this centre and radius, widened for underflow; everything, if either overflowed.
#[inline(always)]
fn ball(centre: f64, radius: f64) -> Interval {
    let radius = radius * (1.0 + f64::EPSILON) + UNDERFLOW;
    let ball = between((centre - radius).next_down(), (centre + radius).next_up());
    if ball.is_common() { ball } else { Interval::ENTIRE }
}
