//! Boxes: arrays, slices and vectors of intervals, as sets of points.

use super::between;
use crate::backend::Vector;
use crate::{Error, ErrorKind, Interval, error};

mod sealed {
    use super::Interval;

    pub trait Shape: AsRef<[Interval]> {
        /// A box of the same size.
        type Owned: AsMut<[Interval]> + Clone;
        /// A `T` from two operands, if their sizes can differ in a `Result`.
        type Checked<T>;
        /// What a second operand is.
        type Peer<T>: AsRef<[T]> + ?Sized;
        fn owned(&self) -> Self::Owned;
        fn checked<T>(&self, other_len: usize, work: impl FnOnce() -> T) -> Self::Checked<T>;
    }
}

use sealed::Shape;

impl<const N: usize> Shape for [Interval; N] {
    type Owned = Self;
    type Checked<T> = T;
    type Peer<T> = [T; N];
    fn owned(&self) -> Self {
        *self
    }
    fn checked<T>(&self, _: usize, work: impl FnOnce() -> T) -> T {
        work()
    }
}

macro_rules! run_time_shape {
    ($($type:ty),*) => {$(
        impl Shape for $type {
            type Owned = Vec<Interval>;
            type Checked<T> = Result<T, Error>;
            type Peer<T> = [T];
            fn owned(&self) -> Vec<Interval> {
                self.to_vec()
            }
            fn checked<T>(&self, other_len: usize, work: impl FnOnce() -> T) -> Result<T, Error> {
                let mismatch = || format!("the dimensions differ: {} and {other_len}", self.len());
                (self.len() == other_len).then(work).ok_or_else(|| error(ErrorKind::ShapeMismatch, mismatch()))
            }
        }

        impl IntervalBox for $type {}
    )*};
}

run_time_shape!([Interval], Vec<Interval>);

impl<const N: usize> IntervalBox for [Interval; N] {}

/// Set operations on `[Interval; N]`, `[Interval]` and `Vec<Interval>`. A box with an empty side is empty.
///
/// For arrays, results are arrays, and a second operand of another size does not compile. For slices and
/// vectors, results are vectors, and a method with a second operand returns a `Result`, which is an error
/// if the sizes differ.
///
/// ```
/// # use ia_core::{Interval, IntervalBox};
/// let square = [Interval::new(0.0, 2.0)?; 2];
/// let [left, right] = square.bisect().unwrap();
/// assert_eq!(left.hull(&right), square);
/// assert_eq!(square.difference(&left), [right]);
/// assert_eq!(left.to_vec().hausdorff_distance(&square)?, 1.0);
/// # Ok::<(), ia_core::Error>(())
/// ```
pub trait IntervalBox: Shape {
    /// Whether it holds no point.
    fn is_empty_box(&self) -> bool {
        is_empty(self.as_ref())
    }

    /// Whether it holds `point`.
    fn contains_point(&self, point: &Self::Peer<f64>) -> Self::Checked<bool> {
        let point = point.as_ref();
        self.checked(point.len(), || self.as_ref().iter().zip(point).all(|(side, &x)| side.contains(x)))
    }

    /// Whether it lies within `other`.
    fn is_subset(&self, other: &Self::Peer<Interval>) -> Self::Checked<bool> {
        let (own, other) = (self.as_ref(), other.as_ref());
        self.checked(other.len(), || is_empty(own) || own.iter().zip(other).all(|(a, &b)| a.is_subset(b)))
    }

    /// The smallest box that holds both.
    fn hull(&self, other: &Self::Peer<Interval>) -> Self::Checked<Self::Owned> {
        let other = other.as_ref();
        let combine = match (self.is_empty_box(), is_empty(other)) {
            (true, _) => |_, b| b,
            (false, true) => |a, _| a,
            (false, false) => Interval::hull,
        };
        self.checked(other.len(), || side_by_side(self.owned(), other, combine))
    }

    /// The points in both. If there are none, every side is empty.
    fn intersection(&self, other: &Self::Peer<Interval>) -> Self::Checked<Self::Owned> {
        let other = other.as_ref();
        self.checked(other.len(), || side_by_side(self.owned(), other, Interval::intersection))
    }

