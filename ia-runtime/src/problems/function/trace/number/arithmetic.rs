//! Operators, and the traits of `num_traits` that stand for them.

use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign, Sub, SubAssign};

use ia_core::op::{Binary, Unary};
use num_traits::{ConstOne, ConstZero, Euclid, Inv, MulAdd, MulAddAssign, One, Pow, Zero};

use super::Traced;
use crate::problems::function::trace::operation::Operation;

/// An operator for one pair of types, each by value and by reference.
macro_rules! operator {
    ($trait:ident $method:ident $operation:expr; $left:ty, $right:ty) => {
        impl $trait<$right> for $left {
            type Output = Traced;
            fn $method(self, other: $right) -> Traced {
                Traced::apply($operation, [self.into(), other.into()])
            }
        }
        impl $trait<&$right> for $left {
            type Output = Traced;
            fn $method(self, other: &$right) -> Traced {
                $trait::$method(self, *other)
            }
        }
        impl $trait<$right> for &$left {
            type Output = Traced;
            fn $method(self, other: $right) -> Traced {
                $trait::$method(*self, other)
            }
        }
        impl $trait<&$right> for &$left {
            type Output = Traced;
            fn $method(self, other: &$right) -> Traced {
                $trait::$method(*self, *other)
            }
        }
    };
}

macro_rules! assignment {
    ($trait:ident $assign:ident $method:ident; $($right:ty),*) => {$(
        impl $trait<$right> for Traced {
            fn $assign(&mut self, other: $right) {
                *self = (*self).$method(other);
            }
        }
    )*};
}

macro_rules! operators {
    ($($trait:ident $method:ident, $assign_trait:ident $assign:ident: $operation:expr;)*) => {$(
        operator!($trait $method $operation; Traced, Traced);
        operator!($trait $method $operation; Traced, f64);
        operator!($trait $method $operation; f64, Traced);
        assignment!($assign_trait $assign $method; Traced, &Traced, f64, &f64);
    )*};
}

operators! {
    Add add, AddAssign add_assign: Operation::Binary(Binary::Add);
    Sub sub, SubAssign sub_assign: Operation::Binary(Binary::Sub);
    Mul mul, MulAssign mul_assign: Operation::Binary(Binary::Mul);
    Div div, DivAssign div_assign: Operation::Binary(Binary::Div);
    Rem rem, RemAssign rem_assign: Operation::Remainder;
}

// A whole exponent becomes `powi` in the graph.
operator!(Pow pow Operation::Binary(Binary::Pow); Traced, Traced);
operator!(Pow pow Operation::Binary(Binary::Pow); Traced, f64);
operator!(Pow pow Operation::Binary(Binary::Pow); Traced, f32);
operator!(Pow pow Operation::Binary(Binary::Pow); Traced, i32);
operator!(Pow pow Operation::Binary(Binary::Pow); Traced, i16);
operator!(Pow pow Operation::Binary(Binary::Pow); Traced, u16);
operator!(Pow pow Operation::Binary(Binary::Pow); Traced, i8);
operator!(Pow pow Operation::Binary(Binary::Pow); Traced, u8);

impl Neg for Traced {
    type Output = Self;
    fn neg(self) -> Self {
        self.unary(Unary::Neg)
    }
}

impl Neg for &Traced {
    type Output = Traced;
    fn neg(self) -> Traced {
        -*self
    }
}

impl Inv for Traced {
    type Output = Self;
    fn inv(self) -> Self {
        1.0 / self
    }
}

impl Inv for &Traced {
    type Output = Traced;
    fn inv(self) -> Traced {
        1.0 / self
    }
}

impl MulAdd for Traced {
    type Output = Self;
    fn mul_add(self, a: Self, b: Self) -> Self {
        self * a + b
    }
}

impl MulAddAssign for Traced {
    fn mul_add_assign(&mut self, a: Self, b: Self) {
        *self = *self * a + b;
    }
}

impl Euclid for Traced {
    fn div_euclid(&self, other: &Self) -> Self {
        Self::apply(Operation::Method("div_euclid"), [*self, *other])
    }
    fn rem_euclid(&self, other: &Self) -> Self {
        Self::apply(Operation::Method("rem_euclid"), [*self, *other])
    }
}

impl Zero for Traced {
    fn zero() -> Self {
        Self::ZERO
    }
    fn is_zero(&self) -> bool {
        *self == 0.0
    }
}

impl One for Traced {
    fn one() -> Self {
        Self::ONE
    }
}

impl ConstZero for Traced {
    const ZERO: Self = Self::double(0.0);
}

impl ConstOne for Traced {
    const ONE: Self = Self::double(1.0);
}

impl Sum for Traced {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::double(-0.0), Add::add)
    }
}

impl<'a> Sum<&'a Self> for Traced {
    fn sum<I: Iterator<Item = &'a Self>>(terms: I) -> Self {
        terms.copied().sum()
    }
}

impl Product for Traced {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        factors.fold(Self::ONE, Mul::mul)
    }
}

impl<'a> Product<&'a Self> for Traced {
    fn product<I: Iterator<Item = &'a Self>>(factors: I) -> Self {
        factors.copied().product()
    }
}
