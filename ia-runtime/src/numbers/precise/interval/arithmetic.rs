//! The four operations, and their close relatives.

use std::cmp::Ordering::{Greater, Less};
use std::ops::{Add, Div, Mul, Neg, Sub};

use ia_core::Interval;
use rug::Float;
use rug::float::Round::{Down, Up};
use rug::ops::AssignRound;

use super::{Exact, PreciseInterval};

const INFINITY: f64 = f64::INFINITY;

/// Where an interval that is neither empty nor `[0, 0]` lies.
#[derive(Clone, Copy)]
enum Sign {
    Positive,
    Negative,
    Mixed,
}

impl PreciseInterval {
    #[inline]
    fn side(&self) -> Sign {
        if self.inf.is_sign_positive() || self.inf.is_zero() {
            Sign::Positive
        } else if self.sup.is_sign_negative() || self.sup.is_zero() {
            Sign::Negative
        } else {
            Sign::Mixed
        }
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        self.inf.is_zero() && self.sup.is_zero()
    }

    /// Becomes `a + b` at its own precision, with no allocation.
    #[inline]
    pub fn assign_sum(&mut self, a: &Self, b: &Self) {
        self.inf.assign_round(&a.inf + &b.inf, Down);
        self.sup.assign_round(&a.sup + &b.sup, Up);
    }

    /// Becomes `a · b` at its own precision. It allocates only if both hold zero inside.
    #[inline]
    pub fn assign_product(&mut self, a: &Self, b: &Self) {
        use Sign::*;
        if a.is_empty() || b.is_empty() {
            return *self = Self::empty(self.precision());
        }
        if a.is_zero() || b.is_zero() {
            return *self = self.like(0.0, 0.0);
        }
        let (inf, sup) = match (a.side(), b.side()) {
            (Positive, Positive) => (&a.inf * &b.inf, &a.sup * &b.sup),
            (Positive, Negative) => (&a.sup * &b.inf, &a.inf * &b.sup),
            (Positive, Mixed) => (&a.sup * &b.inf, &a.sup * &b.sup),
            (Negative, Positive) => (&a.inf * &b.sup, &a.sup * &b.inf),
            (Negative, Negative) => (&a.sup * &b.sup, &a.inf * &b.inf),
            (Negative, Mixed) => (&a.inf * &b.sup, &a.inf * &b.inf),
            (Mixed, Positive) => (&a.inf * &b.sup, &a.sup * &b.sup),
            (Mixed, Negative) => (&a.sup * &b.inf, &a.inf * &b.inf),
            (Mixed, Mixed) => {
                let first = Self::between(self.precision(), &a.inf * &b.sup, &a.inf * &b.inf);
                return *self =
                    first.hull(&Self::between(self.precision(), &a.sup * &b.inf, &a.sup * &b.sup));
            }
        };
        self.inf.assign_round(inf, Down);
        self.sup.assign_round(sup, Up);
    }

    fn blank(&self, other: &Self) -> Self {
        let bits = self.shared_precision(other);
        Self { inf: Float::new(bits), sup: Float::new(bits) }
    }

    /// The quotients by the negative and by the positive part of `divisor`.
    fn quotients(&self, divisor: &Self) -> [Self; 2] {
        [(-self).over_positive(&-divisor), self.over_positive(divisor)]
    }

    fn over_positive(&self, divisor: &Self) -> Self {
        let bits = self.shared_precision(divisor);
        let divisor = if divisor.inf > 0 { divisor } else { &divisor.non_negative() };
        if self.is_empty() || divisor.is_empty() || divisor.is_zero() {
            return Self::empty(bits);
        }
        let inf = &self.inf / if self.inf < 0 { &divisor.inf } else { &divisor.sup };
        Self::between(bits, inf, &self.sup / if self.sup > 0 { &divisor.inf } else { &divisor.sup })
    }

    /// Its part from zero up, where a bound of zero is `+0`.
    pub(crate) fn non_negative(&self) -> Self {
        let Self { inf, sup } = self.intersection(&self.like(0.0, INFINITY));
        Self { inf: inf.abs(), sup: sup.abs() }
    }

    /// The points `x` of `self` for which `x · factor` can lie in `result`.
    #[must_use]
    pub fn mul_rev(&self, factor: &Self, result: &Self) -> Self {
        let [first, second] = result.div_extended(factor);
        self.intersection(&first).hull(&self.intersection(&second))
    }

