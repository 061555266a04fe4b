//! Conversions, iterator folds, and the traits of `num-traits` that need no comparison of points.

use std::iter::{Product, Sum};

use num_traits::{ConstOne, ConstZero, FromPrimitive, Inv, MulAdd, MulAddAssign, One, Pow, Zero};

use super::wide::Wide;
use super::{Interval, between};
use crate::Error;

/// As for `f64`, whose values include all of these.
impl From<f32> for Interval {
    #[inline]
    fn from(x: f32) -> Self {
        f64::from(x).into()
    }
}

fn enclose_integer(magnitude: u128) -> Interval {
    if magnitude <= 1 << 53 {
        return (magnitude as i64 as f64).into();
    }
    let [down, _, up] = Wide::new(magnitude, 0).rounded();
    between(down, up)
}

macro_rules! from_integers {
    ($($unsigned:ty, $signed:ty;)*) => {$(
        /// The tightest interval around the integer.
        impl From<$unsigned> for Interval {
            #[inline]
            fn from(n: $unsigned) -> Self {
                enclose_integer(n as u128)
            }
        }

        /// The tightest interval around the integer.
        impl From<$signed> for Interval {
            #[inline]
            fn from(n: $signed) -> Self {
                let magnitude = Self::from(n.unsigned_abs());
                if n < 0 { -magnitude } else { magnitude }
            }
        }
    )*};
}

from_integers! { u8, i8; u16, i16; u32, i32; u64, i64; u128, i128; usize, isize; }

/// As [`Interval::new`].
impl TryFrom<(f64, f64)> for Interval {
    type Error = Error;
    fn try_from((inf, sup): (f64, f64)) -> Result<Self, Error> {
        Self::new(inf, sup)
    }
}

/// `[0, 0]`.
impl Default for Interval {
    fn default() -> Self {
        Self::ZERO
    }
}

/// Implements `Sum` and `Product`, by value and by reference.
macro_rules! folds {
    ($type:ty) => {
        folds!($type, Sum sum, Interval::ZERO, +);
        folds!($type, Product product, Interval::ONE, *);
    };
    ($type:ty, $fold:ident $method:ident, $identity:expr, $op:tt) => {
        impl $fold for $type {
            fn $method<I: Iterator<Item = Self>>(items: I) -> Self {
                items.fold(Self::from($identity), |total, item| total $op item)
            }
        }

        impl<'a> $fold<&'a Self> for $type {
            fn $method<I: Iterator<Item = &'a Self>>(items: I) -> Self {
                items.copied().$method()
            }
        }
    };
}
pub(crate) use folds;

folds!(Interval);

/// `is_zero` asks whether it is the interval `[0, 0]`, not whether it [contains](Interval::contains) zero.
impl Zero for Interval {
    fn zero() -> Self {
        Self::ZERO
    }
    fn is_zero(&self) -> bool {
        *self == Self::ZERO
    }
}

impl One for Interval {
    fn one() -> Self {
        Self::ONE
    }
}

impl ConstZero for Interval {
    const ZERO: Self = Self::ZERO;
}

impl ConstOne for Interval {
    const ONE: Self = Self::ONE;
}

impl Inv for Interval {
    type Output = Self;
    fn inv(self) -> Self {
        self.recip()
    }
}

impl Pow<i32> for Interval {
    type Output = Self;
    fn pow(self, n: i32) -> Self {
        self.powi(n)
    }
}

/// As [`Interval::powf`], which is what the trait means for `f64`.
impl Pow<Self> for Interval {
    type Output = Self;
    fn pow(self, y: Self) -> Self {
        self.powf(y)
    }
}

impl MulAdd for Interval {
    type Output = Self;
    fn mul_add(self, factor: Self, addend: Self) -> Self {
        self.mul_add(factor, addend)
    }
}

impl MulAddAssign for Interval {
    fn mul_add_assign(&mut self, factor: Self, addend: Self) {
        *self = self.mul_add(factor, addend);
    }
}

impl FromPrimitive for Interval {
    fn from_i64(n: i64) -> Option<Self> {
        Some(n.into())
    }
    fn from_u64(n: u64) -> Option<Self> {
        Some(n.into())
    }
    fn from_i128(n: i128) -> Option<Self> {
        Some(n.into())
    }
    fn from_u128(n: u128) -> Option<Self> {
        Some(n.into())
    }
    fn from_f64(x: f64) -> Option<Self> {
        x.is_finite().then(|| x.into())
    }
}
