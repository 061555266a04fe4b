//! What a back end provides, and how wider vectors are made of narrower ones.

use super::{Batch, LANES, Slot};

/// One truth value for each element of a [`Vector`].
pub trait Mask: Copy {
    /// True where both are.
    fn and(self, other: Self) -> Self;
    /// Whether any element is true.
    fn any(self) -> bool;
    /// Whether every element is true.
    fn all(self) -> bool;
}

/// Doubles with element-wise operations. Comparisons with NaN are false.
pub trait Vector: Copy {
    /// The result of a comparison.
    type Mask: Mask;
    /// `value` in every element.
    fn splat(value: f64) -> Self;
    /// The sum, rounded up.
    fn add_up(self, other: Self) -> Self;
    /// The product, rounded up.
    fn mul_up(self, other: Self) -> Self;
    /// The quotient, rounded up. The divisor's sign bit must be clear.
    fn div_up(self, other: Self) -> Self;
    /// The square root of the magnitude, with the sign of `self`, rounded up. In a [`Pair`], the intervals
    /// must have no negative part.
    fn signed_sqrt_up(self) -> Self;
    /// Flips the sign.
    fn negated(self) -> Self;
    /// Clears the sign.
    fn magnitude(self) -> Self;
    /// `self` where it is greater; otherwise, NaN included, `other`.
    fn greater_or(self, other: Self) -> Self;
    /// `self` where it is less; otherwise, NaN included, `other`.
    fn less_or(self, other: Self) -> Self;
    /// Where `self < other`.
    fn below(self, other: Self) -> Self::Mask;
    /// Where `self <= other`.
    fn at_most(self, other: Self) -> Self::Mask;
    /// Where neither is NaN.
    fn ordered(self, other: Self) -> Self::Mask;
    /// `yes` where the mask is true, and `no` elsewhere.
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
}

/// Intervals as two halves: the negated lower bounds and the upper bounds, so that both round up.
/// The empty interval is NaN in both halves.
pub trait Pair: Vector {
    /// Exchanges the halves, which negates the intervals.
    fn swap(self) -> Self;
    /// The first half, twice.
    fn lows(self) -> Self;
    /// The second half, twice.
    fn highs(self) -> Self;
    /// The first half of `self` and the second half of `other`.
    fn join(self, other: Self) -> Self;
    /// Both halves at each element, in either order, for work that treats them alike.
    #[inline(always)]
    fn halves(self) -> (Self, Self) {
        (self, self.swap())
    }
}

/// A [`Pair`] with a form in memory.
pub trait Stored: Pair {
    /// That form.
    type Memory: Slot;
    /// Reads it.
    fn load(memory: &Self::Memory) -> Self;
    /// Writes it.
    fn store(self) -> Self::Memory;
}

/// A vector of [`LANES`] doubles.
pub trait Row: Vector {
    fn load(row: &[f64; LANES]) -> Self;
    fn store(self) -> [f64; LANES];
}

// Loops rather than closures: a closure may be compiled without the caller's processor features.
macro_rules! element_wise {
    ($i:ident => $element:expr) => {{
        let $i = 0;
        let mut result = [$element; K];
        for $i in 1..K {
            result[$i] = $element;
        }
        result
    }};
    ($($name:ident($($other:ident)?) -> $result:ty;)*) => {$(
        #[inline(always)]
        fn $name(self $(, $other: Self)?) -> $result {
            element_wise!(i => self[i].$name($($other[i])?))
        }
    )*};
}

impl<M: Mask, const K: usize> Mask for [M; K] {
    element_wise! { and(other) -> Self; }
    #[inline(always)]
    fn any(self) -> bool {
        let mut any = false;
        for mask in self {
            any |= mask.any();
        }
        any
    }
    #[inline(always)]
    fn all(self) -> bool {
        let mut all = self[0];
        for mask in self {
            all = all.and(mask);
        }
        all.all()
    }
}

impl<V: Vector, const K: usize> Vector for [V; K] {
    type Mask = [V::Mask; K];
    #[inline(always)]
    fn splat(value: f64) -> Self {
        [V::splat(value); K]
    }
    element_wise! {
        add_up(other) -> Self;
        mul_up(other) -> Self;
        div_up(other) -> Self;
        signed_sqrt_up() -> Self;
        negated() -> Self;
        magnitude() -> Self;
        greater_or(other) -> Self;
        less_or(other) -> Self;
        below(other) -> Self::Mask;
        at_most(other) -> Self::Mask;
        ordered(other) -> Self::Mask;
    }
    #[inline(always)]
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self {
        element_wise!(i => V::select(mask[i], yes[i], no[i]))
    }
}

/// The first vector holds `-inf` of each interval, and the second `sup`.
impl<V: Vector> Pair for [V; 2] {
    #[inline(always)]
    fn swap(self) -> Self {
        [self[1], self[0]]
    }
    #[inline(always)]
    fn lows(self) -> Self {
        [self[0]; 2]
    }
    #[inline(always)]
    fn highs(self) -> Self {
        [self[1]; 2]
    }
    #[inline(always)]
    fn join(self, other: Self) -> Self {
        [self[0], other[1]]
    }
    /// The same order in both halves, so that the compiler does the work once.
    #[inline(always)]
    fn halves(self) -> (Self, Self) {
        (self.lows(), self.highs())
    }
}

impl<R: Row> Stored for [R; 2] {
    type Memory = Batch;
    #[inline(always)]
    fn load(memory: &Batch) -> Self {
        let Batch([lows, highs]) = memory;
        [R::load(lows), R::load(highs)]
    }
    #[inline(always)]
    fn store(self) -> Batch {
        Batch([self[0].store(), self[1].store()])
    }
}