    /// The closure of the points that are not in `other`, as at most two boxes for each dimension. They
    /// share only faces.
    fn difference(&self, other: &Self::Peer<Interval>) -> Self::Checked<Vec<Self::Owned>> {
        let (own, other) = (self.as_ref(), other.as_ref());
        self.checked(other.len(), || {
            let sides = || own.iter().zip(other).map(|(&side, &cut)| (side, side.intersection(cut)));
            if is_empty(own) {
                return Vec::new();
            }
            // Taking away no more than a slice of no thickness leaves the closure as it was.
            if sides().any(|(side, shared)| shared.is_empty() || (shared.is_singleton() && shared != side)) {
                return vec![self.owned()];
            }
            let (mut rest, mut pieces) = (self.owned(), Vec::new());
            for (axis, (side, shared)) in sides().enumerate() {
                for (inf, sup) in [(side.inf(), shared.inf()), (shared.sup(), side.sup())] {
                    pieces.extend((inf < sup).then(|| with_side(rest.clone(), axis, between(inf, sup))));
                }
                rest.as_mut()[axis] = shared;
            }
            pieces
        })
    }

    /// Its halves across the widest side that [`Interval::bisect`] can split, if there is one.
    fn bisect(&self) -> Option<[Self::Owned; 2]> {
        let sides = self.as_ref().iter().enumerate().rev();
        let splits = sides.filter_map(|(axis, side)| Some((side.rad(), axis, side.bisect()?)));
        let (_, axis, halves) =
            splits.max_by(|(a, ..), (b, ..)| a.total_cmp(b)).filter(|_| !self.is_empty_box())?;
        Some(halves.map(|half| with_side(self.owned(), axis, half)))
    }

    /// The width of its widest side, rounded up. NaN if it is empty.
    fn width(&self) -> f64 {
        if self.is_empty_box() {
            f64::NAN
        } else {
            self.as_ref().iter().map(|side| side.width()).fold(0.0, f64::max)
        }
    }

    /// Encloses its volume. That is zero if it is empty or flat; an infinite one gives `[f64::MAX, ∞]`.
    fn volume(&self) -> Interval {
        let sides = self.as_ref();
        if sides.iter().any(|side| side.is_empty() || side.is_singleton()) {
            return Interval::ZERO;
        }
        if sides.iter().any(|side| !side.is_common()) {
            return between(f64::MAX, f64::INFINITY);
        }
        sides.iter().map(|side| Interval::from(side.sup()) - side.inf()).product()
    }

    /// The Hausdorff distance in the maximum norm, rounded up. It is infinite if just one box is empty.
    fn hausdorff_distance(&self, other: &Self::Peer<Interval>) -> Self::Checked<f64> {
        let (own, other) = (self.as_ref(), other.as_ref());
        let apart = |a: f64, b: f64| if a == b { 0.0 } else { a.max(b).add_up(-a.min(b)) };
        let gaps = own.iter().zip(other).map(|(a, b)| apart(a.inf(), b.inf()).max(apart(a.sup(), b.sup())));
        self.checked(other.len(), || match (is_empty(own), is_empty(other)) {
            (true, true) => 0.0,
            (false, false) => gaps.fold(0.0, f64::max),
            _ => f64::INFINITY,
        })
    }
}

fn is_empty(sides: &[Interval]) -> bool {
    sides.iter().any(|side| side.is_empty())
}

fn with_side<B: AsMut<[Interval]>>(mut sides: B, axis: usize, side: Interval) -> B {
    sides.as_mut()[axis] = side;
    sides
}

fn side_by_side<B: AsMut<[Interval]>>(
    mut own: B,
    other: &[Interval],
    f: fn(Interval, Interval) -> Interval,
) -> B {
    let sides = own.as_mut();
    sides.iter_mut().zip(other).for_each(|(side, &other)| *side = f(*side, other));
    if is_empty(sides) {
        sides.fill(Interval::EMPTY);
    }
    own
}
