//! Interval matrices of run-time size, and their arithmetic.

use std::fmt;
use std::ops::Index;

use ia_core::{Error, ErrorKind, Interval, error};

use super::dense::{centre_radius, relative_error};
use super::floating::{Floats, above, ball, product};
use super::vector::{Entry, IntervalVector, checked};
use crate::numbers::check::mismatch;

/// A dense matrix of intervals, none of them empty. It stands for every real matrix within it.
///
/// ```
/// # use ia::linear::IntervalMatrix;
/// let a = IntervalMatrix::from_rows(&[[4.0, 1.0], [1.0, 3.0]])?;
/// let x = a.solve(&[1.0, 2.0])?;
/// assert_eq!(format!("{:.6}", x[0]), "[0.090909, 0.090910]");
/// assert!(a.product(&a.inverse()?)?[(1, 1)].contains(1.0));
/// # Ok::<(), ia_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IntervalMatrix {
    rows: usize,
    columns: usize,
    /// Column after column.
    entries: Vec<Interval>,
}

/// Space for the entries of a matrix.
fn room(rows: usize, columns: usize) -> Result<Vec<Interval>, Error> {
    let mut entries = Vec::new();
    entries.try_reserve_exact(rows.saturating_mul(columns)).map_err(|_| {
        error(ErrorKind::LimitExceeded, format!("a {rows} × {columns} matrix does not fit in memory"))
    })?;
    Ok(entries)
}

impl IntervalMatrix {
    pub(super) fn build(rows: usize, columns: usize, entry: impl Fn(usize, usize) -> Interval) -> Self {
        let mut entries = Vec::with_capacity(rows * columns);
        (0..if rows == 0 { 0 } else { columns }).for_each(|j| entries.extend((0..rows).map(|i| entry(i, j))));
        Self { rows, columns, entries }
    }

    /// The matrix with `entry(row, column)` at each place.
    ///
    /// # Errors
    /// If an entry is NaN, infinite or empty, or the matrix does not fit in memory.
    pub fn from_fn<T: Entry>(
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> T,
    ) -> Result<Self, Error> {
        let mut entries = room(rows, columns)?;
        for j in 0..if rows == 0 { 0 } else { columns } {
            for i in 0..rows {
                entries.push(checked(entry(i, j), || format!("entry ({i}, {j}) of the matrix"))?);
            }
        }
        Ok(Self { rows, columns, entries })
    }

    /// The matrix of these rows, of doubles or of intervals.
    ///
    /// # Errors
    /// If the rows differ in length, or an entry is NaN, infinite or empty.
    pub fn from_rows<T: Entry>(rows: &[impl AsRef<[T]>]) -> Result<Self, Error> {
        let length = |i: usize| rows.get(i).map_or(0, |row| row.as_ref().len());
        match (0..rows.len()).find(|&i| length(i) != length(0)) {
            Some(i) => mismatch(format!("row {i} has {} entries, but row 0 has {}", length(i), length(0))),
            None => Self::from_fn(rows.len(), length(0), |i, j| rows[i].as_ref()[j]),
        }
    }

    /// The matrix whose rows follow each other in `entries`.
    ///
    /// # Errors
    /// If their number does not fit, or an entry is NaN, infinite or empty.
    pub fn from_row_major<T: Entry>(rows: usize, columns: usize, entries: &[T]) -> Result<Self, Error> {
        if rows.checked_mul(columns) != Some(entries.len()) {
            return mismatch(format!("{} entries do not make a {rows} × {columns} matrix", entries.len()));
        }
        Self::from_fn(rows, columns, |i, j| entries[i * columns + j])
    }

    /// The identity matrix.
    ///
    /// # Errors
    /// If it does not fit in memory.
    pub fn identity(size: usize) -> Result<Self, Error> {
        Self::from_fn(size, size, |i, j| f64::from(i == j))
    }

