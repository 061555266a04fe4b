//! Interval vectors of run-time size, and what their entries may be made from.

use std::fmt;
use std::ops::Deref;

use ia_core::{Error, ErrorKind, Interval, error};

use crate::numbers::check::mismatch;

mod sealed {
    use ia_core::Interval;

    pub trait Sealed: Copy {
        /// The interval, or what is wrong.
        fn interval(self) -> Result<Interval, &'static str>;
    }

    impl Sealed for f64 {
        #[inline]
        fn interval(self) -> Result<Interval, &'static str> {
            if self.is_finite() {
                Ok(self.into())
            } else {
                Err(if self.is_nan() { "NaN" } else { "infinite" })
            }
        }
    }

    impl Sealed for Interval {
        #[inline]
        fn interval(self) -> Result<Interval, &'static str> {
            if self.is_empty() { Err("empty") } else { Ok(self) }
        }
    }
}

/// What vectors and matrices are made from: `f64` or [`Interval`].
pub trait Entry: sealed::Sealed {}
impl Entry for f64 {}
impl Entry for Interval {}

#[inline]
pub(super) fn checked(entry: impl Entry, place: impl FnOnce() -> String) -> Result<Interval, Error> {
    entry.interval().map_err(|fault| error(ErrorKind::InvalidInput, format!("{} is {fault}", place())))
}

/// A vector of intervals, none of them empty. It dereferences to a slice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IntervalVector(pub(super) Vec<Interval>);

impl IntervalVector {
    /// The vector of these doubles or intervals.
    ///
    /// # Errors
    /// If an entry is NaN, infinite or empty.
    pub fn from_slice<T: Entry>(entries: &[T]) -> Result<Self, Error> {
        let entry = |(i, &entry)| checked(entry, || format!("entry {i} of the vector"));
        entries.iter().enumerate().map(entry).collect::<Result<_, _>>().map(Self)
    }

    /// `self + other`.
    ///
    /// # Errors
    /// If the lengths differ, or an entry is NaN, infinite or empty.
    pub fn sum<T: Entry>(&self, other: &[T]) -> Result<Self, Error> {
        self.entrywise(other, |a, b| a + b)
    }

    /// `self - other`.
    ///
    /// # Errors
    /// As for [`sum`](Self::sum).
    pub fn difference<T: Entry>(&self, other: &[T]) -> Result<Self, Error> {
        self.entrywise(other, |a, b| a - b)
    }

    /// The dot product.
    ///
    /// # Errors
    /// As for [`sum`](Self::sum).
    pub fn dot<T: Entry>(&self, other: &[T]) -> Result<Interval, Error> {
        Ok(self.entrywise(other, |a, b| a * b)?.0.into_iter().sum())
    }

    fn entrywise<T: Entry>(&self, other: &[T], f: fn(Interval, Interval) -> Interval) -> Result<Self, Error> {
        if self.len() != other.len() {
            return mismatch(format!("the lengths {} and {} differ", self.len(), other.len()));
        }
        Ok(Self(self.iter().zip(Self::from_slice(other)?.0).map(|(&a, b)| f(a, b)).collect()))
    }
}

impl Deref for IntervalVector {
    type Target = [Interval];
    fn deref(&self) -> &[Interval] {
        &self.0
    }
}

impl AsRef<[Interval]> for IntervalVector {
    fn as_ref(&self) -> &[Interval] {
        self
    }
}

impl From<IntervalVector> for Vec<Interval> {
    fn from(vector: IntervalVector) -> Self {
        vector.0
    }
}

/// The entries in parentheses, each in the given format.
impl fmt::Display for IntervalVector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("(")?;
        for (i, entry) in self.iter().enumerate() {
            f.write_str(if i == 0 { "" } else { ", " })?;
            fmt::Display::fmt(entry, f)?;
        }
        f.write_str(")")
    }
}
