//! The interval linear system `A d = b`, multiplied by an approximate inverse `C` of `mid A`.
//!
//! Any `C` is sound. Products are taken in midpoint-radius form in round-to-nearest, with their rounding
//! errors bounded in advance. `A` may be rectangular or singular: elimination picks pivot columns, and
//! the other unknowns act as parameters.

use ia_core::Interval;
use ia_core::backend::vectorized;
use ia_core::interval::between;

use super::dense::{Dense, UNDERFLOW, add_scaled, centre_radius, relative_error, update};
use crate::sides;
use ia_core::budget;

/// An entry of a sparse matrix: row, column, value.
pub(crate) type Entry = (usize, usize, Interval);

/// What a sweep found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Image {
    /// The box holds no solution.
    Empty,
    /// Nothing is proved.
    Wide,
    /// Each pivot's image is narrower than its side, though it may stick out.
    Narrow,
    /// Each pivot's image lies strictly inside its side. Then the pivot rows and columns of every matrix
    /// in `A` are regular, and the box holds a solution of those rows.
    Inside,
}

/// How to solve for each unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    /// Divide by the diagonal (Hansen and Sengupta, 1981).
    GaussSeidel,
    /// `C b + (I - C A) d` (Krawczyk, 1969).
    Krawczyk,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Preconditioned {
    /// Each pivot's row and column.
    pub pivots: Vec<(usize, usize)>,
    /// Each pivot's unknown as the last sweep solved for it, before the intersection.
    pub images: Vec<Interval>,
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
        entries.iter().all(|entry| entry.2.is_common())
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
            let scale = if largest > 1e-290 { 1.0 / largest } else { 0.0 };
            work.row_mut(i).iter_mut().for_each(|entry| *entry *= scale);
        }
        self.pivots.clear();
        sides::reset(&mut self.is_pivot_row, rows, false);
        sides::reset(&mut self.pivot_of, columns, usize::MAX);
        let is_wide = weights.iter().filter(|&&weight| weight > 0.0).count() > rows;
        let row_cost = 4 + work.stride() as u64 / 6;
        for step in 0..if is_wide { rows } else { columns } {
            let (mut best, mut pivot) = (1e-40, None);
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
                if entry.is_nan() || entry.abs() > 1e290 {
                    return false;
                }
                self.inverse[(i, p)] = if entry.abs() < 1e-200 { 0.0 } else { entry };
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
            add_scaled(self.right.row_mut(0), centre, self.inverse.row(i));
            update(self.right.row_mut(1), self.inverse.row(i), |sum, c| sum + radius * c.abs());
        }
        sides::is_bounded(right)
    }

    /// Subtracts column `j` times `side` from the sums of the pivots in `range`.
    #[inline(always)]
    fn subtract(&mut self, j: usize, side: Interval, range: std::ops::Range<usize>, error: f64) {
        let (centre, radius) = centre_radius(side);
        let (near, far) = (radius + error * centre.abs() + UNDERFLOW, side.mag());
        let (centres, radii) = (&self.centres.row(j)[range.clone()], &self.radii.row(j)[range.clone()]);
        for (sum, m) in self.right.row_mut(2)[range.clone()].iter_mut().zip(centres) {
            *sum -= m * centre;
        }
        for ((sum, m), r) in self.right.row_mut(3)[range].iter_mut().zip(centres).zip(radii) {
            *sum += m.abs() * near + (r + UNDERFLOW) * far;
        }
    }

    /// Narrows the bounded box `d` to the solutions in it, by one sweep over the pivots.
    pub fn sweep(&mut self, d: &mut [Interval], operator: Operator) -> Image {
        let (rank, error) = (self.pivots.len(), relative_error(2 * d.len()));
        budget::spend((d.len() * (60 + rank / 2)) as u64);
        for p in 0..rank {
            self.right[(2, p)] = self.right[(0, p)];
            self.right[(3, p)] = self.right[(1, p)] + error * self.right[(0, p)].abs();
        }
        for (j, &side) in d.iter().enumerate().filter(|&(_, &side)| side != Interval::ZERO) {
            self.subtract(j, side, 0..self.pivot_of[j].min(rank), error);
        }
        self.images.clear();
        let mut verdict = Image::Inside;
        for p in 0..rank {
            let (j, diagonal) = (self.pivots[p].1, self.diagonal[p]);
            let sum = ball(self.right[(2, p)], self.right[(3, p)] * (1.0 + error));
            let image = match operator {
                Operator::GaussSeidel if diagonal.contains(0.0) => Interval::ENTIRE,
                Operator::GaussSeidel => sum / diagonal,
                Operator::Krawczyk => sum + (1.0 - diagonal) * d[j],
            };
            if !image.is_interior(d[j]) {
                verdict = verdict.min(if sides::extent(image) < sides::extent(d[j]) {
                    Image::Narrow
                } else {
                    Image::Wide
                });
            }
            self.images.push(image);
            // Extended division can cut an end off even where the diagonal holds zero.
            let is_extended = operator == Operator::GaussSeidel && image.is_entire();
            d[j] = if is_extended { d[j].mul_rev(diagonal, sum) } else { d[j].intersection(image) };
            if d[j].is_empty() {
                return Image::Empty;
            }
            self.subtract(j, d[j], p + 1..rank, error);
        }
        verdict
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
            reach = reach.max((ball(self.right[(0, p)], self.right[(1, p)]) / margin).mag());
        }
        d.fill(between(-reach, reach));
        reach.is_finite()
    }
}

/// The interval of this centre and radius, widened for underflow; everything, if either overflowed.
#[inline(always)]
fn ball(centre: f64, radius: f64) -> Interval {
    let radius = radius * (1.0 + f64::EPSILON) + UNDERFLOW;
    let ball = between((centre - radius).next_down(), (centre + radius).next_up());
    if ball.is_common() { ball } else { Interval::ENTIRE }
}