    /// The number of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.rows, self.columns)
    }

    /// The entry at this place, if there is one.
    pub fn get(&self, row: usize, column: usize) -> Option<Interval> {
        (row < self.rows && column < self.columns).then(|| self.entries[column * self.rows + row])
    }

    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> Self {
        Self::build(self.columns, self.rows, |i, j| self[(j, i)])
    }

    /// Each entry times `factor`.
    ///
    /// # Errors
    /// If the factor is NaN, infinite or empty.
    pub fn scaled(&self, factor: impl Entry) -> Result<Self, Error> {
        let factor = checked(factor, || "the factor".into())?;
        Ok(Self::build(self.rows, self.columns, |i, j| factor * self[(i, j)]))
    }

    /// `self + other`.
    ///
    /// # Errors
    /// If the shapes differ.
    pub fn sum(&self, other: &Self) -> Result<Self, Error> {
        self.entrywise(other, |a, b| a + b)
    }

    /// `self - other`.
    ///
    /// # Errors
    /// If the shapes differ.
    pub fn difference(&self, other: &Self) -> Result<Self, Error> {
        self.entrywise(other, |a, b| a - b)
    }

    pub(super) fn entrywise(
        &self,
        other: &Self,
        f: fn(Interval, Interval) -> Interval,
    ) -> Result<Self, Error> {
        if self.shape() != other.shape() {
            return mismatch(format!("the shapes {} and {} differ", self.size(), other.size()));
        }
        Ok(Self::build(self.rows, self.columns, |i, j| f(self[(i, j)], other[(i, j)])))
    }

    /// Encloses every product of a matrix in `self` and one in `other`.
    ///
    /// It takes two or three floating-point products, in midpoint-radius form (Rump, 1999). Rounding aside,
    /// an entry is at most 1.5 times as wide as its range, and no wider if either factor has no width.
    ///
    /// # Errors
    /// If the shapes do not fit, or the product does not fit in memory.
    #[doc(alias = "mul", alias = "matmul")]
    pub fn product(&self, other: &Self) -> Result<Self, Error> {
        if self.columns != other.rows {
            return mismatch(format!("cannot multiply a {} matrix by a {} one", self.size(), other.size()));
        }
        room(self.rows, other.columns)?;
        let (terms, error) = (self.columns, relative_error(self.columns));
        let centres = product(&self.floats(|centre, _| centre), &other.floats(|centre, _| centre));
        let reach = other.floats(|centre, radius| above(radius + error * centre.abs(), 2));
        let radii = product(&self.floats(|centre, _| centre.abs()), &reach);
        let spread = (!self.is_point()).then(|| {
            product(&self.floats(|_, radius| radius), &other.floats(|centre, radius| centre.abs() + radius))
        });
        Ok(Self::build(self.rows, other.columns, |i, j| {
            let radius = radii[(i, j)] + spread.as_ref().map_or(0.0, |spread| spread[(i, j)]);
            ball(centres[(i, j)], above(radius, 2 * terms))
        }))
    }

    /// Encloses every product of a matrix in `self` and a vector in `x`.
    ///
    /// # Errors
    /// If the sizes do not fit, or an entry of `x` is NaN, infinite or empty.
    pub fn apply<T: Entry>(&self, x: &[T]) -> Result<IntervalVector, Error> {
        if self.columns != x.len() {
            return mismatch(format!("cannot multiply a {} matrix by {} entries", self.size(), x.len()));
        }
        let mut sums = room(self.rows, 1)?;
        sums.resize(self.rows, Interval::ZERO);
        for (j, &factor) in IntervalVector::from_slice(x)?.iter().enumerate() {
            sums.iter_mut().zip(self.column(j)).for_each(|(sum, &a)| *sum += a * factor);
        }
        Ok(IntervalVector(sums))
    }

    pub(super) fn size(&self) -> String {
        format!("{} × {}", self.rows, self.columns)
    }

    pub(super) fn column(&self, j: usize) -> &[Interval] {
        &self.entries[j * self.rows..][..self.rows]
    }

    pub(super) fn entries(&self) -> &[Interval] {
        &self.entries
    }

    pub(super) fn from_columns(rows: usize, columns: &[Vec<Interval>]) -> Self {
        Self { rows, columns: columns.len(), entries: columns.concat() }
    }

    pub(super) fn of_floats(a: &Floats) -> Self {
        Self::build(a.rows, a.columns, |i, j| a[(i, j)].into())
    }

    pub(super) fn is_point(&self) -> bool {
        self.entries.iter().all(|entry| entry.is_singleton())
    }

    /// A function of each entry's centre and radius.
    pub(super) fn floats(&self, f: impl Fn(f64, f64) -> f64) -> Floats {
        self.map(|entry| {
            let (centre, radius) =
                if entry.is_common() { centre_radius(entry) } else { (0.0, f64::INFINITY) };
            f(centre, radius)
        })
    }

    pub(super) fn map(&self, f: impl Fn(Interval) -> f64) -> Floats {
        Floats {
            rows: self.rows,
            columns: self.columns,
            entries: self.entries.iter().copied().map(f).collect(),
        }
    }
}

/// The entry at `(row, column)`. Like a slice, it panics outside the matrix; see [`IntervalMatrix::get`].
impl Index<(usize, usize)> for IntervalMatrix {
    type Output = Interval;
    #[inline]
    fn index(&self, (row, column): (usize, usize)) -> &Interval {
        &self.column(column)[row]
    }
}

/// One row on each line.
impl fmt::Display for IntervalMatrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (0..self.rows).try_for_each(|i| {
            f.write_str(if i == 0 { "" } else { "\n" })?;
            fmt::Display::fmt(&IntervalVector((0..self.columns).map(|j| self[(i, j)]).collect()), f)
        })
    }
}
