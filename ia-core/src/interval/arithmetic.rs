//! The four operators, and the other operations that are tightest.

use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::{Interval, between, bounds, from_raw, raw};
use crate::ExactSum;
use crate::backend::{Pair, Stored, Vector};
use crate::step::{StepKind, kind, once, pair};

#[inline(always)]
fn dispatched<K: StepKind>(a: Interval, b: Interval) -> Interval {
    once::<K>(a, b, a, 0)
}

/// For steps that need no special instruction, and so are cheaper inline than behind a call.
#[inline(always)]
fn portable<K: StepKind>(a: Interval, b: Interval) -> Interval {
    K::apply(raw(a), raw(b), raw(a), 0).store()
}

/// Implements an operator and its assignment: by value and by reference, with `f64` on either side.
macro_rules! operator {
    ($type:ty: $op:ident $method:ident, $assign:ident $assign_method:ident, $run:expr) => {
        operator!(@impl $type, $op $method, $run; $type, $type; $type, f64; f64, $type);

        impl<T> $assign<T> for $type
        where
            Self: $op<T, Output = Self>,
        {
            #[inline]
            fn $assign_method(&mut self, other: T) {
                *self = $op::$method(*self, other);
            }
        }
    };
    (@impl $type:ty, $op:ident $method:ident, $run:expr; $($left:ty, $right:ty);*) => {$(
        operator!(@one $type, $op $method, $run; $left, $right);
        operator!(@one $type, $op $method, $run; &$left, $right);
        operator!(@one $type, $op $method, $run; $left, &$right);
        operator!(@one $type, $op $method, $run; &$left, &$right);
    )*};
    (@one $type:ty, $op:ident $method:ident, $run:expr; $left:ty, $right:ty) => {
        impl $op<$right> for $left {
            type Output = $type;
            #[inline]
            fn $method(self, other: $right) -> $type {
                $run(<$type>::from(self.to_owned()), <$type>::from(other.to_owned()))
            }
        }
    };
}
pub(crate) use operator;

operator!(Interval: Add add, AddAssign add_assign, portable::<kind::Add>);
operator!(Interval: Sub sub, SubAssign sub_assign, portable::<kind::Sub>);
operator!(Interval: Mul mul, MulAssign mul_assign, dispatched::<kind::Mul>);
operator!(Interval: Div div, DivAssign div_assign, dispatched::<kind::Div>);

impl Neg for Interval {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        raw(self).swap().store()
    }
}

impl Neg for &Interval {
    type Output = Interval;
    #[inline]
    fn neg(self) -> Interval {
        -*self
    }
}

impl Interval {
    /// `1 / x`, defined for `x ≠ 0`.
    #[inline]
    #[must_use]
    pub fn recip(self) -> Self {
        Self::ONE / self
    }

    /// `x²`, which unlike `x * x` is never negative.
    #[inline]
    #[must_use]
    pub fn sqr(self) -> Self {
        dispatched::<kind::Sqr>(self, self)
    }

    /// `√x`, defined for `x ≥ 0`.
    #[inline]
    #[must_use]
    pub fn sqrt(self) -> Self {
        dispatched::<kind::Sqrt>(self, self)
    }

    /// `|x|`.
    #[inline]
    #[must_use]
    pub fn abs(self) -> Self {
        portable::<kind::Abs>(self, self)
    }

    /// The lesser of a point of each.
    #[inline]
    #[must_use]
    pub fn min(self, other: Self) -> Self {
        portable::<kind::Min>(self, other)
    }

    /// The greater of a point of each.
    #[inline]
    #[must_use]
    pub fn max(self, other: Self) -> Self {
        portable::<kind::Max>(self, other)
    }

    /// `self · factor + addend`, with one rounding.
    #[must_use]
    #[doc(alias = "fma")]
    pub fn mul_add(self, factor: Self, addend: Self) -> Self {
        if self.is_empty() || factor.is_empty() || addend.is_empty() {
            return Self::EMPTY;
        }
        from_raw([fused_sup(-self, factor, addend.neg_inf), fused_sup(self, factor, addend.sup)])
    }

    /// The tightest `z` with `self ⊆ other + z`, which undoes an addition. All reals if `self` is the
    /// narrower, or if either is unbounded.
    #[must_use]
    pub fn cancel_minus(self, other: Self) -> Self {
        if self.is_empty() && (other.is_empty() || other.is_common()) {
            return self;
        }
        let spare_width = || ExactSum::of([self.sup, self.neg_inf, -other.sup, -other.neg_inf]).down();
        if !self.is_common() || !other.is_common() || spare_width() < 0.0 {
            return Self::ENTIRE;
        }
        between(-self.neg_inf.add_up(-other.neg_inf), self.sup.add_up(-other.sup))
    }

    /// `self.cancel_minus(-other)`, which undoes a subtraction.
    #[must_use]
    pub fn cancel_plus(self, other: Self) -> Self {
        self.cancel_minus(-other)
    }

    /// The nearest point of `[min, max]`, for a point of each; `max` where they are reversed.
    #[must_use]
    pub fn clamp(self, min: impl Into<Self>, max: impl Into<Self>) -> Self {
        self.max(min.into()).min(max.into())
    }

    /// Degrees to radians.
    #[must_use]
    pub fn to_radians(self) -> Self {
        self * (Self::PI / 180.0)
    }

    /// Radians to degrees.
    #[must_use]
    pub fn to_degrees(self) -> Self {
        self * (180.0 / Self::PI)
    }

    /// Extended division: every `x` with `x · divisor = self` for some points of both, as two intervals
    /// in rising order. The second is empty unless zero lies inside the divisor and not in `self`.
    #[doc(alias = "mul_rev_to_pair")]
    pub fn div_extended(self, divisor: Self) -> [Self; 2] {
        if self.contains(0.0) && divisor.contains(0.0) {
            return [Self::ENTIRE, Self::EMPTY];
        }
        if !Self::ZERO.is_interior(divisor) {
            return [self / divisor, Self::EMPTY];
        }
        let side = |x: Self, y: Self| pair::div_by_positive_part(raw(x), raw(y)).store();
        let (positive, negative) = (side(self, divisor), side(-self, -divisor));
        if self.sup < 0.0 { [positive, negative] } else { [negative, positive] }
    }
}

/// The upper bound of `x · y + addend`.
fn fused_sup(x: Interval, y: Interval, addend: f64) -> f64 {
    if addend == f64::INFINITY {
        return addend;
    }
    let ((left, right), (bottom, top), rounded) = (bounds(x), bounds(y), (x * y).sup);
    let corners = [(left, bottom), (left, top), (right, bottom), (right, top)].into_iter();
    let corners = corners.map(|(a, b)| if a == 0.0 || b == 0.0 { (0.0, 0.0) } else { (a, b) });
    // Only a corner that rounds to the greatest product can be the greatest.
    let sums = corners
        .filter(|&(a, b)| a.mul_up(b) == rounded)
        .map(|corner| ExactSum::of_products([corner, (addend, 1.0)]).up());
    sums.fold(f64::NEG_INFINITY, f64::max)
}
