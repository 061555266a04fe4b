//! The four operators, and the other operations that are tightest.

use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::{Interval, raw};
use crate::backend::{Pair, Stored};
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

macro_rules! operator {
    ($op:ident $method:ident, $assign:ident $assign_method:ident, $run:ident) => {
        impl $op for Interval {
            type Output = Self;
            #[inline]
            fn $method(self, other: Self) -> Self {
                $run::<kind::$op>(self, other)
            }
        }
        operator!(@mixed $op $method: Interval, f64; f64, Interval);
        operator!(@borrowed $op $method: Interval, Interval; Interval, f64; f64, Interval);

        impl<T> $assign<T> for Interval
        where
            Self: $op<T, Output = Self>,
        {
            #[inline]
            fn $assign_method(&mut self, other: T) {
                *self = $op::$method(*self, other);
            }
        }
    };
    (@mixed $op:ident $method:ident: $($left:ty, $right:ty);*) => {$(
        impl $op<$right> for $left {
            type Output = Interval;
            #[inline]
            fn $method(self, other: $right) -> Interval {
                <Interval as $op>::$method(self.into(), other.into())
            }
        }
    )*};
    (@borrowed $op:ident $method:ident: $($left:ty, $right:ty);*) => {$(
        operator!(@forward $op $method: $left, $right; &$left, $right);
        operator!(@forward $op $method: $left, $right; $left, &$right);
        operator!(@forward $op $method: $left, $right; &$left, &$right);
    )*};
    (@forward $op:ident $method:ident: $left:ty, $right:ty; $own:ty, $other:ty) => {
        impl $op<$other> for $own {
            type Output = Interval;
            #[inline]
            fn $method(self, other: $other) -> Interval {
                <$left as $op<$right>>::$method(self.to_owned(), other.to_owned())
            }
        }
    };
}

operator!(Add add, AddAssign add_assign, portable);
operator!(Sub sub, SubAssign sub_assign, portable);
operator!(Mul mul, MulAssign mul_assign, dispatched);
operator!(Div div, DivAssign div_assign, dispatched);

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
