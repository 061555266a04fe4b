//! Intervals in arrays and tuples, read and written as one flat sequence.

use std::fmt::Debug;

use ia_core::Interval;

/// An interval, or arrays and tuples of them.
pub trait Shape: Copy + Debug + Send + Sync + 'static {
    /// How many intervals it holds.
    const LEN: usize;
    /// Zero throughout.
    const ZERO: Self;
    /// The same arrangement, with a `T` in place of each interval.
    type Each<T: Shape>: Shape;
    /// Reads an interval.
    fn at(&self, index: usize) -> Interval;
    /// Writes an interval.
    fn put(&mut self, index: usize, value: Interval);
}

/// The result of a function that has only one.
#[diagnostic::on_unimplemented(
    message = "this needs a function that returns one `f64`, but its result is `{Self}`",
    note = "the derivatives of several results are given by `jacobian`"
)]
pub trait Scalar: Shape {}

impl Scalar for Interval {}

/// Numbers or intervals, arranged like `S`.
#[diagnostic::on_unimplemented(
    message = "expected `f64` or `Interval` values arranged like `{S}`, found `{Self}`"
)]
pub trait IntoShape<S> {
    /// Makes each number an interval.
    fn into_shape(self) -> S;
}

#[doc(hidden)]
impl Shape for Interval {
    const LEN: usize = 1;
    const ZERO: Self = Self::ZERO;
    type Each<T: Shape> = T;
    #[inline(always)]
    fn at(&self, _: usize) -> Interval {
        *self
    }
    #[inline(always)]
    fn put(&mut self, _: usize, value: Interval) {
        *self = value;
    }
}

#[doc(hidden)]
impl IntoShape<Interval> for Interval {
    fn into_shape(self) -> Self {
        self
    }
}

#[doc(hidden)]
impl IntoShape<Interval> for f64 {
    fn into_shape(self) -> Interval {
        self.into()
    }
}

#[doc(hidden)]
impl IntoShape<Interval> for f32 {
    fn into_shape(self) -> Interval {
        f64::from(self).into()
    }
}

impl<S: Shape, const K: usize> Shape for [S; K] {
    const LEN: usize = K * S::LEN;
    const ZERO: Self = [S::ZERO; K];
    type Each<T: Shape> = [S::Each<T>; K];
    #[inline(always)]
    fn at(&self, index: usize) -> Interval {
        self[index / S::LEN.max(1)].at(index % S::LEN.max(1))
    }
    #[inline(always)]
    fn put(&mut self, index: usize, value: Interval) {
        self[index / S::LEN.max(1)].put(index % S::LEN.max(1), value);
    }
}

impl<S, T: IntoShape<S>, const K: usize> IntoShape<[S; K]> for [T; K] {
    fn into_shape(self) -> [S; K] {
        self.map(T::into_shape)
    }
}

macro_rules! tuples {
    ($([$($field:tt $S:ident $From:ident),*])*) => {$(
        #[allow(unused_mut, unused_variables, unused_assignments)]
        impl<$($S: Shape),*> Shape for ($($S,)*) {
            const LEN: usize = 0 $(+ $S::LEN)*;
            const ZERO: Self = ($($S::ZERO,)*);
            type Each<T: Shape> = ($($S::Each<T>,)*);
            #[inline(always)]
            fn at(&self, mut index: usize) -> Interval {
                $(if index < $S::LEN { return self.$field.at(index) } else { index -= $S::LEN })*
                Interval::ENTIRE
            }
            #[inline(always)]
            fn put(&mut self, mut index: usize, value: Interval) {
                $(if index < $S::LEN { return self.$field.put(index, value) } else { index -= $S::LEN })*
            }
        }

        impl<$($S, $From: IntoShape<$S>),*> IntoShape<($($S,)*)> for ($($From,)*) {
            #[allow(clippy::unused_unit)]
            fn into_shape(self) -> ($($S,)*) {
                ($(self.$field.into_shape(),)*)
            }
        }
    )*};
}

tuples! {
    []
    [0 A U]
    [0 A U, 1 B V]
    [0 A U, 1 B V, 2 C W]
    [0 A U, 1 B V, 2 C W, 3 D X]
    [0 A U, 1 B V, 2 C W, 3 D X, 4 E Y]
    [0 A U, 1 B V, 2 C W, 3 D X, 4 E Y, 5 F Z]
}

/// Appends the intervals of numbers or intervals that are arranged like `S`.
pub fn append<S: Shape>(to: &mut Vec<Interval>, values: impl IntoShape<S>) {
    let shaped = values.into_shape();
    to.extend((0..S::LEN).map(|index| shaped.at(index)));
}