    /// Every `x` with `x · divisor = self` for some points of both, as two intervals in rising order. The
    /// second is empty unless zero lies inside the divisor and not in `self`.
    pub fn div_extended(&self, divisor: &Self) -> [Self; 2] {
        let bits = self.shared_precision(divisor);
        if self.contains(0.0) && divisor.contains(0.0) {
            return [Self::of(Interval::ENTIRE, bits), Self::empty(bits)];
        }
        if !(divisor.inf < 0 && divisor.sup > 0) {
            return [self / divisor, Self::empty(bits)];
        }
        let [negative, positive] = self.quotients(divisor);
        if self.sup < 0 { [positive, negative] } else { [negative, positive] }
    }

    /// `1 / x`.
    #[must_use]
    pub fn recip(&self) -> Self {
        &self.like(1.0, 1.0) / self
    }

    /// `x²`.
    #[must_use]
    pub fn sqr(&self) -> Self {
        self.abs().rising(Float::square_round)
    }

    /// `x · factor + addend`, rounded once.
    #[must_use]
    pub fn mul_add(&self, factor: &Self, addend: &Self) -> Self {
        let exact = &self.at(self.precision() + factor.precision()) * factor;
        let mut result = self.blank(factor).blank(addend);
        result.assign_sum(&exact, addend);
        result
    }

    /// `|x|`.
    #[must_use]
    pub fn abs(&self) -> Self {
        if self.inf > 0 {
            self.clone()
        } else if self.sup < 0 {
            -self
        } else {
            self.max(&-self).non_negative()
        }
    }

    /// The lesser of two numbers.
    #[must_use]
    pub fn min(&self, other: &Self) -> Self {
        self.pick(other, Less, Less)
    }

    /// The greater of two numbers.
    #[must_use]
    pub fn max(&self, other: &Self) -> Self {
        self.pick(other, Greater, Greater)
    }

    /// The nearest point of `[min, max]`, for a point of each; `max` where they are reversed.
    #[must_use]
    pub fn clamp(&self, min: &Self, max: &Self) -> Self {
        self.max(min).min(max)
    }

    /// `√(x² + y²)`.
    #[must_use]
    pub fn hypot(&self, y: &Self) -> Self {
        let (x, y) = (self.abs(), y.abs());
        Self::between(x.shared_precision(&y), x.inf.hypot_ref(&y.inf), x.sup.hypot_ref(&y.sup))
    }
}

impl Neg for &PreciseInterval {
    type Output = PreciseInterval;
    fn neg(self) -> PreciseInterval {
        -self.clone()
    }
}

impl Neg for PreciseInterval {
    type Output = Self;
    fn neg(self) -> Self {
        Self { inf: -self.sup, sup: -self.inf }
    }
}

macro_rules! operators {
    ($a:ident, $b:ident; $($trait:ident $method:ident $body:block)*) => {$(
        impl $trait for &PreciseInterval {
            type Output = PreciseInterval;
            fn $method(self, $b: Self) -> PreciseInterval {
                let $a = self;
                $body
            }
        }

        impl $trait<&Self> for PreciseInterval {
            type Output = Self;
            fn $method(self, other: &Self) -> Self {
                (&self).$method(other)
            }
        }

        impl $trait for PreciseInterval {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                (&self).$method(&other)
            }
        }

        /// The double counts exactly, and the result has the interval's precision.
        impl $trait<f64> for &PreciseInterval {
            type Output = PreciseInterval;
            fn $method(self, other: f64) -> PreciseInterval {
                self.$method(&PreciseInterval::of(Interval::from(other), 53)).at(self.precision())
            }
        }
    )*};
}

operators! { a, b;
    Add add {
        let mut sum = a.blank(b);
        sum.assign_sum(a, b);
        sum
    }
    Sub sub {
        let bits = a.shared_precision(b);
        PreciseInterval { inf: (&a.inf - &b.sup).rounded(bits, Down), sup: (&a.sup - &b.inf).rounded(bits, Up) }
    }
    Mul mul {
        let mut product = a.blank(b);
        product.assign_product(a, b);
        product
    }
    Div div {
        if b.inf > 0 {
            return a.over_positive(b);
        }
        let [first, second] = a.quotients(b);
        first.hull(&second)
    }
}
